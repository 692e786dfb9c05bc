"""git, for a repository that may be a stranger's.

Only commands that work on stored objects are used, so none looks at the working tree. Whatever a repository's
configuration could make git run is switched off besides.
"""

import os
import shutil
import subprocess
import tempfile
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from uncdoc import limits
from uncdoc.errors import Invalid, quoted

_SETTINGS = {
    "core.fsmonitor": "false",
    "core.hooksPath": os.devnull,
    "safe.bareRepository": "explicit",
    "log.showSignature": "false",
    "log.follow": "false",
    "tag.gpgSign": "false",
    "tag.forceSignAnnotated": "false",
}
_ENVIRONMENT = {
    "GIT_ALLOW_PROTOCOL": "none",  # a partial clone would otherwise fetch what it lacks
    "GIT_NO_LAZY_FETCH": "1",
    "GIT_NO_REPLACE_OBJECTS": "1",
    "GIT_LITERAL_PATHSPECS": "1",
    "GIT_OPTIONAL_LOCKS": "0",
    "GIT_TERMINAL_PROMPT": "0",
}
_OF_ANOTHER_REPOSITORY = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_PREFIX", "GIT_CONFIG_PARAMETERS")
_UNFINISHED = {
    "rebase-merge": "rebase",
    "rebase-apply": "rebase",
    "MERGE_HEAD": "merge",
    "CHERRY_PICK_HEAD": "cherry-pick",
    "REVERT_HEAD": "revert",
}
LINK = "120000"  # the mode of a symbolic link


@dataclass(frozen=True)
class Blob:
    """A file as git lists it in a tree."""

    mode: str
    id: str
    size: int


class Repository:
    """A git repository, seen from one folder in it."""

    def __init__(self, program: str, folder: Path) -> None:
        self.program = program
        self.folder = folder
        self.settings = dict(_SETTINGS)

    @staticmethod
    def around(folder: Path) -> "Repository | None":
        """The repository that holds a folder; None where there is none, or no git to read it with."""
        folder = folder.resolve()
        found = shutil.which("git")
        if not found or not Path(found).is_absolute():  # not one that lies in the current folder
            return None
        inside = any(os.path.lexists(parent / ".git") for parent in (folder, *folder.parents))
        return Repository(found, folder) if inside else None

    def run(self, *arguments: str, given: bytes = b"", index: str = "", may_fail: bool = False) -> bytes:
        """What a git command prints. `given` is its input, and `index` an index file other than the usual.

        With `may_fail`, status 1 gives no output instead of an error.
        """
        environment = {key: value for key, value in os.environ.items() if key not in _OF_ANOTHER_REPOSITORY}
        environment |= _ENVIRONMENT
        first = int(environment.get("GIT_CONFIG_COUNT") or 0)
        for number, (key, value) in enumerate(self.settings.items(), first):
            environment |= {f"GIT_CONFIG_KEY_{number}": key, f"GIT_CONFIG_VALUE_{number}": value}
        environment["GIT_CONFIG_COUNT"] = str(first + len(self.settings))
        if index:
            environment["GIT_INDEX_FILE"] = index
        # Also as options, for a git too old to read them from the environment.
        options = []
        for key, value in _SETTINGS.items():
            options += ["-c", f"{key}={value}"]
        command = [self.program, "--no-pager", *options, "-C", str(self.folder), *arguments]
        done = subprocess.run(command, input=given, capture_output=True, env=environment, check=False)
        if done.returncode and not (may_fail and done.returncode == 1):
            said = " ".join(done.stderr.decode(errors="replace").split())[:400]
            raise Invalid(f"git {arguments[0]} failed: {said}", "Put that right and run the command again.")
        return b"" if done.returncode else done.stdout

    def line(self, *arguments: str, given: bytes = b"", index: str = "", may_fail: bool = False) -> str:
        """What `run` gives, as text without its last line end."""
        return os.fsdecode(self.run(*arguments, given=given, index=index, may_fail=may_fail)).rstrip("\n")

    @cached_property
    def prefix(self) -> str:
        """The folder's path in the repository, with a closing slash; nothing at its top."""
        return self.line("rev-parse", "--show-prefix")

    @cached_property
    def is_shallow(self) -> bool:
        """Whether the clone lacks the earlier part of its history."""
        return self.line("rev-parse", "--is-shallow-repository") == "true"

    def top(self) -> "Repository":
        """The same repository, seen from its top."""
        return Repository(self.program, self.folder / self.line("rev-parse", "--show-cdup"))

    def unfinished(self) -> str:
        """The operation that git is in the middle of, or nothing."""
        folder = Path(self.line("rev-parse", "--absolute-git-dir"))
        for marker, operation in _UNFINISHED.items():
            if (folder / marker).exists():
                return operation
        return ""

    def resolve(self, name: str) -> str:
        """The commit that a name stands for, or nothing. It is given as data, so it cannot be an option."""
        if not name or not name.isprintable():
            return ""
        answer = self.line("cat-file", "--batch-check", given=os.fsencode(f"{name}^{{commit}}\n")).split()
        is_commit = len(answer) == 3 and answer[1] == "commit" and answer[2].isdigit()
        return answer[0] if is_commit else ""

    def tree(self, commit: str, *paths: str) -> dict[str, Blob]:
        """The files below the folder, or only below those paths in it, by their names from the folder."""
        blobs = {}
        for entry in self.run("ls-tree", "-r", "-l", "-z", commit, "--", *paths).split(b"\0")[:-1]:
            fields, _, name = os.fsdecode(entry).partition("\t")
            mode, kind, identity, size = fields.split()
            if kind == "blob":
                blob = Blob(mode=mode, id=identity, size=int(size) if size.isdigit() else 0)
                blobs[unicodedata.normalize("NFC", name)] = blob
        return blobs

    def read(self, blobs: Mapping[str, Blob]) -> dict[str, bytes]:
        """The contents of these files, by name, within the limits of a project."""
        sizes = {name: blob.size for name, blob in blobs.items()}
        if max(sizes.values(), default=0) > limits.FILE_BYTES or sum(sizes.values()) > limits.PROJECT_BYTES:
            largest = max(sizes, key=lambda name: sizes[name])
            raise Invalid(
                f"The commit is past the limit of {limits.FILE_BYTES // 10**6} MB for a file, or "
                f"{limits.PROJECT_BYTES // 10**6} MB for a project; {quoted(largest)} "
                "is its largest file.",
                "Compare the dossiers instead.",
            )
        ids = "".join(f"{blob.id}\n" for blob in blobs.values())
        stream = self.run("cat-file", "--batch", given=ids.encode())
        files = {}
        start = 0
        for name, blob in blobs.items():
            header = f"{blob.id} blob {blob.size}\n".encode()
            if not stream.startswith(header, start):
                raise Invalid(f"The repository lacks the contents of {quoted(name)}.", "Make a full clone.")
            start += len(header)
            files[name] = stream[start : start + blob.size]
            start += blob.size + 1  # a line end follows each file
        return files

    def commit(self, files: Mapping[str, bytes], message: str) -> str:
        """Commit these files on top of HEAD, and give the new commit. Whatever else is staged stays staged."""
        # On writing the index git may pass a recently changed file through a filter.
        filter_keys = self.line("config", "-z", "--name-only", "--get-regexp", r"^filter\.", may_fail=True)
        for key in filter_keys.split("\0"):
            if key:
                self.settings[key] = "false" if key.endswith(".required") else ""
        entries = b"".join(
            os.fsencode(f"100644 {self._store(data)}\t{self.prefix}{name}\0") for name, data in files.items()
        )
        parent = self.resolve("HEAD")
        with tempfile.TemporaryDirectory() as scratch:
            index = str(Path(scratch, "index"))
            self.run("read-tree", parent, index=index)
            self.run("update-index", "-z", "--index-info", given=entries, index=index)
            tree = self.line("write-tree", index=index)
        commit = self.line("commit-tree", "--no-gpg-sign", "-p", parent, tree, given=message.encode())
        self.run("update-index", "-z", "--index-info", given=entries)
        self.run("update-ref", "-m", "uncdoc release", "HEAD", commit, parent)
        return commit

    def _store(self, data: bytes) -> str:
        return self.line("hash-object", "-w", "--no-filters", "--stdin", given=data)

    def tag(self, name: str, commit: str, message: str) -> None:
        """Make an annotated tag on a commit."""
        self.run("tag", "-a", "--cleanup=whitespace", "-F", "-", "--", name, commit, given=message.encode())
