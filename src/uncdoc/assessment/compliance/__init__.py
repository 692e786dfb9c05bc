"""Requirements, regulations and period totals."""

from dataclasses import dataclass

from uncdoc.assessment.json_values import Json
from uncdoc.errors import Finding, Problems
from uncdoc.evaluation.results import Evaluation
from uncdoc.project.load import Project


@dataclass(frozen=True)
class Compliance:
    findings: tuple[Finding, ...] = ()

    def as_text(self) -> list[str]:
        """Paragraphs for `uncdoc eval`."""
        return []

    def as_json(self) -> Json:
        """Top-level keys of results.json."""
        return {}


def assess_compliance(project: Project, evaluation: Evaluation, problems: Problems) -> Compliance:
    return Compliance()
