"""Sheets as sections of rows. Cells can be made in the order of calculation, and shown in that of reading."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from uncdoc.expression.units import Unit
from uncdoc.report import figures
from uncdoc.report.workbook.formula import MARK, ONE, ZERO, Formula, if_below, words

Style = Literal["plain", "editable", "pasted", "strong", "note", "warning", "link"]
# The columns that most sections have.
NAME, ABOUT, VALUE, UNIT, SI, NOTE = range(6)
# Excel allows 8192 characters and 64 nested functions; a formula may join two parts of this length.
_LENGTH = 3000
_DEPTH = 20

_SECTIONS = {
    "Results": (),
    "Inputs": ("Quantity", "Description", "Value", "Unit", "In SI"),
    "Constants": ("Quantity", "Description", "Value", "Unit", "In SI"),
    "Model": ("Quantity", "Equation", "Value", "Unit", "In SI"),
    "Budget": (),
    "Coverage": ("Result", "Rule", "Value"),
    "Correlations": ("Inputs", "Reason", "r"),
    "Readings": ("Quantity", "Reading", "Value", "Unit"),
    "Analysis of variance": ("Quantity", "Figure", "Value", "Unit"),
    "Certificates": ("Quantity", "Figure", "Value", "Unit", "In SI"),
    "Partial derivatives": ("Derivative", "Of one equation, by its own argument", "In SI"),
    "Sensitivities by the chain rule": ("Derivative", "Through all equations", "In SI"),
    "Sources of error": (),
    "Steps within functions and loops": ("Name", "Step", "Value"),
    "Other working": ("Name", "Step", "Value"),
    "Checks on pasted figures": ("Name", "Check", "Now", "", "As issued", "Fails"),
}


@dataclass(frozen=True, slots=True)
class Cell:
    """What one cell holds, and how it looks."""

    content: Formula | float | str
    style: Style = "plain"
    digits: str = ""  # a number format


@dataclass(eq=False, slots=True)
class WorksheetRow:
    """A row that can be filled and referred to before its number is known."""

    sheet: Worksheet
    cells: dict[int, Cell] = field(default_factory=dict)
    number: int = 0  # from 1, once the sheet is laid out

    def say(self, column: int, text: str, style: Style = "plain") -> None:
        """Puts a text in a cell, unless it is empty."""
        if text:
            self.cells[column] = Cell(text, style)

    def put(self, column: int, content: Formula | float, style: Style = "plain", digits: str = "") -> Formula:
        """Fills a cell, and gives the reference to it."""
        self.cells[column] = Cell(content, style, digits)
        places = self.sheet.places
        places.append((self, column))
        known = content if isinstance(content, Formula) else Formula("", content)
        reference = Formula(f"{MARK}{len(places) - 1}{MARK}", known.value, shown=known.shown)
        if style == "editable":
            self.sheet.editable.append((self, reference))
        return reference

    def put_figure(self, column: int, content: Formula, style: Style = "plain") -> Formula:
        """Fills a cell that shows four significant figures, and gives the reference to it."""
        return self.put(column, content, style, four_figures(content.value))


@dataclass
class Section:
    """A titled table on a sheet."""

    headings: Sequence[str]
    rows: list[WorksheetRow] = field(default_factory=list)


class Worksheet:
    """One sheet: a title, a banner and sections of rows."""

    def __init__(self, name: str, title: str, places: list[tuple[WorksheetRow, int]]) -> None:
        """`places` is the whole workbook's list of the cells that formulas can refer to."""
        self.name = name
        self.title = title
        self.places = places
        self.banner = WorksheetRow(self)
        self.sections = {title: Section(headings) for title, headings in _SECTIONS.items()}
        self.editable: list[tuple[WorksheetRow, Formula]] = []
        self.failures: list[Formula] = []  # above zero where a pasted figure no longer holds

    def row(self, section: str, name: str = "", about: str = "") -> WorksheetRow:
        """A new row at the end of a section, with its name and description."""
        row = WorksheetRow(self)
        row.say(NAME, name)
        row.say(ABOUT, about)
        self.sections[section].rows.append(row)
        return row

    def working(self, name: str, about: str, content: Formula, section: str = "Other working") -> Formula:
        """A reference to a new cell of working with this content. A plain number or reference needs no cell."""
        if content.is_simple:
            return content
        return self.row(section, name, about).put(VALUE, content)

    def fitted(self, content: Formula, length: int = _LENGTH) -> Formula:
        """The formula, or a reference to a cell that holds it if it is too long to be part of another."""
        if content.length > min(length, _LENGTH) or content.depth > _DEPTH:
            return self.working("", "Part of a long formula", content)
        return content

    def total(self, terms: Iterable[Formula]) -> Formula:
        """The sum of the terms, spread over several cells if one formula would be too long."""
        result = ZERO
        for term in terms:
            result = result + self.fitted(term)
            if abs(result.value) < 2e-14 * abs(term.value):  # they cancel, but for rounding
                result = replace(result, value=np.float64(0))
            result = self.fitted(result)
        return result

    def moved(self, name: str, about: str, watched: Formula, tolerance: float = 1e-12) -> Formula:
        """A cell that is 1 once the watched one is no longer as issued, and else 0."""
        row = self.row("Checks on pasted figures", name, about)
        now = row.put(VALUE, watched)
        issued = row.put(SI, watched.value, "pasted")
        return row.put(NOTE, if_below(abs(issued) * tolerance, abs(now - issued), ONE, ZERO))

    def warn_if(self, row: WorksheetRow, column: int, fails: Formula, note: str, warning: str) -> None:
        """Writes a note beside a pasted figure, which turns into the warning once `fails` is above zero.

        The sheets that draw on this one then warn too.
        """
        self.failures.append(fails)
        row.put(column, if_below(ZERO, fails, words(f"WARNING: {warning}"), words(note)), "warning")


def span(cells: Sequence[Formula]) -> Formula:
    """The range from the first cell to the last, in one column."""
    return Formula(f"{cells[0].text[:-1]}:{cells[-1].text[1:]}", 0.0)


def unit_text(unit: Unit) -> str:
    """A unit as a sheet shows it. A pressure keeps the g or a of its scale."""
    return unit.text if unit.scale in ("gauge", "absolute") else figures.unit(unit)


def to_si(number: Formula, unit: Unit) -> Formula:
    """A number in a unit, converted to coherent SI."""
    return number * unit.factor + unit.offset


def from_si(value: Formula, unit: Unit) -> Formula:
    """A value in coherent SI, converted to a unit."""
    return (value - unit.offset) / unit.factor


def four_figures(value: float) -> str:
    """The number format that shows four significant figures of this value."""
    magnitude = abs(value)
    if not magnitude:
        return ""
    if not 1e-3 <= magnitude < 1e6:
        return "0.000E+00"
    return decimals(figures.decimals_for(float(magnitude), 4))


def decimals(count: int) -> str:
    """The number format that shows so many decimals."""
    return "0." + "0" * count if count > 0 else "0"
