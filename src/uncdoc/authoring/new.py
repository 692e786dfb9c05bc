"""Start a project."""

import json
import re
import shutil
import tempfile
from contextlib import suppress
from datetime import date
from pathlib import Path

from uncdoc.authoring.schema import KINDS, schema_files
from uncdoc.errors import Where, nearest, quoted, refusal
from uncdoc.pipeline.output import remedy_for
from uncdoc.resources import EXAMPLES

_STARTER = Path(__file__).with_name("starter")

_PLACES = {"project": "project.yaml", "job": "jobs/*/job.yaml"}  # other kinds have a folder of their name


def example_names() -> list[str]:
    """The names of the example projects that ship with uncdoc."""
    return sorted(path.parent.name for path in EXAMPLES.glob("*/project.yaml"))


def new_project(folder: Path, example: str | None = None) -> None:
    """Write a project into a folder that is new, or holds nothing but hidden files such as .git."""
    where = Where(str(folder), 0)
    if example is not None and example not in example_names():
        remedy = nearest(example, example_names()) + f"The examples are: {', '.join(example_names())}."
        raise refusal(Where("--example", 0), f"There is no example {quoted(example)}.", remedy)
    if folder.is_file() or any(not path.name.startswith(".") for path in folder.glob("*")):
        raise refusal(where, "This already exists, and is not an empty folder.", "Choose another name.")
    made: list[Path] = []
    try:
        with tempfile.TemporaryDirectory() as temporary:
            staged = Path(temporary, "project")
            source = EXAMPLES / example if example else _STARTER
            shutil.copytree(source, staged, copy_function=shutil.copyfile)
            if not example:
                _date_today(staged / "project.yaml")
            _add_editor_files(staged)
            if not folder.exists():
                made.append(folder)
            folder.mkdir(parents=True, exist_ok=True)
            for path in staged.iterdir():
                if not (folder / path.name).exists():
                    made.append(folder / path.name)
                    shutil.move(path, folder / path.name)
    except OSError as error:
        for path in reversed(made):
            shutil.rmtree(path, ignore_errors=True)
            with suppress(OSError):
                path.unlink()
        reason = error.strerror or "a file could not be copied"
        raise refusal(where, f"The project cannot be written: {reason}.", remedy_for(error)) from None


def _date_today(path: Path) -> None:
    path.write_bytes(re.sub(rb"(?m)^date: \S+", f"date: {date.today()}".encode(), path.read_bytes()))


def _add_editor_files(root: Path) -> None:
    """Add the schemas, the settings with which VS Code finds them, and a .gitignore."""
    patterns = {}
    for kind in KINDS:
        patterns[f"./schemas/{kind}.json"] = _PLACES.get(kind, f"{kind}s/*.yaml")
    files = {f"schemas/{name}": data for name, data in schema_files().items()}
    files[".vscode/settings.json"] = json.dumps({"yaml.schemas": patterns}, indent=1).encode()
    files[".gitignore"] = b"build/\n~$*\n"
    for path in (root, *root.rglob("*/")):  # an installed package may be read-only
        path.chmod(0o755 if path.is_dir() else 0o644)
    for name, data in files.items():
        (root / name).parent.mkdir(exist_ok=True)
        (root / name).write_bytes(data)
