"""A small calibration that can be followed by hand: e = x − r, in mm."""

import yaml

BUDGET = """
model: e = x - r
outputs: {e: mm}
inputs:
  x: {value: 10 mm, uncertainty: {name: noise, standard: 0.02 mm, random: true, source: ref}}
  r: {value: 10 mm, uncertainty: {name: standard, standard: 0.03 mm, source: gauge}}
"""
# At 10 mm: mean 0.10, s² = 0.0032/3. At 20 mm: mean 0.25, s² = 0.005.
RUNS = "x (mm),r (mm)\n10.06,10\n10.10,10\n10.14,10\n10.10,10\n20.2,20\n20.3,20\n"
CALIBRATION = {
    "output": "b.e",
    "against": "r",
    "laboratory": {"address": "1 Road", "country": "NO"},
    "customer": {"name": "Customer", "address": "2 Quay"},
    "item": {"description": "Gauge", "serial": "007"},
    "received": "2026-02-01",
    "calibrated": "2026-02-10",
    "method": "Comparison",
    "conditions": {"Temperature": "20 °C"},
}


def files(table=RUNS, budget=BUDGET, runs=None, top=None, **keys):
    """A key given as None is left out."""

    def present(mapping):
        return {key: value for key, value in mapping.items() if value is not None}

    calibration = present(
        CALIBRATION | {"runs": {"file": "data/runs.csv", "columns": ["x", "r"]} | (runs or {})} | keys
    )
    project = {"title": "T", "date": "2026-03-01", "number": "N-1", "issuer": "Lab", "approver": "Head"}
    project |= {"references": {"ref": "A reference"}, "calibration": calibration} | (top or {})
    return {
        "project.yaml": yaml.safe_dump(present(project), allow_unicode=True, sort_keys=False),
        "budgets/b.yaml": budget + "monte_carlo: off\n",
        "certificates/gauge.yaml": "{issued: 2026-01-01, valid_until: 2027-01-01, traceable_to: SI, file: data/g}",
        "data/g": "scan",
        "data/runs.csv": table,
    }


def cmc(declared, low="5 mm", high="25 mm"):
    entry = {
        "quantity": "Length",
        "output": "b.e",
        "range": {"r": {"from": low, "to": high}},
        "declared": declared,
    }
    return {"cmc": {"length": entry}}
