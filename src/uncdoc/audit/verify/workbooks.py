"""Whether two workbooks show the same, though their bytes differ."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from uncdoc.audit.verify.markup import Leeway, xml_differences

Place = tuple[str, str]  # sheet and cell
_CELLS = re.compile(rb"<c [^<>]*/>|<c [^<>]*>.*?</c>|<(cellXfs|numFmts)\b.*?</\1>", re.DOTALL)
_REFERENCE = re.compile(r"(?:'([^']+)'!)?\b([A-Z]{1,3}\d+)(?::([A-Z]{1,3}\d+))?(?![\w(])")
_SUM = re.compile(r"[\d)][-+]|SUM")
_HEIGHT = re.compile(rb'(<row [^<>]*? ht=")([\d.]+)"')
_NOISE = 1e-12  # of the largest cell that a sum draws on


def workbook_differences(held: bytes, rebuilt: bytes, leeway: Leeway) -> list[str]:
    """How a workbook differs from its rebuild. The cells are compared only if all around them agrees."""
    try:
        around = list(_around_cells(held, rebuilt, leeway))
        return around or list(_in_cells(held, rebuilt, leeway))
    except Exception as error:  # zipfile and openpyxl raise many kinds
        return [f"it cannot be read: {str(error)[:100]}"]


def _around_cells(held: bytes, rebuilt: bytes, leeway: Leeway) -> Iterator[str]:
    """The differences outside the cells: texts, hidden rows, drawings and the like."""
    with zipfile.ZipFile(io.BytesIO(held)) as book, zipfile.ZipFile(io.BytesIO(rebuilt)) as right:
        if sorted(book.namelist()) != sorted(right.namelist()):
            yield "it has other parts than the inputs give, as after saving it from a spreadsheet program"
            return
        for name in right.namelist():
            if book.getinfo(name).file_size > 2 * right.getinfo(name).file_size + 10_000:
                yield f"{name} is far larger than the inputs give"
            elif not name.startswith("docProps/"):
                held_part = _CELLS.sub(b"", book.read(name))
                right_part = _CELLS.sub(b"", right.read(name))
                held_part = _with_heights_of(right_part, held_part)
                if held_part != right_part:
                    for text in xml_differences(held_part, right_part, leeway):
                        yield f"in {name}, {text}"


def _with_heights_of(right: bytes, held: bytes) -> bytes:
    """The part with the rebuilt heights of rows, where they differ only as XlsxWriter's versions round them."""
    heights = iter(height for _, height in _HEIGHT.findall(right))

    def rounded(row: re.Match[bytes]) -> bytes:
        height = next(heights, row[2])
        if abs(float(height) - float(row[2])) < 1:
            return row[1] + height + b'"'
        return row[0]

    return _HEIGHT.sub(rounded, held)


def _in_cells(held: bytes, rebuilt: bytes, leeway: Leeway) -> Iterator[str]:
    """The differences in the cells' formulas, values and formats."""
    from openpyxl import load_workbook

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        formulas = _cells(load_workbook(io.BytesIO(held), data_only=False))
        values = _cells(load_workbook(io.BytesIO(held), data_only=True))
        right_formulas = _cells(load_workbook(io.BytesIO(rebuilt), data_only=False))
        right_values = _cells(load_workbook(io.BytesIO(rebuilt), data_only=True))
    noise = _Noise(right_formulas, right_values, leeway)
    for place in right_values | values:
        sheet, coordinate = place
        name = f"cell {coordinate} of {sheet}"
        if place not in values or place not in right_values:
            yield f"{name} has been added" if place in values else f"{name} has been removed"
            continue
        cell, right = formulas[place], right_formulas[place]
        value, right_value = values[place].value, right_values[place].value
        is_formula = "f" in (cell.data_type, right.data_type)
        if is_formula and cell.value != right.value:
            yield f"{name} is {str(cell.value)[:90]} where the inputs give {str(right.value)[:90]}"
        elif value != right_value and noise.covers(place, value):
            continue  # its format follows its magnitude, so that may differ too
        elif value != right_value and not leeway.same_number(str(value), str(right_value)):
            yield f"{name} shows {str(value)[:90]} where the inputs give {str(right_value)[:90]}"
        elif _look(cell) != _look(right):
            yield f"{name} has another format than the inputs give"


def _cells(book: Any) -> dict[Place, Any]:
    """The cells that are in the file. Walking by rows would make every cell up to the farthest one."""
    cells = {}
    for sheet in book.worksheets:
        for cell in sheet._cells.values():
            cells[sheet.title, cell.coordinate] = cell
    return cells


def _look(cell: Any) -> tuple[object, ...]:
    """A cell's number format, font and fill."""
    style = cell._style
    if not style:
        return (cell.number_format,)
    return cell.number_format, style.fontId, style.fillId


class _Noise:
    """Formulas whose terms cancel, and their multiples: every digit of these depends on the processor.

    They are found in the rebuilt workbook, so an altered workbook cannot pass a real figure off as one.
    """

    def __init__(self, formulas: dict[Place, Any], values: dict[Place, Any], leeway: Leeway) -> None:
        self.formulas = formulas
        self.values = values
        self.leeway = leeway
        self.bounds: dict[Place, float] = {}

    def covers(self, place: Place, held: object) -> bool:
        """Whether what the dossier's workbook holds in a cell is as small as the noise there."""
        return isinstance(held, int | float) and abs(held) < self._bound(place)

    def _magnitude(self, place: Place) -> float:
        value = self.values[place].value if place in self.values else 0
        return abs(value) if isinstance(value, int | float) else 0.0

    def _bound(self, place: Place) -> float:
        """How large the cell may be and still be noise; zero for a real figure."""
        if place not in self.bounds and place in self.formulas and self.formulas[place].data_type == "f":
            self.bounds[place] = 0.0  # ends a circle
            formula = str(self.formulas[place].value)
            magnitude = self._magnitude(place)
            sources = []
            for sheet, *ends in _REFERENCE.findall(formula):
                sources += [(sheet or place[0], end) for end in ends if end]
            if _SUM.search(_REFERENCE.sub("1", formula)):
                bound = _NOISE * max(map(self._magnitude, sources), default=0.0)
            else:
                inherited = max(map(self._bound, sources), default=0.0)
                bound = max(inherited, self.leeway.negligible) if inherited else 0.0
            self.bounds[place] = bound if magnitude < bound else 0.0
        return self.bounds.get(place, 0.0)
