"""Where the header, the units and the data are in a grid, and which rows do not fit."""

import re
from collections import Counter
from collections.abc import Sequence

from uncdoc.errors import Problem, Where
from uncdoc.project.tables.grid import Cell, Grid, is_data, letters
from uncdoc.project.tables.headings import matching, unit_or_none, units_row_entry

HEADER_ROWS = 100  # how far down the header is looked for
_SAMPLE = 200
_SUMMARY = re.compile(
    r"(grand |sub-?)?(totalt?|sum|mean|average|avg|median|min(imum)?|ma(x|ks)(imum)?|count|antall|variance"
    r"|(gjennom)?snitt|middel(verdi)?|st(an)?d(ard)?[. ]*(dev(iation)?|avvik)|std|sd|mittelwert|summe)"
    r"( values?| of .*)?[.:]?( ?\(.*\):?)?",
    re.IGNORECASE,
)
_EXTREME = re.compile(r"min|ma[xk]", re.IGNORECASE)
_AGGREGATE = re.compile(r"\b(SUM|SUMSQ|AVERAGE|MEDIAN|STDEV|VAR|SUBTOTAL|MIN|MAX|COUNT)[A-Z.]*\(")
_UNITS_LABEL = re.compile(r"(units?|enhet(er)?):?", re.IGNORECASE)


def matches(row: Sequence[str], expect: Sequence[str]) -> int:
    """How many of the expected headings a row has."""
    return sum(bool(matching(name, row)) for name in expect)


def _filled(row: Sequence[str]) -> int:
    return sum(map(bool, row))


def _has_data(row: Sequence[str]) -> bool:
    return any(map(is_data, row))


def has_data_below(grid: Grid, header: int) -> bool:
    """Whether any number or date follows the row at `header`."""
    return any(map(_has_data, grid.rows[header + 1 : header + _SAMPLE]))


def find_header(grid: Grid, expect: Sequence[str]) -> int:
    """The first row of words that is as wide as the data and has data below it."""
    rows = grid.rows[:_SAMPLE]
    widths = Counter(_filled(row) for row in reversed(rows) if _has_data(row)) or Counter(map(_filled, rows))
    width = max(widths, key=lambda filled: filled * widths[filled])  # that which most cells are in rows of

    def score(index: int) -> tuple[int, bool, bool, bool]:
        row = rows[index]
        below = rows[index + 1 : index + 3]
        if below and not _has_data(below[0]) and not _are_units(below[0]):
            below = []
        is_words = sum(map(is_data, row)) <= (_filled(row) - 1) / 2 and not row[0].startswith("# ")
        is_wide = _filled(row) >= width
        return matches(row, expect), is_words, is_wide, any(map(_has_data, below))  # weightiest first

    return max(range(min(len(rows), HEADER_ROWS)), key=score)


def has_no_headings(grid: Grid, header: int) -> bool:
    """Whether the file starts with data, and its likeliest header is data too."""
    return all(is_data(cell) for cell in (*grid.rows[0], *grid.rows[header]) if cell)


def may_be_split_numbers(rows: Sequence[Sequence[str]]) -> bool:
    """Whether two columns may be one, with decimal commas."""
    return all(
        re.fullmatch(r"[-+−]?\d+(,\d+([eE][-+]?\d+)?( ?[^\d,.:-][^,]*)?)?", ",".join(row)) for row in rows
    )


def _are_units(row: Sequence[str]) -> bool:
    return any(unit_or_none(units_row_entry(cell), common=True) for cell in row)


def _numeric_columns(rows: Sequence[Sequence[str]]) -> set[int]:
    """The columns that have a number or a date in one of the first rows."""
    columns: set[int] = set()
    for row in rows[:_SAMPLE]:
        columns.update(index for index, cell in enumerate(row) if is_data(cell))
    return columns


def is_units_row(row: Sequence[str], below: Sequence[Sequence[str]]) -> bool:
    """Whether a row holds units over columns of numbers. `A,-,-` is a laboratory without results, and is not."""
    numeric = _numeric_columns(below)
    found = False
    for index, cell in enumerate(row):
        entry = units_row_entry(cell)
        is_bracketed = entry != cell
        if entry in ("-", "–", "") or _UNITS_LABEL.fullmatch(entry):
            continue
        if index in numeric and entry == "1":
            continue  # the unit one, if the others are units
        if is_data(entry) and not entry.startswith("1/") and not (is_bracketed and entry == "1"):
            return False
        if is_bracketed or (index in numeric and unit_or_none(entry, common=True)):
            found = True
        elif index not in numeric and not re.fullmatch(r"text|tekst|name|id|[dmyhs./: -]{5,}", entry.lower()):
            return False
    return found


def lost_above(grid: Grid, header: int) -> list[Problem]:
    """A problem for each row above the header that is plainly data. Other rows there are a title block."""
    width = _filled(grid.rows[header])
    cause = f"This row of numbers is above the headings on line {grid.lines[header]}."
    remedy = "Move it below them, or keep one table in the file."
    problems = []
    for row, line in zip(grid.rows[:header], grid.lines, strict=False):
        if width > 1 and sum(map(is_data, row)) == width == _filled(row):
            problems.append(Problem(Where(grid.file, line), cause, remedy))
    return problems


def misfits(grid: Grid, head: list[str], start: int) -> list[Problem]:
    """A problem for each row with too many or too few cells, whose numbers may be under the wrong heading."""
    rows = grid.rows[start:]
    problems = []
    named = max(index for index, heading in enumerate(head) if heading) + 1
    usual = Counter(map(len, rows)).most_common(1)[0][0] if rows else 0
    numeric = [index for index in _numeric_columns(rows) if index < named]
    needed = max(numeric, default=0) + 1
    for row, line in zip(rows, grid.lines[start:], strict=True):
        where = Where(grid.file, line)
        if row == head:
            problems.append(Problem(where, "The headings come again here.", "Keep one table in the file."))
        elif grid.sheet is not None or len(row) == len(head):
            continue
        elif len(row) > len(head) and (
            any(row[named:]) or (grid.separator == "," and _split_number(row, usual))
        ):
            hint = "Where a decimal comma splits a number, write a point. " if grid.separator == "," else ""
            cause = f"This row has {len(row)} cells, and the header {len(head)}."
            problems.append(Problem(where, cause, hint + "Put text that holds the separator in quotes."))
        elif len(row) < needed and _has_data(row):
            cause = (
                f"This row has {len(row)} of the header's {named} cells, so it is unclear which are missing."
            )
            problems.append(Problem(where, cause, "Keep the separator of each empty cell."))
    return problems


def _split_number(row: list[str], usual: int) -> bool:
    """Whether a decimal comma has pushed a row's cells along, which goes unseen where the last is empty."""
    last = max(index for index, cell in enumerate(row) if cell)
    return len(row) > usual and last > 0 and row[last].isdigit() and row[last - 1].lstrip("-+").isdigit()


def summary_rows(rows: Sequence[Sequence[str]]) -> dict[int, str]:
    """Rows that are about the others (a mean, a total, a footer), with their labels."""
    labels = [next(filter(None, row)) for row in rows]  # the first cell that is not empty
    found = {index: label for index, label in enumerate(labels) if _SUMMARY.fullmatch(label)}
    end = len(rows)
    while end and not is_data(labels[end - 1]):
        end -= 1
    if end > 1 and all(map(is_data, labels[: min(end, _SAMPLE)])):  # words below numbered rows
        found |= {index: labels[index] for index in range(end, len(rows)) if _has_data(rows[index])}
    else:  # among flow rates called min, mid and max, those are names
        found = {index: label for index, label in found.items() if not _EXTREME.match(label)}
    last = max((index for index, row in enumerate(rows) if row[0]), default=0)
    if last and [row[0] for row in rows[: last + 1]] == [str(n + 1) for n in range(last + 1)]:
        # Below numbered rows, those without a number.
        found |= {index: labels[index] for index in range(last + 1, len(rows))}
    for index in range(max(1, len(rows) - 5), len(rows)):  # the label may stand to the right of its number
        for column, cell in enumerate(rows[index]):
            if _SUMMARY.fullmatch(cell) and not any(rows[0][column : column + 1]):
                found[index] = cell
    return found


def sums_own_column(cell: str, index: int) -> bool:
    """Whether a cell is a formula over the cells above or below it."""
    if not isinstance(cell, Cell) or not _AGGREGATE.search(cell.formula.upper()):
        return False
    column = letters(index)
    return bool(re.search(rf"(?<![A-Z!$])\$?{column}\$?\d+:\$?{column}\$?\d+", cell.formula.upper()))
