"""One table of a sheet, with its cells read as numbers."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain

from uncdoc.authoring.spreadsheet.cell_number import CellNumber, without_noise
from uncdoc.authoring.spreadsheet.coverage_factors import coverage_in
from uncdoc.authoring.spreadsheet.formulas import Calculator
from uncdoc.authoring.spreadsheet.qualifiers import Basis, Qualifiers, qualifiers, take_basis
from uncdoc.errors import Invalid, Where, quoted
from uncdoc.expression.numbers import DecimalSign
from uncdoc.expression.units import Unit, parse_unit
from uncdoc.project.tables.column import number_and_unit
from uncdoc.project.tables.decimals import Decimals, Evidence, open_sign
from uncdoc.project.tables.grid import Cell, Grid, letters
from uncdoc.project.tables.headings import units_row_entry

NOTHING = ("", "-", "–", "—", "−", "n/a", "N/A")
# The columns that may give a row's uncertainty, in the order in which a sheet computes them.
AMOUNT_ROLES = ("uncertainty", "standard", "contribution")
MEASURED_ROLES = ("value", "sensitivity", *AMOUNT_ROLES)  # their figures may have a unit
_ARITHMETIC = re.compile(r"(?i)^=|√|sqr|ro+t\b|ro+t ?\d|wurzel ?\(?\d|^\d+(/\d+$|\^\(?[01][.,/])")
_PLUS_MINUS = re.compile(r"^(±|\+/?[-−])\s*")
_DECIMALS = re.compile(r"[.,](\d+)")


def first_text(cells: Iterable[str]) -> str:
    """The first cell of a row that is not empty."""
    return next(filter(None, cells), "")


def count_filled(cells: Iterable[object]) -> int:
    """How many of these cells, or figures, are not empty."""
    return sum(map(bool, cells))


@dataclass(frozen=True)
class LabelledTotal:
    """A total with a label of its own, beside or above it."""

    label: str
    label_row: int
    row: int
    index: int


@dataclass(frozen=True, eq=False)
class Block:
    """One table: a row of headings, the title above it and the rows below it.

    Throughout the importer, `row` is a place in `grid.rows`, `line` is the sheet's own number for a row, and
    `index` is a column, counted from 0. Cells outside the table are blank in `grid`.
    """

    grid: Grid
    header: int  # the row of the headings
    start: int  # the first row below the headings and their units
    headings: tuple[str, ...]
    calculator: Calculator  # of the whole sheet, since a formula may reach outside the block
    summary: tuple[LabelledTotal, ...] = ()  # totals whose rows are no part of the body
    _typed: dict[tuple[int, int], CellNumber | None] = field(default_factory=dict, compare=False)
    _numbers: dict[int, list[float]] = field(default_factory=dict, compare=False, init=False)

    @property
    def where(self) -> Where:
        """The place of the headings in the file."""
        return self.where_is(self.header)

    def where_is(self, row: int) -> Where:
        """The place of a row in the file."""
        return Where(self.grid.file, self.grid.lines[row])

    @cached_property
    def body(self) -> list[int]:
        """The rows below the headings, without those of the summary."""
        apart = set()
        for total in self.summary:
            apart |= {total.label_row, total.row}
        return [row for row in range(self.start, len(self.grid.rows)) if row not in apart]

    @property
    def columns(self) -> range:
        """The index of each column."""
        return range(len(self.headings))

    @property
    def extent(self) -> str:
        """The range of the table and its title, as --range takes it."""
        used = []
        for cells in self.grid.rows:
            used += [index for index, cell in enumerate(cells) if cell]
        return f"{letters(min(used))}{self.grid.lines[0]}:{letters(max(used))}{self.grid.lines[-1]}"

    def name(self, index: int) -> str:
        """A column's heading in quotes, or else its letter, for a message."""
        return quoted(" ".join(self.headings[index].split()) or letters(index))

    def cell(self, row: int, index: int | None) -> str:
        """The text of a cell. It is empty for a dash, and for a column that the table lacks."""
        cells = self.grid.rows[row]
        if index is None or index >= len(cells) or cells[index] in NOTHING:
            return ""
        return cells[index]

    def column(self, index: int) -> list[str]:
        """The cells of the body in one column, without the empty ones."""
        cells = (self.cell(row, index) for row in self.body)
        return [cell for cell in cells if cell]

    def qualifiers(self, index: int) -> Qualifiers:
        """What a column's heading says about its numbers."""
        return qualifiers(self.headings[index])

    @cached_property
    def decimal(self) -> DecimalSign | None:
        """The table's decimal sign. Budgets seldom group thousands, so one sign seen anywhere settles it."""
        cells = list(chain.from_iterable(self.grid.rows[self.start :]))
        signs = Evidence.of(cells).signs
        if len(signs) == 1:
            (only_sign,) = signs
            return only_sign
        return Decimals(self.grid, self.start).settle(cells)

    def typed(self, row: int, index: int) -> CellNumber | None:
        """The number in a cell whose meaning is not known yet, if it holds one."""
        if (row, index) not in self._typed:
            try:
                self._typed[row, index] = self.read(row, index, never_grouped=True)
            except Invalid:
                self._typed[row, index] = None
        return self._typed[row, index]

    def numbers(self, index: int) -> list[float]:
        """The numbers of the body in one column."""
        if index not in self._numbers:
            figures = (self.typed(row, index) for row in self.body)
            self._numbers[index] = [figure.number for figure in figures if figure]
        return self._numbers[index]

    def figures_in(self, row: int) -> list[CellNumber]:
        """The numbers in one row."""
        figures = (self.typed(row, index) for index in self.columns)
        return [figure for figure in figures if figure]

    @cached_property
    def numeric(self) -> list[int]:
        """The columns in which at least half of the filled cells are numbers."""
        return [
            index for index in self.columns if 2 * len(self.numbers(index)) >= len(self.column(index)) > 0
        ]

    def words(self, row: int) -> list[str]:
        """The cells of a row that are not numbers."""
        found = []
        for index in range(len(self.grid.rows[row])):
            cell = self.cell(row, index)
            # 'k = 2' is read as a number, and is a label too.
            if cell and (cell.startswith("k") or not self.typed(row, index)):
                found.append(cell)
        return found

    def first_word(self, row: int) -> str:
        """The first cell of a row that is not a number, which is usually its label."""
        return first_text(self.words(row))

    def all_words(self) -> list[str]:
        """The cells that are not numbers, with those of the title and the headings."""
        found = []
        for row in range(len(self.grid.rows)):
            found += self.words(row)
        return found

    def read(self, row: int, index: int, *, never_grouped: bool) -> CellNumber | None:
        """The number in a cell, or None if it is empty. Raises `Invalid` if it holds anything else.

        With `never_grouped`, the sign in 1.732 is a decimal sign whichever the table uses elsewhere.
        """
        cell = self.cell(row, index)
        if not cell:
            return None
        follows_label = any(self.grid.rows[row][:index])
        if follows_label and re.fullmatch(r"k\s*=\s*[\d.,]+", cell) and (k := coverage_in(cell)):
            return CellNumber(k)
        if _ARITHMETIC.search(cell):
            figure = self._computed(cell)
        elif isinstance(cell, Cell):
            figure = CellNumber(*number_and_unit(cell, None))
        else:
            figure = self._written(cell, never_grouped)
        if not math.isfinite(figure.number) or abs(figure.number) > 1e100:
            raise Invalid(f"{quoted(cell)} is too large to compute with.", "Check its exponent.")
        if 0 < abs(figure.number) < 1e-100:
            raise Invalid(f"{quoted(cell)} is too small to compute with.", "Check its exponent.")
        return figure

    def _computed(self, cell: str) -> CellNumber:
        number = self.calculator.value(cell)
        if isinstance(cell, Cell) and cell.percent:
            return CellNumber(100 * number, parse_unit("%"))
        return CellNumber(number)

    def _written(self, cell: str, never_grouped: bool) -> CellNumber:
        text, basis = take_basis(_PLUS_MINUS.sub("", cell))
        sign = open_sign(text)
        decimal = self.decimal if sign in ("", self.decimal) else None
        if never_grouped and sign:
            decimal = "." if sign == "." else ","
        number, unit = number_and_unit(text, decimal)
        decimals = _DECIMALS.search(text)
        zeros = len(decimals[1]) - len(decimals[1].rstrip("0")) if decimals else 0
        return CellNumber(number, unit, basis=basis, zeros=zeros)


@dataclass(frozen=True)
class BudgetSheet:
    """A block whose columns have been given roles."""

    block: Block
    roles: Mapping[int, str]

    def indices(self, role: str) -> list[int]:
        """The columns that have a role, from the left."""
        return sorted(index for index, given in self.roles.items() if given == role)

    def index(self, role: str) -> int | None:
        """The first column that has a role."""
        return min(self.indices(role), default=None)

    def has(self, role: str) -> bool:
        """Whether some column has this role."""
        return role in self.roles.values()

    def has_any(self, roles: Iterable[str]) -> bool:
        """Whether some column has one of these roles."""
        return any(self.has(role) for role in roles)

    def amount_columns(self) -> list[int]:
        """The columns of uncertainties, standard uncertainties and contributions, in that order."""
        found = []
        for role in AMOUNT_ROLES:
            found += self.indices(role)
        return found

    def filled(self, row: int, role: str) -> list[int]:
        """The columns of a role in which a row has something."""
        return [index for index in self.indices(role) if self.block.cell(row, index)]

    def first_filled(self, row: int, role: str) -> int | None:
        """The first column of a role in which a row has something."""
        return min(self.filled(row, role), default=None)

    def amount_roles(self, row: int) -> list[str]:
        """Which of uncertainty, standard uncertainty and contribution a row gives."""
        return [role for role in AMOUNT_ROLES if self.text(row, role)]

    def text(self, row: int, role: str) -> str:
        """What a row has under a role, as text."""
        return self.block.cell(row, self.first_filled(row, role))

    def label(self, row: int) -> str:
        """The name of a row's source, or else its first words."""
        return self.text(row, "source") or self.block.first_word(row)

    def figure_at(self, row: int, index: int | None) -> CellNumber | None:
        """A cell's number, with what its heading and a unit column say of it."""
        if index is None:
            return None
        role = self.roles.get(index)
        # 1.732 among decimal commas is refused, except as a divisor, which is never in the thousands.
        figure = self.block.read(row, index, never_grouped=role == "divisor")
        if figure is None or role not in MEASURED_ROLES:
            return figure
        heading = self.block.qualifiers(index)
        if figure.unit and figure.unit != heading.unit:
            return replace(figure, basis=figure.basis or heading.basis)
        unit, basis = self._unit(row, index)
        return replace(
            figure,
            number=without_noise(figure.number * self._scale(index)),
            unit=figure.unit or unit,
            basis=figure.basis or basis or heading.basis,
        )

    def figure(self, row: int, role: str) -> CellNumber | None:
        """A row's number under a role. None if it cannot be read, so it is for one that is not essential."""
        try:
            return self.figure_at(row, self.first_filled(row, role))
        except Invalid:
            return None

    def _scale(self, index: int) -> float:
        """The power of ten for a column. One over the uncertainties holds for later columns that carry them on."""
        block = self.block
        heading = block.qualifiers(index)
        role = self.roles[index]
        if heading.scale != 1 or heading.unit or role not in ("standard", "contribution"):
            return heading.scale
        first = self.amount_columns()[0]
        scale = block.qualifiers(first).scale
        if scale > 1e-3:
            return 1.0  # too near to 1 to be told from a divisor
        for row in block.body:
            amount = block.typed(row, first)
            result = block.typed(row, index)
            if not (amount and result):
                continue
            c = self.figure(row, "sensitivity") if role == "contribution" else None
            expected = amount.number * c.number if c else amount.number
            if expected:
                is_multiplied_out = abs(result.number / expected) <= math.sqrt(scale)
                return 1.0 if is_multiplied_out else scale
        return 1.0

    def _unit(self, row: int, index: int) -> tuple[Unit | None, Basis]:
        heading = self.block.qualifiers(index)
        column = self.unit_column(index)
        if (heading.unit or heading.basis) and column != index + 1:
            return heading.unit, Basis.UNSAID
        unit, basis = read_unit(self.block.cell(row, column))
        return unit or heading.unit, basis

    def unit_column(self, index: int) -> int | None:
        """The column with the units of another. It serves its left neighbour, or else all the inputs' columns."""
        if self.roles.get(index + 1) == "unit":
            return index + 1
        of_result = ("sensitivity", "contribution")
        if self.roles[index] in of_result:
            return None
        columns = [column for column in self.indices("unit") if self.roles.get(column - 1) not in of_result]
        before = [column for column in columns if column < index]
        return max(before, default=min(columns, default=None))


def read_unit(cell: str) -> tuple[Unit | None, Basis]:
    """The unit in a cell of a unit column, and what it is a percentage of."""
    text, basis = take_basis(units_row_entry(cell))
    text = text.removesuffix(".")
    if text in NOTHING:
        return None, basis
    try:
        return parse_unit({"oC": "°C", "grader C": "°C"}.get(text, text)), basis
    except Invalid as error:
        remedy = f"{error.remedy} For a count or a scale number, write 1."
        raise Invalid(f"its unit column has {quoted(cell)}. {error.cause}", remedy) from None
