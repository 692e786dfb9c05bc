"""Number the headings and equations of a finished page, and fill in its contents and cross-references."""

import math
import re
from html import unescape
from itertools import count
from typing import NamedTuple

_HEADING = re.compile(r'<h([23]) id="([^"]*)"( class="plain")?>(.*?)</h\1>', re.DOTALL)
_REFERENCE = re.compile(r'<a class="ref" href="#([^"]*)"></a>')
_REFERENCES = re.compile(rf"{_REFERENCE.pattern}(?:, {_REFERENCE.pattern})+")
_ID = re.compile(r'<\w+ [^<>]*?(?<= )id="([^"]*)"')
_EQUATION = re.compile('<span class="eq"></span>')
_CONTENTS = '<ol class="contents"></ol>'

# A printed column of the contents.
_COLUMN_WIDTH = 60  # characters
_INDENT = 3  # characters, before a subsection
_COLUMN_LINES = 50  # about the most that fit on a page


class _Entry(NamedTuple):
    """A heading in the contents."""

    level: int
    target: str
    title: str  # as HTML, with its number


def with_outline(html: str) -> str:
    """The page with each h2 and h3 that has an id numbered and listed. Those of class "plain" get no number."""
    headings = _Headings()
    html = _HEADING.sub(headings.numbered, html)
    numbers = _enclosing_numbers(html, headings.numbers)
    equations = count(1)
    html = _EQUATION.sub(lambda _: f'<span class="eq">({next(equations)})</span>', html)
    # Where the page cites the clauses of a regulation, the sign is theirs.
    sign = "Sect.\u00a0" if "§" in html else "§"
    html = _REFERENCES.sub(lambda match: _listed(match[0], numbers, sign), html)
    html = _REFERENCE.sub(lambda match: _link(match[1], sign, numbers), html)
    return html.replace(_CONTENTS, _contents(headings.entries))


class _Headings:
    """Numbers the headings of a page as they come, and keeps them for the contents."""

    def __init__(self) -> None:
        self.section = 0
        self.subsection = 0
        self.numbers: dict[str, str] = {}  # by id
        self.entries: list[_Entry] = []

    def numbered(self, heading: re.Match[str]) -> str:
        """The next heading's HTML, with its number."""
        level, target, is_plain, title = heading.groups()
        if not is_plain:
            self.numbers[target] = self._next_number(int(level))
            title = f"{self.numbers[target]}\u2002{title}"
        unlinked = re.sub("</?a[^>]*>", "", title)  # links cannot nest
        self.entries.append(_Entry(int(level), target, unlinked))
        return f'<h{level} id="{target}">{title}</h{level}>'

    def _next_number(self, level: int) -> str:
        if level == 2:
            self.section += 1
            self.subsection = 0
            return str(self.section)
        self.subsection += 1
        return f"{self.section}.{self.subsection}"


def _contents(entries: list[_Entry]) -> str:
    """The table of contents as two halves, which stand side by side in print.

    WeasyPrint lays out CSS's columns several times over to balance them. They serve only where the contents
    may run on to another page, as two halves would then be read in the wrong order.
    """
    lines = [_printed_lines(entry) for entry in entries]
    if not 1 < len(entries) <= sum(lines) <= 2 * _COLUMN_LINES:
        return _list_of(entries)

    def height(split: int) -> int:
        return max(sum(lines[:split]), sum(lines[split:]))

    # Of two splits that are as even, the one with the longer first half.
    split = min(reversed(range(1, len(entries))), key=height)
    return f'<div class="halves">{_list_of(entries[:split])}{_list_of(entries[split:])}</div>'


def _printed_lines(entry: _Entry) -> int:
    """About how many lines an entry takes in a printed column."""
    length = len(unescape(re.sub("<[^>]*>", "", entry.title)))
    if entry.level == 3:
        length += _INDENT
    return max(1, math.ceil(length / _COLUMN_WIDTH))


def _list_of(entries: list[_Entry]) -> str:
    items = (f'<li class="h{level}"><a href="#{target}">{title}</a></li>' for level, target, title in entries)
    return f'<ol class="contents">{"".join(items)}</ol>'


def _enclosing_numbers(html: str, headings: dict[str, str]) -> dict[str, str]:
    """For every id, the number of the section that it stands in."""
    numbers = {}
    current = ""
    for target in _ID.findall(html):
        current = headings.get(target, current)
        numbers[target] = current
    return numbers | headings


def _link(target: str, sign: str, numbers: dict[str, str]) -> str:
    return f'<a href="#{target}">{sign}{numbers.get(target, "")}</a>'


def _listed(references: str, numbers: dict[str, str], sign: str) -> str:
    """A list of references with each section once, since several budgets may share one, and runs as ranges."""
    first: dict[str, str] = {}  # the first target in each section, by its number
    for match in _REFERENCE.finditer(references):
        first.setdefault(numbers.get(match[1], ""), match[1])
    in_order = sorted(first, key=lambda number: [int(part) for part in number.split(".") if part])
    runs: list[list[str]] = []
    for number in in_order:
        follows_on = runs and number.isdigit() and runs[-1][-1] == str(int(number) - 1)
        if follows_on:
            runs[-1].append(number)
        else:
            runs.append([number])
    signs = dict.fromkeys(in_order, sign)
    if sign != "§" and len(in_order) > 1:
        signs = dict.fromkeys(in_order, "")
        signs[in_order[0]] = "Sects.\u00a0"
    parts = []
    for run in runs:
        links = [_link(first[number], signs[number], numbers) for number in run]
        if len(links) > 2:
            parts.append(f"{links[0]} to {links[-1]}")
        else:
            parts += links
    return ", ".join(parts)
