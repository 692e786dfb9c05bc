"""A value or formula of two-digit coefficients that nowhere lies below the budget."""

from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import NamedTuple

import numpy as np

from uncdoc.amounts.grammar import Rule, Said, Term, WrittenAmount
from uncdoc.assessment.cmc.achieved import Achieved, Samples
from uncdoc.assessment.cmc.axes import RangeAxis
from uncdoc.assessment.cmc.claims import Claim
from uncdoc.assessment.cmc.search import Search
from uncdoc.assessment.cmc.statements import Ranges, Statement
from uncdoc.errors import Invalid
from uncdoc.expression.dimension import NUMBER, unit_text
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Unit
from uncdoc.gum.rounding import significant

EXCEEDS = 1 + 1e-9  # a ratio below this is the noise of the arithmetic


class _Fit(NamedTuple):
    """The two coefficients of a formula, and by how much it exceeds the budget on average."""

    excess: float
    a: Decimal
    b: Decimal


def rounded_up(x: float) -> Decimal:
    """A number rounded up to two significant digits."""
    return significant(x, 2, up=True)


def need(achieved: Achieved, statement: Statement, samples: Samples) -> Array:
    """The budget's U over the statement's: above 1 the statement is too small."""
    with np.errstate(all="ignore"):
        return samples.U / statement.at(samples.points, samples.result)


def _term(number: Decimal, unit: Unit, said: Said) -> Term:
    digits = f"{number:f}" if -5 < number.adjusted() < 6 else f"{number:e}"
    bare = f"{digits} {unit.text}" if unit.parts else digits
    text = f"{bare} {said}" if said in (Said.VALUE, Said.READING) else bare
    return Term(float(number), unit, text, bare=bare, said=said)


def constant(U: float, one: Claim) -> Claim:
    """A CMC of one value: U rounded up, in the entry's unit."""
    return Claim(WrittenAmount.of(_term(rounded_up(U), one.term.unit, one.term.said)))


def fitted(search: Search, squares: bool) -> Claim:
    """The formula a + b·x or Q[a, b·x] with the least mean excess over the budget; with b/x if that lies closer."""
    achieved = search.achieved
    varying = [interval.axis for interval in search.box if interval.low < interval.high]
    axis = varying[0]
    order = 2 if squares else 1
    x = search.samples.points[axis.name]
    y = achieved.stated(search.samples)
    powers = (1, -1) if axis.marks[0] > 0 else (1,)
    # A fit covers only the points that it is given, so each round adds the point that it covers worst.
    for _ in range(20):
        numbers = np.abs(axis.numbers(x))
        fits = {power: _coefficients(numbers ** float(power), y, order) for power in powers}
        power, best = min(fits.items(), key=lambda entry: entry[1].excess)
        claim = _formula(best, axis, power, achieved.one, squares)
        statement = Ranges(((search.box, claim),))
        worst = search.largest(partial(need, achieved, statement))
        if not need(achieved, statement, worst)[0] > EXCEEDS:
            return claim
        x = np.append(x, worst.points[axis.name])
        y = np.append(y, achieved.stated(worst))
    raise Invalid("No formula of this form was found that covers the budget.", "Use 'form: ranges'.")


def _coefficients(x: Array, y: Array, order: int) -> _Fit:
    """The closest a and b for which aⁿ + (b·x)ⁿ ≥ yⁿ. In the nth powers this is a linear programme."""
    x, y, weight = x**order, y**order, 1 / np.maximum(y, 1e-6 * y.max()) ** order

    def least_a(b: float) -> float:
        return max(float((y - b * x).max()), 0.0)

    def excess(a: float, b: float) -> float:
        return float(((a + b * x) * weight).mean())

    # The excess is convex in b, and no b helps beyond the one that covers every point alone.
    low, high = 0.0, float((y[x > 0] / x[x > 0]).max())
    for _ in range(120):
        left, right = low + (high - low) / 3, high - (high - low) / 3
        if excess(least_a(left), left) > excess(least_a(right), right):
            low = left
        else:
            high = right
    above = rounded_up((low * (1 - 1e-10)) ** (1 / order))
    last_digit = Decimal(1).scaleb(above.adjusted() - 1)
    below = rounded_up(float(above - last_digit))
    options = []
    for b in (Decimal(0), above, below):
        power = float(b) ** order
        a = rounded_up(max(float((y * (1 - 1e-10) - power * x).max()), 0.0) ** (1 / order))
        options.append(_Fit(excess=round(excess(float(a) ** order, power), 9), a=a, b=b))
    return min(options, key=lambda option: option.excess)


def _formula(fit: _Fit, axis: RangeAxis, power: int, one: Claim, squares: bool) -> Claim:
    own = one.term.unit
    per = axis.unit.difference()
    parts = (*own.parts, *((symbol, -power * exponent) for symbol, exponent in per.parts))
    unit = Unit(
        unit_text(list(parts)), own.factor / per.factor**power, own.dimension / per.dimension**power, parts
    )
    if own.parts == per.parts and power == 1 and own.dimension != NUMBER:
        unit = Unit("1", 1.0, unit.dimension)  # mm/mm says less than a pure number
    slope = _term(fit.b, unit, one.term.said)
    sign = "/" if power < 0 else "*"
    slope = replace(slope, text=f"{slope.bare} {sign} {axis.name}", factor=axis.name, power=power)
    terms = [term for term in (constant(float(fit.a), one).term, slope) if term.number]
    if squares:
        written = WrittenAmount("", tuple((term,) for term in terms), Rule.ROOT_SUM_SQUARE)
    else:
        written = WrittenAmount("", (tuple(terms),))
    return Claim(replace(written, text=str(written)), (axis,))
