"""Coverage factors (GUM 6.3, annex G)."""

import math
from statistics import NormalDist

import numpy as np

from uncdoc.expression.tree import Array
from uncdoc.gum.distributions import NORMAL, bounded
from uncdoc.gum.propagation import groups, standard_uncertainty
from uncdoc.gum.sources import Correlations, Errors, Source, is_gaussian
from uncdoc.gum.student import central_factor, central_probability

DEFAULT_PROBABILITY = 0.9545
MATERIAL = 0.05  # a difference in U that EA-4/02 lets rounding alone make; a smaller one is no finding
LOW_COVERAGE = 0.93  # below this, ILAC P14's "about 95 %" is not met


def truncated(dof: Array | float) -> Array:
    """GUM G.4.1, note 1. The margin keeps 3.999 999 999 999 from becoming 3."""
    whole: Array = np.maximum(np.floor(np.multiply(dof, 1 + 1e-9)), 1)
    return whole


def coverage_factor(probability: float | None, dof: Array | float) -> Array:
    """Student's t. Without a probability: 95.45 %, and exactly 2 for infinite degrees of freedom."""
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
    if is_conventional or k < float(coverage_factor(probability, math.inf)) + 0.006:
        return math.inf
    candidates = np.arange(1.0, 501.0)
    misses = np.abs(coverage_factor(probability, candidates) - k)
    return float(candidates[np.argmin(misses)])


def coverage_probability(k: float, dof: float) -> float:
    if math.isinf(dof):
        return math.erf(k / math.sqrt(2))
    return central_probability(k, float(truncated(dof)))


def covers_too_little(k: float | None, dof: float) -> bool:
    """Whether a fixed k that is meant for about 95 % falls well short of it."""
    return bool(k and k >= 1.96 and coverage_probability(k, dof) < LOW_COVERAGE)


def cumulative(source: Source, x: Array) -> Array:
    """The distribution function of a source. Finite degrees of freedom make a normal one a t."""
    from scipy.special import ndtr, stdtr

    if source.distribution != NORMAL:
        return bounded(source.distribution, source.parameter).cumulative(x)
    below: Array = ndtr(x) if math.isinf(source.dof) else stdtr(source.dof, x)
    return below


def cumulative_of_sum(shares: list[tuple[Source, float]]) -> tuple[Array, Array]:
    """The convolution of independent sources (GUM G.1.4), each given with its contribution over u.

    Returns multiples of u, and the distribution function there.
    """
    cells, reach = 2**15, 64.0
    edges = (np.arange(cells + 1) - cells / 2 - 0.5) * (2 * reach / cells)
    normal = math.hypot(*(share for source, share in shares if is_gaussian(source)))
    spectrum = np.ones(cells // 2 + 1, complex)
    for source, share in [(Source(""), normal), *(part for part in shares if not is_gaussian(part[0]))]:
        if abs(share) > 1e-4:
            below = cumulative(source, edges / abs(share))
            below[0], below[-1] = 0, 1
            spectrum *= np.fft.rfft(np.fft.ifftshift(np.diff(below)))
    return edges[1:], np.cumsum(np.fft.fftshift(np.fft.irfft(spectrum, cells)))


def independent_parts(errors: Errors, correlations: Correlations) -> list[tuple[Source, float]] | None:
    """A quantity as a sum of independent terms, or None where correlated sources have no joint form."""
    parts = []
    for group in groups(errors, correlations):
        if len(group) > 1 and any((s.distribution, s.dof) != (NORMAL, group[0].dof) for s in group):
            return None
        parts.append((group[0], float(standard_uncertainty({s: errors[s] for s in group}, correlations))))
    return parts


def factor_from_distribution(parts: list[tuple[Source, float]], probability: float) -> float:
    if not (u := math.hypot(*(size for _, size in parts))) > 0:
        return 2.0
    multiples, below = cumulative_of_sum([(source, size / u) for source, size in parts])
    around = slice((upper := int(np.argmax(below >= (1 + probability) / 2))) - 1, upper + 1)
    return float(np.interp((1 + probability) / 2, below[around], multiples[around]))


def distribution_function(parts: list[tuple[Source, float]], deviations: Array) -> Array:
    u = math.hypot(*(size for _, size in parts))
    if all(is_gaussian(source) for source, _ in parts):
        return np.array([NormalDist().cdf(x / u) for x in deviations])
    below: Array = np.interp(
        deviations / u, *cumulative_of_sum([(source, size / u) for source, size in parts])
    )
    return below
