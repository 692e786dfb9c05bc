"""A result as the quantity that a limit or a CMC stands beside: its reading, its span and its names."""

from collections.abc import Iterator

from uncdoc.amounts.meaning import Beside, Nature, PerSpan, Reading, Zero
from uncdoc.amounts.reader import AmountReader
from uncdoc.amounts.scope import Scope, canonical
from uncdoc.evaluation.engine import Engine, Variable
from uncdoc.evaluation.measurands import Measurand, Named, find_named
from uncdoc.evaluation.structure import Side, Sides, carriers_of, slope_by
from uncdoc.expression.algebra import add, multiply, signed
from uncdoc.expression.tree import Name, Node, names
from uncdoc.expression.units import Quantity, Unit


def result_reader(engine: Engine, measurand: Measurand) -> AmountReader:
    """The reader of amounts that stand beside a result. They are evaluated with `ChainValues`."""
    output = measurand.output
    beside = Beside(
        unit=output.unit,
        name=output.name,
        nature=measurand.nature,
        is_error=measurand.is_error,
        is_of_span=bool(measurand.is_error and measurand.sides and measurand.sides.scale),
        reading=_reading(engine, measurand),
        other_reading=_indication(measurand) if _is_against_a_setting(engine, measurand) else None,
        spans=_spans(engine, measurand),
        zero=Zero.CORRECTION if _is_sum_of_zeros(engine, measurand) else Zero.NO,
    )
    scope = _chain_scope(engine, output.budget)
    parameters = {
        name: given for name, given in _parameters(engine, measurand).items() if name not in scope.values
    }
    units = _units(engine, output.budget) if beside.spans else {}
    return AmountReader(beside, output.value, parameters, scope, units=units)


def _is_sum_of_zeros(engine: Engine, measurand: Measurand) -> bool:
    """Whether it is a budget of corrections alone, which has no value to take a percentage of."""
    if measurand.output.value != 0 or measurand.nature is not Nature.VALUE:
        return False
    for name in engine.chain(measurand.output.budget):
        if any(item.is_varied and item.reading == 0 for item in engine.budget(name).inputs.values()):
            return False  # that zero is a placeholder
    return True


def _reading(engine: Engine, measurand: Measurand) -> Reading | None:
    """What "of reading" is a percentage of, in the result's own terms."""
    if measurand.nature is Nature.DIFFERENCE:
        return _compared_reading(engine, measurand)
    if not (measurand.sides and measurand.sides.scale):
        return None
    for measured, slope in _measured(engine, measurand):
        counted = add([(1, Name(measured.id)), (1, signed(-measured.unit.offset))])
        return Reading(measured.name, multiply([(1, counted), (1, slope)]), measurand.output.unit)
    return None


def _spans(engine: Engine, measurand: Measurand) -> tuple[PerSpan, ...]:
    """The quantities in which a span may be given, each with the error that one SI unit of it makes."""
    found = list(_measured(engine, measurand))
    sides = measurand.sides
    if measurand.is_error and sides and sides.is_relative and len(sides.divisor) == 1:
        piece = sides.divisor[0]
        if isinstance(piece.node, Name):
            divisor = find_named(engine, piece.budget, piece.node.name)
            found.insert(0, (divisor, multiply([(-1, piece.qualified)])))
    return tuple(PerSpan(named.unit, slope) for named, slope in found)


def _units(engine: Engine, budget: str) -> dict[str, Unit]:
    """The unit of each input and constant along a chain, by the names of `ChainValues`."""
    units = {}
    for other in engine.chain(budget):
        own = engine.budget(other)
        for name in (*own.inputs, *own.spec.constants):
            units[f"{other}.{name}"] = own.unit_of(name)
            if other == budget:
                units[name] = own.unit_of(name)
    return units


def _measured(engine: Engine, measurand: Measurand) -> Iterator[tuple[Named, Node]]:
    """For an error that is a fraction: what is measured, with the error that one SI unit of it makes."""
    sides = measurand.sides
    against = measurand.against
    if not (measurand.is_error and sides and measurand.reference and measurand.indication):
        return
    reference = _sole_input(engine, sides, measurand.reference)
    indication = _sole_input(engine, sides, measurand.indication)
    candidates = []
    if sides.is_relative:
        candidates = [indication]
    elif sides.scale:
        # The reference goes before an indication of another kind, which may be a current with a live zero.
        is_signal = (
            reference
            and against == indication
            and against
            and against.unit.dimension != reference.unit.dimension
        )
        candidates = [None if is_signal else against, reference, indication]
    for named in filter(None, candidates):
        if slope := slope_by(engine, measurand.output, named.id):
            yield named, slope


def _sole_input(engine: Engine, sides: Sides, side: Side) -> Named | None:
    """The input that sets a side's magnitude, if there is just one besides any span."""
    spans = sides.scale.carriers if sides.scale else ()
    inputs = [variable for variable in side.carriers if engine.is_input(variable) and variable not in spans]
    if len(inputs) != 1:
        return None
    return Named(inputs[0].budget, inputs[0].name, inputs[0].unit)


def _is_against_a_setting(engine: Engine, measurand: Measurand) -> bool:
    """Whether the points are stated at something that is not compared: a nominal value, or a static pressure."""
    sides, against = measurand.sides, measurand.against
    if not (sides and against and measurand.nature is Nature.DIFFERENCE):
        return False
    return set(sides.compared).isdisjoint(carriers_of(engine, against.budget, against.name))


def _compared_reading(engine: Engine, measurand: Measurand) -> Reading | None:
    """The place of a certificate's point, or else the indication."""
    output, against = measurand.output, measurand.against
    if against and against.unit.dimension.matches(output.unit.dimension):
        result = engine.budget(against.budget).outputs.get(against.name)
        node = add([(1, Name(against.id)), (1, signed(result.shift if result else 0.0))])
        return Reading(against.name if against.budget == output.budget else against.id, node, against.unit)
    return _indication(measurand)


def _indication(measurand: Measurand) -> Reading | None:
    """The indication as a reading, on its own scale where that is °C or the like."""
    output, side = measurand.output, measurand.indication
    if not side:
        return None
    alike = [variable.unit for variable in side.carriers if variable.unit.dimension == output.unit.dimension]
    with_offset = [unit for unit in alike if unit.offset]
    unit = with_offset[0] if with_offset else output.unit.difference()
    node = add((1, piece.qualified) for piece in side.pieces)
    return Reading(names(node)[0].removeprefix(f"{output.budget}."), node, unit)


def _chain_scope(engine: Engine, budget: str) -> Scope:
    """Every name along a chain, as `ChainValues` names them."""
    own = engine.budget(budget).scope
    dimensions = dict(own.dimensions)
    kinds = dict(own.kinds)
    values = dict(own.values)
    for other in engine.chain(budget):
        scope = engine.budget(other).scope
        for name, value in scope.values.items():
            key = f"{other}.{name}"
            dimensions[key] = scope.dimensions[name]
            kinds[key] = scope.kinds[name]
            values[key] = value
    return Scope(dimensions, kinds, values)


def _parameters(engine: Engine, measurand: Measurand) -> dict[str, Quantity]:
    """The parameters of every input, as input.name, and by name alone where it is clear whose is meant.

    The span in the limit of an error is the item's. The reference may have a span too, and that is never taken.
    """
    reference = measurand.reference.carriers if measurand.reference else ()
    indication = measurand.indication.carriers if measurand.indication else ()
    parameters: dict[str, Quantity] = {}
    owners: dict[str, dict[Variable, Quantity]] = {}
    for budget in engine.chain(measurand.output.budget):
        for name, item in engine.budget(budget).inputs.items():
            if not item.reader:
                continue
            variable = engine.given(budget, name)
            for key, given in item.reader.parameters.items():
                parameters[f"{name}.{key}"] = given
                if variable not in reference:
                    owners.setdefault(canonical(key), {})[variable] = given
    for key, found in owners.items():
        of_the_item = [given for variable, given in found.items() if variable in indication]
        candidates = of_the_item or list(found.values())
        if len({(given.si, given.unit.dimension) for given in candidates}) == 1:
            parameters[key] = candidates[0]
    return parameters
