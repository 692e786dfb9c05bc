"""Correlations between inputs as the file states them, or as simultaneous readings show them (GUM 5.2)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations

from uncdoc.errors import Invalid, Problems, Where, listed, nearest, quoted
from uncdoc.evaluation.inputs.input import Input
from uncdoc.project.spec.budget import BudgetSpec

# An input, and the index of one of its terms or None for all of it.
End = tuple[str, int | None]


@dataclass(frozen=True)
class Link:
    """A correlation coefficient between two inputs, or between components of them."""

    ends: tuple[End, End]
    r: float
    reason: str
    where: Where
    observed: bool = False  # found from simultaneous readings, and not stated


def read_links(spec: BudgetSpec, inputs: Mapping[str, Input], problems: Problems) -> tuple[Link, ...]:
    """A budget's correlations: those of simultaneous readings, and then the stated ones."""
    links: list[Link] = []
    for index, group in enumerate(spec.simultaneous):
        where = spec.at("simultaneous", index)
        with problems.at(where):
            ends = [_end(name, inputs) for name in group]
            links += _observed([inputs[name] for name, _ in ends], where)
    for stated in spec.correlations:
        with problems.at(stated.where):
            ends = [_end(name, inputs) for name in stated.between]
            links += [Link(pair, stated.r, stated.reason, stated.where) for pair in combinations(ends, 2)]
    return tuple(links)


def _end(text: str, inputs: Mapping[str, Input]) -> End:
    """What `input` or `input.component` names."""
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
    """The correlation of each pair of means of simultaneous readings (GUM 5.2.3)."""
    series = [item.readings for item in group if item.readings and not item.spec.pooled]
    together = listed(item.name for item in group)
    if len(series) != len(group) or len({item.name for item in group}) != len(group) or len(group) < 2:
        raise Invalid(
            f"Simultaneous inputs ({together}) must be two or more, each with readings and no pooled s.",
            "State any other correlation under 'correlations'.",
        )
    counts = {len(readings.numbers) for readings in series}
    files = {readings.file for readings in series}
    rows = {(readings.file, readings.lines) for readings in series}
    if len(counts) > 1 or len(rows) > len(files):  # columns of one file must use the same rows
        raise Invalid(
            f"The readings of {together} do not pair up.", "Give each of them one reading in every set."
        )
    links = []
    for (first, x), (second, y) in combinations(zip(group, series, strict=True), 2):
        if x.s and y.s:
            r = math.fsum(x.deviations * y.deviations) / (len(x.numbers) - 1) / (x.s * y.s)
            ends = ((first.name, 0), (second.name, 0))  # the readings are each input's first term
            links.append(Link(ends, min(1, max(-1, r)), "Simultaneous readings.", where, observed=True))
    return links
