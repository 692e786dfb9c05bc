"""How one requirement stands."""

from dataclasses import dataclass
from typing import Literal

from uncdoc.amounts.amount import Amount
from uncdoc.amounts.questions import Usage
from uncdoc.assessment.compliance.margins import Margin
from uncdoc.assessment.compliance.ranges import OverRange, OverSweep
from uncdoc.assessment.compliance.rules import Rule
from uncdoc.assessment.compliance.targets import Target
from uncdoc.assessment.compliance.totals.total import Period, Total
from uncdoc.evaluation.outputs import Output
from uncdoc.expression.units import Unit
from uncdoc.project.spec.compliance import RequirementSpec

Outcome = Literal["met", "not-met", "indicative"]


@dataclass(frozen=True)
class JudgedPeriod:
    """One period of a total, beside the limit."""

    period: Period
    comparison: Margin


@dataclass(frozen=True)
class Judgement:
    """A requirement, with its figures and its verdict."""

    id: str  # of its verdict
    spec: RequirementSpec
    rule: Rule | None
    output: Output
    unit: Unit  # of the figures: the output's, or the total's
    limit: Amount
    deciding: Margin  # the worst of what the requirement covers
    caveats: tuple[str, ...]  # why this is not like with like
    usage: Usage  # the limit at one point, to ask whether it was read as meant
    point: Margin | None = None  # at the operating point
    range: OverRange | None = None
    sweep: OverSweep | None = None
    total: Total | None = None
    periods: tuple[JudgedPeriod, ...] = ()  # those with flow
    deciding_period: Period | None = None
    targets: tuple[Target, ...] = ()  # what it would take, where the limit is missed
    targets_note: str = ""  # why a missed limit has none

    @property
    def verdict(self) -> Outcome:
        """Whether the requirement is met."""
        return verdict_of(self.deciding, self.caveats)

    @property
    def subject(self) -> str:
        """The id of the total or the result that is judged."""
        return self.total.id if self.total else self.output.id

    @property
    def title(self) -> str:
        """The requirement's own title, or else its rule's."""
        return self.spec.title or (self.rule.spec.title if self.rule else "")

    def percent_base(self, comparison: Margin) -> float | None:
        """What 1 % is, where the limit is a percentage of the value and is best shown as one."""
        if self.unit.is_share or self.unit.is_degrees:
            return None
        if not (comparison.value and self.limit.follows_value):
            return None
        return abs(comparison.value) / 100


def verdict_of(deciding: Margin, caveats: tuple[str, ...]) -> Outcome:
    """ "met" or "not-met"; but with any caveat the comparison is only "indicative"."""
    if caveats:
        return "indicative"
    return "met" if deciding.within else "not-met"


def telling_digits(U: float, limit: float) -> int:
    """Three significant digits, or as many as it takes not to print a miss as the limit itself."""
    if limit >= U:
        return 3
    for digits in range(3, 13):
        if f"{U:.{digits - 1}e}" != f"{limit:.{digits - 1}e}":
            return digits
    return 3
