"""Curves that fit poorly, and curves that are read backwards with too little uncertainty."""

import math
from collections.abc import Iterator

import numpy as np

from uncdoc.amounts.questions import Usage, amount_findings
from uncdoc.errors import Finding, Where
from uncdoc.evaluation.inputs.curve_readings import CurveReading
from uncdoc.evaluation.inputs.curves import Curve
from uncdoc.evaluation.inputs.input import Input
from uncdoc.evaluation.state import State
from uncdoc.expression.calculus import scalar
from uncdoc.expression.tree import Node, Product, names, walk
from uncdoc.expression.units import written
from uncdoc.findings import budgets as catalogue
from uncdoc.findings.entry import Part
from uncdoc.gum.propagation import standard_uncertainty

_FLAT = 0.1  # the relative uncertainty of a slope beyond which dividing by it is far from linear
_ENOUGH = 0.9  # of the scatter that the residuals show


def fit_findings(state: State) -> Iterator[Finding]:
    """The findings on a budget's curves, and on the inputs that are read from them."""
    budget = state.budget
    concerns = Part.BUDGET.named(budget.id)
    for curve in budget.curves.values():
        fit = curve.fit
        if fit.chi_squared is not None and fit.chi_squared > fit.chi_squared_95:
            yield catalogue.POOR_FIT.at(
                curve.where,
                concerns,
                curve=curve.name,
                chi_squared=fit.chi_squared,
                limit=fit.chi_squared_95,
                dof=fit.dof,
            )
        for usage, where in curve.usages:
            yield from amount_findings(usage, where, concerns)
        if not fit.is_weighted:
            yield from _backwards_in_model(state, curve)
    for item in budget.inputs.values():
        if item.on_curve:
            yield from _reading_findings(state, item, item.on_curve)


def _reading_findings(state: State, item: Input, reading: CurveReading) -> Iterator[Finding]:
    curve = reading.curve
    concerns = Part.BUDGET.named(state.budget.id)
    for term in reading.terms:
        what = f"The amount '{term.size.text}' of '{item.name}'"
        usage = Usage(term.size, what, reading.given, state.values)
        yield from amount_findings(usage, term.component.where, concerns)
    if not reading.is_backwards:
        return
    where = item.spec.at("x_at")
    if not reading.readings and not curve.fit.is_weighted:
        errors = state.inputs[item.name]
        others = {source: error for source, error in errors.items() if source not in curve.sources}
        u = standard_uncertainty(others, state.correlations) * abs(curve.fit.slope(scalar(reading.x)))
        yield from _scatter_left_out(state, curve, item.name, where, u=float(u), count=1)
    if state.budget.spec.method == "monte-carlo":
        return
    relative_u = _slope_uncertainty(curve, reading.x)
    if relative_u > _FLAT:
        yield catalogue.CURVE_TOO_FLAT.at(
            where, concerns, curve=curve.name, name=item.name, percent=100 * relative_u
        )


def _slope_uncertainty(curve: Curve, x: float) -> float:
    """The relative standard uncertainty of a curve's slope at x."""
    step = 1e-4 * (curve.width or abs(x))
    above = np.array(curve.fit.errors(scalar(x + step)))
    below = np.array(curve.fit.errors(scalar(x - step)))
    return float(np.linalg.norm(above - below) / (2 * step) / abs(curve.fit.slope(scalar(x))))


def _backwards_in_model(state: State, curve: Curve) -> Iterator[Finding]:
    """A finding where the model solves a line for x, and gives the new y less scatter than the points have.

    However x = (y − a)/b is written, b divides, and y has the same sensitivity as a but for its sign.
    """
    budget = state.budget
    by_power = {}
    for name, item in budget.inputs.items():
        if item.coefficient and item.coefficient.curve.id == curve.id:
            by_power[item.coefficient.power] = name
    dividing = [name for name, tree in budget.model.equations.items() if by_power.get(1) in _divisors(tree)]
    if not dividing:
        return
    name = dividing[0]
    readings = _new_readings(state, curve, name, intercept=by_power.get(0, ""))
    if not readings or any(item.is_varied for item in readings if item.readings):
        return
    each_u = [float(standard_uncertainty(state.inputs[item.name], state.correlations)) for item in readings]
    count = max(len(item.readings.numbers) if item.readings else 1 for item in readings)
    where = budget.equations.places[name]
    yield from _scatter_left_out(state, curve, name, where, u=math.hypot(*each_u), count=count)


def _new_readings(state: State, curve: Curve, equation: str, intercept: str) -> list[Input]:
    """The inputs that make up the y at which an equation reads a line backwards."""
    model = state.budget.model
    slopes = model.sensitivities(equation, state.partials)
    found = []
    for name, item in state.budget.inputs.items():
        if name not in slopes or item.coefficient or not item.unit.dimension.matches(curve.unit.dimension):
            continue
        if intercept in slopes:
            is_part = math.isclose(abs(float(slopes[name])), abs(float(slopes[intercept])), rel_tol=1e-9)
        else:
            is_part = name in model.arguments[equation]
        if is_part:
            found.append(item)
    return found


def _divisors(tree: Node) -> set[str]:
    """The names that stand below a bar anywhere in an expression."""
    found: set[str] = set()
    for node in walk(tree):
        if isinstance(node, Product):
            for side, factor in node.factors:
                if side < 0:
                    found.update(names(factor))
    return found


def _scatter_left_out(
    state: State, curve: Curve, name: str, where: Where, u: float, count: int
) -> Iterator[Finding]:
    """A finding if `u`, which the budget gives to the mean of `count` new readings, is less than the fit's."""
    expected = curve.fit.s / math.sqrt(count)
    unit = curve.unit.difference()
    is_rounding = curve.fit.s < 1e-12 * np.abs(curve.points.y).max()
    if u < _ENOUGH * expected and not is_rounding:
        yield catalogue.SCATTER_LEFT_OUT.at(
            where,
            Part.BUDGET.named(state.budget.id),
            curve=curve.name,
            name=name,
            taken=written(u, unit, 2),
            other=written(expected, unit, 2),
        )
