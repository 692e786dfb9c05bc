"""The inputs that model functions bring with them."""

from dataclasses import replace

from uncdoc.amounts.meaning import Beside
from uncdoc.amounts.reader import AmountReader
from uncdoc.errors import Where
from uncdoc.evaluation.inputs.components import Component, SizedTerm, fixed_amount
from uncdoc.evaluation.inputs.input import Input
from uncdoc.expression.model_functions import OwnInput
from uncdoc.expression.scale_check import kind_of_value
from uncdoc.expression.units import parse_unit
from uncdoc.gum.distributions import RECTANGULAR
from uncdoc.gum.sources import Source
from uncdoc.project.spec.input import InputSpec


def own_input(own: OwnInput, where: Where) -> Input:
    """A function's own uncertain quantity as an input. `where` is the first equation that calls the function."""
    unit = parse_unit(own.unit)
    value = unit.to_si(own.value)
    reader = AmountReader(Beside(unit, own.name), value)
    stated = fixed_amount(own.standard * unit.factor, reader.beside)
    component = Component(
        name="model function",
        where=where,
        given=stated.text,
        description=own.basis,
        needs_source=False,  # the document prints the function's source
    )
    if own.is_rectangular:
        stated = fixed_amount(own.standard * unit.factor * RECTANGULAR.divisor, reader.beside)
        component = replace(
            component,
            distribution=RECTANGULAR.name,
            given=stated.text,
            divisor=RECTANGULAR.divisor,
            divisor_text=RECTANGULAR.divisor_text,
        )
    return Input(
        name=own.name,
        spec=InputSpec.implied(where, description=own.description),
        unit=unit,
        kind=kind_of_value(unit, own.value),
        reading=value,
        terms=(SizedTerm(component, stated, Source(f"function/{own.name}", component.distribution)),),
        reader=reader,
    )
