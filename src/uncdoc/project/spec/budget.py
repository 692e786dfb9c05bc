"""What budgets/<id>.yaml may hold."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from uncdoc import limits
from uncdoc.errors import Invalid, listed, nearest, quoted
from uncdoc.project.spec.base import (
    Day,
    Estimate,
    Flag,
    Many,
    PlainText,
    Positive,
    Probability,
    QuantityText,
    Real,
    Spec,
    UnitName,
    Whole,
)
from uncdoc.project.spec.input import FitSpec, InputSpec, list_under
from uncdoc.project.spec.schematic import SchematicSpec


class OutputSpec(Spec):
    """A result of the budget."""

    shorthand = "unit"

    unit: UnitName | None = None
    """The unit of the result. Without it, that of an input of the same kind, or SI."""
    description: PlainText = ""
    """The measurand, in words."""
    scale: Literal["absolute", "difference"] | None = None
    """For °C, °F or barg where the model cannot tell: is its result absolute, or a difference?"""
    kind: Literal["error", "correction", "value"] | None = None
    """Whether it is an error of indication, a correction, or neither. That settles what a percentage is of."""


class ConstantSpec(Spec):
    """A value that is taken as exact."""

    shorthand = "value"

    value: Estimate
    """The value with its unit."""
    description: PlainText = ""
    """What it is."""
    source: PlainText = ""
    """The id of a certificate or reference."""


class CorrelationSpec(Spec):
    """A stated correlation between inputs, or between their components."""

    between: tuple[PlainText, ...]
    """Two or more inputs, or components as input.component."""
    r: Real
    """The correlation coefficient, from -1 to 1."""
    reason: PlainText = ""
    """Why they are correlated."""
    source: PlainText = ""
    """The id of a certificate or reference."""

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if len(set(self.between)) != len(self.between) or len(self.between) < 2:
            raise Invalid("A correlation is between different inputs.", "Write 'between: [a, b]'.")
        if abs(self.r) > 1:
            raise Invalid(
                f"r = {self.r:g} between {listed(self.between)} is impossible.", "Give r from -1 to 1."
            )
        return self


class CoverageSpec(Spec):
    """How the expanded uncertainty is found: with a fixed k, or for a coverage probability."""

    k: Positive | None = None
    """A fixed coverage factor."""
    probability: Probability | None = None
    """The coverage probability; 95.45 % unless given."""
    distribution: Literal["t", "output"] = "t"
    """Where k comes from: Student's t, or the output's own distribution."""
    interval: Literal["shortest", "symmetric"] | None = None
    """State a Monte Carlo result by the two ends of this coverage interval, and not as value ± U."""

    @model_validator(mode="after")
    def _one_rule(self) -> Self:
        if self.k and (self.probability or self.distribution != "t"):
            raise Invalid("Coverage is fixed twice.", "Give either k or probability.")
        if self.k and self.interval:
            raise Invalid("An interval is found for a probability, not for k.", "Give 'probability'.")
        return self


class MonteCarloSpec(Spec):
    """The settings of the Monte Carlo method (JCGM 101)."""

    shorthand = "enabled"

    enabled: Flag = True
    """'monte_carlo: off' means the same as false here."""
    trials: Whole | None = None
    """A fixed number of trials. Without it they are added until the result is settled."""
    max_trials: Whole | None = None
    """Where the adaptive method stops."""
    seed: Whole = 1
    """The seed of the random numbers."""
    digits: Annotated[Whole, Field(ge=1, le=3)] = 2
    """The significant digits of u to which the first-order result is validated."""

    @model_validator(mode="after")
    def _bounded(self) -> Self:
        for count in (self.trials, self.max_trials):
            if count is not None and not 1000 <= count <= limits.TRIALS:
                raise Invalid(
                    f"{count} trials are outside the limits of 1000 to {limits.TRIALS}.", "1000000 is usual."
                )
        return self


class AxisSpec(Spec):
    """The values that a sweep gives to one input."""

    values: tuple[QuantityText, ...] | None = None
    """The points. A plain list under the input's name means the same."""
    start: QuantityText | None = Field(None, alias="from")
    """The first point."""
    to: QuantityText | None = None
    """The last point."""
    points: Whole | None = None
    """How many points, both ends included."""
    spacing: Literal["linear", "log"] = "linear"
    """Equal steps, or equal ratios."""

    @model_validator(mode="after")
    def _list_or_range(self) -> Self:
        ranged = [self.start, self.to, self.points]
        is_list = bool(self.values) and not any(ranged)
        is_range = not self.values and all(ranged) and self.points != 1
        if not (is_list or is_range):
            raise Invalid(
                "A sweep is a list, or a range of two points or more.",
                "Write [1 bar, 2 bar] or {from: 1 bar, to: 2 bar, points: 11}.",
            )
        return self


def _named_outputs(raw: Any) -> Any:
    """A list of names as outputs. `outputs: [x, y]` leaves the units to be inferred."""
    names = [raw] if isinstance(raw, str) else raw
    if isinstance(names, list) and all(isinstance(name, str) for name in names):
        return dict.fromkeys(names)
    return raw


class BudgetSpec(Spec):
    """A measurement model with its inputs."""

    may_be_empty = ("outputs", "constants", "correlations", "simultaneous", "guess", "sweep", "fits")

    title: PlainText = ""
    """What is measured."""
    description: PlainText = ""
    """The method, in Markdown."""
    like: PlainText = ""
    """Another budget that this one copies, with errors of its own. Keys beside it override."""
    source: PlainText = ""
    """The id of the reference that the model comes from."""
    date: Day | None = None
    """When the measurement was made. Its certificates are judged on that day, not the document's."""
    nominal: Flag = False
    """The estimates are nominal values, so the document states U and no result."""
    not_checked: PlainText = ""
    """Why an import could not check this budget. It is a finding until the writer has checked and removed it."""
    model: Many[PlainText]
    """Equations 'name = expression', in any order. One of any other form is solved for a name under 'guess'."""
    outputs: Annotated[dict[PlainText, OutputSpec], BeforeValidator(_named_outputs)] = {}
    """The results. Without it, every name that no other equation uses."""
    quantities: dict[PlainText, PlainText] = {}
    """What each intermediate quantity of the model is, by its name. It is printed beside its equation."""
    schematic: SchematicSpec | None = None
    """The layout of the rig, which is drawn above the model."""
    constants: dict[PlainText, ConstantSpec] = {}
    """Exact values."""
    inputs: dict[PlainText, InputSpec]
    """The input quantities."""
    fits: dict[PlainText, FitSpec] = {}
    """Least-squares curves, which inputs can read or take coefficients of."""
    guess: dict[PlainText, QuantityText] = {}
    """Starting values: of the unknown that an equation is solved for, or for equations that depend on themselves."""
    correlations: Many[CorrelationSpec] = ()
    """Stated correlations between inputs."""
    simultaneous: tuple[tuple[PlainText, ...], ...] = ()
    """Groups of inputs whose readings were taken together."""
    coverage: CoverageSpec | None = None
    """k or probability; 95.45 % from Student's t unless given."""
    method: Literal["first-order", "second-order", "monte-carlo"] = "first-order"
    """How the stated result is obtained."""
    monte_carlo: MonteCarloSpec | None = None
    """'off', or the trials and seed."""
    sweep: dict[PlainText, Annotated[AxisSpec, list_under("values")]] = {}
    """Inputs to vary, as name or budget.name. Several give a grid."""
    rounding: Literal["nearest", "up"] | None = None
    """How U is rounded to two digits; the project's choice unless given."""

    @model_validator(mode="after")
    def _quantities_of_the_model(self) -> Self:
        used = dict.fromkeys(re.findall(r"[^\W\d]\w*", " ".join(self.model)))
        for name in self.quantities:
            # A copy inherits the meanings, though it may replace the model.
            if name not in used and not self.like:
                raise Invalid(
                    f"{quoted(name)} is described under 'quantities', but is not in the model.",
                    nearest(name, used) + "Correct the name, or remove it.",
                )
        return self

    @model_validator(mode="after")
    def _interval_by_trials(self) -> Self:
        if self.coverage and self.coverage.interval and self.method != "monte-carlo":
            raise Invalid("Only Monte Carlo gives an asymmetric interval.", "Add 'method: monte-carlo'.")
        return self
