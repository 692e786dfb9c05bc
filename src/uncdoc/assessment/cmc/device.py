"""A chain of budgets as it is for the best existing device."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from uncdoc.errors import Invalid, Problems, Where, listed, nearest, quoted
from uncdoc.evaluation.budget import Budget
from uncdoc.evaluation.engine import Engine, Variable
from uncdoc.evaluation.inputs.components import Component, Term, stated_term
from uncdoc.evaluation.inputs.input import Input
from uncdoc.evaluation.points.values import number_in
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Quantity
from uncdoc.gum.sources import Errors
from uncdoc.project.spec.cmc import BestDeviceSpec
from uncdoc.project.spec.component import ComponentSpec


@dataclass(frozen=True)
class Change:
    """Components of one input that are left out, and any that take their place."""

    budget: str
    input: str
    removed: tuple[Component, ...]
    added: tuple[Component, ...]


@dataclass(frozen=True)
class Device:
    """The engine with its components changed, and the values that are set."""

    engine: Engine
    values: Mapping[Variable, Quantity] = field(default_factory=dict)
    changes: tuple[Change, ...] = ()


@dataclass(frozen=True)
class _Omitted:
    """A term that is left out. It keeps the term's place, since correlations name terms by their position."""

    component: Component

    def errors(self, reading: Array, values: Mapping[str, Array]) -> Errors:
        """No errors at all."""
        return {}


def best_device(spec: BestDeviceSpec | None, engine: Engine, budget: str) -> Device:
    """A budget's chain with the values and components that `best_device` sets, omits or replaces."""
    if spec is None:
        return Device(engine)
    problems = Problems()
    values: dict[Variable, Quantity] = {}
    changes = []
    budgets = {name: engine.budget(name) for name in engine.chain(budget)}
    for name, quantity in spec.set.items():
        with problems.at(spec.at("set", name)):
            variable = engine.variable(budget, name)
            number_in(quantity, variable.unit, f"The value {quantity.text}")
            if values.setdefault(variable, quantity) is not quantity:
                raise Invalid(f"'{name}' is set twice.", "Remove one.")
    # To omit a component is to replace it with none.
    replacements: list[tuple[str, tuple[ComponentSpec, ...], Where]] = []
    for index, name in enumerate(spec.omit):
        replacements.append((name, (), spec.at("omit", index)))
    for name, components in spec.uncertainty.items():
        replacements.append((name, components, spec.at("uncertainty", name)))
    for name, components, where in replacements:
        with problems.at(where):
            owner, item, indices = _named(name, budgets, budget)
            added = _terms(components, owner, item, problems)
            terms = list(item.terms)
            for index in indices:
                terms[index] = _Omitted(terms[index].component)
            changed = replace(item, terms=(*terms, *added))
            budgets[owner.id] = replace(owner, inputs={**owner.inputs, item.name: changed})
            removed = tuple(item.terms[index].component for index in indices)
            changes.append(Change(owner.id, item.name, removed, tuple(term.component for term in added)))
    problems.raise_any()
    return Device(engine.with_budgets(budget, budgets), values, tuple(changes))


def _named(text: str, budgets: Mapping[str, Budget], own: str) -> tuple[Budget, Input, list[int]]:
    """The input and the terms that `input`, `input.component` or either after `budget.` names."""
    inputs: dict[str, tuple[Budget, Input]] = {}
    for budget in budgets.values():
        inputs |= {f"{budget.id}.{name}": (budget, item) for name, item in budget.inputs.items()}
    inputs |= {name: (budgets[own], item) for name, item in budgets[own].inputs.items()}
    key = max((key for key in inputs if text == key or text.startswith(f"{key}.")), key=len, default="")
    if not key:
        raise Invalid(
            f"{quoted(text)} is not an input of '{own}'.",
            nearest(text, inputs)
            + "Write input or input.component, after 'budget.' for an earlier budget's.",
        )
    (budget, item) = inputs[key]
    component = text[len(key) + 1 :]
    if item.origin and not component:
        raise Invalid(
            f"'{item.name}' is the result {item.origin.id}.",
            f"Name inputs of that budget, as {item.origin.budget}.name, or one of this input's own components.",
        )
    present = {}
    for index, term in enumerate(item.terms):
        if not isinstance(term, _Omitted):
            present[index] = term.component.name
    indices = [index for index, name in present.items() if component in ("", name)]
    if not indices and (component or item.terms):
        raise Invalid(
            f"There is no component {quoted(text)}, or it is named twice.",
            nearest(component, present.values())
            + f"'{item.name}' has {listed(present.values()) or 'no others'}.",
        )
    return budget, item, indices


def _terms(specs: tuple[ComponentSpec, ...], budget: Budget, item: Input, problems: Problems) -> list[Term]:
    assert item.reader
    terms: list[Term] = []
    for index, spec in enumerate(specs, len(item.terms)):
        with problems.at(spec.where):
            identity = f"{budget.id}:{item.name}:best-device:{index}"
            terms.append(stated_term(spec, item.reader, own_id=identity, common_id=identity, source=""))
    return terms
