"""Least-squares curves: their points, coefficients and correlations."""

import math
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np
from markupsafe import Markup

from uncdoc.evaluation.inputs.curves import Curve
from uncdoc.evaluation.inputs.fits import Coefficient, fitted_coefficients
from uncdoc.expression.units import Unit
from uncdoc.gum.fits import FittedForm, Polynomial
from uncdoc.gum.propagation import correlation
from uncdoc.report import figures
from uncdoc.report.charts import Chart, Series, svg
from uncdoc.report.links import anchor, link
from uncdoc.report.maths import formula, symbol
from uncdoc.report.views.common import Grid, ViewContext, with_unit

_POINTS_SHOWN = 60
_MARKS = 500  # more than these cannot be told apart in a chart


@dataclass(frozen=True)
class CurveView:
    """One fitted curve as it is printed."""

    title: Markup
    summary: Markup
    coefficients: Grid
    correlations: Markup
    points: str
    chart: Markup


class _UsedCurve(NamedTuple):
    """A curve, and how the budgets know it."""

    curve: Curve
    owner: Markup  # the certificate's item, or a link to the budget that fits it
    names: dict[int, str]  # of the inputs that are its coefficients, by index


def curve_views(context: ViewContext) -> tuple[CurveView, ...]:
    """Each curve that an input draws on, once."""
    curves: dict[str, _UsedCurve] = {}
    for evaluated in context.dossier.evaluation.budgets.values():
        budget = evaluated.budget
        for name, item in budget.inputs.items():
            curve = item.curve
            if not curve:
                continue
            if curve.stated:
                certificate = context.dossier.project.certificates[curve.source]
                owner = Markup("{}").format(certificate.item or curve.source)
            else:
                owner = link(anchor("budget", budget.id), budget.title)
            used = curves.setdefault(curve.id, _UsedCurve(curve, owner, {}))
            if item.coefficient:
                used.names.setdefault(item.coefficient.index, name)
    return tuple(_view(context, used) for used in curves.values())


def _view(context: ViewContext, used: _UsedCurve) -> CurveView:
    curve, owner, names = used
    coefficients = fitted_coefficients(curve)
    if curve.stated or curve.guesses:  # its coefficients have names of their own
        names = {}
    symbols = [symbol(names.get(one.index, one.name)) for one in coefficients]
    pairs = combinations(zip(symbols, coefficients, strict=True), 2)
    correlations = []
    for (a, first), (b, second) in pairs:
        r = correlation(first.errors, second.errors, {})
        if r is not None:
            correlations.append(Markup("<i>r</i>({}, {}) = {}").format(a, b, figures.fixed(r, 3)))
    rows = []
    for name, coefficient in zip(symbols, coefficients, strict=True):
        power = "–" if coefficient.power is None else str(coefficient.power)
        rows.append((name, power, *_estimate(coefficient)))
    what = curve.description or (curve.stated.name if curve.stated else curve.name)
    return CurveView(
        title=Markup("{}: {} {}").format(owner, what, context.cite(curve.source)),
        summary=_form(curve) + " " + _method(curve),
        coefficients=Grid(
            ("Coefficient", "Power", "Estimate", "Standard uncertainty of the fit"), tuple(rows)
        ),
        correlations=Markup("; ").join(correlations),
        points="" if curve.stated else _points(curve),
        chart=_chart(curve),
    )


def _estimate(coefficient: Coefficient) -> tuple[str, str]:
    unit = coefficient.unit
    value = unit.from_si(coefficient.value)
    u = coefficient.u / unit.factor
    value_text = figures.with_unit(figures.matched(value, u), unit)
    u_text = figures.with_unit(figures.number(u, 2), unit.difference())
    return value_text, u_text


def _form(curve: Curve) -> Markup:
    fit = curve.fit
    if isinstance(fit, FittedForm):
        return Markup("The curve is <i>y</i> = {}.").format(formula(fit.form.node, flat=True))
    origin = figures.with_unit(figures.exact(float(curve.x_unit.from_si(curve.origin))), curve.x_unit)
    through = ", and no constant term" if isinstance(fit, Polynomial) and fit.through_zero else ""
    text = Markup("A polynomial in <i>x</i> − <i>x</i><sub>0</sub>, with <i>x</i><sub>0</sub> = {}{}.")
    return text.format(origin, through)


def _method(curve: Curve) -> Markup:
    """Sentences on how the curve was fitted, and how well it fits."""
    fit = curve.fit
    if fit.chi_squared is None:
        s = figures.with_unit(figures.number(fit.s / curve.unit.factor, 2), curve.unit.difference())
        text = Markup(
            "It is fitted to {} points of equal weight. The residuals have <i>s</i> = {}, with <i>ν</i> = {}."
        )
        return text.format(fit.count, s, fit.dof)
    if curve.points.u_x.any():
        how = Markup(
            "by their distances in <i>x</i> and <i>y</i>, each over its standard uncertainty (ISO 6143)"
        )
    else:
        how = Markup("with weights 1/<i>u</i>²(<i>y</i>) (ISO/TS 28037)")
    text = Markup(
        "It is fitted to {} points {}. Those uncertainties are taken as known and independent, and the "
        "covariance is not scaled by <i>χ</i>². "
    ).format(fit.count, how)
    if curve.stated and curve.stated.has_common_error:
        text += "The certificate’s uncertainty is also added as an error common to all the points. "
    if not fit.dof:
        return text + "There are too few points to test the fit."
    verdict = "exceeds" if fit.chi_squared > fit.chi_squared_95 else "is within"
    return text + Markup("<i>χ</i>² = {} with <i>ν</i> = {}, which {} the 95 % quantile of {}.").format(
        figures.number(fit.chi_squared, 3), fit.dof, verdict, figures.number(fit.chi_squared_95, 3)
    )


def _points(curve: Curve) -> str:
    points = curve.points
    texts = []
    for index in range(min(curve.fit.count, _POINTS_SHOWN)):
        x = _coordinate(points.x[index], points.u_x[index], curve.x_unit)
        y = _coordinate(points.y[index], points.u_y[index], curve.unit)
        texts.append(f"({x}, {y})")
    if curve.fit.count > _POINTS_SHOWN:
        texts.append(f"and {curve.fit.count - _POINTS_SHOWN} more")
    text = "; ".join(texts)
    return f"{text}. Each ± is a standard uncertainty" if points.is_weighted else text


def _coordinate(value: float, u: float, unit: Unit) -> str:
    text = figures.number(float(unit.from_si(value)), 10, trim=True)
    if u:
        text += f"{figures.NBSP}±{figures.NBSP}{figures.number(u / unit.factor, 4, trim=True)}"
    return text


def _chart(curve: Curve) -> Markup:
    x = np.linspace(curve.points.x.min(), curve.points.x.max(), 41)
    y = curve.fit(x)
    u = np.linalg.norm(curve.fit.errors(x), axis=0)
    xs = curve.x_unit.from_si(x).tolist()
    # The upper and the lower edge are one series, with a gap between them.
    band = [*curve.unit.from_si(y + u).tolist(), np.nan, *curve.unit.from_si(y - u).tolist()]
    stride = math.ceil(curve.fit.count / _MARKS)
    marks_x = curve.x_unit.from_si(curve.points.x[::stride]).tolist()
    marks_y = curve.unit.from_si(curve.points.y[::stride]).tolist()
    series = (
        Series(xs, curve.unit.from_si(y).tolist(), "Fitted curve"),
        Series([*xs, xs[0], *xs], band, "± standard uncertainty of the fit"),
        Series(marks_x, marks_y, "Points", line=False, marks=True),
    )
    name = curve.stated.figure.capitalize() if curve.stated else "y"
    x_label = with_unit("x", curve.x_unit)
    y_label = with_unit(name, curve.unit)
    return svg(Chart("The points and the fitted curve", series, x_label, y_label))
