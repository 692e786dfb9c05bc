"""The closed forms for Student's t, against SciPy and the GUM's table."""

import math
import subprocess
import sys

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from uncdoc.gum.coverage import coverage_factor, coverage_probability

DOFS = np.array([*range(1, 330), 1000, 12_345, 10**6, 10**12], float)


@pytest.mark.parametrize("probability", [0.5, 0.6827, 0.9, 0.95, 0.9545, 0.99, 0.9973])
def test_the_factor_is_scipys(probability):
    assert coverage_factor(probability, DOFS) == approx(stats.t.ppf((1 + probability) / 2, DOFS), rel=1e-11)


def test_the_factor_holds_at_the_highest_probability_that_a_file_may_give():
    assert coverage_factor(0.9999998, DOFS) == approx(stats.t.isf(1e-7, DOFS), rel=1e-7)


@pytest.mark.parametrize("k", [0.01, 1, 2, 3, 6, 8.9, 9.1, 50, 1e6])
def test_the_probability_is_scipys(k):
    found = [coverage_probability(k, dof) for dof in DOFS]
    assert found == approx(1 - 2 * stats.t.sf(k, DOFS), abs=1e-12)


def test_table_g2_of_the_gum():
    found = coverage_factor(0.9545, np.array([1, 2, 5, 20, 50, math.inf]))
    assert found == approx([13.97, 4.53, 2.65, 2.13, 2.05, 2.00], abs=0.005)


def test_degrees_of_freedom_that_are_not_whole():
    assert coverage_factor(0.95, 4.5) == approx(stats.t.ppf(0.975, 4.5))


def test_a_budget_with_readings_does_not_load_scipy(tmp_path):
    budget = tmp_path / "b.yaml"
    budget.write_text("model: y = x\ninputs: {x: {readings: [1.0, 1.2, 0.9]}}\n", "utf-8")
    code = "import sys, uncdoc; uncdoc.evaluate(sys.argv[1]); sys.exit('scipy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code, budget]).returncode == 0
