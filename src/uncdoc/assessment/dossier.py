"""Everything that is known about a project, before any of it is rendered."""

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from uncdoc.assessment.calibration import Calibration, calibrate
from uncdoc.assessment.cmc import Capabilities, assess_capabilities
from uncdoc.assessment.comparisons import Comparisons, compare
from uncdoc.assessment.compliance import Compliance, assess_compliance
from uncdoc.assessment.doubts import findings_behind
from uncdoc.assessment.sections import Section, Verdict
from uncdoc.assessment.traceability import Traceability, trace
from uncdoc.errors import Finding, Problems
from uncdoc.evaluation.checks.tables import decimal_findings
from uncdoc.evaluation.results import Evaluation
from uncdoc.project.load import Project


@dataclass(frozen=True)
class Dossier:
    """A project with its results, and every judgement on them."""

    project: Project
    evaluation: Evaluation
    compliance: Compliance
    calibration: Calibration
    capabilities: Capabilities
    traceability: Traceability
    comparisons: Comparisons

    @property
    def sections(self) -> tuple[Section, ...]:
        """The parts of the dossier, in the order in which they are printed."""
        return self.compliance, self.calibration, self.capabilities, self.traceability, self.comparisons

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        """Every finding once, with the open ones first.

        An instrument or a copied budget gives the same finding wherever it is used.
        """
        distinct: dict[object, Finding] = {}
        for finding in self._raised:
            distinct.setdefault(_identity(finding), finding)
        return tuple(sorted(distinct.values(), key=lambda finding: bool(finding.accepted)))

    @cached_property
    def _raised(self) -> list[Finding]:
        raised = [finding for section in self.sections for finding in section.findings]
        raised += decimal_findings(self.project)  # only now has every table been read
        return [with_reason(self.project, finding) for finding in (*raised, *self.evaluation.findings)]

    @cached_property
    def verdicts(self) -> dict[str, Verdict]:
        """Every verdict, by its id."""
        return {verdict.id: verdict for section in self.sections for verdict in section.verdicts()}

    def findings_behind(self, verdict: Verdict) -> dict[int, Finding]:
        """The findings, open or accepted, that bear on a verdict, by their numbers in the document."""
        found = findings_behind(verdict, self._raised, self.evaluation.engine, self.traceability)
        numbers = {_identity(finding): number for number, finding in enumerate(self.findings, 1)}
        own = sorted({numbers[_identity(finding)] for finding in found})
        return {number: self.findings[number - 1] for number in own}

    def doubts(self, verdict_id: str) -> dict[int, Finding]:
        """The open findings that keep a verdict from being printed plainly."""
        behind = self.findings_behind(self.verdicts[verdict_id])
        return {number: finding for number, finding in behind.items() if not finding.accepted}

    def qualified(self, verdict_id: str, word: str) -> str:
        """A verdict's word as it may be printed: "met", or "met, in doubt"."""
        return f"{word}, in doubt" if self.doubts(verdict_id) else word


def assess(project: Project, evaluation: Evaluation, problems: Problems, on: date | None = None) -> Dossier:
    """Make every judgement on a project's results. `on` judges the certificates at another day than the document's."""
    compliance = assess_compliance(project, evaluation, problems)
    traceability = trace(project, evaluation, problems, on, compliance.days(evaluation))
    comparisons = compare(project, problems)
    capabilities = assess_capabilities(project, evaluation, comparisons, problems)
    calibration = calibrate(project, evaluation, capabilities, problems)
    return Dossier(
        project=project,
        evaluation=evaluation,
        compliance=compliance,
        calibration=calibration,
        capabilities=capabilities,
        traceability=traceability,
        comparisons=comparisons,
    )


def with_reason(project: Project, finding: Finding) -> Finding:
    """The finding with the reasons for which the project accepts it, if it does."""
    budget = finding.subject.rpartition(".")[0]
    subjects = ("", finding.subject, budget, finding.where.file)
    reasons = []
    for acceptance in project.spec.accepted:
        if acceptance.code == finding.code and acceptance.subject in subjects:
            reasons.append(acceptance.reason)
    return replace(finding, accepted=" ".join(reasons))


def _identity(finding: Finding) -> object:
    return finding.code, finding.where, finding.message, bool(finding.accepted)
