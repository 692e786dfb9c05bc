"""The amounts of a budget's components that may mean something else than they were taken for."""

from collections.abc import Container, Iterator

from uncdoc.amounts.amount import Amount
from uncdoc.amounts.grammar import Said, can_be_share
from uncdoc.amounts.questions import Usage, amount_findings
from uncdoc.errors import Finding
from uncdoc.evaluation.equations import summed_with
from uncdoc.evaluation.inputs.components import Component
from uncdoc.evaluation.inputs.input import Input
from uncdoc.evaluation.state import State
from uncdoc.expression.calculus import scalar
from uncdoc.expression.tree import Name, Node
from uncdoc.expression.units import written
from uncdoc.findings import amounts as catalogue
from uncdoc.findings.entry import Part
from uncdoc.gum.propagation import standard_uncertainty

_SMALL = 0.01  # of a reading: a smaller term beside it is a correction
_MINOR = 0.25  # and one smaller than this may be
_MATTERS = 0.3  # times the result's u: a smaller contribution changes it by under 5 %
_ABSURD = 1000  # times the result's u: nobody can have meant a larger one


def share_findings(state: State, placeholders: Container[str]) -> Iterator[Finding]:
    """The findings on the amounts of a budget's components. Nothing is asked of a placeholder's value."""
    summed = summed_with(state.budget.model)
    for name, item in state.budget.inputs.items():
        for component in item.components:
            for amount in component.amounts:
                what = f"The amount '{amount.text}' of '{name}'"
                usage = Usage(amount, what, item.reading, state.values, is_resolution=component.is_resolution)
                yield from amount_findings(usage, component.where, Part.BUDGET.named(state.budget.id))
                is_replaced = item.is_varied or name in placeholders
                if amount.follows_value and not (is_replaced or item.unit.is_degrees):
                    yield from _share_of_nothing(state, item, component, usage, summed.get(name, []))


def _share_of_nothing(
    state: State, item: Input, component: Component, usage: Usage, others: list[Node]
) -> Iterator[Finding]:
    """A finding where a percentage is of next to nothing, as a data sheet's "of reading" is on a correction.

    `others` are the terms that the input is summed with.
    """
    amount = usage.amount
    own = abs(item.reading - item.unit.offset)
    shares = [term for term in amount.terms if (term.whole or can_be_share(term.unit)) and term.number]
    is_of_reading = bool(amount.formula) or any(term.said is Said.READING for term in shares)
    if own and not is_of_reading:
        return
    beside = [other.name for other in others if isinstance(other, Name)]
    is_a_reading = any(_is_read_alike(state, name, amount) for name in beside)
    concerns = Part.BUDGET.named(state.budget.id)
    share = shares[0].bare if shares else "0.01 %"  # for the remedy's example
    scope = state.budget.scope
    magnitudes = {name: abs(float(state.values[name]) - scope.zero_of(name)) for name in beside}
    reading = max(magnitudes, key=lambda name: magnitudes[name], default="")
    is_typed = not component.instrument and not (item.certified and component.source != item.spec.source)
    vanishes = is_typed and not usage.size() and bool(shares or amount.formula)
    largest = _SMALL if _has_own_share(state, reading) else _MINOR
    if reading and own < largest * magnitudes[reading] and not is_a_reading:
        other = float(amount.at(scalar(magnitudes[reading] + item.unit.offset), state.values))
        if vanishes or _would_matter(state, item, (other - usage.size()) / component.divisor):
            unit = item.unit.difference()
            yield catalogue.SHARE_OF_CORRECTION.at(
                component.where,
                concerns,
                what=usage.what,
                name=item.name,
                share=share,
                reading=reading,
                taken_figure=written(usage.size(), unit, 3),
                other_figure=written(other, unit, 3),
            )
    elif vanishes and not (is_a_reading and is_of_reading):
        yield catalogue.SHARE_OF_ZERO.at(component.where, concerns, what=usage.what, share=share)


def _has_own_share(state: State, name: str) -> bool:
    """Whether a term of the sum has a specification of its own, as each of two meters has."""
    item = state.budget.inputs.get(name)
    if not item or item.origin or item.certified:
        return True
    return any(amount.follows_value for amount in item.amounts)


def _is_read_alike(state: State, name: str, amount: Amount) -> bool:
    """Whether another term of the sum has the same amount, as a reading and its zero reading have."""
    other = state.budget.inputs.get(name)
    return other is not None and any(own.text == amount.text for own in other.amounts)


def _would_matter(state: State, item: Input, added: float) -> bool:
    """Whether adding this standard uncertainty to an input would change a result, by a credible amount."""
    for output, slopes in state.sensitivities.items():
        u = float(standard_uncertainty(state.errors[output], state.correlations))
        contribution = abs(float(slopes.get(item.name, 0.0))) * added
        if contribution > _MATTERS * u and (not u or contribution < _ABSURD * u):
            return True
    return False
