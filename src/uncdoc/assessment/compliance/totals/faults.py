"""Findings about operating data. Each kind is one finding that lists its lines."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

import numpy as np

from uncdoc.assessment.compliance.totals.data import Data
from uncdoc.assessment.compliance.totals.timeline import Timeline
from uncdoc.assessment.compliance.totals.validity import Breaches
from uncdoc.errors import Finding, Where, listed

_LISTED = 8


def _some(items: list[str]) -> str:
    more = len(items) - _LISTED
    return listed(items[:_LISTED] + [f"{more} more"] * (more > 0))


def differing(data: Data, timeline: Timeline) -> list[int]:
    """Repeated rows that do not just say again what the row that is kept says."""
    columns = [*data.points.values(), *([] if data.instants is None else [data.instants])]
    return [row for row, kept in timeline.duplicates.items() if any(x[row] != x[kept] for x in columns)]


@dataclass(frozen=True)
class Faults:
    total: str
    data: Data

    def _about(self, code: str, rows: Collection[int], what: str) -> Finding:
        lines = np.unique(self.data.lines[list(rows)])
        runs = np.split(lines, np.flatnonzero(np.diff(lines) > 1) + 1)
        spans = _some([f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs])
        count = f"{len(lines)} rows (lines {spans})" if len(lines) > 1 else f"1 row (line {spans})"
        message = f"In {count} of {self.data.file}, {what}"
        return Finding(code, Where(self.data.file, int(lines[0])), message.strip(), self.total)

    def unreadable(self) -> Iterator[Finding]:
        if rows := self.data.unreadable:
            first = rows[min(rows)]
            what = f"a cell cannot be read, so the row is left out. Line {first.where.line}: {first.cause}"
            yield self._about(
                "row-unreadable", rows, what + f" {first.remedy}" * ("empty" not in first.remedy)
            )

    def undefined(self, rows: list[int], cause: str) -> Iterator[Finding]:
        if rows:
            what = f"the model has no value, so the row is left out. {cause}"
            yield self._about("row-undefined", rows, f"{what} Noise around zero flow is removed by 'cutoff'.")

    def outside(self, breaches: Breaches) -> Iterator[Finding]:
        for (function, where), (phrases, rows) in breaches.found.items():
            what = f"{function}() at {where} is outside its range of validity: {listed(phrases)}."
            yield self._about("outside-validity", rows, f"{what} These rows are counted.")
        yield from breaches.uncalibrated.values()
        if breaches.near_zero:
            what = (
                "a reading is within its own standard uncertainty of zero, where the model's slope has no bound. "
                "First order may overstate U greatly. Give the column the flow computer's 'cutoff'."
            )
            yield self._about("row-near-zero", breaches.near_zero, what)

    def in_time(self, timeline: Timeline, zoned: bool) -> Iterator[Finding]:
        data, hint = self.data, "" if zoned else " If the clock was changed, give 'time_zone'."
        if timeline.duplicates:
            others = len(differing(data, timeline))
            what = "the time repeats or overlaps an earlier row’s, so the row is left out. "
            what += (
                f"The figures differ in {others} of them.{hint}" if others else "The figures are the same."
            )
            yield self._about("row-duplicate", timeline.duplicates, what)
        if gaps := timeline.gaps:
            message = (
                f"{data.file} has no rows for {sum(gap.hours for gap in gaps):g} h, which the total lacks: "
                f"{_some([f'{gap.start} to {gap.end}' for gap in gaps])}."
            )
            message += hint * any(gap.hours == 1 for gap in gaps)
            yield Finding("data-gap", Where(data.file, int(data.lines[gaps[0].row])), message, self.total)
        if timeline.partial and timeline.span:
            message = (
                f"{data.file} runs from {timeline.span[0]} to {timeline.span[1]}, and so covers only part of "
                f"{listed(timeline.partial)}. Add the other rows, or check 'time_marks' and 'day_starts'."
            )
            yield Finding("period-incomplete", Where(data.file, int(data.lines[0])), message, self.total)
        if timeline.straddling:
            what = (
                "the interval lasts into the next period; it is counted where it starts. Check 'day_starts'."
            )
            yield self._about("row-straddles", timeline.straddling, what)
