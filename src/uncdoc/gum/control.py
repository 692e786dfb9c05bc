"""A control variate for clause 8 of JCGM 101.

The linearised model runs on the same draws as the real one, and its distribution is known. Only the trials in
which the two fall on different sides of a threshold are then left to chance, so a nearly linear model is
judged with a small part of the trials that its own quantiles would need.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from uncdoc.expression.tree import Array


@dataclass(frozen=True)
class Control:
    """The thresholds between which each end of a claimed interval must lie."""

    thresholds: Array  # each end, less and plus the tolerance
    cumulative: Callable[[Array], Array]  # of the linearised model; NaN where it is not known

    @staticmethod
    def around(
        ends: tuple[float, float], tolerance: float, cumulative: Callable[[Array], Array]
    ) -> "Control":
        """The control for an interval's two ends."""
        thresholds = np.array([end + side * tolerance for end in ends for side in (-1, 1)])
        return Control(thresholds, cumulative)

    @cached_property
    def known(self) -> Array:
        """The linearised model's distribution function at the thresholds."""
        return self.cumulative(self.thresholds)

    def count(self, real: Array, linear: Array) -> Array:
        """For each threshold: the trials below it in the real model only, and in the linear one only."""
        sides = [(real <= threshold, linear <= threshold) for threshold in self.thresholds]
        return np.array([[np.count_nonzero(a > b), np.count_nonzero(b > a)] for a, b in sides])

    def judge(
        self, counts: Array, trials: int, probability: float, sigmas: float
    ) -> tuple[bool | None, tuple[float, float]]:
        """Whether both ends lie between their thresholds, and how far they are from the middle."""
        below = self.known + (counts[:, 0] - counts[:, 1]) / trials
        doubt = sigmas * np.sqrt(counts.sum(axis=1) + 1) / trials
        wanted = np.repeat([(1 - probability) / 2, (1 + probability) / 2], 2)
        margin = (below - wanted) * np.array([-1, 1, -1, 1])
        tolerance = (self.thresholds[1] - self.thresholds[0]) / 2
        with np.errstate(all="ignore"):
            low, high = np.abs(tolerance * (margin[::2] - margin[1::2]) / (margin[::2] + margin[1::2]))
        verdict = False if (margin < -doubt).any() else True if (margin > doubt).all() else None
        return (verdict if np.isfinite(low + high) else None), (float(low), float(high))
