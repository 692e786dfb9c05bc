"""The point of a range at which something is largest: a grid, then ever finer grids about its peaks."""

from collections.abc import Callable, Sequence

import numpy as np

from uncdoc.assessment.cmc.achieved import Achieved, Samples
from uncdoc.assessment.cmc.axes import Box, Interval, Points
from uncdoc.expression.tree import Array

Score = Callable[[Samples], Array]  # NaN where a point does not count

# By the number of quantities that vary: steps of the first grid, and of each finer one.
_FIRST = (1, 512, 40, 12, 6)
_FINER = (1, 32, 12, 6, 4)
_PEAKS = 4
_RESOLUTION = 1e-7


def spread(interval: Interval, steps: int) -> Array:
    """Points along an interval: equal steps, equal ratios too where it is wide, the marks, and zero."""
    low = interval.low
    high = interval.high
    if interval.above:
        low += 1e-9 * (high - low)
    ratios = np.geomspace(low, high, steps // 2 + 1) if 0 < low < high / 5 else np.array([low])
    marks = [mark for mark in (*interval.axis.marks, 0.0) if low <= mark <= high]
    return np.unique(np.concatenate([np.linspace(low, high, steps + 1), ratios, marks]))


def on_grids(box: Box, grids: Sequence[Sequence[Array]]) -> Points:
    """The points of several grids, in SI. Each grid has the numbers of every axis; the last varies fastest."""
    meshes = [np.meshgrid(*grid, indexing="ij") for grid in grids]
    points = {}
    for index, interval in enumerate(box):
        numbers = np.concatenate([mesh[index].ravel() for mesh in meshes])
        points[interval.axis.name] = interval.axis.unit.to_si(numbers)
    return points


class Search:
    """The budget on a grid over one part of the range."""

    def __init__(self, achieved: Achieved, box: Box, confine: Callable[[Points], Points] = dict) -> None:
        """`confine` moves points at which the budget must not be evaluated."""
        self.achieved = achieved
        self.box = box
        self.confine = confine
        self.free = sum(part.low < part.high for part in box)
        steps = max(2, _FIRST[self.free] // 8) if achieved.slow else _FIRST[self.free]
        self.grid = [spread(part, steps) for part in box]
        self.samples = achieved.sample(confine(on_grids(box, [self.grid])), thoroughly=True)

    def largest(self, score: Score) -> Samples:
        """The budget at the point where the score is largest."""
        scores = _ranked(score(self.samples))
        best = self.samples.only(int(scores.argmax()))
        top = scores.max()
        if not self.free:
            return best
        if self.achieved.slow:
            steps = 4
            most_peaks = 1
            resolution = 1e-2
        else:
            steps = _FINER[self.free]
            most_peaks = _PEAKS
            resolution = _RESOLUTION
        peaks = _peaks(scores.reshape([len(numbers) for numbers in self.grid]))
        grids = [_about(self.grid, peak, steps) for peak in peaks[:most_peaks]]
        width = 1.0
        while width > resolution:
            samples = self.achieved.sample(self.confine(on_grids(self.box, grids)))
            scores = _ranked(score(samples))
            if scores.max() > top + 1e-12 * abs(top):  # noise does not move it off an end of the range
                best = samples.only(int(scores.argmax()))
                top = scores.max()
            rows = scores.reshape(len(grids), -1)
            grids = [_about(grid, int(row.argmax()), steps) for grid, row in zip(grids, rows, strict=True)]
            width *= 2 / steps
        return best


def _ranked(scores: Array) -> Array:
    return np.nan_to_num(scores, nan=-1e300, posinf=1e300)


def _peaks(scores: Array) -> list[int]:
    """Flat indices of the points that no neighbour exceeds, the highest first."""
    peak = np.full(scores.shape, True)
    for axis in range(scores.ndim):
        peak &= np.diff(scores, axis=axis, prepend=-np.inf) > 0
        peak &= np.diff(scores, axis=axis, append=-np.inf) <= 0
    indices = np.flatnonzero(peak)
    return [int(index) for index in indices[np.argsort(-scores.ravel()[indices], kind="stable")]]


def _about(grid: Sequence[Array], flat: int, steps: int) -> list[Array]:
    """A grid between the neighbours of one point."""
    position = np.unravel_index(flat, [len(numbers) for numbers in grid])
    finer = []
    for numbers, index in zip(grid, map(int, position), strict=True):
        before = numbers[max(index - 1, 0)]
        after = numbers[min(index + 1, len(numbers) - 1)]
        finer.append(np.linspace(before, after, steps + 1) if len(numbers) > 1 else numbers)
    return finer
