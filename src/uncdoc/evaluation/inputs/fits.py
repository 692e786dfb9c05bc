"""Inputs that are coefficients of a least-squares curve, and stay correlated through its errors (GUM H.3)."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from uncdoc.errors import listed, quoted, refusal
from uncdoc.evaluation.certificates.results import find_result
from uncdoc.evaluation.certificates.sizes import point_uncertainties
from uncdoc.evaluation.certificates.terms import ComputedTerm, calibration_component, fit_component
from uncdoc.evaluation.inputs.curves import Curve, certified_curve, named_curve
from uncdoc.expression.calculus import scalar
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Unit, written
from uncdoc.gum.fits import Polynomial
from uncdoc.gum.sources import Source
from uncdoc.project.load import Project
from uncdoc.project.spec.input import InputSpec


@dataclass(frozen=True)
class Coefficient:
    """One coefficient of a curve: of a polynomial about its origin, or of a form."""

    curve: Curve
    index: int

    @property
    def power(self) -> int | None:
        """The power of x that it multiplies, in a polynomial."""
        return None if self.curve.guesses else self.index

    @property
    def name(self) -> str:
        """Its name in the form, or a_0, a_1 and so on in a polynomial."""
        return list(self.curve.guesses)[self.index] if self.curve.guesses else f"a_{self.index}"

    @property
    def weights(self) -> Array:
        """How it is made of the coefficients that the fit holds."""
        fit = self.curve.fit
        matrix = np.eye(len(fit.coefficients))
        if isinstance(fit, Polynomial):
            matrix = fit.about(self.curve.origin)
        row: Array = matrix[self.index]
        return row

    @property
    def value(self) -> float:
        """Its estimate, in SI."""
        return float(self.weights @ self.curve.fit.coefficients)

    @property
    def errors(self) -> dict[Source, Array]:
        """What each of the fit's independent errors adds to it, in SI."""
        errors = map(scalar, self.weights @ self.curve.fit.root)
        return dict(zip(self.curve.sources, errors, strict=True))

    @property
    def u(self) -> float:
        """Its standard uncertainty from the fit alone, in SI."""
        return float(np.linalg.norm(self.weights @ self.curve.fit.root))

    @property
    def unit(self) -> Unit:
        """The unit of its guess, or that of y over its power of x."""
        if self.curve.guesses:
            return self.curve.guesses[self.name].unit
        unit = self.curve.unit
        for _ in range(self.index):
            unit = unit.per(self.curve.x_unit)
        return unit


def fitted_coefficients(curve: Curve) -> list[Coefficient]:
    """A curve's coefficients, without the constant term of one that goes through zero."""
    count = len(curve.fit.coefficients)
    return [Coefficient(curve, index) for index in range(count - len(curve.sources), count)]


def read_coefficient(
    spec: InputSpec, budget: str, curves: Mapping[str, Curve], project: Project
) -> Coefficient:
    """The coefficient that an input names, of a budget's own curve or of a certificate's."""
    if spec.certificate:
        curve = certified_curve(find_result(project, spec.certificate, spec.at("certificate")))
    else:
        curve = named_curve(spec, budget, curves, project)
    wanted = spec.coefficient
    degree = len(curve.fit.coefficients) - 1
    if curve.guesses:
        if isinstance(wanted, str) and wanted in curve.guesses:
            return Coefficient(curve, list(curve.guesses).index(wanted))
        cause = f"The curve's form has no coefficient {quoted(str(wanted))}."
        raise refusal(spec.at("coefficient"), cause, f"Write {listed(curve.guesses, 'or')}.")
    if not isinstance(wanted, int) or wanted > degree:
        cause = f"A curve of degree {degree} has no coefficient {wanted}."
        raise refusal(spec.at("coefficient"), cause, f"Give the power of x, from 0 to {degree}.")
    return Coefficient(curve, wanted)


def coefficient_terms(coefficient: Coefficient, spec: InputSpec, unit: Unit) -> list[ComputedTerm]:
    """A coefficient's rows: the fit's uncertainty, and that which its certificate states."""
    curve = coefficient.curve
    errors = coefficient.errors
    origin = written(curve.origin, curve.x_unit)
    note = f"coefficient {coefficient.power} about {origin}".replace(" -", " −")
    if curve.guesses:
        note = f"coefficient {coefficient.name}"
    given = written(coefficient.u, unit.difference(), 3)
    component = fit_component(curve.fit, given, spec.at("coefficient"), spec.source or curve.source, note)
    terms = [ComputedTerm(component, lambda *_: errors)]
    stated = curve.stated
    if stated and stated.curve and stated.has_common_error:
        # The certificate's own error moves every point at once, and the curve with them.
        shift = float(coefficient.weights @ stated.curve.solver @ point_uncertainties(stated))
        if stated.figure == "error":
            shift = -shift
        common = {stated.source: scalar(shift)}
        given = written(abs(shift), unit.difference(), 3)
        component = calibration_component(stated, given, "through the fit", 1.0)
        terms.append(ComputedTerm(component, lambda *_: common))
    return terms
