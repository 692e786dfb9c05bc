"""A requirement on a certificate as a row of limit, figure, margin and verdict."""

import re
from collections.abc import Iterator

from markupsafe import Markup

from uncdoc.assessment.compliance.calibrations import JudgedCalibration
from uncdoc.assessment.compliance.judgement import telling_digits
from uncdoc.evaluation.certificates.labels import certificate_label
from uncdoc.report import figures
from uncdoc.report.views.common import ViewContext
from uncdoc.report.views.compliance.requirements import RequirementView, basis_of, outcome


def _limit_notes(judged: JudgedCalibration) -> Iterator[Markup]:
    """Sentences on a limit that varies, under which the worst point need not have the largest figure."""

    def amount(x: float, *, trim: bool = False) -> str:
        return figures.with_unit(figures.number(x, 3, trim=trim), judged.unit)

    limit_below = judged.rule.spec.limit_below
    transition = judged.spec.transition
    if transition and limit_below:
        flow = figures.as_typed(transition.text)
        yield Markup("Below {} the limit is {}.").format(flow, figures.as_typed(limit_below))
    largest = max(judged.points, key=lambda point: point.comparison.U)
    if amount(largest.comparison.U) != amount(judged.deciding.U):
        yield Markup(
            "The worst point uses most of its limit; the largest {} is {} of {} allowed, at {}."
        ).format(
            judged.figure_name,
            amount(largest.comparison.U),
            amount(largest.comparison.limit, trim=True),
            figures.as_typed(largest.at),
        )


def calibration_view(context: ViewContext, judged: JudgedCalibration) -> RequirementView:
    """The row of a requirement on a certificate's figures, at the point that decides."""
    found = judged.deciding
    digits = 3 if found.within else telling_digits(found.U, found.limit)
    word, good = outcome(context, judged)
    scope = figures.as_typed(judged.worst.at)
    if re.fullmatch(r"\d+ to \d+", judged.worst.at):
        scope = "points " + scope
    if len(judged.points) > 1:
        scope += f", the worst of {len(judged.points)}"
    notes: list[Markup | str] = [*judged.caveats, *_limit_notes(judged)]
    if doubt := context.doubt_note(judged.id):
        notes.append(doubt)
    label = certificate_label(context.dossier.project, judged.stated.certificate)
    return RequirementView(
        title=judged.spec.title or judged.rule.spec.title,
        basis=basis_of(context, judged.spec, judged.rule),
        subject=Markup("{}").format(label.title),
        scope=scope,
        limit=figures.with_unit(figures.number(found.limit, max(digits, 4), trim=True), judged.unit),
        limit_text="",
        U=figures.with_unit(figures.number(found.U, digits), judged.unit),
        k="",
        margin=figures.with_unit(figures.number(found.limit - found.U, 2), judged.unit),
        word=word,
        good=good,
        is_indicative=bool(judged.caveats),
        notes=tuple(notes),
        stretches=None,
        figure_name=judged.figure_name,
        is_repealed=judged.rule.regulation.repealed,
    )
