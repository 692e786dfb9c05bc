import json
import math
import os
import subprocess
import sys
import zipfile

import pytest
from audit.dossiers import BUDGET, amend_manifest, contents, edit

import uncdoc

TOOLCHAINS = pytest.mark.parametrize(
    "claimed", [{}, {"numpy": "1.0", "uncdoc": "0.0.1"}], ids=["same", "other"]
)


@pytest.fixture
def out(lab, cli, tmp_path):
    assert cli("build", lab, "--format", "html").status == 0
    return tmp_path / "build" / "lab"


def edit_result(out, key, change):
    results = json.loads((out / "results.json").read_bytes())
    output = results["budgets"]["length"]["outputs"]["L"]
    output[key] = change(output[key])
    (out / "results.json").write_text(json.dumps(results))


def test_identical_bytes_and_nothing_is_written(lab, out, cli, tmp_path, monkeypatch):
    monkeypatch.setenv("UNCDOC_CACHE", str(tmp_path / "cache"))
    before = contents(tmp_path)
    run = cli("verify", lab)
    assert (run.status, "Identical bytes" in run.out, "draft" in run.out) == (0, True, True)
    assert contents(tmp_path) == before


def last_line(run):
    assert run.status == 0
    return run.out.splitlines()[-1]


def test_the_last_line_tells_a_draft_from_a_release_and_from_its_rebuild(lab, out, cli, quick):
    assert last_line(cli("verify", lab)).startswith("Verified only as a draft, which has not been released.")
    assert cli("release", lab, "--revision", "A", "--message", "First issue").status == 0
    assert cli("build", lab, "--format", "html").status == 0
    assert last_line(cli("verify", lab)).startswith("Verified. It is the file that was released")

    page = out / "report.html"
    page.write_bytes(page.read_bytes() + b"\n")
    amend_manifest(out, numpy="1.0")
    assert last_line(cli("verify", lab)).startswith("Verified as a rebuild of revision A, not as the file")


def test_the_last_line_says_that_a_release_is_not_established_without_its_record(lab, cli, tmp_path):
    assert cli("release", lab, "--revision", "A", "--message", "First issue").status == 0
    assert cli("build", lab).status == 0
    run = cli("verify", tmp_path / "build/lab/report.pdf")
    assert "1. Is this the file that was released? Not established." in run.out
    assert last_line(run).startswith(
        "Verified only against its own inputs, and not as the file that was released."
    )


def test_inputs_changed_added_and_removed_are_named_with_the_figures(lab, out, cli):
    edit(lab / BUDGET, "0.4 mm", "0.5 mm")
    (lab / "data/new.csv").write_text("x\n1\n")
    (lab / "data/måling/æøå.txt").unlink()
    run = cli("verify", lab, "--out", out)
    assert run.status == 1
    for text in (
        f"{BUDGET}: input changed",
        "new.csv: input added",
        "æøå.txt: input removed",
        "outputs.L.U is 1.0",
    ):
        assert text in run.out


def test_an_input_changed_past_use_is_still_a_difference(lab, out, cli):
    edit(lab / BUDGET, "a + b", "a + c")
    run = cli("verify", lab)
    assert (run.status, f"{BUDGET}: input changed" in run.out) == (1, True)


@pytest.mark.parametrize("name", ["report.html", "results.json", "manifest.json"])
def test_an_output_altered_or_missing(lab, out, cli, name):
    (out / name).write_bytes((out / name).read_bytes()[:-20])
    run = cli("verify", lab)
    assert (run.status, name in run.out, "altered" in run.out) == (1, True, True)
    (out / name).unlink()
    run = cli("verify", lab)
    assert (run.status, f"{name}: output missing" in run.out) == (1, True)


def test_no_dossier_or_a_later_format_cannot_be_used(lab, out, cli):
    assert cli("verify", lab, "--out", "elsewhere").status == 2
    assert cli("verify", "nowhere").status == 2
    edit(out / "manifest.json", '"format": 1', '"format": 2')
    run = cli("verify", lab)
    assert (run.status, "newer uncdoc" in run.err) == (2, True)


def test_another_toolchain_is_named_and_passes(lab, out, cli):
    edit(out / "report.html", f"uncdoc {uncdoc.__version__}", "uncdoc 0.0.1")
    amend_manifest(out, numpy="1.0", uncdoc="0.0.1")
    run = cli("verify", lab)
    assert (run.status, "numpy 1.0 (here" in run.out, "same inputs and numbers" in run.out) == (0, True, True)


@TOOLCHAINS
@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("123.4", "123.5"),
        ("</head>", "<style>.statement::after{content:'0'}</style></head>"),
        ("<td>", "<td hidden>"),
    ],
)
def test_a_page_edited_with_its_manifest_entry(lab, out, cli, claimed, old, new):
    edit(out / "report.html", old, new)
    amend_manifest(out, **claimed)
    run = cli("verify", lab)
    assert (run.status, "report.html: altered" in run.out) == (1, True)


def test_bytes_may_not_differ_without_a_reason(lab, out, cli):
    edit(out / "report.html", "</body>", "<!-- note --></body>")
    amend_manifest(out)
    assert cli("verify", lab).status == 1
    amend_manifest(out, jinja2="2.0")
    assert cli("verify", lab).status == 0


def test_an_output_left_out_of_the_manifest_is_still_checked(lab, out, cli):
    edit(out / "report.html", "123.4", "123.5")
    edit(out / "manifest.json", '"report.html"', '"../report.html"')
    run = cli("verify", lab)
    assert (run.status, "123.5" in run.out, "not in the manifest" in run.out) == (1, True, True)


@TOOLCHAINS
def test_last_bits_pass_and_a_digit_does_not(lab, out, cli, claimed):
    edit_result(out, "value", lambda x: math.nextafter(x, 0))
    amend_manifest(out, **claimed)
    assert cli("verify", lab).status == 0
    edit_result(out, "U", lambda x: x * 1.0001)
    amend_manifest(out)
    run = cli("verify", lab)
    assert (run.status, "numbers differ: budgets.length.outputs.L.U" in run.out) == (1, True)


@TOOLCHAINS
def test_a_cell_edited_with_its_manifest_entry(lab, out, cli, claimed):
    with zipfile.ZipFile(out / "budgets.xlsx") as book:
        parts = {name: book.read(name) for name in book.namelist()}
    assert any(b"<v>23.4</v>" in data for data in parts.values())
    with zipfile.ZipFile(out / "budgets.xlsx", "w") as book:
        for name, data in parts.items():
            book.writestr(name, data.replace(b"<v>23.4</v>", b"<v>23.41</v>"))
    amend_manifest(out, **claimed)
    run = cli("verify", lab)
    assert (run.status, "budgets.xlsx: altered" in run.out, "23.41" in run.out) == (1, True, True)


def test_an_edited_snapshot_in_the_manifest(lab, out, cli):
    edit(out / "manifest.json", "0.4 mm", "0.1 mm")
    run = cli("verify", lab)
    assert (run.status, "manifest.json: altered" in run.out) == (1, True)


KILLED = """
import os, sys
from uncdoc.cli import main
real, calls = os.{function}, []
def dying(*arguments, **options):
    calls.append(1)
    if len(calls) == 2:
        os._exit(9)
    return real(*arguments, **options)
os.{function} = dying
main(sys.argv[1:])
"""


@pytest.mark.parametrize("function", ["fsync", "replace"])
def test_a_build_killed_part_way(lab, out, cli, function):
    """While it writes, the old dossier stays whole; between two renames, verify sees the mixture."""
    edit(lab / BUDGET, "0.4 mm", "0.5 mm")
    command = [
        sys.executable,
        "-c",
        KILLED.format(function=function),
        "build",
        lab,
        "--format",
        "html",
        "--no-cache",
    ]
    assert subprocess.run(command, check=False).returncode == 9
    assert cli("verify", lab).status == 1
    edit(lab / BUDGET, "0.5 mm", "0.4 mm")
    assert cli("verify", lab).status == (0 if function == "fsync" else 1)
    assert cli("build", lab, "--format", "html").status == cli("verify", lab).status == 0
    assert not [name for name in os.listdir(out) if name.startswith(".")]  # noqa: PTH208


def test_two_builds_at_once_leave_one_whole_dossier(lab, project, cli):
    files = {str(path.relative_to(lab)): data for path, (data, _) in contents(lab).items()}
    other = project(files, "other")
    edit(other / BUDGET, "0.4 mm", "0.5 mm")
    command = [sys.executable, "-m", "uncdoc", "build", "--format", "html", "--out", "out"]
    builds = [subprocess.Popen([*command, root]) for root in (lab, other)]
    assert [build.wait() for build in builds] == [0, 0]
    assert sorted(cli("verify", root, "--out", "out").status for root in (lab, other)) == [0, 1]
