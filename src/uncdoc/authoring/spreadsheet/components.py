"""A row as a component of a budget: its keys, and what was assumed on the way."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from uncdoc.authoring.new_files import scalar
from uncdoc.authoring.spreadsheet.linear_model import interval, quantity
from uncdoc.authoring.spreadsheet.qualifiers import Basis
from uncdoc.authoring.spreadsheet.roles import DIVISORS
from uncdoc.authoring.spreadsheet.row_meanings import RowMeaning
from uncdoc.expression.units import Unit

_ROUNDED = 0.005  # 1.73 is √3


@dataclass(frozen=True)
class StatedAs:
    """How a budget file states a row's figure."""

    key: str
    distribution: str
    divisor: float  # the exact one
    factor: float = 1.0  # a half for a full width that is written as a half-width


def stated_as(meaning: RowMeaning) -> StatedAs:
    """The key and the exact divisor with which a budget file states a row's figure."""
    row = meaning.row
    is_implied = not row.distribution and row.type != "A" and not row.stated_k
    for name, root in DIVISORS.items():
        if (row.distribution == name or is_implied) and math.isclose(meaning.divisor, root, rel_tol=_ROUNDED):
            return StatedAs("half_width", name, root)
    if row.distribution in ("", "rectangular") and math.isclose(meaning.divisor, 12**0.5, rel_tol=_ROUNDED):
        return StatedAs("resolution", "", math.sqrt(12))
    usual = DIVISORS.get(row.distribution)
    if usual and row.full_width and math.isclose(meaning.divisor, 2 * usual, rel_tol=_ROUNDED):
        return StatedAs("half_width", row.distribution, 2 * usual, factor=0.5)
    return StatedAs("standard" if meaning.divisor == 1 else "expanded", row.distribution, meaning.divisor)


def _amount_text(meaning: RowMeaning, number: float) -> str:
    """An amount of this row as text, in a spelling that has one meaning."""
    unit = meaning.amount_unit
    if meaning.basis and not unit.parts:
        return f"{100 * number:.15g} % of {meaning.basis}"
    text = quantity(number, interval(unit))
    if meaning.basis:
        return f"{text} of {meaning.basis}"
    if unit.is_share and not meaning.unit.is_ratio:
        return quantity(number * unit.factor / meaning.unit.factor, meaning.unit)
    if unit.is_share:
        return f"{text} absolute"
    return text


def component_keys(meaning: RowMeaning) -> Iterator[str]:
    """The lines of YAML under an input's `uncertainty`."""
    row = meaning.row
    stated = stated_as(meaning)
    yield f"name: {scalar(row.name)}"
    if not (row.amount and row.amount.number):
        yield "negligible: Zero in the imported sheet."
        return
    yield f"{stated.key}: {scalar(_amount_text(meaning, row.amount.number * stated.factor))}"
    if stated.key == "expanded":
        yield f"k: {stated.divisor:.12g}"
    if stated.distribution not in ("", "normal"):
        yield f"distribution: {stated.distribution}"
    if math.isfinite(row.dof):
        yield f"dof: {row.dof:.12g}"
    if row.type:
        yield f"type: {row.type}"
    if row.note:
        yield f"description: {scalar(row.note)}"


def assumptions(meaning: RowMeaning, has_sensitivities: bool) -> Iterator[str]:
    """A sentence for each thing that was assumed about a row."""
    row = meaning.row
    yield from row.remarks
    if row.amount is None:
        yield "It has no uncertainty, and is taken as exact."
        return
    if row.amount.number:
        yield from _divisor_notes(meaning)
    if row.amount_role == "contribution":
        yield "Only its contribution is given, which is taken as a standard uncertainty."
    elif row.sensitivity is None and has_sensitivities:
        yield "The sensitivity is blank, and is taken as 1."
    elif meaning.c_unit.parts and not (row.sensitivity and row.sensitivity.unit):
        yield f"The sensitivity is taken to be in {meaning.c_unit.text}."
    if meaning.basis:
        yield f"{quantity(row.amount.number, meaning.amount_unit)} is taken as a percentage of the {meaning.basis}."
    elif row.amount.basis == Basis.SPAN:
        yield "It is a percentage of the span, and is kept as such."


def contradictions(meaning: RowMeaning, result_unit: Unit) -> Iterator[str]:
    """A sentence for each figure of a row that does not follow from its others."""
    row = meaning.row
    if row.amount and row.standard and not meaning.fits_standard():
        yield (
            f"The sheet's standard uncertainty is {row.standard.number:.5g}, "
            f"but its own figures give {row.amount.number / meaning.divisor:.5g}."
        )
    shown = row.contribution
    if row.amount and shown and not shown.fits(meaning.contribution, result_unit, slack=0.05, as_shown=True):
        unit = shown.unit or result_unit
        is_rounded_to_zero = not shown.number and meaning.contribution / unit.factor < 10.0**-shown.zeros
        if not is_rounded_to_zero:
            yield (
                f"The sheet's contribution is {quantity(abs(shown.number), unit, digits=5)}, "
                f"but its own figures give {quantity(meaning.contribution / unit.factor, unit, digits=5)}."
            )


def _divisor_notes(meaning: RowMeaning) -> Iterator[str]:
    """A sentence for each thing that was assumed about a row's divisor, or is odd about it."""
    row = meaning.row
    stated = stated_as(meaning)
    is_bounded = stated.key in ("half_width", "resolution")
    text = f"√{stated.divisor**2:.0f}" if is_bounded else f"{stated.divisor:.4g}"
    if row.divisor is None:
        reason = "the sheet's own figures"
        if row.stated_k:
            reason = "its k"
        elif row.distribution and (stated.key == "half_width" or row.full_width):
            reason = "its distribution"
        yield f"The divisor is blank, and is taken as {text} from {reason}."
    elif not math.isclose(row.divisor, stated.divisor, rel_tol=1e-6):
        yield f"The divisor {row.divisor:g} is taken as {text}."
    if stated.key == "resolution" or stated.factor != 1:
        yield f"With the divisor {text} the figure is the full width."
    elif is_bounded and not row.distribution:
        yield f"The distribution is taken as {stated.distribution}, from the divisor."
    elif row.amount_role == "uncertainty" and not is_bounded and row.distribution in DIVISORS:
        yield (
            f"The divisor {text} does not go with a {row.distribution} distribution, whose divisor is "
            f"√{DIVISORS[row.distribution] ** 2:.0f}. The sheet's divisor is kept."
        )
    elif (
        row.distribution == "normal" and row.type != "A" and math.isclose(stated.divisor**2, 3, rel_tol=0.01)
    ):
        yield "The divisor √3 is that of a rectangular distribution, not a normal one. The sheet's is kept."
    elif row.stated_k and row.amount_role == "uncertainty" and not math.isclose(row.stated_k, stated.divisor):
        yield f"The divisor {text} is not the k = {row.stated_k:g} that the sheet names. The divisor is kept."
