"""Trials that go on from an earlier budget's are those of the whole chain, and each model runs once."""

import math
import random

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import uncdoc
from uncdoc.evaluation.trials.resuming import Checkpoints
from uncdoc.evaluation.trials.stage import Stage
from uncdoc.gum.convolution import quick_distribution_function
from uncdoc.gum.sources import Source

TRIALS = "monte_carlo: {trials: 50000}\n"
COMPONENTS = (
    "{standard: 0.01}",
    "[{standard: 0.01}, {standard: 0.02}]",
    "{half_width: 0.02}",
    "{standard: 0.01, dof: 5}",
    "{standard: 0.01, shared: bath}",
    "[{standard: 0.01, shared: scale}, {standard: 0.005}]",
    "{half_width: 0.01, shared: clock}",
)


def ladder(depth):
    files = {
        "budgets/b0.yaml": "model: y = d\ninputs: {d: {value: 0, uncertainty: {half_width: 1}}}\n" + TRIALS
    }
    for n in range(1, depth):
        inputs = f"x: {{from: b{n - 1}.y}}, d: {{value: 0, uncertainty: {{half_width: 1}}}}"
        files[f"budgets/b{n}.yaml"] = f"model: y = x + d\ninputs: {{{inputs}}}\n{TRIALS}"
    return files


def random_graph(seed):
    rng = random.Random(seed)
    files = {}
    for n in range(7):
        origins = [
            f"from: b{rng.randrange(max(0, n - 3), n)}.{rng.choice('yz')}" if n else "value: 1" for _ in "pq"
        ]
        own = [f"value: 1, uncertainty: {rng.choice(COMPONENTS)}" for _ in "ab"]
        inputs = ", ".join(f"{name}: {{{text}}}" for name, text in zip("pqab", origins + own, strict=True))
        trials = rng.choice(["monte_carlo: off\n", TRIALS, TRIALS, TRIALS, "monte_carlo: {trials: 30000}\n"])
        files[f"budgets/b{n}.yaml"] = f"model: [y = p * a / q, z = q * b]\ninputs: {{{inputs}}}\n{trials}"
    return files


def test_each_model_runs_once_for_each_block(project, monkeypatch):
    runs = []
    run = Stage.run
    monkeypatch.setattr(Stage, "run", lambda stage, *given: runs.append(stage.id) or run(stage, *given))
    results = uncdoc.evaluate(project(ladder(12))).to_dict()
    assert len(runs) == 12 * 3
    # The sum of twelve rectangles has the Irwin-Hall distribution, with a variance of 12/3.
    trials = results["budgets"]["b11"]["outputs"]["y"]["monte_carlo"]
    assert trials["u"] == approx(2, rel=0.015)
    assert trials["symmetric"] == approx([-3.98, 3.98], abs=0.1)


@pytest.mark.parametrize("seed", range(8))
def test_resuming_changes_no_figure(project, monkeypatch, seed):
    root = project(random_graph(seed))
    resumed = uncdoc.evaluate(root).to_dict()
    monkeypatch.setattr(Checkpoints, "keep", lambda *_: None)
    assert uncdoc.evaluate(root).to_dict() == resumed


def test_resuming_keeps_the_order_in_which_an_inputs_errors_are_added(project, monkeypatch):
    # Only the second budget makes 'bath' a common error, which moves it behind 'clock' in the sum for c.
    clock, bath = "{half_width: 0.3, shared: clock}", "{standard: 0.2, shared: bath}"
    first = f"a: {{value: 1, uncertainty: {clock}}}, c: {{value: 1, uncertainty: [{clock}, {bath}]}}"
    second = f"x: {{from: b0.y}}, d: {{value: 0, uncertainty: {bath}}}"
    files = {
        "budgets/b0.yaml": f"model: y = c - a\ninputs: {{{first}}}\n{TRIALS}",
        "budgets/b1.yaml": f"model: y = x + d\ninputs: {{{second}}}\n{TRIALS}",
    }
    root = project(files)
    resumed = uncdoc.evaluate(root).to_dict()
    monkeypatch.setattr(Checkpoints, "keep", lambda *_: None)
    assert uncdoc.evaluate(root).to_dict() == resumed


def test_pooled_terms_keep_the_ends_of_the_interval():
    rng = random.Random(1)
    parts = [(Source(str(n), "rectangular"), rng.uniform(0.2, 1)) for n in range(40)]
    u = math.hypot(*(part for _, part in parts))
    # The characteristic function of a rectangle is a sinc; Gil-Pelaez's integral turns it back.
    omega = (np.arange(4000) + 0.5) * 0.003 / u
    spectrum = np.prod([np.sinc(omega * part * math.sqrt(3) / math.pi) for _, part in parts], axis=0)
    exact = 0.5 + np.sum(np.sin(omega * 2 * u) * spectrum / omega) * 0.003 / u / math.pi
    assert quick_distribution_function(parts, np.array([2 * u]))[0] == approx(
        exact, abs=1e-4 * stats.norm.pdf(2)
    )


def test_many_terms_with_long_tails():
    # A sum of t distributions with one degree of freedom is one too, with the sum of their scales.
    parts = [(Source(str(n), dof=1), 1.0) for n in range(36)]
    at = np.array([-12.0, 3.0, 12.0])
    assert quick_distribution_function(parts, at) == approx(stats.cauchy.cdf(at / 36), abs=5e-4)
