import math

import pytest
from pytest import approx

from uncdoc.assessment.compliance.rules import SHIPPED, shipped


def direct(value, uncertainty, more=""):
    return f"model: y = x\ninputs:\n  x: {{value: {value}, uncertainty: {uncertainty}}}\n{more}"


def on_y(keys):
    return f"requirements:\n  - {{output: b.y, {keys}}}\n"


@pytest.mark.parametrize(
    ("value", "u", "limit", "size", "verdict"),
    [
        ("0.05 %", "0.1 %", "0.30 %", 0.3, "met"),  # absolute on a result in %
        ("200 kg", "0.2 kg", "0.30 %", 0.6, "met"),
        ("-200 kg", "0.304 kg", "0.30 %", 0.6, "not-met"),  # U = 0.304 % prints as 0.30 %
        ("200 kg", "0.15 %", "0.30 %", 0.6, "met"),
        ("200 kg", "0.2 kg", "350 g", 0.35, "not-met"),
        ("20 °C", "0.1 K", "0.3 °C", 0.3, "met"),
        ("50 mbar", "0.1 mbar", '"30 Pa or 0.3 %, whichever is greater"', 0.3, "met"),
        ("200 kg", "0.2 kg", "= x / 1000", 0.2, "not-met"),
    ],
)
def test_a_limit_is_read_like_a_size(assessed, value, u, limit, size, verdict):
    outputs = f"outputs: {{y: '{value.split()[1]}'}}"
    results = assessed(on_y(f"limit: {limit}"), b=direct(value, f"{{standard: {u}}}", outputs))
    (judged,) = results["requirements"]
    assert (judged["limit"], judged["verdict"]) == (approx(size), verdict)
    assert judged["margin"] == approx(size - judged["U"])
    assert ("limit-missed" in results["found"]) == (verdict == "not-met")


def test_a_narrow_miss_is_printed_with_the_digits_that_show_it(station, cli, tmp_path):
    path = station(on_y("limit: 0.30 %"), b=direct("100 kg", "{standard: 0.15001 kg, source: ref}"))
    run = cli("check", path)
    assert run.status == 1
    assert "project.yaml:5" in run.err
    assert "0.30002 %" in run.err
    assert cli("eval", path).status == 0
    assert cli("build", path, "--out", tmp_path / "out", "--format", "html", "--strict").status == 1


def test_a_doubtful_limit_is_a_finding(assessed):
    assert "share-of-degrees" in assessed(on_y("limit: 1 %"), b=direct("50 °C", "{standard: 0.1 K}"))["found"]


@pytest.mark.parametrize(
    ("rule", "coverage", "dof", "k"),
    [
        ("norway-2001.oil", "{k: 1}", "inf", 2),
        ("norway-2001.oil", "{probability: 99 %}", "4", 2),
        ("norway-2023.prover-volume", "{k: 2}", "4", 2.87),  # GUM table G.2
        ("norway-2023.prover-volume", "{k: 3}", "inf", 2),
    ],
)
def test_a_rule_has_its_own_coverage(assessed, rule, coverage, dof, k):
    budget = direct("100 Sm3", f"{{standard: 0.01 Sm3, dof: {dof}}}", f"coverage: {coverage}")
    assert assessed(on_y(f"rule: {rule}"), b=budget)["requirements"][0]["U"] == approx(0.01 * k, 1e-3)


def test_a_monte_carlo_result_is_judged_as_stated(assessed):
    budget = direct("100 m3", "{half_width: 0.04 m3}", "method: monte-carlo\nmonte_carlo: {trials: 100000}")
    (judged,) = assessed(on_y("rule: norway-2023.prover-volume"), b=budget)["requirements"]
    assert (judged["U"], judged["verdict"]) == (approx(0.9545 * 0.04, 0.01), "met")


@pytest.mark.parametrize(
    ("value", "rule", "reason"),
    [
        ("100 kg/h", "norway-2023.gas-delivery", "one operating point"),
        ("800 kg/m3", "norway-2023.oil-density", "limits the error"),
        ("100 m3/h", "norway-2001.oil", "standard volume"),
    ],
)
def test_unlike_things_give_no_plain_verdict(assessed, value, rule, reason):
    results = assessed(on_y(f"rule: {rule}"), b=direct(value, "{standard: 0.01 %}"))
    (judged,) = results["requirements"]
    assert (judged["verdict"], judged["within"]) == ("indicative", True)
    assert reason in results["found"]["limit-not-shown"]


def test_an_output_may_be_declared_the_quantity_of_a_delivery(assessed, errors):
    keys = on_y("rule: norway-2023.lng-delivery, period: delivery")
    assert assessed(keys, b=direct("6e4 t", "{standard: 0.2 %}"))["requirements"][0]["verdict"] == "met"
    assert "is a rate" in errors(keys, b=direct("6e4 t/h", "{standard: 0.2 %}"))


# U = 2·√((0.3 % of x)² + (0.04 kg·z)²) is 1 % of x at x = 10 kg·z.
SWEPT = """
    model: y = x + z * e
    inputs:
      x: {value: 50 kg, uncertainty: {standard: 0.3 %}}
      e: {value: 0 kg, uncertainty: {standard: 0.04 kg}}
      z: 1
    sweep:
      x: [100 kg, 2 kg, 30 kg]
"""


def test_the_range_that_meets_a_limit_ends_between_sweep_points(assessed):
    results = assessed(on_y("limit: 1 %"), b=SWEPT + "      z: [1, 2]\n")
    (judged,) = results["requirements"]
    assert [(line["at"], line["met"]) for line in judged["sweep"]] == [
        ({"z": 1}, [[approx(10), 100]]),
        ({"z": 2}, [[approx(20), 100]]),
    ]
    assert (judged["verdict"], results["found"]) == ("met", {})


def test_a_miss_between_two_points_that_are_met_is_found(assessed):
    budget = direct("0.1", "{standard: = sin(reading)}", "sweep: {x: [0.1, 3]}")
    (line,) = assessed(on_y("limit: 1"), b=budget)["requirements"][0]["sweep"]
    assert line["met"] == [[0.1, approx(math.pi / 6)], [approx(5 * math.pi / 6), 3]]


@pytest.mark.parametrize(("low", "verdict"), [(10.1, "met"), (9.9, "not-met")])
def test_a_required_range_is_judged_at_its_worst(assessed, low, verdict):
    keys = on_y(f"limit: 1 %, range: {{x: {{from: 0.1 t, to: {low} kg}}}}")
    (judged,) = assessed(keys, b=SWEPT)["requirements"]
    assert (judged["verdict"], judged["worst_in_range"]["at"]) == (verdict, {"x": low})
    assert judged["U"] == approx(2 * math.hypot(0.003 * low, 0.04))


def test_a_project_may_bring_its_own_regulation(assessed):
    files = {
        "regulations/gsa.yaml": "title: A\ncoverage: {k: 3}\nrules: {m: {title: M, clause: '9', limit: 1 kg}}"
    }
    results = assessed(on_y("rule: gsa.m"), files=files, b=direct("5 kg", "{standard: 0.4 kg}"))
    assert "U = 1.2 kg exceeds the limit of 1 kg (A, 9)" in results["found"]["limit-missed"]


def test_every_faulty_requirement_is_reported_in_one_run(errors):
    keys = """
        requirements:
          - {output: b.z, limit: 1 %}
          - {output: b.y, rule: norway-2023.gas-delivry}
          - {output: b.y, rule: norway-2001.oil}
          - {output: b.y, limit: 3 K}
          - {total: month, limit: 1 %}
    """
    lines = errors(keys, b=direct("5 kg", "{standard: 0.4 kg}")).splitlines()
    hints = ("'b.y'?", "'norway-2023.gas-delivery'?", "in Sm3", "does not convert", "no total 'month'")
    for number, (line, hint) in enumerate(zip(lines, hints, strict=True), 5):
        assert line.startswith(f"project.yaml:{number}:")
        assert hint in line


def test_every_shipped_rule_can_be_applied(assessed):
    rules = {f"{name}.{key}": rule for name in SHIPPED for key, rule in shipped(name).rules.items()}
    unit_of = {name: rule.units[0].text if rule.units else "m3/h" for name, rule in rules.items()}
    units = list(dict.fromkeys(unit_of.values()))
    budgets = {
        f"b{index}": direct(f"1000 {unit}", "{standard: 1 ppm of value}") for index, unit in enumerate(units)
    }
    lines = []
    for name, rule in rules.items():
        own = "" if rule.limit else ", limit: 1 % of value"
        lines.append(f"  - {{output: b{units.index(unit_of[name])}.y, rule: {name}{own}}}")
    judged = assessed("\n".join(["requirements:", *lines]), **budgets)["requirements"]
    assert [one["rule"] for one in judged if one["within"]] == list(rules)
