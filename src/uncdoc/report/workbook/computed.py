"""The components that come from a certificate's table or history, or from a fit."""

import math
from collections import ChainMap
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from uncdoc.amounts.amount import OWN, Amount
from uncdoc.evaluation.certificates.applied import Certified
from uncdoc.evaluation.certificates.meter_terms import OwnPart, Uncorrected
from uncdoc.evaluation.certificates.sizes import point_sizes
from uncdoc.evaluation.certificates.terms import ComputedTerm, direction, share_of
from uncdoc.evaluation.inputs.components import Sign, SizedTerm, Term
from uncdoc.evaluation.inputs.input import Input
from uncdoc.evaluation.inputs.ranges import RangedTerm
from uncdoc.expression.tree import Array
from uncdoc.gum.sources import Errors, Source
from uncdoc.report.workbook.certificates import abscissa, estimate, figure_at, interpolated, uncorrected
from uncdoc.report.workbook.expressions import Translator
from uncdoc.report.workbook.formula import ONE, ZERO, Formula, formula, if_below, largest, sqrt
from uncdoc.report.workbook.sheet import NOTE, UNIT, VALUE, Worksheet, unit_text


def polarity(translate: Translator, sign: Sign) -> Formula:
    """−1 where the reading is negative, and 1 elsewhere."""
    return if_below(translate(sign.of), formula(0.0), formula(-1.0), ONE)


@dataclass(frozen=True)
class ComputedErrors:
    """Writes how the standard uncertainty of one such component comes about."""

    sheet: Worksheet
    item: Input
    reading: Formula  # in SI
    cells: Mapping[str, Formula]

    def of(self, term: Term, issued: Errors) -> dict[Source, Formula]:
        """Writes a row for each source of the component, and gives those cells, in the input's unit."""
        errors = {}
        unit = self.item.unit.difference()
        component = term.component
        for source, as_issued in issued.items():
            sign = ONE
            if component.sign and component.sign.follows:
                sign = polarity(self._translate, component.sign)
            live = self._live(term, source, float(as_issued) * sign.value)
            if live:
                live = live * sign
            row = self.sheet.row("Certificates", self.item.name, f"Standard uncertainty: {component.name}")
            row.say(UNIT, unit_text(unit))
            # A formula is used only if it gives the figure of the dossier.
            if live and math.isclose(live.value, as_issued, rel_tol=1e-9):
                errors[source] = row.put(VALUE, live / unit.factor)
                continue
            errors[source] = row.put(VALUE, float(as_issued) / unit.factor, "pasted")
            if self.item.certified or self.item.on_curve or isinstance(term, RangedTerm):
                note = "Pasted: found at the reading as issued."
                self.sheet.warn_if(row, NOTE, self._moved(), note, "the reading has moved, and not this.")
            else:
                row.say(NOTE, "Pasted from the fit, which no cell here changes.", "note")
        return errors

    @property
    def _translate(self) -> Translator:
        return Translator(self.sheet, ChainMap({OWN: self.reading}, dict(self.cells)))

    def _moved(self) -> Formula:
        """A formula that is above zero once the reading, or the input that it follows, has moved."""
        watched = [self.reading]
        if self.item.follows:
            watched.append(self.cells[self.item.follows])
        if self.item.certified:
            about = "Where its certificate is read, in SI"
        elif self.item.on_curve:
            about = "Where its curve is read, in SI"
        else:
            about = "The reading on its range, in SI"
        return self.sheet.total(
            self.sheet.moved(self.item.name, about, cell, tolerance=1e-10) for cell in watched
        )

    def _live(self, term: Term, source: Source, issued: float) -> Formula | None:
        """A formula for one source's error in SI, or None where it can only be pasted."""
        certified = self.item.certified
        if not certified:
            return None
        if isinstance(term, OwnPart):
            whole = self._calibration(term.whole, certified)
            common = self._calibration(term.common, certified)
            return sqrt(largest(whole**2 - common**2, ZERO)) * direction(certified)
        if isinstance(term, Uncorrected):
            left = uncorrected(self.sheet, term.curve, abscissa(certified, self.reading, self.cells))
            if certified.is_relative:
                left = left * abs(self.reading - certified.unit.offset) * self._damping(certified)
            return left / term.component.divisor
        if (source == certified.stated.source or term.component.shared) and not self.item.coefficient:
            return self._calibration(term, certified)
        if issued and source.id == f"{certified.stated.source_id}:drift":
            rate = self._fastest_change(certified)
            return rate * (issued / rate.value) if rate.value else None  # the period, over √3
        return None

    def _calibration(self, term: Term, certified: Certified) -> Formula:
        """The standard uncertainty that the certificate states at this reading."""
        if isinstance(term, ComputedTerm | SizedTerm) and term.size:
            return self._from_amount(certified, term.size, term.component.divisor)
        return self._from_table(certified)

    def _from_table(self, certified: Certified) -> Formula:
        """The standard uncertainty between a certificate's points."""
        stated = certified.stated
        divisors = np.array([divisor for _, divisor in stated.sizes])
        xs, starts = np.unique(stated.x, return_index=True)
        x = abscissa(certified, self.reading, self.cells)

        def at_reading(amounts: Array) -> Formula:
            largest_at_each_x = np.maximum.reduceat(amounts / divisors, starts)
            return interpolated(self.sheet, x, xs, largest_at_each_x)

        fixed_amounts, relative_amounts = point_sizes(stated, certified.beside)
        u = at_reading(fixed_amounts)
        relative = at_reading(relative_amounts)
        if relative.text != "0":
            whole = abs(self._translate(share_of(self.item.name, certified)))
            u = u + relative * whole * self._damping(certified)
        return u * direction(certified)

    def _from_amount(self, certified: Certified, amount: Amount, divisor: float) -> Formula:
        """The standard uncertainty from one amount for the whole range."""
        u = abs(self._translate(amount.node)) / divisor
        if not amount.is_fixed:
            u = u * self._damping(certified)
        return u * direction(certified)

    def _damping(self, certified: Certified) -> Formula:
        """The slope of 1/(1 + e), for a relative error e."""
        if not certified.is_relative_error:
            return ONE
        error = figure_at(self.sheet, certified, abscissa(certified, self.reading, self.cells))
        return ONE / (ONE + self.sheet.working(self.item.name, "Relative error", error, "Certificates")) ** 2

    def _fastest_change(self, certified: Certified) -> Formula:
        """The fastest change in a day between any two of the standard's certificates."""
        name = self.item.name
        fastest: list[Formula] = []  # so far; empty before the first interval
        for found, left, days in certified.history:
            now = estimate(self.sheet, name, found, self.reading, self.cells)
            before = estimate(self.sheet, name, left, self.reading, self.cells)
            fastest = [self.sheet.fitted(largest(*fastest, abs(now - before) / days))]
        return self.sheet.working(name, "Fastest change in a day, in SI", fastest[0], "Certificates")
