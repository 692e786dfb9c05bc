"""One piece of work by one tool, in a process of its own: workers.py NAME [ARGUMENT...].

Prints JSON with the answer `u`, and `seconds` for work that is timed in process.
"""

import json
import os
import sys
import time
from pathlib import Path

from euroloop import EXPRESSION, INPUTS, SWEEP, TRIALS, U, model


def timed(work, repeats=5):
    """The quickest of several runs, the first of which also warms the imports."""
    best = float("inf")
    for _ in range(repeats):
        started = time.perf_counter()
        answer = work()
        best = min(best, time.perf_counter() - started)
    return {"seconds": best, "u": answer}


def gtc_point(**moved):
    """GTC's u and contributions, with some inputs at other values."""
    import GTC

    inputs = {name: GTC.ureal(moved.get(name, value), U[name]) for name, (value, _) in INPUTS.items()}
    error = model(inputs)
    return error.u, [GTC.component(error, x) for x in inputs.values()]


def gtc_eval():
    """The budget by GTC."""
    return {"u": gtc_point()[0]}


def gtc_sweep():
    """The sweep by GTC, point by point."""
    import numpy as np

    return timed(lambda: [gtc_point(tm=t) for t in np.linspace(*SWEEP).tolist()][-1][0])


def numpy_trials():
    """The trials as one would write them with numpy, in blocks that fit the processor's cache."""
    import numpy as np

    def work():
        generator = np.random.Generator(np.random.SFC64(1))
        blocks = []
        for _ in range(TRIALS // 10_000):
            drawn = {}
            for name, (value, _) in INPUTS.items():
                drawn[name] = value + U[name] * generator.standard_normal(10_000)
            blocks.append(model(drawn))
        sample = np.concatenate(blocks)
        np.quantile(sample, [0.02275, 0.97725])
        return float(sample.std())

    return timed(work)


def suncal_report(file):
    """suncal's HTML report, with derivations and trials."""
    import suncal

    calculation = suncal.Model(f"err = {EXPRESSION}")
    for name, (value, _) in INPUTS.items():
        calculation.var(name).measure(value).typeb(std=U[name])
    result = calculation.calculate(samples=TRIALS)
    report = result.report.summary()
    report.append(result.report.gum.derivation())
    Path(file).write_text(report.get_html(), encoding="utf-8")
    return {"u": float(result.gum.uncertainty["err"])}


def uncdoc_in_process(path, kind):
    """Everything after reading the file: checking, differentiating, and the sweep or the trials."""
    from uncdoc.errors import Problems
    from uncdoc.evaluation.evaluate import evaluate_project
    from uncdoc.project.load import load_project

    project = load_project(Path(path), Problems())

    def work():
        budget = evaluate_project(project, Problems()).budgets["run"]
        return float(budget.sweep.outputs["e"].u[-1]) if kind == "sweep" else budget.outputs["e"].simulation.u

    return timed(work)


def on_one_core(name, *arguments):
    """Another worker, held to one core."""
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    return globals()[name](*arguments)


def on_two_cores(name, *arguments):
    """Another worker, held to two cores."""
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])
    return globals()[name](*arguments)


def uncdoc_chain(path, last):
    """Everything after reading the files, with a Monte Carlo check of every budget."""
    import uncdoc

    project = uncdoc.load(path)
    return timed(
        lambda: uncdoc.evaluate(project).to_dict()["budgets"][last]["outputs"]["y"]["monte_carlo"]["u"], 3
    )


def weasyprint_bare(html):
    """The PDF of a finished page, by WeasyPrint alone."""
    import weasyprint

    return {"u": len(weasyprint.HTML(html).write_pdf())}


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](*sys.argv[2:])))
