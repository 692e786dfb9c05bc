"""Where in a sweep a limit is met, and the worst point of a range that it must hold over."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from uncdoc.assessment.compliance.margins import LimitCheck, Margin, Margins
from uncdoc.errors import Finding, Invalid, Problems, Where, refusal
from uncdoc.evaluation.engine import Variable
from uncdoc.evaluation.points.operating import OperatingPoints, Purpose, Undefined
from uncdoc.evaluation.points.sweep import Axis, Sweep, describe_point
from uncdoc.expression.tree import Array
from uncdoc.findings.entry import Occasion
from uncdoc.project.spec.compliance import RangeSpec

_GRID = 2_000  # points
_MOST_RANGED = 11  # inputs; their corners alone fill the grid
_SECTIONS, _ROUNDS = 32, 6  # each end is found to 32⁻⁶, or 10⁻⁹, of a step


@dataclass(frozen=True)
class Stretch:
    """The intervals along one axis in which the limit is met, with the other axes held."""

    at: Mapping[str, float]
    met: tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class OverSweep:
    """Where in a budget's sweep a limit is met."""

    axis: Axis
    others: tuple[Axis, ...]
    stretches: tuple[Stretch, ...]
    points: Margins  # at the sweep's own points


@dataclass(frozen=True)
class OverRange:
    """The worst point of the range that a limit must hold over."""

    axes: tuple[Axis, ...]
    at: Mapping[str, float]  # the worst point
    worst: Margin
    findings: tuple[Finding, ...]
    worst_point: Mapping[Variable, Array]  # in SI, with whatever follows the range's inputs


def over_sweep(check: LimitCheck, sweep: Sweep) -> OverSweep:
    """The stretches of the sweep's longest axis in which the limit is met, for each value of the others."""
    axis = max(sweep.axes, key=lambda axis: len(axis.numbers))
    others = tuple(other for other in sweep.axes if other is not axis)
    held = [grid.ravel() for grid in np.meshgrid(*(other.numbers for other in others), indexing="ij")]
    count = len(held[0]) if held else 1

    def within(rows: Array, x: Array) -> Array:
        """Where the limit is met. `x` holds a line of points for each of `rows`."""
        points = {}
        for other, numbers in zip(others, held, strict=True):
            points[other.variable] = np.repeat(numbers[rows], x.shape[1])
        return check.at(points | {axis.variable: x.ravel()}).within.reshape(x.shape)

    x = _refined(np.unique(axis.numbers), _GRID // count)
    met = within(np.arange(count), np.tile(x, (count, 1)))
    rows, steps = np.nonzero(met[:, 1:] != met[:, :-1])
    leaving = met[rows, steps]
    inside = np.where(leaving, x[steps], x[steps + 1])
    outside = np.where(leaving, x[steps + 1], x[steps])
    # Sectioning needs no continuity, which stepped uncertainties lack, and takes all ends at once.
    for _ in range(_ROUNDS if len(rows) else 0):
        tried = np.linspace(inside, outside, _SECTIONS + 1, axis=1)
        last = np.cumprod(within(rows, tried[:, 1:-1]), axis=1).sum(axis=1)
        each = np.arange(len(rows))
        inside = tried[each, last]
        outside = tried[each, last + 1]
    ends = [[float(x[0])] if row[0] else [] for row in met]
    for row, end in zip(rows.tolist(), inside, strict=True):
        ends[row].append(float(end))
    stretches = []
    for row, found in enumerate(ends):
        at = {other.key: float(numbers[row]) for other, numbers in zip(others, held, strict=True)}
        starts = found[::2]
        stops = [*found[1::2], float(x[-1])]  # the last stretch may run to the end of the sweep
        stretches.append(Stretch(at, tuple(zip(starts, stops, strict=False))))
    own_points = check.at({one.variable: sweep.at[one.key] for one in sweep.axes})
    return OverSweep(axis, others, tuple(stretches), own_points)


def _refined(x: Array, most: int) -> Array:
    """Points between the sweep's own, so that a miss between two that are met is seen."""
    between = np.linspace(x[:-1], x[1:], max(1, min(32, most // len(x))), endpoint=False, axis=1)
    return np.append(between.ravel(), x[-1])


def over_range(check: LimitCheck, ranges: Mapping[str, RangeSpec], where: Where, concerns: str) -> OverRange:
    """The point of a grid over the ranges at which U takes up most of the limit."""
    occasion = Occasion("In the range of a requirement", concerns)
    operating = OperatingPoints(check.engine, [check.output], Purpose.REQUIREMENT, occasion, where)
    axes = _axes(operating, ranges)
    grids = np.meshgrid(*(axis.numbers for axis in axes), indexing="ij")
    at = {axis.key: grid.ravel() for axis, grid in zip(axes, grids, strict=True)}
    try:
        states = operating.states({axis.variable: axis.variable.unit.to_si(at[axis.key]) for axis in axes})
    except Undefined as fault:
        cause = f"At {describe_point(axes, at, fault.index)}, {fault.problem.where}: {fault.problem.cause}"
        raise refusal(where, cause, "Narrow the range.") from None
    found = check.of(states, grids[0].size)
    worst = {key: float(numbers[found.worst]) for key, numbers in at.items()}
    in_si = {axis.variable: axis.variable.unit.to_si(np.array([worst[axis.key]])) for axis in axes}
    point = operating.completed(in_si)
    return OverRange(
        axes=axes, at=worst, worst=found[found.worst], findings=operating.findings, worst_point=point
    )


def _axes(operating: OperatingPoints, ranges: Mapping[str, RangeSpec]) -> tuple[Axis, ...]:
    if len(ranges) > _MOST_RANGED:
        raise Invalid(f"The range has more than {_MOST_RANGED} inputs.", "Keep those that matter.")
    problems = Problems()
    axes: list[Axis] = []
    for key, spec in ranges.items():
        with problems.at(spec.where):
            variable = operating.variable(key)
            ends = [
                operating.number(end, variable, f"The end {end.text}", spec.where)
                for end in (spec.start, spec.to)
            ]
            low, high = sorted(ends)
            wide = 0 < 30 * low < high
            count = max(2, round(_GRID ** (1 / len(ranges))))
            numbers = np.geomspace(low, high, count) if wide else np.linspace(low, high, count)
            axes.append(Axis(key, variable, numbers, wide))
    problems.raise_any()
    return tuple(axes)
