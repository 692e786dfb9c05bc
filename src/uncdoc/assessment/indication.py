"""What an error of indication is an error of, and so what a share beside it means."""

from dataclasses import dataclass

import numpy as np

from uncdoc.evaluation.engine import Engine
from uncdoc.evaluation.outputs import Output
from uncdoc.evaluation.state import State
from uncdoc.expression.calculus import scalar
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Unit


@dataclass(frozen=True)
class Named:
    """Any input, constant or computed quantity of a budget's chain."""

    budget: str
    name: str
    unit: Unit


def find_named(engine: Engine, budget: str, target: str) -> Named:
    found = engine.owner(budget, target, "a quantity", lambda b: b.scope.values)
    name = target.rpartition(".")[2]
    return Named(found.id, name, found.unit_of(name))


def _slope(state: State, output: Output, of: Named) -> Array:
    """Of the output, in SI; 0 for a quantity of an earlier budget."""
    own = state.sensitivities[output.name] if of.budget == output.budget else {}
    return own.get(of.name, scalar(0))


def _is_about(slope: Array, wanted: int) -> bool:
    return bool(np.all(np.abs(slope - wanted) < 0.2))


def term_sign(engine: Engine, output: Output, of: Named) -> int:
    """+1 or −1 where the output moves one for one with the quantity, as x − r does with either; else 0."""
    if not of.unit.dimension.matches(output.unit.dimension):
        return 0
    slope = _slope(engine.nominal[output.budget], output, of)
    return next((sign for sign in (1, -1) if _is_about(slope, sign)), 0)


def is_reference(state: State, output: Output, kind: str, of: Named) -> bool:
    """Whether the error falls one for one with the quantity, as it does with the reference value."""
    if kind == "value" or of.budget != output.budget:
        return False
    slope = _slope(state, output, of)
    if not of.unit.dimension.matches(output.unit.dimension):
        slope = slope * state.values[of.name] * (output.unit.is_ratio or output.unit.is_quotient)
    return _is_about(slope, -1 if kind == "error" else 1)


def is_relative(engine: Engine, output: Output) -> bool:
    """Whether an error is relative. In µV/V or without a unit it is, unless it is a difference of readings."""
    unit, state = output.unit, engine.nominal[output.budget]
    if unit.is_share or not (unit.is_quotient or not unit.parts):
        return unit.is_share
    return not any(
        term_sign(engine, output, Named(output.budget, name, item.unit))
        and abs(float(state.values[name])) > 2 * abs(output.value)
        for name, item in state.budget.inputs.items()
    )
