"""Numbers, units and results as typeset text."""

import math
import re
from decimal import Decimal

from markupsafe import Markup, escape

from uncdoc.evaluation.results import Result
from uncdoc.expression.units import ONE, Unit
from uncdoc.gum.rounding import round_result, significant
from uncdoc.report.maths import symbol

NBSP = "\u00a0"
EQUALS = f"{NBSP}={NBSP}"
_THIN = "\u202f"
_FIGURE_SPACE = "\u2007"  # as wide as a digit
# The space between a number and a common unit.
_BEFORE_UNIT = re.compile(
    r"(?<=\d) (?=(?:%|°[CF]|ppm|min|mol|[SN]m³|m?bar[ag]?|[kMGTmµn]?(?:Pa|Hz|[gmsKVΩLJ])[²³]?|[hdt])(?![\w'’-]))"
)
# A number with a unit such as kg/m³. It runs from one space to the next, since WeasyPrint breaks far too early
# where a line cannot break beside the span.
_QUOTIENT = re.compile(rf"(?<![^ \n])[^ \n<>]{{0,16}}\d{NBSP}[^\s<>/&]{{1,4}}/[^ \n<>]{{1,8}}(?![^ \n])")
_SPACED = {name + "%": f"{name}{NBSP}%" for name in ("mol", "vol", "wt")}
_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


def raised(power: float) -> str:
    """A power in superscript characters, which lay out faster than markup and also work inside a chart."""
    if float(power).is_integer():
        return f"{power:.0f}".translate(_RAISED)
    return f"^{power:.4g}"


def power_of_ten(exponent: int) -> str:
    """The '× 10³' that follows a number; nothing for an exponent of zero."""
    return f"{_THIN}×{_THIN}10{raised(exponent)}" if exponent else ""


def digits(text: str) -> str:
    """A decimal number with a true minus, and long runs of digits in threes."""
    whole, point, fraction = text.lstrip("-").partition(".")
    if len(whole) > 4:
        whole = f"{int(whole):,}".replace(",", _THIN)
    sign = "−" if text.startswith("-") else ""
    return sign + whole + point + fraction


def number(x: float, figures: int = 3, *, trim: bool = False, up: bool = False) -> str:
    """The number to so many significant figures; `trim` drops trailing zeros."""
    if math.isnan(x):
        return "–"
    if math.isinf(x):
        return "∞" if x > 0 else "−∞"
    rounded = significant(x, figures, up)
    if trim:
        rounded = rounded.normalize()
    is_plain = not rounded or -4 <= rounded.adjusted() < max(figures + 1, 6)
    exponent = 0 if is_plain else rounded.adjusted()
    return digits(f"{rounded.scaleb(-exponent):f}") + power_of_ten(exponent)


def exact(x: float) -> str:
    """A value that somebody typed, with all its digits."""
    is_large_and_round = abs(x) >= 1e7 and x % 1000 == 0  # it reads better with a power of ten
    return number(x, 6 if is_large_and_round else 12, trim=True)


def fixed(x: float, decimals: int) -> str:
    """The number to so many decimals. One that rounds to zero has no sign."""
    if not math.isfinite(x):
        return number(x)
    text = f"{x:.{max(decimals, 0)}f}"
    if not Decimal(text):
        text = text.lstrip("-")
    return digits(text)


def decimals_for(size: float, figures: int = 2) -> int:
    """The decimals that show `size` to so many figures."""
    if not 0 < size < math.inf:
        return figures
    return max(0, figures - 1 - significant(size, figures).adjusted())


def aligned(texts: list[str]) -> list[str]:
    """The numbers padded in front, so that a left-aligned column lines up on the decimal sign."""
    unspaced = [text.replace(_THIN, "") for text in texts]
    widths = [len(text) - len(text.lstrip("−0123456789")) for text in unspaced]
    return [_FIGURE_SPACE * (max(widths) - width) + text for text, width in zip(texts, widths, strict=True)]


def _to_power(name: str, power: float) -> str:
    """Brackets keep the exponent of a symbol such as Sm³ apart from the power."""
    return f"({name}){raised(power)}" if name[-1] in "²³" else name + raised(power)


def unit(of: Unit) -> str:
    """A unit's symbol as a reader expects it; nothing for a pure number."""

    def side(sign: int) -> list[str]:
        factors = []
        for name, power in of.parts:
            if power == sign:
                factors.append(_SPACED.get(name, name))
            elif power * sign > 0:
                factors.append(_to_power(name, power * sign))
        return factors

    above, below = side(1), side(-1)
    if not above:
        return NBSP.join(_to_power(name, power) for name, power in of.parts)
    dividend = NBSP.join(above)
    divisor = NBSP.join(below)
    if len(below) > 1:
        return f"{dividend}/({divisor})"
    return f"{dividend}/{divisor}" if below else dividend


def per_unit(of: Unit, by: Unit) -> str:
    """A sensitivity's unit as the result's over the input's, or times it where that is a reciprocal: % K for K⁻¹."""
    above, below = unit(of.difference()), unit(by.difference())
    if above == below or not below:
        return unit(of.per(by))
    if all(power < 0 for _, power in of.parts):  # a pure number too
        return unit(of.per(by))
    if len(of.parts) > 1:
        above = f"({above})"
    if all(power < 0 for _, power in by.parts):
        return f"{above}{NBSP}{unit(ONE.per(by))}"
    if len(by.parts) > 1:
        below = f"({below})"
    return f"{above}/{below}"


def with_unit(text: str, of: Unit) -> str:
    """A number's text and its unit, which a line cannot break between."""
    return f"{text}{NBSP}{unit(of)}" if of.parts else text


def percent(fraction: float, figures: int = 2, *, up: bool = False) -> str:
    """A fraction as a percentage, to so many significant figures."""
    return f"{number(100 * fraction, figures, up=up)}{NBSP}%"


def matched(value: float, uncertainty: float, up: bool = False) -> str:
    """A value, rounded to the last digit of its uncertainty."""
    rounded = round_result(value, uncertainty, up)
    return digits(rounded.value) + power_of_ten(rounded.exponent)


def plus_minus(value: float, uncertainty: float, of: Unit, up: bool = False) -> str:
    """(value ± uncertainty) unit, rounded as the GUM asks in 7.2.6."""
    rounded = round_result(value, uncertainty, up)
    pair = f"({digits(rounded.value)}{NBSP}±{NBSP}{digits(rounded.uncertainty)})"
    return with_unit(pair + power_of_ten(rounded.exponent), of)


def statement(result: Result) -> Markup:
    """A result with its expanded uncertainty: y = (value ± U) unit, or with the ends of its interval."""
    if interval := result.rounded_interval:
        power = power_of_ten(interval.exponent)
        value = with_unit(digits(interval.value) + power, result.unit)
        ends = with_unit(f"[{digits(interval.low)},{NBSP}{digits(interval.high)}]{power}", result.unit)
        covers = probability(result.probability)
        return symbol(result.output.name) + f"{NBSP}= {value}, {covers} interval {ends}"
    quantity = plus_minus(result.value, result.U, result.unit, result.round_up)
    return symbol(result.output.name) + f"{NBSP}= {quantity}"


def factors_of(U: float, u: float, k: float, up: bool) -> tuple[str, str]:
    """u and k, with the fewest digits whose product rounds to the printed U."""
    printed = significant(U, 2, up)
    for count in range(2, 8):
        factor = coverage_factor(k)
        if count >= 4 and k != round(k, 2):
            factor = f"{k:.{count - 1}f}"
        product = float(significant(u, count) * Decimal(factor))
        # A product that lies on a tie would be rounded either way.
        nearby = (product,) if up else (product * (1 - 1e-9), product * (1 + 1e-9))
        if all(significant(x, 2, up) == printed for x in nearby):
            break
    return number(u, count, trim=count == 7), factor


def coverage_factor(k: float) -> str:
    """k with two decimals, or with fewer where it has no more."""
    return f"{k:g}" if k == round(k, 2) else f"{k:.2f}"


def probability(p: float) -> str:
    """A coverage probability in %, which is never rounded to 100 %."""
    if p < 0.99995:
        return f"{100 * p:.2f}".rstrip("0").rstrip(".") + f"{NBSP}%"
    return f"over 99.99{NBSP}%"


def dof(nu: float) -> str:
    """Degrees of freedom, with fewer digits the more there are."""
    if math.isinf(nu):
        return "∞"
    if nu < 100:
        return f"{nu:.1f}".removesuffix(".0")
    if nu < 1e4:
        return f"{nu:.0f}"
    return ">10⁴"


def unit_powers(sentence: str) -> str:
    """A sentence with the m3 or m^3 after a number set as m³. Names such as 'm3' are left alone."""
    pattern = r"(?P<length>\d (?:\w+/)?[SNcdkm]?m)\^?(?P<power>[23])\b"
    return re.sub(pattern, lambda match: match["length"] + raised(int(match["power"])), sentence)


def unbroken(sentence: str) -> str:
    """A sentence with powers of units set, and no break within a quantity, as in k = 2, or after a § sign."""
    sentence = re.sub(r" = (?=[-−]?\d)", EQUALS, sentence)
    return _BEFORE_UNIT.sub(NBSP, unit_powers(sentence)).replace("§ ", f"§{NBSP}")


def as_typed(text: str) -> Markup:
    """An amount in the author's digits, with exponents and unit symbols set properly."""
    text = re.sub(r"(?<=\d)[eE]([-+]?\d+)\b", lambda match: power_of_ten(int(match[1])), text)
    text = re.sub(r"\^(-?\d+)(?!\.)", lambda match: raised(int(match[1])), text)
    text = re.sub(r"(?<=m)[23]\b", lambda match: raised(int(match[0])), text)
    text = re.sub(r"\b([µmkMG]?)ohm\b", r"\1Ω", text)
    text = re.sub(r"\b(?:mol|vol|wt)%", lambda match: _SPACED[match[0]], text)
    text = re.sub(r"\bdeg([CF])\b", r"°\1", text)
    text = re.sub(r"(?<=\d) (?=\D)", NBSP, text)
    text = re.sub(r"(?<=\bof) (?=\d+$)", NBSP, text)
    text = re.sub(r"(?<![\w-])-(?=\d)", "−", text)
    return escape(text)


def whole_units(html: Markup) -> Markup:
    """Escaped text in which a unit such as kg/m³ is not broken after its solidus."""
    return Markup(_QUOTIENT.sub(r'<span class="unit">\g<0></span>', str(html)))
