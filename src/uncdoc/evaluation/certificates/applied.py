"""A certificate's result applied to one input: its estimate at any reading."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from uncdoc.amounts.grammar import Said, as_term, can_be_share, parse_amount
from uncdoc.amounts.meaning import Beside, Meaning, Nature, Reading, Zero, interpret
from uncdoc.errors import Invalid, quoted
from uncdoc.evaluation.certificates.comparable import require_comparable
from uncdoc.evaluation.certificates.flow_curve import FlowCurve
from uncdoc.evaluation.certificates.sizes import figure_unit, refuse_share_of_degrees
from uncdoc.evaluation.certificates.stated import CertificateResult
from uncdoc.expression.algebra import signed
from uncdoc.expression.calculus import scalar
from uncdoc.expression.tree import Array, Name
from uncdoc.expression.units import Quantity, Unit, require_match

Values = Mapping[str, Array]


@dataclass(frozen=True)
class TablePosition:
    """Where a table is read, if not at the input's own reading."""

    quantity: Quantity  # at the estimates
    name: str = ""  # the input or constant that it follows


class CalibrationInterval(NamedTuple):
    """The time from one calibration of an item to the next, with the results at its ends."""

    as_found: "Certified"  # at its end
    as_left: "Certified"  # at its start
    days: int


@dataclass(frozen=True)
class Certified:
    """A certificate's result as one input uses it."""

    stated: CertificateResult
    unit: Unit  # the input's
    reading: float  # at the estimates, in SI
    condition: TablePosition | None = None
    as_stated: bool = False  # the input is the certificate's figure, not a reading that it corrects
    instrument: str = ""
    history: tuple[CalibrationInterval, ...] = ()  # newest first, where a drift is asked for
    flow_curve: FlowCurve | None = None  # where the input says how much of the table is corrected for

    @cached_property
    def beside(self) -> Beside:
        """What the result's percentages stand beside: the reading, or for an input without one the figure."""
        if self.as_stated and self.stated.figure != "value":
            return self._beside_error()
        unit = self.unit
        # A table in % is in the certificate's own %, be the input in %rh or without a unit.
        own = self.stated.unit if self.as_stated else self.certified_reading_unit
        if own.is_share and own.dimension.matches(unit.dimension):
            unit = own
        return Beside(unit, zero=Zero.READING if self.reading == 0 else Zero.NO)

    @property
    def certified_reading_unit(self) -> Unit:
        """The unit in which the certificate gives the readings; the input's own where it gives none."""
        if self.stated.span and not self.condition:
            return self.stated.span[1].unit
        return self.unit

    def _beside_error(self) -> Beside:
        position = self.condition
        reading = None
        if position and position.quantity.unit.dimension.matches(self.unit.dimension):
            node = Name(position.name) if position.name else signed(position.quantity.si)
            reading = Reading(position.name or "reading", node, position.quantity.unit)
        is_relative = self.stated.unit.is_ratio or (self.stated.unit.is_quotient and not reading)
        nature = Nature.RELATIVE_ERROR if is_relative else Nature.DIFFERENCE
        return Beside(self.unit, nature=nature, is_error=True, reading=reading)

    def meaning(self, figure: Quantity) -> Meaning:
        """What one of the result's figures or uncertainties is a percentage of, if of anything."""
        return interpret(self.stated.term(figure), self.beside).taken

    @cached_property
    def is_relative(self) -> bool:
        """Whether the figure is a percentage of the reading."""
        term = self.stated.figure_term
        return bool(term and not self.as_stated and self.meaning(term) is not Meaning.ABSOLUTE)

    @property
    def is_relative_error(self) -> bool:
        """Whether the figure is an error in per cent, so that the reading is divided by 1 + e."""
        return self.is_relative and self.stated.figure == "error"

    @property
    def x_unit(self) -> Unit:
        """The unit of what the table is read at."""
        return self.condition.quantity.unit if self.condition else self.unit

    def x(self, reading: Array, values: Values) -> Array:
        """Where the table is read, in SI: at the reading, or at its condition."""
        if not self.condition:
            return reading
        return values.get(self.condition.name, scalar(self.condition.quantity.si))

    def figure(self, x: Array) -> Array:
        """The value, correction or error at x, in SI. Beyond the ends of a table it is that of the nearest point."""
        stated = self.stated
        if self.flow_curve:
            return self.flow_curve.applied(x)
        if stated.curve:
            return stated.curve(x)
        if not stated.points:
            return scalar(stated.y[0])
        if stated.figure == "value" and not self.as_stated:
            # As a correction, so that beyond the ends the correction is held and not the value.
            return np.asarray(x + np.interp(x, stated.x, stated.y - stated.x))
        return np.asarray(np.interp(x, stated.x, stated.y))

    def estimate(self, reading: Array, values: Values) -> Array:
        """The input's estimate at a reading: the reading corrected, or the certificate's own figure."""
        figure = self.figure(self.x(reading, values))
        kind = self.stated.figure
        if self.as_stated:
            # A sweep may move the input itself away from the certificate's figure.
            return figure + (reading - self.reading)
        if kind == "value":
            return figure
        if self.is_relative:
            factor = figure if kind == "correction" else -figure / (1 + figure)
            return reading + (reading - self.unit.offset) * factor
        return reading - figure if kind == "error" else reading + figure

    def correction(self, reading: Array) -> Array:
        """What is added to a reading, with any condition at its estimate."""
        return self.estimate(reading, {}) - reading

    def gain(self, reading: Array, values: Values) -> Array:
        """The derivative of the estimate by the certificate's figure."""
        is_error = self.stated.figure == "error" and not self.as_stated
        if not self.is_relative:
            return scalar(-1 if is_error else 1)
        number = reading - self.unit.offset
        return -number * self.damping(reading, values) if is_error else number

    def damping(self, reading: Array, values: Values) -> Array:
        """The slope of 1/(1 + e), through which the uncertainty of a relative error e passes."""
        if not self.is_relative_error:
            return scalar(1)
        return (1 + self.figure(self.x(reading, values))) ** -2.0


def as_figure(stated: CertificateResult, unit: Unit | None, condition: TablePosition | None) -> Certified:
    """A result applied to an input that has no reading, and so takes the certificate's figure as its estimate."""
    if not stated.figure:
        raise Invalid(f"'{stated.id}' states an uncertainty only.", "Give the input its 'value'.")
    if stated.points and not condition:
        raise Invalid(
            f"'{stated.id}' is a table, and the input does not say where to read it.",
            "Give the reading as 'value', or the point as 'at'.",
        )
    own = figure_unit(stated)
    if unit and stated.figure == "value":
        require_comparable(own, unit, f"The value of '{stated.id}'")
    elif unit:
        unit = unit.difference()
        require_match(own, unit, f"The {stated.figure} of '{stated.id}'")
    certified = Certified(stated, unit or own, 0.0, condition, as_stated=True)
    _check_abscissa(certified)
    return replace(certified, reading=float(certified.figure(certified.x(scalar(0), {}))))


def on_reading(
    stated: CertificateResult, unit: Unit, reading: float, condition: TablePosition | None
) -> Certified:
    """A result applied to an input's reading, which it corrects."""
    certified = Certified(stated, unit, reading, condition)
    what = f"The {stated.figure} of '{stated.id}'"
    if stated.figure == "value":
        if condition or not stated.points or not stated.unit.dimension.matches(unit.dimension):
            remedy = "Remove the input's estimate."
            if stated.points:
                remedy = "Remove the input's estimate, and say with 'at' where to read the table."
            raise Invalid(
                f"The input has an estimate of its own, and '{stated.id}' states a value too.", remedy
            )
        require_comparable(stated.unit, unit, what)
    elif certified.is_relative:
        refuse_share_of_degrees(what, unit)
        if stated.figure == "error" and stated.y.min() <= -1:
            raise Invalid(f"{what} is −100 % or less.", "Check its unit.")
    elif stated.y.any():
        if unit.is_share and not stated.unit.parts:
            raise Invalid(f"{what} has no unit, and the input is in {unit.text}.", "Write its unit.")
        require_match(stated.unit, unit.difference(), what)
    _check_abscissa(certified)
    _require_one_zero(certified)
    return certified


def _require_one_zero(certified: Certified) -> None:
    """Refuse percentages of readings on another scale: 1 % of 1 barg is half of 1 % of that pressure in bara."""
    stated = certified.stated
    own = certified.certified_reading_unit
    if own.offset != certified.unit.offset and (certified.is_relative or _has_shares_of_reading(stated)):
        raise Invalid(
            f"'{stated.id}' states percentages of readings in {own.text}, "
            f"and this reading is in {certified.unit.text}.",
            f"Write the reading in {own.text}.",
        )


def _has_shares_of_reading(stated: CertificateResult) -> bool:
    terms = [as_term(uncertainty.amount) for uncertainty in stated.sizes]
    with suppress(Invalid):  # a formula has none; a faulty amount is reported where it is read
        terms += parse_amount(stated.size_text).terms
    return any(can_be_share(term.unit) and term.said is not Said.NAME for term in terms)


def _check_abscissa(certified: Certified) -> None:
    """Refuse to read a table at a quantity of another kind than its points."""
    stated = certified.stated
    unit = certified.x_unit
    if not stated.span or (certified.as_stated and not certified.condition):
        return
    end = stated.span[1]
    if not end.unit.dimension.matches(unit.dimension):
        subject = quoted(certified.condition.quantity.text) if certified.condition else "the reading"
        raise Invalid(
            f"'{stated.id}' is given at points in {end.unit.text}, and {subject} is in {unit.text}.",
            "Say with 'at' where to read it: a quantity, or the name of an input.",
        )
    require_comparable(end.unit, unit, f"The range of '{stated.id}'")
