"""A table of points as fields: each source or total, with its figure at every point."""

import dataclasses
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import permutations, product

from uncdoc.authoring.spreadsheet.cell_number import CellNumber, without_noise
from uncdoc.authoring.spreadsheet.coverage_factors import coverage_in
from uncdoc.authoring.spreadsheet.formulas import Place, references
from uncdoc.authoring.spreadsheet.qualifiers import Qualifiers, qualifiers
from uncdoc.authoring.spreadsheet.roles import DIVISORS, distribution_in, suggested_role
from uncdoc.authoring.spreadsheet.sheet import Block, count_filled
from uncdoc.authoring.spreadsheet.tracing import formula_of, is_root
from uncdoc.expression.units import Unit
from uncdoc.project.tables.grid import letters

_FACTOR_ROLES = ("divisor", "sensitivity", "distribution", "dof")


@dataclass
class Field:
    """A column of the table, or a row where the points are in columns."""

    heading: str
    place: str  # in words
    cells: list[Place]  # at each point
    figures: list[CellNumber | None]
    factors: dict[str, Place]  # the cell of its divisor and so on
    says: Qualifiers  # its heading's
    weight: float = 1.0  # sensitivity over divisor
    # By point, where a formula gives another weight.
    in_formula: dict[int, float] = dataclasses.field(default_factory=dict)

    def unit_at(self, point: int) -> Unit | None:
        """The unit of its figure at one point, if it has both."""
        figure = self.figures[point]
        return figure.unit if figure else None


def holds_numbers(block: Block, field: Field) -> bool:
    """Whether at least half of a field's filled cells are numbers."""
    filled = count_filled(block.cell(*cell) for cell in field.cells)
    return filled > 0 and 2 * count_filled(field.figures) >= filled


def may_be_k(field: Field) -> bool:
    """Whether a field's figures look like coverage factors: up to 12.7, for one degree of freedom."""
    numbers = [figure.number for figure in field.figures if figure]
    return all(1.5 < number < 13 for number in numbers) and min(numbers) < 3.1


def factor_guesses(block: Block, *, in_rows: bool) -> list[dict[str, int]]:
    """Roles for the rows, or columns, that have figures for the sources and none for the totals."""
    counts = {}
    if in_rows:
        for row in block.body:
            if suggested_role(block.first_word(row)) not in _FACTOR_ROLES:
                counts[row] = len(block.figures_in(row))
    else:
        for index in block.numeric:
            if suggested_role(block.headings[index]) not in _FACTOR_ROLES:
                counts[index] = len(block.numbers(index))
    most = max(counts.values(), default=0)
    short = [place for place, count in counts.items() if 1 < count < most]
    if len(short) > 2 or list(counts.values()).count(most) < 2:
        return []
    both = [{"divisor": one, "sensitivity": other} for one, other in permutations(short, 2)]
    single = [{role: place} for role, place in product(("divisor", "sensitivity"), short)]
    return both + single


def by_column(block: Block, guess: Mapping[str, int]) -> tuple[list[Field], list[str]]:
    """The columns as fields, and a name for each point. `guess` has rows of factors, by role."""
    factor_rows = dict(guess)
    constant_lines = _lines_of_constants(block)
    points = []
    for row in block.body:
        role = suggested_role(block.first_word(row))
        if role in _FACTOR_ROLES:
            factor_rows[role] = row
        elif row in guess.values() or block.grid.lines[row] in constant_lines:
            continue
        elif len(block.figures_in(row)) > 2:
            points.append(row)
    fields = []
    for index in block.columns:
        factors = {role: (row, index) for role, row in factor_rows.items()}
        cells = [(row, index) for row in points]
        fields.append(_field(block, block.headings[index], letters(index), cells, factors))
    return fields, [f"row {block.grid.lines[row]}" for row in points]


def _lines_of_constants(block: Block) -> set[int]:
    """The lines that other rows' sums refer to with a $, as in B$2. They hold factors, and are no points."""
    lines = set()
    for row, index in product(block.body, block.columns):
        formula = formula_of(block, row, index)
        if not is_root(formula):
            continue
        for line, _ in references(formula):
            if line != block.grid.lines[row] and re.search(rf"\${line}\b", formula):
                lines.add(line)
    return lines


def by_row(block: Block, guess: Mapping[str, int]) -> tuple[list[Field], list[str]]:
    """The rows as fields, and a name for each point. `guess` has columns of factors, by role."""
    roles = {suggested_role(heading): index for index, heading in enumerate(block.headings)}
    factor_columns = {role: roles[role] for role in _FACTOR_ROLES if role in roles} | dict(guess)
    points = [index for index in block.numeric if index not in factor_columns.values()]
    fields = []
    for row in block.body:
        factors = {role: (row, index) for role, index in factor_columns.items()}
        cells = [(row, index) for index in points]
        fields.append(_field(block, block.first_word(row), f"Row {block.grid.lines[row]}", cells, factors))
    return fields, [block.headings[index] or f"column {letters(index)}" for index in points]


def _field(block: Block, heading: str, place: str, cells: list[Place], factors: dict[str, Place]) -> Field:
    """The field in these cells, with its heading's unit and power of ten applied to the figures."""
    says = qualifiers(heading)
    figures: list[CellNumber | None] = []
    for cell in cells:
        figure = block.typed(*cell)
        if figure and not figure.unit:
            number = without_noise(figure.number * says.scale)
            figure = replace(figure, number=number, unit=says.unit, basis=says.basis)
        figures.append(figure)
    heading = " ".join(heading.split())
    field = Field(heading=heading, place=place, cells=cells, figures=figures, factors=factors, says=says)
    c = factor_of(block, field, "sensitivity")
    field.weight = abs(c.number if c else 1) / divisor_of(block, field)
    return field


def factor_of(block: Block, field: Field, role: str) -> CellNumber | None:
    """The divisor, sensitivity or degrees of freedom that the table gives for a field."""
    return block.typed(*field.factors[role]) if role in field.factors else None


def distribution_of(block: Block, field: Field) -> str:
    """The distribution that the table names for a field, or nothing."""
    if "distribution" not in field.factors:
        return ""
    return distribution_in(block.cell(*field.factors["distribution"]))


def divisor_of(block: Block, field: Field) -> float:
    """A field's divisor: the stated one, or that of its distribution, or the k in its heading, or 1."""
    stated = factor_of(block, field, "divisor")
    if stated and stated.number >= 1:
        return stated.number
    return DIVISORS.get(distribution_of(block, field)) or coverage_in(field.heading) or 1.0
