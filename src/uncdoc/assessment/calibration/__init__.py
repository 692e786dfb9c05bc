"""A calibration certificate that the laboratory issues."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from uncdoc.assessment.cmc import Capabilities
from uncdoc.assessment.json_values import Json
from uncdoc.assessment.sections import Qualify, StatedResult, Verdict
from uncdoc.errors import Finding, Problems
from uncdoc.evaluation.results import Evaluation
from uncdoc.findings.entry import Aspect, Part
from uncdoc.project.load import Project

if TYPE_CHECKING:  # a project that issues no certificate does not pay for importing it
    from uncdoc.assessment.calibration.results import Certificate


@dataclass(frozen=True)
class Calibration:
    """The certificate, where the project issues one."""

    certificate: "Certificate | None" = None
    findings: tuple[Finding, ...] = ()

    def as_text(self, qualify: Qualify) -> list[str]:
        """Paragraphs for `uncdoc eval`."""
        if not self.certificate:
            return []
        from uncdoc.assessment.calibration.listing import certificate_text

        return certificate_text(self.certificate, qualify)

    def as_json(self) -> Json:
        """Top-level keys of results.json."""
        if not self.certificate:
            return {}
        from uncdoc.assessment.calibration.listing import certificate_json

        return {"calibration": certificate_json(self.certificate)}

    def verdicts(self) -> Iterator[Verdict]:
        """The statement of conformity at each stage, and the statement of traceability."""
        certificate = self.certificate
        if not certificate:
            return
        from uncdoc.assessment.calibration.results import CALIBRATION, TRACEABLE, verdict_id

        results = tuple(part.output for part in certificate.parts)
        cmcs = [name for part in certificate.parts for name in part.capabilities]
        parts = (CALIBRATION, *map(Part.CMC.named, cmcs))
        for stage in certificate.stages:
            if outcome := certificate.outcome(stage):
                yield Verdict(verdict_id(stage), outcome, results, parts)
        if certificate.standards:
            yield Verdict(TRACEABLE, "traceable", results, (CALIBRATION,), frozenset({Aspect.TRACEABILITY}))

    def stated_results(self) -> Iterator[StatedResult]:
        """The result at each point, with the digits that the certificate prints."""
        certificate = self.certificate
        if not certificate:
            return
        for point in certificate.points:
            output = certificate.part_of(point).output
            name = output.name
            unit = output.unit
            figures = f"{name} = ({point.printed_value:f} ± {point.printed_U:f})"
            yield StatedResult(
                id=f"calibration/{point.name}",
                title=point.name[0].upper() + point.name[1:],
                name=name,
                unit=unit,
                value=point.value,
                U=point.stated.U,
                k=point.stated.k,
                statement=f"{figures} {unit.text}" if unit.parts else figures,
            )


def calibrate(
    project: Project, evaluation: Evaluation, capabilities: Capabilities, problems: Problems
) -> Calibration:
    """The project's certificate with its findings; empty if it issues none."""
    if spec := project.spec.calibration:
        from uncdoc.assessment.calibration.certify import certify

        with problems.at(spec.where):
            return Calibration(*certify(spec, evaluation.engine, capabilities))
    return Calibration()
