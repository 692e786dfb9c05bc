"""The compliance part of the document."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from uncdoc.report.views.common import Setting, Verdict

if TYPE_CHECKING:  # a project without requirements does not pay for importing them
    from uncdoc.report.views.regulations import RegulationView
    from uncdoc.report.views.requirements import RequirementView
    from uncdoc.report.views.submission import SubmissionView
    from uncdoc.report.views.totals import TotalView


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
    from uncdoc.report.views.regulations import regulation_views
    from uncdoc.report.views.requirements import requirement_view, verdict
    from uncdoc.report.views.submission import submission_view
    from uncdoc.report.views.totals import total_view

    requirements = tuple(requirement_view(setting, judged) for judged in compliance.requirements)
    return ComplianceView(
        tuple(map(verdict, requirements)),
        requirements,
        regulation_views(setting),
        tuple(total_view(setting, total) for total in compliance.totals.values()),
        submission_view(setting),
    )
