"""The example projects against figures recomputed from their publications with GTC 1.5.2."""

from functools import cache

import pytest
from places import EXAMPLES

import uncdoc

# Project, result, unit, figure; as published, as recomputed from the published inputs, and the tolerance on that.
FIGURES = [
    # van der Grinten and van der Stap, Calibration Models and Uncertainty Analysis of the Euroloop Liquid
    # Hydrocarbon Flow Facility, Table 1 and equations 12 and 14
    ("euroloop-liquid", "big-prover-run.e", "%", "U", 0.0105, 0.01055, 0.0001),
    ("euroloop-liquid", "big-prover-cmc.e", "%", "U", 0.0080, 0.00807, 0.0001),
    ("euroloop-liquid", "big-prover-cmc-shared.e", "%", "U", None, 0.0116, 0.0004),
    # van der Beek and van den Brink, Gas Oil Piston Prover (VSL), Table 1
    ("gas-oil-piston-prover", "reference-flow.Q", "m^3/h", "value", 6.57, 6.56717, 0.0005),
    ("gas-oil-piston-prover", "reference-flow.Q", "m^3/h", "U_relative", 0.00037, 0.000373, 0.000002),
    # Mascomani and Chandapillai, Design aspects of PVTt primary standard (FCRI), Table 4
    ("pvtt-standard", "collected-mass.m", "kg", "value", 320.89862, 320.89862, 0.0001),
    ("pvtt-standard", "collected-mass.m", "kg", "U", 0.29956908, 0.299569, 0.00005),
    # Dahl, Frøysa and Lunde, Handbook of Uncertainty Calculations (NFOGM, 2003), chapter 3
    ("turbine-oil-station", "line-temperature.T", "°C", "U", 0.1565, 0.156505, 0.0001),
    ("turbine-oil-station", "line-pressure.P", "barg", "U", 0.0157, 0.0156807, 0.00002),
    ("turbine-oil-station", "density.rho", "kg/m^3", "U", 0.3071, 0.307145, 0.0003),
    ("turbine-oil-station", "reference-density.rho_ref", "kg/m^3", "value", 811.24, 811.43, 0.25),
    ("turbine-oil-station", "reference-density.rho_ref", "kg/m^3", "U", 1.181, 1.1827, 0.003),
    ("turbine-oil-station", "k-factor.K", "1/m^3", "value", 3138.89, 3138.8875, 0.02),
    ("turbine-oil-station", "k-factor.K", "1/m^3", "U", 4.947, 4.9469, 0.005),
    ("turbine-oil-station", "flow.Q", "Sm3/h", "U_relative", 0.002194, 0.002195, 0.000015),
    # The same handbook, chapter 5
    ("orifice-gas-station", "line-temperature.T", "°C", "U", 0.1529, 0.152944, 0.0001),
    ("orifice-gas-station", "line-pressure.P", "bara", "U", 0.0839, 0.0839382, 0.0001),
    ("orifice-gas-station", "differential-pressure.dP", "mbar", "U", 0.4243, 0.424293, 0.0003),
    ("orifice-gas-station", "density.rho", "kg/m^3", "U", 0.1561, 0.156075, 0.0003),
    ("orifice-gas-station", "diameters.beta", "1", "U_relative", 0.00406, 0.0040609, 0.00001),
    ("orifice-gas-station", "flow.q_m", "kg/h", "value", 300000, 299999, 30),
    ("orifice-gas-station", "flow.q_m", "kg/h", "U_relative", 0.005503, 0.005493, 0.000015),
]


@cache
def budgets(project):
    return uncdoc.evaluate(EXAMPLES / project).to_dict()["budgets"]


def output(project, name):
    budget, _, key = name.partition(".")
    return budgets(project)[budget]["outputs"][key]


@pytest.mark.parametrize(
    ("project", "name", "unit", "field", "published", "recomputed", "tolerance"), FIGURES
)
def test_headline_figure(project, name, unit, field, published, recomputed, tolerance):
    found = output(project, name)
    assert found["unit"] == unit
    assert found[field] == pytest.approx(recomputed, abs=tolerance)
    if published:  # which was rounded, and so were the inputs that it came from
        assert found[field] == pytest.approx(published, rel=0.01)


def test_gas_oil_sensitivities_quoted_in_its_text():
    flow = output("gas-oil-piston-prover", "reference-flow.Q")
    relative = {name: 100 * c / flow["value"] for name, c in flow["sensitivities"].items()}
    assert relative["W"] == pytest.approx(-0.00412, abs=5e-6)
    assert relative["E"] == pytest.approx(-3.92e-10, abs=5e-13)


def test_molar_mass_half_cancels_in_the_discharge_coefficient():
    # C_d ∝ M/√M, so the covariance is -2 × 1 × ½ times the relative variance of M, and likewise of R.
    c_d = output("pvtt-standard", "discharge-coefficient.C_d")
    expected = -((0.0014772 / 28.9647) ** 2 + (0.014134 / 8314.4) ** 2) / 3 * c_d["value"] ** 2
    assert sum(row["variance"] for row in c_d["covariances"]) == pytest.approx(expected, rel=1e-6)
