"""The register of jobs and standards. Nothing is evaluated, so it is quick for any number of jobs."""

import unicodedata
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum
from pathlib import Path

from uncdoc.assessment.json_values import Json
from uncdoc.errors import Invalid, Problem, Problems, Where, refusal
from uncdoc.project import raw
from uncdoc.project.dates import parse_date
from uncdoc.project.folder import PROJECT_FILE, Folder
from uncdoc.project.jobs.merging import procedure_file
from uncdoc.project.jobs.places import PROCEDURES, job_file, job_paths, require_laboratory
from uncdoc.project.reader import Reader
from uncdoc.project.spec.certificate import CertificateSpec
from uncdoc.project.yaml_file import Keys, Text
from uncdoc.provenance.kept import is_unchanged
from uncdoc.provenance.records import RESTORE, record_fields, record_files

DUE_SOON_DAYS = 30


class State(StrEnum):
    """How far a job has come."""

    DRAFT = "draft"
    RELEASED = "released"
    CHANGED = "changed"  # its own files, since its release
    REPLACED = "replaced"  # by a released job with another number
    UNREADABLE = "unreadable"


@dataclass(frozen=True)
class JobEntry:
    """One job in the register."""

    number: str
    path: Path
    state: State
    revision: str = ""
    procedure: str = ""
    issued: date | None = None
    calibrated: date | None = None
    customer: str = ""
    item: str = ""
    serial: str = ""
    replaces: str = ""
    replaced_by: str = ""

    def as_json(self) -> Json:
        """The job's entry in the register's JSON, with null for what is not known."""
        texts = ("revision", "procedure", "customer", "item", "serial", "replaces", "replaced_by")
        days = {"date": _iso(self.issued), "calibrated": _iso(self.calibrated)}
        return {"state": self.state.value, **days, **{key: getattr(self, key) or None for key in texts}}


@dataclass(frozen=True)
class StandardEntry:
    """One standard, by its latest certificate."""

    id: str
    item: str
    number: str
    calibrated: date | None
    due: date | None
    state: str

    def as_json(self) -> Json:
        """The standard's entry in the register's JSON, with null for what is not known."""
        return {
            "item": self.item or None,
            "number": self.number or None,
            "calibrated": _iso(self.calibrated),
            "due": _iso(self.due),
            "state": self.state,
        }


@dataclass(frozen=True)
class Register:
    """A laboratory's jobs and standards on one day, with what could not be read."""

    laboratory: str
    day: date
    jobs: tuple[JobEntry, ...]
    standards: tuple[StandardEntry, ...]
    problems: tuple[Problem, ...]

    def as_json(self) -> Json:
        """The register as JSON."""
        return {
            "date": self.day.isoformat(),
            "jobs": {job.number: job.as_json() for job in self.jobs},
            "standards": {standard.id: standard.as_json() for standard in self.standards},
        }


def _iso(day: date | None) -> str | None:
    return day.isoformat() if day else None


def read_register(root: Path, day: date) -> Register:
    """A laboratory's jobs, and the standing of its standards on `day`."""
    require_laboratory(root)
    problems = Problems()
    reader = Reader(Folder(root), problems)
    name = ""
    with problems.at(Where(PROJECT_FILE)):
        keys = reader.read(PROJECT_FILE)
        name = _text(keys, "issuer") or _text(keys, "title")
    standards = _standards(reader.load(CertificateSpec, "certificates"), day)
    jobs = read_jobs(root, problems)
    return Register(laboratory=name, day=day, jobs=jobs, standards=standards, problems=tuple(problems.found))


def read_jobs(root: Path, problems: Problems) -> tuple[JobEntry, ...]:
    """An entry for each job's folder. One that cannot be read is listed too, and adds to `problems`."""
    reader = Reader(Folder(root), Problems())  # a procedure's faults are reported with its jobs
    files = reader.listing(PROCEDURES)
    procedures = reader.read_all(files, files, PROCEDURES)
    jobs = []
    for path in job_paths(root):
        job = JobEntry(unicodedata.normalize("NFC", path.name), path, State.UNREADABLE)
        with problems.at(Where(job_file(job.number), 0)):
            folder = Folder(root, job.number)
            keys = Reader(folder, problems).read(job_file(job.number))
            job = _described(job, keys, procedures)
            job = _with_release(job, folder)
            if job.state is State.DRAFT:
                procedure_file(keys.get("procedure"), files, keys.where)  # refuses an unknown procedure
        jobs.append(job)
    successors = {job.replaces: job.number for job in jobs if job.revision and job.replaces != job.number}
    for index, job in enumerate(jobs):
        if job.number in successors:
            jobs[index] = replace(job, state=State.REPLACED, replaced_by=successors[job.number])
    return tuple(jobs)


def _described(job: JobEntry, keys: Keys, procedures: Mapping[str, Keys]) -> JobEntry:
    """The entry with what the job's file says, or else its procedure."""
    procedure = _text(keys, "procedure")
    common = procedures.get(procedure, Keys())
    return replace(
        job,
        procedure=procedure,
        issued=_first_day(keys, "date"),
        calibrated=_first_day(keys, "calibrated"),
        customer=_text(keys, "customer", "name") or _text(common, "customer", "name"),
        item=_text(keys, "item", "description") or _text(common, "item", "description"),
        serial=_text(raw.below(keys, "item"), "serial"),
        replaces=_text(keys, "replaces", "number"),
    )


def _text(keys: Keys, key: str, shorthand: str = "") -> str:
    """A key's text on one line. If the key holds a mapping, that of `shorthand` within it."""
    value = keys.get(key)
    if isinstance(value, Keys):
        value = value.get(shorthand)
    return " ".join(value.split()) if isinstance(value, Text) else ""


def _first_day(keys: Keys, key: str) -> date | None:
    with suppress(Invalid):  # `check` says what is wrong with it
        return min((parse_date(text) for _, text in raw.texts(keys.get(key))), default=None)
    return None


def _with_release(job: JobEntry, folder: Folder) -> JobEntry:
    """The entry with its state and its latest revision."""
    records = record_files(folder) if folder.has_revisions else []
    if not records:
        return replace(job, state=State.DRAFT)
    file = job_file(job.number).rpartition("/")[0] + "/" + records[-1]
    fields = record_fields(folder.peek(records[-1]), file)
    if not isinstance(fields.get("inputs"), dict):
        raise refusal(Where(file), "The record lists no inputs.", RESTORE)
    state = State.RELEASED if is_unchanged(folder, fields["inputs"]) else State.CHANGED
    return replace(job, state=state, revision=str(fields.get("revision")))


def _standards(certificates: Mapping[str, CertificateSpec], day: date) -> tuple[StandardEntry, ...]:
    """Each item's latest certificate on that day, with those that fall due first at the top."""
    begun = {name: spec for name, spec in certificates.items() if (spec.calibration_date or day) <= day}
    superseded = {spec.supersedes for spec in begun.values()}
    entries = []
    for name, spec in certificates.items():
        is_future_renewal = name not in begun and spec.supersedes in certificates
        if name in superseded or is_future_renewal:
            continue
        entry = StandardEntry(
            id=name,
            item=spec.item,
            number=spec.number,
            calibrated=spec.calibration_date,
            due=spec.valid_until,
            state=_standing(spec.valid_until, day) if name in begun else "not yet calibrated",
        )
        entries.append(entry)
    return tuple(sorted(entries, key=lambda entry: entry.due or date.max))


def _standing(due: date | None, day: date) -> str:
    if due is None:
        return "no due date"
    if due < day:
        return "overdue"
    if (due - day).days <= DUE_SOON_DAYS:
        return "due soon"
    return "valid"
