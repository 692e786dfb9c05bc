"""Reading a curve backwards."""

import math

import numpy as np

from uncdoc.expression.calculus import scalar
from uncdoc.expression.tree import Array
from uncdoc.gum.fits import Fit

_GRID = 512
_REACH = 1e6  # how far beyond its points a curve is searched, in widths of their range


def crossings(fit: Fit, y: float, low: float, high: float) -> list[float]:
    """Each x between `low` and `high` at which the curve gives y; failing any, the nearest one beyond them."""
    inside = _on_grid(fit, y, np.linspace(low, high, _GRID + 1))
    if inside:
        return inside
    steps = (high - low or abs(high)) * np.append(0, np.geomspace(1e-3, _REACH, _GRID))
    beyond = _on_grid(fit, y, (low - steps)[::-1]) + _on_grid(fit, y, high + steps)
    return sorted(beyond, key=lambda x: max(low - x, x - high))[:1]


def _on_grid(fit: Fit, y: float, grid: Array) -> list[float]:
    """Each x at which the curve gives y, as far as changes of sign along the grid show."""
    from scipy.optimize import brentq

    def miss(x: float) -> float:
        return float(fit(scalar(x))) - y

    with np.errstate(all="ignore"):
        misses = fit(grid) - y
        found = grid[misses == 0].tolist()
        signs = np.where(np.isfinite(misses), np.sign(misses), 0)
        for index in np.flatnonzero(signs[:-1] * signs[1:] < 0):
            start, end = grid[index], grid[index + 1]
            try:
                x = brentq(miss, start, end, xtol=1e-15 * (end - start), disp=False)
            except ValueError:  # it has no value somewhere between
                continue
            if abs(miss(x)) <= 1e-3 * abs(misses[index] - misses[index + 1]):  # a pole changes sign too
                found.append(float(x))
    return sorted(found)


def followed(fit: Fit, y: Array, start: float) -> Array:
    """The x for each y, on the branch of the curve that `start` is on; NaN where there is none."""
    first = np.full(np.shape(y), start)
    x = first
    with np.errstate(all="ignore"):
        magnitude = np.abs(y) + np.abs(fit(first))
        for _ in range(60):  # Newton's steps
            miss = fit(x) - y
            if not np.any(np.abs(miss) > 1e-15 * magnitude):
                break
            x = x - miss / fit.slope(x)
        is_found = np.abs(fit(x) - y) <= 1e-9 * magnitude
        is_same_branch = fit.slope(x) * fit.slope(first) > 0
    return np.where(is_found & is_same_branch, x, math.nan)
