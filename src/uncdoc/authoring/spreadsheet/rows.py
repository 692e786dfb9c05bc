"""The sources of a budget table, each with the figures that its row gives."""

import math
import re
from dataclasses import dataclass, field, replace

from uncdoc.authoring.spreadsheet.agreement import digits_of_agreement
from uncdoc.authoring.spreadsheet.cell_number import CellNumber
from uncdoc.authoring.spreadsheet.coverage_factors import coverage_in
from uncdoc.authoring.spreadsheet.roles import (
    DIVISORS,
    INFINITE,
    NEGLIGIBLE,
    distribution_in,
    plain,
)
from uncdoc.authoring.spreadsheet.row_figures import LeftOut, SortedRows
from uncdoc.authoring.spreadsheet.sheet import AMOUNT_ROLES, BudgetSheet, first_text
from uncdoc.authoring.spreadsheet.totals import Totals
from uncdoc.authoring.spreadsheet.tracing import formula_of, used_in_row
from uncdoc.errors import Invalid, Problems, Where, listed, quoted
from uncdoc.expression.units import parse_unit

_TEMPERATURE = re.compile(r"(?i)temp|therm|term[oi]")
_NO_UNCERTAINTY = "Give one, write 'negligible', or remove the row."


@dataclass(frozen=True, kw_only=True)
class SourceRow:
    """One source of uncertainty, as the sheet gives it."""

    where: Where
    name: str
    amount: CellNumber | None  # the stated uncertainty; None for an exact value
    amount_role: str  # of the column that the amount is from
    divisor: float | None
    symbol: str = ""
    note: str = ""
    type: str = ""
    value: CellNumber | None = None
    full_width: bool = False  # by its heading
    distribution: str = ""
    stated_k: float | None = None  # from words such as 'normal, k = 2'
    standard: CellNumber | None = None
    sensitivity: CellNumber | None = None
    contribution: CellNumber | None = None
    dof: float = math.inf
    span: CellNumber | None = None
    remarks: tuple[str, ...] = ()


@dataclass(frozen=True)
class Rows:
    """One budget, as the sheet gives it."""

    sources: list[SourceRow]
    totals: Totals
    left_out: list[LeftOut] = field(default_factory=list)


def read_rows(sheet: BudgetSheet, found: SortedRows) -> Rows:
    """The figures of each source. A cell that the budget needs and that cannot be read is refused."""
    problems = Problems()
    sources: list[SourceRow] = []
    for source in found.sources:
        row = source.row
        with problems.at(sheet.block.where_is(row)):
            _require_width(sheet, row)
            sources.append(_RowReader(sheet, row, problems).read(found.totals.span))
    if not found.sources:
        problems.add(sheet.block.where, "No row below these headings has an uncertainty.", "Check the sheet.")
    problems.raise_any()
    return Rows(sources, found.totals, list(found.left_out))


def _require_width(sheet: BudgetSheet, row: int) -> None:
    """Refuse a row of a CSV file that is longer than its header, since its cells have shifted."""
    grid = sheet.block.grid
    cells = grid.rows[row]
    head = grid.rows[sheet.block.header]
    if grid.sheet is None and any(cells[len(head) :]):
        raise Invalid(
            f"This row has {len(cells)} cells, and the header {len(head)}.",
            "Put text or numbers that hold the separator in quotes.",
        )


class _RowReader:
    """Reads the cells of one source. It adds what it cannot read to `problems`, and goes on."""

    def __init__(self, sheet: BudgetSheet, row: int, problems: Problems) -> None:
        self.sheet = sheet
        self.block = sheet.block
        self.row = row
        self.where = sheet.block.where_is(row)
        self.problems = problems
        self.remarks: list[str] = []

    def text(self, role: str) -> str:
        """The row's text under a role, on one line."""
        return " ".join(self.sheet.text(self.row, role).split())

    def cell(self, index: int) -> str:
        """The row's text in a column, on one line."""
        return " ".join(self.block.cell(self.row, index).split())

    def context(self, index: int | None) -> str:
        """The words that begin a message about one cell."""
        cell = self.block.grid.cell_name(self.where.line, index or 0)
        column = f"Column {self.block.name(index or 0)}"
        return f"{column}, {cell}: " if cell else f"{column}: "

    def figure_at(self, index: int | None) -> CellNumber | None:
        """The number in one column, with its unit."""
        with self.problems.at(self.where, self.context(index)):
            return self.in_degrees(self.sheet.figure_at(self.row, index))
        return CellNumber(1)  # the problem ends the import

    def in_degrees(self, figure: CellNumber | None) -> CellNumber | None:
        """The figure with C and F as degrees, if the row or the title speaks of temperature."""
        if not (figure and figure.unit):
            return figure
        if not any(symbol in ("C", "F") for symbol, _ in figure.unit.parts):
            return figure
        words = [*self.block.words(self.row), *self.block.grid.rows[0]]
        if not _TEMPERATURE.search(" ".join(words)):
            if figure.unit.text == "C":
                self.remarks.append("C is taken as the coulomb. Degrees are written °C.")
            return figure
        unit = parse_unit(re.sub(r"(?<![\w°])([CF])\b", r"°\1", figure.unit.text))
        self.remarks.append(f"{figure.unit.text} is taken as {unit.text}, since this is a temperature.")
        return replace(figure, unit=unit)

    def read(self, span: CellNumber | None) -> SourceRow:
        """The whole row. Its amount is the first that it has of uncertainty, standard uncertainty and contribution."""
        sheet = self.sheet
        roles = [role for role in AMOUNT_ROLES if self.text(role)]
        role = roles[0] if roles else ""
        index = self.amount_column(role)
        heading = "" if index is None else self.block.headings[index]
        is_divided = role == "uncertainty"
        k = coverage_in(self.text("distribution")) or coverage_in(self.text("divisor"))
        if is_divided and not k and self.distribution() in ("", "normal"):
            k = coverage_in(heading)
        notes = [self.cell(column) for column in sheet.filled(self.row, "note")]
        is_type_a = re.search(r"^a$|\btype a\b", plain(self.text("type") or self.text("distribution")))
        return SourceRow(
            where=self.where,
            name=self.name(),
            symbol=self.text("symbol"),
            note="; ".join(notes),
            type="A" if is_type_a else "",
            value=self.figure_at(sheet.index("value")),
            amount=self.amount(index, role),
            amount_role=role,
            full_width=index is not None and is_divided and self.block.qualifiers(index).full_width,
            distribution=self.distribution(),
            divisor=self.divisor() if is_divided else 1.0,
            stated_k=k,
            standard=self.in_degrees(sheet.figure(self.row, "standard")) if is_divided else None,
            sensitivity=None if role == "contribution" else self.figure_at(sheet.index("sensitivity")),
            contribution=self.in_degrees(sheet.figure(self.row, "contribution")),
            dof=self.dof(),
            span=span,
            remarks=tuple(dict.fromkeys(self.remarks)),
        )

    def name(self) -> str:
        """The source's name. A label that is common to several rows is completed by the next cell."""
        index = self.sheet.index("source")
        if index is None:
            return self.text("symbol") or f"Row {self.where.line}"
        labels = [self.block.cell(row, index) for row in self.block.body]
        place = self.block.body.index(self.row)
        own_label = labels[place]
        # A blank label continues the nearest one above it.
        label = " ".join(first_text(reversed(labels[: place + 1])).split())
        next_is_blank = labels[place + 1 : place + 2] == [""]
        is_common = not own_label or labels.count(own_label) > 1 or next_is_blank
        if is_common and self.sheet.roles.get(index + 1) == "note" and self.cell(index + 1):
            return f"{label}: {self.cell(index + 1)}".removeprefix(": ")
        if own_label:
            return label
        return self.text("symbol") or f"{label} (row {self.where.line})".strip()

    def amount_column(self, role: str) -> int | None:
        """The column of the row's amount. Of an absolute and a relative one, that which the row uses."""
        filled = self.sheet.filled(self.row, role)
        filled = [index for index in filled if self.has_number(index)] or filled
        if len(filled) < 2:
            return filled[0] if filled else None
        results = self.sheet.filled(self.row, "standard") + self.sheet.filled(self.row, "contribution")
        if results:
            cited = used_in_row(self.block, self.row, results[0]).intersection(filled)
            if len(cited) == 1:
                return cited.pop()
            fitting = [index for index in filled if self.gives(index, results[0])]
            if fitting:
                return fitting[0]
        raise Invalid(
            f"This row has a figure under both {listed(map(self.block.name, filled))}, "
            "and does not show which counts.",
            "Leave one of them empty, or give each a row of its own.",
        )

    def has_number(self, index: int) -> bool:
        """Whether the row has a number other than zero in a column."""
        figure = self.block.typed(self.row, index)
        return bool(figure and figure.number)

    def gives(self, amount: int, result: int) -> bool:
        """Whether the figure in the column `result` follows from that in the column `amount`."""
        figure = self.sheet.figure_at(self.row, amount)
        shown = self.sheet.figure_at(self.row, result)
        if not (figure and shown):
            return False
        expected = figure.number / (self.divisor() or DIVISORS.get(self.distribution(), 1))
        c = self.sheet.figure(self.row, "sensitivity")
        if c and self.sheet.roles[result] == "contribution":
            expected *= abs(c.number)
        value = self.sheet.figure(self.row, "value")
        options = [expected]
        if value and figure.unit and figure.unit.is_share:
            options.append(expected * figure.unit.factor * abs(value.number))
        return any(digits_of_agreement(shown, option) for option in options)

    def amount(self, index: int | None, role: str) -> CellNumber | None:
        """The row's stated uncertainty. None for a row that has only a value, which is exact."""
        if index is None:
            if not self.text("value") or self.text("distribution") or self.text("divisor"):
                raise Invalid(f"{quoted(self.sheet.label(self.row))} has no uncertainty.", _NO_UNCERTAINTY)
            return None
        text = self.block.cell(self.row, index)
        amount = CellNumber(0) if NEGLIGIBLE.fullmatch(plain(text)) else self.figure_at(index)
        if amount is None:
            return None
        if amount.number < 0 and role != "contribution":
            raise Invalid(f"{self.context(index)}{quoted(text)} is negative.", "Give it no sign.")
        return replace(amount, number=abs(amount.number))

    def distribution(self) -> str:
        """The row's distribution, or nothing. An unknown one is refused if the divisor depends on it."""
        text = self.text("distribution")
        name = distribution_in(text)
        is_known = name or re.fullmatch("((type )?[ab])?", plain(text)) or coverage_in(text)
        shows_divisor = any(self.text(role) for role in ("divisor", "standard", "contribution"))
        if not is_known and self.text("uncertainty") and not shows_divisor:
            raise Invalid(
                f"The distribution {quoted(text)} is not known, and has no divisor.",
                "Write normal, rectangular, triangular or U-shaped, or give the divisor.",
            )
        return name or distribution_in(self.text("type"))

    def divisor(self) -> float | None:
        """The row's divisor, from its own column or from a formula. None if it shows none."""
        index = self.sheet.index("divisor")
        if re.match(r"k\s*=", self.text("divisor")):
            return coverage_in(self.text("divisor"))
        divisor = self.figure_at(index)
        if divisor is None:
            return self.divisor_in_formula()
        if divisor.number < 1 or divisor.unit:
            raise Invalid(
                f"{self.context(index)}{quoted(self.text('divisor'))} is not a plain number of 1 or more.",
                "Give what the uncertainty is divided by, such as 2 or √3.",
            )
        return divisor.number

    def divisor_in_formula(self) -> float | None:
        """The number that the row's formula divides by, such as the 2.26 of =C5/2.26."""
        for index in self.sheet.filled(self.row, "standard") or self.sheet.filled(self.row, "contribution"):
            formula = formula_of(self.block, self.row, index).replace("$", "")
            match = re.fullmatch(
                r"(?i)=[A-Z]+\d+(?:\*[A-Z]+\d+)?/([\d.]+|SQRT\(\d+\))(?:\*[A-Z]+\d+)?", formula
            )
            if match and (divisor := self.block.calculator.value(match[1])) >= 1:
                return divisor
        return None

    def dof(self) -> float:
        """The row's degrees of freedom. Sheets write a huge number for infinity."""
        index = self.sheet.index("dof")
        if INFINITE.fullmatch(plain(self.text("dof"))):
            return math.inf
        dof = self.figure_at(index)
        if dof is None or dof.number >= 1e8:
            return math.inf
        if dof.number < 1:
            raise Invalid(f"{self.context(index)}{dof.number:g} is fewer than 1.", "Give 1 or more, or ∞.")
        return dof.number
