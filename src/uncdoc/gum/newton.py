"""Newton's method for a few unknowns, at every operating point or trial at once."""

import math
from collections.abc import Callable

import numpy as np

from uncdoc.expression.tree import Array
from uncdoc.gum.matrices import solve_stacked

_ITERATIONS = 60
_HALVINGS = 25  # of a step that makes the residuals no smaller
# These three are residuals, relative to the unknowns.
_CONVERGED = 2e-15
_ROUNDING = 1e-12  # below this, a step that gains nothing has met the rounding of the arithmetic
_SOLVED = 1e-10

# Takes the unknowns, and gives what must become zero.
Residuals = Callable[[list[Array]], list[Array]]


def find_root(residuals: Residuals, x: list[Array], floors: list[Array]) -> list[Array]:
    """The unknowns at which the residuals vanish, by damped steps from `x`; NaN where none are found.

    Near zero, an unknown is judged against its floor instead of its own magnitude.
    """
    r = residuals(x)
    stuck: Array = np.zeros((), bool)
    jacobian = None
    miss_before = np.zeros(())
    for _ in range(_ITERATIONS):
        scales = _scales(x, floors)
        miss = _norm(r, scales)
        active = (miss > _CONVERGED) & ~stuck
        if not active.any():
            break
        # The slopes are kept for as long as each step gains three digits.
        if jacobian is None or (active & (miss > 1e-3 * miss_before)).any():
            jacobian = _jacobian(residuals, x, r, scales)
        miss_before = miss
        newton = solve_stacked(jacobian, [-value for value in r])
        # Where the slope vanishes, plain substitution moves on.
        steps = [_where(np.isfinite(step), step, value) for step, value in zip(newton, r, strict=True)]
        for _ in range(_HALVINGS):
            tried = [_where(active, value + step, value) for value, step in zip(x, steps, strict=True)]
            r_tried = residuals(tried)
            better = active & (_norm(r_tried, scales) < miss)
            x = [_where(better, new, old) for new, old in zip(tried, x, strict=True)]
            r = [_where(better, new, old) for new, old in zip(r_tried, r, strict=True)]
            stuck = stuck | (active & ~better & (miss < _ROUNDING))
            active = active & ~better & ~stuck
            if not active.any():
                break
            steps = [step / 2 for step in steps]
        stuck = stuck | active
    solved = _norm(r, _scales(x, floors)) < _SOLVED
    for floor in floors:
        solved = solved & np.isfinite(floor)
    return [np.where(solved, value, math.nan) for value in x]


def _scales(x: list[Array], floors: list[Array]) -> list[Array]:
    return [np.maximum(np.abs(value), floor) for value, floor in zip(x, floors, strict=True)]


def _where(condition: Array, chosen: Array, otherwise: Array) -> Array:
    """As `np.where`, but quick in the usual case that every point takes the same step."""
    if np.shape(chosen) == np.shape(condition) and condition.all():
        return chosen
    return np.where(condition, chosen, otherwise)


def _jacobian(residuals: Residuals, x: list[Array], r: list[Array], scales: list[Array]) -> list[list[Array]]:
    """The slopes of the residuals by the unknowns, from forward differences."""
    columns = []
    for index, scale in enumerate(scales):
        h = 1e-7 * np.where(x[index] == 0, np.maximum(scale, np.abs(r[index])), scale)
        moved = list(x)
        moved[index] = x[index] + h
        columns.append([(after - before) / h for after, before in zip(residuals(moved), r, strict=True)])
    return [list(row) for row in zip(*columns, strict=True)]


def _norm(residuals: list[Array], scales: list[Array]) -> Array:
    norm: Array = np.sqrt(sum((r / scale) ** 2 for r, scale in zip(residuals, scales, strict=True)))
    return norm
