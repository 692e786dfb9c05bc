"""Inter-laboratory comparisons."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from uncdoc.assessment.json_values import Json
from uncdoc.assessment.sections import Qualify, StatedResult, Verdict
from uncdoc.errors import Finding, Invalid, Problems, ProjectError, listed, nearest, quoted
from uncdoc.expression.units import Unit
from uncdoc.findings.entry import Part
from uncdoc.project.load import Project

if TYPE_CHECKING:  # a project without comparisons does not pay for importing them
    from uncdoc.assessment.comparisons.outcomes import Comparison, Equivalence

__all__ = ["Comparisons", "compare", "overall_outcome"]


@dataclass(frozen=True)
class Comparisons:
    """Every comparison of the project."""

    by_id: Mapping[str, Comparison] = field(default_factory=dict)
    findings: tuple[Finding, ...] = ()
    broken: frozenset[str] = frozenset()  # ids whose problems have been reported
    round_up: bool = False

    def get(self, name: str) -> Comparison:
        """The comparison with this id.

        Raises Invalid with the nearest id, or an empty ProjectError for a faulty comparison.
        """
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

    def as_text(self, qualify: Qualify) -> list[str]:
        """Paragraphs for `uncdoc eval`."""
        if not self.by_id:
            return []
        from uncdoc.assessment.comparisons.output import comparison_text

        paragraphs: list[str] = []
        for comparison in self.by_id.values():
            paragraphs += comparison_text(comparison)
        return paragraphs

    def as_json(self) -> Json:
        """Top-level keys of results.json."""
        if not self.by_id:
            return {"comparisons": {}}
        from uncdoc.assessment.comparisons.output import comparison_json

        return {"comparisons": {name: comparison_json(found) for name, found in self.by_id.items()}}

    def verdicts(self) -> Iterator[Verdict]:
        """The overall outcome of each comparison."""
        for name, comparison in self.by_id.items():
            own = Part.COMPARISON.named(name)
            yield Verdict(own, overall_outcome(comparison), parts=(own,))

    def stated_results(self) -> Iterator[StatedResult]:
        """The reference values and the degrees of equivalence."""
        for comparison in self.by_id.values():
            yield from _stated_results(comparison, self.round_up)


def overall_outcome(comparison: Comparison) -> str:
    """One word for a whole comparison: the worst that any of its points shows."""
    if not comparison.spec.reference and not all(point.consistent for point in comparison.points):
        return "inconsistent" if comparison.spec.method == "weighted-mean" else "excess scatter"
    if comparison.count("discrepant"):
        return "discrepant"
    return "inconclusive" if comparison.count("inconclusive") else "consistent"


def _stated_results(comparison: Comparison, round_up: bool) -> Iterator[StatedResult]:
    from uncdoc.assessment.comparisons.outcomes import K, describe

    def stated(label: str, name: str, unit: Unit, value: float, U: float) -> StatedResult:
        key = f"comparisons/{comparison.id}, {label}"
        title = f"{comparison.title}, {label}"
        return StatedResult(
            id=key, title=title, name=name, unit=unit, value=value, U=U, k=K, round_up=round_up
        )

    for point in comparison.points:
        place = f", {describe(point.at, comparison.point_units)}" if point.at else ""
        for loop, reference in point.references.items():
            label = f"reference value of loop {loop}" if loop else "reference value"
            yield stated(label + place, "x_ref", comparison.unit, reference.value, K * reference.u)
        for lab, result in point.labs.items():
            yield stated(lab + place, "d", comparison.unit.difference(), result.d, result.U)


def compare(project: Project, problems: Problems) -> Comparisons:
    """Every comparison of the project, analysed. A faulty one is reported and left out."""
    by_id = {}
    findings = []
    for name, spec in project.comparisons.items():
        from uncdoc.assessment.comparisons.analysis import analyse

        with problems.at(spec.where):
            by_id[name], found = analyse(project, name)
            findings += found
    unread = {name.removeprefix("comparisons/") for name in project.broken if name.startswith("comparisons/")}
    broken = frozenset(unread | (project.comparisons.keys() - by_id.keys()))
    return Comparisons(by_id, tuple(findings), broken, round_up=project.spec.rounding == "up")
