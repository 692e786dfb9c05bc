"""A DCC's administrative data, and the file as a whole."""

from collections.abc import Iterator

from lxml import etree

from uncdoc.project.spec.calibration import ItemSpec
from uncdoc.report.certificate_wording import Wording
from uncdoc.report.dcc.elements import (
    NAMESPACES,
    NOT_STATED,
    Element,
    element,
    finish_words,
    optional,
    statement,
    words,
)
from uncdoc.report.dcc.results import CONFORMITY_WORDS, measurement_results
from uncdoc.report.languages import Language
from uncdoc.report.views.identity import Identity
from uncdoc.version import __version__


def dcc_bytes(wording: Wording, identity: Identity) -> bytes:
    """The XML file of a certificate."""
    spec = wording.certificate.spec
    language = wording.language
    software = element("software", words("name", "uncdoc"), element("release", __version__))
    address = spec.laboratory.address if spec.laboratory else ""
    contact = _contact("contact", wording.dossier.project.spec.issuer, address)
    if spec.customer:
        customer = _contact("customer", spec.customer.name, spec.customer.address)
    else:
        customer = _contact("customer", name="", address="")
    administration = element(
        "administrativeData",
        element("dccSoftware", software),
        _core(wording, identity),
        element("items", _item(spec.item or ItemSpec.model_construct(), language)),
        element("calibrationLaboratory", contact),
        element("respPersons", *_persons(identity, language)),
        customer,
        element("statements", *_statements(wording, identity)),
    )
    results = measurement_results(wording)
    root = element("digitalCalibrationCertificate", administration, results, schemaVersion="3.3.0")
    finish_words(root, language)
    etree.cleanup_namespaces(root, top_nsmap=NAMESPACES)
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True)


def _core(wording: Wording, identity: Identity) -> Element:
    """What identifies the certificate: its number, language, dates and place."""
    project = wording.dossier.project.spec
    spec = wording.certificate.spec
    say = wording.language.say
    marks = {say("Revision"): identity.revision, say("SHA-256 of the inputs"): identity.digest}
    identifications = [_mark("calibrationLaboratory", name, value) for name, value in marks.items() if value]
    return element(
        "coreData",
        element("countryCodeISO3166_1", spec.laboratory.country if spec.laboratory else ""),
        element("usedLangCodeISO639_1", wording.language.base),
        element("mandatoryLangCodeISO639_1", wording.language.base),
        element("uniqueIdentifier", project.number.strip() or say(NOT_STATED)),
        element("identifications", *identifications),
        optional("receiptDate", str(spec.received or "")),
        element("beginPerformanceDate", str(spec.days[0])),
        element("endPerformanceDate", str(spec.days[-1])),
        element("performanceLocation", "other" if spec.place else "laboratory"),
        element("issueDate", str(project.date)),
    )


def _mark(issuer: str, name: str, value: str) -> Element:
    return element("identification", element("issuer", issuer), element("value", value), words("name", name))


def _item(item: ItemSpec, language: Language) -> Element:
    serial = item.serial or language.say(NOT_STATED)
    return element(
        "item",
        words("name", item.description),
        words("description", item.condition) if item.condition else None,
        element("manufacturer", words("name", item.manufacturer)) if item.manufacturer else None,
        optional("model", item.model),
        element("identifications", _mark("manufacturer", language.say("Serial number"), serial)),
    )


def _contact(tag: str, name: str, address: str) -> Element:
    return element(tag, words("name", name), element("location", words("further", address)))


def _persons(identity: Identity, language: Language) -> Iterator[Element]:
    def person(name: str, role: str, *more: Element) -> Element:
        return element("respPerson", element("person", words("name", name)), element("role", role), *more)

    yield person(identity.approver, language.say("Authorises the certificate"), element("mainSigner", "true"))
    if identity.author:
        yield person(identity.author, language.say("Prepared the certificate"))


def _statements(wording: Wording, identity: Identity) -> Iterator[Element]:
    """The certificate's sentences, each under its heading."""
    certificate = wording.certificate
    say = wording.language.say
    spec = certificate.spec
    left_out = []
    for part in certificate.parts:
        opening = f"{part.title}: " if part.title else ""
        left_out += [opening + wording.left_out(run) for run in part.excluded]
    if identity.draft:
        yield statement(say("Draft"), say("This certificate is a draft: it has not been released."))
    texts = [
        (say("Notice"), wording.dossier.project.spec.notice),
        (say("Accreditation"), spec.laboratory.accreditation if spec.laboratory else ""),
        (say("Place of calibration"), spec.place),
        (say("Adjustment"), spec.adjustment),
        (say("Scope of the results"), wording.only_the_item()),
        (say("Traceability"), wording.traceability() if certificate.standards else ""),
        (say("Runs left out"), " ".join(left_out)),
    ]
    yield from (statement(name, text) for name, text in texts if text)
    if any(part.spec.conformity for part in certificate.parts):
        yield _conformity(wording)
    if due := spec.recalibration:
        day = element("date", str(due.due))
        yield statement(say("Recalibration due"), due.agreed, day, refType="basic_recalibration")


def _conformity(wording: Wording) -> Element:
    """The statement of conformity of the item as it was left."""
    certificate = wording.certificate
    say = wording.language.say
    lines = []
    for part in certificate.parts:
        if spec := part.spec.conformity:
            if part.title:
                lines.append(part.title)
            lines.append(say("Specification") + ": " + (wording.specification(spec) or say(NOT_STATED)))
            lines.append(say("Decision rule") + ": " + wording.decision_rule(spec))
    for stage in dict.fromkeys(part.as_left[0].stage for part in certificate.parts):
        lines.append(f"{wording.results_title(stage)}: {' '.join(wording.conformity(stage))}")
    outcome = certificate.final_outcome
    verdict = element("conformity", CONFORMITY_WORDS[outcome]) if outcome else None
    return statement(say("Conformity"), "\n".join(lines), verdict, refType="basic_conformity")
