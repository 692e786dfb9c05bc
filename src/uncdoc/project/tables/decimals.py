"""Is `1,500` one and a half, or fifteen hundred? The rest of the file has to say."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain

from uncdoc.errors import Invalid, Where, quoted
from uncdoc.expression.numbers import DecimalSign
from uncdoc.project.folder import AssumedPoint
from uncdoc.project.tables.grid import Cell, Grid, is_data

_OPEN = re.compile(r"[-+−–±]?\s?[1-9]\d{0,2}([.,])\d{3}(?![\d.,]|[eE][-+−]?\d|\s?[×x*·]\s?10|\s\d)")
_DIGITS = re.compile(r"[-+−–±]?\s?([\d.,'’ \u00a0\u202f]+)")
_SHOWS: dict[DecimalSign, re.Pattern[str]] = {
    ".": re.compile(r"[^.,]*\.[^.,]+|\d{1,3}(,\d{3})+\.\d+|\d{1,3}(,\d{3}){2,}"),
    ",": re.compile(r"[^.,]*,[^.,]+|\d{1,3}(\.\d{3})+,\d+|\d{1,3}(\.\d{3}){2,}"),
}
_SAMPLE_ROWS = 2_000


def open_sign(cell: str) -> str:
    """The point or comma of a number that has two meanings, or nothing."""
    match = None if isinstance(cell, Cell) else _OPEN.match(cell)
    return match[1] if match else ""


@dataclass(frozen=True)
class Evidence:
    """What the numbers that have only one meaning show about the decimal sign."""

    signs: frozenset[DecimalSign]  # seen as the decimal sign
    grouped: bool  # thousands are seen to be grouped with the other sign

    @staticmethod
    def of(cells: Iterable[str]) -> "Evidence":
        """The evidence in these cells. A workbook's numbers give none, since they are not text."""
        signs = set()
        grouped = False
        for cell in {cell for cell in cells if not isinstance(cell, Cell)}:
            if open_sign(cell) or not is_data(cell):
                continue
            match = _DIGITS.match(cell)
            if not match:
                continue
            digits = match[1].strip()
            for sign, pattern in _SHOWS.items():
                if pattern.fullmatch(digits):
                    signs.add(sign)
                    other_sign = "," if sign == "." else "."
                    grouped = grouped or other_sign in digits
        return Evidence(frozenset(signs), grouped)


@dataclass(frozen=True)
class Decimals:
    """Settles the decimal sign of a table's columns, from what is stated or from its other numbers."""

    grid: Grid
    start: int  # the first row of data
    stated: DecimalSign | None = None
    assumed: list[AssumedPoint] = field(default_factory=list)  # what `note_assumed_point` adds to

    @cached_property
    def _file(self) -> Evidence:
        rows = self.grid.rows[self.start : self.start + _SAMPLE_ROWS]
        return Evidence.of(chain.from_iterable(rows))

    def settle(self, cells: Sequence[str]) -> DecimalSign | None:
        """The decimal sign for a column's numbers that have two meanings; None where nothing shows it."""
        used = {sign for sign in map(open_sign, cells) if sign}
        if self.stated or not used:
            return self.stated
        own = Evidence.of(cells)
        if len(own.signs) == 1 and (own.grouped or used == own.signs):
            return next(iter(own.signs))
        if own.signs or len(used) > 1:
            return None  # 0.998, 1.002 and 1,001 is more likely a slip than a thousand
        sign: DecimalSign = "." if "." in used else ","
        other: DecimalSign = "," if sign == "." else "."
        hundreds = any(re.fullmatch(r"-?\d{3}", cell) for cell in cells)  # 998 beside 1.002
        if self._file.signs == {other}:
            commas_group = sign == "," and self.grid.separator == ","
            return other if self._file.grouped or hundreds or commas_group else None
        if sign in self._file.signs:
            return sign if sign == "." or len(self._file.signs) == 1 else None
        if sign == ".":
            return None if hundreds and self.grid.separator != "," else "."
        return "," if self.grid.separator == ";" and not hundreds else None

    def note_assumed_point(self, heading: str, cells: Sequence[str], lines: Sequence[int]) -> None:
        """Remember a column that was settled on a decimal point, if that was for want of evidence.

        Semicolons go with decimal commas, so between them 700.000 may well be 700 000.
        """
        if self.stated or self.grid.separator != ";":
            return
        if self._file.signs == {"."} or "." in Evidence.of(cells).signs:
            return
        for cell, line in zip(cells, lines, strict=True):
            if match := _OPEN.match(cell):
                self.assumed.append(AssumedPoint(Where(self.grid.file, line), heading, match[0]))
                return


def require_settled(cell: str, decimal: DecimalSign | None) -> None:
    """Refuse a number that has two meanings, where nothing has settled the decimal sign."""
    if decimal is not None or not open_sign(cell):
        return
    match = _OPEN.match(cell)
    assert match
    number, sign = match[0], match[1]
    name = "comma" if sign == "," else "point"
    raise Invalid(
        f"The {name} in {quoted(cell)} is ambiguous: it may be a decimal sign or group thousands.",
        f"Write {number}0 if it is a decimal sign, and {number.replace(sign, '')} if not.",
    )
