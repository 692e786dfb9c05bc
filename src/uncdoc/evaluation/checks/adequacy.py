"""Findings on whether the method of evaluation suits a result."""

import math
from collections.abc import Iterator
from dataclasses import replace

from uncdoc.errors import Finding, listed
from uncdoc.evaluation.estimates import expand
from uncdoc.evaluation.results import Result
from uncdoc.evaluation.state import State
from uncdoc.expression.units import written
from uncdoc.findings import budgets as catalogue
from uncdoc.findings.entry import Entry, Part
from uncdoc.gum.checks import is_nonlinear
from uncdoc.gum.coverage import DEFAULT_PROBABILITY, MATERIAL, covers_too_little, implied_dof
from uncdoc.gum.distributions import RECTANGULAR
from uncdoc.gum.rounding import round_result


def method_findings(state: State, result: Result) -> Iterator[Finding]:
    """The findings on one result's sensitivities, trials, coverage interval and degrees of freedom."""
    output = result.output
    simulation = result.simulation
    where = output.where
    concerns = Part.RESULT.named(output.id)
    doubted = [name for name, (_, agrees) in result.numerical.items() if not agrees]
    if doubted:
        yield catalogue.SENSITIVITY_UNCONFIRMED.at(where, concerns, result=output, inputs=listed(doubted))
    if simulation and simulation.failed:
        yield catalogue.FAILED_TRIALS.at(
            where, concerns, result=output, failed=simulation.failed, trials=simulation.trials
        )
    entry = None if result.method == "monte-carlo" else _inadequacy(state, result)
    if entry:
        is_beside_the_point = entry is catalogue.DOMINANT_RECTANGULAR and result.is_wider
        off_by = f": an end is off by {100 * result.discrepancy:.2g} % of U"
        yield entry.at(
            where,
            concerns,
            result=output,
            method=result.method,
            k=result.k,
            dof=result.dof,
            percent=100 * result.probability,
            by=off_by if result.discrepancy < 0.99 else "",
            intervals="" if is_beside_the_point else _intervals(result),
        )
    yield from _unstated_dof(state, result)


def _inadequacy(state: State, result: Result) -> Entry | None:
    """The first reason why value ± U may not be the interval that it is said to be."""
    simulation = result.simulation
    coverage = state.budget.coverage
    if simulation and simulation.validated:
        return None
    largest = max(abs(result.value), *(abs(row.contribution) for row in result.contributions), 0)
    if result.method == "first-order" and is_nonlinear(result.second_order, result.u, largest):
        return catalogue.FIRST_ORDER_FAILS
    # A calibration's runs replace the readings that these degrees of freedom come from.
    has_placeholders = any(item.is_varied and item.readings for item in state.budget.inputs.values())
    if result.u and covers_too_little(coverage.k, result.dof) and not has_placeholders:
        return catalogue.COVERAGE_LOW
    # No coverage factor mends an interval that is centred on the wrong value.
    is_centred = not any(row.component.off_centre and row.contribution for row in result.contributions)
    if coverage.distribution == "t" and is_centred and _is_mostly_rectangular(state, result):
        return catalogue.DOMINANT_RECTANGULAR
    if not simulation or simulation.validated is None or result.discrepancy <= MATERIAL:
        return None
    # With k from Student's t the result is the GUM's own, and few readings are no fault.
    if result.is_cautious or result.widened_by:
        return None
    if result.is_linear and is_centred and coverage.distribution == "t":
        return catalogue.NOT_VALIDATED_LINEAR
    return catalogue.NOT_VALIDATED


def _is_mostly_rectangular(state: State, result: Result) -> bool:
    """Whether all the other contributions together are under 0.3 of one rectangular one (EA-4/02, S9.14)."""
    errors = state.errors[result.output.name]
    largest = max(errors, key=lambda source: abs(errors[source]), default=None)
    if not largest or not result.u or largest.distribution != RECTANGULAR.name:
        return False
    contribution = float(errors[largest]) / result.unit.factor
    dominates = abs(result.u**2 - contribution**2) < (0.3 * contribution) ** 2
    return dominates and result.k > RECTANGULAR.divisor  # ± U then reaches beyond the rectangle


def _intervals(result: Result) -> str:
    """Both intervals, with the digits that it takes to tell them apart."""
    simulation = result.simulation
    if not simulation:
        return ""
    propagated = result.value - result.U, result.value + result.U
    width = result.u or simulation.u or abs(simulation.symmetric[1] - simulation.symmetric[0])
    for finer in (1, 10, 100):
        trials = _interval(simulation.symmetric, width / finer, result)
        own = _interval(propagated, width / finer, result)
        if trials != own:
            return f" Monte Carlo gives {trials}, against {own}."
    return ""


def _interval(ends: tuple[float, float], width: float, result: Result) -> str:
    """An interval as text, with its ends rounded as for an uncertainty of `width`."""
    rounded = [round_result(end, width) for end in ends]
    low, high = (f"{end.value}e{end.exponent}" if end.exponent else end.value for end in rounded)
    unit = result.unit.text.replace("^3", "³").replace("^2", "²")
    return f"[{low}, {high}] {unit}" if result.unit.parts else f"[{low}, {high}]"


def _unstated_dof(state: State, result: Result) -> Iterator[Finding]:
    """A finding for each k such as 2.87 that comes without its degrees of freedom, where they matter.

    Such a k is Student's t, and dividing by it alone makes a result better than its certificate.
    """
    budget = state.budget
    output = result.output
    if budget.coverage.k or budget.coverage.distribution != "t" or result.method == "monte-carlo":
        return
    for name, item in budget.inputs.items():
        for term, own in zip(item.terms, state.terms[name], strict=True):
            k = term.component.lone_k
            if not (k and _is_student(k)):
                continue
            dof = implied_dof(k, DEFAULT_PROBABILITY)
            errors = {}
            for source, error in state.errors[output.name].items():
                with_dof = replace(source, dof=dof) if source in own else source
                errors[with_dof] = error
            expanded = expand(
                state.value(output.name), errors, state.correlations, output.unit, budget.coverage
            )
            other = float(expanded.U)
            if other > (1 + MATERIAL) * result.U:
                unit = output.unit.difference()
                yield catalogue.DOF_UNSTATED.at(
                    term.component.where,
                    Part.RESULT.named(output.id),
                    component=term.component.name,
                    name=name,
                    k=k,
                    dof=dof,
                    result=output,
                    taken=written(result.U * unit.factor, unit, 2),
                    other=written(other * unit.factor, unit, 2),
                )


def _is_student(k: float) -> bool:
    """Whether k can only be Student's t: not whole, nor normal for 99 % or 99.9 %, nor the divisor of a limit."""
    usual = (2.576, 2.6, 3.291, math.sqrt(6), math.sqrt(12), round(k))
    return 2.1 <= k < 14 and all(abs(k - other) > 0.006 for other in usual)
