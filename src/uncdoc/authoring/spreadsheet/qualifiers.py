"""What a heading says about the numbers below it: a unit, a power of ten, a basis, a width."""

import re
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache

from uncdoc.authoring.spreadsheet.coverage_factors import K_EQUALS, SIGMAS
from uncdoc.authoring.spreadsheet.roles import suggested_role
from uncdoc.expression.numbers import plain_text
from uncdoc.expression.units import Unit
from uncdoc.project.tables.headings import split_heading, unit_in_capitals, unit_or_none


class Basis(StrEnum):
    """What a relative amount is a percentage of."""

    UNSAID = ""
    VALUE = "value"
    SPAN = "span"


_OF_SPAN = re.compile(
    r"(?i)(?:\b(?:of|av|v\.|vom|der|de) ?(?:the )?|(?<=%) ?|(?<=ppm) )"
    r"(?:span|spenn|spanne|range|full.?scale|f\.?s\.?[do]?|url|måleområde\w*|endwert)(?!\w)"
)
_OF_VALUE = re.compile(
    r"(?i)\b(?:of (?:the )?(?:measured )?(?:reading|rdg|value)|rdg|av (?:avlest|målt)(?: verdi)?"
    r"|v(?:om|\.) ?m(?:ess)?w(?:ert)?|rel(?:ati[vf]\w*)?)\b\.?"
)
_POWER = re.compile(
    r"(?P<sign>[×x*·/]?) ?(?<![\d.,])(?:10(?:\^\(?|(?=-))|1?[eE](?=-))(?P<power>[-+]?\d\d?)\b"
)
_PARTS_IN = re.compile(r"(?i)parts? (?:in|per) 10\^(\d\d?)")
_FULL_WIDTH = re.compile(r"(?i)\b2 ?[·*]?a\b|\b(?:full|total)[ -]width|peak.to.peak|\bp-p\b|\bspannweite")
# Says nothing that the divisor, or the lack of any other qualifier, does not say.
_SELF_EVIDENT = re.compile(r"(?i)±|\+/?-|\b(?:68|9\d)(?:[.,]\d+)? ?%|\babs(?:olut\w*)?\b\.?|half.?width")
_BRACKETS = re.compile(r"\(((?:[^()]|\([^()]*\))*)\)|\[([^\[\]]*)\]")
_SYMBOL = re.compile(r"(?i)[a-zα-ω](?:_?[ijc])?|[uc]_?[ic]?\(\w{1,4}\)|\d+ ?g|[-–1]")
_IN = ("in", "i", "en", "em", "/")
_NO_UNITS = re.compile(r"(?i:in|min|[cu]_?[ic]|a[mst]?|da|des?|us)|[^VKWΩmgNJAFLs%‰]")  # words and symbols
_ALSO_WORDS = ("bar", "rad", "mil", "ton", "day", "year")
_UNIT_IN_WORDS = re.compile(
    r"(?i)\b(?:milli|mi[ck]ro|nano|kilo)(?:volt|kelvin|gram|ohm|amp|pascal|bar|se[ck]|lit|watt|newton|n)\w*"
    r"|(?<=\bin |\ben | i )(?:milli|mi[ck]ro|nano|kilo|thousand)\w+"
)
_FUNCTION = re.compile(r"(?<!\w)[uUsc]_?[ic]?$")


@dataclass(frozen=True)
class Qualifiers:
    """The parts of a heading, other than its name."""

    unit: Unit | None = None
    scale: float = 1.0
    basis: Basis = Basis.UNSAID
    full_width: bool = False
    unread: tuple[str, ...] = ()  # parts whose meaning is not known

    def in_words(self) -> list[str]:
        """A phrase for each qualifier, for the account of how a column was read."""
        parts = []
        if self.scale != 1:
            parts.append(f"times {self.scale:g}")
        if self.unit:
            parts.append(f"in {self.unit.text}")
        if self.basis:
            parts.append(f"as a percentage of the {self.basis}")
        if self.full_width:
            parts.append("as a full width")
        return parts


def take_basis(text: str) -> tuple[str, Basis]:
    """A text without its basis, and that basis: `0.1 % of span` gives `0.1 %` and the span."""
    for pattern, basis in ((_OF_SPAN, Basis.SPAN), (_OF_VALUE, Basis.VALUE)):
        if pattern.search(text):
            return pattern.sub("", text).strip(), basis
    return text, Basis.UNSAID


def with_powers(text: str) -> str:
    """The text with `x 0.001` and `parts in 10^6` as powers of ten, and `parts per million` as ppm."""
    text = _PARTS_IN.sub(r"10^-\1", text)
    text = re.sub(r"(?i)parts per million", "ppm", text)
    text = re.sub(r"\bin (?=10\^|1[eE]-)", "", text)
    text = re.sub(r"(?<!\w)[×x*] ?0[.,](0*1)\b", lambda match: f"×10^-{len(match[1])}", text)
    return re.sub(r"(?<!\w)[×x*] ?1(00+)\b", lambda match: f"×10^{len(match[1])}", text)


@lru_cache(maxsize=1024)
def qualifiers(heading: str) -> Qualifiers:
    """What a heading says about the numbers below it. Each part is taken out of the text as it is read."""
    text, basis = take_basis(" ".join(plain_text(heading[:300]).split()))
    text, widths = _FULL_WIDTH.subn("", text)
    text = with_powers(text)
    scale = 1.0
    unread = []
    if power := _POWER.search(text):
        scale = 10.0 ** int(power["power"])
        if scale > 1 and power["sign"] not in ("", "/"):
            unread.append(power[0].strip())  # 'u × 10⁶' is written both for millions and for millionths
        rest = text[power.end() :].strip()
        if unit_or_none(rest):
            rest = f"[{rest}]"
        text = f"{text[: power.start()]} {rest}"
    for pattern in (K_EQUALS, SIGMAS, _SELF_EVIDENT):
        text = pattern.sub("", text)
    unit, remarks = _unit_and_remarks(text.strip())
    return Qualifiers(
        unit=unit, scale=scale, basis=basis, full_width=bool(widths), unread=(*unread, *remarks)
    )


def _unit_and_remarks(text: str) -> tuple[Unit | None, list[str]]:
    """The unit that a heading names, and the parts of it that were not understood."""
    unit = None
    remarks = []
    for match in _BRACKETS.finditer(text):
        inside = (match[1] or match[2] or "").strip(" ,;")
        is_argument = bool(match[1] and _FUNCTION.search(text[: match.start()]))  # u(m) is not in metres
        in_brackets = _unit(inside, common=is_argument)
        if in_brackets and not (is_argument and re.fullmatch(r"\w", inside)):
            unit = in_brackets
        elif inside and not is_argument and not _SYMBOL.fullmatch(inside):
            remarks.append(inside)
            unit = unit or _unit(inside.split()[0], common=True)  # '% of setpoint' is in % at least
    outside = _BRACKETS.sub("", text).strip(" ,")
    unit = unit or _unit(split_heading(outside)[1], common=True)
    if unit is None:
        unit, unsure = _unbracketed(outside)
        remarks += unsure
    if unit is None and "%" in outside:
        unit = unit_or_none("%")
    if basis_words := re.search(r"(?:(?:%|ppm) (?:of|av)|\bper) .*", outside):
        remarks.append(basis_words[0])
    return unit, remarks


def _unbracketed(text: str) -> tuple[Unit | None, list[str]]:
    """The unit of `Limit mK` or `Limite en µm`, and words that may be a unit or something else."""
    unsure = _UNIT_IN_WORDS.findall(text)
    # Set the unit apart in `Limit/mK` and `limit_mK`.
    text = re.sub(
        r"^(\w+)/(?=\S+$)", lambda match: f"{match[1]} / " if suggested_role(match[1]) else match[0], text
    )
    text = re.sub(r"(?<=\w{3})_|(?<=\bu)_(?=[mµnk][A-Z]|ppm)", " ", text)
    words = [word.strip(",.:;") for word in text.split()]
    for place in reversed(range(len(words))):
        word = words[place]
        before = words[place - 1].lower() if place else ""
        unit = _unit(word, common=True)
        if not (unit and unit.parts) or _NO_UNITS.fullmatch(word):
            continue
        if re.search(r"\d$|^(type|typ|per|x|dev\w*)$", before):
            continue
        if re.fullmatch(r"\w\d", word) or not (place or unit.is_share):
            continue  # the name of a column, such as T1 or uA
        follows_role = bool(suggested_role(" ".join(words[:place])))
        may_be_symbol = bool(re.fullmatch(r"[ud]?\w", word))
        is_doubtful = may_be_symbol or word in _ALSO_WORDS
        if before in _IN or not is_doubtful or (follows_role and not may_be_symbol):
            return unit, unsure
        if follows_role:
            unsure.append(word)
    return None, unsure


def _unit(text: str, *, common: bool) -> Unit | None:
    if re.fullmatch(r"\w_?i|[-–a]|\d(?! ?/).*", text):  # (Ci) is no curie, and (1g) no gram
        return None
    return unit_or_none(text.removeprefix("in "), common=common or len(text) < 2) or unit_in_capitals(text)
