"""A requirement, judged on a result or on a total."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from uncdoc.amounts.amount import Amount
from uncdoc.amounts.meaning import Beside
from uncdoc.amounts.questions import Usage
from uncdoc.amounts.reader import AmountReader
from uncdoc.assessment.compliance.judgement import JudgedPeriod, Judgement
from uncdoc.assessment.compliance.margins import LimitCheck, Margin, Margins, converted
from uncdoc.assessment.compliance.ranges import OverRange, over_range, over_sweep
from uncdoc.assessment.compliance.rules import Rule, caveats, find_rule, limit_text
from uncdoc.assessment.compliance.targets import NONE_BY_TRIALS, Target, Used, targets, targets_at
from uncdoc.assessment.compliance.totals.quantity import is_rate
from uncdoc.assessment.compliance.totals.total import Total
from uncdoc.errors import Finding, Invalid, ProjectError, located, nearest, quoted, refusal
from uncdoc.evaluation.engine import Engine
from uncdoc.evaluation.estimates import expand
from uncdoc.evaluation.measurands import ChainValues, measurand_of
from uncdoc.evaluation.outputs import Output
from uncdoc.evaluation.result_reader import result_reader
from uncdoc.evaluation.results import Evaluation, Result
from uncdoc.expression.calculus import scalar
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Unit
from uncdoc.findings.budgets import OUTSIDE_VALIDITY
from uncdoc.findings.entry import Part
from uncdoc.gum.coverage import DEFAULT_PROBABILITY
from uncdoc.gum.sources import Correlations, Errors
from uncdoc.project.spec.budget import CoverageSpec
from uncdoc.project.spec.compliance import RequirementSpec

_EXTRAPOLATED = "A function of the model is used outside its range of validity."
_FIRST_ORDER = "The budget is stated by Monte Carlo; this figure is of first order."


def requirement_ids(specs: Sequence[RequirementSpec]) -> list[str]:
    """An id for each requirement, from what it judges and against what, so that reordering the file changes none."""
    seen: Counter[str] = Counter()
    ids = []
    for spec in specs:
        ranged = f" over {', '.join(sorted(spec.range))}" if spec.range else ""
        name = Part.REQUIREMENT.named(
            f"{spec.total or spec.output or spec.certificate}: {spec.rule or spec.limit}{ranged}"
        )
        seen[name] += 1
        ids.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return ids


def judge(name: str, spec: RequirementSpec, evaluation: Evaluation, totals: Mapping[str, Total]) -> Judgement:
    """One requirement on a result or a total, judged. `name` is the id of its verdict."""
    project = evaluation.engine.project
    with located(spec.at("rule")):
        rule = find_rule(project, spec.rule) if spec.rule else None
    if not spec.total:
        with located(spec.at("output")):
            result = evaluation.result(spec.output)
        return _on_result(name, spec, rule, result, evaluation)
    if spec.total in totals:
        return _on_total(name, spec, rule, totals[spec.total], evaluation)
    if spec.total in project.spec.totals:
        raise ProjectError([])  # that total's own problems say why
    remedy = nearest(spec.total, project.spec.totals) + "Describe it under 'totals'."
    raise refusal(spec.at("total"), f"There is no total {quoted(spec.total)}.", remedy)


def _limit(spec: RequirementSpec, rule: Rule | None, reader: AmountReader) -> Amount:
    with located(spec.at("rule" if rule else "limit"), f"In the rule {rule.id}: " if rule else ""):
        return reader.read(limit_text(spec, rule))


def _on_result(
    name: str, spec: RequirementSpec, rule: Rule | None, result: Result, evaluation: Evaluation
) -> Judgement:
    output = result.output
    evaluated = evaluation.budgets[result.output.budget]
    if spec.period and is_rate(output.unit):
        cause = f"{output.id} is a rate in {output.unit.text}, not the quantity of a {spec.period}."
        raise refusal(spec.at("period"), cause, "Remove 'period', or sum the rate under 'totals'.")
    reasons = caveats(rule, output.unit, spec.period) if rule else []
    engine = evaluation.engine
    limit = _limit(spec, rule, result_reader(engine, measurand_of(engine, output)))
    values = ChainValues(engine.nominal, output.budget)
    own = evaluated.budget.coverage
    check = LimitCheck(evaluation.engine, output, limit, converted(own, rule.coverage) if rule else own)
    point = check.of(engine.nominal)[0]
    if not math.isfinite(point.limit):
        raise Invalid(f"The limit {quoted(limit.text)} has no value.", "Check its formula.")
    if result.method == "monte-carlo":
        in_si = limit.at(scalar(output.unit.to_si(result.value)), values)
        stated = _from_trials(result, rule, float(in_si) / output.unit.factor)
        if spec.range or not stated:
            reasons.append(_FIRST_ORDER)
        point = stated or point
    ranged = over_range(check, spec.range, spec.at("range"), name) if spec.range else None
    deciding = point
    if ranged and (ranged.worst.used >= point.used or _has_placeholder(ranged, engine)):
        deciding = ranged.worst
    # The law of propagation cannot say what the trials would give with a smaller component.
    is_by_trials = result.method == "monte-carlo" and deciding is point
    found = [*_at_estimates(evaluation, output), *(ranged.findings if ranged else ())]
    if rule and deciding.within and _extrapolates(found):
        reasons.append(_EXTRAPOLATED)
    needed: tuple[Target, ...] = ()
    if not (deciding.within or is_by_trials):
        needed = _targets(check, deciding, ranged)
    return Judgement(
        id=name,
        spec=spec,
        rule=rule,
        output=output,
        unit=output.unit,
        limit=limit,
        deciding=deciding,
        caveats=tuple(reasons),
        usage=_usage(limit, output.id, point, values),
        point=point,
        range=ranged,
        sweep=over_sweep(check, evaluated.sweep) if evaluated.sweep else None,
        targets=needed,
        targets_note=NONE_BY_TRIALS if is_by_trials and not deciding.within else "",
    )


def _used(unit: Unit, coverage: CoverageSpec, limit: float) -> Used:
    def used(errors: Errors, links: Correlations) -> Array:
        with np.errstate(all="ignore"):
            return expand(scalar(0), errors, links, unit, coverage).U / limit

    return used


def _targets(check: LimitCheck, missed: Margin, ranged: OverRange | None) -> tuple[Target, ...]:
    """What it would take to meet the limit, at the point that decides."""
    engine = check.engine
    output = check.output
    states = engine.nominal
    if ranged and missed is ranged.worst:
        states = engine.at(output.budget, ranged.worst_point)
    return targets_at(
        engine, states, output.budget, output.name, _used(output.unit, check.coverage, missed.limit)
    )


def _at_estimates(evaluation: Evaluation, output: Output) -> list[Finding]:
    """The findings about the budgets behind a result."""
    parts = {Part.BUDGET.named(name) for name in evaluation.engine.chain(output.budget)}
    return [finding for finding in evaluation.findings if finding.concerns in parts]


def _extrapolates(findings: Iterable[Finding]) -> bool:
    return any(finding.code == OUTSIDE_VALIDITY.code for finding in findings)


def _has_placeholder(ranged: OverRange, engine: Engine) -> bool:
    """Whether a ranged input's estimate is a zero outside its range.

    That is no operating point, and any limit that is a percentage of it would be missed.
    """
    for axis in ranged.axes:
        variable = axis.variable
        state = engine.nominal[variable.budget]
        given = state.readings.get(variable.name, state.values[variable.name])
        if given == 0 and not min(axis.numbers) <= variable.unit.from_si(0.0) <= max(axis.numbers):
            return True
    return False


def _usage(limit: Amount, subject: str, margin: Margin, values: Mapping[str, Array]) -> Usage:
    unit = limit.beside.unit
    what = f"The limit '{limit.text}' on {subject}"
    return Usage(limit, what, unit.to_si(margin.value), values, margin.U * unit.factor)


def _from_trials(result: Result, rule: Rule | None, limit: float) -> Margin | None:
    """The Monte Carlo result beside the limit; None if the rule asks for another probability than the trials'."""
    stated = Margin(result.value, result.U, result.k, limit)
    if rule and rule.coverage.k:
        return replace(stated, U=rule.coverage.k * result.u, k=rule.coverage.k)
    wanted = (rule.coverage.probability or DEFAULT_PROBABILITY) if rule else result.probability
    return stated if abs(wanted - result.probability) < 1e-5 else None


def _on_total(
    name: str, spec: RequirementSpec, rule: Rule | None, total: Total, evaluation: Evaluation
) -> Judgement:
    reasons = caveats(rule, total.unit, total.spec.period_kind) if rule else []
    specs = evaluation.engine.budget(total.output.budget).spec.constants
    constants = {key: constant.value for key, constant in specs.items()}
    largest = max(abs(period.value) for period in total.periods)
    limit = _limit(spec, rule, AmountReader(Beside(total.unit), largest * total.unit.factor, constants))
    coverage = converted(total.coverage, rule.coverage) if rule else total.coverage
    found = Margins.of(total.sums.expanded(total.unit, coverage), limit, {})
    every = [JudgedPeriod(period, found[index]) for index, period in enumerate(total.periods)]
    flowing = [judged for judged in every if judged.period.rows > judged.period.zero_rows]
    # A complete period that misses the limit settles the matter, whatever the others lack.
    missed = [judged for judged in flowing if judged.period.complete and not judged.comparison.within]
    deciding = max(missed or flowing or every, key=lambda judged: judged.comparison.used)
    if not flowing:
        reasons.append("Nothing flowed.")
    if rule and rule.spec.period and total.is_long_delivery:
        reasons.append("The rows cover over a month, and are not divided into months or cargoes.")
    if rule and not missed and _extrapolates(total.findings):
        reasons.append(_EXTRAPOLATED)
    if not missed and not total.complete:
        reasons.append("The operating data are incomplete.")
    if evaluation.engine.budget(total.output.budget).spec.method == "monte-carlo":
        reasons.append(_FIRST_ORDER)
    errors, links = total.sums.of_period(every.index(deciding))
    used = _used(total.unit, coverage, deciding.comparison.limit)
    needed: tuple[Target, ...] = ()
    if not deciding.comparison.within:
        budget = total.output.budget
        needed = targets(evaluation.engine, budget, errors, links, used, more_origins=total.sums.named)
    return Judgement(
        id=name,
        spec=spec,
        rule=rule,
        output=total.output,
        unit=total.unit,
        limit=limit,
        deciding=deciding.comparison,
        caveats=tuple(reasons),
        usage=_usage(limit, total.id, deciding.comparison, {}),
        total=total,
        periods=tuple(flowing),
        deciding_period=deciding.period,
        targets=needed,
    )
