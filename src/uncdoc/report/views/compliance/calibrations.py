"""A requirement on a certificate as a row of limit, figure, margin and verdict."""

import math
import re
from collections.abc import Iterator

from markupsafe import Markup

from uncdoc.assessment.compliance.calibrations import JudgedCalibration
from uncdoc.assessment.compliance.judgement import telling_digits
from uncdoc.evaluation.certificates.labels import certificate_label
from uncdoc.expression.units import Unit
from uncdoc.report import figures
from uncdoc.report.views.common import ViewContext
from uncdoc.report.views.compliance.requirements import RequirementView, basis_of, outcome


def _figure(x: float, digits: int, unit: Unit) -> str:
    """A certificate's figure, without trailing zeros that the certificate may not have."""
    return figures.with_unit(figures.number(x, digits, trim=True), unit)


def _margin(margin: float, unit: Unit) -> str:
    """A margin to two digits, or in full where it has no more than three."""
    if math.isclose(margin, float(f"{margin:.3g}"), rel_tol=1e-4):
        return _figure(margin, 3, unit)
    return figures.with_unit(figures.number(margin, 2), unit)


def _working(judged: JudgedCalibration) -> Markup:
    """How a random uncertainty follows from the runs at the point that decides."""
    runs = judged.worst.runs
    if not runs:
        return Markup()
    t = figures.coverage_factor(judged.rule.factor(runs - 1))
    return Markup("<i>t</i>·<i>s</i>/√<i>n</i> with <i>n</i> = {}, <i>t</i> = {}").format(runs, t)


def _close_notes(judged: JudgedCalibration) -> Iterator[Markup]:
    """A sentence on an error that is within its limit by less than its own uncertainty."""
    close = [point for point in judged.points if point.is_close]
    if not (close and judged.deciding.within):
        return
    closest = max(close, key=lambda point: point.comparison.used)
    yield Markup("<b>Close:</b> at {} the margin is less than the certificate’s own <i>U</i> of {}.").format(
        figures.as_typed(closest.at), _figure(closest.certified_U, 2, judged.unit)
    )


def _limit(judged: JudgedCalibration, limit: float, digits: int) -> str:
    """A limit in the regulation's own digits where it is written so, and otherwise to so many digits."""
    unit = figures.unit(judged.unit)
    for text in (judged.rule.spec.limit, judged.rule.spec.limit_below):
        number, _, rest = (text or "").partition(" ")
        is_plain = re.fullmatch(r"\d+(\.\d+)?", number) and figures.as_typed(rest) == unit
        if is_plain and math.isclose(float(number), limit):
            return figures.with_unit(number, judged.unit)
    if not judged.rule.spec.limit:  # the licensee's own, whose digits are all meant
        digits = max(digits, 4)
    return figures.with_unit(figures.number(limit, digits, trim=True), judged.unit)


def _limit_notes(judged: JudgedCalibration) -> Iterator[Markup]:
    """Sentences on a limit that varies, under which the worst point need not have the largest figure."""

    limit_below = judged.rule.spec.limit_below
    transition = judged.spec.transition
    if transition and limit_below:
        flow = figures.as_typed(transition.text)
        yield Markup("Below {} the limit is {}.").format(flow, figures.as_typed(limit_below))
    largest = max(judged.points, key=lambda point: point.comparison.U)
    if figures.number(largest.comparison.U) != figures.number(judged.deciding.U):
        yield Markup("The largest {} is {} at {}, where the limit is wider: {}.").format(
            judged.figure_name,
            _figure(largest.comparison.U, 3, judged.unit),
            figures.as_typed(largest.at),
            _limit(judged, largest.comparison.limit, 3),
        )


def calibration_view(context: ViewContext, judged: JudgedCalibration) -> RequirementView:
    """The row of a requirement on a certificate's figures, at the point that decides."""
    found = judged.deciding
    digits = 3 if found.within else telling_digits(found.U, found.limit)
    word, good = outcome(context, judged)
    point = figures.as_typed(judged.worst.at)
    if re.fullmatch(r"\d+ to \d+", judged.worst.at):
        point = "points " + point
    scope = point
    if len(judged.points) > 1:
        scope += f", the worst of {len(judged.points)}"
    notes: list[Markup | str] = [*judged.caveats, *_close_notes(judged), *_limit_notes(judged)]
    if doubt := context.doubt_note(judged.id):
        notes.append(doubt)
    label = certificate_label(context.dossier.project, judged.stated.certificate)
    return RequirementView(
        title=judged.spec.title or judged.rule.spec.title,
        basis=basis_of(context, judged.spec, judged.rule),
        subject=Markup("{}").format(label.title),
        scope=scope,
        limit=_limit(judged, found.limit, digits),
        limit_text="",
        U=_figure(found.U, digits, judged.unit),
        k="",
        margin=_margin(found.limit - found.U, judged.unit),
        word=word,
        good=good,
        is_indicative=bool(judged.caveats),
        notes=tuple(notes),
        stretches=None,
        figure_name=judged.figure_name,
        is_repealed=judged.rule.regulation.repealed,
        certificate=context.cite(judged.stated.certificate),
        point=point,
        used=found.used,
        working=_working(judged),
        is_close=any(one.is_close for one in judged.points),
    )
