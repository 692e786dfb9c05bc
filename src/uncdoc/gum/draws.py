"""Random draws of sources (JCGM 101 6.4)."""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from uncdoc.expression.tree import Array
from uncdoc.gum.distributions import NORMAL, bounded
from uncdoc.gum.propagation import correlation_matrix, matrix_root
from uncdoc.gum.sources import Correlations, Source, is_student, shape_of

Draw = Callable[["np.random.Generator", int], list[Array]]


def draw(source: Source, generator: "np.random.Generator", count: int) -> Array:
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
    # Not a matrix product: BLAS may sum in another order on another number of threads.
    return [
        sum((w * column for w, column in zip(row, columns, strict=True) if w), np.zeros(1)) for row in root
    ]


def _multivariate(root: Array, dof: float) -> Draw:
    def sample(generator: "np.random.Generator", count: int) -> list[Array]:
        normal = _mix(root, [generator.standard_normal(count) for _ in root])
        if math.isinf(dof):
            return normal
        scale = np.sqrt(dof / generator.chisquare(dof, count))
        return [scale * column for column in normal]

    return sample


def _copula(root: Array, shapes: list[Any]) -> Draw:
    def sample(generator: "np.random.Generator", count: int) -> list[Array]:
        normal = _multivariate(root, math.inf)(generator, count)
        return [np.interp(z, _grid(), _quantiles(*shape)) for z, shape in zip(normal, shapes, strict=True)]

    return sample


def _mixture(root: Array, group: list[Source]) -> Draw:
    """Where no copula reaches the stated r, weighted sums of independent draws do."""
    spreads = [math.sqrt(s.dof / (s.dof - 2)) if is_student(s) and s.dof > 2 else 1.0 for s in group]

    def sample(generator: "np.random.Generator", count: int) -> list[Array]:
        standard = [draw(s, generator, count) / spread for s, spread in zip(group, spreads, strict=True)]
        return [spread * column for spread, column in zip(spreads, _mix(root, standard), strict=True)]

    return sample


@cache
def _grid() -> Array:
    return np.linspace(-7.5, 7.5, 3001)


@cache
def _quantiles(distribution: str, dof: float, parameter: float) -> Array:
    """The source's value at each normal score of the grid."""
    from scipy.special import ndtr, stdtrit

    tail = ndtr(-np.abs(_grid()))
    if distribution == NORMAL:
        size = np.abs(_grid()) if math.isinf(dof) else -stdtrit(dof, tail)
    else:
        shape = bounded(distribution, parameter)
        size = shape.divisor * shape.beyond(tail)
    values: Array = np.sign(_grid()) * size
    return values


@cache
def _hermite(distribution: str, dof: float, parameter: float) -> Array:
    """The normalised Hermite coefficients of the quantile function, from order 0."""
    z = _grid()
    weighted = _quantiles(distribution, dof if dof > 2 else math.inf, parameter) * np.exp(-z * z / 2)
    previous, current, coefficients = np.zeros_like(z), np.ones_like(z), []
    for order in range(24):
        coefficients.append(float(np.sum(weighted * current)))
        previous, current = current, (z * current - math.sqrt(order) * previous) / math.sqrt(order + 1)
    return np.array(coefficients) / math.hypot(*coefficients)


def _copula_matrix(shapes: list[Any], matrix: Array) -> Array | None:
    """The normal correlations that give the stated r after each source takes its own shape."""
    adjusted, trial = np.eye(len(shapes)), np.linspace(-1, 1, 2001)
    for i, j in zip(*np.nonzero(np.triu(matrix, 1)), strict=True):
        reached = np.polynomial.polynomial.polyval(trial, _hermite(*shapes[i]) * _hermite(*shapes[j]))
        if abs(matrix[i, j]) > reached[-1] + 1e-9:
            return None
        full = abs(matrix[i, j]) > reached[-1] - 1e-9
        adjusted[i, j] = adjusted[j, i] = (
            np.sign(matrix[i, j]) if full else np.interp(matrix[i, j], reached, trial)
        )
    return adjusted if np.linalg.eigvalsh(adjusted).min() > -1e-9 else None
