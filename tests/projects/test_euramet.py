"""projects/euramet-1325 against the final report, and against an independent recomputation of it."""

import csv

import pytest
from places import EXAMPLES, ROOT

import uncdoc
from uncdoc.pipeline.steps import draft

PROJECT = EXAMPLES / "euramet-1325"
EXPECTED = ROOT / "tests/projects/euramet-1325"  # its README says where the figures come from


@pytest.fixture(scope="module")
def results():
    return uncdoc.evaluate(PROJECT).to_dict()


@pytest.fixture(scope="module")
def points(results):
    return by_place(results["comparisons"]["gas-flow"]["points"])


def by_place(points):
    return {(point["at"]["cell"], point["at"]["flow"]): point for point in points}


def rows(name, points):
    with (EXPECTED / f"{name}.csv").open(encoding="utf-8") as file:
        return [(row, points[row["cell"], float(row["flow"])]) for row in csv.DictReader(file)]


def bilateral(point, row):
    for pair in point["bilateral"]:
        if set(pair["between"]) == {row["lab_i"], row["lab_j"]}:
            return pair["d"] * (1 if pair["between"][0] == row["lab_i"] else -1), pair["U"]
    return None


def ours(table, row, point):
    """Our figures under the column names of a reference table."""
    if table == "link":
        return {"B": point["links"][0]["value"], "u_B": point["links"][0]["u"]}
    if table == "stability":
        stability = point["loops"][row["loop"]]["stability"]
        return {"change": stability["change"], "u_stability": stability["u"]}
    if table == "consistency":
        return {"chi2": point["chi2"], "dof": point["dof"], "limit": point["chi2_limit"]}
    if table == "bilateral":
        return dict(zip(("D", "U_D"), bilateral(point, row) or (), strict=False))
    lab = point["labs"][row["lab"]]
    reference = {"erv": lab["reference"]["value"], "U_erv": 2 * lab["reference"]["u"]}
    return {"d": lab["d"], "U_d": lab["U"], "En": lab["En"], **reference}


def test_the_reports_headlines(results, points):
    assert len(points) == 13
    assert {place: point["excluded"] for place, point in points.items() if point["excluded"]} == {
        ("ML-800-24", 80): ["VSL"],
        ("ML-800-24", 1250): ["FORCE"],
        ("ML-800-44", 30000): ["FORCE"],
    }
    assert {
        (lab, cell[-2:], flow)
        for (cell, flow), point in points.items()
        for lab, result in point["labs"].items()
        if abs(result["En"]) > 1 and result["verdict"] == "discrepant"
    } == {
        ("METAS", "10", 10),
        ("INRIM", "10", 80),
        ("LNE", "10", 80),
        ("VSL", "24", 80),
        ("EIM", "24", 80),
        ("EIM", "24", 300),
        ("EIM", "24", 600),
        ("FORCE", "24", 1250),
        ("FORCE", "44", 30000),
    }
    assert results["comparisons"]["gas-flow"]["verdicts"]["discrepant"] == 9
    assert all(point["consistent"] for point in points.values())
    assert results["findings"] == []


def test_seven_results_are_marked_as_reported(points):
    loops = [
        loop for point in points.values() for lab in point["labs"].values() for loop in lab["loops"].values()
    ]
    assert (len(loops), sum(loop["runs"] is None for loop in loops)) == (140, 7)


@pytest.mark.parametrize(
    ("table", "count"),
    [("link", 13), ("stability", 26), ("consistency", 13), ("doe", 114), ("bilateral", 444)],
)
def test_recomputed_tables(points, table, count):
    found = rows(f"recomputed/{table}", points)
    assert len(found) == count
    for row, point in found:
        figures = ours(table, row, point)
        assert figures
        assert figures == pytest.approx({name: float(row[name]) for name in figures}, abs=1e-9), row


def test_recomputed_results_verdicts_and_link_laboratories(points):
    for row, point in rows("recomputed/results", points):
        own = point["labs"][row["lab"]]["loops"][row["loop"]]
        assert (own["value"], own["u"]) == pytest.approx((float(row["value"]), float(row["u"])), abs=1e-9)
    for row, point in rows("recomputed/doe", points):
        assert (point["labs"][row["lab"]]["verdict"] == "inconclusive") == (row["inconclusive"] == "1"), row
    for row, point in rows("recomputed/consistency", points):
        assert point["chi2_all"] == pytest.approx(float(row["chi2_all"]), abs=1e-9)
    for row, point in rows("recomputed/link", points):
        for lab, b in point["links"][0]["labs"].items():
            assert b == pytest.approx({"value": float(row[f"b_{lab}"]), "u": float(row[f"u_b_{lab}"])})


def test_without_departures_the_bilateral_uncertainty_is_equation_14(results):
    for row, point in rows(
        "recomputed/bilateral", by_place(results["comparisons"]["gas-flow"]["without_departures"])
    ):
        assert bilateral(point, row) == pytest.approx((float(row["D"]), float(row["U_D_eq14"])), abs=1e-9)


@pytest.mark.parametrize(
    ("table", "names", "from_80", "below_80"),
    [
        ("link", ("B", "u_B"), 0.012, 0.06),
        ("stability", ("change", "u_stability"), 0.012, 0.02),
        ("doe", ("d", "U_d"), 0.012, 0.05),
        ("doe", ("erv", "U_erv"), 0.02, 0.05),
        ("doe", ("En",), 0.09, 0.09),
        ("bilateral", ("D", "U_D"), 0.012, 0.1),
        ("consistency", ("chi2",), 0.73, 0.73),
        ("consistency", ("dof",), 0, 0),
    ],
)
def test_published_tables(points, table, names, from_80, below_80):
    """The runs were printed rounded, which matters most at the lowest flows."""
    for row, point in rows(f"published/{table}", points):
        figures, tolerance = ours(table, row, point), from_80 if float(row["flow"]) >= 80 else below_80
        for name in names:
            assert figures[name] == pytest.approx(float(row[name]), abs=tolerance), row


def test_the_summary_says_how_often_each_laboratory_is_discrepant():
    summary = " ".join(draft(PROJECT).html.partition('class="verdicts"')[2].partition("</table>")[0].split())
    assert "VSL at 1 of 13, EIM at 3 of 10" in summary
    assert summary.count("9 discrepant") == 1
