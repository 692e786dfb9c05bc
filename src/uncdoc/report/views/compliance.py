"""The compliance part of the document."""

from dataclasses import dataclass

from uncdoc.evaluation.results import Result
from uncdoc.report.views.common import Setting, Verdict


@dataclass(frozen=True)
class ComplianceView:
    verdicts: tuple[Verdict, ...] = ()


def compliance_view(setting: Setting) -> ComplianceView | None:
    return None


def limit_curves(setting: Setting, result: Result, relative: bool) -> list[tuple[str, list[float]]]:
    """Each limit on a swept result: its label, and its size at every point in % or in the result's unit."""
    return []
