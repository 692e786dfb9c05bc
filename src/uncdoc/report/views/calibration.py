"""The calibration part of the document."""

from dataclasses import dataclass

from uncdoc.report.views.common import Setting, Verdict


@dataclass(frozen=True)
class CalibrationView:
    verdicts: tuple[Verdict, ...] = ()


def calibration_view(setting: Setting) -> CalibrationView | None:
    return None
