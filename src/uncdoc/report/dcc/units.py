r"""Units in D-SI's notation, such as `\metre\tothe{3}\hour\tothe{-1}`. A bar marks one outside the SI: `|barg`."""

import math
import re

from uncdoc.errors import Invalid, quoted
from uncdoc.expression.dimension import unit_text
from uncdoc.expression.units import Unit, parse_unit

_PREFIXES = {
    "femto": ("f", -15),
    "pico": ("p", -12),
    "nano": ("n", -9),
    "micro": ("µ", -6),
    "milli": ("m", -3),
    "centi": ("c", -2),
    "deci": ("d", -1),
    "hecto": ("h", 2),
    "kilo": ("k", 3),
    "mega": ("M", 6),
    "giga": ("G", 9),
    "tera": ("T", 12),
}
_BASES = ("kilogram", "metre", "second", "ampere", "kelvin", "mole", "candela")  # in a Dimension's order
# D-SI's names with uncdoc's symbols: those that take a prefix, those that do not, and those that are only read.
_PREFIXED = {
    "metre": "m",
    "gram": "g",
    "second": "s",
    "ampere": "A",
    "kelvin": "K",
    "mole": "mol",
    "candela": "cd",
    "radian": "rad",
    "steradian": "sr",
    "hertz": "Hz",
    "newton": "N",
    "pascal": "Pa",
    "joule": "J",
    "watt": "W",
    "coulomb": "C",
    "volt": "V",
    "farad": "F",
    "ohm": "Ω",
    "siemens": "S",
    "weber": "Wb",
    "tesla": "T",
    "henry": "H",
    "lumen": "lm",
    "lux": "lx",
    "becquerel": "Bq",
    "gray": "Gy",
    "sievert": "Sv",
    "katal": "kat",
    "litre": "L",
    "electronvolt": "eV",
}
_PLAIN = {
    "kilogram": "kg",
    "degreecelsius": "°C",
    "percent": "%",
    "ppm": "ppm",
    "degree": "°",
    "tonne": "t",
    "minute": "min",
    "hour": "h",
    "day": "d",
    "decibel": "dB",
}
_READ_ONLY = {
    "meter": "m",
    "liter": "L",
    "bar": "bar",
    "mmhg": "mmHg",
    "celsius": "°C",
    "angstrom": "angstrom",
    "arcminute": "arcminute",
    "arcsecond": "arcsecond",
    "hectare": "hectare",
    "dalton": "dalton",
    "knot": "knot",
}
_SYMBOLS = _PREFIXED | _PLAIN | _READ_ONLY


def _names() -> dict[str, str]:
    """D-SI's name for each symbol that is written, with and without prefixes."""
    names = {}
    for prefix, (sign, _) in _PREFIXES.items():
        for name, symbol in _PREFIXED.items():
            names[sign + symbol] = f"\\{prefix}\\{name}"
    for name, symbol in (_PREFIXED | _PLAIN).items():
        names[symbol] = f"\\{name}"
    return names


_NAMES = _names()
_LONGEST = 300  # characters in a unit
_FACTOR = re.compile(
    rf"(?P<per>\\per)?(?:\\(?P<prefix>{'|'.join(_PREFIXES)}))?\\(?P<name>[a-z]+)"
    r"(?:\\tothe\{(?P<power>[-+]?\d{1,2}(?:\.\d{1,9})?)(?:_(?P<root>[1-9]))?\})?"
)


def _raised(name: str, power: float) -> str:
    return name if power == 1 else f"{name}\\tothe{{{power:g}}}"


def to_dsi(unit: Unit) -> str | None:
    """The unit in D-SI's notation, or None where D-SI has no name for it."""
    try:
        for symbol, _ in unit.parts:
            from_dsi(_NAMES[symbol])  # refuses a symbol that only looks like a prefixed one
    except (KeyError, Invalid):
        return None
    return "".join(_raised(_NAMES[symbol], power) for symbol, power in unit.parts) or "\\one"


def coherent_dsi(unit: Unit) -> str:
    """The coherent SI unit of the same dimension, as a product of base units in D-SI's notation."""
    powers = zip(_BASES, unit.dimension.powers, strict=False)
    return "".join(_raised(f"\\{name}", power) for name, power in powers if power) or "\\one"


def outside_si(unit: Unit) -> str:
    """A unit that D-SI has no name for, in our own symbols after a bar."""
    return "|" + unit_text(list(unit.parts)).replace(" ", "*")


def from_dsi(text: str) -> Unit:
    """The unit that a D-SI text names, in any letter case. A product of base units gets its own name: Pa, Ω."""
    if text.startswith("|"):
        return parse_unit(text[1:])
    plain = "".join(text.lower().split())
    if not 0 < len(plain) < _LONGEST:
        raise _unknown(text)
    position = 0
    parts = []
    divided = False
    while position < len(plain):
        match = _FACTOR.match(plain, position)
        if not match or not _is_known(match):
            raise _unknown(text)
        if divided and not match["per"]:
            # D-SI divides by all that follows; siunitx, which it is modelled on, by the next unit only.
            raise Invalid(f"The unit {quoted(text)} is ambiguous after \\per.", "Write it with \\tothe{-1}.")
        position = match.end()
        divided = bool(match["per"])
        power = float(match["power"] or 1) / int(match["root"] or 1)
        if divided:
            power = -power
        if match["name"] != "one":
            parts.append((_prefixed(match["prefix"], _SYMBOLS[match["name"]], text), power))
    unit = parse_unit(unit_text(parts))
    named = str(unit.dimension)
    in_bases = all(symbol in ("kg", "m", "s", "A") for symbol, _ in parts)
    return parse_unit(named) if in_bases and named.isalpha() else unit


def _is_known(factor: re.Match[str]) -> bool:
    if factor["name"] == "one":
        return not factor["prefix"]
    return factor["name"] in _SYMBOLS


def _prefixed(prefix: str | None, symbol: str, text: str) -> str:
    """A symbol with its prefix. Refuses a pair whose letters spell another unit."""
    if not prefix:
        return symbol
    sign, power = _PREFIXES[prefix]
    whole, plain = parse_unit(sign + symbol), parse_unit(symbol)
    if whole.dimension != plain.dimension or not math.isclose(whole.factor, plain.factor * 10.0**power):
        raise _unknown(text)
    return sign + symbol


def _unknown(text: str) -> Invalid:
    return Invalid(f"{quoted(text)} is not a D-SI unit that uncdoc knows.", "Type this result in by hand.")
