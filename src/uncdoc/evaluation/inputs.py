"""Input quantities: where each estimate comes from, and its terms of uncertainty."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from uncdoc.errors import Problems, ProjectError, located, nearest, quoted, refusal
from uncdoc.evaluation.components import Term, stated_term
from uncdoc.evaluation.outputs import Output
from uncdoc.evaluation.readings import Readings, load_readings, type_a_term, with_unit
from uncdoc.evaluation.sizes import Scope, SizeReader
from uncdoc.expression.scale_check import Kind, kind_of_value
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Unit, require_match
from uncdoc.project.load import Project
from uncdoc.project.spec.budget import InputSpec
from uncdoc.project.spec.instrument import InstrumentSpec


@dataclass(frozen=True)
class Input:
    name: str
    spec: InputSpec
    unit: Unit
    kind: Kind
    reading: float  # SI, before any correction
    readings: Readings | None = None
    origin: Output | None = None  # the upstream result that it is
    correction: Callable[[Array], Array] | None = None  # added to the reading, in SI
    terms: tuple[Term, ...] = ()

    def estimate(self, reading: Array) -> Array:
        return reading + self.correction(reading) if self.correction else reading


def read_input(
    name: str, spec: InputSpec, project: Project, upstream: Mapping[str, Mapping[str, Output]]
) -> Input:
    """An input's estimate. Its terms follow once the model has values, since their sizes may use them."""
    if spec.origin is not None:
        origin = _origin(spec, spec.origin, project, upstream)
        if spec.unit and spec.unit != origin.unit:
            raise refusal(spec.at("unit"), "A chained input keeps the unit of its result.", "Remove 'unit'.")
        return Input(name, spec, origin.unit, origin.kind, origin.value, origin=origin)
    if spec.readings:
        readings = load_readings(spec, spec.readings, project.folder)
        unit = readings.unit
        return Input(
            name, spec, unit, kind_of_value(unit, readings.mean), unit.to_si(readings.mean), readings
        )
    assert spec.value
    value = with_unit(spec.value, spec.unit)
    if spec.unit:
        with located(spec.at("unit")):
            require_match(value.unit, spec.unit, "The value")
    return Input(name, spec, value.unit, kind_of_value(value.unit, value.number), value.si)


def _origin(
    spec: InputSpec, target: str, project: Project, upstream: Mapping[str, Mapping[str, Output]]
) -> Output:
    budget, _, output = target.rpartition(".")
    if output in upstream.get(budget, ()):
        return upstream[budget][output]
    if budget not in upstream and (budget in project.budgets or f"budgets/{budget}" in project.broken):
        raise ProjectError([])  # that budget's own problems say why
    known = [f"{name}.{key}" for name, outputs in upstream.items() for key in outputs]
    raise refusal(
        spec.at("from"),
        f"There is no result {quoted(target)}.",
        nearest(target, known) + "Write budget.output, where the budget is a file's name without .yaml.",
    )


def with_terms(
    item: Input, budget: str, ensemble: str, project: Project, scope: Scope, problems: Problems
) -> Input:
    spec, own = item.spec, f"{budget}:{item.name}"
    instrument = _instrument(spec, project)
    reader = SizeReader(item.unit, item.reading, {**instrument.parameters, **spec.parameters}, scope)
    terms: list[Term] = []
    if item.readings:
        terms.append(type_a_term(spec, item.readings, f"{own}:readings", ensemble))
    for index, component in enumerate([instrument.overall] if instrument.overall else instrument.uncertainty):
        with problems.at(component.where, f"For '{item.name}' at {spec.where}: "):
            terms.append(
                stated_term(
                    component,
                    reader,
                    own_id=f"{own}:instrument:{index}",
                    common_id=f"instrument/{spec.instrument}:{index}",
                    source=instrument.source or spec.source,
                    instrument=spec.instrument,
                )
            )
    for index, component in enumerate(spec.uncertainty):
        with problems.at(component.at(component.size_key)):
            identity = f"{own}:{index}"
            terms.append(
                stated_term(component, reader, own_id=identity, common_id=identity, source=spec.source)
            )
    return replace(item, terms=tuple(terms))


def _instrument(spec: InputSpec, project: Project) -> InstrumentSpec:
    if not spec.instrument or f"instruments/{spec.instrument}" in project.broken:
        return InstrumentSpec.model_construct()
    if spec.instrument not in project.instruments:
        raise refusal(
            spec.at("instrument"),
            f"There is no instrument {quoted(spec.instrument)}.",
            nearest(spec.instrument, project.instruments)
            + f"Describe it in instruments/{spec.instrument}.yaml.",
        )
    return project.instruments[spec.instrument]
