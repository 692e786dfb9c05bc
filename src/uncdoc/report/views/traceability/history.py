"""A plot of each standard's figures through its calibrations."""

import math
from dataclasses import dataclass

import numpy as np
from markupsafe import Markup

from uncdoc.assessment.traceability.history import History
from uncdoc.report.charts import Chart, Series, svg
from uncdoc.report.views.common import ViewContext, with_unit

_FLAT = 0.5  # a change, in expanded uncertainties, that a plot would hardly show
_MOST_RESULTS = 3  # of one standard, such as a set of weights


@dataclass(frozen=True)
class HistoryView:
    """One result of one standard."""

    caption: Markup
    chart: Markup  # nothing where the caption says it all


def history_views(context: ViewContext) -> tuple[HistoryView, ...]:
    """Plots of each standard's results that have moved most, after one sentence on the standards that have not."""
    by_standard: dict[str, list[History]] = {}
    for history in context.dossier.traceability.histories:
        by_standard.setdefault(history.latest.certificate, []).append(history)
    views = []
    steady = []
    for histories in by_standard.values():
        moved = [history for history in histories if not _is_flat(history)]
        for history in sorted(moved, key=_movement, reverse=True)[:_MOST_RESULTS]:
            views.append(_view(context, history, len(moved)))
        if not moved:
            steady.append(max(histories, key=_movement))
    if steady:
        views.insert(0, _steady(context, steady))
    return tuple(views)


def _movement(history: History) -> float:
    """Its largest change, in its latest expanded uncertainties."""
    U = history.calibrations[-1].U
    return float(np.max(history.changes / np.where(U > 0, U, np.inf)))


def _is_flat(history: History) -> bool:
    has_uncertainty = bool(np.all(history.calibrations[-1].U > 0))
    is_adjusted = any(one.was_adjusted for one in history.calibrations)
    return has_uncertainty and not is_adjusted and round(_movement(history), 6) <= _FLAT


def _steady(context: ViewContext, histories: list[History]) -> HistoryView:
    """The sentence on the standards that have hardly moved."""
    standards = []
    for history in histories:
        name = history.latest.certificate
        item = context.dossier.project.certificates[name].item or name
        count = len(history.calibrations)
        standards.append(Markup("{} {} ({} calibrations)").format(item, context.cite(name), count))
    caption = Markup(
        "{}: from one calibration to the next, no figure has changed by more than half its expanded uncertainty"
    ).format(Markup("; ").join(standards))
    return HistoryView(caption, Markup())


def _view(context: ViewContext, history: History, results: int) -> HistoryView:
    """The plot of one result at the point where it has moved most. So many `results` of its standard have moved."""
    latest = history.latest
    unit = history.unit
    calibrations = history.calibrations
    place = int(np.argmax(history.changes.max(axis=0)))
    x = range(len(calibrations))
    left = [float(unit.from_si(one.left[place])) for one in calibrations]
    bars = [float(one.U[place]) / unit.factor for one in calibrations]
    adjusted = [index for index in x if calibrations[index].was_adjusted]
    found = [float(unit.from_si(one.found[place])) for one in calibrations]
    # The line follows the standard in use, from as left to as found, and is broken by an adjustment.
    path: list[tuple[float, float]] = []
    for index in x:
        path.append((index, found[index]))
        if index in adjusted:
            path += [(index, math.nan), (index, left[index])]
    series = [
        Series(x, left, "As left" if adjusted else "", line=False, marks=True, errors=bars),
        Series([at for at, _ in path], [y for _, y in path], "In use" if adjusted else ""),
    ]
    if adjusted:
        as_found = [found[index] for index in adjusted]
        errors = [bars[index] for index in adjusted]
        series.append(
            Series(adjusted, as_found, "As found", line=False, marks=True, hollow=True, errors=errors)
        )
    item = context.dossier.project.certificates[latest.certificate].item or latest.certificate
    chart = Chart(
        description=f"History of {item}",
        series=series,
        x_label="Date of calibration",
        y_label=with_unit(latest.figure.capitalize(), unit),
        categories=[one.day.isoformat() for one in calibrations],
        height=160,
    )
    caption = Markup("{} {}: {}").format(
        item, context.cite(latest.certificate), latest.spec.description or latest.name
    )
    if history.places[place]:
        caption += Markup(" at {}, where it has moved most").format(history.places[place])
    if results > _MOST_RESULTS:
        caption += (
            f". Of {results} results that have moved, the {_MOST_RESULTS} that have moved most are shown"
        )
    return HistoryView(caption, svg(chart))
