"""A stored result traced back through its chain of budgets to the elementary errors."""

from collections import defaultdict
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from uncdoc.provenance.snapshots.snapshot import Snapshot, StoredComponent


class Place(NamedTuple):
    """Where a component stands."""

    budget: str
    input: str
    component: str


class Correlation(NamedTuple):
    """The correlation coefficient of two errors, and the budget that states it."""

    r: float
    budget: str


@dataclass
class Chain:
    """One result in terms of every row behind it, in SI."""

    budgets: list[str] = field(default_factory=list)
    # The result's sensitivity to each input, by budget and input.
    sensitivities: dict[tuple[str, str], float] = field(default_factory=lambda: defaultdict(float))
    rows: dict[Place, StoredComponent] = field(default_factory=dict)
    # What each elementary error contributes to the result, with its sign.
    errors: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    correlations: dict[tuple[str, str], Correlation] = field(default_factory=dict)

    def errors_of(self, place: Place) -> dict[str, float]:
        """The standard uncertainty that each error gives a row; none for a row that this chain lacks."""
        return self.rows[place].errors if place in self.rows else {}

    def correlation(self, first: str, second: str) -> float:
        """The correlation coefficient of two errors, which is zero unless a budget states it."""
        stated = self.correlations.get((first, second))
        return stated.r if stated else 0.0


def chain_of(snapshot: Snapshot, target: str) -> Chain:
    """The chain behind the result `budget.output`, with sensitivities multiplied through it."""
    chain = Chain()
    weights = defaultdict(float, {target: 1.0})  # the target's sensitivity to each result
    for budget in _downstream_first(snapshot, target.rpartition(".")[0]):
        terms = snapshot.terms[budget]
        chain.budgets.append(budget)
        for output, by_input in terms.sensitivities.items():
            weight = weights[f"{budget}.{output}"]
            if weight:
                for name, c in by_input.items():
                    chain.sensitivities[budget, name] += weight * c
        for name, origin in terms.origins.items():
            weights[origin] += chain.sensitivities[budget, name] * terms.gains.get(name, 1.0)
        for row in terms.rows:
            chain.rows[Place(budget, row.input, row.component)] = row
            for error, u in row.errors.items():
                chain.errors[error] += chain.sensitivities[budget, row.input] * u
        for first, second, r in terms.correlations:
            chain.correlations[first, second] = Correlation(r, budget)
    return chain


def _downstream_first(snapshot: Snapshot, budget: str) -> list[str]:
    """A budget and those that it draws on, each before its own sources."""
    graph: dict[str, list[str]] = {}
    pending = [budget]
    while pending:
        name = pending.pop()
        if name not in graph and name in snapshot.terms:
            graph[name] = [origin.rpartition(".")[0] for origin in snapshot.terms[name].origins.values()]
            pending += graph[name]
    try:
        upstream_first = list(TopologicalSorter(graph).static_order())
    except CycleError:  # only in a snapshot written by hand
        return []
    return [name for name in reversed(upstream_first) if name in graph]


def variance_weights(old: Chain, new: Chain) -> dict[str, float]:
    """R̄(e₀ + e₁): what a unit change in each error adds to the variance."""
    sums = defaultdict(
        float, {error: old.errors[error] + new.errors[error] for error in [*old.errors, *new.errors]}
    )
    weights = sums.copy()
    for chain in (old, new):
        for (first, second), (r, _) in chain.correlations.items():
            weights[first] += r / 2 * sums[second]
            weights[second] += r / 2 * sums[first]
    return weights
