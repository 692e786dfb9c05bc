"""One budget's section."""

import math
from dataclasses import dataclass, replace

from markupsafe import Markup

from uncdoc.evaluation.budget import Budget
from uncdoc.evaluation.checks.validity import function_calls
from uncdoc.evaluation.results import BudgetResult, Result
from uncdoc.expression.units import ONE
from uncdoc.metering.analysis import CHECKS
from uncdoc.report import figures
from uncdoc.report.links import anchor, link
from uncdoc.report.maths import function_name, symbol
from uncdoc.report.views.budget import copies
from uncdoc.report.views.budget.composition import CompositionView, composition_view
from uncdoc.report.views.budget.derivation import Step, derivation
from uncdoc.report.views.budget.model import EquationView, equations, loops, scale_notes
from uncdoc.report.views.budget.notes import instrument_notes, reading_notes
from uncdoc.report.views.budget.ranking import Ranking, ranking
from uncdoc.report.views.budget.simulation import SimulationView, simulation_view
from uncdoc.report.views.budget.sweep import SweepView, sweep_view
from uncdoc.report.views.budget.table import BudgetTable, budget_table
from uncdoc.report.views.common import Grid, ViewContext
from uncdoc.report.views.compliance.schematic import schematic

_MANY_INPUTS = 12  # past these, a table's own bars are hard to take in


@dataclass(frozen=True)
class ResultView:
    """One output of a budget as it is printed: its statement, table, derivation and checks."""

    budget: str  # its anchor
    anchor: str
    symbol: Markup
    description: str
    statement: Markup
    is_nominal: bool  # its budget is evidence for U alone
    headline: Markup  # the statement, or then U
    u: str
    U: str
    k: str
    probability: str
    dof: str
    relative: str
    factors: tuple[str, str]  # u and k, with the digits that give U
    is_rounded_up: bool
    ranking: Ranking | None
    is_charted: bool
    method: str
    interval: str  # shortest or symmetric, where the result is stated by its ends
    k_from: str  # stated, t or output
    grouped_dof: bool
    table: BudgetTable | None  # None where a copied budget has the same figures
    derivation: tuple[Step, ...]
    simulation: SimulationView | None
    sweep: SweepView | None


@dataclass(frozen=True)
class BudgetView:
    """One budget as it is printed: its model, results and notes on its inputs."""

    id: str
    anchor: str
    title: str
    description: Markup
    source: Markup
    like: str  # the anchor of the budget whose model this one copies
    differences: tuple[Markup, ...]  # from that budget
    equations: tuple[EquationView, ...]
    loops: tuple[Markup, ...]
    scale_notes: tuple[str, ...]
    schematic: Markup
    functions: tuple[Markup, ...]
    numerical_functions: bool
    results: tuple[ResultView, ...]
    correlations: Grid | None
    constants: Grid | None
    instruments: tuple[Markup, ...]
    readings: tuple[Markup, ...]
    composition: CompositionView | None  # printed in place of a model and results
    copies: tuple["BudgetView", ...] = ()  # those that are rows in this section
    is_row: bool = False  # it has no section of its own


def budget_view(context: ViewContext, evaluated: BudgetResult) -> BudgetView:
    """One budget's section. What it has in common with a budget that it copies is left out."""
    budget = evaluated.budget
    original = copies.original_of(context, evaluated)
    constants = _constants(context, budget)
    if original and _constants(context, original.budget) == constants:
        constants = None
    functions = {function.name: function for function, *_ in function_calls(budget) if function not in CHECKS}
    composition = budget.composition
    outputs = () if composition else evaluated.outputs.values()
    results = tuple(_result(context, evaluated, result, original) for result in outputs)
    return BudgetView(
        id=budget.id,
        anchor=anchor("budget", budget.id),
        title=budget.title,
        description=context.prose.render(budget.spec.description, budget.spec.at("description")),
        source=context.cite(budget.spec.source),
        like=anchor("budget", original.budget.id) if original else "",
        differences=copies.differences(context, evaluated, original) if original else (),
        equations=() if original or composition else equations(evaluated),
        loops=loops(budget),
        scale_notes=scale_notes(budget),
        schematic=_schematic(context, budget),
        functions=tuple(link(anchor("function", name), function_name(name)) for name in functions),
        numerical_functions=any(function.routine for function in functions.values()),
        results=results,
        correlations=None if composition else _correlations(evaluated),
        composition=composition_view(context, evaluated, composition) if composition else None,
        constants=constants,
        instruments=() if original else instrument_notes(context, budget, _referred_inputs(results)),
        readings=reading_notes(budget),
    )


def _referred_inputs(results: tuple[ResultView, ...]) -> set[str]:
    """The inputs whose components no table of these results lists, since they stand elsewhere."""
    named = set()
    listed = set()
    for result in results:
        if not result.table:
            continue
        for group in result.table.groups:
            named.add(group.name)
            if group.rows:
                listed.add(group.name)
    return named - listed


def _is_row(view: BudgetView, original: BudgetView) -> bool:
    """Whether a copy has nothing to show but its results and how it differs."""
    if view.composition or view.constants or view.readings != original.readings:
        return False
    for result, before in zip(view.results, original.results, strict=False):
        trials = result.simulation
        earlier = before.simulation
        is_checked_alike = not trials or trials.validated or (earlier and earlier.outcome == trials.outcome)
        if result.table or result.sweep or not is_checked_alike:
            return False
    return True


def budget_views(context: ViewContext) -> tuple[BudgetView, ...]:
    """Every budget, in the order of printing. A copy that repeats its original is a row in that one's section."""
    budgets = context.dossier.evaluation.budgets
    views = {name: budget_view(context, evaluated) for name, evaluated in budgets.items()}
    hosts = {}  # the original of each copy that is a row
    for name, view in views.items():
        original = budgets[name].budget.spec.like
        if view.like and _is_row(view, views[original]):
            hosts[name] = original
    for name, host in hosts.items():
        while host in hosts:  # a copy of a copy
            host = hosts[host]
        views[name] = replace(views[name], is_row=True)
        views[host] = replace(views[host], copies=(*views[host].copies, views[name]))
    return tuple(views.values())


def _schematic(context: ViewContext, budget: Budget) -> Markup:
    """A budget's own schematic; nothing where it only has that of the budget that it copies."""
    spec = budget.spec
    project = context.dossier.project
    is_inherited = spec.like in project.budgets and project.budgets[spec.like].schematic == spec.schematic
    if not spec.schematic or is_inherited:
        return Markup()
    tags = {name: instrument.tag or name for name, instrument in project.instruments.items()}
    return schematic(spec.schematic, tags)


def _is_charted(context: ViewContext, budget: Budget) -> bool:
    """Whether it ends a chain or draws on another. The table of a first link has bars that say the same."""
    budgets = context.dossier.evaluation.budgets.values()
    is_used = any(budget.id in other.budget.upstream for other in budgets)
    return bool(budget.upstream) or not is_used or len(budget.inputs) > _MANY_INPUTS


def _inputs_behind(evaluated: BudgetResult, output: str) -> list[str]:
    """The inputs to list under a result: all but those that only the budget's other results depend on."""
    slopes = evaluated.state.sensitivities
    used = set[str]().union(*slopes.values())
    return [name for name in evaluated.budget.inputs if name in slopes[output] or name not in used]


def _result(
    context: ViewContext, evaluated: BudgetResult, result: Result, original: BudgetResult | None
) -> ResultView:
    name = result.output.name
    budget = evaluated.budget
    behind = _inputs_behind(evaluated, name)
    inputs = [by for by in behind if by not in budget.groups]
    grouped = [budget.groups[by].name for by in behind if by in budget.groups]
    copied = original.outputs.get(name) if original else None
    table = None
    steps: tuple[Step, ...] = ()
    sweep = evaluated.sweep
    if not copies.repeats_table(context, copied, result):
        listed_before = copies.listed_before(context, copied, result)
        table = budget_table(context, evaluated, result, inputs + grouped, listed_before)
        steps = derivation(evaluated, result, inputs)
    elif copies.repeats_sweep(original, evaluated, name):
        sweep = None
    if copied:  # the original has the formulas, and the table has the values
        steps = tuple(step for step in steps if not step.confirmed)
    up = result.round_up
    difference = result.unit.difference()
    digits = budget.spec.monte_carlo.digits if budget.spec.monte_carlo else 2
    u, k = figures.factors_of(result.U, result.u, result.k, up)
    statement = figures.statement(result)
    U = figures.with_unit(figures.number(result.U, 2, up=up), difference)
    headline = statement
    if budget.spec.nominal:
        headline = Markup("<i>U</i>({}){}{}").format(symbol(name), figures.EQUALS, U)
    return ResultView(
        budget=anchor("budget", budget.id),
        anchor=anchor("result", budget.id, name),
        symbol=symbol(name),
        description=result.output.description,
        statement=statement,
        is_nominal=budget.spec.nominal,
        headline=headline,
        u=figures.with_unit(figures.number(result.u, 2, up=up), difference),
        U=U,
        k=figures.coverage_factor(result.k),
        probability=figures.probability(result.probability),
        dof="" if math.isinf(result.dof) else figures.dof(result.dof),
        relative=figures.percent(result.headline_relative, up=up) if result.headline_relative else "",
        factors=(figures.with_unit(u, difference), k),
        is_rounded_up=up,
        ranking=ranking(context, evaluated, result),
        is_charted=not copied and _is_charted(context, budget),
        method=result.method,
        interval=budget.coverage.interval or "",
        k_from="stated" if budget.coverage.k else budget.coverage.distribution,
        grouped_dof=result.grouped_dof,
        table=table,
        derivation=steps,
        simulation=simulation_view(result, result.simulation, digits) if result.simulation else None,
        sweep=sweep_view(context, sweep, result) if sweep else None,
    )


def _correlations(evaluated: BudgetResult) -> Grid | None:
    """The table of a budget's results that are correlated with each other, if any are."""
    rows = []
    for names, r in evaluated.correlations.items():
        if not r:
            continue
        first, second = (evaluated.outputs[name] for name in names)
        product_unit = figures.unit(first.unit.per(ONE.per(second.unit)))
        covariance = figures.number(r * first.propagated.u * second.propagated.u)
        pair = Markup(" and ").join(map(symbol, names))
        rows.append((pair, figures.fixed(r, 3), f"{covariance} {product_unit}"))
    return Grid(("Results", "Correlation coefficient", "Covariance"), tuple(rows)) if rows else None


def _constants(context: ViewContext, budget: Budget) -> Grid | None:
    rows = []
    for name, constant in budget.spec.constants.items():
        value = figures.with_unit(figures.exact(constant.value.number), constant.value.unit)
        rows.append((symbol(name), value, constant.description, context.cite(constant.source, needed=True)))
    return Grid(("Constant", "Value", "Meaning", "Source"), tuple(rows)) if rows else None
