"""For the annex: what each U is made of, with the single runs, so that it can be computed again."""

from collections.abc import Sequence
from dataclasses import dataclass

from markupsafe import Markup, escape

from uncdoc.assessment.calibration.prefixes import result_in_row
from uncdoc.assessment.calibration.results import CertifiedPart, CertifiedPoint
from uncdoc.expression.units import Unit
from uncdoc.report import figures
from uncdoc.report.links import anchor
from uncdoc.report.views.calibration.results import STAGE_LABELS, Column
from uncdoc.report.views.common import Grid, ViewContext

_MOST_RUNS_LISTED = 12


@dataclass(frozen=True)
class EvaluationView:
    """How the uncertainty of one part was evaluated."""

    budget: str  # its anchor
    pooled: Markup | str  # the source of a pooled s; empty where the runs' own is used
    has_scatter: bool  # anything is added to the budget for it
    has_series: bool
    has_standards: bool  # that its rows name
    tables: tuple[Grid, ...]


def evaluation_view(context: ViewContext, part: CertifiedPart) -> EvaluationView:
    """One part's account in the annex, with a table for each stage."""
    runs = part.spec.runs
    pooled: Markup | str = ""
    if earlier := part.spec.pooled:
        pooled = (escape(f"{earlier.s.text} ") + context.cite(earlier.source)).strip()
    return EvaluationView(
        budget=anchor("budget", part.output.budget),
        pooled=pooled,
        has_scatter=any(point.s is not None for point in part.points),
        has_series=bool(runs.series),
        has_standards=bool(runs.standards),
        tables=tuple(_table(part, points) for points in part.stages.values()),
    )


def _table(part: CertifiedPart, points: Sequence[CertifiedPoint]) -> Grid:
    unit = part.output.unit
    has_prefixes = any(result_in_row(part, unit, point).exponent for point in points)
    scales = [10.0 ** result_in_row(part, unit, point).exponent for point in points]

    def heading(label: str, of: Unit) -> Markup:
        if has_prefixes or not of.parts:
            return Markup(label)
        return Markup(label) + Markup("<br>in {}").format(figures.unit(of))

    def uncertainties(label: str, numbers: list[float | None]) -> Column:
        cells = []
        for number, scale in zip(numbers, scales, strict=True):
            cells.append("–" if number is None else figures.number(number * scale, 3))
        return heading(label, unit.difference()), cells

    columns: list[Column] = [
        ("Point", [point.label for point in points]),
        (heading("Single runs", unit), list(map(_runs, points, scales))),
        uncertainties("<i>s</i>", [point.s for point in points]),
        uncertainties("<i>u</i><sub>budget</sub>", [point.u_budget for point in points]),
        uncertainties("<i>u</i>", [point.evaluated.u for point in points]),
        (Markup("<i>ν</i>"), [figures.dof(point.evaluated.dof) for point in points]),
        uncertainties("<i>k u</i>", [point.evaluated.U for point in points]),
    ]
    if part.capabilities:
        columns.append(uncertainties("CMC", [point.cmc for point in points]))
    if has_prefixes:
        columns.append(("Unit", [figures.unit(result_in_row(part, unit, point).unit) for point in points]))
    headings, cells = zip(*columns, strict=True)
    return Grid(headings, tuple(zip(*cells, strict=True)), STAGE_LABELS.get(points[0].stage, ""))


def _runs(point: CertifiedPoint, scale: float) -> str:
    """A point's single runs, or their range where they are many."""
    decimals = figures.decimals_for(point.evaluated.U * scale, 3)
    runs = [x * scale for x in point.runs]
    if len(runs) > _MOST_RUNS_LISTED:
        low, high = (figures.fixed(x, decimals) for x in (min(runs), max(runs)))
        return f"{len(runs)} runs, from {low} to {high}"
    return "\u2002 ".join(figures.fixed(x, decimals) for x in runs)
