"""An output's value and its standard and expanded uncertainty."""

from dataclasses import dataclass

import numpy as np

from uncdoc.errors import refusal
from uncdoc.evaluation.state import State, errors_at
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Unit
from uncdoc.gum.convolution import independent_parts
from uncdoc.gum.coverage import DEFAULT_PROBABILITY, coverage_factor, factor_from_distribution, truncated
from uncdoc.gum.propagation import effective_dof, standard_uncertainty
from uncdoc.gum.sources import Correlations, Errors
from uncdoc.project.spec.budget import CoverageSpec


@dataclass(frozen=True)
class Estimates:
    """An output's value and uncertainty at some points: arrays of one shape, in `unit`."""

    unit: Unit
    value: Array
    u: Array
    dof: Array
    k: Array

    @property
    def U(self) -> Array:
        """The expanded uncertainty."""
        return self.k * self.u

    @property
    def magnitude(self) -> Array:
        """What a relative uncertainty is a percentage of: |value|, or the absolute temperature."""
        zero = self.unit.offset / self.unit.factor if self.unit.scale in ("°C", "°F") else 0.0
        magnitude: Array = np.abs(self.value + zero)
        return magnitude

    @property
    def relative(self) -> Array:
        """U as a fraction; NaN where the value is zero to within rounding."""
        with np.errstate(all="ignore"):
            return np.where(self.magnitude > 1e-9 * self.U, self.U / self.magnitude, np.nan)


def estimates(state: State, output: str, points: int | None = None) -> Estimates:
    """An output's value, u and k in a state. `points` gives every array that length, even where nothing varies."""
    budget = state.budget
    value = state.value(output) if points is None else np.broadcast_to(state.value(output), points)
    return expand(
        value, state.errors[output], state.correlations, budget.outputs[output].unit, budget.coverage
    )


def expand(
    value: Array, errors: Errors, correlations: Correlations, unit: Unit, coverage: CoverageSpec
) -> Estimates:
    """The estimates in `unit`, from a value and its errors in SI."""
    value, u, dof = np.broadcast_arrays(
        value, standard_uncertainty(errors, correlations), effective_dof(errors, correlations)
    )
    if coverage.k:
        k = np.full(u.shape, coverage.k)
    elif coverage.distribution == "output":
        factors = [_real_factor(errors, correlations, index, coverage) for index in range(u.size)]
        k = np.reshape(factors, u.shape)
    else:
        k = coverage_factor(coverage.probability, truncated(dof))
    return Estimates(unit, unit.from_si(value), u / unit.factor, dof, k)


def _real_factor(errors: Errors, correlations: Correlations, index: int, coverage: CoverageSpec) -> float:
    """k at one point, from the output's own distribution."""
    correlations_there = {source: errors_at(row, index) for source, row in correlations.items()}
    parts = independent_parts(errors_at(errors, index), correlations_there)
    if parts is None:
        raise refusal(
            coverage.at("distribution"),
            "k cannot be taken from the output's distribution where correlated sources differ in shape or dof.",
            "Write 'method: monte-carlo' instead.",
        )
    return factor_from_distribution(parts, coverage.probability or DEFAULT_PROBABILITY)
