"""A workbook's values as the cells of a grid, whichever library has read them."""

from datetime import datetime, time
from decimal import Decimal

from uncdoc.project.tables.grid import Cell

ERROR = ("is an Excel error", "Mend the formula, or empty the cell.")


def make_cell(
    text: str, number: float | None, formula: str, fault: tuple[str, str] | None = None, percent: bool = False
) -> Cell:
    """A cell with all that a workbook says of it."""
    cell = Cell(text)
    cell.number = number
    cell.formula = formula
    cell.fault = fault
    cell.percent = percent
    return cell


def number_cell(value: float, formula: str, *, percent: bool, labelled: bool = False) -> Cell:
    """A number as Excel shows it. `percent` is a format that multiplies by 100; `labelled` only adds the sign."""
    if percent:
        value = float(Decimal(repr(value)) * 100)  # 0.07 * 100 is not 7
    sign = " %" if percent or labelled else ""
    return make_cell(repr(value).removesuffix(".0") + sign, float(value), formula, percent=percent)


def as_text(value: object) -> str:
    """A value that is no number, as a CSV file would have it."""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime):
        return value.date().isoformat() if value.time() == time() else value.isoformat(" ")
    return str(value).replace("\u200b", "").strip()
