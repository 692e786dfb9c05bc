"""The first sheet: every result as it stands now, beside the dossier's."""

from collections.abc import Mapping

from uncdoc.assessment.dossier import Dossier
from uncdoc.evaluation.results import Result
from uncdoc.report.workbook.budget import BudgetSheet
from uncdoc.report.workbook.formula import ZERO, if_below, words
from uncdoc.report.workbook.results import DOF, EXPANDED, K, U, value_format
from uncdoc.report.workbook.sheet import (
    NAME,
    UNIT,
    VALUE,
    Section,
    Worksheet,
    WorksheetRow,
    four_figures,
    unit_text,
)

_HEADINGS = (
    "Sheet",
    "Result",
    "Value",
    "Unit",
    "u",
    "k",
    "U",
    "ν",
    "",
    "Value as issued",
    "U as issued",
    "Status",
)
_ISSUED_VALUE, _ISSUED_U, _STATUS = range(9, 12)
_NOTES = (
    "Each budget has a sheet. Change a yellow cell, and its result and those that draw on it follow.",
    "Grey cells are pasted figures, where a step cannot be a formula. A red warning shows when one no longer holds.",
    "Equations work in coherent SI, with absolute temperature and pressure. Figures are not rounded.",
    "Ranges of validity, sweeps and the Monte Carlo check are in the dossier, and are not repeated here.",
)


def write_index(sheet: Worksheet, dossier: Dossier, written: Mapping[str, BudgetSheet]) -> None:
    """Fills the first sheet with a row for each result, and with how to use the workbook."""
    spec = dossier.project.spec
    banner = " · ".join(filter(None, (spec.issuer, spec.number, spec.date.isoformat())))
    sheet.banner.say(NAME, banner, "note")
    sheet.sections = {"Results": Section(_HEADINGS if written else ()), "How to use it": Section(())}
    if not written:
        sheet.row("Results", "The project has no uncertainty budgets.")
        return
    for budget, evaluated in dossier.evaluation.budgets.items():
        for name, result in evaluated.outputs.items():
            about = result.output.description or evaluated.budget.title
            _fill(sheet.row("Results", "", f"{name}: {about}"), result, written[budget])
    for note in _NOTES:
        sheet.row("How to use it", note)


def _fill(row: WorksheetRow, result: Result, budget: BudgetSheet) -> None:
    """Fills a result's row with its figures now and as issued, and with whether they are the same."""
    now = budget.stated[result.output.name]
    row.say(NAME, budget.sheet.name, "link")
    row.say(UNIT, unit_text(result.unit))
    value = row.put(VALUE, now.value, "strong", value_format(result))
    row.put(U, now.u, digits=four_figures(result.u))
    row.put(K, now.k, digits="0.000")
    expanded = row.put(EXPANDED, now.U, "strong", four_figures(result.U))
    row.put(DOF, now.dof, digits="0.0")
    issued = row.put(_ISSUED_VALUE, result.value, "pasted", value_format(result))
    issued_expanded = row.put(_ISSUED_U, result.U, "pasted", four_figures(result.U))
    noise = issued_expanded * 1e-6 + abs(issued) * 1e-13
    change = abs(value - issued) + abs(expanded - issued_expanded)
    status = if_below(noise, change, words("changed"), words("as issued"))
    if budget.stale is not ZERO:
        status = if_below(ZERO, budget.stale, words("WARNING: see its sheet"), status)
    row.put(_STATUS, status, "warning")
