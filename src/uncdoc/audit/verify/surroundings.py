"""What kind of figure a number on a page is, to judge by the text around it."""

import re

from uncdoc.audit.verify.printed import Numeral, Printed

_NUMBERING = re.compile(r"(§|p\.|Page|Sects?\.|uncdoc)\s*$")
_SECTION_NUMBER = re.compile(r"[1-9]\d?\.\d\d?")
_SECTION_TITLE = re.compile(r"\s+[A-ZÆØÅ]|\s*[^\W\d]{4}")
_UNIT = re.compile(r"\u00a0\S")  # uncdoc joins a unit to its number by a space that does not break
# What stands before or after figures that no data file keeps: the span of readings, a Monte Carlo interval's
# distance from the GUM's, a derivative by an intermediate quantity, and a drift over so many days.
_BEFORE_WORKING = re.compile(r"(?:\d[^\n]{0,24}\sto\s+|\(over\s+|interval\s+lie\s[^a-z]*(?:and\s+)?)$")
_AFTER_WORKING = re.compile(r"[^\n]{0,24}?\s+(?:to\s+[−\d]|\(over\s)")
_DERIVATIVE = re.compile(r"(?:^|\s)c\s?\([^∂]*$")


def is_figure(pages: Printed, numeral: Numeral) -> bool:
    """Whether a number may be a result, and not a count or the number of a section, a page or a version."""
    before = _before(pages, numeral, 8)
    after = _after(pages, numeral, 6)
    is_part_of_a_name = re.search(r"[^\W\d]$", before) or re.match(r"\.\d|[^\W\d]", after)
    if is_part_of_a_name or _NUMBERING.search(before):
        return False
    if _SECTION_NUMBER.fullmatch(numeral.text) and before.endswith("\n"):
        return not _SECTION_TITLE.match(after)
    return "." in numeral.text or len(numeral.digits) > 2 or bool(_UNIT.match(after))


def is_like_a_result(pages: Printed, numeral: Numeral) -> bool:
    """Whether a figure has a unit or a ±, or stands in a table. The number of a clause or a year does not."""
    before = _before(pages, numeral, 12)
    after = _after(pages, numeral, 12)
    if re.search(r"±\s*$", before) or re.match(r"\s*±", after):
        return True
    if _UNIT.match(after) or after.startswith("\u202f×"):
        return True
    if before.endswith("\n") and re.match(r" \S+ *\n", after):  # a cell with a unit
        return True
    is_between_cells = re.search(r"[\d\n]\s*$", before) and re.match(r" *\n|\s+[−\d]", after)
    return "." in numeral.text and bool(is_between_cells)


def is_stated_result(pages: Printed, numeral: Numeral) -> bool:
    """Whether a figure stands in `(value ± U)`, or after `U =`."""
    return bool(re.search(r"(\(|±|\bU\s*=)\s*$", _before(pages, numeral, 6)))


def is_working(pages: Printed, numeral: Numeral) -> bool:
    """Whether a figure is a step of the calculation that no data file keeps."""
    before = _before(pages, numeral, 200)
    if _BEFORE_WORKING.search(before) or _AFTER_WORKING.match(pages.text, numeral.end):
        return True
    return bool(_DERIVATIVE.search(before)) and len(numeral.digits) > 3


def is_in_monte_carlo_check(pages: Printed, numeral: Numeral) -> bool:
    """Whether a figure follows soon after a mention of the trials."""
    return "trials" in _before(pages, numeral, 500)


def _before(pages: Printed, numeral: Numeral, length: int) -> str:
    return pages.text[max(0, numeral.start - length) : numeral.start]


def _after(pages: Printed, numeral: Numeral, length: int) -> str:
    return pages.text[numeral.end : numeral.end + length]
