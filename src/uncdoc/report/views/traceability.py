"""The traceability part of the document."""

from dataclasses import dataclass

from uncdoc.report.views.common import Setting, Verdict


@dataclass(frozen=True)
class TraceabilityView:
    verdicts: tuple[Verdict, ...] = ()


def traceability_view(setting: Setting) -> TraceabilityView | None:
    return None
