"""Two looks at a model near its estimates: are the derivatives right, and is first order enough?"""

import math
from collections.abc import Mapping

import numpy as np

from uncdoc.expression.tree import Array
from uncdoc.gum.model import Model, Values
from uncdoc.gum.propagation import matrix_root

_STEPS = np.array([1e-2, 1e-4, 1e-6, 1e-9])  # of each input's scale; no one step suits every model
_OFFSETS = np.array([1, -1, 0.5, -0.5])  # of a step: a wide and a narrow central difference
_AT_ONCE = 200  # inputs moved in one array, to bound memory
_CURVATURE_STEP = 0.05  # standard uncertainties


def numerical_sensitivities(
    model: Model, values: Values, scales: Mapping[str, float], claimed: Mapping[str, Mapping[str, float]]
) -> dict[str, dict[str, tuple[float, bool]]]:
    """For each output and input: a central difference, and whether it confirms the claimed derivative."""
    found: dict[str, dict[str, tuple[float, bool]]] = {output: {} for output in claimed}
    inputs = list(scales)
    moves = np.outer(_STEPS, _OFFSETS).ravel()
    for start in range(0, len(inputs), _AT_ONCE):
        batch = inputs[start : start + _AT_ONCE]
        given = dict(values)
        for name, selector in zip(batch, np.eye(len(batch)), strict=True):
            given[name] = values[name] + scales[name] * np.outer(selector, moves).ravel()
        moved = model.evaluate(given, values)
        h = np.outer([scales[name] for name in batch], _STEPS)
        for output, slopes in claimed.items():
            y = np.broadcast_to(moved[output], h.size * 4).reshape(*h.shape, 4)
            exact = np.array([[slopes.get(name, 0.0)] for name in batch])
            magnitude = abs(values[output]) + sum(abs(c * values[name]) for name, c in slopes.items())
            with np.errstate(all="ignore"):
                wide = (y[..., 0] - y[..., 1]) / (2 * h)
                narrow = (y[..., 2] - y[..., 3]) / h
                estimate = (4 * narrow - wide) / 3  # Richardson's extrapolation
                miss = np.nan_to_num(np.abs(estimate - exact), nan=np.inf, posinf=np.inf)
                noise = 1e-14 * magnitude / h
                # A step so small that rounding swamps it proves nothing, unless every step is.
                usable = (noise < 1e-3 * np.abs(exact)) | (_STEPS >= 1e-4)
                agrees = (usable & (miss <= 1e-6 * np.abs(exact) + noise)).any(axis=1)
            for row, name in enumerate(batch):
                found[output][name] = float(estimate[row, np.argmin(miss[row])]), bool(agrees[row])
    return found


def is_nonlinear(added: float, u: float, largest: float) -> bool:
    """Whether higher-order terms change the variance by over 10 %. `largest` sets the floor of rounding noise."""
    return math.isnan(added) or abs(added) > 0.1 * u**2 + (1e-9 * largest) ** 2


def second_order_variance(
    model: Model, values: Values, u: Mapping[str, float], correlation: Array | None, outputs: list[str]
) -> dict[str, float]:
    """The higher-order terms of GUM 5.1.2, note, from differences of the exact gradient.

    Correlated inputs are first turned into independent ones, for which that formula holds.
    """
    count = len(u)
    root = None if correlation is None else matrix_root(correlation)
    given = dict(values)
    # Each independent direction is stepped up, then each down. The last point is the estimates.
    for index, name in enumerate(u):
        direction = np.eye(1, count, index)[0] if root is None else root[index]
        given[name] = values[name] + _CURVATURE_STEP * u[name] * np.concatenate([direction, -direction, [0]])
    partials = model.partials(model.evaluate(given, values))
    variances = {}
    for output in outputs:
        slopes = model.sensitivities(output, partials)
        with np.errstate(all="ignore"):
            rows = [np.broadcast_to(slopes.get(name, 0.0) * u[name], 2 * count + 1) for name in u]
            contributions = np.array(rows)
            if root is not None:
                contributions = np.einsum("ij,ik->jk", root, contributions)
            above = contributions[:, :count]
            below = contributions[:, count:-1]
            centre = contributions[:, -1:]
            second = (above - below) / (2 * _CURVATURE_STEP)
            third = (above + below - 2 * centre) / _CURVATURE_STEP**2
            variances[output] = float(np.sum(second**2 / 2 + centre * third))
    return variances
