"""One entry of the scope, with all that was found about it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from uncdoc.amounts.meaning import Meaning
from uncdoc.assessment.cmc.achieved import Achieved, Samples
from uncdoc.assessment.cmc.axes import Box, Points, RangeAxis
from uncdoc.assessment.cmc.claims import Claim, ResultAt
from uncdoc.assessment.cmc.device import Device
from uncdoc.assessment.cmc.evidence import Evidence
from uncdoc.assessment.cmc.fitting import EXCEEDS
from uncdoc.assessment.cmc.statements import Statement
from uncdoc.assessment.compliance.targets import Target
from uncdoc.errors import Invalid, listed
from uncdoc.evaluation.engine import Variable
from uncdoc.evaluation.outputs import Output
from uncdoc.expression.tree import Array
from uncdoc.project.spec.cmc import CmcSpec, Form

OF_WHAT = {Meaning.ABSOLUTE: "", Meaning.OF_VALUE: " of the value", Meaning.OF_READING: " of the reading"}


@dataclass(frozen=True)
class CheckedPoint:
    """The budget and the statement at one point, unrounded, in the entry's unit."""

    at: Mapping[str, float]  # in each axis's unit
    U: float
    k: float
    stated: float
    ratio: float  # U over the stated CMC
    sample: Samples

    @property
    def exceeds(self) -> bool:
        """Whether the budget's U is larger than the stated CMC here."""
        return self.ratio > EXCEEDS


@dataclass(frozen=True)
class ScopeLine:
    """One line of the scope."""

    box: Box
    declared: Claim | None = None
    computed: Claim | None = None
    largest: CheckedPoint | None = None  # where the budget's U is largest
    closest: CheckedPoint | None = None  # where it is largest beside the stated CMC
    targets: tuple[Target, ...] = ()  # what it would take there, where the CMC is not supported
    targets_note: str = ""  # why it has none, though it is not


@dataclass(frozen=True)
class Cells:
    """A matrix: one dimension for each axis, in the entry's unit, with NaN in empty cells."""

    achieved: Array
    declared: Array
    inputs: Mapping[Variable, Array] = field(default_factory=dict)  # in SI, where each cell has its own

    @property
    def exceeded(self) -> int:
        """The number of cells in which the budget's U is larger than the declared CMC."""
        return int(np.sum(self.achieved > self.declared * EXCEEDS))


@dataclass(frozen=True)
class CmcCurve:
    """The budget's U and the CMC along the first axis that varies, with the others fixed `at` their marks."""

    at: Mapping[str, float]
    x: Array
    achieved: Array
    stated: Array


@dataclass(frozen=True)
class Capability:
    """A CMC as it is declared, and as its budget supports it."""

    id: str
    spec: CmcSpec
    form: Form
    axes: tuple[RangeAxis, ...]
    statement: Statement  # the declared CMC, or else the computed one as it is printed
    parts: tuple[ScopeLine, ...]
    one: Claim | None = None  # the entry's unit
    achieved: Achieved | None = None  # None where it is declared only
    cells: Cells | None = None
    curves: tuple[CmcCurve, ...] = ()
    evidence: tuple[Evidence, ...] = ()

    @property
    def output(self) -> Output | None:
        """The result that it is computed from, if it has a budget."""
        return self.achieved.result.output if self.achieved else None

    @property
    def device(self) -> Device | None:
        """The best existing device, if it has a budget."""
        return self.achieved.device if self.achieved else None

    @property
    def title(self) -> str:
        """Its quantity, with its method or its item."""
        detail = self.spec.method or self.spec.item
        return f"{self.spec.quantity} ({detail})" if detail else self.spec.quantity

    def U(self, at: Points, result: ResultAt) -> Array:
        """The CMC in SI at each point of any result, with NaN where the point is outside the scope.

        `at` holds an array (SI) under the `name` of each of `axes`.
        """
        if missing := [axis.name for axis in self.axes if axis.name not in at]:
            raise Invalid(
                f"The CMC '{self.id}' depends on {listed(missing)}, which the points do not give.",
                "Use the same names in both.",
            )
        points = {axis.name: np.broadcast_to(at[axis.name], result.value.shape) for axis in self.axes}
        return self.statement.at(points, result)

    @property
    def is_declared(self) -> bool:
        """Whether the file states the CMC, rather than leaving it to be computed."""
        return bool(self.spec.declared or (self.spec.points and self.spec.points.declared))

    @property
    def relative(self) -> bool:
        """Whether the entry's unit is a percentage of the result."""
        return bool(self.achieved and self.achieved.meaning is not Meaning.ABSOLUTE)

    @property
    def of_what(self) -> str:
        """The words that follow an amount in the entry's unit, such as " of the value"."""
        return OF_WHAT[self.achieved.meaning] if self.achieved else ""

    @property
    def status(self) -> str:
        """The outcome: "supported", "not supported", "computed" or "declared only"."""
        if not self.output:
            return "declared only"
        if any(part.closest and part.closest.exceeds for part in self.parts):
            return "not supported"
        return "supported" if self.is_declared else "computed"
