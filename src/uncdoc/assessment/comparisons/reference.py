"""The reference value at one point, by each method."""

import math
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace

import numpy as np

from uncdoc.assessment.comparisons.linking import Network, covariance, mean_of
from uncdoc.assessment.comparisons.outcomes import K
from uncdoc.gum.consensus import (
    Consensus,
    Flags,
    Floats,
    Results,
    chi2_limit,
    consensus,
    dersimonian_laird,
    paule_mandel,
)
from uncdoc.project.spec.comparison import ComparisonSpec

_RANDOM_EFFECTS = {"dersimonian-laird": dersimonian_laird, "paule-mandel": paule_mandel}


@dataclass(frozen=True)
class Solution:
    """The reference value at one point, with the laboratories that were left out of it."""

    fit: Consensus
    excluded: tuple[str, ...]  # in the order of their going
    chi2_all: float
    tau: float = 0.0


def solve(
    spec: ComparisonSpec, network: Network, by_hand: Collection[str], departures: Collection[str]
) -> Solution:
    """The reference value by the file's method, without the laboratories excluded by hand or stepwise."""
    labs = list(network.labs)
    results = _arrays(spec, network)
    fitted = _fitter(network, results, departures)
    included = np.array([lab not in by_hand for lab in labs])
    excluded = [lab for lab in labs if lab in by_hand]
    fit = fitted(included)
    chi2_all = fitted(np.ones(len(labs), bool)).chi2 if excluded else fit.chi2
    while spec.exclusion == "stepwise" and fit.chi2 > chi2_limit(fit.dof) and included.sum() > 2:
        normalised = np.divide(
            abs(fit.d), K * fit.u_d, out=np.zeros(len(labs)), where=included & (fit.u_d > 0)
        )
        if normalised.max() <= 1:
            break
        worst = int(normalised.argmax())
        included[worst] = False
        excluded.append(labs[worst])
        fit = fitted(included)
    tau2 = _RANDOM_EFFECTS[spec.method](results, included) if spec.method in _RANDOM_EFFECTS else 0.0
    if tau2:
        # The test stays that of the claimed uncertainties: with τ it would pass by construction.
        fit = replace(consensus(results, included, tau2), chi2=fit.chi2)
    if spec.reference:
        fit = _assigned(network, spec.reference, fit)
    return Solution(fit=fit, excluded=tuple(excluded), chi2_all=chi2_all, tau=math.sqrt(tau2))


def _arrays(spec: ComparisonSpec, network: Network) -> Results:
    index = {loop: place for place, loop in enumerate(network.loops)}
    shape = len(network.labs), len(index)
    results = Results(np.zeros(shape), np.zeros(shape, bool), np.zeros((*shape, len(index))))
    for row, entries in enumerate(network.labs.values()):
        for loop, entry in entries.items():
            results.x[row, index[loop]] = entry.value
            results.present[row, index[loop]] = True
            for other in entries.values():
                results.covariance[row, index[loop], index[other.loop]] = covariance(spec, entry, other)
    return results


def _fitter(network: Network, results: Results, departures: Collection[str]) -> Callable[[Flags], Consensus]:
    """A function that fits the included laboratories, with the file's departures from Cox's procedure."""
    plus = "plus-sign" in departures
    separate = "independent-link" in departures and len(network.loops) > 1
    moved = []
    if separate:
        for lab in network.labs:
            values = [network.moved(lab, loop) for loop in network.loops]
            moved.append([(value.value, value.u) for value in values])
    table = np.array(moved)  # by laboratory and loop: the value and its u

    def fitted(included: Flags) -> Consensus:
        if separate:
            fit = _loop_by_loop(table[..., 0], table[..., 1], results, included, plus)
        else:
            fit = consensus(results, included, independent=plus)
        if "chi2-from-equivalence" in departures:
            terms = (fit.d[included] / fit.u_d[included]) ** 2
            return replace(fit, chi2=float(terms.sum()), dof=len(terms) - 1)
        return fit

    return fitted


def _loop_by_loop(x: Floats, u: Floats, results: Results, included: Flags, plus: bool) -> Consensus:
    """A weighted mean in each loop, as if the results that were moved there had no error in common."""
    weights = included[:, None] / u**2
    in_loops = results.shares
    variance = 1 / weights.sum(axis=0)
    values = variance * (weights * x).sum(axis=0)
    signs = np.where(included & (not plus), -1, 1)[:, None]
    u_d = (in_loops * np.sqrt(np.maximum(u**2 + signs * variance, 0))).sum(axis=1)
    own = np.where(results.present, x - values, np.nan)
    d = np.nanmean(own, axis=1)
    spread = np.nanmax(own, axis=1) - np.nanmin(own, axis=1)
    terms = (d / (in_loops * u).sum(axis=1))[included] ** 2
    return Consensus(
        values=values,
        u=np.sqrt(variance),
        chi2=float(terms.sum()),
        dof=len(terms) - 1,
        d=d,
        u_d=np.sqrt(u_d**2 + spread**2 / 12),
        u_reference=in_loops @ np.sqrt(variance),
    )


def _assigned(network: Network, reference: str, mutual: Consensus) -> Consensus:
    """The fit with one laboratory's results as the reference. Its test stays that of all against each other."""
    rows = []
    for lab in network.labs:
        entries, other, u_link = network.meeting(lab, reference)
        own = mean_of(entries)
        u = math.hypot(other.u, u_link)
        u_difference = 0.0 if lab == reference else math.hypot(own.u, u)
        rows.append((own.value - other.value, u_difference, u))
    d, u_d, u_reference = np.array(rows).T
    values = [network.moved(reference, loop) for loop in network.loops]
    x, u_x = np.array([(value.value, value.u) for value in values]).T
    return replace(mutual, values=x, u=u_x, d=d, u_d=u_d, u_reference=u_reference)
