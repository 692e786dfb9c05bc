"""The chain from each result to the SI."""

from dataclasses import dataclass
from datetime import date

from uncdoc.assessment.json_values import Json
from uncdoc.errors import Finding, Problems
from uncdoc.evaluation.results import Evaluation
from uncdoc.project.load import Project


@dataclass(frozen=True)
class Traceability:
    findings: tuple[Finding, ...] = ()

    def as_json(self) -> Json:
        """Top-level keys of results.json."""
        return {}


def trace(
    project: Project, evaluation: Evaluation, problems: Problems, on: date | None = None
) -> Traceability:
    return Traceability()
