"""Random draws of sources (JCGM 101 6.4)."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from uncdoc.expression.tree import Array
from uncdoc.gum.distributions import NORMAL, bounded
from uncdoc.gum.propagation import correlation_matrix, matrix_root
from uncdoc.gum.sources import Correlations, Shape, Source, is_student, shape_of

# Takes a generator and a number of trials, and gives the draws of each source of a group.
Draw = Callable[["np.random.Generator", int], list[Array]]


def draw(source: Source, generator: "np.random.Generator", count: int) -> Array:
    """Draws of one independent source, in standard uncertainties."""
    if is_student(source):
        return generator.standard_t(source.dof, count)
    if source.distribution == NORMAL:
        return generator.standard_normal(count)
    shape = bounded(source.distribution, source.parameter)
    return shape.draw(generator, count, shape.divisor)


def joint_draw(group: list[Source], correlations: Correlations) -> tuple[Draw, bool]:
    """A sampler whose draws have the stated r, and whether each also keeps its own distribution."""
    if len(group) == 1:
        return lambda generator, count: [draw(group[0], generator, count)], True
    matrix = correlation_matrix(group, correlations)
    if all(source.distribution == NORMAL and source.dof == group[0].dof for source in group):
        return _multivariate(matrix_root(matrix), group[0].dof), True
    shapes = [shape_of(source) for source in group]
    adjusted = _copula_matrix(shapes, matrix)
    if adjusted is not None:
        return _copula(matrix_root(adjusted), shapes), True
    return _mixture(matrix_root(matrix), group), False


def _mix(root: Array, columns: list[Array]) -> list[Array]:
    """Correlated draws from independent ones, by the root of their correlation matrix."""
    # Not a matrix product: BLAS may sum in another order on another number of threads.
    mixed = []
    for row in root:
        total = np.zeros(1)
        for weight, column in zip(row, columns, strict=True):
            if weight:
                total = total + weight * column
        mixed.append(total)
    return mixed


def _multivariate(root: Array, dof: float) -> Draw:
    """The sampler of a multivariate normal or t distribution."""

    def sample(generator: "np.random.Generator", count: int) -> list[Array]:
        normal = _mix(root, [generator.standard_normal(count) for _ in root])
        if math.isinf(dof):
            return normal
        scale = np.sqrt(dof / generator.chisquare(dof, count))
        return [scale * column for column in normal]

    return sample


def _copula(root: Array, shapes: list[Shape]) -> Draw:
    """The sampler that turns correlated normal draws into each source's own shape."""

    def sample(generator: "np.random.Generator", count: int) -> list[Array]:
        normal = _multivariate(root, math.inf)(generator, count)
        return [np.interp(z, _grid(), _quantiles(*shape)) for z, shape in zip(normal, shapes, strict=True)]

    return sample


def _mixture(root: Array, group: list[Source]) -> Draw:
    """The sampler of weighted sums of independent draws, which reach the stated r where no copula does."""
    spreads = [_standard_deviation(source) for source in group]

    def sample(generator: "np.random.Generator", count: int) -> list[Array]:
        standard = [
            draw(source, generator, count) / spread for source, spread in zip(group, spreads, strict=True)
        ]
        return [spread * column for spread, column in zip(spreads, _mix(root, standard), strict=True)]

    return sample


def _standard_deviation(source: Source) -> float:
    """That of a source's draws. A t that has none counts as 1."""
    if is_student(source) and source.dof > 2:
        return math.sqrt(source.dof / (source.dof - 2))
    return 1.0


@cache
def _grid() -> Array:
    """The normal scores at which quantiles are tabulated."""
    return np.linspace(-7.5, 7.5, 3001)


@cache
def _quantiles(distribution: str, dof: float, parameter: float) -> Array:
    """The source's value at each normal score of the grid."""
    from scipy.special import ndtr, stdtrit

    tail = ndtr(-np.abs(_grid()))
    if distribution == NORMAL:
        distance = np.abs(_grid()) if math.isinf(dof) else -stdtrit(dof, tail)
    else:
        shape = bounded(distribution, parameter)
        distance = shape.divisor * shape.beyond(tail)
    values: Array = np.sign(_grid()) * distance
    return values


@cache
def _hermite(distribution: str, dof: float, parameter: float) -> Array:
    """The normalised Hermite coefficients of the quantile function, from order 0."""
    z = _grid()
    if dof <= 2:  # such a t has no variance, and so no correlation of its own
        dof = math.inf
    weighted = _quantiles(distribution, dof, parameter) * np.exp(-z * z / 2)
    previous = np.zeros_like(z)
    current = np.ones_like(z)
    coefficients = []
    for order in range(24):
        coefficients.append(float(np.sum(weighted * current)))
        previous, current = current, (z * current - math.sqrt(order) * previous) / math.sqrt(order + 1)
    return np.array(coefficients) / math.hypot(*coefficients)


def _copula_matrix(shapes: list[Shape], matrix: Array) -> Array | None:
    """The normal correlations that give the stated r after each source takes its own shape, if any do."""
    adjusted = np.eye(len(shapes))
    normal_r = np.linspace(-1, 1, 2001)
    for i, j in zip(*np.nonzero(np.triu(matrix, 1)), strict=True):
        stated = matrix[i, j]
        reached = np.polynomial.polynomial.polyval(normal_r, _hermite(*shapes[i]) * _hermite(*shapes[j]))
        if abs(stated) > reached[-1] + 1e-9:
            return None
        if abs(stated) > reached[-1] - 1e-9:
            adjusted[i, j] = np.sign(stated)
        else:
            adjusted[i, j] = np.interp(stated, reached, normal_r)
        adjusted[j, i] = adjusted[i, j]
    return adjusted if np.linalg.eigvalsh(adjusted).min() > -1e-9 else None
