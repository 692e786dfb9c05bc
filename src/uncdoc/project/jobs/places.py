"""Where a laboratory keeps its jobs. A job's files are named from the laboratory's folder."""

import os
import re
import unicodedata
from collections.abc import Iterable
from pathlib import Path

from uncdoc.errors import Where, refusal
from uncdoc.project.folder import JOBS, LITTER, PROJECT_FILE, Folder

JOB_FILE = "job.yaml"
PROCEDURES = "procedures"


def job_file(number: str) -> str:
    """The name of a job's file, from the laboratory's folder."""
    return f"{JOBS}/{number}/{JOB_FILE}"


def is_job(path: Path) -> bool:
    """Whether a path is a job's folder or its file."""
    folder = path.parent if path.name == JOB_FILE else path
    if os.path.lexists(folder / PROJECT_FILE):
        return False
    return os.path.isfile(folder / JOB_FILE)  # noqa: PTH113 (this one never raises)


def is_laboratory(root: Path) -> bool:
    """Whether a folder is a project that has jobs or procedures."""
    return (root / PROJECT_FILE).is_file() and ((root / JOBS).is_dir() or (root / PROCEDURES).is_dir())


def require_laboratory(root: Path) -> None:
    """Refuse a folder that has no project.yaml."""
    if not (root / PROJECT_FILE).is_file():
        raise refusal(
            Where(str(root), 0),
            f"This is not a laboratory: it has no {PROJECT_FILE}.",
            f"Give the folder that holds {PROCEDURES}/ and {JOBS}/.",
        )


def job_folder(path: Path) -> Folder:
    """The laboratory's files as they are today, seen from the job at this path."""
    own = (path.parent if path.name == JOB_FILE else path).resolve()
    laboratory = own.parent.parent
    if own.parent.name != JOBS or not (laboratory / PROJECT_FILE).is_file():
        raise refusal(
            Where(str(path), 0),
            "This job lies outside a laboratory.",
            f"Move its folder into {JOBS}/, beside the laboratory's {PROJECT_FILE}.",
        )
    return Folder(laboratory, unicodedata.normalize("NFC", own.name))


def job_paths(laboratory: Path) -> list[Path]:
    """The folders under jobs/, in the order of their numbers. A link may lead anywhere, and is no job."""
    if not (laboratory / JOBS).is_dir() or (laboratory / JOBS).is_symlink():
        return []
    with os.scandir(laboratory / JOBS) as entries:
        names = [entry.name for entry in entries if entry.is_dir(follow_symlinks=False)]
    return [laboratory / JOBS / name for name in sorted(names, key=_by_number) if not LITTER.match(name)]


def _by_number(name: str) -> str:
    """A key that sorts K-9 before K-10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), name)


def job_among(names: Iterable[str]) -> str:
    """The number of the job whose inputs these are, or nothing for those of a project."""
    for name in names:
        if found := re.fullmatch(rf"{JOBS}/([^/]+)/{re.escape(JOB_FILE)}", name):
            return found[1]
    return ""
