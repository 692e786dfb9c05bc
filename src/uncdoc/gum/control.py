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
        low, high = ends
        thresholds = np.array([low - tolerance, low + tolerance, high - tolerance, high + tolerance])
        return Control(thresholds, cumulative)

    @cached_property
    def known(self) -> Array:
        """The linearised model's distribution function at the thresholds."""
        return self.cumulative(self.thresholds)

    def count(self, real: Array, linear: Array) -> Array:
        """For each threshold: the trials below it in the real model only, and in the linear one only."""
        counts = []
        for threshold in self.thresholds:
            in_real = real <= threshold
            in_linear = linear <= threshold
            counts.append([np.count_nonzero(in_real > in_linear), np.count_nonzero(in_linear > in_real)])
        return np.array(counts)

    def judge(
        self, counts: Array, trials: int, probability: float, sigmas: float
    ) -> tuple[bool | None, tuple[float, float]]:
        """Whether both ends lie between their thresholds, or None if unsure; and each one's deviation."""
        below = self.known + (counts[:, 0] - counts[:, 1]) / trials
        noise = sigmas * np.sqrt(counts.sum(axis=1) + 1) / trials
        wanted = np.repeat([(1 - probability) / 2, (1 + probability) / 2], 2)
        margin = (below - wanted) * np.array([-1, 1, -1, 1])
        tolerance = (self.thresholds[1] - self.thresholds[0]) / 2
        with np.errstate(all="ignore"):
            low, high = np.abs(tolerance * (margin[::2] - margin[1::2]) / (margin[::2] + margin[1::2]))
        deviations = float(low), float(high)
        if not np.isfinite(low + high):
            return None, deviations
        if (margin < -noise).any():
            return False, deviations
        if (margin > noise).all():
            return True, deviations
        return None, deviations
