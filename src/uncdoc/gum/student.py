"""Student's t for whole degrees of freedom, which is all that a coverage factor needs (GUM G.4.1).

Importing SciPy for one quantile would take a third of the time of `uncdoc eval`. The formulas are those of
Abramowitz and Stegun, 26.7.3 to 26.7.5, and the tests hold them to SciPy.
"""

import math
from functools import lru_cache
from statistics import NormalDist

import numpy as np

from uncdoc.expression.tree import Array

_MANY = 300  # degrees of freedom above which the expansion in 1/ν is as exact as the finite series
_CERTAIN = 9.0  # with that many, ±9 leaves out less than rounding does
_NEWTON_STEPS = 100

# Each order of the expansion: its divisor, and the coefficients of z, z³, z⁵ and so on.
_EXPANSION = (
    (4, (1, 1)),
    (96, (3, 16, 5)),
    (384, (-15, 17, 19, 3)),
    (92160, (-945, -1920, 1482, 776, 79)),
    (368640, (17955, -765, -1782, 930, 339, 27)),
)


def central_probability(t: float, dof: float) -> float:
    """The probability between −t and t."""
    if dof <= _MANY:
        return _finite_series(math.atan(t / math.sqrt(dof)), int(dof))
    if t > _CERTAIN:
        return 1.0
    z = t  # the normal quantile that widens to t
    for _ in range(30):  # each pass gains at least a factor of five
        z = t - float(_widening(z, dof))
    return math.erf(z / math.sqrt(2))


def central_factor(probability: float, dof: Array | float) -> Array:
    """The t for which −t to t holds the probability, at each of the degrees of freedom."""
    dofs = np.atleast_1d(dof)
    z = NormalDist().inv_cdf((1 + probability) / 2)
    factors = np.asarray(z + _widening(z, dofs))
    for few in set(dofs[dofs <= _MANY].tolist()):
        factors[dofs == few] = _solved_factor(probability, int(few))
    return factors.reshape(np.shape(dof))


def _widening(z: float, dof: Array | float) -> Array | float:
    """How far a quantile of t lies beyond z, the same quantile of the normal distribution."""
    total: Array | float = 0.0
    for divisor, coefficients in reversed(_EXPANSION):
        polynomial = sum(factor * z ** (2 * power + 1) for power, factor in enumerate(coefficients))
        total = (total + polynomial / divisor) / dof
    return total


def _finite_series(angle: float, dof: int) -> float:
    """The probability between −t and t, where t is √ν tan(angle)."""
    cosine = math.cos(angle)
    is_odd = dof % 2 == 1
    term = cosine if is_odd else 1.0
    total = 0.0
    for power in range(dof % 2, dof - 1, 2):
        total += term
        term *= cosine * cosine * (power + 1) / (power + 2)
    if is_odd:
        return (angle + math.sin(angle) * total) * 2 / math.pi
    return math.sin(angle) * total


@lru_cache(maxsize=4096)
def _solved_factor(probability: float, dof: int) -> float:
    """The t for which the finite series gives the probability."""
    # The probability is concave in the angle, so Newton's steps from below never overshoot.
    steepest = 2 * math.exp(math.lgamma((dof + 1) / 2) - math.lgamma(dof / 2)) / math.sqrt(math.pi)
    angle = math.atan(NormalDist().inv_cdf((1 + probability) / 2) / math.sqrt(dof))
    for _ in range(_NEWTON_STEPS):
        step = (probability - _finite_series(angle, dof)) / (steepest * math.cos(angle) ** (dof - 1))
        angle += step
        if step < 1e-14 * angle:
            break
    return math.sqrt(dof) * math.tan(angle)
