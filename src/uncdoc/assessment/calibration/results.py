"""What a calibration gives. Numbers are in the units of the output and of the abscissa."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import ROUND_FLOOR, Decimal
from typing import Literal

from uncdoc.errors import Where
from uncdoc.evaluation.measurands import Named
from uncdoc.evaluation.outputs import Output
from uncdoc.expression.units import Quantity, Unit
from uncdoc.findings.entry import Part
from uncdoc.gum.risks import GlobalRisks
from uncdoc.gum.rounding import to_match
from uncdoc.gum.sources import Source
from uncdoc.project.spec.calibration import CalibrationSpec, PartSpec

BEFORE = "before"
AFTER = "after"
CALIBRATION = Part.CALIBRATION.named()
MOST_NAMED = 8  # points that one finding names
TRACEABLE = Part.CALIBRATION.named("traceability")  # the id of the statement that its results are

Outcome = Literal["pass", "conditional pass", "conditional fail", "fail"]
OUTCOMES: tuple[Outcome, ...] = ("pass", "conditional pass", "conditional fail", "fail")
ScatterOrigin = Literal["runs", "pooled", "series", "other points", "nowhere"]


def verdict_id(stage: str) -> str:
    """The id of the statement of conformity at one stage."""
    return Part.CALIBRATION.named(f"conformity {stage}".strip())


@dataclass(frozen=True)
class Abscissa(Named):
    """The quantity that the points are stated at, or another that is shown beside it."""

    description: str
    is_reference: bool = False  # the standard's value, rather than the item's indication or a condition


@dataclass(frozen=True)
class ExcludedRun:
    """A run that is left out, with the written reason."""

    where: Where
    reason: str
    stage: str = ""
    label: str = ""  # of its point, where a column names it
    row: int = 0  # among the rows of its table, from 1
    at: float | None = None  # in SI, where its cell can be read
    range: float | None = None  # likewise


@dataclass(frozen=True)
class Uncertainty:
    """The uncertainty of one point."""

    u: float
    dof: float
    k: float
    U: float
    probability: float
    # Its independent terms, where k is taken from their real shapes and not from Student's t.
    shapes: tuple[tuple[Source, float], ...] = ()


@dataclass(frozen=True)
class Decision:
    """Whether one point conforms."""

    outcome: Outcome
    lower: float  # the tolerance limits; infinite where there is none
    upper: float
    guard_band: float
    risk: float  # of a false acceptance where it passes, of a false rejection where it fails
    by_rounding: bool = False  # the printed figures would be judged otherwise
    global_risks: GlobalRisks | None = None  # where the process is stated

    @property
    def accepted(self) -> bool:
        """Whether the outcome is a pass or a conditional pass."""
        return self.outcome in ("pass", "conditional pass")

    @property
    def printed_limits(self) -> tuple[Decimal, Decimal]:
        """The lower and the upper limit, with the digits that the certificate gives them."""
        count = 4 if self.lower == -self.upper else 9
        return Decimal(f"{self.lower:.{count}g}"), Decimal(f"{self.upper:.{count}g}")


@dataclass(frozen=True)
class CertifiedPoint:
    """The mean of the runs at one point, as the certificate states it."""

    label: str
    stage: str  # BEFORE, AFTER, or nothing where there was no adjustment
    where: Where  # of its first run
    lines: tuple[int, ...]
    runs: tuple[float, ...]
    at: float | None
    set_at: float | None  # the same before any certificate corrects it: the point as it was set
    printed_at: Decimal | None
    spread: float  # of the runs along the abscissa
    gap: float  # between two clusters of runs along it, or zero where they form one
    value: float
    s: float | None  # of a single run, as it is used
    s_from: ScatterOrigin
    u_budget: float  # all but the repeatability
    evaluated: Uncertainty
    stated: Uncertainty  # the same, unless the CMC is larger
    printed_U: Decimal
    cmc: float | None = None
    at_cmc: bool = False  # the CMC set the printed U
    in_scope: bool | None = None  # None where the project declares no CMC
    decision: Decision | None = None
    shown: tuple[float, ...] = ()  # the mean of each of the certificate's shown quantities
    part: str = ""  # the id of its part
    range: Quantity | None = None  # the item's
    standards: str = ""  # as its runs name them
    row_unit: Unit | None = None  # the prefixed unit that its row is printed in

    @property
    def printed_value(self) -> Decimal:
        """The value, rounded to the last digit of the printed U."""
        return to_match(self.value, self.printed_U)

    @property
    def borrows_scatter(self) -> bool:
        """Whether it has one run, and takes a repeatability other than zero from the other points."""
        return self.s_from == "other points" and bool(self.s)

    @property
    def borrows_zero(self) -> bool:
        """Whether it has one run, and the other points show no scatter to take."""
        return self.s_from == "other points" and not self.s

    @property
    def name(self) -> str:
        """The point as a message names it: "point 2 of dcv after adjustment"."""
        name = f"point {self.label} of {self.part}" if self.part else f"point {self.label}"
        return f"{name} {self.stage} adjustment" if self.stage else name

    @property
    def verdict_id(self) -> str:
        """The id of the decision on this point alone."""
        own = f"{self.stage} {self.label}".strip()
        return Part.CALIBRATION.named(f"{self.part}/{own}" if self.part else own)

    @property
    def tur(self) -> float | None:
        """The test uncertainty ratio, which takes a limit on both sides."""
        if not (self.decision and self.stated.U):
            return None
        tolerance = self.decision.upper - self.decision.lower
        return tolerance / (2 * self.stated.U) if math.isfinite(tolerance) else None

    @property
    def printed_tur(self) -> Decimal | None:
        """That ratio of the printed limits and U, rounded down so that 3.96 does not pass for 4."""
        if not self.decision or self.tur is None:
            return None
        lower, upper = self.decision.printed_limits
        ratio = (upper - lower) / (2 * self.printed_U)
        if ratio >= 100:
            return Decimal(math.floor(ratio))
        return ratio.quantize(Decimal("0.1"), ROUND_FLOOR)


@dataclass(frozen=True)
class Span:
    """The least and greatest value that the runs give one input."""

    name: str
    description: str
    unit: Unit
    low: float
    high: float

    @property
    def is_condition(self) -> bool:
        """Whether it is a temperature or a pressure on a scale, and not a difference or a count."""
        return bool(self.unit.scale)


Stages = dict[str, tuple[CertifiedPoint, ...]]


def by_stage(points: Iterable[CertifiedPoint]) -> Stages:
    """The points of each stage that has any. The last stage is that of the item as it was left."""
    found: dict[str, list[CertifiedPoint]] = {BEFORE: [], "": [], AFTER: []}
    for point in points:
        found[point.stage].append(point)
    return {stage: tuple(own) for stage, own in found.items() if own}


def worst_outcome(points: Iterable[CertifiedPoint]) -> Outcome | None:
    """The worst outcome among the points that were judged, or None if none was."""
    found = [point.decision.outcome for point in points if point.decision]
    return max(found, key=OUTCOMES.index, default=None)


@dataclass(frozen=True)
class CertifiedPart:
    """One table of results: a function of a multimeter, or a test of a balance."""

    id: str  # empty for a certificate that is not divided
    spec: PartSpec
    output: Output
    abscissa: Abscissa | None
    points: tuple[CertifiedPoint, ...]  # those before adjustment first
    excluded: tuple[ExcludedRun, ...]
    spans: tuple[Span, ...]
    standards: tuple[str, ...]  # ids of the certificates that the budget cites
    capabilities: tuple[str, ...]  # ids of the CMCs that U is held against
    limits: tuple[tuple[float, float, float], ...]  # along the abscissa: place, lower and upper
    shown: tuple[Abscissa, ...] = ()

    @property
    def title(self) -> str:
        """Its title, or else its id."""
        return self.spec.title or self.id

    def is_like_result(self, unit: Unit) -> bool:
        """Whether a quantity in this unit is of the same kind as the result."""
        result = self.output.unit
        return unit.dimension.matches(result.dimension) and unit.is_share == result.is_share

    @property
    def stages(self) -> Stages:
        """Its points, by stage."""
        return by_stage(self.points)

    @property
    def as_left(self) -> tuple[CertifiedPoint, ...]:
        """The points of its last stage."""
        return list(self.stages.values())[-1]

    @property
    def not_repeated(self) -> list[CertifiedPoint]:
        """The points that were measured before the adjustment, and not after it."""
        before, after = self.stages.get(BEFORE, ()), self.stages.get(AFTER, ())
        if not after:
            return []
        repeated = {point.label for point in after}
        for point in after:
            # Without a column of names, a reference that was measured anew makes a point of its own.
            alike = [old for old in before if old.range == point.range]
            if not self.spec.runs.point and point.at is not None and alike:
                distances = [abs((old.at or 0.0) - point.at) for old in alike]
                nearest = alike[distances.index(min(distances))]
                repeated.add(nearest.label)
        return [point for point in before if point.label not in repeated]


@dataclass(frozen=True)
class Certificate:
    """The certificate that the laboratory issues."""

    spec: CalibrationSpec
    parts: tuple[CertifiedPart, ...]

    @property
    def points(self) -> tuple[CertifiedPoint, ...]:
        """The points of all parts."""
        return tuple(point for part in self.parts for point in part.points)

    @property
    def stages(self) -> Stages:
        """The points of all parts, by stage."""
        return by_stage(self.points)

    @property
    def standards(self) -> tuple[str, ...]:
        """The ids of the certificates that any part cites."""
        return tuple(dict.fromkeys(name for part in self.parts for name in part.standards))

    @property
    def final_outcome(self) -> Outcome | None:
        """The outcome for the item as it was left. A part that was not adjusted counts with the runs that it has."""
        return worst_outcome(point for part in self.parts for point in part.as_left)

    def outcome(self, stage: str) -> Outcome | None:
        """The worst outcome at one stage."""
        return worst_outcome(self.stages.get(stage, ()))

    def part_of(self, point: CertifiedPoint) -> CertifiedPart:
        """The part that has this point."""
        return next(part for part in self.parts if part.id == point.part)
