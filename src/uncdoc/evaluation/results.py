"""What evaluation hands on. Numbers are unrounded, in the units that the author wrote."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from uncdoc.errors import Finding
from uncdoc.evaluation.budget import Budget
from uncdoc.evaluation.engine import Engine
from uncdoc.evaluation.inputs.components import Component
from uncdoc.evaluation.outputs import Output
from uncdoc.evaluation.points.sweep import Sweep
from uncdoc.evaluation.row_groups import RowGroup
from uncdoc.evaluation.state import State
from uncdoc.expression.units import Unit
from uncdoc.gum.coverage import MATERIAL
from uncdoc.gum.monte_carlo import FirstOrder, Simulation
from uncdoc.gum.rounding import Rounded, RoundedInterval, round_interval, round_result


@dataclass(frozen=True)
class Contribution:
    """One row of a budget table."""

    input: str
    component: Component
    u: float  # in the input's unit
    contribution: float  # c·u, in the output's unit
    dof: float
    share: float  # of the variance
    group: RowGroup | None = None  # where the row is that of several inputs; u is then the contribution


@dataclass(frozen=True)
class Covariance:
    """What a pair of correlated inputs adds to the variance."""

    inputs: tuple[str, str]  # the same name twice for components of one input
    r: float | None
    variance: float  # 2·c·c·u(x, x), in the output's unit squared
    share: float
    reason: str


@dataclass(frozen=True)
class Result:
    """One output with its uncertainty and its budget table."""

    output: Output
    value: float
    u: float
    dof: float
    k: float
    U: float
    probability: float
    relative: float | None  # U as a fraction of |value|, or of the absolute temperature
    method: str  # how the figures above were obtained
    propagated: FirstOrder  # by the law of propagation, whatever the method
    round_up: bool
    sensitivities: Mapping[str, float]  # in output units per unit of the input
    numerical: Mapping[str, tuple[float, bool]]  # the same by differences, and whether that confirms it
    contributions: tuple[Contribution, ...]
    covariances: tuple[Covariance, ...]
    second_order: float  # the variance that GUM 5.1.2 adds, whether or not u includes it
    grouped_dof: bool
    simulation: Simulation | None = None
    simulation_notes: tuple[str, ...] = ()
    interval: tuple[float, float] | None = None  # where it is stated by the ends of a coverage interval

    @property
    def unit(self) -> Unit:
        """The unit of the value and its uncertainty."""
        return self.output.unit

    @property
    def stated_second_order(self) -> float:
        """What the second-order terms add to the stated variance. Only that method includes them."""
        return max(self.second_order, 0.0) if self.method == "second-order" else 0.0

    @property
    def rounded(self) -> Rounded:
        """The value and U as they are printed."""
        return round_result(self.value, self.U, self.round_up)

    @property
    def rounded_interval(self) -> RoundedInterval | None:
        """The value and its interval as they are printed, where it is stated by one."""
        return round_interval(self.value, self.interval, self.u, self.round_up) if self.interval else None

    @property
    def headline_relative(self) -> float | None:
        """The relative U where it means something: not for an error, a difference or a point on a scale."""
        unit = self.unit
        if self.interval or (unit.quantity_kind and unit.is_level):
            return None
        if unit.is_share or unit.is_degrees or self.output.kind.counted:
            return None
        # A value that is under five times its U is most likely a difference.
        return self.relative if self.relative and self.relative < 0.2 else None

    @property
    def discrepancy(self) -> float:
        """How far the propagated interval's ends are from Monte Carlo's, as a fraction of U."""
        deviation = max(self.simulation.deviations) if self.simulation else 0.0
        if self.propagated.U:
            return deviation / self.propagated.U
        return math.inf if deviation else 0.0

    @property
    def is_linear(self) -> bool:
        """Whether the trials show that the model's curvature hardly moves the interval."""
        return bool(self.simulation and self.simulation.curvature <= MATERIAL / 2 * self.propagated.U)

    @property
    def is_wider(self) -> bool:
        """Whether Monte Carlo gives a wider interval."""
        if not self.simulation:
            return False
        low, high = self.simulation.symmetric
        return high - low > 2 * self.propagated.U

    @property
    def is_cautious(self) -> bool:
        """Whether the model is linear, and bounded distributions make U somewhat too large, as is usual."""
        return self.is_linear and not self.is_wider and self.discrepancy <= 3 * MATERIAL

    @property
    def widened_by(self) -> tuple[str, ...]:
        """The inputs whose few degrees of freedom explain a wider Monte Carlo interval.

        JCGM 101 draws each from its own t, and the GUM pools them: a linear model shows the difference too.
        """
        # Only in the tails is a wider interval sure to come from t, and not from a bounded distribution.
        bounded = sum(row.share for row in self.contributions if row.component.distribution != "normal")
        if not (self.is_linear and self.is_wider and (self.propagated.probability > 0.9 or bounded < 0.5)):
            return ()
        finite = [row for row in self.contributions if row.contribution and row.dof < math.inf]
        few = [row for row in finite if row.dof < 30 and row.share > 0.002]
        chained = [row for row in finite if not row.component.type]
        return tuple(dict.fromkeys(row.input for row in few or chained))

    @property
    def statement(self) -> str:
        """The rounded result as one line of text."""
        unit = self.unit.text if self.unit.parts else ""
        if interval := self.rounded_interval:
            return interval.statement(self.output.name, unit, self.probability)
        return self.rounded.statement(self.output.name, unit)


@dataclass(frozen=True)
class BudgetResult:
    """All the results of one budget."""

    state: State
    outputs: Mapping[str, Result]
    correlations: Mapping[tuple[str, str], float | None]  # between outputs
    sweep: Sweep | None = None

    @property
    def budget(self) -> Budget:
        """The budget that gave them."""
        return self.state.budget


@dataclass(frozen=True)
class Evaluation:
    """All the results of a project."""

    engine: Engine
    budgets: Mapping[str, BudgetResult]  # in the order of printing
    findings: tuple[Finding, ...]

    def result(self, target: str) -> Result:
        """The result named `budget.output`; raises `Invalid` with the nearest name."""
        output = self.engine.output(target)
        return self.budgets[output.budget].outputs[output.name]
