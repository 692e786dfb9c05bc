"""Elementary errors, and quantities expressed in them."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np

from uncdoc.expression.tree import Array
from uncdoc.gum.distributions import NORMAL


@dataclass(frozen=True, eq=False)
class Source:
    """One error of unit variance. Two with the same id are the same error, anywhere in the project."""

    id: str
    distribution: str = NORMAL
    dof: float = math.inf
    random: bool = False  # drawn anew for each reading or period
    ensemble: str = ""  # sources estimated from one sample, with common degrees of freedom
    parameter: float = 0.0  # of a distribution that has one, as a trapezoid does

    def __hash__(self) -> int:
        return hash(self.id)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Source) and self.id == other.id


def is_gaussian(source: Source) -> bool:
    """Whether it is normal with infinite degrees of freedom."""
    return source.distribution == NORMAL and math.isinf(source.dof)


def is_student(source: Source) -> bool:
    """Whether it is drawn from a scaled t, as an estimate with finite degrees of freedom is (JCGM 101 6.4.9)."""
    return source.distribution == NORMAL and math.isfinite(source.dof)


class Shape(NamedTuple):
    """All that a source's quantiles depend on."""

    distribution: str
    dof: float
    parameter: float


def shape_of(source: Source) -> Shape:
    """The shape of a source. Degrees of freedom change only that of a normal one."""
    dof = source.dof if is_student(source) else math.inf
    return Shape(source.distribution, dof, source.parameter)


# How far a quantity moves, in SI, when each source moves by its standard uncertainty.
Errors: TypeAlias = Mapping[Source, Array]
# Correlation coefficients of distinct sources, each pair under both of its members.
Correlations: TypeAlias = Mapping[Source, Mapping[Source, Array]]


def net(a: Array, b: Array) -> Array:
    """a + b, and exactly zero where they cancel but for rounding."""
    total = a + b
    return np.where(np.abs(total) < 2e-14 * np.abs(a), 0.0, total)[()]


def combine(parts: Iterable[tuple[Array | float, Errors]]) -> dict[Source, Array]:
    """The errors of a linear combination."""
    total: dict[Source, Array] = {}
    for coefficient, errors in parts:
        for source, error in errors.items():
            if source in total:
                total[source] = net(total[source], coefficient * error)
            else:
                total[source] = coefficient * error
    return total
