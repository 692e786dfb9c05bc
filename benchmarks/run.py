"""uncdoc beside its peers, in one run, with their answers compared. It needs Linux.

Prints a Markdown table, and exits with 1 if a target is missed.
"""

import argparse
import json
import math
import os
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple
from urllib.request import urlopen

import baseline
import growth
import laboratory
from euroloop import SWEEP, TRIALS, budget_file

HERE = Path(__file__).resolve().parent
UNCDOC = [sys.executable, "-m", "uncdoc"]


@dataclass
class Run:
    """The time, the peak memory and the standard output of one process."""

    seconds: float
    megabytes: float
    out: str

    def __str__(self):
        if math.isnan(self.megabytes):
            return f"{self.seconds:.3g} s"
        return f"{self.seconds:.3g} s, {self.megabytes:.0f} MB"

    @property
    def u(self):
        """The standard uncertainty that a worker printed."""
        return json.loads(self.out)["u"]


class Row(NamedTuple):
    """One line of the table. The target is the most that our time may be of the peer's."""

    work: str
    ours: Run
    peer: str
    theirs: Run
    target: float
    most_megabytes: float | None = None  # twelve times the peer's otherwise


def quickest(runs):
    """The run that took the least time."""
    return min(runs, key=lambda one: one.seconds)


def run(command, repeats=3, before=lambda: None, expected=0):
    """The quickest of several whole processes."""
    runs = []
    for _ in range(repeats):
        before()
        with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
            started = time.perf_counter()
            process = subprocess.Popen(list(map(str, command)), stdout=out, stderr=err)
            _, status, usage = os.wait4(process.pid, 0)  # unlike wait(), it tells the peak memory
            seconds = time.perf_counter() - started
            out.seek(0)
            err.seek(0)
            if os.waitstatus_to_exitcode(status) != expected:
                sys.exit(f"{command} failed:\n{err.read().decode()}")
            runs.append(Run(seconds, megabytes=usage.ru_maxrss / 2**10, out=out.read().decode()))
    return quickest(runs)


def worker(*arguments, python=sys.executable, repeats=1):
    """A run of workers.py, with the time that it measured itself where it gives one."""
    result = run([python, HERE / "workers.py", *arguments], repeats)
    result.seconds = json.loads(result.out).get("seconds", result.seconds)
    return result


def write(root, files):
    """Write a project, and give its folder."""
    for name, text in ({"project.yaml": growth.PROJECT} | files).items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text, encoding="utf-8")
    return root


def agree(ours, theirs, tolerance):
    """Stop unless two answers agree to a relative tolerance."""
    if not math.isclose(ours, theirs, rel_tol=tolerance):
        sys.exit(f"The answers differ: {ours} against {theirs}.")


def stated_u(results):
    """The prover's u in a results JSON."""
    return json.loads(results)["budgets"]["run"]["outputs"]["e"]["u"]


def against_peers(scratch, suncal):
    """The rows that compare with GTC, hand-written numpy and suncal."""
    plain = write(scratch / "plain", {"budgets/run.yaml": budget_file()})
    ours = run([*UNCDOC, "eval", plain / "budgets/run.yaml", "--json"], 5)
    gtc = worker("gtc_eval", repeats=5)
    agree(stated_u(ours.out), gtc.u, 1e-9)
    yield Row("`eval` of one budget, whole process", ours, "GTC", gtc, 1)

    axis = "sweep: {{tm: {{from: {}, to: {}, points: {}}}}}".format(*SWEEP)
    swept = write(scratch / "swept", {"budgets/run.yaml": budget_file(axis)})
    ours, peer = in_turns(
        partial(worker, "uncdoc_in_process", swept, "sweep"), partial(worker, "gtc_sweep"), 3
    )
    agree(ours.u, peer.u, 1e-9)
    yield Row("Sweep of 1,000 points with all contributions", ours, "GTC", peer, 1 / 20)

    tried = write(scratch / "tried", {"budgets/run.yaml": budget_file(f"monte_carlo: {{trials: {TRIALS}}}")})
    for cores, pinned, target in [("one core", "on_one_core", 1), ("two cores", "on_two_cores", 0.7)]:
        pinned_worker = partial(worker, pinned)
        ours, peer = in_turns(
            partial(pinned_worker, "uncdoc_in_process", tried, "trials"),
            partial(pinned_worker, "numpy_trials"),
            3,
        )
        agree(ours.u, peer.u, 0.005)
        yield Row(
            f"10⁶ Monte Carlo trials, {cores}", ours, "numpy, one thread", peer, target, most_megabytes=150
        )
    if suncal:
        build = [*UNCDOC, "build", tried, "--out", scratch / "out", "--format", "html", "--no-cache"]
        report = partial(worker, "suncal_report", scratch / "suncal.html", python=suncal)
        ours, peer = in_turns(partial(run, build, 1), report, 3)
        agree(stated_u((scratch / "out/results.json").read_bytes()), peer.u, 1e-6)
        yield Row("HTML report with derivations and 10⁶ trials, cold", ours, "suncal", peer, 1 / 4)


def in_turns(ours, theirs, repeats):
    """The quickest run of each of two measurements, which take turns so that a busy moment hits both."""
    pairs = [(ours(), theirs()) for _ in range(repeats)]
    return [quickest(runs) for runs in zip(*pairs, strict=True)]


def against_release(scratch):
    """The rows that compare with the earlier release, on its own example."""
    old = baseline.checked_out(scratch / "release")
    today, release = baseline.command(HERE.parent), baseline.command(old)

    budget = write(scratch / "rod", {"budgets/rod.yaml": baseline.WITH_READINGS}) / "budgets/rod.yaml"
    ours, theirs = in_turns(
        partial(run, [*today, "eval", budget, "--json"], 1),
        partial(run, [*release, "eval", budget, "--json"], 1),
        9,
    )
    agree(*(json.loads(one.out)["budgets"]["rod"]["outputs"]["L"]["U"] for one in (ours, theirs)), 1e-9)
    yield Row("`eval` of a budget with readings, whole process", ours, "release 0.1.0", theirs, 0.75)

    build = ["build", old / "projects/orifice-gas-station", "--no-cache", "--out"]
    ours, theirs = in_turns(
        partial(run, [*today, *build, scratch / "new"], 1),
        partial(run, [*release, *build, scratch / "old"], 1),
        3,
    )
    flows = [
        json.loads((scratch / name / "results.json").read_bytes())["budgets"]["flow"]["outputs"]["q_m"]
        for name in ("new", "old")
    ]
    agree(*(flow["monte_carlo"]["u"] for flow in flows), 1e-9)
    run(["taskset", "-c", min(os.sched_getaffinity(0)), *today, *build, scratch / "one-core"], 1)
    if (scratch / "one-core/report.pdf").read_bytes() != (scratch / "new/report.pdf").read_bytes():
        sys.exit("The PDF depends on the number of cores.")
    yield Row("Cold build of that release's orifice station, with PDF", ours, "release 0.1.0", theirs, 0.65)


def deep_chain(scratch):
    """The row that compares a chain with one ten times as deep."""
    chains = []
    for depth in (50, 5):
        root = write(scratch / f"chain{depth}", growth.chain(depth))
        chains.append(partial(worker, "uncdoc_chain", root, f"b{depth - 1}"))
    deep, shallow = in_turns(*chains, 3)
    agree(deep.u, growth.chain_u(50), 0.01)
    agree(shallow.u, growth.chain_u(5), 0.01)
    yield Row("Monte Carlo along a chain of 50 budgets", deep, "5", shallow, 12)


def largest_example(scratch, name):
    """The rows of a cold build, a rebuild and a preview of one example."""
    root, out = shutil.copytree(HERE.parent / "projects" / name, scratch / name), scratch / "largest"
    build = [*UNCDOC, "build", root, "--out", out]
    cold = run(build, 3, lambda: shutil.rmtree(os.environ["UNCDOC_CACHE"], ignore_errors=True))
    bare = worker("weasyprint_bare", out / "report.html", repeats=3)
    yield Row(f"Cold build of `{name}` with PDF", cold, "bare WeasyPrint", bare, 1.3)
    yield Row("Rebuild with nothing changed", run(build), "cold build", cold, 0.1)
    yield Row("Save of a budget to refreshed preview", preview(root), "cold build", cold, 0.1)


def preview(root):
    """The time from saving a budget until `uncdoc serve` has the new page."""
    budgets = [path for path in sorted(root.glob("budgets/*.yaml")) if b"k: 2" in path.read_bytes()]
    file = budgets[0]
    times = []
    text = file.read_text("utf-8")
    with subprocess.Popen(
        [*UNCDOC, "serve", root, "--port", "0"], stdout=subprocess.PIPE, text=True
    ) as server:
        address = server.stdout.readline().split()[1]

        def get(path):
            return urlopen(address + path).read().decode()

        for k in (2.1, 2.2, 2.3):
            while "uncdoc-pending" in get(""):
                time.sleep(0.5)
            version = get("version")
            started = time.perf_counter()
            file.write_text(text.replace("k: 2", f"k: {k}", 1), "utf-8")
            get(f"version?after={version}")
            if "uncdoc-errors" in get(""):
                sys.exit("The edited project has errors.")
            times.append(time.perf_counter() - started)
        server.terminate()
    return Run(min(times), math.nan, "")


def tenfold(scratch):
    """The rows that compare each kind of project with one ten times as large."""
    for make, size in growth.SMALL.items():
        roots = [write(scratch / f"{make.__name__}{n}", make(n)) for n in (size, 10 * size)]
        small, large = (
            run([*UNCDOC, "build", r, "--out", r / "out", "--format", "html", "--no-cache"], 2) for r in roots
        )
        yield Row(f"{10 * size:,} {make.__name__}, HTML build", large, f"{size:,}", small, 12)


def many_jobs(scratch):
    """The rows of `check`, `impact` and `jobs` on a laboratory with a thousand jobs."""
    small, large = (write(scratch / f"lab{n}", laboratory.files(n)) for n in (100, 1000))
    checks = [run([*UNCDOC, "check", root], 1) for root in (large, small)]
    yield Row("`check` of 1,000 unreleased jobs", checks[0], "100", checks[1], 10)

    impacts = [run([*UNCDOC, "impact", root, "new", "--json"], 1, expected=1) for root in (large, small)]
    for job in json.loads(impacts[0].out)["jobs"].values():
        agree(job["shift"], laboratory.SHIFT, 1e-4)
    yield Row("`impact` on 1,000 jobs", impacts[0], "100", impacts[1], 10)

    run([*UNCDOC, "release", large / "jobs/0", "--revision", "A", "--message", "First issue"], 1)
    laboratory.copy_release(large, 1000)
    listed = run([*UNCDOC, "jobs", large, "--json"])
    agree(sum(job["state"] == "released" for job in json.loads(listed.out)["jobs"].values()), 1000, 0)
    yield Row("`jobs` with 1,000 released jobs", listed, "the limit", Run(2, math.nan, ""), 1)


def many_certificates(scratch):
    """The row that compares one command for fifty certificates with fifty commands."""
    root = write(scratch / "lab50", laboratory.files(50))
    build = [*UNCDOC, "build", "--no-cache", "--out", scratch / "certificates"]
    each = [run([*build, job], 1) for job in sorted(root.glob("jobs/*"))]
    separate = Run(sum(one.seconds for one in each), max(one.megabytes for one in each), "")
    together = run([*build, root, "--jobs"], 1)
    yield Row("50 jobs' certificates with PDF, in one command", together, "50 commands", separate, 0.4)


def report(row):
    """Print one row of the table, and say whether it holds its targets of time and memory."""
    ratio = row.ours.seconds / row.theirs.seconds
    most_megabytes = row.most_megabytes or 12 * row.theirs.megabytes
    is_missed = ratio > row.target or row.ours.megabytes > most_megabytes
    verdict = f"{row.target:g}, missed" if is_missed else f"{row.target:g}"
    print(f"| {row.work} | {row.ours} | {row.peer} | {row.theirs} | {ratio:.3g} | {verdict} |", flush=True)
    return not is_missed


def main():
    """Run the groups that are asked for, and print their table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--suncal", help="a Python that has suncal installed")
    parser.add_argument("--largest", default="orifice-gas-station", help="the example with the most pages")
    parser.add_argument(
        "--only", choices=["peers", "release", "chain", "largest", "growth", "jobs", "certificates"]
    )
    options = parser.parse_args()
    missed = False
    print("| Work | uncdoc | Against | | Ratio | Target |\n|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        os.environ["UNCDOC_CACHE"] = str(scratch / "cache")
        groups = {
            "peers": against_peers(scratch, options.suncal),
            "release": against_release(scratch),
            "chain": deep_chain(scratch),
            "largest": largest_example(scratch, options.largest),
            "growth": tenfold(scratch),
            "jobs": many_jobs(scratch),
            "certificates": many_certificates(scratch),
        }
        chosen = [options.only] if options.only else groups
        for name in chosen:
            for row in groups[name]:
                missed |= not report(row)
    sys.exit(missed)


if __name__ == "__main__":
    main()
