"""Constructors that tidy as they build, so that derivatives read as a person would write them."""

from collections.abc import Iterable

from uncdoc.expression.tree import Name, Node, Number, Power, Product, Sum, number

ZERO, ONE = number(0), number(1)


def literal(node: Node) -> float | None:
    """The value of a plain number or its negation. π stays a symbol."""
    match node:
        case Number(value, text) if text != "pi":
            return value
        case Sum(((sign, term),)) if (inner := literal(term)) is not None:
            return sign * inner
    return None


def signed(value: float) -> Node:
    return Sum(((-1, number(-value)),)) if value < 0 else number(value)


def add(terms: Iterable[tuple[int, Node]]) -> Node:
    kept: list[tuple[int, Node]] = []
    for sign, term in terms:
        if isinstance(term, Sum) and (sign > 0 or len(term.terms) == 1):
            kept += [(sign * inner_sign, inner) for inner_sign, inner in term.terms]
        elif literal(term) != 0:
            kept.append((sign, term))
    values = [literal(term) for _, term in kept]
    if None not in values:
        return signed(sum(sign * (value or 0) for (sign, _), value in zip(kept, values, strict=True)))
    return kept[0][1] if len(kept) == 1 and kept[0][0] > 0 else Sum(tuple(kept))


def negate(node: Node) -> Node:
    return add([(-1, node)])


def multiply(factors: Iterable[tuple[int, Node]]) -> Node:
    sign, above, below = 1, 1.0, 1.0
    kept: list[tuple[int, Node]] = []
    pending = list(factors)[::-1]
    while pending:
        side, factor = pending.pop()
        if isinstance(factor, Sum) and len(factor.terms) == 1:
            sign *= factor.terms[0][0]
            pending.append((side, factor.terms[0][1]))
        elif isinstance(factor, Product):
            pending += [(side * inner_side, inner) for inner_side, inner in reversed(factor.factors)]
        elif (value := literal(factor)) is not None:
            above, below = (above * value, below) if side > 0 else (above, below * value)
        else:
            kept.append((side, factor))
    if above == 0 and below != 0:
        return ZERO
    if above and below and (above / below).is_integer():
        above, below = above / below, 1.0
    elif above and below and (below / above).is_integer():
        above, below = 1.0, below / above
    kept = [(side, number(value)) for side, value in ((1, above), (-1, below)) if value != 1] + _merged(kept)
    product = ONE if not kept else kept[0][1] if len(kept) == 1 and kept[0][0] > 0 else Product(tuple(kept))
    return product if sign > 0 else Sum(((-1, product),))


def _merged(factors: list[tuple[int, Node]]) -> list[tuple[int, Node]]:
    """x·x as x². Nothing cancels across the bar: that would hide a division by zero."""
    counts: dict[tuple[int, object], tuple[Node, int]] = {}
    for side, factor in factors:
        key = side, factor.name if isinstance(factor, Name) else factor
        counts[key] = factor, counts.get(key, (factor, 0))[1] + 1
    return [(side, power(factor, number(count))) for (side, _), (factor, count) in counts.items()]


def power(base: Node, exponent: Node) -> Node:
    value = literal(exponent)
    return ONE if value == 0 else base if value == 1 else Power(base, exponent)
