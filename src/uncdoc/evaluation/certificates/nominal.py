"""A standard that is named after its nominal value."""

import re

from uncdoc.errors import Invalid
from uncdoc.expression.units import Quantity, Unit, parse_quantity

_NOMINAL = re.compile(r"\d+(?:[.,]\d+)?\s*[^\W\d_]+")  # the 20 g of 20 g*


def nominal_value(name: str, unit: Unit) -> Quantity | None:
    """The value that a standard's name begins with, if it is of this unit's kind."""
    found = _NOMINAL.match(name)
    if not found:
        return None
    try:
        quantity = parse_quantity(found[0].replace(",", "."))
    except Invalid:
        return None
    return quantity if quantity.unit.dimension.matches(unit.dimension) else None
