"""The station's operating point, and the declaration that the model is the one it runs."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from uncdoc.assessment.compliance.judgement import Judgement
from uncdoc.assessment.compliance.totals.total import Total
from uncdoc.errors import Finding, Invalid, Problems, ProjectError, nearest, quoted
from uncdoc.evaluation.checks.sources import unknown_source
from uncdoc.evaluation.results import Evaluation
from uncdoc.expression.units import Unit
from uncdoc.findings.compliance import MODEL_UNCONFIRMED
from uncdoc.findings.entry import Part
from uncdoc.project.load import Project

STATION = Part.STATION.named("station")


@dataclass(frozen=True)
class Condition:
    """One quantity of the operating point."""

    budget: str  # its title
    name: str
    description: str
    value: float
    unit: Unit
    U: float = 0.0  # of a result


def station_findings(project: Project) -> Iterator[Finding]:
    station = project.spec.station
    if station and (confirmed := station.model_confirmed):
        yield from unknown_source(
            project, "The confirmation", confirmed.source, confirmed.at("source"), STATION
        )
    if station and not (station.model_confirmed and station.model_confirmed.by):
        yield MODEL_UNCONFIRMED.at(project.spec.at("station"), STATION)


def conditions(
    evaluation: Evaluation, totals: Mapping[str, Total], judged: Sequence[Judgement], problems: Problems
) -> tuple[Condition, ...]:
    if not (station := evaluation.engine.project.spec.station):
        return ()
    varied = [variable for total in totals.values() for variable in total.variables]
    for judgement in judged:
        varied += [axis.variable for axis in judgement.range.axes] if judgement.range else []
        varied += [axis.variable for axis in (s.axis, *s.others)] if (s := judgement.sweep) else []
    usual = [*(f"{v.budget}.{v.name}" for v in varied), *(j.output.id for j in judged)]
    found = []
    for index, target in enumerate(station.conditions or list(dict.fromkeys(usual))[:10]):
        with problems.at(station.at("conditions", index)):
            found.append(_condition(evaluation, target))
    return tuple(_told_apart(one, found) for one in found)


def _told_apart(one: Condition, every: Sequence[Condition]) -> Condition:
    """With its budget's title, where a parallel run has the same quantity."""
    alike = [other for other in every if (other.name, other.description) == (one.name, one.description)]
    if len(alike) == 1:
        return one
    return replace(one, description=f"{one.description} ({one.budget})" if one.description else one.budget)


def _condition(evaluation: Evaluation, target: str) -> Condition:
    owner, _, name = target.rpartition(".")
    engine = evaluation.engine
    if owner not in engine.nominal and (
        owner in engine.project.budgets or f"budgets/{owner}" in engine.project.broken
    ):
        raise ProjectError([])  # that budget's own problems say why
    if state := engine.nominal.get(owner):
        budget, unit = state.budget, state.budget.unit_of
        if name in budget.outputs:
            result = evaluation.result(target)
            description = result.output.description or budget.title
            return Condition(budget.title, name, description, result.value, result.unit, result.U)
        if given := budget.spec.inputs.get(name) or budget.spec.constants.get(name):
            return Condition(
                budget.title,
                name,
                given.description,
                unit(name).from_si(float(state.values[name])),
                unit(name),
            )
    known = [f"{b}.{n}" for b, s in engine.nominal.items() for n in (*s.budget.outputs, *s.budget.inputs)]
    raise Invalid(
        f"There is no result, input or constant {quoted(target)}.",
        nearest(target, known) + "Write budget.name.",
    )
