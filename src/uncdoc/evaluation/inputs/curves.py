"""Least-squares curves, from a budget's `fits` or a certificate's points."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from uncdoc.amounts.questions import Usage
from uncdoc.errors import Invalid, Problems, ProjectError, Where, first_of, located, nearest, quoted, refusal
from uncdoc.evaluation.certificates.sizes import figure_unit, point_uncertainties
from uncdoc.evaluation.certificates.stated import CertificateResult
from uncdoc.evaluation.certificates.tabulated import curve_origin
from uncdoc.evaluation.certificates.terms import fit_sources
from uncdoc.evaluation.inputs.coordinates import Coordinate, read_coordinate
from uncdoc.evaluation.inputs.forms import read_form
from uncdoc.expression.units import Quantity, Unit
from uncdoc.gum.fits import Fit
from uncdoc.gum.regression import Points, form_through, polynomial_through
from uncdoc.gum.sources import Source
from uncdoc.project.load import Project
from uncdoc.project.spec.budget import BudgetSpec
from uncdoc.project.spec.input import FitSpec, InputSpec


@dataclass(frozen=True, eq=False, kw_only=True)
class Curve:
    """A least-squares curve with the points that it was fitted to."""

    id: str  # of its sources
    name: str
    where: Where
    fit: Fit
    points: Points
    unit: Unit  # of y
    span: tuple[Quantity, Quantity]
    origin: float  # in SI: the x that a polynomial's powers are counted from
    source: str
    description: str
    guesses: Mapping[str, Quantity] | None = None  # of a form's coefficients, which are shown in their units
    usages: tuple[tuple[Usage, Where], ...] = ()  # uncertainties of its points that have two meanings
    stated: CertificateResult | None = None  # where the points are a certificate's

    @property
    def x_unit(self) -> Unit:
        """The unit of x."""
        return self.span[0].unit

    @property
    def width(self) -> float:
        """The distance from its lowest x to its highest, in SI."""
        return self.span[1].si - self.span[0].si

    @property
    def sources(self) -> list[Source]:
        """The independent errors of its fit."""
        if self.stated:
            return fit_sources(self.id, self.fit, self.stated.dof)
        return fit_sources(self.id, self.fit)


def read_fits(budget: str, project: Project, problems: Problems) -> dict[str, Curve]:
    """Those curves under a budget's `fits` that can be fitted, by name."""
    curves = {}
    own = project.budgets[budget]
    for name, spec in own.fits.items():
        with problems.at(spec.where):
            curves[name] = _from_data(f"fit/{budget}/{name}", name, spec, own, project)
    return curves


def _from_data(identity: str, name: str, spec: FitSpec, budget: BudgetSpec, project: Project) -> Curve:
    x = read_coordinate(spec, "x", project.folder)
    y = read_coordinate(spec, "y", project.folder)
    points = _paired(x, y)
    x_unit = x.values.unit
    unit = y.values.unit
    span = Quantity(float(x.values.numbers.min()), x_unit), Quantity(float(x.values.numbers.max()), x_unit)
    origin = curve_origin(spec, x_unit)
    fit: Fit
    if spec.form:
        with located(spec.at("form")):
            form = read_form(spec, budget, span[1], unit)
        fit = form_through(points, form, np.array([guess.si for guess in spec.guess.values()]))
    else:
        fit = polynomial_through(points, spec.degree, (origin, unit.offset) if spec.through_zero else None)
    return Curve(
        id=identity,
        name=name,
        where=budget.at("fits", name),
        fit=fit,
        points=points,
        unit=unit,
        span=span,
        origin=origin,
        source=spec.source,
        description=spec.description,
        guesses=spec.guess or None,
        usages=x.usages + y.usages,
    )


def _paired(x: Coordinate, y: Coordinate) -> Points:
    """The points in SI. Each must have both coordinates, and an uncertainty if any has one."""
    first = x.values
    second = y.values
    lone = sorted(set(first.lines) ^ set(second.lines)) if first.file == second.file else []
    if lone:
        gaps = [f"line {line} has no {'y' if line in first.lines else 'x'}" for line in lone]
        cause = f"The values of x and y do not pair up: {first_of(gaps, 10)}."
        raise refusal(Where(first.file, lone[0]), cause, "Give every point both, or remove its row.")
    if len(first.numbers) != len(second.numbers):
        raise Invalid(
            f"The {len(first.numbers)} values of x and the {len(second.numbers)} of y do not pair up.",
            "Give every point both.",
        )
    exact = (x.u == 0) & (y.u == 0)
    if (x.is_stated or y.is_stated) and exact.any():
        raise Invalid(
            f"Point {int(np.argmax(exact)) + 1} has no uncertainty, so its weight would be infinite.",
            "Give it one. A curve that must pass through zero is written 'through_zero: true'.",
        )
    return Points(first.unit.to_si(first.numbers), second.unit.to_si(second.numbers), x.u, y.u)


def certified_curve(stated: CertificateResult) -> Curve:
    """The curve through the points of a certificate's result."""
    if not (stated.curve and stated.span and stated.spec.fit):
        raise Invalid(f"'{stated.id}' has no curve.", "Add 'fit: 1', or another degree, to that result.")
    exact = np.zeros_like(stated.x)
    u_y = point_uncertainties(stated) if stated.curve.is_weighted else exact
    return Curve(
        id=f"{stated.source_id}:fit",
        name=stated.id,
        where=stated.spec.at("fit"),
        fit=stated.curve,
        points=Points(stated.x, stated.y, u_x=exact, u_y=u_y),
        unit=figure_unit(stated),
        span=stated.span,
        origin=curve_origin(stated.spec.fit, stated.span[0].unit),
        source=stated.certificate,
        description=stated.spec.description,
        stated=stated,
    )


def named_curve(spec: InputSpec, budget: str, curves: Mapping[str, Curve], project: Project) -> Curve:
    """The one of a budget's own curves that an input names."""
    if spec.fit in curves:
        return curves[spec.fit]
    known = project.budgets[budget].fits
    if spec.fit in known or f"budgets/{budget}" in project.broken:
        raise ProjectError([])  # that fit's own problems say why
    remedy = nearest(spec.fit, known) + "Describe it under 'fits'."
    raise refusal(spec.at("fit"), f"There is no fit {quoted(spec.fit)}.", remedy)
