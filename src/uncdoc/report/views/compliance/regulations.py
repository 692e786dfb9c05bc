"""The regulations that are cited, and where the content that they ask for stands."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from markupsafe import Markup

from uncdoc.assessment.compliance.judgement import Judgement
from uncdoc.assessment.compliance.station import STATION
from uncdoc.assessment.sections import Verdict
from uncdoc.errors import Finding, listed
from uncdoc.evaluation.results import BudgetResult
from uncdoc.findings.entry import FIGURES, Aspect
from uncdoc.project.spec.compliance import ContentSpec, RegulationSpec
from uncdoc.report import figures
from uncdoc.report.links import anchor, section
from uncdoc.report.views.common import ViewContext, counted, finding_links

# What each item of a regulation's table is about. The catalogue says which findings put that in doubt.
_ASPECTS = {
    "limits": {Aspect.OUTCOME, *FIGURES},
    "method": {Aspect.METHOD, Aspect.SENSITIVITIES},
    "model": {Aspect.MODEL, Aspect.CONFIRMATION},
    "estimates": {Aspect.ESTIMATES, Aspect.CONSTANTS},
    "uncertainties": {Aspect.UNCERTAINTIES, Aspect.SOURCES, Aspect.TRACEABILITY},
    "covariances": {Aspect.COVARIANCES},
    "distributions": {Aspect.CAUTION},
    "types": set(),
    "coverage": {Aspect.COVERAGE, Aspect.CAUTION},
}


@dataclass(frozen=True)
class ContentView:
    clause: str
    title: str
    evidence: Markup | str
    word: str
    good: bool | None
    findings: Markup


@dataclass(frozen=True)
class RegulationView:
    anchor: str
    title: str
    number: str
    note: str
    repealed: bool
    coverage: Markup | str
    budgets: Markup  # those behind its requirements
    left_out: Markup  # the other budgets
    contents: tuple[ContentView, ...]
    not_judged: tuple[str, ...]  # a sentence for each clause


def regulation_views(context: ViewContext) -> tuple[RegulationView, ...]:
    cited: dict[str, tuple[RegulationSpec, list[Judgement]]] = {}
    for judged in context.dossier.compliance.requirements:
        if rule := judged.rule:
            cited.setdefault(rule.id.rpartition(".")[0], (rule.regulation, []))[1].append(judged)
    for one in context.dossier.compliance.calibrations:
        cited.setdefault(one.rule.id.rpartition(".")[0], (one.rule.regulation, []))
    views = [_regulation(context, name, spec, judged) for name, (spec, judged) in cited.items()]
    return tuple(sorted(views, key=lambda view: view.repealed))


def _regulation(
    context: ViewContext, name: str, spec: RegulationSpec, judged: list[Judgement]
) -> RegulationView:
    behind = _Behind(context, judged)
    k, probability = (spec.coverage.k, spec.coverage.probability) if spec.coverage else (None, None)
    return RegulationView(
        anchor=anchor("regulation", name),
        title=spec.title,
        number=spec.number,
        note=spec.note,
        repealed=spec.repealed,
        coverage=Markup("<i>k</i> = {:g}").format(k) if k else figures.probability(probability or 0.9545),
        budgets=Markup(", ").join(
            section(anchor("budget", evaluated.budget.id)) for evaluated in behind.budgets
        ),
        left_out=Markup(", ").join(section(anchor("budget", name)) for name in behind.others),
        contents=tuple(behind.content(item) for item in spec.contents if judged),
        not_judged=_not_judged(context, name, spec),
    )


def _not_judged(context: ViewContext, name: str, spec: RegulationSpec) -> tuple[str, ...]:
    """The rules in force that no requirement cites, without those for another fluid or purpose."""
    cited = [one.rule for one in context.dossier.compliance.judged if one.rule]
    judged = [rule.spec for rule in cited if rule.id.rpartition(".")[0] == name]
    kinds = {kind for rule in judged for kind in rule.applies_to}
    by_clause: dict[str, list[str]] = {}
    for rule in spec.rules.values():
        if not spec.repealed and rule not in judged and kinds.issuperset(rule.applies_to):
            by_clause.setdefault(rule.clause, []).append(rule.title)
    return tuple(figures.unbroken(f"{'; '.join(titles)} ({clause}).") for clause, titles in by_clause.items())


def _tally(kinds: Iterable[str]) -> str:
    return listed(f"{count} {kind}" for kind, count in Counter(kinds).most_common()) or "none"


class _Behind:
    """The budgets and totals behind one regulation's requirements, and the findings about them."""

    def __init__(self, context: ViewContext, judged: list[Judgement]) -> None:
        self.context, self.dossier, self.judged = context, context.dossier, judged
        evaluation = self.dossier.evaluation
        ids = {name for one in judged for name in evaluation.engine.chain(one.output.budget)}
        self.budgets: list[BudgetResult] = [b for name, b in evaluation.budgets.items() if name in ids]
        self.others = [name for name in evaluation.budgets if name not in ids]
        self.inputs = [item for evaluated in self.budgets for item in evaluated.budget.inputs.values()]
        self.components = [term.component for item in self.inputs for term in item.terms]

    def content(self, item: ContentSpec) -> ContentView:
        found = self._findings(item.check)
        word, good = self._limits() if item.check == "limits" else _status(list(found.values()))
        evidence = self._evidence(item.check)
        return ContentView(
            clause=item.clause,
            title=item.title,
            evidence=evidence,
            word=word,
            good=good,
            findings=finding_links(found),
        )

    def _findings(self, check: str) -> dict[int, Finding]:
        judged = self._on_quantities() if check == "limits" else self.judged
        verdicts = [self.dossier.verdicts[one.id] for one in judged]
        together = Verdict(
            id=check,
            outcome="",
            results=tuple(output for verdict in verdicts for output in verdict.results),
            parts=(STATION, *(part for verdict in verdicts for part in verdict.parts or ())),
            aspects=frozenset(_ASPECTS[check]),
        )
        found = self.dossier.findings_behind(together)
        if check == "limits":
            return {n: f for n, f in found.items() if not f.accepted or Aspect.OUTCOME in f.doubts}
        return found

    def _on_quantities(self) -> list[Judgement]:
        """Requirements under the rules on a period's quantity, where the regulation has such rules."""
        rules = [(one, one.rule) for one in self.judged if one.rule]
        periodic = any(spec.period for spec in rules[0][1].regulation.rules.values())
        return [one for one, rule in rules if rule.spec.period or not periodic]

    def _limits(self) -> tuple[str, bool | None]:
        judged = self._on_quantities()
        settled = {(one.output.id, one.spec.rule) for one in judged if one.verdict == "met"}
        if any(one.verdict == "not-met" for one in judged):
            return "Not met", False
        shown = judged and all((one.output.id, one.spec.rule) in settled for one in judged)
        if not shown:
            return "Not shown", False
        doubted = [one for one in judged if one.verdict == "met" and self.dossier.doubts(one.id)]
        return self.context.qualified(doubted[0].id, "Met", True) if doubted else ("Met", True)

    def _evidence(self, check: str) -> Markup | str:
        sized = [component for component in self.components if not component.negligible]
        results = [result for evaluated in self.budgets for result in evaluated.outputs.values()]
        equations = sum(len(evaluated.budget.model.equations) for evaluated in self.budgets)
        chained = sum(item.origin is not None for item in self.inputs)
        # The rows of a budget's tables; the same pairs come under each of its results.
        pairs = sum(len({c.inputs for r in b.outputs.values() for c in r.covariances}) for b in self.budgets)
        verdicts = _tally(one.verdict.replace("-", " ") for one in self._on_quantities())
        factors = dict.fromkeys(figures.coverage_factor(one.deciding.k) for one in self.judged)
        texts: dict[str, Markup | str] = {
            "limits": f"Verdicts: {verdicts}.",
            "method": Markup("JCGM 100:2008, as set out in {}. Results: {}.").format(
                section("methods"),
                _tally(result.method.replace("monte-carlo", "Monte Carlo") for result in results),
            ),
            "model": f"{counted(equations, 'equation')} in {counted(len(self.budgets), 'budget')}.",
            "estimates": f"{counted(len(self.inputs), 'input')}, {chained} of them from earlier budgets.",
            "uncertainties": f"{counted(len(sized), 'component')} evaluated, and "
            f"{len(self.components) - len(sized)} negligible with a reason.",
            "covariances": f"{counted(pairs, 'pair')} of correlated inputs, stated or from common sources."
            if pairs
            else "Within each of these budgets, no inputs are stated to be correlated or have a common source.",
            "distributions": f"Components: {_tally(component.distribution for component in sized)}.",
            "types": f"Components: {_tally(f'type {component.type}' for component in sized)}.",
            "coverage": Markup(
                "Each divisor, and each result’s <i>k</i>. Verdicts are at <i>k</i> = {}."
            ).format(listed(factors)),
        }
        return texts[check]


def _status(findings: list[Finding]) -> tuple[str, bool | None]:
    if any(not finding.accepted for finding in findings):
        return "Open", False
    return ("Present, with remark", None) if findings else ("Present", True)
