"""An input quantity of a budget."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from uncdoc.errors import Invalid, listed
from uncdoc.project.spec.base import (
    Day,
    Dof,
    Estimate,
    Figure,
    Flag,
    Many,
    PlainText,
    PowerOrName,
    QuantityText,
    Spec,
    UnitName,
    Whole,
)
from uncdoc.project.spec.component import ComponentSpec, Ends, ShapeSpec
from uncdoc.project.spec.fit import PolynomialSpec
from uncdoc.project.yaml_file import Items, under


def list_under(key: str) -> BeforeValidator:
    """A validator by which a bare list stands for `{key: [...]}`."""
    return BeforeValidator(lambda raw: under(key, raw) if isinstance(raw, Items) else raw)


class ReadingsSpec(Spec):
    """Repeated readings: a list, or a column of a file."""

    values: tuple[QuantityText, ...] | None = None
    """The readings. A plain list under 'readings' means the same."""
    file: PlainText | None = None
    """A CSV or xlsx file in the project."""
    column: PlainText | None = None
    """The heading of the column."""
    sheet: PlainText | None = None
    """The sheet of a workbook that has several."""
    decimal: Literal[".", ","] | None = None
    """The decimal sign, where the file leaves it open."""
    unit: UnitName | None = None
    """The unit of the column."""

    @model_validator(mode="after")
    def _list_or_file(self) -> Self:
        if (self.values is None) != bool(self.file and self.column):
            raise Invalid(
                "Readings are a list, or a column of a file.",
                "Write [1.0, 1.1, 0.9] or {file: data/runs.csv, column: error}.",
            )
        return self


class PooledSpec(Spec):
    """A standard deviation that is known from earlier work (GUM 4.2.4)."""

    s: Figure
    """The pooled standard deviation of single readings."""
    dof: Dof = float("inf")
    """Its degrees of freedom."""
    source: PlainText = ""
    """The id of the record that it comes from."""


class StandardSpec(Spec):
    """The standard uncertainties of a curve's points: one amount, a list, or a column."""

    shorthand = "each"

    each: PlainText | None = None
    """One amount for every point, such as 0.5 mV or 2 % of value. Plain text under 'standard' means the same."""
    values: tuple[PlainText, ...] | None = None
    """One amount for each point. A plain list under 'standard' means the same."""
    column: PlainText | None = None
    """The heading of a column in the file that holds the values."""

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        if [self.each, self.values, self.column].count(None) != 2:
            raise Invalid(
                "Standard uncertainties are one amount, a list, or a column.",
                "Write 0.5, [0.5, 0.5, 1.0] or {column: u}.",
            )
        return self


class CoordinateSpec(ReadingsSpec):
    """The x or the y of a curve's points."""

    standard: Annotated[StandardSpec, list_under("values")] | None = None
    """The standard uncertainties of the values, taken as known and independent. Bare numbers are in their unit."""


class FitSpec(PolynomialSpec):
    """A least-squares curve through points: a polynomial, or any other form."""

    shorthand = ""

    description: PlainText = ""
    """What the curve describes."""
    x: Annotated[CoordinateSpec, list_under("values")]
    """The values of the independent quantity, written like readings; exact unless they have 'standard'."""
    y: Annotated[CoordinateSpec, list_under("values")]
    """The observation at each x."""
    form: PlainText = ""
    """In place of a polynomial: an expression in x, the budget's constants and the coefficients under 'guess'."""
    guess: dict[PlainText, QuantityText] = {}
    """A starting value, with its unit, for each coefficient of the form."""
    source: PlainText = ""
    """The id of the record that the data come from."""

    @model_validator(mode="after")
    def _polynomial_or_form(self) -> Self:
        if bool(self.form) != bool(self.guess):
            raise Invalid(
                "'form' and 'guess' go together.",
                "Write, say, 'form: a * exp(b * x)' and 'guess: {a: 1, b: 0.1}'.",
            )
        for key in PolynomialSpec.model_fields:
            if self.form and self.gives(key):
                raise Invalid(f"A curve with a 'form' has no '{key}'.", "Remove one of them.")
        return self


class NewReadingSpec(Spec):
    """Where a curve is read."""

    shorthand = "value"

    value: Estimate | None = None
    """The reading with its unit. It has no uncertainty but that under 'uncertainty'."""
    readings: Annotated[ReadingsSpec, list_under("values")] | None = None
    """One or more readings. New readings of y on an unweighted curve have the scatter of its points."""
    origin: PlainText | None = Field(None, alias="from")
    """budget.output: a result of another budget, with all its sources."""
    unit: UnitName | None = None
    """The unit of readings or a value given as bare numbers."""
    pooled: PooledSpec | None = None
    """A standard deviation of single readings, used in place of any other."""
    uncertainty: Many[ComponentSpec] = ()
    """One component of the reading's uncertainty, or a list of them."""

    @model_validator(mode="after")
    def _value_or_readings(self) -> Self:
        if [self.value, self.readings, self.origin].count(None) != 2 or (self.pooled and not self.readings):
            raise Invalid(
                "A curve is read at a value, at the mean of readings, or at another budget's result.",
                "Write {value: 10.5, uncertainty: {standard: 1.0}}, {readings: [10.4, 10.6]} or {from: a.y}.",
            )
        return self


def _lists(raw: object) -> object:
    if isinstance(raw, list) and not all(isinstance(group, list) for group in raw):
        raise Invalid(
            "Groups are a list of lists: one list of readings for each group.",
            "Write [[1.0, 1.1], [1.2, 1.3]], or give ungrouped readings under 'readings'.",
        )
    return raw


class GroupsSpec(Spec):
    """Readings in groups, such as days (GUM H.5)."""

    values: Annotated[tuple[tuple[QuantityText, ...], ...], BeforeValidator(_lists)] | None = None
    """A list of readings for each group. A plain list of lists under 'groups' means the same."""
    means: tuple[QuantityText, ...] | None = None
    """In place of the readings: the mean of each group."""
    s: tuple[QuantityText, ...] | None = None
    """With 'means': the standard deviation of the readings in each group."""
    size: Many[Whole] = ()
    """With 'means': how many readings each group has; a list where they differ."""
    file: PlainText | None = None
    """A CSV or xlsx file in the project, with one reading to a row."""
    column: PlainText | None = None
    """The heading of the readings."""
    by: PlainText | None = None
    """The heading of the column that names each reading's group."""
    sheet: PlainText | None = None
    """The sheet of a workbook that has several."""
    decimal: Literal[".", ","] | None = None
    """The decimal sign, where the file leaves it open."""

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        given = self.model_fields_set - {"sheet", "decimal"}
        if given not in ({"values"}, {"means", "s", "size"}, {"file", "column", "by"}):
            raise Invalid(
                "Groups are lists of readings, their means, or two columns of a file.",
                "Write [[1.0, 1.1], [1.2, 1.3]], {means: […], s: […], size: 5} or "
                "{file: data/days.csv, column: V, by: day}.",
            )
        return self


class InputSpec(ShapeSpec):
    """An input quantity: where its estimate comes from, and its components of uncertainty."""

    shorthand = "value"

    description: PlainText = ""
    """What the quantity is."""
    group: PlainText = ""
    """A heading in the budget table, such as Reference or Item. Inputs with the same one get a subtotal."""
    value: Estimate | None = None
    """The estimate with its unit."""
    readings: Annotated[ReadingsSpec, list_under("values")] | None = None
    """Repeated readings, whose mean is the estimate (type A)."""
    groups: Annotated[GroupsSpec, list_under("values")] | None = None
    """Readings in groups, such as days. The uncertainty is that of the groups' means (GUM H.5)."""
    limits: Ends | None = None
    """[lower, upper]: the value lies between these. The estimate is their middle, unless 'value' is given."""
    origin: PlainText | None = Field(None, alias="from")
    """budget.output: a result of another budget, with all its sources."""
    composition: PlainText = ""
    """The id of a file in compositions/. The input is that gas, and is passed to functions."""
    unit: UnitName | None = None
    """The unit of readings or a value given as bare numbers."""
    pooled: PooledSpec | None = None
    """A standard deviation known from earlier work, used in place of the readings' own."""
    uncertainty: Many[ComponentSpec] = ()
    """One component, or a list of them."""
    instrument: PlainText = ""
    """The id of the instrument that gives this reading."""
    range: PlainText = ""
    """The instrument's range: a quantity, a constant's name, or auto for the lowest that holds the reading."""
    certificate: PlainText = ""
    """certificate or certificate.result: it corrects the reading, or gives the value, with its uncertainty."""
    read_at: PlainText = Field("", alias="at")
    """Where to read the certificate's table, if not at the reading: a quantity, or an input's name."""
    correction: Literal["linear", "constant", "none"] | None = None
    """How a flow calibration's curve corrects the meter. What that leaves uncorrected becomes a component."""
    constant: Figure | None = None
    """With 'correction: constant': the figure in use, written like the certificate's. Otherwise their mean by rate."""
    drift: Flag | None = None
    """Add a drift, estimated from the certificates that this one supersedes."""
    fit: PlainText = ""
    """The name of a curve under 'fits', of which this input is a coefficient or a reading."""
    coefficient: PowerOrName | None = None
    """The power of x that this coefficient multiplies (0 for the intercept), or its name in the curve's form."""
    x_at: Annotated[NewReadingSpec, list_under("readings")] | None = None
    """The input is the x at which the curve gives this y."""
    y_at: Annotated[NewReadingSpec, list_under("readings")] | None = None
    """The input is the y that the curve gives at this x."""
    date: Day | None = None
    """When this quantity was measured; its certificates are judged on that day."""
    parameters: dict[PlainText, QuantityText] = {}
    """Quantities that the stated uncertainties refer to; they override the instrument's."""
    source: PlainText = ""
    """The certificate or reference behind the value, and behind components that name none."""

    @property
    def draws_on(self) -> str | None:
        """The result of another budget that it is, or at which its curve is read."""
        new = self.x_at or self.y_at
        return new.origin if new else self.origin

    @model_validator(mode="after")
    def _one_origin(self) -> Self:
        if self.composition:
            return self._only_a_gas()
        if self.constant and self.correction != "constant":
            raise Invalid("'constant' goes with 'correction: constant'.", "Add that, or remove it.")
        options = {"value": self.value, "readings": self.readings, "from": self.origin}
        given = [key for key, option in options.items() if option is not None]
        if self.groups:
            given.append("groups")
        if self.limits and not self.value:
            given.append("limits")
        of_curve = [key for key in ("coefficient", "x_at", "y_at") if getattr(self, key) is not None]
        if of_curve or self.fit:
            self._require_one_curve(of_curve)
        given += of_curve
        self._require_limits_for_shape()
        if len(given) > 1 or not (given or self.certificate):
            raise Invalid(
                f"The input has both {listed(given)}." if given else "The input has no estimate.",
                f"Give exactly one of {listed(options, 'or')}, or a certificate that states the value.",
            )
        if self.pooled and not self.readings:
            raise Invalid(
                "'pooled' needs readings.", "Give them under 'readings', even if there is only one."
            )
        return self

    def _only_a_gas(self) -> Self:
        if others := sorted(self.model_fields_set - {"composition", "description"}):
            key = type(self).model_fields[others[0]].alias or others[0]
            raise Invalid(
                f"A gas has no '{key}' here, since it is the same in every budget.",
                f"Say that in compositions/{self.composition}.yaml.",
            )
        return self

    def _require_one_curve(self, taken: list[str]) -> None:
        if self.x_at or self.y_at:
            if not self.fit or self.certificate or self.read_at or self.drift:
                raise Invalid(
                    f"'{taken[-1]}' reads a curve that is described under 'fits'.",
                    f"Write, say, {{fit: line, {taken[-1]}: {{readings: [0.0712, 0.0716]}}}}.",
                )
        elif not taken or bool(self.fit) == bool(self.certificate) or self.read_at or self.drift:
            raise Invalid(
                "A coefficient names its power, and one fit or certificate.",
                "Write, say, {fit: line, coefficient: 0}, or read the curve with 'x_at' or 'y_at'.",
            )

    def _require_limits_for_shape(self) -> None:
        shape = [key for key in ShapeSpec.model_fields if self.gives(key)]
        if shape and not self.limits:
            raise Invalid(
                f"'{shape[0]}' describes limits, and the input has none.",
                "It belongs under 'uncertainty:', indented further than that.",
            )
        if self.limits and self.distribution == "normal":
            raise Invalid("A normal distribution has no limits.", "Give 'value', and 'expanded' with its k.")
