"""What each column of a budget table holds, told from its heading in English or Norwegian."""

import re
import unicodedata
from collections.abc import Mapping, Sequence

from uncdoc.errors import Problems, Where, listed, nearest, quoted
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
    "note": "remark",
}
DERIVED = "derived"  # numbering, shares and squares: nothing that the budget needs

_U = r"(uncert\w*|unc\b|usikkerhet\w*|usikk\b)"
# The first that fits decides. A later role of the same name is a weaker claim to it.
_PATTERNS = [
    (
        DERIVED,
        r"^(no|nr|#|pos|row|rad|item no)$|index|indeks|share|andel|varian[cs]|squared|kvadr|[\w)\]] ?\^ ?[24]",
    ),
    (DERIVED, r"percent(age)? (of|contrib)|% ?(of total|av total|contrib|bidrag)|significance|^rank"),
    ("dof", r"freedom|frihet|^(d ?o ?f|df|[νv]|nu)( ?(i|eff))?\b"),
    ("distribution", r"distr|fordeling|^(dist|pdf|shape)\b"),
    (
        "contribution",
        r"contribution|^contrib\b|bidrag|\bu ?i? ?\(y\)|^\|?c ?i?\|? ?[*·×x]? ?u|^u ?i? ?[*·×x] ?c",
    ),
    ("sensitivity", r"sensitiv|følsomhet|folsomhet|^sens\b|^c ?i?( ?\(.*\))?$"),
    ("divisor", r"divis|divid|deletall|delefaktor|nevner|coverage f|dekningsf|^(div|k|k factor|k faktor)$"),
    ("source", rf"source|kilde|contributor|^({_U} ?)?(component|komponent)"),
    ("type", r"^(eval\w* |uncertainty )?type\b|^a ?/ ?b$|^evaluation$"),
    ("unit", r"^(units?|enhet(er)?|benevning|uom)\b|\bunits?$|enhet$"),
    ("standard", rf"\b(standard|std|st) ?{_U}|^u ?i? ?\(x ?i?\)|^u ?i$"),
    ("uncertainty", rf"{_U}|±|\+/-|half ?width|semi ?range|halvbredde|^(limits?|grense\w*|toleran[cs]e|u)\b"),
    ("symbol", r"^symbol"),
    ("value", r"value|verdi|estimat|^x ?i?$"),
    ("source", r"quantity|størrelse|^(input|inngang|influence|påvirkning|parameter|name|navn|item|effect)"),
    ("source", r"descr|beskriv"),
    ("uncertainty", r"^(magnitude|size|spec\w*|error|feil|accuracy|nøyaktighet)\b"),
    ("sensitivity", r"coeff|koeff"),
    ("note", r"^(comment|remark|note|kommentar|merknad|reference|referanse|basis)"),
]


def plain(text: str) -> str:
    """Lower case, with subscripts and squares spelled out and single spaces between words."""
    normal = unicodedata.normalize("NFKC", text.replace("²", "^2").replace("⁴", "^4")).lower()
    return " ".join(re.sub(r"[_.:]|(?<=\w)-(?=\w)", " ", normal).split())


def claim(heading: str) -> tuple[str, int]:
    """The role that a heading suggests, and its rank: the lower the surer."""
    if len(heading) > 120:
        return "", 0
    # A unit or a remark in brackets says nothing of the role, and m² is no variance.
    whole = plain(heading)
    name = re.sub(r"(?<=\S) [(\[].*[)\]]$| / .*", "", whole)
    for text in (name, whole):
        for rank, (role, pattern) in enumerate(_PATTERNS):
            if re.search(pattern, text):
                return role, rank
    return "", 0


def count_roles(headings: Sequence[str], mapping: Mapping[str, str]) -> int:
    """How much a row looks like the header of a budget."""
    found = {claim(heading)[0] for heading in headings[:60] if heading} - {"", DERIVED}
    return len(found) + 2 * sum(bool(matching(heading, headings)) for heading in mapping.values())


def assign(headings: Sequence[str], mapping: Mapping[str, str], where: Where) -> dict[int, str]:
    """The role of each column that has one. Only 'unit' and 'note' may be had by several."""
    problems = Problems()
    roles = _mapped(headings, mapping, where, problems)
    claims: dict[str, list[tuple[int, int]]] = {}
    for index, heading in enumerate(headings):
        role, rank = claim(heading)
        if role and role not in mapping and index not in roles:
            claims.setdefault(role, []).append((rank, index))
    for role, ranked in claims.items():
        ranked.sort()
        (best, first), *others = ranked
        rivals = [index for rank, index in others if rank == best]
        if role in ("unit", "note", DERIVED):
            roles |= {index: role for _, index in ranked}
        elif role == "source":
            roles |= {index: "note" for _, index in others} | {first: role}
        elif role == "contribution" and rivals:  # the other is its share of the total
            roles[next((i for i in (first, *rivals) if "%" not in headings[i]), first)] = role
        elif role == "uncertainty" and [headings[i].split()[0] for i in (first, *rivals)][1:] == ["u"]:
            roles |= {first: role} | ({} if "standard" in {*claims, *mapping} else {rivals[0]: "standard"})
        elif rivals:
            problems.add(
                where,
                f"The {role} may be in the column {listed((quoted(headings[i]) for i in (first, *rivals)), 'or')}.",
                f'Say which, as in --map "{role}={letters(first)}" (a heading, or a column\'s letter).',
            )
        else:
            roles[first] = role
    problems.raise_any()
    return roles


def _mapped(
    headings: Sequence[str], mapping: Mapping[str, str], where: Where, problems: Problems
) -> dict[int, str]:
    roles: dict[int, str] = {}
    for role, heading in mapping.items():
        by_letter = [index for index in range(len(headings)) if letters(index) == heading.strip()]
        found = (
            [i for i, own in enumerate(headings) if own == heading]
            or by_letter
            or matching(heading, headings)
        )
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
    return roles
