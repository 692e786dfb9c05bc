"""A result's variance and effective degrees of freedom, from one row for each source."""

import math
from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass, field

from uncdoc.evaluation.state import State
from uncdoc.gum.propagation import groups, has_correlated_dof
from uncdoc.gum.sources import Source
from uncdoc.report.workbook.covariance import Errors, Pairs, SourceLabel, products
from uncdoc.report.workbook.formula import (
    INFINITE,
    ZERO,
    Formula,
    formula,
    function,
    if_below,
    largest,
    ratio,
    sqrt,
)
from uncdoc.report.workbook.sheet import VALUE, Worksheet, span

SOURCES = "Sources of error"


@dataclass
class KnownSources:
    """What a sheet knows of its sources of error: their names, degrees of freedom and correlations."""

    labels: dict[Source, SourceLabel] = field(default_factory=dict)
    weights: dict[Source, Formula] = field(default_factory=dict)  # 1/ν, where ν is finite
    pairs: Pairs = field(default_factory=dict)


@dataclass(frozen=True)
class Propagated:
    """The cells that the law of propagation gives for one output."""

    variance: Formula
    dof: Formula
    errors: Errors  # as handed on, in the output's unit


def propagate(
    sheet: Worksheet,
    state: State,
    outputs: Mapping[str, Errors],
    known: KnownSources,
    apart: Container[Source] | None,
) -> dict[str, Propagated]:
    """Each output's variance, degrees of freedom and errors.

    `apart` has the sources that later sheets need one by one; None where there is no such sheet.
    """
    sheet.sections[SOURCES].headings = ("Enters as", "Source", *(f"Moves {name} by" for name in outputs))
    rows = {}
    for errors in outputs.values():
        for source in errors:
            if source not in rows:
                rows[source] = sheet.row(SOURCES, *known.labels[source])
    found = {}
    for column, (name, errors) in enumerate(outputs.items(), VALUE):
        cells = {source: rows[source].put_figure(column, error) for source, error in errors.items()}
        ordered = [cells[source] for source in rows if source in cells]
        variance = sheet.working(name, "Variance", _variance(sheet, ordered, cells, known.pairs))
        welch_terms = _welch_terms(state, cells, known, sheet)
        dof = _effective_dof(sheet, state, name, variance, welch_terms.values())
        handed = {source: cell for source, cell in cells.items() if source in (apart or ())}
        if apart is not None and len(handed) < len(cells):
            rest = {source: cell for source, cell in cells.items() if source not in handed}
            rest_variance = sheet.total(products(rest, rest, known.pairs)) if handed else variance
            rest_welch_sum = sheet.total(term for source, term in welch_terms.items() if source in rest)
            handed |= _as_one(sheet, state.budget.outputs[name].id, rest_variance, rest_welch_sum, known)
        found[name] = Propagated(variance, dof, handed)
    return found


def _variance(sheet: Worksheet, column: list[Formula], cells: Errors, pairs: Pairs) -> Formula:
    """The variance of an output (GUM 5.2.2). `column` has its `cells` in the order of their rows."""
    if not column:
        return ZERO
    squares = function("SUMSQ", math.fsum(cell.value**2 for cell in column), span(column))
    order = {source: index for index, source in enumerate(cells)}
    cross = []
    for a in cells:
        for b, r in pairs.get(a, {}).items():
            if order.get(b, -1) > order[a]:
                cross.append(r * cells[a] * cells[b])
    if not cross:
        return squares
    about = "Squares, and twice each r times its two sources"
    total = sheet.working("", about, squares + sheet.total(cross) * 2)
    # What is left when correlated terms cancel is rounding noise. More than that below zero shows as an error.
    return if_below(abs(total), squares * 1e-14, ZERO, total)


def _welch_terms(state: State, cells: Errors, known: KnownSources, sheet: Worksheet) -> dict[Source, Formula]:
    """The terms u⁴/ν of Welch-Satterthwaite. Correlated sources are one, under that with the fewest ν."""
    welch_terms = {}
    for group in groups(cells, state.correlations):
        finite = {source: cells[source] for source in group if source in known.weights}
        if not finite:
            continue
        fewest = max(finite, key=lambda source: known.weights[source].value)
        if len(group) == 1:
            welch_terms[fewest] = cells[fewest] ** 4 * known.weights[fewest]
            continue
        variance = sheet.total(products(finite, cells, known.pairs))
        if len(finite) < len(group):
            variance = largest(abs(variance), sheet.total(products(finite, finite, known.pairs)))
        welch_terms[fewest] = variance**2 * known.weights[fewest]
    return welch_terms


def _effective_dof(
    sheet: Worksheet, state: State, output: str, variance: Formula, welch_terms: Iterable[Formula]
) -> Formula:
    """The effective degrees of freedom by Welch-Satterthwaite (GUM G.4.1), or ∞."""
    total = sheet.working(output, "Sum of u⁴/ν (Welch-Satterthwaite)", sheet.total(welch_terms))
    if total is ZERO:
        return INFINITE
    dof = variance**2 / total
    errors = state.errors[output]
    if has_correlated_dof(errors, state.correlations):
        dof = largest(dof, formula(min(source.dof for source in errors)))
    finite_or_not = if_below(variance**2 * 1e-15, total, dof, INFINITE)
    return if_below(ZERO, variance, finite_or_not, INFINITE)


def _as_one(
    sheet: Worksheet, result: str, variance: Formula, welch_sum: Formula, known: KnownSources
) -> Errors:
    """One source that stands for all those of a result which later sheets need not tell apart."""
    source = Source(f"\0{result}")
    about = "Its sources that no later sheet meets twice, together"
    u = sheet.row("Other working", result, about).put(VALUE, sqrt(largest(variance, ZERO)))
    known.labels[source] = SourceLabel(result, "All its sources that are not listed apart")
    if welch_sum is not ZERO:
        known.weights[source] = sheet.working(result, "1/ν of those", ratio(welch_sum, u**4))
    return {source: u}
