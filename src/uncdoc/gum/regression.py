"""Curves that must be fitted by iteration: those of any form, and those with uncertainty in x."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import product
from typing import TypeVar

import numpy as np

from uncdoc.errors import Invalid
from uncdoc.expression.tree import Array
from uncdoc.gum.fits import Fit, FittedForm, Form, Polynomial, fit_polynomial, require_enough_points

F = TypeVar("F", bound=Fit)
_PROJECTIONS = 50  # the most steps towards a point's nearest place on the curve
_RESCALINGS = (1e-1, 1e1, 1e-2, 1e2, 1e-3, 1e3)  # of a guess that leads nowhere
_STEP = 1e-2  # standard uncertainties, for differences


@dataclass(frozen=True)
class Points:
    """Calibration points in SI. An uncertainty of zero is an exact coordinate."""

    x: Array
    y: Array
    u_x: Array
    u_y: Array

    @property
    def is_weighted(self) -> bool:
        """Whether any point has a stated uncertainty."""
        return bool(self.u_x.any() or self.u_y.any())


def polynomial_through(points: Points, degree: int, through: tuple[float, float] | None) -> Polynomial:
    """The polynomial that fits the points best. It must pass `through`, if that is given."""
    if not (points.u_x.any() and degree):
        if points.is_weighted and not points.u_y.all():
            raise Invalid("A curve of degree 0 is weighted by y alone.", "Give every y its 'standard'.")
        return fit_polynomial(points.x, points.y, degree, points.u_y if points.is_weighted else None, through)
    start = fit_polynomial(points.x, points.y, degree, np.ones(len(points.x)), through)
    return _adjusted(start, points, first=1 if through else 0)


def form_through(points: Points, form: Form, guesses: Array) -> FittedForm:
    """The curve of a form that fits the points best. Guesses that lead nowhere are tried rescaled."""
    what = f"{len(guesses)} coefficients"
    require_enough_points(points.x, len(guesses), points.is_weighted, what, "simplify the form")
    try:
        return _from_guesses(points, form, guesses)
    except Invalid:
        found = []
        for index, factor in product(np.flatnonzero(guesses), _RESCALINGS):
            other = guesses.copy()
            other[index] *= factor
            with suppress(Invalid):
                found.append(_from_guesses(points, form, other))
        if not found:
            raise
    return min(found, key=lambda fit: fit.s if fit.chi_squared is None else fit.chi_squared)


def _from_guesses(points: Points, form: Form, guesses: Array) -> FittedForm:
    start = FittedForm(form=form, coefficients=guesses, root=np.eye(len(guesses)), count=len(points.x))
    if points.u_x.any():
        # The distances need a slope, which a guess may lack.
        start = _least(start, replace(points, u_x=0 * points.x, u_y=np.ones(len(points.x))), first=0)
    if points.is_weighted:
        return _adjusted(start, points, first=0)
    # Every point gets one arbitrary uncertainty, which the residuals then scale to their own.
    assumed = float(np.abs(points.y).max()) or 1.0
    fit = _adjusted(start, replace(points, u_y=np.full(len(points.y), assumed)), first=0)
    ratio = math.sqrt((fit.chi_squared or 0.0) / fit.dof)
    return replace(fit, root=fit.root * ratio, s=assumed * ratio, chi_squared=None)


def _across(fit: Fit, points: Points, x: Array) -> tuple[Array, Array]:
    """The slope that carries each point's uncertainty in x over to y, and its whole uncertainty in y."""
    slope = np.where(points.u_x > 0, fit.slope(x), 0.0)
    return slope, np.hypot(points.u_y, slope * points.u_x)


def _distances(fit: Fit, points: Points, first: int) -> tuple[Array, Array]:
    """Each point's weighted distance from the curve, and its derivatives by the coefficients from `first` on."""
    nearest = points.x
    for _ in range(_PROJECTIONS):
        slope, u = _across(fit, points, nearest)
        distances = (fit(nearest) + slope * (points.x - nearest) - points.y) / u
        before = nearest
        nearest = points.x - distances * slope * points.u_x**2 / u
        if not np.any(np.abs(nearest - before) > 1e-10 * points.u_x):
            break
    return distances, fit.sensitivities(nearest)[:, first:] / u[:, None]


def _least(start: F, points: Points, first: int) -> F:
    """The curve at which the squared distances have their least sum."""
    from scipy.optimize import least_squares

    def moved(free: Array) -> F:
        return replace(start, coefficients=np.concatenate([start.coefficients[:first], free]))

    def distances(free: Array) -> Array:
        # Where the curve has no value, a huge distance turns the search back.
        return np.nan_to_num(_distances(moved(free), points, first)[0], nan=1e100).clip(-1e100, 1e100)

    def jacobian(free: Array) -> Array:
        return _distances(moved(free), points, first)[1]

    with np.errstate(all="ignore"):
        if not all(np.isfinite(part).all() for part in _distances(start, points, first)):
            raise Invalid(
                "The curve has no value or no slope at one of its points.",
                "Check the points, and any 'guess'.",
            )
        found = least_squares(
            distances,
            start.coefficients[first:],
            jacobian,
            method="lm",
            x_scale="jac",
            ftol=1e-15,
            xtol=1e-15,
            gtol=1e-15,
            max_nfev=2000,
        )
    if not found.success:
        raise _unsettled()
    return moved(found.x)


def _unsettled() -> Invalid:
    return Invalid("The fit does not settle.", "Check the points, and give any 'guess' nearer the solution.")


def _adjusted(start: F, points: Points, first: int) -> F:
    """The best curve, with the covariance that the points' uncertainties give it."""
    fit = _least(start, points, first)
    with np.errstate(all="ignore"):
        distances, jacobian = _distances(fit, points, first)
        lengths = np.linalg.norm(jacobian, axis=0)
        if not np.isfinite(jacobian / lengths).all() or np.linalg.cond(jacobian / lengths) > 1e10:
            raise Invalid(
                "The points do not determine every coefficient of the curve.",
                "Remove a coefficient that another can stand in for, or give a better 'guess'.",
            )
    q, r = np.linalg.qr(jacobian / lengths)
    # At the least sum, no further step along the coefficients takes anything from the distances.
    rounding = 1e-12 * np.linalg.norm(points.y / _across(fit, points, points.x)[1])
    if np.linalg.norm(q.T @ distances) > 1e-4 * np.linalg.norm(distances) + rounding:
        raise _unsettled()
    root = np.pad(np.linalg.inv(r) * np.sign(np.diag(r)) / lengths[:, None], ((first, 0), (0, 0)))
    fit = replace(fit, root=root, chi_squared=math.fsum(distances**2))
    return replace(fit, root=_propagated(fit, points, first)) if points.u_x.any() else fit


def _propagated(fit: Fit, points: Points, first: int) -> Array:
    """The root of the covariance by the law of propagation, from the condition that the sum is least (ISO 6143)."""

    def terms(curve: Fit, given: Points) -> Array:
        """Each point's part in the gradient of the sum, by the fit's independent errors."""
        distances, jacobian = _distances(curve, given, first)
        return np.asarray(distances[:, None] * (jacobian @ fit.root[first:]))

    curvature = []
    for column in fit.root.T:
        above = replace(fit, coefficients=fit.coefficients + _STEP * column)
        below = replace(fit, coefficients=fit.coefficients - _STEP * column)
        curvature.append(np.sum(terms(above, points) - terms(below, points), axis=0))
    by_x = [terms(fit, replace(points, x=points.x + h * points.u_x)) for h in (_STEP, -_STEP)]
    by_y = [terms(fit, replace(points, y=points.y + h * points.u_y)) for h in (_STEP, -_STEP)]
    pulls = np.vstack([by_x[0] - by_x[1], by_y[0] - by_y[1]])
    try:
        moves = np.linalg.solve(np.array(curvature).T, pulls.T)
        root: Array = fit.root @ np.linalg.cholesky(moves @ moves.T)
    except np.linalg.LinAlgError:
        raise _unsettled() from None
    if not np.isfinite(root).all():
        raise _unsettled()
    return root
