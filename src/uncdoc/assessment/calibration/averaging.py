"""The mean of each point's runs, and its uncertainty (GUM 4.2, 5.2, G.4)."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from uncdoc.amounts.amount import Amount, Cause
from uncdoc.amounts.grammar import WrittenAmount
from uncdoc.amounts.reader import AmountReader
from uncdoc.assessment.calibration.results import ScatterOrigin
from uncdoc.assessment.cmc.claims import ResultAt
from uncdoc.errors import Invalid, located, quoted
from uncdoc.evaluation.engine import Engine, Variable
from uncdoc.evaluation.estimates import Estimates, expand
from uncdoc.evaluation.inputs.readings import Readings
from uncdoc.evaluation.outputs import Output
from uncdoc.evaluation.state import State
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Unit
from uncdoc.gum.sources import Correlations, Errors, Source
from uncdoc.project.spec.input import PooledSpec


class Averager:
    """Means over the runs of each point, for all points at once."""

    def __init__(self, groups: Iterable[list[int]]) -> None:
        self.members = list(groups)
        self.counts = np.array([len(runs) for runs in self.members], float)
        self._points = np.zeros(int(self.counts.sum()), int)
        for point, runs in enumerate(self.members):
            self._points[runs] = point
        self._first = [runs[0] for runs in self.members]

    def mean(self, values: Array) -> Array:
        """The mean at each point, of values that are given for each run."""
        # Counted from the first run, so that equal values have exactly that mean.
        each = np.broadcast_to(values, self._points.shape)
        first = each[self._first]
        mean: Array = first + np.bincount(self._points, each - first[self._points]) / self.counts
        return mean

    def independent(self, errors: Array) -> Array:
        """What is left in each point's mean of an error that is new in each run."""
        magnitude = np.sqrt(self.mean(errors * errors) / self.counts)
        signed: Array = np.copysign(magnitude, self.mean(errors))
        return signed


class PointMeans(Mapping[str, Array]):
    """The mean of any name at each point, worked out when it is asked for."""

    def __init__(self, values: Mapping[str, Array], averager: Averager) -> None:
        self.per_run = values
        self.averager = averager

    def __getitem__(self, name: str) -> Array:
        return self.averager.mean(self.per_run[name])

    def __iter__(self) -> Iterator[str]:
        return iter(self.per_run)

    def __len__(self) -> int:
        return len(self.per_run)


@dataclass(frozen=True)
class Repeatability:
    """The scatter of the runs at one point."""

    s: float  # of a single run, in the output's unit
    dof: float
    origin: ScatterOrigin


def repeatabilities(
    runs: list[Array], stages: list[str], result: ResultAt, pooled: PooledSpec | None, *, from_series: bool
) -> list[Repeatability]:
    """The repeatability at each point: the pooled one where that is given, and otherwise that of its runs.

    A point with one run borrows the pooled s of the other points at its stage (GUM 4.2.4). It needs none where
    the budget takes the repeatability from the row's own series.
    """
    unit = result.reader.beside.unit
    if pooled:
        deviations = pooled_amount(pooled, result.reader).at(result.value, result.values) / unit.factor
        at_each_point = np.broadcast_to(deviations, len(runs)).tolist()
        return [Repeatability(s, pooled.dof, "pooled") for s in at_each_point]
    own = [_of_runs(values, unit) for values in runs]
    if from_series:
        return [scatter or Repeatability(0.0, math.inf, "series") for scatter in own]
    known: dict[str, list[Repeatability]] = {stage: [] for stage in stages}
    for scatter, stage in zip(own, stages, strict=True):
        if scatter:
            known[stage].append(scatter)
    borrowed = {stage: _pooled_over(points) for stage, points in known.items()}
    return [scatter or borrowed[stage] for scatter, stage in zip(own, stages, strict=True)]


def _of_runs(values: Array, unit: Unit) -> Repeatability | None:
    if len(values) < 2:
        return None
    return Repeatability(Readings(values, unit).s, len(values) - 1, "runs")


def _pooled_over(points: list[Repeatability]) -> Repeatability:
    if not points:
        return Repeatability(0.0, math.inf, "nowhere")
    dof = sum(scatter.dof for scatter in points)
    squares = math.fsum(scatter.dof * scatter.s**2 for scatter in points)
    return Repeatability(math.sqrt(squares / dof), dof, "other points")


def pooled_amount(pooled: PooledSpec, reader: AmountReader) -> Amount:
    """The pooled standard deviation as an amount. One that has two meanings is refused."""
    with located(pooled.at("s")):
        if pooled.s.number < 0:
            raise Invalid("The pooled s is negative.", "Give it without a sign.")
        amount = reader.amount(WrittenAmount.of(pooled.s))
        if amount.has(Cause.NO_READING) or amount.has(Cause.BARE_NUMBER):
            unit = reader.beside.unit.difference().text
            raise Invalid(f"The pooled s, {quoted(pooled.s.text)}, has two meanings.", f"Give it in {unit}.")
    return amount


def budget_errors(
    engine: Engine, states: Mapping[str, State], output: Output, fed: Iterable[Variable], averager: Averager
) -> tuple[Errors, Correlations]:
    """The errors that the budget leaves in each point's mean."""
    state = states[output.budget]
    renewed = _renewed(engine, states)
    per_run = dict(state.errors[output.name])
    for variable in fed:
        item = engine.budget(variable.budget).inputs.get(variable.name)
        if not (item and item.readings):
            continue
        # The runs replace the budget's own readings. Only a pooled s still holds, for each single run.
        type_a = states[variable.budget].terms[variable.name][0]
        for source in type_a:
            of_mean = per_run.pop(source, None)
            if item.spec.pooled and of_mean is not None:
                per_run[source] = of_mean * math.sqrt(len(item.readings.numbers))
                renewed.add(source)
    errors = {}
    for source, error in per_run.items():
        errors[source] = averager.independent(error) if source in renewed else averager.mean(error)
    correlations = {}
    for source, row in state.correlations.items():
        correlations[source] = {other: averager.mean(r) for other, r in row.items()}
    return errors, correlations


def _renewed(engine: Engine, states: Mapping[str, State]) -> set[Source]:
    """The sources that are new in each run: the random ones, unless their budget takes nothing from the runs.

    The noise in the one determination of a prover's volume is the same in every run made with that prover.
    """
    renewed: set[Source] = set()
    fixed: set[Source] = set()
    for name, state in states.items():
        found = fixed if state is engine.nominal[name] else renewed
        for terms in state.terms.values():
            for errors in terms:
                found.update(source for source in errors if source.random)
    return renewed - fixed


def with_repeatability(
    state: State,
    output: Output,
    errors: Errors,
    correlations: Correlations,
    scatter: list[Repeatability],
    averager: Averager,
) -> tuple[Estimates, Errors]:
    """Each point's estimate, and all its errors: the budget's, and the scatter of its runs."""
    u = np.array([r.s for r in scatter]) * output.unit.factor / np.sqrt(averager.counts)
    dofs = np.array([r.dof for r in scatter])
    base = Source("calibration/repeatability")
    # A source has one number of degrees of freedom, so points that differ in it have a source each.
    added = {}
    for dof in sorted(set(dofs.tolist())):
        source = replace(base, id=f"{base.id}:{dof}", dof=dof)
        added[source] = np.where(dofs == dof, u, 0.0)
    mean = averager.mean(state.value(output.name))
    whole = {**errors, **added}
    return expand(mean, whole, correlations, output.unit, state.budget.coverage), whole
