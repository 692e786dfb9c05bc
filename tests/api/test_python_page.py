"""docs/python.md: its examples give what it shows, and it lists each table's columns."""

import doctest
import re
import shlex
from pathlib import Path

import pytest
from places import ROOT

import uncdoc

PAGE = (ROOT / "docs/python.md").read_text("utf-8")


def test_the_examples_give_what_the_page_shows(tmp_path, monkeypatch, cli):
    monkeypatch.chdir(tmp_path)
    session = ""
    for language, text in re.findall(r"(?ms)^```(\w*)\n(.*?)^```", PAGE):
        if language == "sh":
            for command in text.splitlines():
                assert cli(*shlex.split(command)[1:]).status == 0
        elif language == "pycon":
            session += text + "\n"
        else:
            name, _, content = text.removeprefix("# ").partition("\n")
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_text(content, "utf-8")
    examples = doctest.DocTestParser().get_doctest(session, {}, "python.md", None, 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples)
    assert (outcome.failed, outcome.attempted) == (0, PAGE.count(">>> "))


@pytest.mark.parametrize("heading", ["Totals", "Certificate points", "CMCs", "Comparisons", "Jobs"])
def test_a_table_without_rows_has_the_columns_that_the_page_lists(heading, project):
    section = PAGE.partition(f"### {heading}\n")[2].partition("\n##")[0]
    listed = re.findall(r"`(\w+)`", " ".join(re.findall(r"(?m)^\| (`.*?) \|", section)))
    root = project({"budgets/b.yaml": "model: y = x\ninputs: {x: 1 m}\n"})
    if heading == "Jobs":
        (root / "procedures").mkdir()
        table = uncdoc.jobs(root)
    else:
        table = getattr(uncdoc.evaluate(root), heading.lower().replace(" ", "_"))()
    assert (list(table.columns), len(table)) == (listed, 0)


def test_the_page_has_every_public_name():
    assert [name for name in uncdoc.__all__ if f"| `{name}" not in PAGE] == ["__version__"]
