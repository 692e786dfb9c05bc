"""`uncdoc eval` rounds totals and certificates as the document does, and loads no more than it needs."""

import subprocess
import sys

import pytest
from calibrations import BUDGET, files

BATCH = """
model: m = x
outputs: {m: t}
inputs: {x: {value: 100 t, uncertainty: {expanded: 0.1772 %, k: 2}}}
monte_carlo: off
"""


@pytest.mark.parametrize(
    ("rounding", "quantity", "line"),
    [
        # U = 0.1772 % of 5687.4463 t = 10.078 t
        ("", "5687.4463", "5687 t, U = 10 t (0.177 %), k = 2; 1 row\n"),
        ("rounding: up\n", "5687.4463", "5687 t, U = 11 t (0.178 %), k = 2; 1 row\n"),
        # U = 0.1772 % of 5 687 446 300 t = 10 078 155 t
        ("", "5687446300", "5.687 × 10^9 t, U = 0.010 × 10^9 t (0.177 %)"),
    ],
)
def test_a_total_is_rounded_to_its_uncertainty(project, cli, rounding, quantity, line):
    totals = "totals: {sold: {output: b.m, file: data/log.csv, columns: {x: X}}}\n"
    root = project(
        {
            "project.yaml": f"title: T\ndate: 2026-03-01\n{rounding}{totals}",
            "budgets/b.yaml": BATCH,
            "data/log.csv": f"X (t)\n{quantity}\n",
        }
    )
    assert f"delivery: {line}" in cli("eval", root).out


def judged(project, cli, reading, limits):
    """One run with u = 0.05 mm, normal, so that U = 0.1 mm."""
    budget = BUDGET.replace("0.02 mm", "0.04 mm")
    conformity = {"specification": "ref", "rule": "simple", "limits": limits, "tur": True}
    root = project(files(f"x (mm),r (mm)\n{reading},10\n", budget, conformity=conformity))
    return cli("eval", root)


@pytest.mark.parametrize(
    ("reading", "limits", "notes"),
    [
        (10.0, "0.416 mm", "risk < 0.01 %; TUR 4.1\n"),  # 8.3 u from each limit
        (10.296, "0.396 mm", "risk 2.3 %; TUR 3.9\n"),  # 2 u from the limit: 2.275 % in the normal table
    ],
)
def test_risk_and_ratio_are_printed_as_on_the_certificate(project, cli, reading, limits, notes):
    assert notes in judged(project, cli, reading, limits).out


def test_a_lone_budget_loads_no_certificate_comparison_or_history(project):
    root = project({"b.yaml": BATCH})
    command = [sys.executable, "-X", "importtime", "-m", "uncdoc", "eval", root / "b.yaml"]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=True)
    unneeded = ("calibration.results", "comparisons.outcomes", "comparisons.output", "traceability.history")
    loaded = done.stderr.split()
    assert "uncdoc.assessment.dossier" in loaded
    assert [name for name in unneeded if f"uncdoc.assessment.{name}" in loaded] == []
