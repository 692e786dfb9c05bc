"""Finding the tables of a sheet by their shape: words over numbers, stacked or side by side."""

import re
from collections.abc import Container, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise, zip_longest

from uncdoc.authoring.spreadsheet.formulas import Calculator
from uncdoc.authoring.spreadsheet.roles import NEGLIGIBLE, count_roles, distribution_in, plain
from uncdoc.authoring.spreadsheet.sheet import NOTHING, Block, count_filled, first_text
from uncdoc.authoring.spreadsheet.summaries import heads_summary, with_summary
from uncdoc.authoring.spreadsheet.totals import total_kind
from uncdoc.errors import Where, quoted, refusal
from uncdoc.project.tables.grid import Grid, column_index, is_data
from uncdoc.project.tables.headings import split_heading, unit_or_none, units_row_entry
from uncdoc.project.tables.layout import is_units_row

_RANGE = re.compile(r"([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})")
_MOST_BLOCKS = 100


def within(grid: Grid, text: str) -> Grid:
    """The cells that --range names."""
    match = _RANGE.fullmatch(re.sub(r"[$\s]", "", text.upper()))
    if not match:
        remedy = "Give two corners, from the headings to the totals, as in A6:H20."
        raise refusal(Where(grid.file, 0), f"--range {quoted(text)} is not a range of cells.", remedy)
    left, right = sorted((column_index(match[1]), column_index(match[3])))
    top, bottom = sorted((int(match[2]), int(match[4])))
    rows = [row for row, line in enumerate(grid.lines) if top <= line <= bottom]
    part = _cut(grid, rows, range(left, right + 1))
    if not part.rows:
        remedy = f"The sheet has something in rows {grid.lines[0]} to {grid.lines[-1]}."
        raise refusal(Where(grid.file, 0), f"--range {quoted(text)} is empty.", remedy)
    return part


def _cut(grid: Grid, rows: Sequence[int], columns: Container[int] | None = None) -> Grid:
    """A grid of some rows and columns. Each cell keeps its place, so that letters and formulas still hold."""
    kept = []
    lines = []
    for row in rows:
        cells = grid.rows[row]
        if columns is not None:
            cells = [cell if index in columns else "" for index, cell in enumerate(cells)]
            while cells and not cells[-1]:
                cells.pop()
        if any(cells):
            kept.append(cells)
            lines.append(grid.lines[row])
    return replace(grid, rows=kept, lines=lines)


def unmerged(grid: Grid) -> Grid:
    """The grid with a merged cell's content in each row that it covers, unless it sums those rows."""
    rows = {line: list(cells) for line, cells in zip(grid.lines, grid.rows, strict=True)}
    for area in grid.merged:
        first = rows.get(area.top, [])
        if area.left >= len(first) or not _has_figure(first):
            continue
        cell = first[area.left]
        formula = getattr(cell, "formula", "")
        takes_range = ":" in formula and re.search(r"\d", formula)
        if takes_range:
            continue
        for line, cells in rows.items():
            if area.top < line <= area.bottom:
                cells += [""] * (area.left + 1 - len(cells))
                cells[area.left] = cell
    return replace(grid, rows=list(rows.values()))


def _is_figure(cell: str) -> bool:
    return is_data(cell) or cell.startswith(("=", "√")) or bool(re.match(r"±?\s?\d+[.,]?\d* ?(%|ppm)", cell))


def _has_figure(cells: Sequence[str]) -> bool:
    return any(_is_figure(cell) for cell in cells)


def _is_header(grid: Grid, row: int, mapping: Mapping[str, str]) -> bool:
    """Whether a row heads a table: it has words with numbers below them, or points such as `10 bar`."""
    cells = grid.rows[row]
    figures = [cell for cell in cells if _is_figure(cell)]
    goes_on = row + 2 < len(grid.rows) and _has_figure(grid.rows[row + 2])
    if heads_summary(cells) and not goes_on:
        return False
    if len(figures) < 2 and count_roles(cells, mapping) >= 3:
        return True
    if figures or sum(cell not in NOTHING for cell in cells) < 2:
        return False
    if any(map(distribution_in, cells[1:])) and count_roles(cells, mapping) < 2:
        return False  # a source without figures
    for below in grid.rows[row + 1 : row + 4]:
        numeric = [index for index, cell in enumerate(below) if _is_figure(cell)]
        if numeric:
            named = [index for index in numeric if index < len(cells) and cells[index] not in NOTHING]
            return 2 * len(named) > len(numeric)
    return False


def _headers(grid: Grid, mapping: Mapping[str, str]) -> list[int]:
    """The row of headings of each table. Of several with no numbers between them, the fullest counts."""
    found: list[int] = []

    def fullness(row: int) -> tuple[int, int]:
        roles = count_roles(grid.rows[row], mapping)
        if roles == 1:
            roles = 0  # any title may have one such word
        return roles, count_filled(grid.rows[row])

    for row in range(len(grid.rows)):
        if len(found) > _MOST_BLOCKS:
            break
        if not _is_header(grid, row, mapping):
            continue
        if not found:
            found.append(row)
        elif not any(_has_figure(between) for between in grid.rows[found[-1] + 1 : row]):
            found[-1] = max(found[-1], row, key=fullness)
        elif _starts_anew(grid, row, found[-1], mapping):
            found.append(row)
    if found:
        return found
    widths = [count_filled(cells) for cells in grid.rows]
    return [widths.index(max(widths))]


def _starts_anew(grid: Grid, row: int, former: int, mapping: Mapping[str, str]) -> bool:
    """Whether words inside a table head another, and are no remark or source without figures."""
    cells = grid.rows[row]
    if cells == grid.rows[former] or count_roles(cells, mapping) >= 3:
        return True
    words = [cell for cell in cells if cell not in NOTHING]
    if len(set(words)) < max(len(words), 2) or total_kind(words[0], surely=True):
        return False
    if any(NEGLIGIBLE.fullmatch(plain(word)) for word in words):
        return False
    is_set_apart = grid.lines[row] - grid.lines[row - 1] > 1 or count_filled(grid.rows[row - 1]) < 3
    return is_set_apart and (len(words) > 2 or count_roles(cells, mapping) == 2)


def stacked(grid: Grid, mapping: Mapping[str, str], calculator: Calculator) -> list[Block]:
    """The tables of a grid, from the top down."""
    headers = _headers(grid, mapping)
    tops = [0]
    for above, header in pairwise(headers):
        top = header
        while top - 1 > above and _is_title(grid.rows[top - 1]):
            top -= 1
        gaps = [row for row in range(top, header + 1) if grid.lines[row] - grid.lines[row - 1] > 1]
        top = min(gaps, default=top)  # what comes before the first blank line is a note to the table above
        tops.append(top)
    blocks = []
    for header, (top, bottom) in zip(headers, pairwise([*tops, len(grid.rows)]), strict=True):
        part = _cut(grid, range(top, bottom))
        blocks.append(_block(part, header - top, mapping, calculator))
    return blocks


def _is_title(cells: list[str]) -> bool:
    first = first_text(cells)
    return not _has_figure(cells) and not total_kind(first, surely=True)


def joined(upper: Block, lower: Block) -> Block:
    """One table from two parts, whose headings are repeated for a new page or section."""
    rows = upper.grid.rows + lower.grid.rows[lower.start :]
    lines = upper.grid.lines + lower.grid.lines[lower.start :]
    grid = replace(upper.grid, rows=rows, lines=lines)
    whole = Block(
        grid, header=upper.header, start=upper.start, headings=upper.headings, calculator=upper.calculator
    )
    return with_summary(whole)


def side_by_side(grid: Grid, mapping: Mapping[str, str]) -> list[Grid]:
    """The grid, cut where its first heading comes again or where an empty column precedes new labels."""
    header = grid.rows[_headers(grid, mapping)[0]]
    first = first_text(header)
    width = max(map(len, grid.rows))
    starts = [0]
    for index in range(header.index(first) + 2, width - 1):
        repeats_first = index < len(header) and header[index] == first
        follows_gap = not _filled_cells(grid, index - 1)
        if repeats_first or (follows_gap and _are_labels(_filled_cells(grid, index))):
            starts.append(index)
    rows = range(len(grid.rows))
    parts = [_cut(grid, rows, range(left, right)) for left, right in pairwise([*starts, width])]
    if len(parts) == 1:
        parts = [_cut(grid, rows, columns) for columns in _with_common_labels(header, width)] or parts
    return [part for part in parts if part.rows]


def _filled_cells(grid: Grid, index: int) -> list[str]:
    return [cells[index] for cells in grid.rows if index < len(cells) and cells[index]]


def _are_labels(cells: list[str]) -> bool:
    """Whether most cells of a column are words that differ from each other."""
    words = {cell for cell in cells if not _is_figure(cell) and not distribution_in(cell)}
    return len(words) > max(2, len(cells) / 2)


def _with_common_labels(header: list[str], width: int) -> list[set[int]]:
    """The columns of each table, where all headings but those of the labels come again."""
    filled = [index for index, cell in enumerate(header) if cell]
    names = [split_heading(header[index])[0] for index in filled]
    for label_count in range(1, min(4, len(names))):
        rest = names[label_count:]
        if rest[0] not in rest[1:]:
            continue
        period = rest.index(rest[0], 1)
        if period > 1 and rest == rest[:period] * (len(rest) // period):
            edges = [*filled[label_count::period], width]
            labels = range(edges[0])
            return [{*labels, *range(left, right)} for left, right in pairwise(edges)]
    return []


def _block(grid: Grid, header: int, mapping: Mapping[str, str], calculator: Calculator) -> Block:
    """The table under a row of headings, with headings that run over several rows put together."""
    headings = list(grid.rows[header])
    start = header + 1
    while start < min(len(grid.rows), header + 3):
        row = grid.rows[start]
        above = _spread(headings, row)
        longer = [_continued(*pair) for pair in zip_longest(above, row, fillvalue="")]
        keeps_meaning = count_roles(longer, mapping) >= count_roles(headings, mapping)
        if not is_units_row(row, grid.rows[start + 1 :]) and not (_continues(row) and keeps_meaning):
            break
        headings = longer
        start += 1
    headings += [""] * (max(map(len, grid.rows[header:])) - len(headings))
    return with_summary(
        Block(grid, header=header, start=start, headings=tuple(headings), calculator=calculator)
    )


def _continues(row: list[str]) -> bool:
    """Whether a row holds the second halves of the headings above it."""
    if _has_figure(row) or count_filled(row) < 2:
        return False
    return not row[0] or count_roles(row, {}) > 2


def _spread(headings: list[str], below: list[str]) -> list[str]:
    """The headings, with one that is merged over an absolute and a relative column given to both."""
    spread = headings + [""] * (len(below) - len(headings))
    for index in range(1, len(below)):
        if not spread[index] and re.match(r"(?i)\(?(abs|rel)", below[index]):
            spread[index] = spread[index - 1]
    return spread


def _continued(heading: str, below: str) -> str:
    """A heading with the cell below it added: in brackets if that is a unit."""
    entry = units_row_entry(" ".join(below.split()))
    if entry in NOTHING or entry == "1" or entry.lower() in ("unit", "units", "enhet"):
        return heading or entry.strip("1-–—−")
    if heading and (entry != below or unit_or_none(entry, common=True)):
        return f"{heading} [{entry}]"
    return f"{heading} {entry}".strip()
