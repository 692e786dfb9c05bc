"""The unit in which an intermediate value is shown: the one that its author would expect."""

from uncdoc.evaluation.budget import Budget
from uncdoc.expression.dimension import NUMBER, TEMPERATURE, Dimension
from uncdoc.expression.model_functions import ModelFunction
from uncdoc.expression.tree import Call, Name, Node, Power, Product, Sum
from uncdoc.expression.units import ONE, Unit, parse_unit

_MOST_PARTS = 3  # of a unit such as kg/(m³ bar)


def display_units(budget: Budget) -> dict[str, Unit]:
    """The unit of every name of the model. An intermediate takes that of its terms where it is simple."""
    units = {name: budget.unit_of(name) for name in (*budget.spec.constants, *budget.inputs, *budget.outputs)}
    written = {unit.dimension for unit in units.values()}
    for step in budget.model.steps:
        for name in step.names:
            if name not in units:
                units[name] = _of_intermediate(budget, name, units, written)
    return units


def _of_intermediate(budget: Budget, name: str, units: dict[str, Unit], written: set[Dimension]) -> Unit:
    dimension = budget.scope.dimensions[name]
    usual = budget.unit_of(name)
    if dimension in (NUMBER, TEMPERATURE) or budget.scope.kinds[name].points:
        return usual
    composed = _composed(budget.model.equations[name], units)
    most_parts = len(usual.parts)
    if dimension in written:  # a unit that the author uses gives way only to a shorter one
        most_parts -= 1
    elif isinstance(
        budget.model.equations[name], Sum | Call
    ):  # it reads best as its terms, or its function, have it
        most_parts = max(most_parts, _MOST_PARTS)
    if composed and composed.dimension == dimension and len(composed.parts) <= most_parts:
        return composed
    return usual


def _composed(node: Node, units: dict[str, Unit]) -> Unit | None:
    """The unit that an expression's own terms and factors give it, or None where they give none."""
    match node:
        case Name(name):
            unit = units.get(name)
            if not unit:
                return None
            return ONE if unit.dimension == NUMBER else unit.difference()
        case Sum(terms):
            return _composed(terms[0][1], units)
        case Product(factors):
            product = ONE
            for side, factor in factors:
                unit = _composed(factor, units)
                if unit is None:
                    return None
                product = product.per(unit if side < 0 else ONE.per(unit))
            return product
        case Call(ModelFunction(unit=text)):
            unit = parse_unit(text)
            return ONE if unit.dimension == NUMBER else unit.difference()
        case Power():
            return None
    return ONE
