"""The columns that the tables of a comparison have in common."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from uncdoc.amounts.grammar import Term
from uncdoc.amounts.meaning import Beside, Meaning, Nature, interpret
from uncdoc.errors import Problem, Problems, Where, listed, located, quoted, refusal
from uncdoc.expression.units import ONE, Unit, parse_unit
from uncdoc.project.folder import Folder
from uncdoc.project.spec.comparison import ComparisonSpec, TableSpec
from uncdoc.project.tables import Column, read_table
from uncdoc.project.tables.column import abridged, same_unit
from uncdoc.project.tables.headings import matching, split_heading

_K_IN_HEADING = re.compile(r"\bk\s*=\s*(\d+(?:[.,]\d+)?)")
_SMALLEST, _LARGEST = 1e-60, 1e60  # squares of weights must stay finite


class ComparisonTable:
    """A table that knows which of its columns were used, and gathers the faults of the rows that count."""

    def __init__(self, folder: Folder, spec: ComparisonSpec, key: str, expect: Sequence[str]) -> None:
        self.spec = spec
        self.where = spec.at(key)
        self.source: TableSpec = getattr(spec, key)
        source = self.source
        names = [*expect, *(point.column for point in spec.points)]
        self.table = read_table(
            folder, source.file, self.where, expect=names, sheet=source.sheet, decimal=source.decimal
        )
        self.unused = list(self.table.headings)
        self.faults: list[Problem] = []
        self.dropped: set[int] = set()  # rows of withdrawn results, whose cells may hold anything
        problems = Problems()
        self.points: list[Column] = []
        for index, point in enumerate(spec.points):
            with problems.at(self.where):
                self.points.append(self.take(point.column, spec.at("points", index)))
        for name in source.ignore:
            with problems.at(self.where):
                self.take(name, spec.at(key, "ignore"))
        problems.raise_any()

    def take(self, name: str, where: Where | None = None) -> Column:
        """A column, which is then no longer unused. A column cannot be taken twice."""
        column = self.table.column(name, where or self.where)
        if column.heading not in self.unused:
            raise refusal(
                where or self.where,
                f"The column {quoted(column.heading)} of {self.table.file} is given two roles.",
                "Take it out of 'points' or 'ignore', or give it another heading.",
            )
        self.unused.remove(column.heading)
        return column

    def has(self, name: str) -> bool:
        """Whether it has a column of this name that is not yet taken."""
        return bool(matching(name, self.unused))

    def optional(self, name: str) -> Column | None:
        """Take a column, if there is one of this name."""
        return self.take(name) if self.has(name) else None

    def texts(self, name: str) -> list[str]:
        """The text of each cell of a column; empty texts if there is no such column."""
        column = self.optional(name)
        return [" ".join(text.split()) for text in column.texts] if column else [""] * len(self.table)

    def rows(self) -> Iterator[int]:
        """The rows that are not withdrawn."""
        return (row for row in range(len(self.table)) if row not in self.dropped)

    def fault(self, row: int, cause: str, remedy: str) -> None:
        """Note a fault in a row, for `raise_faults`."""
        self.faults.append(Problem(self.table.where(row), cause, remedy))

    def raise_faults(self) -> None:
        """Raise the faults that were noted in rows that count, if there are any."""
        problems = Problems()
        dropped = {self.table.where(row) for row in self.dropped}
        # One message for each line: a cell that cannot be read is also missing.
        first = {fault.where: fault for fault in reversed(self.faults) if fault.where not in dropped}
        problems.found = abridged(sorted(first.values()))
        problems.raise_any()

    def numbers(self, column: Column) -> list[float]:
        """A column's numbers. A cell that cannot be read is NaN, and is noted as a fault."""
        numbers, faults = column.lenient_numbers()
        self.faults += faults
        return [float(number) for number in numbers]

    def unit_of(self, column: Column, declared: Unit | None, where: Where) -> Unit:
        """A column's unit. One that differs from the `declared` unit is refused."""
        if column.lenient_numbers()[1]:
            column = _without_cells(column)
        return column.in_si(declared, where)[1]

    def values(self, declared: Unit | None) -> tuple[list[float], Unit]:
        """The numbers of the column `value`, and their unit. A column `unit` must say the same in every row."""
        column = self.take("value")
        numbers = self.numbers(column)
        texts = self.texts("unit")
        for row in self.rows():
            if not texts[row] or math.isnan(numbers[row]):
                continue
            with located(self.table.where(row)):
                own = parse_unit(texts[row])
            declared = declared or own
            if not same_unit(own, declared):
                self.fault(
                    row, f"The unit is {own.text}, not {declared.text}.", "Give all results in one unit."
                )
        return numbers, self.unit_of(column, declared, self.spec.at("unit"))

    def uncertainties(
        self, suffix: str, values: Sequence[float], unit: Unit | None, *, needed: bool = True
    ) -> list[float]:
        """Standard uncertainties from the column `u<suffix>`, or from `U<suffix>` and k. NaN where empty."""
        small = self._cased("u" + suffix)
        large = self._cased("U" + suffix)
        if not small and not large and needed:
            raise refusal(
                self.table.header,
                f"There is no column 'u{suffix}' or 'U{suffix}' among "
                f"{listed(map(quoted, self.table.headings[:30]))}.",
                f"Give standard uncertainties as 'u{suffix}', or expanded ones as 'U{suffix}' with 'k'.",
            )
        nothing = [math.nan] * len(values)
        standard = self._stated(small, values, unit) if small else nothing
        if small and (_k_in(small) not in (None, 1) or (needed and not large and self._names_k())):
            raise refusal(
                self.table.header,
                f"{quoted(small.heading)} is a standard uncertainty, yet a coverage factor is given.",
                f"If it is expanded, head it 'U{suffix}'. If not, remove k or list it under 'ignore'.",
            )
        if not large:
            return standard
        rows = zip(standard, self._stated(large, values, unit), self._coverage(large), strict=True)
        return [self._standard(row, large, *cells) for row, cells in enumerate(rows)]

    def _standard(self, row: int, column: Column, u: float, expanded: float, k: float) -> float:
        if math.isnan(u) and not math.isnan(expanded) and math.isnan(k):
            raise refusal(
                self.table.where(row),
                f"{quoted(column.heading)} is an expanded uncertainty, but its coverage factor is not given.",
                "Give it in a column 'k', or write {file: …, k: 2}. A standard uncertainty is headed with a small u.",
            )
        if not math.isnan(expanded) and k < 1:
            self.fault(row, f"The coverage factor {k:g} is below 1.", "Correct it.")
            return math.nan
        # Each may have been rounded to one digit.
        if u * k > 1.5 * expanded or expanded > 1.5 * u * k:
            self.fault(row, f"u = {u:g} does not go with U = {expanded:g} and k = {k:g}.", "Correct one.")
        return expanded / k if math.isnan(u) else u

    def _cased(self, name: str) -> Column | None:
        """Take the column whose first letter has this very case, since u and U differ."""
        for heading in self.unused:
            if matching(name, [heading]) and heading[0] == name[0]:
                return self.take(heading)
        return None

    def _names_k(self) -> bool:
        """Whether the file or a column gives a coverage factor other than 1."""
        if self.source.k and self.source.k != 1:
            return True
        if not self.has("k"):
            return False
        return any(text not in ("", "1") for text in self.table.column("k", self.where).texts)

    def _coverage(self, expanded: Column) -> list[float]:
        column = self.optional("k")
        stated = {k for k in (self.source.k, _k_in(expanded)) if k}
        cells = self.numbers(column) if column else [math.nan] * len(self.table)
        if len(stated) > 1:
            cause = f"k is given as {self.source.k:g}, but the heading is {quoted(expanded.heading)}."
            raise refusal(self.where, cause, "Correct one of them.")
        return [min(stated, default=math.nan) if math.isnan(k) else k for k in cells]

    def _stated(self, column: Column, values: Sequence[float], unit: Unit | None) -> list[float]:
        """A column of uncertainties, in the unit of the values. `unit` is None where that is not stated."""
        numbers = self.numbers(column)
        own = column.unit
        for row, number in enumerate(numbers):
            if number <= 0 or (not math.isnan(number) and not _SMALLEST < number < _LARGEST):
                cause = "is not above zero" if number <= 0 else "is too extreme to compute with"
                remedy = "Give the laboratory's uncertainty, or list the result under 'withdrawn'."
                self.faults.append(column.problem(row, f"{quoted(column.texts[row])} {cause}.", remedy))
        if own is None:
            if not _k_in(column):
                self.unit_of(column, None, self.where)  # refuses a unit that it cannot read
            return numbers
        meaning = _meaning(own, unit)
        if unit and meaning is Meaning.ABSOLUTE:
            return [number * (own.factor / unit.factor) for number in numbers]
        if meaning is Meaning.OF_VALUE:
            return [number * own.factor * abs(value) for number, value in zip(numbers, values, strict=True)]
        of_values = f"are in {unit.text}" if unit and unit.parts else "have no unit"
        raise refusal(
            self.table.header,
            f"The column {quoted(column.heading)} is in {own.text}, while the values {of_values}.",
            "Give the values and their uncertainties in one unit.",
        )


def _meaning(own: Unit, unit: Unit | None) -> Meaning | None:
    """What a column of uncertainties in `own` is beside values in `unit`; None where that is not clear."""
    if unit is None:
        return Meaning.OF_VALUE if own.is_share else None
    # Results in % or ppm are taken as relative errors, as those that runs give are.
    beside = Beside(unit, nature=Nature.RELATIVE_ERROR, is_error=True) if unit.is_share else Beside(unit)
    taken = interpret(Term(1.0, own), beside).taken
    if taken is Meaning.ABSOLUTE:
        return taken if own.dimension.matches(unit.dimension) and (unit.parts or not own.parts) else None
    # A heading cannot say "absolute" or "of value", and beside mV/V or °C it would have to.
    return None if unit.offset or unit.dimension.matches(ONE.dimension) else taken


def _k_in(column: Column) -> float | None:
    match = _K_IN_HEADING.search(f"{split_heading(column.heading)[1]} {column.below_heading}")
    return float(match[1].replace(",", ".")) if match else None


def _without_cells(column: Column) -> Column:
    faulty = {problem.where.line for problem in column.lenient_numbers()[1]}
    texts = ("" if line in faulty else text for line, text in zip(column.lines, column.texts, strict=True))
    return replace(column, texts=tuple(texts))
