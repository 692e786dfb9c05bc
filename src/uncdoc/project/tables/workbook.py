"""Workbooks, as Excel shows them. xlsx and xlsm are read here, with their formulas and formats."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

from uncdoc.errors import ProjectError, Where, listed, nearest, quoted, refusal
from uncdoc.project.tables import other_workbooks
from uncdoc.project.tables.cells import ERROR, as_text, make_cell, number_cell
from uncdoc.project.tables.grid import (
    INDENTED_ROWS,
    MAX_CELLS,
    MAX_COLUMNS,
    Area,
    Cell,
    Grid,
    column_index,
    too_large,
)

MAX_UNPACKED_BYTES = 50_000_000
MAX_ELEMENTS = 1_500_000  # of XML, two or three for a cell; parsing time follows their number
MAX_SHEETS = 200
_LAST_ROW = 1_048_576
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row (?=[^<>]*\bhidden="(?:1|true)")[^<>]*?\br="(\d{1,7})"')
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')
_XLS = b"\xd0\xcf\x11\xe0"
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >]")
_SAVE = "Open it in Excel, and save it as .xlsx or CSV."
_NOT_COMPUTED = ("is a formula whose result was never saved", "Open the workbook in Excel and save it.")


def is_workbook(data: bytes) -> bool:
    """Whether a file starts as a zip archive or an old .xls file does."""
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06", _XLS))


def read_workbook(data: bytes, file: str, where: Where, sheet: str | None) -> list[Grid]:
    """The named sheet, or else every visible sheet that holds something."""
    if data.startswith(_XLS):
        with _any_damage(
            file, "The file is an old .xls workbook that is damaged, or is locked with a password."
        ):
            return _other_workbook(data, file, where, sheet)
    with _any_damage(file, "The file is damaged, or is not a workbook."):
        has_formulas = _inspect(data, file)
        if other_workbooks.is_ods(data):
            return _other_workbook(data, file, where, sheet)
        values = _open(data, data_only=True)
        formulas = _open(data, data_only=False) if has_formulas else None
        if len(values.worksheets) > MAX_SHEETS:
            raise too_large(file, 1, f"{MAX_SHEETS} sheets")
        names = [page.title for page in values.worksheets if page.sheet_state == "visible"]
        if sheet is not None:
            names = [_sheet_name(sheet, [page.title for page in values.worksheets], file, where)]
        recalculates = bool(values.calculation and values.calculation.fullCalcOnLoad)
        reader = _Reader(file, recalculates)
        grids = [reader.grid(values[name], formulas[name] if formulas else None) for name in names]
    return [grid for grid in grids if grid.rows]


def _other_workbook(data: bytes, file: str, where: Where, sheet: str | None) -> list[Grid]:
    sheets = other_workbooks.read_sheets(data, file)
    if sheet is None:
        return [grid for grid, is_visible in sheets if is_visible and grid.rows]
    name = _sheet_name(sheet, [grid.sheet or "" for grid, _ in sheets], file, where)
    return [grid for grid, _ in sheets if grid.sheet == name and grid.rows]


@contextmanager
def _any_damage(file: str, cause: str) -> Iterator[None]:
    """Turn whatever a library raises on a damaged file into a refusal with this cause."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions that openpyxl leaves out
        try:
            yield
        except (ProjectError, KeyboardInterrupt, SystemExit):
            raise
        except BaseException:  # openpyxl raises anything at all on a damaged file, and calamine may panic
            raise refusal(Where(file), cause, _SAVE) from None


def _inspect(data: bytes, file: str) -> bool:
    """Whether the workbook has any formula. One that would take long to parse is refused."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        if len(parts) > 10_000 or sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
            raise too_large(file, 1, f"{MAX_UNPACKED_BYTES // 10**6} MB for an unpacked workbook")
        elements = 0
        has_formulas = False
        for part in parts:
            with archive.open(part) as stream:
                content = stream.read(part.file_size)  # never more than was declared
            if b"<" not in content[:200]:
                continue
            if b"<!ENTITY" in content.replace(b"\0", b""):
                raise refusal(
                    Where(file), "The workbook defines XML entities, which Excel never does.", _SAVE
                )
            elements += content.count(b"<") - content.count(b"</")
            has_formulas = has_formulas or bool(_FORMULA.search(content))
    if elements > MAX_ELEMENTS:
        raise too_large(file, 1, f"about {MAX_ELEMENTS // 3} cells in a workbook (CSV may hold more)")
    return has_formulas


def _open(data: bytes, *, data_only: bool) -> Any:
    from openpyxl import load_workbook

    return load_workbook(io.BytesIO(data), read_only=True, data_only=data_only, keep_links=False)


def _sheet_name(wanted: str, names: list[str], file: str, where: Where) -> str:
    for name in names:
        if name.strip().casefold() == wanted.strip().casefold():
            return name
    raise refusal(
        where,
        f"{quoted(file)} has no sheet {quoted(wanted)}.",
        f"{nearest(wanted, names)}Its sheets are {listed(map(quoted, names))}.",
    )


class _Reader:
    """Turns a workbook's sheets into grids, and counts their cells against one limit."""

    def __init__(self, file: str, recalculates: bool) -> None:
        self.file = file
        self.recalculates = recalculates
        self.cells = 0  # over all sheets

    def rows(self, page: Any) -> Iterator[tuple[int, Any]]:
        """Each row of a sheet that has cells, with its line."""
        page.reset_dimensions()  # some programs declare too small a range, and rows would be lost
        for line, row in enumerate(page.iter_rows(), 1):
            self.cells += len(row) + 1
            if self.cells > 2 * MAX_CELLS or line > _LAST_ROW:
                raise too_large(self.file, line, f"{MAX_CELLS} cells")
            if row:
                yield line, row

    def written_formulas(self, page: Any) -> dict[tuple[int, int], str]:
        """The text of each formula on a sheet, by line and column."""
        written = {}
        for line, row in self.rows(page):
            for index, cell in enumerate(row):
                if cell.data_type == "f":
                    written[line, index] = str(getattr(cell.value, "text", cell.value))
        return written

    def grid(self, values: Any, formulas: Any) -> Grid:
        """The cells of one sheet, which is given twice: opened for its values, and for its formulas if it has any."""
        written = self.written_formulas(formulas) if formulas else {}
        rows = []
        lines = []
        indented = set()
        for line, cells in self.rows(values):
            row = [_text(cell, written.get((line, index), "")) for index, cell in enumerate(cells)]
            while row and not row[-1]:
                row.pop()
            if len(row) > MAX_COLUMNS:
                raise too_large(self.file, line, f"{MAX_COLUMNS} columns")
            if row:
                rows.append(row)
                lines.append(line)
                if line <= INDENTED_ROWS and _is_indented(cells):
                    indented.add(line)
        if self.recalculates:
            _unmask_placeholders(rows)
        with values._get_source() as source:  # the streaming reader does not say what is hidden or merged
            xml = source.read()
        merged = []
        for left, top, bottom in _MERGED.findall(xml):
            if int(bottom) > int(top):
                merged.append(Area(top=int(top), left=column_index(left.decode()), bottom=int(bottom)))
        return Grid(
            self.file,
            rows,
            lines,
            sheet=values.title,
            hidden=frozenset(map(int, _HIDDEN_ROW.findall(xml))),
            indented=frozenset(indented),
            merged=tuple(merged),
        )


def _unmask_placeholders(rows: list[list[str]]) -> None:
    """Mark the formulas as not computed if all give 0, which is what programs store that only write them."""
    cells = []
    for row in rows:
        for index, cell in enumerate(row):
            if isinstance(cell, Cell) and cell.formula and not cell.fault:
                cells.append((row, index, cell))
    if all(cell.number == 0 for *_, cell in cells):
        for row, index, cell in cells:
            row[index] = make_cell(cell.formula, None, cell.formula, _NOT_COMPUTED, percent=cell.percent)


@lru_cache(maxsize=256)
def _is_percent(number_format: str) -> bool:
    # A quoted or escaped % is only a label, and multiplies nothing.
    return "%" in re.sub(r'"[^"]*"|[\\_*].|\[[^\]]*\]', "", number_format)


@lru_cache(maxsize=256)
def _has_percent_label(number_format: str) -> bool:
    return bool(re.search(r'"\s*%\s*"|\\%', number_format))


def _text(source: Any, formula: str) -> str:
    """A cell as Excel shows it. Numbers and faults come as a `Cell`, which keeps what the text loses."""
    value = source.value
    if value is None:
        if not formula or source.data_type in ("s", "str"):
            return ""
        return make_cell(formula, None, formula, _NOT_COMPUTED, _is_percent(source.number_format or ""))
    if source.data_type == "e":
        return make_cell(str(value), None, formula, ERROR)
    if isinstance(value, int | float) and not isinstance(value, bool):
        shape = source.number_format or ""
        return number_cell(value, formula, percent=_is_percent(shape), labelled=_has_percent_label(shape))
    return as_text(value)


def _is_indented(cells: Any) -> bool:
    """Whether a row's first text is indented, by spaces or by its format."""
    for cell in cells:
        if isinstance(cell.value, str) and cell.value.strip():
            return cell.value[0].isspace() or bool(cell.alignment.indent)
    return False
