r"""Units that certificates write in place of D-SI's: `gram`, `/gram`, `\millimetre` or `kN`."""

import re
from contextlib import suppress

from uncdoc.authoring.dcc.xml_file import Element, Notes
from uncdoc.errors import Invalid, quoted
from uncdoc.expression.units import Unit
from uncdoc.project.tables.headings import unit_or_none
from uncdoc.report.dcc.units import from_dsi

_JOINED_PREFIX = re.compile(
    r"(?i)\\(pico|nano|micro|milli|centi|deci(?!bel)|hecto|kilo(?!gram)|mega|giga)(?=[a-z])"
)


def read_unit(text: str, node: Element, notes: Notes) -> Unit:
    """The unit that a text names. The first use of each one that is not D-SI gets a remark."""
    try:
        return from_dsi(text)
    except Invalid:
        unit = _as_commonly_written(text)
        if unit is None:
            raise
    if text not in notes.odd_units:
        notes.odd_units.add(text)
        notes.add(node, f"the unit {quoted(text)} is not valid D-SI, and is read as {unit.text}.")
    return unit


def _as_commonly_written(text: str) -> Unit | None:
    # In /kilo/gram the stroke stands for a backslash. In metre/second it divides.
    named = text.replace("/", "\\" if text.startswith("/") else "\\per\\")
    named = re.sub(r"\\+", r"\\", "\\" + named)
    with suppress(Invalid):
        return from_dsi(_JOINED_PREFIX.sub(r"\\\1\\", named))
    symbol = text.removeprefix("\\")
    if symbol in ("C", "F") or symbol.startswith("/"):
        return None  # C may be degrees, and /s may be s or 1/s
    if "\\" in symbol or not re.search(r"[^\W\d]|[%°]", symbol):
        return None
    return unit_or_none(symbol)
