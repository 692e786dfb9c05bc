"""Requirements, regulations and period totals."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from itertools import product
from typing import TYPE_CHECKING

from uncdoc.assessment.json_values import Json
from uncdoc.assessment.sections import Qualify, StatedResult, Verdict
from uncdoc.errors import Finding, Problems
from uncdoc.evaluation.results import Evaluation
from uncdoc.findings.entry import Part
from uncdoc.project.load import PROJECT_FILE, Project

if TYPE_CHECKING:  # a project without requirements does not pay for importing them
    from uncdoc.assessment.compliance.calibrations import JudgedCalibration
    from uncdoc.assessment.compliance.judgement import Judgement
    from uncdoc.assessment.compliance.station import Condition
    from uncdoc.assessment.compliance.totals.total import Total


@dataclass(frozen=True)
class Compliance:
    """The requirements with their verdicts, the totals, and the station's operating point."""

    findings: tuple[Finding, ...] = ()
    requirements: tuple[Judgement, ...] = ()
    totals: Mapping[str, Total] = field(default_factory=dict)
    conditions: tuple[Condition, ...] = ()
    calibrations: tuple[JudgedCalibration, ...] = ()  # the requirements on certificates
    order: tuple[str, ...] = ()  # the ids of both kinds of requirement, as in the file

    @property
    def judged(self) -> list[Judgement | JudgedCalibration]:
        """The requirements of both kinds, in the order of the file."""
        every: list[Judgement | JudgedCalibration] = [*self.requirements, *self.calibrations]
        return sorted(every, key=lambda one: self.order.index(one.id))

    def days(self, evaluation: Evaluation) -> dict[tuple[str, str], list[tuple[date, ...]]]:
        """By budget and certificate: the first and last day of the operating data that may use it."""
        engine = evaluation.engine
        found: dict[tuple[str, str], list[tuple[date, ...]]] = {}
        for total in self.totals.values():
            for budget, name in product(engine.chain(total.output.budget), engine.project.certificates):
                if days := total.certificates.get(name, total.days):
                    found.setdefault((budget, name), []).append(days)
        return found

    def as_text(self, qualify: Qualify) -> list[str]:
        """Paragraphs for `uncdoc eval`."""
        if not (self.judged or self.totals):
            return []
        from uncdoc.assessment.compliance.record import paragraphs

        return paragraphs(self.judged, self.totals, qualify)

    def as_json(self) -> Json:
        """Top-level keys of results.json."""
        if not (self.judged or self.totals):
            return {}
        from uncdoc.assessment.compliance.record import record

        return record(self.judged, self.totals)

    def verdicts(self) -> Iterator[Verdict]:
        """Whether each requirement is met."""
        for judged in self.requirements:
            parts = (judged.id, Part.TOTAL.named(judged.total.id)) if judged.total else (judged.id,)
            yield Verdict(judged.id, judged.verdict, (judged.output,), parts)
        for one in self.calibrations:
            yield Verdict(one.id, one.verdict, (), (one.id, Part.CERTIFICATE.named(one.stated.certificate)))

    def stated_results(self) -> Iterator[StatedResult]:
        """The quantity of each period of each total."""
        for name, total in self.totals.items():
            for period in total.periods:
                yield StatedResult(
                    id=f"totals/{name}, {period.label}",
                    title=f"{total.title}, {period.label}",
                    name="total",
                    unit=total.unit,
                    value=period.value,
                    U=period.U,
                    k=period.k,
                    round_up=total.round_up,
                    relative=period.relative,
                )


def assess_compliance(project: Project, evaluation: Evaluation, problems: Problems) -> Compliance:
    """Sum the totals and judge the requirements. A faulty one is reported and left out."""
    spec = project.spec
    if not (spec.requirements or spec.totals or spec.station):
        return Compliance()
    from uncdoc.assessment.compliance.calibrations import judge_calibration
    from uncdoc.assessment.compliance.findings import calibration_findings, requirement_findings
    from uncdoc.assessment.compliance.requirements import judge, requirement_ids
    from uncdoc.assessment.compliance.station import conditions, station_findings
    from uncdoc.assessment.compliance.totals.evaluating import evaluate_total

    # The loader leaves out a faulty 'totals', and has said why.
    rejected = not spec.totals and any(problem.where.file == PROJECT_FILE for problem in problems.found)
    totals = {}
    judged = []
    calibrations = []
    order = tuple(requirement_ids(spec.requirements))
    for name, total in spec.totals.items():
        with problems.at(total.where):
            totals[name] = evaluate_total(name, total, evaluation.engine)
    for name, requirement in zip(order, spec.requirements, strict=True):
        if requirement.total and rejected:
            continue
        with problems.at(requirement.where):
            if requirement.certificate:
                calibrations.append(judge_calibration(name, requirement, project))
            else:
                judged.append(judge(name, requirement, evaluation, totals))
    findings = (
        *requirement_findings(evaluation, judged),
        *calibration_findings(project, calibrations),
        *station_findings(project),
        *(finding for total in totals.values() for finding in total.findings),
    )
    return Compliance(
        findings=findings,
        requirements=tuple(judged),
        totals=totals,
        conditions=conditions(evaluation, totals, judged, problems),
        calibrations=tuple(calibrations),
        order=order,
    )
