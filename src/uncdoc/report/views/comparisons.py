"""The comparisons part of the document."""

from dataclasses import dataclass

from uncdoc.report.views.common import Setting, Verdict


@dataclass(frozen=True)
class ComparisonsView:
    verdicts: tuple[Verdict, ...] = ()


def comparisons_view(setting: Setting) -> ComparisonsView | None:
    return None
