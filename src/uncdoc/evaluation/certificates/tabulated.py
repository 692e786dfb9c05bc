"""A result that is a table: its points checked against each other, in SI and in rising order."""

from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from uncdoc.amounts.grammar import Said, Term, as_term, parse_figure
from uncdoc.amounts.meaning import Beside, Meaning, interpret
from uncdoc.errors import Invalid, Problems, located, quoted
from uncdoc.evaluation.certificates.comparable import common_unit, in_unit, point_in
from uncdoc.evaluation.certificates.sizes import figure_unit, point_uncertainties
from uncdoc.evaluation.certificates.stated import CertificateResult, StatedUncertainty, divisor_of
from uncdoc.evaluation.certificates.table import CalibrationPoint
from uncdoc.expression.units import Unit, require_match
from uncdoc.gum.fits import Polynomial, fit_polynomial
from uncdoc.project.spec.certificate import FIGURE_KEYS, UNCERTAINTY_KEYS, ResultSpec, given_keys
from uncdoc.project.spec.fit import CertifiedFitSpec, PolynomialSpec


class _TableRow(NamedTuple):
    """A point of a table, in SI."""

    x: float
    y: float
    point: CalibrationPoint
    uncertainty: StatedUncertainty | None  # where the points have their own


def with_table(stated: CertificateResult, points: list[CalibrationPoint]) -> CertificateResult:
    """The result with its points in SI and in rising order, and with any curve through them."""
    spec = stated.spec
    problems = Problems()
    figure = _figure_key(points)
    unit = common_unit([point.entries[figure] for point in points if figure in point.entries])
    x_unit = common_unit([point.x for point in points])
    varies = any(point.k or point.key_among(UNCERTAINTY_KEYS) for point in points)
    rows = []
    for point in points:
        with problems.at(point.where):
            x = point_in(point.x, x_unit, f"The point {quoted(point.x.text)}")
            y = _figure(point, figure, unit)
            rows.append(_TableRow(x, y, point, _uncertainty(point, spec) if varies else None))
    as_listed = [row.x for row in rows]
    if spec.against == "reference" and rows:
        with problems.at(spec.at("against")):
            term = replace(stated, figure=figure, points=tuple(row.point for row in rows)).figure_term
            rows = [row._replace(x=_reading_at(row, x_unit, figure, term)) for row in rows]
    rows.sort(key=lambda row: row.x)
    if not spec.fit:
        _refuse_repeated_points(rows, problems)
    if spec.expanded and not varies:
        divisor_of(spec, "expanded")  # refuses one without its k
    _require_same_words(points, figure, problems)
    problems.raise_any()

    # The range holds the reference values as well as the readings at them.
    lowest = in_unit(min(rows[0].x, *as_listed), x_unit)
    highest = in_unit(max(rows[-1].x, *as_listed), x_unit)
    stated = replace(
        stated,
        figure=figure,
        unit=unit,
        x=np.array([row.x for row in rows]),
        y=np.array([row.y for row in rows]),
        points=tuple(row.point for row in rows),
        sizes=tuple(row.uncertainty for row in rows if row.uncertainty),
        span=(lowest, highest),
    )
    if not spec.fit:
        return stated
    with located(spec.at("fit")):
        return replace(stated, curve=_curve(stated, spec.fit, x_unit))


def _figure_key(points: list[CalibrationPoint]) -> str:
    """Which of value, correction and error a table holds; nothing where it has only uncertainties."""
    for point in points:
        if key := point.key_among(FIGURE_KEYS):
            return key
    return ""


def _refuse_repeated_points(rows: list[_TableRow], problems: Problems) -> None:
    for first, second in pairwise(rows):
        if first.x == second.x:
            cause = (
                f"The table has a second point at {second.point.x.text}; the first is at {first.point.where}."
            )
            problems.add(
                second.point.where, cause, "Give their mean, make two results of them, or add 'fit'."
            )


def curve_origin(spec: PolynomialSpec, unit: Unit) -> float:
    """The x that a polynomial's powers are counted from, in SI, for an x in `unit`."""
    with located(spec.at("origin")):
        return point_in(spec.origin, unit, "The origin") if spec.origin else unit.offset


def _curve(stated: CertificateResult, spec: CertifiedFitSpec, x_unit: Unit) -> Polynomial:
    if not stated.figure:
        raise Invalid("The points hold nothing to fit.", "Give each a value, correction or error.")
    u = None
    if spec.weighted:
        u = point_uncertainties(stated) if stated.sizes or stated.size_text else np.zeros(1)
        if not u.all():
            raise Invalid("A point without an uncertainty cannot be weighted.", "Give each one above zero.")
    through = (curve_origin(spec, x_unit), figure_unit(stated).offset) if spec.through_zero else None
    return fit_polynomial(stated.x, stated.y, spec.degree, u, through)


def _require_same_words(points: list[CalibrationPoint], key: str, problems: Problems) -> None:
    """Refuse figures that say different things of their percentages, since all are interpolated alike."""
    first = None
    for point in points:
        if key not in point.entries or not point.entries[key].number:
            continue
        term = as_term(point.entries[key])
        first = first or term
        if term.said is not first.said:
            cause = f"The {key} {quoted(term.text)} is not written like {quoted(first.text)}."
            problems.add(point.where, cause, "Write them all alike, or say it once with 'shares'.")


def _reading_at(row: _TableRow, x_unit: Unit, figure: str, term: Term | None) -> float:
    """What the item indicated at a reference value, since that is what the table is looked up by."""
    reference = row.x
    y = row.y
    relative = term is not None and interpret(term, Beside(x_unit)).taken is not Meaning.ABSOLUTE
    if not term or (y and not relative and not term.unit.dimension.matches(x_unit.dimension)):
        raise Invalid(
            "'against: reference' is for errors or corrections of the quantity that the points are in.",
            "Remove it.",
        )
    if not relative:
        return reference + y if figure == "error" else reference - y
    if y <= -1:
        raise Invalid(f"The {figure} is −100 % or less.", "Check its unit.")
    exponent = 1 if figure == "error" else -1
    return x_unit.offset + (reference - x_unit.offset) * (1 + y) ** exponent


def _figure(point: CalibrationPoint, key: str, unit: Unit) -> float:
    """A point's value, correction or error, in SI."""
    if not key:
        return 0.0
    if key not in point.entries:
        raise Invalid(
            f"This point has no '{key}', as others have.", "Give every point the same kind of figure."
        )
    figure = point.entries[key]
    what = f"The {key} {quoted(figure.text)}"
    if key == "value":
        return point_in(figure, unit, what)
    if figure.number:
        if figure.unit.is_share != unit.is_share:
            raise Invalid(f"{what} is not written like the others, in {unit.text}.", "Write them all alike.")
        require_match(figure.unit, unit.difference(), what)
    return figure.si_difference


def _uncertainty(point: CalibrationPoint, spec: ResultSpec) -> StatedUncertainty:
    """A point's own uncertainty, or else the result's."""
    key = point.key_among(UNCERTAINTY_KEYS)
    of_result = given_keys(spec, UNCERTAINTY_KEYS)
    if key:
        amount = point.entries[key]
    elif of_result:
        key = of_result[0]
        with located(spec.at(key), "Beside points with their own uncertainty, this is one quantity. "):
            amount = parse_figure(getattr(spec, key))
            if amount.said is Said.NAME:
                raise Invalid(f"{quoted(amount.text)} is not one.", "Give each point its uncertainty.")
    else:
        raise Invalid("This point has no uncertainty, as others have.", "Give it one.")
    if amount.number < 0:
        raise Invalid(f"The uncertainty {quoted(amount.text)} is negative.", "Give it without a sign.")
    if point.k and key == "expanded":
        return StatedUncertainty(amount, point.k)
    return StatedUncertainty(amount, divisor_of(spec, key))
