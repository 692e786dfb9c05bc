"""Any quantity of a budget's chain, found by its name."""

from collections.abc import Mapping

from uncdoc.assessment.calibration.results import Abscissa
from uncdoc.errors import Invalid, nearest, quoted
from uncdoc.evaluation.engine import Engine
from uncdoc.evaluation.state import State
from uncdoc.expression.tree import Array


def find_quantity(engine: Engine, budget: str, target: str) -> Abscissa:
    """Unlike a variable, it may be computed, as a flow rate is from a volume and a time."""
    owner, _, name = target.rpartition(".")
    chain = [engine.budget(other) for other in engine.chain(budget)]
    having = [b for b in chain if owner in ("", b.id) and name in b.scope.values]
    if not having:
        known = [n if b.id == budget else f"{b.id}.{n}" for b in chain for n in b.scope.values]
        raise Invalid(
            f"{quoted(target)} is not a quantity of '{budget}' or of a budget that it draws on.",
            nearest(target, known) + "Add it to the budget's inputs, or give it an equation.",
        )
    found = having[-1]
    if len(having) > 1 and found.id != budget:
        raise Invalid(f"Several budgets have a quantity '{name}'.", f"Write, say, {found.id}.{name}.")
    entry = found.outputs.get(name) or found.spec.inputs.get(name) or found.spec.constants.get(name)
    return Abscissa(found.id, name, found.unit_of(name), entry.description if entry else "")


def values_of(quantity: Abscissa, states: Mapping[str, State]) -> Array:
    """In SI."""
    state = states[quantity.budget]
    return (
        state.value(quantity.name) if quantity.name in state.budget.outputs else state.values[quantity.name]
    )
