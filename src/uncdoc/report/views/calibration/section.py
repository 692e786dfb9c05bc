"""A calibration certificate (ISO/IEC 17025, 7.8)."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from markupsafe import Markup

from uncdoc.assessment.calibration.results import CertifiedPart, verdict_id
from uncdoc.project.spec.calibration import ConformitySpec
from uncdoc.report import figures
from uncdoc.report.certificate_wording import Wording
from uncdoc.report.languages import ENGLISH, Language, language_of
from uncdoc.report.languages.language import FIELD
from uncdoc.report.links import anchor
from uncdoc.report.maths import symbol
from uncdoc.report.views.calibration import facts
from uncdoc.report.views.calibration.curve import error_curve
from uncdoc.report.views.calibration.evaluation import EvaluationView, evaluation_view
from uncdoc.report.views.calibration.facts import Facts
from uncdoc.report.views.calibration.global_risks import GlobalRisksView, global_risks_view
from uncdoc.report.views.calibration.results import ResultsTable, results_table
from uncdoc.report.views.common import Grid, VerdictLine, ViewContext

_GOOD = {"pass": True, "fail": False}  # a conditional outcome is neither


@dataclass(frozen=True)
class ConformityView:
    """The statement of conformity (ISO/IEC 17025, 7.8.6)."""

    facts: Facts  # the specification, the rule and the outcomes
    assumption: str  # on the distribution that the risk is taken from
    shows_tur: bool
    has_accepted: bool  # any point, so that its risk is printed
    has_rejected: bool


@dataclass(frozen=True)
class PartView:
    """One part of a certificate: the results of one quantity, with their chart and their evaluation."""

    anchor: str
    title: str  # empty for a certificate that is not divided
    symbols: Facts
    table: ResultsTable
    left_out: tuple[str, ...]
    curve: Markup
    global_risks: GlobalRisksView | None
    evaluation: EvaluationView


@dataclass(frozen=True)
class CalibrationView:
    """A certificate's pages as finished text, in its language."""

    language: Language
    has_annex: bool
    has_attachments: bool
    issued: str
    page_label: Markup  # as the value of CSS's 'content'
    address: Markup | str
    accreditation: str
    outside_scope: str  # the sentence that says so
    facts: Facts
    scope_note: str
    method: Markup | str
    conditions: Facts
    traceability: str
    standards: Grid | None
    parts: tuple[PartView, ...]
    has_means: bool  # of several runs
    coverage: str
    conformity: ConformityView | None
    replaces: str  # the number of another certificate
    replaced_because: str
    nominal: tuple[str, ...]  # the anchors of the budgets' results that are no result of the calibration
    verdicts: tuple[VerdictLine, ...]


def calibration_view(context: ViewContext) -> CalibrationView | None:
    """The certificate's pages, or None for a project that is no calibration."""
    dossier = context.dossier
    certificate = dossier.calibration.certificate
    if not certificate:
        return None
    spec = certificate.spec
    language = language_of(dossier.project)
    wording = Wording(dossier, certificate, language)
    return CalibrationView(
        replaces=spec.replaces.number if spec.replaces else "",
        replaced_because=spec.replaces.reason if spec.replaces else "",
        language=language,
        has_annex=spec.annex,
        has_attachments=spec.attachments,
        issued=language.day(dossier.project.spec.date),
        page_label=_page_label(language),
        address=spec.laboratory.address if spec.laboratory else "",
        accreditation=facts.accreditation(wording),
        outside_scope=_outside_scope(wording),
        facts=facts.cover_facts(wording),
        scope_note=wording.only_the_item(),
        method=spec.method or facts.not_stated(language),
        conditions=facts.conditions(wording),
        traceability=wording.traceability() if certificate.standards else "",
        standards=facts.standards(context, wording),
        parts=tuple(_part(context, wording, part) for part in certificate.parts),
        has_means=any(len(point.runs) > 1 for point in certificate.points),
        coverage=_coverage(wording),
        conformity=_conformity(wording),
        nominal=tuple(anchor("result", part.output.budget, part.output.name) for part in certificate.parts),
        verdicts=tuple(_verdicts(context, replace(wording, language=ENGLISH))),
    )


def _part(context: ViewContext, wording: Wording, part: CertifiedPart) -> PartView:
    symbols = [(symbol(part.output.name), wording.measurand(part))]
    for quantity in (part.abscissa, *part.shown):
        if quantity and quantity.description:
            symbols.append((symbol(quantity.name), wording.translated(quantity.description)))
    return PartView(
        anchor=anchor("part", part.id),
        title=part.title,
        symbols=tuple(symbols),
        table=results_table(wording, part),
        left_out=tuple(map(wording.left_out, part.excluded)),
        curve=error_curve(wording, part),
        global_risks=global_risks_view(context, wording, part),
        evaluation=evaluation_view(context, part),
    )


def _page_label(language: Language) -> Markup:
    """'Page 1 of 4' in the certificate's language, as the value of CSS's 'content'."""
    pieces = []
    for index, piece in enumerate(FIELD.split(language.say("Page {page} of {pages}"))):
        is_field = index % 2 == 1
        pieces.append(f"counter({piece})" if is_field else _css_string(piece))
    return Markup(" ".join(pieces))


def _css_string(text: str) -> str:
    """The text quoted, with all but letters escaped, since a catalogue's text must stay text in a style sheet."""
    escaped = "".join(sign if sign.isalpha() else f"\\{ord(sign):06x} " for sign in text)
    return f'"{escaped}"'


def _outside_scope(wording: Wording) -> str:
    outside = [point.in_scope is False for point in wording.certificate.points]
    if all(outside):
        return wording.language.say("This calibration is outside the scope of accreditation.")
    if any(outside):
        return wording.language.say("Results marked b are outside the scope of accreditation.")
    return ""


def _verdicts(context: ViewContext, wording: Wording) -> Iterator[VerdictLine]:
    """The outcome of each stage, for the records, which are kept in English."""
    for stage in wording.certificate.stages:
        if outcome := wording.certificate.outcome(stage):
            word, good = context.qualified(verdict_id(stage), outcome, _GOOD.get(outcome))
            yield VerdictLine(
                subject=wording.conformity_title(stage),
                detail=" ".join(wording.conformity(stage)),
                word=word,
                good=good,
                target="calibration-conformity",
            )


def _coverage(wording: Wording) -> str:
    """The points' coverage probability. Where all have the same, it has the digits that give k again."""
    language = wording.language
    probabilities = [point.stated.probability for point in wording.certificate.points]
    lowest, highest = min(probabilities), max(probabilities)
    ends = [_probability(language, lowest), _probability(language, highest)]
    if ends[0] != ends[1] and 0.945 <= lowest <= highest < 0.955:
        return language.say("about {probability}", probability=figures.probability(0.95))
    return facts.span_of(language, ends)


def _probability(language: Language, probability: float) -> str:
    if probability < 0.99995:
        return language.number(figures.probability(probability))
    return language.say("over {probability}", probability=language.number(figures.probability(0.9999)))


def _conformity(wording: Wording) -> ConformityView | None:
    say = wording.language.say
    specs = [(part.title, part.spec.conformity) for part in wording.certificate.parts if part.spec.conformity]
    if not specs:
        return None

    def of_each(text_of: Callable[[ConformitySpec], Markup | str]) -> Markup:
        """Each part's text after its title, or the text alone where the parts agree."""
        texts = [(title, text_of(spec) or facts.not_stated(wording.language)) for title, spec in specs]
        if len({text for _, text in texts}) == 1:
            return facts.lines(texts[0][1])
        return facts.lines(*(f"{title}: " + text for title, text in texts))

    rows = (
        (say("Specification"), of_each(wording.specification)),
        (say("Decision rule"), of_each(wording.decision_rule)),
    )
    accepted = [point.decision.accepted for point in wording.certificate.points if point.decision]
    return ConformityView(
        facts=(*rows, *facts.outcomes(wording)),
        assumption=f"{_assumption(wording)} {_assumption_at_cmc(wording)}".strip(),
        has_accepted=any(accepted),
        has_rejected=not all(accepted),
        shows_tur=any(spec.tur for _, spec in specs),
    )


def _assumption(wording: Wording) -> str:
    """The sentence on the distribution that the risks are taken from."""
    say = wording.language.say
    stated = [point.stated for point in wording.certificate.points if point.decision]
    if any(uncertainty.shapes for uncertainty in stated):
        return say(
            "It assumes the distribution that the result’s components give together, and no other knowledge of "
            "the item."
        )
    if any(uncertainty.dof < 1e4 for uncertainty in stated):
        return say(
            "It assumes a t-distribution with the result’s effective degrees of freedom, and no other knowledge "
            "of the item."
        )
    return say("It assumes a normal distribution, and no other knowledge of the item.")


def _assumption_at_cmc(wording: Wording) -> str:
    """The sentence on the points whose U the CMC has raised, where their risks rest on another distribution."""
    say = wording.language.say
    judged = [point for point in wording.certificate.points if point.decision]
    raised = [point.stated for point in judged if point.stated.U > point.evaluated.U]
    if not raised:
        return ""
    if any(math.isfinite(uncertainty.dof) for uncertainty in raised):
        return say(
            "Where the CMC has raised U, the standard uncertainty is U/k, and the distribution is normal unless "
            "the runs are too few for that coverage."
        )
    return say("Where the CMC has raised U, the distribution is normal, with the standard deviation U/k.")
