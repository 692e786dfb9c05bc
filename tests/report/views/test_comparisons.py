import html
import re

import pytest
from places import EXAMPLES

from uncdoc.pipeline.steps import draft

TABLE = "lab,value,u\nA,0,1\nB,1,1\nC,-1,1\nD,12,1\n"


def words(page):
    body = re.sub(r"</?(i|b|sub)\b[^>]*>", "", page.partition("<body")[2])
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", body)).split())


@pytest.fixture
def page(project):
    def build(table, keys=""):
        return draft(
            project({"comparisons/c.yaml": f"results: data/r.csv\n{keys}", "data/r.csv": table})
        ).html

    return build


def test_one_point(page):
    text = words(page(TABLE, "exclude: {lab: D, reason: It had a leak.}"))
    assert "D* 12.0 ± 2.0 12.0 2.3 5.20 discrepant" in text
    assert "D 12.0 ± 2.8 11.0 ± 2.8 13.0 ± 2.8" in text  # the row minus the column
    assert "It had a leak." in text
    assert "Departure" not in text


@pytest.mark.parametrize(
    ("keys", "equation"),
    [
        ("", "u²(di) = u²(xi) − u²(xref)"),
        ("departures: plus-sign", "u²(di) = u²(xi) + u²(xref)"),
        ("method: paule-mandel", "u²(di) = u²(xi) + τ² − u²(xref)"),
        ("method: dersimonian-laird", "τ² = max(0, χ² − ν)/(Σwi − Σwi²/Σwi)"),
        ("method: reference-laboratory\nreference: A", "u²(di) = u²(xi) + u²(xref)"),
    ],
)
def test_equations_are_those_applied(page, keys, equation):
    assert equation in words(page(TABLE, keys))


def test_small_differences_get_a_power_of_ten(page):
    text = words(page("lab,value,u\nA,10.000001,1e-6\nB,10.000003,1e-6\n", "unit: V"))
    assert "d in 10⁻⁶ V" in text
    assert "B 10.0000030 ± 0.0000020 1.0 1.4 0.71" in text


def test_what_is_passed_over_is_said(page):
    text = words(page("lab,include,value,u\nA,yes,0,1\nB,no,1,1\nC,yes,,\n"))
    assert "play no part: include." in text
    assert "without a result that could be compared: C." in text


def test_names_stay_text(page):
    table = "lab,<q>,loop,value,u,note\n" + "".join(
        f"{lab},<q>{point},<q>{loop},1,1,<q>\n"
        for point in "ab"
        for lab, loop in (("<q>", 1), ("<q>", 2), ("B", 2))
    )
    built = page(table, "title: <q>\npoints: <q>\nlinks: {<q>: {r: 0, reason: <q>}}\ndepartures: plus-sign")
    assert "&lt;q&gt;" in built
    assert "<q>" not in built.lower()
    assert "&amp;lt;" not in built


def test_very_many_laboratories_are_capped_and_the_worst_kept(page):
    text = words(page("lab,value,u\n" + "".join(f"L{n},0,1\n" for n in range(500)) + "Last,9,1\n"))
    assert "200 of the 501 laboratories" in text
    assert "Last 9.0 ± 2.0" in text
    assert "not computed for a point with more than 50" in text


def test_euramet_names_its_departures():
    built = draft(EXAMPLES / "euramet-1325").html
    assert words(built).count("Departure from Cox") == 4
    assert "What changes under Cox’s formulas" in built
    assert (built.count('class="triangle"'), built.count('<svg class="chart"')) == (13, 13)
    assert len(re.findall("†</td>", built)) == 7


def test_own_standards_take_the_power_of_ten_of_their_caption(page):
    table = "lab,point,value,u,u_reference,role\n"
    for point in (1, 2):
        table += f"A,{point},10.000001,3e-6,2e-6,\nB,{point},10.000003,5e-6,4e-6,\n"
        table += f"A,{point},10.000002,3e-6,2e-6,stability\n"
    text = words(page(table, "unit: V\npoints: point"))
    _, _, after = text.partition("own standard in 10⁻⁶ V.")
    assert "A B point 1 2.0 4.0 point 2 2.0 4.0" in after


def test_a_discrepant_result_has_its_own_mark(page):
    red = 'stroke="#a02020" fill="#a02020"'
    assert red in page(TABLE)
    assert red not in page("lab,value,u\nA,0,1\nB,1,1\n")


def test_the_terminal_rounds_a_value_to_its_uncertainty(project, cli):
    """The mean of 0, 0 and 1 has U = 2/√3."""
    table = "lab,value,u\nA,0,1\nB,0,1\nC,1,1\n"
    root = project({"comparisons/c.yaml": "results: data/r.csv", "data/r.csv": table})
    assert "reference value = 0.333, U = 1.155" in cli("eval", root).out
