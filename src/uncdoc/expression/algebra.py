"""Constructors that tidy as they build, so that derivatives read as a person would write them."""

from collections.abc import Iterable

from uncdoc.expression.tree import Name, Node, Number, Power, Product, Sum, number

ZERO, ONE = number(0), number(1)


def literal(node: Node) -> float | None:
    """The value of a plain number or its negation, and None for anything else. π stays a symbol."""
    match node:
        case Number(value, text) if text != "pi":
            return value
        case Sum(((sign, term),)):
            inner = literal(term)
            if inner is not None:
                return sign * inner
    return None


def signed(value: float) -> Node:
    """A number as a node. A negative one is the negation of its magnitude, as the parser makes it."""
    return Sum(((-1, number(-value)),)) if value < 0 else number(value)


def add(terms: Iterable[tuple[int, Node]]) -> Node:
    """The sum of terms, each with its sign. Zeros are dropped, and a sum of plain numbers is worked out."""
    kept: list[tuple[int, Node]] = []
    for sign, term in terms:
        if isinstance(term, Sum) and (sign > 0 or len(term.terms) == 1):
            kept += [(sign * inner_sign, inner) for inner_sign, inner in term.terms]
        elif literal(term) != 0:
            kept.append((sign, term))
    values = [literal(term) for _, term in kept]
    if None not in values:
        return signed(sum(sign * (value or 0) for (sign, _), value in zip(kept, values, strict=True)))
    sign, first = kept[0]
    if len(kept) == 1 and sign > 0:
        return first
    return Sum(tuple(kept))


def counted_from(node: Node, zero: float) -> Node:
    """A value counted from the zero of its scale, as a temperature is from 0 °C."""
    return add([(1, node), (1, signed(-zero))])


def negate(node: Node) -> Node:
    """The expression with the opposite sign."""
    return add([(-1, node)])


def multiply(factors: Iterable[tuple[int, Node]]) -> Node:
    """The product of factors (+1) and divisors (−1), with its sign and its plain numbers gathered in front."""
    sign = 1
    above = below = 1.0  # the plain numbers on each side of the bar
    kept: list[tuple[int, Node]] = []
    pending = list(factors)[::-1]
    while pending:
        side, factor = pending.pop()
        if isinstance(factor, Sum) and len(factor.terms) == 1:  # a negation
            inner_sign, inner = factor.terms[0]
            sign *= inner_sign
            pending.append((side, inner))
        elif isinstance(factor, Product):
            pending += [(side * inner_side, inner) for inner_side, inner in reversed(factor.factors)]
        else:
            value = literal(factor)
            if value is None:
                kept.append((side, factor))
            elif side > 0:
                above *= value
            else:
                below *= value
    if above == 0 and below != 0:
        return ZERO
    product = _product(_coefficient(above, below) + _merged(kept))
    return product if sign > 0 else Sum(((-1, product),))


def _coefficient(above: float, below: float) -> list[tuple[int, Node]]:
    """The factors that stand for above/below, reduced where one divides the other."""
    if above and below and (above / below).is_integer():
        above, below = above / below, 1.0
    elif above and below and (below / above).is_integer():
        above, below = 1.0, below / above
    factors: list[tuple[int, Node]] = []
    if above != 1:
        factors.append((1, number(above)))
    if below != 1:
        factors.append((-1, number(below)))
    return factors


def _product(factors: list[tuple[int, Node]]) -> Node:
    if not factors:
        return ONE
    side, first = factors[0]
    if len(factors) == 1 and side > 0:
        return first
    return Product(tuple(factors))


def _merged(factors: list[tuple[int, Node]]) -> list[tuple[int, Node]]:
    """x·x as x². Nothing cancels across the bar: that would hide a division by zero."""
    counts: dict[tuple[int, object], tuple[Node, int]] = {}
    for side, factor in factors:
        identity = factor.name if isinstance(factor, Name) else factor
        _, count = counts.get((side, identity), (factor, 0))
        counts[side, identity] = factor, count + 1
    merged = []
    for (side, _), (factor, count) in counts.items():
        merged.append((side, factor if count == 1 else Power(factor, number(count))))
    return merged


def power(base: Node, exponent: Node) -> Node:
    """The base raised to the exponent, without an exponent of 0 or 1."""
    value = literal(exponent)
    if value == 0:
        return ONE
    if value == 1:
        return base
    return Power(base, exponent)
