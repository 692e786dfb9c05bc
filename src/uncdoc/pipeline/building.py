"""Build a project into a folder, from the cache where nothing has changed."""

import json
from collections.abc import Callable, Collection
from contextlib import nullcontext
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from uncdoc.errors import Finding, Invalid, ProjectError, Where, refusal
from uncdoc.pipeline.cache import Cache
from uncdoc.pipeline.opening import open_folder
from uncdoc.pipeline.output import write_outputs
from uncdoc.project.folder import INPUT_FOLDERS, PROJECT_FILE, Folder
from uncdoc.project.jobs.places import JOB_FILE, PROCEDURES, is_job, job_file
from uncdoc.provenance.manifest import digests

FORMATS = ("html", "pdf")
LAYING_OUT = "laying out the PDF"  # the step of a build that always takes a while
_RECORD = "/record"  # in a cache entry: what was read and found. No output can have this name.


@dataclass(frozen=True)
class Built:
    """What a build wrote."""

    folder: Path
    files: tuple[str, ...]
    findings: tuple[Finding, ...]
    warnings: tuple[str, ...]


def project_root(path: Path) -> Path:
    """The folder of a project or a job, from that folder or from its main file."""
    return (path.parent if path.name in (PROJECT_FILE, JOB_FILE) else path).resolve()


def build(
    path: Path,
    out: Path | None,
    formats: Collection[str],
    cache: Cache,
    progress: Callable[[str], None],
    *,
    spare_core: bool = False,
) -> Built:
    """Write a dossier. With a `spare_core`, the PDF is laid out in a process of its own."""
    root = project_root(path)
    out = out or Path("build", root.name)
    _refuse_output_among_inputs(root, out)
    folder = open_folder(root)
    key = _key(folder, formats)
    files = cache.get(key) if key else None
    if not files or not _still_holds(folder, json.loads(files[_RECORD])):
        from uncdoc.pipeline.typesetter import in_another_process, in_this_process

        apart = spare_core and "pdf" in formats
        with in_another_process() if apart else nullcontext(in_this_process) as typesetter:
            from uncdoc.pipeline.steps import render  # only now, so that both processes import at once

            rendered = render(path, formats, cache, progress, typesetter=typesetter)
        read = rendered.dossier.project.folder
        record: dict[str, Any] = {
            "read": digests(read.contents),
            "absent": sorted(read.absent),
            "findings": [asdict(finding) for finding in rendered.dossier.findings],
            "warnings": rendered.warnings,
        }
        files = {**rendered.files, _RECORD: json.dumps(record).encode()}
        complete = "pdf" not in formats or "report.pdf" in files
        if key and complete and key == _key(open_folder(root), formats):  # unless it was edited meanwhile
            cache.put(key, files)
    record = json.loads(files.pop(_RECORD))
    write_outputs(out, files)
    findings = tuple(_finding(fields) for fields in record["findings"])
    return Built(out, tuple(sorted(files)), findings, tuple(record["warnings"]))


def _refuse_output_among_inputs(root: Path, out: Path) -> None:
    homes = [root]
    if is_job(root):
        homes.append(root.parent.parent)  # its laboratory
    target = out.resolve()
    for home in homes:
        if any(target.is_relative_to(home / name) for name in (*INPUT_FOLDERS, "revisions")):
            raise refusal(
                Where(str(out), 0),
                "The output would become an input of the project.",
                "Choose another folder.",
            )


def _finding(fields: dict[str, Any]) -> Finding:
    """A finding from the JSON of a cache entry."""
    return Finding(**fields | {"where": Where(**fields["where"]), "doubts": tuple(fields["doubts"])})


def _key(folder: Folder, formats: Collection[str]) -> str:
    """What a build is cached under. It is empty where the project cannot be read: the full build says why."""
    try:
        for name in (PROJECT_FILE, *folder.files("revisions")):
            folder.read(name, Where(name))
        folder.inputs()
        if not folder.job:
            return json.dumps([digests(folder.contents), sorted(formats)])
        # A new file can change which ones a job needs, and so can any certificate's dates.
        names = [folder.files(subfolder) for subfolder in (*INPUT_FOLDERS, PROCEDURES)]
        for name in (job_file(folder.job), *folder.files("certificates")):
            folder.read(name, Where(name))
        return json.dumps([digests(folder.contents), sorted(formats), names])
    except (ProjectError, Invalid):
        return ""


def _still_holds(folder: Folder, record: dict[str, dict[str, str]]) -> bool:
    """Whether the files that a cached build read or missed are as they were.

    Those outside the standard subfolders, such as a logo, are not in the key.
    """
    try:
        now = digests({name: folder.read(name, Where(name)) for name in record["read"]})
        if now != record["read"]:
            return False
        return not any(folder.exists(name, Where(name)) for name in record["absent"])
    except ProjectError:
        return False
