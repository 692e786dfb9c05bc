"""Inter-laboratory comparisons."""

from dataclasses import dataclass

from uncdoc.assessment.json_values import Json
from uncdoc.errors import Finding, Problems
from uncdoc.project.load import Project


@dataclass(frozen=True)
class Comparisons:
    findings: tuple[Finding, ...] = ()

    def as_text(self) -> list[str]:
        """Paragraphs for `uncdoc eval`."""
        return []

    def as_json(self) -> Json:
        """Top-level keys of results.json."""
        return {"comparisons": {}}


def compare(project: Project, problems: Problems) -> Comparisons:
    return Comparisons()
