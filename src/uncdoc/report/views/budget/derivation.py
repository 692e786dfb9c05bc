"""Sensitivities in the author's own steps: each equation by its arguments, then the chain rule."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from markupsafe import Markup

from uncdoc.evaluation.display_units import display_units
from uncdoc.evaluation.results import BudgetResult, Result
from uncdoc.evaluation.state import State
from uncdoc.expression.algebra import ZERO, add, multiply
from uncdoc.expression.calculus import compact_gradient, evaluate
from uncdoc.expression.tree import Name, Node, as_text, walk
from uncdoc.report import figures
from uncdoc.report.maths import derivative, formula, symbol

# In a formula, the name @z stands for the coefficient c(z). No author can write such a name.
_ONE = "@1"  # the result's own coefficient
_STACKED_FROM = 24  # symbols and operations


@dataclass(frozen=True)
class Step:
    """One row of a derivation: a sensitivity coefficient, its formula and its value."""

    coefficient: Markup
    formula: Markup
    value: str
    unit: str
    check: str  # how the numerical derivative compares; nothing for an intermediate
    confirmed: bool
    is_number: bool  # its formula has no symbol

    @property
    def trivial(self) -> bool:
        """A confirmed constant, such as 1 or 1/3, whose formula says no more than its value in the table."""
        return bool(self.check) and self.confirmed and self.is_number

    @property
    def length(self) -> int:
        """About how many characters its line takes."""
        return len(f"{self.coefficient.striptags()} = {self.formula.striptags()} = {self.value} {self.unit}")


def _coefficient(name: str) -> Markup:
    return Markup("<i>c</i>({})").format(symbol(name))


def _readable(state: State, name: str) -> dict[str, Node]:
    """Each derivative of an equation in its shorter form, provided that this gives the same number."""
    model = state.budget.model
    slopes = dict(model.derivatives[name])
    if name in model.equalities:
        return slopes
    for by, compact in compact_gradient(name, model.equations[name]).items():
        exact = float(state.partials[name][by])
        same = math.isclose(float(evaluate(compact, state.values)), exact, rel_tol=1e-9)
        if same and _size(compact) < _size(slopes[by]):
            slopes[by] = compact
    return slopes


def _chain_rule(state: State, output: str) -> tuple[dict[str, Node], list[str]]:
    """The formula of the output's sensitivity to each name, and the intermediates that need a row of their own."""
    terms: dict[str, list[tuple[int, Node]]] = {output: [(1, Name(_ONE))]}  # each with its sign
    intermediates = []
    for step in state.budget.model.steps_behind(output):
        for name in reversed(step.names):
            # Where the result moves one for one with a quantity, that needs no coefficient.
            moves_with_result = name == output or as_text(add(terms.get(name, [(1, ZERO)]))) == "1"
            weight: list[tuple[int, Node]] = []
            if step.iterated or not moves_with_result:
                intermediates.append(name)
                weight = [(1, Name(f"@{name}"))]
            for by, slope in _readable(state, name).items():
                terms.setdefault(by, []).append((1, multiply([*weight, (1, slope)])))
    return {name: add(own) for name, own in terms.items()}, intermediates


def derivation(evaluated: BudgetResult, result: Result, inputs: Sequence[str]) -> tuple[Step, ...]:
    """The rows that derive a result's sensitivities: intermediate quantities first, then the inputs."""
    output = result.output.name
    slopes, intermediates = _chain_rule(evaluated.state, output)
    shown = {f"@{name}": _coefficient(name) for name in intermediates}
    shown[_ONE] = Markup("1")
    order = [*intermediates, *inputs]
    units = display_units(evaluated.budget)
    values = []
    for name in order:
        in_si = float(evaluated.state.sensitivities[output].get(name, 0))
        values.append(figures.number(in_si / result.unit.per(units[name]).factor, 5))
    rows = []
    for name, value in zip(order, figures.aligned(values), strict=True):
        check, confirmed = _check(result, name)
        slope = slopes.get(name, ZERO)
        rows.append(
            Step(
                coefficient=derivative(output, name) if name in inputs else _coefficient(name),
                formula=_typeset(slope, shown),
                value=value,
                unit=figures.per_unit(result.unit, units[name]),
                check=check,
                confirmed=confirmed,
                is_number=not any(isinstance(node, Name) and node.name != _ONE for node in walk(slope)),
            )
        )
    return tuple(rows)


def _size(node: Node) -> int:
    return sum(1 for _ in walk(node))


def _typeset(node: Node, shown: Mapping[str, Markup]) -> Markup:
    """A formula, stacked only if it is long: rows of one line make a shorter and quicker table."""
    return formula(node, flat=_size(node) < _STACKED_FROM, shown=shown)


def _check(result: Result, name: str) -> tuple[str, bool]:
    """The text of the numerical check on a sensitivity, and whether it agrees."""
    if name not in result.numerical:
        return "", True
    numerical, agrees = result.numerical[name]
    text = "✓" if agrees else figures.number(numerical)
    return text, agrees
