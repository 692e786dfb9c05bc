"""Links between the loops at one point, and the differences between two laboratories."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from statistics import fmean

from uncdoc.assessment.comparisons.outcomes import Entry, K, Link, Pair, Value
from uncdoc.errors import quoted, refusal
from uncdoc.project.spec.comparison import ComparisonSpec

Labs = Mapping[str, Mapping[str, Entry]]  # by laboratory, then by loop


def covariance(spec: ComparisonSpec, one: Entry, other: Entry) -> float:
    """Of two results of one laboratory."""
    return one.variance if one is other else spec.links[one.lab].r * one.u_reference * other.u_reference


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
    weights, values = [b.u**-2 for b in by_lab.values()], [b.value for b in by_lab.values()]
    variance = 1 / sum(weights) + (max(values) - min(values)) ** 2 / 12
    return Link(start, end, fmean(values, weights), math.sqrt(variance), by_lab)


class Network:
    """The link from each loop to each other that can be reached, over the fewest loops between."""

    def __init__(self, spec: ComparisonSpec, labs: Labs, loops: Sequence[str]) -> None:
        self.labs, self.loops = labs, loops
        differences: dict[str, dict[str, dict[str, Value]]] = {loop: {} for loop in loops}
        for lab, entries in labs.items():
            for start, end in ((a, b) for a in entries for b in entries if a != b):
                differences[start].setdefault(end, {})[lab] = _difference(spec, entries[start], entries[end])
        self.steps: dict[tuple[str, str], tuple[int, Link]] = {}
        for origin in loops:
            self.steps[origin, origin] = 0, Link(origin, origin, 0.0, 0.0, {})
            reached = [origin]
            for start in reached:
                count, before = self.steps[origin, start]
                for end in (end for end in loops if end in differences[start] and end not in reached):
                    # No laboratory serves twice on a shortest path, so its links are independent.
                    step = _direct(start, end, differences[start][end])
                    chained = Link(origin, end, before.value + step.value, math.hypot(before.u, step.u), {})
                    self.steps[origin, end] = count + 1, chained if count else step
                    reached.append(end)

    def groups(self) -> list[tuple[str, ...]]:
        """The sets of loops that are linked among themselves."""
        reach = (tuple(end for end in self.loops if (start, end) in self.steps) for start in self.loops)
        return list(dict.fromkeys(reach))

    def links(self) -> tuple[Link, ...]:
        return tuple(self.steps[ends][1] for ends in combinations(self.loops, 2))

    def moved(self, lab: str, loop: str) -> Value:
        """A laboratory's result as it would have been in `loop`."""
        start = min(self.labs[lab], key=lambda start: self.steps[start, loop][0])
        entry, link = self.labs[lab][start], self.steps[start, loop][1]
        return Value(entry.value + link.value, math.sqrt(entry.variance + link.u**2))

    def meeting(self, first: str, second: str) -> tuple[list[Entry], Value, float]:
        """The entries of `first` that are compared, the result of `second` in their loops, and the link's u."""
        own, other = self.labs[first], self.labs[second]
        if common := [loop for loop in own if loop in other]:
            return [own[loop] for loop in common], mean_of([other[loop] for loop in common]), 0.0
        ends = min(((b, a) for a in own for b in other), key=lambda ends: self.steps[ends][0])
        entry, link = other[ends[0]], self.steps[ends][1]
        return [own[ends[1]]], Value(entry.value + link.value, math.sqrt(entry.variance)), link.u

    def pairs(self, *, with_link: bool) -> Iterator[Pair]:
        for first, second in combinations(self.labs, 2):
            entries, other, u_link = self.meeting(first, second)
            own = mean_of(entries)
            yield Pair(
                first, second, own.value - other.value, K * math.hypot(own.u, other.u, u_link * with_link)
            )


def mean_of(entries: Sequence[Entry]) -> Value:
    """One laboratory's mean over loops. The mean of the u is an upper bound, whatever their correlation."""
    return Value(fmean([e.value for e in entries]), fmean([math.sqrt(e.variance) for e in entries]))
