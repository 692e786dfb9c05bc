"""Findings about the chain itself: loops, loose ends, and parents that were not valid."""

from collections.abc import Iterator
from datetime import date

from uncdoc.assessment.traceability.chain import Chain, Parent
from uncdoc.errors import Finding, listed, nearest, quoted
from uncdoc.project.load import Project

_HINTS = 20  # looking for the nearest name takes a pass over all of them


def link_findings(project: Project, chain: Chain, day: date) -> Iterator[Finding]:
    for loop in (loop for loop in chain.loops if loop[0] in chain.live):
        names = listed([*map(quoted, loop[:10]), *["others"] * (len(loop) > 10)])
        message = f"The chain of certificates goes in a loop, through {names}. {chain.affected(chain.resting[loop[0]])}"
        yield Finding("certificate-loop", project.certificates[loop[0]].at("traceable_to"), message, loop[0])
    hints = _HINTS
    for name, spec in project.certificates.items():
        if name not in chain.live:
            continue
        affected = chain.affected(chain.resting[name])
        if not spec.traceable_to:
            message = (
                f"The chain stops at the certificate '{name}', short of the SI or a stated reference. "
                f"Give its 'traceable_to'. {affected}"
            )
            yield Finding("certificate-untraceable", spec.at("traceable_to"), message, name)
        for parent in chain.parents[name]:
            if parent.kind == "unknown":
                hints -= 1
                hint = (
                    nearest(parent.name, [*project.certificates, *project.spec.references])
                    if hints >= 0
                    else ""
                )
                message = (
                    f"The certificate '{name}' is traceable to {quoted(parent.name)}, which is neither a "
                    f"certificate, a reference nor SI. {hint.replace(_own(name), '')}{affected}"
                )
                yield Finding("certificate-dangling", parent.where, message, name)
            elif parent.kind == "certificate" and (reason := _invalid(project, chain, name, parent, day)):
                yield Finding("certificate-parent-invalid", parent.where, f"{reason} {affected}", name)
        older = spec.supersedes
        if older and older not in project.certificates and f"certificates/{older}" not in project.broken:
            message = f"The certificate '{name}' supersedes {quoted(older)}, which is not in the project."
            yield Finding("certificate-dangling", spec.at("supersedes"), message, name)


def _own(name: str) -> str:
    """A certificate's own id is no help as a hint for its parent."""
    return f"Did you mean '{name}'? "


def _invalid(project: Project, chain: Chain, name: str, parent: Parent, day: date) -> str:
    """A parent has to be valid when its child is calibrated, and may expire afterwards."""
    then, above = project.certificates[name].calibration_date, project.certificates[parent.name]
    if not then:
        latest = min(day, project.certificates[name].valid_until or day)
        if above.calibration_date and above.calibration_date > latest:
            return (
                f"The parent '{parent.name}' dates from {above.calibration_date}, after '{name}' was in use."
            )
        if above.valid_until and above.valid_until < day:
            return (
                f"The certificate '{name}' has no date, so nothing shows that it was made before its parent "
                f"'{parent.name}' expired on {above.valid_until}. Give its 'issued'."
            )
        return ""
    opening = f"The parent '{parent.name}' was not valid when '{name}' was calibrated on {then}:"
    if above.valid_until and above.valid_until < then:
        return f"{opening} it had expired on {above.valid_until}."
    if above.calibration_date and above.calibration_date > then:
        return f"{opening} it dates from {above.calibration_date}."
    successor = chain.successors.get(parent.name)
    renewed = project.certificates[successor].calibration_date if successor else None
    if renewed and renewed < then and successor not in project.certificates[name].traceable_to:
        return f"{opening} it had been superseded by '{successor}' on {renewed}."
    return ""
