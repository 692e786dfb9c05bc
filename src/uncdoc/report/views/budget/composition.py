"""A composition as one table."""

from dataclasses import dataclass

from markupsafe import Markup, escape

from uncdoc.evaluation.inputs.input import Input
from uncdoc.evaluation.results import BudgetResult
from uncdoc.gum.propagation import standard_uncertainty
from uncdoc.project.analyses import TOTAL, fraction_of
from uncdoc.project.compositions import Composition
from uncdoc.report import figures
from uncdoc.report.links import anchor, section
from uncdoc.report.views.common import Grid, ViewContext


@dataclass(frozen=True)
class CompositionView:
    """The fractions with their uncertainties, and what was done with them."""

    table: Grid
    notes: tuple[str, ...]
    correlations: Grid | None


def composition_view(
    context: ViewContext, evaluated: BudgetResult, composition: Composition
) -> CompositionView:
    """A gas's table of fractions, which is printed in place of its budget."""
    state = evaluated.state
    normalised = composition.spec.normalise
    rows = []
    for key, item in evaluated.budget.inputs.items():
        u = 100 * float(standard_uncertainty(state.inputs[key], state.correlations))
        cells: list[Markup | str] = [_label(item), *_figures(100 * float(state.values[key]), u)]
        if normalised:
            result = evaluated.outputs[fraction_of(key)]
            cells += _figures(result.value, result.u)
        rows.append((*cells, _basis(context, item)))
    headings = ["Component", "Analysed, mol %", "u, mol %"]
    if normalised:
        headings += ["Normalised, mol %", "u, mol %"]
    table = Grid((*headings, "Uncertainty from"), tuple(rows))
    return CompositionView(table, _notes(evaluated, composition), _correlations(evaluated))


def _label(item: Input) -> str:
    return f"{item.spec.description} ({item.name})"


def _figures(value: float, u: float) -> list[str]:
    """The cells of a fraction and of its standard uncertainty."""
    if not u:
        return [figures.number(value, 7, trim=True), "0"]
    return [figures.fixed(value, figures.decimals_for(u, 2)), figures.number(u, 2)]


def _basis(context: ViewContext, item: Input) -> Markup:
    """Where a fraction's uncertainty comes from: each component, with its source."""
    parts = ["the result of " + section(anchor("budget", item.origin.budget))] if item.origin else []
    for term in item.terms:
        component = term.component
        text = escape(component.name)
        if component.negligible:
            text += f": negligible. {component.negligible}"
        elif not component.given.startswith("="):
            text += ": " + figures.as_typed(component.given)
            if component.divisor != 1:
                text += f" ({component.distribution}, divisor {component.divisor_text})"
        parts.append(text + " " + context.cite(component.source, component.needs_source))
    return Markup("; ").join(parts) or Markup("none stated")


def _notes(evaluated: BudgetResult, composition: Composition) -> tuple[str, ...]:
    total = figures.number(100 * float(evaluated.state.values[TOTAL]), 7, trim=True)
    treated = "They are taken as given, and not normalised."
    if composition.spec.normalise:
        treated = "They are divided by that sum, which correlates them."
    notes = [f"The fractions add up to {total}{figures.NBSP}mol{figures.NBSP}%. {treated}"]
    notes.append("Each u is a standard uncertainty. Every budget that names this gas has the same errors.")
    if not evaluated.budget.links:
        notes.append("No correlations between the analysed fractions are stated.")
    for key, other in composition.mixture.counted_as:
        notes.append(f"An equation of state counts {key} as {other}.")
    return tuple(notes)


def _correlations(evaluated: BudgetResult) -> Grid | None:
    """The lower triangle of the stated coefficients."""
    stated = {}
    for link in evaluated.budget.links:
        stated[frozenset(name for name, _ in link.ends)] = link.r
    keys = [key for key in evaluated.budget.inputs if any(key in pair for pair in stated)]
    rows = []
    for index, key in enumerate(keys[1:], 1):
        cells = [figures.fixed(stated.get(frozenset((key, other)), 0.0), 3) for other in keys[:index]]
        blanks = [""] * (len(keys) - 1 - index)
        rows.append((key, *cells, *blanks))
    return Grid(("Stated r", *keys[:-1]), tuple(rows)) if rows else None
