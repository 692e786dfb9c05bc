"""What certificates/<id>.yaml may hold."""

from datetime import date
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from uncdoc.errors import Invalid, listed
from uncdoc.project.spec.base import (
    Day,
    Dof,
    Estimate,
    Figure,
    Flag,
    Many,
    PlainText,
    Positive,
    Probability,
    QuantityText,
    Spec,
)
from uncdoc.project.spec.fit import CertifiedFitSpec
from uncdoc.project.spec.input import list_under

FIGURE_KEYS = ("value", "correction", "error")
UNCERTAINTY_KEYS = ("expanded", "standard")

Route = Literal[
    "cipm-mra", "accredited", "other-institute", "not-accredited", "in-house", "reference-material"
]


def given_keys(spec: Spec, keys: tuple[str, ...]) -> list[str]:
    """Those of the keys that have a value."""
    return [key for key in keys if getattr(spec, key) is not None]


def _at_most_one(spec: Spec, *groups: tuple[str, ...]) -> None:
    """Refuse more than one key of any group."""
    for keys in groups:
        given = given_keys(spec, keys)
        if len(given) > 1:
            raise Invalid(f"Both {listed(given)} are given.", "Keep the one that the certificate states.")


class PointSpec(Spec):
    """One row of a certificate's table."""

    x: QuantityText = Field(alias="at")
    """The item's reading, or the condition (flow rate, temperature) at which the figure holds."""
    value: Estimate | None = None
    """The measured value there."""
    correction: Figure | None = None
    """What to add to the reading: a quantity, or a percentage of the reading."""
    error: Figure | None = None
    """Reading minus reference value: a quantity, or a percentage of the reference value."""
    expanded: Figure | None = None
    """The expanded uncertainty at this point: a quantity or a percentage."""
    standard: Figure | None = None
    """The standard uncertainty at this point."""
    k: Positive | None = None
    """The coverage factor at this point, where it differs from the result's."""

    @model_validator(mode="after")
    def _one_of_each(self) -> Self:
        _at_most_one(self, FIGURE_KEYS, UNCERTAINTY_KEYS, ("standard", "k"))
        return self


class PointsSpec(Spec):
    """A certificate's table: a list of points, or columns of a file."""

    values: tuple[PointSpec, ...] | None = None
    """The points. A plain list under 'points' means the same."""
    file: PlainText | None = None
    """A CSV or xlsx file in the project, with units in its headings."""
    sheet: PlainText | None = None
    """The sheet of a workbook that has several."""
    decimal: Literal[".", ","] | None = None
    """The decimal sign, where the file leaves it open."""
    x: PlainText | None = Field(None, alias="at")
    """The heading of the readings or conditions."""
    value: PlainText | None = None
    """The heading of the measured values."""
    correction: PlainText | None = None
    """The heading of the corrections."""
    error: PlainText | None = None
    """The heading of the errors."""
    expanded: PlainText | None = None
    """The heading of the expanded uncertainties."""
    standard: PlainText | None = None
    """The heading of the standard uncertainties."""
    k: PlainText | None = None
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


class SharedSpec(Spec):
    """The part of a result's uncertainty that is the laboratory's, and so common to all that it calibrates."""

    shorthand = "label"

    label: PlainText
    """Results and components with the same label have this error in common. Alone, it covers all the uncertainty."""
    expanded: PlainText | None = None
    """How much of the result's expanded uncertainty is common."""
    standard: PlainText | None = None
    """The same, as a standard uncertainty."""
    k: Positive | None = None
    """The coverage factor of 'expanded'."""

    @model_validator(mode="after")
    def _complete(self) -> Self:
        _at_most_one(self, UNCERTAINTY_KEYS)
        if (self.expanded is None) != (self.k is None) or not self.label:
            raise Invalid(
                "A common error has a label, and 'expanded' goes with 'k'.",
                "Write, say, {label: flow-lab, expanded: 0.15 %, k: 2}.",
            )
        return self

    @property
    def is_whole(self) -> bool:
        """Whether all of the result's uncertainty is common."""
        return self.expanded is None and self.standard is None


class ResultSpec(Spec):
    """One figure with its uncertainty, or a table of them."""

    description: PlainText = ""
    """What was measured."""
    value: Estimate | None = None
    """The measured value, such as a prover's volume."""
    correction: Figure | None = None
    """What to add to a reading: a quantity, or a percentage of the reading."""
    error: Figure | None = None
    """Reading minus reference value: a quantity, or a percentage of the reference value."""
    points: Annotated[PointsSpec, list_under("values")] | None = None
    """A table, interpolated linearly."""
    against: Literal["reading", "reference"] = "reading"
    """What the points of a table of errors or corrections are: the item's readings, or the reference values."""
    fit: CertifiedFitSpec | None = None
    """The degree of a least-squares polynomial through the points, used instead of interpolation."""
    expanded: PlainText | None = None
    """The expanded uncertainty, written like any amount; for a table, of the points that give none."""
    standard: PlainText | None = None
    """The standard uncertainty."""
    k: Positive | None = None
    """The coverage factor."""
    probability: Probability | None = None
    """The coverage probability. Where k is given too, k is the divisor, and the two imply the degrees of freedom."""
    dof: Dof = float("inf")
    """The effective degrees of freedom."""
    shared: SharedSpec | None = None
    """A label for the laboratory's error, which other results have too, and how much of the uncertainty it is."""
    shares: Literal["absolute", "of reading", "of value"] | None = None
    """What the result's bare percentages, such as a column in %, mean beside a reading that is a fraction too."""
    follows_sign: Flag | None = None
    """The error changes sign with the reading, as a gain error does. A plain percentage does unless this is false."""
    range: tuple[QuantityText, ...] | None = None
    """[lowest, highest]: where the result holds. For a table, its first and last points unless given."""
    before_adjustment: PlainText = ""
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

    number: PlainText = ""
    """The certificate's number."""
    issuer: PlainText = ""
    """The laboratory that issued it."""
    accreditation: PlainText = ""
    """The issuer's accreditation or other recognition."""
    route: Route | None = None
    """How the issuer's calibration is traceable under ILAC P10."""
    item: PlainText = ""
    """What was calibrated."""
    description: PlainText = ""
    """Method, conditions or remarks."""
    illustrative: Flag = False
    """The certificate is made up for an example, and the document says so."""
    calibrated: Day | None = None
    """The date of the calibration; the date of issue unless given."""
    issued: Day | None = None
    """The date of issue."""
    valid_until: Day | None = None
    """The last day on which it may be relied on."""
    traceable_to: Many[PlainText] = ()
    """Certificate ids, SI for a primary realisation, or the id of a stated reference in project.yaml."""
    supersedes: PlainText = ""
    """The id of the same item's previous certificate."""
    file: PlainText = ""
    """A scan in the project; it is hashed."""
    results: dict[PlainText, ResultSpec] = {}
    """What the certificate states, by names of your choice."""

    @property
    def calibration_date(self) -> date | None:
        """The date of the calibration, or else that of issue."""
        return self.calibrated or self.issued
