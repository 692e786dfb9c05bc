"""What the formulas of a table of points say of its sums, with the divisors that are written into them."""

import math
from contextlib import suppress

from uncdoc.authoring.spreadsheet.formulas import Place, references
from uncdoc.authoring.spreadsheet.point_fields import Field
from uncdoc.authoring.spreadsheet.point_sums import Sum
from uncdoc.authoring.spreadsheet.sheet import Block
from uncdoc.authoring.spreadsheet.tracing import formula_of, is_root, outer_factor, weights_in
from uncdoc.errors import Invalid


def sums_by_formula(block: Block, fields: list[Field]) -> list[Sum]:
    """The sums that the formulas compute, if these hold weights that the table does not show.

    Such weights are put into each field's `in_formula`.
    """
    sums = []
    for total in range(len(fields)):
        with suppress(Invalid):
            sums += _sums_in_field(block, fields, total)
    return sums if any(field.in_formula for field in fields) else []


def _sums_in_field(block: Block, fields: list[Field], total: int) -> list[Sum]:
    """The sums that the formulas of one field compute, at any point."""
    sums = []
    for point, cell in enumerate(fields[total].cells):
        formula = formula_of(block, *cell)
        if not is_root(formula):
            continue
        field_at = _fields_by_cell(block, fields, point)
        cited = [place for place in field_at if place in references(formula)]
        weights = weights_in(formula, cited, block.calculator)
        if len(weights) < 2:
            continue
        k = outer_factor(formula, block.calculator)
        for place, weight in weights.items():
            part = fields[field_at[place]]
            weight = _without_conversion(weight / k, block, part, fields[total], point)
            if not math.isclose(weight, part.weight, rel_tol=0.002):
                part.in_formula[point] = weight
        parts = tuple(field_at[place] for place in weights)
        factors = [field_at[place] for place in cited if place not in weights]
        if k != 1 and factors and block.typed(*fields[factors[0]].cells[point]):
            sums.append(Sum(total, parts, k_field=factors[0]))
        sums.append(Sum(total, parts, k=k))
    return list(dict.fromkeys(sums))


def _fields_by_cell(block: Block, fields: list[Field], point: int) -> dict[Place, int]:
    """The number of the field to which each cell of one point belongs, with cells as formulas name them."""
    found = {}
    for number, field in enumerate(fields):
        row, index = field.cells[point]
        found[block.grid.lines[row], index] = number
    return found


def _without_conversion(weight: float, block: Block, part: Field, total: Field, point: int) -> float:
    """A weight without the change of unit that it may hold: the 1000 between mbar and bar is no divisor."""
    conversion = part.says.scale / total.says.scale
    # A formula takes a cell that is formatted in % as a fraction.
    if getattr(block.cell(*part.cells[point]), "percent", False):
        conversion *= 100
    if getattr(block.cell(*total.cells[point]), "percent", False):
        conversion *= 0.01
    part_unit = part.unit_at(point)
    total_unit = total.unit_at(point)
    if part_unit and total_unit and part_unit.dimension.matches(total_unit.dimension):
        conversion *= part_unit.factor / total_unit.factor
    return min(weight, weight / conversion, key=lambda factor: abs(math.log(factor)))  # the nearer to 1
