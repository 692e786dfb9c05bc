"""What comparisons/<id>.yaml may hold."""

from typing import Literal, Self

from pydantic import model_validator

from uncdoc.errors import Invalid
from uncdoc.project.spec.base import Many, PlainText, Positive, Real, Spec, UnitName

Method = Literal["weighted-mean", "dersimonian-laird", "paule-mandel", "reference-laboratory"]
Departure = Literal["plus-sign", "chi2-from-equivalence", "independent-link", "bilateral-without-link"]


class TableSpec(Spec):
    """A table of a comparison's data."""

    shorthand = "file"

    file: PlainText
    """A CSV or xlsx file in the project."""
    sheet: PlainText | None = None
    """The sheet of a workbook that has several."""
    decimal: Literal[".", ","] | None = None
    """The decimal sign, where the file leaves it open."""
    k: Positive | None = None
    """The coverage factor of the expanded uncertainties, where the table has no column k."""
    ignore: Many[PlainText] = ()
    """Columns that play no part."""


class RunsSpec(TableSpec):
    """A table of the laboratories' single runs."""

    scatter: Literal["standard-deviation", "range"] = "standard-deviation"
    """The uncertainty from the scatter of the runs: s/√n, or their range/√12."""


class PointSpec(Spec):
    """A column that tells the comparison's points apart."""

    shorthand = "column"

    column: PlainText
    """The heading of a column that tells points apart."""
    unit: UnitName | None = None
    """Its unit, where the table states none."""


class LinkSpec(Spec):
    """How the results of a laboratory that measured in several loops are correlated."""

    shorthand = "r"

    r: Real
    """The correlation of the laboratory's u_reference (or, without that, its u) between loops."""
    reason: PlainText = ""
    """Why it has that value."""

    @model_validator(mode="after")
    def _in_range(self) -> Self:
        if not 0 <= self.r <= 1:
            raise Invalid(f"The correlation {self.r:g} is not between 0 and 1.", "Correct it.")
        return self


class SelectionSpec(Spec):
    """A laboratory's results at some or all points, and why they are set apart."""

    lab: PlainText
    """The laboratory, as the tables name it."""
    only_at: dict[PlainText, PlainText] = {}
    """Values of point columns. Without it, every point."""
    reason: PlainText
    """Why. It is printed."""


class ComparisonSpec(Spec):
    """An inter-laboratory comparison."""

    may_be_empty = ("exclude", "withdrawn", "departures")

    title: PlainText = ""
    """The comparison's name."""
    description: PlainText = ""
    """What was circulated and measured, in Markdown."""
    source: PlainText = ""
    """The id of the reference that holds the protocol or the data."""
    unit: UnitName | None = None
    """The unit of the results, where the table states none."""
    results: TableSpec | None = None
    """Reported results: columns lab, value, and u or U and k."""
    runs: RunsSpec | None = None
    """Single runs: columns lab, u_reference, and value or indicated and reference."""
    points: Many[PointSpec] = ()
    """The columns that tell the points apart. Without them there is one point."""
    stability: TableSpec | None = None
    """The transfer standard's stability: repeat measurements in a column value, or their change."""
    links: dict[PlainText, LinkSpec] = {}
    """Each laboratory that measured in several loops, with its correlation."""
    method: Method = "weighted-mean"
    """How the reference value is found."""
    reference: PlainText = ""
    """The laboratory that assigns the value, for the method reference-laboratory."""
    exclusion: Literal["none", "stepwise"] = "none"
    """Stepwise: while the chi-squared test fails, the largest |En| leaves the reference value."""
    exclude: Many[SelectionSpec] = ()
    """Results that are judged, but kept out of the reference value."""
    withdrawn: Many[SelectionSpec] = ()
    """Results that take no part."""
    departures: Many[Departure] = ()
    """Formulas other than Cox's, to reproduce a report that used them."""
