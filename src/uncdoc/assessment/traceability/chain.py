"""The certificates as a graph: who traces to whom, and which results rest on each."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from uncdoc.assessment.traceability.uses import Citation
from uncdoc.errors import Where, listed
from uncdoc.findings.entry import Label
from uncdoc.gum.loops import strong_components
from uncdoc.project.load import Project

_NAMED = 12  # results in one message


@dataclass(frozen=True)
class Parent:
    """What a certificate is traceable to."""

    name: str
    kind: Literal["SI", "certificate", "reference", "unknown", "unreadable"]
    where: Where


@dataclass(frozen=True)
class Chain:
    """Every certificate with its parents, its children and its uses."""

    parents: Mapping[str, tuple[Parent, ...]]
    uses: Mapping[str, list[Citation]]
    children: Mapping[str, list[str]]
    successors: Mapping[str, str]
    loops: tuple[list[str], ...]
    # Those that are cited or current, and all above them. The others are history.
    live: frozenset[str]
    grounded: frozenset[str]  # every branch above these ends at the SI or a stated reference
    resting: Mapping[str, int]  # the results on each, as bits
    results: list[str]
    titles: Mapping[str, str]  # of the results

    def names(self, bits: int, most: int | None = None) -> list[str]:
        """The ids of the results whose bits are set, or the first `most` of them."""
        found: list[str] = []
        while bits and len(found) != most:
            lowest = bits & -bits
            found.append(self.results[lowest.bit_length() - 1])
            bits ^= lowest
        return found

    def affected(self, bits: int) -> Label:
        """The sentence that ends a finding."""
        names = self.names(bits, _NAMED)
        if not names:
            return Label("No result rests on it.", "No result rests on it.")
        more = [f"{bits.bit_count() - _NAMED} more"] if bits.bit_count() > _NAMED else []
        titles = dict.fromkeys(self.titles[name] for name in names)
        return Label(f"It affects {listed([*names, *more])}.", f"It affects {listed([*titles, *more])}.")


def build_chain(project: Project, uses: list[Citation], results: Mapping[str, str]) -> Chain:
    """The graph of the project's certificates. `results` has each result's title, in the order of their bits."""
    specs = project.certificates
    parents = {name: _parents(name, project) for name in specs}
    graph = {name: [p.name for p in above if p.kind == "certificate"] for name, above in parents.items()}
    by_certificate: dict[str, list[Citation]] = {name: [] for name in specs}
    children: dict[str, list[str]] = {name: [] for name in specs}
    resting = dict.fromkeys(specs, 0)
    for use in uses:
        by_certificate[use.certificate].append(use)
        resting[use.certificate] |= use.results
    successors = {spec.supersedes: name for name, spec in specs.items() if spec.supersedes in specs}
    groups = strong_components(graph)
    grounded: set[str] = set()
    for name, above in graph.items():
        for parent in above:
            children[parent].append(name)
    loops = tuple(group for group in groups if len(group) > 1 or group[0] in graph[group[0]])
    for group in groups:  # parents come before their children
        for name in group:
            ends = [parent.kind in ("SI", "reference") or parent.name in grounded for parent in parents[name]]
            if ends and all(ends):
                grounded.add(name)
    live: set[str] = set()
    for group in reversed(groups):
        members = set(group)
        bits = 0
        for name in group:
            bits |= resting[name]
        is_top = all(members.issuperset(children[name]) for name in group)
        current = is_top and not project.only and not members <= successors.keys()
        above = list(group)
        for name in group:
            above += graph[name]
        if current or any(name in live or by_certificate[name] for name in group):
            live.update(above)
        for name in above:
            resting[name] |= bits
    return Chain(
        parents=parents,
        uses=by_certificate,
        children=children,
        successors=successors,
        loops=loops,
        live=frozenset(live),
        grounded=frozenset(grounded),
        resting=resting,
        results=list(results),
        titles=results,
    )


def _parents(name: str, project: Project) -> tuple[Parent, ...]:
    spec = project.certificates[name]
    found = {}
    for index, parent in enumerate(spec.traceable_to):
        where = spec.at("traceable_to", index)
        if parent in project.certificates and parent != "SI":
            found[parent] = Parent(parent, "certificate", where)
        elif parent.upper() == "SI":
            found["SI"] = Parent("SI", "SI", where)
        elif f"certificates/{parent}" in project.broken:
            found[parent] = Parent(parent, "unreadable", where)
        elif parent in project.spec.references:
            found[parent] = Parent(parent, "reference", where)
        else:
            found[parent] = Parent(parent, "unknown", where)
    return tuple(found.values())
