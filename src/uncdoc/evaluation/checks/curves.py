"""A curve that the model uses about another origin than its coefficients are about."""

import math
from collections.abc import Iterator

from uncdoc.errors import Finding
from uncdoc.evaluation.budget import Budget
from uncdoc.evaluation.state import State
from uncdoc.expression.calculus import evaluate
from uncdoc.expression.tree import Call, Name, Node, Product, Sum, names, walk
from uncdoc.expression.unit_symbols import ATMOSPHERE, ICE_POINT
from uncdoc.expression.units import written
from uncdoc.findings import budgets as catalogue
from uncdoc.findings.entry import Part

_ZEROS = {"celsius": ICE_POINT, "gauge": ATMOSPHERE, "kelvin": 0.0, "absolute": 0.0}


def origin_findings(state: State) -> Iterator[Finding]:
    """A finding for each equation that counts x from another origin than its curve's coefficients do."""
    budget = state.budget
    coefficients = {name: item.coefficient for name, item in budget.inputs.items() if item.coefficient}
    # A straight line's slope alone is the same about any origin.
    with_others = {found.curve.id for found in coefficients.values() if found.power != 1}
    for slope, coefficient in coefficients.items():
        curve = coefficient.curve
        if coefficient.power != 1 or curve.id not in with_others:
            continue
        for name, x in _multiplying(budget, slope):
            used = _origin_of(state, x)
            if used is None or math.isclose(used, curve.origin, abs_tol=1e-6 * abs(curve.width)):
                continue
            distance = float(evaluate(x, state.values))
            yield catalogue.CURVE_ORIGIN.at(
                budget.equations.places[name],
                Part.BUDGET.named(budget.id),
                name=name,
                curve=curve.name,
                used=written(used, curve.x_unit),
                origin=written(curve.origin, curve.x_unit),
                taken=written(distance + curve.origin, curve.x_unit, 6),
                other=written(distance + used, curve.x_unit, 6),
            )


def _multiplying(budget: Budget, slope: str) -> Iterator[tuple[str, Node]]:
    """Each equation in which the slope multiplies one thing, as in b·x or x·(b + c·x), with that thing."""
    for name, tree in budget.model.equations.items():
        for node in walk(tree):
            if isinstance(node, Product) and [side for side, _ in node.factors] == [1, 1]:
                (_, first), (_, second) = node.factors
                for own, other in ((first, second), (second, first)):
                    if _starts_with(own, slope):
                        yield name, other


def _starts_with(node: Node, slope: str) -> bool:
    """Whether an expression is the slope, or a sum that has it as a term."""
    if isinstance(node, Name):
        return node.name == slope
    terms = [term for _, term in node.terms] if isinstance(node, Sum) else []
    return any(isinstance(term, Name) and term.name == slope for term in terms)


def _origin_of(state: State, x: Node) -> float | None:
    """What is subtracted in x, in SI; None where its form does not say."""
    budget = state.budget
    while isinstance(x, Name) and x.name in budget.model.equations and x.name not in budget.spec.guess:
        x = budget.model.equations[x.name]
    if isinstance(x, Call) and x.function.name in _ZEROS:
        return _ZEROS[x.function.name]
    if isinstance(x, Name):
        item = budget.inputs.get(x.name)
        return None if not item or item.origin or item.kind.counted else 0.0
    if not isinstance(x, Sum):
        return None
    subtracted = [term for sign, term in x.terms if sign < 0]
    if not subtracted or not all(_is_exact(budget, term) for term in subtracted):
        return None
    origin = sum(float(evaluate(term, state.values)) for term in subtracted)
    added = [term for sign, term in x.terms if sign > 0]
    calls = [term.function.name for term in added if isinstance(term, Call)]
    return origin + sum(_ZEROS.get(name, 0.0) for name in calls)


def _is_exact(budget: Budget, node: Node) -> bool:
    """Whether an expression has only constants, and inputs without uncertainty."""
    for name in names(node):
        item = budget.inputs.get(name)
        is_exact_input = item is not None and not item.terms and not item.origin
        if name not in budget.spec.constants and not is_exact_input:
            return False
    return True
