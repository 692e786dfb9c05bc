"""An item and its reference see the same quantity, so a range that moves one of them moves the other."""

from collections.abc import Iterator, Mapping

import numpy as np

from uncdoc.errors import Finding, Where, listed
from uncdoc.evaluation.budget import Budget
from uncdoc.evaluation.engine import Engine, Variable
from uncdoc.evaluation.measurands import ChainValues, Measurand, measurand_of
from uncdoc.evaluation.state import State
from uncdoc.evaluation.structure import Side
from uncdoc.expression.algebra import add
from uncdoc.expression.calculus import evaluate
from uncdoc.expression.tree import Array
from uncdoc.expression.units import written
from uncdoc.findings import points as catalogue
from uncdoc.findings.entry import Part
from uncdoc.gum.propagation import standard_uncertainty

Points = Mapping[Variable, Array]  # SI

_STEPS = 6  # of the secant method; a model that is linear in the input needs one
_SMALL = 0.1  # of the reading: a difference under this may be an error of indication


def held_side(engine: Engine, measurand: Measurand, moved: Points) -> Side | None:
    """The side of a comparison that stays at its estimates while the other moves."""
    sides = measurand.sides
    if not sides:
        return None
    # A constant, such as a K-factor, counts as moving its side only where no input moves.
    inputs = [variable for variable in moved if engine.is_input(variable)]
    for variables in (inputs, moved):
        plus_moves = any(variable in sides.plus.carriers for variable in variables)
        minus_moves = any(variable in sides.minus.carriers for variable in variables)
        if plus_moves and minus_moves:
            return None
        if plus_moves:
            return sides.minus
        if minus_moves:
            return sides.plus
    return None


def with_follower(engine: Engine, measurand: Measurand, points: Points) -> Points:
    """The points with the other side of a declared error set so that the item has no error at any of them."""
    held = held_side(engine, measurand, points) if measurand.is_error else None
    follower = _follower(engine, held, points) if held else None
    if follower and _is_unmistakable(engine, measurand, follower, points):
        # The error is linear in the input, or in its reciprocal.
        for power in (1.0, -1.0):
            found = _solved(engine, measurand, points, follower, power)
            if found is not None:
                return {**points, follower: found}
    return points


def _follower(engine: Engine, side: Side, points: Points) -> Variable | None:
    """The one input of a side that is read anew at each point."""
    free = []
    varied = []
    for variable in side.carriers:
        item = engine.budget(variable.budget).inputs.get(variable.name)
        if item and (item.spec.value or item.readings) and variable not in points:
            free.append(variable)
            if item.is_varied:
                varied.append(variable)
    alike = [variable for variable in varied if _is_like_a_moved_one(variable, points)]
    for candidates in (free, varied, alike):
        if len(candidates) == 1:
            return candidates[0]
    return None


def _is_unmistakable(engine: Engine, measurand: Measurand, follower: Variable, points: Points) -> bool:
    """Whether no other input could be the one that follows.

    In v/(s/t) − 1 the time stands on the side of v. Whether it or the distance follows v, no file says.
    """
    assert measurand.indication and measurand.reference
    item = engine.budget(follower.budget).inputs[follower.name]
    if item.is_varied or follower in measurand.indication.carriers or _is_like_a_moved_one(follower, points):
        return True
    inputs = [variable for variable in measurand.indication.carriers if engine.is_input(variable)]
    return all(variable in points for variable in inputs)


def _is_like_a_moved_one(variable: Variable, points: Points) -> bool:
    return any(variable.unit.dimension == other.unit.dimension for other in points)


def _solved(
    engine: Engine, measurand: Measurand, points: Points, follower: Variable, power: float
) -> Array | None:
    """The follower's values at which the error is zero, by secant steps in that power of it; or None."""
    output = measurand.output
    count = max(map(len, points.values()))

    def error(x: Array) -> Array:
        values = engine.values_at(output.budget, {**points, follower: x**power})
        return np.broadcast_to(values[output.budget][output.name], count)

    start = engine.budget(follower.budget).inputs[follower.name].reading or follower.unit.factor
    second_try = (1.001 * start) ** power
    before = np.full(count, start**power)
    x = np.full(count, second_try)
    with np.errstate(all="ignore"):
        error_before = error(before)
        for _ in range(_STEPS):
            error_now = error(x)
            change = error_now - error_before
            step = np.where(change != 0, error_now * (x - before) / change, 0.0)
            before = x
            error_before = error_now
            x = x - step
            if np.all(np.abs(step) <= 1e-11 * (np.abs(x) + abs(start**power))):
                solved: Array = x**power
                has_moved = np.any(x != second_try)  # or the error does not depend on the follower
                return solved if np.all(np.isfinite(solved)) and has_moved else None
    return None


def one_side_findings(
    engine: Engine,
    measurand: Measurand,
    points: Points,
    states: Mapping[str, State],
    where: Where,
    *,
    are_runs: bool,
) -> Iterator[Finding]:
    """The finding where one side is left behind, and the result runs away as no error of indication does."""
    held = held_side(engine, measurand, points)
    if held:
        is_suspect = measurand.is_error or _looks_like_error(engine, measurand, points)
    else:  # a declared error must not run away, whatever moves it
        is_suspect = measurand.is_error and measurand.sides is not None and not are_runs
    if not is_suspect:
        return
    output, state = measurand.output, states[measurand.output.budget]
    value = np.atleast_1d(state.value(output.name))
    u = standard_uncertainty(state.errors[output.name], state.correlations)
    # Runs are measured, so they hold true errors, which may be large.
    if are_runs:
        change = value - _when_equal(measurand)
        of_reading, of_u = 0.25, 300
    else:
        change = value - output.value
        of_reading, of_u = 0.05, 10
    if not held:  # the estimates may be placeholders with an absurd error of their own
        change = np.minimum(np.abs(change), np.abs(value))
    reading = np.maximum(_magnitude(measurand, states), _magnitude(measurand, engine.nominal))
    runs_away = (np.abs(change) > of_reading * reading) & (np.abs(change) > of_u * u)
    if np.any(runs_away):
        assert measurand.sides
        if not held:
            entry = catalogue.ERROR_RUNS_AWAY
        elif measurand.sides.is_factor:
            entry = catalogue.ONE_SIDE_OF_FACTOR
        elif measurand.is_error:
            entry = catalogue.ONE_SIDE_CANNOT_FOLLOW
        else:
            entry = catalogue.ONE_SIDE_MOVES
        left = [variable for variable in held.carriers if variable not in points] if held else []
        compared = measurand.sides.compared
        yield entry.at(
            where,
            Part.RESULT.named(output.id),
            moved=listed(f"'{variable.name}'" for variable in points if variable in compared),
            held=listed((f"'{variable.name}'" for variable in left), "or"),
            result=output,
            value=written(value[np.nanargmax(np.abs(change))], output.unit, 3),
        )


def _when_equal(measurand: Measurand) -> float:
    """The result where the item agrees with the reference."""
    return 1.0 if measurand.sides and measurand.sides.is_factor else 0.0


def _magnitude(measurand: Measurand, states: Mapping[str, State]) -> Array:
    """What the result would be small beside if it were an error: 1 for a relative one, or else the reading."""
    sides = measurand.sides
    if not sides or not sides.is_difference:
        return np.ones(1)
    zero = max(variable.unit.offset for variable in sides.plus.carriers)
    node = add((1, piece.qualified) for piece in sides.plus.pieces)
    magnitude: Array = np.abs(evaluate(node, ChainValues(states, measurand.output.budget)) - zero)
    return magnitude


def _looks_like_error(engine: Engine, measurand: Measurand, points: Points) -> bool:
    """Whether a result that is not declared an error seems to be one: it is small, or has a placeholder."""
    sides = measurand.sides
    assert sides

    def instruments(side: Side) -> set[str]:
        specs = (engine.budget(one.budget).spec.inputs.get(one.name) for one in side.carriers)
        return {spec.instrument for spec in specs if spec and spec.instrument}

    if instruments(sides.plus) & instruments(sides.minus):
        return False  # two readings of one instrument, as in weighing by difference
    moved = [variable for variable in points if variable in sides.compared]
    has_placeholder = any(engine.nominal[one.budget].values[one.name] == one.unit.offset for one in moved)
    error = abs(measurand.output.value - _when_equal(measurand))
    is_small = error <= _SMALL * float(np.max(_magnitude(measurand, engine.nominal)))
    return is_small or (has_placeholder and not sides.is_factor)


def zero_placeholders(engine: Engine, budget: Budget) -> set[str]:
    """The inputs that the file gives as zero, and that a range or a column replaces or moves along."""
    names = {name for name, item in budget.inputs.items() if item.is_varied}
    if not names:
        return names
    for output in budget.outputs.values():
        measurand = measurand_of(engine, output)
        if measurand.is_error and measurand.sides:
            names.update(
                variable.name for variable in measurand.sides.compared if variable.budget == budget.id
            )
    zeros = {name for name, item in budget.inputs.items() if item.reading == item.unit.offset}
    return names & zeros
