"""Projects of any size, for measuring how time and memory grow."""

import random
import statistics
from datetime import datetime, timedelta

from euroloop import budget_file

PROJECT = "title: Benchmark\ndate: 2026-03-01\nreferences: {paper: The EuroLoop paper}\n"


def budgets(count):
    """The files of so many independent budgets."""
    return {f"budgets/b{n}.yaml": budget_file("monte_carlo: {trials: 100000}") for n in range(count)}


def inputs(count):
    """The files of one budget that adds so many inputs."""
    names = [f"x{n}" for n in range(count)]
    entries = "".join(
        f"  {name}: {{value: 1, uncertainty: {{standard: 0.1, source: paper}}}}\n" for name in names
    )
    return {
        "budgets/b.yaml": f"model: y = {' + '.join(names)}\nmonte_carlo: {{trials: 100000}}\ninputs:\n{entries}"
    }


def chain(depth):
    """Each budget calibrates against the one before, with readings, limits and one error that all have."""
    files = {}
    for n in range(depth):
        before = f"from: b{n - 1}.y" if n else "value: 1, uncertainty: {standard: 0.01, source: paper}"
        files[f"budgets/b{n}.yaml"] = LINK.format(before=before, width=half_width(n))
    return files


def half_width(link):
    """The half-width of the limits in one link of the chain."""
    return 0.01 + 0.001 * (link % 7)


def chain_u(depth):
    """The chain's last u, by hand. Six readings give a t with ν = 5, whose variance is 5/3 of u²."""
    readings = statistics.variance([1.001, 0.998, 1.003, 0.999, 1.000, 0.999]) / 6 * 5 / 3
    own = sum(readings + half_width(link) ** 2 / 3 for link in range(depth))
    return (0.01**2 + own + (depth * 0.0002) ** 2) ** 0.5


def rows(count):
    """The files of a total over so many hourly rows."""
    rng, start = random.Random(1), datetime(2020, 1, 1)
    lines = "".join(f"{start + timedelta(hours=n)},{rng.uniform(50, 150):.2f}\n" for n in range(count))
    return {
        "project.yaml": PROJECT + TOTAL,
        "budgets/b.yaml": "model: Q = q\noutputs: {Q: m3/h}\nmonte_carlo: off\ninputs:\n"
        "  q: {value: 100 m3/h, uncertainty: {standard: 0.1 %, source: paper}}\n",
        "data/hours.csv": "time,q (m3/h)\n" + lines,
    }


def laboratories(count):
    """The files of a comparison between so many laboratories."""
    rng = random.Random(1)
    lines = "".join(f"L{n},{rng.gauss(0, 0.1):.3f},0.1\n" for n in range(count))
    return {
        "comparisons/c.yaml": "title: Many\nresults: data/r.csv\nunit: '%'\n",
        "data/r.csv": "lab,value,u\n" + lines,
    }


LINK = """\
model: y = x * f + d + t
monte_carlo: {{trials: 200000}}
inputs:
  x: {{{before}}}
  f: {{readings: [1.001, 0.998, 1.003, 0.999, 1.000, 0.999]}}
  d: {{value: 0, uncertainty: {{half_width: {width}, source: paper}}}}
  t: {{value: 0, uncertainty: {{standard: 0.0002, source: paper, shared: thermometer}}}}
"""
TOTAL = "totals:\n  year: {output: b.Q, file: data/hours.csv, time: time, interval: 1 h, columns: {q: q}, unit: m3}\n"
# Each kind of project, and the count that is compared with ten times as many.
SMALL = {budgets: 10, inputs: 100, rows: 8760, laboratories: 100}
