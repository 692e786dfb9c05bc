"""Arithmetic typed in a cell (`2√3`), and formulas whose results were never saved.

Excel's rules differ from those of a model (-2^2 is 4, and there are ranges), so this is its own parser.
"""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from copy import copy
from functools import cached_property, lru_cache
from itertools import product

from uncdoc.errors import Invalid, quoted
from uncdoc.expression.numbers import plain_text
from uncdoc.project.tables.column import number_and_unit
from uncdoc.project.tables.grid import Cell, Grid, column_index, letters

Place = tuple[int, int]  # a row, or the sheet's number for it, and a column

# Limits on one formula, since the workbook may be a stranger's.
_LENGTH = 1_000
_RANGE_CELLS = 10_000
_REFERENCE = re.compile(r"\b[A-Z]{1,2}\d{1,7}(?::[A-Z]{1,2}\d{1,7})?\b(?![(!])")
_ELSEWHERE = re.compile(r"(?:'((?:[^']|'')+)'|([\w.]+))!(\$?[A-Z]{1,2}\$?\d+(?::\$?[A-Z]{1,2}\$?\d+)?)")
_TEXT_OR_ELSEWHERE = re.compile(r""""[^"]*"|(?:'[^']*'|[\w.]*)![A-Z\d:]+""")
_TOKEN = re.compile(
    r"@\d+|[A-Z]{1,2}\d{1,7}(?::[A-Z]{1,2}\d{1,7})?|[A-Z]+|(?:\d+\.?\d*|\.\d+)(?:E[-+]?\d+)?|\S"
)
_FUNCTIONS: dict[str, Callable[..., float]] = {
    "ABS": abs,
    "AVERAGE": lambda *numbers: math.fsum(numbers) / len(numbers),
    "MAX": lambda *numbers: max(numbers),
    "MIN": lambda *numbers: min(numbers),
    "PI": lambda: math.pi,
    "POWER": math.pow,
    "SUM": lambda *numbers: math.fsum(numbers),
    "SUMSQ": lambda *numbers: math.fsum(term * term for term in numbers),
}


class Calculator:
    """Computes formulas from the cells of one sheet, and of the others in its `book`."""

    def __init__(self, grid: Grid, book: Mapping[str, "Calculator"]) -> None:
        self.book = book
        self.rows = dict(zip(grid.lines, grid.rows, strict=True))
        self.known: dict[tuple[int, int], float | None] = {}

    def others(self) -> dict[str, "Calculator"]:
        """The calculators of the workbook's other sheets, by name."""
        return {name: other for name, other in self.book.items() if other is not self}

    @cached_property
    def formulas(self) -> dict[Place, str]:
        """Every formula of the sheet, by its cell."""
        found = {}
        for line, row in self.rows.items():
            for index, cell in enumerate(row):
                if isinstance(cell, Cell) and cell.formula:
                    found[line, index] = cell.formula
        return found

    def at(self, place: Place) -> float:
        """The number in a cell, computed if need be."""
        line, index = place
        return self.value(f"={letters(index)}{line}")

    def supposing(self, numbers: Mapping[Place, float]) -> "Calculator":
        """The same sheet with other numbers in some cells."""
        other = copy(self)
        other.known = {**numbers}
        return other

    def value(self, text: str) -> float:
        """The result of a formula, or of arithmetic as it is typed."""
        with suppress(ArithmeticError, LookupError, RecursionError, TypeError, ValueError):
            number = self._compute(text)
            if math.isfinite(number):
                return number
        raise Invalid(
            f"{quoted(text)} cannot be computed here.",
            "Type the number, or open the workbook in Excel and save it.",
        )

    def _compute(self, text: str) -> float:
        ranges: list[list[float]] = []

        def set_aside(match: re.Match[str]) -> str:
            ranges.append(self.book[_sheet_in(match)].cells(match[3].replace("$", "")))
            return f"@{len(ranges) - 1}"

        if "!" in text and len(text) <= _LENGTH:
            text = _ELSEWHERE.sub(set_aside, text)
        plain = plain_text(text).upper().replace("$", "").replace("×", "*").replace("·", "*")
        plain = re.sub(r"SQRT|SQR|KVADRATROT|ROOT|ROT|WURZEL", "√", plain.removeprefix("="))
        if "(" not in plain.replace("√(", ""):
            plain = plain.replace(",", ".")  # without a function, a comma parts no arguments
        if len(plain) > _LENGTH:
            raise ValueError
        parser = _Parser(_TOKEN.findall(plain)[::-1], self, ranges)
        number = parser.sum()
        if parser.tokens:
            raise ValueError
        return number

    def cells(self, reference: str) -> list[float]:
        """The numbers in `C5` or `C5:D9`. Like Excel, a range passes over text."""
        places = _places(reference)
        if not places:
            raise ValueError
        found = [self._cell(line, index) for line, index in places]
        return [number for number in found if number is not None]

    def _cell(self, line: int, index: int) -> float | None:
        """The number in one cell, or None for text. Raises if its formula cannot be computed."""
        if (line, index) not in self.known:
            row = self.rows.get(line, [])
            self.known[line, index] = math.nan  # stays if the formula fails, or depends on itself
            self.known[line, index] = self._number(row[index]) if index < len(row) else None
        number = self.known[line, index]
        if number is not None and math.isnan(number):
            raise ValueError  # MAX and MIN would pass over it
        return number

    def _number(self, cell: str) -> float | None:
        if isinstance(cell, Cell) and cell.number is not None:
            return cell.number / 100 if cell.percent else cell.number
        if cell.startswith(("=", "√", "#")):
            return self._compute(cell)
        try:
            number, unit = number_and_unit(cell, None)
        except Invalid:
            return None
        if unit is None:
            return number
        return number / 100 if unit.text == "%" else None


def calculators(grids: Sequence[Grid]) -> dict[str, Calculator]:
    """A calculator for each sheet, by its name."""
    book: dict[str, Calculator] = {}
    for grid in grids:
        book[grid.sheet or ""] = Calculator(grid, book)
    return book


def _sheet_in(match: re.Match[str]) -> str:
    return (match[1] or match[2]).replace("''", "'")


def references_to(formula: str, sheet: str) -> list[Place]:
    """The cells of `sheet` that a formula refers to. With no name, those of its own sheet."""
    if not sheet:
        return list(references(formula))
    places = []
    for match in _ELSEWHERE.finditer(formula[:_LENGTH]):
        if _sheet_in(match) == sheet:
            places += _places(match[3].replace("$", ""))
    return places


def _places(reference: str) -> list[Place]:
    """The cells of `C5` or `C5:D9`; none for a range past the limit."""
    corners = [(int(line), column_index(name)) for name, line in re.findall(r"([A-Z]+)(\d+)", reference)]
    (top, left), (bottom, right) = corners[0], corners[-1]
    if (bottom - top + 1) * (right - left + 1) > _RANGE_CELLS:
        return []
    return list(product(range(top, bottom + 1), range(left, right + 1)))


@lru_cache(maxsize=1024)
def references(formula: str) -> tuple[Place, ...]:
    """The cells of its own sheet that a formula refers to."""
    text = _TEXT_OR_ELSEWHERE.sub("", formula[:_LENGTH].upper().replace("$", ""))
    places = []
    for reference in _REFERENCE.findall(text):
        places += _places(reference)
    return tuple(places)


class _Parser:
    """Computes a formula by recursive descent. `tokens` are in reverse, so that the next is the last."""

    def __init__(self, tokens: list[str], sheet: Calculator, ranges: list[list[float]]) -> None:
        self.tokens = tokens
        self.sheet = sheet
        self.ranges = ranges  # of other sheets, for which @0, @1 and so on stand

    def cells(self, token: str) -> list[float]:
        """The numbers that a reference stands for."""
        return self.ranges[int(token[1:])] if token.startswith("@") else self.sheet.cells(token)

    def take(self, *signs: str) -> str:
        """The next token, which is used up, if it is one of these signs. Otherwise nothing."""
        return self.tokens.pop() if self.tokens and self.tokens[-1] in signs else ""

    def need(self, sign: str) -> None:
        """Use up a sign that must come next."""
        if not self.take(sign):
            raise ValueError

    def sum(self) -> float:
        """The value of terms joined by + and -."""
        number = self.product()
        while sign := self.take("+", "-"):
            number += self.product() if sign == "+" else -self.product()
        return number

    def product(self) -> float:
        """The value of factors joined by * and /, or by nothing, as in 2√3."""
        number = self.power()
        while True:
            if self.take("/"):
                number /= self.power()
            elif self.take("*") or self.tokens[-1:] == ["√"]:
                number *= self.power()
            else:
                return number

    def power(self) -> float:
        """The value of a power. Excel works these out from the left."""
        number = self.atom()
        while self.take("^"):
            number = math.pow(number, self.atom())
        return number

    def atom(self) -> float:
        """The value of an operand, with any % after it."""
        number = self.operand()
        return number / 100 if self.take("%") else number

    def operand(self) -> float:
        """The value of a number, a cell, a call or a bracket, with any sign or root before it."""
        token = self.tokens.pop()
        if token == "+":
            return self.operand()
        if token == "-":
            return -self.operand()
        if token == "√":
            return math.sqrt(self.operand())
        if token in _FUNCTIONS:
            return _FUNCTIONS[token](*self.arguments())
        if token == "(":
            number = self.sum()
            self.need(")")
            return number
        if re.fullmatch(r"(@|[A-Z]+)\d+", token):
            (number,) = self.cells(token)
            return number
        return float(token)

    def arguments(self) -> list[float]:
        """The numbers between a function's brackets, with each range spread out."""
        self.need("(")
        found: list[float] = []
        while not self.take(")"):
            token = self.tokens[-1]
            is_range = ":" in token or (token.startswith("@") and len(self.cells(token)) != 1)
            if is_range:
                found += self.cells(self.tokens.pop())
            else:
                found.append(self.sum())
            if self.tokens[-1] != ")" and not self.take(",", ";"):
                raise ValueError
        return found
