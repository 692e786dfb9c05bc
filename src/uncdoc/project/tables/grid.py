"""The cells of a file or a sheet, before anything is known about its header."""

import re
from dataclasses import dataclass

from uncdoc.errors import ProjectError, Where, refusal

MAX_ROWS = 1_000_000
MAX_COLUMNS = 1_000
MAX_CELLS = 5_000_000
INDENTED_ROWS = 2_000  # how far down indents are looked for: only budgets need them, and looking is slow

# A number, perhaps with a unit. It only has to tell data from headings: the parser has the last word.
_NUMBER_LIKE = re.compile(
    r"[-+−–±]?\s?[.,]?\d(?:[\d.,'’]|\s\d)*(?:[eE][-+−]?\d+|\s?[×x*·]\s?10\S+)?(?:\s?[^\d\s,;|][^\s,;|]{0,9})?"
)
_DAY_LIKE = re.compile(r"\d{1,4}[-./]\d\d?[-./]\d{1,4}(?:[ T][\d:.+Z-]+)?")


class Cell(str):
    """A workbook cell that is more than its text."""

    number: float | None = None  # as Excel shows it: 0.5 for 0.5 %
    percent: bool = False  # the stored value is a hundredth of `number`
    formula: str = ""
    fault: tuple[str, str] | None = None  # cause and remedy, where the cell has no value


@dataclass(frozen=True)
class Area:
    """Cells that are merged over several rows."""

    top: int  # a line
    left: int  # a column
    bottom: int


@dataclass(frozen=True)
class Grid:
    """Rows that hold something, trimmed, each with its line in the file."""

    file: str
    rows: list[list[str]]
    lines: list[int]
    separator: str = ""
    sheet: str | None = None  # None for a text file
    hidden: frozenset[int] = frozenset()  # lines that Excel hides
    indented: frozenset[int] = frozenset()  # lines whose first text is indented
    merged: tuple[Area, ...] = ()

    def cell_name(self, line: int, index: int) -> str:
        """`cell C7 of sheet 'Runs'`, or nothing for a text file."""
        return "" if self.sheet is None else f"cell {letters(index)}{line} of sheet '{self.sheet}'"


def letters(index: int) -> str:
    """A column's name in a spreadsheet: A for 0."""
    last = chr(ord("A") + index % 26)
    return letters(index // 26 - 1) + last if index >= 26 else last


def column_index(name: str) -> int:
    """The place of a column that a spreadsheet names by letters: 0 for A."""
    number = 0
    for letter in name:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def is_data(cell: str) -> bool:
    """Whether a cell looks like a number or a date, rather than a heading or a remark."""
    return len(cell) < 60 and bool(_NUMBER_LIKE.fullmatch(cell) or _DAY_LIKE.fullmatch(cell))


def too_large(file: str, line: int, limit: str) -> ProjectError:
    """The error for a table that is past one of the limits."""
    return refusal(
        Where(file, line), f"The table is past the limit of {limit}.", "Keep only what the dossier needs."
    )
