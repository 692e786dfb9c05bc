"""The revision history and the latest changes, as the document prints them."""

import math
import re

from markupsafe import Markup

from uncdoc.provenance.differences.difference import Difference, ResultChange
from uncdoc.provenance.differences.text import change_rows, cut, verdict_row
from uncdoc.provenance.records import Record
from uncdoc.provenance.snapshots.snapshot import Figure
from uncdoc.report import figures
from uncdoc.report.maths import symbol
from uncdoc.report.views.identity import Changed, ChangeTable, Release

_MOST_ROWS = 40


def release_view(record: Record) -> Release:
    """A record as a line of the revision history."""
    return Release(
        revision=record.revision,
        date=record.date,
        author=record.author,
        approver=record.approver,
        message=record.message,
        digest=record.input_digest,
    )


def change_tables(difference: Difference) -> tuple[ChangeTable, ...]:
    """One table for each kind of thing that has changed, cut to a length that can be read."""
    rows_by_heading = {
        "Result": _result_rows(difference),
        "Verdict": _verdict_rows(difference),
        "Finding": [Changed(*row) for row in change_rows(difference.findings)],
        "Input": _input_rows(difference),
    }
    tables = []
    for heading, rows in rows_by_heading.items():
        if rows:
            left_out = len(rows[_MOST_ROWS:])
            tables.append(ChangeTable(heading, tuple(rows[:_MOST_ROWS]), left_out))
    return tuple(tables)


def _result_rows(difference: Difference) -> list[Changed]:
    """The changed results, with those that moved most first, since the table may be cut."""
    rows = []
    for result in sorted(difference.results, key=_movement, reverse=True):
        if result.changed:
            before = _statement(result.before)
            after = _statement(result.after)
            rows.append(Changed(result.title, before, after, _typeset(result.summary)))
    return rows


def _verdict_rows(difference: Difference) -> list[Changed]:
    changed = [verdict for verdict in difference.verdicts if verdict.changed]
    return [Changed(*verdict_row(verdict)) for verdict in changed]


def _input_rows(difference: Difference) -> list[Changed]:
    rows = change_rows(difference.changes)
    return [Changed(subject, cut(before, 160), cut(after, 160)) for subject, before, after in rows]


def _movement(result: ResultChange) -> float:
    """How far a result has moved, in its own expanded uncertainties."""
    old, new = result.before, result.after
    if not (old and new and old.U * old.si_factor):
        return math.inf
    scale = old.U * old.si_factor
    return (abs(new.si_value - old.si_value) + abs(new.U * new.si_factor - scale)) / scale


def _typeset(summary: str) -> Markup:
    """A summary with only its opening figures typeset, since the rest quotes the user's titles."""
    figures_part, *rest = re.split(r"(; |, because )", summary, maxsplit=1)
    text = figures.as_typed(figures_part) + "".join(rest)
    return symbol("U") + text[1:] if summary.startswith("U ") else text


def _statement(figure: Figure | None) -> Markup | str:
    if not figure:
        return "–"
    name, _, rest = figure.statement.partition(" = ")
    return symbol(name) + " = " + figures.as_typed(rest)
