"""The comparisons part of the document."""

from dataclasses import dataclass

from uncdoc.report.links import anchor
from uncdoc.report.views.common import Setting, Verdict


@dataclass(frozen=True)
class ComparisonsView:
    verdicts: tuple[Verdict, ...] = ()


def comparisons_view(setting: Setting) -> ComparisonsView | None:
    return None


def comparison_anchor(name: str) -> str:
    """The id of a comparison's section."""
    return anchor("comparison", name)
