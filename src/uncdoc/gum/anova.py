"""The analysis of variance of groups of readings (GUM H.5)."""

import math
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Anova:
    """Two estimates of the scatter: from within the groups, and from their means."""

    means: tuple[float, ...]
    s: tuple[float, ...]  # of the readings in each group
    sizes: tuple[int, ...]  # the number of readings in each group

    @property
    def groups(self) -> int:
        """The number of groups."""
        return len(self.sizes)

    @property
    def is_balanced(self) -> bool:
        """Whether every group has as many readings."""
        return len(set(self.sizes)) == 1

    @property
    def size(self) -> float:
        """The number of readings in each group. For unequal groups, the mean number of ISO 5725-2."""
        if self.is_balanced:
            return self.sizes[0]
        count = sum(self.sizes)
        return (count - sum(n**2 for n in self.sizes) / count) / self.dof_between

    @property
    def dof_between(self) -> int:
        """The degrees of freedom between the groups."""
        return self.groups - 1

    @property
    def dof_within(self) -> int:
        """The degrees of freedom within the groups."""
        return sum(self.sizes) - self.groups

    @property
    def s_means(self) -> float:
        """The standard deviation of the groups' means."""
        return float(np.std(np.subtract(self.means, self.means[0]), ddof=1))

    @property
    def s_within(self) -> float:
        """The pooled standard deviation of the readings within the groups."""
        squares = math.fsum((n - 1) * s**2 for n, s in zip(self.sizes, self.s, strict=True))
        return math.sqrt(squares / self.dof_within)

    @property
    def mean_square_between(self) -> float:
        """The variance of one reading, as the scatter of the means gives it."""
        offsets = np.subtract(self.means, self.means[0])
        deviations = offsets - np.average(offsets, weights=self.sizes)
        return float(np.dot(self.sizes, deviations**2)) / self.dof_between

    @property
    def F(self) -> float:
        """The ratio of the two variances: infinite where only the means scatter, and NaN where nothing does."""
        with np.errstate(all="ignore"):
            return float(np.float64(self.mean_square_between) / self.s_within**2)

    @property
    def F_95(self) -> float:
        """What F exceeds by chance once in twenty, if the groups do not differ."""
        from scipy.special import fdtri

        return float(fdtri(self.dof_between, self.dof_within, 0.95))

    @property
    def s_between(self) -> float:
        """The standard deviation of the effect between groups; zero where the scatter within explains it."""
        return math.sqrt(max(0.0, self.mean_square_between - self.s_within**2) / self.size)

    @property
    def dof_pooled(self) -> int:
        """The degrees of freedom of all the readings as one sample."""
        return self.dof_between + self.dof_within

    @property
    def u_pooled(self) -> float:
        """The uncertainty of the mean if the groups did not differ, and all readings were one sample."""
        squares = self.dof_between * self.mean_square_between + self.dof_within * self.s_within**2
        return math.sqrt(squares / self.dof_pooled / sum(self.sizes))
