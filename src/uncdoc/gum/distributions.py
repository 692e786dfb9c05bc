"""The bounded distributions of a type B evaluation. Each is described once, here, with unit half-width."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from uncdoc.expression.tree import Array

NORMAL = "normal"  # has no bounds; finite degrees of freedom make it Student's t


@dataclass(frozen=True)
class Bounded:
    """A symmetric distribution whose limits are −1 and 1."""

    name: str
    other_names: str  # a pattern for what people also call it
    divisor_squared: float  # the half-width over the standard uncertainty, squared
    draw: Callable[["np.random.Generator", int, float], Array]  # at a given half-width
    central: Callable[[Array], Array]  # the probability between −x and x, with the sign of x
    beyond: Callable[[Array], Array]  # the x above which a given probability lies
    reach: float = 1.0  # beyond 1 where the limits themselves are inexact

    @property
    def divisor(self) -> float:
        """The half-width over the standard uncertainty."""
        return math.sqrt(self.divisor_squared)

    @property
    def divisor_text(self) -> str:
        """The divisor as it is printed, such as √3."""
        is_whole = self.divisor_squared == round(self.divisor_squared)
        return f"√{self.divisor_squared:g}" if is_whole else f"{self.divisor:.3f}"

    def cumulative(self, x: Array) -> Array:
        """The distribution function, at x standard uncertainties from the centre."""
        return (1 + self.central(np.clip(x / self.divisor, -self.reach, self.reach))) / 2


# GUM 4.3.7
RECTANGULAR = Bounded(
    name="rectangular",
    other_names=r"uniform|r|rect\.?|rektangul\w+",
    divisor_squared=3,
    draw=lambda generator, count, width: generator.uniform(-width, width, count),
    central=lambda x: x,
    beyond=lambda tail: 1 - 2 * tail,
)
# GUM 4.3.9
TRIANGULAR = Bounded(
    name="triangular",
    other_names=r"tri\.?|triangle|trekant\w*",
    divisor_squared=6,
    draw=lambda generator, count, width: width * (generator.random(count) - generator.random(count)),
    central=lambda x: x * (2 - np.abs(x)),
    beyond=lambda tail: 1 - np.sqrt(2 * tail),
)
# GUM H.1.3.4
ARCSINE = Bounded(
    name="arcsine",
    other_names=r"u|u.?(shaped?|form\w*)",
    divisor_squared=2,
    draw=lambda generator, count, width: width * np.cos(math.pi * generator.random(count)),
    central=lambda x: np.arcsin(x) * 2 / math.pi,
    beyond=lambda tail: np.cos(math.pi * tail),
)

BOUNDED = {shape.name: shape for shape in (RECTANGULAR, TRIANGULAR, ARCSINE)}
TRAPEZOIDAL = "trapezoidal"
CURVILINEAR = "curvilinear trapezoid"  # a rectangle whose limits are inexact
NAMES = (NORMAL, *BOUNDED, TRAPEZOIDAL)  # that a file may give


def _trapezoid(beta: float) -> Bounded:
    """The trapezoid of GUM 4.3.9 and JCGM 101 6.4.4. `beta` is the top's width over the base's, and under 1."""

    def draw(generator: "np.random.Generator", count: int, width: float) -> Array:
        wide, narrow = generator.uniform(-1, 1, (2, count))
        return np.asarray(width * ((1 + beta) * wide + (1 - beta) * narrow) / 2)

    def central(x: Array) -> Array:
        on_top = 2 * np.abs(x) / (1 + beta)
        on_slope = 1 - (1 - np.abs(x)) ** 2 / (1 - beta**2)
        return np.asarray(np.sign(x) * np.where(np.abs(x) <= beta, on_top, on_slope))

    return Bounded(
        name=TRAPEZOIDAL,
        other_names="",
        divisor_squared=6 / (1 + beta**2),
        draw=draw,
        central=central,
        beyond=_inverse(central, 1.0),
    )


def _curvilinear(inexactness: float) -> Bounded:
    """The rectangle of JCGM 101 6.4.3, whose half-width is itself rectangular, within 1 ± inexactness."""

    def draw(generator: "np.random.Generator", count: int, width: float) -> Array:
        return generator.uniform(1 - inexactness, 1 + inexactness, count) * generator.uniform(
            -width, width, count
        )

    def central(x: Array) -> Array:
        edge = np.clip(np.abs(x), 1 - inexactness, 1 + inexactness)
        inside = edge - (1 - inexactness) + np.abs(x) * np.log((1 + inexactness) / edge)
        return np.asarray(np.sign(x) * inside / (2 * inexactness))

    return Bounded(
        name=CURVILINEAR,
        other_names="",
        divisor_squared=1 / (1 / 3 + inexactness**2 / 9),
        draw=draw,
        central=central,
        beyond=_inverse(central, 1 + inexactness),
        reach=1 + inexactness,
    )


def _inverse(central: Callable[[Array], Array], reach: float) -> Callable[[Array], Array]:
    """`Bounded.beyond` by interpolation, for a shape that has no closed form for it."""
    x = np.linspace(0, reach, 4001)
    return lambda tail: np.asarray(np.interp(1 - 2 * tail, central(x), x))


_FAMILIES = {TRAPEZOIDAL: _trapezoid, CURVILINEAR: _curvilinear}


@lru_cache(maxsize=256)
def bounded(name: str, parameter: float = 0.0) -> Bounded:
    """The distribution of that name. `parameter` chooses among the trapezoids."""
    return BOUNDED.get(name) or _FAMILIES[name](parameter)
