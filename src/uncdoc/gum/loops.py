"""Put equations in order, and solve those that depend on themselves."""

import math
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from uncdoc.expression.calculus import evaluate
from uncdoc.expression.model_functions import ModelFunction
from uncdoc.expression.tree import Array, Call, Name, Node, Sum, children, rebuilt
from uncdoc.gum.equalities import Equality
from uncdoc.gum.newton import find_root


@dataclass(frozen=True)
class Step:
    """One equation, or a loop in the order of one pass through it."""

    names: tuple[str, ...]
    iterated: tuple[str, ...] = ()  # the loop's unknowns: with these given, the rest follow


def ordered_steps(arguments: Mapping[str, list[str]], guessed: Container[str]) -> list[Step]:
    """The equations in an order in which they can be evaluated. `arguments` has the names that each uses."""
    steps = []
    for members in strong_components(arguments):
        if len(members) == 1 and members[0] not in arguments[members[0]]:
            steps.append(Step(tuple(members)))
        else:
            steps.append(_loop_step(members, arguments, guessed))
    return steps


def _loop_step(members: list[str], arguments: Mapping[str, list[str]], guessed: Container[str]) -> Step:
    """One pass through a loop. Where the guessed names do not break it, others become unknowns too."""
    iterated = [name for name in members if name in guessed]
    order: list[str] = []
    waiting = list(members)
    while waiting:
        missing = set(waiting) - set(iterated)
        ready = [name for name in waiting if missing.isdisjoint(arguments[name])]
        if not ready:
            iterated.append(min(missing, key=waiting.index))
        order += ready
        waiting = [name for name in waiting if name not in ready]
    return Step(tuple(order), tuple(iterated))


def strong_components(graph: Mapping[str, list[str]]) -> list[list[str]]:
    """Groups of names that depend on each other, each after what it needs (Tarjan, without recursion)."""
    position = {name: index for index, name in enumerate(graph)}
    index: dict[str, int] = {}  # in the order of the visits
    low: dict[str, float] = {}  # the earliest visit that a name leads back to; infinite once it has a group
    stack: list[str] = []
    found = []
    for root in graph:
        if root in index:
            continue
        path = [(root, iter(graph[root]))]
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
    step = loop.step
    fixed: dict[Node, Array] = {}
    shared: dict[Node, Array] = {}
    for node in loop.fixed_parts:
        fixed[node] = evaluate(node, given, shared)

    def one_pass(unknowns: list[Array]) -> dict[str, Array]:
        values = {**given, **dict(zip(step.iterated, unknowns, strict=True))}
        results = {}
        for name in step.names:
            results[name] = evaluate(loop.equations[name], values, dict(fixed))
            if name not in step.iterated:
                values[name] = results[name]
        return results

    def residuals(unknowns: list[Array]) -> list[Array]:
        results = one_pass(unknowns)
        return [results[name] - x for name, x in zip(step.iterated, unknowns, strict=True)]

    floors = {}  # near zero, an unknown is judged against its floor instead of its own magnitude
    for name, guess in zip(step.iterated, guesses, strict=True):
        floors[name] = np.where(guess == 0, 1e-12, 1e-6 * np.abs(guess))
    with np.errstate(all="ignore"):
        if loop.equalities:
            start = {**given, **one_pass(guesses), **dict(zip(step.iterated, guesses, strict=True))}
            for equality in loop.equalities:
                # A slope that moved with the unknown would make a root of every pole.
                fixed[equality.slope] = evaluate(equality.slope, start)
                floors[equality.unknown] = np.fmax(floors[equality.unknown], _floor(equality, start))
        solution = find_root(residuals, guesses, list(floors.values()))
    return one_pass(solution) | dict(zip(step.iterated, solution, strict=True))


def _floor(equality: Equality, values: Mapping[str, Array]) -> Array:
    """A magnitude of the unknown against which the rounding of the equation's terms is small."""
    total: Array = np.zeros(())
    for side in (equality.left, equality.right):
        terms = children(side) if isinstance(side, Sum) else (side,)
        for term in terms:
            total = total + np.abs(evaluate(term, values))
    return np.asarray(1e-4 * total / np.abs(evaluate(equality.slope, values)))


def _written_out(node: Node) -> Node:
    """The expression with the formulas of its model functions, so that their fixed parts can be seen."""
    node = rebuilt(node, _written_out)
    if isinstance(node, Call) and isinstance(node.function, ModelFunction) and not node.function.routine:
        return node.function.written_out(node.arguments, node.keywords)
    return node


def _fixed_parts(equations: Iterable[Node], unknowns: Container[str]) -> list[Node]:
    """The largest parts of the equations that hold none of the unknowns."""
    seen: dict[Node, bool] = {}  # a part that stands in many places is looked at once
    fixed: dict[Node, None] = {}

    def holds_unknown(node: Node) -> bool:
        if node not in seen:
            fixed_children = [child for child in children(node) if not holds_unknown(child)]
            is_unknown = isinstance(node, Name) and node.name in unknowns
            seen[node] = is_unknown or len(fixed_children) < len(children(node))
            if seen[node]:
                fixed.update(dict.fromkeys(fixed_children))
        return seen[node]

    for equation in equations:
        holds_unknown(equation)
    return list(fixed)
