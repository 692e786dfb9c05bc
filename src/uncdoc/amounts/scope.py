"""The names that an amount may use."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from uncdoc.errors import Invalid, listed, quoted
from uncdoc.expression.calculus import scalar
from uncdoc.expression.dimension import Dimension
from uncdoc.expression.scale_check import Kind, kind_of_value
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Quantity, parse_unit

_SAME_PARAMETER = {"upper_range_limit": "url", "fs": "full_scale"}


@dataclass(frozen=True)
class Scope:
    """The constants, inputs and computed names of a budget, at its estimates."""

    dimensions: Mapping[str, Dimension] = field(default_factory=dict)
    kinds: Mapping[str, Kind] = field(default_factory=dict)
    values: Mapping[str, Array] = field(default_factory=dict)
    complete: bool = True  # false where a reported problem left names out

    def with_quantities(self, quantities: Mapping[str, Quantity]) -> "Scope":
        """The scope with further names, which take the place of any of its own."""
        dimensions = dict(self.dimensions)
        kinds = dict(self.kinds)
        values = dict(self.values)
        for name, quantity in quantities.items():
            dimensions[name] = quantity.unit.dimension
            kinds[name] = kind_of_value(quantity.unit)
            values[name] = scalar(quantity.si)
        return Scope(dimensions, kinds, values, self.complete)

    def zero_of(self, name: str) -> float:
        """Where the name's scale begins, in SI. A percentage of the name is of its number on that scale."""
        kind = self.kinds[name]
        if kind.points != 1 or not kind.scale:
            return 0.0
        return parse_unit("barg" if kind.scale == "gauge" else kind.scale).offset


def canonical(parameter: str) -> str:
    """One spelling for FS and full scale, URL and upper range limit."""
    return _SAME_PARAMETER.get(parameter.lower(), parameter.lower())


def find_parameter(name: str, parameters: Mapping[str, Quantity]) -> Quantity | None:
    """The parameter of this name, in any of its spellings."""
    wanted = canonical(name)
    spellings = [key for key in parameters if canonical(key) == wanted]
    if len(wanted) > 1 and len(spellings) > 1:  # single letters, such as t and T, are different symbols
        raise Invalid(f"The parameters {listed(map(quoted, spellings))} mean the same.", "Spell it one way.")
    if name in parameters:
        return parameters[name]
    return parameters[spellings[-1]] if spellings else None
