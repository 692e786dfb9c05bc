"""A row with only a value may be an exact input, or the result, which must not be added a second time."""

import math

from uncdoc.authoring.spreadsheet.rows import Row, Rows
from uncdoc.authoring.spreadsheet.sheet import Amount
from uncdoc.authoring.spreadsheet.totals import total_kind
from uncdoc.errors import Problems, quoted


def _si(amount: Amount | None, blank: float) -> float:
    return amount.number * (amount.unit.factor if amount.unit else 1) if amount else blank


def _sum(rows: list[Row]) -> float:
    return math.fsum(_si(row.sensitivity, 1) * _si(row.value, 0) for row in rows)


def take_result(rows: Rows) -> None:
    """Moves the result out of the sources, and refuses a row that may be either."""
    bare = [row for row in rows.sources if row.value and not (row.size or row.sensitivity)]
    inputs, problems = [row for row in rows.sources if row not in bare], Problems()
    expected = all(row.sensitivity for row in inputs)
    for row in bare if inputs else ():
        value = _si(row.value, 0)
        rounding = _si(row.value and Amount(row.value.step / 2, row.value.unit), 0)
        sums = [_sum(inputs), _sum([other for other in rows.sources if other is not row])]
        gap = min(abs(total - value) for total in sums)
        is_sum = value and gap <= min(rounding, 1e-3 * abs(value)) + 1e-9 * abs(value)
        if not rows.totals.result and (is_sum or total_kind(row.name, surely=True) == "result"):
            rows.sources.remove(row)
            rows.totals.result = row.value
            rows.left_out.append((row.where.line, f"{quoted(row.name)}: the result"))
        elif value and (expected or gap <= max(rounding, 0.01 * abs(value))):
            problems.add(
                row.where,
                f"{quoted(row.name)} has only a value, so it may be an exact input or a result.",
                "Give it a sensitivity or an uncertainty of 0, call it 'Result', or remove the row.",
            )
    problems.raise_any()
    rows.left_out.sort()
