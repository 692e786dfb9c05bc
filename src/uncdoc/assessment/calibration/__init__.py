"""A calibration certificate that the laboratory issues."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from uncdoc.assessment.cmc import Capabilities
from uncdoc.assessment.json_values import Json
from uncdoc.errors import Finding, Problems
from uncdoc.evaluation.results import Evaluation
from uncdoc.project.load import Project

if TYPE_CHECKING:
    from uncdoc.assessment.calibration.results import Certificate


@dataclass(frozen=True)
class Calibration:
    certificate: "Certificate | None" = None
    findings: tuple[Finding, ...] = ()

    def as_text(self) -> list[str]:
        """Paragraphs for `uncdoc eval`."""
        if not self.certificate:
            return []
        from uncdoc.assessment.calibration.listing import certificate_text

        return certificate_text(self.certificate)

    def as_json(self) -> Json:
        """Top-level keys of results.json."""
        if not self.certificate:
            return {}
        from uncdoc.assessment.calibration.listing import certificate_json

        return {"calibration": certificate_json(self.certificate)}


def calibrate(
    project: Project, evaluation: Evaluation, capabilities: Capabilities, problems: Problems
) -> Calibration:
    if spec := project.spec.calibration:
        from uncdoc.assessment.calibration.certify import certify

        with problems.at(spec.where):
            return Calibration(*certify(spec, evaluation.engine, capabilities))
    return Calibration()
