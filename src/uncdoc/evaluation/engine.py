"""All the budgets of a project, chained, and evaluated at any operating points."""

from collections.abc import Callable, Collection, Mapping
from copy import copy
from dataclasses import dataclass

from uncdoc.errors import Invalid, Problems, ProjectError, listed, nearest, quoted
from uncdoc.evaluation.budget import Budget, compile_budget
from uncdoc.evaluation.outputs import Output
from uncdoc.evaluation.points.varied import varied_names
from uncdoc.evaluation.state import State, model_values, propagate
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Unit
from uncdoc.gum.loops import strong_components
from uncdoc.gum.model import Values
from uncdoc.project.load import Project


@dataclass(frozen=True)
class Variable:
    """An input or constant that can be given other values."""

    budget: str
    name: str
    unit: Unit
    description: str


class Engine:
    """The budgets of a project at their estimates, and the means to evaluate them anywhere else."""

    def __init__(self, project: Project, problems: Problems) -> None:
        """Budgets with problems, and those that draw on them, are left out."""
        self.project = project
        self.nominal: dict[str, State] = {}  # each after those that it draws on
        outputs: dict[str, Mapping[str, Output]] = {}
        graph = {}
        for name, spec in project.budgets.items():
            results = [entry.draws_on for entry in spec.inputs.values() if entry.draws_on]
            graph[name] = [result.rpartition(".")[0] for result in results]
        varied = varied_names(project, graph)
        first = {name: graph[name] for name in project.spec.order if name in graph}
        for name, *others in strong_components(first | graph):
            with problems.at(project.budgets[name].at("inputs")):
                if others or name in graph[name]:
                    raise Invalid(
                        f"The chain of 'from' goes in a circle, through {listed([name, *others])}.",
                        "Put equations that depend on each other into one budget.",
                    )
                state = propagate(compile_budget(name, project, outputs, varied[name]), self.nominal, {})
                if fault := state.fault():
                    raise ProjectError([fault[0]])
                self.nominal[name] = state
                outputs[name] = state.budget.outputs

    def budget(self, name: str) -> Budget:
        """The budget with this id."""
        return self.nominal[name].budget

    def chain(self, name: str) -> list[str]:
        """A budget and all that it draws on, each after its own sources. Other budgets do not affect the order."""
        graph = {name: self.budget(name).upstream}
        pending = list(graph[name])
        while pending:
            other = pending.pop()
            if other not in graph:
                graph[other] = self.budget(other).upstream
                pending += graph[other]
        return [members[0] for members in strong_components(graph)]

    def output(self, target: str) -> Output:
        """The result named `budget.output`."""
        budget, _, name = target.rpartition(".")
        if budget in self.nominal and name in self.budget(budget).outputs:
            return self.budget(budget).outputs[name]
        has_file = budget in self.project.budgets or f"budgets/{budget}" in self.project.broken
        if has_file and budget not in self.nominal:
            raise ProjectError([])  # that budget's own problems say why
        known = [output.id for state in self.nominal.values() for output in state.budget.outputs.values()]
        raise Invalid(
            f"There is no result {quoted(target)}.", nearest(target, known) + "Write budget.output."
        )

    def owner(
        self, budget: str, target: str, what: str, names: Callable[[Budget], Collection[str]]
    ) -> Budget:
        """The budget, along a chain, that has `name` or `budget.name` among its `names`."""
        prefix, _, name = target.rpartition(".")
        chain = [self.budget(other) for other in self.chain(budget)]
        having = [other for other in chain if prefix in ("", other.id) and name in names(other)]
        if not having:
            known: list[str] = []
            for other in chain:
                qualifier = "" if other.id == budget else f"{other.id}."
                known += [qualifier + own for own in names(other)]
        if not having:
            known = [n if b.id == budget else f"{b.id}.{n}" for b in chain for n in names(b)]
            raise Invalid(
                f"{quoted(target)} is not {what} of '{budget}' or of a budget that it draws on.",
                nearest(target, known) + "Write name or budget.name.",
            )
        if len(having) > 1 and having[-1].id != budget:
            raise Invalid(f"Several budgets have {what} '{name}'.", f"Write, say, {having[-1].id}.{name}.")
        return having[-1]

    def variable(self, budget: str, target: str) -> Variable:
        """An input or constant behind a budget."""
        target = self.project.fraction_named(target, self.chain(budget)) or target
        found = self.owner(budget, target, "an input", lambda other: [*other.inputs, *other.spec.constants])
        name = target.rpartition(".")[2]
        item = found.inputs.get(name)
        if item and item.origin:
            source = self.budget(item.origin.budget)
            example = next(iter(source.inputs), "name")
            verb = "is read at" if item.on_curve else "is"
            raise Invalid(
                f"'{name}' {verb} the result {item.origin.id}, whose uncertainty depends on how it comes about.",
                f"Vary an input of that budget instead, as in {source.id}.{example}.",
            )
        return self.given(found.id, name)

    def given(self, budget: str, name: str) -> Variable:
        """One of a budget's own inputs or constants."""
        own = self.budget(budget)
        spec = own.spec.constants.get(name) or own.inputs[name].spec
        return Variable(budget, name, own.unit_of(name), spec.description)

    def is_input(self, variable: Variable) -> bool:
        """Whether a variable is an input, and not a constant."""
        return variable.name in self.budget(variable.budget).inputs

    def at(self, budget: str, points: Mapping[Variable, Array]) -> dict[str, State]:
        """The states along a budget's chain, with variables set to arrays (SI) of one length.

        A point at which the model has no value holds NaN: ask each state for its `fault`.
        """
        states: dict[str, State] = {}
        for name in self.chain(budget):
            overrides = _overrides(name, points)
            nominal = self.nominal[name]
            upstream = nominal.budget.upstream
            if overrides or any(states[other] is not self.nominal[other] for other in upstream):
                states[name] = propagate(nominal.budget, states, overrides)
            else:
                states[name] = nominal
        return states

    def values_at(
        self, budget: str, points: Mapping[Variable, Array], *, corrected: bool = True
    ) -> dict[str, Values]:
        """The values alone, by budget. Without `corrected`, no certificate corrects a reading."""
        values: dict[str, Values] = {}
        for name in self.chain(budget):
            own = self.budget(name)
            chained = {}
            for key, item in own.inputs.items():
                if item.origin:
                    chained[key] = values[item.origin.budget][item.origin.name] + item.origin.shift
            _, values[name] = model_values(own, chained, _overrides(name, points), corrected=corrected)
        return values

    def with_budgets(self, budget: str, changed: Mapping[str, Budget]) -> "Engine":
        """An engine for one budget's chain, in which some budgets are written otherwise."""
        other = copy(self)
        other.nominal = {}
        for name in self.chain(budget):
            other.nominal[name] = propagate(changed.get(name) or self.budget(name), other.nominal, {})
        return other


def _overrides(budget: str, points: Mapping[Variable, Array]) -> Values:
    """The values that the points give to one budget's own names."""
    return {variable.name: x for variable, x in points.items() if variable.budget == budget}
