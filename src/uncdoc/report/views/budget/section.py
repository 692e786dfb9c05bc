"""One budget's section."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from markupsafe import Markup, escape

from uncdoc.evaluation.budget import Budget
from uncdoc.evaluation.checks.validity import function_calls
from uncdoc.evaluation.results import BudgetResult, Contribution, Result
from uncdoc.expression.tree import as_text
from uncdoc.expression.units import ONE
from uncdoc.gum.propagation import standard_uncertainty
from uncdoc.metering.analysis import CHECKS
from uncdoc.report import figures
from uncdoc.report.links import anchor, link, section
from uncdoc.report.maths import function_name, symbol
from uncdoc.report.views.budget.composition import CompositionView, composition_view
from uncdoc.report.views.budget.derivation import Step, derivation
from uncdoc.report.views.budget.model import EquationView, equations, loops, scale_notes
from uncdoc.report.views.budget.notes import curve_reading_note, groups_note
from uncdoc.report.views.budget.ranking import Ranking, ranking
from uncdoc.report.views.budget.simulation import SimulationView, simulation_view
from uncdoc.report.views.budget.sweep import SweepView, sweep_view
from uncdoc.report.views.budget.table import (
    BudgetTable,
    as_listed,
    budget_table,
    certificates_cited,
    estimate,
)
from uncdoc.report.views.common import Grid, ViewContext
from uncdoc.report.views.compliance.schematic import schematic

_READINGS_SHOWN = 60


@dataclass(frozen=True)
class ResultView:
    """One output of a budget as it is printed: its statement, table, derivation and checks."""

    budget: str  # its anchor
    anchor: str
    symbol: Markup
    description: str
    statement: Markup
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
    budget = evaluated.budget
    original = _original(context, evaluated)
    constants = _constants(context, budget)
    if original and _constants(context, original.budget) == constants:
        constants = None
    functions = {function.name: function for function, *_ in function_calls(budget) if function not in CHECKS}
    composition = budget.composition
    outputs = () if composition else evaluated.outputs.values()
    results = tuple(_result(context, evaluated, result, original) for result in outputs)
    groups = [group for result in results if result.table for group in result.table.groups]
    referred = {group.name for group in groups} - {group.name for group in groups if group.rows}
    return BudgetView(
        id=budget.id,
        anchor=anchor("budget", budget.id),
        title=budget.title,
        description=context.prose.render(budget.spec.description, budget.spec.at("description")),
        source=context.cite(budget.spec.source),
        like=anchor("budget", original.budget.id) if original else "",
        differences=_differences(context, evaluated, original) if original else (),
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
        instruments=() if original else _instruments(context, budget, referred),
        readings=_readings(budget),
    )


def _is_row(view: BudgetView, original: BudgetView) -> bool:
    """Whether a copy has nothing to show but its results and how it differs."""
    if view.composition or view.constants or view.readings != original.readings:
        return False
    for result, before in zip(view.results, original.results, strict=False):
        trials, earlier = result.simulation, before.simulation
        is_checked_alike = not trials or trials.validated or (earlier and earlier.outcome == trials.outcome)
        if result.table or result.sweep or not is_checked_alike:
            return False
    return True


def budget_views(context: ViewContext) -> tuple[BudgetView, ...]:
    """In the order of printing. A copy that repeats its original is a row in that one's section."""
    budgets = context.dossier.evaluation.budgets
    views = {name: budget_view(context, evaluated) for name, evaluated in budgets.items()}
    hosts = {}
    for name, view in views.items():
        original = budgets[name].budget.spec.like
        if view.like and _is_row(view, views[original]):
            hosts[name] = original
    for name, host in hosts.items():
        while host in hosts:
            host = hosts[host]
        views[name] = replace(views[name], is_row=True)
        views[host] = replace(views[host], copies=(*views[host].copies, views[name]))
    return tuple(views.values())


def _schematic(context: ViewContext, budget: Budget) -> Markup:
    spec, project = budget.spec, context.dossier.project
    is_inherited = spec.like in project.budgets and project.budgets[spec.like].schematic == spec.schematic
    if not spec.schematic or is_inherited:
        return Markup()
    tags = {name: instrument.tag or name for name, instrument in project.instruments.items()}
    return schematic(spec.schematic, tags)


def _is_charted(context: ViewContext, budget: Budget) -> bool:
    """Whether it ends a chain or draws on another. The table of a first link has bars that say the same."""
    budgets = context.dossier.evaluation.budgets.values()
    is_used = any(budget.id in other.budget.upstream for other in budgets)
    return bool(budget.upstream) or not is_used or len(budget.inputs) > 12


def _original(context: ViewContext, evaluated: BudgetResult) -> BudgetResult | None:
    """The budget that this one copies, provided that the model is still the same."""
    original = context.dossier.evaluation.budgets.get(evaluated.budget.spec.like)

    def model(of: BudgetResult) -> dict[str, str]:
        return {name: as_text(node) for name, node in of.budget.model.equations.items()}

    return original if original and model(original) == model(evaluated) else None


def _differences(context: ViewContext, evaluated: BudgetResult, original: BudgetResult) -> tuple[Markup, ...]:
    """Phrases that say how a copy's inputs differ from its original's."""
    notes = []
    drawn: dict[Markup, list[Markup]] = {}  # the inputs that come from each budget
    for name, item in evaluated.budget.inputs.items():
        before = original.budget.inputs.get(name)
        if (group := evaluated.budget.groups.get(name)) and name != group.members[0]:
            continue
        if not item.origin and evaluated.state.values[name] != original.state.values.get(name):
            u = float(standard_uncertainty(evaluated.state.inputs[name], evaluated.state.correlations))
            notes.append(symbol(name) + f" = {estimate(evaluated, name, u / item.unit.factor)}")
        cited = _certificates(context, evaluated, name)
        if item.origin and (not before or before.spec.draws_on != item.spec.draws_on):
            title = context.dossier.evaluation.engine.budget(item.origin.budget).title
            source = link(anchor("budget", item.origin.budget), title)
            subject = symbol(group.name if group else name)
            if item.on_curve:
                notes.append(subject + " is read at the result of " + source)
            else:
                drawn.setdefault(source, []).append(subject)
        elif item.spec.instrument and (not before or before.spec.instrument != item.spec.instrument):
            title = context.dossier.project.instruments[item.spec.instrument].title or item.spec.instrument
            notes.append(symbol(name) + f" is read by {title}" + cited)
        elif before and cited != _certificates(context, original, name):
            notes.append(symbol(name) + " rests on" + cited)
    for source, subjects in drawn.items():
        verb = " are from " if subjects[1:] else " is from "
        notes.append(Markup(", ").join(subjects) + verb + source)
    return tuple(notes)


def _certificates(context: ViewContext, evaluated: BudgetResult, name: str) -> Markup:
    rows = (row for result in evaluated.outputs.values() for row in result.contributions)
    return certificates_cited(context, (row for row in rows if row.input == name))


def _are_alike(
    context: ViewContext, before: Sequence[Contribution], rows: Sequence[Contribution], u: float
) -> bool:
    """Whether they would be printed as the same rows, with no contribution off by a thousandth of u."""
    return len(before) == len(rows) and all(
        (a.input, as_listed(context, a)) == (b.input, as_listed(context, b))
        and abs(a.contribution - b.contribution) <= 1e-3 * u
        for a, b in zip(before, rows, strict=True)
    )


def _repeats(context: ViewContext, original: Result | None, result: Result) -> bool:
    """Whether a copy's table would be its original's."""
    if not original or original.unit != result.unit or abs(original.u - result.u) > 1e-3 * result.u:
        return False
    return _are_alike(context, original.contributions, result.contributions, result.u)


def _listed_before(context: ViewContext, original: Result | None, result: Result) -> dict[str, Markup]:
    """In a copy that has a table of its own, the inputs whose components are its original's."""
    if not original or original.unit != result.unit:
        return {}
    where = section(anchor("budget", original.output.budget))
    found = {}
    for name in dict.fromkeys(row.input for row in result.contributions):
        before = [row for row in original.contributions if row.input == name]
        rows = [row for row in result.contributions if row.input == name]
        if _are_alike(context, before, rows, result.u):
            found[name] = "evaluated as in " + where + certificates_cited(context, rows)
    return found


def _result(
    context: ViewContext, evaluated: BudgetResult, result: Result, original: BudgetResult | None
) -> ResultView:
    name = result.output.name
    budget = evaluated.budget
    slopes = evaluated.state.sensitivities
    # With several outputs, an input is listed under those that depend on it.
    elsewhere = {by for other in slopes.values() for by in other} - slopes[name].keys()
    inputs = [by for by in budget.inputs if by not in elsewhere]
    grouped = [budget.groups[by].name for by in inputs if by in budget.groups]
    inputs = [by for by in inputs if by not in budget.groups]
    copied = original.outputs.get(name) if original else None
    repeated = _repeats(context, copied, result)
    table = None
    if not repeated:
        table = budget_table(
            context, evaluated, result, inputs + grouped, _listed_before(context, copied, result)
        )
    steps = () if repeated else derivation(evaluated, result, inputs)
    if copied:  # the original has the formulas, and the table has the values
        steps = tuple(step for step in steps if not step.confirmed)
    sweep = evaluated.sweep
    up = result.round_up
    difference = result.unit.difference()
    if (
        repeated
        and sweep
        and original
        and original.sweep
        and original.sweep.outputs[name].U.tolist() == sweep.outputs[name].U.tolist()
    ):
        sweep = None
    digits = budget.spec.monte_carlo.digits if budget.spec.monte_carlo else 2
    u, k = figures.factors_of(result.U, result.u, result.k, up)
    return ResultView(
        budget=anchor("budget", budget.id),
        anchor=anchor("result", budget.id, name),
        symbol=symbol(name),
        description=result.output.description,
        statement=figures.statement(result),
        u=figures.with_unit(figures.number(result.u, 2, up=up), difference),
        U=figures.with_unit(figures.number(result.U, 2, up=up), difference),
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
    rows = []
    for (a, b), r in evaluated.correlations.items():
        if r:
            first, second = evaluated.outputs[a], evaluated.outputs[b]
            units = figures.unit(first.unit.per(ONE.per(second.unit)))
            covariance = figures.number(r * first.propagated.u * second.propagated.u)
            rows.append((symbol(a) + " and " + symbol(b), figures.fixed(r, 3), f"{covariance} {units}"))
    return Grid(("Results", "Correlation coefficient", "Covariance"), tuple(rows)) if rows else None


def _constants(context: ViewContext, budget: Budget) -> Grid | None:
    rows = []
    for name, constant in budget.spec.constants.items():
        value = figures.with_unit(figures.exact(constant.value.number), constant.value.unit)
        rows.append((symbol(name), value, constant.description, context.cite(constant.source, needed=True)))
    return Grid(("Constant", "Value", "Meaning", "Source"), tuple(rows)) if rows else None


def _instruments(context: ViewContext, budget: Budget, referred: set[str]) -> tuple[Markup, ...]:
    """The `referred` inputs have their components, and so their parameters, under an earlier table."""
    notes = []
    for name, item in budget.inputs.items():
        instrument = context.dossier.project.instruments.get(item.spec.instrument)
        parameters = {**(instrument.parameters if instrument else {}), **item.spec.parameters}
        parts = [escape(instrument.title or item.spec.instrument)] if instrument else []
        if name not in referred:
            parts += [symbol(key) + " = " + figures.as_typed(value.text) for key, value in parameters.items()]
        if parts:
            notes.append(symbol(name) + ": " + Markup("; ").join(parts))
    return tuple(notes)


def _readings(budget: Budget) -> tuple[Markup, ...]:
    notes = []
    for name, item in budget.inputs.items():
        if item.readings and item.readings.anova:
            notes.append(groups_note(name, item.readings, item.readings.anova))
        elif item.on_curve:
            notes.append(curve_reading_note(name, item.on_curve))
        elif readings := item.readings:
            count = len(readings.numbers)
            values = "; ".join(figures.number(x, 10, trim=True) for x in readings.numbers[:_READINGS_SHOWN])
            unit = f" in {figures.unit(readings.unit)}" if readings.unit.parts else ""
            more = f"; and {count - _READINGS_SHOWN} more" if count > _READINGS_SHOWN else ""
            counted = f"{count} readings of " if count > 1 else f"{count} reading of "
            notes.append(counted + symbol(name) + f"{unit}: {values}{more}")
    return tuple(notes)
