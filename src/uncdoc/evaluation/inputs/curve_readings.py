"""Inputs that are read from a curve: forwards at a new x, or backwards at a new y."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from uncdoc.amounts.meaning import Beside, Zero
from uncdoc.amounts.reader import AmountReader
from uncdoc.amounts.scope import Scope
from uncdoc.errors import Invalid, listed, located, refusal
from uncdoc.evaluation.certificates.comparable import point_in
from uncdoc.evaluation.certificates.terms import ComputedTerm, fit_component
from uncdoc.evaluation.inputs.components import Component, SizedTerm, fixed_amount, signed_errors, stated_term
from uncdoc.evaluation.inputs.curves import Curve
from uncdoc.evaluation.inputs.readings import Readings, load_readings, read_series, type_a_term, with_unit
from uncdoc.evaluation.outputs import Output
from uncdoc.expression.calculus import scalar
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Quantity, Unit, written
from uncdoc.gum.inversion import crossings, followed
from uncdoc.gum.sources import Errors, Source
from uncdoc.project.folder import Folder
from uncdoc.project.spec.input import InputSpec, NewReadingSpec


@dataclass(frozen=True, kw_only=True)
class CurveReading:
    """A new reading, and the point of a curve that it leads to. Numbers are SI."""

    curve: Curve
    spec: NewReadingSpec
    is_backwards: bool  # y is given, and the input is x
    unit: Unit  # of the new reading
    given: float
    readings: Readings | None
    x: float
    origin: Output | None = None  # the upstream result that the new reading is
    terms: tuple[SizedTerm, ...] = ()  # of the new reading itself

    @property
    def value(self) -> float:
        """The input's estimate: the x or the y that the curve gives."""
        return self.x if self.is_backwards else float(self.curve.fit(scalar(self.x)))

    @property
    def value_unit(self) -> Unit:
        """The unit of what the curve gives."""
        return self.curve.x_unit if self.is_backwards else self.curve.unit

    def x_for(self, value: Array) -> Array:
        """Where on the curve the input has a value, which a sweep may have given it."""
        if self.is_backwards:
            return value
        if np.all(value == self.value):
            return scalar(self.x)
        return followed(self.curve.fit, value, self.x)

    def gain(self, value: Array) -> Array:
        """How far the input moves with the new reading, where it has this value."""
        slope = self.curve.fit.slope(self.x_for(value))
        return 1 / slope if self.is_backwards else slope

    def value_for(self, given: Array) -> Array:
        """The input at other new readings; NaN beyond a turning point of the curve."""
        fit = self.curve.fit
        if np.all(given == self.given):
            return np.full(np.shape(given), self.value)
        if self.is_backwards:
            return followed(fit, given, self.x)
        with np.errstate(all="ignore"):
            value = fit(given)
            # The input's errors are found from its value, which must therefore lead back to this x.
            is_found = (np.abs(self.x_for(value) - given) <= 1e-6 * self.curve.width) | (
                fit.slope(given) == 0
            )
        return np.where(is_found, value, math.nan)

    def in_trials(self, given: Array, draws: Sequence[Array]) -> Array:
        """The input at drawn readings, on curves that the draws of the fit's errors have moved."""
        fit = self.curve.fit
        given, *draws = np.broadcast_arrays(np.atleast_1d(given), *draws)
        moved = replace(fit, coefficients=fit.coefficients[:, None] + fit.root @ np.array(draws))
        with np.errstate(all="ignore"):
            return followed(moved, given, self.x) if self.is_backwards else moved(given)


def read_on_curve(spec: InputSpec, curve: Curve, folder: Folder, origin: Output | None) -> CurveReading:
    """An input's new reading, and where it leads on the curve. `origin` is the result that it is, if any."""
    new = spec.x_at or spec.y_at
    is_backwards = spec.x_at is not None
    assert new
    readings = None
    if new.readings and _has_scatter_of_fit(new, curve, is_backwards):
        readings = read_series(new.readings, new.unit, folder)
        if not len(readings.numbers):
            raise refusal(new.at("readings"), "There are no readings.", "Give one or more.")
    elif new.readings:
        readings = load_readings(new, new.readings, folder)
    quantity = with_unit(new.value, new.unit) if new.value else None
    if readings:
        quantity = Quantity(readings.mean, readings.unit)
    if origin:
        if new.unit and new.unit != origin.unit:
            raise refusal(new.at("unit"), "A chained reading keeps the unit of its result.", "Remove 'unit'.")
        quantity = Quantity(origin.unit.from_si(origin.value), origin.unit)
    assert quantity
    with located(spec.at("x_at" if is_backwards else "y_at")):
        given = point_in(quantity, curve.unit if is_backwards else curve.x_unit, "The reading")
        x = _backwards(curve, given) if is_backwards else given
        if not np.isfinite(curve.fit(scalar(x))):
            raise Invalid("The curve has no value at this reading.", "Check the reading and its unit.")
    return CurveReading(
        curve=curve,
        spec=new,
        is_backwards=is_backwards,
        unit=quantity.unit,
        given=given,
        readings=readings,
        x=x,
        origin=origin,
    )


def _has_scatter_of_fit(new: NewReadingSpec, curve: Curve, is_backwards: bool) -> bool:
    """Whether the new readings scatter as the curve's points do, which an unweighted fit's residuals show."""
    return is_backwards and not curve.fit.is_weighted and not new.pooled


def _backwards(curve: Curve, y: float) -> float:
    """The one x at which the curve gives this y."""
    found = crossings(curve.fit, y, curve.span[0].si, curve.span[1].si)
    reading = written(y, curve.unit, 7)
    if not found or not all(curve.fit.slope(scalar(x)) for x in found):
        raise Invalid(
            f"The curve '{curve.name}' does not pass through {reading} with any slope.",
            "Check the reading and its unit.",
        )
    if len(found) > 1:
        places = listed(written(x, curve.x_unit, 5) for x in found[:4])
        raise Invalid(
            f"The curve '{curve.name}' gives {reading} at more than one x: {places}.",
            "Fit only the part that rises or falls, or solve its equation in the model with a 'guess'.",
        )
    return found[0]


def with_own_terms(reading: CurveReading, spec: InputSpec, identity: str, scope: Scope) -> CurveReading:
    """The reading with its own components, whose amounts may use the budget's names."""
    new = reading.spec
    terms = []
    beside = Beside(reading.unit, zero=Zero.READING if reading.given == 0 else Zero.NO)
    reader = AmountReader(beside, reading.given, spec.parameters, scope)
    if reading.readings and _has_scatter_of_fit(new, reading.curve, reading.is_backwards):
        terms.append(_scatter_term(reading, len(reading.readings.numbers), beside, f"{identity}:readings"))
    elif reading.readings:
        terms.append(
            type_a_term(
                new, reading.readings, reader, identity=f"{identity}:readings", ensemble="", cited=spec.source
            )
        )
    for index, component in enumerate(new.uncertainty):
        own = f"{identity}:reading:{index}"
        with located(component.at(component.size_key)):
            terms.append(stated_term(component, reader, own_id=own, common_id=own, source=spec.source))
    return replace(reading, terms=tuple(terms))


def _scatter_term(reading: CurveReading, count: int, beside: Beside, identity: str) -> SizedTerm:
    """The row for the mean of new readings that scatter as the curve's points do."""
    curve = reading.curve
    s = fixed_amount(curve.fit.s, beside)
    component = Component(
        name="readings",
        where=reading.spec.at("readings"),
        type="A",
        given=s.text,
        read_as=f"s of the curve’s residuals; mean of {count}",
        divisor=math.sqrt(count),
        divisor_text=f"√{count}",
        needs_source=False,  # the points are their own record
    )
    # One s stands behind this and the curve's errors, so its degrees of freedom are common to them.
    return SizedTerm(component, s, Source(identity, dof=curve.fit.dof, ensemble=curve.id))


def curve_terms(reading: CurveReading, spec: InputSpec, unit: Unit) -> list[ComputedTerm]:
    """The input's rows: the curve's errors, and those of the new reading carried through its slope."""
    curve = reading.curve

    def errors(value: Array, _: Mapping[str, Array]) -> Errors:
        x = reading.x_for(value)
        gain = -1 / curve.fit.slope(x) if reading.is_backwards else 1.0
        return {
            source: gain * error for source, error in zip(curve.sources, curve.fit.errors(x), strict=True)
        }

    u = math.hypot(*map(float, errors(scalar(reading.value), {}).values()))
    given = written(u, unit.difference(), 3)
    component = fit_component(curve.fit, given, spec.at("fit"), spec.source or curve.source, "")
    return [ComputedTerm(component, errors), *(_through_slope(reading, term) for term in reading.terms)]


def _through_slope(reading: CurveReading, term: SizedTerm) -> ComputedTerm:
    """A term of the new reading as one of the input."""
    fit = reading.curve.fit

    def errors(value: Array, values: Mapping[str, Array]) -> Errors:
        x = reading.x_for(value)
        given = fit(x) if reading.is_backwards else x
        gain = reading.gain(value)
        return {source: gain * error for source, error in signed_errors(term, given, values).items()}

    how = "of y, over the slope" if reading.is_backwards else "of x, times the slope"
    own = term.component
    read_as = f"{own.read_as}; {how}" if own.read_as else how
    # Its amounts and its sign belong to the new reading, and not to the input.
    return ComputedTerm(replace(own, read_as=read_as, amounts=(), sign=None), errors)
