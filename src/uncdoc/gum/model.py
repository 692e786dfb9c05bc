"""The measurement model (GUM 4.1): its values, and its sensitivities by the chain rule."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, reduce

import numpy as np

from uncdoc.expression.calculus import evaluate, gradient, scalar
from uncdoc.expression.tree import Array, Name, Node, Sum, as_text, names
from uncdoc.gum.equalities import Equality
from uncdoc.gum.loops import Loop, Step, ordered_steps, solve_loop
from uncdoc.gum.matrices import solve_stacked
from uncdoc.gum.sources import net

Values = Mapping[str, Array]
Partials = Mapping[str, Mapping[str, Array]]


@dataclass(frozen=True, eq=False)
class Model:
    """Equations `name = expression`, with starting values for those that depend on themselves."""

    equations: Mapping[str, Node]
    guesses: Mapping[str, float]  # SI
    # By their unknowns, whose entries in `equations` are Newton's steps.
    equalities: Mapping[str, Equality] = field(default_factory=dict)

    def sides(self, name: str) -> tuple[Node, Node]:
        """The equation that gives a name, as its author wrote it."""
        if equality := self.equalities.get(name):
            return equality.written
        return Name(name), self.equations[name]

    def as_written(self, name: str) -> str:
        """The expression for a name, or the whole equation that is solved for it."""
        left, right = map(as_text, self.sides(name))
        return f"{left} = {right}" if name in self.equalities else right

    @cached_property
    def arguments(self) -> dict[str, list[str]]:
        """The names that each equation uses."""
        return {name: names(node) for name, node in self.equations.items()}

    @cached_property
    def steps(self) -> list[Step]:
        """The equations and loops, in the order of evaluation."""
        return ordered_steps(self.arguments, self.guesses)

    @cached_property
    def derivatives(self) -> dict[str, dict[str, Node]]:
        """The derivatives of each equation by its own arguments."""
        derivatives = {}
        for name, node in self.equations.items():
            equality = self.equalities.get(name)
            derivatives[name] = equality.derivatives if equality else gradient(node)
        return derivatives

    def evaluate(self, given: Values, start: Values | None = None) -> dict[str, Array]:
        """The given values and those of every equation; NaN where there is none."""
        values = dict(given)
        for step in self.steps:
            if step.iterated:
                guesses = [start[name] if start else scalar(self.guesses[name]) for name in step.iterated]
                values |= self._solved(step, values, guesses)
            else:
                values[step.names[0]] = evaluate(self.equations[step.names[0]], values)
        return values

    def _solved(self, step: Step, given: Values, guesses: list[Array]) -> dict[str, Array]:
        loop = self._loops[step]
        solution = solve_loop(loop, given, guesses)
        if not loop.equalities:
            return solution
        # The residuals were scaled by the slopes at the guess, which may be far from those at the solution.
        return solve_loop(loop, given, [solution[name] for name in step.iterated])

    @cached_property
    def _loops(self) -> dict[Step, Loop]:
        loops = {}
        for step in self.steps:
            if step.iterated:
                equalities = [self.equalities[name] for name in step.names if name in self.equalities]
                loops[step] = Loop(step, self.equations, equalities)
        return loops

    def partials(self, values: Values) -> Partials:
        """The values of `derivatives`."""
        partials = {}
        for name, slopes in self.derivatives.items():
            known: dict[Node, Array] = {}
            partials[name] = {by: _slope(slope, values, known) for by, slope in slopes.items()}
        return partials

    def sensitivities(self, output: str, partials: Partials) -> dict[str, Array]:
        """The total derivative of an output by each input and intermediate that it depends on."""
        total = {output: scalar(1)}
        with np.errstate(all="ignore"):
            for step in self.steps_behind(output):
                if step.iterated:
                    total |= _through_loop(step.names, partials, total)
                for name in step.names:
                    for by, slope in partials[name].items():
                        if by in step.names:
                            continue
                        part = total[name] * slope
                        total[by] = net(total[by], part) if by in total else part
        return total

    def steps_behind(self, output: str) -> Iterator[Step]:
        """The steps that an output depends on, last first."""
        needed = {output}
        for step in reversed(self.steps):
            if not needed.isdisjoint(step.names):
                for name in step.names:
                    needed.update(self.arguments[name])
                yield step


def _slope(node: Node, values: Values, known: dict[Node, Array]) -> Array:
    """The value of a derivative: exactly zero where its terms cancel but for rounding."""
    if not isinstance(node, Sum):
        return evaluate(node, values, known)
    with np.errstate(all="ignore"):
        return reduce(net, (sign * evaluate(term, values, known) for sign, term in node.terms))


def _through_loop(loop: tuple[str, ...], partials: Partials, total: Values) -> dict[str, Array]:
    """The implicit function theorem: c = b + Jᵀc for the loop's own names."""
    matrix = []
    for row in loop:
        matrix.append([float(row == name) - partials[name].get(row, scalar(0)) for name in loop])
    # An equation that holds for any value leaves only rounding noise to divide by.
    solution = solve_stacked(matrix, [total.get(name, scalar(0)) for name in loop], least=1e-10)
    return dict(zip(loop, solution, strict=True))
