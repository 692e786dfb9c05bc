"""Calibration and measurement capabilities (ILAC P14)."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from uncdoc.assessment.comparisons import Comparisons
from uncdoc.assessment.json_values import Json
from uncdoc.errors import Finding, Invalid, Problems, ProjectError, nearest, quoted
from uncdoc.evaluation.results import Evaluation
from uncdoc.project.load import Project

if TYPE_CHECKING:
    from uncdoc.assessment.cmc.capability import Capability


@dataclass(frozen=True)
class Capabilities:
    entries: Mapping[str, "Capability"] = field(default_factory=dict)
    findings: tuple[Finding, ...] = ()
    faulty: frozenset[str] = frozenset()  # ids whose own problems were reported

    def get(self, name: str) -> "Capability":
        """The CMC with this id, whose `U` gives it at any points. Call it inside `problems.at(where)`."""
        if name in self.entries:
            return self.entries[name]
        if name in self.faulty:
            raise ProjectError([])
        raise Invalid(
            f"There is no CMC {quoted(name)}.",
            nearest(name, self.entries) + "Describe it under 'cmc' in project.yaml.",
        )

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
