"""Every cell in the rows that uncdoc 0.1.0 printed for a certificate's points and a total's periods."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from uncdoc.audit.verify.first_release_cells import Cell, joined, near, rounded, words
from uncdoc.audit.verify.printed import Printed
from uncdoc.audit.verify.table_rows import point_name
from uncdoc.gum.rounding import significant

_MONTHS = "January February March April May June July August September October November December"
_MOST_PERIODS = 40  # and the worst one
_LEAST_RISK = 1e-4
_BETWEEN_CELLS = r"[^\S\u202f]+"
_END_OF_CELL = r"(?![\S\u202f]|\s*×)"
# The remarks under a table open with the same letters as its notes.
_NO_FURTHER_NOTE = r"(?!\s+[a-e](?:,|[ ]*\n(?!\s*(?:U\s*is|Outside|One\s+run|Judged))))"


class _Row(NamedTuple):
    """The cells that one row must have, and what a message calls it."""

    name: str
    cells: Sequence[Cell]
    closing: str = ""  # a pattern for what follows the cells


def row_differences(pages: Printed, results: Any, spreads: Sequence[float] = ()) -> Iterator[str]:
    """The rows that are not as 0.1.0 printed them for these results.

    `spreads` has, for each point, how far its runs lie apart along the abscissa.
    """
    text = re.sub("[ﬀ-ﬆ]", lambda ligature: unicodedata.normalize("NFKC", ligature[0]), pages.text)
    if "calibration" in results:
        yield from _differences(_points(results["calibration"], spreads), text)
    if any(pages.find(heading) for heading in ("Period Rows Quantity", "Systematic u", "U in % Data")):
        for name, total in results.get("totals", {}).items():
            yield from _differences(_periods(name, total["periods"]), text)


def _differences(rows: Iterator[_Row], text: str) -> Iterator[str]:
    position = 0
    for row in rows:
        if end := _end(row.cells, row.closing, text, position):
            position = end
        else:
            yield f"the row of {row.name} does not have the {_first_wrong(row, text, position)} of its results"


def _end(cells: Sequence[Cell], closing: str, text: str, position: int) -> int | None:
    """Where the first run of these cells after a position ends."""
    run = _BETWEEN_CELLS.join(cell.pattern for cell in cells)
    pattern = re.compile(rf"(?<![\S\u202f])(?=({run}{_END_OF_CELL}){closing})")
    tests = joined("row", *cells).tests
    for found in pattern.finditer(text, position):
        figures = zip(tests, found.groups()[1:], strict=True)
        if all(figure is None or test(figure) for test, figure in figures):
            return found.end(1)
    return None


def _first_wrong(row: _Row, text: str, position: int) -> str:
    """The name of the first cell at which the text stops agreeing with a row."""
    for count, cell in enumerate(row.cells, 1):
        if not _end(row.cells[:count], "", text, position):
            return cell.name
    return "notes"


def _points(calibration: Any, spreads: Sequence[float]) -> Iterator[_Row]:
    points = calibration["points"]
    has_lettered_point = any(re.match(r"[a-e]\b", point["point"]) for point in points)
    for stage in dict.fromkeys(point["stage"] for point in points):
        for index, point in enumerate(points):
            if point["stage"] != stage:
                continue
            spread = spreads[index] if spreads else 0.0
            cells = [*_figures(point, spread), *_decision(calibration, point["conformity"])]
            # A point named a to e cannot be told from a note on the row before.
            notes = "" if has_lettered_point else _notes(point)
            yield _Row(point_name(point), cells, notes)


def _figures(point: Any, spread: float) -> Iterator[Cell]:
    # A PDF's reader may give other scripts in another order, or without their letters.
    if re.fullmatch(r"[ -~\u00c0-\u00ff°±µ]+", point["point"]):
        yield words("name", point["point"])
    if point["at"] is not None:
        # It was rounded to the digit in which the runs differ, or a finer one.
        digit = 10.0 ** significant(spread, 1).adjusted()
        yield near("reference value", point["at"], coarsest=digit)
    for name, mean in point["shown"].items():
        yield near(f"mean of {name}", mean)
    yield words("count of runs", str(len(point["runs"])))
    yield near("value", float(point["printed"]["value"]))
    yield near("U", float(point["printed"]["U"]))
    yield near("k", point["k"], reach=0.005001)


def _decision(calibration: Any, decision: Any) -> list[Cell]:
    if not calibration["conformity"]:
        return []
    if not decision:
        return [words("limits", "–"), words("verdict", "not judged"), words("risk", "–")]
    limits = _limits(decision["lower"], decision["upper"])
    return [limits, words("verdict", decision["outcome"]), _risk(decision["risk"])]


def _limits(lower: float | None, upper: float | None) -> Cell:
    name = "limits"
    if lower is None and upper is None:
        return words(name, "±∞")
    if lower is None:
        return joined(name, "≤", rounded(name, upper, 9))
    if upper is None:
        return joined(name, "≥", rounded(name, lower, 9))
    span = joined(name, rounded(name, lower, 9), "to", rounded(name, upper, 9))
    if abs(lower + upper) > 1e-8 * abs(upper):
        return span
    return _either(joined(name, "±", rounded(name, upper, 4)), span)


def _risk(risk: float) -> Cell:
    small = words("risk", "< 0.01")
    figure = rounded("risk", 100 * risk, 2)
    if abs(risk - _LEAST_RISK) < 1e-10:
        return _either(small, figure)
    return small if risk < _LEAST_RISK else figure


def _either(one: Cell, other: Cell) -> Cell:
    """A cell in either of two forms, between which 0.1.0 chose by a figure's last bits."""
    return Cell(one.name, f"(?:{one.pattern}|{other.pattern})", one.tests + other.tests)


def _notes(point: Any) -> str:
    """A pattern for the letters after a point's row. The results tell only where c, d or e can stand."""
    pattern = ""
    if point["at_cmc"]:
        pattern += r"\s+a\b(?!\s*U\s*is)"
    if point["in_scope"] is False:
        pattern += r",?\s+b\b(?!\s*Outside\s+the\s+laboratory)"
    if len(point["runs"]) == 1:
        pattern += r"(?:,?\s+[cd]\b)?"
    if point["conformity"]:
        pattern += r"(?:,?\s+e\b)?"
    return pattern + _NO_FURTHER_NOTE


def _periods(name: str, periods: Any) -> Iterator[_Row]:
    shown = periods[:_MOST_PERIODS]
    largest = max((period["U_relative"] or 0 for period in periods), default=0)
    worst = [period for period in periods if (period["U_relative"] or 0) >= largest * (1 - 1e-7)]
    # Among equals, the last bits decided which was printed.
    if len(worst) == 1 and worst[0] not in shown:
        shown += worst
    for period in shown:
        yield _Row(f"the total {name} of {period['period']}", list(_period(period)))


def _period(period: Any) -> Iterator[Cell]:
    U, relative = period["U"], period["U_relative"]
    yield words("name", _period_name(period["period"]))
    yield words("count of rows", str(period["rows"]))
    # No coarser than U's first digit; the check of every version holds it to the second.
    yield near("quantity", period["value"], reach=U)
    yield rounded("systematic u", period["u_systematic"], 2, noise=1e-6 * U)
    yield rounded("random u", period["u_random"], 2, noise=1e-6 * U)
    yield near("k", period["k"], reach=0.005001)
    yield rounded("U", U, 2, up=True)
    yield rounded("U in %", None if relative is None else 100 * relative, 3, up=True)
    name = "state of the data"
    if period["complete"]:
        yield words(name, "complete")
    elif period["missing_hours"]:
        yield joined(name, rounded(name, period["missing_hours"], 4), "h missing")
    else:
        yield words(name, "incomplete")


def _period_name(label: str) -> str:
    if label == "delivery":
        return "Whole delivery"
    year, *rest = label.split("-")
    if len(rest) == 1:
        return f"{_MONTHS.split()[int(rest[0]) - 1]} {year}"
    return label
