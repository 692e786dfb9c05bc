import shutil

import pytest
import yaml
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


# A second record of what the publications print, so that no expected figure is bent to fit.
PUBLISHED = {
    # JCGM 100:2008 (the GUM), annex H
    "gum-h1": [50000838, 32, 16.7, 2.92, 93],
    "gum-h1-second-order": [34],
    "gum-h2": [127.732, 0.071, 219.847, 0.295, 254.26, 0.236],
    "gum-h2-stated": [127.732],
    "gum-h3": [-0.1712, 0.0029, 0.00218, 0.00067, -0.93, -0.1494, 0.0041, 9],
    # JCGM 101:2008, clauses 9.2 to 9.4
    "jcgm101-sum-normal": [0, 2.0, -3.92, 3.92],
    "jcgm101-sum-rectangular": [0, 2.0, -3.88, 3.88],
    "jcgm101-sum-dominant": [0, 10.149, 19.9, -17.0, 17.0],
    "jcgm101-mass": [1.234, 0.0539, 0.0755, 1.0834, 1.3825],
    "jcgm101-loss-10": [100, 150, 112],
    "jcgm101-loss-50": [1590, 3543],
    # EA-4/02, examples S2, S4, S9 and S10
    "ea-s2": [10000.025, 0.0292, 2, 0.058],
    "ea-s4": [49999926, 34.3, 2, 69],
    "ea-s9": [0.1, 0.03, 1.65, 0.05],
    "ea-s10": [0.1, 0.032, 1.83, 0.06],
    # ISO 6976:2016, annex D, second-hand (see NOTICE)
    "iso6976-d2": [17.38843, 0.99776224, 906.179959, 0.615609872, 52.113961, 0.024301, 38.410611, 0.026267],
    "iso6976-d3": [16.98917, 0.997569, 871.443916, 0.522493911, 51.294085, 0.025938, 36.874304, 0.022289],
    "iso6976-d4-3-1": [39.73351, 0.026917, 35.86811, 0.024757, 0.76462, 0.000586, 0.62391, 0.000478,
                       50.30318, 0.021588, 45.40954, 0.020151],
    "iso6976-d4-3-2": [39.73351, 0.016316, 35.86811, 0.015305, 0.76462, 0.000277, 0.62391, 0.000226,
                       50.30318, 0.019823, 45.40954, 0.018498],
    "iso6976-d4-4-1": [41.8936, 0.028425, 37.85228, 0.026164, 0.80701, 0.000619, 0.62411, 0.000479,
                       53.0293, 0.022783, 47.91376, 0.021278],
    "iso6976-d4-4-2": [41.8936, 0.017241, 37.85228, 0.016181, 0.80701, 0.000293, 0.62411, 0.000227,
                       53.0293, 0.020914, 47.91376, 0.019528],
}  # fmt: skip


def test_the_figures_marked_as_published_are_those_of_the_publications():
    found = {}
    for name, entry in ENTRIES.items():
        for _, figure, origin, expected, *_ in entry["figures"]:
            if origin == "published" and figure != "validated":
                found.setdefault(name, []).append(float(expected))
    assert found == PUBLISHED
