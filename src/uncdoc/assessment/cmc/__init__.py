"""Calibration and measurement capabilities."""

from dataclasses import dataclass

from uncdoc.assessment.comparisons import Comparisons
from uncdoc.assessment.json_values import Json
from uncdoc.errors import Finding, Problems
from uncdoc.evaluation.results import Evaluation
from uncdoc.project.load import Project


@dataclass(frozen=True)
class Capabilities:
    findings: tuple[Finding, ...] = ()

    def as_text(self) -> list[str]:
        """Paragraphs for `uncdoc eval`."""
        return []

    def as_json(self) -> Json:
        """Top-level keys of results.json."""
        return {}


def assess_capabilities(
    project: Project, evaluation: Evaluation, comparisons: Comparisons, problems: Problems
) -> Capabilities:
    return Capabilities()
