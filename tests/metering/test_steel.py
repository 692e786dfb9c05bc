import math

import pytest


def test_nfogm_k_factor(call):
    """Tables 3.19 and 3.20: meter and prover are at one state, so only the steel corrects."""
    c_ts = call("C_ts_prover", "65 °C", "15 °C", "3.35e-5 1/K").value
    c_ps = call("C_ps_prover", "18 barg", "444.5 mm", "0.014275 m", "2034000 bar").value
    assert 90092 / (28.646 * c_ts * c_ps) == pytest.approx(3138.89, abs=0.005)


def test_turbine_temperature_by_hand(call):
    c_ts = call("C_ts_turbine", "65 °C", "15 °C", "1.6e-5 1/K", "1e-5 1/K").value
    assert c_ts == pytest.approx(1.0008**2 * 1.0005, rel=1e-14)


@pytest.mark.parametrize("blocked", [0, 0.2])
def test_turbine_pressure_follows_the_hoop_strain_of_a_closed_tube(call, blocked):
    hoop_stress = 5e6 * 0.1 / 0.01
    strain = (hoop_stress - 0.3 * hoop_stress / 2) / 200e9
    c_ps = call("C_ps_turbine", "50 barg", "200 mm", "10 mm", "200 GPa", 0.3, blocked * math.pi * 0.01).value
    assert c_ps - 1 == pytest.approx(2 * strain / (1 - blocked))
