"""A difference for the terminal, for a pull request and for programs."""

import re
from dataclasses import asdict
from typing import NamedTuple

from uncdoc.assessment.json_values import Json, strict
from uncdoc.provenance.differences.attribution import Cause
from uncdoc.provenance.differences.changes import Change
from uncdoc.provenance.differences.difference import Difference, ResultChange, VerdictChange, percent
from uncdoc.provenance.snapshots.snapshot import Figure, StoredVerdict
from uncdoc.report import figures

_SAME = "No differences in meaning."
_MOST_CAUSES = 8


class Row(NamedTuple):
    """One line of a table of changes."""

    subject: str
    before: str
    after: str


def as_json(difference: Difference) -> Json:
    """The difference as `diff` gives it in JSON."""
    converted: Json = strict(
        {
            "format": 1,
            "differs": difference.differs,
            "changes": [_change_json(change) for change in difference.changes],
            "results": {result.id: _result_json(result) for result in difference.results},
            "verdicts": [asdict(verdict) for verdict in difference.verdicts],
            "findings": [_change_json(change) for change in difference.findings],
        }
    )
    return converted


def _change_json(change: Change) -> Json:
    return {"kind": change.kind, **asdict(change)}


def _figure_json(figure: Figure | None) -> Json | None:
    if not figure:
        return None
    return {key: getattr(figure, key) for key in ("value", "unit", "u", "k", "U", "statement")}


def _result_json(result: ResultChange) -> Json:
    return {
        "changed": result.changed,
        "before": _figure_json(result.before),
        "after": _figure_json(result.after),
        "summary": result.summary,
        "causes": [_cause_json(cause) for cause in result.causes],
    }


def _cause_json(cause: Cause) -> Json:
    fields = asdict(cause)
    del fields["presence"]  # not part of the published format
    return {key: None if value == "" else value for key, value in fields.items()}


def cut(text: str, most: int = 300) -> str:
    """A text, cut short if it is longer than `most` characters."""
    return text if len(text) <= most else text[:most] + "…"


def statement(figure: Figure | None) -> str:
    """A result as the document states it, or a dash where a snapshot lacks it."""
    return figure.statement if figure else "–"


def judgement(verdict: StoredVerdict | None) -> str:
    """A verdict's word with its detail, or a dash where a snapshot lacks it."""
    if not verdict:
        return "–"
    if verdict.detail:
        return f"{verdict.word} ({verdict.detail})"
    return verdict.word


def _verdict_rows(difference: Difference) -> list[Row]:
    """The verdicts that have changed, and those that stand on other figures than before."""
    moved = [verdict for verdict in difference.verdicts if verdict.before != verdict.after]
    return [verdict_row(verdict) for verdict in moved]


def verdict_row(verdict: VerdictChange) -> Row:
    """A verdict before and after, in words."""
    return Row(verdict.subject, judgement(verdict.before), judgement(verdict.after))


def _cause(cause: Cause, result: ResultChange) -> str:
    unit = result.after.unit if result.after else ""
    sign = "+" if cause.change > 0 else ""
    amount = f"{sign}{figures.number(cause.change, 2)} {unit}".strip()
    part = f"{percent(cause.share)} of the change" if cause.share is not None else "offset by others"
    return f"{amount} ({part}): {cause.text}"


def _causes(result: ResultChange) -> list[str]:
    """A line for each of the larger causes of a result's change, and a count of the rest."""
    if len(result.causes) < 2:
        return []  # the summary names it
    least = 0.005 * abs(result.causes[0].change)
    lines = [_cause(cause, result) for cause in result.causes[:_MOST_CAUSES] if abs(cause.change) > least]
    rest = len(result.causes) - len(lines)
    return [*lines, f"and {rest} smaller"] if rest else lines


def _change_line(change: Change) -> str:
    if change.before is None or change.after is None:
        content = cut(change.after or change.before or "")
        return f"{change.subject}: {change.kind}: {content}".removesuffix(": ")
    return f"{change.subject}: {cut(change.before)} → {cut(change.after)}"


def _unchanged(difference: Difference) -> str:
    results = sum(not result.changed for result in difference.results)
    verdicts = sum(not verdict.changed for verdict in difference.verdicts)
    return (
        f"Unchanged: {results} of {len(difference.results)} results, "
        f"{verdicts} of {len(difference.verdicts)} verdicts."
    )


def as_text(difference: Difference) -> str:
    """The difference for the terminal."""
    if not difference.differs:
        return _SAME
    results = []
    for result in difference.results:
        if not result.changed:
            continue
        results += [
            f"{result.id}: {statement(result.before)} → {statement(result.after)}",
            f"  {result.summary}",
        ]
        results += [f"    {line}" for line in _causes(result)]
    sections = {
        "Changes": [_change_line(change) for change in difference.changes],
        "Results": results,
        "Verdicts": [f"{row.subject}: {row.before} → {row.after}" for row in _verdict_rows(difference)],
        "Findings": [_change_line(change) for change in difference.findings],
    }
    blocks = ["\n  ".join([title, *lines]) for title, lines in sections.items() if lines]
    return "\n\n".join([*blocks, _unchanged(difference)])


def _inert(text: str) -> str:
    """Text that Markdown prints as it is. The word joiner keeps a forge from linking a name or an address."""
    text = " ".join(text.split()).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    text = re.sub(r"[\\`*_\[\]|~$#!]", r"\\\g<0>", text)
    return re.sub(r"@|#|:(?=[/\w])|www(?=\.)", "\\g<0>\u2060", text)


def _table(title: str, first: str, rows: list[Row]) -> list[str]:
    if not rows:
        return []
    lines = [f"### {title}", "", f"| {first} | Before | After |", "|---|---|---|"]
    for row in rows:
        cells = [_inert(cut(cell)) for cell in row]
        lines.append(f"| {' | '.join(cells)} |")
    return [*lines, ""]


def change_rows(changes: tuple[Change, ...]) -> list[Row]:
    """A row of a table for each change."""
    return [Row(change.subject, _cell(change.before), _cell(change.after)) for change in changes]


def _cell(side: str | None) -> str:
    if side is None:
        return "–"
    return side or "present"


def as_markdown(difference: Difference) -> str:
    """The difference as a comment on a pull request."""
    if not difference.differs:
        return _SAME
    results = [result for result in difference.results if result.changed]
    rows = [Row(result.id, statement(result.before), statement(result.after)) for result in results]
    lines = _table("Results", "Result", rows)
    for result in results:
        lines += [f"- **{_inert(result.id)}**: {_inert(result.summary)}"]
        lines += [f"  - {_inert(line)}" for line in _causes(result)]
    lines += ["", *_table("Verdicts", "Subject", _verdict_rows(difference))]
    lines += _table("Findings", "Finding", change_rows(difference.findings))
    lines += _table("Changes", "What", change_rows(difference.changes))
    return "\n".join([*lines, _unchanged(difference)]).strip()
