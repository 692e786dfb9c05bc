"""The summary page, the findings, and the table of the GUM's documentation clause."""

import re
from dataclasses import dataclass

from uncdoc.assessment.dossier import Dossier
from uncdoc.errors import Finding
from uncdoc.findings.entry import Aspect
from uncdoc.report import figures
from uncdoc.report.links import anchor
from uncdoc.report.views.budget.section import BudgetView, ResultView
from uncdoc.report.views.common import VerdictLine

_LINES = 34  # what fits on one page
_VERDICTS = 8
_OPENING = 420  # characters of a finding
# A quoted name is passed over, since it may hold a full stop.
_QUOTED_OR_STOP = re.compile(r"(?<!\w)'.*?'(?!\w)|(?P<stop>(?<!\b[Nn][or])\.(?= [A-Z']))")


@dataclass(frozen=True)
class FindingView:
    """`message` is the writer's sentence, with keys and a remedy, and `statement` the reader's."""

    anchor: str
    number: int
    code: str
    where: str
    message: str
    accepted: str
    statement: str

    @property
    def opening(self) -> str:
        """Whole sentences, as many as fit the summary and at least one. It says when there are more."""
        ends = [found.end() for found in _QUOTED_OR_STOP.finditer(self.statement) if found["stop"]]
        if len(self.statement) <= _OPENING or not ends:
            return self.statement
        end = max((end for end in ends if end <= _OPENING), default=ends[0])
        return f"{self.statement[:end]} (Continued under Findings.)"


@dataclass(frozen=True)
class Summary:
    results: tuple[tuple[str, ResultView], ...]  # with their budget's title
    verdicts: tuple[VerdictLine, ...]
    findings: tuple[FindingView, ...]
    more_results: int
    more_verdicts: int
    met_before: int  # requirements that the opening page shows as met
    open_count: int
    accepted_count: int
    not_validated: int  # propagated results that Monte Carlo does not bear out


@dataclass(frozen=True)
class ClauseItem:
    count: int  # of the things that it asks for
    findings: tuple[FindingView, ...]  # what keeps it from being met


@dataclass(frozen=True)
class Clause:
    methods: ClauseItem
    components: ClauseItem
    steps: ClauseItem
    constants: ClauseItem


def finding_views(findings: tuple[Finding, ...]) -> tuple[FindingView, ...]:
    return tuple(
        FindingView(
            anchor=anchor("finding", str(number)),
            number=number,
            code=f.code,
            where=str(f.where),
            message=f.message,
            accepted=f.accepted,
            statement=figures.unbroken(f.statement),
        )
        for number, f in enumerate(findings, 1)
    )


def summary(
    budgets: tuple[BudgetView, ...], verdicts: list[VerdictLine], findings: tuple[FindingView, ...]
) -> Summary:
    """Where it cannot all fit on a page, failures come first, and the last results of each chain."""
    open_findings = [finding for finding in findings if not finding.accepted]
    shown = findings[:4]
    met_before = [verdict for verdict in verdicts if verdict.is_on_opening_page and verdict.good]
    verdicts = [verdict for verdict in verdicts if verdict not in met_before]
    count = len(verdicts)
    if met_before:
        verdicts = [verdict for verdict in verdicts if not (verdict.is_repealed and verdict.good)]
    kept = verdicts
    if len(verdicts) > _VERDICTS:
        kept = sorted(verdicts, key=lambda v: (v.good is not False, v.good is None))[:_VERDICTS]
    room = max(4, _LINES - 3 * len(shown) - 2 * len(kept))
    results = [
        (budget.title if len(budget.results) == 1 else result.description or budget.title, result)
        for budget in budgets
        for result in budget.results
        if not budget.is_row
    ]
    return Summary(
        results=tuple(results[-room:]),
        verdicts=tuple(kept),
        findings=tuple(shown),
        more_results=sum(len(budget.results) for budget in budgets) - len(results[-room:]),
        more_verdicts=count - len(kept),
        met_before=len(met_before),
        open_count=len(open_findings),
        accepted_count=len(findings) - len(open_findings),
        not_validated=sum(_is_not_validated(result) for budget in budgets for result in budget.results),
    )


def _is_not_validated(result: ResultView) -> bool:
    return bool(result.simulation and result.simulation.validated is False and result.method != "monte-carlo")


def clause(dossier: Dossier, findings: tuple[FindingView, ...]) -> Clause:
    budgets = [evaluated.budget for evaluated in dossier.evaluation.budgets.values()]
    pairs = list(zip(dossier.findings, findings, strict=True))

    def against(*aspects: Aspect) -> tuple[FindingView, ...]:
        # Accepting a finding does not supply a source that is missing.
        lasting = {Aspect.SOURCES, Aspect.CONSTANTS}.intersection(aspects)
        return tuple(
            view
            for finding, view in pairs
            if set(finding.doubts) & (lasting if finding.accepted else set(aspects))
        )

    return Clause(
        methods=ClauseItem(len(budgets), against(Aspect.METHOD, Aspect.MODEL, Aspect.COVERAGE)),
        components=ClauseItem(
            sum(len(item.terms) for budget in budgets for item in budget.inputs.values()),
            against(Aspect.SOURCES, Aspect.UNCERTAINTIES, Aspect.COVARIANCES),
        ),
        steps=ClauseItem(sum(len(b.inputs) * len(b.outputs) for b in budgets), against(Aspect.SENSITIVITIES)),
        constants=ClauseItem(sum(len(b.spec.constants) for b in budgets), against(Aspect.CONSTANTS)),
    )
