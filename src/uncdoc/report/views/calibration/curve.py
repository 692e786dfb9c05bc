"""The chart of a part's results, with their U and their limits."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from markupsafe import Markup

from uncdoc.assessment.calibration.results import BEFORE, CertifiedPart, CertifiedPoint
from uncdoc.expression.units import Unit
from uncdoc.report import charts, figures
from uncdoc.report.certificate_wording import Wording
from uncdoc.report.languages import Language
from uncdoc.report.maths import plain_symbol
from uncdoc.report.views.calibration.results import STAGE_LABELS

# A tick's label with a decimal point, which the certificate's language may write otherwise.
_TICK = re.compile(r">−?[\d\u202f]+\.\d+(\u202f×[^<]*)?</text>")
_HEIGHT = 210  # px: a short table, its chart and the statement of conformity then fit on one page


class _Limits(NamedTuple):
    """The limits at one place along the chart. A side without one is infinite."""

    x: float
    lower: float
    upper: float


def error_curve(wording: Wording, part: CertifiedPart) -> Markup:
    """A part's chart. Nothing for one point, or for several ranges or prefixes, which have no common scale."""
    language = wording.language
    abscissa = part.abscissa
    stages = part.stages
    if len(part.points) < 2 or len({(point.range, point.row_unit) for point in part.points}) > 1:
        return Markup()
    labels = tuple(dict.fromkeys(point.label for point in part.points))
    positions = {label: index for index, label in enumerate(labels)}

    def x(point: CertifiedPoint) -> float:
        return positions[point.label] if point.at is None else point.at

    series = []
    for stage, points in reversed(stages.items()):
        ordered = sorted(points, key=x)
        is_superseded = stage == BEFORE and len(stages) > 1
        series.append(
            charts.Series(
                x=[x(point) for point in ordered],
                y=[point.value for point in ordered],
                label=language.say(STAGE_LABELS[stage]) if stage else "",
                line=bool(abscissa) and not is_superseded,  # its dashes would look like the limits'
                marks=True,
                hollow=is_superseded,
                errors=[float(point.printed_U) for point in ordered],
            )
        )
    limits = [_Limits(*row) for row in part.limits]
    if not limits:  # they are known at the points only
        for point in part.points:
            if point.decision:
                limits.append(_Limits(x(point), point.decision.lower, point.decision.upper))
        limits.sort()
    series += _limit_lines(limits, language.say("Limits"))
    places = [x(point) for point in part.points]
    along = language.say("Point")
    if abscissa:
        along = _axis_label(language, wording.translated(abscissa.description), abscissa.name, abscissa.unit)
    chart = charts.Chart(
        description=language.say(
            "{quantity} at each point, with its expanded uncertainty", quantity=wording.measurand(part)
        ),
        series=series,
        x_label=along,
        y_label=_axis_label(language, wording.kind(part), part.output.name, part.output.unit),
        log_x=bool(abscissa and not abscissa.unit.offset) and charts.spreads_by_ratio(places),
        from_zero=part.spec.kind != "value",
        categories=() if abscissa else labels,
        height=_HEIGHT,
    )
    return Markup(_TICK.sub(lambda tick: language.number(tick[0]), str(charts.svg(chart))))


def _axis_label(language: Language, words: str, name: str, unit: Unit) -> str:
    label = f"{words} {plain_symbol(name)}" if 0 < len(words) < 60 else plain_symbol(name)
    if not unit.parts:
        return label
    return label + " " + language.say("in {unit}", unit=figures.unit(unit))


def _limit_lines(limits: Sequence[_Limits], label: str) -> list[charts.Series]:
    """The lines of the lower and the upper limit, each with a gap where there is none."""
    lower = [row.lower for row in limits]
    upper = [row.upper for row in limits]
    lines = []
    for side in (lower, upper):
        if any(map(math.isfinite, side)):
            lines.append([y if math.isfinite(y) else math.nan for y in side])
    return charts.limit_lines([row.x for row in limits], lines, label)
