"""The example projects against figures recomputed from their publications with GTC 1.5.2."""

import csv
from functools import cache

import pytest
from places import EXAMPLES, REFERENCE, needs_reference

import uncdoc

FIGURES = [
    ("euroloop-liquid", "big-prover-run.e", "U", 0.01055, 0.0001),
    ("euroloop-liquid", "big-prover-cmc.e", "U", 0.00807, 0.0001),
    ("euroloop-liquid", "big-prover-cmc-shared.e", "U", 0.0116, 0.0004),
    ("gas-oil-piston-prover", "reference-flow.Q", "value", 6.56717, 0.0005),
    ("gas-oil-piston-prover", "reference-flow.Q", "U_relative", 0.000373, 0.000002),
    ("pvtt-standard", "collected-mass.m", "value", 320.89862, 0.0001),
    ("pvtt-standard", "collected-mass.m", "U", 0.299569, 0.00005),
]


@cache
def budgets(project):
    return uncdoc.evaluate(EXAMPLES / project).to_dict()["budgets"]


def output(project, name):
    budget, _, key = name.partition(".")
    return budgets(project)[budget]["outputs"][key]


@pytest.mark.parametrize(("project", "name", "field", "expected", "tolerance"), FIGURES)
def test_headline_figure(project, name, field, expected, tolerance):
    assert output(project, name)[field] == pytest.approx(expected, abs=tolerance)


@needs_reference
def test_every_reference_figure():
    rows = list(csv.DictReader((REFERENCE / "figures.csv").read_text(encoding="utf-8").splitlines()))
    assert rows
    for row in rows:
        found = output(row["project"], row["output"])
        assert found["unit"] == row["unit"], row
        assert found[row["field"]] == pytest.approx(float(row["recomputed"]), abs=float(row["tolerance"])), (
            row
        )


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
