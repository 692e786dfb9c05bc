"""Figures that a budget types, and for which it only cites a certificate that states its own."""

import math
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from uncdoc.amounts.grammar import Term
from uncdoc.errors import Finding, Invalid, ProjectError
from uncdoc.evaluation.budget import Budget
from uncdoc.evaluation.certificates.labels import certificate_label
from uncdoc.evaluation.certificates.ranges import excess
from uncdoc.evaluation.certificates.results import read_result
from uncdoc.evaluation.certificates.stated import CertificateResult
from uncdoc.evaluation.certificates.uncertainties import (
    SMALLER,
    least_share,
    quantity_unit,
    standard_uncertainties,
)
from uncdoc.evaluation.checks.given import declared_at
from uncdoc.evaluation.equations import summed_with
from uncdoc.evaluation.inputs.components import Component
from uncdoc.evaluation.state import State
from uncdoc.expression.dimension import NUMBER
from uncdoc.expression.tree import Array, Name
from uncdoc.expression.units import Unit, written
from uncdoc.findings import traceability as catalogue
from uncdoc.findings.entry import Entry, Part
from uncdoc.gum.distributions import NORMAL
from uncdoc.gum.propagation import standard_uncertainty
from uncdoc.project.load import Project

_SAME_QUANTITY = 0.05  # a typed value further than this from a certified one is of something else
_SAME_CORRECTION = 20  # and so is a typed correction that differs from a certified one by this factor


def citation_findings(project: Project, state: State, *, at_estimates: bool) -> Iterator[Finding]:
    """The findings on typed figures that disagree with the certificate that they cite.

    At the estimates, a value that other operating points replace is not judged.
    """
    budget = state.budget
    superseded = {spec.supersedes for spec in project.certificates.values()}
    for certificate, names in _citing(budget).items():
        if certificate not in project.certificates or certificate in superseded:
            continue
        inputs = [budget.inputs[name] for name in names if name in budget.inputs]
        if any(item.certified or item.coefficient or item.origin for item in inputs):
            continue  # the budget reads the certificate, so what it types is something more
        for name in names:
            if not (at_estimates and name in budget.varied):
                yield from _Citation(project, state, certificate, name, names).findings()


def _citing(budget: Budget) -> dict[str, list[str]]:
    """For each source, the inputs and constants that cite it."""
    citing: dict[str, list[str]] = {}
    for name, item in budget.inputs.items():
        for source in dict.fromkeys([item.spec.source, *(component.source for component in item.components)]):
            citing.setdefault(source, []).append(name)
    for name, constant in budget.spec.constants.items():
        citing.setdefault(constant.source, []).append(name)
    return citing


class _Citation:
    """One input or constant, held against the results of the certificate that it cites."""

    def __init__(
        self, project: Project, state: State, certificate: str, name: str, citing: list[str]
    ) -> None:
        """`citing` are all the budget's names that cite the certificate."""
        self.project = project
        self.state = state
        self.certificate = certificate
        self.name = name
        self.unit = state.budget.unit_of(name)
        self.values = np.atleast_1d(state.values[name])
        self.alike = [
            other for other in citing if state.budget.unit_of(other).dimension == self.unit.dimension
        ]
        self.is_alone = citing == [name]
        self.everything = list(_results(project, certificate))
        self.results = [stated for stated in self.everything if _is_about(stated, self.unit)]
        found = [standard_uncertainties(stated, self.unit, self.values) for stated in self.results]
        self.stated_u = [u for u in found if u is not None]

    def findings(self) -> Iterator[Finding]:
        """Those on its uncertainty, its range and its value."""
        if self.is_alone:
            yield from self._relative_findings()
        if not self.results:
            return
        if self._has_calibration_term():
            yield from self._uncertainty_findings()
            yield from self._range_findings()
        item = self.state.budget.inputs.get(self.name)
        if self.stated_u and self.values.size == 1 and not (item and (item.readings or item.is_varied)):
            yield from self._value_findings()
            yield from self._correction_findings()

    def _finding(self, entry: Entry, **fields: object) -> Finding:
        budget = self.state.budget
        components = self._components()
        where = declared_at(budget, self.name)
        if components and entry is catalogue.TYPED_UNCERTAINTY:
            where = components[0].where
        return entry.at(
            where,
            Part.BUDGET.named(budget.id),
            self.certificate,
            name=self.name,
            budget=budget,
            certificate=certificate_label(self.project, self.certificate),
            **fields,
        )

    def _components(self) -> list[Component]:
        """Those of the input's components that cite the certificate. A constant has none."""
        item = self.state.budget.inputs.get(self.name)
        if not item:
            return []
        return [component for component in item.components if component.source == self.certificate]

    def _has_calibration_term(self) -> bool:
        """Whether a component is written as a certificate's uncertainty is. A drift may cite it too."""
        components = self._components()
        varied = self.state.budget.varied - {self.name}
        for component in components:
            if any(varied.intersection(amount.other_names) for amount in component.amounts):
                return False  # a table gives its amount, for conditions that the certificate does not name
        return any(
            component.type == "B" and component.distribution == NORMAL and not component.negligible
            for component in components
        )

    def _typed_u(self) -> Array:
        """All that the budget ascribes to the certificate for this kind of quantity, as a standard uncertainty."""
        variance = np.zeros(1)
        for name in self.alike:
            item = self.state.budget.inputs.get(name)
            if not item:
                continue
            for term, errors in zip(item.terms, self.state.terms[name], strict=True):
                if term.component.source == self.certificate:
                    variance = variance + standard_uncertainty(errors, {}) ** 2
        return np.sqrt(variance)

    def _uncertainty_findings(self) -> Iterator[Finding]:
        if len(self.stated_u) < len(self.results):
            return
        typed, stated = np.broadcast_arrays(self._typed_u(), np.min(self.stated_u, axis=0))
        worst = int(np.argmax(np.nan_to_num(SMALLER * stated - typed, nan=-np.inf)))
        if 0 < typed[worst] < SMALLER * stated[worst]:
            unit = self.unit.difference()
            yield self._finding(
                catalogue.TYPED_UNCERTAINTY,
                typed=written(typed[worst], unit, 2),
                stated=written(stated[worst], unit, 2),
            )

    def _typed_relative_u(self) -> float:
        """The relative u that a factor of about 1 or a correction of zero brings in; 0 for any other input."""
        if self.values.size > 1 or not self._has_calibration_term():
            return 0.0
        value = float(self.values[0])
        if self.unit.is_ratio and not self.results and (value == 0 or abs(value - 1) < _SAME_QUANTITY):
            return float(self._typed_u()[0])
        if value != 0:
            return 0.0
        shares = []
        for component in self._components():
            terms: list[Term] = []
            for amount in component.amounts:
                terms += amount.terms
            if len(terms) != 1 or terms[0].whole not in self.state.values:
                return 0.0
            shares.append(terms[0].si_difference / component.divisor)
        return math.hypot(*shares)

    def _relative_findings(self) -> Iterator[Finding]:
        typed = self._typed_relative_u()
        if not typed:
            return
        stated = min(map(least_share, self.everything), default=0.0)
        if typed < SMALLER * stated:
            yield self._finding(
                catalogue.TYPED_UNCERTAINTY, typed=f"{100 * typed:.2g} %", stated=f"{100 * stated:.2g} %"
            )

    def _range_findings(self) -> Iterator[Finding]:
        spans = []
        for stated in self.results:
            if stated.span and _is_on_scale(stated.span[1].unit, self.unit):
                spans.append(stated.span)
        readings = np.atleast_1d(self.state.readings[self.name])
        if not self.unit.scale:
            readings = readings[readings != 0]  # a correction, or a run that is shut
        outside = [excess(readings, span) for span in spans]
        if len(spans) == len(self.results) and all(outside) and not self._certified_corrections():
            yield self._finding(catalogue.OUT_OF_RANGE, purpose="", excess=outside[0], effect="")

    def _margin(self) -> float:
        """How far a typed figure may lie from the certified one: its expanded uncertainty, at k = 2."""
        return 2 * float(np.min(self.stated_u))

    def _value_findings(self) -> Iterator[Finding]:
        value = float(self.values[0])
        nearest = math.inf
        for stated in self.results:
            # A table of values against the same quantity is one of readings; any other is one of a factor.
            is_of_readings = stated.span and stated.span[1].unit.dimension == self.unit.dimension
            if stated.figure == "value" and not (stated.points and is_of_readings):
                within = float(np.clip(value, stated.y.min(), stated.y.max()))
                nearest = min(nearest, within, key=lambda y: abs(y - value))
        if len(self.alike) == 1 and self._margin() < abs(nearest - value) < _SAME_QUANTITY * abs(nearest):
            yield self._finding(
                catalogue.TYPED_VALUE,
                typed=written(value, self.unit, 10),
                stated=written(nearest, self.unit, 10),
            )

    def _certified_corrections(self) -> list[float]:
        """All that the certificate states, if this is a term of a sum and about as large as they are."""
        if self.unit.scale or self.values.size > 1 or self.name not in summed_with(self.state.budget.model):
            return []
        corrections = []
        for stated in self.results:
            if stated.figure in ("correction", "error") and stated.unit.dimension == self.unit.dimension:
                corrections += (stated.y if stated.figure == "correction" else -stated.y).tolist()
        largest = max(map(abs, corrections), default=0.0)
        return corrections if 0 < abs(self.values[0]) < _SAME_CORRECTION * largest else []

    def _correction_findings(self) -> Iterator[Finding]:
        corrections = self._certified_corrections()
        if not corrections:
            return
        typed = float(self.values[0])
        misses = []
        for direction in self._directions():
            within = float(np.clip(direction * typed, min(corrections), max(corrections)))
            misses.append((abs(within - direction * typed), direction * within))
        miss, nearest = min(misses)
        if miss > self._margin():
            yield self._finding(
                catalogue.TYPED_VALUE,
                typed=written(typed, self.unit, 6),
                stated=written(nearest, self.unit, 6),
            )

    def _directions(self) -> list[float]:
        """1 where it is added to a reading, −1 where it is taken from one, and both where that is unclear."""
        others = summed_with(self.state.budget.model)[self.name]
        if len(others) == 1 and isinstance(others[0], Name):
            reading = others[0].name
            for slopes in self.state.partials.values():
                if self.name in slopes and reading in slopes:
                    signs = np.ravel(np.sign(slopes[self.name] * slopes[reading]))
                    return [float(signs[0]) or 1.0]
        return [1.0, -1.0]


def _results(project: Project, certificate: str) -> Iterator[CertificateResult]:
    for name in project.certificates[certificate].results:
        with suppress(Invalid, ProjectError):  # the register of certificates reports that
            yield read_result(project, certificate, name)


def _is_about(stated: CertificateResult, unit: Unit) -> bool:
    """Whether a result may be about a quantity in this unit."""
    if own := quantity_unit(stated):
        return own.dimension.matches(unit.dimension)
    return unit.dimension != NUMBER and bool(stated.size_text)


def _is_on_scale(own: Unit, unit: Unit) -> bool:
    return own.dimension.matches(unit.dimension) and bool(own.scale) == bool(unit.scale)
