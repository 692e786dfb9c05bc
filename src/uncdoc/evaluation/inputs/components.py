"""Components of uncertainty: the rows of a budget."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from uncdoc.amounts.amount import OWN, Amount, value_of
from uncdoc.amounts.grammar import as_term
from uncdoc.amounts.meaning import Beside
from uncdoc.amounts.reader import AmountReader
from uncdoc.errors import Where
from uncdoc.evaluation.inputs.shapes import Shape, half_width_of, shape_of
from uncdoc.expression.algebra import ZERO, counted_from, signed
from uncdoc.expression.tree import Array, Name, Node
from uncdoc.expression.units import Quantity, Unit, written
from uncdoc.gum.coverage import coverage_factor
from uncdoc.gum.distributions import NORMAL, RECTANGULAR, bounded
from uncdoc.gum.sources import Errors, Source
from uncdoc.project.spec.component import ComponentSpec


@dataclass(frozen=True)
class Sign:
    """Whether an error changes sign with the reading, as a gain error does and an offset does not."""

    of: Node  # the reading, counted from the zero of its scale
    follows: bool
    is_said: bool  # by the file

    @staticmethod
    def stated(of: Node, said: bool | None, *, is_gain: bool) -> "Sign":
        """As the file's 'follows_sign' says. Where that is not given, only an error of gain follows."""
        if said is None:
            return Sign(of, follows=is_gain, is_said=False)
        return Sign(of, follows=said, is_said=True)

    def at(self, reading: Array, values: Mapping[str, Array]) -> Array:
        """−1 where the reading is negative, and 1 elsewhere."""
        return np.where(value_of(self.of, reading, values) < 0, -1.0, 1.0)[()]


@dataclass(frozen=True)
class Component:
    """What the document says of one row. Its uncertainty at any reading comes from a `Term`."""

    name: str
    where: Where
    type: str = "B"  # A, B, or nothing for a chained result
    distribution: str = NORMAL
    given: str = ""  # the amount as written
    read_as: str = ""
    divisor: float = 1.0
    divisor_text: str = "1"
    source: str = ""  # the id of a certificate or reference
    description: str = ""
    negligible: str = ""  # the reason
    shared: str = ""
    instrument: str = ""
    needs_source: bool = True
    amounts: tuple[Amount, ...] = ()  # all that was read for it, with any second meanings
    sign: Sign | None = None  # None where the error does not depend on the reading
    is_resolution: bool = False
    says_random: bool = False  # the file gives 'random', true or false
    new_at: str = ""  # the event at each of which the error is new
    lone_k: float | None = None  # a coverage factor that came with neither a probability nor a dof
    # How far the middle of its limits lies above the estimate, in standard uncertainties.
    off_centre: float = 0.0


class Term(Protocol):
    """One component's part in an input's uncertainty."""

    @property
    def component(self) -> Component:
        """What the document says of it."""

    def errors(self, reading: Array, values: Mapping[str, Array]) -> Errors:
        """Its errors at the input's reading (SI), with the budget's other values at hand, before any `Sign`."""


@dataclass(frozen=True)
class SizedTerm:
    """One source, whose standard uncertainty is an amount over a divisor."""

    component: Component
    size: Amount
    source: Source

    def errors(self, reading: Array, values: Mapping[str, Array]) -> Errors:
        """Its one error at the input's reading, or none where it is negligible."""
        if self.component.negligible:
            return {}
        return {self.source: self.size.at(reading, values) / self.component.divisor}


def signed_errors(term: Term, reading: Array, values: Mapping[str, Array]) -> Errors:
    """A term's errors, with the sign of the reading where they follow it."""
    errors = term.errors(reading, values)
    sign = term.component.sign
    if not (sign and sign.follows):
        return errors
    return {source: error * sign.at(reading, values) for source, error in errors.items()}


def reading_sign(unit: Unit, said: bool | None, *, is_gain: bool) -> Sign:
    """The sign of an error that depends on the input's own reading."""
    return Sign.stated(counted_from(Name(OWN), unit.offset), said, is_gain=is_gain)


def amount_sign(amount: Amount, said: bool | None, *, is_common: bool) -> Sign | None:
    """The sign of an amount's error, if it depends on a reading.

    An error that is common to several readings, and that is just a percentage of each, is one of gain.
    """
    if amount.gain_of:
        return Sign.stated(amount.gain_of, said, is_gain=is_common)
    if amount.follows_value or said:
        return reading_sign(amount.beside.unit, said, is_gain=False)
    return None


def fixed_amount(size: float, beside: Beside, figures: int = 3) -> Amount:
    """An amount that was computed, in SI."""
    unit = beside.unit.difference()
    quantity = Quantity(size / unit.factor, unit, written(size, unit, figures))
    return Amount(quantity.text, signed(size), beside, terms=(as_term(quantity),), is_fixed=True)


def limits_remark(ends: tuple[Quantity, ...], shift: float) -> str:
    """What the document says of limits that were given as two ends."""
    remark = f"half of {ends[0].text} to {ends[1].text}"
    return f"{remark}, not centred on the estimate, GUM 4.3.8" if shift else remark


def stated_term(
    spec: ComponentSpec,
    reader: AmountReader,
    *,
    own_id: str,
    common_id: str,
    source: str,
    instrument: str = "",
) -> SizedTerm:
    """The term of a component that a file states.

    Its error has the id `common_id` where it is common to other readings, and `own_id` where it is not.
    """
    key = spec.size_key
    if spec.limits:
        text, shift = half_width_of(spec.limits)
    else:
        text, shift = getattr(spec, key), 0.0
    amount = Amount("", ZERO, reader.beside) if spec.negligible else reader.read(text)
    usual = RECTANGULAR.name if key in ("half_width", "limits", "resolution") else NORMAL
    shape = shape_of(spec, usual, amount)
    if spec.per and spec.over and not spec.negligible:
        amount = reader.scaled(amount, spec.per, spec.over)
    distribution = shape.name
    divisor, divisor_text = _divisor(spec, shape)
    remarks = [amount.read_as, limits_remark(spec.limits, shift) if spec.limits else "", shape.remark]
    identity = _identity(spec, own_id, common_id)
    has_lone_k = distribution == NORMAL and not spec.gives("dof")
    component = Component(
        name=spec.name or ("resolution" if spec.resolution else "uncertainty"),
        where=spec.where,
        type=spec.type,
        distribution=distribution,
        given=f"{amount.text} at {100 * spec.probability:g} %" if spec.probability else amount.text,
        read_as="; ".join(filter(None, remarks)),
        divisor=divisor,
        divisor_text=divisor_text,
        source=spec.source or source,
        description=spec.description,
        negligible=spec.negligible or "",
        shared=spec.shared,
        instrument=instrument,
        needs_source=not spec.negligible,
        amounts=(amount,),
        sign=amount_sign(amount, spec.follows_sign, is_common=identity != own_id),
        is_resolution=spec.resolution is not None,
        says_random=spec.gives("random"),
        new_at=spec.new_at,
        lone_k=spec.k if has_lone_k else None,
        off_centre=shift * divisor,
    )
    source_of_error = Source(identity, distribution, spec.dof, spec.random, parameter=shape.parameter)
    return SizedTerm(component, amount, source_of_error)


def _identity(spec: ComponentSpec, own_id: str, common_id: str) -> str:
    """The id of a component's error. Components with the same id are fully correlated."""
    if spec.shared:
        return f"shared:{spec.shared}"
    # Two readings are rounded independently. A steady one is rounded alike each time, so it is not 'random'.
    is_rounding = spec.resolution is not None and not spec.gives("random")
    return own_id if spec.random or is_rounding else common_id


def _divisor(spec: ComponentSpec, shape: Shape) -> tuple[float, str]:
    """What turns the stated amount into a standard uncertainty, and how the document writes that."""
    if spec.half_width is not None or spec.limits:
        distribution = bounded(shape.name, shape.parameter)
        return distribution.divisor, distribution.divisor_text
    if spec.resolution is not None:  # the whole step, and so twice the half-width
        return 2 * RECTANGULAR.divisor, f"√{4 * RECTANGULAR.divisor_squared}"
    if spec.probability:
        k = float(coverage_factor(spec.probability, spec.dof))
        return k, f"{k:.3g}"
    k = spec.k or 1.0
    return k, f"{k:g}"
