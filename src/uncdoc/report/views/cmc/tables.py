"""The tables and the chart that show how a CMC comes about."""

import math
from collections.abc import Sequence
from itertools import zip_longest

import numpy as np
from markupsafe import Markup, escape

from uncdoc.assessment.cmc.capability import Capability, Cells, CheckedPoint
from uncdoc.assessment.cmc.evidence import BEARINGS, Evidence
from uncdoc.assessment.cmc.fitting import EXCEEDS
from uncdoc.assessment.comparisons.outcomes import describe
from uncdoc.evaluation.inputs.components import Component, SizedTerm, Term
from uncdoc.report import charts, figures
from uncdoc.report.maths import plain_symbol, symbol
from uncdoc.report.views.budget.table import given_text
from uncdoc.report.views.cmc import text
from uncdoc.report.views.common import Grid, ViewContext, with_unit

_COLUMNS = 8  # of a matrix, across the page
_U, _K = Markup("<i>U</i>"), Markup("<i>k</i>")


def _flagged(words: str) -> Markup:
    return Markup('<b class="flag">{}</b>').format(words)


def device_table(context: ViewContext, entry: Capability) -> Grid | None:
    if not (entry.device and entry.output and (entry.device.values or entry.device.changes)):
        return None
    engine, own = context.dossier.evaluation.engine, entry.output.budget

    def name(budget: str, of: str) -> Markup:
        return symbol(of) + ("" if budget == own else f" ({engine.budget(budget).title})")

    rows: list[tuple[Markup | str, ...]] = []
    for variable, value in entry.device.values.items():
        state = engine.nominal[variable.budget]
        usual = variable.unit.from_si(float(state.readings.get(variable.name, state.values[variable.name])))
        before = figures.with_unit(figures.number(usual, 7, trim=True), variable.unit)
        rows.append((name(variable.budget, variable.name), before, text.quantity(value)))
    for change in entry.device.changes:
        items = (one.budget(change.budget).inputs[change.input] for one in (engine, entry.device.engine))
        terms = [term for item in items for term in item.terms]
        removed = [_component(context, one, terms) for one in change.removed]
        added = [_component(context, one, terms) for one in change.added]
        taken_out = Markup("; ").join(line for line in removed if line not in added)
        put_in = Markup("; ").join(line for line in added if line not in removed)
        if taken_out or put_in:
            rows.append(
                (name(change.budget, change.input), taken_out or "not included", put_in or "left out")
            )
    return Grid(("Quantity", "In the budget", "For the best existing device"), tuple(rows))


def _component(context: ViewContext, of: Component, terms: Sequence[Term]) -> Markup:
    stated = escape("negligible")
    if of.given:
        term = next((term for term in terms if term.component is of and isinstance(term, SizedTerm)), None)
        stated = given_text(of, term) + f", divisor {of.divisor_text}"
    return Markup("{}: {} {}").format(of.name, stated, context.cite(of.source)).strip()


def search_table(entry: Capability) -> Grid | None:
    """For each part of the range, where the budget is largest and where it comes closest to the CMC."""
    if entry.cells or not any(axis.varies for axis in entry.axes):
        return None
    if is_flat(entry) and len(entry.parts) == 1 and entry.status == "supported":
        return None  # the scope's table has its one figure

    def at(reading: CheckedPoint) -> Markup:
        return escape("everywhere") if is_flat(entry) else text.point(entry.axes, reading.at)

    rows = []
    for part in entry.parts:
        assert part.largest and part.closest
        worst, box = part.closest, Markup("<br>").join(text.interval(i) for i in part.box if i.axis.varies)
        ratio = text.digits(worst.ratio, EXCEEDS, 3)
        row = (
            box,
            text.digits(part.largest.U, part.largest.stated, 3),
            figures.coverage_factor(part.largest.k),
            at(part.largest),
        )
        compared = (_flagged(ratio) if worst.exceeds else ratio, at(worst))
        rows.append(row + compared if part.declared or part.computed else row)
    headings: tuple[Markup | str, ...] = (
        "Range",
        "Largest " + _U + text.unit_label(entry),
        _K,
        "Where it is largest",
    )
    headings += ("Largest " + _U + "/CMC", "Where it is closest")
    return Grid(headings[: len(rows[0])], tuple(rows))


def matrix_tables(entry: Capability, cells: Cells) -> tuple[Grid, ...]:
    axes = [axis for axis in entry.axes if axis.varies] or [entry.axes[0]]
    axes = list(entry.axes) if entry.spec.points else axes
    shape = len(axes[0].marks), -1
    declared, achieved = cells.declared.reshape(shape), cells.achieved.reshape(shape)
    decimals = max((len(f"{x:.6g}".partition(".")[2]) for x in declared.flat if 1e-4 <= x < 1e6), default=0)

    def cell(claimed: float, found: float) -> Markup | str:
        stated = figures.fixed(claimed, decimals) if 1e-4 <= claimed < 1e6 else figures.number(claimed, 3)
        if math.isnan(found):
            return "" if math.isnan(claimed) else stated
        shown = text.digits(found, claimed, 2 + entry.is_declared)
        if not entry.is_declared:
            return shown
        return escape(f"{stated} ") + (_flagged(f"({shown})") if found > claimed * EXCEEDS else f"({shown})")

    corner = with_unit(text.axis_symbol(axes[0]), axes[0].unit)
    heads: list[Markup | str] = ["CMC"]
    if len(axes) > 1:
        heads = [
            text.point((axes[1],), {axes[1].name: x}) or figures.with_unit(figures.exact(x), axes[1].unit)
            for x in axes[1].marks
        ]
    rows = []
    for row, mark in enumerate(axes[0].marks):
        filled = list(map(cell, declared[row].tolist(), achieved[row].tolist()))
        # An empty row stays, since nothing is claimed between it and its neighbours.
        rows.append((figures.exact(mark), *(filled if any(filled) else ["none"] * len(filled))))
    caption = f"{'Declared CMC' if entry.is_declared else 'CMC'}{text.unit_label(entry)}"
    if entry.is_declared and entry.output:
        caption += ", with the achieved one in brackets"
        if cells.exceeded:
            caption += ", underlined where it is larger"
    return tuple(
        Grid(
            (corner, *heads[start : start + _COLUMNS]),
            tuple((row[0], *row[1 + start : 1 + start + _COLUMNS]) for row in rows),
            f"{caption}{' (continued)' if start else ''}.",
        )
        for start in range(0, len(heads), _COLUMNS)
    )


def inputs_table(entry: Capability, cells: Cells) -> Grid | None:
    """So that a reader can compute each cell again."""
    if not cells.inputs:
        return None
    filled = np.nonzero(~np.isnan(cells.achieved))
    columns = [
        (text.axis_symbol(axis), axis.unit, np.array(axis.marks)[indices])
        for axis, indices in zip(entry.axes, filled, strict=True)
    ]
    columns += [(symbol(v.name), v.unit, v.unit.from_si(si[filled])) for v, si in cells.inputs.items()]
    headings = tuple(with_unit(name, unit) for name, unit, _ in columns)
    rows = list(zip(*(map(figures.exact, numbers.tolist()) for *_, numbers in columns), strict=True))
    if len(rows) > 12 and len(columns) <= 5:  # two halves side by side
        half, blank = (len(rows) + 1) // 2, ("",) * len(columns)
        headings = (*headings, "", *headings)
        rows = [(*a, "", *b) for a, b in zip_longest(rows[:half], rows[half:], fillvalue=blank)]
    return Grid(headings, tuple(rows), "The inputs of each cell.")


def is_flat(entry: Capability) -> bool:
    """Whether the budget and the CMC are each the same over the whole range."""
    if not entry.curves:
        return False
    achieved = np.concatenate([curve.achieved for curve in entry.curves])
    stated = np.concatenate([curve.stated for curve in entry.curves])
    return all(np.ptp(sizes) <= 1e-3 * np.max(sizes) for sizes in (achieved, stated))


def chart(entry: Capability) -> Markup:
    if not entry.curves or is_flat(entry):
        return Markup()
    along, series = next(axis for axis in entry.axes if axis.varies), []
    for curve in entry.curves:
        label = str(text.point(entry.axes, curve.at).striptags())
        series.append(
            charts.Series(curve.x.tolist(), curve.achieved.tolist(), f"Budget{', ' * bool(label)}{label}")
        )
    if entry.is_declared or entry.form != "graph":
        lines = dict.fromkeys(tuple(curve.stated.astype(np.float32).tolist()) for curve in entry.curves)
        word = "Declared CMC" if entry.is_declared else "CMC as stated"
        series += [charts.Series(series[0].x, y, word * (not n), limit=True) for n, y in enumerate(lines)]
    described = along.variable.description if along.variable else ""
    label = described if 0 < len(described) < 70 else plain_symbol(along.name)
    return charts.svg(
        charts.Chart(
            f"The CMC for {entry.spec.quantity} against {along.name}",
            series,
            with_unit(label, along.unit),
            f"U{text.unit_label(entry)}",
            log_x=charts.spreads_by_ratio((along.marks[0], along.marks[-1])),
            from_zero=True,
            height=160,
        )
    )


def evidence_table(evidence: Evidence) -> Grid:
    comparison, rows = evidence.comparison, []
    for tested in evidence.results:
        result, words = tested.result, BEARINGS[tested.bearing]
        rows.append(
            (
                figures.as_typed(describe(result.at, comparison.point_units)),
                figures.matched(result.d, result.U) if math.isfinite(result.d + result.U) else "–",
                figures.number(result.U, 2),
                figures.fixed(result.En, 2),
                text.digits(tested.own, tested.claim),
                figures.number(tested.claim, 3, trim=True),
                _flagged(words) if tested.bearing == "discrepant" else words,
            )
        )
    own = Markup("<i>U</i><sub>lab</sub>")
    headings = (
        "Point",
        symbol("d"),
        _U + "(" + symbol("d") + ")",
        symbol("E_n"),
        own,
        "CMC",
        "Bearing on the claim",
    )
    return Grid(
        headings,
        tuple(rows),
        with_unit(f"Results of {evidence.spec.lab}", comparison.unit.difference()) + ".",
    )
