"""What a certificate says besides its results: the item, the conditions and the standards."""

import re
from dataclasses import replace

from markupsafe import Markup, escape

from uncdoc.assessment.calibration.results import AFTER, Span
from uncdoc.report import figures
from uncdoc.report.certificate_wording import Wording
from uncdoc.report.languages import Language
from uncdoc.report.maths import symbol
from uncdoc.report.views.common import Grid, ViewContext, flagged

Facts = tuple[tuple[Markup | str, Markup | str], ...]  # rows of a label and its text


def not_stated(language: Language) -> Markup:
    """The flag that stands where a certificate lacks something that it must have."""
    return flagged(language.say("not stated"))


def lines(*texts: Markup | str) -> Markup:
    """The texts one under the other, with their own line breaks kept and blank lines dropped."""
    found: list[str] = []
    for text in texts:
        found += filter(None, text.splitlines())
    return Markup("<br>").join(found)


def span_of(language: Language, ends: list[str]) -> str:
    """From one end to the other; one alone where they are the same, and nothing for none."""
    if len(set(ends)) < 2:
        return "".join(ends[:1])
    return language.say("{low} to {high}", low=ends[0], high=ends[-1])


def accreditation(wording: Wording) -> str:
    """The laboratory's accreditation, with that word before it unless the text has it."""
    laboratory = wording.certificate.spec.laboratory
    text = laboratory.accreditation if laboratory else ""
    if text and not re.search("(?i)a(cc|kk|ck)redit", text):
        return wording.language.say("Accreditation: {body}", body=text)
    return text


def outcomes(wording: Wording) -> Facts:
    """The outcomes of each stage; nothing where no conformity is stated."""
    certificate = wording.certificate
    if not any(part.spec.conformity for part in certificate.parts):
        return ()
    return tuple(
        (wording.conformity_title(stage), lines(*wording.conformity(stage))) for stage in certificate.stages
    )


def cover_facts(wording: Wording) -> Facts:
    """The table on the first page. What must be stated is flagged if it is not, and the rest is left out."""
    spec = wording.certificate.spec
    language = wording.language
    say = language.say
    missing = not_stated(language)
    item = spec.item
    customer = spec.customer
    due = spec.recalibration
    received: Markup | str = ""
    if spec.received:
        received = language.day(spec.received)
    elif not spec.place:  # an item that is calibrated on site is not received
        received = missing
    adjustment: Markup | str = spec.adjustment
    if not adjustment and AFTER in wording.certificate.stages:
        adjustment = missing
    facts = [
        (say("Item"), (item and item.description) or missing),
        (say("Manufacturer"), item.manufacturer if item else ""),
        (say("Type"), item.model if item else ""),
        (say("Serial number"), (item and item.serial) or missing),
        (say("State on receipt"), item.condition if item else ""),
        (say("Customer"), lines(customer.name or missing, customer.address) if customer else missing),
        (say("Place of calibration"), spec.place or say("At the laboratory")),
        (say("Date of receipt"), received),
        (say("Date of calibration"), span_of(language, list(map(language.day, spec.days))) or missing),
        (say("Adjustment"), adjustment),
        *outcomes(wording),
        (say("Recalibration due"), lines(language.day(due.due), due.agreed) if due else ""),
    ]
    return tuple((label, text) for label, text in facts if text)


def conditions(wording: Wording) -> Facts:
    """The conditions that are typed, and the range of each temperature and pressure over the runs of all parts."""
    language = wording.language
    spans: dict[object, Span] = {}
    for part in wording.certificate.parts:
        for span in part.spans:
            if span.is_condition:
                key = (span.name, span.description, span.unit)
                known = spans.get(key, span)
                spans[key] = replace(span, low=min(span.low, known.low), high=max(span.high, known.high))
    found: list[tuple[Markup | str, str]] = list(wording.certificate.spec.conditions.items())
    for span in spans.values():
        numbers = (language.number(figures.number(x, 6, trim=True)) for x in (span.low, span.high))
        ends = [figures.with_unit(number, span.unit) for number in numbers]
        found.append(
            (escape(wording.translated(span.description)) or symbol(span.name), span_of(language, ends))
        )
    return tuple(found)


def standards(context: ViewContext, wording: Wording) -> Grid | None:
    """The table of the standards that were used, or None where there are none."""
    say = wording.language.say
    rows = []
    for name in wording.certificate.standards:
        spec = context.dossier.project.certificates[name]
        number = escape(spec.number or name)
        if wording.certificate.spec.annex:
            number += " " + context.cite(name)
        if spec.illustrative:
            number += " " + say("(illustrative)")
        valid = wording.language.day(spec.valid_until) if spec.valid_until else "–"
        rows.append((wording.translated(spec.item) or name, number, spec.issuer, valid))
    headings = (say("Standard"), say("Certificate"), say("Issued by"), say("Valid until"))
    return Grid(headings, tuple(rows)) if rows else None
