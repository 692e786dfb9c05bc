"""The tables of one comparison."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, zip_longest

from markupsafe import Markup, escape

from uncdoc.assessment.comparisons.outcomes import ComparedPoint, Entry, Equivalence, K, Value
from uncdoc.report import figures
from uncdoc.report.views.common import Grid, flagged
from uncdoc.report.views.comparisons.printing import Printer, normalised, some

# The most that are printed.
_PAIRED_LABS = 13
_PAIRS = 900

_UNDIVIDED = 4  # rows
_LINE = 108  # characters across the page, beside the column of points
CHI2 = Markup("<i>χ</i>²")
EN = Markup("<i>E</i><sub>n</sub>")


@dataclass(frozen=True)
class Triangle:
    """The bilateral degrees of equivalence at one point, with each pair of laboratories once."""

    caption: str
    columns: tuple[str, ...]
    rows: tuple[tuple[str, tuple[str, ...]], ...]  # each one cell longer than the one before


def by_point(printer: Printer, rows: Sequence[tuple[ComparedPoint, dict[str, str]]], caption: str) -> Grid:
    """A table with a row for each point. Empty columns are left out, as is that of the points if there is one."""
    heading = printer.point_heading() + " "  # the space keeps it apart from another column of that name
    cells = [{heading: printer.place(point.at), **row} for point, row in rows]
    names = [name for name in cells[0] if any(row[name] for row in cells)]
    lines = []
    for row in cells:
        lines.append(tuple(row[name] or "–" for name in names))
    return Grid(tuple(names), tuple(lines), caption)


def in_halves(table: Grid) -> Grid:
    """A narrow table with its second half beside its first, if it has more than a few rows."""
    if len(table.rows) <= _UNDIVIDED:
        return table
    half = (len(table.rows) + 1) // 2
    pairs = zip_longest(table.rows[:half], table.rows[half:], fillvalue=("",) * len(table.headings))
    return Grid((*table.headings, *table.headings), tuple((*left, *right) for left, right in pairs))


def _loop(loop: str) -> str:
    return f", loop {loop}" if loop else ""


def stability_table(printer: Printer) -> Grid | None:
    """How the transfer standard changed, or None where that was not tested."""
    if not any(point.stability for point in printer.points):
        return None

    def row(point: ComparedPoint) -> dict[str, str]:
        cells: dict[str, str] = {}
        for loop in printer.comparison.loops:
            found = point.stability.get(loop)
            change = Markup("Δ{}").format(_loop(loop))
            uncertainty = Markup("<i>u</i><sub>stab</sub>{}").format(_loop(loop))
            cells[change] = printer.difference(found.change, found.u) if found else ""
            cells[uncertainty] = printer.uncertainty(found.u) if found else ""
        return cells

    caption = (
        f"Change of the transfer standard, and the standard uncertainty that it adds{printer.in_differences}."
    )
    return by_point(printer, [(point, row(point)) for point in printer.points], caption)


def link_table(printer: Printer) -> Grid | None:
    """The links that laboratories measured between loops, or None where there are none."""
    linking_labs = list(printer.comparison.spec.links)[:5]
    rows = []
    for point in printer.points:
        for link in point.links:
            if not link.by_lab:
                continue
            cells = {"Loops": f"{link.start} to {link.end}"}
            for lab in linking_labs:
                b = link.by_lab.get(lab)
                cells[Markup("<i>b</i>, {}").format(lab)] = printer.both(b.value, K * b.u) if b else ""
            cells[Markup("<i>B</i>")] = printer.difference(link.value, link.u)
            cells[Markup("<i>u</i>(<i>B</i>)")] = printer.uncertainty(link.u)
            rows.append((point, cells))
    caption = Markup("Links between the loops{}. Each <i>b</i> is given with its expanded uncertainty.")
    return by_point(printer, rows, caption.format(printer.in_differences)) if rows else None


def reference_table(printer: Printer) -> Grid:
    """Each point's reference value and its test of consistency."""
    has_tau = printer.comparison.spec.method in ("dersimonian-laird", "paule-mandel")

    def row(point: ComparedPoint) -> dict[str, str]:
        references: dict[str, str] = {}
        for loop in printer.comparison.loops:
            heading = Markup("<i>x</i><sub>ref</sub>{}").format(_loop(loop))
            references[heading] = printer.value(point.references[loop]) if loop in point.references else ""
        tau = printer.uncertainty(point.tau) if has_tau else ""
        return references | {
            Markup("<i>τ</i>{}").format(printer.in_differences): tau,
            CHI2: chi2_text(point.chi2),
            Markup("<i>ν</i>"): str(point.dof),
            "Limit": chi2_text(point.limit),
            "Test": "passed" if point.consistent else flagged("failed"),
            "Excluded": some(point.excluded),
            Markup("{} of all").format(CHI2): chi2_text(point.chi2_all) if point.excluded else "",
        }

    caption = (
        f"Reference values{printer.in_values} with their expanded uncertainties, and the test of consistency."
    )
    return by_point(printer, [(point, row(point)) for point in printer.points], caption)


def chi2_text(value: float) -> str:
    """A value of χ² to two decimals, or to three figures where it is huge."""
    return figures.fixed(value, 2) if value < 1e5 else figures.number(value)


def _reported(printer: Printer, entry: Entry) -> str:
    """A result as it was claimed, with a dagger where it lacks the runs that the comparison has."""
    text = printer.value(Value(entry.value, entry.u))
    if printer.comparison.spec.runs and not entry.runs:
        return text + "†"
    return text


def _star(result: Equivalence) -> str:
    return "*" if result.excluded else ""


def _star_note(printer: Printer) -> str:
    if any(point.excluded for point in printer.points):
        return " * Excluded from the reference value."
    return ""


def _result_row(printer: Printer, result: Equivalence) -> tuple[str, ...]:
    claims = [_reported(printer, entry) + _loop(entry.loop) for entry in result.entries]
    return (
        result.lab + _star(result),
        Markup("<br>").join(claims),
        printer.difference(result.d, result.U) if result.U else "–",
        printer.uncertainty(result.U) if result.U else "–",
        normalised(result),
        result.verdict,
    )


def one_point_table(printer: Printer) -> Grid:
    """The results and their degrees of equivalence in one table, for a comparison at one point."""
    point = printer.points[0]
    headings = (
        "Laboratory",
        Markup("<i>x</i> ± 2<i>u</i>{}").format(printer.in_values),
        Markup("<i>d</i>{}").format(printer.in_differences),
        Markup("<i>U</i>(<i>d</i>){}").format(printer.in_differences),
        EN,
        "Verdict",
    )
    rows = tuple(_result_row(printer, point.labs[lab]) for lab in printer.labs)
    return Grid(headings, rows, "Results and their degrees of equivalence." + _star_note(printer))


def _column_width(columns: dict[str, list[str]]) -> int:
    """The characters that the widest column needs. A long heading may wrap."""
    width = 7
    for heading, cells in columns.items():
        width = max(width, min(len(heading), 14))
        for cell in cells:
            for line in escape(cell).split("<br>"):
                width = max(width, len(line.striptags()))
    return width


def _matrices(printer: Printer, cell: Callable[[Equivalence], str], caption: str) -> Iterator[Grid]:
    """Points down and laboratories across, in as many tables as the page's width asks for."""
    points = printer.points
    columns = {}
    for lab in printer.labs:
        column = [cell(point.labs[lab]) if lab in point.labs else "" for point in points]
        if any(column):
            columns[lab] = column
    labs = list(columns)
    across = max(1, _LINE // _column_width(columns))
    tables = math.ceil(len(labs) / across)
    for index in range(tables):
        part = labs[index * len(labs) // tables : (index + 1) * len(labs) // tables]
        rows = []
        for row, point in enumerate(points):
            cells = [columns[lab][row] for lab in part]
            if any(cells):
                rows.append((printer.place(point.at), *cells))
        title = caption + " (Continued.)" if index else caption
        yield Grid((printer.point_heading(), *part), tuple(rows), title)


def result_tables(printer: Printer) -> Iterator[Grid]:
    """The results as the laboratories claimed them, loop by loop, and then their own standards."""
    for loop in printer.comparison.loops:

        def cell(result: Equivalence, loop: str = loop) -> str:
            return "".join(_reported(printer, entry) for entry in result.entries if entry.loop == loop)

        caption = Markup("Results <i>x</i> ± 2<i>u</i> as claimed{}{}.").format(
            printer.in_values, _loop(loop)
        )
        yield from _matrices(printer, cell, caption)

    yield from _standard_tables(printer)


def _standard_tables(printer: Printer) -> Iterator[Grid]:
    """The laboratories' own standards, where a link's uncertainty or an inconclusive result rests on them."""
    if not any(point.links or point.stability for point in printer.points):
        return
    caption = Markup("Standard uncertainty <i>u</i><sub>std</sub> of each laboratory’s own standard{}.")

    def cell(result: Equivalence) -> str:
        amounts = (figures.number(entry.u_reference * printer.scale, 2) for entry in result.entries)
        return Markup("<br>").join(dict.fromkeys(amounts))

    caption = caption.format(printer.in_differences) + " Two figures are for two loops."
    yield from _matrices(printer, cell, caption)


def equivalence_tables(printer: Printer) -> Iterator[Grid]:
    """The unilateral degrees of equivalence, and then the normalised errors."""
    caption = Markup("Degrees of equivalence <i>d</i> ± <i>U</i>(<i>d</i>){}.").format(printer.in_differences)
    caption += _star_note(printer)
    between = Markup("<br>" if len(printer.labs) > 7 else " ")

    def degree(result: Equivalence) -> str:
        if not result.U:
            return ""
        return between.join(printer.both(result.d, result.U).split(" ")) + _star(result)

    def normalised_error(result: Equivalence) -> str:
        return normalised(result) + _star(result) if result.U else ""

    yield from _matrices(printer, degree, caption)
    caption = Markup(
        'Normalised errors {}. <b class="flag">Underlined</b>: discrepant. <i>(In brackets)</i>: inconclusive. '
        "All others: consistent."
    ).format(EN)
    yield from _matrices(printer, normalised_error, caption + _star_note(printer))


def triangles(printer: Printer) -> list[Triangle]:
    """The bilateral degrees of equivalence, for as many points as there is room for."""
    small = [point for point in printer.points if len(point.labs) <= _PAIRED_LABS]
    most = max((len(point.pairs or ()) for point in small), default=1)
    return [_triangle(printer, point) for point in small[: _PAIRS // most]]


def _triangle(printer: Printer, point: ComparedPoint) -> Triangle:
    labs = {lab: index for index, lab in enumerate(point.labs)}
    rows = []
    ordered = sorted(point.pairs or (), key=lambda pair: labs[pair.second])
    for lab, pairs in groupby(ordered, lambda pair: pair.second):
        cells = []
        for pair in pairs:
            text = printer.both(-pair.d, pair.U)  # the row is the pair's second laboratory
            apart = abs(pair.d) > pair.U * (1 + 1e-9)
            cells.append(flagged(text) if apart else text)
        rows.append((lab, tuple(cells)))
    return Triangle(printer.place(point.at), tuple(labs)[:-1], tuple(rows))
