"""Requirements, regulations, period totals and the station."""

import re
from datetime import timedelta
from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from uncdoc.errors import Invalid, nearest, quoted
from uncdoc.expression.units import Quantity, parse_quantity
from uncdoc.project.spec.base import (
    SCALAR,
    Day,
    Flag,
    Many,
    PlainText,
    Positive,
    QuantityText,
    Spec,
    UnitName,
    Whole,
    typed,
)
from uncdoc.project.spec.budget import CoverageSpec
from uncdoc.project.spec.operating_data import TIME, ColumnSpec, EventSpec, Moment, QualitySpec
from uncdoc.project.spec.schematic import SchematicSpec

RuleKind = Literal[
    "uncertainty",
    "error",
    "linearity",
    "step",
    "repeatability",
    "random-uncertainty",
    "certified-uncertainty",
]
PeriodKind = Literal["day", "month", "year", "delivery"]
Content = Literal[
    "limits",
    "method",
    "model",
    "estimates",
    "uncertainties",
    "covariances",
    "distributions",
    "types",
    "coverage",
]


def _interval(text: str) -> Quantity:
    quantity = parse_quantity(text)
    if quantity.unit.dimension != TIME or not 1 <= quantity.si <= 7 * 86_400:
        raise Invalid(f"{quoted(text)} is not a time from 1 s to 7 d.", "Write it like 1 h or 1 d.")
    return quantity


def _time_of_day(text: str) -> timedelta:
    match = re.fullmatch(r"([01]?\d|2[0-3]):([0-5]\d)", text)
    if not match:
        raise Invalid(f"{quoted(text)} is not a time of day.", "Write it like 06:00.")
    return timedelta(hours=int(match[1]), minutes=int(match[2]))


class RangeSpec(Spec):
    """The range of an input over which a limit must hold."""

    start: QuantityText = Field(alias="from")
    """One end."""
    to: QuantityText
    """The other end."""


class RequirementSpec(Spec):
    """A limit that a result, a total or a certificate must meet."""

    output: PlainText = ""
    """The result that is judged, as budget.output."""
    total: PlainText = ""
    """The id of the total that is judged, in place of 'output'."""
    certificate: PlainText = ""
    """certificate or certificate.result, whose points are judged by a rule, in place of 'output'."""
    transition: QuantityText | None = None
    """The meter's transition flow rate, below which some rules have a wider limit."""
    limit: PlainText = ""
    """U may not exceed this amount, such as 0.3 % or 0.5 K."""
    rule: PlainText = ""
    """regulation.rule, in place of 'limit'."""
    title: PlainText = ""
    """What the requirement is called; the rule's title unless given."""
    source: PlainText = ""
    """The id of the reference that the requirement comes from."""
    range: dict[PlainText, RangeSpec] = {}
    """Inputs, as name or budget.name, with the range over which the limit must hold."""
    period: PeriodKind | None = None
    """Declares that the output is itself the quantity of such a period."""

    @model_validator(mode="after")
    def _one_of_each(self) -> Self:
        if bool(self.output) + bool(self.total) + bool(self.certificate) != 1:
            raise Invalid(
                "A requirement is on one result.",
                "Give either 'output: budget.output', 'total' or 'certificate'.",
            )
        if not (self.limit or self.rule):
            raise Invalid("A requirement has one limit.", "Give either 'limit: 0.30 %' or 'rule'.")
        if self.certificate and (self.range or self.period or not self.rule):
            raise Invalid(
                "A certificate is judged by a rule, at its own points.",
                "Give 'rule', and neither 'range' nor 'period'.",
            )
        if self.transition and not self.certificate:
            raise Invalid("'transition' divides a certificate's points.", "Remove it.")
        if self.total and (self.range or self.period):
            raise Invalid("A total has its own rows and period.", "Remove 'range' and 'period'.")
        return self


class TotalSpec(Spec):
    """A quantity that is summed over a table of operating data."""

    title: PlainText = ""
    """What is totalled."""
    description: PlainText = ""
    """Where the data come from, in Markdown."""
    output: PlainText
    """budget.output: a rate, or the quantity of one row."""
    unit: UnitName | None = None
    """The unit of the total."""
    like: PlainText = ""
    """Another total, whose table, columns and other keys this one takes unless it gives its own."""
    file: PlainText = ""
    """A CSV or xlsx file of operating data in the project."""
    sheet: PlainText | None = None
    """The sheet of a workbook that has several."""
    decimal: Literal[".", ","] | None = None
    """The decimal sign, where the file leaves it open."""
    columns: dict[PlainText, ColumnSpec] = {}
    """Inputs, as name or budget.name, with the column that gives each."""
    time: PlainText = ""
    """The heading of the column of dates and times."""
    time_format: PlainText = ""
    """How they are written, such as DD-MMM-YY hh:mm, where the column leaves it open."""
    interval: Annotated[Quantity, typed(_interval), SCALAR] | None = None
    """How long each row lasts, such as 1 h or 1 d."""
    time_marks: Literal["start", "end"] = "start"
    """Whether a row's time is the start or the end of its interval."""
    time_zone: PlainText = ""
    """The zone of the clock and the calendar, such as Europe/Oslo."""
    day_starts: Annotated[timedelta, typed(_time_of_day), SCALAR] = timedelta()
    """When days, months and years begin: 06:00 for a gas day."""
    period: PeriodKind | None = None
    """What is summed: each month unless given, and the whole file as one delivery without 'time'."""
    delivery: PlainText = ""
    """The heading of the cargo numbers. Each cargo is then summed by itself."""
    daily: Literal["rate", "quantity"] | None = None
    """Whether a daily figure such as Sm3/d is a mean rate, or the quantity of a day of 23, 24 or 25 h."""
    bad: Many[PlainText] = ()
    """What the logger writes in any column in place of a failed reading, such as -9999."""
    quality: QualitySpec | None = None
    """The column that says how good each row is."""
    ignore: Many[PlainText] = ()
    """Headings of columns that look like a quality or cargo numbers, and have no bearing on the total."""
    events: dict[PlainText, EventSpec] = {}
    """When the provings or samples were, by the names that components give as 'new_at'."""
    in_use_from: dict[PlainText, Moment] = {}
    """By certificate: when it took over from the one that it supersedes; its day of calibration unless given."""

    @property
    def period_kind(self) -> PeriodKind:
        """What is summed, whether or not the file says it."""
        if self.period:
            return self.period
        return "month" if self.time and not self.delivery else "delivery"

    @model_validator(mode="after")
    def _stands_alone(self) -> Self:
        return self if self.like else self.checked()

    def on_table_of(self, other: "TotalSpec") -> Self:
        """This total with the keys that it takes from the one that it is `like`."""
        own = {"title", "description", "output", "unit", *self.model_fields_set}
        if self.period not in (None, "delivery"):
            own.add("delivery")
        if self.delivery:
            own.add("period")
        taken = {key: getattr(other, key) for key in other.model_fields_set - own}
        return self.changed(**taken).checked()

    def checked(self) -> Self:
        """The total itself, if its keys are complete and agree with each other."""
        if not self.file:
            raise Invalid("The total has no 'file'.", "Name its table, or another total with 'like'.")
        if not self.columns:
            raise Invalid("No input is taken from the file.", "Write 'columns: {input: heading}'.")
        if self.delivery and self.period_kind != "delivery":
            raise Invalid("With cargo numbers, each cargo is a period.", "Remove 'period' or 'delivery'.")
        if self._lacks_replacement():
            raise Invalid(
                "Values are marked as replaced, and nothing gives their uncertainty.",
                "Add 'replacement: {method: …, uncertainty: …}' to the column.",
            )
        if self.period_kind != "delivery" and not (self.time and self.interval):
            raise Invalid(
                f"A total for each {self.period_kind} needs the time of each row and how long it lasts.",
                "Give 'time: heading' and 'interval: 1 h', or write 'period: delivery'.",
            )
        return self

    def _lacks_replacement(self) -> bool:
        """Whether values can be marked as replaced, with no 'replacement' to give their uncertainty."""
        columns = self.columns.values()
        for column in columns:
            if column.quality and column.quality.replaced and not column.replacement:
                return True
        marks_rows = bool(self.quality and self.quality.replaced)
        return marks_rows and not any(column.replacement for column in columns)


class ConfirmationSpec(Spec):
    """Who has confirmed something, and when."""

    by: PlainText
    """Who confirms it, by name or role."""
    date: Day | None = None
    """When."""
    source: PlainText = ""
    """The id of the record of the check."""


class StationSpec(Spec):
    """A metering station, as the document's opening page describes it."""

    name: PlainText
    """The station's name or tag."""
    description: PlainText = ""
    """A few sentences on what it is, in Markdown."""
    details: dict[PlainText, PlainText] = {}
    """Further lines for the opening page, such as operator, field and fluid."""
    deviations: dict[PlainText, PlainText] = {}
    """Where the station departs from the regulation, as clause: text. They stand beside the verdict."""
    conditions: Many[PlainText] = ()
    """The results and inputs that make up the operating point, as budget.name."""
    schematic: SchematicSpec | None = None
    """The layout, which is drawn on the opening page."""
    model_confirmed: ConfirmationSpec | None = None
    """The declaration that the models are the calculation that the station runs."""


class RuleSpec(Spec):
    """One limit of a regulation."""

    title: PlainText
    """What is limited."""
    clause: PlainText
    """Where the regulation says so."""
    limit: PlainText = ""
    """An amount, such as 0.3 %. Without it, each requirement states its own."""
    limit_below: PlainText = ""
    """The limit below a meter's transition flow rate."""
    kind: RuleKind = "uncertainty"
    """Whether it limits a result's expanded uncertainty, or something that a certificate's points show."""
    as_found: Flag = False
    """It holds for the figures before any adjustment."""
    least_points: Whole = 0
    """How many points or runs the calibration must have."""
    least_ratio: Positive | None = None
    """The least ratio of the highest point to the lowest."""
    transition_share: Positive | None = None
    """The most that the transition flow rate may be, as a fraction of the highest point."""
    units: Many[UnitName] = ()
    """One unit for each kind of quantity that it applies to."""
    rate: Flag = True
    """Whether a rate of such a quantity may be judged by it too."""
    period: Many[PeriodKind] = ()
    """The periods whose quantity it limits. Without it, it applies at any operating point."""
    applies_to: Many[PlainText] = ()
    """Words for its fluid and purpose. It is listed as not judged where the judged rules have all of them."""


class ContentSpec(Spec):
    """Something that a regulation asks an uncertainty budget to hold."""

    clause: PlainText
    """Where the regulation asks for it."""
    title: PlainText
    """What it asks for."""
    check: Content
    """What uncdoc looks for."""


class RegulationSpec(Spec):
    """A regulation's limits, with their clauses."""

    title: PlainText
    """The regulation's name."""
    number: PlainText = ""
    """How it is cited; the title unless given."""
    note: PlainText = ""
    """Which text the limits are taken from."""
    repealed: Flag = False
    """It is no longer in force."""
    coverage: CoverageSpec | None = None
    """The k or probability of its limits; 95.45 % unless given."""
    rules: dict[PlainText, RuleSpec]
    """The limits, by id."""
    contents: Many[ContentSpec] = ()
    """What it asks an uncertainty budget to hold."""


class ComplianceKeys(Spec):
    """Keys of project.yaml."""

    station: StationSpec | None = None
    """A metering station. It gives the document an opening page for the regulator."""
    totals: dict[PlainText, TotalSpec] = {}
    """Quantities summed over operating data, by id."""
    requirements: Many[RequirementSpec] = ()
    """Limits that results must meet."""

    @field_validator("totals")
    @classmethod
    def _share_tables(cls, totals: dict[str, TotalSpec]) -> dict[str, TotalSpec]:
        whole = {name: total for name, total in totals.items() if not total.like}
        shared = dict(totals)
        for name, total in totals.items():
            if total.like and total.like not in whole:
                raise Invalid(
                    f"The total {quoted(name)} is like {quoted(total.like)}, which is no total with its own table.",
                    nearest(total.like, whole) + "Name one that has 'file' and 'columns'.",
                )
            if total.like:
                shared[name] = total.on_table_of(whole[total.like])
        return shared
