"""The regulations that are cited, and where the content that they ask for stands."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from markupsafe import Markup

from uncdoc.assessment.compliance.judgement import Judgement
from uncdoc.assessment.compliance.rules import Rule
from uncdoc.assessment.compliance.station import STATION
from uncdoc.assessment.sections import Verdict
from uncdoc.errors import Finding, listed
from uncdoc.evaluation.inputs.components import Component
from uncdoc.evaluation.inputs.input import Input
from uncdoc.evaluation.outputs import Output
from uncdoc.findings.entry import FIGURES, Aspect
from uncdoc.project.spec.compliance import ContentSpec, RegulationSpec
from uncdoc.report import figures
from uncdoc.report.links import anchor, section
from uncdoc.report.views.common import ViewContext, finding_links

_REMARK = re.compile(r" \([^()]* [^()]*\)$")  # several words in brackets, at the end of a regulation's number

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
    """One item that a regulation asks a budget to contain, and how this document stands on it."""

    clause: str
    title: str
    evidence: Markup | str
    word: str
    good: bool | None
    findings: Markup


@dataclass(frozen=True)
class RegulationView:
    """A regulation that is cited, with what it asks of the budgets."""

    anchor: str
    heading: str  # its number, without any remark in brackets
    title: str
    number: str
    note: str
    repealed: bool
    coverage: Markup | str
    budgets: Markup  # those behind its requirements
    left_out: Markup  # the other budgets
    contents: tuple[ContentView, ...]
    not_judged: tuple[str, ...]  # a sentence for each clause
    other_clauses: str  # those clauses, without their tables


def regulation_views(context: ViewContext) -> tuple[RegulationView, ...]:
    """Each regulation that a requirement cites, with the repealed ones last."""
    compliance = context.dossier.compliance
    rules = [one.rule for one in compliance.requirements if one.rule]
    rules += [one.rule for one in compliance.calibrations]
    cited = {_regulation_id(rule): rule.regulation for rule in rules}
    views = []
    for name, spec in cited.items():
        judged = [one for one in compliance.requirements if one.rule and _regulation_id(one.rule) == name]
        views.append(_regulation(context, name, spec, judged))
    return tuple(sorted(views, key=lambda view: view.repealed))


def _regulation_id(rule: Rule) -> str:
    return rule.id.rpartition(".")[0]


def _coverage(spec: RegulationSpec) -> Markup | str:
    """The coverage factor or the probability at which a regulation sets its limits."""
    if spec.coverage and spec.coverage.k:
        return Markup("<i>k</i> = {:g}").format(spec.coverage.k)
    stated = spec.coverage.probability if spec.coverage else None
    return figures.probability(stated or 0.9545)


def _sections(budgets: Iterable[str]) -> Markup:
    return Markup(", ").join(section(anchor("budget", name)) for name in budgets)


def _regulation(
    context: ViewContext, name: str, spec: RegulationSpec, judged: list[Judgement]
) -> RegulationView:
    behind = _Behind(context, judged)
    not_judged = _not_judged(context, name, spec)
    clauses = dict.fromkeys(clause.partition(",")[0] for clause in not_judged)
    return RegulationView(
        anchor=anchor("regulation", name),
        heading=_REMARK.sub("", spec.number) or spec.title,
        title=spec.title,
        number=spec.number,
        note=spec.note,
        repealed=spec.repealed,
        coverage=_coverage(spec),
        budgets=_sections(evaluated.budget.id for evaluated in behind.budgets),
        left_out=_sections(behind.others),
        contents=tuple(map(behind.content, spec.contents)) if judged else (),
        not_judged=tuple(figures.unbroken(f"{clause}: {titles}.") for clause, titles in not_judged.items()),
        other_clauses=figures.unbroken(listed(clauses)),
    )


def _not_judged(context: ViewContext, name: str, spec: RegulationSpec) -> dict[str, str]:
    """By clause, the rules in force that no requirement cites, without those for another fluid or purpose."""
    cited = [one.rule for one in context.dossier.compliance.judged if one.rule]
    judged = [rule.spec for rule in cited if _regulation_id(rule) == name]
    kinds: set[str] = set()
    for rule in judged:
        kinds.update(rule.applies_to)
    by_clause: dict[str, list[str]] = {}
    for rule in spec.rules.values():
        if not spec.repealed and rule not in judged and kinds.issuperset(rule.applies_to):
            by_clause.setdefault(rule.clause, []).append(rule.title)
    return {clause: "; ".join(by_clause[clause]) for clause in sorted(by_clause, key=_numbers_in)}


def _numbers_in(clause: str) -> list[float]:
    return [float(number) for number in re.findall(r"\d+", clause)]


def _tally(kinds: Iterable[str]) -> str:
    """How many there are of each kind: '2 met and 1 not met'."""
    return listed(f"{count} {kind}" for kind, count in Counter(kinds).most_common()) or "none"


def _kinds(kinds: Iterable[str]) -> str:
    """The kinds that there are: 'normal or rectangular'."""
    return listed(dict.fromkeys(kinds), "or") or "none"


class _Behind:
    """The budgets and totals behind one regulation's requirements, and the findings about them."""

    def __init__(self, context: ViewContext, judged: list[Judgement]) -> None:
        self.context = context
        self.dossier = context.dossier
        self.judged = judged
        evaluation = self.dossier.evaluation
        in_chains: set[str] = set()
        for one in judged:
            in_chains.update(evaluation.engine.chain(one.output.budget))
        self.budgets = [evaluated for name, evaluated in evaluation.budgets.items() if name in in_chains]
        self.others = [name for name in evaluation.budgets if name not in in_chains]
        self.inputs: list[Input] = []
        for evaluated in self.budgets:
            self.inputs += evaluated.budget.inputs.values()
        self.components: list[Component] = []
        for item in self.inputs:
            self.components += [term.component for term in item.terms]

    def content(self, item: ContentSpec) -> ContentView:
        """The row of one item that the regulation asks for."""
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
        """The findings that bear on one item, by their numbers."""
        judged = self._on_quantities() if check == "limits" else self.judged
        results: list[Output] = []
        parts = [STATION]
        for one in judged:
            verdict = self.dossier.verdicts[one.id]
            results += verdict.results
            parts += verdict.parts or ()
        together = Verdict(
            id=check,
            outcome="",
            results=tuple(results),
            parts=tuple(parts),
            aspects=frozenset(_ASPECTS[check]),
        )
        found = self.dossier.findings_behind(together)
        if check != "limits":
            return found
        return {
            number: finding
            for number, finding in found.items()
            if not finding.accepted or Aspect.OUTCOME in finding.doubts
        }

    def _on_quantities(self) -> list[Judgement]:
        """Requirements under the rules on a period's quantity, where the regulation has such rules."""
        rules = [(one, one.rule) for one in self.judged if one.rule]
        periodic = any(spec.period for spec in rules[0][1].regulation.rules.values())
        return [one for one, rule in rules if rule.spec.period or not periodic]

    def _limits(self) -> tuple[str, bool | None]:
        """The word and colour for the limits as a whole. Each result needs a verdict that is met, under each rule."""
        judged = self._on_quantities()
        settled = {(one.output.id, one.spec.rule) for one in judged if one.verdict == "met"}
        if any(one.verdict == "not-met" for one in judged):
            return "Not met", False
        shown = judged and all((one.output.id, one.spec.rule) in settled for one in judged)
        if not shown:
            return "Not shown", False
        doubted = [one for one in judged if one.verdict == "met" and self.dossier.doubts(one.id)]
        if doubted:
            return self.context.qualified(doubted[0].id, "Met", True)
        return "Met", True

    def _evidence(self, check: str) -> Markup | str:
        """A sentence on what this document has of one item."""
        stated = [component for component in self.components if not component.negligible]
        sections = _sections(evaluated.budget.id for evaluated in self.budgets)
        match check:
            case "limits":
                verdicts = _tally(one.verdict.replace("-", " ") for one in self._on_quantities())
                return f"Verdicts: {verdicts}."
            case "method":
                return Markup("JCGM 100:2008, as set out in {}.").format(section("methods"))
            case "model":
                return Markup("The numbered equations of {}.").format(sections)
            case "estimates":
                return "Beside each input in the budget tables."
            case "uncertainties":
                if len(stated) < len(self.components):
                    return "A row for each component; a negligible one has its reason."
                return "A row for each component."
            case "covariances":
                return self._covariances()
            case "distributions":
                return f"In each row: {_kinds(component.distribution for component in stated)}."
            case "types":
                types = _kinds(sorted(f"type {component.type}" for component in stated))
                return f"In each row: {types}."
            case "coverage":
                factors = dict.fromkeys(figures.coverage_factor(one.deciding.k) for one in self.judged)
                text = Markup("Each divisor, and each result’s <i>k</i>. Verdicts are at <i>k</i> = {}.")
                return text.format(listed(factors))
        raise KeyError(check)

    def _covariances(self) -> Markup | str:
        """Where inputs are correlated, and where the fractions of a gas are."""
        with_rows = []
        normalised = []
        for evaluated in self.budgets:
            budget = evaluated.budget
            if budget.composition and budget.composition.spec.normalise:
                normalised.append(budget.id)
            elif budget.spec.correlations or any(result.covariances for result in evaluated.outputs.values()):
                with_rows.append(budget.id)
        sentences = []
        if with_rows:
            sentences.append(Markup("Of correlated inputs, in {}.").format(_sections(with_rows)))
        if normalised:
            text = Markup("The fractions in {} are correlated, since they are divided by their sum.")
            sentences.append(text.format(_sections(normalised)))
        if sentences:
            return Markup(" ").join(sentences)
        return "Within each of these budgets, no inputs are stated to be correlated or have a common source."


def _status(findings: list[Finding]) -> tuple[str, bool | None]:
    if any(not finding.accepted for finding in findings):
        return "Open", False
    if findings:
        return "Present, with remark", None
    return "Present", True
