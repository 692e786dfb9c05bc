"""One column of a table, as text, numbers or times."""

import math
import re
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from uncdoc.errors import Invalid, Problem, ProjectError, Where, quoted, refusal
from uncdoc.expression.numbers import DecimalSign, split_number
from uncdoc.expression.trade_units import is_trade_symbol
from uncdoc.expression.units import ONE, Unit, parse_unit
from uncdoc.project.dates import in_one_order, parse_time
from uncdoc.project.tables.decimals import Decimals, require_settled
from uncdoc.project.tables.grid import Cell
from uncdoc.project.tables.headings import split_heading, unit_in_capitals, unit_or_none
from uncdoc.project.tables.layout import sums_own_column

Numbers = NDArray[np.float64]

MOST_LISTED = 20  # problems of one kind; a wrong column would otherwise give thousands
_LOST_SUPERSCRIPT = re.compile(r"(\d ?[×x*·⋅] ?10)(?=[-−–]\d)")  # 12·10-3, pasted from a report
_FOR_WORDS = "Write a number, or leave the cell empty."
_POINT_OR_COMMA = slice(-4, -3)  # where a number has the sign that may group its thousands
_SIMPLE = re.compile(r"(?:-?\d{1,30}(?:[.,]\d{1,30})?)?", re.ASCII)


def abridged(problems: list[Problem]) -> list[Problem]:
    """The first problems of a long list, with one more that counts the rest."""
    if len(problems) <= MOST_LISTED + 1:
        return problems
    rest = problems[MOST_LISTED:]
    more = Problem(
        rest[0].where, f"{len(rest)} more rows from here on cannot be read.", "Mend them likewise."
    )
    return [*problems[:MOST_LISTED], more]


def same_unit(one: Unit, other: Unit, *, difference: bool = False) -> bool:
    """Whether two units give a number the same value. K and °C do so for a `difference` only."""
    return (
        one.dimension.matches(other.dimension)
        and math.isclose(one.factor, other.factor, rel_tol=1e-12)
        and (difference or math.isclose(one.offset, other.offset))
    )


def _differ_by_prefix(one: Unit, other: Unit) -> bool:
    """Whether two units differ as mV and kV do. % and ppm do not: they may be percentages of different things."""
    if one.dimension != other.dimension or one.dimension == ONE.dimension:
        return False
    return one.scale == other.scale and one.offset == other.offset and not same_unit(one, other)


def _convert_prefixes(numbers: Numbers, units: dict[int, Unit], unit: Unit) -> None:
    """Put cells such as 200 mV and 1 kV into the column's unit, in place."""
    for row, own in units.items():
        if _differ_by_prefix(own, unit):
            numbers[row] = float(f"{numbers[row] * own.factor / unit.factor:.15g}")
            units[row] = unit


def number_and_unit(
    cell: str, decimal: DecimalSign | None, for_words: str = _FOR_WORDS
) -> tuple[float, Unit | None]:
    """What one cell that is not empty holds. `for_words` is the remedy where that is no number."""
    if isinstance(cell, Cell):
        if cell.fault or cell.number is None:
            cause, remedy = cell.fault or ("is not a number", "Type the number.")
            raise Invalid(f"{quoted(cell)} {cause}.", remedy)
        number = cell.number
        rest = "%" if cell.endswith("%") else ""
    else:
        cell = re.sub(r"^'|^=\"(.*)\"$", r"\1", cell)  # the two ways to keep a number as text in Excel
        if not re.match(r"[-+−–‐‑]?\s?[.,]?\d", cell):
            raise Invalid(f"{quoted(cell)} is not a number.", for_words)
        require_settled(cell, decimal)
        number, rest = split_number(_LOST_SUPERSCRIPT.sub(r"\1^", cell), decimal)
    if not abs(number) < 1e150:
        raise Invalid(f"{quoted(cell)} is too large to compute with.", "Check its exponent.")
    unit = None if re.match(r"[-.,]|1(?!\s*/)", rest) else unit_or_none(rest)
    if rest and unit is None:
        raise Invalid(f"{quoted(cell)} is not a number with a known unit.", _remedy_for(rest))
    return number, unit


def _remedy_for(rest: str) -> str:
    """The remedy for what follows a number. It may be a factor or a unit, so removing it is never offered."""
    if re.search(r"\d", rest):
        return "Write one number, with any power of ten as in 1.2e-3, and then its unit."
    return f"Write {quoted(rest)} as a unit symbol, such as mm or kPa. If it is a remark, give it a cell of its own."


class _Contents(NamedTuple):
    """A column's cells as numbers."""

    numbers: Numbers  # NaN where a cell is empty or cannot be read
    unit: Unit | None  # the heading's, or else that of the first cell that has one
    problems: list[Problem]


@dataclass(frozen=True)
class Column:
    """The cells under one heading."""

    heading: str
    texts: tuple[str, ...]
    lines: tuple[int, ...]
    index: int
    header: Where
    below_heading: str  # its entry in the units row
    decimals: Decimals
    summaries: dict[int, str]  # rows that are a mean or a total
    for_words: str = _FOR_WORDS  # the remedy for a cell that holds words

    @property
    def name(self) -> str:
        """The heading without its unit."""
        return split_heading(self.heading)[0]

    @property
    def unit(self) -> Unit | None:
        """The unit that its heading, the row below that or its cells give."""
        return self._stated or self._read.unit or self._in_capitals

    def unit_beside(self, declared: Unit | None) -> Unit | None:
        """Its own unit. Capitals, and a symbol that may be an abbreviation, give way to a declared one."""
        own = self.unit
        if not (declared and own) or self._read.unit not in (None, self._stated):
            return own
        is_abbreviation = is_trade_symbol(own.text) and not own.dimension.matches(declared.dimension)
        return None if is_abbreviation or not self._stated else own

    @property
    def _in_capitals(self) -> Unit | None:
        return unit_in_capitals(self.below_heading or split_heading(self.heading)[1])

    @cached_property
    def _stated(self) -> Unit | None:
        """The unit in the units row, or else in the heading."""
        return unit_or_none(self.below_heading) or unit_or_none(split_heading(self.heading)[1])

    @cached_property
    def has_prefixes(self) -> bool:
        """Whether it has no unit of its own, and its cells have several of one kind."""
        unit = self.unit
        if self._stated or not unit:
            return False
        for text in set(self.texts):
            after_number = re.sub(r"^[^\w°%]*[\d\s.,]+", "", str(text))
            own = unit_or_none(after_number)
            if own and _differ_by_prefix(own, unit):
                return True
        return False

    def problem(self, row: int, cause: str, remedy: str) -> Problem:
        """A problem with one cell, which it names."""
        grid = self.decimals.grid
        line = self.lines[row]
        place = f"Column {quoted(self.heading)}"
        if cell := grid.cell_name(line, self.index):
            place += f", {cell}"
        return Problem(Where(grid.file, line), f"{place}: {cause}", remedy)

    def numbers(self) -> Numbers:
        """The numbers in the column's own unit, with NaN for empty cells. Any other cell is refused."""
        numbers, problems = self.lenient_numbers()
        if problems:
            raise ProjectError(abridged(problems))
        return numbers

    def lenient_numbers(self) -> tuple[Numbers, list[Problem]]:
        """The numbers, with NaN and a problem for each cell that cannot be read."""
        return self._read.numbers.copy(), list(self._read.problems)

    @cached_property
    def _read(self) -> _Contents:
        decimal = self.decimals.settle(self.texts)
        if decimal == ".":
            self.decimals.note_assumed_point(self.heading, self.texts, self.lines)
        may_group = {".", ","} - {decimal}
        numbers = np.full(len(self.texts), np.nan)
        units: dict[int, Unit] = {}
        faults: dict[int, Invalid] = {}
        for row, cell in enumerate(self.texts):
            if not cell:
                continue
            try:
                self._refuse_summary(row, cell)
                # The quick way, for logs.
                if type(cell) is str and _SIMPLE.fullmatch(cell) and cell[_POINT_OR_COMMA] not in may_group:
                    numbers[row] = float(cell.replace(",", "."))
                    continue
                numbers[row], unit = number_and_unit(cell, decimal, self.for_words)
                if unit:
                    units[row] = unit
            except Invalid as error:
                faults[row] = error
        unit = self._stated or next(iter(units.values()), None)
        if unit and units:
            _convert_prefixes(numbers, units, unit)
            faults |= self._other_units(numbers, units, unit)
        numbers[list(faults)] = np.nan
        problems = [self.problem(row, fault.cause, fault.remedy) for row, fault in sorted(faults.items())]
        return _Contents(numbers, unit, problems)

    def _refuse_summary(self, row: int, cell: str) -> None:
        if row in self.summaries or sums_own_column(cell, self.index):
            label = self.summaries.get(row) or str(getattr(cell, "formula", ""))
            raise Invalid(
                f"this row ({quoted(label)}) looks like a total or a footer, and would be counted as data.",
                "Remove the row, or rename it if it is data.",
            )

    def _other_units(self, numbers: Numbers, units: dict[int, Unit], unit: Unit) -> dict[int, Invalid]:
        """A fault for each cell that is not in the column's unit. A bare number beside 0.5 % may be 0.5 or 50 %."""
        has_percent_format = any(getattr(self.texts[row], "percent", False) for row in units)
        bare_is_known = self._stated and not has_percent_format
        faults = {}
        for row in map(int, np.flatnonzero(~np.isnan(numbers))):
            own = units.get(row)
            if own:
                if same_unit(own, unit):
                    continue
                cause = f"{quoted(self.texts[row])} is in {own.text}, while the column is in {unit.text}."
            else:
                if bare_is_known or (numbers[row] == 0 and not unit.offset):
                    continue
                cause = f"{quoted(self.texts[row])} has no unit, while the column is in {unit.text}."
            faults[row] = Invalid(cause, "Give the whole column one unit and one cell format.")
        return faults

    def in_si(self, declared: Unit | None, where: Where, *, difference: bool = False) -> tuple[Numbers, Unit]:
        """The numbers in SI, and the unit they were in. `where` is the line that declares the unit."""
        numbers = self.numbers()
        own = self.unit_beside(declared)
        if declared and own and self.has_prefixes and _differ_by_prefix(declared, own):
            numbers = numbers * own.factor / declared.factor
            own = declared
        if declared and own and not same_unit(declared, own, difference=difference):
            raise refusal(
                where,
                f"The unit is given as {declared.text}, but column {quoted(self.heading)} of "
                f"{self.header.file} is in {own.text}.",
                "Correct one of them, or leave the unit to the file.",
            )
        self._check_stated_units(declared, difference)
        unit = declared or own or ONE
        if difference:
            return numbers * unit.factor, unit
        return unit.to_si(numbers), unit

    def _check_stated_units(self, declared: Unit | None, difference: bool) -> None:
        """Refuse two different units over one column, or what stands in a unit's place and is none."""
        bracketed = split_heading(self.heading)[1]
        above = unit_or_none(bracketed)
        below = unit_or_none(self.below_heading)
        if above and below and not same_unit(above, below, difference=difference):
            raise refusal(
                self.header,
                f"Column {quoted(self.heading)} has the unit {below.text} in the row below its heading.",
                "Give it one unit.",
            )
        text = self.below_heading or bracketed
        if not declared and not self.unit and text:
            try:
                parse_unit(text)
            except Invalid as error:
                cause = f"Column {quoted(self.heading)}: {error.cause}"
                raise refusal(self.header, cause, f"{error.remedy} Or give 'unit' (1 for none).") from None

    def times(self) -> tuple[list[datetime | None], list[Problem]]:
        """The cells as times: None for an empty one, and None with a problem for one that cannot be read."""
        times: list[datetime | None] = []
        problems = []
        for row, cell in enumerate(in_one_order(self.texts)):
            try:
                times.append(parse_time(cell) if cell else None)
            except Invalid as error:
                times.append(None)
                problems.append(self.problem(row, error.cause, error.remedy))
        first = next(filter(None, times), None)
        zoned = first is not None and first.tzinfo is not None
        for row, time in enumerate(times):
            if time and (time.tzinfo is not None) != zoned:
                times[row] = None
                cause = f"{quoted(self.texts[row])} has {'no' if zoned else 'a'} zone, unlike the first."
                problems.append(self.problem(row, cause, "Give all times a zone, or none."))
        return times, sorted(problems)
