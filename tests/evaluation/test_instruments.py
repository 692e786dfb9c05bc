import math

import pytest
from pytest import approx

import uncdoc

TRANSMITTER = """
parameters: {span: 20 bar, url: 50 bar, interval: 12 months}
uncertainty:
  - {name: accuracy, expanded: 0.06 % of span, k: 3}
  - {name: noise, standard: 3 mbar, random: true}
"""


def u(project, inputs, model="y = a - b", **files):
    files = {
        "instruments/pt.yaml": TRANSMITTER,
        "budgets/b.yaml": f"model: {model}\ninputs: {inputs}",
    } | files
    return uncdoc.evaluate(project(files))["b.y"].u


def test_one_instrument_read_twice_shares_all_but_its_random_errors(project):
    inputs = "{a: {value: 9 bar, instrument: pt}, b: {value: 5 bar, instrument: pt}}"
    assert u(project, inputs) == approx(0.003 * math.sqrt(2))
    assert u(project, inputs, "y = a + b") == approx(math.hypot(0.008, 0.003, 0.003))


def test_a_copy_has_errors_of_its_own_and_keys_beside_it_override(project):
    inputs = "{a: {value: 9 bar, instrument: pt}, b: {value: 5 bar, instrument: other}}"
    copy = {"instruments/other.yaml": "like: pt\nparameters: {span: 40 bar}"}
    assert u(project, inputs, **copy) == approx(math.hypot(0.004, 0.008, 0.003, 0.003))


def test_one_overall_figure_replaces_the_details(project):
    copy = {"instruments/other.yaml": "like: pt\noverall: {expanded: 0.1 bar, k: 2}"}
    assert u(project, "{a: {value: 9 bar, instrument: other}}", "y = a", **copy) == approx(0.05)


@pytest.mark.parametrize(
    ("size", "expected"),
    [
        ("standard: 0.1 % of reading", 0.009),
        ("standard: 0.1 % of URL", 0.05),
        ("standard: 0.1 % of upper range limit", 0.05),
        ("standard: 0.1 % of reading + 0.1 % of span", 0.029),
        ("standard: '5 mbar or 0.1 % of reading, whichever is greater'", 0.009),
        ("standard: 15 mbar or 0.1 % of reading (whichever is greater)", 0.015),
        ("standard: 0.1 % of url, per: 2 years, over: interval", 0.025),
        ("standard: 10 mbar, per: 28 °C, over: 14 °C", 0.005),
        ("standard: = 0.001 * gauge(reading) * span / url", 0.0036),
    ],
)
def test_data_sheet_sizes(project, size, expected):
    files = {"instruments/other.yaml": f"like: pt\nuncertainty: {{{size}}}"}
    assert u(project, "{a: {value: 9 barg, instrument: other}}", "y = a", **files) == approx(expected)


def test_a_formula_may_not_leave_the_scale_open(refused):
    assert "kelvin(reading)" in refused(
        "model: y = t\ninputs: {t: {value: 20 °C, uncertainty: {standard: = 0.001 * reading}}}"
    )


def test_parallel_runs_share_only_what_is_marked_or_chained(budget):
    run = """
        model: q = a + b + c
        inputs:
          a: {value: 1, uncertainty: {standard: 0.3}}
          b: {value: 1, uncertainty: {standard: 0.2, shared: prover}}
          c: {from: common.c}"""
    total = budget(
        "model: y = p + q\ninputs: {p: {from: one.q}, q: {from: two.q}}",
        one=run,
        two="like: one\ninputs: {a: {value: 5}}",
        common="model: c = x\ninputs: {x: {value: 1, uncertainty: {standard: 0.1}}}",
    )["y"]
    assert (total["value"], total["u"]) == approx((10, math.hypot(0.3, 0.3, 0.4, 0.2)))
    assert total["covariances"][0]["r"] == approx(0.05 / 0.14)
