"""The limits that come with uncdoc, against a second record taken from the regulations' Norwegian text.

The text is Lovdata's, as of November 2025, under the Norwegian Licence for Open Government Data 2.0.
"""

import pytest

from uncdoc.assessment.compliance.rules import shipped

# FOR-2023-04-21-532. None is a limit that the licensee sets; a pair is above and below the transition flow rate.
NORWAY_2023 = {
    "§ 10, table 1": {
        "oil-delivery": "0.30 %",
        "gas-delivery": "1.0 %",
        "lng-delivery": "0.5 %",
        "oil-allocation": "0.5 %",
        "gas-allocation": "1.5 %",
    },
    "§ 10, table 2": {
        "fuel-gas": "1.5 %",
        "liquid-fuel": None,
        "flare": "7.5 %",
        "vented-gas": "7.5 %",
        "vented-co2": "7.5 %",
    },
    "§ 20, table 3": {
        "sample-water": None,
        "sample-oil-density": "1.0 kg/m3",
        "sample-molar-mass": "0.20 %",
        "sample-gas-density": "0.3 %",
        "sample-calorific-value": "0.3 %",
    },
    "§ 38, table 4": {
        "oil-meter-delivery-error": "0.20 %",
        "oil-meter-delivery-random": "0.027 %",
        "oil-meter-delivery-linearity": "0.40 %",
        "oil-meter-allocation-error": "0.25 %",
        "oil-meter-allocation-random": "0.04 %",
        "oil-meter-allocation-linearity": "0.50 %",
    },
    "§ 39, table 5": {"prover-repeatability": "0.02 %", "prover-volume": "0.04 %"},
    "§ 40, table 6": {
        "master-meter-error": "0.20 %",
        "master-meter-random": "0.027 %",
        "master-meter-uncertainty": "0.06 %",
        "master-meter-linearity": "0.20 %",
    },
    "§ 41, table 7": {"oil-temperature": "0.30 °C", "oil-pressure": "50 kPa", "oil-density": "1 kg/m3"},
    "§ 41, table 8": {
        "oil-temperature-calibration": "0.20 °C",
        "oil-pressure-calibration": "20 kPa",
        "oil-density-calibration": "0.3 kg/m3",
    },
    "§ 46, table 9": {
        "gas-meter-delivery-error": ("1.0 %", "2.0 %"),
        "gas-meter-allocation-error": ("1.5 %", "3.0 %"),
        "gas-meter-fuel-error": ("1.5 %", "3.0 %"),
        "gas-meter-delivery-uncertainty": ("0.33 %", "0.67 %"),
        "gas-meter-allocation-uncertainty": ("0.5 %", "1.0 %"),
        "gas-meter-fuel-uncertainty": ("0.5 %", "1.0 %"),
        "gas-meter-delivery-linearity": ("1.0 %", "2.0 %"),
        "gas-meter-allocation-linearity": ("1.0 %", "2.0 %"),
        "gas-meter-fuel-linearity": ("1.0 %", "2.0 %"),
    },
    # The text changes to the percentage at 0.5 MPa and at 10 kPa, which is where that becomes the greater.
    "§ 47, table 10": {
        "gas-temperature": "0.3 °C",
        "co2-tax-temperature": "0.5 °C",
        "gas-pressure": "1.5 kPa or 0.3 %, whichever is greater",
        "differential-pressure": "30 Pa or 0.3 %, whichever is greater",
        "gas-density": "0.3 %",
    },
    "§ 47, table 11": {
        "gas-temperature-calibration": "0.2 °C",
        "co2-tax-temperature-calibration": "0.3 °C",
        "gas-pressure-calibration": "0.5 kPa or 0.1 %, whichever is greater",
        "differential-pressure-calibration": "10 Pa or 0.1 %, whichever is greater",
        "gas-density-calibration": "0.2 %",
    },
    "§ 48, table 12": {"molar-mass": "0.20 %", "calorific-value": "0.30 %"},
    "§ 69": {"master-meter-step": "0.05 %"},
}

# FOR-2001-11-01-1234 as enacted, and its amendment of 2012.
NORWAY_2001 = {
    "§ 8": {
        "oil": "0.30 %",
        "gas": "1.0 %",
        "fuel-gas": "1.8 %",
        "flare": "5.0 %",
        "prover-volume": "0.04 %",
        "pressure": "0.30 %",
        "pressure-component": "0.10 %",
        "fuel-flare-pressure": "0.50 %",
        "temperature": "0.30 °C",
        "temperature-component": "0.20 °C",
        "fuel-flare-temperature": "0.50 °C",
        "oil-density": "0.50 kg/m3",
        "oil-density-component": "0.30 kg/m3",
        "gas-density": "0.30 %",
        "gas-density-component": "0.20 %",
        "differential-pressure": "0.30 %",
        "differential-pressure-component": "0.10 %",
        "calorific-value": "0.15 %",
    },
    "§ 8 (FOR-2012-03-08-209)": {
        "fuel-gas-2012": "1.5 %",
        "lng-2012": "0.50 %",
        "calorific-value-2012": "0.30 %",
    },
}


@pytest.mark.parametrize(("name", "expected"), [("norway-2023", NORWAY_2023), ("norway-2001", NORWAY_2001)])
def test_every_limit_and_its_clause_is_that_of_the_norwegian_text(name, expected):
    found = {}
    for key, rule in shipped(name).rules.items():
        limit = (rule.limit, rule.limit_below) if rule.limit_below else rule.limit or None
        found.setdefault(rule.clause, {})[key] = limit
    assert found == expected
