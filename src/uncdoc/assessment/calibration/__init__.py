"""A calibration certificate that the laboratory issues."""

from dataclasses import dataclass

from uncdoc.assessment.cmc import Capabilities
from uncdoc.assessment.json_values import Json
from uncdoc.errors import Finding, Problems
from uncdoc.evaluation.results import Evaluation
from uncdoc.project.load import Project


@dataclass(frozen=True)
class Calibration:
    findings: tuple[Finding, ...] = ()

    def as_text(self) -> list[str]:
        """Paragraphs for `uncdoc eval`."""
        return []

    def as_json(self) -> Json:
        """Top-level keys of results.json."""
        return {}


def calibrate(
    project: Project, evaluation: Evaluation, capabilities: Capabilities, problems: Problems
) -> Calibration:
    return Calibration()
