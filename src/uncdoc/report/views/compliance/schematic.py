"""A station's runs and instruments, drawn as SVG."""

import re
import textwrap
from collections.abc import Mapping, Sequence
from itertools import groupby

from markupsafe import Markup

from uncdoc.project.spec.schematic import SchematicSpec

_WIDTH = 680
_RUN = 58  # the height of one run
_DROP = 46  # from the outlet to a bypass
_BETWEEN_LOOPS = 0.3  # in places
_STUB = 16  # from a run down to its branch
_TAPS = 50  # the width, at the end of the runs, of their branches
_LIFT = 3  # of a circle that stands over a box
_RADIUS = 14
_MARGIN = 22
_LINE = Markup(
    '<path d="M{:.1f} {:.1f}L{:.1f} {:.1f}" stroke="#222" stroke-width="{}" stroke-linecap="square"/>'
)
_TEXT = Markup('<text x="{:.1f}" y="{:.1f}" font-size="{:.1f}" text-anchor="{}">{}</text>')
_CIRCLE = Markup('<circle cx="{:.1f}" cy="{:.1f}" r="{}" fill="#fff" stroke="#222"/>')
_BOX = Markup('<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="26" fill="#f1f2f4" stroke="#222"/>')
_VALVE = Markup('<path d="M{:.1f} {:.1f}m-5 -3.5v7l10 -7v7z" fill="#fff" stroke="#222"/>')
_CROSSING = Markup('<path d="M{:.1f} {:.1f}m0 -4v8" stroke="#fff" stroke-width="3"/>')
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
    pipes = _Pipes(tags, spec.across)
    places = max(1, name_places + max(map(pipes.places, spec.runs.values())))
    after = {name: items for name, items in spec.bypasses.items() if name not in spec.inlet}
    loops = [*spec.branches.values(), *after.values()]
    looped = sum(pipes.places(items) + _BETWEEN_LOOPS for items in loops)
    taps = _TAPS if spec.branches else 0
    stretches = _inlet_stretches(spec)
    inlet = sum(pipes.places(items) + _BETWEEN_LOOPS for name, items in stretches if name)
    inlet += sum(pipes.places(items) for name, items in stretches if not name)
    outlet = pipes.places(spec.outlet)
    step = (_WIDTH - 4 * _MARGIN - taps) / (inlet + places + outlet + looped)
    spacing = _spacing(spec, tags)
    levels = [_RUN - 15 + spacing * index for index in range(len(spec.runs))]
    middle = (levels[0] + levels[-1]) / 2
    divide = 2 * _MARGIN + step * inlet  # the x at which the runs part
    join = divide + step * places + taps  # and that at which they meet again
    parts = [
        _LINE.format(0, middle, divide, middle, 2),
        _LINE.format(join, middle, _WIDTH - 8, middle, 2),
        _LINE.format(divide, levels[0], divide, levels[-1], 2),
        _LINE.format(join, levels[0], join, levels[-1], 2),
        _ARROW.format(_MARGIN, middle),
        _ARROW.format(_WIDTH, middle),
    ]
    if spec.branches:
        parts += _taps(levels, join)
    for level, (name, items) in zip(levels, spec.runs.items(), strict=True):
        parts.append(_LINE.format(divide, level, join, level, 2))
        parts.append(_TEXT.format(divide + 5, level - 6, 10, "start", name))
        parts += pipes.along(items, divide + name_places * step, step, level)
    height = levels[-1] + 15.0
    start = 1.5 * _MARGIN
    for name, items in stretches:
        if name:
            parts += pipes.bypass(name, items, start, step, middle)
            start += step * _BETWEEN_LOOPS
            height = max(height, middle + _DROP + 27)
        else:
            parts += pipes.along(items, start, step, middle)
        start += step * pipes.places(items)
    start = join + _MARGIN / 2
    low = max(middle + _DROP, levels[-1] + _STUB)
    for name, items in spec.branches.items():
        start += step * _BETWEEN_LOOPS
        parts.append(_LINE.format(join - _TAPS / 4, levels[-1] + _STUB, join - _TAPS / 4, low, 1.2))
        parts.append(_LINE.format(join - _TAPS / 4, low, start, low, 1.2))
        parts += pipes.returning(name, items, start, step, (low, middle))
        start += step * pipes.places(items)
        height = max(height, low + 27)
        low += _DROP + _RADIUS  # the next passes under it
    parts += pipes.along(spec.outlet, start, step, middle)
    start += step * outlet
    for name, items in after.items():
        start += step * _BETWEEN_LOOPS
        parts += pipes.bypass(name, items, start, step, middle)
        start += step * pipes.places(items)
        height = max(height, middle + _DROP + 27)
    top_run = next(iter(spec.runs.values()))
    has_circles = any(item in tags for item in (*spec.inlet, *top_run, *spec.outlet))
    top = 0 if has_circles else 2 * _RADIUS - 4
    if spec.across:
        top -= _LIFT
    return _FRAME.format(top, _WIDTH, round(height - top), Markup().join(parts))


def _inlet_stretches(spec: SchematicSpec) -> list[tuple[str, tuple[str, ...]]]:
    """The inlet in the direction of flow: its bypasses by name, and without a name the items between them."""
    stretches: list[tuple[str, tuple[str, ...]]] = []
    for is_bypass, items in groupby(spec.inlet, lambda item: item in spec.bypasses):
        if is_bypass:
            stretches += [(name, spec.bypasses[name]) for name in items]
        else:
            stretches.append(("", tuple(items)))
    return stretches


def _spacing(spec: SchematicSpec, tags: Mapping[str, str]) -> int:
    """From one run to the next. Where there are only circles, nothing hangs under a pipe."""
    if spec.across:
        return _RUN + 2 * _LIFT
    has_boxes = any(not tags.keys() >= set(items) for items in spec.runs.values())
    return _RUN if has_boxes else _RUN - 12


def _taps(levels: Sequence[float], join: float) -> list[Markup]:
    """A branch with its valve from each run, and the header that they lead to. It passes under the lower runs."""
    tap = join - _TAPS + 6
    header = join - _TAPS / 4
    parts = [_LINE.format(header, levels[0] + _STUB, header, levels[-1] + _STUB, 1.2)]
    for level in levels:
        parts.append(_CROSSING.format(header, level))
        parts.append(_LINE.format(tap, level, tap, level + _STUB, 1.2))
        parts.append(_LINE.format(tap, level + _STUB, header, level + _STUB, 1.2))
        parts.append(_VALVE.format((tap + header) / 2, level + _STUB))
    return parts


class _Pipes:
    """Draws what stands along level pipes. `across` are the instruments that span the box before them."""

    def __init__(self, tags: Mapping[str, str], across: Sequence[str]) -> None:
        self.tags = tags
        self.across = across

    def spans(self, items: Sequence[str], index: int) -> bool:
        """Whether this item is drawn over the box before it, and so takes no place of its own."""
        item = items[index]
        return index > 0 and item in self.across and item in self.tags and items[index - 1] not in self.tags

    def places(self, items: Sequence[str]) -> int:
        """How many places these items take."""
        return sum(not self.spans(items, index) for index in range(len(items)))

    def bypass(self, name: str, items: Sequence[str], start: float, step: float, y: float) -> list[Markup]:
        """A loop that leaves the pipe at `start`, and returns to it."""
        down = _LINE.format(start, y, start, y + _DROP, 1.2)
        return [down, *self.returning(name, items, start, step, (y + _DROP, y))]

    def returning(
        self, name: str, items: Sequence[str], start: float, step: float, levels: tuple[float, float]
    ) -> list[Markup]:
        """A loop's items and its name at the first of `levels`, and its return to the outlet at the second."""
        level, outlet = levels
        end = start + step * self.places(items)
        return [
            _LINE.format(start, level, end, level, 1.2),
            _LINE.format(end, level, end, outlet, 1.2),
            _TEXT.format((start + end) / 2, level + 24, 10, "middle", name),
            *self.along(items, start, step, level),
        ]

    def along(self, items: Sequence[str], start: float, step: float, y: float) -> list[Markup]:
        """The items on one pipe, one to each `step` from `start`."""
        parts = []
        width = min(step - 6, 76)  # of a box
        x = start - step / 2
        for index, item in enumerate(items):
            if self.spans(items, index):
                centre = y - 12 - _RADIUS - _LIFT
                for side in (x - width / 2 - 3, x + width / 2 + 3):
                    parts.append(_LINE.format(side, y, side, centre, 0.8))
                    parts.append(_LINE.format(side, centre, x, centre, 0.8))
                parts += _circle(self.tags[item], x, centre)
                continue
            x += step
            if item in self.tags:
                parts.append(_LINE.format(x, y, x, y - 12, 0.8))
                parts += _circle(self.tags[item], x, y - 12 - _RADIUS)
            else:
                parts.append(_BOX.format(x - width / 2, y - 13, width))
                lines = textwrap.wrap(item, max(10, len(item) // 2 + 4), break_long_words=False)
                parts += _label(lines, x, y, width - 4)
        return parts


def _circle(tag: str, x: float, y: float) -> list[Markup]:
    """An instrument, centred on a point."""
    lines = re.split(r"(?<=[A-Za-z])[- ](?=\d)", tag, maxsplit=1)  # PT above 101
    return [_CIRCLE.format(x, y, _RADIUS), *_label(lines, x, y, 2 * _RADIUS - 3)]


def _label(lines: Sequence[str], x: float, y: float, width: float) -> list[Markup]:
    """Lines of text centred on a point, and as small as it takes to fit the width."""
    size = min(9, width / (0.58 * max(map(len, lines), default=1) or 1))
    top = y - size * (len(lines) - 1) / 2 + 0.35 * size
    return [_TEXT.format(x, top + size * index, size, "middle", line) for index, line in enumerate(lines)]
