"""What the pages claim must be so. Expected figures are worked by hand."""

import re

import pytest
from lxml import html

from uncdoc.pipeline.steps import draft
from uncdoc.report.charts import histogram
from uncdoc.report.views.summary import FindingView

METERS = {
    f"instruments/{name}.yaml": f"""
        title: Meter {name}
        uncertainty:
          - {{name: laboratory, standard: 0.2, shared: flow laboratory}}
          - {{name: own, standard: 0.1}}
    """
    for name in "ab"
}
PAIR = """
model: y = a + b
inputs:
  a: {description: First flow, value: 10, instrument: a}
  b: {description: Second flow, value: 10, instrument: b}
monte_carlo: off
"""


@pytest.fixture
def page(project):
    def render(budget, files=None):
        return html.fromstring(draft(project((files or {}) | {"budgets/b.yaml": budget})).html)

    return render


def words(document, path="//body"):
    return " ".join(" ".join(one.text_content() for one in document.xpath(path)).split())


def one_input(uncertainty, more="monte_carlo: off"):
    return f"model: y = a\ninputs:\n  a: {{description: Mass, value: 10, uncertainty: {uncertainty}}}\n{more}"


def test_a_shared_error_is_not_the_first_instruments(page):
    # The variances are (0.2 + 0.2)², 0.01 and 0.01, of 0.18.
    bars = words(page(PAIR, METERS), "//table[@class='bars']/tr")
    assert bars == "Shared error: flow laboratory 0.40 89 % Meter a (a) 0.10 6 % Meter b (b) 0.10 6 %"


def test_the_opening_page_names_sources_as_the_summary_does(page):
    keys = "title: T\ndate: 2026-03-01\nstation: {name: S}\nrequirements: {output: b.y, limit: 9 % of value}"
    document = page(PAIR, METERS | {"project.yaml": keys})
    name, *rest = document.xpath("//table[contains(@class, 'sources')]/tbody/tr/td[1]/text()")
    assert "flow laboratory" in name
    assert name.strip() in words(document, "//table[@class='results']")
    assert len(rest) == 2
    assert "88.9 %" in words(document, "//table[contains(@class, 'sources')]")  # 0.16 of 0.18


def test_what_stands_beside_an_instrument_is_named_by_its_component(page):
    budget = one_input("{name: buoyancy, standard: 0.1}").replace("value: 10", "value: 10, instrument: a")
    assert "Meter a (83 %); Mass: buoyancy (17 %)" in words(page(budget, METERS))


def test_the_largest_source_is_broken_down(page):
    document = page(one_input("[{name: calibration, standard: 0.4}, {name: buoyancy, standard: 0.3}]"))
    assert (
        "The first one’s components, as shares of the whole: calibration (64 %); buoyancy (36 %)."
        in words(document)
    )


@pytest.mark.parametrize(("source", "is_said"), [("", True), (", source: c", False)])
def test_the_share_without_a_certificate(page, source, is_said):
    budget = one_input(f"[{{standard: 0.4, source: c}}, {{name: drift, standard: 0.3{source}}}]")
    text = words(page(budget, {"certificates/c.yaml": "traceable_to: SI"}))
    assert ("cite no certificate give 36 % of the variance" in text) == is_said
    assert bool(re.search(r"The largest of them.{0,20}36 % ?Mass: drift \(36 %\)", text)) == is_said


def test_the_summary_says_not_validated_and_a_sum_is_not_called_curved(page):
    document = page(one_input("[{half_width: 1}, {half_width: 1}]", ""))
    assert "not validated: off by" in words(document, "//table[@class='results']")
    assert "curvature" not in words(document)
    assert "from the shapes of the inputs’ distributions" in words(document)


def test_a_random_component_is_marked(page):
    document = page(one_input("[{name: noise, standard: 1, random: true}, {name: bias, standard: 1}]"))
    assert words(document, "//table[contains(@class, 'rows')]//small") == "random"


def test_words_in_a_product_are_kept_apart_and_minima_are_joined(page):
    budget = "model: y = step * range + min(min(a, b), c)\ninputs: {step: 1, range: 2, a: 1, b: 2, c: 3}"
    assert "y = step · range + min(a, b, c)" in words(page(budget))


def test_the_worst_point_is_told_from_the_largest_error(page):
    # 0.3 % uses 30 % of the limit of 1 %, and 0.4 % only 20 % of the 2 % below the transition.
    certificate = """
        traceable_to: SI
        results:
          flow:
            expanded: 0.2 %
            k: 2
            points: [{at: 100 m3/h, error: 0.4 %}, {at: 1000 m3/h, error: 0.3 %}]
    """
    rule = "{certificate: c, rule: norway-2023.gas-meter-delivery-error, transition: 200 m3/h}"
    keys = f"title: T\ndate: 2026-03-01\nrequirements: {rule}"
    text = words(page(one_input("{standard: 1}"), {"project.yaml": keys, "certificates/c.yaml": certificate}))
    assert "Below 200 m³/h the limit is 2.0 %." in text
    assert "The largest error is 0.4 % at 100 m³/h, where the limit is wider: 2.0 %." in text


def test_the_table_of_a_regulation_names_the_budgets_that_it_leaves_out(page):
    keys = "title: T\ndate: 2026-03-01\nrequirements: {output: b.y, rule: norway-2023.gas-delivery}"
    budget = "model: y = a\ninputs: {a: {value: 9 kg/h, uncertainty: {standard: 0.1 %}}}\nmonte_carlo: off"
    alone = {"project.yaml": keys}
    assert "leaves out" not in words(page(budget, alone))
    assert "which the table below leaves out" in words(page(budget, alone | {"budgets/c.yaml": budget}))


def opening(statement):
    return FindingView("", 1, "", "", "", "", statement).opening


def test_a_finding_is_cut_only_between_sentences_and_says_so():
    first = "The certificate 'Gauge, Ser. A, No. P-1' of meter No. B" + " and so on" * 45 + "."
    assert opening(first) == first
    assert opening(f"{first} Work may be affected.") == f"{first} (Continued under Findings.)"
    assert opening("It moved. Work may be affected.") == "It moved. Work may be affected."


def test_a_formula_is_put_in_words_and_is_no_justification(page):
    constants = "constants: {d: {value: 0.2, description: Scale interval}}\nmonte_carlo: off"
    text = words(page(one_input("{half_width: = d / 2}", constants)))
    assert "Given as d/2 (Scale interval)" in text
    assert "have no justification beside them: 1." in text


def test_an_instrument_does_not_redefine_its_quantity(page):
    assert "Instrument for a: Meter a. Instrument for b: Meter b." in words(page(PAIR, METERS))


def test_the_method_does_not_call_a_gauge_pressure_absolute(page):
    budget = "model: y = gauge(p)\noutputs: {y: bar}\ninputs: {p: {value: 8 barg, uncertainty: {standard: 0.1 bar}}}"
    text = words(page(budget))
    assert "y = (8.00 ± 0.20) bar" in text
    assert "pressures absolute" not in text
    assert "A pressure is gauge or absolute" in text


def test_a_functions_own_limit_is_rectangular(page):
    budget = "model: y = rho_brine(t, S)\ninputs: {t: {value: 20 °C}, S: {value: 0.035}}\nmonte_carlo: off"
    cells = page(budget).xpath("//tr[td[starts-with(., 'model function')]]/td/text()")
    assert cells[1:4] == ["0.001", "B, rectangular", "√3"]


def test_an_amount_for_its_own_interval_is_not_called_scaled(page):
    text = words(page(one_input("{standard: 0.1, per: 1 year, over: 12 months}")))
    assert "per 1 year" in text
    assert "scaled to" not in text


def test_a_histogram_labels_zero():
    drawn = histogram([1.0], (-0.0059, 0.0059), {"propagated": (-0.004, 0.004)}, "y")
    assert ">0.000</text>" in drawn


def test_readings_are_listed_with_one_number_of_decimals(project):
    budget = "model: y = t\ninputs: {t: {readings: [21.0, 21.2, 20.9], unit: mm}}\n"
    assert "21.0; 21.2; 20.9" in draft(project({"budgets/b.yaml": budget})).html
