"""A table: named columns whose rows remember their lines."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from uncdoc.errors import ProjectError, Where, listed, located, nearest, quoted, refusal
from uncdoc.expression.numbers import DecimalSign
from uncdoc.project.folder import AssumedPoint, Folder, relative_name
from uncdoc.project.tables import layout
from uncdoc.project.tables.column import Column, abridged
from uncdoc.project.tables.decimals import Decimals
from uncdoc.project.tables.delimited import read_delimited
from uncdoc.project.tables.grid import Grid, letters
from uncdoc.project.tables.headings import matching, units_row_entry
from uncdoc.project.tables.workbook import is_workbook, read_workbook


@dataclass(frozen=True)
class Table:
    """The rows of data under one row of headings. A column is made when it is first asked for."""

    file: str
    headings: tuple[str, ...]
    lines: tuple[int, ...]  # of each row of data
    header: Where
    sheet: str | None
    hidden: tuple[int, ...]  # lines that Excel hides; they are read like any other, as its formulas do
    _rows: list[list[str]] = field(repr=False)
    _indices: tuple[int, ...] = field(repr=False)  # of each heading in a row
    _units: list[str] = field(repr=False)
    _decimals: Decimals = field(repr=False)
    _summaries: dict[int, str] = field(repr=False)
    _columns: dict[int, Column] = field(default_factory=dict, repr=False)

    def __len__(self) -> int:
        return len(self.lines)

    def where(self, row: int) -> Where:
        """The file and line of a row of data."""
        return Where(self.file, self.lines[row])

    def has(self, name: str) -> bool:
        """Whether any column has this name."""
        return bool(matching(name, self.headings))

    def column(self, name: str, where: Where) -> Column:
        """The one column that has this name. `where` is the line that asks for it."""
        found = matching(name, self.headings)
        if not found:
            raise refusal(
                where,
                f"{self.file} has no column {quoted(name)}.",
                f"{nearest(name, self.headings)}Its headings, on line {self.header.line}, "
                f"are {listed(map(quoted, self.headings[:30]))}.",
            )
        if len(found) > 1:
            raise refusal(
                self.header,
                f"The column {quoted(name)} is ambiguous: "
                f"it may be {listed((quoted(self.headings[i]) for i in found), 'or')}.",
                "Give each column a heading of its own, and write it in full.",
            )
        place = found[0]
        if place not in self._columns:
            self._columns[place] = self._column(self.headings[place], self._indices[place])
        return self._columns[place]

    def _column(self, heading: str, index: int) -> Column:
        texts = tuple([row[index] if index < len(row) else "" for row in self._rows])
        unit = units_row_entry(self._units[index]) if index < len(self._units) else ""
        unit = "" if unit in ("-", "–") else unit
        return Column(
            heading=heading,
            texts=texts,
            lines=self.lines,
            index=index,
            header=self.header,
            below_heading=unit,
            decimals=self._decimals,
            summaries=self._summaries,
        )


def read_table(
    folder: Folder,
    path: str,
    where: Where,
    *,
    expect: Sequence[str] = (),
    sheet: str | None = None,
    decimal: DecimalSign | None = None,
) -> Table:
    """The table in a project's file.

    `where` is the line that names the file. `expect` are headings that help to find the header.
    """
    with located(where):
        file = relative_name(path)
    data = folder.read(file, where)
    return parse_table(
        data, file, where, expect=expect, sheet=sheet, decimal=decimal, assumed=folder.assumed_points
    )


def parse_table(
    data: bytes,
    file: str,
    where: Where,
    *,
    expect: Sequence[str] = (),
    sheet: str | None = None,
    decimal: DecimalSign | None = None,
    assumed: list[AssumedPoint] | None = None,
) -> Table:
    """The table in a file's bytes. In a workbook it is on the sheet that has most of the expected headings.

    A column whose decimal point has to be assumed is added to `assumed`, when its numbers are read.
    """
    grids = read_grids(data, file, where, sheet)
    headed = [(grid, layout.find_header(grid, expect)) for grid in grids]
    scores = [layout.matches(grid.rows[header], expect) for grid, header in headed]
    best = [pair for pair, score in zip(headed, scores, strict=True) if score == max(scores)]
    best = [pair for pair in best if layout.has_data_below(*pair)] or best
    if len(best) > 1 and (max(scores) or not expect):
        names = listed((quoted(grid.sheet or "") for grid, _ in best), "or")
        raise refusal(where, f"The table in {file} may be on the sheet {names}.", "Say which, with 'sheet'.")
    grid, header = best[0]
    if not max(scores) and layout.has_no_headings(grid, header):
        grid = _lettered(grid, expect, where, decimal)
        header = 0
    return _table(grid, header, decimal, [] if assumed is None else assumed)


def _lettered(grid: Grid, expect: Sequence[str], where: Where, decimal: DecimalSign | None) -> Grid:
    """A file without headings, under the letters that a spreadsheet gives its columns."""
    rows = grid.rows
    if grid.separator == "," and decimal != "." and layout.may_be_split_numbers(rows):
        if decimal is None:
            raise refusal(
                Where(grid.file, grid.lines[0]),
                "The file has no headings, so its commas may part two columns or be decimal signs.",
                'Add a row of headings. For readings, decimal: "," or decimal: "." settles it too.',
            )
        rows = [[",".join(row)] for row in rows]
    head = [letters(index) for index in range(max(map(len, rows)))]
    if not layout.matches(head, expect) and expect:
        raise refusal(
            where,
            f"{grid.file} has no row of headings, and so no column {quoted(expect[0])}.",
            f"Add one, or name the column by its letter: {listed(head[:30], 'or')}.",
        )
    return replace(grid, rows=[head, *rows], lines=[grid.lines[0], *grid.lines])


def read_grids(data: bytes, file: str, where: Where, sheet: str | None) -> list[Grid]:
    """The cells of a text file, or of each sheet that may be meant. The content decides, not the name."""
    if is_workbook(data):
        grids = read_workbook(data, file, where, sheet)
    else:
        grid = read_delimited(data, file)
        grids = [grid] if grid.rows else []
    if not grids:
        what = f"The sheet {quoted(sheet)}" if sheet else "The file"
        raise refusal(Where(file), f"{what} is empty.", "Give it a row of headings and rows of data.")
    return grids


def _table(grid: Grid, header: int, decimal: DecimalSign | None, assumed: list[AssumedPoint]) -> Table:
    head = grid.rows[header]
    start = header + 1
    units = []
    if start < len(grid.rows) and layout.is_units_row(grid.rows[start], grid.rows[start + 1 : start + 201]):
        units = grid.rows[start]
        start += 1
    if problems := layout.lost_above(grid, header) + layout.misfits(grid, head, start):
        raise ProjectError(abridged(problems))
    rows = grid.rows[start:]
    lines = tuple(grid.lines[start:])
    indices = tuple(index for index, heading in enumerate(head) if heading)
    return Table(
        file=grid.file,
        headings=tuple(" ".join(head[index].split()) for index in indices),
        lines=lines,
        header=Where(grid.file, grid.lines[header]),
        sheet=grid.sheet,
        hidden=tuple(line for line in lines if line in grid.hidden),
        _rows=rows,
        _indices=indices,
        _units=units,
        _decimals=Decimals(grid, start, decimal, assumed),
        _summaries=layout.summary_rows(rows),
    )
