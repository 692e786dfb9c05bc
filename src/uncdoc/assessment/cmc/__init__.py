"""Calibration and measurement capabilities (ILAC P14)."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from uncdoc.assessment.comparisons import Comparisons
from uncdoc.assessment.json_values import Json
from uncdoc.assessment.sections import Qualify, StatedResult, Verdict
from uncdoc.errors import Finding, Invalid, Problems, ProjectError, nearest, quoted
from uncdoc.evaluation.results import Evaluation
from uncdoc.findings.entry import Part
from uncdoc.project.load import Project

if TYPE_CHECKING:
    from uncdoc.assessment.cmc.capability import Capability


@dataclass(frozen=True)
class Capabilities:
    """The scope of accreditation."""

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

    def as_text(self, qualify: Qualify) -> list[str]:
        """Paragraphs for `uncdoc eval`."""
        if not self.entries:
            return []
        from uncdoc.assessment.cmc.output import entry_text

        return [
            entry_text(entry, qualify(Part.CMC.named(name), entry.status))
            for name, entry in self.entries.items()
        ]

    def as_json(self) -> Json:
        """Top-level keys of results.json."""
        if not self.entries:
            return {}
        from uncdoc.assessment.cmc.output import entry_json

        return {"cmc": {name: entry_json(entry) for name, entry in self.entries.items()}}

    def verdicts(self) -> Iterator[Verdict]:
        """Whether each CMC is supported."""
        for name, entry in self.entries.items():
            own = Part.CMC.named(name)
            cited = [Part.COMPARISON.named(evidence.comparison.id) for evidence in entry.evidence]
            yield Verdict(own, entry.status, (entry.output,) if entry.output else (), (own, *cited))

    def stated_results(self) -> Iterator[StatedResult]:
        """Nothing, since a CMC is no measured result."""
        return iter(())


def assess_capabilities(
    project: Project, evaluation: Evaluation, comparisons: Comparisons, problems: Problems
) -> Capabilities:
    """Every CMC of the project, with the findings about them."""
    if not project.spec.cmc:
        return Capabilities()
    from uncdoc.assessment.cmc.covered import unlisted_findings
    from uncdoc.assessment.cmc.entries import assess_entry

    entries = {}
    findings = []
    for name, spec in project.spec.cmc.items():
        with problems.at(spec.where):
            entries[name], found = assess_entry(name, spec, evaluation, comparisons)
            findings += found
    findings += unlisted_findings(entries.values(), evaluation)
    return Capabilities(entries, tuple(findings), frozenset(project.spec.cmc.keys() - entries.keys()))
