"""Findings about the chain itself: loops, loose ends, empty links, and parents that were not valid."""

from collections.abc import Iterator
from datetime import date

from uncdoc.assessment.traceability.chain import Chain, Parent
from uncdoc.errors import Finding, Where, first_of, listed, nearest, quoted
from uncdoc.evaluation.certificates.labels import certificate_label
from uncdoc.findings import traceability as catalogue
from uncdoc.findings.entry import Entry, Part
from uncdoc.project.load import Project

_HINTS = 20  # looking for the nearest name takes a pass over all of them


def about(project: Project, chain: Chain, name: str, entry: Entry, where: Where, **fields: object) -> Finding:
    """A finding about one certificate, which names the results that rest on it."""
    label = certificate_label(project, name)
    affected = chain.affected(chain.resting[name])
    return entry.at(where, Part.CERTIFICATE.named(name), certificate=label, affected=affected, **fields)


def link_findings(project: Project, chain: Chain, day: date) -> Iterator[Finding]:
    """The findings about the links of every certificate that is in use."""
    specs = project.certificates
    hints = _HINTS
    for loop in chain.loops:
        if loop[0] not in chain.live:
            continue
        names = first_of([quoted(name) for name in loop], 10)
        yield about(
            project, chain, loop[0], catalogue.LOOP, specs[loop[0]].at("traceable_to"), certificates=names
        )
    for name, spec in specs.items():
        if name not in chain.live:
            continue
        if not spec.traceable_to:
            yield about(project, chain, name, catalogue.UNTRACEABLE, spec.at("traceable_to"))
        if lacking := _lacking(project, chain, name):
            yield about(
                project, chain, name, catalogue.UNDOCUMENTED, spec.where, lacking=listed(lacking, "or")
            )
        for parent in chain.parents[name]:
            if parent.kind == "unknown":
                hints -= 1
                hint = ""
                if hints >= 0:
                    others = [other for other in (*specs, *project.spec.references) if other != name]
                    hint = nearest(parent.name, others)
                entry = catalogue.UNKNOWN_PARENT
                yield about(project, chain, name, entry, parent.where, parent=quoted(parent.name), hint=hint)
            elif parent.kind == "certificate":
                yield from _parent_findings(project, chain, name, parent, day)
        older = spec.supersedes
        if older and older not in specs and f"certificates/{older}" not in project.broken:
            yield about(
                project,
                chain,
                name,
                catalogue.UNKNOWN_PREDECESSOR,
                spec.at("supersedes"),
                older=quoted(older),
            )


def _parent_findings(
    project: Project, chain: Chain, name: str, parent: Parent, day: date
) -> Iterator[Finding]:
    lapse = _parent_lapse(project, chain, name, parent.name, day)
    if not lapse:
        return
    entry, day_at_fault = lapse
    successor = chain.successors.get(parent.name)
    yield about(
        project,
        chain,
        name,
        entry,
        parent.where,
        day=day_at_fault,
        calibrated=project.certificates[name].calibration_date,
        parent=certificate_label(project, parent.name),
        successor=certificate_label(project, successor) if successor else "",
    )


def _lacking(project: Project, chain: Chain, name: str) -> list[str]:
    """What a certificate does not state, if that is too much for it to document a calibration.

    A budget that cites it types its uncertainty, which then counts as stated.
    """
    spec = project.certificates[name]
    stated = {
        "issuer": spec.issuer,
        "number": spec.number,
        "date": spec.calibration_date,
        "uncertainty": spec.results or chain.uses[name],
    }
    lacking = [what for what, given in stated.items() if not given]
    if spec.file or len(lacking) < 2 or (stated["date"] and stated["uncertainty"]):
        return []
    return lacking


def _parent_lapse(
    project: Project, chain: Chain, name: str, parent: str, day: date
) -> tuple[Entry, date] | None:
    """Why a parent was not valid when its child was calibrated, and the day at fault. It may expire afterwards."""
    child = project.certificates[name]
    above = project.certificates[parent]
    then = child.calibration_date
    since = above.calibration_date
    until = above.valid_until
    if not then:
        if since and since > min(day, child.valid_until or day):
            return catalogue.PARENT_AFTER_USE, since
        return (catalogue.PARENT_OF_UNDATED, until) if until and until < day else None
    if until and until < then:
        return catalogue.PARENT_EXPIRED, until
    if since and since > then:
        return catalogue.PARENT_LATER, since
    successor = chain.successors.get(parent)
    renewed = project.certificates[successor].calibration_date if successor else None
    if renewed and renewed < then and successor not in child.traceable_to:
        return catalogue.PARENT_SUPERSEDED, renewed
    return None
