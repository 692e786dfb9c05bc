"""What a total says of its table: columns, counters, quality, replacements and events."""

from datetime import datetime
from typing import Annotated, Self

from pydantic import Field, model_validator

from uncdoc.errors import Invalid, quoted
from uncdoc.expression.dimension import Dimension
from uncdoc.expression.units import Quantity, parse_quantity
from uncdoc.project.dates import parse_time
from uncdoc.project.spec.base import SCALAR, Flag, Many, PlainText, QuantityText, Spec, UnitName, typed
from uncdoc.project.spec.component import ComponentSpec

TIME = Dimension.of(s=1)
Moment = Annotated[datetime, typed(parse_time), SCALAR]


def _duration(text: str) -> Quantity:
    quantity = parse_quantity(text)
    if quantity.unit.dimension != TIME or quantity.si < 1:
        raise Invalid(f"{quoted(text)} is not a time of 1 s or more.", "Write it like 4 d.")
    return quantity


class ValidSpec(Spec):
    """The range in which a reading can be true."""

    start: QuantityText | None = Field(None, alias="from")
    """The least reading that can be true."""
    to: QuantityText | None = None
    """The greatest."""


class QualitySpec(Spec):
    """A column that says how good each reading is, and the words that it uses."""

    column: PlainText
    """The heading of the column that says how good a reading is."""
    good: Many[PlainText]
    """What it says of a measured value. A reading with any other entry is not used."""
    bad: Many[PlainText] = ("Bad",)
    """What it says of a failed reading. Only such a one is replaced."""
    replaced: Many[PlainText] = ()
    """What it says of a value that was put in place of a measured one."""


class ReplacementSpec(Spec):
    """What stands in for missing readings, and its uncertainty."""

    method: PlainText
    """How the replacement data were calculated."""
    uncertainty: Many[ComponentSpec]
    """What a replaced value has in addition to the input's own uncertainty."""
    column: PlainText = ""
    """The heading of the values to use where the reading cannot be."""
    value: QuantityText | None = None
    """One value to use where the reading cannot be."""
    unit: UnitName | None = None
    """The column's unit, where the file states none; the main column's unless given."""
    counter: Flag = False
    """The column is a totaliser."""
    rolls_over: QuantityText | None = None
    """The reading at which it starts again from zero; the main column's unless given."""
    resets: Flag = False
    """It may be set to zero; as the main column unless given."""
    bad: Many[PlainText] = ()
    """Marks for a failed reading, beside those of the main column and the total."""
    valid: ValidSpec | None = None
    """Readings outside this range are not used; the main column's unless given."""
    quality: QualitySpec | None = None
    """The column that says how good each of these values is."""

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.column and self.value:
            raise Invalid("A replacement has both 'column' and 'value'.", "Keep one of them.")
        if not (self.method and self.uncertainty):
            raise Invalid("Replacement data need their method and their uncertainty.", "Give both.")
        if not self.column and (self.unit or self.counter or self.bad or self.valid or self.quality):
            raise Invalid("The replacement describes a column, and names none.", "Add 'column'.")
        if (self.rolls_over or self.resets) and not self.counter:
            raise Invalid("Only a counter rolls over or is reset.", "Add 'counter: true'.")
        return self


class ColumnSpec(Spec):
    """A column of operating data that gives an input its value in each row."""

    shorthand = "column"

    column: PlainText
    """The heading of the column."""
    unit: UnitName | None = None
    """Its unit, where the file states none."""
    cutoff: QuantityText | None = None
    """Readings this close to zero count as zero, without uncertainty, as in the flow computer."""
    counter: Flag = False
    """The column is a totaliser: a row's quantity is the difference of two readings."""
    rolls_over: QuantityText | None = None
    """The reading at which the counter starts again from zero."""
    resets: Flag = False
    """The counter may be set to zero."""
    bad: Many[PlainText] = ()
    """What the logger writes in place of a failed reading, such as -9999."""
    valid: ValidSpec | None = None
    """Readings outside this range are not used."""
    quality: QualitySpec | None = None
    """The column that says how good each reading is, beside the total's."""
    replacement: ReplacementSpec | None = None
    """What stands in for readings that are missing."""

    @model_validator(mode="after")
    def _counts(self) -> Self:
        if (self.rolls_over or self.resets) and not self.counter:
            raise Invalid("Only a counter rolls over or is reset.", "Add 'counter: true'.")
        return self


class EventSpec(Spec):
    """When the errors that are 'new_at' this event are drawn anew."""

    column: PlainText = ""
    """The heading of a column that numbers the provings or samples."""
    every: Annotated[Quantity, typed(_duration), SCALAR] | None = None
    """The time between two of them, counted from the first row."""
    times: Many[Moment] = ()
    """When each took place."""

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        if bool(self.column) + bool(self.every) + bool(self.times) != 1:
            raise Invalid("An event is given in one way.", "Give one of 'column', 'every' and 'times'.")
        return self
