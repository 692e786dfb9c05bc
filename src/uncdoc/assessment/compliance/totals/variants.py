"""A budget as it stands in some rows only: with a run shut, or with replacement data."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

import numpy as np

from uncdoc.errors import located, refusal
from uncdoc.evaluation.budget import Budget
from uncdoc.evaluation.engine import Variable
from uncdoc.evaluation.inputs.components import Component, Term, stated_term
from uncdoc.expression.tree import Array
from uncdoc.gum.sources import Errors
from uncdoc.project.spec.operating_data import ReplacementSpec


@dataclass(frozen=True)
class _Silent:
    """A term whose errors are not counted."""

    term: Term

    @property
    def component(self) -> Component:
        """The component of the term that it silences."""
        return self.term.component

    def errors(self, reading: Array, values: Mapping[str, Array]) -> Errors:
        """Zero for each of that term's sources."""
        return {source: np.zeros(()) for source in self.term.errors(reading, values)}


def with_shut(budget: Budget, shut: Collection[str], silent: Collection[str]) -> Budget:
    """The budget with no certificate read at the `shut` flows, and no errors in the `silent` inputs."""
    inputs = dict(budget.inputs)
    for name, item in budget.inputs.items():
        if name in shut or item.follows in shut:
            inputs[name] = replace(item, certified=None, correction=None)
        if name in silent or item.follows in silent:
            inputs[name] = replace(inputs[name], terms=tuple(map(_Silent, item.terms)))
    return replace(budget, inputs=inputs)


def zero_corrections(budget: Budget, flow: str, flows: Collection[str]) -> list[str]:
    """The inputs of value zero that are added to this flow and to no other, as its zero stability is."""
    values = {}
    for place, name in enumerate((*budget.inputs, *budget.spec.constants), 1):
        # Each is moved by its own fraction, so that two slopes are equal only if the equations make them so.
        values[name] = budget.scope.values[name] * (1 + 1e-4 * place**0.5)
    with np.errstate(all="ignore"):
        partials = budget.model.partials(budget.model.evaluate(values, budget.scope.values))
    found = []
    for name, item in budget.inputs.items():
        if item.origin or item.reading or name in flows:
            continue
        using = [slopes for slopes in partials.values() if name in slopes]
        if using and all(_added_to(name, slopes, flows) == [flow] for slopes in using):
            found.append(name)
    return found


def _added_to(name: str, slopes: Mapping[str, Array], flows: Collection[str]) -> list[str]:
    slope = abs(slopes[name])
    return [
        flow for flow in flows if flow in slopes and np.isclose(abs(slopes[flow]), slope, rtol=1e-10, atol=0)
    ]


def replacement_terms(budget: Budget, variable: Variable, spec: ReplacementSpec) -> tuple[Term, ...]:
    """The components of uncertainty that replacement data add to an input."""
    item = budget.inputs.get(variable.name)
    if not (item and item.reader):
        cause = f"'{variable.name}' is a constant, and so cannot have an uncertainty."
        raise refusal(spec.where, cause, "Make it an input.")
    terms = []
    for index, component in enumerate(spec.uncertainty):
        identity = f"{budget.id}:{variable.name}:replacement:{index}"
        with located(component.where):
            term = stated_term(component, item.reader, own_id=identity, common_id=identity, source="")
        terms.append(replace(term, component=replace(term.component, name=component.name or "replacement")))
    return tuple(terms)


def with_terms(budget: Budget, name: str, terms: tuple[Term, ...]) -> Budget:
    """The budget with these terms added to one input."""
    item = budget.inputs[name]
    return replace(budget, inputs={**budget.inputs, name: replace(item, terms=(*item.terms, *terms))})
