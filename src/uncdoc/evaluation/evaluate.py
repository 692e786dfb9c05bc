"""Evaluate every budget of a project."""

import math
from collections.abc import Mapping
from dataclasses import replace
from itertools import combinations
from typing import Protocol

from uncdoc.errors import Finding, Problems, nearest, quoted, refusal
from uncdoc.evaluation.checks.estimates import budget_findings
from uncdoc.evaluation.checks.laboratories import laboratory_findings
from uncdoc.evaluation.checks.nominal_values import nominal_value_findings
from uncdoc.evaluation.checks.sharing import label_findings, sharing_findings
from uncdoc.evaluation.engine import Engine
from uncdoc.evaluation.estimates import Estimates
from uncdoc.evaluation.points.sweep import sweep
from uncdoc.evaluation.results import BudgetResult, Evaluation, Result
from uncdoc.evaluation.state import State
from uncdoc.evaluation.tabulate import tabulate
from uncdoc.evaluation.trials.chain import Chains, ChainTrial, fewest_dof
from uncdoc.expression.calculus import scalar
from uncdoc.gum.monte_carlo import FirstOrder, Simulation
from uncdoc.gum.propagation import correlation
from uncdoc.project.load import Project
from uncdoc.project.spec.budget import MonteCarloSpec

Simulations = Mapping[str, Simulation | None]


class Simulate(Protocol):
    """Runs a budget's trials, or has them already. None leaves an optional check out."""

    def __call__(
        self, trial: ChainTrial, claims: Mapping[str, FirstOrder], spec: MonteCarloSpec, needed: bool
    ) -> Simulations | None: ...


def only_where_asked(
    trial: ChainTrial, claims: Mapping[str, FirstOrder], spec: MonteCarloSpec, needed: bool
) -> Simulations | None:
    """The `Simulate` that runs only the trials which a budget fixes, or states its result by."""
    return trial.run(claims, spec) if needed else None


def evaluate_project(
    project: Project, problems: Problems, simulate: Simulate = only_where_asked
) -> Evaluation:
    """The results and findings of every budget. Those with problems are left out."""
    engine = Engine(project, problems)
    order = _order(project, engine, problems)
    chains = Chains(engine)
    # From the top of each chain down, so that a budget's trials go on from those of the one before.
    results = {name: _result(chains, name, problems, simulate) for name in engine.nominal if name in order}
    budgets = {name: results[name] for name in order}
    findings: list[Finding] = []
    for name in budgets:
        findings += budget_findings(engine, budgets[name])
        findings += nominal_value_findings(engine, name)
    findings += sharing_findings(engine, list(results), {}, engine.nominal)
    findings += label_findings(engine)
    findings += laboratory_findings(engine)
    return Evaluation(engine, budgets, tuple(findings))


def _result(chains: Chains, name: str, problems: Problems, simulate: Simulate) -> BudgetResult:
    engine = chains.engine
    state = engine.nominal[name]
    outputs = tabulate(engine, state)
    swept = None
    with problems.at(state.budget.spec.where):
        if state.budget.spec.sweep:
            swept = sweep(engine, name, state.budget.spec.sweep)
        if not problems.found:
            outputs = _simulated(chains, state, outputs, simulate)
    between = {}
    for a, b in combinations(state.errors, 2):
        between[a, b] = correlation(state.errors[a], state.errors[b], state.correlations)
    return BudgetResult(state, outputs, between, swept)


def _order(project: Project, engine: Engine, problems: Problems) -> list[str]:
    """The budgets that are printed, in the order of printing."""
    if project.only:
        chain = engine.chain(project.only) if project.only in engine.nominal else []
        return [name for name in chain if name == project.only or name in project.compositions]
    for index, name in enumerate(project.spec.order):
        if name not in project.budgets and f"budgets/{name}" not in project.broken:
            remedy = nearest(name, project.budgets) + "List the names of files in budgets/, without .yaml."
            problems.add(project.spec.at("order", index), f"There is no budget {quoted(name)}.", remedy)
    return [name for name in dict.fromkeys([*project.spec.order, *engine.nominal]) if name in engine.nominal]


def _simulated(
    chains: Chains, state: State, outputs: dict[str, Result], simulate: Simulate
) -> dict[str, Result]:
    """The results with their Monte Carlo check, or as that method gives them."""
    budget = state.budget
    spec = budget.spec.monte_carlo or MonteCarloSpec.model_construct()
    stated = budget.spec.method == "monte-carlo"
    if stated and (budget.spec.sweep or not spec.enabled):
        raise refusal(
            budget.spec.at("method"),
            "A Monte Carlo result cannot be swept, or stated with 'monte_carlo: off'.",
            "Remove one of them, or use 'method: second-order'.",
        )
    needed = stated or spec.trials is not None
    if not spec.enabled or (simulate is only_where_asked and not needed):
        return outputs
    trial = ChainTrial(chains, budget.id)
    simulations = simulate(trial, {name: result.propagated for name, result in outputs.items()}, spec, needed)
    for name, simulation in (simulations or {}).items():
        if simulation is None:
            raise refusal(
                outputs[name].output.where,
                f"Too few Monte Carlo trials give '{name}' a value to find its coverage interval.",
                "Check the model and the coverage, or ask for more trials.",
            )
        result = replace(outputs[name], simulation=simulation, simulation_notes=trial.notes(name))
        if stated:
            result = _stated_by(result, simulation, fewest_dof(state, name) > 2, budget.coverage.interval)
        outputs[name] = result
    return outputs


def _stated_by(result: Result, simulation: Simulation, has_moments: bool, interval: str | None) -> Result:
    """The result as the trials give it. U reaches to the interval's farther end, so that value ± U covers it."""
    low, high = simulation.shortest if interval == "shortest" else simulation.symmetric
    # With t at two degrees of freedom or fewer the moments of the trials do not settle.
    value, u = (simulation.mean, simulation.u) if has_moments else (result.value, result.u)
    expanded = max(value - low, high - value)
    stated = Estimates(
        result.unit, value=scalar(value), u=scalar(expanded), dof=scalar(math.inf), k=scalar(1)
    )
    relative = float(stated.relative)
    return replace(
        result,
        value=value,
        u=u,
        k=expanded / u if u else result.k,
        U=expanded,
        relative=None if math.isnan(relative) else relative,
        method="monte-carlo",
        interval=(low, high) if interval else None,
    )
