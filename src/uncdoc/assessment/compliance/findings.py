"""What an assessor would query in the requirements."""

from collections.abc import Iterator, Sequence

from uncdoc.assessment.compliance.judgement import Judgement
from uncdoc.assessment.compliance.record import standing
from uncdoc.errors import Finding, Where, nearest
from uncdoc.project.load import Project

_DOUBTS = {
    "share-of-degrees": "is read as a share of the number of degrees, not of the absolute temperature. "
    "Give it in kelvin.",
    "bare-number": "has no unit, so it is read as a pure number and not in the unit of its result. "
    "Write the unit.",
}


def requirement_findings(project: Project, judged: Sequence[Judgement]) -> Iterator[Finding]:
    settled = {(j.output.id, j.spec.rule) for j in judged if j.total and not j.caveats}
    for judgement in judged:
        spec, subject = judgement.spec, judgement.subject
        if judgement.total and not judgement.periods:
            yield Finding("limit-not-shown", spec.where, f"Nothing flowed in the total '{subject}'.", subject)
        elif not judgement.deciding.within:
            yield Finding("limit-missed", spec.where, standing(judgement), subject)
        elif judgement.caveats and (judgement.total or (judgement.output.id, spec.rule) not in settled):
            yield Finding("limit-not-shown", spec.where, standing(judgement), subject)
        if (doubt := judgement.limit.doubt) in _DOUBTS:
            message = f"The limit '{judgement.limit.text}' on {subject} {_DOUBTS[doubt]}"
            yield Finding(doubt, spec.at("limit"), message, subject)
        yield from unknown_source(project, spec.source, spec.at("source"), subject)
        yield from judgement.range.findings if judgement.range else ()


def unknown_source(project: Project, source: str, where: Where, subject: str) -> Iterator[Finding]:
    if source and not project.has_source(source):
        hint = nearest(source, [*project.spec.references, *project.certificates])
        message = f"The source '{source}' is neither a certificate nor a reference. {hint}"
        yield Finding("source-unknown", where, message.strip(), subject)
