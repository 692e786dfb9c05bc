"""Any quantity of a budget's chain, found by its name."""

from collections.abc import Mapping

from uncdoc.assessment.calibration.results import Abscissa
from uncdoc.assessment.indication import find_named
from uncdoc.evaluation.engine import Engine
from uncdoc.evaluation.state import State
from uncdoc.expression.tree import Array


def find_quantity(engine: Engine, budget: str, target: str) -> Abscissa:
    """Unlike a variable, it may be computed, as a flow rate is from a volume and a time."""
    named = find_named(engine, budget, target)
    found, name = engine.budget(named.budget), named.name
    entry = found.outputs.get(name) or found.spec.inputs.get(name) or found.spec.constants.get(name)
    return Abscissa(found.id, name, named.unit, entry.description if entry else "")


def values_of(quantity: Abscissa, states: Mapping[str, State]) -> Array:
    """In SI."""
    state = states[quantity.budget]
    return (
        state.value(quantity.name) if quantity.name in state.budget.outputs else state.values[quantity.name]
    )
