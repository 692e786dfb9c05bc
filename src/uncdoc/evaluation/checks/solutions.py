"""A loop whose guess has led to a solution that the equations do not settle to."""

import math
from collections.abc import Iterator

from uncdoc.errors import Finding
from uncdoc.evaluation.state import State
from uncdoc.expression.calculus import evaluate, scalar
from uncdoc.expression.units import written
from uncdoc.findings import budgets as catalogue
from uncdoc.findings.entry import Part
from uncdoc.gum.loops import Step

_ITERATIONS = 100


def solution_findings(state: State) -> Iterator[Finding]:
    """A finding for each loop of one unknown that, iterated from near its solution, settles on another."""
    budget = state.budget
    for step in budget.model.steps:
        if len(step.iterated) != 1 or step.iterated[0] in budget.model.equalities:
            continue
        name = step.iterated[0]
        found = float(state.values[name])
        nudge = 1e-4 * abs(found)
        repels = abs(_iterated(state, step, found + nudge) - found) > nudge
        if not repels:
            continue
        for start in (found + 100 * nudge, found - 100 * nudge):
            other = _settled(state, step, start)
            if other is not None and not math.isclose(other, found, rel_tol=1e-3):
                unit = budget.spec.guess[name].unit
                yield catalogue.OTHER_SOLUTION.at(
                    budget.spec.at("guess", name),
                    Part.BUDGET.named(budget.id),
                    name=name,
                    taken=written(found, unit, 6),
                    other=written(other, unit, 6),
                )
                break


def _iterated(state: State, step: Step, x: float) -> float:
    """One pass through the loop's equations."""
    unknown = step.iterated[0]
    values = dict(state.values)
    values[unknown] = scalar(x)
    for name in step.names:
        value = evaluate(state.budget.model.equations[name], values)
        if name == unknown:
            x = float(value)
        else:
            values[name] = value
    return x


def _settled(state: State, step: Step, x: float) -> float | None:
    """Where plain iteration from x comes to rest, if it does."""
    for _ in range(_ITERATIONS):
        before, x = x, _iterated(state, step, x)
        if not math.isfinite(x):
            return None
        if x and math.isclose(x, before, rel_tol=1e-9):
            return x
    return None
