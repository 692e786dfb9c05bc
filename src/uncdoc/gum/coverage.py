"""Coverage factors (GUM 6.3, annex G)."""

import math
from statistics import NormalDist

import numpy as np

from uncdoc.expression.tree import Array
from uncdoc.gum.convolution import cumulative_of_sum
from uncdoc.gum.sources import Source
from uncdoc.gum.student import central_factor, central_probability

DEFAULT_PROBABILITY = 0.9545
MATERIAL = 0.05  # a difference in U that EA-4/02 lets rounding alone make; a smaller one is no finding
LOW_COVERAGE = 0.93  # below this, ILAC P14's "about 95 %" is not met


def truncated(dof: Array | float) -> Array:
    """The whole number of degrees of freedom below (GUM G.4.1, note 1), and at least 1."""
    # The margin keeps 3.999 999 999 999 from becoming 3.
    whole: Array = np.maximum(np.floor(np.multiply(dof, 1 + 1e-9)), 1)
    return whole


def coverage_factor(probability: float | None, dof: Array | float) -> Array:
    """k from Student's t. Without a probability: 95.45 %, and exactly 2 for infinite degrees of freedom."""
    tail = (1 + (probability or DEFAULT_PROBABILITY)) / 2
    normal = NormalDist().inv_cdf(tail) if probability else 2.0
    if np.all(np.isinf(dof)):
        return np.full(np.shape(dof), normal)
    if np.all(dof == np.floor(dof)):
        factor = central_factor(probability or DEFAULT_PROBABILITY, dof)
    else:
        from scipy.special import stdtrit

        factor = stdtrit(np.minimum(dof, 1e12), tail)
    return np.where(np.isinf(dof), normal, factor)


def implied_dof(k: float, probability: float) -> float:
    """The degrees of freedom at which Student's t gives k for this probability (GUM table G.2)."""
    # Certificates write k = 2 for "about 95 %" and k = 3 for "about 99 %", and mean a normal distribution.
    is_conventional = (k == 2 and probability >= 0.95) or (k == 3 and probability >= 0.99)
    # The margin is for a normal k that was rounded to two decimals.
    if is_conventional or k < float(coverage_factor(probability, math.inf)) + 0.006:
        return math.inf
    candidates = np.arange(1.0, 501.0)
    misses = np.abs(coverage_factor(probability, candidates) - k)
    return float(candidates[np.argmin(misses)])


def coverage_probability(k: float, dof: float) -> float:
    """The probability that ±k standard uncertainties cover, by Student's t."""
    if math.isinf(dof):
        return math.erf(k / math.sqrt(2))
    return central_probability(k, float(truncated(dof)))


def covers_too_little(k: float | None, dof: float) -> bool:
    """Whether a fixed k that is meant for about 95 % falls well short of it."""
    return bool(k and k >= 1.96 and coverage_probability(k, dof) < LOW_COVERAGE)


def factor_from_distribution(parts: list[tuple[Source, float]], probability: float) -> float:
    """k from the distribution of a sum of independent terms, each a source with its contribution."""
    u = math.hypot(*(contribution for _, contribution in parts))
    if not u > 0:
        return 2.0
    multiples, below = cumulative_of_sum([(source, contribution / u) for source, contribution in parts])
    wanted = (1 + probability) / 2
    upper = int(np.argmax(below >= wanted))
    around = slice(upper - 1, upper + 1)
    return float(np.interp(wanted, below[around], multiples[around]))
