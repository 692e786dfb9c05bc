"""A layered drawing of a small graph in a fixed width (Sugiyama's steps).

Layout libraries let a drawing grow as wide as it likes. Here the page decides, and a graph that does not fit is split.
"""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, combinations, pairwise
from statistics import fmean

Edge = tuple[str, str]  # a child, and its parent above it
Slot = Hashable  # a node's name, or (edge, row) where an edge passes through a row

TOP = "SI"  # a bar across the whole first row, so edges reach it anywhere


@dataclass(frozen=True)
class Layers:
    """A graph laid out in rows, with the path that each edge takes through them."""

    rows: list[list[Slot]]  # from the top, without the bar
    paths: Mapping[Edge, list[Slot]]  # from child to parent
    crossings: int

    def neighbours(self) -> tuple[dict[Slot, list[Slot]], dict[Slot, list[Slot]]]:
        """Each slot's neighbours in the row above, and those in the row below."""
        above: dict[Slot, list[Slot]] = {slot: [] for slot in chain(*self.rows)}
        below: dict[Slot, list[Slot]] = {slot: [] for slot in above}
        for path in self.paths.values():
            for lower, upper in pairwise(path):
                if upper != TOP:
                    above[lower].append(upper)
                    below[upper].append(lower)
        return above, below


def ranks(nodes: Sequence[str], edges: Sequence[Edge]) -> dict[str, int]:
    """Each node's row. `nodes` lists parents before their children."""
    parents: dict[str, list[str]] = {name: [] for name in nodes}
    children: dict[str, list[str]] = {name: [] for name in nodes}
    for child, parent in edges:
        parents[child].append(parent)
        children[parent].append(child)
    rank: dict[str, int] = {}
    for name in nodes:
        if name == TOP:
            rank[name] = -1
        else:
            rank[name] = max((rank[parent] + 1 for parent in parents[name]), default=0)
    for name in reversed(nodes):  # a node that rests on nothing moves down to just above its children
        if not parents[name] and children[name] and name != TOP:
            rank[name] = min(rank[child] for child in children[name]) - 1
    return rank


def layers(nodes: Sequence[str], edges: Sequence[Edge]) -> Layers:
    """The graph in rows, in the order with the fewest crossings that a few sweeps find."""
    rank = ranks(nodes, edges)
    rows: list[list[Slot]] = [[] for _ in range(max(rank.values()) + 1)]
    paths: dict[Edge, list[Slot]] = {}
    for name in nodes:
        if name != TOP:
            rows[rank[name]].append(name)
    for edge in edges:
        child, parent = edge
        between = range(rank[child] - 1, rank[parent], -1)
        paths[edge] = [child, *((edge, row) for row in between), parent]
        for row in between:
            rows[row].append((edge, row))
    above, below = Layers(rows, paths, 0).neighbours()
    best = Layers([list(row) for row in rows], paths, _crossings(rows, above))
    for sweep in range(8):
        if not best.crossings:
            break
        if sweep % 2:
            _by_barycentre(rows[::-1], below)
        else:
            _by_barycentre(rows, above)
        crossings = _crossings(rows, above)
        if crossings < best.crossings:
            best = Layers([list(row) for row in rows], paths, crossings)
    return best


def _by_barycentre(rows: list[list[Slot]], before: Mapping[Slot, list[Slot]]) -> None:
    """Sorts each row by the mean place of its slots' neighbours in the row before."""
    for fixed, row in pairwise(rows):
        place = {slot: (index + 0.5) / len(fixed) for index, slot in enumerate(fixed)}
        wanted = {}
        for index, slot in enumerate(row):
            neighbours = [place[other] for other in before[slot]]
            wanted[slot] = fmean(neighbours) if neighbours else (index + 0.5) / len(row)
        row.sort(key=wanted.__getitem__)


def _crossings(rows: list[list[Slot]], above: Mapping[Slot, list[Slot]]) -> int:
    """How many pairs of edges cross: two do where their ends lie in opposite orders in two rows."""
    place: dict[Slot, int] = {}
    for row in rows:
        place |= {slot: index for index, slot in enumerate(row)}
    count = 0
    for row in rows:
        lines = []
        for slot in row:
            lines += [(place[slot], place[upper]) for upper in above[slot]]
        for (start, end), (other_start, other_end) in combinations(lines, 2):
            if (start - other_start) * (end - other_end) < 0:
                count += 1
    return count


def centres(graph: Layers, widths: Mapping[Slot, float], total: float) -> dict[Slot, float]:
    """Each slot near its neighbours, in its row's order, between 0 and `total`. Widths include the gaps."""
    above, below = graph.neighbours()
    x: dict[Slot, float] = {}
    for row in graph.rows:
        x |= _spaced(row, [total / 2] * len(row), widths, total)
    for sweep in range(12):
        is_upwards = sweep % 2 == 1
        for row in reversed(graph.rows) if is_upwards else graph.rows:
            wanted = []
            for slot in row:
                neighbours = [x[other] for other in (*above[slot], *below[slot])]
                wanted.append(fmean(neighbours) if neighbours else x[slot])
            x |= _spaced(row, wanted, widths, total)
    left = min(x[slot] - widths[slot] / 2 for slot in x)
    right = max(x[slot] + widths[slot] / 2 for slot in x)
    return {slot: centre + (total - left - right) / 2 for slot, centre in x.items()}


def _spaced(
    row: list[Slot], wanted: list[float], widths: Mapping[Slot, float], total: float
) -> dict[Slot, float]:
    """The nearest places that do not overlap: neighbours that would are pooled, and move as one."""
    offsets = []
    used = 0.0
    for slot in row:
        offsets.append(used + widths[slot] / 2)
        used += widths[slot]
    pools: list[list[float]] = []
    for centre, offset in zip(wanted, offsets, strict=True):
        pools.append([centre - offset])
        while len(pools) > 1 and fmean(pools[-2]) > fmean(pools[-1]):
            pools[-2:] = [pools[-2] + pools[-1]]
    shifts = []
    for pool in pools:
        shift = min(max(fmean(pool), 0), total - used)
        shifts += [shift] * len(pool)
    return {slot: offset + shift for slot, offset, shift in zip(row, offsets, shifts, strict=True)}
