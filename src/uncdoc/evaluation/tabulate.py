"""A budget's state at its estimates, laid out as the rows of a budget table."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from uncdoc.errors import Where, first_of, listed
from uncdoc.evaluation.engine import Engine
from uncdoc.evaluation.estimates import estimates
from uncdoc.evaluation.inputs.components import Component
from uncdoc.evaluation.results import Contribution, Covariance, Result
from uncdoc.evaluation.row_groups import RowGroup
from uncdoc.evaluation.state import State, chained_errors, higher_order_variances
from uncdoc.gum.checks import numerical_sensitivities
from uncdoc.gum.coverage import DEFAULT_PROBABILITY, coverage_probability
from uncdoc.gum.monte_carlo import FirstOrder
from uncdoc.gum.propagation import (
    correlation,
    covariance,
    effective_dof,
    has_correlated_dof,
    standard_uncertainty,
)
from uncdoc.gum.sources import Errors, Source


class _Row(NamedTuple):
    """One component of an input, whichever output it contributes to."""

    input: str
    component: Component
    u: float  # SI
    dof: float


class _Pair(NamedTuple):
    """Two correlated inputs, or one input whose components are correlated."""

    inputs: tuple[str, str]
    r: float | None
    twice_covariance: float  # SI
    reason: str


def tabulate(engine: Engine, state: State) -> dict[str, Result]:
    """The result of each output of a budget, with its budget table."""
    budget = state.budget
    correlations = state.correlations
    rows = []
    for name, component, errors in _components(engine, state):
        of_component = float(standard_uncertainty(errors, correlations))
        rows.append(_Row(name, component, u=of_component, dof=float(effective_dof(errors, correlations))))
    u = {name: float(standard_uncertainty(errors, correlations)) for name, errors in state.inputs.items()}
    pairs = [*_within_inputs(rows, u), *_between_inputs(state)]
    slopes = {}
    for output in budget.outputs:
        slopes[output] = {name: float(state.sensitivities[output].get(name, 0)) for name in budget.inputs}
    scales = {}  # of each input's steps, for the numerical check
    for name, item in budget.inputs.items():
        scales[name] = max(abs(float(state.values[name])), u[name]) or item.unit.factor
    numerical = numerical_sensitivities(budget.model, state.values, scales, slopes)
    curvature = higher_order_variances(state)
    results = {}
    for name in budget.outputs:
        result = _result(
            state,
            name,
            rows,
            pairs,
            slopes=slopes[name],
            numerical=numerical[name],
            curvature=curvature[name],
        )
        results[name] = _grouped(state, result)
    return results


def _grouped(state: State, result: Result) -> Result:
    """The result with one row for each group of inputs, which holds the covariances within it."""
    groups = state.budget.groups
    if not groups:
        return result
    rows: list[Contribution] = []
    for row in result.contributions:
        group = groups.get(row.input)
        if not group:
            rows.append(row)
        elif not any(other.group is group for other in rows):
            rows.append(_group_row(state, result, group))
    pairs: dict[tuple[str, str], Covariance] = {}
    for pair in result.covariances:
        a, b = (groups[name].name if name in groups else name for name in pair.inputs)
        if (a, b) == pair.inputs:
            pairs[a, b] = pair
        elif a != b:
            empty = Covariance((a, b), r=None, variance=0.0, share=0.0, reason="They have errors in common.")
            known = pairs.get((a, b), empty)
            pairs[a, b] = replace(
                known, variance=known.variance + pair.variance, share=known.share + pair.share
            )
    return replace(result, contributions=tuple(rows), covariances=tuple(pairs.values()))


def _group_row(state: State, result: Result, group: RowGroup) -> Contribution:
    errors = state.errors_through(result.output.name, group.members)
    u = float(standard_uncertainty(errors, state.correlations)) / result.unit.factor
    return Contribution(
        input=group.name,
        component=_unevaluated(group.component, group.where),
        u=u,
        contribution=u,
        dof=float(effective_dof(errors, state.correlations)),
        share=(u / result.u) ** 2 if result.u else 0.0,
        group=group,
    )


def _unevaluated(name: str, where: Where, source: str = "") -> Component:
    """The component of a row that is neither of type A nor of type B."""
    return Component(name, where, type="", distribution="", source=source, needs_source=False)


def _components(engine: Engine, state: State) -> Iterator[tuple[str, Component, Errors]]:
    """Each row of the table: its input, its component and its errors."""
    for name, item in state.budget.inputs.items():
        if item.origin:
            chained = _unevaluated(item.origin.id, item.spec.at("from"))
            yield name, chained, chained_errors(item, state.readings[name], engine.nominal)
        elif not item.terms:
            yield name, _unevaluated("exact", item.spec.where, item.spec.source), {}
        for term, errors in zip(item.terms, state.terms[name], strict=True):
            yield name, term.component, errors


def _within_inputs(rows: list[_Row], u: Mapping[str, float]) -> Iterator[_Pair]:
    """The inputs whose variance is not the sum of their components'."""
    separate = dict.fromkeys(u, 0.0)
    for row in rows:
        separate[row.input] += row.u**2
    for name, variance in separate.items():
        excess = u[name] ** 2 - variance
        if abs(excess) > 1e-10 * variance:
            yield _Pair((name, name), None, excess, "Its own components are correlated.")


def _between_inputs(state: State) -> Iterator[_Pair]:
    """The pairs of inputs that are correlated, each with the reason."""
    stated = {}
    for link in state.budget.links:
        stated[frozenset(name for name, _ in link.ends)] = link.reason or "Stated."
    for a, b in state.overlapping_inputs():
        first, second = state.inputs[a], state.inputs[b]
        if r := correlation(first, second, state.correlations):
            reason = stated.get(frozenset((a, b))) or _why_correlated(first, second)
            yield _Pair((a, b), r, 2 * float(covariance(first, second, state.correlations)), reason)


def _why_correlated(first: Errors, second: Errors) -> str:
    """The reason for a correlation that the budget does not state."""
    origins = dict.fromkeys(_origin(source) for source in first if source in second)
    if not origins:
        return "Correlated in an earlier budget."
    names = [origin.rpartition("/")[2] for origin in origins]
    if len(names) > 5:
        return f"Common sources: {first_of(names, 4)}."
    return f"Common sources: {listed(names)}."


def _origin(source: Source) -> str:
    """The label or the file that a source comes from, with which its id starts."""
    return source.id.removeprefix("shared:").partition(":")[0]


def _result(
    state: State,
    name: str,
    rows: list[_Row],
    pairs: list[_Pair],
    *,
    slopes: Mapping[str, float],
    numerical: Mapping[str, tuple[float, bool]],
    curvature: float,
) -> Result:
    """One output's result. What is given is in SI. Adding 0.0 turns a −0 into 0."""
    budget = state.budget
    output = budget.outputs[name]
    found = estimates(state, name)
    value, u, dof, k, relative = map(float, (found.value, found.u, found.dof, found.k, found.relative))
    if budget.coverage.k:
        probability = coverage_probability(k, dof)
    else:
        probability = budget.coverage.probability or DEFAULT_PROBABILITY
    c = {by: slope / output.unit.factor + 0.0 for by, slope in slopes.items()}
    factors = {by: item.unit.factor for by, item in budget.inputs.items()}

    # What rounding alone may move a Monte Carlo trial by.
    noise = sum(2e-15 * abs(slope * float(state.values[by])) for by, slope in c.items())
    noise += sum(1e-9 * abs(c[row.input] * row.u) for row in rows)

    def share(variance: float) -> float:
        return variance / u / u if u else 0.0

    contributions = []
    for row in rows:
        contribution = c[row.input] * row.u
        contributions.append(
            Contribution(
                input=row.input,
                component=row.component,
                u=row.u / factors[row.input],
                contribution=contribution + 0.0,
                dof=row.dof,
                share=share(contribution**2),
            )
        )
    covariances = []
    for pair in pairs:
        a, b = pair.inputs
        variance = c[a] * c[b] * pair.twice_covariance
        covariances.append(
            Covariance(
                pair.inputs, pair.r, variance=variance + 0.0, share=share(variance), reason=pair.reason
            )
        )
    return Result(
        output=output,
        value=value + 0.0,
        u=u,
        dof=dof,
        k=k,
        U=k * u,
        probability=probability,
        relative=None if math.isnan(relative) else relative,
        method="second-order" if budget.spec.method == "second-order" else "first-order",
        propagated=FirstOrder(value, u, k * u, probability, noise),
        round_up=budget.round_up,
        sensitivities={by: slope * factors[by] for by, slope in c.items()},
        numerical={
            by: (x * factors[by] / output.unit.factor, agrees) for by, (x, agrees) in numerical.items()
        },
        contributions=tuple(contributions),
        covariances=tuple(covariances),
        second_order=curvature / output.unit.factor**2,
        grouped_dof=has_correlated_dof(state.errors[name], state.correlations),
    )
