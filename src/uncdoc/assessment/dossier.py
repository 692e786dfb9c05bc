"""Everything that is known about a project, before any of it is rendered."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date

from uncdoc.assessment.calibration import Calibration, calibrate
from uncdoc.assessment.cmc import Capabilities, assess_capabilities
from uncdoc.assessment.comparisons import Comparisons, compare
from uncdoc.assessment.compliance import Compliance, assess_compliance
from uncdoc.assessment.traceability import Traceability, trace
from uncdoc.errors import Finding, Problems
from uncdoc.evaluation.results import Evaluation
from uncdoc.project.load import Project


@dataclass(frozen=True)
class Dossier:
    project: Project
    evaluation: Evaluation
    compliance: Compliance
    traceability: Traceability
    comparisons: Comparisons
    capabilities: Capabilities
    calibration: Calibration
    findings: tuple[Finding, ...]  # open ones first


def assess(project: Project, evaluation: Evaluation, problems: Problems, on: date | None = None) -> Dossier:
    """`on` judges the certificates at another day than the document's."""
    compliance = assess_compliance(project, evaluation, problems)
    traceability = trace(project, evaluation, problems, on, compliance.days(evaluation))
    comparisons = compare(project, problems)
    capabilities = assess_capabilities(project, evaluation, comparisons, problems)
    calibration = calibrate(project, evaluation, capabilities, problems)
    parts = (compliance, calibration, capabilities, traceability, comparisons, evaluation)
    findings = _with_reasons(project, [finding for part in parts for finding in part.findings])
    return Dossier(
        project, evaluation, compliance, traceability, comparisons, capabilities, calibration, findings
    )


def _with_reasons(project: Project, findings: Iterable[Finding]) -> tuple[Finding, ...]:
    marked: dict[object, Finding] = {}
    for finding in findings:
        subjects = ("", finding.subject, finding.subject.rpartition(".")[0], finding.where.file)
        reasons = [
            a.reason for a in project.spec.accepted if a.code == finding.code and a.subject in subjects
        ]
        # An instrument or a copied budget gives the same finding wherever it is used.
        key = finding.code, finding.where, finding.message, bool(reasons)
        marked.setdefault(key, replace(finding, accepted=" ".join(reasons)))
    return tuple(sorted(marked.values(), key=lambda finding: bool(finding.accepted)))
