"""A budget over a grid of operating points."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from uncdoc import limits
from uncdoc.errors import Finding, Invalid, Problems, refusal
from uncdoc.evaluation.engine import Engine, Variable
from uncdoc.evaluation.estimates import Estimates, estimates
from uncdoc.evaluation.points.operating import OperatingPoints, Purpose, Undefined
from uncdoc.evaluation.state import State
from uncdoc.expression.tree import Array
from uncdoc.findings.entry import Occasion, Part
from uncdoc.gum.propagation import standard_uncertainty
from uncdoc.project.spec.budget import AxisSpec

_AT_ONCE = 10_000  # points; bounds the memory that a long chain takes


@dataclass(frozen=True)
class Axis:
    """The values that one input is swept or ranged over."""

    key: str  # as written in the file
    variable: Variable
    numbers: Array  # in the variable's unit
    logarithmic: bool


@dataclass(frozen=True)
class Sweep:
    """A budget's results at every point of its grid."""

    axes: tuple[Axis, ...]
    at: Mapping[str, Array]  # by key: each point's number; the last axis varies fastest
    outputs: Mapping[str, Estimates]
    contributions: Mapping[str, Mapping[str, Array]]  # by output and input: c·u in the output's unit
    findings: tuple[Finding, ...] = ()

    def describe(self, index: int) -> str:
        """One point as text."""
        return describe_point(self.axes, self.at, index)


def describe_point(axes: tuple[Axis, ...], at: Mapping[str, Array], index: int) -> str:
    """One point of a grid as text, such as `p = 5 bar, t = 20 °C`."""
    settings = []
    for axis in axes:
        unit = f" {axis.variable.unit.text}" if axis.variable.unit.parts else ""
        settings.append(f"{axis.key} = {at[axis.key][index]:.6g}{unit}")
    return ", ".join(settings)


def sweep(engine: Engine, budget: str, specs: Mapping[str, AxisSpec]) -> Sweep:
    """A budget's results and contributions at every combination of its axes' values."""
    first_axis, *_ = specs.values()
    where = first_axis.where
    outputs = engine.budget(budget).outputs
    occasion = Occasion("In the sweep", Part.SWEEP.named(budget))
    operating = OperatingPoints(engine, outputs.values(), Purpose.SWEEP, occasion, where)
    axes = _axes(operating, specs)
    grid = np.meshgrid(*(axis.numbers for axis in axes), indexing="ij")
    at = {axis.key: numbers.ravel() for axis, numbers in zip(axes, grid, strict=True)}
    # Each list gets one piece for each batch of points.
    results: dict[str, list[Estimates]] = {name: [] for name in outputs}
    rows: dict[str, dict[str, list[Array]]] = {name: {} for name in outputs}
    for start in range(0, grid[0].size, _AT_ONCE):
        batch = slice(start, start + _AT_ONCE)
        points = {axis.variable: axis.variable.unit.to_si(at[axis.key][batch]) for axis in axes}
        count = len(points[axes[0].variable])
        try:
            state = operating.states(points)[budget]
        except Undefined as fault:
            point = describe_point(axes, at, start + fault.index)
            cause = f"At {point} of the sweep at {where}: {fault.problem.cause}"
            raise refusal(fault.problem.where, cause, fault.problem.remedy) from None
        for name in outputs:
            results[name].append(estimates(state, name, count))
        for name, by, contribution in _contributions(state):
            rows[name].setdefault(by, []).append(np.broadcast_to(contribution, count))
    contributions = {}
    for name, row in rows.items():
        contributions[name] = {by: np.concatenate(pieces) for by, pieces in row.items()}
    return Sweep(
        axes=axes,
        at=at,
        outputs={name: _joined(pieces) for name, pieces in results.items()},
        contributions=contributions,
        findings=operating.findings,
    )


def _contributions(state: State) -> Iterator[tuple[str, str, Array]]:
    """Each output with each input or group of inputs, and its contribution c·u in the output's unit."""
    groups = state.budget.groups
    single = {name: errors for name, errors in state.inputs.items() if name not in groups}
    u = {name: standard_uncertainty(errors, state.correlations) for name, errors in single.items()}
    for name, output in state.budget.outputs.items():
        for by in u:
            yield name, by, state.sensitivities[name].get(by, 0.0) * u[by] / output.unit.factor
        for group in dict.fromkeys(groups.values()):
            joint = standard_uncertainty(state.errors_through(name, group.members), state.correlations)
            yield name, group.name, joint / output.unit.factor


def _joined(parts: list[Estimates]) -> Estimates:
    return Estimates(
        unit=parts[0].unit,
        value=np.concatenate([part.value for part in parts]),
        u=np.concatenate([part.u for part in parts]),
        dof=np.concatenate([part.dof for part in parts]),
        k=np.concatenate([part.k for part in parts]),
    )


def _axes(operating: OperatingPoints, specs: Mapping[str, AxisSpec]) -> tuple[Axis, ...]:
    count = math.prod(spec.points or len(spec.values or ()) for spec in specs.values())
    if count > limits.SWEEP_POINTS:
        raise refusal(
            operating.where,
            f"The sweep has {count} points, past the limit of {limits.SWEEP_POINTS}.",
            "Use fewer points.",
        )
    problems = Problems()
    axes = []
    for key, spec in specs.items():
        with problems.at(spec.where):
            variable = operating.variable(key)
            numbers = _numbers(operating, spec, variable)
            axes.append(Axis(key, variable, numbers, logarithmic=spec.spacing == "log"))
    problems.raise_any()
    return tuple(axes)


def _numbers(operating: OperatingPoints, spec: AxisSpec, variable: Variable) -> Array:
    """An axis's values in its variable's unit: those listed, or those between its ends."""
    given = [quantity for quantity in spec.values or (spec.start, spec.to) if quantity]
    numbers = [operating.number(point, variable, f"The point {point.text}", spec.where) for point in given]
    if spec.values:
        return np.array(numbers)
    if spec.spacing == "log" and min(numbers) <= 0:
        raise Invalid("Logarithmic spacing needs both ends above zero.", "Change the range or the spacing.")
    spaced = np.geomspace if spec.spacing == "log" else np.linspace
    points: Array = spaced(numbers[0], numbers[1], spec.points or 2)
    return points
