"""What a notebook shows of a result, and of all of them."""

import json
import math

import pytest
from lxml import html
from places import EXAMPLES

import uncdoc

# u² = 0.3² + 0.4² + 2 × 0.5 × 0.3 × 0.4 = 0.37
SUM = """
model: y = a + 2 * b
inputs:
  a: {value: 1 m, uncertainty: {name: tape, standard: 0.3 m, source: ref}}
  b: {value: 2 m, uncertainty: {name: rule, standard: 0.2 m, source: ref}}
correlations: [{between: [a, b], r: 0.5, source: ref, reason: One standard.}]
"""
ONE = "model: y = x\ninputs: {x: {value: 1 m, uncertainty: {standard: 0.1 m}}}\n"
HOSTILE = '<script>alert("x")</script> & <img src=x> $a$'


def page(shown):
    return html.fromstring(shown._repr_html_().replace("\N{NO-BREAK SPACE}", " "))


def rows(shown):
    return [[cell.text_content() for cell in row] for row in page(shown).findall(".//tbody/tr")]


def test_a_result_shows_its_statement_and_budget_table(project):
    result = uncdoc.evaluate(project({"budgets/b.yaml": SUM}))["b.y"]
    assert "y = (5.0 ± 1.2) m, k = 2, coverage probability 95.45 %" in page(result).text_content()
    assert rows(result) == [
        ["a", "tape", "B, normal", "1 m", "0.300 m", "1", "0.300", "∞", "24.3"],
        ["b", "rule", "B, normal", "2 m", "0.200 m", "2", "0.400", "∞", "43.2"],
        ["a, b", "covariance, r = 0.500", "", "", "", "", "", "", "32.4"],
        ["y", "combined standard uncertainty", "", "", "", "", "0.608", "∞", ""],
    ]
    assert repr(result) == "<Result b.y: y = (5.0 ± 1.2) m, k = 2>"


def test_open_findings_show_on_the_results_that_they_bear_on(project):
    chained = "model: z = 2 * y\ninputs: {y: {from: one.y}}\n"
    results = uncdoc.evaluate(
        project({"budgets/b.yaml": SUM, "budgets/one.yaml": ONE, "budgets/c.yaml": chained})
    )
    assert "Open findings" not in results["b.y"]._repr_html_()
    for shown in (results["one.y"], results["c.z"], results):
        assert "budgets/one.yaml:2 [source-missing]" in page(shown).findtext(".//li")
        assert repr(shown).endswith("; open findings: source-missing>")
    assert {row[0]: row[-1] for row in rows(results)} == {"b.y": "0", "one.y": "1", "c.z": "1"}


def test_an_accepted_finding_is_not_shown_as_open(project):
    settings = "title: T\ndate: 2026-03-01\naccepted: [{code: source-missing, reason: A sketch.}]\n"
    results = uncdoc.evaluate(project({"project.yaml": settings, "budgets/b.yaml": ONE}))
    assert page(results).find(".//li") is None and page(results["b.y"]).find(".//li") is None
    assert repr(results) == "<Results of 'T': b.y>"


def test_users_text_stays_text(project):
    text = json.dumps(HOSTILE)
    budget = f"title: {text}\n" + ONE.replace("standard:", f"name: {text}, source: {text}, standard:")
    files = {"project.yaml": f"title: {text}\ndate: 2026-03-01\n", "budgets/b.yaml": budget}
    results = uncdoc.evaluate(project(files))
    for shown in (results, results["b.y"]):
        assert not page(shown).xpath("//script | //img")
        assert page(shown).text_content().count(HOSTILE) >= 3


@pytest.mark.parametrize(
    ("method", "words"),
    [("monte-carlo", "that of the Monte Carlo method"), ("second-order", "second-order terms")],
)
def test_another_method_is_named(project, method, words):
    budget = ONE.replace("y = x", "y = x^2") + f"method: {method}\n"
    assert words in page(uncdoc.evaluate(project({"budgets/b.yaml": budget}))["b.y"]).text_content()


def test_a_gas_is_one_row_without_a_sensitivity():
    result = uncdoc.evaluate(EXAMPLES / "fuel-and-flare/budgets/emissions.yaml")["emissions.q_CO2"]
    table = result.table()
    gases = table[table.component == "composition"]
    assert len(gases) and all(map(math.isnan, gases.sensitivity))
    assert [row[5] for row in rows(result) if row[1] == "composition"] == [""] * len(gases)
