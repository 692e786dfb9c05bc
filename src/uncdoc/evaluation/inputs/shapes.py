"""The distribution that a file gives to a component, and limits that are written as two ends."""

from dataclasses import dataclass

from uncdoc.amounts.amount import Amount
from uncdoc.errors import Invalid, located, quoted
from uncdoc.expression.units import Quantity, require_match
from uncdoc.gum.distributions import CURVILINEAR, RECTANGULAR, TRAPEZOIDAL
from uncdoc.project.spec.component import ShapeSpec

_NOISE = 1e-6  # of a half-width: what subtracting a large estimate from its limits may leave


@dataclass(frozen=True)
class Shape:
    """A distribution by its name, with its parameter if it has one."""

    name: str
    parameter: float = 0.0
    remark: str = ""  # what the document says of the parameter


def shape_of(spec: ShapeSpec, usual: str, half_width: Amount) -> Shape:
    """The distribution that the keys describe, or the `usual` one where they name none."""
    if spec.beta == 1:
        return Shape(RECTANGULAR.name)
    if spec.beta is not None:
        return Shape(TRAPEZOIDAL, spec.beta, f"β = {spec.beta:g}")
    if spec.inexact and spec.inexact.number:
        with located(spec.at("inexact")):
            fraction = _fraction_of_half_width(spec.inexact, half_width)
        remark = f"limits known to ±{100 * fraction:.3g} % of the half-width, JCGM 101 6.4.3"
        return Shape(CURVILINEAR, fraction, remark)
    return Shape(spec.distribution or usual)


def _fraction_of_half_width(inexact: Quantity, half_width: Amount) -> float:
    if inexact.unit.is_share:
        fraction = inexact.si_difference
    elif half_width.is_fixed and half_width.terms[0].number:
        whole = half_width.terms[0]
        require_match(inexact.unit, whole.unit, quoted(inexact.text))
        if whole.unit.parts and not inexact.unit.parts:
            raise Invalid(
                f"{quoted(inexact.text)} has no unit.", "Write a percentage of the half-width, as 10 %."
            )
        fraction = inexact.si_difference / whole.si_difference
    else:
        raise Invalid(
            "The half-width is not one fixed quantity.", "Write 'inexact' as a percentage of it, as 10 %."
        )
    if not 0 < fraction < 1:
        raise Invalid(
            f"Limits cannot be inexact by {quoted(inexact.text)}.",
            "Give less than the half-width, without a sign.",
        )
    return fraction


def off_centre(low: float, high: float) -> float:
    """How far the middle of two deviations lies above the estimate, in half-widths."""
    if not low < high:
        raise Invalid("The lower limit is not below the upper one.", "Write [lower, upper].")
    shift = (high + low) / (high - low)
    if abs(shift) > 1 + _NOISE:
        raise Invalid(
            "The estimate lies outside its limits.",
            "Beside 'value', limits are the least and the greatest value. Under 'uncertainty' they are "
            "deviations from it, as in [-0.1 mm, +0.3 mm].",
        )
    return shift if abs(shift) > _NOISE else 0.0


def half_width_of(ends: tuple[Quantity, ...]) -> tuple[str, float]:
    """Of two deviations from an estimate: the half-width as an amount, and how far off centre they are."""
    low, high = ends
    unit = high.unit if high.number else low.unit
    for end in ends:
        if end.number and end.unit != unit:
            require_match(end.unit, unit, f"The limit {quoted(end.text)}")
            if end.unit.is_ratio or unit.is_ratio:
                raise Invalid("The two limits are not written alike.", "Give both in one unit.")
    shift = off_centre(low.si_difference, high.si_difference)
    half = (high.si_difference - low.si_difference) / 2 / unit.factor
    text = f"{half:.15g} {unit.text}" if unit.parts else f"{half:.15g}"
    return text, shift
