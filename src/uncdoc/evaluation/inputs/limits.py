"""An input that is known to lie between two limits (GUM 4.3.7, 4.3.8)."""

from uncdoc.amounts.meaning import Beside
from uncdoc.errors import Invalid, located, quoted
from uncdoc.evaluation.certificates.comparable import common_unit, point_in
from uncdoc.evaluation.inputs.components import Component, SizedTerm, fixed_amount, limits_remark
from uncdoc.evaluation.inputs.readings import with_unit
from uncdoc.evaluation.inputs.shapes import off_centre, shape_of
from uncdoc.expression.units import Quantity, Unit
from uncdoc.gum.distributions import RECTANGULAR, bounded
from uncdoc.gum.sources import Source
from uncdoc.project.spec.input import InputSpec


def _ends(spec: InputSpec) -> tuple[Quantity, ...]:
    return tuple(with_unit(end, spec.unit) for end in spec.limits or ())


def _in_si(spec: InputSpec, unit: Unit) -> tuple[float, float]:
    with located(spec.at("limits")):
        low, high = (point_in(end, unit, f"The limit {quoted(end.text)}") for end in _ends(spec))
        if not low < high:
            raise Invalid("The lower limit is not below the upper one.", "Write [lower, upper].")
    return low, high


def middle(spec: InputSpec) -> Quantity:
    """The estimate of an input that has only limits: halfway between them."""
    unit = spec.unit or common_unit(list(_ends(spec)))
    low, high = _in_si(spec, unit)
    number = unit.from_si((low + high) / 2)
    if unit.offset:
        number = round(number, 12)  # the noise of going to SI and back
    return Quantity(number, unit, f"{number:.12g} {unit.text}")


def limits_term(spec: InputSpec, estimate: float, beside: Beside, identity: str) -> SizedTerm:
    """The row for an input's limits. At other operating points the limits move with the estimate."""
    low, high = _in_si(spec, beside.unit)
    with located(spec.at("limits")):
        shift = off_centre(low - estimate, high - estimate) if spec.value else 0.0
    half_width = fixed_amount((high - low) / 2, beside, figures=7)
    shape = shape_of(spec, RECTANGULAR.name, half_width)
    distribution = bounded(shape.name, shape.parameter)
    component = Component(
        name="limits",
        where=spec.at("limits"),
        distribution=shape.name,
        given=half_width.text,
        read_as="; ".join(filter(None, (limits_remark(_ends(spec), shift), shape.remark))),
        divisor=distribution.divisor,
        divisor_text=distribution.divisor_text,
        source=spec.source,
        amounts=(half_width,),
        off_centre=shift * distribution.divisor,
    )
    return SizedTerm(component, half_width, Source(identity, shape.name, parameter=shape.parameter))
