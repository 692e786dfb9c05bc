"""Whether pages that another uncdoc made show the dossier's verdicts."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from uncdoc.audit.verify.printed import Printed, squeezed
from uncdoc.provenance.snapshots.snapshot import Snapshot, StoredVerdict

Verdicts = Mapping[str, StoredVerdict]  # by subject, in the words of the version that made the pages
# The words that releases have printed for verdicts. A word may be added here, but none removed.
_WORDS = (
    *("not met", "met", "indicative: within", "indicative: exceeded"),
    *("conditional pass", "conditional fail", "pass", "fail"),
    *("not supported", "supported", "declared only", "comparison discrepant"),
    *("unbroken", "incomplete", "not cited"),
    *("consistent", "inconsistent", "discrepant", "inconclusive", "excess scatter"),
)
_VERDICTS = re.compile(r"(?i)\b(" + "|".join(_WORDS).replace(" ", r"\s+") + r")\b")
_REQUIREMENTS = re.compile(r"Not\s+met|\bMet\b|Indicative:\s+(?:within|exceeded)")
_DECISIONS = re.compile(
    r"(?i)\b(?:conditional\s+)?(?:pass|fail)\b|\b(?:consistent|discrepant|inconclusive)\b"
)
_VARIABLE = r"[\d.]*\d|" + "|".join(map(squeezed, _WORDS))
_NEAR = 160  # characters within which a row gives its verdict
_CONTEXT = 24  # characters before a verdict that fix its place


def decision_after(pages: Printed, position: int) -> str:
    """The verdict on a point or a laboratory that follows in its row, or nothing."""
    found = _DECISIONS.search(pages.text, position, position + _NEAR // 2)
    return _word(found[0]) if found else ""


def quoted_verdicts(earlier: Sequence[Snapshot]) -> list[str]:
    """The sentences of the last revision's verdicts, which the list of changes since then may quote."""
    if not earlier:
        return []
    return [verdict.detail for verdict in earlier[-1].verdicts.values()]


def summary_differences(pages: Printed, own: Verdicts, today: Printed) -> Iterator[str]:
    """Each line of the summary that is not as in the manifest, which keeps it as its version worded it."""
    text = _folded(pages.text)
    today_text = _folded(today.text)
    # Where each character of `text` stands on the pages.
    places = [found.start() for found in re.finditer(r"[^\s_\u00ad]", pages.text.lower())]
    lines = {subject: line for subject, line in own.items() if line.detail}
    words_after: dict[str, set[str]] = defaultdict(set)  # namesakes may have the same detail
    for subject, line in lines.items():
        words_after[_key(subject) + _folded(line.detail)].add(_folded(line.word))
    for subject, line in lines.items():
        word = _folded(line.word)
        if word not in text and word in today_text:
            yield f"no page has the verdict '{line.word}' on {subject}"
        for found in re.finditer(_with_any_figures(subject, line.detail), text):
            if found[0] not in words_after:
                start = places[found.start() + len(_key(subject))]
                end = places[found.end() - 1] + 1
                shown = " ".join(pages.text[start:end].split())
                yield f"the verdict on {subject} reads '{shown}', but it is '{line.detail}'"
                continue
            shown = _verdict_at(text, found.end())
            if shown and not text.startswith(tuple(words_after[found[0]]), found.end()):
                yield f"the verdict on {subject} reads '{shown}', but it is '{line.word}'"


def _with_any_figures(subject: str, detail: str) -> str:
    """A pattern for a line of the summary, in which its figures and verdicts may be any."""
    fixed = re.split(_VARIABLE, _folded(detail))
    return re.escape(_key(subject)) + f"(?:{_VARIABLE})".join(map(re.escape, fixed))


def _verdict_at(text: str, position: int) -> str:
    """The verdict that begins at a position of a folded text, or nothing."""
    for word in _WORDS:
        if text.startswith(squeezed(word), position):
            return word
    return ""


def requirement_differences(pages: Printed, own: Verdicts, last: Verdicts) -> Iterator[str]:
    """Each verdict after a requirement's name that is neither its own nor that of the `last` revision."""
    words = {subject: line.word for subject, line in own.items() if _REQUIREMENTS.match(line.word)}
    for found in _REQUIREMENTS.finditer(pages.text):
        before = pages.text[max(0, found.start() - _NEAR) : found.start()]
        row = _folded(_REQUIREMENTS.split(before)[-1])  # since the verdict before this one
        named = [subject for subject in words if _key(subject) in row]
        allowed = [words[subject] for subject in named]
        following = _REQUIREMENTS.search(pages.text, found.end(), found.end() + _NEAR)
        if following and _is_among(following[0], allowed):  # a row of the changes
            allowed += [last[subject].word for subject in named if subject in last]
        # The changes also list requirements that are gone, whose names may hold another's.
        allowed += [last[subject].word for subject in last.keys() - own.keys() if _key(subject) in row]
        if named and not _is_among(found[0], allowed):
            yield f"{pages.reads(*found.span())}, but the verdict on {named[0]} is '{words[named[0]]}'"


def differences_in_place(pages: Printed, today: Printed) -> Iterator[str]:
    """Each verdict that follows the same words as one on today's pages, and is another."""
    places: dict[str, set[str]] = defaultdict(set)
    for found in _VERDICTS.finditer(today.text):
        places[today.before(found.start(), _CONTEXT)].add(_word(found[0]))
    for found in _VERDICTS.finditer(pages.text):
        right = places.get(pages.before(found.start(), _CONTEXT))
        # Whether a clause is met follows the checks that a version makes. A requirement is found by its subject.
        follows_checks = _word(found[0]) in ("met", "not met")
        if right and _word(found[0]) not in right and not follows_checks:
            yield f"{pages.reads(*found.span())}, where the inputs give '{min(right)}'"


def _is_among(printed: str, stored: Iterable[str]) -> bool:
    """Whether one of the stored verdicts begins so. 'Met' is also the start of 'Met, in doubt'."""
    return any(squeezed(word).startswith(squeezed(printed)) for word in stored)


def _folded(text: str) -> str:
    return squeezed(text).lower()


def _word(text: str) -> str:
    return " ".join(text.lower().split())


def _key(subject: str) -> str:
    """A subject as it is found on a page, without the number that tells it from a namesake."""
    return _folded(re.sub(r" \(\d+\)$", "", subject))
