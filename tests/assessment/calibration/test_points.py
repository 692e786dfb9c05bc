import io
import math

import pytest
from calibrations import BUDGET, RUNS, cmc
from pytest import approx

U2_FIRST = 0.03**2 + 0.02**2 / 4 + 0.0032 / 3 / 4


def test_systematic_errors_stay_and_random_ones_average_down(calibrated):
    found = calibrated()
    first, second = found["points"]
    assert (first["at"], first["value"], first["s"]) == approx((10, 0.1, math.sqrt(0.0032 / 3)))
    assert first["u"] == approx(math.sqrt(U2_FIRST))
    assert first["dof"] == approx(U2_FIRST**2 / ((0.0032 / 12) ** 2 / 3))
    # u² = 0.0009 + 0.0002 + 0.0025, so u = 0.06 and ν = 0.06⁴/0.05⁴ = 2.07; GUM table G.2 gives 4.53.
    assert (second["u"], second["dof"]) == approx((0.06, 2.0736))
    assert second["k"] == approx(4.53, abs=0.005)
    assert second["printed"] == {"value": "0.25", "U": "0.27"}
    assert found["findings"] == {}


def test_agrees_with_gtc_on_a_nonlinear_model(calibrated):
    from GTC import type_a, ureal

    budget = BUDGET.replace("x - r", "x / r - 1").replace("{e: mm}", '{e: "%"}')
    standard, readings = ureal(10, 0.03), (10.06, 10.10, 10.14, 10.10)
    runs = [100 * (ureal(x, 0.02) / standard - 1) for x in readings]
    scatter = type_a.estimate([run.x for run in runs])
    expected = sum(runs) / 4 + scatter - scatter.x
    point = calibrated(budget=budget)["points"][0]
    assert (point["value"], point["u"], point["dof"]) == approx((expected.x, expected.u, expected.df))


@pytest.mark.parametrize(("columns", "table", "noise"), [
    ({"x": "x", "up.z": "r"}, RUNS, 0.04**2 / 4),
    ({"x": "x"}, "x (mm)\n10.06\n10.10\n10.14\n10.10\n", 0.04**2),  # determined once, for all runs
])  # fmt: skip
def test_noise_upstream_averages_down_only_where_the_runs_feed_it(calibrated, columns, table, noise):
    upstream = "model: y = z\ninputs: {z: {value: 10 mm, uncertainty: {standard: 0.04 mm, random: true}}}"
    budget = BUDGET.replace("r: {value: 10 mm,", "r: {from: up.y,")
    point = calibrated(table, budget, {"columns": columns}, more={"budgets/up.yaml": upstream})["points"][0]
    assert point["u"] == approx(math.sqrt(U2_FIRST + noise))


def test_the_runs_replace_the_budgets_own_readings(calibrated):
    budget = BUDGET.replace("x: {value: 10 mm", "x: {readings: [9 mm, 11 mm]")
    assert calibrated(budget=budget)["points"][0]["u"] == approx(math.sqrt(U2_FIRST))


def test_a_single_run_borrows_the_pooled_scatter(calibrated):
    found = calibrated(RUNS + "15.1,15\n")
    pooled = (0.0032 + 0.005) / 4
    assert found["points"][2]["u"] == approx(math.sqrt(0.0009 + 0.0004 + pooled))
    assert "point 3" in found["findings"]["single-run"]


def test_single_runs_only(calibrated):
    table = "x (mm),r (mm)\n10.1,10\n20.1,20\n"
    bare = calibrated(table)
    assert (bare["points"][0]["s"], bare["points"][0]["U"]) == (None, approx(2 * math.sqrt(0.0013)))
    assert "leaves out" in bare["findings"]["single-run"]
    known = calibrated(table, pooled={"s": "60 µm", "dof": 20})
    assert (known["points"][0]["u"], known["points"][0]["dof"]) == approx((0.07, 20 * (7 / 6) ** 4))
    assert not known["findings"]


def test_runs_are_grouped_within_a_tolerance(calibrated, rejected):
    table = "x (mm),r (mm)\n20.2,20.1\n10.1,10.0\n10.2,10.1\n20.1,19.9\n"
    points = calibrated(table, runs={"within": "2 %"})["points"]
    assert [(point["at"], point["lines"]) for point in points] == [
        (approx(20), [2, 5]),
        (approx(10.05), [3, 4]),
    ]
    assert "no clear points" in rejected(table + "10.3,10.2\n", runs={"within": "0.15 mm"})


def test_stages_are_kept_apart(calibrated, rejected):
    table = "x (mm),r (mm),S\n10.0,10,As left\n10.2,10,as-left\n10.5,10,Before\n10.7,10,before\n"
    found = calibrated(table, runs={"stage": "S"}, adjustment="Zero set")
    assert [(p["stage"], p["value"]) for p in found["points"]] == [
        ("before", approx(0.6)),
        ("after", approx(0.1)),
    ]
    assert "data/runs.csv:6" in rejected(table + "10,10,later\n", runs={"stage": "S"})


def test_every_unreadable_row_is_reported_unless_excluded(calibrated, rejected):
    table = "x (mm),r (mm),Why\n10.1,10,\noops,10,{}\n10.2,,{}\n10.3,10,\n"
    message = rejected(table.format("", ""), runs={"exclude": "Why"})
    assert "data/runs.csv:3" in message
    assert "data/runs.csv:4" in message
    found = calibrated(table.format("Slipped", "No reading"), runs={"exclude": "Why"})
    assert found["points"][0]["value"] == approx(0.2)
    assert found["excluded"][0] == {"where": "data/runs.csv:3", "reason": "Slipped"}


def test_units_of_columns(calibrated, rejected):
    table = "x,r (cm)\n10100,1\n10300,1\n"
    assert "has no unit" in rejected(table)
    columns = {"x": {"column": "x", "unit": "µm"}, "r": "r"}
    assert calibrated(table, runs={"columns": columns})["points"][0]["value"] == approx(0.2)
    assert "does not convert" in rejected("x (kg),r (mm)\n1,1\n")


def test_a_run_without_a_value_is_named(rejected):
    budget = BUDGET.replace("x - r", "x * x / r - r")
    assert rejected(RUNS + "1,0\n", budget).startswith("data/runs.csv:8")


def test_runs_from_a_workbook(calibrated):
    from openpyxl import Workbook

    book, stream = Workbook(), io.BytesIO()
    for row in (["x (mm)", "r (mm)"], [20.2, 20], [20.3, 20]):
        book.active.append(row)
    book.save(stream)
    found = calibrated(runs={"file": "data/runs.xlsx"}, more={"data/runs.xlsx": stream.getvalue()})
    assert found["points"][0]["u"] == approx(0.06)


@pytest.mark.parametrize(("declared", "printed", "at_cmc", "expanded"), [
    ("0.070 mm", "0.072", False, 0.07216),
    ("0.0721 mm", "0.073", True, 0.07216),  # 0.072 would be below it
    ("0.101 mm", "0.11", True, 0.101),
    ("1 %", "0.10", True, 0.1),  # of the reading, not of the error
])  # fmt: skip
def test_u_is_never_stated_below_the_cmc(calibrated, declared, printed, at_cmc, expanded):
    # u² = 0.0009 + 0.0004/2 + 0.0004/2 = 0.0013, and k = 2.0013 at 1690 degrees of freedom.
    pooled = {"s": "0.02 mm", "dof": 40}
    point = calibrated("x (mm),r (mm)\n10.1,10\n10.1,10\n", top=cmc(declared), pooled=pooled)["points"][0]
    assert (point["printed"]["U"], point["at_cmc"], point["in_scope"]) == (printed, at_cmc, True)
    assert point["U"] == approx(expanded, abs=1e-5)
    assert point["U"] == approx(point["k"] * point["u"])


def test_a_higher_coverage_raises_the_floor(calibrated):
    point = calibrated(budget=BUDGET + "coverage: {k: 3}\n", top=cmc("0.2 mm"))["points"][0]
    assert (point["k"], point["U"]) == approx((3, 0.3))


def test_a_point_outside_the_scope(calibrated):
    found = calibrated(top=cmc("0.1 mm", high="15 mm"))
    assert [point["in_scope"] for point in found["points"]] == [True, False]
    assert "point 2" in found["findings"]["outside-scope"]


def test_a_scope_is_never_passed_over(calibrated, rejected):
    top = cmc("0.5 mm")
    del top["cmc"]["length"]["output"]
    assert "cmc: length" in rejected(top=top)
    assert calibrated(top=top, cmc="length")["points"][0]["U"] == 0.5


@pytest.mark.parametrize(
    "key", ["customer", "item", "received", "calibrated", "method", "conditions", "laboratory"]
)
def test_missing_content_is_a_finding(calibrated, key):
    assert f"calibration.{key}" in calibrated(**{key: None})["findings"]["calibration-incomplete"]


def test_other_findings(calibrated, rejected):
    assert "'approver'" in calibrated(top={"approver": None})["findings"]["calibration-incomplete"]
    assert (
        "traceable" in calibrated(budget=BUDGET.replace("gauge", "ref"))["findings"]["calibration-incomplete"]
    )
    assert "calibration-dates" in calibrated(calibrated="2026-03-02")["findings"]
    assert "point 2" in calibrated(budget=BUDGET + "coverage: {k: 2}\n")["findings"]["coverage-low"]
    assert "agreed" in rejected(recalibration={"due": "2027-01-01"})


def test_a_run_beyond_the_standards_range_is_a_finding(calibrated):
    budget = BUDGET[: BUDGET.index("  r:")] + "  r: {value: 10 mm, certificate: gauge}\n"
    gauge = "traceable_to: SI\nresults: {l: {expanded: 0.06 mm, k: 2, range: [0 mm, 15 mm]}}"
    found = calibrated(budget=budget, more={"certificates/gauge.yaml": gauge})
    assert any("In the runs" in message for message in found["findings"].values())


def test_a_run_under_the_wrong_point_is_a_finding(calibrated):
    table = "x (mm),r (mm),P\n10.1,10,A\n10.2,10,A\n20.1,20,A\n20.2,20,B\n20.3,20,B\n"
    assert "point A lie" in calibrated(table, runs={"point": "P"})["findings"]["point-scattered"]
