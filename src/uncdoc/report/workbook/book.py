"""The whole workbook."""

import numpy as np

from uncdoc.assessment.dossier import Dossier
from uncdoc.report.workbook.budget import BudgetSheet
from uncdoc.report.workbook.handing_on import handed_on
from uncdoc.report.workbook.index import write_index
from uncdoc.report.workbook.sheet import Worksheet, WorksheetRow
from uncdoc.report.workbook.writer import INDEX, sheet_names, xlsx


def workbook(dossier: Dossier) -> bytes:
    """The xlsx file: a sheet of all results, then one sheet for each budget."""
    spec = dossier.project.spec
    places: list[tuple[WorksheetRow, int]] = []
    index = Worksheet(INDEX, spec.title, places)
    with np.errstate(all="ignore"):
        written = _budget_sheets(dossier, places)
        write_index(index, dossier, written)
    sheets = [written[name].sheet for name in dossier.evaluation.budgets]
    return xlsx([index, *sheets], spec.title, spec.date)


def _budget_sheets(dossier: Dossier, places: list[tuple[WorksheetRow, int]]) -> dict[str, BudgetSheet]:
    """The budgets' sheets, each written after those that it draws on."""
    engine = dossier.evaluation.engine
    budgets = dossier.evaluation.budgets
    names = sheet_names(budgets)
    apart = handed_on(engine)
    drawn_on: set[str] = set()
    for evaluated in budgets.values():
        drawn_on.update(evaluated.budget.upstream)
    written: dict[str, BudgetSheet] = {}
    for name in engine.nominal:
        sheet = Worksheet(names[name], budgets[name].budget.title, places)
        written[name] = BudgetSheet(sheet, budgets[name], written, apart[name] if name in drawn_on else None)
    # A pasted figure holds only while nothing changes, on its own sheet or on any that it draws on.
    watched: set[str] = set()
    for name, budget in reversed(written.items()):
        if budget.pasted or name in watched:
            watched |= {name, *budget.upstream}
    for name, budget in written.items():
        if name in watched:
            budget.watch_changes()
        budget.write_warnings()
    return written
