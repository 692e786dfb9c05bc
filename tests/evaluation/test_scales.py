"""No result is silently off by 273.15 K or one atmosphere."""

import pytest
from pytest import approx

INPUTS = """
inputs:
  t: {value: 20 °C, uncertainty: {standard: 1 °C}}
  s: 15 °C
  f: 68 °F
  c: 0.1 °C
  dt: 0.5 K
  T: 293.15 K
  T_0: 273.15 K
  cold: 77 K
  lox: -196 °C
  alpha: 0.01 1/K
  beta: 0.01 1/°C
  p: 2 barg
  q: 1 barg
  P: 5 bara
  atm: 1.01325 bar
  atma: 1.01325 bara
  dp: 100 mbar
  r: 0.5
"""


def text(model, output):
    return f"model: {model}\noutputs: {{y: {output}}}{INPUTS}"


@pytest.mark.parametrize(
    ("expression", "unit", "value"),
    [
        ("t", "°F", 68), ("t", "K", 293.15), ("f", "°C", 20), ("t - s", "°F", 9), ("t - s", "K", 5), ("t - s", "°C", 5),
        ("(t + s) / 2", "°C", 17.5), ("0.2 * t + 0.8 * f", "°C", 20), ("t + dt", "°C", 20.5), ("t - s + dt", "°C", 5.5),
        ("s + r * (t - s)", "°C", 17.5), ("s + (t - s)", "K", 293.15), ("alpha * (t - s)", "'1'", 0.05),
        ("alpha * kelvin(t)", "'1'", 2.9315), ("alpha * celsius(f)", "'1'", 0.2), ("alpha * (T - s)", "'1'", 0.05),
        ("t - T_0", "K", 20), ("celsius(t) + T_0", "K", 293.15), ("celsius(t) * r", "°C", 10), ("r / beta", "°C", 50),
        ("kelvin(t) - kelvin(s)", "°C", 5), ("kelvin(t)", "°C", 20), ("max(t, s)", "°C", 20), ("abs(s - t)", "°C", 5),
        ("T", "{unit: °C, scale: absolute}", 20), ("dt", "{unit: °F, scale: difference}", 0.9),
        ("p", "bara", 3.01325), ("P", "barg", 3.98675), ("p - q", "bar", 1), ("p + dp", "barg", 2.1),
        ("absolute(p) * r", "bar", 1.506625), ("gauge(p) * r", "bar", 1), ("gauge(p) * r", "barg", 1),
        ("gauge(p) + atm", "bara", 3.01325), ("gauge(p) + atma", "bara", 3.01325), ("P - atma", "barg", 3.98675),
        ("(s + T) / 2", "°C", 17.5), ("s + T", "°C", 308.15), ("p + 8 * dp", "barg", 2.8), ("lox - cold", "K", 0.15),
        ("P * r", "bara", 2.5), ("P - p", "bar", 1.98675),
    ],
)  # fmt: skip
def test_what_has_one_reading(budget, expression, unit, value):
    assert budget(text(f"y = {expression}", unit))["y"]["value"] == approx(value)


@pytest.mark.parametrize(
    ("expression", "unit", "remedy"),
    [
        ("alpha * t", "'1'", "kelvin(t) or celsius(t)"), ("dt / t", "'1'", "kelvin(t)"), ("t^2", "K^2", "kelvin(t)"),
        ("alpha * (t + dt)", "'1'", "kelvin("), ("2 * t", "°C", "kelvin(t)"), ("t + c", "°C", "corrections in K"),
        ("t + T_0", "K", "kelvin(t)"), ("alpha * kelvin(t + T_0)", "'1'", "kelvin(t)"), ("t - s + c", "K", "in K"),
        ("T", "°C", "scale:"), ("cold", "°C", "scale:"), ("t - T_0", "°C", "scale:"), ("T + (t - s)", "°C", "scale:"),
        ("T * (1 + beta * (t - s))", "°C", "scale:"), ("kelvin(t) * r", "°C", "scale:"),
        ("kelvin(t) - T", "°C", "scale:"),
        ("kelvin(t - s)", "K", "difference"), ("-t", "°C", "kelvin(t)"), ("celsius(t) * r", "°F", "scale:"),
        ("p * r", "bar", "absolute(p) or gauge(p)"), ("p", "kPa", "barg or bara"),
        ("p + atm", "bara", "atmosphere twice"),
        ("p + atma", "bara", "atmosphere twice"), ("absolute(dp)", "bar", "barg or bara"), ("dp", "barg", "scale:"),
        ("lox - cold", "°C", "scale:"), ("t - celsius(s)", "K", "kelvin(t)"), ("gauge(p - atm)", "bar", "atmosphere"),
        ("gauge(p)", "bara", "scale:"), ("P - atm", "barg", "scale:"),
    ],
)  # fmt: skip
def test_what_has_two_is_refused(refused, expression, unit, remedy):
    assert remedy in refused(text(f"y = {expression}", unit))


def test_uncertainty_is_a_difference(budget):
    y = budget(text("y = t", "°F"))["y"]
    assert (y["u"], y["sensitivities"]["t"], y["U_relative"]) == approx((1.8, 1.8, 2 / 293.15))


def test_the_rule_reaches_through_intermediates_and_chains(refused, budget):
    assert "kelvin(m)" in refused(text("[m = (t + s) / 2, y = alpha * m]", "'1'"))
    downstream = "model: y = a * z\ninputs: {a: 2 1/K, z: {from: up.y}}"
    assert "kelvin(z)" in refused(downstream, up=text("y = t + dt", "°C"))
    assert "kelvin(z)" in refused(downstream, up=text("y = r / beta", "°C"))
    assert budget(downstream, up=text("y = t - s", "°C"))["y"]["value"] == approx(10)
    assert budget(downstream.replace("* z", "* kelvin(z)"), up=text("y = r / beta", "°C"))["y"][
        "value"
    ] == approx(646.3)
