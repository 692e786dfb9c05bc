"""Any quantity of a budget's chain, found by its name."""

from collections.abc import Mapping

from uncdoc.assessment.calibration.results import Abscissa
from uncdoc.evaluation.engine import Engine
from uncdoc.evaluation.measurands import Measurand, find_named
from uncdoc.evaluation.structure import carriers_of
from uncdoc.expression.tree import Array
from uncdoc.gum.model import Values


def find_quantity(engine: Engine, budget: str, target: str) -> Abscissa:
    """The quantity of this name. Unlike a variable, it may be computed, as a flow rate is from volume and time."""
    named = find_named(engine, budget, target)
    found = engine.budget(named.budget)
    name = named.name
    entry = found.outputs.get(name) or found.spec.inputs.get(name) or found.spec.constants.get(name)
    return Abscissa(found.id, name, named.unit, entry.description if entry else "")


def values_of(engine: Engine, quantity: Abscissa, values: Mapping[str, Values]) -> Array:
    """A quantity's values in SI, taken from the values of each budget."""
    output = engine.budget(quantity.budget).outputs.get(quantity.name)
    return values[quantity.budget][quantity.name] + (output.shift if output else 0.0)


def is_reference(engine: Engine, measurand: Measurand, quantity: Abscissa) -> bool:
    """Whether it is the standard's value, rather than the item's indication or a condition."""
    carriers = set(carriers_of(engine, quantity.budget, quantity.name))
    reference = set(measurand.reference.carriers) if measurand.reference else set()
    is_read = any(variable.name in engine.budget(variable.budget).inputs for variable in carriers)
    return measurand.is_error and is_read and carriers <= reference
