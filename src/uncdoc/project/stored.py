"""A project that is not on disk: the attachments of a PDF, a git commit, or a release in the making."""

import hashlib
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

from uncdoc import limits
from uncdoc.errors import Invalid, Where, located, quoted
from uncdoc.project.folder import LITTER, Folder, relative_name
from uncdoc.project.jobs.places import job_among


class StoredFolder(Folder):
    """A `Folder` whose files are fetched by name, and some of which may be known only by their digests."""

    def __init__(
        self,
        names: Iterable[str],
        fetch: Callable[[str], bytes],
        withheld: Mapping[str, str] | None = None,
        job: str = "",
    ) -> None:
        """`fetch` gives canonical bytes; `withheld` gives the digests of files that exist but cannot be read."""
        super().__init__(Path(), job)
        self._fetch = fetch
        self._withheld = dict(withheld or {})
        self._names = {*names, *self._withheld}
        self._hashed: set[str] = set()
        self.needed: set[str] = set()  # withheld files whose contents were asked for

    @staticmethod
    def of(files: Mapping[str, bytes], withheld: Mapping[str, str] | None = None) -> "StoredFolder":
        """The folder that holds these files."""
        return StoredFolder(files, files.__getitem__, withheld, job_among(files))

    def exists(self, path: str, where: Where) -> bool:
        """Whether it has the file, withheld or not."""
        with located(where):
            return relative_name(path) in self._names

    def _load(self, name: str) -> bytes:
        if name in self._withheld:
            self.needed.add(name)
            raise Invalid(f"{quoted(name)} is withheld.", "Ask the issuer for it.")
        if name not in self._names:
            raise Invalid(
                f"The file {quoted(name)} does not exist.", "Give its path from the project folder."
            )
        data = self._fetch(name)
        self._size += len(data)
        if self._size > limits.PROJECT_BYTES:
            raise Invalid(
                f"The project is past the limit of {limits.PROJECT_BYTES // 10**6} MB.",
                "Keep only what the dossier needs.",
            )
        return data

    def files(self, subfolder: str) -> list[str]:
        """The files below a subfolder, sorted."""
        return files_below(subfolder, self._names)

    def digest(self, path: str, where: Where) -> str:
        """A file's SHA-256, which for a withheld file is the one that was stated."""
        with located(where):
            name = relative_name(path)
        if name in self._withheld:
            self._hashed.add(name)
            return self._withheld[name]
        return hashlib.sha256(self.read(name, where)).hexdigest()

    def inputs(self) -> dict[str, bytes]:
        """The contents of the inputs that are not withheld, by name."""
        return {name: self.read(name, Where(name)) for name in self._inputs() if name not in self._withheld}

    def input_digests(self) -> dict[str, str]:
        """The SHA-256 of every input, withheld or not, by name."""
        return {name: self.digest(name, Where(name)) for name in self._inputs()}

    def _inputs(self) -> list[str]:
        used = {*self.contents, *self._hashed}
        for subfolder in self.input_folders:
            used.update(self.files(subfolder))
        return sorted(name for name in used if not name.startswith("revisions/"))


def files_below(subfolder: str, names: Iterable[str]) -> list[str]:
    """Those of the names that `Folder.files` would list."""
    start = f"{subfolder}/"
    found = []
    for name in names:
        if name.startswith(start):
            steps = name.removeprefix(start).split("/")
            if not any(map(LITTER.match, steps)):
                found.append(name)
    return sorted(found)
