"""Which point, loop and laboratory a row belongs to, and which rows a list in the file selects."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from uncdoc.assessment.comparisons.outcomes import At, describe
from uncdoc.assessment.comparisons.sheet import ComparisonTable
from uncdoc.errors import Invalid, Problems, listed, nearest, quoted, refusal
from uncdoc.expression.units import Unit, convert, parse_quantity
from uncdoc.project.spec.comparison import ComparisonSpec, SelectionSpec
from uncdoc.project.tables import Column
from uncdoc.project.tables.column import same_unit

Key = tuple[float | str, ...]


@dataclass(frozen=True)
class Axes:
    """The point columns of all the tables of one comparison."""

    units: dict[str, Unit | None]
    numeric: frozenset[str]

    def at(self, point: Key) -> At:
        """A point, by the names of its columns."""
        return dict(zip(self.units, point, strict=True))

    def describe(self, point: Key, loop: str = "") -> str:
        """A point and its loop, for a message."""
        return describe(self.at(point), self.units) + (f" in loop {loop}" if loop else "")

    def keys(self, sheet: ComparisonTable) -> list[Key]:
        """The point of each row of a table."""
        columns: list[Sequence[float | str]] = []
        for name, column in zip(self.units, sheet.points, strict=True):
            columns.append(sheet.numbers(column) if name in self.numeric else column.texts)
            for row, text in enumerate(column.texts):
                if not text:
                    sheet.faults.append(column.problem(row, "the point is not given.", "Fill in every row."))
        return [tuple(_plain(column[row]) for column in columns) for row in range(len(sheet.table))]


def _plain(value: float | str) -> float | str:
    return " ".join(value.split()) if isinstance(value, str) else value


def read_axes(spec: ComparisonSpec, sheets: Sequence[ComparisonTable]) -> Axes:
    """The point columns with their units, which must be the same in every table."""
    units = {}
    numeric = set()
    for index, point in enumerate(spec.points):
        columns = [sheet.points[index] for sheet in sheets]
        if point.unit or any(map(_has_numbers, columns)):
            numeric.add(point.column)
        stated = [unit for unit in (point.unit, *(column.unit for column in columns)) if unit]
        units[point.column] = stated[0] if stated and point.column in numeric else None
        other = [unit for unit in stated if not same_unit(unit, stated[0])]
        if point.column in numeric and other:
            raise refusal(
                spec.at("points", index),
                f"{quoted(point.column)} is given both in {stated[0].text} and in {other[0].text}.",
                "Use one unit for it in the file and in every table.",
            )
    return Axes(units, frozenset(numeric))


def _has_numbers(column: Column) -> bool:
    """Whether a column is mostly numbers. `10A` among words is a label, but among numbers it is a slip."""
    numbers, faults = column.lenient_numbers()
    return sum(not math.isnan(number) for number in numbers) > 4 * len(faults)


def loops_of(sheet: ComparisonTable) -> list[str]:
    """The loop of each row; empty texts for a table without loops."""
    loops = sheet.texts("loop")
    if any(loops):
        for row, loop in enumerate(loops):
            if not loop:
                sheet.fault(row, "The loop is not given.", "Fill in the column 'loop' in every row.")
    return loops


def folded(lab: str) -> str:
    """A laboratory's name without case or spaces, to tell that two spellings are one."""
    return "".join(lab.casefold().split())


class Selection:
    """The entries of `exclude` or `withdrawn`."""

    def __init__(self, entries: Iterable[SelectionSpec], axes: Axes, names: Sequence[str]) -> None:
        self.axes = axes
        self.by_lab: dict[str, list[tuple[SelectionSpec, At]]] = {}
        self.used: set[int] = set()
        problems = Problems()
        for entry in entries:
            with problems.at(entry.at("only_at")):
                wanted = {name: self._value(name, text, names) for name, text in entry.only_at.items()}
                self.by_lab.setdefault(entry.lab, []).append((entry, wanted))
        problems.raise_any()

    def _value(self, name: str, text: str, names: Sequence[str]) -> float | str:
        if name not in names:
            raise Invalid(
                f"{quoted(name)} is not a point column.",
                nearest(name, names) + (f"Use {listed(names, 'or')}." if names else "Remove 'only_at'."),
            )
        if name not in self.axes.numeric:
            return text
        quantity = parse_quantity(text)
        unit = self.axes.units[name]
        if not quantity.unit.parts:
            return quantity.number
        if not unit:
            raise Invalid(f"The column {quoted(name)} has no unit.", "Write the bare number.")
        return unit.from_si(convert(quantity, unit, quoted(text)))

    def selects(self, lab: str, point: Key, loop: str = "") -> bool:
        """Whether any entry names this result. Notes which do, for `check`."""
        if lab not in self.by_lab:
            return False
        place = {"loop": loop, **self.axes.at(point)}
        found = set()
        for entry, wanted in self.by_lab[lab]:
            if all(_same(place[name], value) for name, value in wanted.items()):
                found.add(id(entry))
        self.used |= found
        return bool(found)

    def check(self, labs: Sequence[str], problems: Problems, *, may_be_absent: bool) -> None:
        """Add a problem for each entry that selects nothing, unless its laboratory may never have reported."""
        spellings = set(map(folded, labs))
        entries = [entry for pairs in self.by_lab.values() for entry, _ in pairs]
        for entry in entries:
            absent = may_be_absent and not entry.only_at and folded(entry.lab) not in spellings
            if id(entry) in self.used or absent:
                continue
            if entry.lab in labs:
                cause = f"{quoted(entry.lab)} has no result at that point."
                problems.add(entry.at("only_at"), cause, "Check it against the table.")
            else:
                cause = f"{quoted(entry.lab)} has no result."
                problems.add(entry.at("lab"), cause, nearest(entry.lab, labs) + "Check the name.")


def _same(one: float | str, other: float | str) -> bool:
    if isinstance(one, str) or isinstance(other, str):
        return one == other
    return math.isclose(one, other, rel_tol=1e-12)
