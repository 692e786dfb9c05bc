"""CSV and its relatives: finding the separator, and splitting the lines."""

import csv
import io
import re
from itertools import islice
from typing import NamedTuple

from uncdoc.errors import Where, refusal
from uncdoc.project.tables.grid import (
    INDENTED_ROWS,
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_ROWS,
    Grid,
    is_data,
    too_large,
)
from uncdoc.project.tables.headings import unit_or_none
from uncdoc.project.text import decode

_DECLARED = re.compile(r'\s*"?sep=(.)"?[,;\t ]*(?=\n|$)', re.IGNORECASE)
_SEPARATORS = "\t;|,"  # on a tie the first wins: a comma has other uses
_SINGLE = "\x1f"  # in no decoded text, so it splits nothing
_SAMPLE_ROWS = 200


def read_delimited(data: bytes, file: str) -> Grid:
    """The cells of a text file, with whichever separator it has."""
    text = decode(data, file).replace("\u200b", "")
    text = re.sub(r"(?m)^```\w*$", "", text)  # the fence around a table copied from a chat or a wiki
    if declared := _DECLARED.match(text):
        separator = declared[1]
        text = "\n" * declared[0].count("\n") + text[declared.end() :]  # rows keep their line numbers
    else:
        separator = _separator(text)
    if separator == '"':
        raise refusal(Where(file), "A quotation mark cannot separate columns.", "Write sep=; or sep=,")
    if text.count("\n") > MAX_ROWS:
        raise too_large(file, MAX_ROWS, f"{MAX_ROWS} rows")
    if separator == " ":
        text = "\n".join(line.strip() for line in text.split("\n"))
    if text.count(separator) > MAX_CELLS:
        raise too_large(file, 1, f"{MAX_CELLS} cells")
    return _split(text, separator, file)


def _split(text: str, separator: str, file: str) -> Grid:
    if '"' in text and separator != " ":  # the strict reader would refuse spaces after a closing quote
        text = re.sub(rf'" {{1,200}}(?={re.escape(separator)}|\n|\Z)', '"', text)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    rows = []
    lines = []
    line = 1
    try:
        for raw in reader:
            if len(raw) > MAX_COLUMNS and any(raw[MAX_COLUMNS:]):
                raise too_large(file, line, f"{MAX_COLUMNS} columns")
            row = [cell.strip() for cell in raw[:MAX_COLUMNS]]
            if reader.line_num > line:
                _refuse_swallowed_rows(row, separator, Where(file, line))
            if any(row):
                rows.append(row)
                lines.append(line)
            line = reader.line_num + 1
    except csv.Error as error:
        if "field limit" in str(error):
            raise too_large(file, line, f"{csv.field_size_limit()} characters in a cell") from None
        raise _open_quote(Where(file, line)) from None
    return Grid(
        file, rows, lines, separator="" if separator == _SINGLE else separator, indented=_indented(text)
    )


def _indented(text: str) -> frozenset[int]:
    """The numbers of the lines that start with a space."""
    lines = text.split("\n", INDENTED_ROWS)
    return frozenset(number for number, line in enumerate(lines, 1) if line.startswith((" ", '" ')))


def _open_quote(where: Where) -> Exception:
    return refusal(
        where,
        "A quotation mark on this line is not closed at the end of its cell.",
        'Close it, or remove it. Inside quotes, write " twice.',
    )


def _refuse_swallowed_rows(row: list[str], separator: str, where: Where) -> None:
    """Refuse a cell that holds whole rows, as two stray quotes (ditto marks, inches) make of those between."""
    for cell in row:
        for inner in cell.split("\n")[1:]:
            parts = inner.split(separator)
            if len(parts) >= len(row) > 1 and any(is_data(part.strip()) for part in parts):
                raise _open_quote(where)


def _sample(text: str, separator: str) -> list[list[str]]:
    """The first rows as this separator would split them."""
    lines = (line for line in io.StringIO(text[:200_000]) if line.strip())
    try:
        rows = csv.reader(islice(lines, _SAMPLE_ROWS), delimiter=separator, skipinitialspace=True)
        return [[cell.strip() for cell in row] for row in rows]
    except csv.Error:
        return []


class _Score(NamedTuple):
    """How well a sign does as the separator."""

    digits: int  # in cells that it leaves as numbers or dates
    rows: int  # that it splits


def _score(text: str, separator: str) -> _Score:
    rows = [row for row in _sample(text, separator) if len(row) > 1]
    digits = 0
    for row in rows:
        digits += sum(_digits(cell) for cell in row if is_data(cell))
    return _Score(digits, len(rows))


def _digits(text: str) -> int:
    return sum(map(str.isdigit, text))


def _separator(text: str) -> str:
    """The sign that leaves the most digits in unbroken numbers: in `A;1,5` the semicolon."""
    scores = {separator: _score(text, separator) for separator in _SEPARATORS}
    best = max(scores, key=lambda separator: scores[separator])
    lines = [row[0] for row in _sample(text, _SINGLE) if row]
    if _is_aligned(lines, scores[best].digits):
        return " "
    if not scores[best].rows or (best == "," and _is_one_column(lines, _sample(text, ","))):
        return _SINGLE
    return best


def _is_aligned(lines: list[str], best_digits: int) -> bool:
    """Whether the columns are set apart by spaces, as instruments print them."""
    rows = [line.split() for line in lines if not is_data(line) and not re.search(r"[\t;|]|, ", line)]
    numbers = [row for row in rows if len(row) > 1 and sum(map(is_data, row)) > len(row) / 2]
    digits = sum(_digits("".join(row)) for row in numbers)
    widths = {len(row) for row in numbers}
    has_header = any(len(row) in widths and not any(map(is_data, row)) for row in rows)
    return has_header and len(numbers) >= len(lines) / 2 and digits > best_digits


def _is_one_column(lines: list[str], rows: list[list[str]]) -> bool:
    """Whether the commas are decimal commas under a single heading, and do not part two columns."""
    first = next((index for index, line in enumerate(lines) if is_data(line)), 0)
    body = lines[first:]
    if not first or len(lines) != len(rows) or sum(map(is_data, body)) < len(body) / 2:
        return False
    head = rows[first - 1]
    if any(len(row) > 2 for row in rows[first:]):
        return len(head) == 1
    name = head[0]
    in_brackets = name.count("(") + name.count("[") > name.count(")") + name.count("]")  # `U (k=2, mm)`
    spaced = ", " in lines[first - 1] and len(head) == 2  # `length, mm`; the numbers have no such space
    return len(head) == 1 or in_brackets or (spaced and unit_or_none(head[1], common=True) is not None)
