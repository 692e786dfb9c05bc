"""Findings about dates. They are judged at the document's date or the measurement's, never by the clock."""

from collections.abc import Iterator, Mapping
from datetime import date

from uncdoc.assessment.traceability.chain import Chain
from uncdoc.assessment.traceability.uses import Use
from uncdoc.errors import Finding
from uncdoc.project.load import Project
from uncdoc.project.spec.certificate import CertificateSpec

Fault = tuple[str, str, str]  # code, the key at fault, and what is wrong
# By budget: the first and last day of each total that it enters.
Summed = Mapping[str, list[tuple[date, ...]]]


def date_findings(project: Project, chain: Chain, on: date | None, summed: Summed) -> Iterator[Finding]:
    day = on or project.spec.date
    occasion = str(on) if on else f"the document's date, {day}"
    citing = {(use.budget, use.name, name) for name, uses in chain.uses.items() for use in uses}
    for name, spec in project.certificates.items():
        if name not in chain.live:
            continue
        yield from _disorder(name, spec)
        successor = chain.successors.get(name, "")
        faults: dict[Fault, int] = {}
        for use in chain.uses[name]:
            # An earlier certificate beside its successor is the record of a drift.
            if _beside_successor(use, chain, citing):
                continue
            for days in [use.measured] if use.measured else [(), *summed.get(use.budget, ())]:
                for fault in _faults(project, name, successor, days, day, occasion):
                    faults[fault] = faults.get(fault, 0) | use.results
        if not chain.uses[name] and not chain.children[name]:
            faults = dict.fromkeys(_faults(project, name, "", (), day, occasion), 0)
        for (code, key, wrong), results in faults.items():
            message = f"The certificate '{name}' {wrong}. {chain.affected(results)}"
            yield Finding(code, spec.at(key), message, name)


def _beside_successor(use: Use, chain: Chain, citing: set[tuple[str, str, str]]) -> bool:
    name = use.certificate
    while name := chain.successors.get(name, ""):
        if (use.budget, use.name, name) in citing:
            return True
    return False


def _faults(
    project: Project, name: str, successor: str, measured: tuple[date, ...], day: date, occasion: str
) -> Iterator[Fault]:
    spec = project.certificates[name]
    first, last = (measured[0], measured[-1]) if measured else (day, day)
    start, end = (f"the measurement on {when}" if measured else occasion for when in (first, last))
    calibrated, key = spec.calibration_date, "calibrated" if spec.calibrated else "issued"
    if spec.issued and spec.issued > day and not (measured and spec.issued <= first):
        yield (
            "certificate-not-issued",
            "issued",
            f"is not yet issued: it is dated {spec.issued}, after {occasion}",
        )
    elif calibrated and calibrated > first:
        yield "certificate-not-issued", key, f"was not yet issued: it dates from {calibrated}, after {start}"
    renewed = project.certificates[successor].calibration_date if successor else None
    # On the day of the new calibration the old one may still have been in use.
    if renewed and renewed < last:
        wrong = f"was superseded by '{successor}' on {renewed}, before {end}"
        yield "certificate-superseded", "valid_until", wrong
    elif spec.valid_until and spec.valid_until < last:
        yield "certificate-expired", "valid_until", f"expired on {spec.valid_until}, before {end}"


def _disorder(name: str, spec: CertificateSpec) -> Iterator[Finding]:
    if spec.calibrated and spec.issued and spec.issued < spec.calibrated:
        message = f"The certificate '{name}' is issued on {spec.issued}, before its calibration on {spec.calibrated}."
        yield Finding("certificate-dates", spec.at("issued"), message, name)
    if spec.valid_until and spec.calibration_date and spec.valid_until < spec.calibration_date:
        message = f"The certificate '{name}' dates from {spec.calibration_date}, after its last valid day."
        yield Finding(
            "certificate-dates", spec.at("calibrated" if spec.calibrated else "issued"), message, name
        )
