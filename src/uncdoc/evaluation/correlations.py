"""Stated and observed correlations between inputs, as correlations between their sources (GUM 5.2)."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from uncdoc.errors import Invalid, Problems, Where, listed, nearest, quoted, refusal
from uncdoc.evaluation.inputs import Input
from uncdoc.expression.calculus import scalar
from uncdoc.expression.tree import Array
from uncdoc.gum.propagation import covariance, groups, is_possible, standard_uncertainty
from uncdoc.gum.sources import Correlations, Errors, Source
from uncdoc.project.spec.budget import BudgetSpec

# An input, and the index of one of its terms or None for all of it.
End = tuple[str, int | None]


@dataclass(frozen=True)
class Link:
    ends: tuple[End, End]
    r: float
    reason: str
    where: Where
    observed: bool = False


def read_links(spec: BudgetSpec, inputs: Mapping[str, Input], problems: Problems) -> tuple[Link, ...]:
    links: list[Link] = []
    for index, group in enumerate(spec.simultaneous):
        with problems.at(where := spec.at("simultaneous", index)):
            links += _observed([inputs[_end(name, inputs)[0]] for name in group], where)
    for stated in spec.correlations:
        with problems.at(stated.where):
            ends = [_end(name, inputs) for name in stated.between]
            links += [Link(pair, stated.r, stated.reason, stated.where) for pair in combinations(ends, 2)]
    return tuple(links)


def _end(text: str, inputs: Mapping[str, Input]) -> End:
    name, _, component = text.partition(".")
    if name not in inputs:
        raise Invalid(
            f"{quoted(name)} is not an input.", nearest(name, inputs) + "Name inputs of this budget."
        )
    known = [term.component.name for term in inputs[name].terms]
    if component and known.count(component) != 1:
        raise Invalid(
            f"'{name}' has no single component named {quoted(component)}.",
            nearest(component, known) + "Give each component its own name.",
        )
    return name, known.index(component) if component else None


def _observed(group: list[Input], where: Where) -> list[Link]:
    """GUM 5.2.3."""
    series = [item.readings for item in group if item.readings and not item.spec.pooled]
    together = listed(item.name for item in group)
    if len(series) != len(group) or len({item.name for item in group}) != len(group) or len(group) < 2:
        raise Invalid(
            f"Simultaneous inputs ({together}) must be two or more, each with readings and no pooled s.",
            "State any other correlation under 'correlations'.",
        )
    rows = {(readings.file, readings.lines) for readings in series}
    if len({len(readings.numbers) for readings in series}) > 1 or len(rows) > len(dict(rows)):
        raise Invalid(
            f"The readings of {together} do not pair up.", "Give each of them one reading in every set."
        )
    links = []
    for (a, x), (b, y) in combinations(zip(group, series, strict=True), 2):
        if x.s and y.s:
            r = math.fsum(x.deviations * y.deviations) / (len(x.numbers) - 1) / (x.s * y.s)
            ends = ((a.name, 0), (b.name, 0))
            links.append(Link(ends, min(1, max(-1, r)), "Simultaneous readings.", where, observed=True))
    return links


def inherited(upstream: Iterable[Correlations], where: Where) -> dict[Source, dict[Source, Array]]:
    merged: dict[Source, dict[Source, Array]] = {}
    for correlations in upstream:
        for source, row in correlations.items():
            known = merged.setdefault(source, {})
            if any(
                other in known and not np.allclose(known[other], r, equal_nan=True)
                for other, r in row.items()
            ):
                raise refusal(
                    where,
                    "Two budgets behind this one state different correlations for the same errors.",
                    "State that correlation once.",
                )
            known.update(row)
    return merged


def apply_links(
    links: tuple[Link, ...],
    terms: Mapping[str, list[Errors]],
    inputs: Mapping[str, Errors],
    correlations: dict[Source, dict[Source, Array]],
) -> None:
    """Give each pair its r, through sources that no third input of the budget has."""
    users = Counter(source for errors in inputs.values() for source in errors)
    for link in links:
        a, b = (inputs[name] if index is None else terms[name][index] for name, index in link.ends)
        pair = listed(name for name, _ in link.ends)
        target = link.r * standard_uncertainty(a, correlations) * standard_uncertainty(b, correlations)
        already = np.nan_to_num(covariance(a, b, correlations))
        if np.any(already != 0):
            if np.allclose(already, np.nan_to_num(target), atol=0):
                continue
            raise refusal(
                link.where,
                f"{pair} are already correlated: by a common source, by their readings or by another entry.",
                "Remove this entry, or name two components, as in 'a.drift'.",
            )
        own_a, own_b = ({s: size for s, size in errors.items() if users[s] == 1} for errors in (a, b))
        if np.any(target != 0) and not (own_a and own_b):
            raise refusal(
                link.where,
                f"{pair} cannot be correlated, since other inputs share all the errors of one of them.",
                "Give the common part the same 'shared' label instead.",
            )
        scale = covariance(own_a, own_a, {}) * covariance(own_b, own_b, {})
        for first, x in own_a.items():
            for second, y in own_b.items():
                r = np.where((scale > 0) & np.isfinite(scale * target), target * x * y / scale, scalar(0))
                if np.any(r != 0):
                    correlations.setdefault(first, {})[second] = r
                    correlations.setdefault(second, {})[first] = r


def require_possible(correlations: Correlations, inputs: Mapping[str, Errors], where: Where) -> None:
    for group in groups(correlations, correlations):
        if len(group) > 1 and not is_possible(group, correlations):
            members = [name for name, errors in inputs.items() if not errors.keys().isdisjoint(group)]
            raise refusal(
                where,
                f"The correlations between {listed(members)} contradict each other: no quantities can have them all.",
                "Check their signs and sizes; a pair that is not listed has r = 0.",
            )
