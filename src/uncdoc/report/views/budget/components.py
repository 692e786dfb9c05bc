"""One component's row in a budget table."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

from markupsafe import Markup, escape

from uncdoc.evaluation.budget import Budget
from uncdoc.evaluation.inputs.components import Component, SizedTerm, Term
from uncdoc.evaluation.inputs.input import Input
from uncdoc.evaluation.results import BudgetResult, Contribution
from uncdoc.expression.model_functions import ModelFunction
from uncdoc.expression.tree import Call, Node, names
from uncdoc.expression.units import Unit
from uncdoc.gum.sources import Source
from uncdoc.report import figures
from uncdoc.report.links import anchor, section
from uncdoc.report.maths import formula, symbol, with_symbols
from uncdoc.report.views.budget.cells import (
    ContributionColumn,
    share_cells,
    standard_text,
)
from uncdoc.report.views.common import ViewContext

_SUBSCRIPTED = r"\b[A-Za-z]+_\w+"
_IN_CELL = 22  # characters of a given uncertainty, with what it is taken to mean
_IN_NOTE_CELL = 60  # characters of a justification
_LARGE = 0.05  # the share from which a component is expected to have a justification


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


class Repeated(Component):
    """Stands for an instrument's components that an earlier table lists."""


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


def condensed(context: ViewContext, budget: str, rows: list[Contribution]) -> list[Contribution]:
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
    component = Repeated(name, own[0].component.where, "", needs_source=False)
    combined = Contribution(
        input=own[0].input,
        component=component,
        u=u,
        contribution=contribution,
        dof=math.inf,
        share=sum(row.share for row in own),
    )
    return [combined, *(row for row in rows if row not in own)]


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
    used = set(re.findall(_SUBSCRIPTED, component.given))
    return with_symbols(figures.unbroken(component.description), lambda word: word in used)


def _in_words(budget: Budget, item: Input, stated: Node) -> Markup:
    """What the function or the constants in the formula of a stated uncertainty stand for."""
    if isinstance(stated, Call) and isinstance(stated.function, ModelFunction):
        return escape(stated.function.title)
    used = names(stated)
    meanings = []
    for name in used:
        constant = budget.spec.constants.get(name)
        if not (constant and constant.description) or name in item.spec.parameters:
            continue
        meaning = escape(constant.description.rstrip("."))
        if len(used) > 1:
            meaning = symbol(name) + ": " + meaning
        meanings.append(meaning)
    return Markup("; ").join(meanings)


def _explained(working: Markup, budget: Budget, item: Input, term: Term | None) -> Markup:
    """The working of a component that has no justification, so that a bare formula is not taken for one."""
    if not (isinstance(term, SizedTerm) and term.size.formula):
        return working
    text = "Given as " + working
    # An instrument's formula names its own parameters, and not the budget's constants.
    if not term.component.instrument and (words := _in_words(budget, item, term.size.formula)):
        text += Markup(" ({})").format(words)
    return text


def component_row(
    context: ViewContext, evaluated: BudgetResult, row: Contribution, column: ContributionColumn
) -> BudgetRow:
    """The row of one component."""
    component = row.component
    item = evaluated.budget.inputs[row.input]
    name = escape(component.name) + " " + context.cite(component.source, component.needs_source)
    notes = ["shared"] if component.shared else []
    if component.new_at:
        notes.append(f"new\N{NO-BREAK SPACE}at\N{NO-BREAK SPACE}each {component.new_at}")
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
    if not justification:
        working = _explained(working, evaluated.budget, item, term)
    separator = ". " if component.description[:1].isupper() else "; "
    is_certified = component.source in context.dossier.project.certificates
    has_reason = bool(justification) or is_certified or component.type != "B"
    return BudgetRow(
        name,
        *share_cells(row.share),
        given=given,
        evaluation=f"{component.type}, {component.distribution}" if component.type else "",
        divisor=component.divisor_text if component.type else "",
        u=standard_text(row.u, item.unit),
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
