"""The traceability part of the document: the chain, the register of certificates, and fitted curves."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from markupsafe import Markup, escape

from uncdoc.assessment.traceability import TRACEABILITY, Traceability
from uncdoc.assessment.traceability.register import RegisterEntry
from uncdoc.errors import listed
from uncdoc.findings.traceability import MOVED
from uncdoc.report import figures
from uncdoc.report.links import Citations, anchor, link, section
from uncdoc.report.maths import symbol
from uncdoc.report.views.budget.ranking import uncertified
from uncdoc.report.views.common import VerdictLine, ViewContext, counted, finding_links
from uncdoc.report.views.traceability.certificate_text import statements
from uncdoc.report.views.traceability.curves import CurveView, curve_views
from uncdoc.report.views.traceability.diagram import ChainFigure, chain_figures
from uncdoc.report.views.traceability.history import HistoryView, history_views

_BUDGETS_SHOWN = 30
_ENDS = {"SI": "the SI", "reference": "a stated reference"}  # what a chain may end in
_ROUTES = {
    "cipm-mra": "national institute, under the CIPM MRA",
    "accredited": "accredited laboratory",
    "other-institute": "national institute, outside the CIPM MRA",
    "not-accredited": "laboratory without accreditation for it",
    "in-house": "in-house calibration",
    "reference-material": "certified reference material",
    None: "not stated",
}


@dataclass(frozen=True)
class Query:
    """A finding about a certificate, as its entry in the register names it."""

    anchor: str
    label: str
    word: str
    accepted: bool


@dataclass(frozen=True)
class CertificateView:
    """One certificate's entry in the register."""

    anchor: str
    label: str
    item: str
    origin: str  # number, issuer and accreditation
    route: str  # under ILAC P10
    illustrative: bool
    calibrated: str
    issued: str
    valid_until: str
    parents: Markup
    standing: Markup | str  # where nothing is queried
    queries: tuple[Query, ...]
    movement: Markup  # a sentence, where the standard moved too far before or after this calibration
    description: str
    statements: tuple[Markup, ...]
    supports: Markup | str
    supports_all: bool
    typed_in: Markup  # the budgets that type their own figures from it
    cited_in: Markup  # those that cite it for an instrument whose figures have another source
    judged_under: str  # the clauses whose limits its figures are compared with
    file: str
    sha256: str


@dataclass(frozen=True)
class Uncertified:
    """The part of a final result's variance that comes from components which cite no certificate."""

    result: Markup
    percent: int
    largest: Markup


@dataclass(frozen=True)
class TraceabilityView:
    """The section on traceability, and that on fitted curves."""

    verdicts: tuple[VerdictLine, ...] = ()
    date: str = ""
    measured: tuple[Markup, ...] = ()  # budgets that are judged on days of their own
    figures: tuple[ChainFigure, ...] = ()
    certificates: tuple[CertificateView, ...] = ()
    illustrative: int = 0
    unsupported: Markup | str = ""  # results with no certificate behind them
    uncertified: tuple[Uncertified, ...] = ()  # largest first
    curves: tuple[CurveView, ...] = ()
    histories: tuple[HistoryView, ...] = ()


def traceability_view(context: ViewContext) -> TraceabilityView | None:
    """Both sections, or None for a project with neither a certificate nor a curve."""
    dossier = context.dossier
    curves = curve_views(context)
    register = dossier.traceability.register
    if not register:
        return TraceabilityView(curves=curves) if curves else None
    queries = _queries(context)
    citations = Citations(dossier)
    count = sum(len(budget.outputs) for budget in dossier.evaluation.budgets.values())
    certificates = []
    for name in citations.certificates:
        if name in register:
            certificates.append(
                _certificate(context, register[name], citations.labels[name], queries[name], count)
            )
    flags = {name: found[0].word for name, found in queries.items() if found}
    return TraceabilityView(
        verdicts=(_verdict(context),),
        date=str(dossier.traceability.day),
        measured=_measured(context),
        figures=chain_figures(dossier, flags),
        certificates=tuple(certificates),
        illustrative=sum(entry.spec.illustrative for entry in register.values()),
        unsupported=_results(context, dossier.traceability.unsupported),
        uncertified=_uncertified(context),
        curves=curves,
        histories=history_views(context),
    )


def _queries(context: ViewContext) -> dict[str, list[Query]]:
    """The findings that count against each certificate.

    That a standard moved counts against the certificate under which it did so, and only while the finding is open
    against the one that found it.
    """
    register = context.dossier.traceability.register
    queries: dict[str, list[Query]] = {name: [] for name in register}
    for number, finding in enumerate(context.dossier.findings, 1):
        if not (finding.flag and finding.subject in register):
            continue
        query = Query(anchor("finding", str(number)), f"F{number}", finding.flag, bool(finding.accepted))
        earlier = register[finding.subject].spec.supersedes
        if finding.code == MOVED.code and earlier in register:
            queries[earlier].append(query)
            if finding.accepted:
                continue
        queries[finding.subject].append(query)
    return queries


def _moves_found_by(context: ViewContext, certificate: str) -> list[int]:
    """The numbers of the findings that a standard had moved too far when this certificate was made."""
    numbered = enumerate(context.dossier.findings, 1)
    return [number for number, one in numbered if one.code == MOVED.code and one.subject == certificate]


def _movement(context: ViewContext, entry: RegisterEntry) -> Markup:
    """Sentences on a move that this calibration found, and on one that the next found."""
    sentences = []
    if found := _moves_found_by(context, entry.id):
        text = Markup("As found, the standard had moved too far since {} ({}).")
        sentences.append(text.format(context.cite(entry.spec.supersedes), finding_links(found)))
    if entry.superseded_by and _moves_found_by(context, entry.superseded_by):
        text = Markup(
            "Superseded by {}, which found the move. Work done under this certificate may be affected."
        )
        sentences.append(text.format(context.cite(entry.superseded_by)))
    return Markup(" ").join(sentences)


def _verdict(context: ViewContext) -> VerdictLine:
    dossier = context.dossier
    verdict = dossier.verdicts[TRACEABILITY]
    word = verdict.outcome
    detail = escape("; ".join(_extent(dossier.traceability)))
    good = True if verdict.outcome == "unbroken" else None
    if doubts := dossier.doubts(TRACEABILITY):
        word, good = counted(len(doubts), "finding"), False
    elif accepted := dossier.findings_behind(verdict):
        word, good = f"{verdict.outcome}, with remark", None
        detail += Markup("; see {}").format(finding_links(accepted))
    return VerdictLine("Traceability", detail, word, good, "traceability")


def _uncertified(context: ViewContext) -> tuple[Uncertified, ...]:
    """That part for each result that ends a chain, largest first."""
    budgets = context.dossier.evaluation.budgets
    drawn_on: set[str] = set()
    for evaluated in budgets.values():
        drawn_on.update(evaluated.budget.upstream)
    found = []
    for name, evaluated in budgets.items():
        if name in drawn_on or evaluated.budget.composition:
            continue
        for output, result in evaluated.outputs.items():
            share, largest = uncertified(context, evaluated, result)
            label = symbol(output) + " in " + section(anchor("budget", name))
            if percent := round(100 * share):
                found.append(Uncertified(label, percent, largest))
    return tuple(sorted(found, key=lambda one: -one.percent))


def _extent(traceability: Traceability) -> Iterator[str]:
    """What the verdict covers."""
    entries = list(traceability.register.values())
    live = [entry for entry in entries if entry.live]
    certificates = counted(len(entries), "certificate")
    if made_up := sum(entry.spec.illustrative for entry in entries):
        certificates += ", illustrative" if made_up == len(entries) else f", {made_up} illustrative"
    yield certificates
    if live and all(entry.grounded for entry in live):
        kinds: set[str] = set()
        for entry in live:
            kinds.update(parent.kind for parent in entry.parents)
        names = [name for kind, name in _ENDS.items() if kind in kinds]
        yield f"every chain reaches {listed(names, 'or')}"
    if silent := sum(not entry.stated for entry in live):
        yield f"the uncertainty is not given for {silent} of them"
    if traceability.unsupported:
        yield f"no certificate stands behind {counted(len(traceability.unsupported), 'result')}"


def _measured(context: ViewContext) -> tuple[Markup, ...]:
    """The budgets whose certificates are judged on the days of the measurement, each with those days."""
    days: dict[str, set[str]] = {}
    for entry in context.dossier.traceability.register.values():
        for use in entry.uses:
            if use.measured:
                days.setdefault(use.budget, set()).update(map(str, use.measured))
    found = []
    for name, evaluated in context.dossier.evaluation.budgets.items():
        if name in days:
            budget = link(anchor("budget", name), evaluated.budget.title)
            found.append(Markup("those behind “{}” on {}").format(budget, listed(sorted(days[name]))))
    return tuple(found)


def _results(context: ViewContext, results: Iterable[str]) -> Markup:
    """Results named by their budgets, with the outputs' symbols where only some of them are meant."""
    by_budget: dict[str, list[str]] = {}
    for result in results:
        name, _, output = result.rpartition(".")
        by_budget.setdefault(name, []).append(output)
    parts = []
    for name, outputs in list(by_budget.items())[:_BUDGETS_SHOWN]:
        budget = context.dossier.evaluation.engine.budget(name)
        text = link(anchor("budget", name), budget.title)
        if len(outputs) < len(budget.outputs):
            text += Markup(" ({})").format(Markup(", ").join(map(symbol, outputs)))
        parts.append(text)
    more = len(by_budget) - _BUDGETS_SHOWN
    if more > 0:
        parts.append(escape(f"and {more} more budgets"))
    return Markup("; ").join(parts)


def _certificate(
    context: ViewContext, entry: RegisterEntry, label: str, queries: list[Query], count: int
) -> CertificateView:
    """A certificate's entry, in a document that has `count` results in all."""
    spec = entry.spec
    parents = (escape("SI") if parent.kind == "SI" else context.cite(parent.name) for parent in entry.parents)
    number = f"No. {spec.number}" if spec.number else ""
    quoting, citing = _without_figures(context, entry)
    return CertificateView(
        anchor=anchor("source", entry.id),
        label=label,
        item=spec.item or entry.id,
        origin=", ".join(filter(None, (number, spec.issuer, spec.accreditation))),
        route=_ROUTES[spec.route],
        illustrative=spec.illustrative,
        calibrated=str(spec.calibration_date or "–"),
        issued=str(spec.issued) if spec.issued and spec.issued != spec.calibration_date else "",
        valid_until=str(spec.valid_until or "not stated"),
        parents=Markup(", ").join(parents),
        standing=_standing(context, entry),
        queries=tuple(queries),
        movement=_movement(context, entry),
        description=spec.description,
        statements=statements(entry.stated),
        supports=_sections(context, (result.rpartition(".")[0] for result in entry.results)),
        supports_all=len(entry.results) == count > 0,
        typed_in=_sections(context, quoting),
        cited_in=_sections(context, citing),
        judged_under=_clauses(context, entry),
        file=spec.file,
        sha256=entry.sha256,
    )


def _without_figures(context: ViewContext, entry: RegisterEntry) -> tuple[set[str], set[str]]:
    """The budgets that read no figure from a certificate: those that quote it, and those that only cite it."""
    engine = context.dossier.evaluation.engine
    quoting = set()
    citing = set()
    taking_figures = set()
    for use in entry.uses:
        item = engine.budget(use.budget).inputs.get(use.name)
        if item and (item.certified or item.coefficient):
            taking_figures.add(use.budget)
        elif not item or entry.id in (item.spec.source, *(term.component.source for term in item.terms)):
            quoting.add(use.budget)
        else:
            citing.add(use.budget)
    return quoting - taking_figures, citing - quoting - taking_figures


def _clauses(context: ViewContext, entry: RegisterEntry) -> str:
    """The clauses under which a certificate's figures are judged."""
    judged = context.dossier.compliance.calibrations
    clauses = [one.rule.spec.clause for one in judged if one.stated.certificate == entry.id]
    return figures.unbroken(listed(dict.fromkeys(clauses)))


def _sections(context: ViewContext, budgets: Iterable[str]) -> Markup:
    """References to budgets, in the order of printing."""
    wanted = set(budgets)
    names = [name for name in context.dossier.evaluation.budgets if name in wanted]
    shown = Markup(", ").join(section(anchor("budget", name)) for name in names[:_BUDGETS_SHOWN])
    return shown + " and more" if len(names) > _BUDGETS_SHOWN else shown


def _standing(context: ViewContext, entry: RegisterEntry) -> Markup | str:
    """The word on a certificate's validity, for one that no finding is about."""
    day = context.dossier.traceability.day
    until = entry.spec.valid_until
    if entry.superseded_by:
        return "superseded by " + context.cite(entry.superseded_by)
    if not entry.live:
        return "history"
    if not until:
        return "no expiry stated"
    if day and until < day:
        return "valid when used"
    was_adjusted = any(result.before_adjustment for result in entry.spec.results.values())
    if was_adjusted and _moves_found_by(context, entry.id):
        return "valid as left"
    return "valid"
