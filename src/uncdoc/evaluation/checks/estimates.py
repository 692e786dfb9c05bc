"""Every check of a budget at its own estimates."""

from collections.abc import Iterable, Iterator

from uncdoc.errors import Finding
from uncdoc.evaluation.checks.adequacy import method_findings
from uncdoc.evaluation.checks.citations import citation_findings
from uncdoc.evaluation.checks.compositions import composition_findings
from uncdoc.evaluation.checks.curves import origin_findings
from uncdoc.evaluation.checks.fits import fit_findings
from uncdoc.evaluation.checks.pure_numbers import decibel_findings, turn_findings
from uncdoc.evaluation.checks.scales import correction_findings, difference_findings
from uncdoc.evaluation.checks.shares import share_findings
from uncdoc.evaluation.checks.solutions import solution_findings
from uncdoc.evaluation.checks.sources import source_findings
from uncdoc.evaluation.checks.units import unit_findings
from uncdoc.evaluation.checks.validity import validity_findings
from uncdoc.evaluation.checks.writing import hundredfold_findings, writing_findings
from uncdoc.evaluation.engine import Engine
from uncdoc.evaluation.points.following import zero_placeholders
from uncdoc.evaluation.results import BudgetResult, Result
from uncdoc.findings import budgets as catalogue
from uncdoc.findings.amounts import SHARE_OF_ZERO
from uncdoc.findings.entry import Part


def budget_findings(engine: Engine, evaluated: BudgetResult) -> list[Finding]:
    """All the findings on one budget: at its estimates, and then those that its sweep adds."""
    state = evaluated.state
    budget = evaluated.budget
    placeholders = zero_placeholders(engine, budget)
    not_measured = {budget.inputs[name].spec.where for name in placeholders}
    outside_ranges = validity_findings(engine.project, state)
    findings = [
        *source_findings(engine.project, budget),
        *composition_findings(budget),
        *writing_findings(state),
        *hundredfold_findings(engine.project, budget),
        *share_findings(state, placeholders),
        *decibel_findings(budget),
        *turn_findings(state),
        *unit_findings(budget),
        *(finding for finding in outside_ranges if finding.where not in not_measured),
        *citation_findings(engine.project, state, at_estimates=True),
        *correction_findings(state, at_estimates=True),
        *difference_findings(state),
        *origin_findings(state),
        *fit_findings(state),
        *solution_findings(state),
    ]
    # A composition's fractions are no results. Each result that rests on them is checked.
    results = [] if budget.composition else list(evaluated.outputs.values())
    for result in results:
        findings += method_findings(state, result)
        if not result.U and not _is_explained(engine, evaluated, result, findings):
            output = result.output
            findings.append(
                catalogue.UNCERTAINTY_ZERO.at(output.where, Part.RESULT.named(output.id), result=output)
            )
    findings += _chain_findings(engine, evaluated)
    if evaluated.sweep:
        findings += not_yet_known(evaluated.sweep.findings, findings)
    return findings


def not_yet_known(findings: Iterable[Finding], known: Iterable[Finding]) -> list[Finding]:
    """What other points add to the findings at the estimates."""
    of_a_sweep = Part.SWEEP.named()
    places = {
        (finding.code, finding.where) for finding in known if not finding.concerns.startswith(of_a_sweep)
    }
    return [finding for finding in findings if (finding.code, finding.where) not in places]


def _is_explained(engine: Engine, evaluated: BudgetResult, result: Result, findings: list[Finding]) -> bool:
    """Whether a U of zero is no result of a measurement, or another finding already gives its cause."""
    causes = (catalogue.READINGS_EQUAL.code, catalogue.FIRST_ORDER_FAILS.code, SHARE_OF_ZERO.code)
    if any(finding.code in causes for finding in findings):
        return True
    output = result.output
    slopes = evaluated.state.sensitivities[output.name]
    behind = [item for name, item in evaluated.budget.inputs.items() if name in slopes]
    issued = engine.project.spec.calibration
    if not behind or any(item.is_varied and item.reading == item.unit.offset for item in behind):
        return True  # it follows from constants, or from a placeholder of zero
    if issued and issued.part_with(output.id):
        return True  # each of its points is checked
    if any(item.terms for item in behind):
        return False
    for spec in engine.project.budgets.values():
        if any(entry.draws_on == output.id for entry in spec.inputs.values()):
            return True  # an exact step on the way to another result
    return False


def _chain_findings(engine: Engine, evaluated: BudgetResult) -> Iterator[Finding]:
    """A finding for each input that a budget propagates to first order, though its own budget needs trials."""
    budget = evaluated.budget
    if budget.spec.method == "monte-carlo":
        return
    for item in budget.inputs.values():
        if item.origin and engine.budget(item.origin.budget).spec.method == "monte-carlo":
            yield catalogue.FIRST_ORDER_CHAIN.at(
                item.spec.where, Part.BUDGET.named(budget.id), name=item.name
            )
