"""Number the headings and equations of a finished page, and fill in its contents and cross-references."""

import re
from itertools import count

_HEADING = re.compile(r'<h([23]) id="([^"]*)"( class="plain")?>(.*?)</h\1>', re.DOTALL)
_REFERENCE = re.compile(r'<a class="ref" href="#([^"]*)"></a>')
_REFERENCES = re.compile(rf"{_REFERENCE.pattern}(?:, {_REFERENCE.pattern})+")
_ID = re.compile(r'<\w+ [^<>]*?(?<= )id="([^"]*)"')
_EQUATION = re.compile('<span class="eq"></span>')
_CONTENTS = '<ol class="contents"></ol>'


def with_outline(html: str) -> str:
    """The page with each h2 and h3 that has an id numbered and listed. Those of class "plain" get no number."""
    numbers: dict[str, str] = {}
    entries: list[str] = []
    counts = [0, 0]

    def numbered(match: re.Match[str]) -> str:
        level, target, plain, title = match.groups()
        label = ""
        if not plain:
            if level == "2":
                counts[:] = [counts[0] + 1, 0]
            else:
                counts[1] += 1
            numbers[target] = ".".join(map(str, counts[: int(level) - 1]))
            label = f"{numbers[target]}\u2002"
        unlinked = re.sub("</?a[^>]*>", "", title)  # links cannot nest
        entries.append(f'<li class="h{level}"><a href="#{target}">{label}{unlinked}</a></li>')
        return f'<h{level} id="{target}">{label}{title}</h{level}>'

    html = _HEADING.sub(numbered, html)
    numbers = _enclosing_numbers(html, numbers)
    equations = count(1)
    html = _EQUATION.sub(lambda _: f'<span class="eq">({next(equations)})</span>', html)
    # Where the page cites the clauses of a regulation, the sign is theirs.
    sign = "Sect.\u00a0" if "§" in html else "§"
    html = _REFERENCES.sub(lambda match: _listed(match[0], numbers, sign), html)
    html = _REFERENCE.sub(lambda match: _link(match[1], sign, numbers), html)
    return html.replace(_CONTENTS, f'<ol class="contents">{"".join(entries)}</ol>')


def _enclosing_numbers(html: str, headings: dict[str, str]) -> dict[str, str]:
    """For every id, the number of the section that it stands in."""
    numbers, current = {}, ""
    for target in _ID.findall(html):
        current = headings.get(target, current)
        numbers[target] = current
    return numbers | headings


def _link(target: str, sign: str, numbers: dict[str, str]) -> str:
    return f'<a href="#{target}">{sign}{numbers.get(target, "")}</a>'


def _listed(references: str, numbers: dict[str, str], sign: str) -> str:
    """A list of references with each section once, since several budgets may share one, and runs as ranges."""
    first: dict[str, str] = {}
    for match in _REFERENCE.finditer(references):
        first.setdefault(numbers.get(match[1], ""), match[1])
    in_order = sorted(first, key=lambda number: [int(part) for part in number.split(".") if part])
    runs: list[list[str]] = []
    for number in in_order:
        if runs and number.isdigit() and runs[-1][-1] == str(int(number) - 1):
            runs[-1].append(number)
        else:
            runs.append([number])
    signs = dict.fromkeys(in_order, sign)
    if sign != "§" and len(in_order) > 1:
        signs = dict.fromkeys(in_order, "") | {in_order[0]: "Sects.\u00a0"}
    parts = []
    for run in runs:
        links = [_link(first[number], signs[number], numbers) for number in run]
        parts.append(f"{links[0]} to {links[-1]}" if len(links) > 2 else ", ".join(links))
    return ", ".join(parts)
