"""The result lines at the top of a sheet: value, u, ν, k and U."""

import math
from dataclasses import dataclass

from uncdoc.evaluation.results import Result
from uncdoc.gum.coverage import DEFAULT_PROBABILITY, coverage_factor, truncated
from uncdoc.project.spec.budget import CoverageSpec
from uncdoc.report.figures import decimals_for
from uncdoc.report.workbook.formula import INFINITE, ONE, Formula, formula, function, largest, smallest, sqrt
from uncdoc.report.workbook.propagation import Propagated
from uncdoc.report.workbook.sheet import (
    UNIT,
    VALUE,
    Style,
    Worksheet,
    WorksheetRow,
    decimals,
    four_figures,
    unit_text,
)

HEADINGS = ("Result", "Description", "Value", "Unit", "u", "k", "U", "ν")
U, K, EXPANDED, DOF, STATUS = range(4, 9)
_MOST_DOF = 1e9  # TINV takes no more


@dataclass(frozen=True)
class Figures:
    """The cells of one result line."""

    value: Formula
    u: Formula
    k: Formula
    U: Formula
    dof: Formula


def value_format(result: Result) -> str:
    """The number format that shows a value to the third figure of u."""
    places = decimals_for(result.u, 3)
    if result.u and places < 10 and abs(result.value) < 10.0 ** (13 - places):
        return decimals(places)
    return ""


def write_result(
    sheet: Worksheet, result: Result, value: Formula, found: Propagated, coverage: CoverageSpec
) -> tuple[WorksheetRow, Figures]:
    """Writes a result by the law of propagation, and gives its row and cells."""
    output = result.output
    is_stated = result.method != "monte-carlo"
    about = output.description if is_stated else "To first order, for comparison"
    style: Style = "strong" if is_stated else "plain"
    row = sheet.row("Results", output.name, about)
    row.say(UNIT, unit_text(result.unit))
    u = row.put(U, sqrt(found.variance), digits=four_figures(result.u))
    dof = row.put(DOF, found.dof, digits="0.0")
    if coverage.distribution == "output":
        first_order = result.propagated
        factor = first_order.U / first_order.u if first_order.u else result.k
        k = row.put(K, factor, "pasted", "0.000")
    else:
        k = row.put(K, _factor(sheet, output.name, dof, coverage), digits="0.000")
    expanded = row.put(EXPANDED, k * u, style, four_figures(result.U))
    value = row.put(VALUE, value, style, value_format(result))
    return row, Figures(value=value, u=u, k=k, U=expanded, dof=dof)


def write_simulated(sheet: Worksheet, result: Result, dof: Formula) -> tuple[WorksheetRow, Figures]:
    """Pastes a result that is stated by Monte Carlo, and gives its row and cells."""
    row = sheet.row("Results", result.output.name, result.output.description or "As stated, by Monte Carlo")
    row.say(UNIT, unit_text(result.unit))
    for side, end in zip(("Lower", "Upper"), result.interval or (), strict=False):
        below = sheet.row("Results", "", f"{side} end of the stated coverage interval")
        below.put(VALUE, end, "pasted", value_format(result))
        below.say(UNIT, unit_text(result.unit))
    return row, Figures(
        value=row.put(VALUE, result.value, "pasted", value_format(result)),
        u=row.put(U, result.u, "pasted", four_figures(result.u)),
        k=row.put(K, result.k, "pasted", "0.000"),
        U=row.put(EXPANDED, result.U, "pasted", four_figures(result.U)),
        dof=dof,
    )


def _factor(sheet: Worksheet, output: str, dof: Formula, coverage: CoverageSpec) -> Formula:
    """The coverage factor: fixed, or a formula for Student's t at the truncated ν."""
    if coverage.k:
        return sheet.row("Coverage", output, "Fixed coverage factor k").put(VALUE, coverage.k, "editable")
    probability = coverage.probability or DEFAULT_PROBABILITY
    about = "Coverage probability; k is Student's t at the truncated ν"
    p = sheet.row("Coverage", output, about).put(VALUE, probability, "editable", "0.00%")
    normal = function("NORMSINV", float(coverage_factor(probability, math.inf)), (ONE + p) / 2)
    if not coverage.probability:  # the default is k = 2 exactly, which the quantile would miss a little
        normal = Formula(f"IF({p.text}={probability},2,{normal.text})", 2.0)
    # These two stand only inside the last formula, so their own values are never used.
    whole = function("INT", 0.0, dof * (1 + 1e-9))
    t = function("TINV", 0.0, ONE - p, smallest(largest(whole, ONE), formula(_MOST_DOF)))
    value = float(coverage_factor(coverage.probability, truncated(dof.value)))
    return Formula(f"IF({dof.text}={INFINITE.text},{normal.text},{t.text})", value)
