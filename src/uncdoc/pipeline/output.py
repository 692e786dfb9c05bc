"""Replace a dossier on disk, so that a failed or interrupted build leaves the previous one whole."""

import errno
import hashlib
import json
import os
import shutil
import signal
import stat
import sys
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from uncdoc.errors import Where, refusal
from uncdoc.provenance.manifest import MANIFEST

_STAGING = ".uncdoc-staging"


def write_outputs(folder: Path, files: Mapping[str, bytes]) -> None:
    """Write the files into a folder, all or none. Other files there are left alone."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with locked(folder):
            staging = folder / _STAGING
            _remove(staging)  # left by a build that was killed
            staging.mkdir()
            try:
                _stage(staging, files)
                _swap(folder, staging, files)
            finally:
                _remove(staging)
    except OSError as error:
        # The user knows a file by its own name, not by that of its staged copy.
        failed = Path(error.filename2 or error.filename or folder)
        if failed.parent.name == _STAGING:
            failed = folder / failed.name.removesuffix(".before")
        elif failed.name == _STAGING:
            failed = folder
        cause = f"The output cannot be written: {error.strerror}."
        raise refusal(Where(str(failed), 0), cause, remedy_for(error)) from None


def remedy_for(error: OSError) -> str:
    """What to do about a file that could not be written."""
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return "Free some space on the disk, or choose another one."
    if error.errno == errno.EROFS:
        return "Choose a folder that may be written to."
    return "Close its files in other programs, check their permissions, or choose another folder."


def _remove(staging: Path) -> None:
    """Remove the staging folder, with any read-only copies in it."""
    if not staging.is_symlink():
        for path in staging.glob("*.before"):
            with suppress(OSError):
                if not path.is_symlink():
                    path.chmod(stat.S_IREAD | stat.S_IWRITE)  # Windows does not delete a read-only file
    shutil.rmtree(staging, ignore_errors=True)


def write_file(path: Path, data: bytes) -> None:
    """Write one file, whole or not at all."""
    partial = path.with_name(f".{path.name}.partial")  # hidden, so that one left by a killed run is not read
    try:
        partial.unlink(missing_ok=True)
        _stage(path.parent, {partial.name: data})
        partial.replace(path)
    finally:
        with suppress(OSError):
            partial.unlink()


def _stage(staging: Path, files: Mapping[str, bytes]) -> None:
    """Write the files, and wait until they are on the disk."""
    for name, data in files.items():
        with (staging / name).open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())


def _swap(folder: Path, staging: Path, files: Mapping[str, bytes]) -> None:
    """Rename the staged files into place. All is undone if one fails, as on Windows for an open PDF."""
    names = _stale(folder, files) if MANIFEST in files else []
    names += sorted(files, key=lambda name: name == MANIFEST)  # the manifest last
    for name in names:
        if (folder / name).is_dir():
            raise IsADirectoryError(0, "a folder has its name", str(folder / name))
        if (folder / name).exists():
            shutil.copy2(folder / name, staging / f"{name}.before")
    done = []
    with _uninterrupted():
        try:
            for name in names:
                if name in files:
                    (staging / name).replace(folder / name)
                else:
                    (folder / name).unlink()
                done.append(name)
        except BaseException:
            for name in done:
                before = staging / f"{name}.before"
                if before.exists():
                    before.replace(folder / name)
                else:
                    (folder / name).unlink()
            raise


def _stale(folder: Path, files: Mapping[str, bytes]) -> list[str]:
    """Files of the previous build that this one does not make. They go only if they are still as written."""
    try:
        previous = dict(json.loads((folder / MANIFEST).read_bytes())["outputs"])
        no_longer_made = previous.keys() - files.keys()
        candidates = [path for path in folder.iterdir() if path.name in no_longer_made]
        stale = []
        for path in candidates:
            if hashlib.sha256(path.read_bytes()).hexdigest() == previous[path.name]:
                stale.append(path.name)
        return stale
    except (OSError, ValueError, KeyError, TypeError):
        return []


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Hold back Ctrl-C and the like until the block is done, where the system can."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM, signal.SIGHUP})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Hold a folder, so that two builds into it take turns. The system frees the lock of one that is killed."""
    if sys.platform == "win32":
        import msvcrt

        name = hashlib.sha256(str(folder.resolve()).encode()).hexdigest()[:16]
        handle = os.open(Path(tempfile.gettempdir(), f"uncdoc-{name}.lock"), os.O_RDWR | os.O_CREAT)
        msvcrt.locking(handle, msvcrt.LK_LOCK, 1)
    else:
        import fcntl

        handle = os.open(folder, os.O_RDONLY)
        fcntl.flock(handle, fcntl.LOCK_EX)
    try:
        yield
    finally:
        os.close(handle)
