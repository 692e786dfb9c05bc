"""What an assessor needs to follow a budget's pages. Expected figures are worked by hand."""

import pytest
from lxml import html

from uncdoc.expression.units import parse_unit
from uncdoc.pipeline.steps import draft
from uncdoc.report import figures
from uncdoc.report.maths import function_name
from uncdoc.report.views.summary import FindingView


@pytest.fixture
def page(project):
    return lambda files: html.fromstring(draft(project(files)).html)


def words(element):
    return " ".join(element.text_content().split())


def rows(document, kind):
    return [
        [words(cell) for cell in row] for row in document.xpath(f"//table[contains(@class, '{kind}')]//tr")
    ]


def budget(inputs, model="y = a", more="monte_carlo: off"):
    return f"model: {model}\ninputs: {inputs}\n{more}\n"


def test_a_nominal_budget_states_its_uncertainty_alone(page):
    text = budget(
        "{a: {value: 12 g, uncertainty: {standard: 0.5 g}}}", more="monte_carlo: off\nnominal: true"
    )
    document = page({"budgets/a.yaml": text})
    assert rows(document, "results")[1][1].startswith("U(y) = 1.0 g")
    assert words(document.xpath("//p[@class='statement']")[0]) == "U(y) = 1.0 g"
    assert "12.0 ±" not in words(document)


def test_namesakes_are_told_apart_and_a_bar_says_where_its_source_is(page):
    ratio = "{description: Ratio, value: 1, uncertainty: {standard: %s}}"
    second = f"{{a: {{from: first.y}}, b: {ratio % 0.04}, c: {ratio % 0.02}}}"
    files = {
        "budgets/first.yaml": "title: First\n" + budget(f"{{a: {ratio % 0.03}}}"),
        "budgets/second.yaml": "title: Second\n" + budget(second, "z = a + b + c"),
    }
    assert [row[0] for row in rows(page(files), "bars")[1:]] == [
        "Ratio b in ‘Second’",
        "Ratio in ‘First’ (a, §1)",
        "Ratio c in ‘Second’",
    ]


def test_a_common_error_is_a_source_of_its_own_in_every_result(page):
    def meter(name):
        parts = "[{name: rig, standard: 4 g, shared: laboratory}, {name: own, standard: 3 g}]"
        return budget(f"{{a: {{description: {name}, value: 1 kg, uncertainty: {parts}}}}}")

    document = page({"budgets/a.yaml": meter("Meter A"), "budgets/b.yaml": meter("Meter B")})
    assert rows(document, "results")[1][2] == "Shared error: laboratory (64 %); Meter A (36 %)"


def test_the_summary_names_the_components_of_a_dominant_source(page):
    parts = "[{name: drift, standard: 4 g}, {name: calibration, standard: 3 g}]"
    document = page(
        {"budgets/a.yaml": budget(f"{{a: {{description: Weight, value: 1 kg, uncertainty: {parts}}}}}")}
    )
    assert rows(document, "results")[1][2] == "Weight (100 %): drift (64 %); calibration (36 %)"
    assert rows(document, "clause")[2][1].endswith("no justification beside them: 2.")


def test_a_formula_and_a_scaled_amount_are_printed_as_numbers(page):
    parts = (
        "[{name: ambient, expanded: 0.0015 K, k: 3, per: 1 K, over: 20 K, description: From the data sheet.},"
        " {name: gradient, expanded: = 2 * b, k: 2, new_at: proving}]"
    )
    inputs = f"{{a: {{value: 300 K, uncertainty: {parts}}}}}"
    document = page({"budgets/a.yaml": budget(inputs, more="monte_carlo: off\nconstants: {b: 0.1 K}")})
    _, _, ambient, gradient, _ = rows(document, "rows")
    assert ambient[1:5] == ["0.03 K", "B, normal", "3", "0.0100 K"]
    assert ambient[5] == "0.0015 K (per 1 K, scaled to 20 K). From the data sheet."
    assert gradient[1:6] == ["0.2 K", "B, normal", "2", "0.100 K", "Given as 2 b"]
    assert "new at each proving" in gradient[0]


def test_the_fractions_of_a_gas_have_sensitivities_and_its_property_an_uncertainty(page):
    fractions = "{C1: {value: 90 %, uncertainty: {standard: 0.1 %}}, C2: {value: 10 %, uncertainty: {standard: 0.1 %}}}"
    files = {
        "compositions/gas.yaml": f"normalise: false\ncomponents: {fractions}\n",
        "budgets/a.yaml": budget(
            "{gas: {composition: gas}}",
            '["M = molar_mass(gas)", "y = 2 * M"]',
            "monte_carlo: off\noutputs: {y: kg/kmol}",
        ),
    }
    document = page(files)
    # Twice the molar masses, 16.04 and 30.07 kg/kmol, for each 1 %.
    assert [row[1:] for row in rows(document, "lookup")[:2]] == [["C1", "C2"], ["0.321", "0.601"]]
    assert "u = 0.034 kg/kmol" in " ".join(rows(document, "model")[0])


def test_the_trace_of_a_rounding_is_printed_as_zero(page):
    inputs = "{a: {value: 1.0000001, uncertainty: {standard: 0.01}}}"
    document = page({"budgets/a.yaml": budget(inputs, '["d = a - 1", "y = 2 + d"]')})
    assert rows(document, "model")[0][1] == "0"


@pytest.mark.parametrize(
    ("model", "stated", "direction"),
    [("y = a", "half_width: 1", "on the safe side"), ("y = a^3 + a", "standard: 0.5", "too narrow")],
)
def test_the_summary_gives_the_amount_and_direction_of_a_large_miss(page, model, stated, direction):
    text = budget(f"{{a: {{value: 0, uncertainty: {{{stated}}}}}}}", model, "monte_carlo: {trials: 100000}")
    (cell,) = page({"budgets/a.yaml": text}).xpath("//table[@class='results']/tbody/tr/td[4]")
    assert words(cell).startswith("not validated: off by ")
    assert words(cell).endswith(f"% of U, {direction}")
    assert cell.xpath("b[@class='flag']")


def test_a_finding_has_symbols_and_quotation_marks_but_its_units_stay_upright():
    statement = "'K' of 'the <meter>' gives p_ref = 2\u00a0K, and K = 3."
    view = FindingView("f", 1, "code", "", "", "", statement, frozenset({"K", "p_ref"}))
    assert view.text == (
        "<i>K</i> of ‘the &lt;meter&gt;’ gives <i>p</i><sub>ref</sub> = 2\u00a0K, and <i>K</i> = 3."
    )


def test_cited_standards_are_listed_once(page):
    files = {"budgets/a.yaml": budget("{a: {value: 1, uncertainty: {standard: 0.1}}}")}
    references = words(page(files).xpath("//h2[@id='references']/..")[0])
    assert "JCGM 100:2008" in references
    assert "JCGM 101" not in references
    files["project.yaml"] = "title: T\ndate: 2026-03-01\nreferences: {gum: 'JCGM 100:2008'}\n"
    assert words(page(files).xpath("//h2[@id='references']/..")[0]).count("JCGM 100") == 1


def test_a_style_sheet_that_is_not_used_gets_a_warning(project):
    files = {
        "budgets/a.yaml": budget("{a: {value: 1, uncertainty: {standard: 0.1}}}"),
        "templates/style.css": "p { color: red }",
        "templates/extra.css": "p { color: blue }",
    }
    (warning,) = draft(project(files)).warnings
    assert warning.startswith("templates/style.css is not used")
    assert "templates/extra.css" in warning


def test_units_and_names_are_set_as_they_are_written():
    assert figures.per_unit(parse_unit("%"), parse_unit("1/K")) == "%\u00a0K"
    assert figures.per_unit(parse_unit("1/m^3"), parse_unit("m^3")) == "m⁻⁶"
    assert figures.unit(parse_unit("mol%")) == "mol\u00a0%"
    assert figures.unbroken("with k = 2") == "with k\u00a0=\u00a02"
    assert function_name("co2_per_volume") == "CO₂ per volume"
