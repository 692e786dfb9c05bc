"""The two stations of the NFOGM Handbook of Uncertainty Calculations (revision 2, 2003)."""

import csv
import math
import shutil
from functools import cache
from pathlib import Path

import pytest
from fluids.flow_meter import differential_pressure_meter_solver

import uncdoc

PROJECTS = Path(__file__).parents[2] / "projects"
OIL, GAS = "turbine-oil-station", "orifice-gas-station"

# Recomputed from the handbook's inputs with GTC 1.5.2, and the tolerance of each.
RECOMPUTED = [
    (OIL, "line-temperature.T", "°C", "U", 0.156505, 0.0001),
    (OIL, "line-pressure.P", "barg", "U", 0.0156807, 0.00002),
    (OIL, "density.rho", "kg/m^3", "U", 0.307145, 0.0003),
    (OIL, "reference-density.rho_ref", "kg/m^3", "value", 811.43, 0.005),
    (OIL, "reference-density.rho_ref", "kg/m^3", "U", 1.1827, 0.0001),
    (OIL, "k-factor.K", "1/m^3", "value", 3138.8875, 0.0001),
    (OIL, "k-factor.K", "1/m^3", "U", 4.9469, 0.0001),
    (OIL, "flow.Q", "Sm3/h", "U_relative", 0.002195, 0.000001),
    (GAS, "line-temperature.T", "°C", "U", 0.152944, 0.0001),
    (GAS, "line-pressure.P", "bara", "U", 0.0839382, 0.0001),
    (GAS, "differential-pressure.dP", "mbar", "U", 0.424293, 0.0003),
    (GAS, "density.rho", "kg/m^3", "U", 0.156075, 0.0003),
    (GAS, "diameters.beta", "1", "U_relative", 0.0040609, 0.00001),
    (GAS, "flow.q_m", "kg/h", "value", 299999, 1),
    (GAS, "flow.q_m", "kg/h", "U_relative", 0.005493, 0.000001),
]
# As printed in the handbook's tables 3.23 and 5.14 to 5.17.
PRINTED = [
    (OIL, "flow.Q", "Sm3/h", "value", 1000, 0.005),
    (GAS, "diameters.D", "mm", "U", 1.778, 0.0005),
    (GAS, "diameters.d", "mm", "U", 0.1866, 0.0001),
    (GAS, "expansibility.epsilon", "1", "value", 0.998884, 5e-7),
    (GAS, "expansibility.epsilon", "1", "U", 9.81e-5, 5e-8),
]
# The variances that two oil runs share, from tables 3.20 and 3.23.
OIL_EQUIPMENT = 0.319**2 * (0.363 + 0.0551) + 0.00462  # prover volume and temperature; density
OIL_CORRECTIONS = 0.561 + 0.0224


@cache
def results(project):
    return uncdoc.evaluate(PROJECTS / project).to_dict()


@pytest.fixture(scope="module")
def with_other_runs(tmp_path_factory):
    """The results of a station with the handbook's ideal second run, which shares nothing with the first."""

    @cache
    def evaluate(project):
        folder = shutil.copytree(PROJECTS / project, tmp_path_factory.mktemp("runs") / project)
        shutil.copytree(Path(__file__).parent / "other-runs" / project, folder, dirs_exist_ok=True)
        return uncdoc.evaluate(folder).to_dict()

    return evaluate


def entry(evaluated, output):
    budget, name = output.split(".")
    return evaluated["budgets"][budget]["outputs"][name]


def relative(evaluated, output):
    return entry(evaluated, output)["U_relative"]


@pytest.fixture
def edited(tmp_path):
    """The results of a project in which each (file, old, new) has been replaced."""

    def evaluate(project, *edits):
        folder = shutil.copytree(PROJECTS / project, tmp_path / project)
        for name, old, new in edits:
            text = (folder / name).read_text(encoding="utf-8")
            assert old in text
            (folder / name).write_text(text.replace(old, new), encoding="utf-8")
        return uncdoc.evaluate(folder).to_dict()

    return evaluate


@pytest.mark.parametrize(
    ("project", "output", "unit", "field", "expected", "tolerance"), RECOMPUTED + PRINTED
)
def test_handbook_figures(project, output, unit, field, expected, tolerance):
    result = entry(results(project), output)
    assert result["unit"] == unit
    assert result[field] == pytest.approx(expected, abs=tolerance)


def test_discharge_coefficient(edited):
    changed = edited(
        GAS, ("budgets/flow.yaml", "  C: Discharge coefficient\noutputs:\n", 'outputs:\n  C: "1"\n')
    )
    assert entry(changed, "flow.C")["value"] == pytest.approx(0.60266, abs=0.000005)


def test_reference_density_has_the_implicit_sensitivities():
    direct = entry(results(OIL), "reference-density.rho_ref")["sensitivities"]
    density = entry(results(OIL), "density.rho")["sensitivities"]
    both_paths = [direct[name] + direct["rho"] * density[name] for name in ("T_d", "P_d")]
    assert both_paths == pytest.approx([0.733, -0.113], abs=0.0005)
    assert (direct["rho"], direct["P_d"]) == pytest.approx((0.960, -0.0841), rel=0.002)  # table 3.18


@pytest.mark.parametrize(
    ("project", "output", "one_run"),
    [(OIL, "sums.Q_independent", 0.002195), (GAS, "sums.q_independent", 0.005493)],
)
def test_independent_runs_average_out(with_other_runs, project, output, one_run):
    assert relative(with_other_runs(project), output) == pytest.approx(one_run / math.sqrt(2), abs=1e-6)


def two_runs(flow, variance, shared):
    return 2 * math.sqrt(2 * variance + 2 * shared) / (2 * flow)


def test_oil_runs_with_errors_in_common(with_other_runs):
    """By hand from the variances in tables 3.20 and 3.23."""
    common = relative(with_other_runs(OIL), "sums.Q_common")
    station = relative(results(OIL), "station.Q_station")
    assert common == pytest.approx(two_runs(1000, 1.097**2, OIL_EQUIPMENT), abs=3e-6)
    assert station == pytest.approx(two_runs(1000, 1.097**2, OIL_EQUIPMENT + OIL_CORRECTIONS), abs=3e-6)


def test_gas_runs_with_errors_in_common():
    """By hand: discharge coefficient and density, from table 5.19."""
    expected = two_runs(300_000, (0.005493 * 150_000) ** 2, 5.62e5 + 2.05e4)
    assert relative(results(GAS), "station.q_station") == pytest.approx(expected, abs=3e-6)


def test_oil_sweep_steps_with_the_model_uncertainty():
    sweep = {
        point["at"]["line-temperature.T_ind"]: point["U"] / point["value"]
        for point in entry(results(OIL), "flow.Q")["sweep"]
    }
    for t, step in ((40, 0.0005), (40.1, 0.0015), (65, 0.0015), (65.1, 0.0025)):
        assert sweep[t] == pytest.approx(math.sqrt(0.002195**2 - 0.0015**2 + step**2), abs=1e-5)


@pytest.mark.parametrize("project", [OIL, GAS])
def test_both_regulations_are_met_without_findings(project):
    requirements = results(project)["requirements"]
    assert {r["rule"].partition(".")[0] for r in requirements} == {"norway-2001", "norway-2023"}
    assert {r["verdict"] for r in requirements} == {"met"}
    assert results(project)["findings"] == []


@pytest.mark.parametrize("project", [OIL, GAS])
def test_every_instrument_is_judged_on_a_certificate_of_its_own(project):
    tags = {path.stem for path in (PROJECTS / project / "instruments").iterdir()}
    judged = {r.get("certificate", "").partition(".")[0] for r in results(project)["requirements"]}
    assert {f"{tag}-2025" for tag in tags} <= judged


def test_lowest_differential_pressure_that_meets_one_percent():
    (requirement,) = (r for r in results(GAS)["requirements"] if r["rule"] == "norway-2001.gas")
    ((lowest, highest),) = requirement["sweep"][0]["met"]
    assert (lowest, highest) == pytest.approx((25.3, 550), abs=0.05)


def month(project):
    """The rows of the operating data, and the total that uncdoc makes of them."""
    lines = (PROJECTS / project / "data" / "illustrative-february.csv").read_text("utf-8").splitlines()
    (period,) = results(project)["totals"]["month"]["periods"]
    assert period["complete"]
    return [[float(cell) for cell in row[1:]] for row in csv.reader(lines[1:])], period


def test_oil_month_by_hand():
    rows, total = month(OIL)
    runs = [[*row[:4], row[7]] for row in rows] + [[*row[4:7], row[3], row[8]] for row in rows]
    alpha, days = 613.97226 / 811.4313**2, []
    for rate, t, p, water, pulses in runs:
        c_tl = math.exp(-alpha * (t - 15) * (1 + 0.8 * alpha * (t - 15)))
        f = 1e-4 * math.exp(-1.6208 + 0.00021592 * t + (0.87096 + 0.0042092 * t) / 0.8114313**2)
        net = 86_400 * rate / (3138.8875 * pulses / 90092) * c_tl / (1 - f * p) * (1 - water / 100)
        days.append((net, net * (0.0025 if t > 65 else 0.0015)))
    volume, model = map(sum, zip(*days, strict=True))
    assert total["value"] == pytest.approx(volume, rel=1e-7)
    # The month has the errors of two runs at one point, and that of the water. Only the repeatability averages
    # out, over seven provings of each meter.
    both = two_runs(1000, 1.097**2, OIL_EQUIPMENT + OIL_CORRECTIONS)
    expected = math.sqrt(both**2 - 0.0015**2 + (model / volume) ** 2 + 0.0005**2 - 0.0002**2 / 2 * 6 / 7)
    assert total["U_relative"] == pytest.approx(expected, abs=3e-6)


def test_gas_month_agrees_with_fluids():
    rows, total = month(GAS)
    sound = (1 + (0.021 / (650e-6 * 350)) ** 2) / (1 + (0.021 / (650e-6 * 415.24)) ** 2)
    runs = [(row[:3], row, 0.4445, 0.266184) for row in rows]
    runs += [(row[5:], row, 0.44448, 0.266176) for row in rows]
    tonnes = 0
    for (dp, t, p), (_, t_a, _, rho_u, t_d, *_), pipe, bore in (run for run in runs if run[0][0]):
        rho_t = rho_u * (1 - 1.36e-5 * (t_d - 20)) + 8.44e-4 * (t_d - 20)
        tonnes += 3.6 * differential_pressure_meter_solver(
            D=pipe * (1 + 3.5e-6 * (t - 15)),
            D2=bore * (1 + 1.6e-5 * (t - 15)),
            rho=rho_t * sound * (t_d + 273.15) / (t_a + 273.15) * 0.99384,
            P1=1e5 * p,
            P2=1e5 * p - 100 * dp,
            mu=1.05e-5,
            k=1.18,
            taps="flange",
        )
    assert total["value"] == pytest.approx(tonnes, rel=1e-8)
    both = two_runs(300_000, (0.005493 * 150_000) ** 2, 5.62e5 + 2.05e4)
    assert total["U_relative"] == pytest.approx(both, abs=1e-5)


# The remaining tests hold the figures that the projects' text quotes for other assumptions.


def test_oil_with_one_model_error_at_densitometer_and_meter(edited):
    file = "budgets/reference-density.yaml"
    changed = edited(
        OIL,
        (file, "U_C_tl(T_d)\n", "U_C_tl(T_d)\n      shared: thermal expansion of the oil\n"),
        (file, "U_C_pl(P_d), k: 2", "U_C_pl(P_d), k: 2, shared: compressibility of the oil"),
    )
    assert relative(changed, "flow.Q") == pytest.approx(0.002102, abs=1e-6)


def test_oil_with_other_transmitters_while_proving(edited):
    changed = edited(OIL, ("budgets/k-factor.yaml", "t-101", "t-201"))
    assert relative(changed, "flow.Q") == pytest.approx(0.002206, abs=1e-6)


def test_oil_just_misses_the_net_limit_above_65_degrees(edited):
    changed = edited(OIL, ("budgets/line-temperature.yaml", "65 °C", "66 °C"))
    gross, water = relative(changed, "flow.Q"), 0.0005 / 0.998
    assert gross < 0.003 < math.hypot(gross, water)


def test_gas_with_the_static_pressure_effect(edited):
    row = "  - {name: static pressure, expanded: 0.1 % of reading, per: 69 bar, over: 99 bar, k: 3}\n"
    changed = edited(GAS, ("instruments/pdt-101.yaml", "uncertainty:\n", f"uncertainty:\n{row}"))
    effect = 2 / 3 * 0.001 * 99 / 69
    assert entry(changed, "differential-pressure.dP")["U"] == pytest.approx(
        math.hypot(0.424293, 329.5 * effect), abs=1e-5
    )
    assert relative(changed, "flow.q_m") == pytest.approx(math.hypot(0.005493, effect / 2), abs=1e-6)
    (loop,) = (r for r in changed["requirements"] if r["rule"] == "norway-2001.differential-pressure")
    assert loop["U_relative"] == pytest.approx(0.00299, abs=5e-6)
    assert {r["verdict"] for r in changed["requirements"]} == {"met"}


def test_gas_with_one_error_in_the_diameters_of_both_runs(edited):
    file = "budgets/diameters.yaml"
    changed = edited(
        GAS,
        (file, "expanded: 0.4 %\n", "expanded: 0.4 %\n      shared: pipe\n"),
        (file, "expanded: 0.07 %\n", "expanded: 0.07 %\n      shared: bore\n"),
    )
    # Nearly all of one run's variance is then common: all but that of its differential pressure.
    own = 0.424293 / 329.5 / 2
    assert relative(changed, "station.q_station") == pytest.approx(
        math.sqrt(0.005493**2 - own**2 / 2), abs=1e-5
    )
    assert round(relative(changed, "station.q_station"), 5) == 0.00547


def test_gas_viscosity_is_negligible(edited):
    changed = edited(GAS, ("budgets/flow.yaml", "1.05e-5 Pa s", "1.155e-5 Pa s"))
    assert entry(changed, "flow.q_m")["value"] == pytest.approx(299_999, rel=1e-4)


def test_oil_month_with_one_linearity_error_in_both_meters(edited):
    """Each run has about half of the month, so the covariance adds 2 × (0.15 % / 2)² to U²."""
    changed = edited(
        OIL, ("budgets/k-factor.yaml", "expanded: 0.15 %\n", "expanded: 0.15 %\n        shared: curve\n")
    )
    (apart,) = results(OIL)["totals"]["month"]["periods"]
    (common,) = changed["totals"]["month"]["periods"]
    by_hand = math.sqrt((2 * apart["u"] / apart["value"]) ** 2 + 2 * 0.00075**2)
    assert 2 * common["u"] / common["value"] == pytest.approx(by_hand, abs=2e-5)
    assert round(by_hand, 4) == 0.0024
    assert {r["verdict"] for r in changed["requirements"]} == {"met"}
