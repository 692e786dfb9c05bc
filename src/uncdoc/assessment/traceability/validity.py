"""Findings about dates. They are judged at the document's date or the measurement's, never by the clock."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date

from uncdoc.assessment.traceability.chain import Chain
from uncdoc.assessment.traceability.uses import Citation
from uncdoc.errors import Finding
from uncdoc.evaluation.certificates.labels import certificate_label
from uncdoc.findings import traceability as catalogue
from uncdoc.findings.entry import Entry, Part
from uncdoc.project.load import Project

# By budget and certificate: the first and last day on which each total uses it.
Summed = Mapping[tuple[str, str], list[tuple[date, ...]]]


@dataclass(frozen=True)
class _Lapse:
    """Why a certificate did not hold on some occasion."""

    entry: Entry
    key: str  # the one at fault
    day: date
    occasion: str


def date_findings(project: Project, chain: Chain, on: date | None, summed: Summed) -> Iterator[Finding]:
    """Findings about certificates that were not valid when they were used, or whose dates are out of order."""
    day = on or project.spec.date
    occasion = str(on) if on else f"the document's date, {day}"
    citing = set()
    for name, uses in chain.uses.items():
        citing |= {(use.budget, use.name, name) for use in uses}
    for name, spec in project.certificates.items():
        if name not in chain.live:
            continue
        yield from _disorder(project, name)
        successor = chain.successors.get(name, "")
        faults: dict[_Lapse, int] = {}
        for use in chain.uses[name]:
            # An earlier certificate beside its successor is the record of a drift.
            if _beside_successor(use, chain, citing):
                continue
            periods = [use.measured]
            if use.is_live or not use.measured:
                periods += summed.get((use.budget, name), ())
            for days in periods:
                for fault in _faults(project, name, successor, days, day, occasion):
                    faults[fault] = faults.get(fault, 0) | use.results
        if not chain.uses[name] and not chain.children[name]:
            faults = dict.fromkeys(_faults(project, name, "", (), day, occasion), 0)
        for lapse, results in faults.items():
            yield lapse.entry.at(
                spec.at(lapse.key),
                Part.CERTIFICATE.named(name),
                certificate=certificate_label(project, name),
                successor=certificate_label(project, successor) if successor else "",
                day=lapse.day,
                occasion=lapse.occasion,
                affected=chain.affected(results),
            )


def _beside_successor(use: Citation, chain: Chain, citing: set[tuple[str, str, str]]) -> bool:
    name = use.certificate
    while name := chain.successors.get(name, ""):
        if (use.budget, use.name, name) in citing:
            return True
    return False


def _faults(
    project: Project, name: str, successor: str, measured: tuple[date, ...], day: date, occasion: str
) -> Iterator[_Lapse]:
    spec = project.certificates[name]
    first, last = day, day
    start, end = occasion, occasion
    if measured:
        first, last = measured[0], measured[-1]
        start, end = f"the measurement on {first}", f"the measurement on {last}"
    calibrated = spec.calibration_date
    key = "calibrated" if spec.calibrated else "issued"
    if spec.issued and spec.issued > day and not (measured and spec.issued <= first):
        yield _Lapse(catalogue.NOT_ISSUED, "issued", spec.issued, occasion)
    elif calibrated and calibrated > first:
        yield _Lapse(catalogue.NOT_CALIBRATED, key, calibrated, start)
    renewed = project.certificates[successor].calibration_date if successor else None
    # On the day of the new calibration the old one may still have been in use.
    if renewed and renewed < last:
        yield _Lapse(catalogue.SUPERSEDED, "valid_until", renewed, end)
    elif spec.valid_until and spec.valid_until < last:
        yield _Lapse(catalogue.EXPIRED, "valid_until", spec.valid_until, end)


def _disorder(project: Project, name: str) -> Iterator[Finding]:
    spec = project.certificates[name]
    concerns = Part.CERTIFICATE.named(name)
    fields = {"certificate": certificate_label(project, name), "calibrated": spec.calibration_date}
    if spec.calibrated and spec.issued and spec.issued < spec.calibrated:
        yield catalogue.ISSUED_BEFORE_CALIBRATION.at(
            spec.at("issued"), concerns, issued=spec.issued, **fields
        )
    if spec.valid_until and spec.calibration_date and spec.valid_until < spec.calibration_date:
        where = spec.at("calibrated" if spec.calibrated else "issued")
        yield catalogue.CALIBRATED_AFTER_EXPIRY.at(where, concerns, **fields)
