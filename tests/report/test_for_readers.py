"""What the pages number, group, join and leave out. Expected figures are worked by hand."""

import re

import pytest
from lxml import html

import uncdoc
from uncdoc.expression.parser import parse_expression
from uncdoc.functions import MODEL_FUNCTIONS
from uncdoc.pipeline.steps import draft
from uncdoc.report.maths import formula
from uncdoc.report.outline import with_outline

HEAD = "title: T\ndate: 2026-03-01\n"


@pytest.fixture
def page(project):
    return lambda files: html.fromstring(draft(project(files)).html)


def words(element):
    return " ".join(element.text_content().split())


def certificate(item, parent="SI", more="results: {t: {expanded: 0.1 K, k: 2}}"):
    return (
        f"item: {item}\ncalibrated: 2026-01-01\nvalid_until: 2027-01-01\ntraceable_to: [{parent}]\n{more}\n"
    )


def budget(inputs, model="y = a", more=""):
    return f"model: {model}\ninputs: {inputs}\nmonte_carlo: off\n{more}"


PARALLEL = {
    "certificates/a-top.yaml": certificate("Top"),
    "certificates/m-second.yaml": certificate("Second", "a-top"),
    "certificates/z-first.yaml": certificate("First", "a-top"),
    "budgets/a.yaml": budget("{a: {value: 300 K, certificate: z-first}}", more="title: Run A"),
    "budgets/b.yaml": "like: a\ntitle: Run B\ninputs: {a: {value: 300 K, certificate: m-second}}\n",
}


def test_certificates_are_numbered_as_they_are_cited(page):
    entries = page(PARALLEL).xpath("//tr[@class='entry']")
    assert [words(row[0]) + words(row[1]) for row in entries] == ["[C1]First", "[C2]Second", "[C3]Top"]


def test_runs_that_differ_in_their_certificates_share_a_table_and_a_box(page):
    document = page(PARALLEL)
    assert "a rests on [C2]" in words(document.xpath("//tr[@id='budget-b']")[0])
    texts = document.xpath("//figure[@class='chain']//text/text()")
    assert {"Run A (2×)", "likewise [C2]"} <= set(texts)


def test_an_arrow_that_others_imply_is_left_out(page):
    files = {
        "certificates/c.yaml": certificate("Thermometer"),
        "budgets/a.yaml": budget("{a: {value: 300 K, certificate: c}}"),
        "budgets/b.yaml": budget("{a: {from: a.y}, b: {value: 300 K, certificate: c}}", "y = a + b"),
    }
    # From b to a, from a to the certificate, and from that to the SI.
    assert len(page(files).xpath("//figure[@class='chain']//path[@fill='none']")) == 3


def test_methane_and_a_certificate_have_different_labels(page):
    files = {
        "certificates/c.yaml": certificate("Thermometer"),
        "budgets/a.yaml": budget("{C1: {value: 300 K, certificate: c}}", "y = C1"),
    }
    assert words(page(files).xpath("//tr[@class='entry']/td")[0]) == "[Cal1]"


@pytest.mark.parametrize(("later", "charts"), [("0.04 K", 0), ("0.06 K", 1)])
def test_a_history_is_plotted_above_half_its_uncertainty(page, later, charts):
    results = "results: {{t: {{correction: {}, expanded: 0.1 K, k: 2}}}}"
    files = {
        "certificates/old.yaml": certificate("Probe", more=results.format("0 K")).replace("2026", "2025"),
        "certificates/new.yaml": certificate("Probe", more="supersedes: old\n" + results.format(later)),
        "budgets/a.yaml": budget("{a: {value: 300 K, certificate: new}}"),
    }
    assert len(page(files).xpath("//svg[@aria-label='History of Probe']")) == charts


def test_a_long_justification_is_kept_under_its_row(page):
    reason = "The bath was mapped at nine places over a day, and no two of them differed by more than this."
    inputs = (
        f"{{a: {{value: 1, uncertainty: [{{standard: 0.3, description: '{reason}'}}, {{standard: 0.4}}]}}}}"
    )
    (row,) = page({"budgets/a.yaml": budget(inputs)}).xpath(f"//tr[td='{reason}']")
    assert row.getprevious().get("class") == "lead"
    assert "36.0" in words(row.getprevious())  # 0.09 of 0.25


def test_a_constant_sensitivity_has_no_formula_and_no_symbol_is_left_unexplained(page):
    inputs = "{a: {value: 1, uncertainty: {standard: 0.3}}}"
    document = page(
        {
            "budgets/a.yaml": budget(inputs, "[w = a, y = w / 3]"),
            "budgets/b.yaml": budget(inputs, "y = a / 3"),
        }
    )
    first, second = document.xpath("//section[@class='budget']")
    assert "w is an intermediate quantity, defined by its equation." in words(first)
    assert "Sensitivity coefficients" not in words(second)


def test_the_equations_of_functions_are_numbered_and_a_lookup_is_a_table(page):
    inputs = "{a: {value: 1, uncertainty: {standard: '= u_proving(0.0005, 5)'}}}"
    document = page({"budgets/a.yaml": budget(inputs)})
    assert document.xpath("//span[@class='eq']/text()") == ["(1)", "(2)"]
    counts, ranges = ([words(cell) for cell in row] for row in document.xpath("//table[@class='lookup']//tr"))
    # The mean range of five normal values is 2.326 standard deviations.
    assert dict(zip(counts, ranges, strict=True))["5"] == "2.326"
    assert "uncdoc" not in words(document.xpath("//div[@class='function']")[0])


def test_a_step_function_is_set_as_cases():
    node = parse_expression("if_below(90, t, 3, if_below(65, t, 2, 1))", MODEL_FUNCTIONS)
    lines = [" ".join(line.striptags().split()) for line in formula(node).split("<br>")]
    assert lines == ["3 if t > 90", "2 otherwise, if t > 65", "1 otherwise"]


@pytest.mark.parametrize(("clause", "expected"), [("", "§1 to §3, §5"), ("§ 10 ", "§ 10 Sects. 1 to 3, 5")])
def test_sections_are_told_from_a_regulation_s_clauses(clause, expected):
    headings = "".join(f'<h2 id="{name}">H</h2>' for name in "abcde")
    references = ", ".join(f'<a class="ref" href="#{name}"></a>' for name in "abce")
    outlined = html.fromstring(with_outline(f"<div>{headings}<p>{clause}{references}</p></div>"))
    assert words(outlined.find("p")) == expected


def test_a_unit_in_prose_stays_whole_and_text_stays_text(page):
    files = {"budgets/a.yaml": budget("{a: 1}"), "text/a.md": "# A\n\nAt 5 m3/h in 2 tanks, <b>x</b>."}
    (paragraph,) = page(files).xpath("//section[@class='prose']/p")
    assert paragraph.text_content() == "At 5\u00a0m³/h in 2 tanks, <b>x</b>."
    assert paragraph.xpath("span[@class='unit']/text()") == ["5\u00a0m³/h"]


def test_the_distances_of_a_monte_carlo_check_follow_from_its_intervals(page):
    files = {"budgets/a.yaml": "model: y = a\ninputs: {a: {value: 0, uncertainty: {half_width: 1}}}\n"}
    text = words(page(files).xpath("//div[@class='trials']/p")[0]).replace("−", "-")
    symmetric, _, propagated = (map(float, ends) for ends in re.findall(r"\[(\S+), (\S+)\]", text))
    printed = map(float, re.search(r"lie (\S+) and (\S+) from", text).groups())
    for end, other, distance in zip(symmetric, propagated, printed, strict=True):
        assert abs(end - other) == pytest.approx(distance, abs=0.0011)


STATION = """
station:
  name: S
  schematic: {runs: {A: [Meter]}, bypasses: {Density loop: [Densitometer]}}
requirements:
  - {output: a.y, rule: norway-2001.temperature}
  - {certificate: c, rule: norway-2023.gas-temperature-calibration}
  - {certificate: c, rule: norway-2023.gas-temperature}
  - {certificate: d, rule: norway-2023.gas-temperature-calibration}
"""


def test_a_station_groups_its_verdicts_and_names_what_is_not_judged(page):
    points = "results: {t: {expanded: 0.1 K, k: 2, points: [{at: 0 °C, error: 0.01 K}, {at: 50 °C, error: 0.02 K}]}}"
    document = page(
        {
            "project.yaml": HEAD + STATION,
            "certificates/c.yaml": certificate("First", more=points),
            "certificates/d.yaml": certificate("Second", more=points),
            "budgets/a.yaml": budget("{a: {value: 20 °C, certificate: c}}"),
        }
    )
    (opening,) = document.xpath("//section[contains(@class, 'submission')]")
    firsts = [words(row[0]).split()[0] for row in opening.xpath("div/table/tbody/tr[not(@class='remark')]")]
    assert firsts == ["Gas", "First", "Second", "Gas", "First"]
    assert "Density loop" in opening.xpath(".//svg/text/text()")
    note = words(document.xpath("//p[b='Not judged here']")[0])
    assert "Gas pressure, at calibration" in note
    assert "Gas temperature" not in note
    assert "Oil" not in note


SERVICE = {
    "project.yaml": HEAD + "cmc:\n  c: {quantity: Length, declared: 0.5 mm, output: best.y}\n",
    "budgets/gauge.yaml": budget("{a: {value: 10 mm, uncertainty: {standard: 0.1 mm}}}"),
    "budgets/best.yaml": budget("{a: {from: gauge.y, uncertainty: {standard: 0.2 mm}}}"),
}


@pytest.mark.parametrize(
    ("other", "is_below"),
    [
        (budget("{a: {from: gauge.y}}"), True),  # U = 0.2 mm
        (budget("{a: {from: gauge.y, uncertainty: {standard: 0.3 mm}}}"), False),  # U = 0.63 mm
        (budget("{a: {from: gauge.y}}", "width = a"), False),
        (budget("{a: {from: gauge.y}}", "y = a * a"), False),
        (budget("{a: {value: 3 mm, uncertainty: {standard: 0.1 mm}}}"), False),
        (budget("{a: {value: 3 mm, uncertainty: {standard: 0.1 mm}}}", more="title: Length"), True),
        ("like: gauge\n", False),
    ],
)
def test_a_result_of_the_service_is_compared_without_being_listed(project, other, is_below):
    findings = uncdoc.evaluate(project(SERVICE | {"budgets/other.yaml": other})).to_dict()["findings"]
    assert sum(finding["code"] == "result-below-cmc" for finding in findings) == is_below


def test_a_corrected_reference_value_has_the_decimals_of_its_error(page):
    calibration = """
calibration:
  output: b.E
  against: V_ref
  runs: {file: runs.csv, columns: {V_ref: Applied, V_ind: Shown}}
  item: Voltmeter
"""
    stated = "results: {v: {error: 0.001 mV, expanded: 0.0020 mV, k: 2}}"
    inputs = "{V_ind: {value: 100 mV}, V_ref: {value: 100 mV, certificate: c}}"
    document = page(
        {
            "project.yaml": HEAD + calibration,
            "runs.csv": "Applied (mV),Shown (mV)\n100,100.008\n",
            "certificates/c.yaml": certificate("Calibrator", more=stated),
            "budgets/b.yaml": budget(inputs, "E = V_ind - V_ref", "outputs: {E: {unit: mV}}"),
        }
    )
    (table,) = document.xpath("//table[contains(@class, 'points')]")
    assert "99.9990 0.0090 0.0020" in " ".join(words(cell) for cell in table.iter("td"))
