"""The copies of its inputs that a released job keeps, so that it can be rebuilt after the laboratory has moved on."""

import hashlib
from collections.abc import Mapping
from contextlib import suppress

from uncdoc.errors import Invalid, Problems, Where, quoted
from uncdoc.project.folder import JOBS, Folder, canonical
from uncdoc.project.stored import StoredFolder
from uncdoc.provenance.records import REVISIONS, read_chain, record_files


def kept_name(digest: str) -> str:
    """Where the copy with this digest is kept. A file that several revisions have is thus kept once."""
    return f"{REVISIONS}/inputs/{digest}"


def is_unchanged(today: Folder, inputs: Mapping[str, str]) -> bool:
    """Whether a job's own files are still those of a release."""
    own = [name for name in inputs if name.startswith(f"{JOBS}/{today.job}/")]
    return bool(own) and all(_holding(today, name, name, inputs[name]) is not None for name in own)


def as_released(today: Folder, problems: Problems) -> Folder:
    """The inputs of the latest release that the job's own files match. Without one, today's files."""
    for sealed in reversed(read_chain(today, problems)):
        if is_unchanged(today, sealed.record.inputs):
            return _kept(today, sealed.record.inputs)
    return today


def last_release(today: Folder) -> Folder:
    """The inputs of the certificate that the customer holds, even if an amendment has been begun."""
    problems = Problems()
    chain = read_chain(today, problems)
    problems.raise_any()
    return _kept(today, chain[-1].record.inputs) if chain else today


def _kept(today: Folder, inputs: Mapping[str, str]) -> Folder:
    """A folder with just these inputs, each checked against its digest when it is read."""

    def fetch(name: str) -> bytes:
        if name not in inputs:
            return today.peek(name)  # a record
        # A job that was extracted from its PDF has no copies, but the files themselves.
        for place in (kept_name(inputs[name]), name):
            data = _holding(today, place, name, inputs[name])
            if data is not None:
                return data
        copy = f"{JOBS}/{today.job}/{kept_name(inputs[name])}"
        raise Invalid(
            f"The copy of {quoted(name)} that was kept at the release is missing or altered.",
            f"Restore {copy} from git, a backup or the PDF's attachments.",
        )

    return StoredFolder([*inputs, *record_files(today)], fetch, job=today.job)


def _holding(folder: Folder, place: str, name: str, digest: str) -> bytes | None:
    """The file at `place`, provided that it is the input `name` with this digest."""
    with suppress(Invalid):
        data = canonical(name, folder.peek(place))
        if hashlib.sha256(data).hexdigest() == digest:
            return data
    return None


def copies_to_keep(folder: Folder, inputs: Mapping[str, str]) -> dict[str, bytes]:
    """What a release writes beside its record: nothing for a project, whose inputs are its own."""
    if not folder.job:
        return {}
    return {kept_name(digest): folder.read(name, Where(name)) for name, digest in inputs.items()}
