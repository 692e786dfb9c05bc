"""Put equations in order, and solve those that depend on themselves."""

import math
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from uncdoc.expression.calculus import evaluate
from uncdoc.expression.model_functions import ModelFunction
from uncdoc.expression.tree import Array, Call, Name, Node, Sum, children, rebuilt
from uncdoc.gum.equalities import Equality

_ITERATIONS, _HALVINGS, _CONVERGED = 60, 25, 2e-15
Residuals = Callable[[list[Array]], list[Array]]


@dataclass(frozen=True)
class Step:
    """One equation, or a loop in the order of one pass through it."""

    names: tuple[str, ...]
    iterated: tuple[str, ...] = ()  # the loop's unknowns: with these given, the rest follow


def ordered_steps(arguments: Mapping[str, list[str]], guessed: Container[str]) -> list[Step]:
    steps = []
    for members in strong_components(arguments):
        if len(members) == 1 and members[0] not in arguments[members[0]]:
            steps.append(Step(tuple(members)))
            continue
        iterated, order, waiting = [name for name in members if name in guessed], [], list(members)
        while waiting:
            ready = [n for n in waiting if all(a in iterated or a not in waiting for a in arguments[n])]
            if not ready:
                iterated.append(next(name for name in waiting if name not in iterated))
            order += ready
            waiting = [name for name in waiting if name not in ready]
        steps.append(Step(tuple(order), tuple(iterated)))
    return steps


def strong_components(graph: Mapping[str, list[str]]) -> list[list[str]]:
    """Groups of names that depend on each other, each after what it needs (Tarjan, without recursion)."""
    position = {name: index for index, name in enumerate(graph)}
    index: dict[str, int] = {}
    low: dict[str, float] = {}
    stack: list[str] = []
    found = []
    for root in graph:
        path = [] if root in index else [(root, iter(graph[root]))]
        while path:
            name, rest = path[-1]
            if name not in index:
                low[name] = index[name] = len(index)
                stack.append(name)
            for other in rest:
                if other in graph and other not in index:
                    path.append((other, iter(graph[other])))
                    break
            else:
                path.pop()
                low[name] = min([low[name], *(low[other] for other in graph[name] if other in graph)])
                if low[name] == index[name]:
                    members = [stack.pop()]
                    while members[-1] != name:
                        members.append(stack.pop())
                    low |= dict.fromkeys(members, math.inf)
                    found.append(sorted(members, key=position.__getitem__))
    return found


def stacked(rows: list[list[Array]]) -> Array:
    """A matrix whose entries may be arrays, as one matrix at every point."""
    entries = np.broadcast_arrays(*(entry for row in rows for entry in row))
    return np.stack(entries, axis=-1).reshape(*entries[0].shape, len(rows), -1)


def solve_stacked(matrix: list[list[Array]], right: list[Array], least: float = 0.0) -> list[Array]:
    """One small linear system at every point; NaN where its determinant is no larger than `least`."""
    if len(right) == 1:
        return [np.where(np.abs(matrix[0][0]) > least, right[0] / matrix[0][0], math.nan)]
    system = stacked([[*row, entry] for row, entry in zip(matrix, right, strict=True)])
    usable = np.abs(np.linalg.det(system[..., :-1])) > least
    square = np.where(usable[..., None, None], system[..., :-1], np.eye(len(right)))
    solution = np.linalg.solve(square, system[..., -1:])
    return [np.where(usable, solution[..., row, 0], math.nan) for row in range(len(right))]


class Loop:
    """A loop's equations, made ready to be solved many times."""

    def __init__(self, step: Step, equations: Mapping[str, Node], equalities: Sequence[Equality]) -> None:
        self.step = step
        self.equalities = equalities
        self.equations = {name: equations[name] for name in step.names}
        if not equalities:  # those refer to parts of the equations as they are
            self.equations = {name: _written_out(node) for name, node in self.equations.items()}
        # What does not depend on the unknowns is computed once, for all passes.
        self.fixed_parts = _fixed_parts(self.equations.values(), step.names)


def solve_loop(loop: Loop, given: Mapping[str, Array], guesses: list[Array]) -> dict[str, Array]:
    """The values of a loop's names."""
    step, equations, equalities = loop.step, loop.equations, loop.equalities
    fixed: dict[Node, Array] = {}
    shared: dict[Node, Array] = {}
    for node in loop.fixed_parts:
        fixed[node] = evaluate(node, given, shared)

    def one_pass(unknowns: list[Array]) -> dict[str, Array]:
        values = {**given, **dict(zip(step.iterated, unknowns, strict=True))}
        results = {}
        for name in step.names:
            results[name] = evaluate(equations[name], values, dict(fixed))
            if name not in step.iterated:
                values[name] = results[name]
        return results

    def residuals(unknowns: list[Array]) -> list[Array]:
        results = one_pass(unknowns)
        return [results[name] - x for name, x in zip(step.iterated, unknowns, strict=True)]

    # Near zero, an unknown is judged against its floor instead of its own size.
    floors = {
        name: np.where(guess == 0, 1e-12, 1e-6 * np.abs(guess))
        for name, guess in zip(step.iterated, guesses, strict=True)
    }
    with np.errstate(all="ignore"):
        if equalities:
            start = {**given, **one_pass(guesses), **dict(zip(step.iterated, guesses, strict=True))}
            for equality in equalities:
                # A slope that moved with the unknown would make a root of every pole.
                fixed[equality.slope] = evaluate(equality.slope, start)
                floors[equality.unknown] = np.fmax(floors[equality.unknown], _floor(equality, start))
        solution = _newton(residuals, guesses, list(floors.values()))
    return one_pass(solution) | dict(zip(step.iterated, solution, strict=True))


def _floor(equality: Equality, values: Mapping[str, Array]) -> Array:
    """A size of the unknown against which the rounding of the equation's terms is small."""
    size: Array = np.zeros(())
    for side in (equality.left, equality.right):
        for term in children(side) if isinstance(side, Sum) else (side,):
            size = size + np.abs(evaluate(term, values))
    return np.asarray(1e-4 * size / np.abs(evaluate(equality.slope, values)))


def _written_out(node: Node) -> Node:
    """The expression with the formulas of its model functions, so that their fixed parts can be seen."""
    node = rebuilt(node, _written_out)
    if isinstance(node, Call) and isinstance(node.function, ModelFunction) and not node.function.routine:
        return node.function.written_out(node.arguments, node.keywords)
    return node


def _fixed_parts(equations: Iterable[Node], unknowns: Container[str]) -> list[Node]:
    """The largest parts of the equations that hold none of the unknowns."""
    moves: dict[Node, bool] = {}  # a part that stands in many places is looked at once
    fixed: dict[Node, None] = {}

    def look_at(node: Node) -> bool:
        if node not in moves:
            still = [child for child in children(node) if not look_at(child)]
            is_unknown = isinstance(node, Name) and node.name in unknowns
            moves[node] = is_unknown or len(still) < len(children(node))
            if moves[node]:
                fixed.update(dict.fromkeys(still))
        return moves[node]

    for equation in equations:
        look_at(equation)
    return list(fixed)


def _newton(residuals: Residuals, x: list[Array], floors: list[Array]) -> list[Array]:
    """Damped Newton iteration at every point at once; NaN where it finds no solution."""
    r = residuals(x)
    stuck: Array = np.zeros((), bool)
    jacobian, before = None, np.zeros(())
    for _ in range(_ITERATIONS):
        scales = [np.maximum(np.abs(value), floor) for value, floor in zip(x, floors, strict=True)]
        size = _norm(r, scales)
        active = (size > _CONVERGED) & ~stuck
        if not active.any():
            break
        # The slopes are kept for as long as each step gains three digits.
        if jacobian is None or (active & (size > 1e-3 * before)).any():
            jacobian = _jacobian(residuals, x, r, scales)
        newton, before = solve_stacked(jacobian, [-value for value in r]), size
        # Where the slope vanishes, plain substitution moves on.
        steps = [_where(np.isfinite(step), step, value) for step, value in zip(newton, r, strict=True)]
        for _ in range(_HALVINGS):
            tried = [_where(active, value + step, value) for value, step in zip(x, steps, strict=True)]
            r_tried = residuals(tried)
            better = active & (_norm(r_tried, scales) < size)
            x = [_where(better, new, old) for new, old in zip(tried, x, strict=True)]
            r = [_where(better, new, old) for new, old in zip(r_tried, r, strict=True)]
            stuck = stuck | (active & ~better & (size < 1e-12))  # at the rounding floor
            active = active & ~better & ~stuck
            if not active.any():
                break
            steps = [step / 2 for step in steps]
        stuck = stuck | active
    scales = [np.maximum(np.abs(value), floor) for value, floor in zip(x, floors, strict=True)]
    solved = _norm(r, scales) < 1e-10
    for floor in floors:
        solved = solved & np.isfinite(floor)
    return [np.where(solved, value, math.nan) for value in x]


def _where(condition: Array, chosen: Array, otherwise: Array) -> Array:
    """As `np.where`, but quick in the usual case that every point takes the same step."""
    if np.shape(chosen) == np.shape(condition) and condition.all():
        return chosen
    return np.where(condition, chosen, otherwise)


def _jacobian(residuals: Residuals, x: list[Array], r: list[Array], scales: list[Array]) -> list[list[Array]]:
    columns = []
    for index, scale in enumerate(scales):
        h = 1e-7 * np.where(x[index] == 0, np.maximum(scale, np.abs(r[index])), scale)
        moved = residuals([value + h if i == index else value for i, value in enumerate(x)])
        columns.append([(after - before) / h for after, before in zip(moved, r, strict=True)])
    return [list(row) for row in zip(*columns, strict=True)]


def _norm(residuals: list[Array], scales: list[Array]) -> Array:
    size: Array = np.sqrt(sum((r / scale) ** 2 for r, scale in zip(residuals, scales, strict=True)))
    return size
