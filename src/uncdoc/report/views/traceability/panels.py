"""Splitting the traceability graph into figures that each fit a page at full text size."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass

from uncdoc.report.views.traceability.layered import Edge, Layers, Slot, layers

WIDTH = 664  # px: the text width of an A4 page
NARROWEST = 100  # px: a box
WIDEST = 200
GAP = 9  # px between boxes
LANE = 9  # px for an edge that passes through a row

# The most that one panel takes.
_ROWS = 5
_CROSSINGS = 6
_EDGES = 48
_MOST_ROWS = 11  # where the boxes are short enough for _HEIGHT
_HEIGHT = 800  # px


@dataclass(frozen=True)
class Panel:
    """The part of the graph that one figure shows."""

    nodes: tuple[str, ...]
    edges: tuple[Edge, ...]
    layers: Layers

    @property
    def box_width(self) -> float:
        """That of the narrowest box."""
        return min(map(row_width, self.layers.rows), default=WIDEST)


def row_width(row: Sequence[Slot]) -> float:
    """The width of each box in a row."""
    boxes = sum(isinstance(slot, str) for slot in row)
    return min(WIDEST, (WIDTH - LANE * (len(row) - boxes)) / max(boxes, 1) - GAP)


def split(
    parents: Mapping[str, list[str]],
    starts: Iterable[str],
    apart: Collection[str],
    height: Callable[[Panel], float],
) -> list[Panel]:
    """Panels that together hold every edge. `parents` has no loop, and lists parents first.

    A node of `starts` is drawn with everything above it where that fits. Nodes of `apart` (budgets) are
    starts themselves, so what is above them is not repeated.
    """
    packer = _Packer(parents, apart, height)
    for start in starts:
        pending = [start]
        while pending:
            pending += reversed(packer.place(pending.pop()))
    return packer.panels


class _Packer:
    """Fills panels one after another, and starts a new one where the last would overflow."""

    def __init__(
        self, parents: Mapping[str, list[str]], apart: Collection[str], height: Callable[[Panel], float]
    ) -> None:
        self.parents = parents
        self.apart = apart
        self.height = height
        self.order = {name: index for index, name in enumerate(parents)}
        self.panels: list[Panel] = []
        self.drawn: set[Edge] = set()
        self.placed: set[str] = set()

    def place(self, name: str) -> list[str]:
        """Draw a node's edges, and return the parents that still have to be placed."""
        edges = [(name, parent) for parent in self.parents[name]]
        if name in self.placed or (edges and self.drawn.issuperset(edges)):
            return []
        self.placed.add(name)
        if self.add_with_ancestry(name, edges):
            return []
        rest = []
        for edge in edges:
            if not self.add_with_ancestry(name, [edge]):
                if not self.add(name, [edge], fresh=False):
                    self.add(name, [edge], fresh=True)
                rest.append(edge[1])
        return [parent for parent in rest if self.parents[parent]]

    def add_with_ancestry(self, name: str, edges: list[Edge]) -> bool:
        """Adds the edges with all above them, or else with what is not drawn yet. Gives whether either fitted."""
        whole = self.ancestry(edges, without=())
        new = self.ancestry(edges, without=self.drawn)
        for fresh in (False, True):
            for found in (whole, new):
                if found is not None and self.add(name, found, fresh):
                    return True
        return False

    def ancestry(self, edges: list[Edge], without: Collection[Edge]) -> list[Edge] | None:
        """The edges and all above them, or None where that is plainly too large for a page."""
        found = list(edges)
        seen = set()
        for _, name in found:  # the loop goes on to those that it adds
            if len(found) > _EDGES:
                return None
            if name not in seen and name not in self.apart:
                seen.add(name)
                above = [(name, parent) for parent in self.parents[name]]
                found += [edge for edge in above if edge not in without]
        return found

    def add(self, name: str, edges: list[Edge], fresh: bool) -> bool:
        """Adds the edges to the last panel, or to a fresh one, if they fit. Gives whether they did."""
        last = None if fresh or not self.panels else self.panels[-1]
        earlier = last.edges if last else ()
        joined = tuple(dict.fromkeys([*earlier, *edges]))
        if len(joined) > _EDGES:
            return False
        names = {name}.union(*edges)
        if last:
            names.update(last.nodes)
        nodes = tuple(sorted(names, key=self.order.__getitem__))
        panel = Panel(nodes, joined, layers(nodes, joined))
        if not self.fits(panel):
            return False
        if last:
            self.panels[-1] = panel
        else:
            self.panels.append(panel)
        self.drawn.update(edges)
        return True

    def fits(self, panel: Panel) -> bool:
        """Whether a panel goes on one page, and can be read."""
        rows = len(panel.layers.rows)
        if rows > _MOST_ROWS or panel.box_width < NARROWEST or panel.layers.crossings > _CROSSINGS:
            return False
        return rows <= _ROWS or self.height(panel) <= _HEIGHT
