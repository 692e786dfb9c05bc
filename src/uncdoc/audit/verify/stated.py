"""Whether pages that another uncdoc made show the dossier's results and verdicts.

Their wording and layout are not known, so the checks start from the data. Today's pages serve to excuse what is no
result, such as a figure in a chapter, and to find a figure's place where the words around it happen to be the same.
"""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from uncdoc.audit.verify import surroundings
from uncdoc.audit.verify.printed import NUMBER, Numeral, Printed
from uncdoc.audit.verify.result_figures import LeadingDigits, estimates_in, numbers_in
from uncdoc.audit.verify.stated_results import (
    missing_statements,
    value_and_U,
    wrong_statements,
    wrong_uncertainties,
)
from uncdoc.audit.verify.stated_rows import wrong_capabilities, wrong_rows
from uncdoc.audit.verify.stated_verdicts import (
    differences_in_place,
    requirement_differences,
    summary_differences,
)
from uncdoc.provenance.snapshots.snapshot import Figure, Snapshot

_PLUS_MINUS = re.compile(rf"(?<![\d.])({NUMBER})\s*±\s*({NUMBER})(?![\d.]|\s*\))")
_CONTEXT = 14  # characters on each side that fix a figure's place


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
        """Each result or verdict that the pages give wrongly or leave out, as a phrase."""
        pages, today = self.pages, self.today
        last_verdicts = self.earlier[-1].verdicts if self.earlier else {}
        found = list(wrong_statements(pages, today, self.figures, self.earlier))
        found += summary_differences(pages, self.own.verdicts, today)
        found += requirement_differences(pages, self.own.verdicts, last_verdicts)
        if self.today_agrees:
            found += wrong_uncertainties(pages, today, self.results, self.earlier)
            found += self._half_changed_pairs()
            found += missing_statements(pages, today, self.figures)
            found += wrong_rows(pages, today, self.results, has_prefixes=self.has_prefixes)
            found += wrong_capabilities(pages, today, self.results)
            found += self._figures_in_place()
            found += differences_in_place(pages, today)
        return list(dict.fromkeys(found))

    def unplaced(self) -> list[str]:
        """Quotations of the figures that look like results, but are neither given, evaluated nor on today's pages."""
        pages = self.pages
        quotations = {}
        for numeral in self._figures:
            if not surroundings.is_like_a_result(pages, numeral) or surroundings.is_working(pages, numeral):
                continue
            if self.is_scattered and surroundings.is_in_monte_carlo_check(pages, numeral):
                continue
            if not self._is_accounted_for(numeral):
                quotations[numeral.text] = pages.reads(numeral.start, numeral.end)
        return list(quotations.values())

    def _half_changed_pairs(self) -> Iterator[str]:
        """Each `value ± U` that has one half in common with one on today's pages, and is no result."""
        expected = {value_and_U(found): found[0] for found in _PLUS_MINUS.finditer(self.today.text)}
        by_value = {value: text for (value, _), text in expected.items()}
        by_uncertainty = {U: text for (_, U), text in expected.items()}
        for found in _PLUS_MINUS.finditer(self.pages.text):
            value, U = Numeral(found[1]), Numeral(found[2])
            right = by_value.get(value.value) or by_uncertainty.get(U.value)
            if not right or value_and_U(found) in expected:
                continue
            if self._is_halfway_limit(U) and value in self._result_digits:
                continue  # a coverage factor with the limits in the next cell, and no value ± U
            if not self._is_estimate(value, U):
                yield f"{self.pages.reads(*found.span())}, where the inputs give {right}"

    def _is_estimate(self, value: Numeral, U: Numeral) -> bool:
        """Whether the two are an estimate among the results and its expanded uncertainty."""
        for estimate, uncertainty in estimates_in(self.results):
            if value.shows_scaled(estimate) and U.shows_scaled(uncertainty, up=True):
                return True
        return False

    def _is_halfway_limit(self, numeral: Numeral) -> bool:
        """Whether it is a point's limit that lies half-way, so that two versions may round it differently."""
        for point in (self.results.get("calibration") or {}).get("points", ()):
            limit = point["conformity"] and point["conformity"]["upper"]
            if limit and math.isclose(abs(limit - numeral.value), numeral.step / 2, rel_tol=1e-6):
                return True
        return False

    def _figures_in_place(self) -> Iterator[str]:
        """Each figure that has the same text on both sides as one of today's results, and is not that result."""
        todays = _by_place(self.today, self.today.numerals)
        for place, shown in _by_place(self.pages, self._figures).items():
            expected = todays.get(place, [])
            if len(shown) > len(expected):
                continue  # those words stand at more places than today, so they do not fix one
            wrong, lacking = _unpaired(shown, expected)
            if not wrong:
                continue
            if self.is_scattered and any(map(self._is_from_trials, lacking)):
                continue
            if all(map(self._is_result_today, lacking)):
                for numeral in wrong:
                    quotation = self.pages.reads(numeral.start, numeral.end)
                    yield f"{quotation}, where the inputs give {lacking[0].text}"

    def _is_result_today(self, numeral: Numeral) -> bool:
        return surroundings.is_figure(self.today, numeral) and numeral in self._result_digits

    def _is_from_trials(self, numeral: Numeral) -> bool:
        """Whether a number on today's pages is a figure of a Monte Carlo check."""
        if surroundings.is_stated_result(self.today, numeral):
            return False
        checks = []
        for budget in self.results["budgets"].values():
            checks += [output.get("monte_carlo") for output in budget["outputs"].values()]
        return any(map(numeral.shows_scaled, numbers_in(checks)))

    def _is_accounted_for(self, numeral: Numeral) -> bool:
        if not numeral.value or abs(numeral.value) in self._printed_today:
            return True
        return numeral in self._result_digits or numeral in self._working_digits

    @cached_property
    def _figures(self) -> list[Numeral]:
        return [numeral for numeral in self.pages.numerals if surroundings.is_figure(self.pages, numeral)]

    @cached_property
    def _result_digits(self) -> LeadingDigits:
        """Every number among the results, and the results of the earlier revisions."""
        numbers = list(numbers_in(self.results))
        for snapshot in self.earlier:
            for figure in snapshot.results.values():
                numbers += [figure.value, figure.U]
        return LeadingDigits(numbers)

    @cached_property
    def _working_digits(self) -> LeadingDigits:
        return LeadingDigits(self.working)

    @cached_property
    def _printed_today(self) -> set[float]:
        return {abs(numeral.value) for numeral in (*self.today.numerals, *self.given.numerals)}


def _by_place(pages: Printed, numerals: Sequence[Numeral]) -> dict[tuple[str, str], list[Numeral]]:
    """The numerals, by the text before and after them."""
    places = defaultdict(list)
    for numeral in numerals:
        places[pages.before(numeral.start, _CONTEXT), pages.after(numeral.end, _CONTEXT)].append(numeral)
    return places


def _unpaired(shown: Sequence[Numeral], expected: Sequence[Numeral]) -> tuple[list[Numeral], list[Numeral]]:
    """What is left of each list, once the numerals that agree have been paired off."""
    wrong = []
    lacking = list(expected)
    for numeral in shown:
        partners = list(filter(numeral.agrees_with, lacking))
        if partners:
            lacking.remove(partners[0])
        else:
            wrong.append(numeral)
    return wrong, lacking
