"""How much the transfer standard changed, at each point of each loop."""

import math
from collections.abc import Sequence

from uncdoc.assessment.comparisons.outcomes import Entry, Stability
from uncdoc.assessment.comparisons.places import Axes, Key, loops_of
from uncdoc.assessment.comparisons.sheet import ComparisonTable
from uncdoc.errors import Problems, quoted, refusal
from uncdoc.expression.units import Unit

Place = tuple[Key, str]  # point and loop


def _stability(change: float, note: str = "") -> Stability:
    # When it changed is not known, so the whole change is the half-width of a rectangular distribution.
    return Stability(change, abs(change) / math.sqrt(3), note)


def _from_series(values: Sequence[float], note: str = "") -> Stability:
    change = values[1] - values[0] if len(values) == 2 else max(values) - min(values)
    return _stability(change, note)


def from_repeats(entries: Sequence[Entry], axes: Axes, problems: Problems) -> dict[Place, Stability]:
    """The largest change at each place. A laboratory is set against its own result, so its bias cancels."""
    results = {(entry.point, entry.loop, entry.lab): entry.value for entry in entries if not entry.repeat}
    measured = {point for point, _, _ in results}
    series: dict[tuple[Key, str, str], list[Entry]] = {}
    for entry in entries:
        if entry.repeat and entry.point in measured:
            series.setdefault((entry.point, entry.loop, entry.lab), []).append(entry)
    found: dict[Place, Stability] = {}
    for (point, loop, lab), repeats in series.items():
        values = [results[point, loop, lab]] if (point, loop, lab) in results else []
        values += [entry.value for entry in repeats]
        if len(values) < 2:
            problems.add(
                repeats[0].where,
                f"{quoted(lab)} has one measurement at {axes.describe(point, loop)}, which shows no change.",
                "Add its result there, or remove the repeat.",
            )
            continue
        own = _from_series(values, repeats[0].note)
        if own.u >= found.get((point, loop), own).u:
            found[point, loop] = own
    return found


def from_table(
    sheet: ComparisonTable, axes: Axes, unit: Unit, measured: set[Place], known: dict[Place, Stability]
) -> dict[Place, Stability]:
    """The change at each place in a table of stability, which gives either changes or repeat measurements."""
    points = axes.keys(sheet)
    loops = loops_of(sheet)
    if sheet.has("value") == sheet.has("change"):
        raise refusal(
            sheet.table.header,
            "A table of stability has either a column 'value' or a column 'change'.",
            "Give one laboratory's repeat measurements as 'value', or their difference as 'change'.",
        )
    is_change = sheet.has("change")
    column = sheet.take("change" if is_change else "value")
    numbers = sheet.numbers(column)
    labs = sheet.texts("lab")
    notes = sheet.texts("note")
    scale = sheet.unit_of(column, None if column.unit else unit, sheet.where)
    if not scale.dimension.matches(unit.dimension):
        cause = f"{quoted(column.heading)} is in {scale.text}, but the results are in {unit.text}."
        raise refusal(sheet.table.header, cause, "Give it the unit of the results.")
    groups: dict[Place, list[int]] = {}
    for row, number in enumerate(numbers):
        if not math.isnan(number):
            groups.setdefault((points[row], loops[row]), []).append(row)
    found = {}
    for place, rows in groups.items():
        values = [numbers[row] * (scale.factor / unit.factor) for row in rows]
        name = axes.describe(*place)
        if place not in measured:
            sheet.fault(rows[0], f"Nobody has a result at {name}.", "Check the point and the loop.")
        elif place in known or (is_change and len(rows) > 1):
            sheet.fault(rows[-1], f"The stability at {name} is given twice.", "Keep one.")
        elif not is_change and (len(rows) < 2 or len({labs[row] for row in rows}) > 1):
            cause = f"The stability at {name} needs two or more measurements by one laboratory."
            sheet.fault(rows[0], cause, "Give those, or give the change in a column 'change'.")
        else:
            note = "; ".join(dict.fromkeys(notes[row] for row in rows if notes[row]))
            found[place] = _stability(values[0], note) if is_change else _from_series(values, note)
    sheet.raise_faults()
    return found
