"""What git knows of a project: its files at a commit."""

import hashlib
import os
import posixpath
import re
from collections.abc import Mapping, Sequence

from uncdoc.audit.trail.git import LINK, Blob, Repository
from uncdoc.errors import Invalid, Problems, Where, quoted
from uncdoc.project.folder import INPUT_FOLDERS, canonical
from uncdoc.project.stored import StoredFolder, files_below
from uncdoc.provenance.records import REVISIONS

_POINTER = re.compile(rb"version https://git-lfs\S+\noid sha256:([0-9a-f]{64})\n")


def folder_at(repository: Repository, commit: str, job: str = "") -> StoredFolder:
    """The project at a commit, without its revisions. A file in Git LFS is known by its digest only."""
    tree = repository.tree(commit)
    names = [name for name in tree if not name.startswith(f"{REVISIONS}/")]
    files = _read(repository, tree, _in_input_folders(tree))
    pointers = {}
    for name, data in files.items():
        if pointer := _POINTER.match(data):
            pointers[name] = pointer[1].decode()

    def fetch(name: str) -> bytes:
        held = files if name in files else _read(repository, tree, [name])
        return canonical(name, held[name])

    return StoredFolder(names, fetch, pointers, job)


def _in_input_folders(tree: Mapping[str, Blob]) -> list[str]:
    names: list[str] = []
    for subfolder in INPUT_FOLDERS:
        names += files_below(subfolder, tree)
    return names


def _read(repository: Repository, tree: Mapping[str, Blob], names: Sequence[str]) -> dict[str, bytes]:
    """The contents of the named files, with each link replaced by the file that it points to."""
    links = [name for name in names if tree[name].mode == LINK]
    files = repository.read({name: tree[name] for name in names})
    for name in links:
        target = posixpath.normpath(posixpath.join(posixpath.dirname(name), os.fsdecode(files[name])))
        if target not in tree or tree[target].mode == LINK:
            raise Invalid(
                f"{quoted(name)} is a link to something that the commit does not hold.",
                "Put a copy of the file in its place.",
            )
        files |= repository.read({name: tree[target]})
    return files


def require_committed(
    repository: Repository, inputs: Mapping[str, str], problems: Problems, *, is_job: bool
) -> str:
    """The commit at HEAD. Each way in which a fresh clone of it would not have just these inputs is a problem."""
    head = repository.resolve("HEAD")
    tree = repository.tree(head) if head else {}
    committed = _read(repository, tree, [name for name in inputs if name in tree])
    remedy = "Commit it, so that a clone can rebuild the release."
    for name, digest in inputs.items():
        if name not in committed:
            problems.add(Where(name), "This input is untracked or uncommitted: git's HEAD lacks it.", remedy)
        elif digest != _digest(name, committed[name]):
            keeps_line_ends = canonical(name, b"\r\n") != b"\n"
            advice = remedy
            if keeps_line_ends:
                advice += " If git changes its line ends, mark it '-text' in .gitattributes."
            problems.add(Where(name), "This input has uncommitted changes.", advice)
    if is_job:  # which needs only some of the laboratory's files
        return head
    for name in set(_in_input_folders(tree)) - inputs.keys():
        problems.add(Where(name), "This input has been deleted, and that is uncommitted.", remedy)
    return head


def _digest(name: str, data: bytes) -> str:
    """The digest of a committed file, or of the file that it stands for in Git LFS."""
    pointer = _POINTER.match(data)
    return pointer[1].decode() if pointer else hashlib.sha256(canonical(name, data)).hexdigest()
