"""A budget's file, checked and made ready to evaluate."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

from uncdoc.amounts.scope import Scope
from uncdoc.errors import Invalid, Problems, ProjectError, Where, listed, nearest, quoted
from uncdoc.evaluation.equations import (
    Equations,
    find_dimensions,
    find_kinds,
    parse_equations,
    summed_with,
    undefined_values,
)
from uncdoc.evaluation.inputs.curves import Curve
from uncdoc.evaluation.inputs.input import Input, read_inputs, with_terms
from uncdoc.evaluation.inputs.links import Link, read_links
from uncdoc.evaluation.inputs.own import own_input
from uncdoc.evaluation.levels import antenna_factors, as_antenna_factor, unit_of_sum
from uncdoc.evaluation.outputs import Output, natural_unit, require_dimension
from uncdoc.evaluation.row_groups import RowGroup, row_groups
from uncdoc.expression.calculus import scalar
from uncdoc.expression.dimension import NUMBER, Dimension
from uncdoc.expression.model_functions import ModelFunction
from uncdoc.expression.scale_check import DIFFERENCE, PLAIN, kind_of_value, output_scale
from uncdoc.expression.tree import Call, names
from uncdoc.expression.units import Unit, parse_unit
from uncdoc.gum.fits import FittedForm
from uncdoc.gum.model import Model
from uncdoc.project.compositions import Composition
from uncdoc.project.load import Project
from uncdoc.project.spec.budget import BudgetSpec, CoverageSpec, OutputSpec

_BY_VOLUME = "MJ/m^3"


@dataclass(frozen=True)
class Budget:
    """A measurement model with its inputs, outputs and correlations."""

    id: str
    spec: BudgetSpec
    equations: Equations
    inputs: Mapping[str, Input]
    outputs: Mapping[str, Output]
    links: tuple[Link, ...]
    scope: Scope  # every name's dimension, kind and value at the estimates
    round_up: bool
    varied: frozenset[str] = frozenset()  # the names whose values a sweep, a range or a column replaces
    groups: Mapping[str, RowGroup] = field(default_factory=dict)  # by each input that shares a row
    composition: Composition | None = None  # the one that this budget evaluates

    @property
    def model(self) -> Model:
        """The measurement model."""
        return self.equations.model

    @property
    def title(self) -> str:
        """Its title, or else its id."""
        return self.spec.title or self.id

    @property
    def coverage(self) -> CoverageSpec:
        """How its coverage factor is chosen."""
        return self.spec.coverage or CoverageSpec.model_construct()

    @property
    def upstream(self) -> list[str]:
        """The budgets that its inputs draw on directly."""
        return list(dict.fromkeys(item.origin.budget for item in self.inputs.values() if item.origin))

    @property
    def curves(self) -> dict[str, Curve]:
        """The curves that its inputs draw on, by their names."""
        return {item.curve.name: item.curve for item in self.inputs.values() if item.curve}

    def unit_of(self, name: str) -> Unit:
        """The unit in which any name of the model is shown."""
        if name in self.spec.constants:
            return self.spec.constants[name].value.unit
        if quantity := self.inputs.get(name) or self.outputs.get(name):
            return quantity.unit
        if name in self.model.equalities:
            return self.spec.guess[name].unit
        written = [output.unit for output in self.outputs.values()]
        written += [item.unit for item in self.inputs.values()]
        natural = natural_unit(self.scope.dimensions[name], self.scope.kinds[name], written)
        return calorific_unit(self.model, name) or natural


def calorific_unit(model: Model, name: str) -> Unit | None:
    """MJ/m³ for a name that a function gives in it, since its dimension would pass for a pressure."""
    node = model.equations.get(name)
    if (
        isinstance(node, Call)
        and isinstance(node.function, ModelFunction)
        and node.function.unit == _BY_VOLUME
    ):
        return parse_unit(_BY_VOLUME)
    return None


def compile_budget(
    name: str, project: Project, upstream: Mapping[str, Mapping[str, Output]], varied: Collection[str]
) -> Budget:
    """A budget, ready to evaluate. `varied` are the names that a sweep, a range or a column replaces.

    It raises every problem that can be found, going on with whatever does not depend on a faulty part.
    """
    spec = project.budgets[name]
    problems = Problems()
    unreadable = {key.rpartition("/")[2] for key in project.broken if key.startswith(f"budgets/{name}/")}
    gases = project.gases.get(name, {})
    mixtures = {key: gas.composition.mixture for key, gas in gases.items()}
    equations = parse_equations(spec, unreadable, mixtures, problems)
    inputs = read_inputs(name, project, upstream, problems)
    brought = {own.name: own_input(own, where) for own, where in equations.own_inputs.items()}
    inputs = {key: replace(item, is_varied=key in varied) for key, item in inputs.items()}
    _refuse_moving_forms(inputs, varied, problems)
    units = {key: constant.value.unit for key, constant in spec.constants.items()}
    units |= {key: item.unit for key, item in inputs.items()}
    factors = antenna_factors(equations.model, units)
    inputs |= {key: as_antenna_factor(item) for key, item in inputs.items() if key in factors}
    scope = _scope(spec, equations, inputs | brought, factors, problems)
    wanted = _wanted_outputs(spec, equations, scope.dimensions, units, problems)
    ensembles: dict[str, str] = {}
    for index, group in enumerate(spec.simultaneous):
        ensembles |= dict.fromkeys(group, f"{name}:set{index}")
    summed = summed_with(equations.model)
    for key, item in inputs.items():
        with problems.at(item.spec.where):
            inputs[key] = with_terms(
                item, name, ensembles.get(key, ""), project, scope, key in summed, problems
            )
    has_every_input = len(inputs) == len(spec.inputs) and not unreadable
    links = read_links(spec, inputs, problems) if has_every_input else ()
    inputs |= brought
    outputs = {}
    if scope.complete:
        for key, entry in wanted.items():
            with problems.at(_place_of_output(key, spec, equations)):
                outputs[key] = _output(
                    key,
                    entry,
                    budget=name,
                    spec=spec,
                    equations=equations,
                    inputs=inputs,
                    units=units,
                    scope=scope,
                )
    if problems.found or not scope.complete or f"budgets/{name}" in project.broken:
        raise ProjectError(problems.found)
    round_up = (spec.rounding or project.spec.rounding) == "up"
    return Budget(
        id=name,
        spec=spec,
        equations=equations,
        inputs=inputs,
        outputs=outputs,
        links=links,
        scope=scope,
        round_up=round_up,
        varied=frozenset(varied),
        groups=row_groups(gases.values(), equations.own_inputs),
        composition=project.compositions.get(name),
    )


def _refuse_moving_forms(inputs: Mapping[str, Input], varied: Collection[str], problems: Problems) -> None:
    """Refuse other values for a constant of a curve's form, since the curve is fitted only once."""
    curves = {item.curve for item in inputs.values() if item.curve}
    for curve in sorted(curves, key=lambda curve: curve.name):
        if not isinstance(curve.fit, FittedForm):
            continue
        for name in names(curve.fit.form.node):
            if name in varied and name in curve.fit.form.constants:
                cause = f"The constant '{name}' is given other values, but the curve '{curve.name}' is fitted with it."
                problems.add(curve.where, cause, "Give the curve's form a constant of its own.")


def _scope(
    spec: BudgetSpec,
    equations: Equations,
    inputs: Mapping[str, Input],
    levels: Collection[str],
    problems: Problems,
) -> Scope:
    """Each name's dimension, kind and value at the estimates. `levels` are pure numbers, whatever their units."""
    constants = {name: constant.value for name, constant in spec.constants.items()}
    values = {name: scalar(quantity.si) for name, quantity in constants.items()}
    values |= {name: item.estimate(scalar(item.reading)) for name, item in inputs.items()}
    kinds = {name: kind_of_value(quantity.unit, quantity.number) for name, quantity in constants.items()}
    kinds |= {name: item.kind for name, item in inputs.items()}
    given = {name: quantity.unit.dimension for name, quantity in constants.items()}
    given |= {name: item.unit.dimension for name, item in inputs.items()}
    given |= dict.fromkeys(levels, NUMBER)
    swept = {name.rpartition(".")[2] for name in spec.sweep}
    exact = [name for name, item in inputs.items() if _is_exact(item)]
    fixed = {name: values[name] for name in (*constants, *exact) if name not in swept}
    dimensions = find_dimensions(spec, equations, given, fixed, problems)
    needed = {*spec.inputs, *equations.places}
    needed.update(*equations.model.arguments.values())
    has_unreadable_equation = len(equations.model.equations) < len(equations.places)
    if problems.found or not needed <= dimensions.keys() or has_unreadable_equation:
        return Scope(dimensions, kinds, values, complete=False)
    values = equations.model.evaluate(values)
    kinds = find_kinds(spec, equations, kinds, dimensions, values, problems)
    if not problems.found:
        problems.found = [problem for problem, _ in undefined_values(equations, values)]
    return Scope(dimensions, dict.fromkeys(values, PLAIN) | kinds, values, complete=not problems.found)


def _is_exact(item: Input) -> bool:
    """Whether an input is a typed value without any uncertainty."""
    spec = item.spec
    return bool(spec.value) and not (spec.uncertainty or spec.limits or spec.instrument or item.certified)


def _wanted_outputs(
    spec: BudgetSpec,
    equations: Equations,
    dimensions: Mapping[str, Dimension],
    units: Mapping[str, Unit],
    problems: Problems,
) -> Mapping[str, OutputSpec]:
    """The outputs that the file lists, or else the results that no other equation uses."""
    for name, output in spec.outputs.items():
        with problems.at(spec.at("outputs", name)):
            if name not in equations.places:
                raise Invalid(
                    f"No equation gives the output {quoted(name)}.",
                    nearest(name, equations.places) + f"Add '{name} = …' to the model.",
                )
            level = unit_of_sum(name, equations.model, units)
            if output.unit and name in dimensions and not (level and level.parts == output.unit.parts):
                require_dimension(name, dimensions[name], output.unit)
    if spec.outputs:
        return {name: output for name, output in spec.outputs.items() if name in equations.places}
    model = equations.model
    used: set[str] = set()
    for step in model.steps:
        for name in step.names:
            used.update(by for by in model.arguments[name] if by not in step.names)
    last: list[str] = []
    for step in model.steps:
        if used.isdisjoint(step.names):
            last += step.names
    return dict.fromkeys(last, OutputSpec.model_construct())


def _place_of_output(name: str, spec: BudgetSpec, equations: Equations) -> Where:
    return spec.at("outputs", name) if spec.outputs else equations.places[name]


def _output(
    name: str,
    entry: OutputSpec,
    *,
    budget: str,
    spec: BudgetSpec,
    equations: Equations,
    inputs: Mapping[str, Input],
    units: Mapping[str, Unit],
    scope: Scope,
) -> Output:
    """An output, in the unit that the file gives or else in the one that its author would expect."""
    dimension = scope.dimensions[name]
    kind = scope.kinds[name]
    natural = natural_unit(dimension, kind, (item.unit for item in inputs.values()))
    unit = (
        entry.unit
        or unit_of_sum(name, equations.model, units)
        or calorific_unit(equations.model, name)
        or natural
    )
    if name in equations.model.equalities:
        unit = entry.unit or spec.guess[name].unit
    try:
        unit, shift, kind = output_scale(name, kind, dimension, unit, entry.scale)
    except Invalid as error:
        # A correction that was typed in °C is the likely cause.
        small = []
        for key, item in inputs.items():
            if item.kind.near_zero and item.kind.scale in ("°C", "°F"):
                small.append(f"'{key}' (line {item.spec.where.line})")
        if not small or kind.scale not in ("°C", "°F"):
            raise
        hint = f" A value in {kind.scale} is read as a temperature, not a correction: see {listed(small)}."
        raise Invalid(error.cause + hint, error.remedy) from None
    is_plain_number = bool(entry.scale == "difference" and entry.unit and entry.unit.offset)
    return Output(
        budget=budget,
        name=name,
        unit=unit,
        kind=kind,
        shift=shift,
        value=float(scope.values[name]) + shift,
        description=entry.description,
        where=_place_of_output(name, spec, equations),
        declared=entry.kind,
        drops_zero=is_plain_number and scope.kinds[name] != DIFFERENCE,
    )
