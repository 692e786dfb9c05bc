"""One column's readings, without those that the file declares unusable."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from unicodedata import normalize

import numpy as np

from uncdoc.assessment.compliance.totals.quantity import is_rate, without_time
from uncdoc.errors import Invalid, Problem, located, quoted
from uncdoc.evaluation.engine import Variable
from uncdoc.evaluation.points.operating import OperatingPoints
from uncdoc.evaluation.points.values import mixes_conditions
from uncdoc.expression.numbers import parse_number
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Unit, convert
from uncdoc.project.spec.compliance import TotalSpec
from uncdoc.project.spec.operating_data import ColumnSpec, QualitySpec, ReplacementSpec
from uncdoc.project.tables import Column
from uncdoc.project.tables.table import Table

_REPLACE = "Enter the reading, or declare a 'replacement'."
_ROUNDING = 1e-12


@dataclass
class Counted:
    """How a counter's readings became the quantities of rows."""

    readings: Array  # SI; NaN where there is a fault
    other_end: Array  # for each row, that of the second reading of its difference
    spans: Array  # how many intervals each row's difference covers
    bridged: set[int] = field(default_factory=set)  # rows that hold the quantity of missing rows too
    reset: set[int] = field(default_factory=set)
    leaps: set[int] = field(default_factory=set)  # rows at a fall or just after it, with far too much


@dataclass
class Feed:
    """The values that one column gives one input, row by row."""

    variable: Variable
    spec: ColumnSpec
    column: Column
    unit: Unit  # the column's
    values: Array  # SI; NaN where there is a fault
    replaced: Array  # the rows whose value is replacement data
    faults: dict[int, Problem] = field(default_factory=dict)  # by row
    unjudged: set[int] = field(default_factory=set)  # rows of unknown quality, which nothing replaces
    counted: Counted | None = None
    spare: "Feed | None" = None  # the replacement column
    is_spare: bool = False
    taken: Array = field(default_factory=lambda: np.zeros(0, bool))  # of a spare: the rows that use it

    @property
    def with_spare(self) -> "list[Feed]":
        """This column, and its replacement column if it has one."""
        return [self, self.spare] if self.spare else [self]

    def reject(self, rows: Array, cause: str, remedy: str = _REPLACE) -> None:
        """Give the rows of a mask a fault, and no value. In the message, `cause` follows the cell's text."""
        for row in np.flatnonzero(rows).tolist():
            self.faults[row] = self.column.problem(row, f"{quoted(self.column.texts[row])} {cause}", remedy)
        self.values[rows] = np.nan


def empty_cells(column: Column) -> list[Problem]:
    """A problem for each empty cell."""
    remedy = "Enter the reading, or a documented replacement."
    return [column.problem(row, "it is empty.", remedy) for row, text in enumerate(column.texts) if not text]


def read_feed(
    operating: OperatingPoints, table: Table, variable: Variable, spec: ColumnSpec, total: TotalSpec
) -> Feed:
    """The values that a column gives an input, with its quality and its replacement column."""
    feed = _read_column(operating, table, variable, spec, total)
    qualities = [quality for quality in (spec.quality, total.quality) if quality]
    # Where both name one heading, the column's own words for it hold.
    if len({quality.column for quality in qualities}) == 1:
        del qualities[1:]
    for quality in qualities:
        _follow_quality(feed, table, quality)
    if (replacement := spec.replacement) and replacement.column:
        column = table.column(replacement.column, replacement.at("column"))
        feed.spare = _read_column(operating, table, variable, _spare_spec(spec, replacement, column), total)
        feed.spare.is_spare = True
        if replacement.quality:
            _follow_quality(feed.spare, table, replacement.quality)
    return feed


def _spare_spec(main: ColumnSpec, replacement: ReplacementSpec, column: Column) -> ColumnSpec:
    """The replacement column's own declarations, and the main column's where it makes none."""
    keys: dict[str, object] = {
        "column": replacement.column,
        "counter": replacement.counter,
        "bad": (*main.bad, *replacement.bad),
        "quality": replacement.quality,
        "replacement": None,
    }
    if column.unit:
        keys["unit"] = None
    if replacement.counter != main.counter:  # a range of states is no range of quantities
        keys |= {"valid": None, "rolls_over": None, "resets": False}
    for key in ("unit", "valid", "rolls_over", "resets"):
        if replacement.gives(key):
            keys[key] = getattr(replacement, key)
    return main.model_copy(update=keys)


def _read_column(
    operating: OperatingPoints, table: Table, variable: Variable, spec: ColumnSpec, total: TotalSpec
) -> Feed:
    column = table.column(spec.column, spec.where)
    logged = variable
    if spec.counter and is_rate(variable.unit):
        logged = replace(variable, unit=without_time(variable.unit))
    values, unit, problems = _numbers(operating, column, spec, logged)
    feed = Feed(variable, spec, column, unit, values, replaced=np.zeros(len(values), bool))
    rows = {line: row for row, line in enumerate(table.lines)}
    feed.faults = {rows[problem.where.line]: problem for problem in (*problems, *empty_cells(column))}
    if marks := (*total.bad, *spec.bad):
        feed.reject(_is_among(column, marks), "marks a bad value.")
    with located(spec.at("valid")):
        _reject_invalid(feed, logged.unit)
    return feed


def _numbers(
    operating: OperatingPoints, column: Column, spec: ColumnSpec, variable: Variable
) -> tuple[Array, Unit, list[Problem]]:
    values, unit, problems = operating.column(column, spec.unit, variable, spec.where)
    if mixes_conditions(unit, variable) and not spec.unit:
        raise Invalid(
            f"The column {quoted(column.heading)} is in {unit.text}, and '{variable.name}' in {variable.unit.text}: "
            "one is at standard conditions, and the other may not be.",
            "Correct the unit of one of them.",
        )
    return np.array(values), unit, problems


def _folded(text: str) -> str:
    return normalize("NFKC", text).casefold()


def _is_among(column: Column, marks: tuple[str, ...]) -> Array:
    """Which cells hold one of these marks: as text in any case, or as a number, so that -9999 is -9999,00."""
    words = {_folded(mark) for mark in marks}
    found = np.array([_folded(text) in words for text in column.texts])
    for mark in marks:
        with suppress(Invalid):
            number = parse_number(mark)
            found |= column.lenient_numbers()[0] == number
    return found


def _reject_invalid(feed: Feed, unit: Unit) -> None:
    if not (valid := feed.spec.valid):
        return
    low = convert(valid.start, unit, "The start of 'valid'") if valid.start else -np.inf
    high = convert(valid.to, unit, "The end of 'valid'") if valid.to else np.inf
    if low > high:
        raise Invalid("The valid range starts above its end.", "Exchange 'from' and 'to'.")
    outside = (feed.values < low - _ROUNDING * abs(low)) | (feed.values > high + _ROUNDING * abs(high))
    if not feed.spec.counter:
        outside &= ~_is_cut_off(feed)
    feed.reject(outside, "is outside the valid range.")


def _follow_quality(feed: Feed, table: Table, quality: QualitySpec) -> None:
    column = table.column(quality.column, quality.at("column"))
    is_replaced = _is_among(column, quality.replaced)
    is_bad = _is_among(column, quality.bad)
    for row in np.flatnonzero(~_is_among(column, quality.good) & ~is_replaced).tolist():
        if row in feed.unjudged:
            continue
        cause = f"the quality {quoted(column.texts[row])} is not listed as good."
        remedy = _REPLACE
        if not is_bad[row] and row not in feed.faults:
            remedy = "List it under 'good', 'bad' or 'replaced'."
            feed.unjudged.add(row)
        feed.faults[row] = column.problem(row, cause, remedy)
        feed.values[row] = np.nan
    if feed.spec.replacement:
        feed.replaced = (feed.replaced | is_replaced) & ~np.isnan(feed.values)


def _is_cut_off(feed: Feed) -> Array:
    cutoff = feed.spec.cutoff
    unit = feed.variable.unit
    if not cutoff:
        return np.zeros(len(feed.values), bool)
    if unit.offset:
        raise Invalid(f"A cutoff has no meaning in {unit.text}.", "Remove it.")
    low: Array = np.abs(feed.values) <= abs(convert(cutoff, unit, "The cutoff")) * (1 + _ROUNDING)
    return low


def complete_feed(feed: Feed) -> None:
    """Put replacement data where there is no reading, and apply the cutoff."""
    if replacement := feed.spec.replacement:
        others = np.full(len(feed.values), np.nan)
        if replacement.value:
            with located(replacement.at("value")):
                others[:] = convert(replacement.value, feed.variable.unit, "The replacement")
        if feed.spare:
            others = feed.spare.values
        taken = np.isnan(feed.values) & ~np.isnan(others)
        taken[list(feed.unjudged)] = False
        feed.values[taken] = others[taken]
        if feed.spare:
            feed.spare.taken = taken
        feed.replaced = feed.replaced | taken
        feed.faults = {row: fault for row, fault in feed.faults.items() if not taken[row]}
    feed.values[_is_cut_off(feed)] = 0
