from pathlib import Path

import pytest
from lxml import html

from uncdoc.pipeline.steps import draft
from uncdoc.project.spec.schematic import SchematicSpec
from uncdoc.report import charts
from uncdoc.report.views.compliance.schematic import schematic


def chart(label="", **labels):
    series = [charts.Series([0, 1], [0, 1], label)]
    return html.fromstring(str(charts.svg(charts.Chart("A line", series, width=330, **labels))))


@pytest.mark.parametrize(
    ("label", "pieces"),
    [
        ("p_ref in bar", ["p", "ref", "\u00a0in bar"]),
        ("Density rho_n_fuel", ["Density ρ", "n,fuel"]),
        ("Δ_p in Pa", ["Δp in Pa"]),
        ("<b>a_b</b>", ["<b>a", "b", "</b>"]),
    ],
)
def test_an_axis_sets_a_symbol_with_its_subscript(label, pieces):
    assert pieces in [list(text.itertext()) for text in chart(x_label=label).iter("text")]


def test_a_laboratory_keeps_its_underscore():
    assert "Lab_A" in chart(categories=["Lab_A", "Lab_B"]).xpath("text/text()")


def test_a_long_legend_is_wrapped_to_the_chart():
    lines = [text for text in chart("word " * 20).xpath("text/text()") if "word" in text]
    assert len(lines) > 1
    assert " ".join(lines).count("word") == 20


def sketch(**keys):
    return html.fromstring(str(schematic(SchematicSpec.model_construct(**keys), {"pdt": "PDT-1"})))


@pytest.mark.parametrize("across", [(), ("pdt",)])
def test_an_instrument_across_a_plate_stands_over_it(across):
    svg = sketch(runs={"A": ("Plate", "pdt")}, across=across)
    box, circle = svg.find("rect"), svg.find("circle")
    centre = float(box.get("x")) + float(box.get("width")) / 2
    assert (abs(float(circle.get("cx")) - centre) < 0.2) == bool(across)


def test_a_prover_has_a_valve_from_each_run():
    svg = sketch(runs=dict.fromkeys("ABC", ("Meter",)), branches={"Proving": ("Prover",)})
    assert len(svg.xpath("path[@fill='#fff']")) == 3
    assert {"Proving", "Prover"} <= set(svg.xpath("text/text()"))


def test_a_history_chart_stands_under_its_own_title_and_an_accepted_finding_is_named():
    document = html.fromstring(draft(Path(__file__).parents[2] / "projects" / "calibration-lab").html)
    (figure,) = document.xpath("//figure[svg[starts-with(@aria-label, 'History of')]]")
    assert figure[0].text_content().startswith("Pressure controller")
    assert html.tostring(figure).count(b"h6m-3 0V") == 4  # three calibrations as left, and one as found
    (steady,) = document.xpath("//p[contains(., 'no figure has changed')]")
    assert steady.text_content().count("3 calibrations") == 3
    (verdict,) = document.xpath("//table[@class='verdicts']//tr[contains(., 'Traceability')]")
    assert "see F1" in verdict.text_content()
    assert "unbroken, with remark" in verdict.text_content()


def test_a_slip_in_across_is_refused(project, cli):
    budget = "model: y = x\ninputs: {x: {value: 1}}\nschematic: {runs: {A: [Plate, pdt-1]}, across: [pdt1]}\n"
    run = cli("check", project({"budgets/b.yaml": budget}))
    assert run.status == 2 and "b.yaml:3" in run.err and "'pdt-1'" in run.err
