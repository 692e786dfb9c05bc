"""CPU time and peak memory of `uncdoc eval` on a made-up year of hourly rows for three runs."""

import resource
import subprocess
import sys
import tempfile
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

GAS = {
    "C1": 90,
    "C2": 5,
    "C3": 2,
    "iC4": 0.3,
    "nC4": 0.4,
    "iC5": 0.1,
    "nC5": 0.1,
    "C6": 0.1,
    "N2": 1,
    "CO2": 1,
}
RUNS = "abc"
RUN = """
model: q = Q * p * M / (R * T)
outputs: {q: t/h}
constants: {R: 8.314 J/(mol*K)}
inputs:
  M: {from: gas.M}
  Q: {value: 1000 m3/h, uncertainty: [{standard: 0.2 %}, {standard: 1 m3/h}]}
  p: {value: 100 bara, uncertainty: {standard: 0.1 bar}}
  T: {value: 300 K, uncertainty: {standard: 0.1 K}}
"""
STATION = "model: q = x + y + z\noutputs: {q: t/h}\ninputs: {x: {from: a.q}, y: {from: b.q}, z: {from: c.q}}"
PROJECT = """
title: A year
date: 2027-01-05
totals:
  run: {like: months, output: a.q}
  year: {like: months, output: station.q, period: year}
  months:
    output: station.q
    file: data/log.csv
    time: time
    interval: 1 h
    events: {sample: {every: 7 d}}
    columns:
"""


def gas_budget() -> str:
    """The budget of the gas's molar mass."""
    masses = " + ".join(f"{name} * {16 + 7 * place}" for place, name in enumerate(GAS))
    lines = [f"model: M = M_0 * ({masses}) / ({' + '.join(GAS)})", "constants: {M_0: 1 g/mol}", "inputs:"]
    for name, percent in GAS.items():
        lines.append(
            f"  {name}: {{value: {percent / 100}, uncertainty: {{standard: 0.0001, new_at: sample}}}}"
        )
    return "\n".join(lines)


def project() -> str:
    """The project file, with a column for each fraction and three for each run."""
    columns = [f"gas.{name}: {name}" for name in GAS]
    for run in RUNS:
        columns += [f"{run}.Q: {{column: Q{run}, cutoff: 5 m3/h}}", f"{run}.p: p{run}", f"{run}.T: T{run}"]
    return PROJECT + "".join(f"      {column}\n" for column in columns)


def log() -> str:
    """A year of hourly rows, in three tenths of which a run is shut."""
    generator = np.random.default_rng(1)
    lines = [",".join(["time", *GAS, *(f"Q{run} (m3/h),p{run} (bara),T{run} (K)" for run in RUNS)])]
    for hour in range(8760):
        cells = [f"{datetime(2026, 1, 1) + timedelta(hours=hour):%d-%b-%y %H:%M}"]
        cells += [f"{percent / 100 * generator.normal(1, 0.01):.6f}" for percent in GAS.values()]
        for _ in RUNS:
            if generator.random() < 0.3:
                cells.append("0,Bad,-9999")
            else:
                cells += [f"{reading:.2f}" for reading in generator.normal((1000, 100, 300), (50, 1, 2))]
        lines.append(",".join(cells))
    return "\n".join(lines)


def main() -> None:
    """Evaluate the year, and print what it took."""
    budgets = {"gas": gas_budget(), "a": RUN, "b": "like: a", "c": "like: a", "station": STATION}
    files = {f"budgets/{name}.yaml": text for name, text in budgets.items()}
    with tempfile.TemporaryDirectory() as folder:
        for name, text in (files | {"project.yaml": project(), "data/log.csv": log()}).items():
            path = Path(folder, name)
            path.parent.mkdir(exist_ok=True)
            path.write_text(text)
        subprocess.run([sys.executable, "-m", "uncdoc", "eval", folder], check=True, capture_output=True)
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    print(f"{used.ru_utime + used.ru_stime:.1f} s of CPU time, {used.ru_maxrss / 1024:.0f} MB")


if __name__ == "__main__":
    main()
