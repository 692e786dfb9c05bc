"""Telling the result from an exact input. Both are rows with only a value, and the result must not be added."""

import math

from uncdoc.authoring.spreadsheet.cell_number import CellNumber
from uncdoc.authoring.spreadsheet.row_figures import LeftOut
from uncdoc.authoring.spreadsheet.rows import Rows, SourceRow
from uncdoc.authoring.spreadsheet.totals import total_kind
from uncdoc.errors import Problems, quoted
from uncdoc.expression.units import ONE


def _value(row: SourceRow) -> float:
    return row.value.si(ONE) if row.value else 0.0


def _sum(rows: list[SourceRow]) -> float:
    """The sum of these rows' values, each times its sensitivity, in SI."""
    return math.fsum((row.sensitivity or CellNumber(1)).si(ONE) * _value(row) for row in rows)


def _gap(row: SourceRow, inputs: list[SourceRow], every: list[SourceRow]) -> float:
    """How far a row's value is from the sum of the uncertain inputs, or of all other rows, as a fraction of it."""
    others = [other for other in every if other is not row]
    return min(abs(_sum(rows) / _value(row) - 1) for rows in (inputs, others))


def take_result(rows: Rows) -> None:
    """Move the result out of the sources. Where none is found, refuse a row that may be it."""
    bare = [row for row in rows.sources if _value(row) and not (row.amount or row.sensitivity)]
    inputs = [row for row in rows.sources if row not in bare]
    if rows.totals.result or not inputs:
        return  # a sum that misses the stated result is not used as the model
    all_have_sensitivities = all(row.sensitivity for row in inputs)
    sum_would_tell = all_have_sensitivities or sum(bool(_value(row)) for row in inputs) > 1
    problems = Problems()
    for row in bare:
        assert row.value is not None
        gap = _gap(row, inputs, rows.sources)
        rounding = CellNumber(row.value.number).step / 2 / abs(row.value.number)
        is_rounded_sum = gap <= rounding < 0.005 and row is rows.sources[-1]
        is_sum = sum_would_tell and (gap < 1e-9 or is_rounded_sum)
        if is_sum or total_kind(row.name, surely=True) == "result":
            rows.sources.remove(row)
            rows.totals.result = row.value
            rows.left_out.append(LeftOut(row.where.line, f"{quoted(row.name)}: the result"))
            rows.left_out.sort()
            return
        if all_have_sensitivities or gap <= max(rounding, 0.01):
            problems.add(
                row.where,
                f"{quoted(row.name)} has only a value, so it may be an exact input or a result.",
                "Give it a sensitivity or an uncertainty of 0, call it 'Result', or remove the row.",
            )
    problems.raise_any()
