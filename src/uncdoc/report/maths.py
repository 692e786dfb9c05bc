"""Expression trees as HTML and CSS, which wraps, can be searched and lays out quickly."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from typing import NamedTuple

from markupsafe import Markup, escape

from uncdoc.expression.model_functions import ModelFunction
from uncdoc.expression.tree import (
    Call,
    Name,
    Node,
    Number,
    Partial,
    Power,
    Product,
    Sum,
    is_grouped,
    written_arguments,
)

_LETTERS = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau phi chi psi omega"
# The classes are style.css's: f for a fraction, b for tall brackets, r for a radicand and t for a tall base.
_STACKED = 'class="f"'
_WORD = re.compile(r"(?<!\d\u00a0)(?<![\w°])([^\W\d]\w*)")  # but not the unit of a number


def _greek_letters() -> dict[str, str]:
    """The letters by their names: δ for delta, and Δ for Delta."""
    letters = {}
    for name in _LETTERS.split():
        in_unicode = name.replace("lambda", "lamda").upper()
        letters[name] = unicodedata.lookup(f"GREEK SMALL LETTER {in_unicode}")
        letters[name.capitalize()] = unicodedata.lookup(f"GREEK CAPITAL LETTER {in_unicode}")
    return letters


_GREEK = _greek_letters()


class ScaleMark(NamedTuple):
    """How a temperature or a pressure is shown to be counted from a certain zero."""

    subscript: str
    meaning: str


_ABSOLUTE = ScaleMark("abs", "an absolute temperature or pressure")
SCALE_MARKS = {
    "kelvin": _ABSOLUTE,
    "absolute": _ABSOLUTE,
    "celsius": ScaleMark("°C", "a temperature counted from 273.15\u00a0K"),
    "gauge": ScaleMark("g", "a gauge pressure, counted from 101\u202f325\u00a0Pa"),
}


def plain_symbol(name: str) -> str:
    """A name with its Greek letters but no markup, for a chart's axis."""
    return "_".join(_GREEK.get(part, part) for part in name.split("_"))


def symbol(name: str) -> Markup:
    """`rho_ref` as an italic ρ with an upright subscript; `Delta_p` as Δp."""
    base, *subscripts = [_GREEK.get(part, part) for part in name.split("_") if part] or [name]
    prefix = ""
    if base in ("δ", "Δ") and subscripts and not subscripts[0][0].isdigit():
        prefix = base
        base = subscripts.pop(0)
    return Markup(f"{prefix}<i>{escape(base)}</i>{_subscript(subscripts)}")


def _subscript(parts: list[str]) -> str:
    return f"<sub>{escape(','.join(parts))}</sub>" if parts else ""


def function_name(name: str) -> Markup:
    """A function's name, upright, with what follows its first underscore as a subscript."""
    base, *subscripts = [_GREEK.get(part, part) for part in name.split("_")]
    if base == "co2":  # it has a subscript already
        return escape(" ".join(["CO₂", *subscripts]))
    return Markup(f"{escape(base)}{_subscript(subscripts)}")


def with_symbols(text: str, is_symbol: Callable[[str], object]) -> Markup:
    """A sentence in which each word that `is_symbol` is set as one."""
    parts: list[str] = []
    for index, part in enumerate(_WORD.split(text)):
        is_word = index % 2 == 1
        parts.append(symbol(part) if is_word and is_symbol(part) else part)
    return Markup().join(parts)


def formula(node: Node, *, flat: bool = False, shown: Mapping[str, Markup] | None = None) -> Markup:
    """An expression as HTML. `flat` keeps it on one line; `shown` has the markup of names that are not symbols."""
    return Markup(_Setter(shown or {}).set(node, flat))


def equation(name: str, node: Node, *, flat: bool = False) -> Markup:
    """The equation name = expression, as HTML."""
    return symbol(name) + " = " + formula(node, flat=flat)


def derivative(of: str, by: str) -> Markup:
    """The partial derivative ∂of/∂by, as HTML."""
    return Markup("∂{}/∂{}").format(symbol(of), symbol(by))


def _bracketed(html: str) -> str:
    return f'<span class="b">{html}</span>' if _STACKED in html else f"({html})"


class _Setter:
    """Typesets a tree as HTML. `shown` has the markup of names that are not symbols."""

    def __init__(self, shown: Mapping[str, Markup]) -> None:
        self.shown = shown

    def set(self, node: Node, flat: bool) -> str:
        """Any node. `flat` keeps quotients and cases on one line."""
        match node:
            case Number(_, text):
                return _number(text)
            case Name(name):
                return str(self.shown.get(name) or symbol(name))
            case Sum(terms):
                first_sign, first = terms[0]
                html = self.inner(first, node, flat)
                if first_sign < 0:
                    html = "−" + html
                for sign, term in terms[1:]:
                    html += " + " if sign > 0 else " − "
                    html += self.inner(term, node, flat)
                return html
            case Product():
                return self.product(node, flat)
            case Power(base, exponent):
                html = self.inner(base, node, flat)
                if html.endswith("</sup>") or html.startswith("√"):
                    html = f"({html})"
                return _raised(html, self.set(exponent, True))
            case Call():
                return self.call(node, flat)
            case Partial(call, index):
                assert isinstance(call.function, ModelFunction)
                by = call.function.signature(call.keywords)[index][0]
                return f"(∂{function_name(call.function.name)}/∂{symbol(by)})"

    def inner(self, node: Node, parent: Node, flat: bool) -> str:
        """A node within another, in brackets where it needs them."""
        html = self.set(node, flat)
        return _bracketed(html) if is_grouped(node, parent) else html

    def product(self, node: Product, flat: bool) -> str:
        """A product or a quotient. A number comes first in the divisor."""
        above = [factor for side, factor in node.factors if side == 1]
        below = [factor for side, factor in node.factors if side == -1]
        below.sort(key=lambda factor: not isinstance(factor, Number))
        if not below:
            return self.juxtaposed(above, node, flat)
        if flat:
            divisor = self.juxtaposed(below, node, True)
            if len(below) > 1 or _is_scientific(below[0]):
                divisor = f"({divisor})"
            return f"{self.juxtaposed(above, node, True)}/{divisor}"
        numerator = self.stacked_side(above, node)
        denominator = self.stacked_side(below, node)
        return f"<span {_STACKED}><span>{numerator}</span><span>{denominator}</span></span>"

    def stacked_side(self, factors: list[Node], parent: Node) -> str:
        """What stands above or below a fraction's line, where a lone sum needs no brackets."""
        if len(factors) == 1:
            return self.set(factors[0], True)
        return self.juxtaposed(factors, parent, True)

    def juxtaposed(self, factors: list[Node], parent: Node, flat: bool) -> str:
        """Factors side by side, with a sign between them only where they could be misread."""
        html = ""
        follows_word = False
        for factor in factors:
            text = self.inner(factor, parent, flat)
            # Digits side by side would read as one number, and c(x) (…) as a function.
            if text[0].isdigit():
                sign = " × "
            elif html.endswith(tuple(self.shown.values())) or follows_word or _is_word(factor):
                sign = " · "
            else:
                sign = " "
            html += sign + text if html else text
            follows_word = _is_word(factor)
        return html or "1"

    def call(self, node: Call, flat: bool) -> str:
        """A function's call, in the notation that it has in mathematics if there is one."""
        name = node.function.name
        first = node.arguments[0]
        if name == "sqrt":
            html = self.set(first, flat)
            if _STACKED in html:  # the root's sign cannot grow with a fraction
                return _raised(_bracketed(html), "1/2")
            return f'√<span class="r">{html}</span>'
        if name == "abs":
            return f"|{self.set(first, True)}|"
        arguments = [self.set(argument, True) for argument in _arguments(node)]
        if name in SCALE_MARKS:
            return _marked(arguments[0], SCALE_MARKS[name].subscript, is_symbol=isinstance(first, Name))
        if name == "if_below":
            return self.cases(node, flat)
        first_named = len(arguments) - len(node.keywords)
        for index, key in enumerate(node.keywords, first_named):
            arguments[index] = f"{escape(key)}: {arguments[index]}"
        return f"{function_name(name)}({', '.join(arguments)})"

    def cases(self, node: Call, flat: bool) -> str:
        """A step function's values, each with its condition, one under the other unless `flat`."""
        steps, otherwise = steps_of(node)
        lines = []
        for index, step in enumerate(steps):
            left = self.set(step.left, True)
            right = self.set(step.right, True)
            condition = f"{left} &lt; {right}"
            if isinstance(step.left, Number):
                condition = f"{right} &gt; {left}"
            conjunction = "otherwise, if" if index else "if"
            lines.append(f"{self.set(step.value, True)}&ensp;{conjunction} {condition}")
        lines.append(f"{self.set(otherwise, True)}&ensp;otherwise")
        if flat:
            return "(" + "; ".join(lines).replace("&ensp;", " ") + ")"
        return f'<span class="cases">{"<br>".join(lines)}</span>'


class Case(NamedTuple):
    """The value that a step function has where `left` is below `right`."""

    left: Node
    right: Node
    value: Node


def steps_of(node: Node) -> tuple[list[Case], Node]:
    """A step function's cases, of which the first that holds applies, and its value otherwise."""
    steps = []
    while isinstance(node, Call) and node.function.name == "if_below":
        steps.append(Case(*node.arguments[:3]))
        node = node.arguments[3]
    return steps, node


def _is_word(node: Node) -> bool:
    """Whether it is a name such as 'range', which beside another factor would read as part of a phrase."""
    return isinstance(node, Name) and node.name.isalpha() and len(node.name) > 2 and node.name not in _GREEK


def _arguments(call: Call) -> list[Node]:
    """The arguments to print. The least of several minima is written as one minimum, and likewise the greatest."""
    name = call.function.name
    found: list[Node] = []
    for argument in written_arguments(call):
        if name in ("min", "max") and isinstance(argument, Call) and argument.function.name == name:
            found += _arguments(argument)
        else:
            found.append(argument)
    return found


def _marked(html: str, subscript: str, *, is_symbol: bool) -> str:
    """A temperature or a pressure with the subscript of its scale."""
    if not is_symbol:
        return f"({html})<sub>{subscript}</sub>"
    if html.endswith("</sub>"):
        return f"{html.removesuffix('</sub>')},{subscript}</sub>"
    return f"{html}<sub>{subscript}</sub>"


def _is_scientific(node: Node) -> bool:
    return isinstance(node, Number) and "×" in _number(node.text)


def _raised(base: str, exponent: str) -> str:
    if base.startswith("<span class="):  # a tall base needs its exponent higher
        return f"{base}<sup class=t>{exponent}</sup>"
    return f"{base}<sup>{exponent}</sup>"


def _number(text: str) -> str:
    if text == "pi":
        return "π"
    mantissa, _, exponent = text.lower().partition("e")
    if exponent:
        power = f"10<sup>{int(exponent)}</sup>"
        mantissa = power if mantissa == "1" else f"{mantissa}\u202f×\u202f{power}"
    return mantissa.replace("-", "−")
