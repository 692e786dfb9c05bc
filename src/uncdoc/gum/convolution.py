"""The distribution of a source, and of a sum of sources (GUM G.1.4)."""

import math
from collections import Counter
from statistics import NormalDist

import numpy as np

from uncdoc.expression.tree import Array
from uncdoc.gum.distributions import NORMAL, bounded
from uncdoc.gum.propagation import groups, standard_uncertainty
from uncdoc.gum.sources import Correlations, Errors, Source, is_gaussian, is_student, shape_of

_CELLS_IN_U = 256  # of the grid on which distributions are convolved
_REACH = 64  # of that grid, in multiples of u
_SHORT_REACH = 16
_NEGLIGIBLE = 1e-4  # of u
_FEW_PARTS = 24  # that are convolved one by one, without pooling
_NORMAL_SOURCE = Source("")


def cumulative(source: Source, x: Array) -> Array:
    """The distribution function of a source. Finite degrees of freedom make a normal one a t."""
    if source.distribution != NORMAL:
        return bounded(source.distribution, source.parameter).cumulative(x)
    if math.isinf(source.dof):
        return _normal_cumulative(np.asarray(x, float))
    from scipy.special import stdtr

    below: Array = stdtr(source.dof, x)
    return below


def _normal_cumulative(x: Array) -> Array:
    """Φ(x), without the time that importing SciPy takes."""
    below = np.asarray(np.heaviside(x, 0.5))
    between = (x > -38) & (x < 9)  # beyond these Φ rounds to 0 and 1
    below[between] = [math.erfc(z) / 2 for z in (x[between] / -math.sqrt(2)).tolist()]
    return below[()]


def cumulative_of_sum(terms: list[tuple[Source, float]], reach: int = _REACH) -> tuple[Array, Array]:
    """The convolution of independent sources (GUM G.1.4), each given with its contribution over u.

    Returns multiples of u, and the distribution function there.
    """
    cells = 2 * reach * _CELLS_IN_U
    edges = (np.arange(cells + 1) - cells / 2 - 0.5) / _CELLS_IN_U
    normal = math.hypot(*(width for source, width in terms if is_gaussian(source)))
    alike = Counter([(shape_of(_NORMAL_SOURCE), normal)])
    alike.update((shape_of(source), abs(width)) for source, width in terms if not is_gaussian(source))
    spectrum = np.ones(cells // 2 + 1, complex)
    for (shape, width), count in alike.items():
        if width > _NEGLIGIBLE:
            source = Source("", shape.distribution, shape.dof, parameter=shape.parameter)
            # Every shape is symmetric, and so are the edges but for the first.
            lower_half = cumulative(source, edges[: cells // 2 + 1] / width)
            below = np.concatenate([lower_half, 1 - lower_half[:0:-1]])
            below[0], below[-1] = 0, 1
            spectrum *= np.fft.rfft(np.fft.ifftshift(np.diff(below))) ** count
    return edges[1:], np.cumsum(np.fft.fftshift(np.fft.irfft(spectrum, cells)))


def _pooled(parts: list[tuple[Source, float]]) -> list[tuple[Source, float]]:
    """Many terms, with small ones of one shape and nearly one magnitude made equal, which convolve at once.

    The variance is kept, and the ends of a 95 % interval move by less than 10⁻⁴ u.
    """
    total = math.hypot(*(u for _, u in parts))
    kept = []
    pools: dict[object, list[tuple[Source, float]]] = {}
    for source, u in parts:
        if 0 < u < 0.2 * total:
            step = round(4 * math.log2(u / total))  # four pools for each doubling
            pools.setdefault((shape_of(source), step), []).append((source, u))
        else:
            kept.append((source, u))
    for members in pools.values():
        mean = math.hypot(*(u for _, u in members)) / math.sqrt(len(members))
        kept += [(source, mean) for source, _ in members]
    return kept


def has_joint_form(group: list[Source]) -> bool:
    """Whether a sum of these correlated sources has a known distribution: theirs, normal or t."""
    return len(group) == 1 or all((one.distribution, one.dof) == (NORMAL, group[0].dof) for one in group)


def independent_parts(errors: Errors, correlations: Correlations) -> list[tuple[Source, float]] | None:
    """A quantity as a sum of independent terms, or None where correlated sources have no joint form."""
    parts = []
    for group in groups(errors, correlations):
        if not has_joint_form(group):
            return None
        own = {source: errors[source] for source in group}
        parts.append((group[0], float(standard_uncertainty(own, correlations))))
    return parts


def distribution_function(parts: list[tuple[Source, float]], deviations: Array, reach: int = _REACH) -> Array:
    """The probability that a sum of independent terms lies below each of the deviations."""
    u = math.hypot(*(contribution for _, contribution in parts))
    if all(is_gaussian(source) for source, _ in parts):
        return np.array([NormalDist().cdf(x / u) for x in deviations])
    multiples, below = cumulative_of_sum(
        [(source, contribution / u) for source, contribution in parts], reach
    )
    return np.asarray(np.interp(deviations / u, multiples, below))


def quick_distribution_function(parts: list[tuple[Source, float]], deviations: Array) -> Array:
    """The same, in a time that hardly grows with the number of terms, as a deep chain needs."""
    if len(parts) <= _FEW_PARTS:
        return distribution_function(parts, deviations)
    u = math.hypot(*(contribution for _, contribution in parts))
    is_central = np.max(np.abs(deviations)) < _SHORT_REACH / 4 * u
    has_long_tails = any(is_student(source) and source.dof < 3 for source, _ in parts)
    reach = _SHORT_REACH if is_central and not has_long_tails else _REACH
    return distribution_function(_pooled(parts), deviations, reach)
