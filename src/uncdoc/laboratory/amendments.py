"""An amendment, held against the certificate that it replaces.

None of this reaches the document, which rests on no other job. It is said by `check` and `release`.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from uncdoc.assessment.calibration.results import CALIBRATION
from uncdoc.assessment.dossier import with_reason
from uncdoc.errors import Finding, Problems, first_of, listed, nearest, quoted
from uncdoc.findings import calibration as catalogue
from uncdoc.laboratory.register import JobEntry, read_jobs
from uncdoc.pipeline.steps import Draft
from uncdoc.project.folder import JOBS, Folder
from uncdoc.project.jobs.places import PROCEDURES
from uncdoc.project.load import Project
from uncdoc.project.spec.calibration import CalibrationSpec
from uncdoc.project.stored import StoredFolder
from uncdoc.provenance.differences.difference import compare
from uncdoc.provenance.records import Record, read_chain

_MOST_NAMED = 5


@dataclass(frozen=True)
class Queries:
    """What should be looked at before an amendment is released."""

    findings: tuple[Finding, ...] = ()
    warnings: tuple[str, ...] = ()


def amendment_queries(made: Draft) -> Queries:
    """The findings and warnings about a job that replaces an earlier certificate or revision.

    There are none for a project, a first issue, or a job that is read from its release.
    """
    project = made.dossier.project
    folder, spec = project.folder, project.spec.calibration
    if not (folder.job and spec) or isinstance(folder, StoredFolder):
        return Queries()
    jobs = read_jobs(folder.root, Problems()) if spec.replaces else ()
    replaced = _replaced(project, jobs)
    chain = read_chain(folder, Problems())
    warnings: list[str] = []
    if chain:
        earlier = chain[-1].record
        warnings += _warnings(made, earlier, f"revision {earlier.revision}")
    elif replaced:
        its_chain = read_chain(Folder(folder.root, replaced.number), Problems())
        if its_chain:
            warnings += _warnings(made, its_chain[-1].record, replaced.number)
    return Queries(replacement_findings(project, jobs), tuple(warnings))


def replacement_findings(project: Project, jobs: Sequence[JobEntry]) -> tuple[Finding, ...]:
    """A finding if the certificate that a job replaces is unknown, replaced already, or for other work."""
    spec = project.spec.calibration
    if not (spec and spec.replaces):
        return ()
    number = spec.replaces.number
    replaced = _replaced(project, jobs)
    if not replaced:
        others = [job.number for job in jobs if job.revision and job.number != project.folder.job]
        entry = catalogue.REPLACES_UNKNOWN
        fields = {"hint": nearest(number, others)}
    elif replaced.replaced_by not in ("", project.folder.job):
        entry = catalogue.REPLACED_ALREADY
        fields = {"successor": quoted(replaced.replaced_by)}
    else:
        procedures = {job.number: job.procedure for job in jobs}
        differences = _differences(spec, procedures.get(project.folder.job, ""), replaced)
        if len(differences) <= 1:
            return ()  # one may be what is being corrected
        entry = catalogue.REPLACES_OTHER
        fields = {"differences": listed(differences)}
    finding = entry.at(spec.at("replaces"), CALIBRATION, number, number=quoted(number), **fields)
    return (with_reason(project, finding),)


def _replaced(project: Project, jobs: Sequence[JobEntry]) -> JobEntry | None:
    """The other, released job that this one names under `replaces`, if there is one."""
    spec = project.spec.calibration
    if not (spec and spec.replaces) or spec.replaces.number == project.folder.job:
        return None
    released = {job.number: job for job in jobs if job.revision}
    return released.get(spec.replaces.number)


def _differences(spec: CalibrationSpec, procedure: str, replaced: JobEntry) -> list[str]:
    """The names of the facts that both jobs state, and state differently."""
    pairs = {
        "customer": (spec.customer and spec.customer.name, replaced.customer),
        "procedure": (procedure, replaced.procedure),
        "item": (spec.item and spec.item.description, replaced.item),
        "serial number": (spec.item and spec.item.serial, replaced.serial),
        "day of calibration": (min(spec.days, default=None), replaced.calibrated),
    }
    return [what for what, (own, other) in pairs.items() if own and other and _plain(own) != _plain(other)]


def _plain(value: object) -> str:
    return "".join(str(value).casefold().split())


def _edited(now: Mapping[str, str], then: Mapping[str, str]) -> list[str]:
    """The laboratory's files that differ. Those that come or go with another procedure are the job's choice."""
    files = now.keys() | then.keys()
    if any(file.startswith(f"{PROCEDURES}/") for file in now.keys() ^ then.keys()):
        files = now.keys() & then.keys()
    common = [file for file in sorted(files) if not file.startswith(f"{JOBS}/")]
    return [file for file in common if now.get(file) != then.get(file)]


def _warnings(made: Draft, earlier: Record, name: str) -> Iterator[str]:
    """Warnings about an amendment's date, and about results that the laboratory's own edits have moved."""
    day = made.dossier.project.spec.date
    if day.isoformat() < earlier.date:
        yield f"The date of issue, {day}, is before that of {name}. Correct 'date' in job.yaml."
    elif day.isoformat() == earlier.date and day != date.today():
        yield f"The date of issue is still that of {name}, {day}. An amendment has its own 'date' in job.yaml."
    edited = _edited(made.issue.inputs, earlier.inputs)
    if not edited:
        return
    difference = compare(earlier.snapshot, made.issue.snapshot)
    results = [
        change for change in difference.results if change.changed and change.id.startswith(CALIBRATION)
    ]
    moved = [change.id.removeprefix(CALIBRATION) for change in results]
    verdicts = [change for change in difference.verdicts if change.changed and change.before and change.after]
    if not (moved or verdicts):
        return
    sentences = [f"The laboratory has changed {first_of(edited, _MOST_NAMED)} since {name}."]
    if moved:
        sentences.append(f"The result or its U now differs at {first_of(moved, _MOST_NAMED)}.")
    for verdict in verdicts:
        assert verdict.before and verdict.after
        then = verdict.before.detail or verdict.before.word
        now = verdict.after.detail or verdict.after.word
        sentences.append(f"{verdict.subject} was '{then}' and is now '{now}'")
    yield " ".join([*sentences, "The reason for the amendment must say so (ISO/IEC 17025, 7.8.8.1)."])
