"""A station's runs and instruments, drawn as SVG."""

import re
import textwrap
from collections.abc import Mapping, Sequence

from markupsafe import Markup

from uncdoc.project.spec.schematic import SchematicSpec

_WIDTH = 680
_RUN = 58  # the height of one run
_DROP = 46  # from the outlet to a bypass
_BETWEEN_LOOPS = 0.3  # in places
_RADIUS = 14
_MARGIN = 22
_LINE = Markup(
    '<path d="M{:.1f} {:.1f}L{:.1f} {:.1f}" stroke="#222" stroke-width="{}" stroke-linecap="square"/>'
)
_TEXT = Markup('<text x="{:.1f}" y="{:.1f}" font-size="{:.1f}" text-anchor="{}">{}</text>')
_CIRCLE = Markup('<circle cx="{:.1f}" cy="{:.1f}" r="{}" fill="#fff" stroke="#222"/>')
_BOX = Markup('<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="26" fill="#f1f2f4" stroke="#222"/>')
_ARROW = Markup('<path d="M{:.1f} {:.1f}l-9 -4v8z" fill="#222"/>')
_FRAME = Markup(
    '<svg xmlns="http://www.w3.org/2000/svg" class="schematic" viewBox="0 {} {} {}" role="img" '
    'font-family="Uncdoc Sans, sans-serif" aria-label="Schematic of the pipes and instruments">{}</svg>'
)


def schematic(spec: SchematicSpec, tags: Mapping[str, str]) -> Markup:
    """The drawing. An item in `tags` is an instrument, a circle above the pipe; any other is a box on it."""
    if not spec.runs:
        return Markup()
    # The width is divided into equal places: one for each item, and one for the runs' names if they have any.
    name_places = 1 if any(spec.runs) else 0
    places = max(1, name_places + max(map(len, spec.runs.values())))
    looped = sum(len(items) + _BETWEEN_LOOPS for items in spec.bypasses.values())
    step = (_WIDTH - 4 * _MARGIN) / (len(spec.inlet) + places + len(spec.outlet) + looped)
    levels = [_RUN * (index + 1) - 15 for index in range(len(spec.runs))]
    middle = (levels[0] + levels[-1]) / 2
    divide = 2 * _MARGIN + step * len(spec.inlet)  # the x at which the runs part
    join = divide + step * places  # and that at which they meet again
    parts = [
        _LINE.format(0, middle, divide, middle, 2),
        _LINE.format(join, middle, _WIDTH - 8, middle, 2),
        _LINE.format(divide, levels[0], divide, levels[-1], 2),
        _LINE.format(join, levels[0], join, levels[-1], 2),
        _ARROW.format(_MARGIN, middle),
        _ARROW.format(_WIDTH, middle),
    ]
    for level, (name, items) in zip(levels, spec.runs.items(), strict=True):
        parts.append(_LINE.format(divide, level, join, level, 2))
        parts.append(_TEXT.format(divide + 5, level - 6, 10, "start", name))
        parts += _along(items, tags, divide + name_places * step, step, level)
    parts += _along(spec.inlet, tags, 1.5 * _MARGIN, step, middle)
    parts += _along(spec.outlet, tags, join + _MARGIN / 2, step, middle)
    start = join + _MARGIN / 2 + step * len(spec.outlet)
    height = float(_RUN * len(levels))
    for name, items in spec.bypasses.items():
        parts += _bypass(name, items, tags, start + step * _BETWEEN_LOOPS, step, middle)
        start += step * (len(items) + _BETWEEN_LOOPS)
        height = max(height, middle + _DROP + 27)
    top_run = next(iter(spec.runs.values()))
    has_circles = any(item in tags for item in (*spec.inlet, *top_run, *spec.outlet))
    top = 0 if has_circles else 2 * _RADIUS - 4
    return _FRAME.format(top, _WIDTH, round(height - top), Markup().join(parts))


def _bypass(
    name: str, items: Sequence[str], tags: Mapping[str, str], start: float, step: float, top: float
) -> list[Markup]:
    """A loop that hangs under the outlet, with its items and its name."""
    end = start + step * len(items)
    level = top + _DROP
    return [
        _LINE.format(start, top, start, level, 1.2),
        _LINE.format(start, level, end, level, 1.2),
        _LINE.format(end, level, end, top, 1.2),
        _TEXT.format((start + end) / 2, level + 23, 10, "middle", name),
        *_along(items, tags, start, step, level),
    ]


def _along(
    items: Sequence[str], tags: Mapping[str, str], start: float, step: float, y: float
) -> list[Markup]:
    """The items on one level pipe, one to each `step` from `start`."""
    parts = []
    for index, item in enumerate(items):
        x = start + step * (index + 0.5)
        if item in tags:
            parts.append(_LINE.format(x, y, x, y - 12, 0.8))
            parts.append(_CIRCLE.format(x, y - 12 - _RADIUS, _RADIUS))
            lines = re.split(r"(?<=[A-Za-z])[- ](?=\d)", tags[item], maxsplit=1)  # PT above 101
            parts += _label(lines, x, y - 12 - _RADIUS, 2 * _RADIUS - 3)
        else:
            width = min(step - 6, 76)
            parts.append(_BOX.format(x - width / 2, y - 13, width))
            lines = textwrap.wrap(item, max(10, len(item) // 2 + 4), break_long_words=False)
            parts += _label(lines, x, y, width - 4)
    return parts


def _label(lines: Sequence[str], x: float, y: float, width: float) -> list[Markup]:
    """Lines of text centred on a point, and as small as it takes to fit the width."""
    size = min(9, width / (0.58 * max(map(len, lines), default=1) or 1))
    top = y - size * (len(lines) - 1) / 2 + 0.35 * size
    return [_TEXT.format(x, top + size * index, size, "middle", line) for index, line in enumerate(lines)]
