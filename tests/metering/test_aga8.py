import numpy as np
import pytest

# The test gas of NIST's AGA8 reference code (public domain), at 400 K and 50 MPa.
NIST = {"C1": 0.77824, "N2": 0.02, "CO2": 0.06, "C2": 0.08, "C3": 0.03, "iC4": 0.0015, "nC4": 0.003}
NIST |= {"iC5": 0.0005, "nC5": 0.00165, "C6": 0.00215, "C7": 0.00088, "C8": 0.00024, "C9": 0.00015}
NIST |= {"C10": 0.00009, "H2": 0.004, "O2": 0.005, "CO": 0.002, "H2O": 0.0001, "H2S": 0.0025}
NIST |= {"He": 0.007, "Ar": 0.001}
GAS = {"C1": 0.9, "C2": 0.06, "C3": 0.02, "N2": 0.02}
BOTH = pytest.mark.parametrize("equation", ["detail", "gerg"])


@pytest.mark.parametrize(
    ("equation", "z", "rho"),
    [
        ("detail", 1.173801364147326, 12.80792403648801 * 20.54333051),
        ("gerg", 1.174690666383717, 12.79828626082062 * 20.5427445016),
    ],
)
def test_nist_reference_values(call, equation, z, rho):
    assert call(f"Z_{equation}", "400 K", "50 MPa", **NIST).value == pytest.approx(z, rel=1e-12)
    assert call(f"rho_{equation}", "126.85 °C", "500 bara", **NIST).value == pytest.approx(rho, rel=1e-12)


@BOTH
def test_fractions_are_normalised_and_a_wrong_sum_is_reported(call, equation):
    right = call(f"Z_{equation}", "20 °C", "100 bara", **GAS)
    short = call(f"Z_{equation}", "20 °C", "100 bara", **{name: 0.98 * x for name, x in GAS.items()})
    assert short.value == pytest.approx(right.value, rel=1e-12)
    assert right.breaches == []
    assert short.breaches == ["x_sum = 0.98 is below 0.999"]
    assert call(f"Z_{equation}", 300, 1e6, C1=1.01, He=-0.01).breaches == ["x_min = -0.01 is below 0"]


@BOTH
def test_an_array_gives_what_its_points_give(call, equation):
    """Steps of 1e-8 are below what pyaga8 notices by itself."""
    ethane = np.array([0.06, 0.06, 0.06 + 1e-8, 0.06 + 2e-8, 0.1, 0.06])
    t = np.array([[280.0], [320.0]])
    together = call(f"rho_{equation}", t, 1e7, C1=0.94, C2=ethane).value
    alone = [[call(f"rho_{equation}", row[0], 1e7, C1=0.94, C2=x).value for x in ethane] for row in t]
    np.testing.assert_allclose(together, alone, rtol=1e-13)


@BOTH
def test_a_point_without_an_answer_is_nan_and_spares_the_others(call, equation):
    t = np.array([300, np.nan, -5, 300, 300, 1e-9, 300])
    p = np.array([1e6, 1e6, 1e6, 0, 1e6, 1e5, 1e6])
    z = call(f"Z_{equation}", t, p, C1=np.array([1, 1, 1, 1, 0, 1, 1])).value
    assert np.isnan(z[1:-1]).all()
    assert z[0] == z[-1] == pytest.approx(0.983, abs=0.001)
    assert np.isnan(call(f"Z_{equation}", 300, 1e6, C1=0).value)


@BOTH
def test_sensitivities_of_a_nearly_ideal_gas(call, equation):
    """ρ = pM/RT, also for a component that is declared at zero."""
    rho = call(f"rho_{equation}", "300 K", "1 kPa", C1=1, N2=0)
    assert rho.slope("T") == pytest.approx(-rho.value / 300, rel=1e-3)
    assert rho.slope("p") == pytest.approx(rho.value / 1000, rel=1e-3)
    assert rho.slope("N2") == pytest.approx(rho.value * (28.0134 / 16.043 - 1), rel=1e-3)
    assert rho.slope("C1") == pytest.approx(0, abs=1e-9)
