"""The functions that any model may call."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np

from uncdoc.errors import Invalid
from uncdoc.expression.algebra import ONE, ZERO, add, multiply, negate, power
from uncdoc.expression.tree import Array, Call, Function, Node, Number, number
from uncdoc.expression.unit_symbols import ATMOSPHERE, ICE_POINT

_SEVERAL = 0  # the count of a function that takes from two to `_MOST_ARGUMENTS`
_MOST_ARGUMENTS = 20


@dataclass(frozen=True, eq=False)
class Builtin:
    """A mathematical function, with its derivative by each argument."""

    name: str
    compute: Callable[..., Any]
    slope: Callable[[Call, int], Node]
    count: int = 1  # of its arguments

    def check_arguments(self, count: int, keywords: tuple[str, ...]) -> None:
        """Refuse a call with the wrong number of arguments, or with named ones."""
        if self.count == _SEVERAL:
            is_possible = 2 <= count <= _MOST_ARGUMENTS
            wanted = f"2 to {_MOST_ARGUMENTS} arguments"
        else:
            is_possible = count == self.count
            wanted = "one argument" if self.count == 1 else f"{self.count} arguments"
        if keywords or not is_possible:
            raise Invalid(
                f"{self.name}() takes {wanted}, without names.",
                "Check its commas; numbers in equations have a decimal point.",
            )

    def value(self, arguments: Sequence[Array], keywords: tuple[str, ...]) -> Array:
        """The function's value at these arguments."""
        result: Array = self.compute(*arguments)
        return result

    def derivative(self, call: Call, index: int) -> Node:
        """The derivative of a call by one of its arguments, as an expression."""
        return self.slope(call, index)


def call(name: str, *arguments: Node) -> Call:
    """A call of the built-in function of this name."""
    return Call(BUILTINS[name], arguments)


def _over(*divisors: Node) -> Node:
    """1 over the product of the divisors."""
    return multiply((-1, divisor) for divisor in divisors)


def _one_and_square(sign: int, x: Node) -> Node:
    """1 + x² or 1 − x²."""
    return add([(1, ONE), (sign, power(x, number(2)))])


def _extreme_slope(node: Call, index: int) -> Node:
    """The derivative of min() or max(): 1 where this argument is the one chosen. A tie goes to the first."""

    def if_beats(first: Node, second: Node, then: Node, otherwise: Node) -> Node:
        if node.function.name == "min":
            return call("if_below", first, second, then, otherwise)
        return call("if_below", second, first, then, otherwise)

    def best(others: tuple[Node, ...]) -> Node:
        return others[0] if len(others) == 1 else Call(node.function, others)

    argument = node.arguments[index]
    earlier = node.arguments[:index]
    later = node.arguments[index + 1 :]
    slope: Node = ONE
    if later:
        slope = if_beats(best(later), argument, then=ZERO, otherwise=ONE)
    if earlier:
        slope = if_beats(argument, best(earlier), then=slope, otherwise=ZERO)
    return slope


def _step_slope(node: Call, index: int) -> Node:
    """The derivative of if_below(x, limit, below, otherwise): 1 by the branch that is taken."""
    x, limit = node.arguments[:2]
    if index == 2:
        return call("if_below", x, limit, ONE, ZERO)
    if index == 3:
        return call("if_below", x, limit, ZERO, ONE)
    return ZERO


def _if_below(x: Array, limit: Array, below: Array, otherwise: Array) -> Array:
    return np.where(np.isnan(x - limit), math.nan, np.where(x < limit, below, otherwise))


def _angle_slope(node: Call, index: int) -> Node:
    """The derivative of atan2(y, x)."""
    y, x = node.arguments
    radius_squared = add([(1, power(x, number(2))), (1, power(y, number(2)))])
    above = x if index == 0 else negate(y)
    return multiply([(1, above), (-1, radius_squared)])


def _erf(x: Array) -> Array:
    from scipy.special import erf

    return np.asarray(erf(x))[()]


def _erf_slope(x: Node) -> Node:
    bell = call("exp", negate(power(x, number(2))))
    return multiply([(1, number(2)), (1, bell), (-1, call("sqrt", Number(math.pi, "pi")))])


def _unary(name: str, compute: Callable[..., Any], slope: Callable[[Node], Node]) -> Builtin:
    return Builtin(name, compute, lambda node, _: slope(node.arguments[0]))


BUILTINS: dict[str, Function] = {
    function.name: function
    for function in [
        _unary("sqrt", np.sqrt, lambda x: _over(number(2), call("sqrt", x))),
        _unary("exp", np.exp, lambda x: call("exp", x)),
        _unary("ln", np.log, _over),
        _unary("log10", np.log10, lambda x: _over(x, call("ln", number(10)))),
        _unary("sin", np.sin, lambda x: call("cos", x)),
        _unary("cos", np.cos, lambda x: negate(call("sin", x))),
        _unary("tan", np.tan, lambda x: _over(power(call("cos", x), number(2)))),
        _unary("asin", np.arcsin, lambda x: _over(call("sqrt", _one_and_square(-1, x)))),
        _unary("acos", np.arccos, lambda x: negate(_over(call("sqrt", _one_and_square(-1, x))))),
        _unary("atan", np.arctan, lambda x: _over(_one_and_square(1, x))),
        Builtin("atan2", np.arctan2, _angle_slope, count=2),
        _unary("sinh", np.sinh, lambda x: call("cosh", x)),
        _unary("cosh", np.cosh, lambda x: call("sinh", x)),
        _unary("tanh", np.tanh, lambda x: _over(power(call("cosh", x), number(2)))),
        _unary("asinh", np.arcsinh, lambda x: _over(call("sqrt", _one_and_square(1, x)))),
        _unary(
            "acosh", np.arccosh, lambda x: _over(call("sqrt", add([(1, power(x, number(2))), (-1, ONE)])))
        ),
        _unary("atanh", np.arctanh, lambda x: _over(_one_and_square(-1, x))),
        _unary("erf", _erf, _erf_slope),
        _unary("abs", np.abs, lambda x: call("sign", x)),
        _unary("sign", np.sign, lambda _: ZERO),
        # Values are held absolute, so two of these four only declare the author's meaning.
        _unary("kelvin", lambda t: t, lambda _: ONE),
        _unary("celsius", lambda t: t - ICE_POINT, lambda _: ONE),
        _unary("absolute", lambda p: p, lambda _: ONE),
        _unary("gauge", lambda p: p - ATMOSPHERE, lambda _: ONE),
        Builtin("min", lambda *x: reduce(np.minimum, x), _extreme_slope, count=_SEVERAL),
        Builtin("max", lambda *x: reduce(np.maximum, x), _extreme_slope, count=_SEVERAL),
        Builtin("if_below", _if_below, _step_slope, count=4),
    ]
}
