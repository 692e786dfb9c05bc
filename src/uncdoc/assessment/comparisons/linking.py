"""Links between the loops at one point, and the differences between two laboratories."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, permutations
from statistics import fmean
from typing import NamedTuple

from uncdoc.assessment.comparisons.outcomes import Entry, K, Link, Pair, Value
from uncdoc.errors import quoted, refusal
from uncdoc.project.spec.comparison import ComparisonSpec

Labs = Mapping[str, Mapping[str, Entry]]  # by laboratory, then by loop


def covariance(spec: ComparisonSpec, one: Entry, other: Entry) -> float:
    """The covariance of two results of one laboratory."""
    if one is other:
        return one.variance
    return spec.links[one.lab].r * one.u_reference * other.u_reference


def _difference(spec: ComparisonSpec, start: Entry, end: Entry) -> Value:
    variance = start.variance + end.variance - 2 * covariance(spec, start, end)
    if covariance(spec, start, end) ** 2 >= (1 - 1e-9) * start.variance * end.variance:
        raise refusal(
            spec.at("links", start.lab),
            f"With r = 1, the results of {quoted(start.lab)} at {start.where} and {end.where} "
            "have no error of their own, and would link the loops exactly.",
            "Give the common part of u in a column 'u_reference', or a smaller r.",
        )
    return Value(end.value - start.value, math.sqrt(variance))


def _direct(start: str, end: str, by_lab: Mapping[str, Value]) -> Link:
    """The weighted mean of the linking laboratories' differences, with their range added to its u."""
    weights = [difference.u**-2 for difference in by_lab.values()]
    values = [difference.value for difference in by_lab.values()]
    variance = 1 / sum(weights) + (max(values) - min(values)) ** 2 / 12
    return Link(start=start, end=end, value=fmean(values, weights), u=math.sqrt(variance), by_lab=by_lab)


class _Route(NamedTuple):
    """The shortest way from one loop to another: how many direct links it takes, and their sum."""

    length: int
    link: Link


class Meeting(NamedTuple):
    """Two laboratories' results, brought into the same loops."""

    entries: list[Entry]  # those of the first that are compared
    other: Value  # the result of the second, in their loops
    u_link: float


class Network:
    """The link from each loop to each other that can be reached, over the fewest loops between."""

    def __init__(self, spec: ComparisonSpec, labs: Labs, loops: Sequence[str]) -> None:
        self.labs = labs
        self.loops = loops
        differences: dict[str, dict[str, dict[str, Value]]] = {loop: {} for loop in loops}
        for lab, entries in labs.items():
            for start, end in permutations(entries, 2):
                differences[start].setdefault(end, {})[lab] = _difference(spec, entries[start], entries[end])
        self.steps: dict[tuple[str, str], _Route] = {}
        for origin in loops:
            self.steps[origin, origin] = _Route(
                0, Link(start=origin, end=origin, value=0.0, u=0.0, by_lab={})
            )
            reached = [origin]
            for start in reached:  # grows as it goes, so the nearest loops come first
                count, before = self.steps[origin, start]
                for end in loops:
                    if end not in differences[start] or end in reached:
                        continue
                    # No laboratory serves twice on a shortest path, so its links are independent.
                    step = _direct(start, end, differences[start][end])
                    chained = Link(
                        start=origin,
                        end=end,
                        value=before.value + step.value,
                        u=math.hypot(before.u, step.u),
                        by_lab={},
                    )
                    self.steps[origin, end] = _Route(count + 1, chained if count else step)
                    reached.append(end)

    def groups(self) -> list[tuple[str, ...]]:
        """The sets of loops that are linked among themselves."""
        reach = (tuple(end for end in self.loops if (start, end) in self.steps) for start in self.loops)
        return list(dict.fromkeys(reach))

    def links(self) -> tuple[Link, ...]:
        """The link between every two loops."""
        return tuple(self.steps[ends].link for ends in combinations(self.loops, 2))

    def moved(self, lab: str, loop: str) -> Value:
        """A laboratory's result as it would have been in `loop`."""
        start = min(self.labs[lab], key=lambda start: self.steps[start, loop].length)
        entry = self.labs[lab][start]
        link = self.steps[start, loop].link
        return Value(entry.value + link.value, math.sqrt(entry.variance + link.u**2))

    def meeting(self, first: str, second: str) -> Meeting:
        """The two laboratories in the loops that both measured in, or else joined by the shortest link."""
        own = self.labs[first]
        other = self.labs[second]
        if common := [loop for loop in own if loop in other]:
            return Meeting(
                [own[loop] for loop in common], mean_of([other[loop] for loop in common]), u_link=0.0
            )
        routes = [(start, end) for end in own for start in other]
        start, end = min(routes, key=lambda route: self.steps[route].length)
        entry = other[start]
        link = self.steps[start, end].link
        moved = Value(entry.value + link.value, math.sqrt(entry.variance))
        return Meeting([own[end]], moved, link.u)

    def pairs(self, *, with_link: bool) -> Iterator[Pair]:
        """The degree of equivalence of every two laboratories. `with_link` counts the link's uncertainty."""
        for first, second in combinations(self.labs, 2):
            entries, other, u_link = self.meeting(first, second)
            own = mean_of(entries)
            u = math.hypot(own.u, other.u, u_link if with_link else 0.0)
            yield Pair(first=first, second=second, d=own.value - other.value, U=K * u)


def mean_of(entries: Sequence[Entry]) -> Value:
    """One laboratory's mean over loops. The mean of the u is an upper bound, whatever their correlation."""
    return Value(fmean([e.value for e in entries]), fmean([math.sqrt(e.variance) for e in entries]))
