"""Whether a mixture is a gas: an estimate by the Peng-Robinson equation and Michelsen's test of stability.

AGA8 gives a density for a liquid or a wet gas too, and does not say so. This serves for a finding only.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from uncdoc.expression.tree import Array

# Critical temperature in K, critical pressure in bar, and acentric factor.
_CRITICAL = {
    "C1": (190.56, 45.99, 0.011),
    "C2": (305.32, 48.72, 0.099),
    "C3": (369.89, 42.51, 0.152),
    "iC4": (407.81, 36.29, 0.184),
    "nC4": (425.13, 37.96, 0.201),
    "iC5": (460.35, 33.78, 0.227),
    "nC5": (469.7, 33.70, 0.251),
    "C6": (507.82, 30.34, 0.299),
    "C7": (540.13, 27.36, 0.349),
    "C8": (569.32, 24.97, 0.395),
    "C9": (594.55, 22.81, 0.443),
    "C10": (617.7, 21.03, 0.488),
    "N2": (126.19, 33.96, 0.037),
    "CO2": (304.13, 73.77, 0.224),
    "H2S": (373.1, 90.0, 0.100),
    "H2O": (647.1, 220.64, 0.344),
    "H2": (33.15, 12.96, -0.219),
    "CO": (132.86, 34.94, 0.050),
    "O2": (154.58, 50.43, 0.022),
    "He": (5.2, 2.28, -0.384),
    "Ar": (150.69, 48.63, -0.002),
}
# Typical interaction of each with a hydrocarbon.
_INTERACTION = {"N2": 0.08, "CO2": 0.12, "H2S": 0.07, "H2O": 0.5}
_MARGIN = 2.0  # K; a state is reported only if it is no gas when this much warmer
_PASSES = 20
_CRITICAL_VOLUME = 3.95  # in co-volumes
_ROOT_2 = 2**0.5


def _interaction(a: str, b: str) -> float:
    """The binary interaction parameter of two components."""
    if a == b or (a in _INTERACTION and b in _INTERACTION and "H2O" not in (a, b)):
        return 0.0
    return max(_INTERACTION.get(a, 0.0), _INTERACTION.get(b, 0.0))


def _roots(a: Array, b: Array) -> tuple[Array, Array]:
    """The least and the greatest compressibility factor that solve the cubic, by Cardano's and Viète's formulas.

    `a` and `b` are the equation's reduced attraction and co-volume.
    """
    # The cubic is Z³ + second·Z² + first·Z + constant.
    second = b - 1
    first = a - 3 * b**2 - 2 * b
    constant = b**3 + b**2 - a * b
    q = (second**2 - 3 * first) / 9
    r = (2 * second**3 - 9 * second * first + 27 * constant) / 54
    gap = np.sqrt(r**2 - q**3)
    single = np.cbrt(gap - r) - np.cbrt(gap + r) - second / 3
    angle = np.arccos(r / q**1.5) / 3
    low = -2 * np.sqrt(q) * np.cos(angle) - second / 3
    high = -2 * np.sqrt(q) * np.cos(angle + 2 * np.pi / 3) - second / 3
    has_three = r**2 < q**3
    high = np.where(has_three, high, single)
    return np.where(has_three & (low > b), low, high), high


def _normalised(x: Array) -> Array:
    return np.asarray(x / x.sum(axis=1, keepdims=True))


class _Phase(NamedTuple):
    """One phase, with a row for each state."""

    log_fugacities: Array  # ln φ of each component
    volume: Array  # in co-volumes


class _Fluid:
    """The equation's terms for some components, with a row for each state."""

    def __init__(self, names: list[str], t: Array, bar: Array) -> None:
        self.critical, pressure, acentric = np.array([_CRITICAL[name] for name in names]).T
        t_r = t[:, None] / self.critical
        p_r = bar[:, None] / pressure
        slope = 0.37464 + 1.54226 * acentric - 0.26992 * acentric**2
        self.root_a = np.sqrt(0.45724 * p_r) / t_r * np.abs(1 + slope * (1 - np.sqrt(t_r)))
        self.b = 0.0778 * p_r / t_r
        self.mixing = np.array([[1 - _interaction(a, b) for b in names] for a in names])
        # Wilson's estimate of each component's fraction in the vapour over that in the liquid.
        self.wilson = np.exp(5.373 * (1 + acentric) * (1 - 1 / t_r)) / p_r

    def phase(self, x: Array) -> _Phase:
        """The more stable phase of this composition."""
        partial = self.root_a * ((x * self.root_a) @ self.mixing)
        a = (x * partial).sum(axis=1)
        b = (x * self.b).sum(axis=1)

        def attraction(z: Array) -> Array:
            return np.asarray(
                a / (2 * _ROOT_2 * b) * np.log((z + (1 + _ROOT_2) * b) / (z + (1 - _ROOT_2) * b))
            )

        def gibbs(z: Array) -> Array:
            return np.asarray(z - np.log(z - b) - attraction(z))

        low, high = _roots(a, b)
        z = np.where(gibbs(low) < gibbs(high), low, high)
        relative_b = self.b / b[:, None]
        logs = relative_b * (z - 1)[:, None] - np.log(z - b)[:, None]
        logs = logs - attraction(z)[:, None] * (2 * partial / a[:, None] - relative_b)
        return _Phase(log_fugacities=logs, volume=z / b)

    def splits(self, x: Array, trial: Array) -> Array:
        """Whether a second phase, sought from this trial, lowers the Gibbs energy."""
        in_feed = self.phase(x).log_fugacities
        for _ in range(_PASSES):
            trial = x * np.exp(in_feed - self.phase(_normalised(trial)).log_fugacities)
        w = _normalised(trial)
        # The distance from the tangent plane, which is negative where the feed is unstable.
        distance = np.nansum(w * (np.log(w / x) + self.phase(w).log_fugacities - in_feed), axis=1)
        return np.asarray(distance < -1e-6)


def not_gas(t: Array, bar: Array, fractions: Mapping[str, Array]) -> dict[str, Array]:
    """For liquid and for two phases: a phrase about the first such state, and which states are so."""
    names = [name for name, x in fractions.items() if np.any(x > 0)]
    if not names:
        return {}
    given = [t, bar, *(fractions[name] for name in names)]
    t, bar, *columns = np.broadcast_arrays(*map(np.atleast_1d, given))
    with np.errstate(all="ignore"):
        x = _normalised(np.maximum(np.column_stack(columns), 0))
        fluid = _Fluid(names, t + _MARGIN, bar)
        is_wet = fluid.splits(x, x / fluid.wilson) | fluid.splits(x, x * fluid.wilson)
        if "H2O" in names:  # water comes out as a phase of its own
            pure_water = np.broadcast_to(np.array(names) == "H2O", x.shape)
            is_wet |= fluid.splits(x, pure_water + 1e-9 * x)
        is_dense = fluid.phase(x).volume < _CRITICAL_VOLUME
        is_liquid = is_dense & (t + _MARGIN < x @ fluid.critical) & ~is_wet
    found = {}
    for state, points in (("a liquid", is_liquid), ("partly liquid", is_wet)):
        if points.any():
            first = int(np.argmax(points))
            place = f"at {t[first]:.5g} K and {bar[first]:.5g} bara"
            found[f"{place} the fluid is not gas but {state}, by a Peng-Robinson estimate"] = points
    return found
