"""The compliance part of the document."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from uncdoc.report.views.common import VerdictLine, ViewContext

if TYPE_CHECKING:  # a project without requirements does not pay for importing them
    from uncdoc.report.views.compliance.regulations import RegulationView
    from uncdoc.report.views.compliance.requirements import RequirementView
    from uncdoc.report.views.compliance.submission import SubmissionView
    from uncdoc.report.views.compliance.totals import TotalView


@dataclass(frozen=True)
class ComplianceView:
    """The requirements, the regulations behind them, the totals and a station's opening page."""

    verdicts: tuple[VerdictLine, ...]
    requirements: tuple[RequirementView, ...]
    regulations: tuple[RegulationView, ...]
    totals: tuple[TotalView, ...]
    submission: SubmissionView | None


def compliance_view(context: ViewContext) -> ComplianceView | None:
    """The sections on compliance, or None for a project without a requirement, a total or a station."""
    compliance = context.dossier.compliance
    is_station = bool(context.dossier.project.spec.station)
    if not (compliance.judged or compliance.totals or is_station):
        return None
    from uncdoc.report.views.compliance.calibrations import calibration_view
    from uncdoc.report.views.compliance.regulations import regulation_views
    from uncdoc.report.views.compliance.requirements import by_rule, condensed, requirement_view, verdict
    from uncdoc.report.views.compliance.submission import submission_view
    from uncdoc.report.views.compliance.totals import total_view

    views = {judged.id: requirement_view(context, judged) for judged in compliance.requirements}
    views |= {judged.id: calibration_view(context, judged) for judged in compliance.calibrations}
    requirements = tuple(views[judged.id] for judged in compliance.judged)
    rows = by_rule(condensed(requirements) if is_station else requirements)
    return ComplianceView(
        verdicts=tuple(verdict(view, has_opening_page=is_station) for view in requirements),
        requirements=rows,
        regulations=regulation_views(context),
        totals=tuple(total_view(context, total) for total in compliance.totals.values()),
        submission=submission_view(context, rows),
    )
