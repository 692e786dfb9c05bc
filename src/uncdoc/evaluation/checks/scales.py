"""Temperatures and pressures that may be off by 273.15 K or by one atmosphere."""

from collections.abc import Iterator

import numpy as np

from uncdoc.errors import Finding, Problems
from uncdoc.evaluation.budget import Budget
from uncdoc.evaluation.equations import find_kinds, summed_with
from uncdoc.evaluation.inputs.input import Input
from uncdoc.evaluation.state import State
from uncdoc.expression.calculus import evaluate
from uncdoc.expression.scale_check import DIFFERENCE, Kind, output_scale
from uncdoc.expression.unit_symbols import ATMOSPHERE
from uncdoc.expression.units import parse_unit, written
from uncdoc.findings import budgets as catalogue
from uncdoc.findings.entry import Part


def correction_findings(state: State, *, at_estimates: bool) -> Iterator[Finding]:
    """A finding for each correction typed in °C, which is a point by the rules and shifts a sum by 273.15 K."""
    budget = state.budget
    near_zero = []
    for item in budget.inputs.values():
        is_placeholder = at_estimates and item.is_varied
        if item.unit.is_degrees and not is_placeholder and _is_near_zero(state, item):
            near_zero.append(item)
    if not near_zero:
        return
    summed = summed_with(budget.model)
    for item in near_zero:
        own = state.values[item.name]
        others = [np.abs(evaluate(term, state.values)) for term in summed.get(item.name, ())]
        # In kelvin: the other term is itself a temperature, and not one that is near this.
        if any(np.any((other > 50) & (np.abs(other - own) > 10)) for other in others):
            concerns = Part.BUDGET.named(budget.id)
            yield catalogue.CORRECTION_IN_DEGREES.at(
                item.spec.where, concerns, name=item.name, scale=item.unit.scale
            )


def _is_near_zero(state: State, item: Input) -> bool:
    """Whether a temperature is within 3 degrees of its scale's zero, and is not that zero as an exact value."""
    degrees = item.unit.from_si(state.readings[item.name])
    return bool(np.all(np.abs(degrees) <= 3) and (item.terms or np.any(degrees != 0)))


def difference_findings(state: State) -> Iterator[Finding]:
    """The findings on differences that may be taken for points on a scale.

    A number that was only called a difference, so that it could be shown in barg or °C, is no point.
    """
    budget = state.budget
    suspects = []
    for item in budget.inputs.values():
        is_relabelled = item.origin and item.origin.drops_zero and not item.on_curve
        if is_relabelled and _may_be_taken_for_point(state, item):
            suspects.append(item)
    for item in suspects:
        assert item.origin
        scale = parse_unit(item.unit.text)
        plain = parse_unit("K") if scale.is_degrees else scale.difference()
        yield catalogue.SCALE_UNCLEAR.at(
            item.spec.at("from"),
            Part.BUDGET.named(budget.id),
            name=item.name,
            origin=item.origin,
            unit=scale.text,
            plain=plain.text,
            taken=written(item.reading, plain, 6),
            other=f"{written(item.reading + scale.offset, plain, 6)} absolute",
        )
    if suspects:
        return  # they are the cause of what follows
    for name, output in budget.outputs.items():
        is_declared = name in budget.spec.outputs and budget.spec.outputs[name].scale
        if output.unit.scale == "absolute" and budget.scope.kinds[name] == DIFFERENCE and not is_declared:
            yield catalogue.DIFFERENCE_AS_ABSOLUTE.at(
                output.where,
                Part.RESULT.named(output.id),
                result=output,
                taken=written(output.value, output.unit, 6),
                other=written(output.value + ATMOSPHERE, output.unit, 6),
            )


def _may_be_taken_for_point(state: State, item: Input) -> bool:
    """Whether an input is neither added to a point, nor only ever shown on its own scale."""
    budget = state.budget
    zero = parse_unit(item.unit.text).offset
    others = [float(evaluate(term, state.values)) for term in summed_with(budget.model).get(item.name, ())]
    if any(abs(other) > 0.5 * zero for other in others):
        return False
    reached = [output for name, output in budget.outputs.items() if item.name in state.sensitivities[name]]
    return any(output.unit.parts != item.unit.parts for output in reached)


def moved_scale_findings(state: State) -> Iterator[Finding]:
    """Findings at other operating points, from the checks of scales that refuse a budget at its estimates."""
    budget = state.budget
    problems = Problems()
    scope = budget.scope
    given = {name: scope.kinds[name] for name in (*budget.spec.constants, *budget.inputs)}
    if not any(kind.scale for kind in given.values()):
        return
    values = {name: np.nan_to_num(value) for name, value in state.values.items()}
    kinds = find_kinds(budget.spec, budget.equations, given, scope.dimensions, values, problems)
    for name, output in budget.outputs.items():
        if name in kinds and kinds[name] != scope.kinds[name]:
            with problems.at(output.where):
                _require_scale(budget, name, kinds[name])
    for problem in problems.found:
        concerns = Part.BUDGET.named(budget.id)
        yield catalogue.SCALE_AT_POINTS.at(
            problem.where, concerns, cause=problem.cause, remedy=problem.remedy
        )


def _require_scale(budget: Budget, name: str, kind: Kind) -> None:
    entry = budget.spec.outputs.get(name)
    unit = entry.unit if entry and entry.unit else budget.outputs[name].unit
    output_scale(name, kind, budget.scope.dimensions[name], unit, entry.scale if entry else None)
