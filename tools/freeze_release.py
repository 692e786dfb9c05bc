"""Release projects and keep their dossiers, as fixtures that every later version must still open.

Usage: python tools/freeze_release.py FOLDER...

Each FOLDER holds `project/`, and gets `project/revisions/` and `dossier/`. Run it with the uncdoc of the
release that is being kept, and never again for that folder.
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path


def uncdoc(*arguments: object) -> None:
    """Run one command, and stop if it fails."""
    subprocess.run([sys.executable, "-m", "uncdoc", *map(str, arguments)], check=True)


def freeze(folder: Path) -> None:
    """Release and build the project in one folder."""
    # A copy outside any repository, so that the record names no commit.
    with tempfile.TemporaryDirectory() as scratch:
        project = shutil.copytree(folder / "project", Path(scratch, "project"))
        uncdoc("release", project, "--revision", "A", "--message", "First issue")
        uncdoc("build", project, "--no-cache", "--out", Path(scratch, "dossier"))
        shutil.copytree(scratch, folder, dirs_exist_ok=True)


if __name__ == "__main__":
    for name in sys.argv[1:]:
        freeze(Path(name))
