"""Polynomials by ordinary least squares (GUM H.3), with their covariance as independent errors."""

import math
from dataclasses import dataclass

import numpy as np

from uncdoc.errors import Invalid
from uncdoc.expression.tree import Array


@dataclass(frozen=True, eq=False)
class Polynomial:
    """Held in z = (x − centre)/scale, where the problem is well conditioned whatever the origin."""

    centre: float
    scale: float
    solver: Array  # takes the observations to the coefficients
    coefficients: Array
    root: Array  # root @ root.T is their covariance
    s: float  # the standard deviation of the residuals
    dof: int

    @property
    def count(self) -> int:
        return self.dof + len(self.coefficients)

    def __call__(self, x: Array) -> Array:
        return self._at(x, self.coefficients)

    def errors(self, x: Array) -> list[Array]:
        """How far the curve moves at x with each of the fit's independent errors."""
        return [self._at(x, column) for column in self.root.T]

    def _at(self, x: Array, coefficients: Array) -> Array:
        return np.asarray(np.polyval(coefficients[::-1], (x - self.centre) / self.scale))

    def about(self, origin: float) -> Array:
        """The matrix that takes these coefficients to those of the powers of x − origin."""
        shift, powers = (origin - self.centre) / self.scale, range(len(self.coefficients))
        return np.array(
            [[math.comb(j, i) * shift ** max(j - i, 0) / self.scale**i for j in powers] for i in powers]
        )


def fit_polynomial(x: Array, y: Array, degree: int) -> Polynomial:
    dof, distinct = len(x) - degree - 1, len(np.unique(x))
    if dof < 1 or distinct <= degree:
        raise Invalid(
            f"{len(x)} points at {distinct} values of x cannot give a curve of degree {degree} and its scatter.",
            f"Give at least {degree + 2} points at {degree + 1} or more values, or lower the degree.",
        )
    centre, scale = float(x.max() + x.min()) / 2, float(x.max() - x.min()) / 2 or 1.0
    design = np.vander((x - centre) / scale, degree + 1, increasing=True)
    q, r = np.linalg.qr(design)
    if np.linalg.cond(r) > 1e10 or not 1e-100 < scale < 1e100 or abs(math.log10(scale)) * degree > 100:
        raise Invalid(
            f"The values of x do not determine a curve of degree {degree}.",
            "Spread the points out, or lower the degree.",
        )
    inverse = np.linalg.inv(r) * np.sign(np.diag(r))  # QR leaves the signs open
    solver = inverse @ (q * np.sign(np.diag(r))).T
    # Taking the first observation out keeps the digits of a small scatter on a large value.
    coefficients = solver @ (y - y[0])
    s = math.sqrt(math.fsum((y - y[0] - design @ coefficients) ** 2) / dof)
    coefficients[0] += y[0]
    return Polynomial(centre, scale, solver, coefficients, s * inverse, s, dof)
