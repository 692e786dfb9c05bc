import re

import pytest
import yaml
from calibrations import BUDGET, RUNS, cmc, files
from data_sheets import balance, gauge, multimeter
from lxml import etree
from places import EXAMPLES, dcc_schema

from uncdoc.authoring.dcc import import_dcc
from uncdoc.pipeline.steps import draft

HOSTILE = "<b>&amp; ]]> {{ 7*7 }} \"x\" 'y' #z"
PRESSURE = """
model: e = x - r
outputs: {e: psi}
inputs:
  x: {value: 10 barg}
  r: {value: 10 barg, uncertainty: {standard: 3 mbar, source: gauge}}
"""
CASES = {
    "plain": files(),
    "bare": files(top={"number": None, "issuer": None, "approver": None}, item=None, customer=None, method=None,
                  conditions=None, against=None),
    "marked": files(RUNS + "30.1,30\n", top=cmc("0.2 mm") | {"title": HOSTILE, "number": HOSTILE, "issuer": HOSTILE},
                    item={"description": HOSTILE, "model": HOSTILE}, method=HOSTILE, conditions={HOSTILE: HOSTILE},
                    recalibration={"due": "2027-02-10", "agreed": HOSTILE},
                    conformity={"limits": {"upper": "0.3 mm", "to": "25 mm"}, "rule": "four-state"}),
    "gauge": files(RUNS.replace("mm", "barg"), PRESSURE, conformity={"limits": "3 psi", "rule": "guard-band"}),
    "value": files(budget=BUDGET.replace("x - r", "2 * x - r"), kind="value"),
    "correction": files(budget=BUDGET.replace("x - r", "r - x"), kind="correction"),
}  # fmt: skip


@pytest.fixture(params=[*CASES, "example"])
def made(request, project):
    return draft(project(CASES[request.param]) if request.param in CASES else EXAMPLES / "meter-calibration")


def test_the_dcc_is_valid(made):
    dcc_schema("3.3.0").assertValid(etree.fromstring(made.dcc["certificate.xml"]))


def test_the_dcc_imports_back_to_the_printed_numbers(made, project, tmp_path):
    (tmp_path / "c.xml").write_bytes(made.dcc["certificate.xml"])
    written = import_dcc(tmp_path / "c.xml", project({}, "customer")).written
    results = yaml.load(written.read_bytes(), yaml.BaseLoader)["results"].values()
    rows = [result | row for result in results for row in result.get("points", [{}])]
    (certificate,) = made.dossier.calibration.certificate.parts
    unit = certificate.output.unit.text
    assert len(rows) == len(certificate.points)
    for row, point in zip(rows, certificate.points, strict=True):
        assert row[certificate.spec.kind] == f"{point.printed_value:f} {unit}"
        assert (row["expanded"], row["k"]) == (f"{point.printed_U:f} {unit}", f"{point.stated.k:.2f}")
        if certificate.abscissa:
            assert row["at"] == f"{point.printed_at:f} {certificate.abscissa.unit.text}"


@pytest.mark.parametrize("sheet", [multimeter(language="de"), gauge(), balance(language="nb")])
def test_the_dcc_of_parts_series_and_weights_is_valid(project, sheet):
    dcc_schema("3.3.0").assertValid(etree.fromstring(draft(project(sheet)).dcc["certificate.xml"]))


def test_every_link_has_its_target(made):
    assert set(re.findall(r'href="#([^"]+)"', made.html)) <= set(re.findall(r' id="([^"]+)"', made.html))
    assert "End of certificate" in made.html


def test_users_text_stays_text_and_the_bytes_repeat(project):
    made = draft(project(CASES["marked"]))
    assert HOSTILE not in made.html
    assert "&lt;b&gt;&amp;amp; ]]&gt; {{ 7*7 }}" in made.html
    assert etree.fromstring(made.dcc["certificate.xml"]).findtext(".//{*}uniqueIdentifier") == HOSTILE
    assert draft(project(CASES["marked"], "elsewhere")).dcc == made.dcc


def test_marks_are_explained_only_where_they_apply(project):
    marked, plain = draft(project(CASES["marked"], "a")).html, draft(project(CASES["plain"], "b")).html
    for words in (
        "capability (CMC), since",
        "Outside the laboratory’s scope",
        "One run only",
        "Recalibration due",
    ):
        assert words in marked
        assert words not in plain


def test_no_dcc_without_a_country(project):
    made = draft(project(files(laboratory={"address": "1 Road"})))
    assert not made.dcc
    assert [finding.code for finding in made.dossier.findings] == ["dcc-not-written"]


def test_a_limit_is_drawn_with_its_step_where_it_changes():
    curve = draft(EXAMPLES / "meter-calibration").dossier.calibration.certificate.parts[0].limits
    assert [upper for at, _, upper in curve if abs(at - 100) < 0.01] == [0.20, 0.15]


def test_the_indication_can_be_shown(project):
    made = draft(project(files(show="x")))
    assert [point.shown[0] for point in made.dossier.calibration.certificate.points] == pytest.approx(
        [10.1, 20.25]
    )
    assert "10.100" in made.html  # U is 0.07 mm and some, printed to three decimals


def test_a_chapter_cannot_pass_the_nominal_run_off_as_a_result(project, cli):
    run = cli("check", project(files() | {"text/a.md": "The error is {{ b.e }}."}))
    assert (run.status, "nominal run" in run.err) == (2, True)


def cells_of(page):
    """The cells of each row of results, as text."""
    table = page.partition('<table class="points')[2].partition("</table>")[0]
    rows = [re.findall(r"<td>(.*?)</td>", row) for row in table.split("<tr>")]
    return [[re.sub(r"<[^>]*>", "", cell).strip() for cell in row] for row in rows if row]


def test_the_ratio_follows_from_the_printed_limit_and_U(project):
    """The CMC of 0.2705 mm is printed as 0.28 mm: 4.5/0.28 is 16.07, where 4.5/0.2705 is 16.6."""
    conformity = {"limits": "4.5 mm", "rule": "simple", "tur": True}
    page = draft(project(files(top=cmc("0.2705 mm"), conformity=conformity))).html
    row = cells_of(page)[0]
    assert {"0.28", "±4.5", "16.0"} <= set(row)
    assert "Where the CMC has raised U" in page
    assert "risk of false rejection" not in page


def test_an_indication_has_the_digits_that_give_the_error(project):
    table = "x (mm),r (mm)\n12.012,11.9992\n12.013,11.9992\n"
    [row] = cells_of(draft(project(files(table, show="x"))).html)
    assert row[1:5] == ["11.9992", "12.0125", "2", "0.013"]


def test_a_subtitle_alone_does_not_repeat_the_title(project):
    page = draft(project(files(top={"title": "Calibration certificate", "subtitle": "Second line"}))).html
    assert '<p class="subject">Second line</p>' in page


def test_a_repeatability_of_zero_is_not_called_pooled(project):
    page = draft(project(files("x (mm),r (mm)\n10.1,10\n10.1,10\n20.2,20\n"))).html
    assert "One run only. Nothing is added" in page
    assert "pooled from the other points" not in page


def test_descriptions_are_translated_and_a_slip_is_reported(project, cli):
    budget = BUDGET.replace("r: {value", "r: {description: Length of the block, value")
    translations = {"Length of the block": "Länge des Endmaßes", "Lenght": "Länge"}
    root = project(files(budget=budget, language="de", annex=False, translations=translations))
    page = draft(root).html
    assert "Länge des Endmaßes" in page
    assert "Length of the block" not in page
    dcc = draft(root).dcc["certificate.xml"].decode()
    assert "Länge des Endmaßes" in dcc and "Length of the block" not in dcc
    checked = cli("check", root)
    assert "no quantity or standard is described as 'Lenght'" in checked.out + checked.err
