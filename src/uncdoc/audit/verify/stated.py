"""Whether pages that another uncdoc made show the dossier's results and verdicts.

Their wording and layout are not known, so the checks start from the data. Today's pages serve to excuse what is no
result, such as a figure in a chapter, and to find a figure's place where the words around it happen to be the same.
"""

import bisect
import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from uncdoc.audit.verify.printed import NUMBER, Numeral, Printed, squeezed
from uncdoc.audit.verify.stated_verdicts import (
    decision_after,
    differences_in_place,
    requirement_differences,
    summary_differences,
)
from uncdoc.audit.verify.table_rows import point_name, point_scale
from uncdoc.provenance.snapshots.snapshot import Figure, Snapshot

_STATEMENT = re.compile(rf"=\s*\(\s*({NUMBER})\s*±\s*({NUMBER})\s*\)")
_EXPANDED = re.compile(rf"(?<![^\W\d])U\s*=\s*({NUMBER})(?!\s*[·×*]\s*[^\s\d])")
_PLUS_MINUS = re.compile(rf"(?<![\d.])({NUMBER})\s*±\s*({NUMBER})(?![\d.]|\s*\))")
_CAPABILITY = re.compile(
    rf"(?<![\d.])({NUMBER})\s[^\s\d]+\s+(?:achieved\s+)?({NUMBER})\s[^\s\d]+\s+(?:not\s+)?supported"
)
# What stands before or after figures that no data file keeps: the span of readings, a Monte Carlo interval's
# distance from the GUM's, a derivative by an intermediate quantity, and a drift over so many days.
_BEFORE_WORKING = re.compile(r"(?:\d[^\n]{0,24}\sto\s+|\(over\s+|interval\s+lie\s[^a-z]*(?:and\s+)?)$")
_AFTER_WORKING = re.compile(r"[^\n]{0,24}?\s+(?:to\s+[−\d]|\(over\s)")
_DERIVATIVE = re.compile(r"(?:^|\s)c\s?\([^∂]*$")
_ROW = 8  # numbers within which a table's row gives both a value and its U
_CONTEXT = 14  # characters on each side that fix a figure's place


class _Row(NamedTuple):
    """A result of a total, a certificate or a comparison."""

    name: str
    value: float
    U: float
    verdict: str


@dataclass
class StatedCheck:
    """One document held against the results and verdicts that it should show."""

    pages: Printed
    results: Any  # as results.json has them
    figures: dict[str, Figure]
    own: Snapshot  # whose verdicts have the words of the version that made the pages
    earlier: Sequence[Snapshot]  # of the revisions that it may quote
    today: Printed
    today_agrees: bool  # today's pages show these same results
    is_scattered: bool  # but with other Monte Carlo checks
    working: Sequence[float] = ()  # intermediate figures, which results.json does not have
    given: Printed = field(default_factory=lambda: Printed([]))  # the text of the inputs and the regulations
    has_prefixes: bool = True  # its version prints each row of a certificate in its own unit

    def differences(self) -> list[str]:
        last = self.earlier[-1].verdicts if self.earlier else {}
        found = [*self._statements(), *summary_differences(self.pages, self.own.verdicts, self.today)]
        found += requirement_differences(self.pages, self.own.verdicts, last)
        if self.today_agrees:
            found += [
                *self._uncertainties(),
                *self._pairs(),
                *self._missing(),
                *self._rows(),
                *self._capabilities(),
            ]
            found += self._figures_in_place()
            found += differences_in_place(self.pages, self.today)
        return list(dict.fromkeys(found))

    def unplaced(self) -> list[str]:
        """Figures that look like results, but are neither given, evaluated nor on today's pages."""
        figures = [one for one in self._figures if _is_like_a_result(self.pages, one)]
        figures = [one for one in figures if not _is_working(self.pages, one)]
        if self.is_scattered:
            figures = [one for one in figures if not _is_in_monte_carlo_check(self.pages, one)]
        left = [one for one in figures if not self._is_accounted_for(one)]
        return list({one.text: self.pages.reads(one.start, one.end) for one in left}.values())

    def _capabilities(self) -> Iterator[str]:
        """Wherever a CMC's status follows two figures, those must be a declared CMC and what is achieved."""
        declared, achieved = [], []
        for entry in self.results.get("cmc", {}).values():
            for extent in entry["ranges"]:
                declared += Printed([extent.get("declared") or ""]).numerals
                achieved += [x for key, x in _numbers(extent) if key == "U"]
        for found in _CAPABILITY.finditer(self.pages.text):
            stated, reached = (Numeral(text, 0, 0) for text in found.groups())
            if not achieved or self.today.find(found[0]):
                continue
            is_declared = any(_agree(stated, one) for one in declared)
            if not (is_declared and any(reached.shows_scaled(x, up=True) for x in achieved)):
                yield f"{self.pages.reads(*found.span())}, but no CMC is declared and achieved so"

    def _statements(self) -> Iterator[str]:
        """Each `y = (value ± U)` must be a result. An earlier revision's may stand once, among the changes."""
        excused = {_pair(found) for found in _STATEMENT.finditer(self.today.text)}
        quoted = Counter(
            _pair_of(figure) for snapshot in self.earlier[-1:] for figure in snapshot.results.values()
        )
        symbols = _symbols(self.figures)
        for found in _STATEMENT.finditer(self.pages.text):
            before = squeezed(self.pages.text[max(0, found.start() - 40) : found.start()])
            named = [figure for symbol, figure in symbols if before.endswith(symbol)]
            pair = _pair(found)
            if any(_states(found, figure) for figure in named):
                continue
            is_result = any(_states(found, figure) for figure in self.figures.values())
            # A symbol may be printed as a Greek letter, and then only today's pages can tell whose it is.
            if is_result and (not named or before[-3:] + squeezed(found[0]) in self._today_squeezed):
                continue
            if quoted[pair] > 0:
                quoted[pair] -= 1
            elif is_result or pair not in excused or pair in quoted:
                nearest = min(named, key=lambda figure: _distance(found, figure), default=None)
                right = f"the result is {nearest.statement}" if nearest else "no result has these figures"
                yield f"{self.pages.reads(*found.span())}, but {right}"

    @cached_property
    def _today_squeezed(self) -> str:
        return squeezed(self.today.text)

    def _missing(self) -> Iterator[str]:
        ours, right = (list(_STATEMENT.finditer(side.text)) for side in (self.pages, self.today))
        for name, figure in self.figures.items():
            is_printed_today = "/" not in name and any(_states(found, figure) for found in right)
            if is_printed_today and not any(_states(found, figure) for found in ours):
                yield f"no page states {figure.statement}"

    def _uncertainties(self) -> Iterator[str]:
        """Each `U = …` must be an expanded uncertainty, absolute or relative."""
        sizes = [x for key, x in _numbers(self.results) if key in ("U", "U_relative") and x]
        for snapshot in self.earlier[-1:]:
            sizes += [figure.U for figure in snapshot.results.values()]
        texts = [self.today.text, *(line.detail for one in self.earlier for line in one.verdicts.values())]
        excused = {found[1] for text in texts for found in _EXPANDED.finditer(text)}
        for found in _EXPANDED.finditer(self.pages.text):
            numeral = Numeral(found[1], *found.span(1))
            if found[1] not in excused and not any(numeral.shows_scaled(x, up=True) for x in sizes):
                yield f"{self.pages.reads(*found.span())}, but no result has that U"

    def _rows(self) -> Iterator[str]:
        """Each point, period and laboratory must stand with its U, and with its verdict if the row has one."""
        todays = _rows_of(self.results, with_prefixes=True)
        its_own = _rows_of(self.results, with_prefixes=self.has_prefixes)
        for as_today, row in zip(todays, its_own, strict=True):
            if not (expected := _verdicts_beside(as_today, self.today)):
                continue
            shown = _verdicts_beside(row, self.pages)
            if not shown:
                yield f"no page shows {row.name} as {row.value:.7g} with U = {row.U:.3g}{_instead(row, self.pages)}"
            elif row.verdict and row.verdict in expected and row.verdict not in shown and any(shown):
                yield f"{row.name} is shown as '{max(shown)}', but its verdict is '{row.verdict}'"

    def _pairs(self) -> Iterator[str]:
        """A `value ± U` in a table that has only one half of a result has had the other changed."""
        expected = {_pair(found): found[0] for found in _PLUS_MINUS.finditer(self.today.text)}
        by_half = {half: text for pair, text in expected.items() for half in enumerate(pair)}
        for found in _PLUS_MINUS.finditer(self.pages.text):
            right = next((by_half[half] for half in enumerate(_pair(found)) if half in by_half), "")
            if not right or _pair(found) in expected:
                continue
            value, U = (Numeral(text, 0, 0) for text in found.groups())
            if self._is_limit(U) and self._is_result(value):
                continue  # a coverage factor with the limits in the next cell, and no value ± U
            if not any(
                value.shows_scaled(x) and U.shows_scaled(size, up=True) for x, size in _pairs_of(self.results)
            ):
                yield f"{self.pages.reads(*found.span())}, where the inputs give {right}"

    def _is_limit(self, numeral: Numeral) -> bool:
        """Whether it is a point's limit that lies half-way, so that two versions may round it differently."""
        points = (self.results.get("calibration") or {}).get("points", ())
        limits = [point["conformity"]["upper"] for point in points if point["conformity"]]
        return any(
            limit and math.isclose(abs(limit - numeral.value), numeral.step / 2, rel_tol=1e-6)
            for limit in limits
        )

    @cached_property
    def _figures(self) -> list[Numeral]:
        return [one for one in self.pages.numerals if _is_figure(self.pages, one)]

    @cached_property
    def _known(self) -> list[float]:
        """The leading digits of every number among the results, as numbers from 1 to 10, in order."""
        numbers = [x for _, x in _numbers(self.results)]
        for snapshot in self.earlier:
            numbers += [x for figure in snapshot.results.values() for x in (figure.value, figure.U)]
        return sorted(set(map(_leading, numbers)))

    @cached_property
    def _working(self) -> list[float]:
        return sorted(set(map(_leading, self.working)))

    def _is_result(self, numeral: Numeral) -> bool:
        return _is_among(numeral, self._known)

    @cached_property
    def _printed_today(self) -> set[float]:
        return {abs(numeral.value) for numeral in (*self.today.numerals, *self.given.numerals)}

    def _is_accounted_for(self, numeral: Numeral) -> bool:
        if not numeral.value or abs(numeral.value) in self._printed_today:
            return True
        return self._is_result(numeral) or _is_among(numeral, self._working)

    def _figures_in_place(self) -> Iterator[str]:
        """A figure with the same text on both sides as one of today's results must be that result."""
        expected = _by_place(self.today, self.today.numerals)
        for place, shown in _by_place(self.pages, self._figures).items():
            right = list(expected.get(place, ()))
            if len(shown) > len(right):
                continue  # those words stand at more places than today, so they do not fix one
            unmatched = []
            for numeral in shown:
                if match := next((one for one in right if _agree(numeral, one)), None):
                    right.remove(match)
                else:
                    unmatched.append(numeral)
            if self.is_scattered and any(map(self._is_from_trials, right)):
                continue
            for numeral in unmatched:
                if all(_is_figure(self.today, one) and self._is_result(one) for one in right):
                    yield f"{self.pages.reads(numeral.start, numeral.end)}, where the inputs give {right[0].text}"

    def _is_from_trials(self, numeral: Numeral) -> bool:
        outputs = [one for budget in self.results["budgets"].values() for one in budget["outputs"].values()]
        checks = [output.get("monte_carlo") for output in outputs]
        return not self._is_stated(numeral) and any(numeral.shows_scaled(x) for _, x in _numbers(checks))

    def _is_stated(self, numeral: Numeral) -> bool:
        return bool(
            re.search(r"(\(|±|\bU\s*=)\s*$", self.today.text[max(0, numeral.start - 6) : numeral.start])
        )


def _leading(x: float) -> float:
    return float(f"{abs(x):.15e}".partition("e")[0])


def _is_among(numeral: Numeral, known: Sequence[float]) -> bool:
    """Whether it shows one of these leading digits, which are in order."""
    if not numeral.value or not math.isfinite(numeral.value):
        return False
    leading = _leading(numeral.value)
    step = numeral.step * leading / abs(numeral.value)
    if leading == 1 and known and known[-1] >= 10 - 10 * step:
        return True
    index = bisect.bisect_left(known, leading - step)
    return index < len(known) and known[index] <= leading + 0.500001 * step


def _is_like_a_result(pages: Printed, numeral: Numeral) -> bool:
    """Whether a figure has a unit or a ±, or stands in a table. The number of a clause or a year does not."""
    before = pages.text[max(0, numeral.start - 12) : numeral.start]
    after = pages.text[numeral.end : numeral.end + 12]
    if re.search(r"±\s*$", before) or re.match(r"\s*±|\u00a0\S|\u202f×", after):
        return True
    if before.endswith("\n") and re.match(r" \S+ *\n", after):  # a cell with a unit
        return True
    return "." in numeral.text and bool(
        re.search(r"[\d\n]\s*$", before) and re.match(r" *\n|\s+[−\d]", after)
    )


def _is_working(pages: Printed, numeral: Numeral) -> bool:
    before = pages.text[max(0, numeral.start - 200) : numeral.start]
    if _BEFORE_WORKING.search(before) or _AFTER_WORKING.match(pages.text, numeral.end):
        return True
    return bool(_DERIVATIVE.search(before)) and len(numeral.digits) > 3


def _is_in_monte_carlo_check(pages: Printed, numeral: Numeral) -> bool:
    return "trials" in pages.text[max(0, numeral.start - 500) : numeral.start]


def _verdicts_beside(row: _Row, pages: Printed) -> list[str]:
    """For each place that has the row's value with its U close by, the verdict that follows, or nothing."""
    numerals = pages.numerals
    found = []
    for index in pages.indices_near(row.value, row.U):
        numeral = numerals[index]
        if numeral.step > row.U or not numeral.shows(row.value):
            continue
        for other in numerals[index + 1 : index + _ROW]:
            if len(other.digits) > 1 and other.shows(row.U, up=True):
                found.append(decision_after(pages, other.end))
                break
    return found


def _instead(row: _Row, pages: Printed) -> str:
    """What stands after the row's value, where a page has that."""
    for index in sorted(pages.indices_near(row.value, row.U)):
        numeral = pages.numerals[index]
        if numeral.step <= row.U and numeral.shows(row.value):
            return f"; {pages.reads(numeral.start, numeral.end)}"
    return ""


def _agree(a: Numeral, b: Numeral) -> bool:
    """Whether two numbers are one figure, though one may have more digits. It takes two digits to show one."""
    coarse, fine = sorted((a, b), key=lambda numeral: -numeral.step)
    return a.value == b.value or (
        len(coarse.digits) > 1 and coarse.step > fine.step and coarse.shows(fine.value)
    )


def _by_place(pages: Printed, numerals: Sequence[Numeral]) -> dict[tuple[str, str], list[Numeral]]:
    places = defaultdict(list)
    for numeral in numerals:
        places[pages.before(numeral.start, _CONTEXT), pages.after(numeral.end, _CONTEXT)].append(numeral)
    return places


def _is_figure(pages: Printed, numeral: Numeral) -> bool:
    """Whether a number may be a result, and not a count or the number of a section, a page or a version."""
    before = pages.text[max(0, numeral.start - 8) : numeral.start]
    after = pages.text[numeral.end : numeral.end + 6]
    if re.search(r"(§|p\.|Page|Sects?\.|uncdoc)\s*$|[^\W\d]$", before) or re.match(r"\.\d|[^\W\d]", after):
        return False
    if re.fullmatch(r"[1-9]\d?\.\d\d?", numeral.text) and before.endswith("\n"):
        return not re.match(r"\s+[A-ZÆØÅ]|\s*[^\W\d]{4}", after)
    return "." in numeral.text or len(numeral.digits) > 2 or bool(re.match(r"\u00a0\S", after))


def _pair(found: re.Match[str]) -> tuple[float, float]:
    return Numeral(found[1], 0, 0).value, Numeral(found[2], 0, 0).value


def _pair_of(figure: Figure) -> tuple[float, float] | None:
    found = _STATEMENT.search(figure.statement)
    return _pair(found) if found else None


def _states(found: re.Match[str], figure: Figure) -> bool:
    return _pair(found) == _pair_of(figure)


def _distance(found: re.Match[str], figure: Figure) -> float:
    value, U = _pair(found)
    return abs(value - figure.value) + abs(U - figure.U)


def _symbols(figures: dict[str, Figure]) -> list[tuple[str, Figure]]:
    return [(squeezed(figure.statement.partition("=")[0]), figure) for figure in figures.values()]


def _numbers(value: Any, key: str = "") -> Iterator[tuple[str, float]]:
    """Every number below a value, with the key that holds it."""
    if isinstance(value, dict):
        for name, entry in value.items():
            yield from _numbers(entry, name)
    elif isinstance(value, list):
        for entry in value:
            yield from _numbers(entry, key)
    elif type(value) in (int, float) and abs(value) < 1e300:
        yield key, float(value)


def _pairs_of(value: Any) -> Iterator[tuple[float, float]]:
    """Every estimate below a value, with its expanded uncertainty."""
    entries = value if isinstance(value, list) else []
    if isinstance(value, dict):
        entries = list(value.values())
        numbers = {key: entry for key, entry in value.items() if isinstance(entry, float)}
        for key in numbers.keys() & {"value", "d"}:
            yield numbers[key], numbers.get("U", 2 * numbers.get("u", 0.0))
    for entry in entries:
        yield from _pairs_of(entry)


def _rows_of(results: Any, *, with_prefixes: bool) -> Iterator[_Row]:
    for point in results.get("calibration", {}).get("points", ()):
        outcome = (point.get("conformity") or {}).get("outcome", "")
        scale = point_scale(point, with_prefixes=with_prefixes)
        yield _Row(point_name(point), point["value"] * scale, point["U"] * scale, outcome)
    for name, total in results.get("totals", {}).items():
        for period in total["periods"]:
            if period["U"]:
                yield _Row(f"the total {name} of {period['period']}", period["value"], period["U"], "")
    for name, comparison in results.get("comparisons", {}).items():
        for number, point in enumerate(comparison["points"], 1):
            for laboratory, result in point["labs"].items():
                if result["U"]:
                    yield _Row(
                        f"{laboratory} at point {number} of {name}",
                        result["d"],
                        result["U"],
                        result["verdict"],
                    )
