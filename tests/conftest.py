import os
import textwrap
from dataclasses import dataclass

import pytest
from hypothesis import settings

import uncdoc
from uncdoc.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _private_cache(tmp_path_factory):
    os.environ["UNCDOC_CACHE"] = str(tmp_path_factory.mktemp("cache"))
    os.environ["UNCDOC_TRACEBACK"] = "1"  # or a crash would pass for a refusal


@pytest.fixture
def project(tmp_path):
    """project({"budgets/a.yaml": "..."}) writes a project, with a project.yaml unless one is given."""

    def write(files, name="project"):
        root = tmp_path / name
        default = (
            {}
            if (root / "project.yaml").exists()
            else {"project.yaml": "title: Test\ndate: 2026-03-01\nreferences: {ref: A reference}\n"}
        )
        for file, content in (default | files).items():
            (root / file).parent.mkdir(parents=True, exist_ok=True)
            (root / file).write_bytes(
                textwrap.dedent(content).lstrip("\n").encode() if isinstance(content, str) else content
            )
        return root

    return write


@pytest.fixture
def budget(project):
    """budget("model: ...") gives the JSON of a budget's outputs, with the codes of findings under "findings"."""

    def evaluate(text, **others):
        files = {f"budgets/{name}.yaml": content for name, content in {"b": text, **others}.items()}
        results = uncdoc.evaluate(project(files)).to_dict()
        codes = [finding["code"] for finding in results["findings"] if finding["code"] != "source-missing"]
        return results["budgets"]["b"]["outputs"] | {"findings": codes}

    return evaluate


@pytest.fixture
def refused(budget):
    """refused("model: ...") gives the error messages of a budget that cannot be used."""

    def messages(text, **others):
        with pytest.raises(uncdoc.ProjectError) as caught:
            budget(text, **others)
        assert caught.value.problems
        return str(caught.value)

    return messages


@dataclass
class Run:
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capsys):
    """cli("check", path) runs a command in this process."""

    def run(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as stopped:
            main([str(argument) for argument in arguments])
        return Run(stopped.value.code or 0, *capsys.readouterr())

    return run
