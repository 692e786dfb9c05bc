"""One figure of the traceability chain as SVG. Shapes and line styles tell the boxes apart in black and white."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple

from markupsafe import Markup, escape

from uncdoc.report.charts import drawing, lettering
from uncdoc.report.views.traceability.layered import TOP, Edge, Slot, centres
from uncdoc.report.views.traceability.panels import GAP, LANE, WIDTH, Panel, row_width

# In px.
_SIZE = 10  # of the font
_LINE = 11.5
_PAD = 4  # between a box and its text
_BAR = 20  # the height of the SI's bar
_WIDTH_FOR_DETAIL = 150

_UNBROKEN = re.compile(r" = (?=\d)")  # a line does not end between a symbol and its value
_MOST_LINES = 10
_BOLD = 1.04  # how much wider bold text is
_FRAMES = {
    "certificate": 'fill="#fff" stroke="#222" stroke-width=".8"',
    "budget": 'rx="8" fill="#e9edf3" stroke="#222" stroke-width=".8"',
    "reference": 'fill="#e9edf3" stroke="#222" stroke-width="1.8"',
    "gap": 'fill="#fff" stroke="#a01818" stroke-width="1.4" stroke-dasharray="4 2.5"',
}


@dataclass(frozen=True)
class Box:
    """What one node of the chain shows."""

    kind: Literal["certificate", "budget", "reference", "gap"]
    title: str
    detail: str = ""
    figures: tuple[str, ...] = ()
    twins: str = ""  # the certificates that share its box
    flag: str = ""  # what is wrong with it
    onward: str = ""  # where its chain goes on
    target: str = ""  # an anchor


class _Line(NamedTuple):
    """One line of text in a box."""

    text: str
    style: str = ""  # SVG attributes, each after a space
    has_symbols: bool = False


class _Stop(NamedTuple):
    """Where an arrow meets a row."""

    x: float
    top: float
    bottom: float


def _letter_width(letter: str) -> float:
    """The width in em of a narrow, wide or ordinary character."""
    if letter in " \u00a0\u202f.,:;'iIjl":
        return 0.28
    if letter in "()[]/-frt":
        return 0.36
    if letter in "mwMW%":
        return 0.85
    return 0.53


def _extra_width(letter: str) -> float:
    """What a capital or an East Asian character adds to that, in em."""
    if letter.isupper():
        return 0.1
    return 0.5 if letter > "\u2dff" else 0.0


def _text_width(text: str) -> float:
    """The width in px, erring on the wide side for the document's font."""
    return _SIZE * (sum(map(_letter_width, text)) + sum(map(_extra_width, text)))


def _wrapped(text: str, width: float, most: int) -> list[str]:
    """The text in at most `most` lines of this width, with an ellipsis where it is cut."""
    lines: list[str] = []
    words = _UNBROKEN.sub("\u00a0=\u00a0", text[:400]).replace("\n", " ").split(" ")
    rest = " ".join(filter(None, words))
    while rest and len(lines) < most:
        end = min(len(rest), int(width / 2.8))  # as many as fit of the narrowest letters
        while end > 1:
            line = rest[:end] + "…" if end < len(rest) else rest
            if _text_width(line) <= width:
                break
            end -= 1
        if end < len(rest) and len(lines) == most - 1:
            return [*lines, rest[:end].rstrip() + "…"]
        if end < len(rest):
            at_space = max(rest.rfind(" ", 0, end + 1), 0)
            after_hyphen = rest.rfind("-", 0, end) + 1
            end = at_space or after_hyphen or end
        lines.append(rest[:end])
        rest = rest[end:].lstrip(" ")
    return lines


@lru_cache(maxsize=1024)
def _lines(box: Box, width: float) -> list[_Line]:
    """A box's text, wrapped to its width. The detail gives way first where room is short."""
    room = width - 2 * _PAD
    title = _styled(_wrapped(box.title, room / _BOLD, most=4), ' font-weight="bold"')
    title += _styled(_wrapped(box.twins, room, most=2))
    ending = _styled(_wrapped(box.flag, room / _BOLD, most=1), ' font-weight="bold" fill="#a01818"')
    ending += _styled(_wrapped(box.onward, room, most=1), ' font-style="italic"')
    spare = _MOST_LINES - len(title) - len(ending)
    figures = []
    for text in box.figures:
        figures += [_Line(line, has_symbols=True) for line in _wrapped(text, room, most=4)]
    if len(figures) > spare:
        figures = [*figures[: spare - 1], _Line("…")]
    detail = _styled(_wrapped(box.detail, room, most=min(2, spare - len(figures))), ' fill="#444"')
    return title + detail + figures + ending


def _styled(texts: list[str], style: str = "") -> list[_Line]:
    return [_Line(text, style) for text in texts]


def _text(panel: Panel, box: Box, width: float) -> list[_Line]:
    """A box's lines in this panel. A crowded one leaves the issuers to the register."""
    if panel.box_width < _WIDTH_FOR_DETAIL and box.kind == "certificate":
        box = replace(box, detail="")
    return _lines(box, width)


def _box(box: Box, lines: list[_Line], x: float, y: float, width: float, height: float) -> str:
    frame = _FRAMES["gap" if box.flag else box.kind]
    body = f'<rect x="{x - width / 2:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}" {frame}/>'
    first = y + (height - _LINE * len(lines)) / 2 + 8.8
    for index, (text, style, has_symbols) in enumerate(lines):
        content = lettering(text) if has_symbols else escape(text)
        place = f'x="{x:.1f}" y="{first + _LINE * index:.1f}"'
        body += f'<text {place} text-anchor="middle" font-size="{_SIZE}"{style}>{content}</text>'
    return f'<a href="#{box.target}">{body}</a>' if box.target else body


def _ports(panel: Panel, x: Mapping[Slot, float]) -> dict[tuple[Edge, Slot], float]:
    """Where each edge meets its two boxes: side by side, in the order in which they leave."""
    # The edges at each side of each box, with the x that they head for.
    sides: dict[tuple[Slot, str], list[tuple[float, Edge]]] = {}
    for edge, path in panel.layers.paths.items():
        child, parent = path[0], path[-1]
        sides.setdefault((child, "top"), []).append((x.get(path[1], x[child]), edge))
        if parent != TOP:
            sides.setdefault((parent, "bottom"), []).append((x[path[-2]], edge))
    ports = {}
    for (slot, _), edges in sides.items():
        step = min(16, 0.8 * panel.box_width / len(edges))
        for index, (_, edge) in enumerate(sorted(edges)):
            ports[edge, slot] = x[slot] + step * (index - (len(edges) - 1) / 2)
    return ports


def _arrow(stops: list[_Stop]) -> str:
    """An arrow upwards through the stops: a curve between two rows, and a straight line through one."""
    first, last = stops[0], stops[-1]
    path = f"M{first.x:.1f} {first.top:.1f}"
    for lower, upper in pairwise(stops):
        end = upper.bottom + 5 if upper is last else upper.bottom  # room for the head
        middle = (lower.top + end) / 2
        path += f"C{lower.x:.1f} {middle:.1f} {upper.x:.1f} {middle:.1f} {upper.x:.1f} {end:.1f}"
        if upper is not last:
            path += f"V{upper.top:.1f}"
    head = f'<path d="M{last.x:.1f} {last.bottom:.1f}l2.6 5.5h-5.2z" fill="#222"/>'
    return f'<path d="{path}" fill="none" stroke="#222" stroke-width=".8"/>{head}'


def _extents(panel: Panel, boxes: Mapping[str, Box]) -> dict[Slot, tuple[float, float]]:
    """The top and bottom of each slot's row."""
    extent: dict[Slot, tuple[float, float]] = {TOP: (1.0, 1.0 + _BAR)}
    y = 1.0
    if TOP in panel.nodes:
        y += _BAR + 16
    _, below = panel.layers.neighbours()
    for row in panel.layers.rows:
        counts = [len(_text(panel, boxes[slot], row_width(row))) for slot in row if isinstance(slot, str)]
        height = _LINE * max(counts, default=1) + 2 * _PAD
        extent |= dict.fromkeys(row, (y, y + height))
        y += height + min(40, 15 + 3 * sum(len(below[slot]) for slot in row))  # many arrows need room
    return extent


def panel_height(panel: Panel, boxes: Mapping[str, Box]) -> int:
    """The height of a panel's figure, in px."""
    return round(max(bottom for _, bottom in _extents(panel, boxes).values()) + 1)


def draw_panel(panel: Panel, boxes: Mapping[str, Box], description: str) -> Markup:
    """One panel as SVG: the bar of the SI, the boxes, then the arrows."""
    box_widths: dict[str, float] = {}
    room: dict[Slot, float] = {}
    for row in panel.layers.rows:
        for slot in row:
            if isinstance(slot, str):
                box_widths[slot] = row_width(row)
                room[slot] = box_widths[slot] + GAP
            else:  # an arrow passes through
                room[slot] = LANE
    x = centres(panel.layers, room, WIDTH)
    extent = _extents(panel, boxes)
    body = ""
    if TOP in panel.nodes:
        body += f'<rect x="{GAP / 2}" y="1" width="{WIDTH - GAP}" height="{_BAR}" {_FRAMES["reference"]}/>'
        body += f'<text x="{WIDTH / 2}" y="15" text-anchor="middle" font-weight="bold">'
        body += "International System of Units (SI)</text>"
    for name, width in box_widths.items():
        top, bottom = extent[name]
        lines = _text(panel, boxes[name], width)
        body += _box(boxes[name], lines, x=x[name], y=top, width=width, height=bottom - top)
    ports = _ports(panel, x)
    for edge, path in panel.layers.paths.items():
        xs = [ports.get((edge, slot), x.get(slot, 0.0)) for slot in path]
        if path[-1] == TOP:  # the bar is reached straight up
            xs[-1] = xs[-2]
        body += _arrow([_Stop(at, *extent[slot]) for at, slot in zip(xs, path, strict=True)])
    return drawing(WIDTH, panel_height(panel, boxes), description, body)
