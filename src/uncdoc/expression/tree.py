"""The one tree that is printed, differentiated, evaluated and written to the workbook.

Terms and factors keep the author's order. Nodes compare by identity, so that shared subtrees are cheap.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol, TypeAlias

from numpy.typing import NDArray

# One point, a sweep or a block of trials: a float64 scalar or a one-dimensional array.
Array: TypeAlias = NDArray[Any]


@dataclass(frozen=True, eq=False)
class Number:
    """A pure number."""

    value: float
    text: str  # as written; "pi" for π


@dataclass(frozen=True, eq=False)
class Name:
    """A quantity that is declared, or that an equation gives."""

    name: str


@dataclass(frozen=True, eq=False)
class Implied(Name):
    """An argument that the author did not write: a fraction of a gas, or a figure from a function's table."""

    part_of: str = ""  # the name that was written for it and its like, if any


@dataclass(frozen=True, eq=False)
class Sum:
    """Terms that are added or subtracted."""

    terms: tuple[tuple[int, Node], ...]  # sign and term; a negation is a sum of one term


@dataclass(frozen=True, eq=False)
class Product:
    """Factors and divisors."""

    factors: tuple[tuple[int, Node], ...]  # +1 multiplies, -1 divides


@dataclass(frozen=True, eq=False)
class Power:
    """A base raised to an exponent."""

    base: Node
    exponent: Node


class Function(Protocol):
    """What a model can call. Arguments and results are in SI."""

    @property
    def name(self) -> str:
        """What a model calls it."""

    def check_arguments(self, count: int, keywords: tuple[str, ...]) -> None:
        """Raise `Invalid` unless a call with `count` arguments, the last ones named, is well formed."""

    def value(self, arguments: Sequence[Array], keywords: tuple[str, ...]) -> Array:
        """Its value at these arguments."""

    def derivative(self, call: Call, index: int) -> Node:
        """The derivative of a call by one of its arguments."""


@dataclass(frozen=True, eq=False)
class Call:
    """A function with its arguments."""

    function: Function
    arguments: tuple[Node, ...]
    keywords: tuple[str, ...] = ()  # the names of the last arguments, where they were given by name


@dataclass(frozen=True, eq=False)
class Partial:
    """The derivative of a model function by one of its arguments."""

    call: Call
    index: int


Node: TypeAlias = Number | Name | Sum | Product | Power | Call | Partial


def number(value: float) -> Number:
    """A computed number as a node."""
    return Number(value, f"{value:.15g}")


def children(node: Node) -> tuple[Node, ...]:
    """A node's operands, in the order in which they are written."""
    match node:
        case Sum(parts) | Product(parts):
            return tuple(part for _, part in parts)
        case Power(base, exponent):
            return base, exponent
        case Call(_, arguments) | Partial(Call(_, arguments)):
            return arguments
    return ()


def walk(node: Node) -> Iterator[Node]:
    """Every node, in reading order."""
    pending = [node]
    while pending:
        node = pending.pop()
        yield node
        pending.extend(reversed(children(node)))


def names(node: Node) -> list[str]:
    """The names that an expression uses, each once, in the order in which they are written."""
    return list(dict.fromkeys(part.name for part in walk(node) if isinstance(part, Name)))


def rebuilt(node: Node, change: Callable[[Node], Node]) -> Node:
    """The same operation on changed operands."""
    match node:
        case Sum(parts) | Product(parts):
            return type(node)(tuple((sign, change(part)) for sign, part in parts))
        case Power(base, exponent):
            return Power(change(base), change(exponent))
        case Call(function, arguments, keywords):
            return Call(function, tuple(map(change, arguments)), keywords)
    return node


def substitute(node: Node, replacements: Mapping[str, Node]) -> Node:
    """The expression with other expressions in place of some of its names."""
    if isinstance(node, Name):
        return replacements.get(node.name, node)
    return rebuilt(node, lambda child: substitute(child, replacements))


def written_arguments(call: Call) -> list[Node]:
    """The arguments as the author wrote them, with a gas in place of its fractions."""
    written: list[Node] = []
    gas = ""
    for argument in call.arguments:
        if not isinstance(argument, Implied):
            written.append(argument)
        elif argument.part_of and argument.part_of != gas:
            gas = argument.part_of
            written.append(Name(gas))
    return written


def is_grouped(node: Node, parent: Node) -> bool:
    """Whether a child needs brackets when written on one line."""
    if isinstance(node, Number):
        return node.value < 0
    if isinstance(parent, Sum):
        return isinstance(node, Sum)
    if isinstance(parent, Product):
        return isinstance(node, Sum | Product)
    return isinstance(parent, Power) and isinstance(node, Sum | Product | Power)


def as_text(node: Node) -> str:
    """The expression on one line, as the parser reads it."""

    def inner(child: Node) -> str:
        return f"({as_text(child)})" if is_grouped(child, node) else as_text(child)

    match node:
        case Number(_, text) | Name(text):
            return text
        case Sum(terms):
            sign, term = terms[0]
            text = inner(term) if sign > 0 else f"-{inner(term)}"
            for sign, term in terms[1:]:
                text += f" + {inner(term)}" if sign > 0 else f" - {inner(term)}"
            return text
        case Product(factors):
            side, factor = factors[0]
            text = inner(factor) if side > 0 else f"1 / {inner(factor)}"
            for side, factor in factors[1:]:
                text += f" * {inner(factor)}" if side > 0 else f" / {inner(factor)}"
            return text
        case Power(base, exponent):
            return f"{inner(base)}^{inner(exponent)}"
        case Call(function, _, keywords):
            shown = [as_text(argument) for argument in written_arguments(node)]
            for index, keyword in enumerate(keywords, start=len(shown) - len(keywords)):
                shown[index] = f"{keyword}={shown[index]}"
            return f"{function.name}({', '.join(shown)})"
        case Partial(call, index):
            return f"d{index + 1}[{as_text(call)}]"
