"""Sheets to the bytes of an xlsx file."""

import io
import math
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from typing import Any

from uncdoc.errors import Where, refusal
from uncdoc.report.workbook.formula import MARK, Formula
from uncdoc.report.workbook.sheet import ABOUT, NAME, UNIT, VALUE, Cell, Section, Worksheet, WorksheetRow

INDEX = "Results"
_NAME_LENGTH = 31
_TEXT_LENGTH = 32_000
_MOST_ROWS = 2**20
_WIDTHS = (22, 56, 17, 15, 17, 11, 13, 11, 9)
_LINE = 13  # points
_TALLEST = 400
_REFERENCE = re.compile(rf"{MARK}(\d+)(?::(\d+))?{MARK}")
# Punctuation, characters that count as two, and what Excel would take for an escape such as _x0041_.
_NOT_IN_A_NAME = re.compile(r"[^\w.-]|[^\0-\uffff]|_(?=x[0-9a-fA-F]{4}_)")
_NOT_IN_XML = re.compile(r"[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_ONLY_NUMBERS = {"validate": "decimal", "criteria": ">", "value": -1e300, "error_message": "Type a number."}
_BASE = {"font_name": "Arial", "font_size": 9, "valign": "vcenter"}
_BOX = {"border": 1, "border_color": "#a0a0a0"}
_STYLES: dict[str, dict[str, Any]] = {
    "plain": {},
    "editable": {"bg_color": "#fff7d6", "font_color": "#0000c0", **_BOX},
    "pasted": {"bg_color": "#e4e4e4", "italic": True},
    "strong": {"bold": True},
    "note": {"font_color": "#555555", "italic": True},
    "warning": {"font_color": "#555555", "italic": True},
    "link": {"font_color": "#174a8c", "underline": 1},
    "title": {"bold": True, "font_size": 15, "font_color": "#1f3a5f"},
    "section": {"bold": True, "font_size": 12, "font_color": "#1f3a5f"},
    "heading": {"bold": True, "top": 1, "bottom": 1, "text_wrap": True, "valign": "bottom"},
}
_INDENTED: dict[str, object] = {"align": "left", "indent": 1}
_TEXT_HEADINGS = ("Unit", "Distribution", "Status")


def sheet_names(ids: Iterable[str]) -> dict[str, str]:
    """A sheet name for each budget. Excel wants at most 31 characters, little punctuation, and ignores case."""
    names = {}
    taken = {INDEX.casefold(), "history"}  # Excel keeps that name for itself
    counts: dict[str, int] = {}
    for budget in ids:
        stem = _NOT_IN_A_NAME.sub("-", budget)[:_NAME_LENGTH]
        name = stem
        while name.upper().casefold() in taken or not name:
            counts[stem] = counts.get(stem, 1) + 1
            ending = f" ({counts[stem]})"
            name = stem[: _NAME_LENGTH - len(ending)] + ending
        taken.add(name.upper().casefold())
        names[budget] = name
    return names


def xlsx(sheets: Sequence[Worksheet], title: str, day: date) -> bytes:
    """The bytes of a workbook with these sheets. Its date is `day`, so that every build gives the same bytes."""
    import xlsxwriter

    file = io.BytesIO()
    book = xlsxwriter.Workbook(file, {"in_memory": True})
    created = datetime(max(day.year, 1980), day.month, day.day)
    book.set_properties({"title": " ".join(filter(str.isprintable, title.split())), "created": created})
    for sheet in sheets:
        _number_rows(sheet)
    writer = _Writer(book)
    for sheet in sheets:
        writer.sheet(sheet)
    book.close()
    return file.getvalue()


def _number_rows(sheet: Worksheet) -> None:
    """Gives each row its number. Below the title and the banner, a section has a blank row, its name and headings."""
    sheet.banner.number = 2
    last = sheet.banner.number
    for section in sheet.sections.values():
        if section.rows:
            last += 3 if section.headings else 2
            for row in section.rows:
                last += 1
                row.number = last
    if last > _MOST_ROWS:  # the library would leave the rest out
        cause = f"The sheet '{sheet.name}' needs {last} rows, more than a workbook can have."
        raise refusal(Where("budgets", 0), cause, "Split that budget into a chain.")


class _Writer:
    """Puts numbered sheets into an XlsxWriter workbook, and makes each cell format once."""

    def __init__(self, book: Any) -> None:
        from xlsxwriter.utility import xl_col_to_name

        self.book = book
        self.letters = xl_col_to_name
        self.formats: dict[tuple[object, ...], Any] = {}
        self.alarm = book.add_format({"bold": True, "font_color": "#ffffff", "bg_color": "#b01818"})
        self.red = book.add_format({"bold": True, "font_color": "#b01818"})

    def format(self, style: str, **more: object) -> Any:
        key = (style, *more.items())
        if key not in self.formats:
            self.formats[key] = self.book.add_format(_BASE | _STYLES[style] | more)
        return self.formats[key]

    def sheet(self, sheet: Worksheet) -> None:
        page = self.book.add_worksheet(sheet.name)
        _set_up(page)
        self.text(page, 0, 0, sheet.title, "title")
        self.row(page, sheet.banner)
        alarm = {"type": "formula", "criteria": _alarming("$A$2"), "format": self.alarm}
        page.conditional_format("A2:L2", alarm)
        for title, section in sheet.sections.items():
            if section.rows:
                self.section(page, title, section)

    def section(self, page: Any, title: str, section: Section) -> None:
        # XlsxWriter counts rows from 0, and our rows are numbered from 1.
        first = section.rows[0].number - 1
        last = section.rows[-1].number - 1
        above = first - 1
        title_row = above - 1 if section.headings else above
        self.text(page, title_row, 0, title, "section")
        if any(len(heading) > 13 for heading in section.headings[UNIT:]):
            page.set_row(above, 2 * _LINE)
        for column, heading in enumerate(section.headings):
            self.text(page, above, column, heading, "heading", **_heading_alignment(column, heading))
        for row in section.rows:
            self.row(page, row)
        if title == "Readings":  # a mean would pass over a text without a word
            page.data_validation(first, VALUE, last, VALUE, dict(_ONLY_NUMBERS))

    def row(self, page: Any, row: WorksheetRow) -> None:
        wraps = len(row.cells) > 1
        lines = _lines(row)
        if wraps and lines > 1:
            page.set_row(row.number - 1, min(_LINE * lines, _TALLEST))
        for column, cell in row.cells.items():
            place = row.number - 1, column
            if isinstance(cell.content, Formula):
                self.formula(page, place, cell, cell.content, row.sheet)
            elif not isinstance(cell.content, str):
                page.write_number(*place, cell.content, self.format(cell.style, num_format=cell.digits))
            elif cell.style == "link":
                target = f"internal:'{cell.content}'!A1"
                page.write_url(*place, target, self.format("link", text_wrap=True), cell.content)
            elif cell.content == "∞":
                self.text(page, *place, cell.content, cell.style, align="right")
            else:
                layout = {"text_wrap": wraps} if column <= ABOUT else _INDENTED
                self.text(page, *place, cell.content, cell.style, **layout)

    def text(self, page: Any, row: int, column: int, text: str, style: str, **more: object) -> None:
        # The quote prefix keeps it a text even when the cell is edited.
        if text.startswith(("=", "+", "-", "@")):
            more["quote_prefix"] = True
        text = _NOT_IN_XML.sub(" ", text[:_TEXT_LENGTH])
        if text.startswith("<r>"):  # the library would take it for XML
            text += " "
        write = page.write_string if text else page.write_blank
        write(row, column, text, self.format(style, **more))

    def formula(
        self, page: Any, place: tuple[int, int], cell: Cell, content: Formula, sheet: Worksheet
    ) -> None:
        def address(match: re.Match[str]) -> str:
            ends = [sheet.places[int(index)] for index in match.groups() if index]
            cells = ":".join(f"{self.letters(column)}{row.number}" for row, column in ends)
            first_row, _ = ends[0]
            return cells if first_row.sheet is sheet else f"'{first_row.sheet.name}'!{cells}"

        row, column = place
        if cell.style != "warning":
            style = self.format(cell.style, num_format=cell.digits, align="right")
        elif column == NAME:  # the banner, which has its own alarm
            style = self.format("warning")
        else:
            style = self.format("warning", **_INDENTED)
            criteria = _alarming(f"{self.letters(column)}{row + 1}")
            page.conditional_format(
                *place, *place, {"type": "formula", "criteria": criteria, "format": self.red}
            )
        text = "=" + _REFERENCE.sub(address, content.text)
        page.write_formula(row, column, text, style, _result(content))


def _result(content: Formula) -> float | str:
    """What a formula's cell shows until it is recalculated."""
    if content.shown is not None:
        return content.shown
    if not math.isfinite(content.value):
        return "#NUM!"
    return float(content.value) + 0.0  # adding zero turns −0 into 0


def _heading_alignment(column: int, heading: str) -> dict[str, object]:
    """As the cells below it: text to the left, and figures to the right."""
    if column in (NAME, ABOUT):
        return {"align": "left", "indent": 0}
    return _INDENTED if heading in _TEXT_HEADINGS else {"align": "right"}


def _lines(row: WorksheetRow) -> int:
    """The lines that a row's text needs, since not every program fits a row to its text on opening."""
    texts = {column: row.cells[column].content for column in (NAME, ABOUT) if column in row.cells}
    counts = [math.ceil(len(str(text)) / _WIDTHS[column]) for column, text in texts.items()]
    return max(counts, default=1)


def _alarming(cell: str) -> str:
    """The condition that a cell shows a warning."""
    return f'=LEFT({cell},7)="WARNING"'


def _set_up(page: Any) -> None:
    """Sets a sheet's widths, and how it is shown and printed."""
    for column, width in enumerate(_WIDTHS):
        page.set_column(column, column, width)
    page.set_column(len(_WIDTHS), 200, 15)
    page.set_row(0, 24)
    page.hide_gridlines(2)
    page.freeze_panes(2, 0)  # the warning stays in sight
    page.set_landscape()
    page.set_paper(9)  # A4
    page.fit_to_pages(1, 0)
    page.set_footer("&L&A&RPage &P of &N")
