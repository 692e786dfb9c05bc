"""Work that WeasyPrint would repeat, or do for nothing. A test holds that leaving it out changes no byte.

This reaches into WeasyPrint's private parts, so its version is pinned.
"""

import copy
import re
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from typing import Any, NamedTuple

# A style sheet that has none of these makes no notes, and no list items but `li`.
_NOTES_OR_LISTS = r"(?i)footnote|note\(|list-item"
_SLACK = 1  # px; a text that has this much room to spare is not broken, however Pango rounds


class _Line(NamedTuple):
    """The first line of a text, as WeasyPrint gives it."""

    layout: Any
    length: int
    resume_index: int | None  # None where the line holds the whole text
    width: float
    height: float
    baseline: float

    def is_whole_within(self, room: float | None) -> bool:
        """Whether the whole text stands on this line, and would in this room too."""
        return self.resume_index is None and (room is None or self.width + _SLACK <= room)


@contextmanager
def shortcuts(html: str) -> Iterator[None]:
    """A setting in which WeasyPrint lays out this HTML more quickly."""
    import pyphen
    from weasyprint import HTML
    from weasyprint.layout import inline, preferred
    from weasyprint.text import line_break

    split = _measuring_once(line_break.split_first_line)
    replacements = [
        (inline, "split_first_line", split),
        (preferred, "split_first_line", split),
        (line_break, "get_font_description", _once_for_each_style(line_break.get_font_description)),
        (line_break, "_font_style_cache_key", _once_for_each_style(line_break._font_style_cache_key)),
        (pyphen, "language_fallback", cache(pyphen.language_fallback)),
    ]
    if not re.search(_NOTES_OR_LISTS, html):
        replacements.append((HTML, "_ua_stylesheets", _without_notes(HTML._ua_stylesheets)))
    with ExitStack() as stack:
        for owner, name, replacement in replacements:
            stack.callback(setattr, owner, name, getattr(owner, name))
            setattr(owner, name, replacement)
        yield


def _measuring_once(split_first_line: Callable[..., Any]) -> Callable[..., _Line]:
    """WeasyPrint's line breaker, with a memory. Two in three of its texts have been measured before."""
    whole: dict[object, _Line] = {}
    broken: dict[object, _Line] = {}
    styles = []  # kept, so that no other style gets the same id

    def split(text: str, style: Any, context: Any, room: float | None, spacing: float, **how: bool) -> _Line:
        same_text = (text, id(style), spacing)
        same_room = (same_text, room, *how.items())
        line = whole.get(same_text)
        if not line or not line.is_whole_within(room):
            line = broken.get(same_room)
        if not line:
            line = _Line(*split_first_line(text, style, context, room, spacing, **how))
            styles.append(style)
            # At the end of a full line, a text counts as whole although its last space is dropped.
            if line.is_whole_within(room) and line.length == len(text.encode()):
                whole[same_text] = line
            else:
                broken[same_room] = line
        layout = copy.copy(line.layout)  # each box changes its own
        if line.is_whole_within(room):
            layout.max_width = room
        return _Line(layout, *line[1:])

    return split


def _once_for_each_style(function: Callable[..., Any]) -> Callable[..., Any]:
    known: dict[object, tuple[Any, Any]] = {}

    def remembering(style: Any, **options: bool) -> Any:
        key = (id(style), *options.items())
        if key not in known:
            known[key] = style, function(style, **options)
        _, answer = known[key]
        return answer

    return remembering


def _without_notes(default_sheets: Callable[..., list[Any]]) -> Callable[..., list[Any]]:
    """WeasyPrint's own style sheets, which would give every element a list marker and five styles for notes."""

    def sheets(*arguments: Any) -> list[Any]:
        trimmed = []
        for sheet in map(copy.copy, default_sheets(*arguments)):
            matcher = sheet.matcher = copy.copy(sheet.matcher)
            for_any, by_tag = [], dict(matcher.lower_local_name_selectors)
            for rule in matcher.other_selectors:
                _, _, _, pseudo_element, _ = rule
                if pseudo_element == "marker":
                    by_tag["li"] = [*by_tag.get("li", []), rule]
                elif "note-" not in (pseudo_element or ""):
                    for_any.append(rule)
            matcher.other_selectors, matcher.lower_local_name_selectors = for_any, by_tag
            trimmed.append(sheet)
        return trimmed

    return sheets
