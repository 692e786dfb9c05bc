"""What an assessor is shown of a budget. Expected figures are worked by hand."""

import re

import pytest
from lxml import html

import uncdoc
from uncdoc.metering import FUNCTIONS
from uncdoc.metering.iso6976 import printed_steps
from uncdoc.pipeline.steps import draft
from uncdoc.report import figures
from uncdoc.report.outline import with_outline

FIRST = """
title: First
model: y = a + b + c
inputs:
  a: {description: Thermometer, value: 1, uncertainty: [{standard: 0.3}, {standard: 0.4}]}
  b: {description: Balance, value: 1, uncertainty: {standard: 0.2}}
  c: {description: Timer, value: 1, uncertainty: {standard: 0.1}}
monte_carlo: off
"""
SECOND = """
title: Second
model: [w = 2 * x, z = w + d]
quantities: {w: Twice the first}
inputs:
  x: {from: first.y}
  d: {description: Leak, value: 0, uncertainty: {standard: 0.8}}
monte_carlo: off
"""


@pytest.fixture
def page(project):
    def render(files=None, **budgets):
        files = (files or {}) | {f"budgets/{name}.yaml": text for name, text in budgets.items()}
        return html.fromstring(draft(project(files)).html)

    return render


def words(element):
    return " ".join(element.text_content().split())


def rows(document, path):
    return [[words(cell) for cell in row] for row in document.xpath(path)]


def test_sources_are_ranked_through_the_chain(page):
    document = page(first=FIRST, second=SECOND)
    # The variances are 1, 0.64, 0.16 and 0.04, of 1.84.
    assert [row[:3] for row in rows(document, "//table[@class='bars']/tr")] == [
        ["Thermometer (a, §1)", "1.0", "54 %"],
        ["Leak (d)", "0.80", "35 %"],
        ["Balance (b, §1)", "0.40", "9 %"],
        ["Timer (c, §1)", "0.20", "2 %"],
    ]
    assert "Thermometer (54 %); Leak (35 %)" in words(document.xpath("//table[@class='results']")[0])


def test_a_source_that_cancels_is_not_ranked(page):
    difference = (
        "model: z = p - q + d\nmonte_carlo: off\ninputs:\n  p: {from: first.y}\n  q: {from: first.y}\n"
    )
    document = page(
        first=FIRST, second=difference + "  d: {description: Leak, value: 0, uncertainty: {standard: 1}}"
    )
    assert rows(document, "//table[@class='results']/tbody/tr")[1][2] == "Leak (100 %)"


def test_inputs_and_groups_have_subtotals(page):
    grouped = FIRST.replace("a: {", "a: {group: Reference, ").replace("c: {", "c: {group: Reference, ")
    document = page(first=grouped)
    assert rows(document, "//tr[@class='input']")[0][1:6] == ["0.500", "1", "0.500", "∞", "83.3"]
    headings = [(row[0], row[1], row[3]) for row in rows(document, "//tr[@class='heading']")]
    assert headings == [("Reference", "0.510", "86.7"), ("Other inputs", "0.200", "13.3")]


def test_equations_are_numbered_and_explained(page):
    equations = rows(page(first=FIRST, second=SECOND), "//table[contains(@class, 'model')]/tr")
    assert [row[-1] for row in equations] == ["(1)", "(2)", "(3)"]
    assert equations[1][:3] == ["w = 2 x", "Twice the first", "6"]


def test_a_meaning_for_no_quantity_is_refused(refused):
    assert "'v' is described under 'quantities'" in refused(FIRST + "quantities: {v: Volume}")


def test_a_copy_is_a_row_that_references_reach(page):
    document = page({"text/a.md": "# A\n\nSee {{ twin }}."}, first=FIRST, twin="like: first\ntitle: Twin")
    assert "Twin" not in words(document.xpath("//nav")[0])
    assert rows(document, "//tr[@id='budget-twin']") == [
        ["Twin", "It has errors of its own.", "y = (3.0 ± 1.1), k = 2"]
    ]
    assert "See §2." in words(document)


def test_a_copy_with_other_sizes_keeps_its_table(page):
    document = page(first=FIRST, twin="like: first\ninputs: {b: {value: 1, uncertainty: {standard: 0.9}}}")
    assert len(document.xpath("//table[contains(@class, 'rows')]")) == 2


@pytest.mark.parametrize(("model", "plots"), [("y = a", 0), ("y = exp(5 * a)", 1)])
def test_only_a_failed_monte_carlo_check_is_plotted(page, model, plots):
    document = page(b=f"model: {model}\ninputs: {{a: {{value: 1, uncertainty: {{standard: 0.1}}}}}}")
    (check,) = document.xpath("//div[@class='trials']")
    assert len(check.xpath("svg")) == plots
    assert ("not linear" in words(check)) == bool(plots)


def test_a_gauge_pressure_is_a_subscript(page):
    text = words(page(b="model: y = gauge(p_1)\ninputs: {p_1: 2 barg}\nmonte_carlo: off"))
    assert "y = p1,g" in text
    assert "The subscript ‘g’ marks a gauge pressure" in text


@pytest.mark.parametrize(
    ("u", "k", "up", "shown"),
    [(0.0127, 2, False, "0.0127"), (0.012, 2, False, "0.012"), (0.01204, 2, True, "0.01204")],
)
def test_the_printed_factors_give_the_printed_U(u, k, up, shown):
    assert figures.factors_of(k * u, u, k, up) == (shown, "2")


def test_the_register_gives_each_route(page):
    files = {
        "certificates/a.yaml": "route: cipm-mra\ntraceable_to: SI",
        "certificates/b.yaml": "traceable_to: a",
    }
    routes = [row[5] for row in rows(page(files, first=FIRST), "//tr[@class='entry']")]
    assert routes == ["national institute, under the CIPM MRA", "not stated"]


LENGTH = """
model: y = a
constants: {L: 5 m}
inputs: {a: {value: 10 mm, uncertainty: {standard: 0.1 mm}}}
monte_carlo: off
"""


def scope(entry):
    return {"project.yaml": f"title: T\ndate: 2026-03-01\ncmc:\n  c: {{quantity: Length, {entry}}}\n"}


@pytest.mark.parametrize(
    ("entry", "is_below"),
    [
        ("declared: 0.3 mm", True),
        ("declared: 0.2 mm", False),
        ("declared: 3 % of value", True),
        ("declared: 50 ppm of L, range: {L: [1 m, 9 m]}", True),  # 0.25 mm at 5 m
        ("declared: 0.3 mm, range: {L: [6 m, 9 m]}", False),  # outside the scope
    ],
)
def test_a_result_below_the_cmc_that_covers_it(project, entry, is_below):
    root = project(scope(f"{entry}, covers: b.y") | {"budgets/b.yaml": LENGTH})
    codes = [finding["code"] for finding in uncdoc.evaluate(root).to_dict()["findings"]]
    assert ("result-below-cmc" in codes) == is_below


def test_a_covered_result_needs_its_place_in_the_range(project):
    files = scope("declared: 1 mm, range: {X: [1 m, 9 m]}, covers: b.y") | {"budgets/b.yaml": LENGTH}
    with pytest.raises(uncdoc.ProjectError, match="Say which quantity is the CMC's 'X'"):
        uncdoc.evaluate(project(files))


def test_a_cmc_says_that_its_range_is_idle(page):
    document = page(scope("declared: 1 mm, output: b.y, range: {L: [1 m, 9 m]}"), b=LENGTH)
    (section,) = document.xpath("//section[@class='cmc']")
    assert "L does not enter the model" in words(section)
    assert not section.xpath(".//svg")
    assert "dependence on L not evaluated" in words(section.xpath(".//table[@class='scope']")[0])
    assert "dependence on L not evaluated" in words(document.xpath("//table[@class='verdicts']")[0])


def test_a_cmc_chart_names_its_subject_and_a_miss_its_goal(page):
    budget = "model: y = L\ninputs: {L: {value: 5 m, uncertainty: {standard: 0.01 % of reading}}}"
    document = page(scope("declared: 1 mm, output: b.y, range: {L: [1 m, 9 m]}"), b=budget)
    (section,) = document.xpath("//section[@class='cmc']")
    assert words(section.xpath(".//figcaption")[0]).startswith("CMC: Length")
    assert "what it would take to meet 1 mm" in words(section)
    assert "Largest U/CMC" in section.xpath(".//td/@data-label")
    assert "dependence on" not in words(document)


def test_a_cmc_verdict_gives_the_wider_interval_of_monte_carlo(page):
    # y is log-normal with σ = 0.5: the half-width is sinh(1) = 1.18, where propagation gives 2σ.
    curved = "model: y = exp(5 * a)\ninputs: {a: {value: 0, uncertainty: {standard: 0.1}}}"
    document = page(scope("declared: 300 % of value, output: b.y"), b=curved)
    verdict = words(document.xpath("//table[@class='verdicts']")[0])
    assert re.search(r"Monte Carlo, which gives 1\.1[6-9] for its 1\.00", verdict)


def test_a_cmc_says_that_its_budget_was_not_validated(page):
    curved = "model: y = exp(5 * a)\ninputs: {a: {value: 0, uncertainty: {standard: 0.1}}}"
    document = page(scope("declared: 300 % of value, output: b.y"), b=curved)
    assert "Monte Carlo did not validate this budget" in words(document.xpath("//section[@class='cmc']")[0])


def test_a_flat_sweep_is_rounded_up_as_its_result_is(page):
    budget = """
model: y = x
rounding: up
inputs:
  x: {value: 100, uncertainty: {standard: 0.061 %}}
sweep: {x: [50, 100, 200]}
monte_carlo: off
"""
    # U is 0.122 % everywhere.
    assert "this expanded uncertainty stays at 0.13 %" in words(page(flat=budget))


def test_a_trapezoid_from_a_certificate_is_not_drawn_as_an_expanded_uncertainty(page):
    budget = """
model: y = x
inputs:
  x:
    value: 1
    uncertainty: {name: tolerance, half_width: 0.3, distribution: trapezoidal, beta: 0.5, source: gauge}
monte_carlo: off
"""
    certificate = "item: Gauge\nissuer: Illustrative\ntraceable_to: SI\n"
    document = page({"certificates/gauge.yaml": certificate}, only=budget)
    assert "tolerance: 0.3" in [words(line) for line in document.xpath("//figure[@class='chain']//text")]


def test_an_authors_description_is_printed_as_typed(page):
    budget = FIRST.replace("{standard: 0.2}", "{standard: 0.2, description: read second-hand in a manual}")
    assert "read second-hand in a manual" in words(page(first=budget))


def test_a_gas_property_names_its_source_and_explains_its_symbols():
    density = FUNCTIONS["rho_reference"]
    assert density.source == "ISO 6976:2016, as quoted in the R package ISO6976.2016"
    steps, result = printed_steps("rho_reference")
    assert [step.equation for step in steps] == ["M = Σ x_j M_j", "Z = 1 − (Σ x_j s_j)²", "V = Z R T_2/p_0"]
    assert result == "M / V"
    assert "s_j the summation factor" in steps[1].meaning


def contents(titles):
    headings = "".join(f'<h2 id="s{index}">{title}</h2>' for index, title in enumerate(titles))
    document = html.fromstring(with_outline(f'<nav><ol class="contents"></ol></nav>{headings}'))
    return [len(half) for half in document.xpath("//ol")]


def test_the_contents_come_in_two_halves_of_even_height():
    assert contents(["Short"] * 5) == [3, 2]
    assert contents(["A title of three lines. " * 6, "Short", "Short", "Short"]) == [1, 3]


def test_contents_of_one_entry_or_of_several_pages_stay_whole():
    assert contents(["Short"]) == [1]
    assert contents(["Short"] * 150) == [150]
