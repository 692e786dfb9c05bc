"""A total: its data, its periods, and the errors that weigh most."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from markupsafe import Markup

from uncdoc.assessment.compliance.totals.total import Period, Total
from uncdoc.errors import listed
from uncdoc.evaluation.certificates.labels import certificate_label
from uncdoc.gum.sources import Source
from uncdoc.project.spec.operating_data import ColumnSpec
from uncdoc.report import charts, figures
from uncdoc.report.links import anchor, link
from uncdoc.report.maths import symbol
from uncdoc.report.views.common import Grid, ViewContext, counted, flagged
from uncdoc.report.views.compliance.requirements import limit_label, output_name, period_name
from uncdoc.report.views.compliance.sources import ContributorView, period_sources, source_names

_PERIODS = 40  # the most that are listed

_REASONS = {
    "unnumbered": "without a cargo number",
    "unreadable": "unreadable or bad",
    "duplicate": "repeated",
    "undefined": "without a value",
}


@dataclass(frozen=True)
class TotalView:
    """A total over time as it is printed: its data, its periods and its largest errors."""

    anchor: str
    title: str
    description: Markup
    output: Markup
    from_rate: bool
    data: str  # its rows, in words
    faults: str  # what is left out or missing
    notes: tuple[str, ...]  # on replacement data, certificates and the errors that are renewed
    inputs: Grid | None  # None where another total lists them
    periods: Grid
    chart: Markup
    worst: str  # the period that `contributors` are of
    contributors: tuple[ContributorView, ...]


def described(description: str, name: str) -> Markup:
    """A quantity's symbol, after its description if it has one."""
    return f"{description}, " + symbol(name) if description else symbol(name)


def least_certain(total: Total) -> Period:
    """The period with the largest relative uncertainty."""
    return max(total.periods, key=lambda period: period.relative or 0)


def total_view(context: ViewContext, total: Total) -> TotalView:
    """One total's section."""
    spec = total.spec
    output = total.output
    worst = least_certain(total)
    name = output_name(context, output)
    return TotalView(
        anchor=anchor("total", total.id),
        title=total_name(context, total),
        description=context.prose.render(spec.description, spec.at("description")),
        output=link(anchor("result", output.budget, output.name), name) + ", " + symbol(output.name),
        from_rate=total.from_rate,
        data=_data(total),
        faults=_faults(total),
        notes=tuple(_notes(context, total)),
        inputs=None if _repeats_columns(context, total) else _inputs(context, total),
        periods=_periods(total, worst, context.dossier.evaluation.engine.budget(output.budget).round_up),
        chart=_chart(context, total) if _is_worth_a_chart(total) else Markup(),
        worst=period_name(total, worst.label),
        contributors=period_sources(context, total, worst),
    )


def _rows(count: int) -> str:
    return "1 row" if count == 1 else f"{figures.digits(str(count))} rows"


def _data(total: Total) -> str:
    """Sentences on a total's rows."""
    spec = total.spec
    text = f"The operating data have {_rows(total.rows)}"
    if spec.interval:
        text += f" of {figures.unbroken(spec.interval.text)}"
    if total.span:
        text += f", from {total.span[0]} to {total.span[1]}"
        if spec.time_zone:
            text += f" ({spec.time_zone})"
    counts = {
        "without flow": sum(period.zero_rows for period in total.periods),
        "with a negative quantity": sum(period.negative_rows for period in total.periods),
    }
    kinds = listed(f"{_rows(count)} {kind}" for kind, count in counts.items() if count)
    if kinds:
        text += f", among them {kinds}"
    text += "."
    if spec.day_starts:
        clock = str(spec.day_starts)[:-3]  # without its seconds
        text += f" Days begin at {clock:0>5}."
    return text


def _faults(total: Total) -> str:
    """Sentences on the rows that are left out and the hours that are missing."""
    left = listed(f"{_rows(len(lines))} {_REASONS[why]}" for why, lines in total.left_out.items() if lines)
    sentences = []
    if left:
        sentences.append(f"Left out: {left}.")
    if total.gaps:
        hours = figures.number(sum(gap.hours for gap in total.gaps), 6, trim=True)
        sentences.append(f"No row covers {hours} h.")
    return " ".join(sentences)


def total_name(context: ViewContext, total: Total) -> str:
    """A total's title. An untitled one is named by its result, and by its id where others have that name too."""
    if total.spec.title:
        return total.spec.title
    name = output_name(context, total.output)
    untitled = [other for other in context.dossier.compliance.totals.values() if not other.spec.title]
    if sum(output_name(context, other.output) == name for other in untitled) > 1:
        return f"{name}, total ({total.id})"
    return f"{name}, total"


def _repeats_columns(context: ViewContext, total: Total) -> bool:
    """Whether it reads the same columns of the same file as the total that it copies."""
    other = context.dossier.compliance.totals.get(total.spec.like)
    return bool(other and other.spec.columns is total.spec.columns and other.spec.file == total.spec.file)


def _notes(context: ViewContext, total: Total) -> Iterator[str]:
    project = context.dossier.project
    if _repeats_columns(context, total):
        other = context.dossier.compliance.totals[total.spec.like]
        yield f"The columns are those of “{total_name(context, other)}”."
    for variable, lines in total.replaced.items():
        column = total.columns[variable]
        if lines and column.replacement:
            added = listed(getattr(one, one.size_key) for one in column.replacement.uncertainty)
            method = column.replacement.method.rstrip(".")
            yield (
                f"The column “{column.column}” has replacement data in {_rows(len(lines))}, "
                f"with an added uncertainty of {added}. Method: {method}."
            )
    for name, days in sorted(total.certificates.items(), key=lambda entry: entry[1]):
        if days:
            yield f"From {days[0]} to {days[1]} the certificate is: {certificate_label(project, name).title}."
    for event, renewed in _renewed(total).items():
        names = source_names(context, total.output.budget, total.sums.named)
        by_source: dict[Markup, list[str]] = {}
        for source in renewed:
            by_source.setdefault(names[source], []).append(total.sums.named[source].component.name)
        components = Markup("; ").join(
            Markup("{} ({})").format(name, ", ".join(dict.fromkeys(own))) for name, own in by_source.items()
        )
        if event:
            stretches = counted(total.events[event], "stretch", "stretches")
            yield Markup("New at each {}, in {} of rows: {}.").format(event, stretches, components)
        else:
            yield Markup("New in each row: {}.").format(components)


def _renewed(total: Total) -> dict[str, list[Source]]:
    """The errors that add in quadrature, by the event at which they are new. That of a row has no name."""
    renewed: dict[str, list[Source]] = {}
    for source, origin in total.sums.named.items():
        if source in total.sums.random:
            event = origin.component.new_at if origin.component.new_at in total.events else ""
            renewed.setdefault(event, []).append(source)
    return renewed


def _renewed_heading(total: Total) -> Markup:
    """The heading of the standard uncertainty from the errors that add in quadrature."""
    renewed = _renewed(total)
    if not any(renewed):
        return Markup("Random <i>u</i>")
    return Markup("<i>u</i> (new at each {})").format(listed((event or "row" for event in renewed), "or"))


def _column(entry: ColumnSpec, name: str) -> str:
    """How the input `name` is recorded: its column unless that only repeats the name, and what is done with it."""
    parts = []
    if entry.column != name:
        parts.append(entry.column)
    if entry.counter:
        parts.append("differences of a counter")
    if entry.cutoff:
        parts.append(f"low-flow cut-off {entry.cutoff.text}")
    if entry.valid and entry.valid.start:
        parts.append(f"valid from {entry.valid.start.text}")
    if entry.valid and entry.valid.to:
        parts.append(f"valid up to {entry.valid.to.text}")
    return figures.unit_powers("; ".join(parts))


def _inputs(context: ViewContext, total: Total) -> Grid:
    """The table of the inputs that are taken from each row of data."""
    rows = []
    for variable, ends in total.variables.items():
        low, high = (figures.with_unit(figures.number(x, 5, trim=True), variable.unit) for x in ends)
        label = described(variable.description, variable.name)
        if sum(other.name == variable.name for other in total.variables) > 1:
            label += f" ({context.dossier.evaluation.engine.budget(variable.budget).title})"
        extent = "–" if math.isnan(ends[0]) else f"{low} to {high}"
        rows.append((label, _column(total.columns[variable], variable.name), extent))
    if not any(recorded for _, recorded, _ in rows):
        return Grid(("Input taken from each row", "Range while flowing"), tuple(row[::2] for row in rows))
    return Grid(("Input taken from each row", "Recorded as", "Range while flowing"), tuple(rows))


def _state(period: Period) -> Markup | str:
    """How complete a period's data are."""
    if period.complete:
        return f"{_rows(period.replaced_rows)} replaced" if period.replaced_rows else "complete"
    if period.missing_hours > 0:
        return flagged(f"{figures.number(period.missing_hours, 4, trim=True)} h missing")
    return flagged("incomplete")


def _periods(total: Total, worst: Period, up: bool) -> Grid:
    """The table of the first periods and the worst, each with its quantity and uncertainty."""
    every = total.periods
    shown = [period for index, period in enumerate(every) if index < _PERIODS or period is worst]
    unit = f" in{figures.NBSP}{figures.unit(total.unit)}" if total.unit.parts else ""
    numbers: dict[Markup | str, list[str]] = {
        f"Quantity{unit}": [figures.matched(period.value, period.U, up) for period in shown],
        Markup("<i>U</i>") + unit: [figures.number(period.U, 2, up=up) for period in shown],
        Markup("<i>U</i> in %"): [figures.number(_percent(period), 3, up=up) for period in shown],
        Markup("<i>k</i>"): [figures.coverage_factor(period.k) for period in shown],
        Markup("Systematic <i>u</i>") + unit: [figures.number(period.u_systematic, 3) for period in shown],
        _renewed_heading(total) + unit: [figures.number(period.u_random, 3) for period in shown],
        "Rows": [str(period.rows) for period in shown],
    }
    names = [period_name(total, period.label) for period in shown]
    rows = zip(names, *map(figures.aligned, numbers.values()), map(_state, shown), strict=True)
    caption = ""
    if len(shown) < len(every):
        caption = f"{len(shown)} of {len(every)} periods, the worst among them; the accompanying data have them all."
    return Grid(("Period", *numbers, "Data"), tuple(rows), caption)


def _percent(period: Period) -> float:
    return math.nan if period.relative is None else 100 * period.relative


def _is_worth_a_chart(total: Total) -> bool:
    percents = [_percent(period) for period in total.periods if period.relative is not None]
    return len(percents) > 3 and min(percents) < 0.99 * max(percents)


def _chart(context: ViewContext, total: Total) -> Markup:
    """The relative U of each period, with the limits on it."""
    x = list(range(len(total.periods)))
    series = [charts.Series(x, [_percent(period) for period in total.periods], marks=len(x) <= _PERIODS)]
    for judged in context.dossier.compliance.requirements:
        if judged.total is not total:
            continue
        limits = {}
        for one in judged.periods:
            percent = 100 * one.comparison.limit / (abs(one.period.value) or math.nan)
            # The plot is at the total's own coverage.
            limits[one.period.label] = percent * one.period.k / one.comparison.k
        label = limit_label(judged)
        y = [limits.get(period.label, math.nan) for period in total.periods]
        series.append(charts.Series(x, y, label, limit=True))
    few = len(x) <= _PERIODS
    return charts.svg(
        charts.Chart(
            description="Relative expanded uncertainty of each period",
            series=series,
            x_label="" if few else f"Periods after {total.periods[0].label}",
            y_label="U in % of the quantity",
            from_zero=True,
            categories=[period.label for period in total.periods] if few else (),
            height=150,
        )
    )
