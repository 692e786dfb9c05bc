"""Output quantities, and the units in which computed values are shown."""

from collections.abc import Iterable
from dataclasses import dataclass

from uncdoc.errors import Invalid, Where
from uncdoc.expression.dimension import NUMBER, TEMPERATURE, Dimension
from uncdoc.expression.dimension_check import GAS_VOLUME_REMEDY
from uncdoc.expression.scale_check import Kind
from uncdoc.expression.units import DEGREES_REMEDY, ONE, Unit, parse_unit


@dataclass(frozen=True)
class Output:
    """An output quantity of a budget: a measurand."""

    budget: str
    name: str
    unit: Unit
    kind: Kind
    shift: float  # added to the equation's value to make it absolute
    value: float  # SI, shifted
    description: str
    where: Where
    declared: str | None = None  # error, correction or value, where the budget says which it is
    drops_zero: bool = False  # shown in °C or barg as a plain number, by 'scale: difference'

    @property
    def id(self) -> str:
        """Its name as `budget.output`."""
        return f"{self.budget}.{self.name}"

    @property
    def title(self) -> str:
        """Its name, with its description in brackets."""
        return f"{self.name} ({self.description.rstrip('.')})" if self.description else self.name


def require_dimension(name: str, dimension: Dimension, unit: Unit) -> None:
    """Refuse an output's unit that does not have the dimension which the model gives it."""
    if dimension.matches(unit.dimension):
        return
    if unit.is_level:
        raise Invalid(
            f"The model gives '{name}' in {dimension}, and {unit.text} is a level.",
            "Convert it, as with dBm_from_power(P), dBuV_from_voltage(U) or dB_power(P / P_0).",
        )
    if dimension.same_base(unit.dimension):
        remedy = GAS_VOLUME_REMEDY
    elif unit.text == "C" or str(dimension) == "s A":  # coulombs, where °C was meant
        remedy = DEGREES_REMEDY
    else:
        remedy = "Check the units of the inputs and the result."
    gives = "a pure number" if dimension == NUMBER else str(dimension)
    raise Invalid(f"The model gives '{name}' as {gives}, which does not convert to {unit.text}.", remedy)


def natural_unit(dimension: Dimension, kind: Kind, written: Iterable[Unit]) -> Unit:
    """The unit of a value whose author gave none: one already `written` for that kind of quantity, or SI."""
    if dimension == NUMBER:
        return ONE
    for unit in written:
        if unit.dimension == dimension:
            if kind.points == 1 and kind.scale and unit.scale == kind.scale:
                return unit
            if dimension != TEMPERATURE and not (kind.points and kind.scale):
                return unit.difference()
    try:
        return parse_unit(str(dimension))
    except Invalid:  # a power too high to be typed
        return Unit(str(dimension), 1.0, dimension, ((str(dimension), 1),))
