"""The quantities over which a CMC holds."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np
from numpy.typing import NDArray

from uncdoc.errors import Invalid, Problems, Where
from uncdoc.evaluation.engine import Variable
from uncdoc.evaluation.points.operating import OperatingPoints
from uncdoc.evaluation.points.values import number_in
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Unit
from uncdoc.project.spec.cmc import CmcSpec, RangeSpec

MOST_AXES = 4
MOST_PARTS = 200
MOST_CELLS = 2500

Points = Mapping[str, Array]  # SI, by the name of each axis
Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class RangeAxis:
    """One quantity of a CMC's range."""

    name: str  # as written
    unit: Unit
    marks: tuple[float, ...]  # rising, in `unit`: the ends, and the limits or points between them
    variable: Variable | None = None  # None where the CMC has no budget

    @property
    def varies(self) -> bool:
        """Whether it has a range, and not just one value."""
        return len(self.marks) > 1

    def numbers(self, si: Array) -> Array:
        """Values in the axis's unit. What misses a mark only by the noise of a conversion is put on it."""
        numbers = self.unit.from_si(np.asarray(si, float))
        marks = np.array(self.marks)
        closest = marks[np.searchsorted((marks[1:] + marks[:-1]) / 2, numbers)]
        noise = 1e-13 * (np.abs(closest) + abs(self.unit.offset / self.unit.factor))
        return np.where(np.abs(numbers - closest) <= noise, closest, numbers)

    def text(self, number: float) -> str:
        """A number with the axis's unit."""
        return f"{number:.6g} {self.unit.text}" if self.unit.parts else f"{number:.6g}"


@dataclass(frozen=True)
class Interval:
    """A stretch of one axis. A limit between two parts of a range belongs to the lower one."""

    axis: RangeAxis
    low: float
    high: float

    @property
    def above(self) -> bool:
        """Whether `low` itself is left out."""
        return self.low > self.axis.marks[0]

    def holds(self, si: Array) -> Mask:
        """Which of these values lie in it."""
        x = self.axis.numbers(si)
        reaches_start = x > self.low if self.above else x >= self.low
        return reaches_start & (x <= self.high)

    def __str__(self) -> str:
        ends = map(self.axis.text, dict.fromkeys((self.low, self.high)))
        return f"{self.axis.name} {'>' if self.above else '='} {' to '.join(ends)}"


Box = tuple[Interval, ...]  # a part of the range: one interval for each axis


def whole(axes: tuple[RangeAxis, ...]) -> Box:
    """The box that covers the whole range."""
    return tuple(Interval(axis, axis.marks[0], axis.marks[-1]) for axis in axes)


def parts(axes: tuple[RangeAxis, ...]) -> list[Box]:
    """The boxes between the marks."""
    if np.prod([max(len(axis.marks) - 1, 1) for axis in axes]) > MOST_PARTS:
        raise Invalid(f"The range has more than the limit of {MOST_PARTS} parts.", "Use fewer limits.")
    steps = []
    for axis in axes:
        ends = pairwise(axis.marks) if axis.varies else [(axis.marks[0], axis.marks[0])]
        steps.append([Interval(axis, low, high) for low, high in ends])
    return list(product(*steps))


def describe(axes: tuple[RangeAxis, ...], numbers: Mapping[str, float]) -> str:
    """A point in a message: `p = 5 bar, T = 20 °C`."""
    return ", ".join(f"{axis.name} = {axis.text(numbers[axis.name])}" for axis in axes)


def read_axes(spec: CmcSpec, operating: OperatingPoints | None) -> tuple[RangeAxis, ...]:
    """The quantities of a CMC's range. `operating` is None for a CMC without a budget."""
    problems = Problems()
    axes: list[RangeAxis] = []
    for name, entry in spec.range.items():
        with problems.at(spec.at("range", name)):
            axes.append(_axis(name, entry, operating, spec.at("range", name)))
    if sum(axis.varies for axis in axes) > MOST_AXES:
        cause = f"The CMC ranges over more than the limit of {MOST_AXES} quantities."
        problems.add(spec.at("range"), cause, "Fix the others at their least favourable value.")
    problems.raise_any()
    return tuple(axes)


def _axis(name: str, spec: RangeSpec, operating: OperatingPoints | None, where: Where) -> RangeAxis:
    variable = operating.variable(name) if operating else None
    given = [quantity for quantity in spec.values or (spec.start, spec.to) if quantity]
    written = [quantity.unit for quantity in given if quantity.unit.parts]
    if written:
        unit = written[0]
    elif variable:
        unit = variable.unit
    else:
        unit = given[0].unit
    if operating and variable:
        for quantity in given:
            operating.number(quantity, variable, f"The limit {quantity.text}", where)
    marks = tuple(number_in(quantity, unit, f"The limit {quantity.text}") for quantity in given)
    if any(low >= high for low, high in pairwise(marks)):
        raise Invalid(f"The values of '{name}' do not rise.", "Give them from the lowest to the highest.")
    return RangeAxis(name, unit, marks, variable)
