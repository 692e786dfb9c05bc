import io
import math
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from pytest import approx

from uncdoc import ProjectError

METER = """
    model: q = x
    inputs:
      x:
        value: 100 kg/h
        uncertainty:
          - {name: gain, standard: 0.1 %}
          - {name: noise, standard: 2 kg/h, random: true}
"""
ROOT = """
    model: q = c * sqrt(dp / p)
    constants: {p: 1 mbar}
    inputs:
      c: {value: 10 kg/h, uncertainty: {standard: 1 %}}
      dp: {value: 100 mbar, uncertainty: {standard: 1 mbar}}
"""
# As an orifice's, this coefficient has no value at zero flow.
LOOP = ROOT.replace(
    "q = c * sqrt(dp / p)", "[q = C * c * sqrt(dp / p), C = 1 + (c / q)^0.7]\n    guess: {q: 99 kg/h}"
)
OSLO = ZoneInfo("Europe/Oslo")


def total(keys="", output="b.q", columns="{x: x}"):
    return f"totals:\n  t: {{output: {output}, file: data/rows.csv, columns: {columns}, {keys}}}\n"


def timed(times, form="%Y-%m-%d %H:%M"):
    return "time,x (kg/h)\n" + "".join(f"{time:{form}},100\n" for time in times)


def steps(start, count, hours=1):
    return [start + timedelta(hours=hours * n) for n in range(count)]


def periods(results):
    return results["totals"]["t"]["periods"]


HOURLY, MONTHLY = "interval: 1 h", "time: time, interval: 1 h"
FEBRUARY = steps(datetime(2026, 2, 1), 672)


def test_systematic_errors_add_linearly_and_random_ones_in_quadrature(assessed):
    results = assessed(total("interval: 30 min, unit: t"), "x (kg/h)\n100\n300\n0\n-40\n", b=METER)
    (period,) = periods(results)
    assert period["value"] == approx(0.180)
    assert period["u_systematic"] == approx(0.5 * 0.001 * (100 + 300 + 40) / 1000)
    assert period["u_random"] == approx(0.5 * 2 * math.sqrt(4) / 1000)
    assert period["U"] == approx(2 * math.hypot(0.22, 2) / 1000)
    assert (period["zero_rows"], period["negative_rows"], results["found"]) == (1, 1, {})
    assert [(c["component"], c["share"]) for c in period["contributors"]] == [
        ("noise", approx(4 / 4.0484)),
        ("gain", approx(0.0484 / 4.0484)),
    ]


def test_a_chain_with_correlations_agrees_with_gtc(assessed):
    from GTC import set_correlation, sqrt, ureal

    density = """
        model: rho = rho_0 * (1 - 0.002 * (T - T_0) / K)
        constants: {T_0: 15 °C, K: 1 K}
        inputs:
          rho_0: {value: 80 kg/m3, uncertainty: {standard: 0.1 kg/m3, dof: 5}}
          T: {value: 20 °C, uncertainty: [{standard: 0.3 K}, {standard: 0.5 K, random: true}]}
    """
    flow = """
        model: m = f * g * (A + B) * sqrt(rho * rho_n)
        outputs: {m: kg}
        constants: {rho_n: 1 kg/m3}
        inputs:
          rho: {from: density.rho}
          f: {value: 1, uncertainty: {standard: 0.002}}
          g: {value: 1, uncertainty: {standard: 0.001}}
          A: {value: 1 m3, uncertainty: {standard: 1 %, random: true}}
          B: {value: 1 m3, uncertainty: {standard: 0.02 m3, random: true}}
        correlations: [{between: [f, g], r: -0.4}, {between: [A, B], r: 0.7}]
    """
    rows = [(10, 3.0), (35, 1.5), (22, 8.0)]
    rho_0, offset = ureal(80, 0.1, 5), ureal(0, 0.3)
    f, g = ureal(1, 0.002, independent=False), ureal(1, 0.001, independent=False)
    set_correlation(-0.4, f, g)
    expected = 0
    for T, volume in rows:
        A, B = ureal(volume, 0.01 * volume, independent=False), ureal(1, 0.02, independent=False)
        set_correlation(0.7, A, B)
        expected += f * g * (A + B) * sqrt(rho_0 * (1 - 0.002 * (ureal(T, 0.5) + offset - 15)))
    keys = total(output="flow.m", columns="{T: {column: T, unit: °C}, A: V}")
    csv = "T,V (L)\n" + "".join(f"{T},{1000 * volume}\n" for T, volume in rows)
    (period,) = periods(assessed(keys, csv, density=density, flow=flow))
    assert (period["value"], period["u"], period["dof"]) == approx(
        (expected.x, expected.u, expected.df), 1e-9
    )


def test_zero_flow_under_a_root_adds_nothing(assessed):
    columns = "{dp: {column: dp, cutoff: 5 Pa}}"
    results = assessed(total(HOURLY, columns=columns), "dp (mbar)\n100\n0\n-0.02\n25\n", b=ROOT)
    (period,) = periods(results)
    assert (period["value"], period["u"]) == approx((150, math.hypot(1.5, 0.5 + 1)))
    assert (period["zero_rows"], results["found"]) == (2, {})


def test_zero_flow_in_a_loop_adds_nothing(assessed):
    results = assessed(total(HOURLY, columns="{dp: dp}"), "dp (mbar)\n100\n0\n100\n", b=LOOP)
    (period,), one = periods(results), results["budgets"]["b"]["outputs"]["q"]
    assert (period["value"], period["u"], results["found"]) == (
        approx(2 * one["value"]),
        approx(2 * one["u"]),
        {},
    )


def test_a_run_that_stands_still_leaves_the_other_whole(assessed):
    both = "model: q = x + y\ninputs: {x: {from: a.q}, y: {from: b.q}}"
    keys = total(HOURLY, "both.q", "{a.dp: A, b.dp: B}")
    results = assessed(keys, "A (mbar),B (mbar)\n0,100\n0,0\n100,0\n", a=LOOP, b="like: a", both=both)
    (period,), one = periods(results), results["budgets"]["a"]["outputs"]["q"]
    assert (period["value"], period["u"]) == approx((2 * one["value"], math.sqrt(2) * one["u"]))
    assert (period["zero_rows"], results["found"]) == (1, {})


def test_two_runs_in_one_equation(assessed):
    budget = ROOT.replace("sqrt(dp / p)", "(sqrt(dp / p) + sqrt(dq / p))") + "      dq: 25 mbar\n"
    (period,) = periods(assessed(total(HOURLY, columns="{dp: dp}"), "dp (mbar)\n0\n", b=budget))
    assert (period["value"], period["u"]) == approx((50, 0.5))


@pytest.mark.parametrize(("model", "bad"), [("c * sqrt(dp / p)", -3), ("c * 100 * p / dp", 0)])
@pytest.mark.parametrize("more", ["", "    correlations: {between: [c, dp], r: 0.5}\n"])
def test_a_row_without_a_value_is_reported(assessed, model, bad, more):
    budget = ROOT.replace("c * sqrt(dp / p)", model) + more
    results = assessed(total(HOURLY, columns="{dp: dp}"), f"dp (mbar)\n100\n{bad}\n", b=budget)
    assert "line 3" in results["found"]["row-undefined"]
    assert periods(results)[0]["u"] == approx(results["budgets"]["b"]["outputs"]["q"]["u"])
    assert not periods(results)[0]["complete"]


def test_a_row_without_a_value_upstream_of_a_correlation_is_reported(assessed):
    budget = """
        model: q = x * f
        inputs: {x: {from: a.q}, f: {value: 1, uncertainty: {standard: 0.01}}}
        correlations: {between: [x, f], r: 0.5}
    """
    results = assessed(total(HOURLY, columns="{dp: dp}"), "dp (mbar)\n100\n-3\n0\n", a=ROOT, b=budget)
    assert results["totals"]["t"]["left_out"]["undefined"] == [3]
    assert periods(results)[0]["u"] == approx(math.sqrt(1.25 + 1 + math.sqrt(1.25)))


def test_rows_outside_a_range_of_validity_are_counted_and_reported(assessed):
    budget = """
        model: q = x * C_tl_crude(rho, T)
        inputs: {x: {value: 1 m3/h, uncertainty: {standard: 1 %}}, rho: 800 kg/m3, T: 15 °C}
    """
    csv = "x (m3/h),rho (kg/m3)\n1,800\n1,1200\n0,1300\n1,1200\n"
    results = assessed(total(HOURLY, columns="{x: x, rho: rho}"), csv, b=budget)
    assert "2 rows (lines 3 and 5)" in results["found"]["outside-validity"]
    assert periods(results)[0]["value"] == approx(3)


def test_a_complete_month_settles_a_monthly_rule(assessed):
    rule = "rule: norway-2023.gas-delivery"
    keys = total(MONTHLY) + f"requirements: [{{total: t, {rule}}}, {{output: b.q, {rule}}}]"
    results = assessed(keys, timed(reversed(FEBRUARY)), b=METER.replace("2 kg/h", "0.4 kg/h"))
    month, point = results["requirements"]
    assert month["U_relative"] == approx(2 * math.hypot(0.001, 0.004 / math.sqrt(672)))
    assert (month["verdict"], point["verdict"], results["found"]) == ("met", "indicative", {})


def test_gaps_duplicates_and_unreadable_rows_are_reported(assessed):
    lines = timed(FEBRUARY).splitlines()
    lines[5] = lines[5].replace(",100", ",n/a")
    lines[6] = lines[6].replace(",100", ",")
    lines[20:23] = [lines[19]]
    keys = total(MONTHLY) + "requirements: [{total: t, rule: norway-2023.gas-delivery}]"
    results = assessed(keys, "\n".join(lines), b=METER)
    assert results["totals"]["t"]["left_out"] == {"unreadable": [6, 7], "duplicate": [21], "undefined": []}
    assert results["totals"]["t"]["gaps"] == [
        {"from": "2026-02-01 19:00", "to": "2026-02-01 22:00", "hours": 3}
    ]
    assert [periods(results)[0][key] for key in ("value", "missing_hours")] == approx([66_700, 5])
    assert set(results["found"]) == {"row-unreadable", "row-duplicate", "data-gap", "limit-not-shown"}
    assert results["requirements"][0]["verdict"] == "indicative"


def test_the_worst_month_decides_and_a_month_without_flow_is_not_judged(assessed):
    days = steps(datetime(2026, 1, 1), 90, 24)
    csv = "time,x (kg/h)\n" + "".join(f"{day:%d.%m.%Y},{(0, 1000, 50, 0)[day.month]}\n" for day in days)
    keys = total("time: time, interval: 1 d") + "requirements: [{total: t, limit: 1 %}]"
    (judged,) = assessed(keys, csv, b=METER)["requirements"]
    assert (judged["verdict"], judged["period"], len(judged["periods"])) == ("not-met", "2026-02", 2)


@pytest.mark.parametrize(("month", "hours"), [(3, 743), (10, 745)])
@pytest.mark.parametrize(
    "style", ["local", "offsets", "utc", "ends", "days", "days with offsets", "gas days"]
)
def test_clock_changes_do_not_miscount_hours(assessed, month, hours, style):
    first = datetime(2026, month, 1, 6 * (style == "gas days"), tzinfo=OSLO)
    utc = steps(first.astimezone(UTC), hours + 1)
    local, zone = [time.astimezone(OSLO) for time in utc], ", time_zone: Europe/Oslo"
    days, daily, offsets = steps(first, 31, 24), "time: time, interval: 1 d", "%Y-%m-%dT%H:%M%z"
    keys, csv = {
        "local": (MONTHLY + zone, timed(local[:-1])),
        "offsets": (MONTHLY, timed(local[:-1], offsets)),
        "utc": (MONTHLY + zone, timed(utc[:-1], "%Y-%m-%dT%H:%MZ")),
        "ends": (MONTHLY + zone + ", time_marks: end", timed(local[1:])),
        "days": (daily + zone, timed(days, "%Y-%m-%d")),
        "days with offsets": (daily, timed(days, offsets)),
        "gas days": (daily + zone + ", day_starts: '06:00'", timed(days)),
    }[style]
    results = assessed(total(keys), csv, b=METER)
    assert [(p["period"], p["value"], p["complete"]) for p in periods(results)] == [
        (f"2026-{month:02}", approx(100 * hours), True)
    ]
    assert results["found"] == {}


def test_a_clock_change_without_a_zone_is_reported(assessed):
    local = [time.astimezone(OSLO) for time in steps(datetime(2026, 3, 28, tzinfo=UTC), 48)]
    found = assessed(total(MONTHLY), timed(local), b=METER)["found"]
    assert "time_zone" in found["data-gap"]
    assert "only part of 2026-03" in found["period-incomplete"]


def test_a_workbook_is_read_like_a_text_file(assessed):
    from openpyxl import Workbook

    book, saved = Workbook(), io.BytesIO()
    for row in [("time", "x [t/h]"), *((time, 0.1) for time in FEBRUARY[:48])]:
        book.active.append(row)
    book.save(saved)
    keys = total(MONTHLY + ", period: day").replace(".csv", ".xlsx")
    results = assessed(keys, files={"data/rows.xlsx": saved.getvalue()}, b=METER)
    assert [(p["period"], p["value"]) for p in periods(results)] == [
        ("2026-02-01", approx(2400)),
        ("2026-02-02", approx(2400)),
    ]


def test_many_rows_are_summed_in_parts(assessed):
    (period,) = periods(assessed(total(HOURLY), "x (kg/h)\n" + "100\n" * 10_000, b=METER))
    assert (period["value"], period["u_systematic"], period["u_random"]) == approx((1e6, 1000, 200))


def test_a_random_error_tied_to_a_systematic_one_does_not_average_out(assessed):
    budget = """
        model: q = x + y
        inputs:
          x: {value: 1 kg, uncertainty: {standard: 1 kg, random: true}}
          y: {value: 0 kg, uncertainty: {standard: 1 kg}}
        correlations: {between: [x, y], r: 1}
    """
    results = assessed(total(), "x (kg)\n1\n2\n3\n", b=budget)
    assert periods(results)[0]["u"] == approx(6)
    assert "random-correlated" in results["found"]


def test_a_random_error_in_a_result_that_no_column_changes_is_queried(assessed):
    budget = "model: q = f * y\ninputs: {f: 1, y: {from: a.q}}"
    assert "random-held" in assessed(total(HOURLY, columns="{f: f}"), "f\n1\n2\n", a=METER, b=budget)["found"]


@pytest.mark.parametrize(
    ("keys", "csv", "cause"),
    [
        (total(), "x (kg/h)\n1\n", "rows have no duration"),
        (total(HOURLY), "x\n1\n", "has no unit"),
        (total(HOURLY), "x (bar)\n1\n", "does not convert"),
        (total(HOURLY), "x (kg/h)\nbad\n", "not a number"),
        (total(HOURLY, columns="{x: {column: x, unit: t/h}}"), "x (kg/h)\n1\n", "is in kg/h"),
        (total(HOURLY, columns="{y: x}"), "x (kg/h)\n1\n", "not an input"),
        (total(HOURLY + ", unit: kg/h"), "x (kg/h)\n1\n", "such as kg."),
        (total(MONTHLY + ", time_zone: Europe/Olso"), timed(FEBRUARY[:2]), "'Europe/Oslo'?"),
        (total("time: time, interval: 1 d"), timed(FEBRUARY), "60 min apart"),
        (total("interval: 1 kg"), "x (kg/h)\n1\n", "not a time"),
    ],
)
def test_a_total_that_cannot_be_made_is_refused_once(errors, keys, csv, cause):
    (message,) = errors(keys + "requirements: [{total: t, limit: 1 %}]", csv, b=METER).splitlines()
    assert cause in message


def test_a_reading_lost_in_its_own_uncertainty_under_a_root_is_queried(assessed):
    found = assessed(total(HOURLY, columns="{dp: dp}"), "dp (mbar)\n100\n0\n0.001\n", b=ROOT)["found"]
    assert "1 row (line 4)" in found["row-near-zero"]
    assert assessed(total(HOURLY), "x (kg/h)\n100\n0.001\n", b=METER)["found"] == {}


def test_daily_rows_that_cross_midnight_are_queried(assessed):
    csv = timed(steps(datetime(2026, 2, 1, 6), 28, 24))
    assert "line 29" in assessed(total("time: time, interval: 1 d"), csv, b=METER)["found"]["row-straddles"]


def test_rows_in_flow_outside_a_certificate_are_reported(assessed):
    certificate = """
        number: "1"
        issuer: A laboratory
        item: A meter
        issued: 2026-01-15
        results:
          x:
            points:
              - {at: 50 kg/h, correction: 0 kg/h, expanded: 1 kg/h, k: 2}
              - {at: 150 kg/h, correction: 0 kg/h, expanded: 1 kg/h, k: 2}
    """
    files, budget = (
        {"certificates/c.yaml": certificate},
        "model: q = x\ninputs: {x: {value: 99 kg/h, certificate: c}}",
    )
    for flow, outside in ((120, False), (170, True)):
        found = assessed(total(HOURLY), f"x (kg/h)\n0\n{flow}\n", files=files, b=budget)["found"]
        assert ("certificate-out-of-range" in found) == outside


@pytest.mark.parametrize(("rows", "verdict"), [("100\n-100\n", "not-met"), ("0\n0\n", "indicative")])
def test_flows_that_cancel_are_judged_and_no_flow_is_not(assessed, rows, verdict):
    results = assessed(total(HOURLY) + "requirements: [{total: t, limit: 1 %}]", "x (kg/h)\n" + rows, b=METER)
    assert results["requirements"][0]["verdict"] == verdict
    assert ("limit-missed" in results["found"]) == (verdict == "not-met")


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        (total(HOURLY), "standard conditions"),
        ("requirements: [{output: b.q, rule: norway-2023.prover-volume}]", "limits a quantity in m3"),
    ],
)
def test_line_volume_is_not_standard_volume_and_a_rate_is_no_volume(assessed, keys, words):
    with pytest.raises(ProjectError, match=words):
        assessed(keys, "x (m3/h)\n100\n", b=METER.replace("kg/h", "Sm3/h"))
