"""The global risks of a decision rule, for items from a normal process (JCGM 106, 9.5)."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from uncdoc.expression.tree import Array

_REACH = 12  # standard deviations of the process, beyond which there are no items
_NODES = 16  # of Gauss's rule, in each piece


@dataclass(frozen=True)
class GlobalRisks:
    """The risks of a decision rule, each as a fraction of all the items that are measured."""

    nonconforming: float
    false_acceptance: float  # the consumer's risk: outside the tolerance, and accepted
    false_rejection: float  # the producer's risk: within it, and rejected


def global_risks(
    *,
    mean: float,
    s: float,
    tolerance: tuple[float, float],
    acceptance: tuple[float, float],
    u: float,
    below: Callable[[Array], Array],
) -> GlobalRisks:
    """The risks for a process with this mean and standard deviation s.

    `below` is the distribution function of the measurement's error, which is symmetric, at multiples of u.
    """
    x, weights = _quadrature(mean, s, tolerance, acceptance, u)
    low, high = acceptance
    if low > high:
        rejected = np.ones_like(x)
    elif u:
        rejected = below((low - x) / u) + below((x - high) / u)
    else:
        rejected = ((x < low) | (x > high)).astype(float)
    conforms = (tolerance[0] <= x) & (x <= tolerance[1])
    accepted = np.clip(1 - rejected, 0, 1)
    return GlobalRisks(
        nonconforming=math.fsum(weights[~conforms]),
        false_acceptance=math.fsum((weights * accepted)[~conforms]),
        false_rejection=math.fsum((weights * rejected)[conforms]),
    )


def _quadrature(
    mean: float, s: float, tolerance: tuple[float, float], acceptance: tuple[float, float], u: float
) -> tuple[Array, Array]:
    """True values, and the fraction of the items at each: Gauss's rule on pieces that are short near each limit."""
    steps = np.geomspace(0.05, 1e4, 56)
    near = u * np.concatenate([-steps, [0], steps])
    edges = [np.linspace(-_REACH, _REACH, 49)]
    edges += [(limit - mean + near) / s for limit in (*tolerance, *acceptance) if math.isfinite(limit)]
    cuts = np.unique(np.clip(np.concatenate(edges), -_REACH, _REACH))
    nodes, weights = np.polynomial.legendre.leggauss(_NODES)
    half = np.diff(cuts)[:, None] / 2
    z = cuts[:-1, None] + half * (1 + nodes)
    density = np.exp(-z * z / 2) / math.sqrt(math.tau)
    return (mean + s * z).ravel(), (density * half * weights).ravel()
