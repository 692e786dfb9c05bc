"""What an error of indication is an error of, and so what a share beside it means."""

from dataclasses import dataclass

from uncdoc.evaluation.engine import Engine
from uncdoc.evaluation.outputs import Output
from uncdoc.expression.units import Unit


@dataclass(frozen=True)
class Named:
    """Any input, constant or computed quantity of a budget's chain."""

    budget: str
    name: str
    unit: Unit


def find_named(engine: Engine, budget: str, target: str) -> Named:
    found, name = (
        engine.owner(budget, target, "a quantity", lambda b: b.scope.values),
        target.rpartition(".")[2],
    )
    return Named(found.id, name, found.unit_of(name))


def slope(engine: Engine, output: Output, of: Named) -> float:
    """Of the output, at the estimates and in SI; 0 for a quantity of an earlier budget."""
    own = engine.nominal[output.budget].sensitivities[output.name]
    return float(own.get(of.name, 0)) if of.budget == output.budget else 0.0


def is_term(engine: Engine, output: Output, of: Named) -> bool:
    """Whether the output moves one for one with the quantity, as x − r does with either."""
    return of.unit.dimension.matches(output.unit.dimension) and abs(abs(slope(engine, output, of)) - 1) < 0.2


def is_relative(engine: Engine, output: Output) -> bool:
    """Whether an error is relative. In µV/V or without a unit it is, unless it is a difference of readings."""
    unit, state = output.unit, engine.nominal[output.budget]
    if unit.is_share or not (unit.is_quotient or not unit.parts):
        return unit.is_share
    return not any(
        is_term(engine, output, Named(output.budget, name, item.unit))
        and abs(float(state.values[name])) > 2 * abs(output.value)
        for name, item in state.budget.inputs.items()
    )
