"""The dossiers that each release wrote, and forgeries of them. tools/freeze_release.py made them."""

import copy
import json
import re
import shutil

import calibrations
import pytest
from audit.dossiers import edit
from audit.forgeries import forge, reseal, retype
from places import ROOT

from uncdoc.assessment.compliance import editions, rules
from uncdoc.audit.verify import verifying
from uncdoc.audit.verify.corrections import CORRECTIONS, Case, corrections_since, with_old_rules
from uncdoc.errors import Problems
from uncdoc.pipeline.evaluating import evaluate
from uncdoc.project.load import load_project
from uncdoc.report import sandbox
from uncdoc.report.results_json import results_json
from uncdoc.resources import shipped_templates

FIXTURES = ROOT / "tests/fixtures"
WHOLE = sorted(
    path.parent.parent.relative_to(FIXTURES).as_posix() for path in FIXTURES.glob("*/*/dossier/report.html")
)
CORRECTED = {"format-1/weighing"}


@pytest.fixture
def frozen(tmp_path):
    return lambda name: shutil.copytree(
        FIXTURES / ("" if "/" in name else "format-1") / name, tmp_path, dirs_exist_ok=True
    )


@pytest.fixture
def verify(cli):
    def run(*arguments):
        done = cli("verify", *(arguments or ("project", "--out", "dossier")), "--json")
        return done.status, json.loads(done.out)

    return run


@pytest.fixture
def no_layout(monkeypatch):
    """Another release's pages never equal today's, so laying them out only takes time."""
    render = verifying.render
    monkeypatch.setattr(verifying, "render", lambda folder, _, *rest: render(folder, ["html"], *rest))


def answers(report):
    return [report[question]["answer"] for question in ("file", "results", "pages")]


@pytest.mark.parametrize("name", sorted(set(WHOLE) - CORRECTED))
def test_a_released_dossier_holds(frozen, verify, name):
    frozen(name)
    status, report = verify()
    assert (status, answers(report)) == (0, ["yes", "yes", "yes"]), report


def test_a_lone_pdf_is_checked_in_part_until_its_record_is_given(frozen, verify, cli):
    frozen("rod")
    run = cli("verify", "dossier/report.pdf")
    assert (run.status, "altered" in run.out, "every stated result and verdict" in run.out) == (
        2,
        False,
        True,
    )
    assert verify("dossier/report.pdf", "--record", "project")[0] == 0
    assert verify("dossier/report.pdf", "--record", "project/revisions/0001-A.json")[0] == 1


def test_the_check_does_not_rest_on_todays_wording(frozen, verify, monkeypatch):
    folder = frozen("station")
    monkeypatch.setitem(shipped_templates(), "report.html", b"<p>Ganz andere Seiten</p>")
    sandbox._environment.cache_clear()
    try:
        assert verify()[0] == 0
        forge(folder, pdf=retype((folder / "dossier/report.pdf").read_bytes(), "33)", "23)"))
        status, report = verify()
    finally:
        sandbox._environment.cache_clear()
    assert (status, "(4589 ± 23)" in report["pages"]["differences"][0]) == (1, True)


def test_a_corrected_result_is_named_with_both_figures(frozen, verify, cli):
    folder = frozen("weighing")
    status, report = verify()
    assert (status, answers(report)) == (2, ["yes", "corrected", "yes"])
    result, verdict = report["corrections"]
    # 2·0.01 mg, and 2·√(0.01² + 2·0.1²/12) mg
    assert (result["stated"], result["now"]) == ("m = (500.000 ± 0.020) mg", "m = (500.000 ± 0.084) mg")
    assert (result["entries"], result["confirmed"]) == (["An instrument's resolution"], True)
    assert (verdict["stated"], verdict["now"]) == ("'met'", "'not met'")
    run = cli("build", "project", "--format", "html", "--out", "now")
    assert "is a draft" in run.err and "DRAFT" in (folder / "now/report.html").read_text("utf-8")


def test_the_trail_goes_on_after_a_correction(frozen, verify, cli, quick):
    folder = frozen("weighing")
    edit(folder / "project/project.yaml", "0.05 mg", "0.1 mg")
    assert cli("release", "project", "--revision", "B", "--message", "Corrected").status == 0
    assert "2 revisions; the chain is intact" in cli("log", "project").out
    assert answers(verify("dossier/report.pdf", "--record", "project")[1]) == ["yes", "corrected", "yes"]


def test_making_the_hashes_agree_is_not_itself_what_fails(frozen, verify):
    forge(frozen("station"))
    assert verify()[0] == 0


@pytest.mark.parametrize(
    ("name", "replacements", "question", "named"),
    [
        ("weighing", [("0.02000000000000002", "0.01"), ("0.020)", "0.010)")], "results", "0.010"),
        ("station", [('"verdict": "met"', '"verdict": "not-met"')], "results", "verdict"),
        ("comparison", [('"word": "discrepant"', '"word": "consistent"')], "results", "water/2/C"),
        ("station", [("0.762\u00a0%", "0.562\u00a0%")], "pages", "0.562"),
        ("station", [(">Met<", ">Not met<")], "pages", "Not met"),
        (
            "station",
            [("</head>", "<style>td::after{content:'0'}</style></head>")],
            "pages",
            "prints a figure",
        ),
        ("certificate", [("0.054<", "0.034<")], "pages", "0.034"),
        ("certificate", [("onditional fail<", "onditional pass<")], "pages", "conditional pass"),
        ("certificate", [("Pass at all 6 points.", "In order.")], "pages", "its cover"),
        ("station", [("limit 1.2\u00a0%", "limit 1.5\u00a0%")], "pages", "no requirement has"),
        ("station", [("Verdicts: 1 met;", "Verdicts: 1 not met;")], "pages", "that clause"),
    ],
)
def test_a_consistent_forgery_fails(frozen, verify, name, replacements, question, named):
    forge(frozen(name), replacements)
    status, report = verify()
    assert (status, report["corrections"]) == (1, [])
    assert named in " ".join(report[question]["differences"]), report


@pytest.mark.parametrize(
    ("name", "pattern", "new", "named"),
    [
        ("certificate", r">0\.134<", ">0.119<", "point 3 before"),
        ("certificate", r">0\.054(</td><td>2\.52)", r">0.041\1", "point 1 before"),
        (
            "certificate",
            r"(?s)(<tr><td>5</td>.*?</tr>)(\s*)(<tr><td>6</td>.*?</tr>)",
            r"\3\2\1",
            "point 6 before",
        ),
        ("certificate", r'<b class="open">conditional fail</b>', "", "point 1 before has no verdict"),
        ("certificate", r"(at most\s)0\.030", r"\g<1>0.017", "the CMC volume"),
        ("station", r"(<td>2</td>\s*<td>)23(\s000)", r"\g<1>12\2", "the total fuel"),
        ("comparison", r"0\.105(\s±\s)0\.098", r"0.036\g<1>0.090", "C at point 2"),
        ("comparison", r">1\.06<", ">0.40<", "C at point 2"),
        ("scope", r">33(</td>\s*<td>)74<", r">3\g<1>26<", "B at point 1"),
    ],
)
def test_a_row_with_figures_from_elsewhere_fails(frozen, verify, no_layout, name, pattern, new, named):
    folder = frozen(name)
    path = folder / "dossier/report.html"
    text, count = re.subn(pattern, new, path.read_text("utf-8"), count=1)
    path.write_text(text, "utf-8")
    reseal(folder / "dossier", folder / "project")
    status, report = verify()
    assert (count, status) == (1, 1)
    assert f"the row of {named}" in " ".join(report["pages"]["differences"]), report


def test_a_row_of_the_pdf_is_not_excused_by_the_annex(frozen, verify, no_layout):
    folder = frozen("certificate")
    forge(folder, pdf=retype((folder / "dossier/report.pdf").read_bytes(), "0.134", "0.119"))
    status, report = verify()
    assert (status, "the row of point 3 before" in " ".join(report["pages"]["differences"])) == (1, True)


@pytest.mark.parametrize(
    ("pattern", "new", "status", "named"),
    [
        (r"(conformityXMLList>)conditionalFail", r"\1pass", 1, "conformityXMLList"),
        (r"(:conformity>)pass", r"\1fail", 1, "conformity of"),
        (
            r"(?s)(basic_measurementError.*?valueXMLList>)(\S+) (\S+) (\S+)",
            r"\1\4 \3 \2",
            1,
            "measurementError",
        ),
        (r"Conditional fail at points 1 and 2\.", "Pass at points 1 and 2.", 1, "where the points give"),
        (r"</dcc:items>", "<dcc:valid>true</dcc:valid></dcc:items>", 2, "could not be matched"),
    ],
)
def test_an_edit_to_the_xml_is_named(frozen, cli, pattern, new, status, named):
    folder = frozen("certificate")
    path = folder / "dossier/certificate.xml"
    text, count = re.subn(pattern, new, path.read_text("utf-8"), count=1)
    path.write_text(text, "utf-8")
    reseal(folder / "dossier", folder / "project")
    run = cli("verify", "project", "--out", "dossier")
    assert (count, run.status, named in run.out) == (1, status, True), run.out


@pytest.mark.parametrize(
    ("old", "new"),
    [("4589.193", "4489.193"), ("</main>", "<p>It is good to 0.1873\u00a0%.</p></main>")],
    ids=["an equation's value", "prose"],
)
def test_a_figure_that_matches_nothing_never_verifies(frozen, verify, old, new):
    folder = frozen("station")
    edit(folder / "dossier/report.html", old, new)
    reseal(folder / "dossier", folder / "project")
    status, report = verify()
    assert status != 0 and report["pages"]["answer"] != "yes"
    assert re.search(r"[\d.]{6,}", new)[0] in json.dumps(report["pages"])


@pytest.mark.parametrize("name", ["certificate", "comparison", "scope"])
def test_genuine_figures_are_matched_without_todays_pages(frozen, verify, monkeypatch, name):
    frozen(name)
    monkeypatch.setitem(shipped_templates(), "report.html", b"<p>Ganz andere Seiten</p>")
    sandbox._environment.cache_clear()
    try:
        status, report = verify()
    finally:
        sandbox._environment.cache_clear()
    assert status == 0, report


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [("1.7)", "1.0)", "(123.4 ± 1.0)"), ("Not met", "Met", "verdict on Length of the rod")],
)
def test_an_edit_to_a_lone_pdf_is_named(frozen, cli, no_layout, old, new, named):
    """The figure and the verdict are those of revision A, which the document quotes."""
    folder = frozen("rod")
    (folder / "edited.pdf").write_bytes(retype((folder / "dossier/report.pdf").read_bytes(), old, new))
    run = cli("verify", "edited.pdf")
    assert (run.status, named in run.out, "edited.pdf: altered" in run.out) == (1, True, True), run.out
    assert "report.pdf" not in run.out


def test_the_record_tells_an_edit_that_is_no_result(frozen, verify, no_layout):
    folder = frozen("station")
    (folder / "edited.pdf").write_bytes(retype((folder / "dossier/report.pdf").read_bytes(), "head", "dean"))
    assert verify("edited.pdf")[0] == 2
    status, report = verify("edited.pdf", "--record", "project")
    assert (status, answers(report)[:2]) == (1, ["no", "yes"])


def test_git_tells_a_record_that_was_sealed_anew(frozen, verify, git):
    folder = frozen("comparison")
    git(folder / "project", "init")
    git(folder / "project", "add", ".")
    git(folder / "project", "commit", "-m", "Release")
    forge(folder, [("First issue", "Final issue")])
    status, report = verify()
    assert (status, "differs from the one committed" in report["file"]["differences"][0]) == (1, True)


def test_a_revision_keeps_the_regulation_that_it_used(frozen, verify, cli, monkeypatch, tmp_path, quick):
    folder = frozen("station")
    amended = shutil.copytree(editions._FOLDER, tmp_path / "regulations")
    edit(amended / "norway-2023.yaml", "1.5 %", "0.5 %")
    monkeypatch.setattr(editions, "_FOLDER", amended)
    monkeypatch.setattr(rules, "shipped", rules.shipped.__wrapped__)
    editions.current_edition.cache_clear()
    try:
        run = cli("build", "project", "--format", "html", "--out", "now", "--no-cache")
        manifest = json.loads((folder / "now/manifest.json").read_bytes())
        assert (manifest["revision"], "as it was at its release" in run.err) == ("A", True)
        assert "1.5 %" in manifest["snapshot"]["regulations"]["norway-2023"]
        assert verify()[0] == verify("project", "--out", "now")[0] == 0
        assert cli("release", "project", "--revision", "B", "--message", "Today's limit").status == 1
    finally:
        editions.current_edition.cache_clear()


def test_a_record_with_another_verdict_is_not_this_revision(frozen, cli):
    folder = frozen("station")
    forge(folder, [('"word": "Met"', '"word": "Not met"')])
    cli("build", "project", "--format", "html", "--out", "now")
    assert json.loads((folder / "now/manifest.json").read_bytes())["revision"] is None


def test_a_regulation_that_uncdoc_never_had_is_not_used():
    text = editions.current_edition("norway-2023")
    assert not editions.is_genuine("norway-2023", text.replace("1.5 %", "5 %"))
    for name in editions.SHIPPED:
        message = f"Keep a copy as regulations/editions/{name}@VERSION.yaml"
        assert editions.current_edition(name) in editions.released_editions(name).values(), message


def test_each_correction_in_the_manual_is_known_to_verify():
    headings = re.findall(r"(?m)^#### (.+)$", (ROOT / "docs/upgrading.md").read_text("utf-8"))
    assert sorted(headings) == sorted(correction.heading for correction in CORRECTIONS)


@pytest.mark.parametrize(
    ("inputs", "u"),
    [
        # An offset of 0.1 V in both readings cancels.
        ("{a: {value: 10 V, instrument: meter}, b: {value: -10 V, instrument: meter}}", 0.0),
        # 1 % was 10 000 ppm.
        ("{a: {value: 400 ppm, uncertainty: {standard: 1 %}}, b: 0 ppm}", 10_000.0),
    ],
)
def test_the_old_rules_give_the_old_results(project, inputs, u):
    unit = "ppm" if "ppm" in inputs else "V"
    files = {
        "budgets/b.yaml": f"model: y = a - b\noutputs: {{y: {unit}}}\ninputs: {inputs}\n",
        "instruments/meter.yaml": "uncertainty: {standard: 1 % of reading}\n",
    }
    loaded = load_project(project(files), Problems())
    then = results_json(evaluate(with_old_rules(loaded, corrections_since("0.1.0"))))
    assert then["budgets"]["b"]["outputs"]["y"]["u"] == pytest.approx(u)
    assert corrections_since("0.2.0") == corrections_since("old") == []


def test_a_certificates_old_rule_is_not_hidden_by_what_was_read_before(project):
    files = {
        "budgets/b.yaml": "model: y = a\ninputs: {a: {certificate: c}}\n",
        "certificates/c.yaml": "results: {v: {value: 10 V, expanded: 1 mV, k: 2.87, probability: 95.45 %}}\n",
    }
    loaded = load_project(project(files), Problems())
    sides = [loaded, with_old_rules(loaded, CORRECTIONS)]
    # GUM table G.2 has 2.87 for 4 degrees of freedom.
    assert [results_json(evaluate(side))["budgets"]["b"]["outputs"]["y"]["dof"] for side in sides] == [
        4,
        None,
    ]


def test_a_correction_that_cannot_be_reproduced_never_verifies(frozen, verify):
    """The range of this CMC may have been corrected, so a forgery there can only be left open."""
    folder = frozen("certificate")
    results = json.loads((folder / "dossier/results.json").read_bytes())
    ratio = results["cmc"]["volume"]["ranges"][0]["largest"]["ratio"]
    forge(folder, [(repr(ratio), "0.5")])
    status, report = verify()
    assert (status, report["results"]["answer"]) == (2, "partly")
    assert not any(correction["confirmed"] for correction in report["corrections"])


def test_a_limit_of_the_reading_on_an_error_of_span_is_a_known_correction(project):
    budget = (
        "model: e = (x - r) / F\noutputs: {e: '%'}\nconstants: {F: 100 mm}\ninputs: {x: 10 mm, r: 10 mm}\n"
    )
    keys = {"conformity": {"limits": "1 % of reading", "rule": "simple"}}
    loaded = load_project(project(calibrations.files(budget=budget, **keys)), Problems())
    rebuilt = results_json(evaluate(loaded))
    held = copy.deepcopy(rebuilt)
    heading = "A percentage as the limit or CMC of an error"
    [correction] = [one for one in CORRECTIONS if one.heading == heading]
    path = ("calibration", "points", 0, "conformity", "outcome")
    assert not correction.reaches(Case(loaded, held, rebuilt), path)
    held["calibration"]["points"][0]["conformity"]["upper"] = 1.0  # as 0.1 read it
    assert correction.reaches(Case(loaded, held, rebuilt), path)
