"""The terminal, the notebook and `table()` lead with what is stated, and leave no term out."""

import math
import pickle
import subprocess
import sys

from lxml import html
from places import EXAMPLES
from pytest import approx

import uncdoc

JOB = EXAMPLES / "calibration-lab/jobs/26-102"
# u² = 0.3² + 0.4² + 2 × 0.5 × 0.3 × 0.4 = 0.37
SUM = """
model: y = a + 2 * b
outputs: {y: m}
inputs:
  a: {value: 1 m, uncertainty: {standard: 0.3 m}}
  b: {value: 200 cm, uncertainty: {standard: 20 cm}}
correlations: [{between: [a, b], r: 0.5, reason: One standard.}]
"""
# c gives 8 at first order, and the product gives 2 × 3 = 6 at second order, so u = 10.
PRODUCT = """
model: y = a * b + c
inputs:
  a: {value: 0, uncertainty: {standard: 2}}
  b: {value: 0, uncertainty: {standard: 3}}
  c: {value: 0, uncertainty: {standard: 8}}
"""


def shown(results):
    return html.fromstring(results._repr_html_()).text_content()


def test_a_job_leads_with_its_points_and_labels_the_budget(cli):
    results = uncdoc.evaluate(JOB)
    name = results.certificate_points().output[0]
    for text in (cli("eval", JOB).out, shown(results), shown(pickle.loads(pickle.dumps(results)))):
        assert text.index("U is the CMC; pass") < text.index(results[name].statement)
        assert "nominal values" in text
    assert "not a result on the certificate" in shown(results[name])
    assert "at nominal values" in repr(results[name])


def test_a_station_shows_its_totals_and_verdicts_first():
    text = shown(uncdoc.evaluate(EXAMPLES / "coriolis-oil-station"))
    assert text.index("== total") < text.index("met: For the total") < text.index("The budgets")
    assert "nominal values" not in text


def test_a_comparison_shows_its_outcome():
    text = shown(uncdoc.evaluate(EXAMPLES / "euramet-1325"))
    assert "Outcome of the comparison" in text and "discrepant, excluded" in text
    assert "no budgets" not in text


def test_the_table_has_units_and_estimates_and_adds_covariances_when_asked(project):
    result = uncdoc.evaluate(project({"budgets/b.yaml": SUM}))["b.y"]
    table = result.table()
    released = ["input", "component", "source", "u", "sensitivity", "contribution", "dof", "share"]
    assert list(table.columns) == [*released, "unit", "estimate", "term"]
    assert (list(table.unit), list(table.estimate), list(table.u)) == (
        ["m", "cm"],
        [1, 200],
        approx([0.3, 20]),
    )
    assert list(result.table(all_terms=True).share) == approx([9 / 37, 16 / 37, 12 / 37])
    assert result.U_relative == approx(2 * math.sqrt(0.37) / 5)


def test_second_order_terms_have_a_row(project, cli):
    root = project({"budgets/b.yaml": PRODUCT + "method: second-order\n"})
    result = uncdoc.evaluate(root)["b.y"]
    last = result.table(all_terms=True).iloc[-1]
    assert (last.term, last.contribution, last.share) == ("second-order", approx(6), approx(0.36))
    assert len(result.table()) == 3 and math.isnan(result.U_relative)
    assert "second-order terms 6 inf 36.0%" in " ".join(cli("eval", root).out.split())


def test_a_monte_carlo_result_says_what_is_first_order(project, cli):
    text = cli("eval", project({"budgets/b.yaml": PRODUCT + "method: monte-carlo\n"})).out
    assert "The table is to first order, which gives u = 8." in text
    assert "the first-order interval, which is not used, is not validated" in text and "k is U/u" in text


def test_large_figures_have_a_unit_and_no_exponent(project, cli):
    budget = (
        "model: y = x\ninputs: {x: {value: 2695148 kg, uncertainty: {standard: 11640 kg, dof: 50000000}}}"
    )
    text = cli("eval", project({"budgets/b.yaml": budget})).out
    assert "u = 11640 kg, dof = over 9999" in text and "e+0" not in text


def test_evaluate_does_not_import_the_tables(project):
    code = "import sys, uncdoc; uncdoc.evaluate(sys.argv[1]); sys.exit(sys.argv[2] in sys.modules)"
    assert (
        subprocess.run(
            [sys.executable, "-c", code, project({"budgets/b.yaml": SUM}), "uncdoc.api.rows"]
        ).returncode
        == 0
    )
