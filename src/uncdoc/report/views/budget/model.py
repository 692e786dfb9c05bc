"""A budget's numbered equations, with what each symbol stands for."""

import math
from dataclasses import dataclass

from markupsafe import Markup

from uncdoc.evaluation.budget import Budget
from uncdoc.evaluation.display_units import display_units
from uncdoc.evaluation.results import BudgetResult
from uncdoc.evaluation.state import State
from uncdoc.expression.tree import Call, Node, walk
from uncdoc.expression.units import Unit
from uncdoc.gum.propagation import standard_uncertainty
from uncdoc.gum.sources import combine
from uncdoc.metering import FUNCTIONS
from uncdoc.report import figures
from uncdoc.report.maths import SCALE_MARKS, formula, symbol

_TRACE = 1e-3  # of its standard uncertainty: a value that is left by rounding, and is printed as zero
_STACKED_FROM = 9  # symbols and operations


@dataclass(frozen=True)
class EquationView:
    """One equation of the model, with its value at the estimates."""

    html: Markup
    value: str
    u: str  # only of a property of a gas, which the reader cannot work out from the page
    meaning: str
    symbol: Markup
    is_intermediate: bool


def equations(evaluated: BudgetResult) -> tuple[EquationView, ...]:
    """The model's equations, in the author's order."""
    budget = evaluated.budget
    units = display_units(budget)
    uncertainties = _uncertainties(evaluated.state)
    views = []
    for name in budget.model.equations:
        html = Markup(" = ").join(map(_typeset, budget.model.sides(name)))
        if name in budget.model.equalities:
            html += Markup(",&emsp;solved for {} by Newton’s method").format(symbol(name))
        u = uncertainties.get(name, 0.0) / units[name].factor
        shown_u = ""
        if u and name not in budget.outputs and _is_gas_property(budget.model.equations[name]):
            shown_u = figures.with_unit(figures.number(u, 2), units[name].difference())
        views.append(
            EquationView(
                html=html,
                value=_value(evaluated, name, units[name], u),
                u=shown_u,
                meaning=_meaning(budget, name),
                symbol=symbol(name),
                is_intermediate=name not in budget.outputs,
            )
        )
    return tuple(views)


def _typeset(side: Node) -> Markup:
    """One side of an equation, on one line if it is short."""
    return formula(side, flat=sum(1 for _ in walk(side)) < _STACKED_FROM)


def _meaning(budget: Budget, name: str) -> str:
    """What the quantity on an equation's left stands for, if the author has said."""
    output = budget.outputs.get(name)
    if output and output.description:
        return output.description
    if output and len(budget.outputs) == 1 and budget.spec.title:
        return budget.spec.quantities.get(name, budget.spec.title)
    return budget.spec.quantities.get(name, "")


def _uncertainties(state: State) -> dict[str, float]:
    """The standard uncertainty of each equation's value in SI, up to the first equations that must be solved."""
    errors = dict(state.inputs)
    found = {}
    for step in state.budget.model.steps:
        if step.iterated:
            break
        for name in step.names:
            slopes = state.partials.get(name, {})
            errors[name] = combine((slope, errors[by]) for by, slope in slopes.items() if by in errors)
            found[name] = float(standard_uncertainty(errors[name], state.correlations))
    return found


def _is_gas_property(equation: Node) -> bool:
    """Whether it calls a function of a gas's composition."""
    for node in walk(equation):
        general = FUNCTIONS.get(node.function.name) if isinstance(node, Call) else None
        if general and general.for_gas:
            return True
    return False


def _value(evaluated: BudgetResult, name: str, unit: Unit, u: float) -> str:
    """An equation's value at the estimates. `u` is its standard uncertainty in that unit, or 0 if it is unknown."""
    in_si = evaluated.state.value(name) if name in evaluated.outputs else evaluated.state.values[name]
    value = float(unit.from_si(in_si))
    if abs(value) < _TRACE * u < math.inf:
        value = 0.0
    return figures.with_unit(figures.number(value, 7, trim=True), unit)


def loops(budget: Budget) -> tuple[Markup, ...]:
    """The names of each group of equations that are solved together."""
    found = []
    for step in budget.model.steps:
        is_one_equality = len(step.names) == 1 and step.names[0] in budget.model.equalities
        if step.iterated and not is_one_equality:
            found.append(Markup(", ").join(map(symbol, step.names)))
    return tuple(found)


def scale_notes(budget: Budget) -> tuple[str, ...]:
    """A sentence for each subscript that says from where a temperature or a pressure is counted."""
    called: set[str] = set()
    for equation in budget.model.equations.values():
        called.update(node.function.name for node in walk(equation) if isinstance(node, Call))
    marks = dict.fromkeys(mark for name, mark in SCALE_MARKS.items() if name in called)
    return tuple(f"The subscript ‘{mark.subscript}’ marks {mark.meaning}." for mark in marks)
