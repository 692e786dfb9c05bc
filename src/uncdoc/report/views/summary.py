"""The summary page, the findings, and the table of the GUM's documentation clause."""

import re
from dataclasses import dataclass

from markupsafe import Markup

from uncdoc.assessment.dossier import Dossier
from uncdoc.findings.entry import Aspect
from uncdoc.report import figures
from uncdoc.report.links import anchor
from uncdoc.report.maths import symbol, with_symbols
from uncdoc.report.views.budget.section import BudgetView, ResultView
from uncdoc.report.views.common import VerdictLine

_LINES = 34  # what fits on one page
_VERDICTS = 8  # the most that are shown
_FINDINGS = 4
_OPENING = 420  # characters of a finding
# A quoted name is passed over, since it may hold a full stop.
_QUOTED = re.compile(r"(?<!\w)'(.*?)'(?!\w)")
# A word with a subscript, or one that is given a value or a description and is no unit.
_SYMBOL = re.compile(r"\w+_\w+|(?<![\w/°])(?<!\d\s)\w+(?=\s[=(])")
_QUOTED_OR_STOP = re.compile(r"(?<!\w)'.*?'(?!\w)|(?P<stop>(?<!\b[Nn][or])\.(?= [A-Z']))")


@dataclass(frozen=True)
class FindingView:
    """A finding as it is printed. `message` is the writer's sentence, with a remedy, and `statement` the reader's."""

    anchor: str
    number: int
    code: str
    where: str
    message: str
    accepted: str
    statement: str
    symbols: frozenset[str] = frozenset()  # the names of the project's quantities

    def _typeset(self, text: str) -> Markup:
        """Some of its sentences, with proper quotation marks, and with the names of quantities as symbols."""
        parts = []
        for index, part in enumerate(_QUOTED.split(text)):
            is_quoted = index % 2 == 1
            if not is_quoted:
                parts.append(self._with_symbols(part))
            elif part in self.symbols:
                parts.append(symbol(part))
            else:
                parts.append(Markup("‘{}’").format(part))
        return Markup().join(parts)

    def _with_symbols(self, text: str) -> Markup:
        """Text with the words that can only be symbols set so. A letter such as 'a' or 'K' may be a word or a unit."""
        names = {"k", "u", "U"}
        names.update(self.symbols.intersection(_SYMBOL.findall(text)))
        return with_symbols(text, lambda word: word in names)

    @property
    def text(self) -> Markup:
        """The whole statement, typeset."""
        return self._typeset(self.statement)

    @property
    def brief(self) -> Markup:
        """Its opening, typeset."""
        return self._typeset(self.opening)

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
    """What the summary page shows, and how much it leaves to the sections."""

    results: tuple[tuple[str, ResultView], ...]  # with their budget's title
    verdicts: tuple[VerdictLine, ...]
    findings: tuple[FindingView, ...]
    more_results: int
    more_verdicts: int
    more_repealed: int  # those of them whose rule is cited for comparison only
    met_before: int  # requirements that the opening page shows as met
    open_count: int
    accepted_count: int
    not_validated: int  # propagated results that Monte Carlo does not bear out


@dataclass(frozen=True)
class ClauseItem:
    """One of the things that the GUM's clause 7.1.4 asks a document to give."""

    count: int  # of the things that it asks for
    findings: tuple[FindingView, ...]  # what keeps it from being met


@dataclass(frozen=True)
class Clause:
    """How the document stands under the GUM's clause 7.1.4."""

    methods: ClauseItem
    components: ClauseItem
    steps: ClauseItem
    constants: ClauseItem


def finding_views(dossier: Dossier) -> tuple[FindingView, ...]:
    """The findings, numbered from 1."""
    names: set[str] = set()
    for evaluated in dossier.evaluation.budgets.values():
        names.update(evaluated.state.values)
    symbols = frozenset(names)
    return tuple(
        FindingView(
            anchor=anchor("finding", str(number)),
            number=number,
            code=finding.code,
            where=str(finding.where),
            message=finding.message,
            accepted=figures.unbroken(finding.accepted),
            statement=figures.unbroken(finding.statement),
            symbols=symbols,
        )
        for number, finding in enumerate(dossier.findings, 1)
    )


def summary(
    budgets: tuple[BudgetView, ...], verdicts: list[VerdictLine], findings: tuple[FindingView, ...]
) -> Summary:
    """The summary page. Where it cannot hold everything, it has the failures and the last results."""
    open_count = sum(not finding.accepted for finding in findings)
    shown_findings = findings[:_FINDINGS]

    met_before = [verdict for verdict in verdicts if verdict.is_on_opening_page and verdict.good]
    others = [verdict for verdict in verdicts if verdict not in met_before]
    shown_verdicts = others
    if met_before:
        shown_verdicts = [verdict for verdict in others if not (verdict.is_repealed and verdict.good)]
    if len(shown_verdicts) > _VERDICTS:
        shown_verdicts = sorted(shown_verdicts, key=_precedence)[:_VERDICTS]

    room = max(4, _LINES - 3 * len(shown_findings) - 2 * len(shown_verdicts))
    shown_results = _titled_results(budgets)[-room:]
    results: list[ResultView] = []
    for budget in budgets:
        results += budget.results
    return Summary(
        results=tuple(shown_results),
        verdicts=tuple(shown_verdicts),
        findings=shown_findings,
        more_results=len(results) - len(shown_results),
        more_verdicts=len(others) - len(shown_verdicts),
        more_repealed=sum(verdict.is_repealed for verdict in others if verdict not in shown_verdicts),
        met_before=len(met_before),
        open_count=open_count,
        accepted_count=len(findings) - open_count,
        not_validated=sum(map(_is_not_validated, results)),
    )


def _precedence(verdict: VerdictLine) -> int:
    """Failures come first, then what is good, and then what is neither."""
    return (False, True, None).index(verdict.good)


def _titled_results(budgets: tuple[BudgetView, ...]) -> list[tuple[str, ResultView]]:
    """The results of the budgets that have a section, each with the words that name it."""
    titled = []
    for budget in budgets:
        if budget.is_row:
            continue
        for result in budget.results:
            title = budget.title
            if len(budget.results) > 1 and result.description:
                title = result.description
            titled.append((title, result))
    return titled


def _is_not_validated(result: ResultView) -> bool:
    return bool(result.simulation and result.simulation.validated is False and result.method != "monte-carlo")


def clause(dossier: Dossier, findings: tuple[FindingView, ...]) -> Clause:
    """The four items of the GUM's clause 7.1.4, each with the findings that keep it from being met."""
    budgets = [evaluated.budget for evaluated in dossier.evaluation.budgets.values()]

    def against(*aspects: Aspect) -> tuple[FindingView, ...]:
        found = []
        for finding, view in zip(dossier.findings, findings, strict=True):
            in_doubt = set(finding.doubts).intersection(aspects)
            if finding.accepted:  # accepting a finding does not supply a source that is missing
                in_doubt &= {Aspect.SOURCES, Aspect.CONSTANTS}
            if in_doubt:
                found.append(view)
        return tuple(found)

    components = 0
    for budget in budgets:
        components += sum(len(item.terms) for item in budget.inputs.values())
    sensitivities = sum(len(budget.inputs) * len(budget.outputs) for budget in budgets)
    constants = sum(len(budget.spec.constants) for budget in budgets)
    return Clause(
        methods=ClauseItem(len(budgets), against(Aspect.METHOD, Aspect.MODEL, Aspect.COVERAGE)),
        components=ClauseItem(components, against(Aspect.SOURCES, Aspect.UNCERTAINTIES, Aspect.COVARIANCES)),
        steps=ClauseItem(sensitivities, against(Aspect.SENSITIVITIES)),
        constants=ClauseItem(constants, against(Aspect.CONSTANTS)),
    )
