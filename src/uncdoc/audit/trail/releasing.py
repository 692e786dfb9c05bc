"""Record a revision.

The document prints its record and the PDF carries it, while the record holds their digests. So the dossier is
built in memory from the record without those digests, which is also how every later build reads it.
"""

import re
import tempfile
import unicodedata
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from uncdoc.audit.trail.commits import require_committed
from uncdoc.audit.trail.git import Repository
from uncdoc.audit.trail.log import read_log
from uncdoc.audit.trail.past_records import tag_message
from uncdoc.errors import Finding, Invalid, Problems, ProjectError, Where, located, quoted, refusal
from uncdoc.laboratory.amendments import amendment_queries
from uncdoc.pipeline.building import FORMATS, project_root
from uncdoc.pipeline.cache import Cache
from uncdoc.pipeline.evaluating import Trials
from uncdoc.pipeline.output import locked, remedy_for, write_file
from uncdoc.pipeline.steps import Basis, Draft, draft, render
from uncdoc.project.folder import Folder
from uncdoc.project.jobs.places import is_job, job_folder
from uncdoc.project.stored import StoredFolder
from uncdoc.provenance.kept import copies_to_keep
from uncdoc.provenance.manifest import combined_digest, digests
from uncdoc.provenance.records import (
    RECORD_FORMAT,
    REVISION_LINE,
    REVISIONS,
    Record,
    Sealed,
    ends_of,
    record_files,
    seal,
)
from uncdoc.provenance.toolchain import toolchain

_NAME = re.compile(r"[^\W_]([\w.+-]{0,38}[^\W_])?")


@dataclass(frozen=True)
class Request:
    """A release as it is asked for. An empty author or approver means that of project.yaml."""

    revision: str
    message: str
    author: str = ""
    approver: str = ""
    commit: bool = False
    tag: bool = False


@dataclass(frozen=True)
class Released:
    """A release that has been recorded. `commit` and `tag` are empty where none was made."""

    sealed: Sealed
    commit: str
    tag: str
    warnings: tuple[str, ...]


class OpenFindings(Exception):
    """A release is refused, since these findings are neither mended nor accepted."""

    def __init__(self, findings: list[Finding]) -> None:
        super().__init__(findings)
        self.findings = findings


def release(path: Path, request: Request) -> Released:
    """Check a project, write its next record, and commit and tag that if asked to.

    If only the commit or the tag failed, the same request finishes them.
    """
    root = project_root(path)
    problems = Problems()
    request = replace(request, revision=unicodedata.normalize("NFC", request.revision))
    log = read_log(root)
    repository = Repository.around(root)
    problems.found += log.problems
    unfinished = None
    with problems.at(Where(str(path), 0)):
        unfinished = _unfinished(repository, request, log.chain)
    if not unfinished:
        _check_request(request, log.chain, problems)
    with tempfile.TemporaryDirectory() as scratch:
        cache = Cache(Path(scratch))  # only so that the trials are run once
        try:
            # A new revision of a job is made from the laboratory's files as they are today.
            source = job_folder(root) if is_job(root) else root
            made = draft(source, Trials(cache), basis=Basis(editions={}))
        except ProjectError as error:
            raise ProjectError([*problems.found, *error.problems]) from None
        head = ""
        with problems.at(Where(str(path), 0)):
            head = _check_git(repository, request, made, problems)
        if unfinished and made.issue.release != unfinished.record:
            _check_request(request, log.chain, problems)
        problems.raise_any()
        copies = copies_to_keep(made.issue.folder, made.issue.inputs)
        if unfinished:
            return _publish(repository, request, log.chain, unfinished, copies)
        queries = amendment_queries(made)
        findings = (*made.dossier.findings, *queries.findings)
        still_open = [finding for finding in findings if not finding.accepted]
        if still_open:
            raise OpenFindings(still_open)
        pending = seal(_record(request, made, log.chain, head))
        files = {name: made.issue.folder.read(name, Where(name)) for name in made.issue.inputs}
        records = {sealed.record.file: sealed.data for sealed in (*log.chain, pending)}
        rendered = render(StoredFolder.of(files | records), FORMATS, cache)
    sealed = seal(replace(pending.record, outputs=digests(rendered.files)))
    _write(root, sealed, log.chain, copies)
    warnings = (*rendered.warnings, *queries.warnings, *_doubts(sealed.record, made, log.chain))
    released = _publish(repository, request, (*log.chain, sealed), sealed, copies)
    return replace(released, warnings=warnings)


def _unfinished(repository: Repository | None, request: Request, chain: tuple[Sealed, ...]) -> Sealed | None:
    """The record of this very request, if it was written but not committed or not tagged as asked."""
    if not repository or not (request.commit or request.tag):
        return None
    for sealed in ends_of(chain):
        record = sealed.record
        is_same = (record.revision, record.message) == (request.revision, request.message.strip())
        is_same &= request.author.strip() in ("", record.author)
        is_same &= request.approver.strip() in ("", record.approver)
        tag = _tag_name(repository, record.revision)
        lacks_tag = request.tag and not repository.resolve(f"refs/tags/{tag}")
        if is_same and (lacks_tag or not _is_committed(repository, record)):
            return sealed
    return None


def _is_committed(repository: Repository, record: Record) -> bool:
    head = repository.resolve("HEAD")
    return bool(head) and record.file in repository.tree(head, REVISIONS)


def _publish(
    repository: Repository | None,
    request: Request,
    chain: tuple[Sealed, ...],
    sealed: Sealed,
    copies: dict[str, bytes],
) -> Released:
    """Commit and tag a record that has been written, as far as that is asked for and not yet done."""
    commit = ""
    tag = ""
    if repository and (request.commit or request.tag):
        with located(Where(sealed.record.file), "The revision is recorded, but "):
            message = tag_message(repository, sealed)
            if _is_committed(repository, sealed.record):
                commit = repository.resolve("HEAD")
            else:
                records = {link.record.file: link.data for link in chain}
                commit = repository.commit(records | copies, message)
            if request.tag:
                tag = _tag_name(repository, request.revision)
                repository.tag(tag, commit, message)
    return Released(sealed=sealed, commit=commit, tag=tag, warnings=())


def _check_request(request: Request, chain: tuple[Sealed, ...], problems: Problems) -> None:
    """Add a problem for a name that is unfit or taken, and for a message or a person that is not text."""
    name = request.revision
    if not _NAME.fullmatch(name) or ".." in name or name.lower().endswith(".lock") or name.upper() == "HEAD":
        problems.add(
            Where("--revision", 0),
            f"{quoted(name)} cannot name a file and a git tag.",
            "Use up to 40 letters and digits, with . - + or _ between them, as in B or 1.2.",
        )
    for sealed in chain:
        record = sealed.record
        if record.revision.casefold() == name.casefold():
            cause = f"The revision {quoted(record.revision)} has already been released."
            problems.add(Where(record.file, REVISION_LINE), cause, "Give this one a new name.")
    if not request.message.strip():
        problems.add(Where("--message", 0), "The message is empty.", "Say why the revision is made.")
    for option in ("message", "author", "approver"):
        if re.search(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff]", getattr(request, option)):
            problems.add(Where(f"--{option}", 0), "It holds something that is not text.", "Type it again.")


def _check_git(repository: Repository | None, request: Request, made: Draft, problems: Problems) -> str:
    """The commit that holds the inputs, if any. All that could stop a commit is tried before any writing."""
    if not repository:
        if request.commit or request.tag:
            raise Invalid(
                "The project is in no git repository, or git is not installed.",
                "Leave out --commit and --tag.",
            )
        return ""
    folder = made.issue.folder
    home = Repository(repository.program, folder.root) if folder.job else repository
    head = require_committed(home, made.issue.inputs, problems, is_job=bool(folder.job))
    if request.commit or request.tag:
        if operation := repository.unfinished():
            raise Invalid(
                f"git is in the middle of a {operation}.",
                f"Finish it with 'git {operation} --continue', or give it up with 'git {operation} --abort'.",
            )
        repository.run("var", "GIT_COMMITTER_IDENT")
        repository.run("var", "GIT_AUTHOR_IDENT")
    if request.tag:
        tag = _tag_name(repository, request.revision)
        if repository.resolve(f"refs/tags/{tag}"):
            raise Invalid(f"The tag {quoted(tag)} already exists.", "Give the revision another name.")
    return head


def _tag_name(repository: Repository, revision: str) -> str:
    """The revision with the project's path in front, since a repository may hold several projects."""
    folders = (re.sub(r"\W+", "-", name).strip("-") for name in repository.prefix.split("/"))
    return "/".join([*filter(None, folders), revision])


def _record(request: Request, made: Draft, chain: tuple[Sealed, ...], head: str) -> Record:
    """The record that follows the chain, as yet without the digests of its outputs."""
    spec = made.dossier.project.spec
    return Record(
        format=RECORD_FORMAT,
        number=chain[-1].record.number + 1 if chain else 1,
        revision=request.revision,
        date=spec.date.isoformat(),
        author=request.author.strip() or spec.author,
        approver=request.approver.strip() or spec.approver,
        message=request.message.strip(),
        previous=chain[-1].seal if chain else None,
        merged=tuple(sealed.seal for sealed in ends_of(chain)[:-1]),
        commit=head or None,
        input_digest=combined_digest(made.issue.inputs),
        inputs=dict(made.issue.inputs),
        snapshot=made.issue.snapshot,
        toolchain=toolchain(),
        outputs={},
    )


def _write(root: Path, sealed: Sealed, chain: tuple[Sealed, ...], copies: dict[str, bytes]) -> None:
    """Write the record last, so that there is none without the copies that it names."""
    added = [root / name for name in copies if not (root / name).exists()]
    try:
        with locked(root):
            if len(record_files(Folder(root))) != len(chain):
                raise refusal(Where(REVISIONS, 0), "Another release was made meanwhile.", "See 'uncdoc log'.")
            (root / REVISIONS).mkdir(exist_ok=True)
            for name, data in copies.items():
                (root / name).parent.mkdir(exist_ok=True)
                write_file(root / name, data)
            write_file(root / sealed.record.file, sealed.data)
    except OSError as error:
        for path in added:
            with suppress(OSError):
                path.unlink()
        for folder in (*{path.parent for path in added}, root / REVISIONS):
            with suppress(OSError):
                folder.rmdir()  # only if it is empty
        cause = f"The record cannot be written: {error.strerror}."
        raise refusal(Where(REVISIONS, 0), cause, remedy_for(error)) from None


def _doubts(record: Record, made: Draft, chain: tuple[Sealed, ...]) -> list[str]:
    """Warnings about a release that do not stop it."""
    named = made.dossier.project.spec.revision
    doubts = []
    if named and named != record.revision:
        doubts.append(
            f"project.yaml says revision {quoted(named)}; the document will say {quoted(record.revision)}."
        )
    if chain and record.date < chain[-1].record.date and not made.issue.folder.job:
        doubts.append(f"The date in project.yaml is before that of revision {chain[-1].record.revision}.")
    if not record.commit and not made.issue.folder.job:
        doubts.append(
            "Without git, nothing checks that the inputs are kept. Archive the PDF, which carries them."
        )
    return doubts
