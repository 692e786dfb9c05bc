"""CMCs against hand calculations."""

import math
import textwrap

import numpy as np
import pytest

import uncdoc
from uncdoc.amounts.meaning import Beside
from uncdoc.amounts.reader import AmountReader
from uncdoc.assessment.cmc.claims import ResultAt
from uncdoc.assessment.dossier import assess
from uncdoc.errors import Invalid, Problems
from uncdoc.evaluation.evaluate import evaluate_project
from uncdoc.expression.units import parse_unit
from uncdoc.project.load import load_project

BUDGETS = {
    # U = 2 √(0.03² + 0.04² + (0.0004 L/mm)²) µm
    "gauge": """
        model: l = L + d
        outputs: {l: mm}
        inputs:
          L: {value: 50 mm, uncertainty: {standard: 0.4 ppm}}
          d:
            value: 0 µm
            uncertainty: [{name: comparator, standard: 0.03 µm}, {name: flatness, standard: 0.04 µm}]
    """,
    # U = √(0.04² + (1/Q)² + (0.002 p)²) %, with Q in m³/h and p in bar
    "meter": """
        model: e = e0 + q0 / Q + c * p
        outputs: {e: "%"}
        constants: {Q: 50 m3/h, p: 0 bar}
        inputs:
          e0: {value: 0 %, uncertainty: {standard: 0.02 %}}
          q0: {value: 0 m3/h, uncertainty: {standard: 0.005 m3/h}}
          c: {value: 0 %/bar, uncertainty: {standard: 0.001 %/bar}}
    """,
    # U = 0.2 (1 + 1/(1 + ((x - 37.123)/0.05)²)) V: a peak of 0.4 V, narrower than a step of the first grid
    "peak": """
        model: y = a * (1 + 1 / (1 + ((x - 37.123) / 0.05)^2))
        constants: {x: 1}
        inputs:
          a: {value: 1 V, uncertainty: {standard: 0.1 V}}
    """,
}
GAUGE = "output: gauge.l\nunit: µm\nrange: {L: {from: 0 mm, to: 100 mm}}\n"
METER = "output: meter.e\nrange: {Q: {from: 5 m3/h, to: 200 m3/h}}\n"
MM, PER_CENT = parse_unit("mm"), parse_unit("%")


def result(values, unit):
    return ResultAt(AmountReader(Beside(unit)), np.asarray(values, dtype=float))


@pytest.fixture
def scope(project):
    def write(entry, **files):
        body = textwrap.indent(textwrap.dedent(entry).strip(), "    ")
        head = "title: T\ndate: 2026-03-01\ncmc:\n  c:\n    quantity: Something\n"
        named = {name.replace("_", "/", 1).replace("_", "."): text for name, text in files.items()}
        budgets = {f"budgets/{name}.yaml": text for name, text in BUDGETS.items() if name in entry}
        return project({"project.yaml": f"{head}{body}\n", **budgets, **named})

    return write


@pytest.fixture
def cmc(scope):
    def evaluate(entry, **files):
        results = uncdoc.evaluate(scope(entry, **files)).to_dict()
        findings = [finding for finding in results["findings"] if finding["code"].startswith("cmc")]
        return results["cmc"]["c"] | {"findings": findings, "budgets": results["budgets"]}

    return evaluate


@pytest.fixture
def capability(scope):
    def load(entry, **files):
        problems = Problems()
        loaded = load_project(scope(entry, **files), problems)
        dossier = assess(loaded, evaluate_project(loaded, problems), problems)
        problems.raise_any()
        return dossier.capabilities.get("c")

    return load


def test_a_value_is_the_largest_in_the_range_rounded_up(cmc):
    (part,) = cmc(GAUGE)["ranges"]
    assert part["largest"]["U"] == pytest.approx(math.hypot(0.1, 0.08))
    assert part["largest"]["at"] == {"L": 100}
    assert part["computed"] == "0.13 µm"


def test_ranges_and_a_relative_unit(cmc):
    found = cmc("output: gauge.l\nunit: ppm\nrange: {L: [10 mm, 50 mm, 0.1 m]}")
    # At 10 mm: 0.1003 µm is 10.03 ppm. Just above 50 mm: 0.1077 µm is 2.154 ppm.
    assert [part["computed"] for part in found["ranges"]] == ["11 ppm", "2.2 ppm"]
    assert found["relative"]


@pytest.mark.parametrize(
    ("entry", "formula"),
    [
        (GAUGE + "form: root-sum-square", "Q[0.10 µm, 0.00080 µm/mm * L]"),
        (METER + "form: root-sum-square", "Q[0.040 %, 1.0 % m^3/h / Q]"),
    ],
)
def test_a_formula_of_the_budgets_own_shape_is_recovered_and_can_be_declared(cmc, entry, formula):
    assert cmc(entry)["ranges"][0]["computed"] == formula
    declared = cmc(f"{entry}\ndeclared: {formula}")
    assert declared["status"] == "supported"
    assert declared["ranges"][0]["closest"]["ratio"] == pytest.approx(1)


@pytest.mark.parametrize("form", ["linear", "root-sum-square", "value", "graph"])
def test_no_form_lies_below_the_budget(capability, form):
    found = capability(f"output: peak.y\nrange: {{x: [1, 100]}}\nform: {form}")
    x = np.union1d(np.linspace(1, 100, 5001), np.linspace(37, 37.25, 2501))
    true = 0.2 * (1 + 1 / (1 + ((x - 37.123) / 0.05) ** 2))
    ratio = found.U({"x": x}, result(np.ones_like(x), parse_unit("V"))) / true
    assert 1 - 1e-9 <= ratio.min() < 1.06


def test_a_line_covers_a_convex_budget_closely(capability):
    length = np.linspace(0, 100, 1001)
    stated = capability(GAUGE + "form: linear").U({"L": length / 1e3}, result(length / 1e3, MM)) * 1e6
    assert np.all(stated >= np.hypot(0.1, 0.0008 * length) * (1 - 1e-9))
    assert stated[[0, -1]] == pytest.approx([0.1, 0.129])  # the chord's slope 0.0002806, rounded up


@pytest.mark.parametrize(
    "entry", ["declared: 0.399 V\nrange: {x: [1, 100]}", "form: matrix\nrange: {x: [1, 50, 100]}"]
)
def test_a_peak_between_the_points_is_found(cmc, entry):
    found = cmc("output: peak.y\n" + entry)
    closest = found["ranges"][0]["closest"]
    assert (closest["at"]["x"], closest["U"]) == pytest.approx((37.123, 0.4), abs=1e-4)
    assert [finding["code"] for finding in found["findings"]] == ["cmc-below-budget"]


def test_a_claim_is_compared_unrounded_at_the_worst_corner(cmc):
    # √(0.04² + 0.2² + 0.04²) = 0.20785
    entry = "output: meter.e\nrange: {Q: [5 m3/h, 200 m3/h], p: [1 bar, 20 bar]}\ndeclared: "
    assert cmc(entry + "0.2079 %")["status"] == "supported"
    (finding,) = cmc(entry + "0.2078 %")["findings"]
    assert "Q = 5 m3/h, p = 20 bar" in finding["message"]
    assert finding["where"] == "project.yaml:8"


PARTS = (
    METER
    + "declared:\n  - {from: %s m3/h, to: 200 m3/h, U: 0.06 %%}\n  - {from: 5 m3/h, to: 20 m3/h, U: 0.21 %%}"
)


def test_each_declared_part_is_judged_on_its_own(cmc):
    found = cmc(PARTS % 20)
    assert [part["closest"]["U"] for part in found["ranges"]] == pytest.approx([0.20396, 0.06403], abs=1e-5)
    assert [finding["where"] for finding in found["findings"]] == ["project.yaml:9"]


def test_look_up_at_limits_and_outside(capability):
    flow = np.array([4.99, 5, 20, 20.01, 200, 200.1]) / 3600
    stated = capability(PARTS % 20).U({"Q": flow}, result(np.zeros_like(flow), PER_CENT))
    np.testing.assert_allclose(100 * stated, [np.nan, 0.21, 0.21, 0.06, 0.06, np.nan])


@pytest.mark.parametrize(
    ("declared", "unit", "expected"),
    [
        ("0.02 %", "%", 2e-4),
        ("0.02 %", "mm", 2e-4 * 0.05),
        ("5 µm/m", "mm", 5e-6 * 0.05),
        ("1 µm + 20 ppm of L", "mm", 2e-6),
        ("Q[3 µm, 0.08 µm/mm * L]", "mm", 5e-6),
        ("0,5 µm + 100 µm mm / L", "mm", 2.5e-6),
        ("2 µm or 0.01 % of reading, whichever is greater", "mm", 5e-6),
    ],
)
def test_ways_to_declare(capability, declared, unit, expected):
    found = capability(f"range: {{L: [1 mm, 1 m]}}\ndeclared: {declared}")
    assert found.status == "declared only"
    assert found.U({"L": np.array([0.05])}, result([-0.05], parse_unit(unit))) == pytest.approx([expected])


def test_a_formula_in_celsius_uses_the_celsius_number(capability):
    found = capability("range: {t: [-40 °C, 100 °C]}\ndeclared: 0.03 K + 0.001 K/°C * t")
    t = np.array([233.15, 273.15, 373.15])
    assert found.U({"t": t}, result(t, parse_unit("°C"))) == pytest.approx([0.07, 0.03, 0.13])


def test_look_up_refuses_what_does_not_suit(capability):
    found = capability("range: {L: [1 mm, 1 m]}\ndeclared: 1 µm")
    with pytest.raises(Invalid, match="depends on L"):
        found.U({}, result([1], MM))
    with pytest.raises(Invalid, match="does not convert"):
        found.U({"L": np.ones(1)}, result([1], parse_unit("kg")))


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ("omit: d.flatness", math.hypot(0.06, 0.04)),
        ("omit: [gauge.d]", 0.04),
        ("set: {L: 0.1 m}", math.hypot(0.1, 0.08)),
        ("uncertainty: {d.flatness: {expanded: 0.02 µm, k: 2}}", math.hypot(0.06, 0.02, 0.04)),
    ],
)
def test_best_device_reaches_up_the_chain_and_leaves_the_budget_alone(cmc, change, expected):
    change = change.replace("{d.", "{gauge.d.").replace(": d.", ": gauge.d.")
    later = "model: z = l\ninputs: {l: {from: gauge.l}}"
    found = cmc(
        f"output: b.z # gauge\nunit: µm\nbest_device: {{description: Best, {change}}}", budgets_b_yaml=later
    )
    assert found["ranges"][0]["largest"]["U"] == pytest.approx(expected)
    assert found["budgets"]["b"]["outputs"]["z"]["U"] == pytest.approx(math.hypot(0.1, 0.04) / 1e3)


@pytest.mark.parametrize(
    ("coverage", "dof", "k"),
    [  # GUM table G.2
        ("{k: 1}", "inf", 2),
        ("{k: 3}", 4, 2.87),
        ("{probability: 99 %}", "inf", 2),
        ("{probability: 95 %}", "inf", 1.96),
        ("{k: 2}", 100, 2),
        ("{k: 2}", 4, 2.78),
    ],
)
def test_coverage_is_about_95_per_cent(cmc, coverage, dof, k):
    budget = f"model: y = x\ninputs: {{x: {{value: 1, uncertainty: {{standard: 1, dof: {dof}}}}}}}"
    budget += f"\ncoverage: {coverage}"
    assert cmc("output: b.y", budgets_b_yaml=budget)["ranges"][0]["largest"]["U"] == pytest.approx(
        k, abs=0.005
    )


TABLE = "output: meter.e\npoints: {file: data/t.csv, axes: [Q, p], declared: CMC}"
CELLS = "Q (m3/h),p (bar),CMC (%)\n10,0,0.11\n10,20,0.12\n50,0,0.05\n50,20,0.05\n100,0,0.045\n100,20,\n"


def test_a_matrix_from_a_table(cmc, capability):
    found = cmc(TABLE, data_t_csv=CELLS)
    assert len(found["cells"]) == 5
    assert found["cells"][3] == {
        "at": {"Q": 50, "p": 20},
        "U": pytest.approx(0.06),
        "declared": pytest.approx(0.05),
    }
    assert "in 1 of its cells" in found["findings"][0]["message"]
    at = {"Q": np.array([10, 30, 30, 70, 70, 100]) / 3600, "p": np.array([0, 0, 5, 0, 5, 20]) * 1e5}
    stated = capability(TABLE).U(at, result(np.zeros_like(at["Q"]), PER_CENT))
    np.testing.assert_allclose(100 * stated, [0.11, 0.11, 0.12, 0.05, np.nan, np.nan])


COMPARISON = {"comparisons_key_yaml": 'results: data/r.csv\nunit: "%"\npoints: flow'}
CITED = "range: {Q: [5 m3/h, 200 m3/h]}\ndeclared: 0.05 %\nevidence: {comparison: key, lab: A, columns: {Q: flow}}"


@pytest.mark.parametrize(
    ("rows", "bearings", "verdict", "codes"),
    [
        ([(1000, 0.01, 0.025)], ["supports"], "supports", []),
        ([(1000, 0.01, 0.025), (2000, 0, 0.03)], ["supports", "larger"], "supports in part", []),
        ([(1000, 0.01, 0.025), (5000, 0, 0.02)], ["supports", "outside"], "supports", []),
        ([(5000, 0.3, 0.02)], ["discrepant"], "discrepant", ["cmc-evidence-discrepant"]),
        ([(1000, 0.3, 0.02)], ["discrepant"], "discrepant", ["cmc-evidence-discrepant"]),
        ([(1000, 0, 0.03)], ["larger"], "does not test the claim", ["cmc-evidence-weak"]),
    ],
)
def test_evidence(cmc, rows, bearings, verdict, codes):
    table = "lab,flow (L/min),value,u\n" + "".join(
        f"A,{q},{e},{u}\nB,{q},0,0.02\nC,{q},0,0.02\n" for q, e, u in rows
    )
    found = cmc(CITED, data_r_csv=table, **COMPARISON)
    assert [result["bearing"] for result in found["evidence"][0]["results"]] == bearings
    assert found["evidence"][0]["verdict"] == verdict
    assert [finding["code"] for finding in found["findings"]] == codes


def test_agreement_with_a_poor_reference_is_no_support(cmc):
    table = "lab,flow (L/min),value,u\nA,1000,0.01,0.02\nB,1000,0,0.2\n"
    poor = COMPARISON["comparisons_key_yaml"] + "\nmethod: reference-laboratory\nreference: B"
    found = cmc(CITED, data_r_csv=table, comparisons_key_yaml=poor)
    assert found["evidence"][0]["results"][0]["bearing"] == "coarse"


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("method: None", "neither computed nor declared"),
        ("output: gauge.L", "project.yaml:6: There is no result 'gauge.L'. Did you mean 'gauge.l'"),
        ("output: gauge.l\nrange: {L: {from: 1 mm}}", "no open intervals"),
        ("output: gauge.l\nrange: {L: [2 mm, 1 mm]}", "do not rise"),
        ("output: gauge.l\nrange: {L: [1 kg, 2 kg]}", "does not convert"),
        ("output: gauge.l\nrange: {L: [1, 2 mm]}", "has no unit"),
        ("output: gauge.l\nrange: {X: [1 mm, 2 mm]}", "'X' is not an input"),
        ("output: gauge.l\nform: linear", "needs a range"),
        ("output: gauge.l\nform: matrix", "one or two axes"),
        ("output: gauge.l\nunit: kg", "does not convert"),
        ("output: gauge.l\nunit: ppm\nrange: {L: [-1 mm, 2 mm]}", "about zero"),
        (GAUGE + "declared: <1 µm", "definite value"),
        (GAUGE + "declared: 1 µm to 2 µm", "definite value"),
        (GAUGE + "declared: 1 µm + 2 ppm of X", "not in its range"),
        (GAUGE + "declared: 1 µm mm / L", "divides by zero"),
        (GAUGE + "declared: 0 µm", "is zero"),
        (GAUGE + "best_device: {description: B, omit: d.flatnes}", "Did you mean 'flatness'"),
        (GAUGE + "best_device: {description: B, set: {L: 1 mm}}", "varies over"),
        (GAUGE + "best_device: {description: B, omit: [d, L]}", "no uncertainty"),
        (METER + "declared: 0.05", "without a unit"),
        (METER + "declared: {from: 5 m3/h, to: 100 m3/h, U: 1 %}", "but the range of 'Q'"),
        (METER + "evidence: {comparison: nil, lab: A}", "no comparison 'nil'"),
        (PARTS % 25, "gap from 20 m3/h to 25 m3/h"),
        (PARTS % 15, "overlap from 15 m3/h to 20 m3/h"),
        ("output: meter.e\nrange: {Q: [0 m3/h, 1 m3/h]}", "At Q = 0 m3/h of the CMC"),
    ],
)
def test_refusals(cmc, entry, message):
    with pytest.raises(uncdoc.ProjectError) as caught:
        cmc(entry)
    assert message in str(caught.value)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (CELLS + "10,0,0.2\n", "t.csv:8: Column 'Q (m3/h)': line 2 has the same point"),
        (CELLS + "20,,0.2\n", "t.csv:8: Column 'p (bar)': the cell is empty"),
        (CELLS + "20,0,0\n", "not above zero"),
        (CELLS.replace(" (m3/h)", ""), "The column 'Q' has no unit"),
        (CELLS.replace(" (%)", ""), "without a unit"),
    ],
)
def test_faulty_tables(cmc, table, message):
    with pytest.raises(uncdoc.ProjectError) as caught:
        cmc(TABLE, data_t_csv=table)
    assert message in str(caught.value)


def test_the_document_prints_the_claim_the_device_and_text_as_text(scope, cli, tmp_path):
    root = scope(
        GAUGE + "declared: 0.120 µm\nitem: <b>Blocks\nbest_device: {description: <i>New, omit: d.flatness}"
    )
    assert cli("build", root, "--format", "html", "--out", tmp_path / "out").status == 0
    html = (tmp_path / "out" / "report.html").read_text(encoding="utf-8").replace("\u00a0", " ")
    for expected in (
        "0.120 µm",
        "at most 0.10 µm",
        'flatness</td><td data-label="In the budget">0.04 µm',
        "left out",
        "&lt;b&gt;Blocks",
        "&lt;i&gt;New",
    ):
        assert expected in html
    assert "<b>Blocks" not in html


def test_the_document_lists_the_inputs_of_each_cell(scope, cli, tmp_path):
    entry = "output: meter.e\npoints: {file: data/t.csv, axes: Q, inputs: p}"
    root = scope(entry, data_t_csv="Q (m3/h),p (kPa)\n50,2000\n80,\n10,1250\n")
    assert cli("build", root, "--format", "html", "--out", tmp_path / "out").status == 0
    html = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    # √(0.04² + 0.1² + 0.025²) = 0.1106, rounded up
    for row in (("10", "0.12"), ("50", "0.060"), ("80", "–"), ("10", "12.5"), ("50", "20")):
        assert "<tr><td>{}</td><td>{}</td></tr>".format(*row) in html
