"""The example laboratory. Each expected figure is worked out here from its files' numbers."""

import json
import math
import statistics

import pytest
from GTC import type_a, type_b, ureal
from places import EXAMPLES

import uncdoc

LAB = EXAMPLES / "calibration-lab"


def points(number):
    return uncdoc.evaluate(LAB / "jobs" / number).to_dict()["calibration"]["points"]


def rectangular(*half_widths):
    return sum(ureal(0, type_b.uniform(half_width)) for half_width in half_widths)


def gauge_at_60_bar():
    """26-104 read 60.12 bar and 60.13 bar rising, and 60.12 bar falling; at zero it came back 0.01 bar high."""
    indication = (60.125 + 60.12) / 2 + rectangular(0.01 / 2, 0.01 / 2, 0.01 / 2)  # res, b and f_0; h is 0
    reference = 60 - ureal(0.004, 0.006 / 2) + rectangular(0.004, 0.001)  # by the certificate of 2025
    return indication - reference


def test_a_point_of_the_gauge():
    point, error = points("26-104")[-1], gauge_at_60_bar()
    assert (point["value"], point["u"]) == pytest.approx((error.x, error.u), rel=1e-6)
    assert point["conformity"]["outcome"] == "pass"


def test_one_volt_on_the_multimeters_ten_volt_range():
    indication = type_a.estimate([1000.1, 1000.2, 1000.1]) + rectangular(0.1 / 2)  # mV
    reference = 1000 - ureal(0.005, 0.008 / 2) + rectangular(15e-6 * 1000 + 2e-6 * 2000, 0.002)
    point, error = points("26-102")[2], indication - reference
    assert (point["value"], point["u"]) == pytest.approx((error.x, error.u), rel=1e-5)
    assert point["conformity"]["upper"] == pytest.approx(0.0002 * 1000 + 0.00005 * 10000, rel=1e-3)


def test_two_weights_on_the_balance():
    readings = [0.3, 0.4, 0.3, 0.2, 0.4]  # mg above 150 g
    drift = (0.006 + 0.004) * 365 / 365  # each weight's fastest change, over the year of validity
    half_widths = [0.1 / 2, 0.1 / 2, 2e-6 * 150_000 / 2, 0.4e-6 * 150_000, drift]
    variance = statistics.variance(readings) / 5 + ((0.050 + 0.030) / 2) ** 2
    variance += sum(half_width**2 / 3 for half_width in half_widths)
    point = points("26-103")[3]
    assert point["value"] == pytest.approx(statistics.mean(readings) - (0.050 - 0.026), abs=1e-6)
    assert point["u"] == pytest.approx(math.sqrt(variance), rel=1e-5)


def test_a_copy_has_no_open_finding_and_one_recall(cli, tmp_path):
    root = tmp_path / "lab"
    assert cli("new", root, "--example", "calibration-lab").status == 0
    checked = cli("check", root)
    assert checked.status == 0
    assert "no open findings, 3 accepted. Unreleased jobs checked: 6." in checked.out
    recall = cli("impact", root, "controller-2026", "--json")
    jobs = json.loads(recall.out)["jobs"]
    assert recall.status == 1
    assert {number: job["verdict_changed"] for number, job in jobs.items()} == {
        "26-101": False,
        "26-104": True,
    }
    assert jobs["26-104"]["shift"] == pytest.approx((0.036 - 0.004) / (2 * gauge_at_60_bar().u), rel=1e-3)


def test_a_cmc_that_fails_on_another_range_of_the_calibrator_is_a_finding(cli, tmp_path):
    cli("new", tmp_path / "lab", "--example", "calibration-lab")
    file = tmp_path / "lab/project.yaml"
    file.write_bytes(file.read_bytes().replace("35 µV/V of V_ref".encode(), "28 µV/V of V_ref".encode()))
    assert uncdoc.evaluate(tmp_path / "lab").to_dict()["cmc"]["voltage"]["status"] == "not supported"


def test_the_cmc_of_mass_covers_the_largest_weight_and_the_best_balance():
    (part,) = uncdoc.evaluate(LAB).to_dict()["cmc"]["mass"]["ranges"]
    least = 2 * (ureal(0, 0.10 / 2) + ureal(0, 0.01) + rectangular(0.4e-6 * 200_000)).u  # mg at 200 g
    assert least < part["largest"]["U"] / 1000 < 1.05 * least  # the CMC is in µg


@pytest.mark.parametrize(
    ("old", "gauge", "new", "as_found"),
    [("26-101", "A17", "26-106", "pass"), ("26-104", "B42", "26-105", "fail")],
)
def test_the_table_of_the_recall_quotes_the_certificates(old, gauge, new, as_found):
    issued, again = points(old)[-1], points(new)[-1]
    moved = float(issued["printed"]["value"]) + 0.036 - 0.004  # the controller's errors at 60 bar
    cells = [
        old,
        gauge,
        f"{issued['printed']['value']} bar, {issued['conformity']['outcome']}",
        f"{moved:.3f} bar, {as_found}",
        new,
        f"{again['printed']['value']} bar, {again['conformity']['outcome']}",
    ]
    assert " | ".join(cells) in (LAB / "text/10-laboratory.md").read_text(encoding="utf-8")
    assert issued["printed"]["U"] == again["printed"]["U"] == "0.013"


def test_the_budget_is_given_where_it_decides_the_cmc(cli, tmp_path):
    """At 20 V the 200 V range is stable to 18 µV/V × 20 V + 200 µV = 560 µV, which over √3 is 320 µV."""
    cli("build", EXAMPLES / "calibration-lab", "--out", tmp_path, "--format", "html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8").replace("\u00a0", " ")
    assert "stability: 320 µV" in page


def test_a_gauges_uncertainty_follows_from_the_columns_of_its_certificate():
    point = points("26-105")[-1]
    widths = [point["shown"][name] / 2 for name in ("r", "h", "b", "f_0")]
    error = rectangular(*widths) + ureal(0, 0.006 / 2) + rectangular(0.004, 0.001)
    assert point["u"] == pytest.approx(error.u, rel=1e-6)
