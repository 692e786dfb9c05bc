"""Certificates and curves used outside the range of their points."""

from collections.abc import Iterator

import numpy as np

from uncdoc.errors import Finding
from uncdoc.evaluation.certificates.applied import Certified
from uncdoc.evaluation.certificates.labels import certificate_label
from uncdoc.evaluation.inputs.curve_readings import CurveReading
from uncdoc.evaluation.inputs.curves import Curve
from uncdoc.evaluation.inputs.input import Input
from uncdoc.evaluation.state import State
from uncdoc.expression.calculus import scalar
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Quantity, written
from uncdoc.findings import traceability as catalogue
from uncdoc.findings.entry import Label, Part
from uncdoc.gum.fits import Polynomial
from uncdoc.gum.propagation import standard_uncertainty
from uncdoc.project.load import Project


def range_findings(project: Project, state: State) -> list[Finding]:
    """The findings on one budget's tables and curves, at its estimates or at any array of operating points."""
    findings: list[Finding] = []
    curves: dict[str, dict[int, Input]] = {}  # the coefficients of each, by their powers
    for item in state.budget.inputs.values():
        if item.certified:
            findings += _outside_certificate(project, state, item, item.certified)
            findings += _steep(project, state, item, item.certified)
        if item.on_curve:
            findings += _read_outside(state, item, item.on_curve)
        if item.coefficient and item.coefficient.power is not None:
            curves.setdefault(item.coefficient.curve.id, {})[item.coefficient.power] = item
    for inputs in curves.values():
        intercept = inputs.get(0)
        slope = inputs.get(1)
        if intercept and slope and intercept.coefficient:
            findings += _outside_curve(state, intercept.coefficient.curve, intercept, slope)
    return findings


def excess(x: Array, span: tuple[Quantity, Quantity]) -> str:
    """Where x leaves the span, in words; nothing where it does not."""
    low = span[0].si
    high = span[1].si
    unit = span[0].unit
    slack = 1e-11 * max(abs(low), abs(high))  # what converting a unit may add
    x = np.ravel(x)
    below = x[x < low - slack]
    above = x[x > high + slack]
    ends = []
    if below.size:
        ends.append(below.min())
    if above.size:
        ends.append(above.max())
    if not ends:
        return ""
    points = " and ".join(written(end, unit, 7) for end in ends)
    return f"at {points}, outside the calibrated range of {written(low, unit)} to {written(high, unit)}"


def _outside_certificate(
    project: Project, state: State, item: Input, certified: Certified
) -> Iterator[Finding]:
    if certified.as_stated and not certified.condition:
        return
    x = certified.x(state.readings[item.name], state.values)
    results = [certified]
    for interval in certified.history:
        results += [interval.as_found, interval.as_left]
    for used in results:
        stated = used.stated
        outside = excess(x, stated.span) if stated.span else ""
        if outside:
            purpose = "" if used is certified else " for its drift"
            effect = " The curve is extrapolated." if stated.curve else " The nearest point is used."
            yield catalogue.OUT_OF_RANGE.at(
                item.spec.where,
                Part.BUDGET.named(state.budget.id),
                stated.certificate,
                name=item.name,
                budget=state.budget,
                certificate=certificate_label(project, stated.certificate),
                purpose=purpose,
                excess=outside,
                effect=effect if stated.points else "",
            )
            return


def _steep(project: Project, state: State, item: Input, certified: Certified) -> Iterator[Finding]:
    """A finding where a table is so steep that the uncertainty of where it is read matters, since that is left out."""
    stated = certified.stated
    reading = state.readings[item.name]
    name = certified.condition.name if certified.condition else item.name
    if not (stated.points and stated.figure and name in state.inputs):
        return
    u = standard_uncertainty(state.inputs[name], state.correlations)
    # Either limit changes the input's u by about 5 %: one adds in quadrature, the other in proportion.
    if certified.condition:
        above = certified.estimate(reading, {name: state.values[name] + u})
        below = certified.estimate(reading, {name: state.values[name] - u})
        limit = 0.3
    else:
        above = certified.correction(reading + u)
        below = certified.correction(reading - u)
        limit = 0.05
    left_out = np.abs(above - below) / 2
    own = standard_uncertainty(state.inputs[item.name], state.correlations)
    noise = 1e-13 * abs(reading)
    if np.any(left_out > limit * own + noise):
        yield catalogue.STEEP.at(
            item.spec.where,
            Part.BUDGET.named(state.budget.id),
            stated.certificate,
            name=item.name,
            budget=state.budget,
            table=Label(stated.id, certificate_label(project, stated.certificate).title),
            position=name,
        )


def _read_outside(state: State, item: Input, reading: CurveReading) -> Iterator[Finding]:
    curve = reading.curve
    low, high = curve.span
    if isinstance(curve.fit, Polynomial) and curve.fit.through_zero:  # the origin is one of its points
        origin = Quantity(curve.x_unit.from_si(curve.origin), curve.x_unit)
        low, _, high = sorted((low, high, origin), key=lambda end: end.si)
    if outside := excess(reading.x_for(state.readings[item.name]), (low, high)):
        yield catalogue.FIT_OUT_OF_RANGE.at(
            item.spec.where,
            Part.BUDGET.named(state.budget.id),
            name=item.name,
            budget=state.budget,
            curve=curve.name,
            excess=outside,
        )


def _outside_curve(state: State, curve: Curve, intercept: Input, slope: Input) -> Iterator[Finding]:
    """A finding for each equation that uses a curve's coefficients at an x outside its points.

    However an equation uses a + b·x + …, its derivatives by b and by a are in the ratio x.
    """
    for name, partials in state.partials.items():
        if intercept.name not in partials or slope.name not in partials:
            continue
        with np.errstate(all="ignore"):
            ratio = partials[slope.name] / partials[intercept.name]
        x = np.where(np.isfinite(ratio), ratio, scalar(np.nan)) + curve.origin
        if outside := excess(x, curve.span):
            entry = catalogue.CERTIFIED_CURVE_OUT_OF_RANGE if curve.stated else catalogue.FIT_OUT_OF_RANGE
            yield entry.at(
                state.budget.equations.places[name],
                Part.BUDGET.named(state.budget.id),
                curve.stated.certificate if curve.stated else "",
                name=name,
                budget=state.budget,
                curve=curve.name,
                excess=outside,
            )
