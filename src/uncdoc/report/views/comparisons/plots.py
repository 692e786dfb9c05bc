"""Error-bar plots of the degrees of equivalence, one for each point."""

from dataclasses import dataclass

from markupsafe import Markup

from uncdoc.assessment.comparisons.outcomes import ComparedPoint
from uncdoc.report import charts
from uncdoc.report.views.common import counted
from uncdoc.report.views.comparisons.printing import Printer

# The most that are drawn.
_CHARTS = 24
_CHARTED_LABS = 60


@dataclass(frozen=True)
class Plots:
    """A comparison's plots in rows, with a note on those left out."""

    rows: tuple[tuple[tuple[str, Markup], ...], ...]  # each plot with its caption
    small: bool  # several in a row
    note: str


def plots(printer: Printer) -> Plots:
    """A plot for each point, or for the worst of them. The fewer the laboratories, the more stand in a row."""
    total = len(printer.comparison.points)
    small = total > 1 and len(printer.comparison.labs) <= 14
    points = printer.worst_points(min(_CHARTS, len(printer.points)))
    across = 2 if small else 1
    if total > 4 and len(printer.comparison.labs) <= 10:
        across = 3
    drawn = []
    for point in points:
        if len(point.labs) <= _CHARTED_LABS:
            drawn.append((printer.place(point.at), _chart(printer, point, across)))
    rows = tuple(tuple(drawn[start : start + across]) for start in range(0, len(drawn), across))
    return Plots(rows, small, _charts_note(len(drawn), total))


def _chart(printer: Printer, point: ComparedPoint, across: int) -> Markup:
    results = list(point.labs.values())

    def marked(*, discrepant: bool, excluded: bool) -> charts.Series:
        places = []
        for index, result in enumerate(results):
            if (result.verdict == "discrepant") == discrepant and result.excluded == excluded:
                places.append(index)
        return charts.Series(
            x=places,
            y=[results[index].d * printer.scale for index in places],
            line=False,
            marks=True,
            hollow=excluded,
            errors=[results[index].U * printer.scale for index in places],
            limit=discrepant,  # for its red
        )

    # In this order the first has round marks and the others square ones, even where some are empty.
    series = [
        marked(discrepant=False, excluded=False),
        marked(discrepant=True, excluded=False),
        marked(discrepant=True, excluded=True),
        marked(discrepant=False, excluded=True),
    ]
    zero = charts.Series([-0.6, len(results) - 0.4], [0, 0], limit=True)
    return charts.svg(
        charts.Chart(
            description=f"Degrees of equivalence with their expanded uncertainties. {printer.place(point.at)}",
            series=[zero, *series],
            y_label=f"d{printer.in_differences}",
            categories=[_shortened(lab) for lab in point.labs],
            width=660 // across,
            height=132 if across > 1 else 230,
        )
    )


def _shortened(lab: str) -> str:
    return lab if len(lab) < 15 else f"{lab[:6]}…{lab[-7:]}"


def _charts_note(plotted: int, total: int) -> str:
    if plotted == total:
        return ""
    return (
        f"Plots are drawn for {plotted} of the {counted(total, 'point')}: at most {_CHARTS}, those with the largest "
        f"normalised errors, and none with more than {_CHARTED_LABS} laboratories."
    )
