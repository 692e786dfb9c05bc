"""Expanded uncertainties beside their limit, at the limit's coverage."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from uncdoc.amounts.amount import Amount
from uncdoc.evaluation.engine import Engine, Variable
from uncdoc.evaluation.estimates import Estimates, expand
from uncdoc.evaluation.measurands import ChainValues
from uncdoc.evaluation.outputs import Output
from uncdoc.evaluation.state import State
from uncdoc.expression.tree import Array
from uncdoc.gum.coverage import DEFAULT_PROBABILITY
from uncdoc.project.spec.budget import CoverageSpec

AT_ONCE = 5_000  # points; bounds the memory that a long chain takes
_NOISE = 1 + 1e-12  # 2 × 0.15 % meets 0.30 %, whatever the last binary digit


@dataclass(frozen=True)
class Margin:
    """An expanded uncertainty beside its limit, in the result's unit."""

    value: float
    U: float
    k: float
    limit: float

    @property
    def within(self) -> bool:
        """Whether U is within the limit."""
        return self.limit * _NOISE >= self.U

    @property
    def used(self) -> float:
        """U as a fraction of the limit."""
        if self.limit:
            return self.U / self.limit
        return np.inf if self.U else 0.0


@dataclass(frozen=True)
class Margins:
    """Expanded uncertainties beside their limits, at many points."""

    value: Array
    U: Array
    k: Array
    limit: Array

    @staticmethod
    def of(found: Estimates, limit: Amount, values: Mapping[str, Array]) -> "Margins":
        """These estimates beside a limit. `values` are the other names that the limit uses."""
        with np.errstate(all="ignore"):
            limits = limit.at(found.unit.to_si(found.value), values) / found.unit.factor
        return Margins(*np.broadcast_arrays(np.atleast_1d(found.value), found.U, found.k, limits))

    @property
    def within(self) -> NDArray[np.bool_]:
        """At which points U is within the limit."""
        return self.limit * _NOISE >= self.U

    @property
    def worst(self) -> int:
        """The index of the point at which U takes up most of its limit."""
        with np.errstate(all="ignore"):
            return int(np.argmax(np.where(self.U > 0, self.U / self.limit, 0)))

    def __getitem__(self, index: int) -> Margin:
        return Margin(
            value=float(self.value[index]),
            U=float(self.U[index]),
            k=float(self.k[index]),
            limit=float(self.limit[index]),
        )


def converted(own: CoverageSpec, wanted: CoverageSpec) -> CoverageSpec:
    """A regulation's coverage, with k still taken from the distribution that the budget names."""
    # 95.45 % is the name of two standard deviations, for which k is 2 and not 2.000 002.
    probability = None if wanted.probability == DEFAULT_PROBABILITY else wanted.probability
    return own.model_copy(update={"k": wanted.k, "probability": probability})


@dataclass(frozen=True)
class LimitCheck:
    """Holds one output against one limit, anywhere in its range."""

    engine: Engine
    output: Output
    limit: Amount
    coverage: CoverageSpec

    def of(self, states: Mapping[str, State], count: int = 1) -> Margins:
        """U beside the limit, in states that hold `count` points."""
        name = self.output.name
        state = states[self.output.budget]
        value = np.broadcast_to(state.value(name), count)
        with np.errstate(all="ignore"):
            found = expand(value, state.errors[name], state.correlations, self.output.unit, self.coverage)
        return Margins.of(found, self.limit, ChainValues(states, self.output.budget))

    def at(self, points: Mapping[Variable, Array]) -> Margins:
        """U beside the limit at these points, which are in each variable's own unit."""
        count = max(map(len, points.values()))
        parts = []
        for start in range(0, count, AT_ONCE):
            stop = min(start + AT_ONCE, count)
            some = {
                variable: variable.unit.to_si(numbers[start:stop]) for variable, numbers in points.items()
            }
            parts.append(self.of(self.engine.at(self.output.budget, some), stop - start))
        return Margins(
            value=np.concatenate([part.value for part in parts]),
            U=np.concatenate([part.U for part in parts]),
            k=np.concatenate([part.k for part in parts]),
            limit=np.concatenate([part.limit for part in parts]),
        )
