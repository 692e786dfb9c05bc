import textwrap

import pytest

import uncdoc

HEAD = "title: Test\ndate: 2026-03-01\nreferences: {ref: A reference}\n"


@pytest.fixture
def station(project):
    """station("keys of project.yaml", csv="...", b="a budget") writes a project."""

    def write(keys, csv=None, files=None, **budgets):
        written = {f"budgets/{name}.yaml": text for name, text in budgets.items()} | (files or {})
        written |= {"data/rows.csv": csv} if csv else {}
        return project({"project.yaml": HEAD + textwrap.dedent(keys).lstrip("\n"), **written})

    return write


@pytest.fixture
def assessed(station):
    """The results of such a project, with the messages of its findings by code under "found"."""

    def evaluate(*arguments, **budgets):
        results = uncdoc.evaluate(station(*arguments, **budgets)).to_dict()
        found = {f["code"]: f["message"] for f in results["findings"] if f["code"] != "source-missing"}
        return results | {"found": found}

    return evaluate


@pytest.fixture
def errors(assessed):
    def messages(*arguments, **budgets):
        with pytest.raises(uncdoc.ProjectError) as caught:
            assessed(*arguments, **budgets)
        return str(caught.value)

    return messages
