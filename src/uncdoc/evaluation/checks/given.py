"""The inputs and constants of a budget, which several checks treat alike."""

from uncdoc.errors import Where
from uncdoc.evaluation.budget import Budget
from uncdoc.expression.units import Unit


def given_units(budget: Budget) -> dict[str, Unit]:
    """The unit of each input and constant."""
    return {name: budget.unit_of(name) for name in (*budget.inputs, *budget.spec.constants)}


def declared_at(budget: Budget, name: str) -> Where:
    """The line of an input or a constant."""
    return budget.spec.at("inputs" if name in budget.inputs else "constants", name)
