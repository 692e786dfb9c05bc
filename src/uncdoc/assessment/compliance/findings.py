"""What an assessor would query in the requirements."""

from collections.abc import Iterator, Sequence

from uncdoc.amounts.questions import amount_findings
from uncdoc.assessment.compliance.calibrations import JudgedCalibration
from uncdoc.assessment.compliance.judgement import Judgement
from uncdoc.assessment.compliance.record import calibration_standing, standing
from uncdoc.errors import Finding
from uncdoc.evaluation.checks.estimates import not_yet_known
from uncdoc.evaluation.checks.sources import unknown_source
from uncdoc.evaluation.results import Evaluation
from uncdoc.findings import compliance as catalogue
from uncdoc.findings.entry import Label
from uncdoc.project.load import Project


def requirement_findings(evaluation: Evaluation, judged: Sequence[Judgement]) -> Iterator[Finding]:
    """Findings about limits that are missed or not shown to be met, and about how each is written."""
    # A total that settles a rule leaves nothing to say of the same rule at one operating point.
    settled = {(one.output.id, one.spec.rule) for one in judged if one.total and not one.caveats}
    for one in judged:
        spec = one.spec
        subject = one.subject
        sentence = Label(standing(one), standing(one, for_reader=True))
        if one.total and not one.periods:
            yield catalogue.NOTHING_FLOWED.at(spec.where, one.id, subject, total=one.total)
        elif not one.deciding.within:
            yield catalogue.LIMIT_MISSED.at(spec.where, one.id, subject, standing=sentence)
        elif one.caveats and (one.total or (one.output.id, spec.rule) not in settled):
            yield catalogue.LIMIT_NOT_SHOWN.at(spec.where, one.id, subject, standing=sentence)
        yield from amount_findings(one.usage, spec.at("rule" if one.rule else "limit"), one.id, subject)
        project = evaluation.engine.project
        yield from unknown_source(project, "The requirement", spec.source, spec.at("source"), one.id, subject)
        if one.range:
            yield from not_yet_known(one.range.findings, evaluation.findings)


def calibration_findings(project: Project, judged: Sequence[JudgedCalibration]) -> Iterator[Finding]:
    """The same for the requirements on certificates."""
    for one in judged:
        spec = one.spec
        subject = one.stated.certificate
        if not one.deciding.within:
            yield catalogue.LIMIT_MISSED.at(spec.where, one.id, subject, standing=calibration_standing(one))
        elif one.caveats:
            yield catalogue.LIMIT_NOT_SHOWN.at(
                spec.where, one.id, subject, standing=calibration_standing(one)
            )
        yield from unknown_source(project, "The requirement", spec.source, spec.at("source"), one.id, subject)
