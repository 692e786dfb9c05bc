"""Two snapshots compared by meaning."""

import math
import re
from dataclasses import dataclass

from uncdoc.assessment.calibration.results import AFTER, BEFORE, CALIBRATION, TRACEABLE, verdict_id
from uncdoc.provenance.differences.attribution import Attribution, Cause
from uncdoc.provenance.differences.changes import Change, changes
from uncdoc.provenance.differences.numbers import RELATIVE, same_estimate
from uncdoc.provenance.differences.parts import causes_by_parts
from uncdoc.provenance.snapshots.snapshot import Figure, Snapshot, StoredVerdict
from uncdoc.report import figures


@dataclass(frozen=True)
class ResultChange:
    """One result in two snapshots, with the causes of any change in its U."""

    id: str
    before: Figure | None
    after: Figure | None
    changed: bool
    causes: tuple[Cause, ...] = ()

    @property
    def title(self) -> str:
        """The result's title, from the later snapshot if it has the result."""
        figure = self.after or self.before
        return figure.title if figure else self.id

    @property
    def summary(self) -> str:
        """The change in a sentence: `U rose from 0.219 % to 0.241 %; 94 % of that from …`"""
        before, after = self.before, self.after
        if not before or not after:
            return "The result is new." if after else "The result is no longer given."
        if before.si_unit != after.si_unit:
            return "The result is another kind of quantity."
        old = before.U * before.si_factor / after.si_factor
        if math.isclose(old, after.U, rel_tol=RELATIVE):
            return "U is unchanged."
        movement = _from_to(old, after.U, after.unit)
        text = f"U rose {movement}" if old < after.U else f"U fell {movement}"
        if before.relative and after.relative and not math.isclose(before.relative, after.relative):
            text += f" (relative: {_from_to(100 * before.relative, 100 * after.relative, '%')})"
        main = max(self.causes, key=lambda cause: cause.share or 0, default=None)
        if not main or not main.share:
            return f"{text}."
        if main.share > 1.005:
            return f"{text}, because of {main.text}; other changes worked against that."
        if main.share > 0.9995:
            return f"{text}; all of that from {main.text}."
        return f"{text}; {percent(main.share)} of that from {main.text}."


@dataclass(frozen=True)
class VerdictChange:
    """One verdict in two snapshots."""

    subject: str
    before: StoredVerdict | None
    after: StoredVerdict | None
    changed: bool


@dataclass(frozen=True)
class Difference:
    """Two snapshots side by side: what they state, give, conclude and find."""

    changes: tuple[Change, ...]
    results: tuple[ResultChange, ...]  # all of them
    verdicts: tuple[VerdictChange, ...]  # all of them
    findings: tuple[Change, ...]

    @property
    def differs(self) -> bool:
        """Whether anything differs in meaning."""
        moved = any(result.changed for result in self.results) or any(
            verdict.changed for verdict in self.verdicts
        )
        return bool(self.changes or self.findings or moved)


def compare(old: Snapshot, new: Snapshot) -> Difference:
    """What differs between two snapshots, with the causes of each change in a result's U."""
    stated = changes(old.stated, new.stated)
    attribution = Attribution(old, new, stated)
    results = []
    for name in new.results | old.results:
        before, after = old.results.get(name), new.results.get(name)
        changed = not same_figure(before, after)
        causes: tuple[Cause, ...] = ()
        if changed and before and after and before.si_unit == after.si_unit:
            is_of_budget = "/" not in name  # as `figures_of` names them
            causes = attribution.causes(name) if is_of_budget else causes_by_parts(before, after)
        results.append(ResultChange(id=name, before=before, after=after, changed=changed, causes=causes))
    verdicts = _verdict_changes(old, new)
    findings = []
    for key in new.findings | old.findings:
        then, now = old.findings.get(key), new.findings.get(key)
        if then != now:
            findings.append(Change(path=("findings", key), subject=key, before=then, after=now))
    return Difference(
        changes=stated, results=tuple(results), verdicts=tuple(verdicts), findings=tuple(findings)
    )


def _verdict_changes(old: Snapshot, new: Snapshot) -> list[VerdictChange]:
    """The verdicts in pairs: by id, and otherwise by subject, since a new limit changes an id and 0.1 kept none."""
    unpaired = dict(old.verdicts)
    subjects = {verdict.id: subject for subject, verdict in unpaired.items() if verdict.id}
    by_id = {}
    for subject, verdict in new.verdicts.items():
        # A laboratory's verdict has no detail. Its id has the number of its point, which may have moved.
        if verdict.detail and subjects.get(verdict.id) in unpaired:
            by_id[subject] = unpaired.pop(subjects[verdict.id])
    found = []
    for subject, after in new.verdicts.items():
        before = by_id.get(subject) or unpaired.pop(subject, None)
        changed = before is None or _verdict_differs(before, after, old, new)
        found.append(VerdictChange(subject, before=before, after=after, changed=changed))
    for subject, before in unpaired.items():
        found.append(VerdictChange(subject, before=before, after=None, changed=True))
    return found


def _verdict_differs(before: StoredVerdict, after: StoredVerdict, old: Snapshot, new: Snapshot) -> bool:
    """Whether a verdict has changed in substance. Where a snapshot has no outcomes, its words decide."""
    outcome_before = (old.outcomes or {}).get(before.id)
    if not (outcome_before and new.outcomes):
        return before.word != after.word
    if _points_not_passed(after.id, old) != _points_not_passed(after.id, new):
        return True
    # With the same findings, another word for the same outcome is only a rewording.
    if old.findings == new.findings and _has_one_word(after.id, new):
        return outcome_before != new.outcomes[after.id]
    return before.word != after.word


def _points_not_passed(statement: str, snapshot: Snapshot) -> dict[str, str]:
    """The outcome of each point that has not passed, under one statement of conformity.

    The statement's word is only the worst of them, and stays when one more point fails.
    """
    stages = {verdict_id(stage): stage for stage in (BEFORE, "", AFTER)}
    found = {}
    for name, outcome in (snapshot.outcomes or {}).items():
        if name.startswith(CALIBRATION) and name not in (*stages, TRACEABLE) and outcome != "pass":
            staged = re.search(f"/({BEFORE}|{AFTER}) ", name)
            stage = staged[1] if staged else ""
            if stages.get(statement) == stage:
                found[name] = outcome
    return found


def _has_one_word(name: str, snapshot: Snapshot) -> bool:
    """Whether the outcome says all that its word does. Others print a count, or 'within' and 'exceeded'."""
    outcome = (snapshot.outcomes or {}).get(name)
    return outcome not in (None, "indicative", "discrepant", "inconclusive")


def same_figure(a: Figure | None, b: Figure | None) -> bool:
    """Whether two results are the same in SI, but for the last bits."""
    if not a or not b or a.si_unit != b.si_unit:
        return False
    return (
        math.isclose(a.u * a.si_factor, b.u * b.si_factor, rel_tol=RELATIVE)
        and math.isclose(a.U * a.si_factor, b.U * b.si_factor, rel_tol=RELATIVE)
        and same_estimate(a.si_value, b.si_value, b.U * b.si_factor)
    )


def percent(fraction: float) -> str:
    """A fraction in per cent, with a decimal where it would otherwise read as none or all."""
    is_whole = 0.0095 < abs(fraction) < 0.99 or abs(fraction) > 0.9995
    decimals = 0 if is_whole else 1
    return f"{figures.fixed(100 * fraction, decimals)} %"


def _from_to(old: float, new: float, unit: str) -> str:
    """`from 1.20 g to 1.21 g`, with as many digits as it takes to tell the two apart."""
    digits = 3
    while digits < 10 and figures.number(old, digits) == figures.number(new, digits):
        digits += 1
    first = f"{figures.number(old, digits)} {unit}".strip()
    second = f"{figures.number(new, digits)} {unit}".strip()
    return f"from {first} to {second}"
