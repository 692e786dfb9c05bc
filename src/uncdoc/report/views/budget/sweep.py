"""A sweep as a plot and a table."""

from dataclasses import dataclass

import numpy as np
from markupsafe import Markup

from uncdoc.evaluation.points.sweep import Axis, Sweep, describe_point
from uncdoc.evaluation.results import Result
from uncdoc.report import charts, figures
from uncdoc.report.links import anchor, section
from uncdoc.report.maths import plain_symbol, symbol
from uncdoc.report.views.common import Grid, ViewContext, with_unit

_ROWS = 8  # about the most in the table
_CURVES = 6  # about the most in the chart


@dataclass(frozen=True)
class SweepView:
    """How one result's uncertainty varies over the swept range."""

    chart: Markup
    table: Grid | None  # None where a sentence says it all
    note: str
    is_narrow: bool = False  # the chart and the table stand side by side


def _spread(count: int, most: int) -> list[int]:
    """About `most` evenly spaced indices out of `count`, or all where they are not many more."""
    if count <= most + most // 2:
        return list(range(count))
    return sorted({round(x) for x in np.linspace(0, count - 1, most)})


def sweep_view(context: ViewContext, sweep: Sweep, result: Result) -> SweepView:
    """A result's chart and table over the sweep, or one sentence where U hardly varies and has no limit."""
    found = sweep.outputs[result.output.name]
    relative = result.headline_relative is not None and bool(np.isfinite(found.relative).all())
    expanded = found.relative if relative else found.U
    largest = expanded.max()
    if np.ptp(expanded) < 0.01 * largest and not _limit_curves(context, result, relative):
        if relative:
            most = figures.percent(largest, up=result.round_up)
        else:
            most = figures.with_unit(figures.number(largest, 2, up=result.round_up), result.unit.difference())
        note = f"Over the swept range this expanded uncertainty stays at {most}."
        return SweepView(chart=Markup(), table=None, note=note)
    count = len(found.value)
    worst = int(np.argmax(expanded))
    shown = sorted({*_spread(count, _ROWS), worst})
    note = ""
    if len(shown) < count:
        note = f"The table shows {len(shown)} of the {count} points, the worst among them."
    return SweepView(
        chart=_chart(context, sweep, result, relative),
        table=_table(sweep, result, shown, relative),
        note=note,
        is_narrow=len(sweep.axes) == 1,
    )


def _table(sweep: Sweep, result: Result, shown: list[int], relative: bool) -> Grid:
    """The result and its uncertainty at the points whose indices are `shown`."""
    name = result.output.name
    found = sweep.outputs[name]
    up = result.round_up
    difference = result.unit.difference()
    columns: dict[str, list[str]] = {}
    for axis in sweep.axes:
        heading = with_unit(_axis_symbol(axis), axis.variable.unit)
        columns[heading] = [figures.number(sweep.at[axis.key][i], 5, trim=True) for i in shown]
    columns[with_unit(symbol(name), result.unit)] = [
        figures.matched(found.value[i], found.U[i], up) for i in shown
    ]
    columns[with_unit(Markup("<i>u</i>"), difference)] = [figures.number(found.u[i], 2, up=up) for i in shown]
    columns[Markup("<i>k</i>")] = [figures.coverage_factor(found.k[i]) for i in shown]
    columns[with_unit(Markup("<i>U</i>"), difference)] = [figures.number(found.U[i], 2, up=up) for i in shown]
    if relative:
        columns[Markup("<i>U</i> in %")] = [figures.number(100 * found.relative[i], 3, up=up) for i in shown]
    aligned = [figures.aligned(cells) for cells in columns.values()]
    return Grid(tuple(columns), tuple(zip(*aligned, strict=True)))


def _axis_symbol(axis: Axis) -> Markup:
    """A swept quantity's symbol, with its section where it belongs to another budget."""
    if "." not in axis.key:
        return symbol(axis.variable.name)
    return Markup("{} of {}").format(
        symbol(axis.variable.name), section(anchor("budget", axis.variable.budget))
    )


def _chart(context: ViewContext, sweep: Sweep, result: Result, relative: bool) -> Markup:
    """U along the axis with the most points, with a curve for each of some settings of the other axes."""
    found = sweep.outputs[result.output.name]
    shape = [len(axis.numbers) for axis in sweep.axes]
    along = shape.index(max(shape))
    axis = sweep.axes[along]
    others = tuple(other for other in sweep.axes if other is not axis)
    # Each row of `curves` holds the indices of one curve's points.
    indices = np.arange(len(found.U)).reshape(shape)
    curves = np.moveaxis(indices, along, -1).reshape(-1, shape[along])
    curves = curves[:, np.argsort(axis.numbers, kind="stable")]
    curves = curves[:, _spread(shape[along], 200)]
    curves = curves[_spread(len(curves), _CURVES)[: _CURVES + 3]]
    x = sweep.at[axis.key]
    y = 100 * found.relative if relative else found.U
    series = []
    for row in curves:
        setting = describe_point(others, sweep.at, row[0])
        series.append(charts.Series(x[row].tolist(), y[row].tolist(), setting, marks=len(row) < 25))
    for label, limits in _limit_curves(context, result, relative):
        distinct = dict.fromkeys(tuple(np.array(limits)[row].tolist()) for row in curves)
        series += charts.limit_lines(series[0].x, distinct, label)
    label = axis.variable.description
    if not 0 < len(label) < 70:
        label = plain_symbol(axis.variable.name)
    return charts.svg(
        charts.Chart(
            description=f"Expanded uncertainty of {result.output.name} against {axis.variable.name}",
            series=series,
            x_label=with_unit(label, axis.variable.unit),
            y_label="U in % of the value" if relative else with_unit("U", result.unit.difference()),
            log_x=axis.logarithmic or charts.spreads_by_ratio(x.ravel().tolist()),
            from_zero=True,
            width=660 if others else 330,
            height=190,
        )
    )


def _limit_curves(context: ViewContext, result: Result, relative: bool) -> list[tuple[str, list[float]]]:
    """Each limit on a swept result: its label, and its amount at every point in % or in the result's unit."""
    if not context.dossier.compliance.requirements:
        return []
    # A project without requirements does not pay for importing it.
    from uncdoc.report.views.compliance.requirements import limit_label

    labels: dict[tuple[float, ...], str] = {}  # by the amounts, so that limits which coincide are drawn once
    sweep = context.dossier.evaluation.budgets[result.output.budget].sweep
    for judged in context.dossier.compliance.requirements:
        if not (sweep and judged.sweep and judged.output.id == result.output.id):
            continue
        plotted = sweep.outputs[result.output.name]
        points = judged.sweep.points
        # The plot is of U as the budget states it, so the limit is brought to that coverage.
        limits = points.limit * plotted.k / points.k
        if relative:
            limits = 100 * limits / plotted.magnitude
        label = limit_label(judged, is_converted=not np.allclose(plotted.k, points.k, 1e-4))
        labels.setdefault(tuple(float(f"{limit:.9g}") for limit in limits), label)
    return [(label, list(amounts)) for amounts, label in labels.items()]
