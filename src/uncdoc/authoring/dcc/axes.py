"""The columns that tell a table's points apart.

A certificate file's table has one such axis. Any other either splits the table or gives a second one.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from uncdoc.authoring.dcc.quantities import Column
from uncdoc.authoring.dcc.xml_file import Notes
from uncdoc.errors import quoted
from uncdoc.expression.units import parse_unit

_SAME_SETTING = 0.05  # values within this fraction of each other are taken for runs at one setting
_SAME_TEMPERATURE = 0.5  # in K, since a fraction of a temperature says nothing


@dataclass(frozen=True)
class Part:
    """Figures against one column."""

    figure: Column
    axis: Column | None
    condition: str = ""  # such as 'at 50 Hz' or 'by Flow rate'
    told_by: tuple[Column, ...] = ()  # the other columns that were needed
    is_other_axis: bool = False


def _settings(column: Column) -> list[int]:
    """For each point, the number of its setting."""
    values = [entry.si for entry in column.entries]
    is_temperature = column.unit.dimension == parse_unit("K").dimension
    numbers: dict[float, int] = {}
    first = min(values)
    count = 0
    for value in sorted(values):
        tolerance = _SAME_TEMPERATURE if is_temperature else _SAME_SETTING * abs(value)
        if value - first > tolerance:
            first = value
            count += 1
        numbers[value] = count
    return [numbers[value] for value in values]


def _count(column: Column) -> int:
    """How many different settings a column has."""
    return len(set(_settings(column)))


def parts_of(figure: Column, axis: Column | None, others: Sequence[Column], notes: Notes) -> Iterator[Part]:
    """The tables with one axis that a column of figures gives.

    `axis` is the usual column to state them against, and `others` are those that may be conditions.
    """
    points = len(figure.entries)
    varying = [column for column in others if _count(column) > 1]
    if axis is None or not varying:
        yield Part(figure, axis)
        return
    if _count(axis) == 1:
        chosen = max(varying, key=lambda column: (not column.has_uncertainty, _count(column)))
        notes.add(
            figure.node,
            f"{quoted(figure.name)} is tabled against {quoted(chosen.name)}, since {quoted(axis.name)} hardly varies.",
        )
        axis = chosen
    # A column with an uncertainty is a result of its own, and one like the axis says the same again.
    exact = [column for column in varying if not column.has_uncertainty]
    conditions = [column for column in exact if not _restates(column, axis)]
    parting = [column for column in conditions if _count(column) < points]
    if _count(axis) < points and parting:
        yield from _parted(figure, axis, parting)
    else:
        yield Part(figure, axis, told_by=(axis,))
    for column in conditions:
        if _count(column) == points:
            yield Part(figure, column, condition=f"by {column.name}", told_by=(column,), is_other_axis=True)


def _restates(column: Column, axis: Column) -> bool:
    return column.unit.dimension == axis.unit.dimension and _settings(column) == _settings(axis)


def _parted(figure: Column, axis: Column, conditions: list[Column]) -> Iterator[Part]:
    """A part for each combination of the conditions."""
    groups: dict[tuple[int, ...], list[int]] = {}
    for point, key in enumerate(zip(*map(_settings, conditions), strict=True)):
        groups.setdefault(key, []).append(point)
    for points in groups.values():
        condition = "at " + " and ".join(_setting_in_words(column, points[0]) for column in conditions)
        yield Part(_at(figure, points), _at(axis, points), condition=condition, told_by=(axis, *conditions))


def _setting_in_words(column: Column, point: int) -> str:
    entry = column.entries[point]
    unit = entry.unit.text if entry.unit.parts else ""
    return f"{column.name} {entry.value} {unit}".strip()


def _at(column: Column, points: list[int]) -> Column:
    return replace(column, entries=tuple(column.entries[point] for point in points))
