"""Do a dossier's results and verdicts follow from its inputs?"""

import json
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from uncdoc.assessment.compliance.editions import current_edition, is_genuine
from uncdoc.audit.verify.answers import Corrected, Verification
from uncdoc.audit.verify.claims import REBUILD, Claims
from uncdoc.audit.verify.corrections import Case, Correction, corrections_since, with_old_rules
from uncdoc.audit.verify.outputs import shortened
from uncdoc.audit.verify.scatter import without_scatter
from uncdoc.errors import ProjectError, first_of, listed
from uncdoc.pipeline.evaluating import evaluate
from uncdoc.pipeline.steps import Rendered
from uncdoc.project.load import Project
from uncdoc.provenance.differences.difference import same_figure
from uncdoc.provenance.differences.numbers import JsonComparison, JsonPath
from uncdoc.provenance.manifest import RESULTS
from uncdoc.provenance.snapshots.snapshot import read_json
from uncdoc.provenance.snapshots.verdicts import verdict_differences
from uncdoc.report.results_json import results_json
from uncdoc.version import __version__, release_number

Rebuild = Callable[[Callable[[Project], Project]], Rendered]
# Text under any other key is prose, which a later version may word otherwise.
_DATA_KEYS = {"unit", "value", "U", "output", "total", "rule", "period", "stage", "input", "method", "lab"}
_DATA_KEYS |= {"verdict", "outcome", "status", "bearing", "excluded"}


@dataclass(frozen=True)
class Reference:
    """The rebuild that a dossier's pages are held against."""

    rendered: Rendered
    agrees: bool  # its results and verdicts are the dossier's
    scattered: bool = False  # but for Monte Carlo checks


class _Changed(NamedTuple):
    """A result or a verdict that a rebuild gives otherwise than the dossier's manifest."""

    subject: str
    stored: str
    evaluated: str


def check_results(
    claims: Claims, data: bytes, rebuilt: Rendered, rebuild: Rebuild, report: Verification
) -> Reference:
    """Answers the second question, and gives the rebuild that the pages are to be held against.

    `rebuild` gives the dossier of the project after a change to what was read.
    """
    answer = report.results
    try:
        held = read_json(data, RESULTS, REBUILD)
    except ProjectError as error:
        answer.differences.append(f"{RESULTS}: altered: {error.problems[0].cause}")
        return Reference(rebuilt, agrees=False)
    answer.notes += _on_regulations(claims, rebuilt)
    today = _Agreement(claims, held, rebuilt)
    if not today.differences:
        today.report(report)
        if claims.is_other_program:
            answer.notes += _new_findings(held, rebuilt)
        return Reference(rebuilt, agrees=not today.scatter_stated, scattered=bool(today.scatter_checks))
    corrections = corrections_since(claims.version) if claims.is_other_program else []
    undone = _with_effect(corrections, rebuilt.dossier.project)
    earlier = rebuild(lambda project: with_old_rules(project, undone)) if undone else rebuilt
    then = _Agreement(claims, held, earlier)
    if not then.differences:
        _report_corrections(claims, today, undone, report, confirmed=True)
        return Reference(earlier, agrees=True, scattered=bool(then.scatter_checks))
    case = Case(rebuilt.dossier.project, held, then.results)
    if possible := _reaching(corrections, case, then.paths):
        _report_corrections(claims, today, [*undone, *possible], report, confirmed=False)
        return Reference(rebuilt, agrees=False)
    if release_number(claims.version) > release_number(__version__) and claims.is_other_program:
        answer.notes.append(f"It says that a later uncdoc made it, {claims.version}. Verify it with that.")
        if not then.stated and all(_is_unknown(then.results, path) for path in then.paths):
            answer.found = "partly"
            answer.notes.append(
                "Its results agree, but it has kinds of figure that this uncdoc does not give."
            )
            return Reference(rebuilt, agrees=False)
    answer.differences += then.differences
    if undone:
        answer.notes.append(f"These are compared with what the rules of uncdoc {claims.version} give.")
    return Reference(earlier, agrees=False)


def _is_unknown(results: Any, path: JsonPath) -> bool:
    """Whether a path ends in a key that these results do not have."""
    for step in path[:-1]:
        results = results[step]
    return bool(path) and isinstance(results, dict) and path[-1] not in results


class _Agreement:
    """A dossier's results and verdicts held against those of one rebuild."""

    def __init__(self, claims: Claims, held: Any, rebuilt: Rendered) -> None:
        self.results = json.loads(rebuilt.files[RESULTS])
        self.scatter_checks: list[str] = []
        self.scatter_stated: list[str] = []
        if claims.is_other_program or claims.differs_in("numpy"):
            held, self.scatter_checks, self.scatter_stated = without_scatter(held, self.results)
        if claims.is_other_program:
            comparison = JsonComparison(
                _without_prose(held), _without_prose(self.results), later_version=True
            )
        else:
            comparison = JsonComparison(held, self.results)
        self.paths = comparison.paths
        self.numbers = comparison.differences
        changed = _changed_results(claims, rebuilt) + _changed_verdicts(claims, rebuilt)
        self.stated = [change for change in changed if change.subject not in self.scatter_stated]
        self.differences = shortened(RESULTS, [f"{RESULTS}: numbers differ: {text}" for text in self.numbers])
        for subject, stored, evaluated in self.stated:
            self.differences.append(f"{subject}: the dossier has {stored}, and its inputs give {evaluated}")

    def report(self, report: Verification) -> None:
        """Answers that the results agree, with a note on what agrees only within the scatter of trials."""
        answer = report.results
        answer.found = "partly" if self.scatter_stated else "yes"
        answer.notes.append("Evaluated anew, the same inputs give the same numbers and verdicts.")
        if self.scatter_checks:
            answer.notes.append(
                f"The Monte Carlo figures of {first_of(self.scatter_checks, 5)} come from another random stream, "
                "and agree only within the scatter of the trials."
            )
        if self.scatter_stated:
            answer.notes.append(
                f"What the dossier states of {first_of(self.scatter_stated, 5)} depends on those."
            )


def _changed_results(claims: Claims, rebuilt: Rendered) -> list[_Changed]:
    """The results in the manifest that are not the rebuilt ones."""
    stored_results = claims.snapshot.results
    rebuilt_results = rebuilt.issue.snapshot.results
    found = []
    for name in stored_results | rebuilt_results:
        then, now = stored_results.get(name), rebuilt_results.get(name)
        if same_figure(then, now):
            continue
        if then and now and then.statement == now.statement:  # only unrounded figures show the difference
            found.append(_Changed(name, f"{then.value!r} ± {then.U!r}", f"{now.value!r} ± {now.U!r}"))
        else:
            stored = then.statement if then else "nothing"
            evaluated = now.statement if now else "nothing"
            found.append(_Changed(name, stored, evaluated))
    return found


def _changed_verdicts(claims: Claims, rebuilt: Rendered) -> list[_Changed]:
    """The verdicts in the manifest that are not the rebuilt ones."""
    found = []
    for verdict in verdict_differences(claims.snapshot, rebuilt.dossier):
        stored = verdict.stored.replace("-", " ")
        evaluated = verdict.evaluated.replace("-", " ")
        found.append(_Changed(f"The verdict on {verdict.id}", f"'{stored}'", f"'{evaluated}'"))
    return found


def _without_prose(results: Any) -> Any:
    """The results without their findings and sentences, which another version may word otherwise."""
    if not isinstance(results, dict):
        return results
    return {key: _data_of(key, value) for key, value in results.items() if key != "findings"}


def _data_of(key: str, value: Any) -> Any:
    """A JSON value under a key, with its prose taken out and a statement cut down to its figures."""
    if isinstance(value, dict):
        return {name: _data_of(name, entry) for name, entry in value.items()}
    if isinstance(value, list):
        return [_data_of(key, entry) for entry in value if key in _DATA_KEYS or not isinstance(entry, str)]
    if not isinstance(value, str) or key in _DATA_KEYS:
        return value
    if key == "statement":
        return " ± ".join(re.findall(r"-?\d[\d.]*", value.partition("=")[2]))
    return None


def _with_effect(corrections: Sequence[Correction], project: Project) -> list[Correction]:
    """Those of the corrections whose old rule gives this project other results."""
    undoable = [correction for correction in corrections if correction.old_keys]
    if not undoable:
        return []
    today = _without_prose(results_json(evaluate(project)))
    found = []
    for correction in undoable:
        try:
            then = _without_prose(results_json(evaluate(with_old_rules(project, [correction]))))
        except ProjectError:
            continue
        if then != today:
            found.append(correction)
    return found


def _reaching(corrections: Sequence[Correction], case: Case, paths: Sequence[JsonPath]) -> list[Correction]:
    """The corrections that between them reach every figure that differs; none if any figure is out of reach."""
    found: dict[Correction, None] = {}
    for path in paths:
        reaching = [one for one in corrections if path and one.reaches and one.reaches(case, path)]
        if not reaching:
            return []
        found |= dict.fromkeys(reaching)
    return list(found)


def _report_corrections(
    claims: Claims,
    today: _Agreement,
    corrections: Sequence[Correction],
    report: Verification,
    *,
    confirmed: bool,
) -> None:
    """Answers that results have been corrected since. `confirmed` if the old rules give the dossier's again."""
    answer = report.results
    entries = tuple(dict.fromkeys(correction.heading for correction in corrections))
    headings = listed(f"“{entry}”" for entry in entries)
    where = f"docs/upgrading.md, {headings}"
    for subject, stated, now in today.stated:
        report.corrections.append(Corrected(subject, stated, now, entries, confirmed))
        answer.notes.append(f"{subject}: {stated} in the dossier; {now} today.")
    if not today.stated:
        for path, text in zip(today.paths, today.numbers, strict=True):
            stated, now = _both_figures(text)
            report.corrections.append(Corrected(".".join(map(str, path)), stated, now, entries, confirmed))
    if not (today.stated and confirmed):
        answer.notes += shortened(RESULTS, [f"{RESULTS}: {text}" for text in today.numbers])
    if confirmed:
        answer.found = "corrected"
        answer.notes.append(
            f"The correction is in {where}. The rules of uncdoc {claims.version} give the dossier's figures "
            "again, so the figures in results.json are not an edit. Ask the issuer for a new revision."
        )
    else:
        answer.found = "partly"
        answer.notes.append(
            f"A later uncdoc has corrected such figures: see {where}. This uncdoc cannot apply the old rule, "
            f"so it cannot confirm the dossier's. Verify with uncdoc {claims.version} to settle that."
        )


def _both_figures(difference: str) -> tuple[str, str]:
    """The a and the b of `JsonComparison`'s line '… is a in the dossier and b when rebuilt'."""
    figures = difference.partition(" is ")[2].removesuffix(" when rebuilt")
    stored, _, evaluated = figures.partition(" in the dossier and ")
    return stored, evaluated


def _on_regulations(claims: Claims, rebuilt: Rendered) -> list[str]:
    """A note on each regulation whose text in the dossier is not today's."""
    notes = []
    for name, text in rebuilt.issue.snapshot.regulations.items():
        if text != current_edition(name):
            notes.append(
                f"It is judged by {name} as that was when it was made. uncdoc's text has changed since."
            )
    for name, text in claims.snapshot.regulations.items():
        if not is_genuine(name, text):
            notes.append(
                f"It carries a text of {name} that this uncdoc does not know, so uncdoc's own is used."
            )
    return notes


def _new_findings(held: Any, rebuilt: Rendered) -> list[str]:
    """A note on the kinds of open finding that this uncdoc raises, and the dossier does not list."""
    listed_then = json.dumps(held.get("findings"))
    codes = {finding.code for finding in rebuilt.dossier.findings if not finding.accepted}
    new = sorted(code for code in codes if f'"{code}"' not in listed_then)
    return [f"This uncdoc raises findings that the dossier does not list: {listed(new)}."] if new else []
