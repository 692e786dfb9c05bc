"""What ISO/IEC 17025, 7.8, asks a certificate to hold."""

from collections.abc import Iterator
from typing import NamedTuple

from uncdoc.assessment.calibration.results import AFTER, BEFORE, CALIBRATION, Certificate
from uncdoc.errors import Finding
from uncdoc.findings import calibration as catalogue
from uncdoc.project.spec.project import ProjectSpec


class _Required(NamedTuple):
    """One thing that a certificate must state."""

    given: object  # false where it is missing
    key: str
    what: str
    clause: str = "7.8.2"


def content_findings(project: ProjectSpec, certificate: Certificate, *, is_job: bool) -> Iterator[Finding]:
    """A finding for each thing that the certificate should state and does not, and for dates out of order."""
    spec = certificate.spec
    prefix = "" if is_job else "calibration."  # a job has these keys at its top
    for given, key, what, clause in _required(project, certificate):
        if not given:
            where = project.at(*key.split("."))
            subject = key.replace(".", "/")
            own = key.replace("calibration.", prefix)
            yield catalogue.INCOMPLETE.at(where, CALIBRATION, subject, what=what, clause=clause, key=own)
    result = certificate.parts[0].output.id
    for part in certificate.parts:
        if not part.standards:
            yield catalogue.NO_STANDARDS.at(part.spec.at("output"), CALIBRATION, "traceability")
    if spec.adjustment and BEFORE in certificate.stages and AFTER not in certificate.stages:
        yield catalogue.NOT_RUN_AFTER_ADJUSTMENT.at(
            spec.at("adjustment"), CALIBRATION, "calibration/adjustment"
        )
    lacks_cmc = any(point.in_scope is None for point in certificate.points)
    if spec.laboratory and spec.laboratory.accreditation and lacks_cmc:
        yield catalogue.CMC_MISSING.at(spec.laboratory.at("accreditation"), CALIBRATION, result)
    if not spec.suffices_for_dcc:
        yield catalogue.DCC_NOT_WRITTEN.at(spec.at("laboratory"), CALIBRATION, result, prefix=prefix)
    yield from _date_findings(project, certificate)


def _required(project: ProjectSpec, certificate: Certificate) -> list[_Required]:
    spec = certificate.spec
    laboratory = spec.laboratory
    customer = spec.customer
    item = spec.item
    parts = [part.spec for part in certificate.parts]
    is_received = spec.received or spec.place  # an item that is calibrated on site is never received
    states_adjustment = spec.adjustment or AFTER not in certificate.stages
    states_as_found = any(part.runs.has_stages for part in parts) or not spec.adjustment
    is_specified = all(part.conformity.specification for part in parts if part.conformity)
    return [
        _Required(project.number, "number", "a number that identifies it"),
        _Required(project.issuer, "issuer", "the laboratory's name"),
        _Required(project.approver, "approver", "who authorises it"),
        _Required(laboratory and laboratory.address, "calibration.laboratory.address", "the laboratory's address"),
        _Required(customer and customer.name, "calibration.customer.name", "the customer's name"),
        _Required(customer and customer.address, "calibration.customer.address", "the customer's address"),
        _Required(item and item.description, "calibration.item.description", "a description of the item"),
        _Required(item and item.serial, "calibration.item.serial", "what identifies the item"),
        _Required(is_received, "calibration.received", "the date on which the item was received"),
        _Required(spec.calibrated, "calibration.calibrated", "the date of the calibration"),
        _Required(spec.method, "calibration.method", "the method"),
        _Required(spec.conditions, "calibration.conditions", "the conditions of the calibration", "7.8.4"),
        _Required(states_adjustment, "calibration.adjustment", "what was adjusted", "7.8.4"),
        _Required(states_as_found, "calibration.runs.stage", "the results as found", "7.8.4"),
        _Required(is_specified, "calibration.conformity.specification", "the specification conformed to", "7.8.6"),
    ]  # fmt: skip


def _date_findings(project: ProjectSpec, certificate: Certificate) -> Iterator[Finding]:
    spec = certificate.spec
    due = spec.recalibration.due if spec.recalibration else None
    first, last = (spec.days[0], spec.days[-1]) if spec.days else (None, None)
    for entry, key, earlier, later in (
        (catalogue.RECEIVED_LATE, "received", spec.received, first or project.date),
        (catalogue.CALIBRATED_LATE, "calibrated", last, project.date),
        (catalogue.ISSUED_LATE, "recalibration", project.date, due),
    ):
        if earlier and later and earlier > later:
            yield entry.at(
                spec.at(key), CALIBRATION, certificate.parts[0].output.id, earlier=earlier, later=later
            )
