"""certificates/<id>.yaml"""

from datetime import date
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from uncdoc.errors import Invalid, listed
from uncdoc.project.spec.base import Amount, Day, Dof, Flag, Many, Positive, Probability, Spec, Words
from uncdoc.project.spec.fit import PolynomialSpec
from uncdoc.project.yaml_file import Items, under

FIGURE_KEYS = ("value", "correction", "error")
UNCERTAINTY_KEYS = ("expanded", "standard")


def given_keys(spec: Spec, keys: tuple[str, ...]) -> list[str]:
    return [key for key in keys if getattr(spec, key) is not None]


def _at_most_one(spec: Spec, *groups: tuple[str, ...]) -> None:
    for keys in groups:
        if len(given := given_keys(spec, keys)) > 1:
            raise Invalid(f"Both {listed(given)} are given.", "Keep the one that the certificate states.")


class PointSpec(Spec):
    x: Amount = Field(alias="at")
    """The item's reading, or the condition (flow rate, temperature) at which the figure holds."""
    value: Amount | None = None
    """The measured value there."""
    correction: Amount | None = None
    """What to add to the reading: a quantity, or a share of the reading."""
    error: Amount | None = None
    """Reading minus reference value: a quantity, or a share of the reference value."""
    expanded: Amount | None = None
    """The expanded uncertainty at this point: a quantity or a share."""
    standard: Amount | None = None
    """The standard uncertainty at this point."""
    k: Positive | None = None
    """The coverage factor at this point, where it differs from the result's."""

    @model_validator(mode="after")
    def _one_of_each(self) -> Self:
        _at_most_one(self, FIGURE_KEYS, UNCERTAINTY_KEYS, ("standard", "k"))
        return self


class PointsSpec(Spec):
    values: tuple[PointSpec, ...] | None = None
    """The points. A plain list under 'points' means the same."""
    file: Words | None = None
    """A CSV or xlsx file in the project, with units in its headings."""
    sheet: Words | None = None
    """The sheet of a workbook that has several."""
    decimal: Literal[".", ","] | None = None
    """The decimal sign, where the file leaves it open."""
    x: Words | None = Field(None, alias="at")
    """The heading of the readings or conditions."""
    value: Words | None = None
    """The heading of the measured values."""
    correction: Words | None = None
    """The heading of the corrections."""
    error: Words | None = None
    """The heading of the errors."""
    expanded: Words | None = None
    """The heading of the expanded uncertainties."""
    standard: Words | None = None
    """The heading of the standard uncertainties."""
    k: Words | None = None
    """The heading of the coverage factors."""

    @model_validator(mode="after")
    def _list_or_file(self) -> Self:
        if bool(self.values) == bool(self.file and self.x):
            raise Invalid(
                "Points are a list, or columns of a file.",
                "Write '- {at: 0 °C, correction: 0.01 K}' for each, "
                "or {file: data/points.csv, at: reading, correction: correction}.",
            )
        _at_most_one(self, FIGURE_KEYS, UNCERTAINTY_KEYS, ("standard", "k"))
        return self


def _rows(raw: object) -> object:
    return under("values", raw) if isinstance(raw, Items) else raw


class ResultSpec(Spec):
    """One figure with its uncertainty, or a table of them."""

    description: Words = ""
    """What was measured."""
    value: Amount | None = None
    """The measured value, such as a prover's volume."""
    correction: Amount | None = None
    """What to add to a reading: a quantity, or a share of the reading."""
    error: Amount | None = None
    """Reading minus reference value: a quantity, or a share of the reference value."""
    points: Annotated[PointsSpec, BeforeValidator(_rows)] | None = None
    """A table, interpolated linearly."""
    against: Literal["reading", "reference"] = "reading"
    """What the points of a table of errors or corrections are: the item's readings, or the reference values."""
    fit: PolynomialSpec | None = None
    """The degree of a least-squares polynomial through the points, used instead of interpolation."""
    expanded: Words | None = None
    """The expanded uncertainty, written like any size; for a table, of the points that give none."""
    standard: Words | None = None
    """The standard uncertainty."""
    k: Positive | None = None
    """The coverage factor."""
    probability: Probability | None = None
    """The coverage probability. Where k is given too, k is used."""
    dof: Dof = float("inf")
    """The effective degrees of freedom."""
    range: tuple[Amount, ...] | None = None
    """[lowest, highest]: where the result holds. For a table, its first and last points unless given."""
    before_adjustment: Words = ""
    """The name of the result that holds the same figures as found, where the item was adjusted."""

    @model_validator(mode="after")
    def _complete(self) -> Self:
        _at_most_one(self, (*FIGURE_KEYS, "points"), UNCERTAINTY_KEYS, ("standard", "k"))
        if self.fit and not self.points:
            raise Invalid("A fit needs points.", "Give them under 'points', or remove 'fit'.")
        if self.range is not None and len(self.range) != 2:
            raise Invalid("A range has two ends.", "Write it like [0 °C, 100 °C].")
        if self.expanded is not None and not (self.k or self.probability or self.points):
            raise Invalid(
                "An expanded uncertainty needs its k or its probability.",
                "Give it as the certificate states it: 'k: 2'.",
            )
        return self


class CertificateSpec(Spec):
    """A calibration certificate."""

    may_be_empty = ("traceable_to", "results")

    number: Words = ""
    """The certificate's number."""
    issuer: Words = ""
    """The laboratory that issued it."""
    accreditation: Words = ""
    """The issuer's accreditation or other recognition."""
    item: Words = ""
    """What was calibrated."""
    description: Words = ""
    """Method, conditions or remarks."""
    illustrative: Flag = False
    """The certificate is made up for an example, and the document says so."""
    calibrated: Day | None = None
    """The date of the calibration; the date of issue unless given."""
    issued: Day | None = None
    """The date of issue."""
    valid_until: Day | None = None
    """The last day on which it may be relied on."""
    traceable_to: Many[Words] = ()
    """Certificate ids, SI for a primary realisation, or the id of a stated reference in project.yaml."""
    supersedes: Words = ""
    """The id of the same item's previous certificate."""
    file: Words = ""
    """A scan in the project; it is hashed."""
    results: dict[Words, ResultSpec] = {}
    """What the certificate states, by names of your choice."""

    @property
    def calibration_date(self) -> date | None:
        return self.calibrated or self.issued
