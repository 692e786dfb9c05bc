"""The station's operating point, and the declaration that the model is the one it runs."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from uncdoc.assessment.compliance.judgement import Judgement
from uncdoc.assessment.compliance.totals.total import Total
from uncdoc.errors import Finding, Invalid, Problems, ProjectError, nearest, quoted
from uncdoc.evaluation.checks.sources import unknown_source
from uncdoc.evaluation.engine import Variable
from uncdoc.evaluation.results import Evaluation
from uncdoc.expression.units import Unit
from uncdoc.findings.compliance import MODEL_UNCONFIRMED
from uncdoc.findings.entry import Part
from uncdoc.project.load import Project

STATION = Part.STATION.named("station")
_MOST_CONDITIONS = 10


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
    """Findings about the confirmation that the models are what the station runs."""
    station = project.spec.station
    if not station:
        return
    confirmed = station.model_confirmed
    if confirmed:
        yield from unknown_source(
            project, "The confirmation", confirmed.source, confirmed.at("source"), STATION
        )
    if not (confirmed and confirmed.by):
        yield MODEL_UNCONFIRMED.at(project.spec.at("station"), STATION)


def conditions(
    evaluation: Evaluation, totals: Mapping[str, Total], judged: Sequence[Judgement], problems: Problems
) -> tuple[Condition, ...]:
    """The quantities that describe the operating point: those that the station lists, or else the usual ones."""
    station = evaluation.engine.project.spec.station
    if not station:
        return ()
    found = []
    for index, target in enumerate(station.conditions or _usual_conditions(totals, judged)):
        with problems.at(station.at("conditions", index)):
            found.append(_condition(evaluation, target))
    return tuple(_told_apart(one, found) for one in found)


def _usual_conditions(totals: Mapping[str, Total], judged: Sequence[Judgement]) -> list[str]:
    """The inputs that data, ranges and sweeps vary, and then the results that are judged."""
    varied: list[Variable] = []
    for total in totals.values():
        varied += total.variables
    for judgement in judged:
        if judgement.range:
            varied += [axis.variable for axis in judgement.range.axes]
        if judgement.sweep:
            varied += [axis.variable for axis in (judgement.sweep.axis, *judgement.sweep.others)]
    names = [f"{variable.budget}.{variable.name}" for variable in varied]
    names += [judgement.output.id for judgement in judged]
    return list(dict.fromkeys(names))[:_MOST_CONDITIONS]


def _told_apart(one: Condition, every: Sequence[Condition]) -> Condition:
    """The condition with its budget's title, where a parallel run has the same quantity."""
    alike = [other for other in every if (other.name, other.description) == (one.name, one.description)]
    if len(alike) == 1:
        return one
    return replace(one, description=f"{one.description} ({one.budget})" if one.description else one.budget)


def _condition(evaluation: Evaluation, target: str) -> Condition:
    owner, _, name = target.rpartition(".")
    engine = evaluation.engine
    has_file = owner in engine.project.budgets or f"budgets/{owner}" in engine.project.broken
    if has_file and owner not in engine.nominal:
        raise ProjectError([])  # that budget's own problems say why
    if state := engine.nominal.get(owner):
        budget = state.budget
        unit = state.budget.unit_of
        if name in budget.outputs:
            result = evaluation.result(target)
            description = result.output.description or budget.title
            return Condition(budget.title, name, description, result.value, result.unit, result.U)
        if given := budget.spec.inputs.get(name) or budget.spec.constants.get(name):
            value = unit(name).from_si(float(state.values[name]))
            return Condition(budget.title, name, given.description, value, unit(name))
    known = []
    for other, state in engine.nominal.items():
        known += [f"{other}.{key}" for key in (*state.budget.outputs, *state.budget.inputs)]
    raise Invalid(
        f"There is no result, input or constant {quoted(target)}.",
        nearest(target, known) + "Write budget.name.",
    )
