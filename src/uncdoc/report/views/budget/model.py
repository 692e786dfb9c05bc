"""A budget's numbered equations, with what each symbol stands for."""

from collections.abc import Mapping
from dataclasses import dataclass

from markupsafe import Markup

from uncdoc.evaluation.budget import Budget
from uncdoc.evaluation.display_units import display_units
from uncdoc.evaluation.results import BudgetResult
from uncdoc.expression.tree import Call, Node, walk
from uncdoc.expression.units import Unit
from uncdoc.report import figures
from uncdoc.report.maths import SCALE_MARKS, formula, symbol

_STACKED_FROM = 9  # symbols and operations


@dataclass(frozen=True)
class EquationView:
    """One equation of the model, with its value at the estimates."""

    html: Markup
    value: str
    meaning: str
    symbol: Markup
    is_intermediate: bool


def equations(evaluated: BudgetResult) -> tuple[EquationView, ...]:
    """The model's equations, in the author's order."""
    budget = evaluated.budget
    units = display_units(budget)
    views = []
    for name in budget.model.equations:
        html = Markup(" = ").join(map(_typeset, budget.model.sides(name)))
        if name in budget.model.equalities:
            html += Markup(",&emsp;solved for {} by Newton’s method").format(symbol(name))
        views.append(
            EquationView(
                html=html,
                value=_value(evaluated, name, units),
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


def _value(evaluated: BudgetResult, name: str, units: Mapping[str, Unit]) -> str:
    value = evaluated.state.value(name) if name in evaluated.outputs else evaluated.state.values[name]
    number = figures.number(float(units[name].from_si(value)), 7, trim=True)
    return figures.with_unit(number, units[name])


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
