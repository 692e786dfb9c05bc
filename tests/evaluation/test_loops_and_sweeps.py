import math

import pytest
from pytest import approx

A = "inputs: {a: {value: 2, uncertainty: {standard: 0.01}}}\n"


@pytest.mark.parametrize(
    ("model", "guess", "value", "slope"),
    [
        ("y = a / y", "{y: 1}", math.sqrt(2), 0.5 / math.sqrt(2)),  # substitution would oscillate
        ("y = 3 * y - a", "{y: 0}", 1, 0.5),  # substitution would diverge
        ("[y = a - z, z = y^2]", "{z: 0.5}", 1, 1 / 3),
        ("[y = a + z / 2, z = y / 2 + z / 4]", "{y: 1, z: 1}", 3, 1.5),
        ("y = y - atan(y - a)", "{y: 30}", 2, 1),  # undamped Newton would diverge
        ("[y = 2 * z, z = a - z]", "{z: 5}", 2, 1),
    ],
)
def test_loops_and_their_implicit_sensitivities(budget, model, guess, value, slope):
    found = budget(f"model: {model}\noutputs: [y]\nguess: {guess}\n{A}monte_carlo: {{trials: 40000}}")
    y = found["y"]
    assert (y["value"], y["sensitivities"]["a"]) == approx((value, slope), rel=1e-12)
    assert y["monte_carlo"]["u"] == approx(0.01 * slope, rel=0.02)
    assert found["findings"] == []


def test_no_solution_names_the_equations(refused):
    message = refused(f"model: [y = z^2 + a, z = y]\nguess: {{y: 1}}\n{A}")
    assert "No solution" in message and "'y'" in message and "'z'" in message


def test_a_loop_needs_a_guess_and_a_unique_solution(refused):
    assert "guess" in refused(f"model: y = a / y\n{A}")
    assert "unique" in refused(f"model: y = y + 0 * a\nguess: {{y: 1}}\n{A}")


def test_a_grid_reaches_upstream_and_is_evaluated_anew(budget):
    points = budget(
        """
        model: y = z * b
        outputs: {y: mbar}
        inputs: {z: {from: up.z}, b: 1}
        sweep:
          up.p: [1 bar, 3000 mbar]
          b: {from: 1, to: 100, points: 3, spacing: log}""",
        up="model: z = p\ninputs: {p: {value: 500 mbar, uncertainty: {standard: 1 % of reading}}}",
    )["y"]["sweep"]
    assert [point["at"] for point in points] == [
        {"up.p": p, "b": b} for p in (1000, 3000) for b in (1, 10, 100)
    ]
    assert [point["U"] for point in points] == approx([20, 200, 2000, 60, 600, 6000])


def test_a_stated_correlation_holds_at_every_point(budget):
    points = budget("""
        model: y = a + b
        inputs:
          a: {value: 3, uncertainty: [{standard: 100 %}, {standard: 4}]}
          b: {value: 0, uncertainty: {standard: 1}}
        correlations: {between: [a, b], r: 0.5}
        sweep: {a: [0, 3]}""")["y"]["sweep"]
    assert [point["u"] ** 2 for point in points] == approx([16 + 1 + 4, 25 + 1 + 5])


def test_a_point_without_a_value_is_named(refused):
    assert "At a = -1 of the sweep" in refused(f"model: y = sqrt(a)\n{A}sweep: {{a: [1, -1]}}")
