"""The uncertainties that a certificate's result states, as amounts and at each of its points."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from uncdoc.amounts.amount import Amount
from uncdoc.amounts.meaning import Beside, Meaning, Nature, interpret
from uncdoc.amounts.reader import AmountReader
from uncdoc.errors import Invalid, located, quoted, refusal
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Unit, require_match

if TYPE_CHECKING:
    from uncdoc.evaluation.certificates.stated import CertificateResult


class PointAmounts(NamedTuple):
    """The uncertainty that each point of a table states, in SI. A point has one of the two; the other is zero."""

    absolute: Array
    relative: Array


def stated_amount(stated: CertificateResult, reader: AmountReader) -> Amount:
    """The one uncertainty that a result states for its whole range."""
    if stated.size_text.startswith("="):
        return reader.read(stated.size_text)
    amount = reader.parse(stated.size_text)
    sums = tuple(tuple(map(stated.term, terms)) for terms in amount.sums)
    return reader.amount(replace(amount, sums=sums))


def point_sizes(stated: CertificateResult, beside: Beside) -> PointAmounts:
    """Each point's uncertainty as it is stated, before its divisor."""
    unit = beside.unit
    absolute = []
    relative = []
    for point, (amount, _) in zip(stated.points, stated.sizes, strict=True):
        what = f"The uncertainty {quoted(amount.text)}"
        with located(point.where):
            is_relative = interpret(stated.term(amount), beside).taken is not Meaning.ABSOLUTE
            if amount.number and not amount.unit.parts and unit.is_share:
                raise Invalid(f"{what} has no unit, and its figure is in {unit.text}.", "Write its unit.")
            if amount.number and is_relative:
                refuse_share_of_degrees(what, unit)
            elif amount.number:
                require_match(amount.unit, unit.difference(), what)
        absolute.append(0.0 if is_relative else amount.si_difference)
        relative.append(amount.si_difference if is_relative else 0.0)
    return PointAmounts(np.array(absolute), np.array(relative))


def refuse_share_of_degrees(what: str, unit: Unit) -> None:
    """Refuse a percentage of a value in °C or °F."""
    if unit.is_degrees:
        raise Invalid(
            f"{what} is a percentage, which may be of the number of degrees or of the absolute temperature.",
            "Write it in K.",
        )


def figure_unit(stated: CertificateResult) -> Unit:
    """The unit of a result's figures: that of a difference, for errors and corrections."""
    return stated.unit if stated.figure == "value" else stated.unit.difference()


def point_uncertainties(stated: CertificateResult) -> Array:
    """The standard uncertainties of a table's figures, in SI.

    A percentage is of the value, or of the reading that is corrected.
    """
    unit = figure_unit(stated)
    x_unit = stated.points[-1].x.unit
    beside = Beside(unit)
    whole, whole_unit = stated.y, unit  # what a percentage is of
    if stated.figure != "value":
        if unit.is_share:  # a curve of relative errors is in per cent already
            beside = Beside(unit, nature=Nature.RELATIVE_ERROR, is_error=True)
        elif x_unit.dimension.matches(unit.dimension):
            whole, whole_unit = stated.x, x_unit
        else:
            whole = np.full_like(stated.x, np.nan)  # the points are conditions, not readings
    if stated.sizes:
        absolute, relative = point_sizes(stated, beside)
        of_whole = np.where(relative > 0, relative * np.abs(whole - whole_unit.offset), 0)
        u = (absolute + of_whole) / stated.point_divisors
    else:
        with located(stated.spec.where):
            amount = stated_amount(stated, AmountReader(replace(beside, unit=whole_unit), 1.0))
        u = np.broadcast_to(amount.at(whole, {}) / stated.divisor, whole.shape)
    if np.isnan(u).any():
        raise refusal(
            stated.spec.where,
            "The uncertainty is a percentage of a reading that the table does not give.",
            f"Write it in {unit.text}.",
        )
    return np.asarray(u)
