"""What a certificate's result states as its uncertainty, in a form that can be held against another's."""

from dataclasses import dataclass

import numpy as np

from uncdoc.amounts.grammar import Said, can_be_share, parse_term
from uncdoc.amounts.meaning import Beside
from uncdoc.amounts.reader import AmountReader
from uncdoc.errors import Invalid, ProjectError
from uncdoc.evaluation.certificates.sizes import point_sizes, stated_amount
from uncdoc.evaluation.certificates.stated import CertificateResult, StatedUncertainty
from uncdoc.expression.dimension import NUMBER
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Unit

SMALLER = 0.9  # anything nearer than this may be the rounding of two figures


@dataclass(frozen=True)
class Least:
    """The least standard uncertainty of one result, anywhere in its range."""

    unit: Unit  # of the quantity that it is about
    absolute: float  # SI
    relative: float | None


def quantity_unit(stated: CertificateResult) -> Unit | None:
    """The unit of the quantity that a result is about, as far as its figures, points or uncertainty show."""
    if stated.figure == "value" or (stated.figure and stated.unit.dimension != NUMBER):
        return stated.unit
    amounts = [uncertainty.amount for uncertainty in stated.sizes]
    if stated.size_text:
        try:
            amounts += AmountReader(Beside(stated.unit)).parse(stated.size_text).terms
        except Invalid:
            return None  # a formula
    for amount in amounts:
        if amount.unit.parts and not can_be_share(amount.unit):
            return amount.unit
    return stated.span[1].unit if stated.span else None


def magnitudes(stated: CertificateResult, unit: Unit) -> Array | None:
    """The values of that quantity at which it was calibrated, in SI."""
    if stated.figure == "value":
        return stated.y
    if stated.span and stated.span[1].unit.dimension.matches(unit.dimension):
        return stated.x if stated.points else np.array([end.si for end in stated.span])
    return None


def standard_uncertainties(stated: CertificateResult, unit: Unit, at: Array) -> Array | None:
    """A result's standard uncertainty at these readings, in SI; None where that cannot be told.

    A table of readings is interpolated. Of any other table, the least of its points is taken.
    """
    if not (stated.sizes or stated.size_text):
        return None
    try:
        if stated.size_text:
            amount = stated_amount(stated, AmountReader(Beside(unit)))
            return np.broadcast_to(amount.at(at, {}), at.shape) / stated.divisor
        amounts = point_sizes(stated, Beside(unit))
    except (Invalid, ProjectError):
        return None  # it needs an input's parameters, or is about another quantity
    absolute = amounts.absolute / stated.point_divisors
    relative = amounts.relative / stated.point_divisors
    whole = np.abs(at - unit.offset)
    if stated.figure == "value" or magnitudes(stated, unit) is None:
        least: Array = np.min(absolute + np.outer(whole, relative), axis=1)
        return least
    return np.asarray(np.interp(at, stated.x, absolute) + np.interp(at, stated.x, relative) * whole)


def least_uncertainty(stated: CertificateResult) -> Least | None:
    """The least standard uncertainty that a result states; None where that cannot be told."""
    unit = quantity_unit(stated)
    if not unit:
        return None
    at = magnitudes(stated, unit)
    if at is None:  # so only an amount that is the same everywhere can be known
        u = standard_uncertainties(stated, unit, np.array([0.0, 1.0]))
        if u is None or u[0] != u[1]:
            return None
        return Least(unit, absolute=float(u[0]), relative=None)
    scale = stated.span[1].unit if stated.span and stated.figure != "value" else unit
    u = standard_uncertainties(stated, scale, at)
    if u is None:
        return None
    whole = np.abs(at - scale.offset)
    relative = None
    if not unit.dimension.has_temperature and np.any(whole > 0):
        relative = float(np.min(u[whole > 0] / whole[whole > 0]))
    return Least(unit, absolute=float(u.min()), relative=relative)


def least_share(stated: CertificateResult) -> float:
    """A result's least relative standard uncertainty, where it states only percentages; otherwise 0."""
    uncertainties = list(stated.sizes)
    if stated.size_text:
        try:
            uncertainties = [StatedUncertainty(parse_term(stated.size_text), stated.divisor)]
        except Invalid:
            return 0.0
    relative = []
    for amount, divisor in uncertainties:
        term = stated.term(amount)
        if not term.unit.is_share or term.said in (Said.NAME, Said.ABSOLUTE):
            return 0.0
        relative.append(term.si_difference / divisor)
    return min(relative, default=0.0)
