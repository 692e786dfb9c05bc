"""Input quantities: where each estimate comes from, and its terms of uncertainty."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from difflib import get_close_matches

from uncdoc.amounts.amount import Amount
from uncdoc.amounts.meaning import Beside, Zero
from uncdoc.amounts.reader import AmountReader
from uncdoc.amounts.scope import Scope
from uncdoc.errors import Invalid, Problems, ProjectError, located, nearest, quoted, refusal
from uncdoc.evaluation.certificates.applied import Certified
from uncdoc.evaluation.certificates.comparable import require_comparable
from uncdoc.evaluation.certificates.drift import drift_term
from uncdoc.evaluation.certificates.lookup import Known, certify, drift_place
from uncdoc.evaluation.certificates.meter_terms import meter_terms
from uncdoc.evaluation.certificates.terms import following
from uncdoc.evaluation.inputs.components import Component, Term, stated_term
from uncdoc.evaluation.inputs.curve_readings import CurveReading, curve_terms, read_on_curve, with_own_terms
from uncdoc.evaluation.inputs.curves import Curve, certified_curve, named_curve, read_fits
from uncdoc.evaluation.inputs.fits import Coefficient, coefficient_terms, read_coefficient
from uncdoc.evaluation.inputs.groups import load_groups
from uncdoc.evaluation.inputs.limits import limits_term, middle
from uncdoc.evaluation.inputs.ranges import ranged_terms
from uncdoc.evaluation.inputs.readings import Readings, load_readings, type_a_term, with_unit
from uncdoc.evaluation.outputs import Output
from uncdoc.expression.calculus import scalar
from uncdoc.expression.scale_check import DIFFERENCE, Kind, kind_of_value
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Quantity, Unit, require_match, written
from uncdoc.project.load import Project
from uncdoc.project.spec.component import ComponentSpec
from uncdoc.project.spec.input import InputSpec
from uncdoc.project.spec.instrument import InstrumentSpec


@dataclass(frozen=True)
class Input:
    """An input quantity: its estimate, where that comes from, and its components of uncertainty."""

    name: str
    spec: InputSpec
    unit: Unit
    kind: Kind
    reading: float  # SI, before any correction
    readings: Readings | None = None
    origin: Output | None = None  # the upstream result that it is, or at which its curve is read
    correction: Callable[[Array], Array] | None = None  # added to the reading, in SI
    terms: tuple[Term, ...] = ()
    certified: Certified | None = None  # the certificate's result that corrects it or gives its value
    coefficient: Coefficient | None = None
    on_curve: CurveReading | None = None
    reader: AmountReader | None = None  # of the amounts beside it
    is_varied: bool = False  # a sweep, a range or a column replaces its value

    @property
    def components(self) -> list[Component]:
        """What the document says of each of its terms."""
        return [term.component for term in self.terms]

    @property
    def amounts(self) -> list[Amount]:
        """Every amount that was read for its components."""
        amounts: list[Amount] = []
        for term in self.terms:
            amounts += term.component.amounts
        return amounts

    @property
    def curve(self) -> Curve | None:
        """The least-squares curve that it draws on."""
        if taken := self.coefficient or self.on_curve:
            return taken.curve
        if self.certified and self.certified.stated.curve:
            return certified_curve(self.certified.stated)
        return None

    @property
    def follows(self) -> str:
        """The input or constant at whose value its certificate is read."""
        return self.certified.condition.name if self.certified and self.certified.condition else ""

    def estimate(self, reading: Array, values: Mapping[str, Array] | None = None) -> Array:
        """Its value at a reading, after any correction.

        `values` holds what it follows; without them, that is at its estimate.
        """
        if self.certified and values:
            return self.certified.estimate(reading, values)
        return reading + self.correction(reading) if self.correction else reading


def read_inputs(
    budget: str, project: Project, upstream: Mapping[str, Mapping[str, Output]], problems: Problems
) -> dict[str, Input]:
    """The estimates of those of a budget's inputs that can be read, in the budget's order."""
    specs = project.budgets[budget].inputs
    constants = project.budgets[budget].constants
    curves = read_fits(budget, project, problems)
    inputs = {}
    known: dict[str, Quantity | None] = {name: constant.value for name, constant in constants.items()}
    wanted = {spec.read_at for spec in specs.values()}
    # Those whose tables are read at another input come last, when that is known.
    for name in sorted(specs, key=lambda name: bool(specs[name].read_at)):
        spec = specs[name]
        if f"budgets/{budget}/{spec.read_at}" in project.broken:
            continue
        with problems.at(spec.where):
            if spec.coefficient is not None:
                inputs[name] = _coefficient(name, spec, read_coefficient(spec, budget, curves, project))
            elif spec.fit:
                curve = named_curve(spec, budget, curves, project)
                origin = None
                if spec.draws_on is not None:
                    origin = _origin(spec, spec.draws_on, project, upstream)
                inputs[name] = _on_curve(name, spec, read_on_curve(spec, curve, project.folder, origin))
            else:
                inputs[name] = _with_certificate(name, spec, project, upstream, known)
        if name in wanted and not spec.read_at:
            known[name] = _as_quantity(inputs[name]) if name in inputs else None
    return {name: inputs[name] for name in specs if name in inputs}


def _as_quantity(item: Input) -> Quantity:
    value = float(item.estimate(scalar(item.reading)))
    return Quantity(item.unit.from_si(value), item.unit, written(value, item.unit, 7))


def _kind(unit: Unit, value: float) -> Kind:
    """The kind of a computed figure. A correction in °C is a difference, though nobody wrote it as one."""
    kind = kind_of_value(unit, unit.from_si(value))
    is_one_symbol = [power for _, power in unit.parts] == [1]
    return DIFFERENCE if kind.counted and is_one_symbol else kind


def _shown_in(spec: InputSpec, unit: Unit, what: str) -> Unit:
    """The unit of what a curve gives in `unit`."""
    if not spec.unit:
        return unit
    with located(spec.at("unit")):
        require_match(unit, spec.unit, what)
        if unit.scale:
            require_comparable(unit, spec.unit, what)
    return spec.unit if unit.scale or unit.is_level else spec.unit.difference()


def _coefficient(name: str, spec: InputSpec, coefficient: Coefficient) -> Input:
    unit = _shown_in(spec, coefficient.unit, "The coefficient")
    value = coefficient.value
    return Input(name, spec, unit, kind=_kind(unit, value), reading=value, coefficient=coefficient)


def _on_curve(name: str, spec: InputSpec, reading: CurveReading) -> Input:
    unit = _shown_in(spec, reading.value_unit, "What the curve gives")
    value = reading.value
    return Input(
        name, spec, unit, kind=_kind(unit, value), reading=value, origin=reading.origin, on_curve=reading
    )


def _with_certificate(
    name: str, spec: InputSpec, project: Project, upstream: Mapping[str, Mapping[str, Output]], known: Known
) -> Input:
    """An input's estimate, corrected by any certificate that it names, or else taken from that."""
    # An unknown instrument is reported with the terms, so that the model is still checked.
    instrument = project.instruments.get(spec.instrument) or InstrumentSpec.model_construct()
    has_reading = spec.value or spec.readings or spec.groups or spec.limits or spec.origin is not None
    if not has_reading:
        certified = certify(spec, instrument, None, project, known)
        assert certified
        unit = certified.unit
        value = certified.reading
        return Input(name, spec, unit, kind=_kind(unit, value), reading=value, certified=certified)
    item = read_input(name, spec, project, upstream)
    certified = certify(spec, instrument, (item.unit, item.reading), project, known)
    if not certified:
        return item
    correction = certified.correction if certified.stated.figure else None
    return replace(item, certified=certified, correction=correction)


def read_input(
    name: str, spec: InputSpec, project: Project, upstream: Mapping[str, Mapping[str, Output]]
) -> Input:
    """An input's estimate. Its terms follow once the model has values, since their amounts may use them."""
    if spec.origin is not None:
        origin = _origin(spec, spec.origin, project, upstream)
        if spec.unit and spec.unit != origin.unit:
            raise refusal(spec.at("unit"), "A chained input keeps the unit of its result.", "Remove 'unit'.")
        return Input(name, spec, origin.unit, kind=origin.kind, reading=origin.value, origin=origin)
    readings = load_groups(spec.groups, spec.unit, project.folder) if spec.groups else None
    if spec.readings:
        readings = load_readings(spec, spec.readings, project.folder)
    if readings:
        unit = readings.unit
        kind = kind_of_value(unit, readings.mean)
        return Input(name, spec, unit, kind=kind, reading=unit.to_si(readings.mean), readings=readings)
    value = with_unit(spec.value, spec.unit) if spec.value else middle(spec)
    if spec.unit:
        with located(spec.at("unit")):
            require_match(value.unit, spec.unit, "The value")
    if value.unit.offset and value.si < 0:
        cause = f"{value.text} is below absolute zero."
        raise refusal(spec.at("value"), cause, "Correct it; write a difference in K or bar.")
    return Input(name, spec, value.unit, kind=kind_of_value(value.unit, value.number), reading=value.si)


def _origin(
    spec: InputSpec, target: str, project: Project, upstream: Mapping[str, Mapping[str, Output]]
) -> Output:
    """The result of an earlier budget that `target` names as budget.output."""
    budget, _, output = target.rpartition(".")
    if output in upstream.get(budget, ()):
        return upstream[budget][output]
    if budget not in upstream and (budget in project.budgets or f"budgets/{budget}" in project.broken):
        raise ProjectError([])  # that budget's own problems say why
    known = []
    for name, outputs in upstream.items():
        known += [f"{name}.{key}" for key in outputs]
    raise refusal(
        spec.at("from"),
        f"There is no result {quoted(target)}.",
        nearest(target, known) + "Write budget.output, where the budget is a file's name without .yaml.",
    )


def with_terms(
    item: Input,
    budget: str,
    ensemble: str,
    project: Project,
    scope: Scope,
    is_summed: bool,
    problems: Problems,
) -> Input:
    """The input with its components, which may use any name of the budget."""
    spec = item.spec
    own = f"{budget}:{item.name}"
    instrument = _instrument(spec, project)
    parameters = {**instrument.parameters, **spec.parameters}
    reader = AmountReader(_beside(item, is_summed), item.reading, parameters, scope)
    with problems.at(spec.where):
        _refuse_misspelt(parameters, [instrument.overall, *instrument.uncertainty, *spec.uncertainty])
    terms: list[Term] = []
    if item.readings:
        terms.append(
            type_a_term(
                spec, item.readings, reader, identity=f"{own}:readings", ensemble=ensemble, cited=spec.source
            )
        )
    if spec.limits:
        terms.append(limits_term(spec, item.reading, reader.beside, f"{own}:limits"))
    if item.on_curve:
        on_curve = with_own_terms(item.on_curve, spec, own, scope)
        item = replace(item, on_curve=on_curve)
        terms += curve_terms(on_curve, spec, item.unit)
    if item.coefficient:
        terms += coefficient_terms(item.coefficient, spec, item.unit)
    certified = item.certified
    # An instrument's overall figure takes the place of its own certificate's uncertainty too.
    if certified and not (certified.instrument and instrument.overall):
        with problems.at(spec.at("certificate")):
            terms += meter_terms(item.name, certified, reader)
        if certified.history:
            terms.append(drift_term(certified, project, drift_place(spec, instrument)))
    terms += _instrument_terms(item, instrument, reader, own=own, project=project, problems=problems)
    for index, component in enumerate(spec.uncertainty):
        with problems.at(component.at(component.size_key)):
            identity = f"{own}:{index}"
            term = stated_term(component, reader, own_id=identity, common_id=identity, source=spec.source)
            terms.append(following(term, item.name, certified))
    return replace(item, terms=tuple(terms), reader=reader)


def _instrument_terms(
    item: Input,
    instrument: InstrumentSpec,
    reader: AmountReader,
    own: str,
    project: Project,
    problems: Problems,
) -> list[Term]:
    """The rows from an instrument's specification, and from its range. `own` is the input's id."""
    spec = item.spec
    terms: list[Term] = []
    # What an instrument's data sheet says cannot change its meaning at a reading of zero.
    zero = Zero.READING if item.reading == 0 else Zero.NO
    instrument_reader = replace(reader, beside=replace(reader.beside, zero=zero))
    components = [instrument.overall] if instrument.overall else instrument.uncertainty
    for index, component in enumerate(components):
        with problems.at(component.where, f"For '{item.name}' at {spec.where}: "):
            term = stated_term(
                component,
                instrument_reader,
                own_id=f"{own}:instrument:{index}",
                common_id=f"instrument/{spec.instrument}:{index}",
                source=instrument.source or spec.source,
                instrument=spec.instrument,
            )
            terms.append(following(term, item.name, item.certified))
    if (instrument.ranges and not instrument.overall) or spec.range:
        with problems.at(spec.at("range")):
            if f"instruments/{spec.instrument}" not in project.broken:
                terms += ranged_terms(spec, instrument, instrument_reader, own)
    return terms


def _beside(item: Input, is_summed: bool) -> Beside:
    zero = Zero.NO
    if item.reading == 0:
        zero = Zero.READING if item.is_varied else Zero.CORRECTION
    return Beside(item.unit, item.name, zero=zero, is_summed=is_summed)


def _refuse_misspelt(parameters: Collection[str], components: Iterable[ComponentSpec | None]) -> None:
    """Refuse an unused parameter that is nearly a used one, since the original's value would stay in force."""
    amounts = []
    for component in filter(None, components):
        amounts.append(f"{getattr(component, component.size_key)} {component.over}")
    text = _as_words(" ".join(amounts))
    used = [name for name in parameters if re.search(rf"\b{re.escape(_as_words(name))}\b", text)]
    long_names = [name for name in used if len(name) > 3]  # short symbols are all much alike
    for name in parameters:
        if name in used or not name.isalpha():
            continue
        if meant := get_close_matches(name, long_names, n=1, cutoff=0.85):
            raise Invalid(
                f"No amount uses the parameter '{name}'.", f"Did you mean '{meant[0]}'? If not, remove it."
            )


def _as_words(text: str) -> str:
    return text.lower().replace("_", " ")


def _instrument(spec: InputSpec, project: Project) -> InstrumentSpec:
    """The instrument that an input names, or an empty one."""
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
