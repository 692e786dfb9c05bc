"""The rows that the tables of results must have, from results.json."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import Any, NamedTuple

from uncdoc.audit.verify.printed import Numeral, Printed

_POWERS = sorted(range(-12, 16), key=abs)  # of ten, that a comparison's headings may take out


class _Rounded(Enum):
    """How a figure may have been rounded for print."""

    TO_NEAREST = auto()
    TO_MATCH_U = auto()
    PERHAPS_UP = auto()
    UP_IN_ANY_UNIT = auto()


class Cell(NamedTuple):
    """One figure of a row."""

    x: float
    rounded: _Rounded = _Rounded.TO_NEAREST
    reach: float = 0.0  # how far from x it can be printed; needed of a row's first figure
    skipped: int = 0  # the most numbers between it and the figure before

    def is_shown_by(self, numeral: Numeral) -> bool:
        """Whether a printed number is this figure, rounded as it may be."""
        if self.rounded is _Rounded.TO_MATCH_U:
            return abs(numeral.value - self.x) <= self.reach
        if self.rounded is _Rounded.PERHAPS_UP:
            return len(numeral.digits) > 1 and numeral.shows(self.x, up=True)
        if self.rounded is _Rounded.UP_IN_ANY_UNIT:
            return len(numeral.digits) > 1 and numeral.shows_scaled(self.x, up=True)
        return numeral.shows(self.x)


class Row(NamedTuple):
    """The figures that follow one another in a row, and the verdict after them."""

    name: str
    figures: str  # in words
    cells: Sequence[Cell]
    verdict: str = ""


class Table(NamedTuple):
    """Rows in their order, with the words before and after them where other tables look alike."""

    rows: Sequence[Row]
    caption: str = ""
    closing: str = ""


def point_name(point: Any) -> str:
    """What a message calls a point of results.json, such as `point 3 after`."""
    name = f"point {point['point']} {point['stage'] or ''}".strip()
    return f"{name} of {point['part']}" if "part" in point else name


def point_scale(point: Any, *, with_prefixes: bool) -> float:
    """What a point's figures are multiplied by in its row."""
    exponent = point.get("printed_in", {}).get("exponent", 0) if with_prefixes else 0
    return float(10.0**exponent)


def tables_of(results: Any, today: Printed, *, with_prefixes: bool) -> Iterator[Table]:
    """The tables of points, periods, CMCs and degrees of equivalence that the results call for.

    `with_prefixes` is for a version that prints each row of a certificate in its own unit.
    """
    points = [point for point in results.get("calibration", {}).get("points", ()) if point["U"]]
    yield Table([_point(point, point_scale(point, with_prefixes=with_prefixes)) for point in points])
    for name, total in results.get("totals", {}).items():
        yield Table([_period(name, period) for period in total["periods"] if period["U"]])
    yield Table(list(_capabilities(results.get("cmc", {}))), "Declared CMC Achieved Verdict")
    for name, comparison in results.get("comparisons", {}).items():
        yield from _comparison(name, comparison["points"], today)


def _estimate(value: float, U: float) -> Cell:
    """The cell of a value that is rounded to the second digit of its U."""
    last_digit = 10.0 ** (math.floor(math.log10(1.011 * U)) - 1)  # 0.0991 may be printed as 0.10
    return Cell(value, _Rounded.TO_MATCH_U, reach=0.500001 * last_digit + 4 * math.ulp(value))


def _in_words(value: float, U: float) -> str:
    return f"{value:.7g} with U = {U:.3g}"


def _point(point: Any, scale: float) -> Row:
    value, U = point["value"] * scale, point["U"] * scale
    cells = [_estimate(value, U), Cell(U, _Rounded.PERHAPS_UP), Cell(point["k"])]
    outcome = (point.get("conformity") or {}).get("outcome") or "not judged"
    return Row(point_name(point), f"{_in_words(value, U)} and k = {point['k']:.2f}", cells, outcome)


def _period(name: str, period: Any) -> Row:
    value, U = period["value"], period["U"]
    # The systematic and the random u stand between, each perhaps with a power of ten.
    cells = [_estimate(value, U), Cell(period["k"], skipped=4), Cell(U, _Rounded.PERHAPS_UP)]
    figures = _in_words(value, U)
    if period["U_relative"]:
        cells.append(Cell(100 * period["U_relative"], _Rounded.PERHAPS_UP))
        figures += f", or {100 * period['U_relative']:.3g} %"
    return Row(f"the total {name} of {period['period']}", figures, cells)


def _capabilities(entries: Any) -> Iterator[Row]:
    for name, entry in entries.items():
        for extent in entry["ranges"]:
            declared = extent.get("declared") or ""
            computed = extent.get("computed") or ""
            cells = _figures_of(declared)
            achieved = _figures_of(computed)
            if cells and not achieved and extent.get("largest"):
                achieved = [Cell(extent["largest"]["U"], _Rounded.UP_IN_ANY_UNIT)]
                computed = f"{extent['largest']['U']:.3g}"
            if achieved:  # the number of a reference may stand before it
                cells += [achieved[0]._replace(skipped=1), *achieved[1:]]
            if cells:
                figures = f"{declared or 'nothing'} as declared and {computed or 'nothing'} as achieved"
                yield Row(f"the CMC {name}", figures, cells, entry["status"].removeprefix("comparison "))


def _figures_of(amount: str) -> list[Cell]:
    return [Cell(numeral.value, reach=numeral.step) for numeral in Printed([amount]).numerals]


def _comparison(name: str, points: Any, today: Printed) -> Iterator[Table]:
    """A table for each point and each laboratory, since a wide one is printed in pieces and in no known order."""
    lines: dict[tuple[str, Any], dict[str, Any]] = defaultdict(dict)  # each has results by their names
    for number, point in enumerate(points, 1):
        for laboratory, result in point["labs"].items():
            if result["U"]:
                label = f"{laboratory} at point {number} of {name}"
                lines["point", number][label] = result
                lines["laboratory", laboratory][label] = result
    results: list[Any] = []
    for line in lines.values():
        results += line.values()
    scale = _scale(results, today)
    is_alone = len(points) == 1
    for line in lines.values():
        rows = [_equivalence(label, result, scale, is_alone=is_alone) for label, result in line.items()]
        if is_alone:
            yield Table(rows, "Results and their degrees of equivalence.", "Bilateral degrees")
            continue
        yield Table(rows, "Degrees of equivalence d ± U(d)", "Normalised errors En.")
        errors = [
            _normalised(label, result["En"]) for label, result in line.items() if result["En"] is not None
        ]
        yield Table(errors, "Normalised errors En.", "Bilateral degrees")


def _equivalence(name: str, result: Any, scale: float, *, is_alone: bool) -> Row:
    """The row of a degree of equivalence. Only a comparison at one point has En and the verdict in it."""
    d, U = result["d"] * scale, result["U"] * scale
    cells = [_estimate(d, U), Cell(U, _Rounded.PERHAPS_UP)]
    if not is_alone or result["En"] is None:
        return Row(name, _in_words(d, U), cells)
    figures = f"{_in_words(d, U)} and En = {result['En']:.2f}"
    return Row(name, figures, [*cells, Cell(result["En"])], result["verdict"])


def _normalised(name: str, En: float) -> Row:
    return Row(name, f"En = {En:.2f}", [Cell(En, _Rounded.TO_MATCH_U, reach=0.005001)])


def _scale(results: Sequence[Any], today: Printed) -> float:
    """The power of ten at which today's pages show most of these degrees of equivalence."""

    def count(scale: float) -> int:
        found = 0
        for result in results:
            d, U = _equivalence("", result, scale, is_alone=False).cells
            following = []
            for index in today.indices_near(d.x, d.reach):
                following += today.numerals[index + 1 : index + 2]
            if any(map(U.is_shown_by, following)):
                found += 1
        return found

    return max((10.0**power for power in _POWERS), key=count)
