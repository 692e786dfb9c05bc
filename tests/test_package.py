"""The package works when it is installed outside the checkout."""

import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest
from places import EXAMPLES, ROOT


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The working tree's files, committed in a repository of their own."""
    folder = tmp_path_factory.mktemp("repository")
    for name in ("src", "templates", "projects"):
        shutil.copytree(ROOT / name, folder / name)
    for name in ("pyproject.toml", "README.md", "LICENSE", "NOTICE", ".gitignore"):
        shutil.copy(ROOT / name, folder)
    identity = ("-c", "user.name=Test", "-c", "user.email=test@example.invalid")
    for command in (("init",), ("add", "."), (*identity, "commit", "-m", "Test")):
        run("git", *command, cwd=folder)
    return folder


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_new_build_and_selftest(origin, repository, tmp_path):
    source = f"git+{repository.as_uri()}"
    if origin == "wheel":
        run(
            sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path / "dist", cwd=repository
        )
        (source,) = (tmp_path / "dist").glob("*.whl")
    # The new environment borrows the locked dependencies, so that nothing is downloaded.
    venv.create(tmp_path / "env")
    folders = sysconfig.get_paths("venv", vars={"base": tmp_path / "env", "platbase": tmp_path / "env"})
    site = Path(folders["purelib"])
    python = shutil.which("python", path=folders["scripts"])
    (site / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    run(
        python,
        "-m",
        "pip",
        "install",
        "--no-deps",
        "--no-index",
        "--no-build-isolation",
        "--ignore-installed",
        source,
    )
    assert run(python, "-c", "import uncdoc.resources as r; print(r.TEMPLATES)", cwd=tmp_path).startswith(
        str(site)
    )
    assert {p.name for p in (site / "uncdoc/shipped/projects").iterdir()} == {
        p.name for p in EXAMPLES.iterdir()
    }

    uncdoc = shutil.which("uncdoc", path=folders["scripts"])
    run(uncdoc, "new", "mine", cwd=tmp_path)
    assert "report.pdf" in run(uncdoc, "build", "mine", "--no-cache", cwd=tmp_path)
    run(uncdoc, "new", "station", "--example", "orifice-gas-station", cwd=tmp_path)
    assert "norway-2023" in run(uncdoc, "eval", "station", "--json", cwd=tmp_path)
    run(uncdoc, "selftest", cwd=tmp_path)
