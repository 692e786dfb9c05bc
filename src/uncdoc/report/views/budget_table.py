"""The budget table of one result."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from markupsafe import Markup, escape

from uncdoc.evaluation.components import SizedTerm
from uncdoc.evaluation.results import BudgetResult, Contribution, Result
from uncdoc.gum.rounding import significant
from uncdoc.report import figures
from uncdoc.report.links import anchor, link
from uncdoc.report.maths import formula, symbol
from uncdoc.report.views.common import Setting


@dataclass(frozen=True)
class Row:
    name: Markup
    share: str
    bar: int  # percent of the cell
    given: Markup | str = ""
    evaluation: str = ""  # type and distribution
    divisor: str = ""
    u: str = ""
    contribution: str = ""
    dof: str = ""
    remark: Markup | str = ""  # takes the place of the columns up to the contribution


@dataclass(frozen=True)
class Group:
    """An input and its components."""

    symbol: Markup
    estimate: str
    description: str
    unit: str
    sensitivity: str
    sensitivity_unit: str
    rows: tuple[Row, ...]


@dataclass(frozen=True)
class BudgetTable:
    unit: str  # of the contributions
    groups: tuple[Group, ...]
    covariances: tuple[Row, ...]
    u: str
    dof: str


class _Column:
    """Contributions, with one exponent and one number of decimals."""

    def __init__(self, result: Result) -> None:
        largest = (
            max((abs(row.contribution) for row in result.contributions), default=0) or result.propagated.u
        )
        size = significant(largest, 3).adjusted() if largest else 0
        self.exponent = 0 if -4 < size < 5 else 3 * math.floor(size / 3)
        self.decimals = figures.decimals_for(largest / 10.0**self.exponent, 3)

    def __call__(self, x: float) -> str:
        return figures.fixed(x / 10.0**self.exponent, self.decimals) if x else "0"

    def signed_root(self, variance: float) -> str:
        return f"{'−' if variance < 0 else '+'}({self(math.sqrt(abs(variance)))})²"


def _share(share: float) -> tuple[str, int]:
    return figures.fixed(100 * share, 1 if abs(share) < 10 else 0), round(100 * min(1, max(0, share)))


def budget_table(
    setting: Setting, evaluated: BudgetResult, result: Result, inputs: Sequence[str]
) -> BudgetTable:
    column, budget = _Column(result), evaluated.budget
    rows = [row for row in result.contributions if row.input in inputs]
    sizes = dict(zip(map(id, rows), figures.aligned([figures.number(row.u) for row in rows]), strict=True))
    slopes = dict(
        zip(
            inputs, figures.aligned([figures.number(result.sensitivities[n], 4) for n in inputs]), strict=True
        )
    )
    groups = []
    for name, own in groupby(rows, lambda row: row.input):
        item, members = budget.inputs[name], list(own)
        groups.append(
            Group(
                symbol(name),
                estimate(evaluated, name, math.hypot(*(row.u for row in members))),
                item.spec.description or (item.origin.description if item.origin else ""),
                figures.unit(item.unit.difference()),
                slopes[name],
                figures.unit(result.unit.per(item.unit)),
                tuple(_row(setting, evaluated, row, sizes[id(row)], column) for row in members),
            )
        )
    unit = f"{figures.power_of_ten(column.exponent)[3:]} {figures.unit(result.unit.difference())}".strip()
    extra = _covariances(result, column, inputs)
    return BudgetTable(unit, tuple(groups), extra, column(result.propagated.u), figures.dof(result.dof))


def estimate(evaluated: BudgetResult, name: str, u: float) -> str:
    item = evaluated.budget.inputs[name]
    value = float(item.unit.from_si(evaluated.state.values[name]))
    typed = item.spec.value.number if item.spec.value and not item.correction else None
    text = (
        figures.exact(typed)
        if typed is not None
        else figures.matched(value, u)
        if u
        else figures.number(value, 9, trim=True)
    )
    return figures.with_unit(text, item.unit)


def _row(setting: Setting, evaluated: BudgetResult, row: Contribution, u: str, column: _Column) -> Row:
    component, item = row.component, evaluated.budget.inputs[row.input]
    name = escape(component.name) + " " + setting.cite(component.source, component.needs_source)
    notes = [f"shared as ‘{component.shared}’"] * bool(component.shared) + [component.description]
    if note := "; ".join(filter(None, notes)):
        name += Markup(" <small>{}</small>").format(note)
    share, bar = _share(row.share)
    if component.negligible:
        return Row(name, share, bar, contribution="0", remark=f"Negligible: {component.negligible}")
    term = next((term for term in item.terms if term.component is component), None)
    given = figures.as_typed(component.given)
    if item.origin and not term:
        name = "result of " + link(
            anchor("result", item.origin.budget, item.origin.name),
            setting.dossier.evaluation.engine.budget(item.origin.budget).title,
        )
        given = escape("all its sources")
    elif isinstance(term, SizedTerm) and term.size.formula:
        given = formula(term.size.formula, flat=True)
    if component.read_as:
        given += Markup(" <small>({})</small>").format(figures.as_typed(component.read_as))
    evaluation = f"{component.type}, {component.distribution}" if component.type else ""
    divisor = component.divisor_text if component.type else ""
    return Row(
        name, share, bar, given, evaluation, divisor, u, column(row.contribution), figures.dof(row.dof)
    )


def _covariances(result: Result, column: _Column, inputs: Sequence[str]) -> tuple[Row, ...]:
    rows = []
    for row in (row for row in result.covariances if set(row.inputs) <= set(inputs)):
        name = "covariance of " + Markup(" and ").join(map(symbol, dict.fromkeys(row.inputs)))
        r = Markup("<i>r</i> = {}. ").format(figures.fixed(row.r, 3)) if row.r is not None else Markup()
        rows.append(
            Row(
                name, *_share(row.share), contribution=column.signed_root(row.variance), remark=r + row.reason
            )
        )
    if result.method == "second-order" and result.second_order > 0:
        share = _share(result.second_order / result.u**2)
        added = column.signed_root(result.second_order)
        rows.append(Row(escape("second-order terms"), *share, contribution=added, remark="GUM 5.1.2, note."))
    return tuple(rows)
