"""Least-squares curves, as written in a certificate or a budget."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from uncdoc.errors import Invalid
from uncdoc.project.spec.base import Flag, QuantityText, Spec, Whole


class PolynomialSpec(Spec):
    """A least-squares polynomial."""

    shorthand = "degree"

    degree: Annotated[Whole, Field(le=6)] = 1
    """The highest power: 1 is a straight line."""
    origin: QuantityText | None = None
    """The powers are of x − origin. Without it, the zero of x's unit."""
    through_zero: Flag = False
    """The curve has no constant term: it is zero at the origin."""

    @model_validator(mode="after")
    def _has_a_term(self) -> Self:
        if self.through_zero and not self.degree:
            raise Invalid("A curve of degree 0 through zero has nothing to fit.", "Give it degree 1 or more.")
        return self


class CertifiedFitSpec(PolynomialSpec):
    """A least-squares polynomial through a certificate's points."""

    weighted: Flag = False
    """Weight the points by their stated uncertainties, which then give the curve's."""
    independent: Flag = False
    """The points' errors are unrelated, so that a weighted curve carries no error common to all of them."""

    @model_validator(mode="after")
    def _weighted_if_independent(self) -> Self:
        if self.independent and not self.weighted:
            raise Invalid("'independent' is said of a weighted curve.", "Add 'weighted: true', or remove it.")
        return self
