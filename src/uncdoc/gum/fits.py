"""Least-squares curves (GUM H.3, ISO/TS 28037, ISO 6143), with their covariance as independent errors."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from uncdoc.errors import Invalid
from uncdoc.expression.algebra import ZERO
from uncdoc.expression.calculus import evaluate, gradient
from uncdoc.expression.tree import Array, Node

X = "x"  # what a curve's form calls the independent quantity


@dataclass(frozen=True, eq=False, kw_only=True)
class Fit(ABC):
    """A curve with its coefficients, and how well its points determine them."""

    coefficients: Array
    root: Array  # root @ root.T is their covariance
    count: int  # of the points
    s: float = math.nan  # the standard deviation of the residuals, where the points have equal weights
    chi_squared: float | None = None  # where they have stated uncertainties instead

    @abstractmethod
    def __call__(self, x: Array) -> Array:
        """The curve's value at x."""

    @abstractmethod
    def slope(self, x: Array) -> Array:
        """The derivative by x."""

    @abstractmethod
    def sensitivities(self, x: Array) -> Array:
        """The derivatives by the coefficients, along the last axis."""

    @property
    def is_weighted(self) -> bool:
        """Whether the points have stated uncertainties."""
        return self.chi_squared is not None

    @property
    def dof(self) -> int:
        """The degrees of freedom of the residuals."""
        return self.count - int(self.root.shape[1])

    @property
    def chi_squared_95(self) -> float:
        """What χ² exceeds by chance once in twenty."""
        from scipy.special import chdtri

        return float(chdtri(self.dof, 0.05)) if self.dof else math.inf

    def errors(self, x: Array) -> list[Array]:
        """How far the curve moves at x with each of the fit's independent errors."""
        slopes = self.sensitivities(x)
        return [np.sum(slopes * column, axis=-1) for column in self.root.T]


@dataclass(frozen=True, eq=False, kw_only=True)
class Polynomial(Fit):
    """A polynomial in z = (x − centre)/scale, where the fit is well conditioned whatever the origin."""

    centre: float
    scale: float
    solver: Array  # takes the observations to the coefficients, where x is exact
    through_zero: bool = False  # the constant term, at the centre, is not fitted

    @property
    def degree(self) -> int:
        """The highest power."""
        return len(self.coefficients) - 1

    def __call__(self, x: Array) -> Array:
        return self._at(x, self.coefficients)

    def slope(self, x: Array) -> Array:
        """The derivative by x."""
        derivative = (self.coefficients[1:].T * np.arange(1, self.degree + 1)).T
        return self._at(x, derivative) / self.scale

    def sensitivities(self, x: Array) -> Array:
        """The powers of z, along the last axis."""
        z = np.asarray((x - self.centre) / self.scale)
        return np.asarray(z[..., None] ** np.arange(self.degree + 1))

    def errors(self, x: Array) -> list[Array]:
        """How far the curve moves at x with each of the fit's independent errors."""
        return [self._at(x, column) for column in self.root.T]

    def _at(self, x: Array, coefficients: Array) -> Array:
        return np.asarray(np.polyval(coefficients[::-1], (x - self.centre) / self.scale))

    def about(self, origin: float) -> Array:
        """The matrix that takes these coefficients to those of the powers of x − origin."""
        shift = (origin - self.centre) / self.scale
        powers = range(len(self.coefficients))
        rows = []
        for i in powers:
            rows.append([math.comb(j, i) * shift ** max(j - i, 0) / self.scale**i for j in powers])
        return np.array(rows)


@dataclass(frozen=True, eq=False)
class Form:
    """An expression in x and some coefficients."""

    node: Node
    coefficients: tuple[str, ...]
    constants: Mapping[str, Array]
    shift: float = 0.0  # added to make its value absolute

    @cached_property
    def derivatives(self) -> dict[str, Node]:
        """The derivative by x and by each coefficient."""
        return gradient(self.node)


@dataclass(frozen=True, eq=False, kw_only=True)
class FittedForm(Fit):
    """A curve of any form."""

    form: Form

    def __call__(self, x: Array) -> Array:
        return self._value(self.form.node, x) + self.form.shift

    def slope(self, x: Array) -> Array:
        """The derivative by x."""
        return self._value(self.form.derivatives.get(X, ZERO), x)

    def sensitivities(self, x: Array) -> Array:
        """The derivatives by the coefficients, along the last axis."""
        columns = [self._value(self.form.derivatives[name], x) for name in self.form.coefficients]
        slopes = np.stack(columns, -1)
        # x^b does not move with b at x = 0, though its derivative is written as 0 × ln 0.
        return np.where(np.isnan(slopes) & np.asarray(x == 0)[..., None], 0.0, slopes)

    def _value(self, node: Node, x: Array) -> Array:
        values = {
            **self.form.constants,
            **dict(zip(self.form.coefficients, self.coefficients, strict=True)),
            X: x,
        }
        return np.broadcast_to(evaluate(node, values), np.shape(x))


def require_enough_points(x: Array, unknowns: int, is_weighted: bool, what: str, simpler: str) -> None:
    """Refuse too few points for a fit. Without stated uncertainties, one more must show the scatter."""
    distinct = len(np.unique(x))
    least = unknowns if is_weighted else unknowns + 1
    if len(x) < least or distinct < unknowns:
        wanted = what if is_weighted else f"{what} and its scatter"
        raise Invalid(
            f"{len(x)} points at {distinct} values of x cannot give {wanted}.",
            f"Give at least {least} points at {unknowns} or more values, or {simpler}.",
        )


def fit_polynomial(
    x: Array, y: Array, degree: int, u_y: Array | None = None, through: tuple[float, float] | None = None
) -> Polynomial:
    """The least-squares polynomial for exact x. `u_y` are taken as known; it must pass `through`."""
    lowest = 1 if through else 0
    what = f"a curve of degree {degree}"
    require_enough_points(x, degree + 1 - lowest, u_y is not None, what, "lower the degree")
    # Taking one value of y out keeps the digits of a small scatter on a large value.
    centre, level = through or (float(x.max() + x.min()) / 2, float(y[0]))
    scale = float(np.abs(x - centre).max()) or 1.0
    weights = np.ones(len(x)) if u_y is None else 1 / u_y
    design = np.vander((x - centre) / scale, degree + 1, increasing=True)
    q, r = np.linalg.qr(design[:, lowest:] * weights[:, None])
    powers_overflow = not 1e-100 < scale < 1e100 or abs(math.log10(scale)) * degree > 100
    if np.linalg.cond(r) > 1e10 or powers_overflow:
        raise Invalid(
            f"The values of x do not determine {what}.", "Spread the points out, or lower the degree."
        )
    signs = np.sign(np.diag(r))  # QR leaves them open
    root = np.pad(np.linalg.inv(r) * signs, ((lowest, 0), (0, 0)))
    solver = root @ (q * signs).T * weights
    coefficients = solver @ (y - level)
    squares = math.fsum(((y - level - design @ coefficients) * weights) ** 2)
    coefficients[0] += level
    fit = Polynomial(
        coefficients=coefficients,
        root=root,
        count=len(x),
        centre=centre,
        scale=scale,
        solver=solver,
        through_zero=bool(through),
    )
    if u_y is not None:
        return replace(fit, chi_squared=squares)
    s = math.sqrt(squares / fit.dof)
    return replace(fit, root=s * root, s=s)
