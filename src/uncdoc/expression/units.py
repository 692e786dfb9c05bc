"""Units and quantities. Everything is computed in coherent SI, with temperature and pressure absolute."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple, TypeVar

import numpy as np

from uncdoc import limits
from uncdoc.errors import Invalid, quoted
from uncdoc.expression.dimension import NUMBER, Dimension, unit_text
from uncdoc.expression.numbers import plain_text, split_number
from uncdoc.expression.quantity_kinds import QuantityKind, quantity_kind
from uncdoc.expression.trade_units import LEVELS, METHOD_SCALES
from uncdoc.expression.tree import Array
from uncdoc.expression.unit_symbols import SYMBOLS, Scale, Symbol, look_up

X = TypeVar("X", float, Array)
DEGREES_REMEDY = "C and F are the coulomb and the farad; degrees are written °C or degC."


@dataclass(frozen=True)
class Unit:
    """A unit as it was written, with its factor to SI and the zero of its scale."""

    text: str  # as written
    factor: float
    dimension: Dimension
    parts: tuple[tuple[str, float], ...] = ()  # printed symbols and their powers
    scale: Scale = ""
    offset: float = 0.0

    def to_si(self, number: X) -> X:
        """The SI value of a point on this unit's scale. For a difference, multiply by `factor`."""
        return number * self.factor + self.offset

    def from_si(self, value: X) -> X:
        """The number that an SI value has on this unit's scale."""
        return (value - self.offset) / self.factor

    @property
    def is_share(self) -> bool:
        """Whether it is %, ‰, ppm or ppb, which may be a percentage of something."""
        return self._symbol in ("%", "‰", "ppm", "ppb")

    @property
    def is_ratio(self) -> bool:
        """Whether a relative error can be in it. Degrees of angle, %rh and mV/V have no dimension, but are not."""
        return self.is_share or not self.parts

    @property
    def is_quotient(self) -> bool:
        """Whether it divides two units of one kind, as µV/V and mm/m do."""
        if self._symbol in ("ppmv", "ppbv"):  # µL/L and nL/L
            return True
        return self.dimension == NUMBER and any(power < 0 for _, power in self.parts)

    @property
    def is_named_fraction(self) -> bool:
        """Whether it is a per cent that says what it is a fraction of: %rh, mol%, vol% or wt%."""
        return self._symbol in ("%rh", "mol%", "vol%", "wt%")

    @property
    def is_level(self) -> bool:
        """Whether it is in decibels, of a ratio or above a reference value."""
        return self._symbol == "dB" or self._symbol in LEVELS

    @property
    def quantity_kind(self) -> QuantityKind | None:
        """What it says of its quantity beyond the dimension, if anything."""
        return quantity_kind(self.parts)

    @property
    def _symbol(self) -> str:
        """The symbol, where the unit is just one."""
        if len(self.parts) != 1:
            return ""
        symbol, power = self.parts[0]
        return symbol if power == 1 else ""

    @property
    def is_degrees(self) -> bool:
        """Whether a value in it is a point on the Celsius or the Fahrenheit scale."""
        return self.scale in ("°C", "°F")

    def as_interval(self) -> "Unit":
        """The same unit, written the same way, for a difference."""
        return Unit(self.text, self.factor, self.dimension, self.parts)

    def difference(self) -> "Unit":
        """The unit in which a difference is printed: bar for barg."""
        if self.scale in ("gauge", "absolute"):
            symbol, _ = self.parts[0]
            return parse_unit(symbol[:-1])  # without its g or a
        if self._symbol in LEVELS:
            return parse_unit("dB")
        return self.as_interval()

    def per(self, other: "Unit") -> "Unit":
        """This unit over another, as a sensitivity coefficient has it."""
        above, below = self.difference(), other.difference()
        powers = dict(above.parts)
        for symbol, power in below.parts:
            powers[symbol] = powers.get(symbol, 0) - power
        parts = [(symbol, power) for symbol, power in powers.items() if power]
        dimension = above.dimension / below.dimension
        return Unit(unit_text(parts), above.factor / below.factor, dimension, tuple(parts))


ONE = Unit("1", 1.0, NUMBER)


@dataclass(frozen=True)
class Quantity:
    """A number with its unit."""

    number: float
    unit: Unit
    text: str = ""  # as written

    @property
    def si(self) -> float:
        """The SI value, as a point on its scale: 293.15 for 20 °C."""
        return self.unit.to_si(self.number)

    @property
    def si_difference(self) -> float:
        """The SI value, as a difference: 20 for 20 °C."""
        return self.number * self.unit.factor


def written(value: float, unit: Unit, figures: int = 9) -> str:
    """An SI value as text, in a unit."""
    number = f"{float(unit.from_si(value)) + 0.0:.{figures}g}"  # adding zero turns −0 into 0
    if 1e-7 <= abs(float(number)) < 1e9:
        number = np.format_float_positional(float(number), trim="-")
    return f"{number} {unit.text}" if unit.parts else number


def parse_estimate(text: str) -> Quantity:
    """A quantity, or a nominal value with its deviation, as weights are certified: 100 g + 0.06 mg."""
    parts = re.fullmatch(r"(.*[^\W\d]\d?)\s+([-+−])\s*([\d.].*[^\W\d]\d?)", text.strip())
    if not parts or len(text) > limits.QUANTITY_LENGTH or "+/" in text:
        return parse_quantity(text)
    nominal_text, sign, deviation_text = parts.groups()
    nominal = parse_quantity(nominal_text)
    deviation = parse_quantity(deviation_text)
    if not nominal.unit.parts or deviation.unit.is_share != nominal.unit.is_share:
        raise Invalid(f"{quoted(text)} adds unlike quantities.", "Write it like 100 g + 0.06 mg.")
    require_match(deviation.unit, nominal.unit, f"The deviation {quoted(deviation.text)}")
    change = deviation.si_difference / nominal.unit.factor
    number = nominal.number + change if sign == "+" else nominal.number - change
    return Quantity(float(f"{number:.15g}"), nominal.unit, text.strip())


def parse_quantity(text: str) -> Quantity:
    """One number with its unit, if it has one: 12.5 mm."""
    if len(text) > limits.QUANTITY_LENGTH:
        raise Invalid(
            f"{quoted(text)} is longer than the limit of {limits.QUANTITY_LENGTH} characters.",
            "Write one number and its unit.",
        )
    number, rest = split_number(text)
    has_unit_one = re.match(r"1\s*(/|$)|-$", rest)  # 1/min, or 1 or - for no unit
    if re.match(r"[-+±,.\d]", rest) and not has_unit_one:
        raise Invalid(
            f"{quoted(text)} is not one number and a unit.",
            "Write it like 12.5 mm; an uncertainty goes under its own key.",
        )
    quantity = Quantity(number, parse_unit(rest), str(text).strip())
    if abs(quantity.si_difference) > 1e150:  # so that its square is still a float
        raise Invalid(f"{quoted(text)} is too large to compute with.", "Check its exponent.")
    return quantity


def require_match(given: Unit, wanted: Unit, what: str) -> None:
    """Refuse a unit that does not convert to the one wanted. `what` is the subject of the message."""
    if not given.dimension.matches(wanted.dimension):
        if {"C", "F"} & {given.text, wanted.text}:
            remedy = DEGREES_REMEDY
        elif wanted.parts:
            remedy = f"Give it a unit such as {wanted.text}."
        else:
            remedy = "Give it no unit."
        if given.parts:
            raise Invalid(f"{what} is in {given.text}, which does not convert to {wanted.text}.", remedy)
        raise Invalid(f"{what} has no unit, which does not convert to {wanted.text}.", remedy)
    given_kind = given.quantity_kind
    wanted_kind = wanted.quantity_kind
    if not given_kind or not wanted_kind or given_kind == wanted_kind:
        return
    if given_kind.is_scale or wanted_kind.is_scale:
        raise Invalid(
            f"{what} is {given_kind.name}, which does not convert to {wanted.text}.",
            f"Give it in {wanted.text}.",
        )


def convert(quantity: Quantity, unit: Unit, what: str) -> float:
    """The SI value of a quantity that stands in for one written in `unit`."""
    require_match(quantity.unit, unit, what)
    if unit.scale == "gauge" and not quantity.unit.scale:
        raise Invalid(
            f"{what} is in {quantity.unit.text}, which may be gauge or absolute.", "Write barg or bara."
        )
    if quantity.unit.offset and not unit.scale:
        raise Invalid(
            f"{what} is in {quantity.unit.text}, a point on a scale, but stands for a value in {unit.text}.",
            f"Write it in {unit.text}.",
        )
    return quantity.si


# Other ways to write a unit, each with the one that the table of symbols has.
_SPELLINGS = [
    (re.compile(r"[°º˚]\s?([CF])\b|\bdeg\.? ([CF])\b"), r"°\1\2"),
    (re.compile(r"(bar|Pa|psi)(?:\s?\((g|a)(?:bs)?\)|\s(g|a)(?:bs)?$)"), r"\1\2\3"),
    (re.compile(r"\b([kMG]?[SsN]m|[Aa]m)(?:\^|\*\*)3\b"), r"\g<1>3"),
    (re.compile(r"\b([kMG]?[SsN]m|[Aa]m)(?:\^|\*\*)?-3\b"), r"\g<1>3^-1"),
    (re.compile(r"\btonn\b"), "t"),
    (re.compile(r"%\s(RH|rh)\b"), r"%\1"),
    (re.compile(r"%\s?vol\b|%\s?v/v$|\b[vV]ol\.?[ -]%"), "vol%"),
    (re.compile(r"%\s?mole?$|\b(?i:mole?)[ -]?%"), "mol%"),
    (re.compile(r"%\s?wt\b|%\s?w/w$|\bwt\.?[ -]?%"), "wt%"),
    (re.compile(r"\b(ft|in|lbf)-(lbf|ft|in)\b"), r"\1 \2"),
    (re.compile(r"^dB ?\(([AC])\)$"), r"dB\1"),
    (re.compile(r"^dB[µu]V/m$"), "dBµV_m"),
]
_LOOKALIKES = str.maketrans({"\u03bc": "µ", "\u2126": "Ω", "\u212a": "K", "℃": "°C", "℉": "°F", "₂": "2"})
_TOKEN = re.compile(
    r"\s*(?:(?P<power>(?:\^|\*\*)\s*(?:[-+]?\d+(?:\.\d+)?|\([-+]?\d+(?:\.\d+)?\)))"
    r"|(?P<symbol>\w+H2O|(?:[^\W\d]|[%‰°′″])+(?:-?[1-9])?)|(?P<sign>[*·⋅./()]|1))"
)


class _Token(NamedTuple):
    """A piece of a unit's text."""

    kind: str  # power, symbol or sign
    text: str


@lru_cache(maxsize=4096)
def parse_unit(text: str) -> Unit:
    """A unit as people write it: kg/m^3, J/(kg K), bar(g)."""
    typed = str(text).strip()
    if typed in ("", "1", "-"):
        return ONE
    plain = plain_text(typed).translate(_LOOKALIKES)
    if re.fullmatch(METHOD_SCALES, plain):
        return Unit(typed, 1.0, NUMBER, ((plain.replace(" ", ""), 1.0),))
    for pattern, replacement in _SPELLINGS:
        plain = pattern.sub(replacement, plain)
    factors = _factors(plain, typed)
    factor = 1.0
    dimension = NUMBER
    for symbol, power in factors:
        if abs(power) > 12:  # a slip, and the factor might overflow
            raise _unreadable(typed)
        factor *= symbol.factor**power
        if not 1e-100 < factor < 1e100:
            raise _unreadable(typed)
        dimension *= symbol.dimension**power
    parts = tuple((symbol.printed, power) for symbol, power in factors)
    if len(factors) == 1:
        # Only a lone symbol has a zero of its own: the °C of °C/min is a difference.
        symbol, power = factors[0]
        if power == 1:
            return Unit(typed, factor, dimension, parts, scale=symbol.scale, offset=symbol.offset)
    return Unit(typed, factor, dimension, parts)


def _unreadable(typed: str) -> Invalid:
    return Invalid(f"The unit {quoted(typed)} cannot be read.", "Write it like kg/m^3 or J/(kg K).")


def _factors(plain: str, typed: str) -> list[tuple[Symbol, float]]:
    """The symbols of a unit, with their powers. `typed` is for messages."""
    tokens = []
    position = 0
    while position < len(plain):
        match = _TOKEN.match(plain, position)
        if not match or len(plain) > limits.QUANTITY_LENGTH:
            raise _unreadable(typed)
        tokens.append(_Token(match.lastgroup or "", match[0].strip()))
        position = match.end()
    tokens.reverse()  # the next one is the last, and is taken with pop()
    factors = _product(tokens, typed)
    if tokens:
        raise _unreadable(typed)
    return factors


def _product(tokens: list[_Token], typed: str) -> list[tuple[Symbol, float]]:
    """Take factors and divisors up to the end, or to a closing bracket."""
    starts_with_bar = tokens and tokens[-1].text == "/"  # as /min does
    factors = [] if starts_with_bar else _factor(tokens, typed)
    divided = False
    while tokens and tokens[-1].text != ")":
        operator = "*"  # a space multiplies too
        if tokens[-1].text in "*·⋅./":
            operator = tokens.pop().text
        if divided and operator != "/":
            raise Invalid(
                f"The unit {quoted(typed)} is ambiguous: it multiplies after dividing.",
                "Put what is divided by in brackets, as in J/(kg K).",
            )
        divided = operator == "/"
        for symbol, power in _factor(tokens, typed):
            factors.append((symbol, -power if divided else power))
    return factors


def _factor(tokens: list[_Token], typed: str) -> list[tuple[Symbol, float]]:
    """Take one symbol or one pair of brackets, with any power after it."""
    if not tokens:
        raise _unreadable(typed)
    token = tokens.pop()
    if token.text == "(":
        factors = _product(tokens, typed)
        if not tokens:
            raise _unreadable(typed)
        tokens.pop()
    elif token.text == "1":
        return []
    elif token.kind == "symbol":
        factors = [_symbol_and_power(token.text)]
    else:
        raise _unreadable(typed)
    exponent = 1.0
    if tokens and tokens[-1].kind == "power":
        exponent = float(tokens.pop().text.strip("^*() "))
    return [(symbol, power * exponent) for symbol, power in factors]


def _symbol_and_power(text: str) -> tuple[Symbol, float]:
    """m3 is the cube of m, while Sm3 is a symbol of its own."""
    raised = re.fullmatch(r"(.+?)(-?[1-9])", text)
    if raised and text not in SYMBOLS:
        return look_up(raised[1]), float(raised[2])
    return look_up(text), 1.0
