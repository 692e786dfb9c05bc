"""The form of a curve that is no polynomial: parsed, and checked as a model's equation is."""

import re

from uncdoc.errors import Invalid, nearest, quoted
from uncdoc.evaluation.outputs import require_dimension
from uncdoc.expression.calculus import scalar
from uncdoc.expression.dimension_check import dimension_of
from uncdoc.expression.parser import parse_expression
from uncdoc.expression.scale_check import ScaleCheck, kind_of_value, output_scale
from uncdoc.expression.tree import names
from uncdoc.expression.units import Quantity, Unit
from uncdoc.functions import MODEL_FUNCTIONS
from uncdoc.gum.fits import Form, X
from uncdoc.project.spec.budget import BudgetSpec
from uncdoc.project.spec.input import FitSpec


def read_form(spec: FitSpec, budget: BudgetSpec, x: Quantity, unit: Unit) -> Form:
    """A curve's form, checked for its names, units and scales. `x` is one of the points, and `unit` is that of y."""
    constants = {name: constant.value for name, constant in budget.constants.items()}
    quantities = constants | spec.guess | {X: x}
    node = parse_expression(re.sub(r"^y\s*=", "", spec.form), MODEL_FUNCTIONS, quantities)
    used = names(node)
    for name in used:
        if name not in quantities:
            raise Invalid(
                f"The form uses {quoted(name)}, which is not x, a coefficient or a constant.",
                nearest(name, quantities) + "Give each coefficient a starting value under 'guess'.",
            )
    for name in (X, *spec.guess):
        if name not in used:
            raise Invalid(
                f"The form does not use {quoted(name)}.", "Write y in terms of x and each coefficient."
            )
    for name in spec.guess:
        if name == X or name in constants:
            raise Invalid(f"The name of the coefficient '{name}' is already taken.", "Rename it.")
    values = {name: scalar(quantity.si) for name, quantity in quantities.items()}
    fixed = {name: values[name] for name in constants if name != X}
    dimensions = {name: quantity.unit.dimension for name, quantity in quantities.items()}
    dimension = dimension_of(node, dimensions, fixed)
    require_dimension("y", dimension, unit)
    kinds = {name: kind_of_value(quantity.unit) for name, quantity in quantities.items()}
    kind = ScaleCheck(kinds, dimensions, values).of(node)
    try:
        shift = output_scale("y", kind, dimension, unit, declared=None).shift
    except Invalid as error:
        raise Invalid(error.cause, f"Add a coefficient or a constant in {unit.text} to the form.") from None
    return Form(node, tuple(spec.guess), fixed, shift)
