"""Text to expression trees. Nothing a user writes reaches `eval`."""

import math
import re
from collections.abc import Container, Iterable, Mapping
from difflib import get_close_matches
from typing import NamedTuple

from uncdoc import limits
from uncdoc.errors import Invalid, quoted
from uncdoc.expression.functions import BUILTINS
from uncdoc.expression.numbers import parse_number, plain_text
from uncdoc.expression.tree import Call, Function, Name, Node, Number, Power, Product, Sum

NAME = re.compile(r"[^\W\d]\w*")
_TOKEN = re.compile(
    r"\s*(?:(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    rf"|(?P<name>{NAME.pattern})|(?P<sign>\*\*|\S))"
)
_OPERATORS = str.maketrans("×·⋅÷", "***/")


def parse_expression(
    text: str, functions: Mapping[str, Function] = BUILTINS, declared: Container[str] = ()
) -> Node:
    """The tree of an expression. Where `pi` is among the `declared` names, it is that name and not π."""
    if len(text) > limits.EXPRESSION_LENGTH:
        raise Invalid(
            f"The expression is longer than the limit of {limits.EXPRESSION_LENGTH} characters.",
            "Split it into several equations.",
        )
    parser = _Parser(plain_text(text).translate(_OPERATORS), functions, declared)
    node = parser.sum()
    if parser.ahead:
        raise parser.unexpected()
    return node


def split_equation(text: str) -> tuple[str, str]:
    """The name and the expression of `name = expression`."""
    name, equals, expression = (part.strip() for part in text.partition("="))
    if not equals or not NAME.fullmatch(name):
        raise Invalid(
            f"{quoted(text)} is not an equation.", "Write one name, then =, then an expression: y = a * b."
        )
    return name, expression


class _Token(NamedTuple):
    """A piece of an expression's text."""

    kind: str | None  # number, name or sign
    text: str


class _Parser:
    """Recursive descent, with one method for each level of precedence."""

    def __init__(self, text: str, functions: Mapping[str, Function], declared: Container[str]) -> None:
        self.text = text
        self.functions = functions
        self.declared = declared
        self.tokens = [_Token(match.lastgroup, match[0].strip()) for match in _TOKEN.finditer(text)]
        self.tokens.reverse()  # the next one is the last, and is taken with pop()
        self.depth = 0

    @property
    def ahead(self) -> str:
        """The next token, or nothing at the end."""
        return self.tokens[-1].text if self.tokens else ""

    def take(self, *signs: str) -> str:
        """Take the next token if it is one of these signs, and give it."""
        return self.tokens.pop().text if self.ahead in signs else ""

    def unexpected(self) -> Invalid:
        """The error for a next token that cannot stand here."""
        if not self.tokens:
            return Invalid(f"{quoted(self.text)} ends too early.", "Complete it and close its brackets.")
        kind, token = self.tokens[-1]
        remedy = "Use names, numbers, + - * / ^ and round brackets."
        if token == ",":
            remedy = "Numbers in equations have a decimal point, not a comma."
        elif kind != "sign" or token in "(%°":
            remedy = "Write * between factors. A number with a unit is declared under 'constants'."
        return Invalid(f"{quoted(token)} is out of place in {quoted(self.text)}.", remedy)

    def sum(self) -> Node:
        """Terms with + or - between them."""
        first_sign = -1 if self.take("+", "-") == "-" else 1
        first = self.product()
        terms = [(first_sign, first)]
        while sign := self.take("+", "-"):
            terms.append((1 if sign == "+" else -1, self.product()))
        if len(terms) == 1 and first_sign > 0:
            return first
        return Sum(tuple(terms))

    def product(self) -> Node:
        """Factors with * or / between them."""
        factors = [(1, self.factor())]
        while sign := self.take("*", "/"):
            factors.append((1 if sign == "*" else -1, self.factor()))
        if len(factors) > limits.PRODUCT_FACTORS:
            raise Invalid(
                f"A product has more than the limit of {limits.PRODUCT_FACTORS} factors.",
                "Split it into several equations.",
            )
        return factors[0][1] if len(factors) == 1 else Product(tuple(factors))

    def factor(self) -> Node:
        """An atom with any sign before it and any power after it."""
        self.depth += 1
        if self.depth > limits.EXPRESSION_DEPTH:
            raise Invalid(
                f"The expression is nested deeper than the limit of {limits.EXPRESSION_DEPTH} levels.",
                "Split it into several equations.",
            )
        node: Node
        if sign := self.take("+", "-"):
            node = self.factor() if sign == "+" else Sum(((-1, self.factor()),))
        else:
            node = self.atom()
            if self.take("^", "**"):
                node = Power(node, self.factor())
        self.depth -= 1
        return node

    def atom(self) -> Node:
        """A number, a name, a call, or a sum in brackets."""
        if self.take("("):
            return self.closed(self.sum())
        if not self.tokens or self.tokens[-1].kind == "sign":
            raise self.unexpected()
        kind, token = self.tokens.pop()
        if kind == "number":
            return Number(parse_number(token), token)
        if self.take("("):
            return self.closed(self.call(token))
        if token in ("pi", "π") and token not in self.declared:
            return Number(math.pi, "pi")
        return Name(token)

    def closed(self, node: Node) -> Node:
        """The node, once its closing bracket has been taken."""
        if not self.take(")"):
            raise self.unexpected()
        return node

    def call(self, name: str) -> Call:
        """A function's arguments, after its opening bracket."""
        if name == "log":
            raise Invalid("log() is ambiguous.", "Write ln() or log10().")
        if name not in self.functions:
            hint = "" if name in self.declared else _misspelt_function(name, self.functions)
            raise Invalid(f"{quoted(name)} is not a function.", f"{hint}To multiply, write {name} * (…).")
        arguments: list[Node] = []
        keywords: list[str] = []
        while not arguments or self.take(","):
            if len(self.tokens) > 1 and self.tokens[-2].text == "=":
                keywords.append(self.tokens.pop().text)
                self.tokens.pop()
            elif keywords:
                raise Invalid(f"In {name}(), a plain argument follows a named one.", "Put named ones last.")
            arguments.append(self.sum())
            self.refuse_decimal_comma()
        self.functions[name].check_arguments(len(arguments), tuple(keywords))
        return Call(self.functions[name], tuple(arguments), tuple(keywords))

    def refuse_decimal_comma(self) -> None:
        """Refuse a comma between digits, since max(x, 0,5) would be read as three arguments."""
        if self.ahead != ",":
            return
        if match := re.search(r"(?<![\w.])\d+,\d+(?![\d.])", self.text):
            raise Invalid(
                f"The comma in '{match[0]}' is ambiguous.",
                "Use a decimal point, or put a space after a comma that separates arguments.",
            )


def _misspelt_function(name: str, functions: Iterable[str]) -> str:
    """A hint for an unknown function. Only another spelling is offered as the same: rho_oil is not rho_air."""
    spelt = re.sub(r"^arc?(?=sin|cos|tan)", "a", name.lower())
    for function in functions:
        if function.lower() == spelt:
            return f"Did you mean '{function}'? "
    long = [function for function in functions if len(function) > 5 and len(name) > 5]
    if similar := get_close_matches(name, long, n=3, cutoff=0.75):
        return f"Functions with similar names, which may compute something else: {', '.join(similar)}. "
    return ""
