"""Trials, intervals and the validation of a first-order result (JCGM 101, clauses 7 and 8)."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from uncdoc.cores import usable_cores
from uncdoc.expression.tree import Array
from uncdoc.gum.control import Control
from uncdoc.gum.rounding import significant

BLOCK = 20_000  # trials with one random stream; another number would change every result
FIRST_TRIALS = 200_000  # before the first look at whether the result has settled
DEFAULT_CAP = 4_000_000
SLOW_MODEL_CAP = 400_000  # where every trial calls an equation of state
_STORED = 12_000_000  # values held at once; further outputs are run in another pass
_SIGMAS = 4  # how sure a verdict must be, so that another seed cannot reverse it
_BINS = 60
_MOST_THREADS = 4


class Block(NamedTuple):
    """Trials with a random stream of their own, so that the number of threads cannot matter."""

    seed: int
    first: int  # the number of its first trial
    trials: int

    def generator(self) -> "np.random.Generator":
        """A generator at the start of the block's stream."""
        return np.random.Generator(np.random.SFC64([self.seed, self.first // BLOCK]))


# For each output: its values, and those of its linearised model on the same draws.
Trial = Callable[[Block], Mapping[str, tuple[Array, Array]]]


@dataclass(frozen=True)
class FirstOrder:
    """The result to validate."""

    value: float
    u: float
    U: float
    probability: float
    noise: float = 0.0  # what rounding alone may move a trial by


@dataclass(frozen=True)
class Simulation:
    """What the trials of one output give, and their verdict on its first-order result."""

    trials: int
    failed: int  # trials in which the model had no value
    probability: float
    mean: float
    u: float
    symmetric: tuple[float, float]
    shortest: tuple[float, float]
    tolerance: float  # δ of 7.9.2
    deviations: tuple[float, float]  # d_low and d_high of 8.2
    validated: bool | None  # None where the trials cannot tell
    stable: bool  # the interval's ends are known to δ (7.9.4)
    histogram: tuple[float, ...]  # counts, the highest scaled to 1
    histogram_range: tuple[float, float]
    controlled: bool = False  # the verdict and the deviations are those of the control variate
    # How far the interval's ends are from the linearised model's, on the same draws.
    curvature: float = math.inf


def simulate(
    trial: Trial,
    claims: Mapping[str, FirstOrder],
    linear: Mapping[str, Callable[[Array], Array]],
    *,
    seed: int,
    digits: int,
    trials: int | None,
    cap: int,
) -> dict[str, Simulation | None]:
    """Run `trials`, or without it double them until each output is settled. None where nearly all fail.

    `linear` gives the distribution function of an output's linearised model, where it is known.
    """
    _keep_freed_memory()
    most = trials or cap
    names = list(claims)
    together = max(1, _STORED // most)
    results: dict[str, Simulation | None] = {}
    for start in range(0, len(names), together):
        runs = {}
        for name in names[start : start + together]:
            runs[name] = _Run(claims[name], digits, most, linear.get(name))
        done = 0
        goal = trials or min(FIRST_TRIALS, most)
        while runs:
            _extend(trial, runs, seed, done, goal)
            for name in list(runs):
                results[name] = runs[name].result(goal)
                if goal == most or _is_settled(results[name]):
                    del runs[name]
            done = goal
            goal = min(2 * goal, most)
    return results


def _keep_freed_memory() -> None:
    """Free one large array. glibc then keeps that much for reuse, and not every block asks the system anew."""
    np.empty(3_000_000)


def _is_settled(result: Simulation | None) -> bool:
    """Whether more trials would add nothing."""
    if not result or result.failed:
        return True
    return result.stable and result.validated is not None


class _Run:
    """The trials of one output."""

    def __init__(
        self, claim: FirstOrder, digits: int, most: int, linear: Callable[[Array], Array] | None
    ) -> None:
        self.claim = claim
        self.digits = digits
        self.sample = np.empty(most)
        ends = (claim.value - claim.U, claim.value + claim.U)
        tolerance = _tolerance(claim.u, digits)
        resolved = tolerance > 100 * math.ulp(claim.value)  # or rounding would decide the control's counts
        self.control = Control.around(ends, tolerance, linear) if linear and resolved else None
        self.counts: list[Array] = []
        self.curvature = math.inf

    def add(self, block: slice, real: Array, linear: Array) -> None:
        """Take in one block: the values of the real model, and of the linearised one."""
        self.sample[block] = real
        if block.start == 0 and np.isfinite(real).all():
            tail = int((1 - self.claim.probability) / 2 * len(linear))
            with np.errstate(over="ignore", invalid="ignore"):
                gaps = np.abs(np.sort(self.sample[block]) - np.sort(linear))
            self.curvature = float(max(gaps[tail], gaps[-1 - tail]))
        if self.control:
            self.counts.append(self.control.count(self.sample[block], linear))

    def result(self, trials: int) -> Simulation | None:
        """The summary of the first trials. The control variate decides where they alone cannot."""
        result = _summarise(self.sample[:trials], self.claim, self.digits)
        if not result:
            return None
        result = replace(result, curvature=self.curvature)
        if result.failed or not self.control or result.validated is not None:
            return result
        verdict, deviations = self.control.judge(np.sum(self.counts, 0), trials, result.probability, _SIGMAS)
        if verdict is None:
            return result
        return replace(result, validated=verdict, deviations=deviations, controlled=True)


def _extend(trial: Trial, runs: Mapping[str, _Run], seed: int, start: int, stop: int) -> None:
    """Add the trials from `start` to `stop` to each run, several blocks at a time."""
    from concurrent.futures import ThreadPoolExecutor

    def run_block(first: int) -> None:
        count = min(BLOCK, stop - first)
        values = trial(Block(seed, first, count))
        for name, run in runs.items():
            run.add(slice(first, first + count), *values[name])

    with ThreadPoolExecutor(min(_MOST_THREADS, usable_cores())) as pool:
        list(pool.map(run_block, range(start, stop, BLOCK)))


def _summarise(sample: Array, claim: FirstOrder, digits: int) -> Simulation | None:
    """The intervals and the verdict of a sample, which is sorted in place. None if too few have a value."""
    sample[np.isinf(sample)] = math.nan
    sample.sort()
    count = int(np.searchsorted(sample, math.inf))
    y = sample[:count]  # the trials that have a value, since NaN sorts last
    probability = claim.probability
    inside = int(probability * count + 0.5)  # 7.7.1
    if count - inside < 2:
        return None
    low = (count - inside + 1) // 2 - 1
    widths = y[inside:] - y[: count - inside]
    tightest = int(np.argmin(widths))
    mean, u = _moments(y)
    ends = (float(y[low]), float(y[low + inside]))
    tolerance = _tolerance(claim.u or u, digits)
    deviations = (abs(claim.value - claim.U - ends[0]), abs(claim.value + claim.U - ends[1]))
    errors = [_standard_error(y, index) for index in (low, low + inside)]
    allowed = tolerance + (claim.noise + 4 * math.ulp(claim.value))  # with what rounding may add
    validated = None
    if any(d - _SIGMAS * s > allowed for d, s in zip(deviations, errors, strict=True)):
        validated = False
    elif all(d + _SIGMAS * s <= allowed for d, s in zip(deviations, errors, strict=True)):
        validated = True if count == len(sample) else None
    margin = 0.3 * (ends[1] - ends[0])
    span = (min(ends[0] - margin, claim.value - claim.U), max(ends[1] + margin, claim.value + claim.U))
    counts = np.diff(np.searchsorted(y, np.linspace(*span, _BINS + 1)))
    return Simulation(
        trials=len(sample),
        failed=len(sample) - count,
        probability=probability,
        mean=mean,
        u=u,
        symmetric=ends,
        shortest=(float(y[tightest]), float(y[tightest + inside])),
        tolerance=tolerance,
        deviations=deviations,
        validated=validated,
        stable=2 * max(errors) <= max(allowed, _tolerance((ends[1] - ends[0]) / 4, digits)),
        histogram=tuple((counts / max(counts.max(), 1)).tolist()),
        histogram_range=span,
    )


def _moments(y: Array) -> tuple[float, float]:
    """The mean and the standard deviation of a sorted sample."""
    # About the median and in pieces: no cancellation, and no second copy of the sample.
    centre = float(y[len(y) // 2])
    total = squares = 0.0
    with np.errstate(over="ignore"):
        for start in range(0, len(y), 5 * BLOCK):
            offsets = y[start : start + 5 * BLOCK] - centre
            total += float(offsets.sum())
            squares += float((offsets * offsets).sum())
    variance = max(0.0, squares - total * total / len(y)) / (len(y) - 1)
    return centre + total / len(y), math.sqrt(variance)


def _tolerance(u: float, digits: int) -> float:
    """δ of 7.9.2: half a unit in the last significant digit of u."""
    if not 0 < u < math.inf:
        return 0.0
    return 0.5 * 10.0 ** (significant(u, digits).adjusted() - digits + 1)


def _standard_error(y: Array, index: int) -> float:
    """The standard error of an order statistic, from its neighbours' spacing, for any distribution."""
    reach = max(1, round(2 * math.sqrt((index + 1) * (1 - index / len(y)))))
    return float(y[min(index + reach, len(y) - 1)] - y[max(index - reach, 0)]) / 4
