"""Rising and falling series, and the figures that DKD-R 6-1 takes from them. All numbers are SI."""

from dataclasses import dataclass

import numpy as np

from uncdoc.expression.tree import Array


@dataclass(frozen=True)
class Series:
    """The indications of one stage: a row for each series, and a column for each point."""

    rising: Array
    falling: Array  # each follows the rising series of the same row, and the two are a cycle
    zero: int | None  # the column of the zero point
    is_remounted: bool  # before the last cycle

    def mean(self, true_zero: float | None = None) -> Array:
        """The mean indication at each point. Both directions count alike, however many series each has.

        With `true_zero`, each cycle is shifted so that its first reading at the zero point is that value.
        """
        shifts = np.zeros((len(self.rising), 1))
        if true_zero is not None and self.zero is not None:
            shifts = self.rising[:, [self.zero]] - true_zero
        directions = [own - shifts[: len(own)] for own in (self.rising, self.falling) if len(own)]
        mean: Array = np.mean([own.mean(axis=0) for own in directions], axis=0)
        return mean

    def hysteresis(self) -> Array:
        """At each point, the mean difference between the falling and the rising series of a cycle."""
        mean: Array = np.abs(self.falling - self.rising[: len(self.falling)]).mean(axis=0)
        return mean

    def repeatability(self) -> Array:
        """The larger span of the rising and of the falling series, in one mounting."""
        cycles = len(self.rising) - 1 if self.is_remounted else len(self.rising)
        largest: Array = np.max([np.ptp(own[:cycles], axis=0) for own in self._from_zero()], axis=0)
        return largest

    def reproducibility(self) -> Array:
        """At each point, the larger change in either direction from the first mounting to the second."""
        whole = [own for own in self._from_zero() if len(own) == len(self.rising)]
        largest: Array = np.max([np.abs(own[-1] - own[0]) for own in whole], axis=0)
        return largest

    def zero_deviation(self) -> Array:
        """The largest change of the zero over one cycle, which is the same at every point."""
        changes = self.falling[:, self.zero] - self.rising[: len(self.falling), self.zero]
        return np.full(self.rising.shape[1], np.abs(changes).max())

    def _from_zero(self) -> list[Array]:
        """Each direction's series, counted from their own readings at the zero point."""
        directions = [own for own in (self.rising, self.falling) if len(own)]
        if self.zero is None:
            return directions
        return [own - own[:, [self.zero]] for own in directions]
