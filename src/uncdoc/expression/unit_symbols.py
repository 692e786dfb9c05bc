"""What one unit symbol means.

Common symbols are listed here, because pint takes half a second to load and reads several of them
otherwise than a metering engineer does (bbl, Nm, Nm3). Any other symbol is looked up in pint.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from typing import Any, Literal

from uncdoc.errors import Invalid, listed, quoted
from uncdoc.expression import dimension as dim
from uncdoc.expression.dimension import Dimension
from uncdoc.expression.trade_units import AMBIGUOUS, PSI, UNITS, Definition

ATMOSPHERE = 101_325.0  # Pa: the zero of gauge pressure
ICE_POINT = 273.15  # K: the zero of °C

Scale = Literal["", "°C", "°F", "gauge", "absolute"]


@dataclass(frozen=True)
class Symbol:
    """One unit symbol, with its factor to SI."""

    printed: str
    factor: float
    dimension: Dimension
    scale: Scale = ""
    offset: float = 0.0  # the scale's zero, in SI


_LENGTH, _MASS, _TIME = Dimension.of(m=1), Dimension.of(kg=1), Dimension.of(s=1)
_CURRENT, _VOLUME = Dimension.of(A=1), Dimension.of(m=3)
_PREFIXES = {"f": -15, "p": -12, "n": -9, "µ": -6, "u": -6, "m": -3, "c": -2, "d": -1, "h": 2}
_PREFIXES |= {"k": 3, "M": 6, "G": 9, "T": 12}

# Spellings (the first is printed), factor to SI, dimension.
_PREFIXED = [
    ("m", 1, _LENGTH),
    ("g", 1e-3, _MASS),
    ("s", 1, _TIME),
    ("A", 1, _CURRENT),
    ("K", 1, dim.TEMPERATURE),
    ("mol", 1, Dimension.of(mol=1)),
    ("L l", 1e-3, _VOLUME),
    ("Hz", 1, _TIME**-1),
    ("N", 1, dim.FORCE),
    ("Pa", 1, dim.PRESSURE),
    ("bar", 1e5, dim.PRESSURE),
    ("J", 1, dim.ENERGY),
    ("Nm", 1, dim.ENERGY),
    ("Wh", 3600, dim.ENERGY),
    ("W", 1, dim.POWER),
    ("V", 1, dim.VOLTAGE),
    ("Ω ohm Ohm", 1, dim.RESISTANCE),
    ("S", 1, dim.RESISTANCE**-1),
    ("F", 1, _TIME / dim.RESISTANCE),
    ("H", 1, _TIME * dim.RESISTANCE),
    ("C", 1, _TIME * _CURRENT),
    ("VA", 1, dim.POWER),
    ("Ah", 3600, _TIME * _CURRENT),
    ("eV", 1.602176634e-19, dim.ENERGY),
    ("Torr torr", ATMOSPHERE / 760, dim.PRESSURE),
    ("rad", 1, dim.NUMBER),
]
_PLAIN: list[Definition] = [
    ("% percent", 1e-2, dim.NUMBER),
    ("%rh %RH", 1e-2, dim.NUMBER),
    ("mol%", 1e-2, dim.NUMBER),
    ("vol%", 1e-2, dim.NUMBER),
    ("‰", 1e-3, dim.NUMBER),
    ("ppm", 1e-6, dim.NUMBER),
    ("ppb", 1e-9, dim.NUMBER),
    ("dB", 1, dim.NUMBER),
    ("pulse pulses imp count counts", 1, dim.NUMBER),
    ("° deg degree degrees", math.pi / 180, dim.NUMBER),
    ("min", 60, _TIME),
    ("h hr hour hours", 3600, _TIME),
    ("d day days", 86_400, _TIME),
    ("months month", 2_629_800, _TIME),
    ("years year yr", 31_557_600, _TIME),
    ("t tonne tonnes", 1000, _MASS),
    ("bbl barrel barrels", 42 * 231 * 0.0254**3, _VOLUME),
    ("Am³ Am3 am3", 1, _VOLUME),  # actual: at line conditions
    ("Sm³ Sm3 sm3", 1, Dimension.of(m=3, Sm3=1)),
    ("kSm³ kSm3 ksm3", 1e3, Dimension.of(m=3, Sm3=1)),
    ("MSm³ MSm3 Msm3", 1e6, Dimension.of(m=3, Sm3=1)),
    ("GSm³ GSm3 Gsm3", 1e9, Dimension.of(m=3, Sm3=1)),
    ("Nm³ Nm3", 1, Dimension.of(m=3, Nm3=1)),
    ("kNm³ kNm3", 1e3, Dimension.of(m=3, Nm3=1)),
    ("MNm³ MNm3", 1e6, Dimension.of(m=3, Nm3=1)),
    ("GNm³ GNm3", 1e9, Dimension.of(m=3, Nm3=1)),
    ("psi", PSI, dim.PRESSURE),
    ("mmH₂O mmH2O", 9.80665, dim.PRESSURE),
    ("inH₂O inH2O", 249.08891, dim.PRESSURE),
    ("mmHg", 133.322387415, dim.PRESSURE),
    ("cP", 1e-3, dim.PRESSURE * _TIME),
    ("cSt", 1e-6, Dimension.of(m=2, s=-1)),
    ("Δ°C delta_degC", 1, dim.TEMPERATURE),
    ("Δ°F delta_degF", 5 / 9, dim.TEMPERATURE),
]
# What a symbol in the wrong case is explained by.
_PREFIX_NAMES = {"": "", "µ": "micro", "m": "milli", "c": "centi", "k": "kilo", "M": "mega"}
_UNIT_NAMES = {
    "m": "metre",
    "g": "gram",
    "s": "second",
    "A": "ampere",
    "V": "volt",
    "W": "watt",
    "N": "newton",
}
_UNIT_NAMES |= {"Pa": "pascal", "bar": "bar", "Hz": "hertz", "J": "joule", "Wh": "watt-hour", "mol": "mole"}


def _defined(definitions: Iterable[Definition]) -> dict[str, Symbol]:
    table: dict[str, Symbol] = {}
    for spellings, factor, dimension in definitions:
        names = spellings.split()
        table |= dict.fromkeys(names, Symbol(names[0], factor, dimension))
    return table


def _table() -> dict[str, Symbol]:
    """The common symbols, by each of their spellings."""
    table: dict[str, Symbol] = {}
    for spellings, factor, dimension in _PREFIXED:
        names = spellings.split()
        for prefix, power in [*_PREFIXES.items(), ("", 0)]:
            printed = prefix.replace("u", "µ") + names[0]
            scaled = float(Decimal(repr(factor)).scaleb(power))  # in decimal, so that no rounding creeps in
            symbol = Symbol(printed, scaled, dimension)
            table |= {prefix + name: symbol for name in names}
    table |= _defined(_PLAIN)
    for name in ("bar", "mbar", "psi", "Pa", "kPa", "MPa"):
        pascals = table[name].factor
        table[name + "g"] = Symbol(name + "g", pascals, dim.PRESSURE, scale="gauge", offset=ATMOSPHERE)
        table[name + "a"] = Symbol(name + "a", pascals, dim.PRESSURE, scale="absolute")
    celsius = Symbol("°C", 1, dim.TEMPERATURE, scale="°C", offset=ICE_POINT)
    fahrenheit = Symbol("°F", 5 / 9, dim.TEMPERATURE, scale="°F", offset=459.67 * 5 / 9)
    table |= dict.fromkeys(["°C", "degC", "celsius", "Celsius"], celsius)
    table |= dict.fromkeys(["°F", "degF", "fahrenheit", "Fahrenheit"], fahrenheit)
    return table


SYMBOLS = _table()
_TRADE_SYMBOLS = _defined(UNITS)


@cache
def look_up(name: str) -> Symbol:
    """What a symbol means. One that is unknown, or that has several meanings, is refused."""
    if name in AMBIGUOUS:
        raise Invalid(f"The unit '{name}' is ambiguous.", AMBIGUOUS[name])
    symbol = SYMBOLS.get(name) or _TRADE_SYMBOLS.get(name) or _from_pint(name)
    if symbol is None:
        remedy = _other_cases(name) + "Write units like mm, kg/m^3, °C, bar or %."
        raise Invalid(f"{quoted(name)} is not a known unit.", remedy)
    return symbol


def _other_cases(name: str) -> str:
    """A hint that names the symbols of the same letters, and says what each is, since they are other units."""
    meanings = {"hPa": "hectopascal", "psi": "pound-force per square inch", "ppm": "part per million"}
    meanings |= {"barg": "bar, gauge", "bara": "bar, absolute", "dB": "decibel", "degC": "degree Celsius"}
    for prefix, prefix_name in _PREFIX_NAMES.items():
        for symbol, unit_name in _UNIT_NAMES.items():
            meanings[prefix + symbol] = prefix_name + unit_name
    alike = [f"'{symbol}' is the {meanings[symbol]}" for symbol in meanings if symbol.lower() == name.lower()]
    return f"Case matters: {listed(alike)}. " if alike else ""


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


_PINT_BASES = {"[mass]": "kg", "[length]": "m", "[time]": "s", "[current]": "A", "[temperature]": "K"}
_PINT_BASES |= {"[substance]": "mol", "[luminosity]": "cd"}


def _from_pint(name: str) -> Symbol | None:
    """The symbol as pint defines it, where pint can be trusted with it and its scale starts at zero."""
    registry = _registry()
    meanings = registry.parse_unit_name(name)
    if not meanings:
        return None
    prefix, unit, _ = meanings[0]
    # pint puts any prefix on any symbol: it would read 'mcm', 'Mbbl' or 'mins' as something unintended.
    if prefix and not name.startswith(prefix) and unit not in ("tesla", "gray", "sievert", "becquerel"):
        return None
    if "barrel" in unit or unit in ("number_meter", "number_english"):
        return None
    full = prefix + unit
    try:
        zero = registry.Quantity(0.0, full).to_base_units()
        one = registry.Quantity(1.0, full).to_base_units()
        powers = {_PINT_BASES[base]: float(power) for base, power in one.dimensionality.items()}
    except (KeyError, TypeError, AttributeError):
        return None
    return Symbol(name, one.magnitude, Dimension.of(**powers)) if zero.magnitude == 0 else None
