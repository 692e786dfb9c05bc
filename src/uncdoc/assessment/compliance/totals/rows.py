"""A chain of budgets evaluated at rows of data, those without flow included."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import compress

import numpy as np

from uncdoc.assessment.compliance.totals.variants import with_shut, zero_corrections
from uncdoc.evaluation.budget import Budget
from uncdoc.evaluation.engine import Engine, Variable
from uncdoc.evaluation.outputs import Output
from uncdoc.evaluation.state import State, propagate
from uncdoc.expression.tree import Array
from uncdoc.gum.propagation import standard_uncertainty
from uncdoc.gum.sources import combine

_AT_ONCE = 4_000  # rows; bounds the memory that a long chain takes
_APPROACH = np.array([1e-1, 1e-2, 1e-3, 1e-4])  # of the estimate: low, but where a loop is still solved
_NEAR, _NEARER = 1e-40, 1e-60  # of the estimate: zero for every purpose but dividing by it


@dataclass(frozen=True)
class Setting:
    """What some rows have in common, beside their readings."""

    shut: tuple[Variable, ...] = ()  # the flows that are zero
    cut: tuple[Variable, ...] = ()  # those of them that count as zero whatever their error
    budgets: Mapping[str, Budget] = field(default_factory=dict)  # those that differ from the project's


@dataclass(frozen=True)
class Batch:
    """Rows of data that are evaluated together, since the same inputs stand still in all of them."""

    index: Array  # of its rows among those given
    states: Mapping[str, State]
    value: Array  # SI; NaN where there is none, or no uncertainty
    still: Mapping[str, Array]  # by budget: the rows at which nothing flows through it


class Rows:
    """Evaluates one output at rows of data, by its limit where nothing flows.

    At zero flow a model may have no derivative (√Δp) or no value (a loop at Re = 0).
    """

    def __init__(self, engine: Engine, output: Output, fed: Iterable[Variable]) -> None:
        self.fed = tuple(fed)
        self.engine = engine
        self.output = output
        self.vanishing = cache(self._vanishing)
        self.fails_at_zero = cache(self._fails_at_zero)

    def batches(self, points: Mapping[Variable, Array], setting: Setting) -> Iterator[Batch]:
        """The rows evaluated, in batches that have the same inputs at a zero where the model fails."""
        budgets = self._budgets(setting)
        singular = [
            variable for variable, x in points.items() if (x == 0).any() and self.fails_at_zero(variable)
        ]
        alike: dict[tuple[bool, ...], list[int]] = {}
        count = len(next(iter(points.values())))
        zeros = [(points[variable] == 0).tolist() for variable in singular]
        for row in range(count):
            pattern = tuple(column[row] for column in zeros)
            alike.setdefault(pattern, []).append(row)
        for pattern, rows in alike.items():
            idle = tuple(compress(singular, pattern))
            for start in range(0, len(rows), _AT_ONCE):
                index = np.array(rows[start : start + _AT_ONCE])
                some = {variable: values[index] for variable, values in points.items()}
                yield self._batch(index, some, idle, setting, budgets)

    def too_near_zero(self, batch: Batch, variables: Iterable[Variable]) -> Array:
        """The rows at which the slope of a root is no guide: a reading is within its own u of zero."""
        near = np.zeros(len(batch.index), bool)
        for variable in variables:
            state = batch.states[variable.budget]
            with np.errstate(all="ignore"):
                u = standard_uncertainty(state.inputs.get(variable.name, {}), state.correlations)
            reading = np.abs(state.values[variable.name])
            is_running = (reading > abs(_NEAR * self.estimate(variable))) & (np.abs(batch.value) > 0)
            low = (reading < u) & is_running
            if low.any() and self.fails_at_zero(variable):
                near |= low
        return near

    def _budgets(self, setting: Setting) -> dict[str, Budget]:
        """Those that differ from the project's, in rows of this setting."""
        budgets = dict(setting.budgets)
        for name in dict.fromkeys(variable.budget for variable in setting.shut):
            own = self.engine.budget(name)
            flows = [variable.name for variable in self.fed if variable.budget == name]
            silent = [variable.name for variable in setting.cut if variable.budget == name]
            for flow in tuple(silent):
                silent += zero_corrections(own, flow, flows)
            shut = [variable.name for variable in setting.shut if variable.budget == name]
            budgets[name] = with_shut(budgets.get(name, own), shut, silent)
        return budgets

    def _batch(
        self,
        index: Array,
        points: Mapping[Variable, Array],
        singular: tuple[Variable, ...],
        setting: Setting,
        budgets: Mapping[str, Budget],
    ) -> Batch:
        count = len(index)
        with np.errstate(all="ignore"):
            states, still = self._states(points, singular, setting, budgets, _NEARER)
            value = self._value(states, count)
            if singular:
                farther = self._value(self._states(points, singular, setting, budgets, _NEAR)[0], count)
                # What has no limit at zero, such as 1/x, has no value there.
                nothing = 1e-15 * abs(self.output.value)
                has_limit = np.isclose(value, farther, rtol=1e-9, atol=nothing)
                value = np.where(has_limit, np.where(np.abs(value) < nothing, 0.0, value), np.nan)
            return Batch(index=index, states=states, value=value, still=still)

    def _value(self, states: Mapping[str, State], count: int) -> Array:
        state = states[self.output.budget]
        name = self.output.name
        magnitude = sum(map(np.abs, state.errors[name].values()), np.abs(state.value(name)))
        return np.broadcast_to(np.where(magnitude < 1e150, state.value(name), np.nan), count)

    def estimate(self, variable: Variable) -> float:
        """A typical value of an input, in SI: its estimate, or one of its unit where that is zero."""
        return float(self.engine.nominal[variable.budget].values[variable.name]) or variable.unit.factor

    def _fails_at_zero(self, variable: Variable) -> bool:
        states = self.engine.at(self.output.budget, {variable: np.zeros(1)})
        with np.errstate(all="ignore"):
            return bool(np.isnan(self._value(states, 1)[0]))

    def _vanishing(self, idle: tuple[Variable, ...]) -> set[str]:
        """The outputs that fall like a power of these inputs, and so are zero where they are."""
        points = {variable: self.estimate(variable) * _APPROACH for variable in idle}
        points |= {
            variable: np.full(len(_APPROACH), self.estimate(variable))
            for variable in self.fed
            if variable not in idle
        }
        states, _ = self._states(points, (), Setting(), self._budgets(Setting(shut=idle)), 0.0)
        vanishing = set()
        for state in states.values():
            for name, output in state.budget.outputs.items():
                magnitude = np.abs(np.broadcast_to(state.value(name), len(_APPROACH)))
                if np.all(magnitude[1:] < 0.7 * magnitude[:-1]):
                    vanishing.add(output.id)
        return vanishing

    def _states(
        self,
        points: Mapping[Variable, Array],
        singular: tuple[Variable, ...],
        setting: Setting,
        budgets: Mapping[str, Budget],
        fraction: float,
    ) -> tuple[dict[str, State], dict[str, Array]]:
        """The states with the singular inputs at `fraction` of their estimates, and where each budget is still.

        It goes budget by budget, so that a run that stands still leaves a parallel one's figures whole.
        """
        given = dict(points)
        for variable in singular:
            given[variable] = np.full(len(points[variable]), fraction * self.estimate(variable))
        idle = tuple(dict.fromkeys((*singular, *setting.cut)))
        shut = tuple(dict.fromkeys((*singular, *setting.shut)))
        nominal = self.engine.nominal
        states: dict[str, State] = {}
        still: dict[str, Array] = {}
        for name in self.engine.chain(self.output.budget):
            overrides = {variable.name: x for variable, x in given.items() if variable.budget == name}
            budget = budgets.get(name, nominal[name].budget)
            is_unchanged = not overrides and name not in budgets
            if is_unchanged and all(states[earlier] is nominal[earlier] for earlier in budget.upstream):
                states[name] = nominal[name]
                continue
            states[name] = propagate(budget, states, overrides)
            if idle:
                states[name], stopped = self._stilled(states[name], idle)
                if singular:
                    still[name] = stopped
            if shut and all(output.id in self.vanishing(shut) for output in budget.outputs.values()):
                still[name] = np.ones((), bool)
        return states, still

    def _stilled(self, state: State, idle: tuple[Variable, ...]) -> tuple[State, Array]:
        """The state without errors in the outputs that have stopped, and the rows at which any has."""
        budget = state.budget
        values = dict(state.values)
        errors = {}
        shut = {variable.name for variable in idle if variable.budget == budget.id}
        still: Array = np.zeros((), bool)
        for name, output in budget.outputs.items():
            slopes = state.sensitivities[name]
            own_errors = combine(
                (slopes[by], own) for by, own in state.inputs.items() if by in slopes and by not in shut
            )
            second_order = state.second_order_source(name)
            if second_order in state.errors[name] and not shut:
                own_errors[second_order] = np.nan_to_num(state.errors[name][second_order])
            if output.id in self.vanishing(idle):
                stopped = ~(np.abs(values[name]) > 1e-6 * abs(output.value))
                # An earlier result stays just above zero, for the next model to take the root of.
                floor = 0.0 if output.id == self.output.id else np.nan_to_num(values[name])
                values[name] = np.where(stopped, floor, values[name])
                own_errors = {source: np.where(stopped, 0.0, error) for source, error in own_errors.items()}
                still = still | stopped
            errors[name] = own_errors
        return replace(state, values=values, errors=errors), still
