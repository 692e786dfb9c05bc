import json
import math
import shutil

import calibrations
import pytest
from audit.dossiers import BUDGET, contents, edit
from markdown_it import MarkdownIt

CHAIN = {
    "instruments/tt-101.yaml": """
        title: TT-101
        uncertainty:
          - {name: calibration, expanded: 0.2 K, k: 2, source: old}
          - {name: noise, standard: 0.1 K, random: true, source: manual}
    """,
    "certificates/old.yaml": "number: '1'\ntraceable_to: SI\n",
    "budgets/inlet.yaml": "model: T = t\ninputs: {t: {value: 300 K, instrument: tt-101}}\nmonte_carlo: off\n",
    "budgets/outlet.yaml": "like: inlet\n",
    "budgets/total.yaml": """
        model: S = a + b
        inputs: {a: {from: inlet.T}, b: {from: outlet.T}}
        coverage: {k: 2}
        monte_carlo: off
    """,
}


@pytest.fixture
def diff(lab, cli, tmp_path):
    """diff((old, new), …) edits a copy of the project, and gives the JSON."""

    def run(*edits, file=BUDGET):
        copy = shutil.copytree(lab, tmp_path / "new", dirs_exist_ok=True)
        for old, new in edits:
            edit(copy / file, old, new)
        done = cli("diff", lab, copy, "--json")
        assert done.status < 2, done.err
        found = json.loads(done.out)
        assert done.status == found["differs"]
        return found

    return run


def parts(found, result="length.L"):
    entry = found["results"][result]
    assert sum(cause["share"] for cause in entry["causes"]) == pytest.approx(1)
    return {
        cause["component"] or cause["input"] or cause["kind"]: cause["change"] for cause in entry["causes"]
    }


@pytest.mark.parametrize(
    "edits",
    [
        [("title: Length", "# A comment\n\ntitle:   'Length'"), ("L = a + b", "L=a+b")],
        [("100 mm", "0.1 m"), ("0.4 mm", "400 µm"), ("{L: mm}", "{L: m}"), ("k: 2,", "k: 2.0,")],
        [("value: 23.4 mm", "value: 23.40\n    unit: mm"), ("0.4 mm,", "0.4 mm, dof: inf, type: B,")],
    ],
)
def test_formatting_comments_and_equivalent_units_are_no_difference(diff, edits):
    assert not diff(*edits)["differs"]


def test_a_file_name_or_number_is_text(diff, lab):
    edit(lab / "project.yaml", "title:", "number: 1.10\ntitle:")
    (change,) = diff(("1.10", "1.1"), file="project.yaml")["changes"]
    assert (change["path"], change["before"], change["after"]) == (["project", "number"], "1.10", "1.1")


def test_two_components_share_the_change_by_their_variances(diff):
    found = diff(("0.6 mm", "1.0 mm"), ("0.4 mm", "1.2 mm"))
    # u goes from 0.5 to 1.3; the variances rise by 0.16 and 1.28, and U by 1.6.
    assert parts(found) == pytest.approx({"drift": 1.6 * 8 / 9, "calibration": 1.6 / 9})
    assert "U rose from 1.00 mm to 2.60 mm" in found["results"]["length.L"]["summary"]
    assert "89 % of that from the component ‘drift’ of b" in found["results"]["length.L"]["summary"]


def test_k_has_its_own_part(diff):
    # From 2·0.5 to 3·√0.73: Δk times the mean u, and Δu times the mean k.
    u = math.sqrt(0.73)
    found = diff(("{k: 2}", "{k: 3}"), ("0.4 mm", "0.8 mm"))
    assert parts(found) == pytest.approx({"coverage": (0.5 + u) / 2, "drift": 2.5 * (u - 0.5)})


def test_a_new_correlation(diff):
    found = diff(("coverage:", "correlations: [{between: [a, b], r: 1}]\ncoverage:"))
    assert parts(found) == pytest.approx({"correlation": 2 * 0.7 - 1})


def test_a_covariance_follows_the_component_that_changed(diff, lab):
    edit(lab / BUDGET, "coverage:", "correlations: [{between: [a, b], r: 1}]\ncoverage:")
    assert parts(diff(("0.4 mm", "0.5 mm"))) == pytest.approx({"drift": 0.2})


def test_a_value_that_changes_another_inputs_sensitivity(diff, lab):
    edit(lab / BUDGET, "a + b\n", "g * (a + b)\nconstants: {g: 1}\n")
    assert parts(diff(("g: 1", "g: 3"))) == pytest.approx({"g": 2.0})


def test_an_equation(diff):
    found = diff(("a + b", "a + 2 * b"))
    assert parts(found) == pytest.approx({"model": 2 * math.sqrt(0.73) - 1})
    assert [(c["before"], c["after"]) for c in found["changes"]] == [("a + b", "a + 2 * b")]


def test_a_component_inserted_before_another(diff):
    found = diff(("      - {name: drift", "      - {name: wear, standard: 1.2 mm}\n      - {name: drift"))
    assert parts(found) == pytest.approx({"wear": 1.6})
    assert [change["kind"] for change in found["changes"]] == ["added"]
    assert "source-missing" in found["findings"][0]["subject"]


def test_through_a_chain_to_the_new_certificate_of_a_shared_instrument(diff, project):
    project(CHAIN, "lab")
    project({"certificates/new.yaml": "number: '2'\ntraceable_to: SI\n"}, "new")
    found = diff(("0.2 K, k: 2, source: old", "0.4 K, k: 2, source: new"), file="instruments/tt-101.yaml")
    (cause,) = found["results"]["total.S"]["causes"]
    assert (cause["instrument"], cause["certificate"]) == ("tt-101", "new")
    assert cause["change"] == pytest.approx(2 * (math.sqrt(0.4**2 + 0.02) - math.sqrt(0.2**2 + 0.02)))
    assert "all of that from the new certificate" in found["results"]["total.S"]["summary"]
    assert not found["results"]["length.L"]["changed"]


def test_changes_that_cancel_are_both_shown(diff):
    found = diff(("0.6 mm", "0.8 mm"), ("0.4 mm", "0.3 mm"), ("100 mm", "101 mm"))["results"]["length.L"]
    assert found["summary"] == "U is unchanged."
    assert sorted(cause["change"] for cause in found["causes"]) == pytest.approx([-0.14, 0.14])
    assert {cause["share"] for cause in found["causes"]} == {None}


def test_readings_are_known_by_their_numbers(diff, lab, project):
    project({"data/runs.csv": "n,b\n1,23.1\n2,23.7\n"}, "lab")
    edit(lab / BUDGET, "value: 23.4 mm", "readings: {file: data/runs.csv, column: b}\n    unit: mm")
    assert not diff((",", ";"), (".", ","), file="data/runs.csv")["differs"]
    # s/√n goes from 0.3 to 0.5.
    found = diff(("23.7", "24.1"), file="data/runs.csv")
    assert parts(found) == pytest.approx({"b": 2 * (math.sqrt(0.5) - math.sqrt(0.34))})


def test_a_verdict_before_and_after(diff, lab):
    edit(lab / "project.yaml", "title:", "requirements: [{output: length.L, limit: 1.5 mm}]\ntitle:")
    assert not diff(("1.5 mm", "1500 µm"), file="project.yaml")["differs"]
    (verdict,) = (verdict for verdict in diff(("0.4 mm", "1.2 mm"))["verdicts"] if verdict["changed"])
    assert verdict["before"]["word"] != verdict["after"]["word"]


def test_folders_dossiers_revisions_and_commits_agree(repository, git, cli, quick, monkeypatch):
    cli("release", repository, "--revision", "A", "--message", "First", "--commit")
    cli("build", repository, "--format", "html", "--out", "dossier")
    edit(repository / BUDGET, "0.4 mm", "0.8 mm")
    git(repository, "commit", "-am", "More drift")
    before = contents(repository)
    runs = [
        cli("diff", old, repository)
        for old in ("A", "HEAD~1", "dossier", repository / "revisions/0001-A.json")
    ]
    runs.append(cli("diff", "A", "HEAD"))
    monkeypatch.chdir(repository)
    runs.append(cli("diff", "HEAD~1", "main"))
    assert {(run.status, run.out) for run in runs} == {(1, runs[0].out)}
    assert "0.4 mm → 0.8 mm" in runs[0].out and contents(repository) == before
    run = cli("diff", "Z", "HEAD~9")
    assert (run.status, run.err.count("no project, dossier, revision or git commit")) == (2, 2)


def test_a_commit_of_a_project_in_a_subfolder_and_its_errors(lab, git, cli, tmp_path):
    git(tmp_path, "init")
    git(tmp_path, "add", "lab")
    git(tmp_path, "commit", "-m", "Start")
    assert cli("diff", "HEAD", "HEAD").status == cli("diff", "HEAD", "lab").status == 0
    edit(lab / BUDGET, "a + b", "a + c")
    git(tmp_path, "commit", "-am", "Break")
    run = cli("diff", "HEAD~1", "HEAD")
    assert (run.status, f"HEAD:{BUDGET}:3" in run.err) == (2, True)


def test_in_markdown_a_users_text_stays_text(lab, diff, cli):
    title = "<img src=x> | [a](b) *c* `d` &amp;"
    diff(("title: Length", f"title: '{title}'"), ("0.4 mm", "0.8 mm"))
    tokens = MarkdownIt().enable("table").parse(cli("diff", lab, "new", "--markdown").out)
    pieces = [child for token in tokens for child in token.children or ()]
    assert {piece.type for piece in pieces} == {"text", "strong_open", "strong_close"}
    assert title in [piece.content for piece in pieces]


def test_a_certificate_whose_table_changed(diff, lab, project):
    certificate = """
        traceable_to: SI
        results:
          scale: {k: 2, points: {file: data/rule.csv, at: Length, correction: Correction, expanded: U}}
    """
    table = "Length (mm),Correction (mm),U (mm)\n0,0,0.6\n200,0,0.6\n"
    project({"certificates/rule.yaml": certificate, "data/rule.csv": table}, "lab")
    stated = "uncertainty:\n      - {name: calibration, expanded: 0.6 mm, k: 2, source: manual}"
    edit(lab / BUDGET, stated, "certificate: rule")
    (cause,) = diff(("0.6", "1.5"), file="data/rule.csv")["results"]["length.L"]["causes"]
    assert (cause["input"], cause["certificate"], cause["change"]) == ("a", "rule", pytest.approx(0.7))


def test_the_order_of_components_is_no_difference(diff, lab):
    first, second = (
        "      - {name: wear, standard: 1 mm}\n",
        "      - {name: drift, standard: 0.4 mm, source: manual}\n",
    )
    edit(lab / BUDGET, second, first + second)
    assert not diff((first + second, second + first))["differs"]


@pytest.fixture
def between(project, cli):
    """between(files, (old, new), …) gives the JSON for a project and a copy with those texts replaced."""

    def run(files, *edits):
        edited = dict(files)
        for old, new in edits:
            edited = {name: text.replace(old, new) for name, text in edited.items()}
        return json.loads(cli("diff", project(files, "old"), project(edited, "new"), "--json").out)

    return run


SIZES = {
    "certificates/c.yaml": "results: {m: {error: 1 kg, expanded: 0.2 kg, k: 2}}",
    "budgets/b.yaml": "model: y = x + z\nconstants: {w: 0.3 kg}\ninputs:\n  x: {value: 100 kg, certificate: c}\n"
    "  z: {value: 50 kg, uncertainty: {name: zero, standard: = w}}\nmonte_carlo: off",
}


@pytest.mark.parametrize(
    ("edits", "cause"),
    [
        ([("100 kg", "101 kg"), ("0.2 kg", "0.5 kg")], "the changed certificate c"),
        ([("50 kg", "51 kg"), ("0.3 kg", "0.4 kg")], "the value of w"),
        ([("zero", "offset"), ("0.2 kg", "0.21 kg")], "the changed certificate c"),
    ],
)
def test_an_edit_that_does_not_move_u_is_not_blamed(between, edits, cause):
    assert f"all of that from {cause}" in between(SIZES, *edits)["results"]["b.y"]["summary"]


def test_calibration_points_totals_and_comparisons_are_results(between):
    total = {"totals": {"t": {"output": "b.e", "file": "data/runs.csv", "columns": {"x": "x"}}}}
    files = calibrations.files(
        calibrations.RUNS.replace("mm", "kg"), calibrations.BUDGET.replace("mm", "kg"), top=total
    ) | {
        "comparisons/k.yaml": "results: data/k.csv",
        "data/k.csv": "lab,value,u\nA,0,1\nB,0,1\nC,20.3,1\n",
    }
    results = between(files, ("20.3", "20.5"))["results"]
    moved = {name: r["after"]["value"] - r["before"]["value"] for name, r in results.items() if r["changed"]}
    assert moved == pytest.approx({
        "totals/t, delivery": 0.2,
        "calibration/point 2": 0.1,
        "comparisons/k, reference value": 0.2 / 3,
        "comparisons/k, A": -0.2 / 3,
        "comparisons/k, B": -0.2 / 3,
        "comparisons/k, C": 0.4 / 3,
    })  # fmt: skip


def test_a_total_is_rounded_up_where_the_project_says_so(between):
    files = {
        "project.yaml": "title: T\ndate: 2026-03-01\nrounding: up\n"
        "totals: {t: {output: b.m, file: data/d.csv, columns: {x: x}}}",
        "budgets/b.yaml": "model: m = x\ninputs: {x: {value: 1 kg, uncertainty: {standard: 0.0505 kg}}}",
        "data/d.csv": "x (kg)\n7\n",
    }
    total = between(files, ("7", "8"))["results"]["totals/t, delivery"]
    assert total["after"]["statement"] == "total = (8.00 ± 0.11) kg"  # U is 0.101 kg
