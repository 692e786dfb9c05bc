"""One component of uncertainty, as written on an input or an instrument."""

from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import BeforeValidator, model_validator

from uncdoc.errors import Invalid, listed
from uncdoc.gum import distributions
from uncdoc.project.spec.base import (
    Dof,
    Flag,
    PlainText,
    Positive,
    Probability,
    QuantityText,
    Real,
    Spec,
    is_empty,
)

if TYPE_CHECKING:
    Distribution = str
else:
    Distribution = Literal[distributions.NAMES]

SIZE_KEYS = ("standard", "expanded", "half_width", "limits", "resolution", "negligible")


def _two_ends(raw: Any) -> Any:
    if not is_empty(raw) and not (isinstance(raw, list) and len(raw) == 2):
        raise Invalid(
            "Limits are two ends.",
            "Write [lower, upper], with decimal points. For ± one amount, give it as 'half_width'.",
        )
    return raw


Ends = Annotated[tuple[QuantityText, ...], BeforeValidator(_two_ends)]


class ShapeSpec(Spec):
    """The distribution of a component, or of an input that is given by its limits."""

    distribution: Distribution | None = None
    """Rectangular for limits, half_width and resolution unless given; otherwise normal."""
    beta: Real | None = None
    """Of a trapezoid: the width of its top over that of its base, from 0 to 1."""
    inexact: QuantityText | None = None
    """How far each limit of a rectangle may itself be off: a percentage of the half-width, or a quantity."""

    @model_validator(mode="after")
    def _one_shape(self) -> Self:
        if (self.distribution == distributions.TRAPEZOIDAL) != (self.beta is not None):
            raise Invalid(
                "'beta' and a trapezoidal distribution go together.",
                "Write 'distribution: trapezoidal, beta: 0.5', where beta is the top's width over the base's.",
            )
        if self.beta is not None and not 0 <= self.beta <= 1:
            raise Invalid(f"beta = {self.beta:g} is impossible.", "Give 0 (a triangle) to 1 (a rectangle).")
        if self.inexact and self.distribution not in (None, distributions.RECTANGULAR.name):
            raise Invalid("Only a rectangular distribution has inexact limits.", "Remove one of the two.")
        return self


class ComponentSpec(ShapeSpec):
    """One component of uncertainty."""

    name: PlainText = ""
    """What the error is: calibration, drift, resolution."""
    description: PlainText = ""
    """How the stated uncertainty was arrived at."""
    standard: PlainText | None = None
    """A standard uncertainty: a quantity, a percentage (0.1 % of span) or a formula (= …)."""
    expanded: PlainText | None = None
    """An expanded uncertainty; needs k or probability."""
    half_width: PlainText | None = None
    """Half the distance between two limits."""
    limits: Ends | None = None
    """[lower, upper]: how far below and above the estimate the value may lie, as in [-0.1 mm, +0.3 mm]."""
    resolution: PlainText | None = None
    """The smallest step of an indication."""
    negligible: PlainText | None = None
    """The reason why this component is left at zero."""
    k: Positive | None = None
    """The coverage factor of an expanded uncertainty."""
    probability: Probability | None = None
    """The coverage probability of an expanded uncertainty, such as 95 %."""
    dof: Dof = float("inf")
    """Degrees of freedom."""
    type: Literal["A", "B"] = "B"
    """The type of evaluation."""
    source: PlainText = ""
    """The id of a certificate or reference."""
    shared: PlainText = ""
    """Components with the same label are one error, anywhere in the project."""
    random: Flag = False
    """The error is new for each reading, and averages out over a period."""
    new_at: PlainText = ""
    """The event, such as proving or sample, at each of which the error is new. A total says when they were."""
    follows_sign: Flag | None = None
    """The error changes sign with the reading, as a gain error does. A plain percentage does unless this is false."""
    per: QuantityText | None = None
    """What the uncertainty is stated for, such as 24 months or 28 K."""
    over: PlainText | None = None
    """What to scale it to: a quantity, or a formula of parameters."""

    @property
    def size_key(self) -> str:
        """The key under which the uncertainty is stated, such as `expanded`."""
        return next(key for key in SIZE_KEYS if getattr(self, key) is not None)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        given = [key for key in SIZE_KEYS if getattr(self, key) is not None]
        if len(given) != 1:
            raise Invalid(
                f"The component has both {listed(given)}."
                if given
                else "The component states no uncertainty.",
                f"Give exactly one of {listed(SIZE_KEYS, 'or')}; list several components with '- '.",
            )
        has_coverage = self.k is not None or self.probability is not None
        if self.expanded is not None and self.k is not None and self.probability is not None:
            raise Invalid(
                "The component has both k and probability, and either would set its divisor.",
                "Keep 'k' where the certificate states both, and add the 'dof' that it states.",
            )
        if self.expanded is not None and not has_coverage:
            raise Invalid(
                "An expanded uncertainty needs either its k or its probability.",
                "Give one of them, as the certificate states it: 'k: 2'.",
            )
        if self.expanded is None and has_coverage:
            raise Invalid(
                f"k and probability do not apply to '{given[0]}'.", "Remove it, or write 'expanded'."
            )
        has_limits = self.half_width is not None or self.limits is not None
        if self.inexact and not has_limits:
            raise Invalid("'inexact' is said of limits.", "Give 'half_width' or 'limits', or remove it.")
        if has_limits and self.distribution == "normal":
            raise Invalid("A normal distribution has no half-width.", "Write 'expanded' with its k.")
        if self.resolution is not None and self.distribution not in (None, "rectangular"):
            raise Invalid("A resolution is rectangular.", "Use 'half_width' for another distribution.")
        if self.probability is not None and self.distribution not in (None, "normal"):
            raise Invalid("'probability' assumes a normal distribution.", "Give 'half_width', or k.")
        if (self.per is None) != (self.over is None):
            raise Invalid("'per' and 'over' go together.", "Write, say, 'per: 24 months, over: 12 months'.")
        if self.random and self.new_at:
            raise Invalid("An error is new in each row, or at each event.", "Remove 'random' or 'new_at'.")
        if self.negligible == "":
            raise Invalid("A negligible component needs its reason.", "Write why it can be left out.")
        return self
