"""The elementary errors behind a result, through its whole chain, largest first."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace

from uncdoc.evaluation.engine import Engine
from uncdoc.evaluation.inputs.components import Component
from uncdoc.evaluation.state import State
from uncdoc.expression.tree import Array
from uncdoc.gum.propagation import covariance, standard_uncertainty
from uncdoc.gum.sources import Correlations, Errors, Source


@dataclass(frozen=True)
class Origin:
    """Where a source first enters a chain."""

    budget: str
    input: str
    component: Component
    is_joint: bool = False  # it stands for a whole gas or table, which `input` names
    sharers: tuple["Origin", ...] = ()  # the other inputs that have the same error as a component

    @property
    def places(self) -> tuple["Origin", ...]:
        """Every input that has this error."""
        return (self, *self.sharers)


@dataclass(frozen=True)
class Contributor:
    """One error behind a result, with its contribution and its share of the variance."""

    origin: Origin
    contribution: float  # a standard uncertainty, in the result's unit
    share: float  # of the variance, with half of each covariance that it is part of
    random: bool


def origins(engine: Engine, budget: str) -> dict[Source, Origin]:
    """The origin of each source in a budget's chain, at the estimates."""
    return origins_in(engine.nominal[name] for name in engine.chain(budget))


def origins_in(states: Iterable[State]) -> dict[Source, Origin]:
    """The origin of each source in these states, which are in the order of their chain."""
    found: dict[Source, Origin] = {}
    for state in states:
        name = state.budget.id
        for key, item in state.budget.inputs.items():
            for term, errors in zip(item.terms, state.terms[key], strict=True):
                here = Origin(name, key, term.component)
                for source in errors:
                    first = found.setdefault(source, here)
                    is_known = any((one.budget, one.input) == (name, key) for one in first.places)
                    if term.component.type and not is_known:
                        found[source] = replace(first, sharers=(*first.sharers, here))
        for key, output in state.budget.outputs.items():
            found[state.second_order_source(key)] = Origin(
                name, key, Component("second-order terms", output.where)
            )
    return found


def by_row(engine: Engine, named: dict[Source, Origin]) -> dict[Source, Origin]:
    """The origins, with one for all the fractions of a gas and one for all the figures of a function's table."""
    joint: dict[str, Origin] = {}
    found = {}
    for source, origin in named.items():
        budget = engine.budget(origin.budget)
        if budget.composition:
            component = Component("composition", budget.spec.where, new_at=origin.component.new_at)
            whole = Origin(budget.id, budget.composition.name, component, is_joint=True)
            found[source] = joint.setdefault(budget.id, whole)
        elif group := budget.groups.get(origin.input):
            whole = Origin(budget.id, group.name, Component(group.component, group.where), is_joint=True)
            found[source] = joint.setdefault(group.name, whole)
        else:
            found[source] = origin
    return found


def contributors(
    errors: Errors, correlations: Correlations, named: dict[Source, Origin], factor: float
) -> tuple[Contributor, ...]:
    """The errors of one point, the largest share of the variance first.

    `named` comes from `by_row`, and `factor` is the result's unit in SI.
    """
    variance = float(covariance(errors, errors, correlations))
    if not variance > 0:
        return ()
    rows: dict[Hashable, dict[Source, Array]] = {}
    for source, error in errors.items():
        origin = named[source]
        if error:
            row = (origin.budget, origin.input) if origin.is_joint else source
            rows.setdefault(row, {})[source] = error
    found = []
    for own in rows.values():
        first = next(iter(own))
        contribution = standard_uncertainty(own, correlations) if named[first].is_joint else own[first]
        share = float(covariance(own, errors, correlations)) / variance
        is_random = all(source.random for source in own)
        found.append(Contributor(named[first], float(contribution) / factor, share, is_random))
    return tuple(sorted(found, key=lambda contributor: -round(contributor.share, 12)))
