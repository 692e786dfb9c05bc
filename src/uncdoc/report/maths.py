"""Expression trees as HTML and CSS, which wraps, can be searched and lays out quickly."""

import unicodedata
from collections.abc import Mapping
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
_GREEK = {
    spelling: unicodedata.lookup(f"GREEK {case} LETTER {name.replace('lambda', 'lamda').upper()}")
    for name in _LETTERS.split()
    for spelling, case in ((name, "SMALL"), (name.capitalize(), "CAPITAL"))
}
_STACKED = 'class="f"'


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
        prefix, base = base, subscripts.pop(0)
    return Markup(f"{prefix}<i>{escape(base)}</i>{_subscript(subscripts)}")


def _subscript(parts: list[str]) -> str:
    return f"<sub>{escape(','.join(parts))}</sub>" if parts else ""


def function_name(name: str) -> Markup:
    base, *subscripts = [_GREEK.get(part, part) for part in name.split("_")]
    words = [" ".join(subscripts)] if subscripts else []
    return Markup(f"{escape(base.replace('co2', 'CO₂'))}{_subscript(words)}")


def formula(node: Node, *, flat: bool = False, shown: Mapping[str, Markup] | None = None) -> Markup:
    """An expression as HTML. `flat` keeps it on one line; `shown` has the markup of names that are not symbols."""
    return Markup(_Setter(shown or {}).set(node, flat))


def equation(name: str, node: Node, *, flat: bool = False) -> Markup:
    return symbol(name) + " = " + formula(node, flat=flat)


def derivative(of: str, by: str) -> Markup:
    return Markup("∂{}/∂{}").format(symbol(of), symbol(by))


def _bracketed(html: str) -> str:
    return f'<span class="b">{html}</span>' if _STACKED in html else f"({html})"


class _Setter:
    """Typesets a tree as HTML. `shown` has the markup of names that are not symbols."""

    def __init__(self, shown: Mapping[str, Markup]) -> None:
        self.shown = shown

    def set(self, node: Node, flat: bool) -> str:
        match node:
            case Number(_, text):
                return _number(text)
            case Name(name):
                return str(self.shown.get(name) or symbol(name))
            case Sum(terms):
                text = "".join(
                    (" + " if sign > 0 else " − ") + self.inner(term, node, flat) for sign, term in terms
                )
                # The first term has no operator before it, only its sign.
                return "−" + text[3:] if terms[0][0] < 0 else text[3:]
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
        html = self.set(node, flat)
        return _bracketed(html) if is_grouped(node, parent) else html

    def product(self, node: Product, flat: bool) -> str:
        above = [factor for side, factor in node.factors if side == 1]
        below = [factor for side, factor in node.factors if side == -1]
        below.sort(key=lambda factor: not isinstance(factor, Number))
        if not below:
            return self.juxtaposed(above, node, flat)
        if flat:
            divisor = self.juxtaposed(below, node, True)
            divisor = f"({divisor})" if len(below) > 1 or _is_scientific(below[0]) else divisor
            return f"{self.juxtaposed(above, node, True)}/{divisor}"
        top, bottom = (
            self.set(side[0], True) if len(side) == 1 else self.juxtaposed(side, node, True)
            for side in (above, below)
        )
        return f"<span {_STACKED}><span>{top}</span><span>{bottom}</span></span>"

    def juxtaposed(self, factors: list[Node], parent: Node, flat: bool) -> str:
        html, follows_word = "", False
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
        name = node.function.name
        first = node.arguments[0]
        if name == "sqrt":
            html = self.set(first, flat)
            return _raised(_bracketed(html), "1/2") if _STACKED in html else f'√<span class="r">{html}</span>'
        if name == "abs":
            return f"|{self.set(first, True)}|"
        arguments = [self.set(argument, True) for argument in _arguments(node)]
        if name in SCALE_MARKS:
            return _marked(arguments[0], SCALE_MARKS[name].subscript, is_symbol=isinstance(first, Name))
        if name == "if_below":
            return self.cases(node, flat)
        labels = [""] * (len(arguments) - len(node.keywords)) + [f"{escape(key)}: " for key in node.keywords]
        return f"{function_name(name)}({', '.join(a + b for a, b in zip(labels, arguments, strict=True))})"

    def cases(self, node: Call, flat: bool) -> str:
        """A step function's values, each with its condition, one under the other unless `flat`."""
        steps, otherwise = steps_of(node)
        lines = []
        for index, step in enumerate(steps):
            condition = f"{self.set(step.left, True)} &lt; {self.set(step.right, True)}"
            if isinstance(step.left, Number):
                condition = f"{self.set(step.right, True)} &gt; {self.set(step.left, True)}"
            lines.append(
                f"{self.set(step.value, True)}&ensp;{'otherwise, if' if index else 'if'} {condition}"
            )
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
    """A name such as 'range', which beside another factor would read as part of a phrase."""
    return isinstance(node, Name) and node.name.isalpha() and len(node.name) > 2 and node.name not in _GREEK


def _arguments(call: Call) -> list[Node]:
    """The least of several minima is written as one minimum, and likewise the greatest."""
    name, found = call.function.name, list[Node]()
    for argument in written_arguments(call):
        if name in ("min", "max") and isinstance(argument, Call) and argument.function.name == name:
            found += _arguments(argument)
        else:
            found.append(argument)
    return found


def _marked(html: str, subscript: str, *, is_symbol: bool) -> str:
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
