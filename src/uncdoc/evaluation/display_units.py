"""The unit in which an intermediate value is shown: the one that its author would expect."""

from uncdoc.evaluation.budget import Budget
from uncdoc.expression.dimension import NUMBER, TEMPERATURE
from uncdoc.expression.tree import Name, Node, Power, Product, Sum
from uncdoc.expression.units import ONE, Unit


def display_units(budget: Budget) -> dict[str, Unit]:
    """For every name of the model. An intermediate takes its unit from its terms where that is simple."""
    units = {name: budget.unit_of(name) for name in (*budget.spec.constants, *budget.inputs, *budget.outputs)}
    written = {unit.dimension for unit in units.values()}
    for name in (name for step in budget.model.steps for name in step.names if name not in units):
        dimension = budget.scope.dimensions[name]
        composed = _composed(budget.model.equations[name], units)
        usual = dimension in (NUMBER, TEMPERATURE) or budget.scope.kinds[name].points
        longest = len(budget.unit_of(name).parts) - (dimension in written)
        if composed and not usual and composed.dimension == dimension and len(composed.parts) <= longest:
            units[name] = composed
        units.setdefault(name, budget.unit_of(name))
    return units


def _composed(node: Node, units: dict[str, Unit]) -> Unit | None:
    match node:
        case Name(name):
            unit = units.get(name)
            return unit and (ONE if unit.dimension == NUMBER else unit.difference())
        case Sum(terms):
            return _composed(terms[0][1], units)
        case Product(factors):
            product = ONE
            for side, factor in factors:
                if (unit := _composed(factor, units)) is None:
                    return None
                product = product.per(unit if side < 0 else ONE.per(unit))
            return product
        case Power():
            return None
    return ONE
