import shutil

import pytest
import yaml
from places import REFERENCE, needs_reference
from pypdf import PdfReader

from uncdoc.evaluation import estimates
from uncdoc.laboratory import documents
from uncdoc.report.pdf import PangoMissing
from uncdoc.validation import selftest

ENTRIES = yaml.load(selftest.EXPECTED.read_bytes(), yaml.BaseLoader)


@pytest.fixture
def only_h1(tmp_path, monkeypatch):
    """The same run on one example, without the seconds that the trials take."""
    (tmp_path / "budgets").mkdir()
    for name in ("project.yaml", "budgets/gum-h1.yaml"):
        shutil.copy(selftest.EXAMPLES / name, tmp_path / name)
    (expected := tmp_path / "expected.yaml").write_text(yaml.safe_dump({"gum-h1": ENTRIES["gum-h1"]}))
    monkeypatch.setattr(selftest, "EXAMPLES", tmp_path)
    monkeypatch.setattr(selftest, "EXPECTED", expected)


def test_this_installation_passes_and_is_recorded(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("UNCDOC_CACHE", str(tmp_path / "cache"))
    run = cli("selftest", "--report", tmp_path / "out", "--date", "2026-03-01")
    assert (run.status, run.err) == (0, "")
    assert ["l:", "U", "nm", "published", "93", "92.48", "1", "ok"] in map(str.split, run.out.splitlines())
    assert not (tmp_path / "cache").exists()
    text = " ".join(page.extract_text() for page in PdfReader(tmp_path / "out/validation.pdf").pages)
    for phrase in ("Passed: all", "2026-03-01", "Signature", "numpy", "second-hand", "Vernier calliper"):
        assert phrase in text
        assert phrase in (tmp_path / "out/validation.html").read_text(encoding="utf-8")


def test_a_fault_in_the_engine_is_a_miss(only_h1, cli, tmp_path, monkeypatch):
    monkeypatch.setattr(estimates, "truncated", lambda dof: dof)
    run = cli("selftest", "--report", tmp_path / "out", "--format", "html")
    assert run.status == 1
    assert [line.split()[1] for line in run.out.splitlines() if line.endswith("MISS")] == ["k", "U", "U"]
    assert "FAILED: 3 of 9 figures missed, in gum-h1" in run.out
    assert "should not be approved" in (tmp_path / "out/validation.html").read_text(encoding="utf-8")


def test_without_pango_the_html_is_written(only_h1, cli, tmp_path, monkeypatch):
    def missing(*_):
        raise PangoMissing

    monkeypatch.setattr(documents, "render_pdf", missing)
    run = cli("selftest", "--report", tmp_path / "out", "--format", "pdf")
    assert run.status == 0
    assert "Pango" in run.err
    assert [path.name for path in (tmp_path / "out").iterdir()] == ["validation.html"]


@pytest.mark.parametrize("options", [("--format", "docx"), ("--date", "1.3.2026")])
def test_bad_options_are_refused(options, cli):
    assert cli("selftest", *options).status == 2


def test_every_example_is_compared_and_every_wider_tolerance_explained():
    projects = selftest.EXAMPLES, selftest.DECISIONS
    assert set(ENTRIES) == {path.stem for project in projects for path in project.glob("budgets/*.yaml")}
    assert all("note" in entry for entry in ENTRIES.values() if any(row[4:] for row in entry["figures"]))


@needs_reference
def test_published_figures_are_those_of_the_reference_data():
    def numbers(figures):
        return {float(x) for entry in figures for x in (entry if isinstance(entry, list) else [entry])}

    cases = yaml.safe_load((REFERENCE / "worked-examples.yaml").read_text())["cases"]
    reference = numbers(x for case in cases for x in case["published"].values())
    gases = yaml.safe_load((REFERENCE / "stations" / "iso6976.yaml").read_text())["annex_d"]["cases"]
    reference |= numbers(x for case in gases for x in case["published"].values())
    rows = [row for entry in ENTRIES.values() for row in entry["figures"] if row[2] == "published"]
    ours = numbers(row[3] for row in rows if row[1] != "validated")
    assert ours <= reference
    # A probability, the low end of a symmetric ±U, and a figure of GTC's manual.
    assert reference - ours == {0.99, -19.9, 0.07}
