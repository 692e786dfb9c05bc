"""A total over operating data, and its periods."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from uncdoc.assessment.compliance.contributors import Contributor
from uncdoc.assessment.compliance.totals.sums import Sums
from uncdoc.assessment.compliance.totals.timeline import Gap
from uncdoc.errors import Finding
from uncdoc.evaluation.engine import Variable
from uncdoc.evaluation.outputs import Output
from uncdoc.expression.units import Unit
from uncdoc.project.spec.budget import CoverageSpec
from uncdoc.project.spec.compliance import TotalSpec
from uncdoc.project.spec.operating_data import ColumnSpec


@dataclass(frozen=True)
class Period:
    """The quantity of one period or cargo with its uncertainty, in the total's unit."""

    label: str  # 2026-03, a cargo's number, or "delivery"
    value: float
    u: float
    dof: float
    k: float
    u_systematic: float
    u_random: float
    rows: int  # that are counted
    zero_rows: int
    negative_rows: int
    replaced_rows: int
    hours: float  # NaN where rows have no interval
    missing_hours: float
    complete: bool
    contributors: tuple[Contributor, ...]

    @property
    def U(self) -> float:
        """The expanded uncertainty."""
        return self.k * self.u

    @property
    def relative(self) -> float | None:
        """U as a fraction of the quantity; None where that is zero."""
        return self.U / abs(self.value) if self.value else None


@dataclass(frozen=True)
class Total:
    """A quantity summed over operating data, for each period."""

    id: str
    spec: TotalSpec
    output: Output
    unit: Unit
    from_rate: bool
    coverage: CoverageSpec
    variables: Mapping[Variable, tuple[float, float]]  # each with its least and greatest value in flow
    columns: Mapping[Variable, ColumnSpec]
    replaced: Mapping[Variable, tuple[int, ...]]  # the lines with replacement data
    certificates: Mapping[str, tuple[date, ...]]  # where they change: the first and last day of each
    events: Mapping[str, int]  # how many provings or samples the rows fall under
    is_long_delivery: bool  # it is one delivery only for want of 'time'
    rows: int  # in the file
    span: tuple[str, str] | None
    days: tuple[date, ...]  # the first and last with data; nothing where rows have no time
    left_out: Mapping[str, tuple[int, ...]]  # lines, by reason
    gaps: tuple[Gap, ...]
    sums: Sums
    periods: tuple[Period, ...]
    findings: tuple[Finding, ...]
    round_up: bool

    @property
    def title(self) -> str:
        """Its title, or else its id."""
        return self.spec.title or self.id

    @property
    def complete(self) -> bool:
        """Whether the data have no gaps, and every period is complete."""
        return not self.gaps and all(period.complete for period in self.periods)
