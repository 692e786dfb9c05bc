"""Three illustrative stations, each against a calculation in GTC that shares only its data file with uncdoc."""

import csv
from collections import defaultdict
from functools import cache
from math import sqrt

import numpy as np
import pyaga8
import pytest
from GTC import ureal
from places import EXAMPLES
from pytest import approx

import uncdoc

GAS, OIL, FUEL = "ultrasonic-gas-station", "coriolis-oil-station", "fuel-and-flare"
R = 8.3144621

# pyaga8's name, U of the analysis in mol%, and from ISO 6976:2016: molar mass, carbon atoms, the summation factor
# at 0 °C and 15 °C with its u, and the gross calorific value at 25 °C with its u.
COMPONENTS = {
    "C1": ("methane", 0.20, 16.04246, 1, 0.04886, 0.04452, 0.0005, 890.58, 0.19),
    "C2": ("ethane", 0.05, 30.06904, 2, 0.0997, 0.0919, 0.0011, 1560.69, 0.51),
    "C3": ("propane", 0.03, 44.09562, 3, 0.1465, 0.1344, 0.0016, 2219.17, 0.51),
    "iC4": ("isobutane", 0.01, 58.1222, 4, 0.1885, 0.1722, 0.0031, 2868.20, 0.72),
    "nC4": ("n_butane", 0.01, 58.1222, 4, 0.2022, 0.1840, 0.0039, 2877.40, 0.72),
    "N2": ("nitrogen", 0.03, 28.0134, 0, 0.0214, 0.0170, 0.0010, 0, 0),
    "CO2": ("carbon_dioxide", 0.03, 44.0095, 1, 0.0821, 0.0752, 0.0020, 0, 0),
}
NAMES, U_ANALYSIS, MOLAR_MASS, CARBON, S_0, S_15, U_S, HEAT, U_HEAT = zip(*COMPONENTS.values(), strict=True)


@cache
def results(project):
    return uncdoc.evaluate(EXAMPLES / project).to_dict()


def rows(project):
    (path,) = (path for path in (EXAMPLES / project / "data").iterdir() if "proving" not in path.name)
    lines = csv.DictReader(path.read_text("utf-8").splitlines())
    return [{heading.split(" [")[0]: cell for heading, cell in line.items()} for line in lines]


def normal(*expanded):
    """The sum of errors with these expanded uncertainties, at k = 2."""
    return ureal(0, np.hypot.reduce(expanded) / 2)


def rectangular(half_width):
    return ureal(0, half_width / sqrt(3))


def dot(first, second):
    return sum(a * b for a, b in zip(first, second, strict=True))


class Chromatograph:
    """Its errors and those of the standard's tables last. The atomic weights' errors, 3e-5 or less, are left out."""

    def __init__(self):
        self.errors = [normal(U) for U in U_ANALYSIS]
        self.summation = [ureal(0, u) for u in U_S]
        self.heat = [ureal(H, u) for H, u in zip(HEAT, U_HEAT, strict=True)]

    def fractions(self, row):
        analysed = [float(row[key]) + error for key, error in zip(COMPONENTS, self.errors, strict=True)]
        total = sum(analysed)
        return [y / total for y in analysed]

    def molar_volume(self, x, factors, kelvin):
        Z = 1 - (dot(x, factors) + dot(x, self.summation)) ** 2
        return Z * R * kelvin / 101.325


def assert_agrees(project, total, expected):
    periods = {period["period"]: period for period in results(project)["totals"][total]["periods"]}
    assert periods.keys() == expected.keys()
    for label, quantity in expected.items():
        assert periods[label]["complete"]
        assert periods[label]["value"] == approx(quantity.x, rel=1e-7)
        assert periods[label]["u"] == approx(quantity.u, rel=3e-4)


def detail(kelvin, bara, *fractions):
    composition, gas = pyaga8.Composition(), pyaga8.Detail()
    for name, x in zip(NAMES, fractions, strict=True):
        setattr(composition, name, x / sum(fractions))
    gas.set_composition(composition)
    gas.temperature, gas.pressure = kelvin, 100 * bara
    gas.calc_density()
    gas.calc_properties()
    return gas.d * gas.mm


def linearised(function, *arguments):
    at = np.array([argument.x for argument in arguments])
    slopes = [(function(*(at + step)) - function(*(at - step))) / 2e-4 for step in 1e-4 * np.eye(len(at))]
    return function(*at) + dot([argument - argument.x for argument in arguments], map(float, slopes))


def test_ultrasonic_station():
    rates = np.array([100, 250, 500, 1000, 1750, 2500])
    curves = {
        1: [0.42, 0.28, 0.17, 0.08, -0.02, -0.07],
        2: [0.31, 0.15, 0.06, -0.04, -0.11, -0.13],
        3: [-0.25, -0.12, -0.03, 0.05, 0.10, 0.12],
    }
    analyser, laboratory, equation = Chromatograph(), normal(0.0016), normal(0.001)
    own = {
        run: (normal(0.0012), rectangular(1), normal(0.002), normal(0.03, 0.15), normal(0.05, 0.15))
        for run in curves
    }
    mass = volume = energy = 0
    for row in rows(GAS):
        x, kg = analyser.fractions(row), 0
        for run, curve in curves.items():
            q, p, t = (float(row[f"{tag}-{run}01"]) for tag in ("FT", "PT", "TT"))
            if q > 5:
                calibration, between, field, dp, dt = own[run]
                error = float(np.interp(q, rates, curve)) / 100
                left = abs(error - curve[np.argmin(abs(rates - q))] / 100)
                flow = q / (1 + error + laboratory + calibration + left * between) + q * field
                kg += 24 * flow * linearised(detail, t + 273.15 + dt, p + dp, *x) * (1 + equation)
        kmol = kg / dot(x, MOLAR_MASS)
        mass += kg / 1000
        volume += kmol * analyser.molar_volume(x, S_15, 288.15)
        energy += kmol * dot(x, analyser.heat) / 1e6
    for total, expected in {"mass": mass, "volume": volume, "energy": energy}.items():
        assert_agrees(GAS, total, {"2026-02": expected})


def pooled_deviation():
    """Of one proving run, from five runs at five flow rates of each meter."""
    files = (EXAMPLES / OIL / "data").glob("*proving*")
    errors = np.array([np.loadtxt(file, delimiter=",", skiprows=1)[:, 1] for file in files]) / 100
    return sqrt(errors.reshape(10, 5).var(axis=1, ddof=1).mean())


def test_coriolis_station():
    prover = 1 + normal(0.0003, 0.00012, 0.0003, 0.0001)
    effect = -0.00016 + rectangular(0.00002)
    density_meter, sampler = normal(0.2), normal(0.0004)
    # Sharqawy's equation at 15 °C, worked by hand: 998.8926 + 775.655 S, less a term of 0.004 S².
    brine = (998.8926 + 775.655 * (0.035 + rectangular(0.015))) * (1 + rectangular(0.001))
    meters = {
        run: (rectangular(0.0005) + normal(0.0004), rectangular(0.14), normal(0.005, 0.025)) for run in "12"
    }
    provings = defaultdict(lambda: ureal(0, round(pooled_deviation() / sqrt(5), 6), 40))
    samples = defaultdict(lambda: (normal(0.6), normal(0.0002)))
    mass, volume = defaultdict(float), defaultdict(float)
    for row in rows(OIL):
        cargo, wet = row["Cargo"], 0
        for run, letter in ("1A", "2B"):
            if q := float(row[f"FT-{run}01"]):
                gain, zero, dp = meters[run]
                factor = float(row[f"MF {letter}"]) + provings[cargo, run]
                rise = float(row[f"PT-{run}01"]) + dp - float(row[f"Proving {letter}"])
                wet += factor * prover * (q * (1 + gain) - zero) / (1 + effect * rise)
        handling, titration = samples[cargo]
        gross = 1000 * wet / (float(row["Density"]) + density_meter + handling)
        water = gross * (float(row["Water"]) / 100 + sampler + titration)
        volume[cargo] += gross - water
        mass[cargo] += wet - water * brine / 1000
    assert_agrees(OIL, "volume", volume)
    assert_agrees(OIL, "mass", mass)


def test_fuel_and_flare():
    analyser = Chromatograph()
    fuel_gain, fuel_zero = normal(0.002, 0.005), rectangular(5)
    flare_gain, flare_zero = normal(0.02, 0.03), rectangular(15)
    dp, dt, real = normal(0.0004, 0.002), normal(0.05, 0.15), 1 + rectangular(0.002)
    factor = 2.6 + normal(0.35)
    sums = defaultdict(lambda: defaultdict(float))
    for row in rows(FUEL):
        x, month = analyser.fractions(row), row["Day"][:7]
        q, v, p, t = (float(row[tag]) for tag in ("FT-101", "FT-201", "PT-201", "TT-201"))
        flare = (
            24 * (v * (1 + flare_gain) + flare_zero) * (p + dp) / 1.01325 * 288.15 / (t + 273.15 + dt) * real
        )
        sums["flare"][month] += flare
        sums["flare-year"]["2025"] += flare * 273.15 / 288.15
        sums["co2"]["2025"] += flare * factor / 1000
        if q:
            kmol = 24 * (q * (1 + fuel_gain) + fuel_zero) / dot(x, MOLAR_MASS)
            sums["fuel"][month] += kmol * analyser.molar_volume(x, S_15, 288.15)
            sums["fuel-year"]["2025"] += kmol * analyser.molar_volume(x, S_0, 273.15)
            sums["co2"]["2025"] += kmol * dot(x, CARBON) * 44.0095 / 1000
    assert sums.keys() == results(FUEL)["totals"].keys()
    for total, expected in sums.items():
        assert_agrees(FUEL, total, expected)

    chapter = (EXAMPLES / FUEL / "text" / "1-station.md").read_text("utf-8")
    flare_tonnes = 2.6 * sum(sums["flare"].values()).x / 1000
    for stream, tonnes in {"fuel": sums["co2"]["2025"].x - flare_tonnes, "flare": flare_tonnes}.items():
        volume = sums[f"{stream}-year"]["2025"]
        line = next(line for line in chapter.splitlines() if line.startswith(f"| {stream.title()} gas"))
        printed = [float(cell.replace(" ", "").rstrip("%")) for cell in line.split("|")[2:-1]]
        expected = [volume.x, 196 * volume.u / volume.x, 1000 * tonnes / volume.x, tonnes]
        assert printed == approx(expected, rel=1e-3)


@pytest.mark.parametrize("project", [GAS, OIL, FUEL])
def test_every_requirement_is_met_without_findings(project):
    assert {requirement["verdict"] for requirement in results(project)["requirements"]} == {"met"}
    assert results(project)["findings"] == []


def test_a_gas_is_one_contributor():
    (period,) = results(FUEL)["totals"]["fuel-year"]["periods"]
    parts = {one["input"]: one for one in period["contributors"] if one["input"] != "q_m"}
    assert parts.keys() == {"fuel-gas", "ISO_6976"}
    assert sum(one["share"] for one in period["contributors"]) == approx(1)
    assert np.hypot.reduce([one["contribution"] for one in period["contributors"]]) == approx(period["u"])
