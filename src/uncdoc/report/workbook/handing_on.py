"""Which sources a sheet must hand on one by one.

The others of a result are independent of all that they meet further down, so they travel as one row.
A chain's sheets then do not grow with its length.
"""

from collections import Counter
from itertools import chain, pairwise

from uncdoc.evaluation.engine import Engine
from uncdoc.evaluation.state import State
from uncdoc.expression.calculus import scalar
from uncdoc.expression.tree import Array
from uncdoc.gum.propagation import groups
from uncdoc.gum.sources import Source

Ties = dict[Source, dict[Source, Array]]


def handed_on(engine: Engine) -> dict[str, set[Source]]:
    """For each budget, the sources that later sheets need one by one."""
    ties: dict[str, Ties] = {}
    for name, state in engine.nominal.items():
        ties[name] = _ties(state, [ties[other] for other in state.budget.upstream])
    wanted: dict[str, set[Source]] = {name: set() for name in engine.nominal}
    for name, state in reversed(engine.nominal.items()):
        sources = list(chain.from_iterable(state.inputs.values()))
        second_order = {state.second_order_source(output) for output in state.errors} & wanted[name]
        tied = groups(dict.fromkeys([*sources, *ties[name]]), ties[name])
        whole: set[Source] = set()
        for group in tied:
            if not wanted[name].isdisjoint(group):
                whole.update(group)
        wanted[name] = whole | second_order
        if state.budget.upstream:
            needed = whole | _meeting(state, tied)
            for other in state.budget.upstream:
                wanted[other] |= needed
    return wanted


def _ties(state: State, upstream: list[Ties]) -> Ties:
    """The pairs of sources that are correlated, or would be if a stated r or an amount were changed from zero."""
    ties: Ties = {}
    known = [*upstream, state.correlations] if state.spread else upstream
    for inherited in known:
        for source, row in inherited.items():
            ties.setdefault(source, {}).update(row)
    for link in state.budget.links:
        sources = chain.from_iterable(state.inputs[name] for name, _ in link.ends)
        for a, b in pairwise(sources):  # tying each to the next puts them all in one group
            ties.setdefault(a, {})[b] = scalar(1)
            ties.setdefault(b, {})[a] = scalar(1)
    return ties


def _meeting(state: State, tied: list[list[Source]]) -> set[Source]:
    """The members of groups that reach this budget by more than one way."""
    group_of: dict[Source, int] = {}
    for index, group in enumerate(tied):
        group_of |= dict.fromkeys(group, index)
    ways: Counter[int] = Counter()
    for name, errors in state.inputs.items():
        ways.update({group_of[source] for source in errors})
        # A chained input's own component may meet the same source behind it.
        ways.update({group_of[source] for source in chain.from_iterable(state.terms[name])})
    meeting: set[Source] = set()
    for index, count in ways.items():
        if count > 1:
            meeting.update(tied[index])
    return meeting
