"""What must not leak into a dossier, or be left behind by one."""

import base64
import errno
import io
import json
import os
import shutil
import tracemalloc
from datetime import date

import pytest
from audit.dossiers import BUDGET, amend_manifest, edit
from PIL import Image
from places import ROOT

from uncdoc import limits
from uncdoc.audit.verify.workbooks import _with_heights_of
from uncdoc.errors import ProjectError, Where
from uncdoc.pipeline.steps import draft
from uncdoc.project.folder import Folder
from uncdoc.provenance.origin import commit_of_checkout, how_to_install
from uncdoc.report import pdf
from uncdoc.report.images import image_uri
from uncdoc.report.sandbox import render_template


def test_withheld_bytes_are_not_attached_under_any_name(lab, project):
    secret = b"a confidential scan"
    project({"data/a.pdf": secret, "data/B.PDF": secret + b"!", "text/copy.bin": secret}, "lab")
    edit(lab / "project.yaml", "title:", "withhold: [Data/*.pdf]\ntitle:")
    made = draft(lab)
    assert made.issue.identity.withheld == ("data/B.PDF", "data/a.pdf", "text/copy.bin")
    assert not any(secret in data for data in made.issue.attachments(made.results).values())


BIG = "{% set n = namespace(x='xxxxxxxx') %}{% for i in range(11) %}{% set n.x = n.x ~ n.x %}{% endfor %}"


@pytest.mark.parametrize(
    "body",
    [
        "{% for i in range(20) %}{% set n.x = n.x ~ n.x %}{% endfor %}",
        "{% for i in range(20) %}{% set n.x = n.x + n.x %}{% endfor %}",
        "{% for i in range(12) %}{% set n.x = [n.x, n.x] %}{% endfor %}{{ n.x }}",
        "{% for i in range(12) %}{% set n.x %}{{ n.x }}{{ n.x }}{% endset %}{% endfor %}",
        "{% set y %}{% for i in range(9000) %}{{ n.x }}{% endfor %}{% endset %}",
        "{{ n.x | replace('x', n.x) }}",
        "{{ n.x.replace('', n.x) }}",
        "{{ n.x.join(n.x) }}",
        "{{ n.x.encode().replace('x'.encode(), n.x.encode()) }}",
        "{{ range(9000) | map('string') | join(n.x) }}",
        "{{ n.x.translate({120: n.x}) }}",
        "{{ n.x | wordwrap(1, wrapstring=n.x) }}",
        "{{ [[1]] | tojson(indent=90000000) }}",
        "{{ (1).to_bytes(90000000, 'big') }}",
    ],
)
def test_a_template_cannot_exhaust_memory(monkeypatch, body):
    monkeypatch.setattr(limits, "PAGE_CHARACTERS", 2_000_000)
    tracemalloc.start()
    try:
        with pytest.raises(ProjectError, match=r"templates/a\.html:1"):
            render_template("a.html", {}, {"a.html": BIG + body})
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 10_000_000


def test_counting_changes_no_page(lab, project):
    plain = draft(lab).html
    project({"templates/unused.html": ""}, "lab")
    counted = draft(lab)
    assert len(counted.html) == len(plain)
    source = (
        "{% macro m() %}[{{ caller() }}]{% endmacro %}{% call m() %}{{ '<' ~ ('<b>' | safe) }}{% endcall %}"
        "{% filter upper %}a{% endfilter %}{% for a, b in [(1, 2)] %}{{ loop | length }}{{ a + b }}{% endfor %}"
    )
    assert render_template("a.html", {}, {"a.html": source}) == "[&lt;<b>]A13"


def test_a_cmyk_picture_becomes_rgb(tmp_path):
    Image.new("CMYK", (8, 8), (255, 0, 0, 0)).save(tmp_path / "logo.jpg")
    uri = image_uri(Folder(tmp_path), "logo.jpg", Where("project.yaml"))
    image = Image.open(io.BytesIO(base64.b64decode(uri.partition(",")[2])))
    assert image.getpixel((4, 4)) == pytest.approx((0, 255, 255), abs=3)


def test_another_font_in_the_pdf_is_refused(monkeypatch):
    html = '<p style="font-family: Uncdoc Sans">Text</p>'
    assert pdf.render_pdf(html, date(2026, 3, 1), {})[1] == []
    monkeypatch.setattr(pdf, "_OUR_FONT", "Another")
    with pytest.raises(ProjectError, match="set in Uncdoc"):
        pdf.render_pdf(html, date(2026, 3, 1), {})


def test_a_full_disk_and_a_busy_file_are_told_apart(lab, cli, monkeypatch, quick):
    def busy(source, target):
        raise PermissionError(errno.EACCES, "Permission denied", str(source), None, str(target))

    def full(handle):
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(os, "replace", busy)
        run = cli("build", lab, "--format", "html", "--out", "out")
    assert "Close its files" in run.err and "staging" not in run.err
    monkeypatch.setattr(os, "fsync", full)
    assert "Free some space" in cli("build", lab, "--format", "html").err
    assert "Free some space" in cli("release", lab, "--revision", "A", "--message", "First").err
    assert not (lab / "revisions").exists()


def test_a_colon_in_a_name_is_called_a_colon(lab, project, cli):
    project({"data/run 12:30.csv": "x\n1\n"}, "lab")
    assert "has a colon" in cli("check", lab).err


def test_a_row_may_be_rounded_but_not_hidden():
    row = b'<row r="1" ht="%s">'
    assert _with_heights_of(row % b"26.25", row % b"26") == row % b"26.25"
    assert _with_heights_of(row % b"26.25", row % b"0") == row % b"0"


def test_another_random_stream_passes_only_as_scatter(lab, cli, tmp_path, monkeypatch):
    import numpy as np

    edit(lab / BUDGET, "monte_carlo: off", "monte_carlo: {trials: 200000}")
    with monkeypatch.context() as patch:
        patch.setattr(np.random, "SFC64", np.random.PCG64)
        assert cli("build", lab, "--format", "html", "--out", "out", "--no-cache").status == 0
    assert cli("verify", lab, "--out", "out").status == 1
    amend_manifest(tmp_path / "out", numpy="1.0")
    run = cli("verify", lab, "--out", "out")
    assert (run.status != 1, "another random stream" in run.out) == (True, True), run.out
    results = json.loads((tmp_path / "out/results.json").read_bytes())
    results["budgets"]["length"]["outputs"]["L"]["monte_carlo"]["u"] *= 0.9
    (tmp_path / "out/results.json").write_text(json.dumps(results))
    amend_manifest(tmp_path / "out")
    assert cli("verify", lab, "--out", "out").status == 1


def test_the_commit_is_named_unless_the_source_differs_from_it(repository, git):
    head = git(repository, "rev-parse", "HEAD")
    assert f"check out commit {head}" in how_to_install({"uncdoc-commit": commit_of_checkout(repository)})
    (repository / "src").mkdir()
    (repository / "src/new.py").touch()
    assert "cannot be installed" in how_to_install({"uncdoc-commit": commit_of_checkout(repository)})


@pytest.fixture
def pair(tmp_path):
    def copy(name):
        return [
            shutil.copytree(ROOT / f"tests/fixtures/format-1/{name}/project", tmp_path / side)
            for side in "ab"
        ]

    return copy


def test_reordering_requirements_is_no_change(lab, cli, tmp_path):
    first, second = "{output: length.L, limit: 2 mm}", "{output: length.L, limit: 3 mm}"
    other = shutil.copytree(lab, tmp_path / "other")
    edit(lab / "project.yaml", "title:", f"requirements: [{first}, {second}]\ntitle:")
    edit(other / "project.yaml", "title:", f"requirements: [{second}, {first}]\ntitle:")
    assert cli("diff", lab, other).status == 0


def test_a_change_in_a_total_has_its_cause(pair, cli):
    _, new = pair("station")
    edit(new / "certificates/meter.yaml", "0.7 %", "1.4 %")
    total = json.loads(cli("diff", "a", "b", "--json").out)["results"]["totals/fuel, 2026-02"]
    (cause,) = total["causes"]
    assert (cause["component"], cause["share"]) == ("calibration", pytest.approx(1))


def test_a_change_at_a_point_has_causes_that_add_up(pair, cli):
    _, new = pair("certificate")
    edit(new / "certificates/prover-2025.yaml", "0.025 %", "0.026 %")
    results = json.loads(cli("diff", "a", "b", "--json").out)["results"]
    point = next(entry for name, entry in results.items() if name.startswith("calibration/"))
    change = point["after"]["U"] - point["before"]["U"]
    assert sum(cause["change"] for cause in point["causes"]) == pytest.approx(change)
    assert "repeatability" not in json.dumps(point["causes"]) and "meter-error" in json.dumps(point["causes"])
