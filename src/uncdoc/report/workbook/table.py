"""The right half of a budget table: for each result its contributions, covariances and shares of the variance."""

from collections.abc import Mapping
from typing import NamedTuple

from uncdoc.evaluation.results import BudgetResult
from uncdoc.report.workbook.components import HEADINGS, Line
from uncdoc.report.workbook.covariance import Errors, Pairs, products
from uncdoc.report.workbook.formula import Formula, ratio, sqrt
from uncdoc.report.workbook.propagation import Propagated
from uncdoc.report.workbook.sheet import ABOUT, UNIT, VALUE, Worksheet, WorksheetRow, four_figures, unit_text

_MOST_PAIRS = 30  # beyond this, one row has their sum
_CONTRIBUTION, _VARIANCE, _SHARE = 1, 2, 3  # columns to the right of an output's sensitivities


class _Covariance(NamedTuple):
    """The row of two correlated inputs, and the cell of their covariance."""

    first: str
    second: str
    row: WorksheetRow
    cell: Formula


def column_of(index: int) -> int:
    """The column of an output's sensitivities. Its contributions, variances and shares follow."""
    return len(HEADINGS) + 4 * index


def write_contributions(
    sheet: Worksheet,
    evaluated: BudgetResult,
    lines: list[Line],
    inputs: Mapping[str, Errors],
    *,
    pairs: Pairs,
    slopes: Mapping[str, Mapping[str, Formula]],
    errors: Mapping[str, Errors],
    found: Mapping[str, Propagated],
) -> None:
    """Writes the rows of covariances, and four columns for each output."""
    state = evaluated.state
    covariances, others = _covariance_rows(sheet, evaluated, inputs, pairs)
    second_order = None
    if state.budget.spec.method == "second-order":
        second_order = sheet.row("Budget", "", "second-order terms (pasted)")
    combined = sheet.row("Budget")
    combined.say(ABOUT, "Combined, from the sources of error below", "strong")
    headings = list(HEADINGS)
    for index, (name, c) in enumerate(slopes.items()):
        headings += _headings(name, unit_text(evaluated.outputs[name].unit.difference()))
        column = column_of(index)
        contributions = {line.row: c[line.input] * line.u for line in lines if line.u and line.input in c}
        if second_order:
            contributions[second_order] = errors[name][state.second_order_source(name)]
        parts = {}  # of the variance, by row
        for row, contribution in contributions.items():
            parts[row] = row.put_figure(column + _CONTRIBUTION, contribution) ** 2
        for a, b, row, covariance in covariances:
            if a in c and b in c:
                parts[row] = c[a] * c[b] * covariance * 2
        variance = found[name].variance
        cells = {row: row.put_figure(column + _VARIANCE, part) for row, part in parts.items()}
        if others:
            cells[others] = others.put_figure(column + _VARIANCE, variance - sheet.total(cells.values()))
        for row, cell in cells.items():
            row.put(column + _SHARE, ratio(cell, variance), digits="0.0%")
        combined.put(column + _CONTRIBUTION, sqrt(variance), "strong", four_figures(variance.value**0.5))
        combined.put_figure(column + _VARIANCE, variance, "strong")
    sheet.sections["Budget"].headings = headings


def _headings(output: str, unit: str) -> list[str]:
    contribution = f"Contribution in {unit}" if unit else "Contribution"
    return [f"Sensitivity of {output}", contribution, "Variance", "Share"]


def _covariance_rows(
    sheet: Worksheet, evaluated: BudgetResult, inputs: Mapping[str, Errors], pairs: Pairs
) -> tuple[list[_Covariance], WorksheetRow | None]:
    """Writes a row for each pair of correlated inputs, and one for all others if any cannot be listed."""
    state = evaluated.state
    first_result, *_ = evaluated.outputs.values()
    named = [entry.inputs for entry in first_result.covariances]
    are_inputs = all(a != b and a in inputs and b in inputs for a, b in named)
    listed = named if len(named) <= _MOST_PAIRS and are_inputs else []
    covariances = []
    for a, b in listed:
        row = sheet.row("Budget", f"{a}, {b}", "covariance: 2·c·c·u(x, x)")
        cell = row.put_figure(VALUE, sheet.total(products(inputs[a], inputs[b], pairs)))
        units = (unit_text(state.budget.inputs[name].unit.difference()) for name in (a, b))
        row.say(UNIT, " · ".join(filter(None, units)))
        covariances.append(_Covariance(a, b, row, cell))
    if len(listed) < len(named) or len(listed) < len(state.overlapping_inputs()):
        return covariances, sheet.row("Budget", "", "other covariances, together")
    return covariances, None
