"""The examples in the manual run, and its links lead somewhere."""

import re
import runpy
from pathlib import Path

import pytest
from manual import NAMED, follow
from places import ROOT

from uncdoc.authoring.schema import KINDS
from uncdoc.errors import Problems
from uncdoc.project.like import resolve_like
from uncdoc.project.validate import validate
from uncdoc.project.yaml_file import read_yaml

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def blocks(page):
    return re.findall(r"(?ms)^```(\w*)\n(.*?)^```", page.read_text("utf-8"))


def page_id(page):
    return page.relative_to(ROOT).as_posix()


@pytest.fixture(scope="module")
def workspace(tmp_path_factory):
    return tmp_path_factory.mktemp("manual")


@pytest.mark.parametrize("page", [page for page in PAGES if "console" in dict(blocks(page))], ids=page_id)
def test_sessions_give_what_the_page_shows(page, workspace):
    assert follow(page, workspace).is_dir()  # it raises at the first step that differs


def test_every_picture_can_be_made_anew(workspace, tmp_path):
    runpy.run_path(ROOT / "tools/make_pictures.py")["make_pictures"](workspace, tmp_path)
    made = {path.name for path in tmp_path.iterdir()}
    assert made == {path.name for path in ROOT.glob("docs/images/*.png")}


def test_the_list_of_findings_is_the_catalogues():
    tool = runpy.run_path(ROOT / "tools/list_findings.py")
    assert tool["PAGE"].read_text("utf-8") == tool["page_text"](), "Run tools/list_findings.py"


def test_every_whole_file_in_the_manual_is_valid():
    files = [
        (Path(named[1]), text)
        for page in PAGES
        for language, text in blocks(page)
        if language == "yaml" and (named := NAMED.match(text))
    ]
    problems = Problems()
    for path, text in files:
        kind = "project" if path.name == "project.yaml" else path.parent.name.removesuffix("s")
        if kind in KINDS and kind != "procedure":  # which is whole only with its job, and is run above
            raw = {other.stem: read_yaml(content.encode(), str(other), problems) for other, content in files}
            raw[path.stem] = read_yaml(text.encode(), str(path), problems)
            assert validate(KINDS[kind], resolve_like(path.stem, raw))
    assert len(files) > 10 and not problems.found


@pytest.mark.parametrize("page", PAGES, ids=page_id)
def test_links_lead_somewhere(page):
    text = re.sub(r"(?ms)^```.*?^```", "", page.read_text("utf-8"))
    for file, fragment in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
        target = page.parent / file if file else page
        assert target.exists(), file
        if fragment:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8"))
            assert fragment in [
                re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings
            ]
