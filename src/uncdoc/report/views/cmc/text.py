"""A CMC's ranges, formulas and amounts as typeset text."""

from collections.abc import Mapping
from dataclasses import replace

from markupsafe import Markup, escape

from uncdoc.amounts.grammar import Rule, Said, Term
from uncdoc.assessment.cmc.axes import Interval, RangeAxis
from uncdoc.assessment.cmc.capability import OF_WHAT, Capability
from uncdoc.assessment.cmc.claims import Claim
from uncdoc.assessment.cmc.findings import figures_apart
from uncdoc.expression.numbers import split_number
from uncdoc.expression.units import Quantity
from uncdoc.report import figures
from uncdoc.report.maths import symbol
from uncdoc.report.views.common import with_unit

NBSP = figures.NBSP
_SAID = {Said.VALUE: " of the value", Said.READING: " of the reading", Said.ABSOLUTE: " absolute"}


def has_range(entry: Capability) -> bool:
    """Whether an entry covers more than one operating point."""
    return any(axis.varies for axis in entry.axes)


def axis_symbol(axis: RangeAxis) -> Markup:
    """The symbol of a quantity of the range. Where the CMC has no budget, it may be a name in words."""
    name = axis.variable.name if axis.variable else axis.name
    return symbol(name) if axis.variable or len(name) < 4 or "_" in name else escape(name)


def _limit(axis: RangeAxis, number: float) -> str:
    return figures.with_unit(figures.exact(number), axis.unit)


def interval(of: Interval) -> Markup:
    """The range of one quantity: low ≤ x ≤ high, or x = value."""
    name = axis_symbol(of.axis)
    low = _limit(of.axis, of.low)
    high = _limit(of.axis, of.high)
    if of.low == of.high:
        return name + f"{NBSP}={NBSP}{low}"
    relation = "<" if of.above else "≤"
    return escape(f"{low}{NBSP}{relation} ") + name + f"{NBSP}≤{NBSP}{high}"


def point(axes: tuple[RangeAxis, ...], at: Mapping[str, float]) -> Markup:
    """A place in the range, by the quantities that vary."""
    settings = []
    for axis in axes:
        if axis.varies and axis.name in at:
            value = figures.with_unit(figures.number(at[axis.name], 5, trim=True), axis.unit)
            settings.append(axis_symbol(axis) + f"{NBSP}={NBSP}{value}")
    return Markup(", ").join(settings)


def quantity(of: Quantity) -> Markup:
    """A quantity in the digits that were typed, since 0.020 and 0.02 are different statements."""
    after_number = split_number(of.text)[1]
    return figures.as_typed(of.text.removesuffix(after_number).strip()) + figures.with_unit("", of.unit)


def _term(term: Term, axes: tuple[RangeAxis, ...]) -> Markup:
    """One term of a CMC's formula: an amount, and any quantity that it is multiplied or divided by."""
    coefficient = quantity(replace(term, text=term.bare))
    if "/" in figures.unit(term.unit):  # a line may break after a solidus
        coefficient = Markup('<span class="unit">{}</span>').format(coefficient)
    name = term.factor or term.whole
    axis = next((axis for axis in axes if axis.name == name), None)
    if not (axis or term.factor or term.said is Said.NAME):
        return coefficient
    shown = axis_symbol(axis) if axis else symbol(name)
    if axis and axis.marks[0] < 0:
        shown = "|" + shown + "|"
    if term.power > 0 and term.unit.is_share:
        return coefficient + f"{NBSP}of{NBSP}" + shown
    if term.unit.parts:
        coefficient = "(" + coefficient + ")"
    operator = "/" if term.power < 0 else f"{NBSP}×{NBSP}"
    return coefficient + operator + shown


def claim(entry: Capability, of: Claim) -> Markup:
    """A CMC's formula, with what each percentage is of. Where that is the same for all, it is said once."""
    written = of.written
    texts = [_term(term, entry.axes) for term in written.terms]
    if entry.achieved:
        words = [OF_WHAT[meaning] for meaning in of.meanings(entry.achieved.reader)]
    else:
        words = [_SAID.get(term.said, "") for term in written.terms]
    if len(words) > 1 and len(set(words)) == 1 and words[0] and written.rule is not Rule.GREATER:
        joined = Markup(written.joined(list(texts)))
        if written.rule is Rule.SUM:
            joined = "(" + joined + ")"
        return joined + words[0]
    return Markup(written.joined([text + word for text, word in zip(texts, words, strict=True)]))


def digits(achieved: float, stated: float, least: int = 2) -> str:
    """An uncertainty rounded up, as a CMC is, and with the figures that it takes to compare it with `stated`."""
    return figures.number(achieved, figures_apart(achieved, stated, least), up=True)


def amount(entry: Capability, text: str) -> str:
    """A number's text with the unit of the entry's CMC."""
    assert entry.one
    return figures.with_unit(text, entry.one.term.unit)


def unit_label(entry: Capability) -> str:
    """The words after a heading that give the CMC's unit, such as ' in % of the value'."""
    assert entry.one
    return with_unit("", entry.one.term.unit) + entry.of_what
