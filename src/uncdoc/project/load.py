"""Loads a project's folder, a job's folder or one budget file as a `Project`."""

from pathlib import Path

from uncdoc.errors import Problems, Where, refusal
from uncdoc.project.folder import PROJECT_FILE, Folder
from uncdoc.project.reader import YAML_NAME, Project, Reader

__all__ = ["PROJECT_FILE", "Project", "load_project", "require_project"]


def require_project(path: Path) -> None:
    """Refuse a path that is not a project's folder."""
    if not (path / PROJECT_FILE).exists():
        cause = f"The folder has no {PROJECT_FILE}." if path.is_dir() else "There is no such file or folder."
        raise refusal(Where(str(path), 0), cause, "Give a project's folder, or make one with 'uncdoc new'.")


def load_project(path: Path | Folder, problems: Problems) -> Project:
    """Read a project, or one budget file. What can be read is returned even where there are problems."""
    if isinstance(path, Folder) and path.job:
        from uncdoc.project.jobs.reading import load_job

        return load_job(path, problems)
    if isinstance(path, Folder):
        return Reader(path, problems).project()
    if path.name == PROJECT_FILE and path.is_file():
        path = path.parent
    if path.is_file():
        return _load_budget(path, problems)
    require_project(path)
    return Reader(Folder(path), problems).project()


def _load_budget(path: Path, problems: Problems) -> Project:
    if not YAML_NAME.search(path.name):
        raise refusal(
            Where(str(path), 0), "This is not a budget file.", "Give a .yaml file or a project's folder."
        )
    parent = path.absolute().parent.resolve()
    if parent.name == "budgets":
        return Reader(Folder(parent.parent), problems).project(only=path.stem)
    return Reader(Folder(parent), problems).project(only=path.stem, budget_folder="")
