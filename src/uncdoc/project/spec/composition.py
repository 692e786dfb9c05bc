"""What compositions/<id>.yaml may hold."""

from typing import Literal, Self

from pydantic import model_validator

from uncdoc.errors import Invalid
from uncdoc.project.spec.base import Day, Flag, Many, PlainText, Positive, Real, Spec, UnitName
from uncdoc.project.spec.budget import CorrelationSpec
from uncdoc.project.spec.input import InputSpec


class AnalysisTableSpec(Spec):
    """An analysis in a table, with one component to a row."""

    file: PlainText
    """A CSV or xlsx file in the project."""
    sheet: PlainText | None = None
    """The sheet of a workbook that has several."""
    decimal: Literal[".", ","] | None = None
    """The decimal sign, where the file leaves it open."""
    component: PlainText
    """The heading of the components' keys or names."""
    value: PlainText
    """The heading of their mole fractions."""
    standard: PlainText | None = None
    """The heading of their standard uncertainties, as amounts of the whole gas."""
    expanded: PlainText | None = None
    """The heading of their expanded uncertainties, as amounts of the whole gas."""
    k: Positive | None = None
    """The coverage factor of those."""
    unit: UnitName | None = None
    """The unit of columns whose headings have none, such as mol%."""
    random: Flag = False
    """The errors are new in each row of operating data."""
    new_at: PlainText = ""
    """The event, such as sample, at each of which the errors are new."""

    @model_validator(mode="after")
    def _one_uncertainty(self) -> Self:
        if (self.standard and self.expanded) or bool(self.expanded) != bool(self.k):
            raise Invalid(
                "The uncertainties are one column: standard, or expanded with its k.",
                "Write 'standard: u', or 'expanded: U, k: 2'.",
            )
        return self


class RuleSpec(Spec):
    """A published rule for the uncertainty of a gas analysis."""

    shorthand = "rule"

    rule: Literal["norsok-i106", "astm-d1945", "hagenvik-2024"]
    """The rule that gives the uncertainty of each component that states none."""
    random: Flag = False
    """The errors are new in each row of operating data."""
    new_at: PlainText = ""
    """The event, such as sample, at each of which the errors are new."""


class CompositionSpec(Spec):
    """The mole fractions of a gas."""

    may_be_empty = ("correlations", "counted_as")

    title: PlainText = ""
    """Which gas it is."""
    description: PlainText = ""
    """How it was sampled and analysed, in Markdown."""
    source: PlainText = ""
    """The certificate or reference behind the components that name none."""
    date: Day | None = None
    """When it was analysed. Its certificates are judged on that day."""
    normalise: Flag
    """true divides the fractions by their sum. false takes them as given, as ISO 6976 does."""
    components: dict[PlainText, InputSpec] = {}
    """Each like an input, under its key (C1, iC4, CO2) or its name."""
    table: AnalysisTableSpec | None = None
    """Components from a file."""
    uncertainty: RuleSpec | None = None
    """A named rule, for the components that state no uncertainty."""
    correlations: Many[CorrelationSpec] = ()
    """Stated correlations between components."""
    correlation_matrix: tuple[tuple[Real, ...], ...] = ()
    """All the correlation coefficients: a row for each component, in their order."""
    counted_as: dict[PlainText, PlainText] = {}
    """For a component that the equations of state lack, the one that stands for it there."""

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if not (self.components or self.table):
            raise Invalid("The composition has no components.", "Give 'components', or a 'table'.")
        if self.uncertainty and not self.normalise:
            raise Invalid(
                f"The rule {self.uncertainty.rule} is for fractions that are then divided by their sum.",
                "Write 'normalise: true', or give each component its uncertainty.",
            )
        if self.correlations and self.correlation_matrix:
            raise Invalid("The correlations are given twice.", "Keep the list or the matrix.")
        return self
