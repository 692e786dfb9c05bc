"""What the words in a table suggest. They decide only what its arithmetic leaves open."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from uncdoc.errors import Problems, Where, listed, nearest, quoted
from uncdoc.gum.distributions import BOUNDED
from uncdoc.project.tables.grid import letters
from uncdoc.project.tables.headings import matching

ROLES = {
    "source": "source of uncertainty",
    "symbol": "symbol",
    "value": "value",
    "unit": "unit",
    "uncertainty": "uncertainty as given, before the divisor",
    "type": "type of evaluation",
    "distribution": "distribution",
    "divisor": "divisor",
    "standard": "standard uncertainty",
    "sensitivity": "sensitivity coefficient",
    "contribution": "contribution",
    "dof": "degrees of freedom",
    "include": "whether the row counts",
    "note": "remark",
}
DERIVED = "derived"  # numbering, shares of the variance and squares: nothing that the budget needs
DIVISORS = {name: shape.divisor for name, shape in BOUNDED.items()}
NEGLIGIBLE = re.compile(r"negl\w*|ubetydelig|vernachl\w*|insignificant|[~≈] ?0")
# ¥ is ∞ in the Symbol font.
INFINITE = re.compile(r"[+>]?\s*(∞|inf\w*|uendelig|unendlich|oo|large|¥)|>\s*\d{3,}|1e\+?\d\d+")

_DISTRIBUTIONS = {
    "rectangular": r"rect|rekt|rechte|rechth|rettang|retang|uniform|gleich|firkant|square\b|r$",
    "triangular": r"tri(ang|$| )|trekant|dreieck|driehoek",
    "arcsine": r"arc ?sin|arkus|u$|u ?(shape|form|förm)",
    "normal": r"norm(al[e]?|aal)?\b|gau(ss|ß)|student|n\b(?!/)|t[ -]\w",
}
_U = r"(uncert\w*|unc\b|usikkerhet\w*|usikk\b)"
# The first that fits decides. A later role of the same name is a weaker claim to it.
_PATTERNS = [
    (
        DERIVED,
        r"^(no|nr|#|pos|row|rad|item no)$|index|indeks|share|andel|varian[cs]|squared|kvadr|[\w)\]] ?\^ ?[24]",
    ),
    (DERIVED, r"percent(age)? (of|contrib)|% ?(of total|av total|contrib|bidrag)|significance|^rank"),
    ("dof", r"freedom|frihet|freiheit|libert[éa]|^(d ?o ?f|d ?f|g ?l|d ?d ?l|fg|[νv]|nu)( ?(i|eff))?\b"),
    ("include", r"^(includ\w*|use[d]?|active|inkluder\w*|ta med) ?\??$|^includ\w* in"),
    ("distribution", r"distr|fordeling|^(dist|pdf|shape)\b"),
    (
        "contribution",
        r"contribution|^contrib\b|bidrag|\bu ?i? ?\(y\)|^\|?c ?i?\|? ?[*·×x]? ?u|^u ?i? ?[*·×x] ?c",
    ),
    ("sensitivity", r"sensitiv|følsomhet|folsomhet|^sens\b|^c ?i?( ?\(.*\))?$"),
    (
        "divisor",
        r"\bdivis|\bdivid|deletall|delefaktor|nevner|coverage f|dekningsf|^(div|k|k factor|k faktor)$",
    ),
    ("source", rf"source|kilde|contributor|^({_U} ?)?(component|komponent)"),
    ("type", r"^(eval\w* |uncertainty )?type\b|^a ?/ ?b$|^evaluation$"),
    ("unit", r"^(units?|enhet(er)?|benevning|uom)\b|\bunits?$|enhet$"),
    ("standard", rf"\b(standard|std|st) ?{_U}|^u ?i? ?\(x ?i?\)|^u ?i$|^u ?i ?\(\w+\)"),
    ("uncertainty", rf"{_U}|±|\+/-|half ?width|semi ?range|halvbredde|^(limits?|grense\w*|toleran[cs]e|u)\b"),
    ("symbol", r"^symbol"),
    ("value", r"value|verdi|estimat|^x ?i?$"),
    ("source", r"quantity|størrelse|^(input|inngang|influence|påvirkning|parameter|name|navn|item|effect)"),
    ("source", r"descr|beskriv"),
    ("uncertainty", r"^(magnitude|size|spec\w*|error|feil|accuracy|nøyaktighet)\b"),
    ("sensitivity", r"coeff|koeff"),
    ("note", r"^(comment|remark|note|kommentar|merknad|reference|referanse|basis)"),
]
WEAKEST = len(_PATTERNS)


class Claim(NamedTuple):
    """The role that a heading suggests, and how surely: the lower its rank, the surer."""

    role: str = ""
    rank: int = 0


def plain(text: str) -> str:
    """A text in lower case, with subscripts and squares spelled out and single spaces between words."""
    normal = unicodedata.normalize("NFKC", text.replace("²", "^2").replace("⁴", "^4")).lower()
    return " ".join(re.sub(r"[_.:]|(?<=\w)-(?=\w)", " ", normal).split())


@lru_cache(maxsize=4096)
def claim(heading: str) -> Claim:
    """A heading's claim to a role. The role is empty if the heading suggests none."""
    if len(heading) > 120:  # a sentence
        return Claim()
    # A unit or a remark in brackets says nothing of the role, and m² is no variance.
    whole = plain(heading)
    name = re.sub(r"(?<=\S) [(\[].*[)\]]$| / .*", "", whole)
    for text in (name, whole):
        for rank, (role, pattern) in enumerate(_PATTERNS):
            if re.search(pattern, text):
                return Claim(role, rank)
    return Claim()


def suggested_role(heading: str) -> str:
    """The role that a heading suggests, or nothing."""
    return claim(heading).role


def count_roles(headings: Sequence[str], mapping: Mapping[str, str]) -> int:
    """How many roles a row's cells suggest, which shows whether it heads a budget. One from --map counts twice."""
    suggested = {suggested_role(heading) for heading in headings[:60] if heading} - {"", DERIVED}
    given = [heading for heading in mapping.values() if matching(heading, headings)]
    return len(suggested) + 2 * len(given)


def distribution_in(cell: str) -> str:
    """The distribution that a short text names. A lone T may be triangular or Student's t, and is not read."""
    text = re.sub(r"distri\w*|fordeling|verteilung|\b(type )?[ab]\b|\bloi\b", "", plain(cell[:60]))
    text = text.strip(" ,(/")
    for name, pattern in _DISTRIBUTIONS.items():
        if re.match(pattern, text):
            return name
    return ""


def answer(cell: str) -> bool | None:
    """Whether a cell in a column such as 'Include?' says yes. None if it says neither yes nor no."""
    text = plain(cell)
    if text in ("yes", "y", "ja", "j", "oui", "si", "sí", "true", "x", "✓", "1"):
        return True
    if text in ("no", "n", "nei", "nein", "nej", "non", "false", "0"):
        return False
    return None


def mapped(headings: Sequence[str], mapping: Mapping[str, str], where: Where) -> dict[int, str]:
    """The roles that --map gives, by column."""
    problems = Problems()
    roles: dict[int, str] = {}
    for role, heading in mapping.items():
        exact = [index for index, text in enumerate(headings) if text == heading]
        by_letter = [index for index in range(len(headings)) if letters(index) == heading.strip()]
        found = exact or by_letter or matching(heading, headings)
        if role not in ROLES:
            problems.add(
                where,
                f"--map has no role {quoted(role)}.",
                f"{nearest(role, ROLES)}Use {listed(ROLES, 'or')}.",
            )
        elif len(found) == 1 and found[0] not in roles:
            roles[found[0]] = role
        elif found:
            cause = f"--map {role}: {quoted(heading)} is several columns, or has a role already."
            problems.add(where, cause, "Give each role a column of its own, by its letter.")
        elif heading.strip():  # `role=` says that the sheet has no such column
            problems.add(
                where,
                f"--map {role}: there is no column {quoted(heading)}.",
                f"{nearest(heading, headings)}The headings are {listed(map(quoted, filter(None, headings)))}.",
            )
    problems.raise_any()
    return roles
