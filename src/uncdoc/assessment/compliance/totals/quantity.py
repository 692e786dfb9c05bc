"""Whether an output is a rate or the quantity of one row, and the unit of its total."""

from uncdoc.errors import Invalid
from uncdoc.evaluation.outputs import Output
from uncdoc.expression.dimension import ENERGY, NUMBER, Dimension, unit_text
from uncdoc.expression.units import Unit, parse_unit
from uncdoc.project.spec.operating_data import TIME

_AMOUNTS = (
    Dimension.of(kg=1),
    Dimension.of(m=3),
    ENERGY,
    Dimension.of(mol=1),
    Dimension.of(A=1, s=1),
    NUMBER,
)


def is_amount(dimension: Dimension) -> bool:
    """Whether quantities of this dimension add up, as masses, volumes and energies do."""
    return any(dimension.same_base(amount) for amount in _AMOUNTS)


def is_rate(unit: Unit) -> bool:
    """Whether the unit is such a quantity per time."""
    return is_amount(unit.dimension * TIME)


def is_flow(unit: Unit) -> bool:
    """Whether a reading in this unit tells how much passes: a rate, a quantity or a velocity."""
    is_quantity = is_amount(unit.dimension) and not unit.dimension.same_base(NUMBER)
    return is_rate(unit) or is_quantity or unit.dimension.matches(Dimension.of(m=1, s=-1))


def total_unit(output: Output, wanted: Unit | None) -> tuple[Unit, bool]:
    """The unit of the total, and whether each row is multiplied by its duration."""
    own = output.unit
    if own.scale or own.is_share or not (wanted or is_rate(own) or is_amount(own.dimension)):
        raise Invalid(
            f"{output.id} is in {own.text}, which is neither a flow rate nor a quantity that adds up.",
            "Name a result such as a mass, volume or energy, or its rate.",
        )
    if not wanted:
        return (without_time(own), True) if is_rate(own) else (own, False)
    if wanted.dimension.matches(own.dimension * TIME) and not is_amount(own.dimension):
        return _marked_alike(wanted, own), True
    if wanted.dimension.matches(own.dimension) and not is_rate(own):
        return _marked_alike(wanted, own), False
    usual = without_time(own) if is_rate(own) else own
    raise Invalid(
        f"A sum of {output.id}, which is in {own.text}, does not convert to {wanted.text}.",
        f"Give a unit such as {usual.text}.",
    )


def _marked_alike(wanted: Unit, own: Unit) -> Unit:
    if wanted.dimension.marked and not own.dimension.marked:
        raise Invalid(
            f"The result is in {own.text}, so its total cannot be called {wanted.text}.",
            "Give the budget's output that unit if it is at those conditions.",
        )
    return wanted


def without_time(rate: Unit) -> Unit:
    """The unit of what a rate adds up to: t for t/h."""
    parts = []
    for symbol, power in rate.parts:
        is_per_time = power == -1 and parse_unit(symbol).dimension == TIME
        if not is_per_time:
            parts.append((symbol, power))
    if len(parts) == len(rate.parts) - 1:
        return parse_unit(unit_text(parts))
    return parse_unit(str(rate.dimension * TIME))
