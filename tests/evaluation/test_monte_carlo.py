import pytest
from places import EXAMPLES
from pytest import approx

import uncdoc

PRODUCT = "model: y = a * b\ninputs:\n" + "".join(
    f"  {n}: {{value: 0, uncertainty: {{standard: 2}}}}\n" for n in "ab"
)
NORMAL = "model: y = a\ninputs: {a: {value: 1, uncertainty: {standard: 0.99}}}\n"


def trials(path, name="b", output="y"):
    return (
        uncdoc.evaluate(path, monte_carlo=True)
        .to_dict()["budgets"][name]["outputs"][output]
        .get("monte_carlo")
    )


def test_a_linear_normal_model_is_validated_at_the_tightest_tolerance(project):
    assert trials(project({"budgets/b.yaml": NORMAL}))["validated"] is True


def test_too_few_trials_are_undecided_and_off_is_off(project):
    assert trials(project({"budgets/b.yaml": NORMAL + "monte_carlo: {trials: 1000}"}))["validated"] is None
    assert trials(project({"budgets/b.yaml": NORMAL + "monte_carlo: off"})) is None


@pytest.mark.parametrize("seed", range(4))
def test_the_euroloop_verdict_does_not_flip_with_the_seed(tmp_path, seed):
    from shutil import copytree

    root = copytree(EXAMPLES / "euroloop-liquid", tmp_path / "p")
    file = root / "budgets/big-prover-run.yaml"
    file.write_text(file.read_text(encoding="utf-8") + f"monte_carlo: {{seed: {seed}}}\n", encoding="utf-8")
    assert trials(file, "big-prover-run", "e")["validated"] is True


def test_results_depend_on_neither_threads_nor_other_budgets(project, monkeypatch):
    text = PRODUCT + "monte_carlo: {trials: 100001}"
    alone = trials(project({"budgets/b.yaml": text}))
    monkeypatch.setattr("uncdoc.gum.monte_carlo.usable_cores", lambda: 1)
    assert trials(project({"budgets/a.yaml": NORMAL + "monte_carlo: off"})) == alone
    assert trials(project({"budgets/b.yaml": text.replace("100001", "100001, seed: 2")})) != alone


def test_a_chain_is_drawn_once(budget):
    y = budget(
        "model: y = p - q\ninputs: {p: {from: up.p}, q: {from: up.q}}\nmonte_carlo: {trials: 100000}",
        up="model: [p = a + b, q = a]\ninputs: {a: {value: 0, uncertainty: {half_width: 9}}, "
        "b: {value: 0, uncertainty: {half_width: 1}}}",
    )["y"]
    assert y["monte_carlo"]["symmetric"] == approx([-0.9545, 0.9545], abs=0.005)


def test_failed_trials_are_counted_and_reported(budget):
    found = budget(
        "model: y = sqrt(a)\ninputs: {a: {value: 1, uncertainty: {standard: 0.5}}}\nmonte_carlo: {trials: 200000}"
    )
    assert found["y"]["monte_carlo"]["failed"] / 200000 == approx(0.02275, abs=0.001)  # Φ(−2)
    assert "monte-carlo-failed-trials" in found["findings"]


def test_a_slight_discrepancy_is_not_validated_but_no_finding(budget):
    # A triangle's 95.45 % ends lie at 1.927 u: 3.7 % inside those of k = 2.
    found = budget(
        "model: y = a\ninputs: {a: {value: 0, uncertainty: {standard: 0.5, distribution: triangular}}}\n"
        "monte_carlo: {trials: 200000}"
    )
    assert (found["y"]["monte_carlo"]["validated"], found["findings"]) == (False, [])


def test_three_readings_have_no_variance(budget):
    y = budget("model: y = a\ninputs: {a: {readings: [1, 2, 3]}}\nmonte_carlo: {trials: 400000}")["y"]
    assert "no variance" in y["monte_carlo"]["notes"][0]
    assert y["monte_carlo"]["symmetric"][1] - 2 == approx(4.53 / 3**0.5, rel=0.02)  # GUM table G.2


@pytest.mark.parametrize("method", ["second-order", "monte-carlo"])
def test_a_budget_can_state_what_first_order_misses(budget, method):
    found = budget(f"{PRODUCT}method: {method}")
    assert (found["y"]["u"], found["y"]["method"], found["findings"]) == (approx(4, rel=0.01), method, [])


def test_second_order_terms_travel_down_a_chain(budget):
    assert budget("model: y = 2 * z\ninputs: {z: {from: up.y}}", up=PRODUCT + "method: second-order")["y"][
        "u"
    ] == approx(8)


FEW = "inputs:\n  a: {readings: [1, 2, 3, 4]}\n  b: {value: 0, uncertainty: {standard: 0.5}}\n"
FEW += "monte_carlo: {trials: 400000}\n"


@pytest.mark.parametrize(
    ("text", "findings"),
    [
        ("model: y = a + b", []),
        ("model: y = a + b\ncoverage: {k: 2}", ["coverage-low"]),  # ν = 7, where t is 2.43
        ("model: y = a + b + 20 * max(b - 0.5, 0)", ["first-order-fails"]),  # no derivative shows this corner
    ],
)
def test_few_readings_are_told_from_curvature(budget, text, findings):
    found = budget(FEW + text)
    assert (found["y"]["monte_carlo"]["validated"], found["findings"]) == (False, findings)


@pytest.mark.parametrize(
    "inputs",
    [
        "{a: {readings: [1, 2, 3, 4, 5]}, b: 0}\ncoverage: {k: 2}",
        "{a: {readings: [1, 2, 3]}, b: {readings: [1, 2, 3]}}",
        "{a: {value: 0, uncertainty: {half_width: 2}}, b: {value: 0, uncertainty: {half_width: 1}}}",
    ],
)
def test_an_everyday_linear_budget_has_no_finding(budget, inputs):
    assert budget(f"model: y = a + b\nmonte_carlo: {{trials: 200000}}\ninputs: {inputs}")["findings"] == []


def test_a_wide_model_is_run_in_pieces(budget):
    names = [f"x{n}" for n in range(400)]
    inputs = "".join(f"  {name}: {{value: 1, uncertainty: {{standard: 0.1}}}}\n" for name in names)
    y = budget(f"model: y = {' + '.join(names)}\nmonte_carlo: {{trials: 40000}}\ninputs:\n{inputs}")["y"]
    assert (y["monte_carlo"]["mean"], y["monte_carlo"]["u"]) == approx((400, 2), abs=0.04)
