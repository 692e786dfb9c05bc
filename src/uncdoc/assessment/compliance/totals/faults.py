"""Findings about operating data. Each kind is one finding that lists its lines."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

import numpy as np

from uncdoc.assessment.compliance.totals.data import Data
from uncdoc.assessment.compliance.totals.timeline import Timeline
from uncdoc.assessment.compliance.totals.validity import Breaches
from uncdoc.errors import Finding, Where, first_of, listed
from uncdoc.findings import compliance as catalogue
from uncdoc.findings.entry import Entry, Part

_LISTED = 8


def differing(data: Data, timeline: Timeline) -> list[int]:
    """Repeated rows that do not just say again what the row that is kept says."""
    columns = list(data.points.values())
    if data.instants is not None:
        columns.append(data.instants)
    rows = []
    for row, kept in timeline.duplicates.items():
        if any(column[row] != column[kept] for column in columns):
            rows.append(row)
    return rows


@dataclass(frozen=True)
class Faults:
    """The findings about one total's rows."""

    total: str
    data: Data

    def about(self, entry: Entry, rows: Collection[int], **fields: object) -> Finding:
        """One finding about these rows, which names their lines."""
        lines = np.unique(self.data.lines[list(rows)])
        runs = np.split(lines, np.flatnonzero(np.diff(lines) > 1) + 1)
        spans = first_of([f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs], _LISTED)
        count = f"{len(lines)} rows (lines {spans})" if len(lines) > 1 else f"1 row (line {spans})"
        return self._at(entry, int(lines[0]), rows=f"{count} of {self.data.file}", **fields)

    def _at(self, entry: Entry, first_line: int, **fields: object) -> Finding:
        return entry.at(Where(self.data.file, first_line), Part.TOTAL.named(self.total), **fields)

    def at_heading(self, entry: Entry, **fields: object) -> Finding:
        """One finding about the whole file, at the line of its headings."""
        return self._at(entry, self.data.table.header.line, file=self.data.file, **fields)

    def counters(self) -> Iterator[Finding]:
        """Findings about counters that were reset, or lack readings."""
        if rows := self.data.reset:
            yield self.about(catalogue.COUNTER_RESET, rows)
        if rows := self.data.bridged:
            yield self.about(catalogue.COUNTER_BRIDGED, rows)

    def unreadable(self) -> Iterator[Finding]:
        """A finding about the rows that cannot be read, with the cause of the first."""
        if rows := self.data.unreadable:
            first = rows[min(rows)]
            # Leaving a cell empty is no remedy here, since that costs the row too.
            remedy = "" if "empty" in first.remedy else first.remedy
            yield self.about(
                catalogue.ROW_UNREADABLE, rows, line=first.where.line, cause=first.cause, remedy=remedy
            )

    def undefined(self, rows: list[int], cause: str) -> Iterator[Finding]:
        """A finding about the rows in which the model has no value."""
        if rows:
            yield self.about(catalogue.ROW_UNDEFINED, rows, cause=cause)

    def outside(self, breaches: Breaches) -> Iterator[Finding]:
        """Findings about the rows in which a function is outside its range, or first order is no guide."""
        for (function, where), (phrases, rows) in breaches.found.items():
            entry = catalogue.ROWS_OUTSIDE_VALIDITY
            yield self.about(entry, rows, function=function, place=where, breaches=listed(phrases))
        if breaches.near_zero:
            yield self.about(catalogue.ROW_NEAR_ZERO, breaches.near_zero)

    def in_time(self, timeline: Timeline, zoned: bool) -> Iterator[Finding]:
        """Findings about repeated rows, gaps, incomplete periods, and rows that last into the next period."""
        data = self.data
        hint = "" if zoned else "If the clock was changed, give 'time_zone'."
        if timeline.duplicates:
            count = len(differing(data, timeline))
            entry = catalogue.ROW_DISPUTED if count else catalogue.ROW_DUPLICATE
            yield self.about(entry, timeline.duplicates, count=count, hint=hint)
        if gaps := timeline.gaps:
            yield self._at(
                catalogue.DATA_GAP,
                int(data.lines[gaps[0].row]),
                file=data.file,
                hours=sum(gap.hours for gap in gaps),
                gaps=first_of([f"{gap.start} to {gap.end}" for gap in gaps], _LISTED),
                hint=hint if any(gap.hours == 1 for gap in gaps) else "",
            )
        if timeline.partial and timeline.span:
            start, end = timeline.span
            entry = catalogue.PERIOD_INCOMPLETE
            periods = listed(timeline.partial)
            yield self._at(entry, int(data.lines[0]), file=data.file, start=start, end=end, periods=periods)
        if timeline.straddling:
            yield self.about(catalogue.ROW_STRADDLES, timeline.straddling)
