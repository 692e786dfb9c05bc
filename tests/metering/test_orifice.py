import itertools
import math

import pytest
from fluids.flow_meter import C_Reader_Harris_Gallagher, orifice_expansibility

TAPPINGS = {"corner": "corner", "flange": "flange", "radius": "D"}


@pytest.mark.parametrize("tappings", TAPPINGS)
def test_discharge_coefficient_agrees_with_fluids(call, tappings):
    for beta, re, pipe in itertools.product([0.1, 0.3, 0.6, 0.75], [5e3, 1e5, 1e8], [0.05, 0.07, 0.072, 1]):
        flow = re * math.pi * pipe * 1e-5 / 4
        expected = C_Reader_Harris_Gallagher(pipe, beta * pipe, 50, 1e-5, flow, TAPPINGS[tappings])
        assert call(f"C_orifice_{tappings}", beta, re, pipe).value == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("tappings", "expected"),
    [("corner", 0.6021989047184301), ("radius", 0.6015582155363332), ("flange", 0.6017152961053875)],
)
def test_discharge_coefficient_agrees_with_pvtlib(call, tappings, expected):
    """Regression values of Equinor's pvtlib."""
    assert call(f"C_orifice_{tappings}", 0.5, 1.1e8, "500 mm").value == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("beta", "re", "pipe", "percent"),
    [
        (0.1, 1e6, "200 mm", 0.6),
        (0.2, 1e6, "200 mm", 0.5),
        (0.6, 1e6, "200 mm", 0.5),
        (0.75, 1e6, "200 mm", 0.75025),
        (0.5, 1e6, "50.8 mm", 0.5 + 0.9 * 0.25 * 0.8),
        (0.5, 9000, "200 mm", 0.5),
        (0.55, 9000, "200 mm", 1.0),
        (0.55, 10000, "200 mm", 0.5),
        (0.7, 9000, "50.8 mm", 0.6669 + 0.036 + 0.5),
    ],
)
def test_uncertainty_of_the_discharge_coefficient_adds_arithmetically(call, beta, re, pipe, percent):
    assert call("U_C_orifice", beta, re, pipe).value == pytest.approx(percent / 100)


@pytest.mark.parametrize(
    ("tappings", "beta", "re", "pipe", "expected"),
    [
        ("flange", 0.6, 1e6, "400 mm", []),
        ("flange", 0.75, 1e6, "1000 mm", []),
        ("flange", 0.6, 2e4, "400 mm", ["Re = 20000 is below 24480"]),
        ("corner", 0.6, 2e4, "400 mm", []),
        ("corner", 0.56, 5000, "400 mm", []),
        ("radius", 0.7, 7000, "400 mm", ["Re = 7000 is below 7840"]),
        ("corner", 0.8, 1e6, "40 mm", ["beta = 0.8 is above 0.75", "D = 40 mm is below 50 mm"]),
        ("corner", 0.2, 1e6, "60 mm", ["beta * D = 12 mm is below 12.5 mm"]),
    ],
)
def test_limits_of_use(call, tappings, beta, re, pipe, expected):
    assert call(f"C_orifice_{tappings}", beta, re, pipe).breaches == expected


def test_expansibility_from_either_tapping_agrees_with_fluids(call):
    expected = orifice_expansibility(0.1, 0.07, 5e5, 4e5, 1.3)
    assert call("epsilon_orifice_p1", 0.7, "1 bar", "5 bara", 1.3).value == pytest.approx(expected, rel=1e-13)
    assert call("epsilon_orifice_p2", 0.7, "1 bar", "4 bara", 1.3).value == pytest.approx(expected, rel=1e-13)
    assert call("epsilon_orifice_p2", 0.7, "1 bar", "2.98675 barg", 1.3).value == pytest.approx(expected)


def test_expansibility_nfogm_table_5_17(call):
    epsilon = call("epsilon_orifice_p1", 0.5991, "329.5 mbar", "100 bara", 1.18)
    assert epsilon.value == pytest.approx(0.998884, abs=5e-7)
    assert epsilon.slope("beta") == pytest.approx(-0.00119, abs=5e-6)
    assert epsilon.slope("kappa") == pytest.approx(0.000944, abs=1e-6)
    relative = call("U_epsilon_orifice", "329.5 mbar", "100 bara", 1.18).value
    assert relative * epsilon.value == pytest.approx(9.7624e-5, abs=1e-9)


def test_expansibility_ends_at_a_pressure_ratio_of_three_quarters(call):
    assert call("epsilon_orifice_p1", 0.5, "1 bar", "4 bara", 1.3).breaches == []
    assert call("epsilon_orifice_p2", 0.5, "1 bar", "1 bara", 1.3).breaches == ["tau = 0.5 is below 0.75"]
