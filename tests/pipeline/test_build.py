import hashlib
import json
import os
import subprocess
import sys
from pathlib import Path

import pypdfium2
import pytest

import uncdoc
from uncdoc.pipeline import cache, steps
from uncdoc.report.pdf import PangoMissing

BUDGET = """
title: Lengde æøå
model: y = sqrt(a^2 + b^2) * c / rho
inputs:
  a: {value: 3 mm, uncertainty: {standard: 1 µm, source: ref}}
  b: {readings: {file: data/b.csv, column: b}, unit: mm}
  c: {value: 1, uncertainty: {standard: 0.001, source: ref}}
  rho: 1
sweep: {a: [1 mm, 2 mm]}
monte_carlo: {trials: 40000, digits: 1}
"""
FILES = {
    "budgets/b.yaml": BUDGET,
    "data/b.csv": "b\n4.001\n4.002\n4.000\n4.001\n",
    "text/a.md": "# A\n\n{{ b.y }}\n",
}


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def html_build(root, out, **options):
    return contents(uncdoc.build(root, out, formats=["html"], **options).folder)


def test_bytes_depend_on_nothing_but_the_project(project, tmp_path):
    crlf = {name: text.lstrip("\n").replace("\n", "\r\n").encode() for name, text in FILES.items()}
    (tmp_path / "fonts.conf").write_text("<fontconfig><dir>/usr/share/fonts</dir></fontconfig>")
    settings = {
        project(FILES, "one"): {"TZ": "UTC", "LC_ALL": "C.UTF-8", "PYTHONHASHSEED": "1"},
        project(crlf, "annen mappe ø"): {
            "TZ": "Pacific/Auckland",
            "LC_ALL": "C",
            "PYTHONHASHSEED": "2",
            "SOURCE_DATE_EPOCH": "86400",
            "FONTCONFIG_FILE": str(tmp_path / "fonts.conf"),
        },
    }
    for root, environment in settings.items():
        command = [sys.executable, "-m", "uncdoc", "build", ".", "--out", "out", "--no-cache"]
        subprocess.run(command, cwd=root, env=os.environ | environment, check=True)
    first, second = (contents(root / "out") for root in settings)
    assert first == second
    assert sorted(first) == ["budgets.xlsx", "manifest.json", "report.html", "report.pdf", "results.json"]
    manifest = json.loads(first.pop("manifest.json"))
    assert manifest["outputs"] == {name: hashlib.sha256(data).hexdigest() for name, data in first.items()}
    assert sorted(manifest["inputs"]) == sorted([*FILES, "project.yaml"])
    pdf = pypdfium2.PdfDocument(first["report.pdf"])
    assert f"Page 2 of {len(pdf)}" in pdf[1].get_textpage().get_text_range()
    assert any("Lengde æøå" in entry.get_title() for entry in pdf.get_toc())


def test_a_failed_build_keeps_the_previous_output_and_other_files(project, tmp_path, cli, monkeypatch):
    root, out = project(FILES), tmp_path / "out"
    html_build(root, out)
    (out / "notes.txt").write_text("mine")
    before = contents(out)
    project({"budgets/b.yaml": "model: y ="})
    assert cli("build", root, "--out", out).status == 2
    assert contents(out) == before

    project({"budgets/b.yaml": BUDGET.replace("3 mm", "5 mm")})
    replace = Path.replace

    def held_open(self, target):
        if Path(target).name == "report.html":
            raise PermissionError(13, "Permission denied", str(target))
        return replace(self, target)

    monkeypatch.setattr(Path, "replace", held_open)
    assert "Close its files" in cli("build", root, "--out", out, "--format", "html").err
    assert contents(out) == before


def test_without_pango_the_html_still_builds(project, tmp_path, cli, monkeypatch):
    def missing(*arguments):
        raise PangoMissing

    monkeypatch.setattr("uncdoc.report.pdf.render_pdf", missing)
    monkeypatch.setattr("uncdoc.cli.dossier.usable_cores", lambda: 1)
    run = cli("build", project(FILES), "--out", tmp_path / "out")
    assert run.status == 0 and "apt-get install libpango" in run.err
    assert "report.html" in contents(tmp_path / "out")


def test_the_cache_gives_a_cold_builds_bytes_and_misses_on_any_change(project, tmp_path, monkeypatch):
    monkeypatch.setenv("UNCDOC_CACHE", str(tmp_path / "cache"))
    renders, render = [], steps.render
    monkeypatch.setattr(
        steps, "render", lambda *arguments, **keys: renders.append(1) or render(*arguments, **keys)
    )
    root, out = (
        project(
            FILES
            | {"budgets/c.yaml": BUDGET.replace("data/b.csv", "other.csv"), "other.csv": "b\n1\n2\n4\n5\n"}
        ),
        tmp_path / "out",
    )

    def rebuilt():
        renders.clear()
        cached, count = html_build(root, out), len(renders)
        assert cached == html_build(root, tmp_path / "cold", cache=False)
        return bool(count)

    assert [rebuilt(), rebuilt()] == [True, False]
    for change in ({"text/a.md": "# B"}, {"templates/extra.css": "p {}"}, {"other.csv": "b\n1\n3\n4\n5\n"}):
        project(change)
        assert rebuilt()
    for entry in (tmp_path / "cache").iterdir():
        entry.write_bytes(entry.read_bytes()[:-1] + b"?")
    assert rebuilt()
    monkeypatch.setattr(cache, "_program", lambda: b"another version")
    assert rebuilt()


def test_one_failing_project_does_not_stop_the_others(project, tmp_path, cli):
    bad, good = project({"budgets/b.yaml": "model: y ="}, "bad"), project(FILES, "good")
    run = cli("build", bad, good, "--out", tmp_path / "out", "--format", "html")
    assert run.status == 2 and "bad/budgets/b.yaml:1" in run.err
    assert [path.name for path in (tmp_path / "out").iterdir()] == ["good"]


def test_findings_set_the_status_of_check_and_strict_only(project, tmp_path, cli):
    root = project({"budgets/b.yaml": "model: y = a\ninputs: {a: {value: 1, uncertainty: {standard: 1}}}"})
    build = ("build", root, "--out", tmp_path / "out", "--format", "html")
    runs = [cli("eval", root), cli(*build), cli(*build, "--strict"), cli("check", root)]
    assert [run.status for run in runs] == [0, 0, 1, 1]
    assert all("budgets/b.yaml:2: finding [source-missing]" in run.err for run in runs)
    project(
        {
            "project.yaml": "title: T\ndate: 2026-01-01\naccepted: {code: source-missing, subject: b, reason: Draft.}"
        }
    )
    assert cli("check", root).status == 0


@pytest.mark.parametrize("flag", [[], ["--json"]])
def test_output_survives_a_legacy_code_page(project, flag):
    root = project(
        {"budgets/b.yaml": "model: ρ = a\ninputs: {a: {value: 1 Ω, uncertainty: {standard: 1 mΩ}}}"}
    )
    command = [sys.executable, "-m", "uncdoc", "eval", root, *flag]
    out = subprocess.run(
        command, env=os.environ | {"PYTHONIOENCODING": "cp850"}, check=True, capture_output=True
    ).stdout
    assert (
        "ρ" in json.loads(out)["budgets"]["b"]["outputs"]
        if flag
        else "rho = (1.0000 ± 0.0020) ohm" in out.decode("cp850")
    )


def test_the_api_gives_data_frames(project):
    loaded = uncdoc.load(project(FILES))
    result = uncdoc.evaluate(loaded)["b.y"]
    assert loaded.budgets == ("b",)
    assert result.table().set_index("input").loc["a", "sensitivity"] == pytest.approx(0.6, abs=1e-3)
    assert list(result.sweep()["at.a"]) == [1, 2]


def test_a_copy_of_a_part_that_uses_a_name_which_has_gone_gives_way_to_the_shipped_one(project, tmp_path):
    files = {
        "budgets/b.yaml": "model: y = x\ninputs: {x: {value: 1 g, uncertainty: {standard: 1 mg}}}",
        "templates/parts/summary.html": "<p>{{ budgets[0].results[0].gone }}</p>",
    }
    built = uncdoc.build(project(files), tmp_path / "out", formats=["html"])
    assert [warning for warning in built.warnings if warning.startswith("templates/parts/summary.html:1")]
    assert "Summary" in (tmp_path / "out/report.html").read_text("utf-8")
