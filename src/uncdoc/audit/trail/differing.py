"""Find the snapshot that a word on the command line stands for."""

import os
from pathlib import Path

from uncdoc.audit.carried import carried_files, read_file
from uncdoc.audit.trail.commits import folder_at
from uncdoc.audit.trail.git import Repository
from uncdoc.audit.verify.claims import read_claims
from uncdoc.errors import Invalid, Problem, Problems, ProjectError, Where, listed, located, nearest
from uncdoc.pipeline.cache import Cache
from uncdoc.pipeline.opening import open_folder
from uncdoc.project.folder import Folder, canonical
from uncdoc.project.jobs.places import JOB_FILE, is_job, job_folder
from uncdoc.project.load import PROJECT_FILE
from uncdoc.provenance.differences.difference import Difference, compare
from uncdoc.provenance.manifest import MANIFEST, RESULTS, digests
from uncdoc.provenance.records import read_record, record_files
from uncdoc.provenance.snapshots.snapshot import Snapshot

_KINDS = "Give a project's folder, a dossier's folder or PDF, a revision or a git commit."


def difference(old: str, new: str, project: Path | None, cache: Cache) -> Difference:
    """The difference between what two words stand for.

    Revisions and commits are those of `project`, else of the other side's project, else of this folder.
    """
    folders = [Path(word) for word in (new, old) if _is_project(Path(word))]
    default = folders[0] if folders else Path()
    root = project or default
    problems = Problems()
    sides = []
    for word in (old, new):
        with problems.at(Where(word, 0)):
            sides.append(_snapshot(word, root, cache))
    problems.raise_any()
    return compare(*sides)


def _is_project(path: Path) -> bool:
    return os.path.isfile(path / PROJECT_FILE) or is_job(path)  # noqa: PTH113 (this one never raises)


def _snapshot(word: str, root: Path, cache: Cache) -> Snapshot:
    """The snapshot of the project, dossier, record, revision or commit that a word names."""
    path = Path(word)
    if not word or not os.path.lexists(word):
        return _named(word, root, cache)
    if path.name in (PROJECT_FILE, JOB_FILE, MANIFEST, RESULTS) or path.suffix in (".html", ".xlsx"):
        path = path.parent
    if is_job(path):
        return _evaluated(open_folder(path), f"{(path / '../..').as_posix()}/", cache)
    if (path / PROJECT_FILE).is_file():
        return _evaluated(Folder(path), f"{path.as_posix()}/", cache)
    if (path / MANIFEST).is_file():
        return _of_dossier({name: read_file(path / name) for name in (MANIFEST, RESULTS)}, word)
    if path.suffix.lower() == ".pdf":
        return _of_dossier(carried_files(read_file(path)), word)
    if path.suffix.lower() == ".json":
        return read_record(canonical(word, read_file(path)), word).record.snapshot
    return _named(word, root, cache)


def _of_dossier(files: dict[str, bytes], word: str) -> Snapshot:
    """The snapshot in a dossier's manifest, provided that its results are those that the manifest names."""
    claims = read_claims(files[MANIFEST], f"{word}/{MANIFEST}")
    if RESULTS not in files or digests({RESULTS: files[RESULTS]})[RESULTS] != claims.outputs.get(RESULTS):
        raise Invalid(
            f"The dossier's {RESULTS} is not the one in its manifest.", "Run 'uncdoc verify' on it."
        )
    return claims.snapshot


def _evaluated(folder: Folder, prefix: str, cache: Cache) -> Snapshot:
    """The snapshot of a project's draft. Any problem names its file with `prefix` in front."""
    from uncdoc.pipeline.evaluating import Trials
    from uncdoc.pipeline.steps import draft

    try:
        return draft(folder, Trials(cache)).issue.snapshot
    except ProjectError as error:
        problems = []
        for problem in error.problems:
            where = Where(prefix + problem.where.file, problem.where.line)
            problems.append(Problem(where, problem.cause, problem.remedy))
        raise ProjectError(problems) from None


def _named(word: str, root: Path, cache: Cache) -> Snapshot:
    """The snapshot of the revision, or else of the git commit, that has this name."""
    if not root.is_dir():
        raise Invalid(f"There is no folder {root}.", "Name the project's folder with --project.")
    folder = Folder(root)
    revisions = {Path(name).stem.partition("-")[2]: name for name in record_files(folder)}
    if word in revisions:
        return read_record(folder.read(revisions[word], Where(word, 0)), revisions[word]).record.snapshot
    repository = Repository.around(root)
    commit = repository.resolve(word) if repository else ""
    if not (repository and commit):
        if inner := _only_project(root):
            return _named(word, inner, cache)
        if repository and repository.is_shallow:
            raise Invalid(
                "This is no project, dossier or revision, and no commit in this clone, which is shallow.",
                "Get the rest of its history with 'git fetch --unshallow --tags'.",
            )
        raise Invalid(
            "This is no project, dossier, revision or git commit.",
            f"{nearest(word, revisions)}{_KINDS} --project says whose revisions and commits are meant.",
        )
    return _of_commit(repository, commit, word=word, root=root, cache=cache)


def _of_commit(repository: Repository, commit: str, *, word: str, root: Path, cache: Cache) -> Snapshot:
    """The snapshot of the job or project at `root` as a commit has it, or of the only project below it."""
    if is_job(root):
        job = job_folder(root)
        with located(Where(word, 0)):
            files = folder_at(Repository(repository.program, job.root), commit, job.job)
            return _evaluated(files, f"{word}:", cache)
    names = [name for name in repository.tree(commit) if Path(name).name == PROJECT_FILE]
    if PROJECT_FILE not in names:
        if len(names) != 1 or not (root / names[0]).parent.is_dir():
            found = f" It has {listed(names[:5])}." if names else ""
            raise Invalid(
                f"The commit has no {PROJECT_FILE} in {root}.{found}", "Name the folder with --project."
            )
        repository = Repository(repository.program, (root / names[0]).parent)
    with located(Where(word, 0)):
        return _evaluated(folder_at(repository, commit), f"{word}:", cache)


def _only_project(root: Path) -> Path | None:
    """The one project below a folder, if there is just one, so that its revisions need no --project."""
    below = [*root.glob(f"*/{PROJECT_FILE}"), *root.glob(f"projects/*/{PROJECT_FILE}")]
    return below[0].parent if len(below) == 1 and not (root / PROJECT_FILE).exists() else None
