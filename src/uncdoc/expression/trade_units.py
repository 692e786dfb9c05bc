"""Units of particular trades, and those that are refused because they have several meanings."""

import math
import re

from uncdoc.expression import dimension as dim
from uncdoc.expression.dimension import Dimension

_LENGTH, _MASS, _TIME = Dimension.of(m=1), Dimension.of(kg=1), Dimension.of(s=1)
_ACCELERATION = Dimension.of(m=1, s=-2)
_DOSE = Dimension.of(m=2, s=-2)
_NORMAL_VOLUME = Dimension.of(m=3, Nm3=1)
_POUND, _GRAVITY, _INCH = 0.45359237, 9.80665, 0.0254
PSI = _POUND * _GRAVITY / _INCH**2

# Levels that are counted from a reference value, or weighted. All are pure numbers.
LEVELS = ("dBm", "dBW", "dBV", "dBmV", "dBµV", "dBµV/m", "dBµA", "dBc", "dBi", "dBA", "dBC")
# Numbers on a scale that a test method defines. None converts to another.
METHOD_SCALES = (
    r"HR(?:[ABCEF]W?|(?:15|30|45)[NT]W?)|(?:HV|HK|HBW)(?: ?\d+(?:[.,]\d+)?(?:/\d+(?:[.,]\d+)?)?)?|NTU|FNU"
)

# Spellings (the first is printed), factor to SI, dimension.
Definition = tuple[str, float, Dimension]
UNITS: list[Definition] = [
    ("µin uin", 1e-6 * _INCH, _LENGTH),
    ("lbm", _POUND, _MASS),
    ("kDa", 1.66053906892e-24, _MASS),
    ("daN", 10, dim.FORCE),
    ("Nmm", 1e-3, dim.ENERGY),
    ("Ncm", 1e-2, dim.ENERGY),
    ("daNm", 10, dim.ENERGY),
    ("cmH₂O cmH2O", 98.0665, dim.PRESSURE),
    ("psid", PSI, dim.PRESSURE),
    ("mPas", 1e-3, dim.PRESSURE * _TIME),
    ("kcal_th", 4184, dim.ENERGY),
    ("kcal_IT", 4186.8, dim.ENERGY),
    ("MMBtu MMBTU mmBtu mmbtu", 1.05505585262e9, dim.ENERGY),
    ("Nl NL", 1e-3, _NORMAL_VOLUME),
    ("Nml NmL", 1e-6, _NORMAL_VOLUME),
    ("mM", 1, Dimension.of(mol=1, m=-3)),
    ("µM uM", 1e-3, Dimension.of(mol=1, m=-3)),
    ("nM", 1e-6, Dimension.of(mol=1, m=-3)),
    ("ppmv", 1e-6, dim.NUMBER),
    ("ppbv", 1e-9, dim.NUMBER),
    ("wt% %wt mass%", 1e-2, dim.NUMBER),
    ("pH_unit", 1, dim.NUMBER),
    ("gn", _GRAVITY, _ACCELERATION),
    ("mGal", 1e-5, _ACCELERATION),
    ("µGal uGal", 1e-8, _ACCELERATION),
    ("mCi", 3.7e7, _TIME**-1),
    ("µCi uCi", 3.7e4, _TIME**-1),
    ("mrem", 1e-5, _DOSE),
    ("µrem urem", 1e-8, _DOSE),
    ("klx", 1e3, Dimension.of(cd=1, m=-2)),
    ("gauss", 1e-4, Dimension.of(kg=1, s=-2, A=-1)),
    ("milligauss", 1e-7, Dimension.of(kg=1, s=-2, A=-1)),
    ("kilogauss", 0.1, Dimension.of(kg=1, s=-2, A=-1)),
    ("′", math.pi / 10_800, dim.NUMBER),
    ("″", math.pi / 648_000, dim.NUMBER),
    ("dBµV dBuV", 1, dim.NUMBER),
    ("dBµA dBuA", 1, dim.NUMBER),
    ("dBµV/m dBµV_m", 1, dim.NUMBER),
    *((level, 1, dim.NUMBER) for level in LEVELS),
]
for _prefix, _factor in (("", 1), ("k", 1e3), ("M", 1e6), ("G", 1e9)):
    UNITS += [
        (f"{_prefix}var {_prefix}VAr", _factor, dim.POWER),
        (f"{_prefix}varh {_prefix}VArh", 3600 * _factor, dim.ENERGY),
        (f"{_prefix}VAh", 3600 * _factor, dim.ENERGY),
    ]

_TURNS = "A revolution may count as 1 or as 2π. Write 1/min for revolutions, or rad/s."
_GALLONS = (
    "A US gallon is 3.785 L and an imperial one 4.546 L. Write US_liquid_gallon/min or imperial_gallon/min."
)
_STANDARD_GAS = (
    "Its reference temperature may be 0 °C, 15 °C, 60 °F, 20 °C or 70 °F. Write Nl or Nm3 for 0 °C and Sm3 for "
    "15 °C; otherwise write a plain volume, and state the conditions in the description."
)
_WATER_COLUMN = (
    "The water may be at 4 °C, 60 °F or 20 °C, which differ by up to 0.2 %. Write inH2O or mmH2O for the "
    "conventional 1000 kg/m³, or give it in Pa."
)
_DIGITS = "What a digit is worth depends on the range. Write it as a quantity: 2 digits of 1 mV are 2 mV."

# Why each is refused, and what to write instead.
AMBIGUOUS = {
    "rpm": _TURNS,
    "rev": _TURNS,
    "rps": "Write 1/s for revolutions, or rad/s.",
    "gal": "Write US_liquid_gallon or imperial_gallon.",
    "gallon": "Write US_liquid_gallon or imperial_gallon.",
    "gpm": _GALLONS,
    "ton": "Write t for 1000 kg, or short_ton or long_ton.",
    "ppt": "Write ‰, or a number in ppb.",
    "mil": "Write thou or mrad.",
    "kcal": "Write kcal_th for 4184 J, or kcal_IT for 4186.8 J.",
    "a": "Write year.",
    "G": "Write g for gram, or gauss.",
    "M": "Write m for metre, or mol/L.",
    "R": "Write ohm or degR.",
    "c": "Write °C for a temperature.",
    "k": "Write K for kelvin.",
    **dict.fromkeys(("scf", "scfm", "scfh", "MMscf", "sccm"), _STANDARD_GAS),
    **dict.fromkeys(("inWC", "inWG", "mmWC", "mmWG"), _WATER_COLUMN),
    **dict.fromkeys(("digit", "digits", "dgt"), _DIGITS),
}


def is_trade_symbol(text: str) -> bool:
    """Whether a text is one of these units. Several abbreviate other things too, as HV does high voltage."""
    if re.fullmatch(METHOD_SCALES, text):
        return True
    return any(text in spellings.split() for spellings, _, _ in UNITS)
