import math

import pytest

# Worked examples of API MPMS 11.1-2004, 11.1.6.1 and 11.1.6.2, as quoted in public test files.
EXAMPLES = [
    ("crude", 946.918739324112, -27.7, 0, 1.033011591958, 1.0),
    ("crude", 1163.4630781893, 301.93, 1500, 0.938051116886, 1.006460852301),
    ("refined", 936.784387011266, 48.04, -7.3, 1.00485806899, 1.0),
    ("crude", 832.048516184234, 80.3, -5, 0.989966310837, 1.0),
    ("crude", 663.445062852402, -57.95, 113.5, 1.08842974169, 1.000685369884),
    ("refined", 787.507922593917, 25.3, 267, 1.018381017381, 1.001443772976),
    ("refined", 770.34979425206, 139, 100, 0.948677079691, 1.000911753995),
]


@pytest.mark.parametrize(("group", "rho", "t", "p", "c_tl", "c_pl"), EXAMPLES)
def test_api_2004_examples(call, group, rho, t, p, c_tl, c_pl):
    temperature = call(f"C_tl_{group}_60F", rho, f"{t} °F")
    pressure = call(f"C_pl_{group}_60F", rho, f"{t} °F", f"{p} psig", "0 barg")
    assert (temperature.value, pressure.value) == pytest.approx((c_tl, c_pl), abs=1e-12)
    assert temperature.breaches == pressure.breaches == []


@pytest.mark.parametrize(("group", "rho"), [("crude", 850), ("refined", 810), ("lube", 880)])
def test_api_2004_is_one_at_its_base(call, group, rho):
    assert call(f"C_tl_{group}_60F", rho, "60 °F").value == pytest.approx(1, abs=1e-9)


@pytest.mark.parametrize(
    ("group", "rho", "alpha"), [("lube", 880, 0.34878 / 880), ("refined", 810, 330.301 / 810**2)]
)
def test_api_2004_groups_without_a_worked_example(call, group, rho, alpha):
    """The 1980 form by hand, which the change of temperature scale moves by 1e-5."""
    expected = math.exp(-alpha * 60 * (1 + 0.8 * alpha * 60))
    assert call(f"C_tl_{group}_60F", rho, "120 °F").value == pytest.approx(expected, abs=2e-5)


@pytest.mark.parametrize(
    ("old", "new", "rho"),
    [
        ("crude", "crude", 850),
        ("gasoline", "refined", 730),
        ("jet", "refined", 810),
        ("fuel_oil", "refined", 900),
    ],
)
def test_the_two_editions_agree(call, old, new, rho):
    """Their constants were published apart, for °C and for °F, so a slip in either would show."""
    at_15 = call(f"C_tl_{new}_60F", rho, "15 °C").value
    c_tl = call(f"C_tl_{new}_60F", rho, "50 °C").value / at_15
    c_pl = call(f"C_pl_{new}_60F", rho, "50 °C", "30 barg", "2 barg").value
    assert call(f"C_tl_{old}", rho * at_15, "50 °C").value == pytest.approx(c_tl, abs=2e-5)
    assert call("C_pl", rho * at_15, "50 °C", "30 barg", "2 barg").value == pytest.approx(c_pl, abs=1e-5)


def test_nfogm_reference_density(call):
    """Table 3.18: 776.0 kg/m³ at 63 °C and 17.5 barg is 811.24 kg/m³."""
    c_tl = call("C_tl_crude", 811.24, "63 °C").value
    c_pl = call("C_pl", 811.24, "63 °C", "17.5 barg", "101.325 kPaa").value
    assert 776.0 / (c_tl * c_pl) == pytest.approx(811.24, abs=0.005)


def test_vapour_pressure_counts_only_above_the_atmosphere(call):
    def c_pl(p, p_e):
        return call("C_pl", 800, "20 °C", p, p_e)

    assert c_pl("10 barg", "0.3 bara").value == c_pl("10 barg", "0 barg").value
    assert c_pl("10 barg", "4 barg").value == pytest.approx(c_pl("6 barg", "0 barg").value, rel=1e-14)
    assert c_pl("3 barg", "4 barg").breaches == ["Delta_p = -100 kPa is below 0 kPa"]


@pytest.mark.parametrize(
    ("name", "at", "percent"),
    [
        *(("U_C_tl", t, 0.05) for t in ("0 °C", "40 °C", "104 °F")),
        *(("U_C_tl", t, 0.15) for t in ("40.01 °C", "65 °C", "338.15 K", "149 °F")),
        *(("U_C_tl", t, 0.25) for t in ("65.01 °C", "90 °C")),
        ("U_C_tl", "120 °C", 0.35),
        *(("U_C_pl", p, 0.03) for p in ("18 barg", "34.47 barg", "35 bara")),
        *(("U_C_pl", p, 0.08) for p in ("34.5 barg", "68.95 barg")),
        ("U_C_pl", "103.42 barg", 0.13),
    ],
)
def test_model_uncertainties_step_just_above_each_entry(call, name, at, percent):
    assert call(name, at).value == pytest.approx(percent / 100)
    assert call(name, at).breaches == []


def test_outside_the_tables(call):
    assert call("U_C_tl", "130 °C").breaches == ["t = 130 °C is above 120 °C"]
    assert call("U_C_pl", "110 barg").breaches == ["p = 110 barg is above 103.42 barg"]
    assert call("C_tl_jet", 850, "20 °C").breaches == ["rho_15 = 850 kg/m³ is above 839 kg/m³"]
