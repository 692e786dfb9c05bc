"""Consensus values of laboratories' results, by generalised least squares.

Each loop of a comparison has its own unknown value. Laboratories are independent of each other, but one
laboratory's results in several loops may be correlated, which is what links them. With one loop this is
procedure A of M. G. Cox, Metrologia 39 (2002) 589.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]


@dataclass(frozen=True)
class Results:
    """The laboratories' results at one point of a comparison."""

    x: Floats  # laboratory × loop; 0 where there is none
    present: Flags  # laboratory × loop
    covariance: Floats  # laboratory × loop × loop; 0 where there is none

    @property
    def shares(self) -> Floats:
        """The coefficients of each laboratory's mean over its loops."""
        shares: Floats = self.present / self.present.sum(axis=1, keepdims=True)
        return shares


@dataclass(frozen=True)
class Consensus:
    """The reference value of each loop, and each laboratory's degree of equivalence d."""

    values: Floats  # by loop
    u: Floats
    chi2: float
    dof: int
    d: Floats  # by laboratory, as is the rest
    u_d: Floats
    u_reference: Floats  # of what d is measured from
    trace: float = 0.0  # how fast the expectation of chi2 grows with τ²


def _weights(results: Results, covariance: Floats, included: Flags) -> Floats:
    """Each laboratory's weight matrix: the inverse of its covariance, over the loops that it took part in."""
    eye = np.eye(results.x.shape[1])
    absent = eye * ~results.present[:, None, :]
    weights: Floats = np.linalg.inv(covariance + absent) - absent
    # An excluded laboratory gets a free offset: only its differences between loops still count.
    sums = weights.sum(axis=2)
    offset = sums[:, :, None] * (sums / sums.sum(axis=1, keepdims=True))[:, None, :]
    return np.where(included[:, None, None], weights, weights - offset)


def consensus(
    results: Results, included: Flags, tau2: float = 0.0, *, independent: bool = False
) -> Consensus:
    """The weighted mean of the `included` laboratories, with `tau2` added to each variance.

    `independent` neglects a result's own part in the mean.
    """
    covariance = results.covariance + tau2 * np.eye(results.x.shape[1]) * results.present[:, None, :]
    weights = _weights(results, covariance, included)
    averaging = results.shares
    inverse = np.linalg.inv(weights.sum(axis=0))
    # Centred, so that values with many equal leading digits keep their precision.
    origin = results.x[np.argmax(np.einsum("nii->ni", weights), axis=0), np.arange(len(inverse))]
    centred = (results.x - origin) * results.present
    shift = inverse @ np.einsum("nij,nj->i", weights, centred)
    residuals = (centred - shift) * results.present
    own = np.einsum("nij,nj->ni", covariance, averaging)
    common = averaging @ inverse
    of_reference = (averaging * common).sum(axis=1)
    with_reference = 0.0 if independent else np.einsum("ni,nij,nj->n", own, weights, common)
    variance_of_d = (averaging * own).sum(axis=1) + of_reference - 2 * with_reference
    return Consensus(
        values=origin + shift,
        u=np.sqrt(np.diag(inverse)),
        chi2=max(0.0, float(np.einsum("ni,nij,nj->", residuals, weights, residuals))),
        dof=int(results.present.sum() - (~included).sum()) - len(inverse),
        d=(averaging * residuals).sum(axis=1),
        u_d=np.sqrt(np.maximum(variance_of_d, 0)),
        u_reference=np.sqrt(of_reference),
        trace=float(np.einsum("nii->", weights) - np.einsum("nij,nji->", weights @ inverse, weights)),
    )


def dersimonian_laird(results: Results, included: Flags) -> float:
    """τ² by the method of moments."""
    fixed = consensus(results, included)
    return (fixed.chi2 - fixed.dof) / fixed.trace if fixed.chi2 > fixed.dof else 0.0


def paule_mandel(results: Results, included: Flags) -> float:
    """The τ² at which chi-squared equals its degrees of freedom. It falls with τ², so bisection is safe."""

    def too_small(tau2: float) -> bool:
        fit = consensus(results, included, tau2)
        return fit.chi2 > fit.dof

    low = 0.0
    high = dersimonian_laird(results, included)
    if not high:
        return high
    while too_small(high):
        low, high = high, 4 * high
    for _ in range(56):  # a float has fewer bits than that
        middle = (low + high) / 2
        if too_small(middle):
            low = middle
        else:
            high = middle
    return high


def chi2_limit(dof: int) -> float:
    """The value that chi-squared exceeds with a probability of 5 %."""
    from scipy.special import chdtri

    return float(chdtri(dof, 0.05))
