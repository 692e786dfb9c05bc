"""Is this the file that was released? A comparison with the hashes in its record."""

from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from uncdoc.audit.carried import read_file
from uncdoc.audit.trail.log import read_log
from uncdoc.audit.verify.answers import Answer, Verification
from uncdoc.audit.verify.claims import Claims
from uncdoc.errors import Invalid, ProjectError, Where, listed, located, refusal
from uncdoc.project.folder import canonical
from uncdoc.project.jobs.places import is_job
from uncdoc.project.load import PROJECT_FILE
from uncdoc.provenance.manifest import HTML, MANIFEST, PDF, digests
from uncdoc.provenance.records import REVISIONS, Record, Sealed, read_record


class RecordAtHand(NamedTuple):
    """A whole record, from elsewhere than the dossier itself."""

    sealed: Sealed
    path: Path


def _read(path: Path) -> RecordAtHand:
    with located(Where(str(path), 0)):
        return RecordAtHand(read_record(canonical(path.name, read_file(path)), str(path)), path)


def _records_in(folder: Path) -> list[Path]:
    return sorted(folder.glob("[0-9]*-*.json"))


def record_given(place: Path, claims: Claims, answer: Answer) -> RecordAtHand | None:
    """The record of the dossier's revision in a file, a folder of records or a project."""
    folder = place / REVISIONS if (place / REVISIONS).is_dir() else place
    paths = _records_in(folder) if folder.is_dir() else [place]
    if not paths:
        raise refusal(
            Where(str(place), 0), "There is no record here.", "Name a file under revisions/, or its project."
        )
    namesakes = [found for found in map(_read, paths) if found.sealed.record.revision == claims.revision]
    if not namesakes:
        claimed = f"revision {claims.revision}" if claims.revision else "a draft"
        answer.differences.append(f"It is {claimed}, of which {place} holds no record.")
        return None
    for found in namesakes:
        if found.sealed.record.file in claims.revisions:
            return found
    return namesakes[-1]


def record_nearby(projects: Iterable[Path], claims: Claims) -> RecordAtHand | None:
    """The record of the dossier's revision and inputs, from the first of these folders that has it."""
    for root in projects:
        for path in _records_in(root / REVISIONS):
            if f"{REVISIONS}/{path.name}" not in claims.revisions:
                continue
            with suppress(ProjectError):
                found = _read(path)
                record = found.sealed.record
                if (record.revision, record.input_digest) == (claims.revision, claims.input_digest):
                    return found
    return None


def compare_with_record(
    found: RecordAtHand | None, claims: Claims, files: Mapping[str, bytes], report: Verification
) -> list[str]:
    """Answers the first question from the hashes alone. Gives the files that do not have the recorded ones."""
    answer = report.file
    if claims.revision is None:
        answer.notes.append("It is a draft: it matches no release.")
        return []
    if not found or not found.sealed.record.outputs:
        answer.notes.append(
            f"It says that it is revision {claims.revision}, but a file cannot hold its own hash. "
            "Get the record from the issuer, and name it with --record."
        )
        return []
    record = found.sealed.record
    answer.notes.append(f"Compared with {found.path}, whose own hash is {found.sealed.seal}.")
    answer.differences += _doubts_from_git(found)
    # A dossier cannot hold its own hashes, so it names its record without them.
    as_carried = digests({record.file: found.sealed.without_outputs()})
    if claims.revisions.get(record.file) != as_carried[record.file]:
        answer.differences.append(f"It was not made with this record of revision {record.revision}.")
    # The manifest lists the formats that were built, so it is held against the rebuild instead.
    held = digests({name: data for name, data in files.items() if name != MANIFEST})
    same = [name for name in held if record.outputs.get(name) == held[name]]
    others = [name for name in held if name in record.outputs and name not in same]
    if same:
        note = f"These have the bytes recorded at its release: {listed(same)}."
        if report.signatures and PDF in same:
            note += " That is the PDF as it was before it was signed."
        answer.notes.append(note)
    answer.differences += _other_maker(record, claims, same)
    if unrecorded := held.keys() - record.outputs.keys():
        answer.notes.append(f"The release made no {listed(sorted(unrecorded), 'or')}.")
    elif not others:
        answer.found = "yes"
    if others:
        answer.found = "no"
    return others


def _other_maker(record: Record, claims: Claims, same: Collection[str]) -> list[str]:
    """A difference if the manifest and the record name different uncdocs as the maker of the same bytes.

    The pages print uncdoc's version and the PDF carries its manifest, so those bytes can have only one maker.
    """
    for name, key in ((HTML, "uncdoc"), (PDF, "uncdoc"), (PDF, "uncdoc-source")):
        claimed, recorded = claims.toolchain.get(key), record.toolchain.get(key)
        if name in same and claimed != recorded:
            return [f"Its manifest says that {key} {claimed} made it, but its record says {recorded}."]
    return []


def _doubts_from_git(found: RecordAtHand) -> list[str]:
    """What git has against the record. Whoever edits a dossier can seal its record anew, but not the committed one."""
    root = found.path.parent.parent
    if not (root / PROJECT_FILE).is_file() and not is_job(root):
        return []
    with suppress(Invalid, ProjectError):
        file = found.sealed.record.file
        return [
            f"{file}: {problem.cause}" for problem in read_log(root).problems if problem.where.file == file
        ]
    return []
