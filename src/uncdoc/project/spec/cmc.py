"""Calibration and measurement capabilities: the key `cmc` of project.yaml."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from uncdoc.errors import Invalid
from uncdoc.project.spec.base import Many, PlainText, QuantityText, Spec, UnitName, one_or_many
from uncdoc.project.spec.component import ComponentSpec
from uncdoc.project.spec.input import list_under

Form = Literal["value", "ranges", "linear", "root-sum-square", "matrix", "graph"]

_CLOSED = "A CMC has no open intervals: give both 'from' and 'to'."


class RangeSpec(Spec):
    """The range of a quantity that a CMC depends on."""

    shorthand = "values"

    values: Annotated[tuple[QuantityText, ...], BeforeValidator(one_or_many)] = ()
    """The ends of the range with the limits or points between them, or one fixed value. A plain list means the same."""
    start: QuantityText | None = Field(None, alias="from")
    """The lower end."""
    to: QuantityText | None = None
    """The upper end."""

    @model_validator(mode="after")
    def _closed(self) -> Self:
        if self.values and (self.start or self.to):
            raise Invalid("The range is given twice.", "Give either a list, or 'from' and 'to'.")
        if not self.values and not (self.start and self.to):
            raise Invalid("The range lacks an end.", _CLOSED)
        return self


class DeclaredSpec(Spec):
    """The uncertainty that is claimed, for the whole range or a part of it."""

    shorthand = "U"

    U: PlainText
    """The expanded uncertainty claimed: 0.02 %, 0.1 µm + 2 ppm of L, or Q[0.1 µm, 2 ppm of L]."""
    start: QuantityText | None = Field(None, alias="from")
    """Where this part begins, along the first quantity of 'range'."""
    to: QuantityText | None = None
    """Where it ends."""

    @model_validator(mode="after")
    def _closed(self) -> Self:
        if (self.start is None) != (self.to is None):
            raise Invalid("The range lacks an end.", _CLOSED)
        return self


class PointsSpec(Spec):
    """A table of the operating points of a CMC that is stated as a matrix."""

    file: PlainText
    """A CSV or xlsx file with one row for each cell of the matrix."""
    axes: Many[PlainText]
    """The one or two columns that give a cell's row and column."""
    inputs: Many[PlainText] = ()
    """Columns that give other inputs or constants their value in each cell."""
    declared: PlainText = ""
    """The column with the declared CMC."""
    shares: Literal["absolute", "of reading", "of value"] | None = None
    """What that column means where it is in % or ppm, and the result is a fraction or a difference."""
    sheet: PlainText | None = None
    """The sheet of a workbook that has several."""
    decimal: Literal[".", ","] | None = None
    """The decimal sign, where the file leaves it open."""

    @model_validator(mode="after")
    def _flat(self) -> Self:
        if not 1 <= len(self.axes) <= 2:
            raise Invalid("A matrix has one or two axes.", "Write, say, 'axes: [Q, p]'.")
        return self


class BestDeviceSpec(Spec):
    """How a budget changes for the best existing device (ILAC P14)."""

    description: PlainText
    """What the best existing device is, and why the budget changes for it."""
    set: dict[PlainText, QuantityText] = {}
    """Other values for inputs or constants, named name or budget.name."""
    omit: Many[PlainText] = ()
    """Uncertainties to leave out: an input's, or one component as input.component."""
    uncertainty: dict[PlainText, Many[ComponentSpec]] = {}
    """Components that take the place of an input's, or of one input.component."""


class EvidenceSpec(Spec):
    """A comparison that bears on the claim."""

    comparison: PlainText
    """The id of a file in comparisons/."""
    lab: PlainText
    """This laboratory's name in it."""
    columns: dict[PlainText, PlainText] = {}
    """The comparison's point column for a quantity of the range, where their names differ."""
    point: dict[PlainText, QuantityText] = {}
    """The value in the comparison of a quantity of the range for which it has no column."""


class CoveredSpec(Spec):
    """A result that may not be stated with a smaller uncertainty than the CMC."""

    shorthand = "output"

    output: PlainText
    """budget.output: a result of the service that the CMC is for."""
    quantities: dict[PlainText, PlainText] = {}
    """That budget's name for a quantity of the range, where their names differ."""


class CmcSpec(Spec):
    """One entry of the scope."""

    quantity: PlainText
    """The measurand, in words."""
    item: PlainText = ""
    """The kind of instrument or material that is calibrated."""
    method: PlainText = ""
    """The method, or the reference standard."""
    conditions: PlainText = ""
    """Further conditions, in words. They are printed, not checked."""
    output: PlainText = ""
    """budget.output: the result whose uncertainty the CMC is."""
    range: dict[PlainText, Annotated[RangeSpec, list_under("values")]] = {}
    """The range of each quantity that the CMC depends on: inputs or constants, as name or budget.name."""
    points: PointsSpec | None = None
    """A table of operating points, in place of 'range'."""
    form: Form | None = None
    """How the computed CMC is stated."""
    unit: UnitName | None = None
    """The unit of the computed CMC. % or ppm makes it relative, unless the result is itself in one of those."""
    best_device: BestDeviceSpec | None = None
    """How the budget changes for the best existing device."""
    declared: Many[DeclaredSpec] = ()
    """The claim: one uncertainty or formula, or one for each part of the range."""
    source: PlainText = ""
    """The id of the reference or certificate in which the claim is declared."""
    evidence: Many[EvidenceSpec] = ()
    """Comparisons that bear on the claim."""
    covers: Many[CoveredSpec] = ()
    """Results of this project that may not be stated with a smaller uncertainty than the CMC."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if not (self.output or self.declared or (self.points and self.points.declared)):
            raise Invalid(
                "The CMC is neither computed nor declared.", "Give 'output: budget.output' or 'declared'."
            )
        if self.points and (self.range or self.declared or self.form not in (None, "matrix")):
            raise Invalid(
                "A table of points is a matrix, with its own range and its own declared values.",
                "Remove 'range', 'declared' and 'form' beside 'points'.",
            )
        # A table of points may say 'form: matrix' of its declared values too.
        layout_needs_budget = self.points.inputs if self.points else self.form
        if (self.best_device or self.unit or layout_needs_budget) and not self.output:
            raise Invalid(
                "'form', 'unit', 'best_device' and a table's 'inputs' apply to a CMC computed from a budget.",
                "Give 'output: budget.output', or remove them.",
            )
        return self


class CmcKeys(Spec):
    """Keys of project.yaml."""

    cmc: dict[PlainText, CmcSpec] = {}
    """The scope: calibration and measurement capabilities, by id."""
