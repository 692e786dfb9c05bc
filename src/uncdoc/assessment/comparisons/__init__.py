"""Inter-laboratory comparisons."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from uncdoc.assessment.comparisons.outcomes import Comparison, Equivalence
from uncdoc.assessment.comparisons.output import comparison_json, comparison_text
from uncdoc.assessment.json_values import Json
from uncdoc.errors import Finding, Invalid, Problems, ProjectError, listed, nearest, quoted
from uncdoc.project.load import Project

__all__ = ["Comparison", "Comparisons", "Equivalence", "compare"]


@dataclass(frozen=True)
class Comparisons:
    by_id: Mapping[str, Comparison] = field(default_factory=dict)
    findings: tuple[Finding, ...] = ()
    broken: frozenset[str] = frozenset()  # ids whose problems have been reported

    def get(self, name: str) -> Comparison:
        """Raises Invalid with the nearest id, or an empty ProjectError for a faulty comparison."""
        if name in self.broken:
            raise ProjectError([])
        if name not in self.by_id:
            raise Invalid(
                f"There is no comparison {quoted(name)}.",
                nearest(name, self.by_id) + "Give the name of a file in comparisons/, without .yaml.",
            )
        return self.by_id[name]

    def results_of(self, name: str, lab: str) -> tuple[Equivalence, ...]:
        """One laboratory's results in one comparison, one for each point that it measured; never none.

        Their unit is `get(name).unit`, and the units of their `at` are `get(name).point_units`.
        Raises as `get` does, and Invalid for a laboratory that is unknown or withdrew.
        """
        comparison = self.get(name)
        if lab in comparison.labs:
            return tuple(point.labs[lab] for point in comparison.points if lab in point.labs)
        if any(entry.lab == lab for entry in comparison.spec.withdrawn):
            raise Invalid(f"{quoted(lab)} withdrew from {quoted(name)}.", "Cite another comparison.")
        raise Invalid(
            f"The comparison {quoted(name)} has no result of {quoted(lab)}.",
            f"{nearest(lab, comparison.labs)}Its laboratories are {listed(comparison.labs[:30])}.",
        )

    def as_text(self) -> list[str]:
        """Paragraphs for `uncdoc eval`."""
        return [part for comparison in self.by_id.values() for part in comparison_text(comparison)]

    def as_json(self) -> Json:
        """Top-level keys of results.json."""
        return {"comparisons": {name: comparison_json(found) for name, found in self.by_id.items()}}


def compare(project: Project, problems: Problems) -> Comparisons:
    by_id, findings = {}, []
    for name, spec in project.comparisons.items():
        from uncdoc.assessment.comparisons.analysis import analyse

        with problems.at(spec.where):
            by_id[name], found = analyse(project, name)
            findings += found
    unread = {name.removeprefix("comparisons/") for name in project.broken if name.startswith("comparisons/")}
    return Comparisons(
        by_id, tuple(findings), frozenset(unread | (project.comparisons.keys() - by_id.keys()))
    )
