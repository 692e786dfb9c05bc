"""Things in a budget that are valid as written, but are more often slips."""

import math
import re
from collections.abc import Iterator

import numpy as np

from uncdoc.errors import Finding, Where, first_of
from uncdoc.evaluation.budget import Budget
from uncdoc.evaluation.inputs.input import Input
from uncdoc.evaluation.inputs.readings import Readings
from uncdoc.evaluation.state import State
from uncdoc.expression.algebra import literal
from uncdoc.expression.tree import Name, Node, Product, Sum, names
from uncdoc.expression.units import written
from uncdoc.findings import budgets as catalogue
from uncdoc.findings.amounts import SCALES_DIFFER
from uncdoc.findings.entry import Part
from uncdoc.gum.distributions import RECTANGULAR
from uncdoc.project.load import Project

# What people call the step of a display. It only ever decides whether to raise a finding.
ROUNDING = re.compile(r"(?i)resol|readab|round|digit|quanti[sz]|scale interval|oppløs|auflös")


def writing_findings(state: State) -> Iterator[Finding]:
    """The findings on unused inputs, on readings, on a per cent taken twice, and on an unchecked import."""
    budget = state.budget
    yield from _unused_inputs(state)
    for item in budget.inputs.values():
        yield from _reading_findings(budget, item)
    yield from _percent_twice(budget)
    if reason := budget.spec.not_checked:
        where = budget.spec.at("not_checked")
        yield catalogue.IMPORT_NOT_CHECKED.at(where, Part.BUDGET.named(budget.id), reason=reason)


def _unused_inputs(state: State) -> Iterator[Finding]:
    budget = state.budget
    used: set[str] = set()
    for slopes in state.sensitivities.values():
        used.update(slopes)
    for item in budget.inputs.values():
        for amount in item.amounts:
            used.update(names(amount.node))
    for name, item in budget.inputs.items():
        if name not in used and (item.terms or item.origin):
            yield catalogue.INPUT_UNUSED.at(
                budget.spec.at("inputs", name), Part.BUDGET.named(budget.id), name=name
            )


def _reading_findings(budget: Budget, item: Input) -> Iterator[Finding]:
    readings = item.readings
    if not readings:
        return
    concerns = Part.BUDGET.named(budget.id)
    if empty := readings.empty_lines:
        lines = first_of([str(line) for line in empty], 10)
        yield catalogue.READING_MISSING.at(
            Where(readings.file, empty[0]), concerns, name=item.name, lines=lines
        )
    if other := readings.other_scale:
        yield SCALES_DIFFER.at(
            other.where,
            concerns,
            name=item.name,
            taken=f"{other.number:.12g} {readings.unit.text}",
            other=f"{other.number:.12g} {other.unit.text}",
        )
    anova = readings.anova
    if anova and anova.s_within:
        # Means that agree far better than their readings allow leave u too small.
        u = anova.s_means / math.sqrt(anova.groups)
        if u < anova.u_pooled / 2:
            unit = readings.unit.difference()
            yield catalogue.GROUPS_TOO_ALIKE.at(
                item.spec.at("groups"),
                concerns,
                name=item.name,
                taken=written(u * unit.factor, unit, 2),
                other=written(anova.u_pooled * unit.factor, unit, 2),
            )
    elif not (item.spec.pooled or item.is_varied or readings.s or _has_resolution(budget, item)):
        yield catalogue.READINGS_EQUAL.at(item.spec.at("readings"), concerns, name=item.name)
    yield from _angles_across_zero(item, readings, concerns)


def _angles_across_zero(item: Input, readings: Readings, concerns: str) -> Iterator[Finding]:
    """A finding for angles on both sides of zero, since 359° and 1° have the mean 180°."""
    symbols = [symbol for symbol, _ in item.unit.parts]
    if symbols not in (["°"], ["rad"], ["gon"], ["grad"]):
        return
    angles = item.unit.to_si(readings.numbers)
    about_first = angles[0] + (angles - angles[0] + math.pi) % math.tau - math.pi
    if np.ptp(angles) > math.pi > 2 * np.ptp(about_first):
        yield catalogue.ANGLES_ACROSS_ZERO.at(
            item.spec.at("readings"),
            concerns,
            name=item.name,
            taken=written(item.reading, item.unit, 7),
            other=written(about_first.mean() % math.tau, item.unit, 7),
        )


def _has_resolution(budget: Budget, item: Input) -> bool:
    """Whether a resolution is given: on the input itself, or on a correction of zero of the same kind."""
    for other in budget.inputs.values():
        is_correction = other.reading == 0 and not other.readings
        if other.unit.dimension != item.unit.dimension or not (other is item or is_correction):
            continue
        for component in other.components:
            is_named = ROUNDING.search(f"{component.name} {other.spec.description}")
            if component.is_resolution or is_named or component.distribution == RECTANGULAR.name:
                return True
    return False


def _percent_twice(budget: Budget) -> Iterator[Finding]:
    """A finding for each result that the model multiplies by 100, and that its unit % multiplies again."""
    for name, output in budget.outputs.items():
        if not output.unit.is_share:
            continue
        factor = round(1 / output.unit.factor)
        if _has_factor(budget.model.equations[name], factor):
            yield catalogue.PERCENT_TWICE.at(
                budget.equations.places[name],
                Part.RESULT.named(output.id),
                name=name,
                factor=factor,
                unit=output.unit.text,
            )


def hundredfold_findings(project: Project, budget: Budget) -> Iterator[Finding]:
    """A finding for each result that the model puts in per cent, and that then meets a true %, which is 0.01."""
    for name, output in budget.outputs.items():
        node = budget.model.equations[name]
        terms = [term for _, term in node.terms] if isinstance(node, Sum) else [node]
        if output.unit.parts or not any(_has_factor(term, 100) for term in terms):
            continue
        texts = list(_limits_on(project, output.id))
        for term in terms:
            if isinstance(term, Name) and term.name in budget.inputs:
                item = budget.inputs[term.name]
                texts += [f"{item.unit.text} {component.given}" for component in item.components]
        if any("%" in text for text in texts):
            yield catalogue.PERCENT_BY_HAND.at(
                budget.equations.places[name], Part.RESULT.named(output.id), name=name
            )


def _has_factor(node: Node, number: int) -> bool:
    """Whether an expression is a product that multiplies by this number."""
    return isinstance(node, Product) and any(
        side > 0 and literal(part) == number for side, part in node.factors
    )


def _limits_on(project: Project, result: str) -> Iterator[str]:
    """The text of every requirement, CMC and limit of conformity on a result."""
    spec = project.spec
    for requirement in spec.requirements:
        if requirement.output == result:
            yield requirement.limit or "%"  # as a regulation's limit on a pure number is
    for cmc in spec.cmc.values():
        if cmc.output == result:
            yield from (part.U for part in cmc.declared)
    if not spec.calibration:
        return
    for issued in spec.calibration.each_part.values():
        if issued.output != result or not issued.conformity:
            continue
        for limit in issued.conformity.limits:
            yield limit.max_error
            yield from (bound.text for bound in (limit.lower, limit.upper) if bound)
