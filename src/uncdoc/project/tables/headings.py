"""What a heading says: a name, and perhaps a unit."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from uncdoc.errors import Invalid
from uncdoc.expression.unit_symbols import SYMBOLS
from uncdoc.expression.units import Unit, parse_unit

_BRACKETED = re.compile(r"(.*?\S)(\s*)(?:\(((?:[^()]|\([^()]*\))*)\)|\[([^\[\]]*)\])")
_EVERYDAY = "kg h s min m µm mm cm km Sm L bar barg bara mbar Pa hPa kPa psi Hz kHz kW kWh kN ppm degC"
_CAPITALS = {symbol.upper(): symbol for symbol in _EVERYDAY.split()}
_TRAILING = re.compile(r"(.*?\S)(?:\s+/\s*|\s*,\s*|\s+in\s+|\s*/?(?=[%°]))(\S.*)")


def unit_or_none(text: str, *, common: bool = False) -> Unit | None:
    """The unit in a text, if any. With `common` only everyday symbols count, so that no word passes for one."""
    words = re.findall(r"[^\W\d_]+", unicodedata.normalize("NFKC", text).replace("μ", "µ"))
    known = all(word in SYMBOLS or word + "3" in SYMBOLS or word in ("mmH", "inH", "O") for word in words)
    if not text or len(text) > 40 or (common and not known):
        return None
    try:
        return parse_unit(text)
    except Invalid:
        return None


def unit_in_capitals(text: str) -> Unit | None:
    """A unit in capitals, as loggers write `KG/H`. MG and MV may be milli or mega, and are not read."""
    words = re.findall(r"[^\W\d_]+", text)
    if not text.isupper() or len(text) < 2 or text == "MIN":  # alone, MIN is a minimum
        return None
    if not all(word in _CAPITALS for word in words):
        return None
    return unit_or_none(re.sub(r"[^\W\d_]+", lambda word: _CAPITALS[word[0]], text))


@lru_cache(maxsize=4096)
def split_heading(heading: str) -> tuple[str, str]:
    """`error (%)` as name and what may be its unit. `u(m)` is a function of m, and keeps its brackets."""
    heading = " ".join(heading.replace("（", "(").replace("）", ")").split())
    if len(heading) > 200:
        return heading, ""
    if match := _BRACKETED.fullmatch(heading):
        name = match[1]
        space = match[2]
        inside = (match[3] or match[4] or "").strip()
        of_symbol = match[3] and not space and re.fullmatch(r"[uUsc]_?[ic]?", name)
        if not of_symbol or (unit_or_none(inside, common=True) and not re.fullmatch(r"\w", inside)):
            return name, inside
        return heading, ""
    match = _TRAILING.fullmatch(heading)
    if match and unit_or_none(match[2], common=True):
        return match[1], match[2]
    return heading, ""


@lru_cache(maxsize=4096)
def _unspaced(name: str) -> str:
    """A name without the spaces, underscores and hyphens that people vary."""
    return re.sub(r"[\s_]+|(?<=\w)-(?=\w)", "", unicodedata.normalize("NFKC", name)).rstrip(":")


def matching(name: str, headings: Sequence[str]) -> list[int]:
    """The columns that `name` may mean, by the strictest comparison that finds any."""
    if not _unspaced(name):
        return []
    bare_names = [split_heading(heading)[0] for heading in headings]
    for fold in (str.strip, _unspaced, lambda text: _unspaced(text).casefold()):
        wanted = fold(name)
        for candidates in (headings, bare_names):
            found = [index for index, candidate in enumerate(candidates) if fold(candidate) == wanted]
            if found:
                return found
    return []


def units_row_entry(cell: str) -> str:
    """A cell of the units row without its brackets: `[mm]` as `mm`."""
    return cell[1:-1].strip() if cell[:1] + cell[-1:] in ("()", "[]") else cell
