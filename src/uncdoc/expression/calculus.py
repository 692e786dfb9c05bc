"""Evaluate and differentiate expression trees."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Protocol, cast

import numpy as np

from uncdoc.expression.algebra import ONE, add, literal, multiply, power, signed
from uncdoc.expression.functions import call
from uncdoc.expression.tree import Array, Call, Name, Node, Number, Partial, Power, Product, Sum, names


class _HasPartials(Protocol):
    """A function that gives the value of its own derivatives, as a model function does."""

    def partial(self, arguments: list[Array], keywords: tuple[str, ...], index: int) -> Array:
        """The value of the derivative by one argument."""


def scalar(value: float) -> Array:
    """A numpy number, so that dividing by zero gives infinity, as it does in an array."""
    return cast("Array", np.float64(value))


def evaluate(node: Node, values: Mapping[str, Array], known: dict[Node, Array] | None = None) -> Array:
    """The value, with NaN or infinity where there is none. `known` keeps the values of shared subtrees."""
    with np.errstate(all="ignore"):
        return _value(node, values, known)


def _value(node: Node, values: Mapping[str, Array], known: dict[Node, Array] | None) -> Array:
    if isinstance(node, Name):
        return values[node.name]
    if isinstance(node, Number):
        return scalar(node.value)
    if known is not None and node in known:
        return known[node]
    match node:
        case Sum(((sign, first), *terms)):
            result = _value(first, values, known) if sign > 0 else -_value(first, values, known)
            for sign, term in terms:
                part = _value(term, values, known)
                result = result + part if sign > 0 else result - part
        case Product(((side, first), *factors)):
            result = _value(first, values, known) if side > 0 else 1 / _value(first, values, known)
            for side, factor in factors:
                part = _value(factor, values, known)
                result = result * part if side > 0 else result / part
        case Power(base, Number(2 | 3 | 4 | 8 as whole)):
            result = _whole_power(_value(base, values, known), int(whole))
        case Power(base, exponent):
            result = _value(base, values, known) ** _value(exponent, values, known)
        case Call(function, arguments, keywords):
            result = function.value([_value(part, values, known) for part in arguments], keywords)
        case Partial(Call(function, arguments, keywords), index):
            given = [_value(part, values, known) for part in arguments]
            result = cast(_HasPartials, function).partial(given, keywords, index)
    if known is not None:
        known[node] = result
    return result


def _whole_power(x: Array, exponent: int) -> Array:
    """x to the power 2, 3, 4 or 8, by squaring, which is several times faster than pow()."""
    square = x * x
    if exponent == 2:
        return square
    if exponent == 3:
        return square * x
    return _whole_power(square, exponent // 2)


def gradient(node: Node, known: dict[Node, dict[str, Node]] | None = None) -> dict[str, Node]:
    """The partial derivative by every name, in one pass."""
    known = {} if known is None else known
    if node in known:
        return known[node]
    terms: dict[str, list[tuple[int, Node]]] = defaultdict(list)
    if isinstance(node, Name):
        terms[node.name].append((1, ONE))
    elif isinstance(node, Sum):
        for sign, term in node.terms:
            for name, slope in gradient(term, known).items():
                terms[name].append((sign, slope))
    else:
        # The chain rule.
        for index, operand in enumerate(_operands(node)):
            if inner := gradient(operand, known):
                outer = _slope(node, index)
                for name, slope in inner.items():
                    terms[name].append((1, multiply([(1, outer), (1, slope)])))
    known[node] = {name: add(parts) for name, parts in terms.items()}
    return known[node]


def _operands(node: Node) -> list[Node]:
    match node:
        case Product(factors):
            return [factor for _, factor in factors]
        case Power(base, exponent):
            return [base, exponent]
        case Call(_, arguments):
            return list(arguments)
    return []


def _slope(node: Node, index: int) -> Node:
    """The derivative of a node by one of its operands."""
    if isinstance(node, Product):
        side, factor = node.factors[index]
        own = [] if side > 0 else [(1, signed(-1)), (-1, power(factor, signed(2)))]
        return multiply([*node.factors[:index], *own, *node.factors[index + 1 :]])
    if isinstance(node, Power):
        if index == 1:
            return multiply([(1, node), (1, call("ln", node.base))])
        exponent = literal(node.exponent)
        lowered = add([(1, node.exponent), (-1, ONE)]) if exponent is None else signed(exponent - 1)
        return multiply([(1, node.exponent), (1, power(node.base, lowered))])
    assert isinstance(node, Call)
    return node.function.derivative(node, index)


def compact_gradient(name: str, node: Node) -> dict[str, Node]:
    """Derivatives of `name = node` written with `name` itself, as ∂q/∂d = 2q/d, where it is a product.

    These divide by factors that may be zero, so they serve for printing only.
    """
    whole: Node = Name(name)
    if isinstance(node, Sum):
        variable = [(sign, term) for sign, term in node.terms if names(term)]
        if len(variable) != 1:
            return {}
        # In y = product + 1, the product is y − 1.
        taken_off = [(-sign, term) for sign, term in node.terms if not names(term)]
        whole = add([(1, whole), *taken_off])
        _, node = variable[0]
    return {by: multiply([(1, whole), (1, slope)]) for by, slope in _relative_gradient(node, {}).items()}


def _relative_gradient(node: Node, known: dict[Node, dict[str, Node]]) -> dict[str, Node]:
    """The relative derivative ∂ln|node|/∂name, by every name."""
    parts: list[tuple[Node, Node]]
    if isinstance(node, Product):
        parts = [(signed(side), factor) for side, factor in node.factors]
    elif isinstance(node, Power) and not names(node.exponent):
        parts = [(node.exponent, node.base)]
    elif isinstance(node, Call) and node.function.name == "sqrt":
        parts = [(multiply([(-1, signed(2))]), node.arguments[0])]
    else:
        return {by: multiply([(1, slope), (-1, node)]) for by, slope in gradient(node, known).items()}
    terms: dict[str, list[tuple[int, Node]]] = defaultdict(list)
    for weight, part in parts:
        for by, slope in _relative_gradient(part, known).items():
            terms[by].append((1, multiply([(1, weight), (1, slope)])))
    return {by: add(slopes) for by, slopes in terms.items()}
