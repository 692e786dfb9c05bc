"""The one path from a sweep, a range, a setting or a column to a budget's results there."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from enum import Enum, auto
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from uncdoc.errors import Finding, Invalid, Problem, Where, quoted
from uncdoc.evaluation.checks.citations import citation_findings
from uncdoc.evaluation.checks.sharing import sharing_findings
from uncdoc.evaluation.checks.validity import validity_findings
from uncdoc.evaluation.engine import Engine, Variable
from uncdoc.evaluation.measurands import Measurand, measurand_of
from uncdoc.evaluation.outputs import Output
from uncdoc.evaluation.points.checks import coverage_findings, linearity_findings, scale_findings
from uncdoc.evaluation.points.following import Points, held_side, one_side_findings, with_follower
from uncdoc.evaluation.points.values import column_unit, number_in, replaced_value_findings, unit_findings
from uncdoc.evaluation.state import State
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Quantity, Unit
from uncdoc.findings.entry import Occasion
from uncdoc.project.analyses import require_mole_fraction

if TYPE_CHECKING:
    from uncdoc.project.tables import Column


class Purpose(Enum):
    """What the points are for."""

    SWEEP = auto()  # to show how one input moves the result, so nothing else moves
    REQUIREMENT = auto()  # a range over which a limit must hold
    CMC = auto()  # the same, with a coverage of its own
    RUNS = auto()  # measured, each with the repeatability of its point
    ROWS = auto()  # logged, and summed


class Undefined(Exception):
    """The model has no value at one of the points."""

    def __init__(self, problem: Problem, index: int) -> None:
        super().__init__(problem, index)
        self.problem = problem
        self.index = index


class OperatingPoints:
    """Reads the values of one set of points, evaluates a chain at them, and gathers what the checks find."""

    def __init__(
        self, engine: Engine, outputs: Iterable[Output], purpose: Purpose, occasion: Occasion, where: Where
    ) -> None:
        self.engine = engine
        self.outputs = tuple(outputs)
        self.budget = self.outputs[0].budget
        self.purpose = purpose
        self.occasion = occasion
        self.where = where
        self._variables: set[Variable] = set()
        self._findings: dict[tuple[str, Where], Finding] = {}

    def variable(self, key: str) -> Variable:
        """The input or constant named `name` or `budget.name`. Each can be given its values once."""
        variable = self.engine.variable(self.budget, key)
        if variable in self._variables:
            raise Invalid(f"'{key}' is given its values twice.", "Remove one.")
        self._variables.add(variable)
        return variable

    def number(self, quantity: Quantity, variable: Variable, what: str, where: Where) -> float:
        """A typed value, in the variable's unit."""
        self._require_basis(quantity.unit, variable, what)
        number = number_in(quantity, variable.unit, what)
        self._add_own(unit_findings(quantity, variable, what, where))
        return number

    def column(
        self, column: "Column", declared: Unit | None, variable: Variable, where: Where
    ) -> tuple[Array, Unit, list[Problem]]:
        """A column's values in SI, and its unit. A cell that cannot be read is NaN, and has a problem."""
        unit = column_unit(column, declared, variable, where)
        what = f"The column {quoted(column.heading)}"
        self._require_basis(unit, variable, what)
        numbers, problems = column.lenient_numbers()
        values = unit.to_si(numbers)
        present = numbers[~np.isnan(numbers)]
        example = Quantity(float(present[0]) if present.size else 1.0, unit)
        self._add_own(unit_findings(example, variable, what, where))
        if self.purpose in (Purpose.RUNS, Purpose.ROWS):
            self._add_own(replaced_value_findings(self.engine, variable, values, what, where))
        return values, unit, problems

    def completed(self, points: Points) -> Points:
        """The points, with whatever a range must move along."""
        if points and self.purpose in (Purpose.REQUIREMENT, Purpose.CMC):
            return with_follower(self.engine, self._measurands[0], points)
        return points

    def states(
        self, points: Points, *, thoroughly: bool = True, everywhere: bool = False
    ) -> dict[str, State]:
        """The chain at the points, which are in SI. Raises `Undefined`.

        A search that has checked its first grid `thoroughly` need not do so again for each finer one.
        `everywhere` checks the budgets that do not move too, for an engine whose components were changed.
        """
        points = self.completed(points)
        states = self.engine.at(self.budget, points)
        checked = states.values() if everywhere else self._moved(states)
        for state in checked:
            if fault := state.fault():
                raise Undefined(*fault)
            self.add(validity_findings(self.engine.project, state))
        if thoroughly and points:
            self.check(points, states)
        return states

    def check(self, points: Points, states: Mapping[str, State]) -> None:
        """Make every check but that of ranges of validity, which operating data report row by row."""
        self.add(sharing_findings(self.engine, [self.budget], points, states))
        for state in self._moved(states):
            self.add(scale_findings(state))
            self.add(citation_findings(self.engine.project, state, at_estimates=False))
            if self.purpose is not Purpose.ROWS:  # a row near zero adds next to nothing to a total
                self.add(linearity_findings(self.engine, state, points))
        if self.purpose in (Purpose.SWEEP, Purpose.REQUIREMENT):
            self.add(coverage_findings(states[self.budget]))
        for measurand in self._measurands:
            if self._should_move_together(measurand):
                if self.purpose is Purpose.SWEEP and not held_side(self.engine, measurand, points):
                    continue  # a sweep may show how far an influence moves an error
                are_runs = self.purpose is Purpose.RUNS
                self.add(
                    one_side_findings(self.engine, measurand, points, states, self.where, are_runs=are_runs)
                )

    def add(self, findings: Iterable[Finding]) -> None:
        """Keep findings, each with the occasion in its message, and once for each code and place."""
        for finding in findings:
            self._findings.setdefault((finding.code, finding.where), self.occasion.of(finding))

    @property
    def findings(self) -> tuple[Finding, ...]:
        """What the checks have found so far."""
        return tuple(self._findings.values())

    def _require_basis(self, unit: Unit, variable: Variable, what: str) -> None:
        """Refuse a fraction of a gas that is not given by moles."""
        if self.engine.budget(variable.budget).composition:
            require_mole_fraction(unit, what)

    def _add_own(self, findings: Iterable[Finding]) -> None:
        """Keep findings whose messages name their place themselves."""
        for finding in findings:
            own = replace(finding, concerns=self.occasion.concerns)
            self._findings.setdefault((finding.code, finding.where), own)

    def _moved(self, states: Mapping[str, State]) -> list[State]:
        return [state for name, state in states.items() if state is not self.engine.nominal[name]]

    @cached_property
    def _measurands(self) -> list[Measurand]:
        return [measurand_of(self.engine, output) for output in self.outputs]

    def _should_move_together(self, measurand: Measurand) -> bool:
        if self.purpose is Purpose.SWEEP:  # sweeping one term of a plain difference is what sweeps are for
            return measurand.is_error or bool(measurand.sides and measurand.sides.is_relative)
        return self.purpose is not Purpose.ROWS
