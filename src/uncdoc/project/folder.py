"""The only door to a project's files: nothing outside the folder is read, and each file is read once."""

import hashlib
import os
import re
import unicodedata
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from uncdoc import limits
from uncdoc.errors import Invalid, Where, located, nearest, quoted

PROJECT_FILE = "project.yaml"
JOBS = "jobs"
INPUT_FOLDERS = (
    "budgets",
    "certificates",
    "comparisons",
    "compositions",
    "data",
    "instruments",
    "regulations",
    "templates",
    "text",
)
_TEXT = re.compile(r"(?i)\.(ya?ml|md|csv|tsv|txt|dat|html|j2|jinja|css|svg|xml|json|pot?)$")
# Hidden files, and what editors and Windows leave behind.
LITTER = re.compile(r"\.|~\$|.*~$|(Thumbs\.db|desktop\.ini)$")


class AssumedPoint(NamedTuple):
    """A column whose point was taken for a decimal sign, though it may group thousands."""

    where: Where  # of its first such number
    heading: str
    number: str  # as it is written there


def canonical(name: str, data: bytes) -> bytes:
    """Text with LF line ends, so that a CRLF checkout has the same digests and gives the same dossier."""
    if _TEXT.search(name) and b"\0" not in data:
        return re.sub(rb"(?<!\r)\r+\n", b"\n", data)
    return data


def relative_name(path: str) -> str:
    """A path as typed in a project file, in the one form that the program uses."""
    name = unicodedata.normalize("NFC", path.strip().replace("\\", "/"))
    parts = PurePosixPath(os.path.normpath(name).replace("\\", "/")).parts
    if not parts or parts[0] in ("/", "//", "..") or re.match(r"[A-Za-z]:|\w+:/", path.strip()):
        raise Invalid(
            f"The path {quoted(path)} leaves the project folder.",
            "Copy the file into the project, and give its path from there, as in data/runs.csv.",
        )
    if unfit := re.search(r"[:\x00-\x1f]", name):
        character = "a colon" if unfit[0] == ":" else "a control character"
        raise Invalid(
            f"The name {quoted(path)} has {character}, which Windows does not allow in a file's name.",
            "Rename the file, so that the project opens on every system.",
        )
    return "/".join(parts)


class Folder:
    """A project's folder on disk, which remembers every file that was read from it.

    With a `job`, it is a laboratory's folder as that job sees it: revisions/ is the job's own, other jobs are
    out of reach, and only what has been read is an input.
    """

    def __init__(self, root: Path, job: str = "") -> None:
        self.root = root.resolve()
        self.job = job
        self.contents: dict[str, bytes] = {}  # every file read so far, by relative name
        self.absent: set[str] = set()  # files that were looked for in vain
        self.assumed_points: list[AssumedPoint] = []  # in the tables that have been read so far
        self._size = 0

    @property
    def input_folders(self) -> tuple[str, ...]:
        """The subfolders whose files are inputs whether or not they are used."""
        return () if self.job else INPUT_FOLDERS

    @property
    def has_revisions(self) -> bool:
        """Whether it has a folder of released revisions."""
        return os.path.lexists(self._home("revisions") / "revisions")

    def _home(self, name: str) -> Path:
        """The folder that a name is counted from."""
        if self.job and name.partition("/")[0] == "revisions":
            return self.root / JOBS / self.job
        return self.root

    def _locate(self, name: str) -> Path:
        """A file's real path. One outside the project, or in another job, is refused."""
        # macOS may store æøå decomposed.
        forms = [self._home(name) / unicodedata.normalize(form, name) for form in ("NFC", "NFD")]
        stored = next(filter(os.path.lexists, forms), forms[0])
        path = Path(os.path.realpath(stored))
        if not path.is_relative_to(self.root) or ".git" in path.relative_to(self.root).parts:
            raise Invalid(
                f"{quoted(name)} leads out of the project's own files.",
                "Put a copy of the file in its place.",
            )
        if self.job and path.is_relative_to(self.root / JOBS):
            owner = "".join(path.relative_to(self.root / JOBS).parts[:1])
            if unicodedata.normalize("NFC", owner) != self.job:
                raise Invalid(
                    f"{quoted(name)} belongs to another job, and would reach this one's customer.",
                    "Keep what is common to several jobs under data/.",
                )
        return path

    def exists(self, path: str, where: Where) -> bool:
        """Whether there is such a file. One that is missing is remembered, since adding it changes the build."""
        with located(where):
            name = relative_name(path)
            if not os.path.isfile(self._locate(name)):  # noqa: PTH113 (this one never raises)
                self.absent.add(name)
            return name not in self.absent

    def read(self, path: str, where: Where) -> bytes:
        """A file's canonical bytes. `where` is the line that names the file."""
        with located(where):
            name = relative_name(path)
            if name not in self.contents:
                self.contents[name] = self._load(name)
            return self.contents[name]

    def peek(self, name: str) -> bytes:
        """A file's canonical bytes, without making it an input."""
        size = self._size
        try:
            return self._load(relative_name(name))
        finally:
            self._size = size

    def _load(self, name: str) -> bytes:
        path = self._locate(name)
        try:
            if not path.is_file():
                beside = self.files(name.rpartition("/")[0]) if "/" in name else []
                raise Invalid(
                    f"The file {quoted(name)} does not exist.",
                    nearest(name, beside) + "Give its path from the project folder.",
                )
            with path.open("rb") as file:
                data = file.read(min(path.stat().st_size, limits.FILE_BYTES) + 1)
        except OSError as error:
            raise Invalid(
                f"{quoted(name)} cannot be read: {error.strerror}.",
                "Close it in other programs and try again.",
            ) from None
        self._size += len(data)
        if len(data) > limits.FILE_BYTES or self._size > limits.PROJECT_BYTES:
            raise Invalid(
                f"{quoted(name)} is past the limit of {limits.FILE_BYTES // 10**6} MB for a file, "
                f"or {limits.PROJECT_BYTES // 10**6} MB for a project.",
                "Keep only what the dossier needs.",
            )
        return canonical(name, data)

    def files(self, subfolder: str) -> list[str]:
        """The files below a subfolder, sorted, without hidden files and editors' lock files."""
        found = []
        self._locate(subfolder)
        home = self._home(subfolder)
        for parent, folders, names in os.walk(home / subfolder):
            folders[:] = [name for name in folders if not LITTER.match(name)]
            base = Path(parent).relative_to(home).as_posix()
            for name in folders:
                self._locate(f"{base}/{name}")  # refuses a link that leads out
            for name in names:
                if not LITTER.match(name):
                    found.append(unicodedata.normalize("NFC", f"{base}/{name}"))
            if len(found) > limits.PROJECT_FILES:
                raise Invalid(
                    f"'{subfolder}' holds more than the limit of {limits.PROJECT_FILES} files.",
                    "Keep only what the dossier needs.",
                )
        return sorted(found)

    def inputs(self) -> dict[str, bytes]:
        """Everything in the standard subfolders, and any other file that was read."""
        for subfolder in self.input_folders:
            with located(Where(subfolder, 0)):
                for name in self.files(subfolder):
                    self.read(name, Where(name))
        return {
            name: self.contents[name] for name in sorted(self.contents) if not name.startswith("revisions/")
        }

    def digest(self, path: str, where: Where) -> str:
        """The SHA-256 of a file's canonical bytes."""
        return hashlib.sha256(self.read(path, where)).hexdigest()

    def input_digests(self) -> dict[str, str]:
        """The SHA-256 of every input, by name."""
        return {name: self.digest(name, Where(name)) for name in self.inputs()}
