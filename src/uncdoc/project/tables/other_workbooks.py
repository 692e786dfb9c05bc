"""xls and ods workbooks, read with calamine.

calamine gives values alone. What an ods file says of percentages, errors and formulas is taken from its XML.
"""

import io
import re
import struct
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from uncdoc.project.tables.cells import ERROR, as_text, make_cell, number_cell
from uncdoc.project.tables.grid import MAX_CELLS, MAX_COLUMNS, Area, Cell, Grid, too_large

_MAYBE_PERCENT = (
    "stands under a heading in %, and an .xls file does not show whether it is formatted as a percentage",
    "Save the workbook as .xlsx.",
)
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
_OWN_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


@dataclass(frozen=True)
class _Extra:
    """What an ods cell holds beside its value."""

    formula: str = ""
    is_percent: bool = False
    error: str = ""


def is_ods(data: bytes) -> bool:
    """Whether a zipped workbook is in the OpenDocument format."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return "content.xml" in archive.namelist()


def read_sheets(data: bytes, file: str) -> list[tuple[Grid, bool]]:
    """Every sheet, and whether it is visible."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    is_xls = not data.startswith(b"PK")
    extras = {} if is_xls else _ods_extras(data, file)  # first, since it refuses what is too large
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = []
    for about in book.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        page = book.get_sheet_by_name(about.name)
        grid = _grid(page, file, extras.get(about.name, {}))
        if is_xls and _has_percent_format(data):
            _doubt_percentages(grid.rows)
        merged = []
        for (top, left), (bottom, _) in page.merged_cell_ranges or ():
            if bottom > top:
                merged.append(Area(top=top + 1, left=left, bottom=bottom + 1))
        is_visible = about.visible == SheetVisibleEnum.Visible
        sheets.append((replace(grid, merged=tuple(merged)), is_visible))
    return sheets


def _grid(page: Any, file: str, extras: dict[tuple[int, int], _Extra]) -> Grid:
    if page.total_width >= MAX_COLUMNS or page.total_width * page.total_height > MAX_CELLS:
        raise too_large(file, 1, f"{MAX_COLUMNS} columns or {MAX_CELLS} cells")
    rows = []
    lines = []
    for line, values in enumerate(page.to_python(skip_empty_area=False), 1):
        row = [_cell(value, extras.get((line, index), _Extra())) for index, value in enumerate(values)]
        while row and not row[-1]:
            row.pop()
        if row:
            rows.append(row)
            lines.append(line)
    return Grid(file, rows, lines, sheet=page.name)


def _cell(value: Any, extra: _Extra) -> str:
    if extra.error:
        return make_cell(extra.error, None, extra.formula, ERROR)
    if isinstance(value, int | float) and not isinstance(value, bool):
        return number_cell(value, extra.formula, percent=extra.is_percent)
    return as_text(value)


def _has_percent_format(data: bytes) -> bool:
    """Whether any cell format (an XF record that is no style) of an xls file shows a percentage."""
    percent = {9, 10}  # the built-in 0% and 0.00%
    for match in re.finditer(rb"(?s)\x1e\x04(?=(.)\x00(..)(.{1,255}))", data):  # FORMAT records
        if b"%" in match[3][: match[1][0] - 2]:
            percent.add(struct.unpack("<H", match[2])[0])
    for match in re.finditer(rb"(?s)\xe0\x00[\x10\x14]\x00..(....)", data):
        number_format, flags = struct.unpack("<HH", match[1])
        if number_format in percent and not flags & 4:
            return True
    return False


def _doubt_percentages(rows: list[list[str]]) -> None:
    """Mark the numbers under a heading in % as faulty, since 0.07 may be 0.07 % or 7 %."""
    columns: set[int] = set()
    for row in rows:
        for index, cell in enumerate(row):
            beside = row[index + 1] if index + 1 < len(row) else ""
            if not isinstance(cell, Cell):
                if "%" in cell:
                    columns.add(index)
            elif cell.number and (index in columns or beside == "%"):
                cell.fault = _MAYBE_PERCENT


def _ods_extras(data: bytes, file: str) -> dict[str, dict[tuple[int, int], _Extra]]:
    """What the cells hold beside their values, by sheet, line and column."""
    from lxml import etree

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parser = etree.XMLParser(resolve_entities=False, no_network=True)
        root = etree.fromstring(archive.read("content.xml"), parser)
    return {
        table.get(f"{_TABLE}name", ""): dict(_ods_cells(table, file)) for table in root.iter(f"{_TABLE}table")
    }


def _ods_cells(table: Any, file: str) -> Iterator[tuple[tuple[int, int], _Extra]]:
    line = 1
    width = 0
    for row in table.iter(f"{_TABLE}table-row"):
        height = int(row.get(f"{_TABLE}number-rows-repeated", 1))
        index = 0
        for cell in row.iterchildren(f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell"):
            count = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
            if cell.get(_TYPE) or len(cell):
                width = max(width, index + count)
                if width > MAX_COLUMNS or width * (line + height) > MAX_CELLS:
                    raise too_large(file, line, f"{MAX_COLUMNS} columns or {MAX_CELLS} cells")
                extra = _extra(cell)
                if extra != _Extra():
                    for place in range(height * count):
                        yield (line + place // count, index + place % count), extra
            index += count
        line += height


def _extra(cell: Any) -> _Extra:
    # of:=SQRT([.A1]) as Excel writes it. A reference to another sheet keeps a mark of that.
    formula = cell.get(f"{_TABLE}formula", "").partition(":")[2]
    formula = re.sub(r"\[[^.\]]+\.([^\]]*)\]", r"other!\1", formula)
    formula = re.sub(r"\[\.([^\]]*)\]", r"\1", formula).replace(":.", ":")
    error = "".join(cell.itertext()).strip() if cell.get(_OWN_TYPE) == "error" else ""
    return _Extra(formula, is_percent=cell.get(_TYPE) == "percentage", error=error)
