"""Results of slow steps, stored under a digest of all that they depend on.

Every key includes the toolchain and the templates. Every entry carries a checksum, so damage is a miss.
"""

import hashlib
import json
import os
import tempfile
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path

_MOST_BYTES = 500_000_000
_LARGE_ENTRY = 100_000  # bytes; a smaller one is not worth a look at the whole folder


@cache
def _program() -> bytes:
    """All that the results depend on besides the project."""
    from uncdoc.provenance.manifest import digests
    from uncdoc.provenance.toolchain import toolchain
    from uncdoc.resources import shipped_templates

    return json.dumps([toolchain(), digests(shipped_templates())]).encode()


@dataclass(frozen=True)
class Cache:
    """A folder of entries, each a set of named files. Without a folder, nothing is kept."""

    folder: Path | None

    @staticmethod
    def of_user() -> "Cache":
        """The user's own cache. It is never inside a project, where a stranger could have filled it."""
        from platformdirs import user_cache_path

        return Cache(Path(os.environ.get("UNCDOC_CACHE") or user_cache_path("uncdoc", appauthor=False)))

    def get(self, key: str) -> dict[str, bytes] | None:
        """The files that are stored under a key, or None."""
        if self.folder is None:
            return None
        name = _name(key)
        try:
            stored = (self.folder / name).read_bytes()
        except OSError:
            return None
        checksum, body = stored[:32], stored[32:]
        if checksum != hashlib.sha256(name.encode() + body).digest():
            return None
        header, _, data = body.partition(b"\n")
        return {file: data[start:end] for file, (start, end) in json.loads(header).items()}

    def put(self, key: str, files: Mapping[str, bytes]) -> None:
        """Store files under a key: a checksum, one line of JSON that says where each file lies, and the files."""
        if self.folder is None:
            return
        name = _name(key)
        spans = {}
        start = 0
        for file, data in files.items():
            spans[file] = (start, start + len(data))
            start += len(data)
        body = json.dumps(spans).encode() + b"\n" + b"".join(files.values())
        with suppress(OSError):  # a cache that cannot be written only costs time
            self.folder.mkdir(parents=True, exist_ok=True)
            with tempfile.NamedTemporaryFile(dir=self.folder, suffix=".entry", delete=False) as temporary:
                temporary.write(hashlib.sha256(name.encode() + body).digest() + body)
            Path(temporary.name).replace(self.folder / name)
            if len(body) > _LARGE_ENTRY:
                _drop_oldest(self.folder)


def _name(key: str) -> str:
    return hashlib.sha256(_program() + key.encode(errors="backslashreplace")).hexdigest() + ".entry"


def _drop_oldest(folder: Path) -> None:
    entries = [(path.stat(), path) for path in folder.glob("*.entry")]
    entries.sort(key=lambda entry: entry[0].st_mtime, reverse=True)
    total = 0
    for status, path in entries:
        total += status.st_size
        if total > _MOST_BYTES:
            path.unlink()


NO_CACHE = Cache(None)
