"""The files that a PDF carries. It may be a stranger's: names are checked and lengths capped."""

import io
import logging
import os
import re
import shutil
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from uncdoc import limits
from uncdoc.errors import Invalid, quoted
from uncdoc.project.folder import JOBS, relative_name
from uncdoc.project.jobs.places import job_among
from uncdoc.project.stored import files_below
from uncdoc.provenance.manifest import MANIFEST, RESULTS
from uncdoc.provenance.records import REVISIONS

if TYPE_CHECKING:
    from pypdf import PdfReader

_ORIGINAL = "Use the PDF as uncdoc wrote it; printing it to a new file loses its attachments."
_BARE = "A certificate that was issued without them is verified from its project: uncdoc verify PROJECT --out DIR."
# With the spellings that Windows and macOS take for .git.
_GIT = re.compile(r"(?i)\.git[. ]*")
# A project may have these names, but writing them can reach .git, the folder above or a device.
_ALIASES = re.compile(r"(?i)git~\d|[. ]+")
_DEVICES = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d) *(\..*)?")


def read_file(path: Path) -> bytes:
    """The bytes of a file that the user names, unless it is larger than any dossier."""
    try:
        if not path.is_file():
            raise Invalid("There is no such file.", "Check its name.")
        if path.stat().st_size > limits.PROJECT_BYTES + limits.FILE_BYTES:
            raise Invalid("The file is larger than any dossier.", "Check that it is the right one.")
        return path.read_bytes()
    except OSError as error:
        raise Invalid(f"The file cannot be read: {error.strerror}.", "Close it in other programs.") from None


@contextmanager
def opened(data: bytes) -> Iterator["PdfReader"]:
    """A reader of the PDF. pypdf caps what one stream may unpack to, but may raise anything on damage."""
    from pypdf import PdfReader

    if b"%PDF-" not in data[:1024]:
        raise Invalid("This is not a PDF.", "Give the dossier's report.pdf, or the project's folder.")
    logger = logging.getLogger("pypdf")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    try:
        yield PdfReader(io.BytesIO(data))
    except Invalid:
        raise
    except Exception as error:
        raise Invalid(f"The PDF cannot be read: {str(error)[:160].rstrip('.')}.", _ORIGINAL) from None
    finally:
        logger.setLevel(level)


def carried_files(data: bytes, *, may_be_bare: bool = False) -> dict[str, bytes]:
    """The attachments of a dossier's PDF, by name. A certificate may have been issued without any."""
    files: dict[str, bytes] = {}
    total = 0
    with opened(data) as reader:
        for attachment in reader.attachment_list:
            name = _safe(str(attachment.alternative_name or attachment.name))
            if name in files:
                raise Invalid(f"The PDF carries {quoted(name)} twice.", _ORIGINAL)
            files[name] = attachment.content
            total += len(files[name])
            if len(files[name]) > limits.FILE_BYTES or total > limits.PROJECT_BYTES:
                raise Invalid(
                    f"The attachment {quoted(name)} is past the limit of {limits.FILE_BYTES // 10**6} MB "
                    f"for a file, or {limits.PROJECT_BYTES // 10**6} MB for all.",
                    _ORIGINAL,
                )
            if len(files) > 2 * limits.PROJECT_FILES:
                raise Invalid("The PDF carries more files than a project may have.", _ORIGINAL)
    if MANIFEST not in files and (files or not may_be_bare):
        raise Invalid(f"The PDF carries no {MANIFEST}.", f"{_ORIGINAL} {_BARE}")
    return files


def _safe(name: str) -> str:
    """The name, provided that it stays among a project's own files on every system."""
    try:
        plain = relative_name(name) == name
    except Invalid:
        plain = False
    if not plain or _has_part(name, _GIT):
        raise Invalid(
            f"The attachment {quoted(ascii(name)[1:-1])} has a path that leaves the project's own files.",
            "uncdoc did not write this PDF: do not trust it.",
        )
    return name


def _has_part(name: str, pattern: re.Pattern[str]) -> bool:
    """Whether any folder or file name in a path fits a pattern. Some systems ignore invisible characters."""
    visible = "".join(filter(str.isprintable, name))
    return any(pattern.fullmatch(part) for part in visible.split("/"))


def extract(files: Mapping[str, bytes], target: Path) -> int:
    """Write the project into a new or empty folder, whole or not at all. Returns the number of files."""
    project = {name: data for name, data in files.items() if name not in (MANIFEST, RESULTS)}
    if job := job_among(project):
        for name in files_below(REVISIONS, project):
            project[f"{JOBS}/{job}/{name}"] = project.pop(name)
    for name in project:
        if _has_part(name, _ALIASES) or (sys.platform == "win32" and _has_part(name, _DEVICES)):
            raise Invalid(
                f"{quoted(name)} cannot be written safely: Windows reserves a name in that path.",
                "Verify without --extract, and save the attachments with a PDF reader.",
            )
    made: set[Path] = set()
    try:
        if target.exists() and (not target.is_dir() or any(target.iterdir())):
            raise Invalid("The folder is not empty, and nothing is overwritten.", "Name a new folder.")
        for name, data in project.items():
            made.add(target / name.partition("/")[0])
            (target / name).parent.mkdir(parents=True, exist_ok=True)
            with (target / name).open("xb") as file:
                file.write(data)
    except OSError as error:
        for path in filter(os.path.lexists, made):
            if path.is_dir():
                shutil.rmtree(path)
            else:
                path.unlink()
        raise Invalid(f"The project cannot be written: {error.strerror}.", "Name another folder.") from None
    return len(project)
