"""Type A evaluation of repeated readings (GUM 4.2)."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from uncdoc.amounts.amount import Amount
from uncdoc.amounts.grammar import WrittenAmount, as_term
from uncdoc.amounts.reader import OF_THE_VALUE, AmountReader
from uncdoc.errors import Invalid, Where, located, refusal
from uncdoc.evaluation.inputs.components import Component, SizedTerm
from uncdoc.expression.algebra import signed
from uncdoc.expression.tree import Array
from uncdoc.expression.units import ONE, Quantity, Unit, convert, require_match, written
from uncdoc.gum.anova import Anova
from uncdoc.gum.sources import Source
from uncdoc.project.folder import Folder
from uncdoc.project.spec.input import InputSpec, NewReadingSpec, ReadingsSpec

if TYPE_CHECKING:
    from uncdoc.project.tables import Column, Table


class OtherScale(NamedTuple):
    """A reading that its table's column 'Unit' counts from another zero than the input's unit does."""

    where: Where
    number: float
    unit: Unit


@dataclass(frozen=True)
class Readings:
    """Repeated observations of one quantity."""

    numbers: Array  # in `unit`
    unit: Unit
    file: str = ""
    lines: tuple[int, ...] = ()  # of each reading in the file
    empty_lines: tuple[int, ...] = ()  # rows between them without a reading
    anova: Anova | None = None  # where the numbers are the means of groups
    other_scale: OtherScale | None = None  # the first such reading

    @property
    def mean(self) -> float:
        """Their arithmetic mean, in their unit."""
        return math.fsum(self.numbers) / len(self.numbers)

    @property
    def deviations(self) -> Array:
        """Each reading less the mean."""
        # Equal readings have no scatter, whatever the rounding of their mean.
        offsets: Array = self.numbers - self.numbers[0]
        return offsets - float(offsets.mean())

    @property
    def s(self) -> float:
        """Their experimental standard deviation (GUM 4.2.2)."""
        return math.sqrt(math.fsum(self.deviations**2) / (len(self.numbers) - 1))


def with_unit(quantity: Quantity, unit: Unit | None) -> Quantity:
    """The quantity, in the unit given beside it if it is a bare number."""
    if unit and not quantity.unit.parts:
        return Quantity(quantity.number, unit, f"{quantity.text} {unit.text}")
    return quantity


def read_series(readings: ReadingsSpec, unit: Unit | None, folder: Folder) -> Readings:
    """The readings in a list or a column, however few. `unit` is the one given beside them."""
    declared = readings.unit or unit
    if readings.values is not None:
        return listed_readings(readings, declared)
    return tabled_readings(readings, declared, open_table(readings, folder))


def load_readings(spec: InputSpec | NewReadingSpec, readings: ReadingsSpec, folder: Folder) -> Readings:
    """An input's readings, which must be enough for a standard deviation."""
    loaded = read_series(readings, spec.unit, folder)
    if len(loaded.numbers) < (1 if spec.pooled else 2):
        cause = "There are no readings."
        if len(loaded.numbers):
            cause = "A standard deviation cannot be found from 1 reading."
        raise refusal(spec.at("readings"), cause, "Give two or more, or add 'pooled: {s: …, dof: …}'.")
    return loaded


def listed_readings(spec: ReadingsSpec, declared: Unit | None) -> Readings:
    """The readings of a list, in the declared unit or else in that of the first."""
    quantities = [with_unit(quantity, declared) for quantity in spec.values or ()]
    first_unit = quantities[0].unit if quantities else ONE
    unit = declared or first_unit
    numbers = []
    for index, quantity in enumerate(quantities):
        with located(spec.at("values", index)):
            if bool(quantity.unit.parts) != bool(unit.parts):
                raise Invalid(
                    "Some readings have a unit and some have none.", "Give 'unit:' beside the list."
                )
            if quantity.unit == unit:
                numbers.append(quantity.number)  # as typed, without the noise of the way through SI
            else:
                numbers.append(unit.from_si(convert(quantity, unit, "The reading")))
    return Readings(np.array(numbers), unit)


def open_table(spec: ReadingsSpec, folder: Folder) -> "Table":
    """The table that holds a column of readings."""
    from uncdoc.project.tables import read_table

    expected = [spec.column or ""]
    return read_table(
        folder, spec.file or "", spec.at("file"), expect=expected, sheet=spec.sheet, decimal=spec.decimal
    )


def tabled_readings(spec: ReadingsSpec, declared: Unit | None, table: "Table") -> Readings:
    """The readings of a column, without its empty cells."""
    column = table.column(spec.column or "", spec.at("column"))
    values, unit = column.in_si(declared, spec.where)
    other_scale = _check_unit_beside(table, column, unit)
    numbers = column.numbers() if column.unit in (None, unit) else unit.from_si(values)
    present = ~np.isnan(numbers)
    lines = np.array(table.lines, int)
    last_line = lines[present].max(initial=0)  # a column may well end before the table does
    empty = lines[~present & (lines < last_line)]
    return Readings(
        numbers=numbers[present],
        unit=unit,
        file=table.file,
        lines=tuple(lines[present].tolist()),
        empty_lines=tuple(empty.tolist()),
        other_scale=other_scale,
    )


def _check_unit_beside(table: "Table", column: "Column", unit: Unit) -> OtherScale | None:
    """Hold a column 'Unit' to the right of the readings against their unit.

    Another factor is refused, and the first reading with another zero is returned. Anything else in the column
    is let be, since it may also name an item.
    """
    from uncdoc.project.tables.headings import unit_or_none

    place = table.headings.index(column.heading) + 1
    if place == len(table.headings) or table.headings[place].lower() not in ("unit", "units", "enhet"):
        return None
    other_scale = None
    for row, text in enumerate(table.column(table.headings[place], table.header).texts):
        own = unit_or_none(text, common=True) if column.texts[row] else None
        if not own or not own.parts or not own.dimension.matches(unit.dimension):
            continue
        if not math.isclose(own.factor, unit.factor):
            cause = f"The reading is in {own.text}, and the input in {unit.text}."
            raise refusal(table.where(row), cause, "Give the input and all its readings one unit.")
        # A plain bar does not say where it is counted from, so it contradicts nothing.
        both_say_zero = (own.scale and unit.scale) or own.dimension.has_temperature
        if both_say_zero and own.offset != unit.offset and not other_scale:
            other_scale = OtherScale(table.where(row), float(column.numbers()[row]), own)
    return other_scale


def type_a_term(
    spec: InputSpec | NewReadingSpec,
    readings: Readings,
    reader: AmountReader,
    identity: str,
    ensemble: str,
    cited: str,
) -> SizedTerm:
    """The uncertainty of the mean, from the readings' own s or from a pooled one."""
    count = len(readings.numbers)
    unit = readings.unit.difference()
    where = spec.at("groups" if readings.anova else "readings")
    if spec.pooled:
        s = with_unit(spec.pooled.s, spec.unit)
        with located(spec.pooled.where):
            if s.number < 0:
                raise Invalid("The pooled s is negative.", "Give it without a sign.")
            if spec.unit is None and not s.unit.parts:
                require_match(s.unit, unit, "The pooled s")
            amount = reader.amount(WrittenAmount.of(as_term(s)))
        dof = spec.pooled.dof
        source = spec.pooled.source or cited
        read_as = "pooled s"
    else:
        s = Quantity(readings.s, unit, written(readings.s * unit.factor, unit, 3))
        amount = Amount(s.text, signed(s.si_difference), reader.beside, terms=(as_term(s),), is_fixed=True)
        dof = count - 1
        source = cited
        read_as = "s of the groups’ means" if readings.anova else "s"
    component = Component(
        name="readings",
        where=where,
        type="A",
        given=f"{s.text} of the mean" if amount.read_as == OF_THE_VALUE else s.text,
        read_as=f"{read_as}; mean of {count}",
        divisor=math.sqrt(count),
        divisor_text=f"√{count}",
        source=source,
        needs_source=False,  # the readings are their own record
        amounts=(amount,),
    )
    return SizedTerm(component, amount, Source(identity, dof=dof, ensemble=ensemble))
