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
        if not self.entries:
            return []
        from uncdoc.assessment.cmc.output import entry_text

        return [entry_text(entry) for entry in self.entries.values()]

    def as_json(self) -> Json:
        """Top-level keys of results.json."""
        if not self.entries:
            return {}
        from uncdoc.assessment.cmc.output import entry_json

        return {"cmc": {name: entry_json(entry) for name, entry in self.entries.items()}}


def assess_capabilities(
    project: Project, evaluation: Evaluation, comparisons: Comparisons, problems: Problems
) -> Capabilities:
    if not project.spec.cmc:
        return Capabilities()
    from uncdoc.assessment.cmc.entries import assess_entry

    entries, findings = {}, []
    for name, spec in project.spec.cmc.items():
        with problems.at(spec.where):
            entries[name], found = assess_entry(name, spec, evaluation, comparisons)
            findings += found
    return Capabilities(entries, tuple(findings), frozenset(project.spec.cmc.keys() - entries.keys()))
