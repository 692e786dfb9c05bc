"""Whether each `y = (value ± U)` and each `U = …` on pages that another uncdoc made is a result."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from uncdoc.audit.verify.printed import NUMBER, Numeral, Printed, squeezed
from uncdoc.audit.verify.result_figures import numbers_in
from uncdoc.provenance.snapshots.snapshot import Figure, Snapshot

_STATEMENT = re.compile(rf"=\s*\(\s*({NUMBER})\s*±\s*({NUMBER})\s*\)")
_EXPANDED = re.compile(rf"(?<![^\W\d])U\s*=\s*({NUMBER})(?!\s*[·×*]\s*[^\s\d])")


def wrong_statements(
    pages: Printed, today: Printed, figures: Mapping[str, Figure], earlier: Sequence[Snapshot]
) -> Iterator[str]:
    """Each `y = (value ± U)` that is no result. The last revision's may stand once, among the changes."""
    printed_today = {value_and_U(found) for found in _STATEMENT.finditer(today.text)}
    today_text = squeezed(today.text)
    results = set(map(_as_stated, figures.values()))
    symbols = {name: _symbol(figure) for name, figure in figures.items()}
    quotable: Counter[tuple[float, float] | None] = Counter()
    if earlier:
        quotable.update(map(_as_stated, earlier[-1].results.values()))
    for found in _STATEMENT.finditer(pages.text):
        shown = value_and_U(found)
        before = squeezed(pages.text[max(0, found.start() - 40) : found.start()])
        named = [figures[name] for name, symbol in symbols.items() if before.endswith(symbol)]
        if shown in map(_as_stated, named):
            continue
        is_result = shown in results
        # A symbol may be printed as a Greek letter, and then only today's pages can tell whose it is.
        if is_result and (not named or before[-3:] + squeezed(found[0]) in today_text):
            continue
        if quotable[shown] > 0:
            quotable[shown] -= 1
        elif is_result or shown not in printed_today or shown in quotable:
            yield f"{pages.reads(*found.span())}, but {_what_is_right(shown, named)}"


def _what_is_right(shown: tuple[float, float], named: Sequence[Figure]) -> str:
    """A phrase with the nearest of the results that have the symbol before a wrong statement."""
    if not named:
        return "no result has these figures"
    value, U = shown
    nearest = min(named, key=lambda figure: abs(value - figure.value) + abs(U - figure.U))
    return f"the result is {nearest.statement}"


def missing_statements(pages: Printed, today: Printed, figures: Mapping[str, Figure]) -> Iterator[str]:
    """Each budget's result that today's pages state, and these do not."""
    shown = {value_and_U(found) for found in _STATEMENT.finditer(pages.text)}
    expected = {value_and_U(found) for found in _STATEMENT.finditer(today.text)}
    missing = expected - shown
    for name, figure in figures.items():
        is_of_a_budget = "/" not in name
        if is_of_a_budget and _as_stated(figure) in missing:
            yield f"no page states {figure.statement}"


def wrong_uncertainties(
    pages: Printed, today: Printed, results: Any, earlier: Sequence[Snapshot]
) -> Iterator[str]:
    """Each `U = …` that is no expanded uncertainty of a result, absolute or relative."""
    uncertainties = [U for U in numbers_in(results, "U", "U_relative") if U]
    if earlier:
        uncertainties += [figure.U for figure in earlier[-1].results.values()]
    excused = set(_EXPANDED.findall(today.text))
    for snapshot in earlier:
        for verdict in snapshot.verdicts.values():
            excused.update(_EXPANDED.findall(verdict.detail))
    for found in _EXPANDED.finditer(pages.text):
        numeral = Numeral(found[1])
        if numeral.text not in excused and not any(numeral.shows_scaled(U, up=True) for U in uncertainties):
            yield f"{pages.reads(*found.span())}, but no result has that U"


def value_and_U(found: re.Match[str]) -> tuple[float, float]:
    """The two numbers that a pattern for `value ± U` has captured."""
    return Numeral(found[1]).value, Numeral(found[2]).value


def _as_stated(figure: Figure) -> tuple[float, float] | None:
    """A result's value and U, rounded as its statement has them."""
    found = _STATEMENT.search(figure.statement)
    return value_and_U(found) if found else None


def _symbol(figure: Figure) -> str:
    return squeezed(figure.statement.partition("=")[0])
