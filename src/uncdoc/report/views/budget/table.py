"""The budget table of one result."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

from markupsafe import Markup, escape

from uncdoc.evaluation.budget import Budget
from uncdoc.evaluation.inputs.components import Component, SizedTerm, Term
from uncdoc.evaluation.results import BudgetResult, Contribution, Covariance, Result
from uncdoc.evaluation.row_groups import RowGroup
from uncdoc.expression.units import Unit
from uncdoc.gum.propagation import effective_dof, standard_uncertainty
from uncdoc.gum.rounding import significant
from uncdoc.gum.sources import Errors, Source, combine
from uncdoc.project.analyses import fraction_of
from uncdoc.report import figures
from uncdoc.report.links import anchor, section
from uncdoc.report.maths import formula, symbol, with_symbols
from uncdoc.report.views.budget.ranking import common_sources
from uncdoc.report.views.common import Grid, ViewContext

_SUBSCRIPTED = r"\b[A-Za-z]+_\w+"
_IN_CELL = 22  # characters of a given uncertainty, with what it is taken to mean
_IN_U_CELL = 15  # characters of a standard uncertainty with its unit
_IN_NOTE_CELL = 60  # characters of a justification
_SHORT = 8  # the most lines of a table that is never broken
_FRACTIONS_ACROSS = 11  # columns
_LARGE = 0.05  # the share from which a component is expected to have a justification
_SMALL_COVARIANCE = 5e-4  # the share under which several are summed into one row


@dataclass(frozen=True)
class BudgetRow:
    """One line of the table: a component, a subtotal or a covariance."""

    name: Markup
    share: str
    bar: int  # percent of the cell
    given: Markup | str = ""
    evaluation: str = ""  # type and distribution
    divisor: str = ""
    u: Markup | str = ""
    contribution: str = ""
    dof: str = ""
    note: Markup | str = ""  # its justification
    remark: Markup | str = ""  # takes the place of the columns up to the contribution
    lacks_reason: bool = False  # it is large, and has neither a justification, readings nor a certificate

    @property
    def has_long_note(self) -> bool:
        """Whether its justification would take over two lines of its column, and so gets a line under the row."""
        return len(escape(self.note).striptags()) > _IN_NOTE_CELL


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


class _Share(NamedTuple):
    """A share of the variance, as the last two cells of a row show it."""

    text: str
    bar: int


class _Repeated(Component):
    """Stands for an instrument's components that an earlier table lists."""


class _Column:
    """Prints a table's contributions, all with one exponent and one number of decimals."""

    def __init__(self, result: Result) -> None:
        largest = max((abs(row.contribution) for row in result.contributions), default=0)
        largest = largest or result.propagated.u
        decade = significant(largest, 3).adjusted() if largest else 0
        self.exponent = 0 if -5 < decade < 5 else 3 * math.floor(decade / 3)
        self.decimals = figures.decimals_for(largest / 10.0**self.exponent, 3)
        power = f"10{figures.raised(self.exponent)}" if self.exponent else ""
        self.unit = f"{power} {figures.unit(result.unit.difference())}".strip()

    def __call__(self, x: float) -> str:
        if not x:
            return "0"
        # A tie goes up, as it does in the column of standard uncertainties.
        return figures.fixed(x * (1 + 1e-12) / 10.0**self.exponent, self.decimals)

    def signed_root(self, variance: float) -> str:
        """A term of the variance as ±(root)², so that it can stand among the contributions."""
        root = self(math.sqrt(abs(variance)))
        if not root.strip("0."):
            return "0"
        sign = "−" if variance < 0 else "+"
        return f"{sign}({root})²"


def _share(share: float) -> _Share:
    decimals = 1 if abs(share) < 10 else 0
    return _Share(text=figures.fixed(100 * share, decimals), bar=round(100 * min(1, max(0, share))))


def budget_table(
    context: ViewContext,
    evaluated: BudgetResult,
    result: Result,
    inputs: Sequence[str],
    listed_before: Mapping[str, Markup],
) -> BudgetTable:
    """A result's table over these inputs. `listed_before` says for some of them where their components stand."""
    column = _Column(result)
    budget = evaluated.budget
    wanted = set(inputs)
    contributions = [row for row in result.contributions if row.input in wanted]
    rows = {}
    joint = []  # lines that each stand for several inputs, and come last
    fractions: list[Grid] = []
    for name, of_input in groupby(contributions, lambda row: row.input):
        own = _condensed(context, budget.id, list(of_input))
        if own[0].group:
            joint.append(_joint(own[0], own[0].group, column))
            if own[0].group.composition:
                fractions += _fractions(evaluated, result, own[0].group, column)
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
    evaluated: BudgetResult, result: Result, heading: str, names: list[str], column: _Column
) -> BudgetRow:
    """What a group of inputs contributes, with the covariances among them."""
    state = evaluated.state
    slopes = state.sensitivities[result.output.name]
    errors = combine((slopes.get(name, 0.0), state.inputs[name]) for name in names)
    contribution = float(standard_uncertainty(errors, state.correlations)) / result.unit.factor
    return BudgetRow(escape(heading), *_share_of(contribution, result), contribution=column(contribution))


def _share_of(contribution: float, result: Result) -> _Share:
    u = result.propagated.u
    return _share((contribution / u) ** 2 if u else 0.0)


def _group(
    context: ViewContext,
    evaluated: BudgetResult,
    result: Result,
    name: str,
    own: list[Contribution],
    column: _Column,
) -> Group:
    """An input's line, and under it the rows of its `own` components."""
    item = evaluated.budget.inputs[name]
    state = evaluated.state
    u = float(standard_uncertainty(state.inputs[name], state.correlations)) / item.unit.factor
    contribution = result.sensitivities[name] * u
    subtotal = BudgetRow(
        symbol(name),
        *_share_of(contribution, result),
        u=_standard(u, item.unit),
        contribution=column(contribution),
        dof=figures.dof(float(effective_dof(state.inputs[name], state.correlations))),
    )
    rows = [_row(context, evaluated, row, column) for row in own]
    for pair in result.covariances:
        if pair.inputs == (name, name):
            rows.append(_covariance(context, evaluated, result, pair, column))
    description = item.spec.description
    origin = Markup()  # a lone row that only points elsewhere joins the input's line
    if item.origin and not item.on_curve:
        description = description or item.origin.description
        if len(rows) == 1:
            origin = rows.pop().name
    elif len(rows) == 1 and isinstance(own[0].component, _Repeated):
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


def _standard(u: float, unit: Unit) -> Markup | str:
    """A standard uncertainty with its unit, which goes on the next line where it is too long for the column."""
    text = figures.with_unit(figures.number(u), unit.difference())
    if len(text) <= _IN_U_CELL or not unit.parts:
        return text
    return Markup('{} <span class="unit">{}</span>').format(*text.split(figures.NBSP, 1))


def _label(budget: Budget, name: str) -> Markup:
    """What the table calls an input, a gas, or a function's table."""
    is_table = any(group.name == name and not group.composition for group in budget.groups.values())
    return escape(name.replace("_", " ")) if is_table else symbol(name)


def _fractions(evaluated: BudgetResult, result: Result, gas: RowGroup, column: _Column) -> list[Grid]:
    """The sensitivity to each fraction of a gas and its contribution, with the fractions side by side."""
    state = evaluated.state
    cells = []
    for name in gas.members:
        item = evaluated.budget.inputs[name]
        assert item.origin
        slope = float(state.sensitivities[result.output.name].get(name, 0)) / result.unit.factor
        u = float(standard_uncertainty(state.inputs[name], state.correlations))
        component = item.origin.name.removeprefix(fraction_of(""))
        cells.append((component, figures.number(slope / 100), column(slope * u)))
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


def _joint(row: Contribution, group: RowGroup, column: _Column) -> Group:
    """The one line of a gas, or of a function's table."""
    origin = escape(f"{len(group.members)} {group.component}")
    label = escape(group.name.replace("_", " "))
    if group.composition:
        origin = "all the fractions of " + section(anchor("budget", group.composition))
        label = symbol(group.name)
    subtotal = BudgetRow(
        label, *_share(row.share), contribution=column(row.contribution), dof=figures.dof(row.dof)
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


def as_listed(context: ViewContext, row: Contribution) -> tuple[str, str, str]:
    """What makes two rows the same component. Instruments of one kind each have a certificate of their own."""
    component = row.component
    is_certified = component.source in context.dossier.project.certificates
    name = component.name if component.given else ""  # an earlier result is named by its id
    return name, component.given, "certificate" if is_certified else component.source


def certificates_cited(context: ViewContext, rows: Iterable[Contribution]) -> Markup:
    """The labels of the certificates that these rows cite, each after a space."""
    certificates = context.dossier.project.certificates
    sources = dict.fromkeys(row.component.source for row in rows if row.component.source in certificates)
    return Markup().join(" " + context.cite(source) for source in sources)


def _condensed(context: ViewContext, budget: str, rows: list[Contribution]) -> list[Contribution]:
    """An instrument's many rows become one where the same rows, with the same amounts, were printed before."""
    own = [row for row in rows if row.component.instrument and math.isinf(row.dof)]
    if len(own) < 3:
        return rows
    key = tuple((*as_listed(context, row), f"{row.u:.2e}") for row in own)
    if key not in context.printed:
        context.printed[key] = (budget, rows[0].input)
        return rows
    first_budget, first_input = context.printed[key]
    name = Markup("evaluated as {} in {}{}").format(
        symbol(first_input), section(anchor("budget", first_budget)), certificates_cited(context, own)
    )
    u = math.hypot(*(row.u for row in own))
    contributions = [row.contribution for row in own]
    contribution = math.copysign(math.hypot(*contributions), sum(contributions))
    component = _Repeated(name, own[0].component.where, "", needs_source=False)
    combined = Contribution(
        input=own[0].input,
        component=component,
        u=u,
        contribution=contribution,
        dof=math.inf,
        share=sum(row.share for row in own),
    )
    return [combined, *(row for row in rows if row not in own)]


def estimate(evaluated: BudgetResult, name: str, u: float) -> str:
    """An input's estimate as it was typed, or a computed one to the last digit of its standard uncertainty."""
    item = evaluated.budget.inputs[name]
    value = float(item.unit.from_si(evaluated.state.values[name]))
    if item.spec.value and not item.correction:
        return figures.with_unit(figures.exact(item.spec.value.number), item.unit)
    number = figures.matched(value, u) if u and value else figures.number(value, 9, trim=True)
    return figures.with_unit(number, item.unit)


def _is_random(evaluated: BudgetResult, row: Contribution) -> bool:
    """Whether a component's errors are new in each run or row of data."""
    terms = zip(evaluated.budget.inputs[row.input].terms, evaluated.state.terms[row.input], strict=True)
    sources: list[Source] = []
    for term, errors in terms:
        if term.component is row.component:
            sources += errors
    return bool(row.component.type and sources) and all(source.random for source in sources)


def given_text(component: Component, term: Term | None) -> Markup:
    """A component's stated uncertainty, with its formula or a name such as f_0 set as in the model."""
    if isinstance(term, SizedTerm) and term.size.formula:
        return formula(term.size.formula, flat=True)
    typed = str(figures.as_typed(component.given))
    return Markup(re.sub(r"(?<=\bof )[A-Za-z]+_\w+", lambda found: symbol(found[0]), typed))


def _justification(component: Component) -> Markup:
    """A component's description, with the names that its stated uncertainty uses set as symbols."""
    names = set(re.findall(_SUBSCRIPTED, component.given))
    return with_symbols(figures.unbroken(component.description), lambda word: word in names)


def _row(context: ViewContext, evaluated: BudgetResult, row: Contribution, column: _Column) -> BudgetRow:
    """The row of one component."""
    component = row.component
    item = evaluated.budget.inputs[row.input]
    name = escape(component.name) + " " + context.cite(component.source, component.needs_source)
    notes = ["shared"] if component.shared else []
    if component.new_at:
        notes.append(f"new at each {component.new_at}")
    elif _is_random(evaluated, row):
        notes.append("random")
    if notes:
        name += Markup(" <small>{}</small>").format("; ".join(notes))
    if component.negligible:
        remark = Markup("Negligible: {} {}").format(component.negligible, _justification(component))
        return BudgetRow(name, share="", bar=0, remark=remark)
    term = next((term for term in item.terms if term.component is component), None)
    if item.origin and component.name == item.origin.id:
        name = "the result of " + section(anchor("result", item.origin.budget, item.origin.name))
    given, working = _given(row, term, item.unit)
    justification = _justification(component)
    separator = ". " if component.description[:1].isupper() else "; "
    is_certified = component.source in context.dossier.project.certificates
    has_reason = bool(justification) or is_certified or component.type != "B"
    return BudgetRow(
        name,
        *_share(row.share),
        given=given,
        evaluation=f"{component.type}, {component.distribution}" if component.type else "",
        divisor=component.divisor_text if component.type else "",
        u=_standard(row.u, item.unit),
        contribution=column(row.contribution),
        dof=figures.dof(row.dof),
        note=Markup(separator).join(filter(None, (working, justification))),
        lacks_reason=row.share >= _LARGE and not has_reason,
    )


def _given(row: Contribution, term: Term | None, unit: Unit) -> tuple[Markup, Markup]:
    """A component's stated uncertainty, and the working that has no room beside it.

    Of a formula or a scaled amount it is the number, so that the divisor turns it into the standard uncertainty.
    """
    component = row.component
    given = given_text(component, term)
    read_as = figures.as_typed(component.read_as)
    if isinstance(term, SizedTerm) and (term.size.formula or term.size.is_scaled):
        amount = figures.number(row.u * component.divisor, trim=True)
        working = given + Markup(" ({})").format(read_as) if read_as else given
        return escape(figures.with_unit(amount, unit.difference())), working
    if len(given.striptags()) + len(read_as) > _IN_CELL:
        return given, read_as
    if read_as:
        given += Markup(" <small>({})</small>").format(read_as)
    return given, Markup()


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
    context: ViewContext, evaluated: BudgetResult, result: Result, pair: Covariance, column: _Column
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
    return BudgetRow(name, *_share(pair.share), contribution=column.signed_root(pair.variance), remark=remark)


def _covariances(
    context: ViewContext, evaluated: BudgetResult, result: Result, column: _Column, inputs: set[str]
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
                *_share(sum(pair.share for pair in small)),
                contribution=column.signed_root(sum(pair.variance for pair in small)),
                remark="Each is under 0.05 % of the variance.",
            )
        )
    if result.method == "second-order" and result.second_order > 0:
        share = _share(result.second_order / result.u**2)
        added = column.signed_root(result.second_order)
        rows.append(
            BudgetRow(escape("second-order terms"), *share, contribution=added, remark="GUM 5.1.2, note.")
        )
    return tuple(rows)
