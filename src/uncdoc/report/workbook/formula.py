"""Spreadsheet formulas that know their own value, so that a preview shows what a recalculation would."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

MARK = "\0"  # encloses a reference, which gets its address once the sheets are laid out
_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_LONGEST_ADDRESS = 45


@dataclass(frozen=True, slots=True)
class Formula:
    """The text of a spreadsheet formula, with the value that it has as issued."""

    text: str
    value: float
    rank: int = _ATOM  # how tightly its outermost operator binds
    depth: int = 0  # of nested functions
    shown: str | None = None  # where the result is a text

    @property
    def length(self) -> int:
        """The most characters that it can have once the addresses are filled in."""
        return len(self.text) + _LONGEST_ADDRESS * self.text.count(MARK) // 2

    @property
    def is_simple(self) -> bool:
        """Whether it is one number or one reference."""
        return self.rank == _ATOM and "(" not in self.text

    def above(self, rank: int) -> str:
        """The text, in brackets unless it binds more tightly than `rank`."""
        return self.text if self.rank > rank else f"({self.text})"

    def _with(self, sign: str, other: Formula, rank: int, value: float) -> Formula:
        left = self.above(rank if rank == _POWER else rank - 1)
        return Formula(left + sign + other.above(rank), value, rank, max(self.depth, other.depth))

    def __add__(self, term: Formula | float) -> Formula:
        other = formula(term)
        if self.text == "0":
            return other
        if other.text == "0":
            return self
        return self._with("+", other, _SUM, self.value + other.value)

    def __sub__(self, term: Formula | float) -> Formula:
        other = formula(term)
        if other.text == "0":
            return self
        return self._with("-", other, _SUM, self.value - other.value)

    def __mul__(self, factor: Formula | float) -> Formula:
        other = formula(factor)
        if self.text == "1":
            return other
        if other.text == "1":
            return self
        return self._with("*", other, _PRODUCT, self.value * other.value)

    def __truediv__(self, divisor: Formula | float) -> Formula:
        other = formula(divisor)
        if other.text == "1":
            return self
        # NumPy gives infinity where Python would raise an error.
        return self._with("/", other, _PRODUCT, np.float64(self.value) / other.value)

    def __pow__(self, exponent: Formula | float) -> Formula:
        # Both sides are bracketed: a spreadsheet reads a^b^c from the left, and -x^2 as (-x)^2.
        other = formula(exponent)
        return self._with("^", other, _POWER, np.float64(self.value) ** other.value)

    def __neg__(self) -> Formula:
        return Formula("-" + self.above(_POWER), -self.value, _SUM, self.depth)

    def __abs__(self) -> Formula:
        return function("ABS", abs(self.value), self)


def formula(number: Formula | float) -> Formula:
    """A number as a formula, with 15 digits if those are enough. A formula is given back as it is."""
    if isinstance(number, Formula):
        return number
    text = f"{number + 0.0:.15G}"
    if abs(float(text) - number) > 3e-16 * abs(number):  # more than the noise of a unit conversion
        text = f"{number:.17G}"
    return Formula(text, np.float64(text), _SUM if number < 0 else _ATOM)


ZERO = formula(0)
ONE = formula(1)


def function(name: str, value: float, *arguments: Formula) -> Formula:
    """A call of a spreadsheet function, whose value the caller has computed."""
    text = f"{name}({','.join(argument.text for argument in arguments)})"
    return Formula(text, value, _ATOM, 1 + max((argument.depth for argument in arguments), default=0))


def sqrt(x: Formula) -> Formula:
    """The square root."""
    return function("SQRT", np.sqrt(x.value), x)


def largest(*among: Formula) -> Formula:
    """The largest of the formulas."""
    return among[0] if len(among) == 1 else function("MAX", max(x.value for x in among), *among)


def smallest(*among: Formula) -> Formula:
    """The smallest of the formulas."""
    return among[0] if len(among) == 1 else function("MIN", min(x.value for x in among), *among)


def words(text: str) -> Formula:
    """A formula that gives a text of ours. Users' text never enters a formula."""
    return Formula(f'"{text}"', math.nan, shown=text)


INFINITE = Formula('"∞"', math.inf, shown="∞")


def if_below(x: Formula, limit: Formula, below: Formula, otherwise: Formula) -> Formula:
    """`below` where x is less than the limit, and else `otherwise`."""
    chosen = below if x.value < limit.value else otherwise
    depth = 1 + max(x.depth, limit.depth, below.depth, otherwise.depth)
    text = f"IF({x.text}<{limit.text},{below.text},{otherwise.text})"
    return Formula(text, chosen.value, _ATOM, depth, chosen.shown)


def ratio(x: Formula, positive: Formula) -> Formula:
    """x over `positive`, or zero where there is nothing to divide by."""
    return if_below(ZERO, positive, x / positive, ZERO)
