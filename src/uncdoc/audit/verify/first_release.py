"""The sentences in which uncdoc 0.1.0 gave verdicts. They can never change, so they are checked exactly."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from uncdoc.audit.verify.printed import NUMBER, Numeral, Printed
from uncdoc.audit.verify.stated_verdicts import quoted_verdicts
from uncdoc.errors import listed
from uncdoc.provenance.snapshots.snapshot import Snapshot

VERSION = "0.1.0"
_LABELS = {"": "Results", "before": "Results before adjustment", "after": "Results after adjustment"}
_LIMITS_CLAUSE = re.compile(
    r"Verdicts:\s+(?P<tally>[\w\s,]{1,80});\s+see\s+§\s*\d+(?:,\s+p\.\s*\d+)?\s*\.\s*(?P<status>Met|Not\s+met|Not\s+shown)"
)
_REQUIREMENT = re.compile(rf"U\s*=\s*({NUMBER})\s([^\s\d,]+),\s+limit\s+({NUMBER})\s\2\.")


def conformity_sentences(results: Any) -> dict[str, str]:
    """For each stage of a certificate that judges its points, the outcomes in the words of 0.1.0."""
    stages: dict[str, list[tuple[str, str]]] = {}
    for point in results.get("calibration", {}).get("points", ()):
        outcome = (point.get("conformity") or {}).get("outcome") or "not judged"
        stages.setdefault(point["stage"] or "", []).append((str(point["point"]), outcome))
    sentences = {}
    for stage, points in stages.items():
        if any(outcome != "not judged" for _, outcome in points):
            sentences[stage] = _sentence(points)
    return sentences


def _sentence(points: list[tuple[str, str]]) -> str:
    """Such as 'Pass at points 1 and 2. Fail at point 3.', from each point's label and outcome."""
    by_outcome: dict[str, list[str]] = {}
    for label, outcome in points:
        by_outcome.setdefault(outcome.capitalize(), []).append(label)
    if len(by_outcome) == 1 and len(points) > 1:
        [word] = by_outcome
        return f"{word} at all {len(points)} points."
    parts = []
    for word, labels in by_outcome.items():
        noun = "points" if len(labels) > 1 else "point"
        parts.append(f"{word} at {noun} {listed(labels)}.")
    return " ".join(parts)


def first_release_differences(
    pages: Printed, results: Any, own: Snapshot, earlier: Sequence[Snapshot]
) -> Iterator[str]:
    """How pages that claim 0.1.0 differ from what it printed for these results."""
    if own.outcomes is not None:
        yield f"it claims uncdoc {VERSION}, which did not write such a manifest"
    sentences = conformity_sentences(results)
    for stage, sentence in sentences.items():
        if not pages.find(f"{_LABELS[stage]} {sentence}"):
            yield f"its statement of conformity does not read '{sentence}'"
        is_final = stage == (results["calibration"]["points"][-1]["stage"] or "")
        label = "Conformity after adjustment" if stage == "after" else "Conformity"
        if is_final and not pages.find(f"{label} {sentence}"):
            yield f"its cover does not give the conformity as '{sentence}'"
    yield from _requirements(pages, results, earlier)
    for found in _LIMITS_CLAUSE.finditer(pages.text):
        tally = " ".join(found["tally"].split())
        status = " ".join(found["status"].split())
        is_missed = "not met" in tally
        if is_missed != (status == "Not met") or (status == "Met" and " met" not in tally):
            yield f"{pages.reads(*found.span('status'))}, but the verdicts of that clause are {tally}"


def _requirements(pages: Printed, results: Any, earlier: Sequence[Snapshot]) -> Iterator[str]:
    """Each `U = 0.7 %, limit 1.5 %.` that is no requirement's. The ratio of the two is the same in any unit."""
    ratios = [one["U"] / one["limit"] for one in results.get("requirements", ()) if one.get("limit")]
    quoted = Printed(quoted_verdicts(earlier))
    for found in _REQUIREMENT.finditer(pages.text):
        U, limit = Numeral(found[1]), Numeral(found[3])
        slack = U.step + 1e-3 * U.value  # U may be rounded up, and a limit has four digits
        is_judged = any(abs(U.value - ratio * limit.value) <= slack for ratio in ratios)
        if limit.value and not is_judged and not quoted.find(found[0]):
            yield f"{pages.reads(*found.span())}, but no requirement has that U and that limit"
