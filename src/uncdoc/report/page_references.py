"""Page references from one pass of layout.

WeasyPrint lays a page out twice more for the page numbers that it cites. Here each number gets room for two
digits, and is written in once every page is known. This uses WeasyPrint's private boxes, so its version is pinned.
"""

import re
from collections.abc import Callable, Mapping
from typing import Any

_COUNTER = "target-counter(attr(href), page)"
_MARK = "\N{WORD JOINER}"  # has no width, and tells a blank from digits that a style sheet prints
_BLANK = _MARK + "00"
_LAST_PAGE = 99  # the last that two digits have room for
_STYLE = r"(?s)<style\b.*?</style>"
_CONTENT = r"(?<![\w-])content\s*:[^;}]*"
_RENUMBERING = r"(?i)counter-(reset|set|increment)\s*:[^;}<]*\bpage\b"
_LONG_HTML = 700_000  # characters; such a document may well have more pages than that


def laid_out(html: str, render: Callable[[str], Any]) -> Any:
    """The WeasyPrint document that `render` makes of the HTML, with its page references."""
    # A project's style sheet may number the pages otherwise than from 1, which only WeasyPrint can follow.
    if len(html) < _LONG_HTML and not re.search(_RENUMBERING, html):
        document = render(_with_blanks(html))
        if len(document.pages) <= _LAST_PAGE and _fill_blanks(document):
            return document
    return render(html)


def _with_blanks(html: str) -> str:
    """The HTML with a blank for each page number that a `content` property prints.

    Anywhere else, as in a running header's `string-set`, a blank could not be traced to its link.
    """

    def in_content(declaration: re.Match[str]) -> str:
        return declaration[0].replace(_COUNTER, f'"{_BLANK}"')

    def in_style(style: re.Match[str]) -> str:
        return re.sub(_CONTENT, in_content, style[0])

    return re.sub(_STYLE, in_style, html)


def _fill_blanks(document: Any) -> bool:
    """Write each page number in. False if a reference leads nowhere, which WeasyPrint is left to report."""
    from weasyprint.formatting_structure.boxes import LineBox

    numbers: dict[str, int] = {}
    for number, page in enumerate(document.pages, 1):
        for anchor in page.anchors:
            numbers.setdefault(f"#{anchor}", number)
    for page in document.pages:
        for box in page._page_box.descendants(placeholders=True):
            if isinstance(box, LineBox) and not _fill_line(box, numbers):
                return False
    return True


def _fill_line(line: Any, numbers: Mapping[str, int]) -> bool:
    """Write the page numbers of one line in, and close the room that a single digit leaves."""
    from weasyprint.text.line_break import split_first_line

    boxes = _leaves(line)
    for position, box in enumerate(boxes):
        if _MARK not in getattr(box, "text", ""):
            continue
        if "::" not in (box.element_tag or ""):  # a user's own text, and not that of ::before or ::after
            continue
        number = numbers.get(box.element.get("href"))
        if not number or _BLANK not in box.text:
            return False
        box.text = box.text.replace(_BLANK, str(number))
        box.pango_layout, _, _, width, _, _ = split_first_line(box.text, box.style, None, None, 0)
        spare = box.width - width
        box.width = width
        if any(other.is_leader for other in line.descendants()):
            box.translate(dx=spare)  # the numbers of a table of contents end in one column
        else:
            for later in boxes[position + 1 :]:
                later.translate(dx=-spare)
    return True


def _leaves(box: Any) -> list[Any]:
    """The pieces of text and the inline blocks of a line, from left to right."""
    from weasyprint.formatting_structure.boxes import InlineBox

    found = []
    for child in box.children:
        found += _leaves(child) if isinstance(child, InlineBox) else [child]
    return found
