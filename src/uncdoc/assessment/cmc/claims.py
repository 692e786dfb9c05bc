"""An expanded uncertainty as a scope states it: an amount, over the quantities of its range."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from uncdoc.amounts.amount import Amount, Cause
from uncdoc.amounts.grammar import Said, Term, WrittenAmount, parse_amount
from uncdoc.amounts.meaning import Meaning
from uncdoc.amounts.reader import AmountReader
from uncdoc.assessment.cmc.axes import Points, RangeAxis
from uncdoc.errors import Invalid, nearest, quoted
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Quantity

_FORMS = "Write it like 0.02 %, 0.1 µm + 2 ppm of L, or Q[0.1 µm, 0.002 µm/mm * L]."


@dataclass(frozen=True)
class ResultAt:
    """A result that a CMC is applied to, at some points. It may be its own budget's, or a certificate's."""

    reader: AmountReader
    value: Array  # SI
    values: Mapping[str, Array] = field(default_factory=dict)  # the other names that an amount may use

    def only(self, index: int) -> "ResultAt":
        """One of the points, still as arrays."""
        part = slice(index, index + 1)
        return ResultAt(self.reader, self.value[part], {name: x[part] for name, x in self.values.items()})


@dataclass(frozen=True, eq=False)
class Claim:
    """A CMC's value or formula. What its percentages are of depends on the result that it is applied to."""

    written: WrittenAmount
    axes: tuple[RangeAxis, ...] = ()
    _read: dict[int, tuple[AmountReader, Amount]] = field(default_factory=dict, repr=False)

    @property
    def term(self) -> Term:
        """Its first term, which for the unit of an entry is its only one."""
        return self.written.terms[0]

    def amount(self, reader: AmountReader) -> Amount:
        """The claim as an amount beside one result."""
        if id(reader) not in self._read:  # a search asks hundreds of times
            amount = _over_range(reader, self.axes).amount(self.written)
            if amount.has(Cause.BARE_NUMBER):
                unit = reader.beside.unit.difference().text
                cause = f"The CMC {quoted(amount.text)} has a term without a unit, which does not convert to {unit}."
                raise Invalid(cause, f"Give it a unit such as {unit}, or write a percentage.")
            self._read[id(reader)] = reader, amount
        return self._read[id(reader)][1]

    def meanings(self, reader: AmountReader) -> list[Meaning]:
        """For each term, whether it is absolute or what it is a percentage of."""
        ranged = _over_range(reader, self.axes)
        return [ranged.meaning(term) for term in self.written.terms]

    def at(self, points: Points, result: ResultAt) -> Array:
        """The claimed U at each point, in SI."""
        amount = self.amount(result.reader)
        return np.broadcast_to(
            amount.at(result.value, values_for(amount, points, result)), np.shape(result.value)
        )

    def __str__(self) -> str:
        """The claim in the form that `read_claim` reads."""
        return str(self.written)


def values_for(amount: Amount, points: Points, result: ResultAt) -> dict[str, Array]:
    """The values of the names that an amount uses. A quantity of the range goes before the budget's."""
    return {name: points[name] if name in points else result.values[name] for name in amount.other_names}


def _over_range(reader: AmountReader, axes: tuple[RangeAxis, ...]) -> AmountReader:
    if not axes:
        return reader
    starts = {axis.name: Quantity(axis.marks[0], axis.unit) for axis in axes}
    return replace(reader, scope=reader.scope.with_quantities(starts), ranged=frozenset(starts))


def read_claim(text: str, axes: tuple[RangeAxis, ...], reader: AmountReader | None) -> Claim:
    """A CMC from its text. `reader` is that of the CMC's own result, where it has one."""
    if re.match(r"[<>≤≥=]|(?i:better|less|up to)", text) or re.search(r"\sto\s", text):
        raise Invalid(f"{quoted(text)} is not a CMC: it must be a definite value or formula.", _FORMS)
    named = {axis.name: axis for axis in axes}
    written = _over_range(reader, axes).parse(text) if reader else parse_amount(text, named)
    if not any(term.number for term in written.terms):
        raise Invalid(f"The CMC {quoted(text)} is zero.", "Give positive terms.")
    for term in written.terms:
        axis = named.get(term.factor)
        if axis and term.power < 0 and axis.marks[0] <= 0 <= axis.marks[-1]:
            raise Invalid(
                f"{quoted(term.text)} divides by zero within the range.", "Start the range above zero."
            )
        is_known = term.whole in named or (reader and reader.knows(term.whole))
        if term.said is Said.NAME and not is_known:
            raise Invalid(
                f"The CMC is a percentage of {quoted(term.whole)}, which is not in its range.",
                nearest(term.whole, [*named, "value"])
                + "Write 'of value', or name a quantity under 'range'.",
            )
    claim = Claim(written, axes)
    if reader:
        claim.amount(reader)
    return claim
