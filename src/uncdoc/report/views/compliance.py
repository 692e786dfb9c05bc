"""The compliance part of the document, and the limits in a sweep's plot."""

from dataclasses import dataclass

import numpy as np

from uncdoc.evaluation.results import Result
from uncdoc.report import figures
from uncdoc.report.views.common import Setting, Verdict
from uncdoc.report.views.regulations import RegulationView, regulation_views
from uncdoc.report.views.requirements import RequirementView, requirement_view, verdict
from uncdoc.report.views.submission import SubmissionView, submission_view
from uncdoc.report.views.totals import TotalView, total_view


@dataclass(frozen=True)
class ComplianceView:
    verdicts: tuple[Verdict, ...]
    requirements: tuple[RequirementView, ...]
    regulations: tuple[RegulationView, ...]
    totals: tuple[TotalView, ...]
    submission: SubmissionView | None


def compliance_view(setting: Setting) -> ComplianceView | None:
    compliance = setting.dossier.compliance
    if not (compliance.requirements or compliance.totals or setting.dossier.project.spec.station):
        return None
    requirements = tuple(requirement_view(setting, judged) for judged in compliance.requirements)
    return ComplianceView(
        tuple(map(verdict, requirements)),
        requirements,
        regulation_views(setting),
        tuple(total_view(setting, total) for total in compliance.totals.values()),
        submission_view(setting),
    )


def limit_curves(setting: Setting, result: Result, relative: bool) -> list[tuple[str, list[float]]]:
    """Each limit on a swept result: its label, and its size at every point in % or in the result's unit."""
    curves: dict[tuple[float, ...], str] = {}
    sweep = setting.dossier.evaluation.budgets[result.output.budget].sweep
    for judged in setting.dossier.compliance.requirements:
        if sweep and judged.sweep and judged.output.id == result.output.id:
            plotted, points = sweep.outputs[result.output.name], judged.sweep.points
            # The plot is of U as the budget states it, so the limit is brought to that coverage.
            sizes = points.limit * plotted.k / points.k
            sizes = 100 * sizes / plotted.magnitude if relative else sizes
            label = f"Limit {figures.as_typed(judged.limit.text).unescape()}"
            label = label if len(label) < 40 else "Limit"
            label += "" if np.allclose(plotted.k, points.k, 1e-4) else ", converted to the budget’s coverage"
            curves.setdefault(tuple(float(f"{size:.9g}") for size in sizes), label)
    return [(label, list(sizes)) for sizes, label in curves.items()]
