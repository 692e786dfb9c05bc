"""Worked examples of JCGM 100 and EA-4/02, to the digits of a recomputation with GTC 1.5.2."""

import pytest
from pytest import approx

import uncdoc

H2 = """
model: [R = V / I * cos(phi), X = V / I * sin(phi), Z = V / I]
outputs: {R: ohm, X: ohm, Z: ohm}
inputs:
  V: {readings: [5.007, 4.994, 5.005, 4.990, 4.999], unit: V}
  I: {readings: {file: data/h2.csv, column: I}}
  phi: {readings: [1.0456, 1.0438, 1.0468, 1.0428, 1.0433], unit: rad}
simultaneous: [[V, I, phi]]
"""


def test_gum_h1(budget):
    length = budget("""
        model: l = l_s + d - l_s * (d_alpha * theta + alpha_s * d_theta)
        outputs: {l: nm}
        inputs:
          l_s: {value: 50.000623 mm, uncertainty: {expanded: 0.075 µm, k: 3, dof: 18}}
          d:
            value: 215 nm
            uncertainty: [{standard: 5.8 nm, dof: 24}, {standard: 3.9 nm, dof: 5}, {standard: 6.7 nm, dof: 8}]
          alpha_s: {value: 11.5e-6 1/K, uncertainty: {half_width: 2e-6 1/K}}
          d_alpha: {value: 0 1/K, uncertainty: {half_width: 1e-6 1/K, dof: 50}}
          theta: {value: -0.1 K, uncertainty: [{standard: 0.2 K}, {half_width: 0.5 K, distribution: arcsine}]}
          d_theta: {value: 0 K, uncertainty: {half_width: 0.05 K, dof: 2}}
        coverage: {probability: 99 %}""")["l"]
    assert length["value"] == approx(50000838, abs=1e-6)
    assert [length[key] for key in ("u", "dof", "k", "U")] == approx(
        [31.663879, 16.751856, 2.9207816, 92.483276]
    )
    assert length["sensitivities"]["d_theta"] == approx(-575.00716)


def test_gum_h2(project):
    data = "I (mA)\n19.663\n19.639\n19.640\n19.685\n19.678\n"
    found = uncdoc.evaluate(project({"budgets/b.yaml": H2, "data/h2.csv": data})).to_dict()["budgets"]["b"]
    figures = [[found["outputs"][name][key] for key in ("value", "u", "dof")] for name in "RXZ"]
    expected = [[127.73217, 0.07107141, 4], [219.84651, 0.29558168, 4], [254.25970, 0.23633613, 4]]
    assert figures == [approx(row) for row in expected]
    assert [pair["r"] for pair in found["correlations"]] == approx([-0.5884298, -0.4852592, 0.9925116])


def test_ea_s2(budget):
    mass = budget("""
        model: m = m_s + dm_D + dm + dm_C + dB
        outputs: {m: g}
        inputs:
          m_s: {value: 10000.005 g, uncertainty: {expanded: 45 mg, k: 2}}
          dm_D: {value: 0 g, uncertainty: {half_width: 15 mg}}
          dm: {readings: [0.01, 0.03, 0.02], unit: g, pooled: {s: 25 mg}}
          dm_C: {value: 0 g, uncertainty: {half_width: 10 mg}}
          dB: {value: 0 g, uncertainty: {half_width: 10 mg}}""")["m"]
    assert (mass["u"], mass["k"], mass["dof"]) == (approx(0.02926175), 2, None)
    assert mass["statement"] == "m = (10000.025 ± 0.059) g"


@pytest.mark.parametrize(
    ("component", "u"),
    [("expanded: 1, probability: 95 %", 1 / 1.959964), ("expanded: 1, probability: 95 %, dof: 5", 1 / 2.570582),
     ("half_width: 1, distribution: triangular", 6**-0.5), ("resolution: 1", 12**-0.5), ("negligible: Small.", 0)],
)  # fmt: skip
def test_divisors(budget, component, u):
    assert budget(f"model: y = a\ninputs: {{a: {{value: 1, uncertainty: {{{component}}}}}}}")["y"][
        "u"
    ] == approx(u)
