"""Whether each row of a table of results has its own figures and verdict, in order.

A figure that merely stands somewhere proves little: an annex repeats it, and another row may have the same digits.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from uncdoc.audit.verify.printed import Printed
from uncdoc.audit.verify.table_rows import Row, Table

_VERDICT = re.compile(
    r"(?i)\b(?:(?:conditional\s+)?(?:pass|fail)|not\s+judged|consistent|discrepant|inconclusive"
    r"|(?:not\s+)?supported|declared\s+only)\b"
)
_REST_OF_ROW = 80  # characters within which the verdict follows the figures


class _Place(NamedTuple):
    """Where a row's figures stand in the text."""

    start: int
    end: int


@dataclass
class TableCheck:
    """One document's tables. Today's pages tell which of their rows are printed, and which with a verdict."""

    pages: Printed
    today: Printed
    is_layout_known: bool
    differences: list[str] = field(default_factory=list)
    unmatched: list[str] = field(default_factory=list)

    def add(self, table: Table, as_printed: Table) -> None:
        """Checks one table. `as_printed` has the same rows in the units of the version that made the pages."""
        if table.caption and not self.today.find(table.caption):
            return  # a certificate does not print the scope, for one
        today_places = _row_places(table, self.today)
        today_verdicts = _verdicts(today_places, self.today)
        printed = [index for index, place in enumerate(today_places) if place]
        rows = [as_printed.rows[index] for index in printed]
        places = _row_places(as_printed._replace(rows=rows), self.pages)
        if rows and not any(places) and not self.is_layout_known:
            self.unmatched.append(f"no table has a row for {rows[0].name} in a form that is known")
            return
        verdicts = _verdicts(places, self.pages)
        last = 0
        for index, row, place, verdict in zip(printed, rows, places, verdicts, strict=True):
            if not place:
                instead = _instead(row, last, self.pages)
                self.differences.append(f"the row of {row.name} does not have {row.figures}{instead}")
                continue
            last = place.end
            is_printed_today = row.verdict and row.verdict == today_verdicts[index]
            if is_printed_today and verdict != row.verdict:
                shown = f"'{verdict}'" if verdict else "no verdict"
                self.differences.append(
                    f"the row of {row.name} has {shown}, but its verdict is '{row.verdict}'"
                )


def _row_places(table: Table, pages: Printed) -> list[_Place | None]:
    """For each row, the first place after that of the row before."""
    stretches = _stretches(table, pages)
    found: list[_Place | None] = []
    position = 0
    for row in table.rows:
        candidates = []
        for place in _places(row, pages):
            is_in_table = any(stretch.start <= place.start < stretch.end for stretch in stretches)
            if place.start >= position and is_in_table:
                candidates.append(place)
        first = min(candidates, default=None)
        found.append(first)
        if first:
            position = first.end
    return found


def _stretches(table: Table, pages: Printed) -> list[_Place]:
    """From each caption of such a table to what follows it; the whole text if it has no such caption."""
    closings = [start for start, _ in pages.find(table.closing)]
    stretches = []
    for _, start in pages.find(table.caption):
        end = min((one for one in closings if one > start), default=len(pages.text))
        stretches.append(_Place(start, end))
    return stretches or [_Place(0, len(pages.text))]


def _places(row: Row, pages: Printed) -> Iterator[_Place]:
    """Every place at which the row's figures follow one another."""
    first, *others = row.cells
    numerals = pages.numerals
    for start in pages.indices_near(first.x, first.reach):
        if not first.is_shown_by(numerals[start]):
            continue
        ends = {start}  # the numerals at which the cells so far can end
        for cell in others:
            following: set[int] = set()
            for end in ends:
                following.update(range(end + 1, min(end + 2 + cell.skipped, len(numerals))))
            ends = {index for index in following if cell.is_shown_by(numerals[index])}
        if ends:
            yield _Place(numerals[start].start, numerals[min(ends)].end)


def _verdicts(places: Sequence[_Place | None], pages: Printed) -> list[str]:
    """The verdict after each place, and before the next."""
    verdicts = []
    next_start = len(pages.text)
    for place in reversed(places):
        found = None
        if place:
            found = _VERDICT.search(pages.text, place.end, min(place.end + _REST_OF_ROW, next_start))
            next_start = place.start
        verdicts.append(" ".join(found[0].lower().split()) if found else "")
    return verdicts[::-1]


def _instead(row: Row, last: int, pages: Printed) -> str:
    """What stands where the row should: after the row before, or else at the row's first figure."""
    if last:
        return f"; {pages.reads(last, last + _REST_OF_ROW)}"
    for numeral in pages.numerals:
        if row.cells[0].is_shown_by(numeral):
            return f"; {pages.reads(numeral.start, numeral.end)}"
    return ""
