"""Writes the tables of docs/findings.md from the catalogue."""

from pathlib import Path

from uncdoc.findings.catalogue import entries_by_topic
from uncdoc.findings.entry import FIGURES

PAGE = Path(__file__).parents[1] / "docs" / "findings.md"
MARK = "<!-- Written by tools/list_findings.py from here on. -->"


def page_text() -> str:
    """The page's own introduction, followed by a table for each topic."""
    lines = [PAGE.read_text("utf-8").partition(MARK)[0] + MARK]
    for topic, entries in entries_by_topic().items():
        lines += ["", f"## {topic}", "", "| Code | Meaning | Can put verdicts in doubt |", "|---|---|---|"]
        for entry in entries:
            doubts = "no" if FIGURES.isdisjoint(entry.doubts) else "yes"
            lines.append(f"| `{entry.code}` | {entry.meaning} | {doubts} |")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page_text(), "utf-8")
