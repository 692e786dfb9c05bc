"""The unit in which a sheet adds up its contributions."""

from collections import Counter
from dataclasses import dataclass

from uncdoc.authoring.spreadsheet.cell_number import unit_product
from uncdoc.authoring.spreadsheet.comparison import Comparison, compare
from uncdoc.authoring.spreadsheet.qualifiers import Basis
from uncdoc.authoring.spreadsheet.row_meanings import RowMeaning, settle
from uncdoc.authoring.spreadsheet.rows import Rows, SourceRow
from uncdoc.errors import ProjectError, Where, refusal
from uncdoc.expression.units import ONE, Unit


@dataclass(frozen=True)
class ReadBudget:
    """A budget whose every row has been given one meaning."""

    rows: Rows
    result_unit: Unit
    meanings: list[RowMeaning]
    comparison: Comparison
    by_total: bool  # it took the sheet's total to read the rows
    point: str = ""  # where a table has several


def read_in_best_unit(rows: Rows, asked: Unit | None, where: Where) -> ReadBudget:
    """The budget in the likeliest unit, or in a less likely one if only that gives the sheet's total."""
    first: ReadBudget | ProjectError | None = None
    for result_unit in _candidates(rows, asked, where):
        try:
            meanings, by_total = settle(rows, result_unit)
        except ProjectError as error:
            first = first or error
            continue
        comparison = compare(rows.totals, meanings, result_unit)
        budget = ReadBudget(
            rows=rows, result_unit=result_unit, meanings=meanings, comparison=comparison, by_total=by_total
        )
        if comparison.agrees:
            return budget
        first = first or budget
    assert first is not None
    if isinstance(first, ProjectError):
        raise first
    return first


def _implied_unit(row: SourceRow) -> Unit | None:
    """The unit of a row's contribution, where the row shows it."""
    if row.amount is None:
        return None
    value_unit = row.value.unit if row.value and row.value.number else None
    unit = row.amount.unit or value_unit
    if row.amount.basis == Basis.VALUE and not row.amount.unit:
        unit = ONE
    if row.amount.basis == Basis.SPAN and row.span:
        unit = row.span.unit
    c = row.sensitivity
    if unit and c and c.unit:
        if unit.is_ratio and value_unit and not unit_product(c.unit, unit).is_share:
            unit = value_unit  # the percentage is taken of the value before it meets the sensitivity
        return unit_product(c.unit, unit)
    return unit if c is None or abs(c.number) == 1 else None


def _candidates(rows: Rows, asked: Unit | None, where: Where) -> list[Unit]:
    """The units that the result may be in, the likeliest first. `asked` is from --unit."""
    stated = _stated_unit(rows)
    if stated and asked and not stated.dimension.matches(asked.dimension):
        cause = f"The sheet's result is in {stated.text}, not in a unit like {asked.text}."
        raise refusal(where, cause, "Correct --unit.")
    if stated:
        return [stated]
    counts = Counter(_implied_unit(row) for row in rows.sources)
    implied = [unit for unit, _ in counts.most_common() if unit]
    implied = [unit for unit in implied if not unit.is_ratio] or implied
    if asked:
        alike = [unit for unit in implied if unit.dimension.matches(asked.dimension)]
        return list(dict.fromkeys([asked, *alike]))
    if implied and all(unit.dimension.matches(implied[0].dimension) for unit in implied):
        return implied
    if not implied:
        result = rows.totals.result
        if result and result.unit:
            return [result.unit]
        if not any(row.amount and row.amount.unit for row in rows.sources):
            return [ONE]
    raise refusal(where, "The sheet does not show the unit of the result.", "Give it with --unit.")


def _stated_unit(rows: Rows) -> Unit | None:
    """The unit of the sheet's contributions, or else of its totals."""
    contributions = [row.contribution for row in rows.sources]
    for figure in (*contributions, rows.totals.combined, rows.totals.expanded):
        if figure and figure.unit:
            return figure.unit
    return None
