"""What a scope states, as a function of the operating point."""

from dataclasses import dataclass
from itertools import product
from typing import Protocol

import numpy as np

from uncdoc.assessment.cmc.axes import Box, Points, RangeAxis
from uncdoc.assessment.cmc.claims import Claim, ResultAt
from uncdoc.expression.tree import Array


class Statement(Protocol):
    """A CMC in any of its forms."""

    def at(self, points: Points, result: ResultAt) -> Array:
        """U in SI at each point; NaN outside the scope."""


@dataclass(frozen=True)
class Ranges:
    """A value or formula for each part of the range."""

    parts: tuple[tuple[Box, Claim], ...]

    def at(self, points: Points, result: ResultAt) -> Array:
        """U in SI at each point; NaN outside the scope."""
        stated = np.full(np.shape(result.value), np.nan)
        for box, claim in self.parts:
            inside = np.full(np.shape(result.value), True)
            for interval in box:
                inside &= interval.holds(points[interval.axis.name])
            stated = np.where(inside, claim.at(points, result), stated)
        return stated


@dataclass(frozen=True)
class Matrix:
    """A CMC for each cell of a grid.

    Between its points the largest of the cells around applies, and nothing where one of them is empty.
    """

    axes: tuple[RangeAxis, ...]
    cells: Array  # one dimension for each axis, as multiples of `one`; NaN where empty
    one: Claim

    def at(self, points: Points, result: ResultAt) -> Array:
        """U in SI at each point; NaN outside the scope."""
        inside = np.full(np.shape(result.value), True)
        neighbours = []
        for axis in self.axes:
            x = axis.numbers(points[axis.name])
            last = len(axis.marks) - 1
            inside &= (x >= axis.marks[0]) & (x <= axis.marks[-1])
            below = np.searchsorted(axis.marks, x, "right") - 1
            above = np.searchsorted(axis.marks, x)
            around = [below, above] if axis.varies else [below]
            neighbours.append([np.clip(index, 0, last) for index in around])
        largest = np.max([self.cells[corner] for corner in product(*neighbours)], axis=0)
        return np.where(inside, largest * self.one.at(points, result), np.nan)
