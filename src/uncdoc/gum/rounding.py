"""U to two significant digits and the value to match, each rounded once (GUM 7.2.6)."""

from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Context, Decimal

_EXACT = Context(prec=700)  # enough digits for the largest float, to the last place of the smallest


def significant(x: float, digits: int = 2, up: bool = False) -> Decimal:
    """x to so many significant digits: to the nearest, or `up`."""
    # Binary noise is shed first, or 0.1 + 0.2 would round up to 0.31.
    cleaned = Decimal(f"{x:.{max(11, digits)}e}")
    if not cleaned:
        return Decimal(0)
    rounded = Context(prec=digits, rounding=ROUND_CEILING if up else ROUND_HALF_UP).plus(cleaned)
    return rounded.quantize(Decimal(1).scaleb(rounded.adjusted() - digits + 1))


def significant_down(x: float, digits: int = 3) -> float:
    """x rounded down to so many digits, for a bound that the printed figure must keep to."""
    return float(Context(prec=digits, rounding=ROUND_FLOOR).plus(Decimal(f"{x:.6e}")))


def to_match(x: float, uncertainty: Decimal) -> Decimal:
    """x rounded to the last digit of a rounded uncertainty."""
    if not uncertainty:
        return Decimal(f"{x:.11e}").normalize() + 0
    last = uncertainty.adjusted() - len(uncertainty.as_tuple().digits) + 1
    # Six guard digits settle a tie by its decimal value, not by the noise of the arithmetic.
    guarded = Decimal(repr(float(x))).quantize(Decimal(1).scaleb(last - 6), context=_EXACT)
    rounded = guarded.quantize(Decimal(1).scaleb(last), ROUND_HALF_UP, _EXACT)
    return rounded if rounded else abs(rounded)  # never −0


@dataclass(frozen=True)
class Rounded:
    """Digits to print: (value ± uncertainty) × 10^exponent."""

    value: str
    uncertainty: str
    exponent: int

    def statement(self, name: str, unit: str) -> str:
        """The result as text, such as `L = (100.013 ± 0.004) mm`."""
        power = f" × 10^{self.exponent}" if self.exponent else ""
        return f"{name} = ({self.value} ± {self.uncertainty}){power} {unit}".rstrip()


def round_result(value: float, uncertainty: float, up: bool = False) -> Rounded:
    """A value and its uncertainty as digits. A power of ten stands in for a long row of zeros."""
    rounded = significant(uncertainty, 2, up)
    matched = to_match(value, rounded)
    leading = max(abs(matched), rounded).adjusted()
    has_many_zeros = leading < -6 or (rounded or matched).adjusted() > 5
    exponent = leading if has_many_zeros else 0
    value_text = f"{matched.scaleb(-exponent, _EXACT):f}"
    uncertainty_text = f"{rounded.scaleb(-exponent, _EXACT):f}" if rounded else "0"
    return Rounded(value_text, uncertainty_text, exponent)


@dataclass(frozen=True)
class RoundedInterval:
    """Digits to print: a value and the ends of its coverage interval, all × 10^exponent."""

    value: str
    low: str
    high: str
    exponent: int

    def statement(self, name: str, unit: str, probability: float) -> str:
        """The result as text, such as `y = 1.2 V, 95 % interval [0.9, 1.6] V`."""
        power = f" × 10^{self.exponent}" if self.exponent else ""
        suffix = f"{power} {unit}".rstrip()
        interval = f"[{self.low}, {self.high}]{suffix}"
        return f"{name} = {self.value}{suffix}, {100 * probability:.4g} % interval {interval}"


def round_interval(value: float, ends: tuple[float, float], u: float, up: bool = False) -> RoundedInterval:
    """A value and its interval to the second digit of u (JCGM 101 5.5). `up` rounds the ends outwards."""
    rounded_u = significant(u, 2)
    exponent = round_result(value, u).exponent
    middle, low, high = (to_match(x, rounded_u) for x in (value, *ends))
    if up and rounded_u:
        low = Decimal(repr(float(ends[0]))).quantize(rounded_u, ROUND_FLOOR, _EXACT)
        high = Decimal(repr(float(ends[1]))).quantize(rounded_u, ROUND_CEILING, _EXACT)

    def text(number: Decimal) -> str:
        return f"{number.scaleb(-exponent, _EXACT):zf}"

    return RoundedInterval(text(middle), text(low), text(high), exponent)
