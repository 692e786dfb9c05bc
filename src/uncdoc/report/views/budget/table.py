"""The budget table of one result."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from markupsafe import Markup, escape

from uncdoc.evaluation.budget import Budget
from uncdoc.evaluation.results import BudgetResult, Contribution, Covariance, Result
from uncdoc.evaluation.row_groups import RowGroup
from uncdoc.gum.propagation import effective_dof, standard_uncertainty
from uncdoc.gum.sources import Errors, combine
from uncdoc.project.analyses import fraction_of
from uncdoc.report import figures
from uncdoc.report.links import anchor, section
from uncdoc.report.maths import symbol
from uncdoc.report.views.budget.cells import ContributionColumn, share_cells, share_of, standard_text
from uncdoc.report.views.budget.components import BudgetRow, Repeated, component_row, condensed
from uncdoc.report.views.budget.ranking import common_sources
from uncdoc.report.views.common import Grid, ViewContext

_SHORT = 8  # the most lines of a table that is never broken
_FRACTIONS_ACROSS = 11  # columns
_SMALL_COVARIANCE = 5e-4  # the share under which several are summed into one row


@dataclass(frozen=True)
class Group:
    """An input and its components."""

    name: str
    symbol: Markup
    estimate: str
    description: str
    sensitivity: str
    sensitivity_unit: str
    rows: tuple[BudgetRow, ...]
    subtotal: BudgetRow
    origin: Markup  # where its components stand, if that is all there is to say
    heading: BudgetRow | None = None  # of the author's group that it opens, with that group's subtotal


@dataclass(frozen=True)
class BudgetTable:
    """The uncertainty budget of one result, with its combined standard uncertainty."""

    unit: str  # of the contributions
    groups: tuple[Group, ...]
    covariances: tuple[BudgetRow, ...]
    u: str
    dof: str
    fractions: tuple[Grid, ...]  # what stands behind the one line of each gas

    @property
    def is_short(self) -> bool:
        """Whether it is kept on one page."""
        components = sum(len(group.rows) for group in self.groups)
        return len(self.groups) + components + len(self.covariances) <= _SHORT

    @property
    def lacking_reason(self) -> int:
        """How many of its large components have no justification."""
        count = 0
        for group in self.groups:
            count += sum(row.lacks_reason for row in group.rows)
        return count

    @property
    def shows_url(self) -> bool:
        """Whether a given uncertainty has the symbol url, which the reader needs explained."""
        return self._shows(r"\burl\b")

    @property
    def shows_absolute_reading(self) -> bool:
        """The same for the symbol of an absolute reading."""
        return self._shows("<i>reading</i><sub>abs")

    def _shows(self, pattern: str) -> bool:
        given: list[str] = []
        for group in self.groups:
            given += [row.given + row.note for row in group.rows]
        return any(re.search(pattern, text) for text in given)


def budget_table(
    context: ViewContext,
    evaluated: BudgetResult,
    result: Result,
    inputs: Sequence[str],
    listed_before: Mapping[str, Markup],
) -> BudgetTable:
    """A result's table over these inputs. `listed_before` says for some of them where their components stand."""
    column = ContributionColumn(result)
    budget = evaluated.budget
    wanted = set(inputs)
    contributions = [row for row in result.contributions if row.input in wanted]
    rows = {}
    joint = []  # lines that each stand for several inputs, and come last
    fractions: list[Grid] = []
    for name, of_input in groupby(contributions, lambda row: row.input):
        own = condensed(context, budget.id, list(of_input))
        if own[0].group:
            joint.append(_joint(own[0], own[0].group, column))
            if own[0].group.composition:
                fractions += _fractions(evaluated, result, own[0], column)
        else:
            rows[name] = own
    groups = []
    for heading, names in _by_heading(budget, list(rows)).items():
        members = []
        for name in names:
            member = _group(context, evaluated, result, name, rows[name], column)
            if name in listed_before and not member.origin:
                member = replace(member, rows=(), origin=listed_before[name])
            members.append(member)
        if heading:
            members[0] = replace(members[0], heading=_heading(evaluated, result, heading, names, column))
        groups += members
    return BudgetTable(
        unit=column.unit,
        groups=(*groups, *joint),
        covariances=_covariances(context, evaluated, result, column, wanted),
        u=column(result.propagated.u),
        dof=figures.dof(result.dof),
        fractions=tuple(fractions),
    )


def _by_heading(budget: Budget, names: list[str]) -> dict[str, list[str]]:
    """The author's groups in the order in which they first appear, and then the inputs that are in none."""
    headings: dict[str, list[str]] = {}
    for name in names:
        headings.setdefault(budget.inputs[name].spec.group, []).append(name)
    if len(headings) > 1 and "" in headings:
        headings.setdefault("Other inputs", []).extend(headings.pop(""))
    return headings


def _heading(
    evaluated: BudgetResult, result: Result, heading: str, names: list[str], column: ContributionColumn
) -> BudgetRow:
    """What a group of inputs contributes, with the covariances among them."""
    state = evaluated.state
    slopes = state.sensitivities[result.output.name]
    errors = combine((slopes.get(name, 0.0), state.inputs[name]) for name in names)
    contribution = float(standard_uncertainty(errors, state.correlations)) / result.unit.factor
    return BudgetRow(escape(heading), *share_of(contribution, result), contribution=column(contribution))


def _group(
    context: ViewContext,
    evaluated: BudgetResult,
    result: Result,
    name: str,
    own: list[Contribution],
    column: ContributionColumn,
) -> Group:
    """An input's line, and under it the rows of its `own` components."""
    item = evaluated.budget.inputs[name]
    state = evaluated.state
    u = float(standard_uncertainty(state.inputs[name], state.correlations)) / item.unit.factor
    contribution = result.sensitivities[name] * u
    subtotal = BudgetRow(
        symbol(name),
        *share_of(contribution, result),
        u=standard_text(u, item.unit),
        contribution=column(contribution),
        dof=figures.dof(float(effective_dof(state.inputs[name], state.correlations))),
    )
    rows = [component_row(context, evaluated, row, column) for row in own]
    for pair in result.covariances:
        if pair.inputs == (name, name):
            rows.append(_covariance(context, evaluated, result, pair, column))
    description = item.spec.description
    origin = Markup()  # a lone row that only points elsewhere joins the input's line
    if item.origin and not item.on_curve:
        description = description or item.origin.description
        if len(rows) == 1:
            origin = rows.pop().name
    elif len(rows) == 1 and isinstance(own[0].component, Repeated):
        origin = rows.pop().name
    return Group(
        name=name,
        symbol=symbol(name),
        estimate=estimate(evaluated, name, u),
        description=description,
        sensitivity=figures.number(result.sensitivities[name], 4, trim=True),
        sensitivity_unit=figures.per_unit(result.unit, item.unit),
        rows=tuple(rows),
        subtotal=subtotal,
        origin=origin,
    )


def _label(budget: Budget, name: str) -> Markup:
    """What the table calls an input, a gas, or a function's table."""
    is_table = any(group.name == name and not group.composition for group in budget.groups.values())
    return escape(name.replace("_", " ")) if is_table else symbol(name)


def _fractions(
    evaluated: BudgetResult, result: Result, row: Contribution, column: ContributionColumn
) -> list[Grid]:
    """What makes up the `row` of a gas: each fraction's sensitivity and contribution, and their covariances."""
    gas = row.group
    assert gas
    state = evaluated.state
    cells = []
    covariances = row.contribution**2
    for name in gas.members:
        item = evaluated.budget.inputs[name]
        assert item.origin
        slope = float(state.sensitivities[result.output.name].get(name, 0)) / result.unit.factor
        u = float(standard_uncertainty(state.inputs[name], state.correlations))
        component = item.origin.name.removeprefix(fraction_of(""))
        cells.append((component, figures.number(slope / 100), column(slope * u)))
        covariances -= (slope * u) ** 2
    if column.signed_root(covariances) != "0":
        cells.append(("Covariances", "", column.signed_root(covariances)))
    unit = figures.unit(result.unit.difference())
    sensitivity = (
        f"Sensitivity, {unit} per mol{figures.NBSP}%" if unit else f"Sensitivity per mol{figures.NBSP}%"
    )
    contribution = f"Contribution in {column.unit}" if column.unit else "Contribution"
    tables = []
    for start in range(0, len(cells), _FRACTIONS_ACROSS):
        names, slopes, contributions = zip(*cells[start : start + _FRACTIONS_ACROSS], strict=True)
        headings = (Markup("Fractions of {}").format(symbol(gas.name)), *names)
        tables.append(Grid(headings, ((sensitivity, *slopes), (contribution, *contributions))))
    return tables


def _joint(row: Contribution, group: RowGroup, column: ContributionColumn) -> Group:
    """The one line of a gas, or of a function's table."""
    origin = escape(f"{len(group.members)} {group.component} (B, normal)")
    label = escape(group.name.replace("_", " "))
    if group.composition:
        origin = "all the fractions of " + section(anchor("budget", group.composition))
        label = symbol(group.name)
    subtotal = BudgetRow(
        label, *share_cells(row.share), contribution=column(row.contribution), dof=figures.dof(row.dof)
    )
    return Group(
        name=group.name,
        symbol=label,
        estimate="",
        description=group.description,
        sensitivity="",
        sensitivity_unit="",
        rows=(),
        subtotal=subtotal,
        origin=origin,
    )


def estimate(evaluated: BudgetResult, name: str, u: float) -> str:
    """An input's estimate as it was typed, or a computed one to the last digit of its standard uncertainty."""
    item = evaluated.budget.inputs[name]
    value = float(item.unit.from_si(evaluated.state.values[name]))
    if item.spec.value and not item.correction:
        return figures.with_unit(figures.exact(item.spec.value.number), item.unit)
    number = figures.matched(value, u) if u and value else figures.number(value, 9, trim=True)
    return figures.with_unit(number, item.unit)


def _errors(evaluated: BudgetResult, result: Result, name: str) -> Errors:
    """An input's errors, or those that reach the result through all the members of a gas or a table."""
    if name in evaluated.budget.inputs:
        return evaluated.state.inputs[name]
    members = [member for member, group in evaluated.budget.groups.items() if group.name == name]
    return evaluated.state.errors_through(result.output.name, members)


def _is_stated(budget: Budget, pair: Covariance) -> bool:
    """Whether the author has stated a correlation between the two inputs, or with a member of either."""
    for link in budget.links:
        lines = {budget.groups[end].name if end in budget.groups else end for end, _ in link.ends}
        if lines == set(pair.inputs):
            return True
    return False


def _covariance(
    context: ViewContext,
    evaluated: BudgetResult,
    result: Result,
    pair: Covariance,
    column: ContributionColumn,
) -> BudgetRow:
    """The row of one covariance, with its stated reason or the sources that the inputs have in common."""
    first, second = pair.inputs
    labels = [_label(evaluated.budget, name) for name in dict.fromkeys(pair.inputs)]
    name = "covariance of " + Markup(" and ").join(labels)
    remark = escape(pair.reason)
    if first != second and not _is_stated(evaluated.budget, pair):
        errors = [_errors(evaluated, result, name) for name in pair.inputs]
        remark = common_sources(context, evaluated, *errors)
    if pair.r is not None:
        remark = Markup("<i>r</i> = {}. {}").format(figures.fixed(pair.r, 3), remark)
    return BudgetRow(
        name, *share_cells(pair.share), contribution=column.signed_root(pair.variance), remark=remark
    )


def _covariances(
    context: ViewContext,
    evaluated: BudgetResult,
    result: Result,
    column: ContributionColumn,
    inputs: set[str],
) -> tuple[BudgetRow, ...]:
    """The rows above the total: covariances between inputs, and second-order terms."""
    # A covariance within one input is part of that input's subtotal.
    pairs = []
    for pair in result.covariances:
        says_nothing = column.signed_root(pair.variance) == "0" and not _is_stated(evaluated.budget, pair)
        if len(inputs.intersection(pair.inputs)) == 2 and not says_nothing:
            pairs.append(pair)
    small = [pair for pair in pairs if abs(pair.share) < _SMALL_COVARIANCE]
    summed = len(small) > 3
    rows = []
    for pair in pairs:
        if not (summed and pair in small):
            rows.append(_covariance(context, evaluated, result, pair, column))
    if summed:
        rows.append(
            BudgetRow(
                escape(f"{len(small)} further covariances"),
                *share_cells(sum(pair.share for pair in small)),
                contribution=column.signed_root(sum(pair.variance for pair in small)),
                remark="Each is under 0.05 % of the variance.",
            )
        )
    if result.stated_second_order:
        share = share_cells(result.second_order / result.u**2)
        added = column.signed_root(result.second_order)
        rows.append(
            BudgetRow(escape("second-order terms"), *share, contribution=added, remark="GUM 5.1.2, note.")
        )
    return tuple(rows)
