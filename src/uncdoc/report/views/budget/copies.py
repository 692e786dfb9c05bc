"""What a budget that copies another need not print again, and how it differs."""

from collections.abc import Sequence

from markupsafe import Markup

from uncdoc.evaluation.results import BudgetResult, Contribution, Result
from uncdoc.expression.tree import as_text
from uncdoc.gum.propagation import standard_uncertainty
from uncdoc.report.links import anchor, link, section
from uncdoc.report.maths import symbol
from uncdoc.report.views.budget.components import as_listed, certificates_cited
from uncdoc.report.views.budget.table import estimate
from uncdoc.report.views.common import ViewContext

_ALIKE = 1e-3  # of u: the most by which two figures may differ and still be printed once


def original_of(context: ViewContext, evaluated: BudgetResult) -> BudgetResult | None:
    """The budget that this one copies, provided that the model is still the same."""
    original = context.dossier.evaluation.budgets.get(evaluated.budget.spec.like)
    if original and _model(original) == _model(evaluated):
        return original
    return None


def _model(evaluated: BudgetResult) -> dict[str, str]:
    return {name: as_text(node) for name, node in evaluated.budget.model.equations.items()}


def differences(context: ViewContext, evaluated: BudgetResult, original: BudgetResult) -> tuple[Markup, ...]:
    """Phrases that say how a copy's inputs differ from its original's."""
    notes = []
    drawn: dict[Markup, list[Markup]] = {}  # the inputs that come from each budget
    for name, item in evaluated.budget.inputs.items():
        before = original.budget.inputs.get(name)
        group = evaluated.budget.groups.get(name)
        if group and name != group.members[0]:  # the first speaks for the group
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
        verb = " are from " if len(subjects) > 1 else " is from "
        notes.append(Markup(", ").join(subjects) + verb + source)
    return tuple(notes)


def _certificates(context: ViewContext, evaluated: BudgetResult, name: str) -> Markup:
    """The labels of the certificates that an input cites."""
    rows = []
    for result in evaluated.outputs.values():
        rows += _rows_of(result, name)
    return certificates_cited(context, rows)


def _rows_of(result: Result, name: str) -> list[Contribution]:
    return [row for row in result.contributions if row.input == name]


def _are_alike(
    context: ViewContext, before: Sequence[Contribution], rows: Sequence[Contribution], u: float
) -> bool:
    """Whether they would be printed as the same rows, with next to the same contributions."""
    if len(before) != len(rows):
        return False
    for old, new in zip(before, rows, strict=True):
        is_same_row = old.input == new.input and as_listed(context, old) == as_listed(context, new)
        is_close = abs(old.contribution - new.contribution) <= _ALIKE * u
        if not (is_same_row and is_close):
            return False
    return True


def repeats_table(context: ViewContext, original: Result | None, result: Result) -> bool:
    """Whether a copy's table would be its original's."""
    if not original or original.unit != result.unit or abs(original.u - result.u) > _ALIKE * result.u:
        return False
    return _are_alike(context, original.contributions, result.contributions, result.u)


def repeats_sweep(original: BudgetResult | None, evaluated: BudgetResult, output: str) -> bool:
    """Whether a copy's sweep gives the same U as its original's at every point."""
    if not (original and original.sweep and evaluated.sweep):
        return False
    return bool(original.sweep.outputs[output].U.tolist() == evaluated.sweep.outputs[output].U.tolist())


def listed_before(context: ViewContext, original: Result | None, result: Result) -> dict[str, Markup]:
    """In a copy that has a table of its own, the inputs whose components are its original's."""
    if not original or original.unit != result.unit:
        return {}
    where = section(anchor("budget", original.output.budget))
    found = {}
    for name in dict.fromkeys(row.input for row in result.contributions):
        rows = _rows_of(result, name)
        if _are_alike(context, _rows_of(original, name), rows, result.u):
            found[name] = "evaluated as in " + where + certificates_cited(context, rows)
    return found
