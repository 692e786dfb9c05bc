"""Points that are written in different units, and are to be compared with each other."""

from uncdoc.errors import Invalid
from uncdoc.expression.dimension import TEMPERATURE
from uncdoc.expression.units import ONE, Quantity, Unit, convert


def point_in(quantity: Quantity, unit: Unit, what: str) -> float:
    """The SI value of a point that is compared with others in `unit`. Kelvin and °C compare; bar and barg do not."""
    if quantity.number == 0 and not quantity.unit.parts and not unit.offset:
        return 0.0
    if bool(quantity.unit.parts) != bool(unit.parts) and quantity.unit.dimension.matches(unit.dimension):
        raise Invalid(f"{what} is compared with a value in {unit.text}.", "Write both with their unit.")
    if unit.dimension.matches(TEMPERATURE) and quantity.unit.dimension.matches(TEMPERATURE):
        return quantity.si
    return convert(quantity, unit, what)


def require_comparable(given: Unit, unit: Unit, what: str) -> None:
    """Refuse a unit whose values cannot be compared with points in `unit`."""
    point_in(Quantity(1, given), unit, what)


def common_unit(quantities: list[Quantity]) -> Unit:
    """The unit of the first quantity that has one, since a zero may be written without."""
    for quantity in quantities:
        if quantity.unit.parts:
            return quantity.unit
    return ONE


def in_unit(value: float, unit: Unit) -> Quantity:
    """An SI value in a unit, without the noise of the way through SI."""
    return Quantity(float(f"{unit.from_si(value):.13g}"), unit)
