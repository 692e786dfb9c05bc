"""revisions/: one sealed JSON record for each release, each naming the hash of the one before."""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

from uncdoc.assessment.json_values import json_bytes
from uncdoc.errors import Problems, Where, quoted, refusal
from uncdoc.project.folder import Folder
from uncdoc.provenance.snapshots.snapshot import Snapshot, read_as, read_json

REVISIONS = "revisions"
RECORD_FORMAT = 1
RESTORE = "Restore the record from git or a backup; to correct it, release a new revision."
_SEAL = re.compile(rb',\n "sha256": "([0-9a-f]{64})"\n\}\n\Z')
_OUTPUTS = b',\n "outputs": {'
# The lines on which a record has these keys, for messages.
_FORMAT_LINE = 2
_NUMBER_LINE = 3
REVISION_LINE = 4
_PREVIOUS_LINE = 9


@dataclass(frozen=True)
class Record:
    """One release: who made it and why, from which inputs, and with what results."""

    format: int
    number: int  # one more than that of the record before; two branches may each have one of a number
    revision: str
    date: str
    author: str
    approver: str
    message: str
    previous: str | None  # the seal of the record before
    merged: tuple[str, ...] = field(default=(), kw_only=True)  # the seals that other branches ended in
    commit: str | None  # that held the inputs
    input_digest: str
    inputs: dict[str, str]
    snapshot: Snapshot
    toolchain: dict[str, str]
    outputs: dict[str, str]  # last, since the PDF carries the record without them

    @property
    def file(self) -> str:
        """The record's path in the project."""
        return f"{REVISIONS}/{self.number:04}-{self.revision}.json"


@dataclass(frozen=True)
class Sealed:
    """A record with the bytes of its file, which end in its own hash."""

    record: Record
    data: bytes

    @property
    def seal(self) -> str:
        """The SHA-256 of all that stands before it in the file."""
        return seal_in(self.data).decode()

    def without_outputs(self) -> bytes:
        """The record as its own PDF carries it, since a file cannot hold its own digest."""
        return _sealed(self.data[: self.data.rindex(_OUTPUTS)] + _OUTPUTS + b"}")


def seal_in(data: bytes) -> bytes:
    """The 64 digits of the hash in a record's file. Only a quote, a brace and two line ends follow them."""
    return data[-68:-4]


def _sealed(body: bytes) -> bytes:
    """The bytes of a record's file: its JSON, without the closing brace, and then the hash of that."""
    return body + f',\n "sha256": "{hashlib.sha256(body).hexdigest()}"\n}}\n'.encode()


def seal(record: Record) -> Sealed:
    """A record with the bytes of its file."""
    return Sealed(record, _sealed(json_bytes(asdict(record)).removesuffix(b"\n}\n")))


def read_record(data: bytes, file: str) -> Sealed:
    """The record in a file's bytes. One that is damaged or has been edited is refused."""
    return Sealed(read_as(Record, record_fields(data, file), file, RESTORE), data)


def record_fields(data: bytes, file: str) -> dict[str, Any]:
    """The JSON of a record, provided that it matches its own hash and is in a known format."""
    fields: dict[str, Any] = read_json(data, file, RESTORE)
    found = _SEAL.search(data, max(0, len(data) - 100))
    if not found or _sealed(data[: found.start()]) != data or _OUTPUTS not in data:
        raise refusal(Where(file), "The record has been edited: it does not match its own hash.", RESTORE)
    if fields.get("format") != RECORD_FORMAT:
        raise refusal(
            Where(file, _FORMAT_LINE),
            f"The record is in format {quoted(str(fields.get('format')))}, "
            f"and this uncdoc reads format {RECORD_FORMAT}.",
            "Install a newer uncdoc.",
        )
    return fields


def record_files(folder: Folder) -> list[str]:
    """The names of the records, in the order of their numbers."""
    names = (name for name in folder.files(REVISIONS) if name.lower().endswith(".json"))
    return sorted(names, key=lambda name: (len(name.partition("-")[0]), name))


def read_chain(folder: Folder, problems: Problems) -> list[Sealed]:
    """The records that can be read. Whatever breaks their chain is added to `problems`."""
    chain: list[Sealed] = []
    follows_damage = False
    with problems.at(Where(REVISIONS, 0)):
        for name in record_files(folder):
            sealed = None
            with problems.at(Where(name)):
                sealed = read_record(folder.read(name, Where(name)), name)
                chain.append(sealed)
                if name != sealed.record.file:
                    cause = f"The record has been renamed or moved: it was written as {sealed.record.file}."
                    problems.add(Where(name, _NUMBER_LINE), cause, RESTORE)
                elif not follows_damage and (cause := _broken_link(chain, sealed.record)):
                    problems.add(Where(name, _PREVIOUS_LINE), cause, RESTORE)
            follows_damage |= sealed is None or name != sealed.record.file
    return chain


def _broken_link(chain: Sequence[Sealed], record: Record) -> str:
    """Why a record does not follow those before it, or nothing if it does."""
    before = [sealed for sealed in chain if sealed.record.number == record.number - 1]
    if record.number == 1 and record.previous is None:
        return ""
    if not before:
        return f"Record number {record.number - 1}, before revision {record.revision}, has been removed."
    if record.previous in [sealed.seal for sealed in before]:
        if set(record.merged) <= {sealed.seal for sealed in chain}:
            return ""
        return f"A record from another branch, which revision {record.revision} follows, has been removed."
    predecessor = before[-1].record
    if not predecessor.outputs:
        return f"{predecessor.file} is the copy from a PDF, not the record that this one follows."
    return f"This record does not follow {predecessor.file}: one has been replaced or removed."


def ends_of(chain: Sequence[Sealed]) -> list[Sealed]:
    """The records that no other follows: the last one, or one for each branch that has been merged."""
    followed = set()
    for sealed in chain:
        followed |= {sealed.record.previous, *sealed.record.merged}
    return [sealed for sealed in chain if sealed.seal not in followed]


def records_before(record: Record, chain: Sequence[Sealed]) -> list[Sealed]:
    """The records that one follows, oldest first. Another branch's count only once it has joined them."""
    wanted = {record.previous, *record.merged}
    found = []
    for sealed in reversed(chain):
        if sealed.seal in wanted:
            found.append(sealed)
            wanted |= {sealed.record.previous, *sealed.record.merged}
    return found[::-1]
