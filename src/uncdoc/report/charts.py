"""Line, point and error-bar charts as inline SVG. Dashes and marks tell series apart in black and white."""

import math
import re
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from markupsafe import Markup, escape

from uncdoc.report import figures
from uncdoc.report.maths import symbol

_DASHES = ("", "7 3", "2 2.5", "8 3 2 3", "4 4", "12 4")
_COLOURS = ("#1f3a5f", "#9a4a12", "#2f6b3c", "#6b3a7d", "#555555", "#0f6f80")
_MARKS = (
    "m-2.6 0a2.6 2.6 0 1 0 5.2 0a2.6 2.6 0 1 0-5.2 0",
    "m-2.4-2.4h4.8v4.8h-4.8z",
    "m0-3.2l3 5.4h-6z",
    "m0-3.3l3.3 3.3-3.3 3.3-3.3-3.3z",
)
_FONT = 11  # px
_LEGEND_LETTER = 5.4  # px, on average
_MOST_LOG_TICKS = 14
_BROAD = 500  # px; scaled to a phone, a wider drawing cannot be read
_WITH_SUBSCRIPT = re.compile(r"(?<!\w)([^\W\d_][^\W_]*(?:_[^\W_]+)+)(?!\w)")  # a name such as p_ref


@dataclass(frozen=True)
class Series:
    """One set of points, and how it is drawn."""

    x: Sequence[float]
    y: Sequence[float]  # NaN leaves a gap
    label: str = ""
    line: bool = True
    marks: bool = False
    hollow: bool = False
    errors: Sequence[float] = ()  # half the length of each bar
    limit: bool = False  # drawn as a limit, not as data


@dataclass(frozen=True)
class Chart:
    """Everything that a chart shows: its series, its axes' labels and its size in px."""

    description: str  # for readers who cannot see it
    series: Sequence[Series]
    x_label: str = ""
    y_label: str = ""
    log_x: bool = False
    log_y: bool = False
    from_zero: bool = False
    categories: Sequence[str] = ()  # labels at x = 0, 1, 2, …
    band: tuple[float, float] | None = None  # a shaded range of y
    width: int = 660
    height: int = 250


@dataclass(frozen=True)
class _Axis:
    """A scale. Called with a value from `low` to `high`, it gives the position from `start` to `end` in px."""

    low: float
    high: float
    start: float
    end: float
    log: bool
    ticks: Sequence[tuple[float, str]]

    def __call__(self, value: float) -> float:
        low, high = self.low, self.high
        if self.log:
            low, high, value = math.log10(low), math.log10(high), math.log10(value)
        return round(self.start + (value - low) / (high - low) * (self.end - self.start), 1)


class _Axes(NamedTuple):
    """The two scales of a chart."""

    x: _Axis
    y: _Axis
    is_slanted: bool = False  # the labels along x must slant to fit


def limit_lines(x: Sequence[float], lines: Iterable[Sequence[float]], label: str) -> list[Series]:
    """Lines that are drawn as limits, with one entry in the legend for them all."""
    series = []
    for y in lines:
        series.append(Series(x, y, label, limit=True))
        label = ""
    return series


def spreads_by_ratio(values: Iterable[float]) -> bool:
    """Whether a logarithmic axis suits: 1, 10, 100, but not an ice point at 0.02 beside 50 and 100."""
    x = sorted(set(values))
    if len(x) < 2 or not 0 < x[0] < x[-1] / 30:
        return False
    # The widest gap between neighbours, as a fraction of the axis, on either scale.
    linear_gap = max(b - a for a, b in pairwise(x)) / (x[-1] - x[0])
    logarithmic_gap = max(math.log(b / a) for a, b in pairwise(x)) / math.log(x[-1] / x[0])
    return logarithmic_gap <= linear_gap + 1e-9


def _axis(values: list[float], start: float, end: float, log: bool) -> _Axis:
    """An axis with round ticks that covers the values. It is logarithmic only where they span enough."""
    low = min(values, default=0.0)
    high = max(values, default=1.0)
    if log and 0 < low < high / 5:
        return _logarithmic_axis(low, high, start, end)
    return _linear_axis(low, high, start, end)


def _logarithmic_axis(low: float, high: float, start: float, end: float) -> _Axis:
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    multiples = (1, 2, 5) if len(powers) < 6 else (1,)
    marks = []
    for power in powers:
        marks += [multiple * 10.0**power for multiple in multiples]
    low = max((mark for mark in marks if mark <= low * 1.0001), default=low)
    high = min((mark for mark in marks if mark >= high / 1.0001), default=high)
    inside = [mark for mark in marks if low <= mark <= high]
    stride = len(inside) // _MOST_LOG_TICKS + 1
    ticks = [(mark, figures.number(mark, trim=True)) for mark in inside[::stride]]
    return _Axis(low=low, high=high, start=start, end=end, log=True, ticks=ticks)


def _linear_axis(low: float, high: float, start: float, end: float) -> _Axis:
    if high - low <= 1e-9 * max(abs(low), abs(high)):  # one value still needs some room
        low -= abs(low) / 10 or 1
        high += abs(high) / 10 or 1
    is_vertical = end < start
    spacing = 38 if is_vertical else 70  # px between ticks
    rough_step = (high - low) / max(5, abs(end - start) // spacing)
    decade = 10.0 ** math.floor(math.log10(rough_step))
    step = min(multiple * decade for multiple in (1, 2, 5, 10) if multiple * decade >= rough_step)
    first = math.floor(low / step + 1e-9)
    last = math.ceil(high / step - 1e-9)
    marks = [count * step for count in range(first, last + 1)]
    decimals = figures.decimals_for(step, 1)
    if decimals < 6 and max(abs(low), abs(high)) < 1e7:
        ticks = [(mark, figures.fixed(mark, decimals)) for mark in marks]
    else:
        ticks = [(mark, figures.number(mark, 10, trim=True)) for mark in marks]
    return _Axis(low=marks[0], high=marks[-1], start=start, end=end, log=False, ticks=ticks)


def lettering(text: str) -> str:
    """A label as the content of an SVG text element, with a name such as p_ref set as a symbol with a subscript."""
    svg = ""
    is_lowered = False
    # Plain words and names take turns.
    for index, piece in enumerate(_WITH_SUBSCRIPT.split(text)):
        if index % 2:
            base, _, subscript = symbol(piece).partition(Markup("<sub>"))
            svg += str(escape(base.striptags()))
            is_lowered = bool(subscript)
            if is_lowered:
                svg += f'<tspan dy="2.5" font-size="8">{escape(subscript.striptags())}</tspan>'
        elif is_lowered and piece:
            # A space at the start of a tspan would be dropped.
            svg += f'<tspan dy="-2.5">{escape(re.sub("^ ", figures.NBSP, piece))}</tspan>'
        else:
            svg += str(escape(piece))
    return svg


def _label(x: float, y: float, text: str, anchor: str = "middle", turn: int = 0) -> str:
    """The words along an axis or in a legend, which may name a quantity by its symbol."""
    return _text(x, y, Markup(lettering(text)), anchor, turn)


def _text(x: float, y: float, text: str, anchor: str = "middle", turn: int = 0) -> str:
    turned = f' transform="rotate({turn} {x:g} {y:g})"' if turn else ""
    return f'<text x="{x:g}" y="{y:g}" text-anchor="{anchor}"{turned}>{escape(text)}</text>'


def _heights(chart: Chart) -> list[float]:
    """Every value that the y axis must cover."""
    heights = [0.0] if chart.from_zero else []
    heights += chart.band or ()
    for series in chart.series:
        errors = series.errors if len(series.errors) else [0.0] * len(series.y)
        for value, error in zip(series.y, errors, strict=True):
            heights += filter(math.isfinite, (value, value - error, value + error))
    if heights and not chart.log_y:  # keep lines off the frame
        lowest, highest = min(heights), max(heights)
        margin = 0.02 * (highest - lowest)
        heights.append(highest + margin)
        if lowest:  # an axis that starts at zero stays there
            heights.append(lowest - margin)
    return heights


def _axes(chart: Chart, top: float) -> _Axes:
    """The axes that fill the chart below `top`, with room for their labels."""
    longest = max(map(len, chart.categories), default=0)
    is_slanted = longest * len(chart.categories) * 7 > chart.width - 70
    bottom = chart.height - 20
    if chart.x_label:
        bottom -= 16
    if is_slanted:
        bottom -= min(longest, 14) * 4
    y = _axis(_heights(chart), bottom, top, chart.log_y)
    left = 26 + 5.6 * max(len(label) for _, label in y.ticks)
    right = chart.width - 22
    if chart.categories:
        ticks = list(enumerate(chart.categories))
        x = _Axis(low=-0.6, high=len(ticks) - 0.4, start=left, end=right, log=False, ticks=ticks)
        return _Axes(x, y, is_slanted)
    places: list[float] = []
    for series in chart.series:
        places += filter(math.isfinite, series.x)
    return _Axes(_axis(places, left, right, chart.log_x), y)


def _drawn(series: Series, index: int, points: list[tuple[float, float] | None], bars: str = "") -> str:
    """The SVG paths of one series in the style `index`: error bars, line and marks."""
    colour = "#a02020" if series.limit else _COLOURS[index % len(_COLOURS)]
    dash = "10 4" if series.limit else _DASHES[index % len(_DASHES)]
    svg = f'<path d="{bars}" stroke="{colour}" fill="none"/>' if bars else ""
    moves = []
    for before, point in pairwise([None, *points]):
        if point:
            command = "L" if before else "M"  # the pen is lifted over a gap
            moves.append(f"{command}{point[0]:g} {point[1]:g}")
    if series.line and len(moves) > 1:
        dashed = f' stroke-dasharray="{dash}"' if dash else ""
        line = "".join(dict.fromkeys(moves))
        svg += f'<path d="{line}" stroke="{colour}" stroke-width="1.5" fill="none"{dashed}/>'
    if series.marks and moves:
        shape = _MARKS[index % len(_MARKS)]
        marks = "".join(f"M{x:g} {y:g}{shape}" for x, y in filter(None, points))
        fill = "#fff" if series.hollow else colour
        svg += f'<path d="{marks}" stroke="{colour}" fill="{fill}"/>'
    return svg


def _error_bars(series: Series, x: _Axis, y: _Axis) -> str:
    """The path of a series' error bars, each with its two caps."""
    path = ""
    for at, value, error in zip(series.x, series.y, series.errors, strict=False):
        if math.isfinite(at + value + error):
            path += f"M{x(at) - 3:g} {y(value - error)}h6m-3 0V{y(value + error)}m-3 0h6"
    return path


def _legend(chart: Chart, styles: list[int]) -> tuple[str, float]:
    """The legend's SVG, and the y at which the plot can start below it."""
    svg = ""
    x, y = 50.0, 8.0
    for series, index in zip(chart.series, styles, strict=True):
        if not series.label:
            continue
        width = 44 + _LEGEND_LETTER * len(series.label)
        if x + width > chart.width and x > 50:  # on to the next line
            x = 50
            y += 15
        if series.line:
            svg += _drawn(series, index, [(x, y), (x + 24, y)])
        else:
            svg += _drawn(series, index, [(x + 18, y)])
        first, *further = textwrap.wrap(series.label, int((chart.width - 80) / _LEGEND_LETTER)) or [""]
        svg += _label(x + 29, y + 4, first, "start")
        for line in further:
            y += 12
            svg += _label(x + 29, y + 4, line, "start")
        x += width
    top = y + 16 if svg else 8
    return svg, top


def _styles(chart: Chart) -> list[int]:
    """The number of each series' colour, dashes and marks. A limit has its own style, and uses up none."""
    styles = []
    used = 0
    for series in chart.series:
        styles.append(used)
        if not series.limit:
            used += 1
    return styles


def svg(chart: Chart) -> Markup:
    """The chart as an inline SVG element."""
    styles = _styles(chart)
    legend, top = _legend(chart, styles)
    x, y, is_slanted = _axes(chart, top)
    parts = []
    if chart.band:
        upper, lower = y(max(chart.band)), y(min(chart.band))
        parts.append(f'<path d="M{x.start:g} {upper}H{x.end:g}V{lower}H{x.start:g}z" fill="#e4e8ee"/>')
    grid = "".join(f"M{x.start:g} {y(value)}H{x.end:g}" for value, _ in y.ticks)
    ticks = "".join(f"M{x(value)} {y.start:g}v4" for value, _ in x.ticks)
    frame = f"M{x.start:g} {y.end:g}V{y.start:g}H{x.end:g}{ticks}"
    parts.append(f'<path d="{grid}" stroke="#d4d4d4" stroke-width=".6"/>')
    parts.append(f'<path d="{frame}" stroke="#333" fill="none"/>')
    parts += [_text(x.start - 5, y(value) + 4, label, "end") for value, label in y.ticks]
    for value, label in x.ticks:
        if is_slanted:
            parts.append(_text(x(value), y.start + 15, label, "end", turn=-40))
        else:
            parts.append(_text(x(value), y.start + 15, label))
    if chart.x_label:
        parts.append(_label((x.start + x.end) / 2, chart.height - 4, chart.x_label))
    if chart.y_label:
        parts.append(_label(11, (y.start + y.end) / 2, chart.y_label, turn=-90))
    for series, index in zip(chart.series, styles, strict=True):
        pairs = zip(series.x, series.y, strict=True)
        points = [(x(a), y(b)) if math.isfinite(a + b) else None for a, b in pairs]
        bars = _error_bars(series, x, y)
        parts.append(_drawn(series, index, points, bars))
    return drawing(chart.width, chart.height, chart.description, "".join(parts) + legend)


def drawing(width: float, height: float, description: str, body: str) -> Markup:
    """An SVG element around markup whose text is already escaped."""
    broad = ' data-broad=""' if width > _BROAD else ""
    return Markup(
        f'<svg class="chart" role="img" aria-label="{escape(description)}" width="{width:g}" height="{height:g}" '
        f'viewBox="0 0 {width:g} {height:g}" font-family="Uncdoc Sans, sans-serif" font-size="{_FONT}"{broad}>'
        f"{body}</svg>"
    )


def histogram(
    heights: Sequence[float], span: tuple[float, float], intervals: dict[str, tuple[float, float]], label: str
) -> Markup:
    """Bars from 0 to 1 over `span`, with the intervals above them and an axis below."""
    ends = list(span)
    for interval in intervals.values():
        ends += interval
    x = _axis(ends, 30, 240, log=False)
    top = 12 * len(intervals) + 2
    base = top + 36
    step = (x(span[1]) - x(span[0])) / len(heights)
    outline = "".join(f"V{base - 36 * height:.1f}h{step:.2f}" for height in heights)
    body = f'<path d="M{x(span[0])} {base}{outline}V{base}z" fill="#b9c4d3" stroke="#555" stroke-width=".5"/>'
    farthest = max(high for _, high in intervals.values())
    for row, (name, (low, high)) in enumerate(intervals.items()):
        y = 6 + 12 * row
        body += f'<path d="M{x(low)} {y - 3}v6m0-3H{x(high)}m0-3v6" stroke="#222" fill="none"/>'
        body += _text(x(farthest) + 5, y + 3.5, name, "start")
    ticks = "".join(f"M{x(value)} {base}v3" for value, _ in x.ticks)
    body += f'<path d="M{x.start} {top}V{base}H{x.end}{ticks}" stroke="#333" fill="none"/>'
    label_width = 6 * max(len(text) for _, text in x.ticks) + 8
    stride = math.ceil(label_width * (len(x.ticks) - 1) / (x.end - x.start))  # so that labels do not touch
    zero = next((index for index, (value, _) in enumerate(x.ticks) if value == 0), 0)
    for value, text in x.ticks[zero % stride :: stride]:
        body += _text(x(value), base + 14, text)
    body += _label((x.start + x.end) / 2, base + 27, label)
    body += _text(x.start - 8, top + 18, "Trials", turn=-90)
    return drawing(310, base + 31, "Histogram of the trials, with the coverage intervals", body)
