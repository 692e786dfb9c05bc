"""An amount that has been read: one expression in SI, and what else it might have meant."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property

import numpy as np

from uncdoc.amounts.grammar import Term
from uncdoc.amounts.meaning import Beside, Interpretation
from uncdoc.expression.calculus import evaluate
from uncdoc.expression.tree import Array, Node, names

OWN = "@value"  # the quantity that the amount stands beside; no budget can declare this name


class Cause(Enum):
    """Why a term may not mean what it was taken for."""

    SHARE = auto()  # a percentage whose interpretation has another meaning
    NO_READING = auto()  # a percentage of a reading that nothing names
    OTHER_READING = (
        auto()
    )  # a percentage of a setting, where the model shows another quantity to be the reading
    READING_UNIT = auto()  # beside a relative error whose reading is in the same unit, such as %
    DEGREES = auto()  # a percentage of a temperature in °C or °F
    BARE_NUMBER = auto()  # no unit, beside a value in % or the like
    DECIBELS = auto()  # decibels beside a linear quantity
    BESIDE_DECIBELS = auto()  # a percentage beside a value in decibels
    CONCENTRATION = auto()  # ppm or ppb beside a value in mg/L or the like


@dataclass(frozen=True)
class Ambiguity:
    """A term that has a second meaning."""

    cause: Cause
    term: Term
    interpretation: Interpretation
    node: Node  # the whole amount, with that term read the other way


@dataclass(frozen=True)
class Amount:
    """An uncertainty or a limit, at any value of the quantity beside it."""

    text: str
    node: Node  # in SI, over OWN and the budget's names
    beside: Beside
    read_as: str = ""  # how its percentages were read, for the document
    terms: tuple[Term, ...] = ()
    formula: Node | None = None  # as the author wrote it
    is_fixed: bool = False  # one quantity, as it stands
    is_scaled: bool = False  # from the interval that it is stated for, to another
    gain_of: Node | None = None  # where it is just a percentage of a quantity that has a sign: that quantity
    ambiguities: tuple[Ambiguity, ...] = ()

    @property
    def follows_value(self) -> bool:
        """Whether it depends on the quantity beside it."""
        return OWN in names(self.node)

    @cached_property
    def other_names(self) -> list[str]:
        """The names that it uses in any of its meanings, besides the quantity beside it."""
        nodes = [self.node, *(ambiguity.node for ambiguity in self.ambiguities)]
        if self.beside.reading:
            nodes.append(self.beside.reading.node)
        used = []
        for node in nodes:
            used += names(node)
        return [name for name in dict.fromkeys(used) if name != OWN]

    def has(self, cause: Cause) -> bool:
        """Whether one of its terms has a second meaning for this cause."""
        return any(ambiguity.cause is cause for ambiguity in self.ambiguities)

    def at(self, own: Array, values: Mapping[str, Array]) -> Array:
        """The amount in SI, where the quantity beside it is `own` and the budget's names have these values."""
        # A formula may pass through the sign of a reading; an amount has none.
        magnitude: Array = np.abs(value_of(self.node, own, values))
        return magnitude


def value_of(node: Node, own: Array, values: Mapping[str, Array]) -> Array:
    """The value of an expression over OWN and the budget's names."""
    return evaluate(node, {name: own if name == OWN else values[name] for name in names(node)})
