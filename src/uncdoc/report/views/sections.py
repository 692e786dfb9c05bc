"""The pages of each section of a dossier."""

from collections.abc import Callable
from typing import Protocol

from uncdoc.report.views.calibration.section import calibration_view
from uncdoc.report.views.cmc.section import cmc_view
from uncdoc.report.views.common import VerdictLine, ViewContext
from uncdoc.report.views.comparisons.section import comparisons_view
from uncdoc.report.views.compliance.section import compliance_view
from uncdoc.report.views.traceability.section import traceability_view


class SectionView(Protocol):
    """Finished text for a template, with the section's lines for the summary."""

    @property
    def verdicts(self) -> tuple[VerdictLine, ...]:
        """The section's lines for the summary."""


# By the name that templates know it by. A section that the project does not have gives None.
SECTION_VIEWS: dict[str, Callable[[ViewContext], SectionView | None]] = {
    "compliance": compliance_view,
    "calibration": calibration_view,
    "capabilities": cmc_view,
    "comparisons": comparisons_view,
    "traceability": traceability_view,
}
