"""Kinds of quantity that have the same dimension, and yet do not convert to each other (VIM 1.2)."""

import re
from dataclasses import dataclass
from functools import lru_cache

from uncdoc.expression.trade_units import LEVELS, METHOD_SCALES

Parts = tuple[tuple[str, float], ...]  # a unit's symbols, with their powers


@dataclass(frozen=True)
class QuantityKind:
    """What a unit says of its quantity beyond the dimension."""

    name: str  # with its article
    is_scale: bool = False  # a level or a test method's scale, whose numbers mean nothing on another
    level: str = ""  # its symbol, where it is one


MASS_FRACTION = QuantityKind("a mass fraction")
AMOUNT_FRACTION = QuantityKind("an amount fraction")
VOLUME_FRACTION = QuantityKind("a volume fraction")

# By a symbol above the bar.
_NAMED = {
    r".?Sv|.?rem|\w*sieverts?": QuantityKind("a dose equivalent"),
    r".?Gy|\w*grays?": QuantityKind("an absorbed dose"),
    r".?varh?": QuantityKind("a reactive power or energy"),
    r".?VAh": QuantityKind("an apparent energy"),
    r".?Wh": QuantityKind("an active energy"),
    r"wt%": MASS_FRACTION,
    r"mol%": AMOUNT_FRACTION,
    r"vol%|pp[mb]v": VOLUME_FRACTION,
}
# By the symbols on both sides of the bar.
_QUOTIENTS = {r".?g|t": MASS_FRACTION, r".?mol": AMOUNT_FRACTION, r".?L": VOLUME_FRACTION}


@lru_cache(maxsize=1024)
def quantity_kind(parts: Parts) -> QuantityKind | None:
    """The kind of quantity that a unit is for. None for the many that serve any quantity of their dimension."""
    symbols = [symbol for symbol, _ in parts]
    powers = [power for _, power in parts]
    if powers == [1] and symbols[0] in LEVELS:
        return QuantityKind(f"a level in {symbols[0]}", is_scale=True, level=symbols[0])
    if powers == [1] and re.fullmatch(METHOD_SCALES, symbols[0]):
        return QuantityKind(f"a number on the scale {symbols[0]}", is_scale=True)
    for pattern, kind in _QUOTIENTS.items():
        if powers == [1, -1] and all(re.fullmatch(pattern, symbol) for symbol in symbols):
            return kind
    for pattern, kind in _NAMED.items():
        if any(power == 1 and re.fullmatch(pattern, symbol) for symbol, power in parts):
            return kind
    return None
