"""A percentage of what? The one answer, for components, certificates, requirements, CMCs and limits.

It depends on units, on what the files declare and on the structure of the model, and never on how large a
number is. docs/amounts.md has the same rules as a table.
"""

from dataclasses import dataclass
from enum import Enum, auto

from uncdoc.amounts.grammar import Said, Term, can_be_share
from uncdoc.errors import Invalid, quoted
from uncdoc.expression.dimension import NUMBER
from uncdoc.expression.tree import Node
from uncdoc.expression.units import Unit

PARTS_PER_MILLION = 1e-5  # a unit with a smaller factor is ppm, µmol/mol or finer


class Nature(Enum):
    """What kind of quantity an amount stands beside."""

    VALUE = auto()
    DIFFERENCE = auto()  # of two readings, as an error of indication is
    RELATIVE_ERROR = auto()  # a difference over one of its readings, and so relative already


class Zero(Enum):
    """Whether the file gives the quantity as zero."""

    NO = auto()
    CORRECTION = auto()  # it is zero wherever the budget is evaluated
    READING = auto()  # a placeholder, or what an instrument happens to show


class Meaning(Enum):
    """What a term is taken for."""

    ABSOLUTE = auto()
    OF_VALUE = auto()
    OF_READING = auto()


@dataclass(frozen=True)
class Reading:
    """The reading that a result is the error of. Beside an error in per cent of span, it is over the span too."""

    name: str  # for messages
    node: Node  # its value in SI
    unit: Unit


@dataclass(frozen=True)
class PerSpan:
    """What turns a quantity of the reading's kind into an error in per cent: one over the span, or over the reading."""

    unit: Unit  # of the reading
    node: Node

    def takes(self, unit: Unit, error: Unit) -> bool:
        """Whether an amount in `unit` is one of the reading, and not of the error. Both may be fractions."""
        if not unit.dimension.matches(self.unit.dimension):
            return False
        if unit.dimension != NUMBER:
            return True
        if not (unit.parts and self.unit.parts) or unit.parts == error.parts:
            return False
        if not unit.is_share or unit.parts == self.unit.parts:
            return True
        # ppm is a content beside µmol/mol or vol%, and a relative error beside mV/V.
        is_content = self.unit.is_named_fraction or self.unit.is_share or self.unit.factor < PARTS_PER_MILLION
        return is_content and unit.factor < PARTS_PER_MILLION


@dataclass(frozen=True)
class Beside:
    """The quantity that an amount stands beside."""

    unit: Unit
    name: str = ""  # in its budget
    nature: Nature = Nature.VALUE
    is_error: bool = False  # a file declares that; otherwise only the model's form suggests the nature
    is_of_span: bool = False  # a relative error that is over a span, and not over a reading
    reading: Reading | None = None
    other_reading: Reading | None = None  # the indication, where `reading` may be only a setting
    spans: tuple[PerSpan, ...] = ()
    zero: Zero = Zero.NO
    is_summed: bool = False  # it is a term of a sum, as errors and corrections are

    @property
    def is_error_of_reading(self) -> bool:
        """Whether it is declared to be an error of indication, in the unit of the reading."""
        return self.is_error and self.nature is Nature.DIFFERENCE


@dataclass(frozen=True)
class Interpretation:
    """The meaning that is taken, and another that the writer may have had in mind."""

    taken: Meaning
    other: Meaning | None = None
    is_even: bool = False  # neither is more likely, whatever the numbers


_ABSOLUTE = Interpretation(Meaning.ABSOLUTE)


def interpret(term: Term, beside: Beside) -> Interpretation:
    """What a term means beside a quantity. It is not for a percentage of a name, which has only one meaning."""
    if term.said is Said.ABSOLUTE:
        _require_fraction(term, beside.unit)
        return _ABSOLUTE
    if term.said is Said.VALUE:
        return _of_value(term, beside)
    if term.said is Said.READING:
        return _of_reading(term, beside)
    if not can_be_share(term.unit):
        return _ABSOLUTE
    if not beside.unit.dimension.same_base(NUMBER):
        return _relative(beside)
    if term.unit.is_quotient:
        return _ABSOLUTE
    if beside.nature is Nature.RELATIVE_ERROR:
        return _beside_relative_error(beside)
    return _beside_pure_number(term.unit, beside)


def _require_fraction(term: Term, unit: Unit) -> None:
    if not unit.dimension.same_base(NUMBER):
        raise Invalid(
            f"{quoted(term.text)} stands beside a value in {unit.text}, which is not a fraction.",
            f"Write '{term.bare} of value', or give the amount in {unit.difference().text}.",
        )


def _of_value(term: Term, beside: Beside) -> Interpretation:
    """The meaning of a percentage that says "of value" or "relative"."""
    if beside.is_error_of_reading:
        # The value that a calibration is about is the one measured, not the error found in it.
        return Interpretation(Meaning.OF_READING, Meaning.OF_VALUE)
    # Beside a relative error, the word "relative" may say no more than that it is one.
    if beside.is_error or (beside.nature is Nature.RELATIVE_ERROR and not term.whole):
        return Interpretation(Meaning.OF_VALUE, Meaning.ABSOLUTE)
    return Interpretation(Meaning.OF_VALUE)


def _of_reading(term: Term, beside: Beside) -> Interpretation:
    """The meaning of a percentage that says "of reading"."""
    # Without a declaration, a difference may be the reading itself, as a differential pressure is.
    other = None if beside.is_error else Meaning.OF_VALUE
    if beside.nature is Nature.RELATIVE_ERROR and not beside.is_of_span:
        return Interpretation(Meaning.ABSOLUTE, other)
    if beside.nature is not Nature.VALUE:
        return Interpretation(Meaning.OF_READING, other)
    if beside.is_summed and beside.unit.is_share and term.unit.factor == beside.unit.factor:
        return Interpretation(Meaning.OF_VALUE, Meaning.ABSOLUTE)  # it may be a relative error
    return Interpretation(Meaning.OF_VALUE)


def _relative(beside: Beside) -> Interpretation:
    """The meaning of a bare percentage that is known not to be absolute."""
    if beside.is_error_of_reading:
        return Interpretation(Meaning.OF_READING)
    if beside.nature is Nature.DIFFERENCE:
        return Interpretation(Meaning.OF_VALUE, Meaning.OF_READING)
    return Interpretation(Meaning.OF_VALUE)


def _beside_relative_error(beside: Beside) -> Interpretation:
    """The meaning of a bare percentage beside a quantity that has the form of a relative error."""
    if beside.is_error:
        return _ABSOLUTE
    # A strain or a moisture content has the form of a relative error too.
    if beside.unit.is_ratio:
        return Interpretation(Meaning.ABSOLUTE, Meaning.OF_VALUE)
    return Interpretation(Meaning.OF_VALUE, Meaning.ABSOLUTE)


def _beside_pure_number(share: Unit, beside: Beside) -> Interpretation:
    """The meaning of a bare %, ‰, ppm or ppb beside a value that has no dimension either."""
    unit = beside.unit
    relative = _relative(beside)
    is_coarser = share.factor > unit.factor * (1 + 1e-9)  # as % is beside ppm or mV/V
    is_fraction = unit.is_ratio or unit.is_quotient or unit.is_named_fraction
    if beside.zero is Zero.CORRECTION:
        return _ABSOLUTE if is_fraction else Interpretation(Meaning.ABSOLUTE, relative.taken, is_even=True)
    if beside.zero is Zero.READING and not unit.parts:
        return Interpretation(Meaning.ABSOLUTE, relative.taken, is_even=True)
    if unit.is_share and not is_coarser:
        return Interpretation(Meaning.ABSOLUTE, relative.taken)
    if relative.other or not is_fraction:
        return relative
    if is_coarser and (unit.is_quotient or beside.is_error):
        return relative
    return Interpretation(relative.taken, Meaning.ABSOLUTE, is_even=not unit.is_ratio)
