"""What a budget supports at any operating points, at a coverage probability of about 95 %."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from uncdoc.amounts.meaning import Meaning
from uncdoc.amounts.reader import AmountReader
from uncdoc.assessment.cmc.axes import Points, RangeAxis, describe, whole
from uncdoc.assessment.cmc.claims import Claim, ResultAt
from uncdoc.assessment.cmc.device import Device
from uncdoc.assessment.compliance.contributors import Origin, origins_in
from uncdoc.assessment.compliance.targets import Target, targets_at
from uncdoc.errors import Invalid, refusal
from uncdoc.evaluation.engine import Variable
from uncdoc.evaluation.estimates import expand
from uncdoc.evaluation.inputs.ranges import RangedTerm
from uncdoc.evaluation.measurands import ChainValues
from uncdoc.evaluation.points.operating import OperatingPoints, Undefined
from uncdoc.evaluation.results import Result
from uncdoc.evaluation.state import State, errors_at
from uncdoc.expression.calculus import scalar
from uncdoc.expression.tree import Array
from uncdoc.gum.coverage import DEFAULT_PROBABILITY, coverage_factor, truncated
from uncdoc.gum.sources import Correlations, Errors
from uncdoc.project.spec.budget import CoverageSpec

_AT_ONCE = 10_000  # points; bounds the memory that a long chain takes


@dataclass(frozen=True)
class Samples:
    """The budget at some points: arrays of one length, in SI."""

    points: Points
    result: ResultAt
    U: Array
    k: Array

    def only(self, index: int) -> "Samples":
        """One of the points, still as arrays."""
        part = slice(index, index + 1)
        points = {name: x[part] for name, x in self.points.items()}
        return Samples(points, self.result.only(index), self.U[part], self.k[part])


def is_about_95(probability: float) -> bool:
    """Whether a coverage probability is the "about 95 %" of a CMC, which includes the 95.45 % of k = 2."""
    return 0.95 <= probability <= 0.955


class Achieved:
    """The budget behind a CMC. As a statement, it is the CMC given as a graph."""

    def __init__(
        self,
        *,
        device: Device,
        operating: OperatingPoints,
        result: Result,
        reader: AmountReader,
        axes: tuple[RangeAxis, ...],
        one: Claim,
        claims: Iterable[Claim],
    ) -> None:
        """`one` is the unit in which the CMC is stated, and `claims` are those that it will be held against."""
        self.device = device
        self.operating = operating
        self.result = result
        self.reader = reader
        self.axes = axes
        self.one = one
        used = {name for claim in (one, *claims) for name in claim.amount(reader).other_names}
        self._names = sorted(used & reader.scope.values.keys())
        engine = device.engine
        budget = result.output.budget
        own = engine.budget(budget).coverage
        self.coverage = own
        if own.k or not is_about_95(own.probability or DEFAULT_PROBABILITY):
            self.coverage = CoverageSpec.model_construct(distribution=own.distribution)
        self.keeps_two = own.k == 2
        methods = [engine.budget(name).spec.method for name in engine.chain(budget)]
        self.slow = own.distribution == "output" or "second-order" in methods  # these go point by point
        self.by_trials = methods[-1] == "monte-carlo"
        if self.by_trials and (
            axes or device.values or device.changes or not is_about_95(result.probability)
        ):
            raise Invalid(
                "A Monte Carlo result gives a CMC only as it stands, and only at about 95 %.",
                "Remove 'range', 'points' and 'best_device', or use 'method: second-order' in the budget.",
            )

    @property
    def meaning(self) -> Meaning:
        """Whether the entry's unit is absolute, or else what it is a percentage of."""
        return self.one.meanings(self.reader)[0]

    def sample(
        self, points: Points, inputs: Mapping[Variable, Array] | None = None, *, thoroughly: bool = False
    ) -> Samples:
        """The budget at these points.

        `inputs` are further values at each point. `thoroughly` makes every check that the estimates get.
        """
        result = self.result
        unit = self.result.unit
        if self.by_trials:
            values = self._result_in(self.device.engine.nominal, 1).values
            stated = ResultAt(self.reader, np.array([unit.to_si(result.value)]), values)
            return Samples(points, stated, np.array([result.U * unit.factor]), np.array([result.k]))
        count = max(map(len, points.values()), default=1)
        given = {**self._given(points, count), **(inputs or {})}
        blocks = []
        for start in range(0, count, _AT_ONCE):
            some = {variable: x[start : start + _AT_ONCE] for variable, x in given.items()}
            blocks.append(self._block(some, thoroughly))
        results, U, k = zip(*blocks, strict=True)
        values = {name: np.concatenate([part.values[name] for part in results]) for name in self._names}
        joined = ResultAt(self.reader, np.concatenate([part.value for part in results]), values)
        return Samples(points, joined, np.concatenate(U), np.concatenate(k))

    def result_at(self, points: Points, count: int) -> ResultAt:
        """The result at these points, without any check, since they may lie outside the CMC's range."""
        given = self.operating.completed(self._given(points, count))
        return self._result_in(self.device.engine.at(self.result.output.budget, given), count)

    def _given(self, points: Points, count: int) -> dict[Variable, Array]:
        given = {variable: np.full(count, value.si) for variable, value in self.device.values.items()}
        return given | {axis.variable: points[axis.name] for axis in self.axes if axis.variable}

    def _result_in(self, states: Mapping[str, State], count: int) -> ResultAt:
        output = self.result.output
        values = ChainValues(states, output.budget)
        return ResultAt(
            self.reader,
            np.broadcast_to(states[output.budget].value(output.name), count),
            {name: np.broadcast_to(values[name], count) for name in self._names},
        )

    def _block(self, given: Mapping[Variable, Array], thoroughly: bool) -> tuple[ResultAt, Array, Array]:
        output = self.result.output
        states = self._states(given, thoroughly)
        result = self._result_in(states, max(map(len, given.values()), default=1))
        state = states[output.budget]
        U, k = self._expanded(result.value, state.errors[output.name], state.correlations)
        return result, U, k

    def targets(self, sample: Samples, inputs: Mapping[Variable, Array], limit: float) -> tuple[Target, ...]:
        """What it would take to bring U at one point down to a limit in SI."""

        def used(errors: Errors, links: Correlations) -> Array:
            with np.errstate(all="ignore"):
                return self._expanded(scalar(0), errors, links)[0] / limit

        engine = self.device.engine
        output = self.result.output
        given = self.operating.completed({**self._given(sample.points, 1), **inputs})
        return targets_at(engine, engine.at(output.budget, given), output.budget, output.name, used)

    def contributions(self, sample: Samples) -> list[tuple[Origin, float]]:
        """Each component's contribution to u at one point, in SI, with the largest first."""
        engine = self.device.engine
        output = self.result.output
        states = engine.at(output.budget, self.operating.completed(self._given(sample.points, 1)))
        named = origins_in(states[name] for name in engine.chain(output.budget))
        by_component: dict[int, tuple[Origin, list[float]]] = {}
        for source, error in errors_at(states[output.budget].errors[output.name], 0).items():
            if origin := named.get(source):  # a curve is one component of several sources
                by_component.setdefault(id(origin.component), (origin, []))[1].append(float(error))
        found = [
            (self._on_any_range(origin), math.hypot(*errors)) for origin, errors in by_component.values()
        ]
        return sorted(found, key=lambda pair: -pair[1])

    def _on_any_range(self, origin: Origin) -> Origin:
        """The origin without the instrument's range in its name, since that is the range at the estimates."""
        item = self.device.engine.budget(origin.budget).inputs.get(origin.input)
        for term in item.terms if item else ():
            if isinstance(term, RangedTerm) and term.component is origin.component:
                return replace(origin, component=term.terms[0].component)
        return origin

    def _expanded(self, value: Array, errors: Errors, links: Correlations) -> tuple[Array, Array]:
        """U in SI, and k."""
        output = self.result.output
        found = expand(value, errors, links, output.unit, self.coverage)
        k = found.k
        if self.keeps_two:  # a fixed k = 2 stands wherever it covers 95 %
            k = np.maximum(2, coverage_factor(0.95, truncated(found.dof)))
        return k * found.u * output.unit.factor, k

    def _states(self, given: Mapping[Variable, Array], thoroughly: bool) -> Mapping[str, State]:
        try:
            return self.operating.states(given, thoroughly=thoroughly, everywhere=bool(self.device.changes))
        except Undefined as fault:
            numbers = {}
            for axis in self.axes:
                if axis.variable:
                    numbers[axis.name] = float(axis.numbers(given[axis.variable][fault.index]))
            point = describe(self.axes, numbers)
            problem = fault.problem
            place = f"At {point} of the CMC" if point else "For the CMC"
            cause = f"{place} at {self.operating.where}: {problem.cause}"
            raise refusal(problem.where, cause, problem.remedy) from None

    def stated(self, samples: Samples, amounts: Array | None = None) -> Array:
        """U, or other amounts in SI, as multiples of the entry's unit; infinite if relative to a value of zero."""
        with np.errstate(all="ignore"):
            return (samples.U if amounts is None else amounts) / self.one.at(samples.points, samples.result)

    def at(self, points: Points, result: ResultAt) -> Array:
        """The budget's U in SI at each point of another result; NaN outside the range."""
        inside = np.logical_and.reduce([part.holds(points[part.axis.name]) for part in whole(self.axes)])
        amounts = np.full(np.shape(result.value), np.nan)
        if inside.any():
            amounts[inside] = self.stated(self.sample({name: x[inside] for name, x in points.items()}))
        with np.errstate(invalid="ignore"):
            return amounts * self.one.at(points, result)
