"""Verdicts as data, and the data behind the words of a snapshot that 0.1 wrote."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from uncdoc.assessment.dossier import Dossier
from uncdoc.findings.entry import Part
from uncdoc.provenance.snapshots.snapshot import Snapshot, StoredVerdict

# The words of 0.1. Its records cannot change, so nor may these when a page is reworded.
_REQUIREMENT_WORDS = {
    "Met": "met",
    "Not met": "not-met",
    "Indicative: within": "indicative",
    "Indicative: exceeded": "indicative",
}
_STAGE_SUBJECTS = {
    "Conformity": "calibration/conformity",
    "Conformity before adjustment": "calibration/conformity before",
    "Conformity after adjustment": "calibration/conformity after",
}
_TRACEABILITY_WORDS = ("unbroken", "incomplete", "not cited")  # its other words count findings
_UNTESTED_CMCS = "CMCs without a budget"
_ABSENT = "absent"


class VerdictDifference(NamedTuple):
    """One verdict whose outcome in a snapshot is not the one that the inputs give."""

    id: str
    stored: str
    evaluated: str


def outcomes_of(dossier: Dossier) -> dict[str, str]:
    """Every verdict by its id, with those of single points and single laboratories."""
    outcomes = {name: verdict.outcome for name, verdict in dossier.verdicts.items()}
    if certificate := dossier.calibration.certificate:
        for point in certificate.points:
            if point.decision:
                outcomes[point.verdict_id] = point.decision.outcome
    return outcomes | _laboratory_outcomes(dossier)


def laboratory_id(comparison: str, point_number: int, laboratory: str) -> str:
    """The id of the verdict on one laboratory at one point of a comparison."""
    return f"{Part.COMPARISON.named(comparison)}/{point_number}/{laboratory}"


def _laboratory_outcomes(dossier: Dossier) -> dict[str, str]:
    outcomes: dict[str, str] = {}
    for name, comparison in dossier.comparisons.by_id.items():
        for number, point in enumerate(comparison.points, 1):
            for laboratory, result in point.labs.items():
                outcomes[laboratory_id(name, number, laboratory)] = result.verdict
    return outcomes


def summary_ids(dossier: Dossier) -> list[str]:
    """The ids of the requirements, of the CMCs that are tested, and of the comparisons, in the files' order."""
    ids = [judged.id for judged in dossier.compliance.requirements]
    for name, entry in dossier.capabilities.entries.items():
        if entry.output or entry.evidence:
            ids.append(Part.CMC.named(name))
    return ids + [Part.COMPARISON.named(name) for name in dossier.comparisons.by_id]


def verdict_differences(stored: Snapshot, dossier: Dossier) -> list[VerdictDifference]:
    """How the verdicts in a snapshot differ from those of a dossier with the same inputs."""
    now = outcomes_of(dossier)
    if stored.outcomes is None:
        then = _outcomes_behind(stored.verdicts, dossier)
    else:
        # A later version may judge more kinds of thing, but never more requirements.
        then = {judged.id: _ABSENT for judged in dossier.compliance.requirements} | stored.outcomes
    pairs = [*then.items(), *_outcomes_of_lines(stored)]
    found = []
    for name, outcome in dict.fromkeys(pairs):
        evaluated = now.get(name, _ABSENT)
        if outcome != evaluated:
            found.append(VerdictDifference(name, stored=outcome, evaluated=evaluated))
    return found


def _outcomes_of_lines(stored: Snapshot) -> list[tuple[str, str]]:
    """What the printed words of requirements mean, where they are words that we know."""
    pairs = []
    for line in stored.verdicts.values():
        word = line.word.partition(",")[0]
        if line.id and word in _REQUIREMENT_WORDS:
            pairs.append((line.id, _REQUIREMENT_WORDS[word]))
    return pairs


def _outcomes_behind(verdicts: Mapping[str, StoredVerdict], dossier: Dossier) -> dict[str, str]:
    """The outcomes by id that the lines of 0.1 stand for. It listed each kind in the order of the files."""
    requirements, cmcs, comparisons, laboratories = [], [], [], []
    outcomes = {name: _ABSENT for name in _STAGE_SUBJECTS.values() if name in dossier.verdicts}
    for subject, verdict in verdicts.items():
        word = verdict.word
        if word in _REQUIREMENT_WORDS:
            requirements.append(_REQUIREMENT_WORDS[word])
        elif subject in _STAGE_SUBJECTS:
            outcomes[_STAGE_SUBJECTS[subject]] = word
        elif subject == "Traceability":
            if word in _TRACEABILITY_WORDS:
                outcomes["traceability"] = word
        elif subject.startswith("CMC: "):
            cmcs.append(word)
        elif not verdict.detail:
            laboratories.append(word)
        elif subject != _UNTESTED_CMCS:
            comparisons.append(word.lstrip("0123456789 "))
    ids = summary_ids(dossier)
    for part, words in ((Part.REQUIREMENT, requirements), (Part.CMC, cmcs), (Part.COMPARISON, comparisons)):
        outcomes |= _paired([name for name in ids if name.startswith(part.named(""))], words)
    outcomes |= _paired(list(_laboratory_outcomes(dossier)), laboratories)
    # This word stood in place of a CMC's own outcome, which is therefore not known.
    return {name: word for name, word in outcomes.items() if word != "comparison discrepant"}


def _paired(ids: Sequence[str], words: Sequence[str]) -> dict[str, str]:
    """Each id with its word. If their numbers differ, each gets a phrase that says so and matches no outcome."""
    if len(ids) != len(words):
        return dict.fromkeys(ids or ["verdicts"], f"one of {len(words)} where the inputs give {len(ids)}")
    return dict(zip(ids, words, strict=True))
