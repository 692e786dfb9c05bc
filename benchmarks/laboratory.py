"""A made-up laboratory with any number of jobs, and a standard that came back 0.04 bar out."""

import math
from dataclasses import replace

from uncdoc.provenance.records import read_record, seal

# By hand: the standard's error over the U of a job's point.
SHIFT = 0.04 / (2 * math.hypot(0.01, 0.005 / math.sqrt(3)))

PROJECT = """title: Benchmark
date: 2026-05-01
issuer: Sample Laboratory
approver: Head of laboratory
laboratory: {address: 1 Sample Street, country: NO}
references: {proc: The procedure}
accepted:
  - {code: standard-moved, reason: Recalled}
  - {code: certificate-not-issued, subject: new, reason: Entered ahead}
"""
BUDGET = """model: E = p_ind - p_ref + d
outputs: {E: bar}
constants: {res: {value: 0.01 bar, source: proc}, span: {value: 60 bar, source: proc}}
inputs:
  p_ind: {value: 5 bar, uncertainty: {negligible: In the resolution}}
  d: {value: 0 bar, uncertainty: {half_width: 50 % of res, source: proc}}
  p_ref: {value: 5 bar, certificate: old}
"""
PROCEDURE = """needs: [res, span]
output: pressure.E
against: p_ref
runs: {columns: {p_ref: Reference, p_ind: Reading}}
conformity: {specification: Class 0.25, limits: 0.25 % of span, rule: guard-band}
method: Direct comparison
conditions: {Room: 21 °C}
"""


def certificate(year, error):
    """The standard's certificate of one year, with its error in bar."""
    return (
        f"number: S-{year}\nissuer: Sample Institute\nitem: Controller\ntraceable_to: SI\n"
        f"calibrated: {year}-06-01\nvalid_until: {year + 1}-06-01\n"
        f"results: {{p: {{error: {error} bar, expanded: 0.02 bar, k: 2}}}}\n"
    )


def files(count):
    """The files of the laboratory, with so many jobs."""
    made = {
        "project.yaml": PROJECT,
        "budgets/pressure.yaml": BUDGET,
        "procedures/gauge.yaml": PROCEDURE,
        "certificates/old.yaml": certificate(2025, 0),
        "certificates/new.yaml": certificate(2026, 0.04) + "supersedes: old\n",
    }
    rows = "".join(f"{p},{p + 0.01}\n" for p in range(0, 61, 10))
    for number in range(count):
        made[f"jobs/{number}/sheet.csv"] = "Reference (bar),Reading (bar)\n" + 3 * rows
        made[f"jobs/{number}/job.yaml"] = (
            "procedure: gauge\ndate: 2026-03-12\nreceived: 2026-03-09\ncalibrated: 2026-03-10\n"
            "set: {res: 0.01 bar, span: 60 bar}\ncustomer: {name: Example Works, address: 2 Sample Quay}\n"
            "item: {description: Pressure gauge, serial: A17}\nruns: {file: sheet.csv}\n"
        )
    return made


def copy_release(root, count):
    """Give every job the first one's record, under its own name. The register reads no more of a release."""
    file = "revisions/0001-A.json"
    record = read_record((root / "jobs/0" / file).read_bytes(), file).record
    for number in range(1, count):
        inputs = {name.replace("jobs/0/", f"jobs/{number}/"): sha for name, sha in record.inputs.items()}
        path = root / "jobs" / str(number) / file
        path.parent.mkdir()
        path.write_bytes(seal(replace(record, inputs=inputs)).data)
