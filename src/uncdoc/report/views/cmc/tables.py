"""The tables and the chart that show how a CMC comes about."""

import math
from collections.abc import Sequence
from itertools import zip_longest

import numpy as np
from markupsafe import Markup, escape

from uncdoc.assessment.cmc.axes import RangeAxis
from uncdoc.assessment.cmc.capability import Capability, Cells, CheckedPoint
from uncdoc.assessment.cmc.evidence import BEARINGS, Evidence
from uncdoc.assessment.cmc.fitting import EXCEEDS
from uncdoc.assessment.comparisons.outcomes import describe
from uncdoc.evaluation.inputs.components import Component, SizedTerm, Term
from uncdoc.report import charts, figures
from uncdoc.report.maths import plain_symbol, symbol
from uncdoc.report.views.budget.components import given_text
from uncdoc.report.views.cmc import text
from uncdoc.report.views.common import Grid, ViewContext, flagged, with_unit

_COLUMNS = 8  # of a matrix, across the page
_LOG_SPAN = 20  # the largest U over the least, from which its axis is logarithmic


def device_table(context: ViewContext, entry: Capability) -> Grid | None:
    """What is changed in the budget for the best existing device, or None where nothing is."""
    if not (entry.device and entry.output and (entry.device.values or entry.device.changes)):
        return None
    engine = context.dossier.evaluation.engine
    own_budget = entry.output.budget

    def name(budget: str, quantity: str) -> Markup:
        if budget == own_budget:
            return symbol(quantity)
        return symbol(quantity) + f" ({engine.budget(budget).title})"

    rows: list[tuple[Markup | str, ...]] = []
    for variable, value in entry.device.values.items():
        state = engine.nominal[variable.budget]
        usual = variable.unit.from_si(float(state.readings.get(variable.name, state.values[variable.name])))
        before = figures.with_unit(figures.number(usual, 7, trim=True), variable.unit)
        rows.append((name(variable.budget, variable.name), before, text.quantity(value)))
    for change in entry.device.changes:
        usual_input = engine.budget(change.budget).inputs[change.input]
        best_input = entry.device.engine.budget(change.budget).inputs[change.input]
        terms = [*usual_input.terms, *best_input.terms]
        removed = _components(context, change.removed, terms)
        added = _components(context, change.added, terms)
        for component in removed | added:
            if removed.get(component) != added.get(component):
                subject = name(change.budget, change.input) + f": {component}"
                rows.append((subject, removed.get(component, "none"), added.get(component, "left out")))
    return Grid(("Quantity or component", "In the budget", "For the best existing device"), tuple(rows))


def _components(
    context: ViewContext, components: Sequence[Component], terms: Sequence[Term]
) -> dict[str, Markup]:
    """What each component states, by its name. Those of one name stand together."""
    found: dict[str, list[Markup]] = {}
    for component in components:
        found.setdefault(component.name, []).append(_stated(context, component, terms))
    return {name: Markup("; ").join(texts) for name, texts in found.items()}


def _stated(context: ViewContext, of: Component, terms: Sequence[Term]) -> Markup:
    stated = escape("negligible")
    if of.given:
        term = next((term for term in terms if term.component is of and isinstance(term, SizedTerm)), None)
        stated = given_text(of, term) + f", divisor {of.divisor_text}"
    return Markup("{} {}").format(stated, context.cite(of.source)).strip()


def search_table(entry: Capability) -> Grid | None:
    """For each part of the range, where the budget is largest and where it comes closest to the CMC."""
    if entry.cells or not text.has_range(entry):
        return None
    if is_flat(entry) and len(entry.parts) == 1 and entry.status == "supported":
        return None  # the scope's table has its one figure

    def place(point: CheckedPoint) -> Markup:
        return escape("everywhere") if is_flat(entry) else text.point(entry.axes, point.at)

    rows = []
    for part in entry.parts:
        largest, closest = part.largest, part.closest
        assert largest and closest
        row: list[Markup | str] = [
            Markup("<br>").join(text.interval(side) for side in part.box if side.axis.varies),
            text.digits(largest.U, largest.stated, 3),
            figures.coverage_factor(largest.k),
            place(largest),
        ]
        if part.declared or part.computed:
            ratio = text.digits(closest.ratio, EXCEEDS, 3)
            row += [flagged(ratio) if closest.exceeds else ratio, place(closest)]
        rows.append(tuple(row))
    headings = (
        "Range",
        Markup("Largest <i>U</i>") + text.unit_label(entry),
        Markup("<i>k</i>"),
        "Where it is largest",
        Markup("Largest <i>U</i>/CMC"),
        "Where it is closest",
    )
    return Grid(headings[: len(rows[0])], tuple(rows))


def matrix_tables(entry: Capability, cells: Cells) -> tuple[Grid, ...]:
    """A matrix of CMCs, in as many tables as the page's width asks for."""
    axes = list(entry.axes)
    if not entry.spec.points:
        axes = [axis for axis in entry.axes if axis.varies] or [entry.axes[0]]
    down = axes[0]
    declared = cells.declared.reshape(len(down.marks), -1)
    achieved = cells.achieved.reshape(len(down.marks), -1)
    typed = [f"{x:.6g}" for x in declared.flat if _is_plain(x)]
    decimals = max((len(number.partition(".")[2]) for number in typed), default=0)
    rows = []
    for index, mark in enumerate(down.marks):
        pairs = zip(declared[index].tolist(), achieved[index].tolist(), strict=True)
        row = [_matrix_cell(entry, claimed, found, decimals) for claimed, found in pairs]
        rows.append((figures.exact(mark), row))

    corner = with_unit(text.axis_symbol(down), down.unit)
    headings = _matrix_headings(axes[1]) if len(axes) > 1 else ["CMC"]
    caption = _matrix_caption(entry, cells)
    tables = []
    for start in range(0, len(headings), _COLUMNS):
        shown = slice(start, start + _COLUMNS)
        tables.append(
            Grid(
                headings=(corner, *headings[shown]),
                rows=tuple((label, *row[shown]) for label, row in rows),
                caption=f"{caption} (continued)." if start else f"{caption}.",
            )
        )
    return tuple(tables)


def _is_plain(amount: float) -> bool:
    """Whether it is printed without a power of ten."""
    return 1e-4 <= amount < 1e6


def _matrix_cell(entry: Capability, claimed: float, found: float, decimals: int) -> Markup | str:
    """The declared CMC with the achieved one in brackets, or whichever of them there is. NaN stands for none."""
    stated = figures.fixed(claimed, decimals) if _is_plain(claimed) else figures.number(claimed, 3)
    if math.isnan(found):
        return "–" if math.isnan(claimed) else stated
    if not entry.is_declared:
        return text.digits(found, claimed)
    achieved = f"({text.digits(found, claimed, 3)})"
    if found > claimed * EXCEEDS:
        achieved = flagged(achieved)
    return escape(f"{stated} ") + achieved


def _matrix_headings(across: RangeAxis) -> list[str]:
    headings = []
    for mark in across.marks:
        named = text.point((across,), {across.name: mark})
        headings.append(named or figures.with_unit(figures.exact(mark), across.unit))
    return headings


def _matrix_caption(entry: Capability, cells: Cells) -> str:
    caption = "Declared CMC" if entry.is_declared else "CMC"
    caption += text.unit_label(entry)
    if entry.is_declared and entry.output:
        caption += ", with the achieved one rounded up in brackets"
        if cells.exceeded:
            caption += ", underlined where it is larger"
    return caption


def inputs_table(entry: Capability, cells: Cells) -> Grid | None:
    """The inputs of each cell, where they have their own, so that a reader can compute the cell again."""
    if not cells.inputs:
        return None
    filled = np.nonzero(~np.isnan(cells.achieved))
    headings = []
    columns = []
    for axis, indices in zip(entry.axes, filled, strict=True):
        headings.append(with_unit(text.axis_symbol(axis), axis.unit))
        columns.append(np.array(axis.marks)[indices].tolist())
    for variable, in_si in cells.inputs.items():
        headings.append(with_unit(symbol(variable.name), variable.unit))
        columns.append(variable.unit.from_si(in_si[filled]).tolist())
    rows = [tuple(map(figures.exact, numbers)) for numbers in zip(*columns, strict=True)]
    if len(rows) > 12 and len(columns) <= 5:  # two halves side by side
        half = (len(rows) + 1) // 2
        blank = ("",) * len(columns)
        headings = [*headings, "", *headings]
        rows = [(*left, "", *right) for left, right in zip_longest(rows[:half], rows[half:], fillvalue=blank)]
    return Grid(tuple(headings), tuple(rows), "The inputs of each cell.")


def is_flat(entry: Capability) -> bool:
    """Whether the budget and the CMC are each the same over the whole range."""
    if not entry.curves:
        return False
    achieved = np.concatenate([curve.achieved for curve in entry.curves])
    stated = np.concatenate([curve.stated for curve in entry.curves])
    return all(np.ptp(amounts) <= 1e-3 * np.max(amounts) for amounts in (achieved, stated))


def chart(entry: Capability) -> Markup:
    """The budget's U and the CMC along the first quantity that varies; nothing where both are flat."""
    if not entry.curves or is_flat(entry):
        return Markup()
    along = next(axis for axis in entry.axes if axis.varies)
    series = []
    for curve in entry.curves:
        setting = text.point(entry.axes, curve.at).striptags()
        label = f"Budget, {setting}" if setting else "Budget"
        series.append(charts.Series(curve.x.tolist(), curve.achieved.tolist(), label))
    if entry.is_declared or entry.form != "graph":
        # In single precision, so that lines which differ only by rounding are drawn once.
        lines = dict.fromkeys(tuple(curve.stated.astype(np.float32).tolist()) for curve in entry.curves)
        label = "Declared CMC" if entry.is_declared else "CMC as stated"
        series += charts.limit_lines(series[0].x, lines, label)
    described = along.variable.description if along.variable else ""
    label = described if 0 < len(described) < 70 else plain_symbol(along.name)
    # On linear axes, the low end of a CMC that grows with the value could not be read.
    amounts = np.concatenate([curve.achieved for curve in entry.curves])
    log_x = charts.spreads_by_ratio((along.marks[0], along.marks[-1]))
    is_positive = all(min(line.y) > 0 for line in series)
    log_y = log_x and is_positive and bool(amounts.max() > _LOG_SPAN * amounts.min())
    return charts.svg(
        charts.Chart(
            description=f"The CMC for {entry.spec.quantity} against {along.name}",
            series=series,
            x_label=with_unit(label, along.unit),
            y_label=f"U{text.unit_label(entry)}",
            log_x=log_x,
            log_y=log_y,
            from_zero=not log_y,
            height=160,
        )
    )


def evidence_table(evidence: Evidence) -> Grid:
    """The laboratory's results in one comparison, each with its bearing on the CMC."""
    comparison = evidence.comparison
    rows = []
    for tested in evidence.results:
        result = tested.result
        words = BEARINGS[tested.bearing]
        rows.append(
            (
                figures.as_typed(describe(result.at, comparison.point_units)),
                figures.matched(result.d, result.U) if math.isfinite(result.d + result.U) else "–",
                figures.number(result.U, 2),
                figures.fixed(result.En, 2),
                text.digits(tested.own, tested.claim),
                figures.number(tested.claim, 3, trim=True),
                flagged(words) if tested.bearing == "discrepant" else words,
            )
        )
    headings = (
        "Point",
        symbol("d"),
        Markup("<i>U</i>(<i>d</i>)"),
        symbol("E_n"),
        Markup("<i>U</i><sub>lab</sub>"),
        "CMC",
        "Bearing on the claim",
    )
    caption = with_unit(f"Results of {evidence.spec.lab}", comparison.unit.difference()) + "."
    return Grid(headings, tuple(rows), caption)
