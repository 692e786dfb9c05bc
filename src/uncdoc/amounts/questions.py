"""Whether the second meaning of an amount is worth a finding, and that finding.

This is the only place in the package that looks at the numbers. It never changes how an amount is read.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from uncdoc.amounts.amount import Ambiguity, Amount, Cause, value_of
from uncdoc.amounts.grammar import Said
from uncdoc.amounts.meaning import PARTS_PER_MILLION, Beside, Meaning, Nature
from uncdoc.errors import Finding, Where
from uncdoc.expression.calculus import scalar
from uncdoc.expression.tree import Array
from uncdoc.expression.units import written
from uncdoc.findings import amounts as catalogue
from uncdoc.findings.entry import Entry
from uncdoc.gum.coverage import MATERIAL

_LARGE_ERROR = 0.3  # an indication that is further from its nominal value is another quantity
_NEAR = 10  # a limit within this factor of U is one that somebody might have set
_CONTENT = 0.05  # a fraction this large is a content rather than an error
_LARGE_SHARE = 0.01  # a percentage this large is rarely absolute
_LARGE_SHARE_IN_SUM = 0.05  # the same, beside a term of a sum that may itself be a relative error


@dataclass(frozen=True)
class Usage:
    """An amount where it is used."""

    amount: Amount
    what: str  # such as "The limit '0.3 %' on meter.e"
    own: float  # the quantity beside it, in SI
    values: Mapping[str, Array]  # the other names, at that point
    U: float | None = None  # in SI, where the amount is a limit on it
    is_resolution: bool = False

    def size(self) -> float:
        """The amount here, in SI."""
        return float(self.amount.at(scalar(self.own), self.values))

    def other_size(self, ambiguity: Ambiguity) -> float:
        """What the amount would be here with its second meaning, in SI."""
        return abs(float(value_of(ambiguity.node, scalar(self.own), self.values)))

    def whole(self) -> float:
        """The magnitude that a percentage would be taken of."""
        beside = self.amount.beside
        if beside.is_error_of_reading and beside.reading:
            return abs(float(value_of(beside.reading.node, scalar(self.own), self.values)))
        return abs(self.own)


def amount_findings(usage: Usage, where: Where, concerns: str, subject: str = "") -> Iterator[Finding]:
    """A finding for each second meaning of an amount that the writer may well have had in mind."""
    unit = usage.amount.beside.unit.difference()
    for ambiguity in usage.amount.ambiguities:
        if ambiguity.term.number and _is_worth_asking(usage, ambiguity):
            entry, fields = _wording(ambiguity, usage.amount.beside)
            yield entry.at(
                where,
                concerns,
                subject,
                what=usage.what,
                share=ambiguity.term.bare,
                taken_figure=written(usage.size(), unit, 3),
                other_figure=written(usage.other_size(ambiguity), unit, 3),
                **fields,
            )


def _is_worth_asking(usage: Usage, ambiguity: Ambiguity) -> bool:
    if ambiguity.cause not in (Cause.SHARE, Cause.OTHER_READING):
        return True
    if usage.is_resolution and ambiguity.interpretation.taken is Meaning.ABSOLUTE:
        return False  # the step of a display is no percentage of what it shows
    taken = usage.size()
    other = usage.other_size(ambiguity)
    found = ambiguity.interpretation
    if math.isclose(taken, other, rel_tol=MATERIAL):
        return False
    if ambiguity.cause is Cause.OTHER_READING:
        return not math.isclose(taken, other, rel_tol=_LARGE_ERROR)
    if found.other is Meaning.ABSOLUTE and not usage.amount.beside.unit.parts and usage.whole() > 1:
        return False  # a count or a factor, not a fraction
    is_taken_as_absolute = found.taken is Meaning.ABSOLUTE
    if is_taken_as_absolute and ambiguity.term.unit.factor < PARTS_PER_MILLION and usage.whole() < _CONTENT:
        return False  # nobody states parts per million of a trace
    if usage.U:
        return _suits_uncertainty(taken, other, usage.U)
    if found.is_even:
        return True
    if Meaning.ABSOLUTE not in (found.taken, found.other):
        return not usage.amount.beside.is_error
    # The same test for every unit, so that 45 % and 0.45 cannot both be read in silence, each in its own way.
    looks_otherwise = _looks_relative(usage, ambiguity) == is_taken_as_absolute
    return looks_otherwise and usage.whole() > 0


def _suits_uncertainty(taken: float, other: float, U: float) -> bool:
    """Whether the other meaning of a limit lies nearer to U, or lies near it and turns the verdict."""

    def distance(limit: float) -> float:
        return max(limit / U, U / limit) if limit else math.inf

    turns_verdict = (taken >= U) != (other >= U)
    return distance(other) < distance(taken) or (turns_verdict and distance(other) < _NEAR)


def _looks_relative(usage: Usage, ambiguity: Ambiguity) -> bool:
    """Whether the numbers suggest a percentage of the value, rather than an absolute amount."""
    share = ambiguity.term.si_difference
    whole = usage.whole()
    may_be_error = usage.amount.beside.is_summed and share < _NEAR * whole
    large = _LARGE_SHARE_IN_SUM if may_be_error else _LARGE_SHARE
    return whole >= _CONTENT or share >= large * (1 - 1e-9)


def _wording(ambiguity: Ambiguity, beside: Beside) -> tuple[Entry, dict[str, str]]:
    """The catalogue's entry for a second meaning, and the fields of its sentences."""
    term = ambiguity.term
    found = ambiguity.interpretation
    share = term.si_difference
    match ambiguity.cause:
        case Cause.NO_READING:
            return catalogue.SHARE_OF_UNKNOWN_READING, {}
        case Cause.BARE_NUMBER:
            unit = beside.unit.difference()
            return catalogue.BARE_NUMBER, {
                "taken_spelling": written(share, unit, 6),
                "other_spelling": f"{term.bare} {unit.text}",
            }
        case Cause.OTHER_READING if beside.reading and beside.other_reading:
            return catalogue.SHARE_OF_SETTING, {
                "setting": beside.reading.name,
                "shown": beside.other_reading.name,
            }
        case Cause.READING_UNIT:
            return catalogue.PART_OF_READING_OR_ERROR, {"term": term.text, "unit": beside.unit.text}
        case Cause.CONCENTRATION:
            return catalogue.SHARE_OR_CONCENTRATION, {"unit": beside.unit.text}
        case Cause.DEGREES:
            return catalogue.SHARE_OF_DEGREES, _degree_spellings(ambiguity, beside)
        case Cause.DECIBELS:
            return catalogue.DECIBELS, {
                "number": f"{share:g}",
                "power": _as_percentage(share / 10),
                "amplitude": _as_percentage(share / 20),
            }
        case Cause.BESIDE_DECIBELS:
            decades = math.log10(1 + share)
            return catalogue.SHARE_BESIDE_DECIBELS, {
                "power": f"{10 * decades:.2g} dB",
                "amplitude": f"{20 * decades:.2g} dB",
            }
    assert found.other
    fields = {}
    for key, meaning in (("taken", found.taken), ("other", found.other)):
        fields[key], fields[f"{key}_spelling"] = _in_words(meaning, term.bare, beside)
    return catalogue.SHARE_UNCLEAR, fields


def _as_percentage(decades: float) -> str:
    """The increase that a ratio of so many powers of ten is."""
    ratio = 10 ** min(decades, 9)  # capped, so that it cannot overflow
    return f"{100 * (ratio - 1):.2g} %"


def _in_words(meaning: Meaning, share: str, beside: Beside) -> tuple[str, str]:
    """A meaning, and how to write it so that it has no other."""
    if meaning is Meaning.ABSOLUTE:
        return "absolute", f"{share} {Said.ABSOLUTE}"
    if meaning is Meaning.OF_READING and beside.reading:
        return "a percentage of the reading", f"{share} of {beside.reading.name}"
    if beside.is_error and beside.name:
        return "a percentage of the error itself", f"{share} of {beside.name}"
    return "a percentage of the value", f"{share} {Said.VALUE}"


def _degree_spellings(ambiguity: Ambiguity, beside: Beside) -> dict[str, str]:
    """How to write a percentage of the number of degrees, and one of the absolute temperature."""
    share = ambiguity.term.si_difference
    name = beside.name or "reading"
    unit = beside.unit
    if ambiguity.interpretation.taken is Meaning.OF_READING and beside.reading:
        name = beside.reading.name
        unit = beside.reading.unit
    is_value = beside.nature is Nature.VALUE
    if is_value and unit.scale == "°C":
        of_number = f"= {share:g} * celsius(reading)"
    else:
        of_number = f"{ambiguity.term.bare} of {name}"
    argument = "reading" if is_value else name
    return {"taken_spelling": of_number, "other_spelling": f"= {share:g} * kelvin({argument})"}
