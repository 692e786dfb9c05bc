"""The chain from each result to the SI."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import TYPE_CHECKING

from uncdoc.assessment.json_values import Json
from uncdoc.assessment.sections import Qualify, StatedResult, Verdict
from uncdoc.assessment.traceability.chain import build_chain
from uncdoc.assessment.traceability.consistency import drift_findings, shrinking_findings
from uncdoc.assessment.traceability.links import about, link_findings
from uncdoc.assessment.traceability.register import RegisterEntry, register_entry
from uncdoc.assessment.traceability.uses import all_results, find_uses
from uncdoc.assessment.traceability.validity import Summed, date_findings
from uncdoc.errors import Finding, Problems, listed, quoted
from uncdoc.evaluation.certificates.ranges import range_findings
from uncdoc.evaluation.results import Evaluation
from uncdoc.findings.entry import Aspect
from uncdoc.findings.traceability import SCAN_MISSING
from uncdoc.gum.loops import strong_components
from uncdoc.project.load import Project

if TYPE_CHECKING:  # a project without certificates does not pay for importing it
    from uncdoc.assessment.traceability.history import History

TRACEABILITY = "traceability"  # the id of its verdict


@dataclass(frozen=True)
class Traceability:
    """The register of certificates, and what was found about their chain."""

    findings: tuple[Finding, ...] = ()
    register: Mapping[str, RegisterEntry] = field(default_factory=dict)
    day: date | None = None  # on which the certificates were judged
    unsupported: tuple[str, ...] = ()  # results with no certificate behind them
    histories: tuple["History", ...] = ()

    def as_json(self) -> Json:
        """Top-level keys of results.json."""
        if not self.register:
            return {}
        results: dict[str, list[str]] = {}
        for entry in self.register.values():
            for result in entry.results:
                results.setdefault(result, []).append(entry.id)
        certificates = {name: entry.as_json() for name, entry in self.register.items()}
        day = self.day.isoformat() if self.day else None
        return {"traceability": {"date": day, "certificates": certificates, "results": results}}

    def as_text(self, qualify: Qualify) -> list[str]:
        """Nothing: `uncdoc eval` prints only the findings about the chain."""
        return []

    def verdicts(self) -> Iterator[Verdict]:
        """Whether the chain is unbroken."""
        if self.register:
            yield Verdict(TRACEABILITY, self._outcome(), parts=None, aspects=frozenset({Aspect.TRACEABILITY}))

    def stated_results(self) -> Iterator[StatedResult]:
        """Nothing, since the figures of certificates are inputs."""
        return iter(())

    def _outcome(self) -> str:
        """How far the chain reaches. Whether its links hold is a matter of the findings."""
        live = [entry for entry in self.register.values() if entry.live]
        if not all(entry.grounded for entry in live):
            return "broken"
        if not any(entry.results for entry in live):
            return "not cited"
        return "incomplete" if self.unsupported else "unbroken"


def trace(
    project: Project, evaluation: Evaluation, problems: Problems, on: date | None, summed: Summed
) -> Traceability:
    """The register of certificates, and the findings about their chain.

    `on` judges the certificates at another day than the document's.
    """
    if not project.certificates or not _successions_end(project, problems):
        return Traceability()
    from uncdoc.assessment.traceability.history import follow_standards

    engine = evaluation.engine
    day = on or project.spec.date
    chain = build_chain(project, find_uses(project, engine, on), all_results(engine))
    register = {
        name: register_entry(name, project, chain, problems)
        for name in project.certificates
        if name in chain.live or not project.only
    }
    # A budget that is evaluated outside any project has no date to judge by.
    dated = bool(on or project.spec.where.file)
    histories, moved = follow_standards(engine, chain)
    findings: list[Finding] = []
    if dated:
        findings += date_findings(project, chain, on, summed)
    findings += link_findings(project, chain, day)
    findings += shrinking_findings(engine, chain, register)
    findings += drift_findings(engine, chain, day if dated else None, summed)
    findings += moved
    for name, entry in register.items():
        if entry.spec.file and not entry.sha256:
            where = entry.spec.at("file")
            file = quoted(entry.spec.file)
            findings.append(about(project, chain, name, SCAN_MISSING, where, file=file))
    for name, state in engine.nominal.items():
        if name not in evaluation.budgets:  # behind the one budget that was asked for
            findings += range_findings(project, state)
    return Traceability(
        findings=tuple(findings),
        register=register,
        day=day if dated else None,
        unsupported=_unsupported(evaluation, register),
        histories=histories,
    )


def _unsupported(evaluation: Evaluation, register: Mapping[str, RegisterEntry]) -> tuple[str, ...]:
    """The ids of the results that rest on no certificate."""
    supported: set[str] = set()
    for entry in register.values():
        supported.update(entry.results)
    results = []
    for evaluated in evaluation.budgets.values():
        if not evaluated.budget.composition:  # whose fractions are inputs of other budgets, and no results
            results += [result.output.id for result in evaluated.outputs.values()]
    return tuple(result for result in results if result not in supported)


def _successions_end(project: Project, problems: Problems) -> bool:
    """Whether 'supersedes' never goes in a circle. Adds a problem where it does."""
    specs = project.certificates
    graph = {name: [spec.supersedes] for name, spec in specs.items() if spec.supersedes}
    circles = [group for group in strong_components(graph) if len(group) > 1 or graph[group[0]] == group]
    for group in circles:
        cause = f"'supersedes' goes in a circle, through {listed(group)}."
        problems.add(specs[group[0]].at("supersedes"), cause, "Name the same item's previous certificate.")
    return not circles
