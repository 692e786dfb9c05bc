"""Whether pages that another uncdoc made show each point, period and CMC somewhere, in a table or elsewhere."""

import re
from collections.abc import Iterator
from typing import Any

from uncdoc.audit.verify.printed import NUMBER, Numeral, Printed
from uncdoc.audit.verify.result_figures import RowResult, numbers_in, row_results
from uncdoc.audit.verify.stated_verdicts import decision_after

_CAPABILITY = re.compile(
    rf"(?<![\d.])({NUMBER})\s[^\s\d]+\s+(?:achieved\s+)?({NUMBER})\s[^\s\d]+\s+(?:not\s+)?supported"
)
_ROW = 8  # numbers within which a table's row gives both a value and its U


def wrong_rows(pages: Printed, today: Printed, results: Any, *, has_prefixes: bool) -> Iterator[str]:
    """Each point, period and laboratory that does not stand with its U, or stands with another verdict."""
    todays = row_results(results, with_prefixes=True)
    its_own = row_results(results, with_prefixes=has_prefixes)
    for as_today, row in zip(todays, its_own, strict=True):
        expected = _verdicts_beside(as_today, today)
        if not expected:
            continue  # today's pages do not print it either
        shown = _verdicts_beside(row, pages)
        if not shown:
            yield f"no page shows {row.name} as {row.value:.7g} with U = {row.U:.3g}{_instead(row, pages)}"
        elif row.verdict and row.verdict in expected and row.verdict not in shown and any(shown):
            yield f"{row.name} is shown as '{max(shown)}', but its verdict is '{row.verdict}'"


def _verdicts_beside(row: RowResult, pages: Printed) -> list[str]:
    """For each place that has the row's value with its U close by, the verdict that follows, or an empty text."""
    verdicts = []
    for index in _indices_of_value(row, pages):
        for following in pages.numerals[index + 1 : index + _ROW]:
            if len(following.digits) > 1 and following.shows(row.U, up=True):
                verdicts.append(decision_after(pages, following.end))
                break
    return verdicts


def _instead(row: RowResult, pages: Printed) -> str:
    """A quotation of the first place that has the row's value, if there is one."""
    indices = _indices_of_value(row, pages)
    if not indices:
        return ""
    numeral = pages.numerals[min(indices)]
    return f"; {pages.reads(numeral.start, numeral.end)}"


def _indices_of_value(row: RowResult, pages: Printed) -> list[int]:
    """Which of the pages' numbers show the row's value, at least to the first digit of its U."""
    indices = []
    for index in pages.indices_near(row.value, row.U):
        numeral = pages.numerals[index]
        if numeral.step <= row.U and numeral.shows(row.value):
            indices.append(index)
    return indices


def wrong_capabilities(pages: Printed, today: Printed, results: Any) -> Iterator[str]:
    """Each status of a CMC after two figures that are not a declared CMC and what is achieved."""
    declared: list[Numeral] = []
    achieved: list[float] = []
    for entry in results.get("cmc", {}).values():
        for extent in entry["ranges"]:
            declared += Printed([extent.get("declared") or ""]).numerals
            achieved += numbers_in(extent, "U")
    if not achieved:
        return
    for found in _CAPABILITY.finditer(pages.text):
        if today.find(found[0]):
            continue
        is_declared = any(map(Numeral(found[1]).agrees_with, declared))
        is_achieved = any(Numeral(found[2]).shows_scaled(U, up=True) for U in achieved)
        if not (is_declared and is_achieved):
            yield f"{pages.reads(*found.span())}, but no CMC is declared and achieved so"
