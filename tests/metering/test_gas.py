"""Compositions. Expected figures are from a separate implementation of ISO 6976, by complex steps."""

import json
import re

import numpy as np
import pytest
from lxml import html as markup
from pytest import approx

import uncdoc
from uncdoc.metering.phase import not_gas
from uncdoc.pipeline.steps import draft

RICH = {
    "C1": (81.9, 0.12), "C2": (8.7, 0.04), "C3": (3.9, 0.025), "iC4": (0.55, 0.006), "nC4": (1.05, 0.01),
    "iC5": (0.24, 0.004), "nC5": (0.22, 0.004), "C6": (0.18, 0.008), "N2": (0.8, 0.012), "CO2": (2.2, 0.015),
}  # fmt: skip
LEAN = "{C1: 93.8 mol%, C2: 2.0 mol%, C3: 0.5 mol%, N2: 1.2 mol%, CO2: 2.5 mol%}"
TYPED = "source: ref\nnormalise: true\ncomponents:\n" + "".join(
    f"  {key}: {{value: {x} mol%, uncertainty: {{standard: {u} mol%}}}}\n" for key, (x, u) in RICH.items()
)
GAS = """
constants: {t_1: {value: 25 °C, source: ref}, t_2: {value: 15 °C, source: ref}}
inputs:
  gas: {composition: export}
"""
STATION = {
    "compositions/export.yaml": """
        source: ref
        normalise: true
        uncertainty: norsok-i106
        components:
          {C1: 89.5 mol%, C2: 5.4 mol%, C3: 1.6 mol%, iC4: 0.3 mol%, nC4: 0.4 mol%, N2: 1.1 mol%, CO2: 1.7 mol%}
    """,
    "budgets/run.yaml": """
        model: q_m = q * rho_detail(T, p, gas) * f
        outputs: {q_m: kg/h}
        inputs:
          gas: {composition: export}
          q: {value: 1250 m^3/h, source: ref, uncertainty: {expanded: 0.35 %, k: 2}}
          p: {value: 120 bara, source: ref, uncertainty: {expanded: 0.24 bar, k: 2}}
          T: {value: 30 °C, source: ref, uncertainty: {expanded: 0.3 K, k: 2}}
          f: {value: 1, source: ref, uncertainty: {expanded: 0.001, k: 2}}
        monte_carlo: off
    """,
    "budgets/b.yaml": "model:\n- q_0 = q_m / rho_reference(gas, t_2)\n- q_E = q_m * H_gross_mass(gas, t_1)\n"
    + "outputs: {q_0: m^3/h, q_E: MJ/h}\nmonte_carlo: {trials: 20000}"
    + GAS
    + "  q_m: {from: run.q_m}\n",
}


@pytest.fixture
def evaluated(project):
    def evaluate(model, composition=TYPED, more="", files=None):
        budget = f"model: |-\n  {model}{GAS}{more}"
        root = project({"compositions/export.yaml": composition, "budgets/b.yaml": budget, **(files or {})})
        results = uncdoc.evaluate(root).to_dict()
        return results["budgets"]["b"]["outputs"]["y"], results["findings"]

    return evaluate


@pytest.mark.parametrize(
    ("call", "unit", "value", "u"),
    [
        ("molar_mass(gas)", "kg/kmol", 20.13613579, 0.0121134),
        ("rho_reference(gas, t_2)", "kg/m^3", 0.8542984497, 0.000519163),
        ("H_net_mass(gas, t_1)", "MJ/kg", 46.09501368, 0.0192834),
        ("H_gross_volume(gas, t_1, t_2)", "MJ/m^3", 43.45124116, 0.0256895),
        ("wobbe_gross(gas, t_1, t_2)", "MJ/m^3", 52.04241839, 0.0213155),
        ("co2_per_mass(gas)", "kg/kg", 2.694855159, 0.000773783),
        ("co2_per_energy(gas, t_1)", "t/TJ", 58.46305152, 0.0144074),
    ],
)
def test_properties_of_a_normalised_gas(evaluated, call, unit, value, u):
    y, findings = evaluated(f"y = {call}", more=f"outputs: {{y: {unit}}}")
    assert (y["value"], y["u"]) == (approx(value, rel=1e-9), approx(u, rel=1e-5))
    assert [row["input"] for row in y["contributions"]] == ["gas", "ISO_6976"]
    assert sum(row["share"] for row in y["contributions"]) == approx(1)
    assert not findings


@pytest.mark.parametrize(
    ("rule", "percent"), [("norsok-i106", 0.16328), ("astm-d1945", 0.19857), ("hagenvik-2024", 0.12328)]
)
def test_named_rules(evaluated, rule, percent):
    composition = f"source: ref\nnormalise: true\nuncertainty: {rule}\ncomponents: {LEAN}"
    y, findings = evaluated("y = H_gross_volume(gas, t_1, t_2)", composition)
    assert 200 * y["u"] / y["value"] == approx(percent, abs=1e-5)
    assert not findings


def test_a_calorific_value_is_not_shown_as_a_pressure(evaluated):
    y, _ = evaluated("y = H_gross_volume(gas, t_1, t_2)", more="  p: 20 bar\n")
    assert (y["value"], y["unit"]) == (approx(43.45124116), "MJ/m^3")


def test_a_table_gives_what_typing_does(evaluated):
    rows = "".join(f"{key};{x};{2 * u}\n" for key, (x, u) in RICH.items()).replace(".", ",")
    files = {"data/gc.csv": f"Gas;x [mol %];U [mol%]\n{rows.replace('CO2', 'Carbon dioxide')}Sum;99,74;\n"}
    table = "source: ref\nnormalise: true\ntable: {file: data/gc.csv, component: Gas, value: x, expanded: U, k: 2}"
    y, findings = evaluated("y = molar_mass(gas)", table, "outputs: {y: kg/kmol}", files)
    assert (y["value"], y["u"], findings) == (approx(20.13613579), approx(0.0121134, rel=1e-5), [])


def test_a_station_stays_correlated_through_its_gas(project):
    results = uncdoc.evaluate(project(STATION)).to_dict()
    volume = results["budgets"]["b"]["outputs"]["q_0"]
    assert volume["value"] == approx(175560.74, rel=1e-7)
    assert 200 * volume["u"] / volume["value"] == approx(0.4943, abs=3e-4)  # 0.6265 if independent
    assert volume["monte_carlo"]["u"] == approx(volume["u"], rel=0.02)
    assert sum(row["share"] for row in (*volume["contributions"], *volume["covariances"])) == approx(1)
    assert not results["findings"]


@pytest.mark.parametrize("name", ["gas.N2", "export.N2", "gas_N2"])
def test_a_sweep_moves_the_gas(evaluated, name):
    composition = (
        "source: ref\nnormalise: true\nuncertainty: astm-d1945\ncomponents: {C1: 99 mol%, N2: 1 mol%}"
    )
    y, _ = evaluated(
        "y = molar_mass(gas)", composition, f"outputs: {{y: kg/kmol}}\nsweep: {{{name}: [0 mol%, 3 mol%]}}"
    )
    assert [point["value"] for point in y["sweep"]] == approx([16.04246, (99 * 16.04246 + 3 * 28.0134) / 102])


def test_a_total_takes_the_gas_from_each_row(project):
    files = {
        "project.yaml": """
            title: Test
            date: 2026-03-01
            references: {ref: A reference}
            totals:
              co2: {output: b.y, file: data/rows.csv, columns: {m: m, gas.C1: C1, gas.N2: N2}}
        """,
        "data/rows.csv": "m [kg],C1 [mol%],N2 [mol%]\n100,100,0\n200,90,10\n50,0,0\n",
        "compositions/export.yaml": "normalise: true\nuncertainty: astm-d1945\ncomponents: {C1: 99 mol%, N2: 1 mol%}",
        "budgets/b.yaml": "model: y = m * co2_per_mass(gas)\noutputs: {y: kg}" + GAS + "  m: 1 kg\n",
    }
    [period] = uncdoc.evaluate(project(files)).to_dict()["totals"]["co2"]["periods"]
    assert period["value"] == approx(44.0095 * (100 / 16.04246 + 180 / (0.9 * 16.04246 + 2.80134)))


@pytest.mark.parametrize(
    ("model", "components", "code", "words"),
    [
        ("molar_mass(gas)", "normalise: true\ncomponents: {C1: 0.9, N2: 0.1}", "composition-exact", "C1 and N2"),
        ("molar_mass(gas)", "normalise: true\ncomponents: {C1: 80 mol%, N2: 10 mol%}", "outside-validity", "missing"),
        ("molar_mass(gas)", "normalise: false\ncomponents: {C1: 99 mol%}", "outside-validity", "as given"),
        ("rho_reference(gas, t_1)", "normalise: false\ncomponents: {C1: 100 mol%}", "outside-validity", "nearest"),
        ("Z_gerg(t_1, p, gas)", "normalise: true\ncomponents: {C1: 0.999, neoC5: 0.001}", "outside-validity", "nC5"),
        ("Z_detail(t_1, p, gas)", "normalise: true\ncomponents: {C1: 0.6, He: 0.4}", "outside-validity", "He = 0.4"),
        ("Z_gerg(t_1, p, gas)", "normalise: true\ncomponents: {C1: 0.9, C7: 0.1}", "outside-validity", "not gas"),
    ],
)  # fmt: skip
def test_findings(evaluated, model, components, code, words):
    _, findings = evaluated(f"y = {model}", components, "  p: 20 bara\n")
    assert any(f["code"] == code and words in f["message"] for f in findings), findings


@pytest.mark.parametrize(
    ("model", "composition", "words"),
    [
        ("molar_mass(gas)", "components: {C1: 100 mol%}", "'normalise' is missing"),
        ("molar_mass(gas)", "normalise: true\ncomponents: {C6+: 100 mol%}", "not a component"),
        ("molar_mass(gas)", "normalise: true\ncomponents: {C1: 90, N2: 10}", "cannot be the mole fraction"),
        ("molar_mass(gas)", "normalise: true\ncomponents: {C1: 100 wt%}", "mole fractions"),
        ("molar_mass(gas)", "normalise: true\ncomponents: {C1: 0.5, methane: 0.5}", "twice"),
        ("molar_mass(gas)", "normalise: false\nuncertainty: astm-d1945\ncomponents: {C1: 1}", "divided by their sum"),
        ("molar_mass(gas)", TYPED + "correlation_matrix: [[1]]", "10 rows"),
        ("molar_mass(t_1)", TYPED, "takes a gas"),
        ("2 * gas", TYPED, "no single value"),
    ],
)  # fmt: skip
def test_refusals(evaluated, model, composition, words):
    with pytest.raises(uncdoc.ProjectError, match=words) as caught:
        evaluated(f"y = {model}", composition)
    assert len(caught.value.problems) <= 2
    assert all(problem.where.line for problem in caught.value.problems)


@pytest.mark.parametrize(
    ("fluid", "t", "bar", "is_gas"),
    [
        ({"C1": 1}, 112, 3, False),  # it boils at 1.04 bar
        ({"C1": 1}, 112, 0.9, True),
        ({"CO2": 1}, 247.15, 19, False),  # it boils at 16.3 bar
        ({"CO2": 1}, 247.15, 15, True),
        ({"CO2": 1}, 323.15, 150, True),
        ({"C1": 0.98, "H2O": 0.02}, 293.15, 50, False),
        ({key: x for key, (x, _) in RICH.items()}, 303.15, 150, True),
        ({key: x for key, (x, _) in RICH.items()}, 243.15, 50, False),
    ],
)
def test_a_state_that_is_not_gas(fluid, t, bar, is_gas):
    fractions = {name: np.float64(x) for name, x in fluid.items()}
    assert bool(not_gas(np.float64(t), np.float64(bar), fractions)) != is_gas


def test_a_gas_prints_as_one_table_and_one_row(project, cli, tmp_path):
    root = project(STATION)
    assert cli("build", root, "--format", "html", "--out", tmp_path / "out").status == 0
    html = next((tmp_path / "out").glob("*.html")).read_text()
    assert html.count("Normalised, mol %") == 1
    assert html.count("all the fractions of") == 3
    assert "Hg,C1" not in html
    assert json.loads((tmp_path / "out" / "results.json").read_text())["budgets"]["composition-export"]


def test_the_fractions_and_their_covariances_add_up_to_the_line_of_the_gas(project):
    page = markup.fromstring(draft(project(STATION)).html)
    line = page.xpath("//tr[contains(., 'all the fractions of')]/td[contains(@class, 'contribution')]")[0]
    table = page.xpath("//table[.//th='Covariances']")[0]
    *fractions, covariances = (re.sub(r"[\s()²]", "", cell.text) for cell in table.xpath(".//tr")[-1][1:])
    root = float(covariances.replace("−", "-"))
    variance = sum(float(cell.lstrip("−")) ** 2 for cell in fractions) + root * abs(root)
    assert variance**0.5 == approx(float(line.text), rel=0.03)


def test_a_gas_without_a_certificate_is_no_result_without_one(project):
    files = {
        "compositions/export.yaml": TYPED,
        "certificates/meter.yaml": "issuer: A laboratory\ncalibrated: 2026-01-05\ntraceable_to: SI\n"
        "results: {n: {value: 2 mol, expanded: 0.01 mol, k: 2}}\n",
        "budgets/b.yaml": "model: m = n * molar_mass(gas)\n"
        "inputs: {gas: {composition: export}, n: {certificate: meter}}\n",
    }
    verdicts = uncdoc.evaluate(project(files)).to_dict()["verdicts"]
    assert '"unbroken"' in json.dumps(verdicts)
