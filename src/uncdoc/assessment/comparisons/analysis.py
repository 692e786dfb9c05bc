"""From a comparison's results to its degrees of equivalence, verdicts and findings."""

import math
from collections.abc import Collection, Iterator, Sequence
from statistics import fmean

from uncdoc.assessment.comparisons.linking import Labs, Network
from uncdoc.assessment.comparisons.outcomes import (
    MOST_PAIRED,
    At,
    ComparedPoint,
    Comparison,
    Entry,
    Equivalence,
    Judgement,
    K,
    Value,
    describe,
)
from uncdoc.assessment.comparisons.places import Key
from uncdoc.assessment.comparisons.reading import Data, read_comparison
from uncdoc.assessment.comparisons.reference import Solution, solve
from uncdoc.errors import Finding, Problems, quoted, refusal
from uncdoc.findings import scope as catalogue
from uncdoc.findings.entry import Part
from uncdoc.gum.consensus import chi2_limit
from uncdoc.project.load import Project
from uncdoc.project.spec.comparison import ComparisonSpec


def analyse(project: Project, name: str) -> tuple[Comparison, list[Finding]]:
    """One comparison, evaluated at each of its points, and the findings about it."""
    spec = project.comparisons[name]
    problems = Problems()
    data = read_comparison(project, spec)
    loops = tuple(dict.fromkeys(entry.loop for entry in data.results))
    points = []
    by_cox = []
    unlinked = []
    skipped = [(data.axes.at(key), "only the stability was measured") for key in data.only_repeats]
    for key, labs in _by_point(data.results).items():
        with problems.at(spec.where):
            networks = _networks(spec, labs, loops)
            if len(networks) > 1:
                unlinked.append(data.axes.at(key))
            for network in networks:
                at = dict(data.axes.at(key))
                if len(networks) > 1:
                    at["loop"] = ", ".join(network.loops)
                if reason := _obstacle(spec, network.labs):
                    skipped.append((at, reason))
                    continue
                points.append(_point(spec, data, network, key, at, departures=spec.departures))
                if spec.departures:
                    by_cox.append(_point(spec, data, network, key, at, departures=()))
    problems.raise_any()
    if not points:
        raise refusal(
            spec.at("results" if spec.results else "runs"),
            f"Nothing can be compared: {skipped[-1][1] if skipped else 'the table has no results'}.",
            "Give results of two or more laboratories at the same point.",
        )
    judged = {lab for point in points for lab in point.labs}
    names = tuple(dict.fromkeys(entry.lab for entry in data.results if entry.lab in judged))
    accounted = judged | {entry.lab for entry in spec.withdrawn}
    silent = tuple(lab for lab in data.named if lab and lab not in accounted)
    comparison = Comparison(
        id=name,
        spec=spec,
        unit=data.unit,
        point_units=data.axes.units,
        labs=names,
        loops=loops,
        points=tuple(points),
        by_cox=tuple(by_cox),
        skipped=tuple(skipped),
        silent=silent,
        unused=data.unused,
        reduction=data.reduction,
    )
    return comparison, list(_findings(comparison, unlinked))


def _by_point(results: Sequence[Entry]) -> dict[Key, Labs]:
    """The results at each point, with the laboratories in the same order at all of them."""
    order = {lab: index for index, lab in enumerate(dict.fromkeys(entry.lab for entry in results))}
    points: dict[Key, dict[str, dict[str, Entry]]] = {entry.point: {} for entry in results}
    for entry in sorted(results, key=lambda entry: order[entry.lab]):
        points[entry.point].setdefault(entry.lab, {})[entry.loop] = entry
    return dict(points)


def _networks(spec: ComparisonSpec, labs: Labs, loops: Sequence[str]) -> list[Network]:
    """The sets of loops that are linked at one point. Those that nobody links are evaluated apart."""
    present: set[str] = set()
    for entries in labs.values():
        present.update(entries)
    whole = Network(spec, labs, [loop for loop in loops if loop in present])
    groups = whole.groups()
    if len(groups) == 1:
        return [whole]
    networks = []
    for group in groups:
        members = {lab: own for lab, own in labs.items() if not own.keys().isdisjoint(group)}
        networks.append(Network(spec, members, group))
    return networks


def _obstacle(spec: ComparisonSpec, labs: Labs) -> str:
    """Why these results cannot be compared; nothing if they can."""
    if len(labs) == 1:
        (only,) = labs
        return f"only {only} has a result"
    if spec.reference and spec.reference not in labs:
        return f"{spec.reference} assigned no value"
    return ""


def _point(
    spec: ComparisonSpec, data: Data, network: Network, key: Key, at: At, departures: Collection[str]
) -> ComparedPoint:
    by_hand = {lab for lab in network.labs if (lab, key) in data.excluded}
    if len(network.labs) - len(by_hand) < 2:
        raise refusal(
            spec.at("exclude"),
            f"Fewer than two laboratories are left for the mean at {data.axes.describe(key)}.",
            "Exclude fewer there, or use the method reference-laboratory.",
        )
    solution = solve(spec, network, by_hand, departures)
    fit = solution.fit
    references = {}
    for loop, value, u in zip(network.loops, fit.values, fit.u, strict=True):
        references[loop] = Value(float(value), float(u))
    pairs = None
    if len(network.labs) <= MOST_PAIRED:
        pairs = tuple(network.pairs(with_link="bilateral-without-link" not in departures))
    return ComparedPoint(
        at=at,
        references=references,
        tau=solution.tau,
        chi2=fit.chi2,
        dof=fit.dof,
        limit=chi2_limit(fit.dof),
        chi2_all=solution.chi2_all,
        excluded=solution.excluded,
        labs={result.lab: result for result in _equivalences(spec, network, solution, at)},
        stability={
            loop: data.stability[key, loop] for loop in network.loops if (key, loop) in data.stability
        },
        links=network.links(),
        pairs=pairs,
    )


def _equivalences(
    spec: ComparisonSpec, network: Network, solution: Solution, at: At
) -> Iterator[Equivalence]:
    fit = solution.fit
    excluded = set(solution.excluded)
    columns = fit.d.tolist(), (K * fit.u_d).tolist(), fit.u_reference.tolist()
    for lab, d, expanded, u_reference in zip(network.labs, *columns, strict=True):
        entries = list(network.labs[lab].values())
        if spec.reference:
            entries = network.meeting(lab, spec.reference).entries
        value = fmean([entry.value for entry in entries])
        normalised = d / expanded if expanded else math.nan
        yield Equivalence(
            lab=lab,
            at=at,
            value=value,
            u=fmean([entry.u for entry in entries]),
            u_reference=fmean([entry.u_reference for entry in entries]),
            u_stability=fmean([entry.u_stability for entry in entries]),
            tau=solution.tau,
            reference=Value(value - d, u_reference),
            d=d,
            U=expanded,
            En=normalised,
            verdict="reference" if lab == spec.reference else _verdict(normalised, entries),
            excluded=lab in excluded,
            entries=tuple(network.labs[lab].values()),
        )


def _verdict(normalised: float, entries: Sequence[Entry]) -> Judgement:
    """The verdict on one En. U(d) holds the instability already, so that cannot excuse a discrepancy."""
    if abs(normalised) > 1 + 1e-9:  # an En of exactly 1 is not failed for the noise of the arithmetic
        return "discrepant"
    unstable = any(entry.u_stability > K * entry.u_reference for entry in entries)
    return "inconclusive" if unstable or math.isnan(normalised) else "consistent"


def _findings(comparison: Comparison, unlinked: list[At]) -> Iterator[Finding]:
    """What weakens the comparison itself, once for all points. A participant's verdict is only an outcome."""
    spec = comparison.spec
    points = comparison.points
    tested = any(point.stability for point in points)
    inconsistent = [point.at for point in points if not point.consistent and spec.method == "weighted-mean"]
    unstable = [point.at for point in points if tested and len(point.stability) < len(point.references)]
    where = spec.at("results" if spec.results else "runs")
    concerns = Part.COMPARISON.named(comparison.id)
    for entry, places in (
        (catalogue.INCONSISTENT, inconsistent),
        (catalogue.UNLINKED, unlinked),
        (catalogue.STABILITY_MISSING, unstable),
    ):
        if places:
            yield entry.at(
                where, concerns, comparison=quoted(comparison.title), places=_places(comparison, places)
            )


def _places(comparison: Comparison, places: list[At]) -> str:
    named = [describe(at, comparison.point_units) for at in places[:4] if at]
    if len(places) > 4:
        named.append(f"and {len(places) - 4} more points")
    return f" at {'; '.join(named)}" if any(places) else ""
