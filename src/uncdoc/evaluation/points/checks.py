"""The checks of a budget's estimates, made at other operating points."""

from collections.abc import Iterator, Mapping

import numpy as np

from uncdoc.errors import Finding
from uncdoc.evaluation.checks.scales import correction_findings, moved_scale_findings
from uncdoc.evaluation.engine import Engine
from uncdoc.evaluation.equations import at_point
from uncdoc.evaluation.points.following import Points
from uncdoc.evaluation.state import State, higher_order_variances
from uncdoc.expression.units import written
from uncdoc.findings import budgets, points
from uncdoc.findings.entry import Part
from uncdoc.gum.checks import is_nonlinear
from uncdoc.gum.coverage import coverage_probability, covers_too_little
from uncdoc.gum.propagation import effective_dof, standard_uncertainty

_MOST_EXTREMES = 8  # points at which the second-order terms are computed


def scale_findings(state: State) -> Iterator[Finding]:
    """The findings on temperatures and pressures whose scale is in doubt at the points."""
    budget = state.budget
    yield from moved_scale_findings(state)
    yield from correction_findings(state, at_estimates=False)
    for name, item in budget.inputs.items():
        lowest = np.fmin.reduce(np.atleast_1d(state.readings[name]))
        if item.unit.scale and lowest < 0 <= item.reading:
            value = written(lowest, item.unit, 6)
            yield points.BELOW_ZERO.at(item.spec.where, Part.BUDGET.named(budget.id), name=name, value=value)


def linearity_findings(engine: Engine, state: State, given: Points) -> Iterator[Finding]:
    """The findings where first order fails, at the least and greatest value of each quantity that moves."""
    budget = state.budget
    if budget.spec.method != "first-order":
        return
    extremes = []
    for x in given.values():
        extremes += [int(np.argmin(np.abs(x))), int(np.argmax(np.abs(x)))]
    # Where the estimates fail the same test, that is their finding, or Monte Carlo has settled it.
    settled: set[str] | None = None
    for index in list(dict.fromkeys(extremes))[:_MOST_EXTREMES]:
        for name, (u, added) in _nonlinear(state, index).items():
            if settled is None:
                settled = set(_nonlinear(engine.nominal[budget.id], 0))
            if name in settled:
                continue
            settled.add(name)
            output = budget.outputs[name]
            unit = output.unit.difference()
            settings = [
                f"{variable.name} = {written(x[index], variable.unit, 6)}" for variable, x in given.items()
            ]
            with_second_order = "undefined"
            if np.isfinite(added):
                with_second_order = written((u**2 + abs(added)) ** 0.5, unit, 2)
            yield budgets.FIRST_ORDER_FAILS_AT.at(
                output.where,
                Part.RESULT.named(output.id),
                result=output,
                point=", ".join(settings),
                u=written(u, unit, 2),
                with_second_order=with_second_order,
            )


def _nonlinear(state: State, index: int) -> Mapping[str, tuple[float, float]]:
    """The outputs that are not linear at one point, each with its u and the variance that second order adds."""
    found = {}
    for name, added in higher_order_variances(state, index).items():
        u = float(at_point(standard_uncertainty(state.errors[name], state.correlations), index))
        inputs = [
            abs(float(at_point(c * state.values[by], index))) for by, c in state.sensitivities[name].items()
        ]
        if is_nonlinear(added, u, max(inputs)):
            found[name] = u, added
    return found


def coverage_findings(state: State) -> Iterator[Finding]:
    """The findings where a fixed k covers too little, at the point with the fewest degrees of freedom."""
    k = state.budget.coverage.k
    if not k:
        return
    for name, output in state.budget.outputs.items():
        dof = float(np.min(effective_dof(state.errors[name], state.correlations)))
        if covers_too_little(k, dof):
            yield budgets.COVERAGE_LOW.at(
                output.where,
                Part.RESULT.named(output.id),
                result=output,
                k=k,
                dof=dof,
                percent=100 * coverage_probability(k, dof),
                intervals="",
            )
