"""One result of a certificate, checked and in SI."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from uncdoc.amounts.grammar import Said, Term, as_term
from uncdoc.errors import refusal
from uncdoc.evaluation.certificates.table import CalibrationPoint
from uncdoc.expression.tree import Array
from uncdoc.expression.units import ONE, Quantity, Unit
from uncdoc.gum.coverage import coverage_factor, implied_dof
from uncdoc.gum.fits import Polynomial
from uncdoc.gum.sources import Source
from uncdoc.project.spec.certificate import ResultSpec


class StatedUncertainty(NamedTuple):
    """The uncertainty of one point, as the certificate states it."""

    amount: Quantity
    divisor: float  # k, or 1 for a standard uncertainty


@dataclass(frozen=True, eq=False)
class CertificateResult:
    """One result of a certificate. The arrays have one entry for each point, in rising order."""

    certificate: str
    name: str
    spec: ResultSpec
    figure: str = ""  # value, correction or error; nothing where only an uncertainty is stated
    unit: Unit = ONE  # of the figures
    y: Array = field(default_factory=lambda: np.zeros(1))
    x: Array = field(default_factory=lambda: np.zeros(1))
    points: tuple[CalibrationPoint, ...] = ()
    sizes: tuple[StatedUncertainty, ...] = ()  # of each point, where the points have their own
    span: tuple[Quantity, Quantity] | None = None  # the range in which it holds
    curve: Polynomial | None = None

    @property
    def id(self) -> str:
        """Its name in a project: `certificate.result`."""
        return f"{self.certificate}.{self.name}"

    @property
    def source_id(self) -> str:
        """What the ids of its sources of error begin with."""
        return f"certificate/{self.certificate}:{self.name}"

    @property
    def size_text(self) -> str:
        """The one uncertainty that holds throughout, if there is one."""
        return "" if self.sizes else self.spec.expanded or self.spec.standard or ""

    @property
    def has_common_error(self) -> bool:
        """Whether it states an uncertainty that acts on all its points at once."""
        return bool(self.sizes or self.size_text) and not (self.spec.fit and self.spec.fit.independent)

    @cached_property
    def dof(self) -> float:
        """Its degrees of freedom: as stated, or as its coverage factor and probability imply together."""
        factors = {divisor for _, divisor in self.sizes} or {self.spec.k or 0.0}
        if self.spec.gives("dof") or not self.spec.probability or len(factors) > 1:
            return self.spec.dof
        return implied_dof(factors.pop(), self.spec.probability)

    @property
    def source(self) -> Source:
        """The error behind its uncertainty, which is one and the same in the whole project."""
        shared = self.spec.shared
        if shared and shared.is_whole:
            return Source(f"shared:{shared.label}", dof=self.dof)
        return Source(self.source_id, dof=self.dof)

    def term(self, figure: Quantity) -> Term:
        """One of its figures or uncertainties, with what the result says of all its percentages."""
        return as_term(figure).saying(Said(self.spec.shares or ""))

    @cached_property
    def figure_term(self) -> Term | None:
        """Its largest correction or error, which stands for how all of them are written."""
        if self.figure not in ("correction", "error"):
            return None
        figures = [point.entries[self.figure] for point in self.points] or [getattr(self.spec, self.figure)]
        largest = max(figures, key=lambda figure: (bool(figure.unit.parts), abs(figure.si_difference)))
        return self.term(largest)

    @property
    def divisor(self) -> float:
        """What turns the one uncertainty that holds throughout into a standard uncertainty."""
        return divisor_of(self.spec, "standard" if self.spec.standard else "expanded")

    @property
    def point_divisors(self) -> Array:
        """The divisor of each point, where the points have their own uncertainties."""
        return np.array([divisor for _, divisor in self.sizes])


def divisor_of(spec: ResultSpec, key: str) -> float:
    """What turns a result's 'expanded' or 'standard' into a standard uncertainty."""
    if key == "standard":
        return 1.0
    if spec.k:
        return spec.k
    if spec.probability:
        return float(coverage_factor(spec.probability, spec.dof))
    raise refusal(
        spec.where,
        "An expanded uncertainty needs its k or its probability.",
        "Give it as the certificate states it: 'k: 2'.",
    )
