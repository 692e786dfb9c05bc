"""A statement of conformity: its limits and its decision rule."""

from typing import Literal, Self

from pydantic import Field, model_validator

from uncdoc.errors import Invalid
from uncdoc.project.spec.base import (
    Figure,
    Flag,
    Many,
    PlainText,
    Positive,
    QuantityText,
    Spec,
)
from uncdoc.project.spec.runs import DIVISIBLE


class LimitSpec(Spec):
    """A limit that results must meet, and the part of the range where it applies."""

    shorthand = "max_error"

    max_error: PlainText = ""
    """The maximum permissible error, either way: 0.25 %, 0.1 K or 0.1 % of reading."""
    lower: Figure | None = None
    """The lowest result that conforms."""
    upper: Figure | None = None
    """The highest result that conforms."""
    start: QuantityText | None = Field(None, alias="from")
    """The lowest value of 'against' at which this limit applies."""
    to: QuantityText | None = None
    """The highest value of 'against' at which it applies."""
    range: QuantityText | None = None
    """The item's range on which this limit applies, as the runs' column 'range' has it."""
    digit: QuantityText | None = None
    """What one digit is worth there, for a limit such as 0.05 % of reading + 2 digits."""

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if bool(self.max_error) == bool(self.lower or self.upper):
            raise Invalid(
                "A limit is a maximum error, or a lower and an upper bound.",
                "Give 'max_error', or one or both of 'lower' and 'upper'.",
            )
        return self


class ProcessSpec(Spec):
    """The items that come to be measured, as a normal distribution of their true results."""

    mean: QuantityText
    """The mean of the result among such items."""
    standard: PlainText
    """Its standard deviation among them: an amount, written like a limit."""
    source: PlainText = ""
    """The id of the record that these come from."""


class ConformitySpec(Spec):
    """A statement of conformity: the limits, and the decision rule."""

    model_config = DIVISIBLE

    specification: PlainText = ""
    """The requirement that the limits come from: a reference's id, or words."""
    limits: Many[LimitSpec]
    """One limit, or a list of them for parts of the range. Where several apply, all must be met."""
    rule: Literal["simple", "guard-band", "four-state"]
    """The decision rule of ILAC G8 that was agreed with the customer."""
    r: Positive | None = None
    """The guard band is r times U; 1 unless given."""
    tur: Flag = False
    """Show the test uncertainty ratio: the distance between the limits, over 2 U."""
    process: ProcessSpec | None = None
    """The population of such items, for the global risks of false acceptance and rejection (JCGM 106)."""

    @model_validator(mode="after")
    def _usable(self) -> Self:
        if not self.limits:
            raise Invalid("There is no limit to conform to.", "Write, say, 'limits: 0.25 %'.")
        if self.rule == "simple" and self.r:
            raise Invalid("Simple acceptance has no guard band.", "Remove 'r', or write 'rule: guard-band'.")
        return self

    @property
    def guard_factor(self) -> float:
        """The width of the guard band, as a multiple of U."""
        if self.rule == "simple":
            return 0.0
        return self.r or 1.0
