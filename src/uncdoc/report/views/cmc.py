"""The cmc part of the document."""

from dataclasses import dataclass

from uncdoc.report.views.common import Setting, Verdict


@dataclass(frozen=True)
class CapabilitiesView:
    verdicts: tuple[Verdict, ...] = ()


def cmc_view(setting: Setting) -> CapabilitiesView | None:
    return None
