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
    fit: Consensus
    excluded: tuple[str, ...]  # in the order of their going
    chi2_all: float
    tau: float = 0.0


def solve(
    spec: ComparisonSpec, network: Network, by_hand: Collection[str], departures: Collection[str]
) -> Solution:
    labs, results = list(network.labs), _arrays(spec, network)
    fitted = _fitter(network, results, departures)
    included, excluded = (
        np.array([lab not in by_hand for lab in labs]),
        [lab for lab in labs if lab in by_hand],
    )
    fit = fitted(included)
    chi2_all = fitted(np.ones(len(labs), bool)).chi2 if excluded else fit.chi2
    while spec.exclusion == "stepwise" and fit.chi2 > chi2_limit(fit.dof) and included.sum() > 2:
        sizes = np.divide(abs(fit.d), K * fit.u_d, out=np.zeros(len(labs)), where=included & (fit.u_d > 0))
        if sizes.max() <= 1:
            break
        included[worst := int(sizes.argmax())] = False
        excluded.append(labs[worst])
        fit = fitted(included)
    tau2 = _RANDOM_EFFECTS[spec.method](results, included) if spec.method in _RANDOM_EFFECTS else 0.0
    if tau2:
        # The test stays that of the claimed uncertainties: with τ it would pass by construction.
        fit = replace(consensus(results, included, tau2), chi2=fit.chi2)
    if spec.reference:
        fit = _assigned(network, spec.reference, fit)
    return Solution(fit, tuple(excluded), chi2_all, math.sqrt(tau2))


def _arrays(spec: ComparisonSpec, network: Network) -> Results:
    index = {loop: place for place, loop in enumerate(network.loops)}
    shape = len(network.labs), len(index)
    results = Results(np.zeros(shape), np.zeros(shape, bool), np.zeros((*shape, len(index))))
    for row, entries in enumerate(network.labs.values()):
        for loop, entry in entries.items():
            results.x[row, index[loop]], results.present[row, index[loop]] = entry.value, True
            for other in entries.values():
                results.covariance[row, index[loop], index[other.loop]] = covariance(spec, entry, other)
    return results


def _fitter(network: Network, results: Results, departures: Collection[str]) -> Callable[[Flags], Consensus]:
    plus = "plus-sign" in departures
    separate = "independent-link" in departures and len(network.loops) > 1
    moved = [[network.moved(lab, loop) for loop in network.loops] for lab in network.labs] if separate else []
    table = np.array([[(value.value, value.u) for value in row] for row in moved])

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
    """A weighted mean in each loop, as if the results that were moved there shared no error."""
    weights, shares = included[:, None] / u**2, results.shares
    variance = 1 / weights.sum(axis=0)
    values = variance * (weights * x).sum(axis=0)
    signs = np.where(included & (not plus), -1, 1)[:, None]
    u_d = (shares * np.sqrt(np.maximum(u**2 + signs * variance, 0))).sum(axis=1)
    own = np.where(results.present, x - values, np.nan)
    d, spread = np.nanmean(own, axis=1), np.nanmax(own, axis=1) - np.nanmin(own, axis=1)
    terms = (d / (shares * u).sum(axis=1))[included] ** 2
    return Consensus(
        values,
        np.sqrt(variance),
        float(terms.sum()),
        len(terms) - 1,
        d,
        np.sqrt(u_d**2 + spread**2 / 12),
        shares @ np.sqrt(variance),
    )


def _assigned(network: Network, reference: str, mutual: Consensus) -> Consensus:
    """Keeps the test of the laboratories against each other."""
    rows = []
    for lab in network.labs:
        entries, other, u_link = network.meeting(lab, reference)
        own, u = mean_of(entries), math.hypot(other.u, u_link)
        rows.append((own.value - other.value, math.hypot(own.u, u) * (lab != reference), u))
    d, u_d, u_reference = np.array(rows).T
    values = [network.moved(reference, loop) for loop in network.loops]
    x, u_x = np.array([(value.value, value.u) for value in values]).T
    return replace(mutual, values=x, u=u_x, d=d, u_d=u_d, u_reference=u_reference)
