import pytest
from calibrations import BUDGET, cmc
from pytest import approx

# One run at each point and u = 0.05 mm, normal: U = 0.1 mm.
PLAIN = BUDGET.replace("0.02 mm", "0.04 mm")


@pytest.fixture
def judge(calibrated):
    def decisions(errors, top=None, **conformity):
        table = "x (mm),r (mm),P\n" + "".join(f"{10 + e:.6f},10,{n}\n" for n, e in enumerate(errors))
        found = calibrated(
            table, PLAIN, {"point": "P"}, top, conformity={"specification": "ref"} | conformity
        )
        return [point["conformity"] for point in found["points"]]

    return decisions


ERRORS = [0.0, 0.2, 0.25, -0.3, 0.35, 0.4, -0.41]
P, F, CP, CF = "pass", "fail", "conditional pass", "conditional fail"


@pytest.mark.parametrize(("keys", "outcomes"), [
    ({"rule": "simple"}, [P, P, P, P, F, F, F]),
    ({"rule": "guard-band"}, [P, P, F, F, F, F, F]),
    ({"rule": "guard-band", "r": 0.5}, [P, P, P, F, F, F, F]),
    ({"rule": "four-state"}, [P, P, CP, CP, CF, CF, F]),
])  # fmt: skip
def test_decision_rules_of_ilac_g8(judge, keys, outcomes):
    assert [d["outcome"] for d in judge(ERRORS, limits="0.3 mm", **keys)] == outcomes


def test_specific_risk_from_the_normal_table(judge):
    risks = [d["risk"] for d in judge(ERRORS, limits="0.3 mm", rule="four-state")]
    assert risks == approx([2 * 9.866e-10, 0.02275, 0.15866, 0.5, 0.15866, 0.02275, 0.01390], rel=1e-3)


def test_both_tails_count_between_close_limits(judge):
    assert judge([0.0], limits="0.05 mm", rule="simple")[0]["risk"] == approx(0.3173, abs=1e-4)
    assert judge([0.0], limits="0.05 mm", rule="guard-band")[0]["risk"] == approx(0.6827, abs=1e-4)


def test_one_sided_limits(judge):
    upper = judge([-5, 0.25], limits={"upper": "300 µm"}, rule="guard-band")
    assert [(d["outcome"], d["lower"]) for d in upper] == [(P, None), (F, None)]
    assert upper[1]["risk"] == approx(0.84134, abs=1e-5)
    assert [d["outcome"] for d in judge([-0.1, 5], limits={"lower": "0 mm"}, rule="simple")] == [F, P]


def test_the_guard_band_is_the_stated_u(judge):
    decision = judge([0.15], cmc("0.2 mm"), limits="0.3 mm", rule="guard-band")[0]
    assert (decision["outcome"], decision["guard_band"]) == (F, 0.2)


def test_risk_with_few_degrees_of_freedom(calibrated):
    # Two degrees of freedom: P(t > x) = (1 − x/√(2 + x²))/2, at x = 0.06/0.06.
    conformity = {"limits": {"upper": "0.31 mm"}, "rule": "simple"}
    assert calibrated(conformity=conformity)["points"][1]["conformity"]["risk"] == approx((1 - 3**-0.5) / 2)


def test_limits_by_range_and_as_a_share(calibrated):
    limits = [
        {"max_error": "0.5 mm", "to": "10 mm"},
        {"max_error": "1 % of reading + 0.02 mm", "from": "1 cm"},
    ]
    found = calibrated(conformity={"limits": limits, "rule": "simple"})
    assert [point["conformity"]["upper"] for point in found["points"]] == approx([0.12, 0.22])
    assert found["conformity"]["outcome"] == F
    partly = calibrated(conformity={"limits": limits[0], "rule": "simple"})
    assert partly["points"][1]["conformity"] is None
    assert "point 2" in partly["findings"]["no-limit"]


@pytest.mark.parametrize(("limits", "words"), [
    ("0.3", "no unit"),
    ("0.3 kg", "does not convert"),
    ({"lower": "1 mm", "upper": "-1 mm"}, "above its end"),
    ({"max_error": "1 mm", "upper": "1 mm"}, "maximum error"),
])  # fmt: skip
def test_unusable_limits(rejected, limits, words):
    assert words in rejected(conformity={"limits": limits, "rule": "simple"})
