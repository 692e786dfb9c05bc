"""The figures of the chain: budgets, certificates and the SI as boxes and arrows."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from markupsafe import Markup

from uncdoc.assessment.dossier import Dossier
from uncdoc.assessment.traceability.chain import Parent
from uncdoc.assessment.traceability.register import RegisterEntry
from uncdoc.errors import listed
from uncdoc.evaluation.results import BudgetResult
from uncdoc.gum.loops import strong_components
from uncdoc.report import figures
from uncdoc.report.links import Citations, anchor
from uncdoc.report.maths import plain_symbol
from uncdoc.report.views.traceability.certificate_text import step_uncertainties
from uncdoc.report.views.traceability.drawing import Box, draw_panel, panel_height
from uncdoc.report.views.traceability.layered import TOP, Edge
from uncdoc.report.views.traceability.panels import Panel, split

_USUAL_K = f" (k{figures.NBSP}={figures.NBSP}2)"  # the caption says it once
_DESCRIPTION = 30  # characters of one that stands in place of a symbol with a subscript


@dataclass(frozen=True)
class ChainFigure:
    """One figure of the traceability chain."""

    svg: Markup
    caption: str
    has_dashed_box: bool  # one that marks a finding or a gap
    has_parallel_budgets: bool  # in one box


class _Graph:
    """The chain's boxes and their parents. Nodes are named by kind and id, and listed after their parents."""

    def __init__(self, dossier: Dossier, flags: Mapping[str, str]) -> None:
        self.dossier = dossier
        self.flags = flags
        citations = Citations(dossier)
        self.labels = citations.labels
        self.cited_order = citations.certificates
        self.parents: dict[str, list[str]] = {TOP: []}
        self.boxes: dict[str, Box] = {}
        live = {name: entry for name, entry in dossier.traceability.register.items() if entry.live}
        above = {}
        for name, entry in live.items():
            above[name] = [parent.name for parent in entry.parents if parent.kind == "certificate"]
        for group in strong_components(above):
            for name in reversed(group):
                self.add_certificate(live[name])
        self.certificates = [name for name in self.parents if name.startswith("certificate/")]
        self.budgets: list[str] = []
        self.copies: dict[str, int] = {}  # how many further budgets a box stands for
        cited: dict[str, list[str]] = {}
        for entry in live.values():
            for use in entry.uses:
                cited.setdefault(use.budget, []).append(f"certificate/{use.certificate}")
        self.add_budgets(cited)
        self.drop_implied_arrows()
        self.join_twins()

    def add(self, name: str, box: Box, parents: list[str]) -> str:
        """Adds a node, and gives its name back."""
        self.boxes[name] = box
        self.parents[name] = parents
        return name

    def parent_node(self, parent: Parent) -> str:
        """The node that a certificate's arrow points to. One that is no certificate is added here."""
        label = self.labels.get(parent.name)
        if parent.kind == "SI":
            return TOP
        if parent.kind == "reference":
            text = self.dossier.project.spec.references[parent.name]
            target = anchor("source", parent.name)
            box = Box(kind="reference", title=f"[{label}] {text}", detail="Stated reference", target=target)
            return self.add(f"reference/{parent.name}", box, [])
        if parent.kind != "certificate":
            box = Box(kind="gap", title=parent.name, flag="not in the project")
            return self.add(f"unknown/{parent.name}", box, [])
        node = f"certificate/{parent.name}"
        if node in self.parents:
            return node
        # Parents are added first, so one that is not there yet rests on this certificate in turn.
        box = Box(kind="gap", title=f"Back to [{label}]", flag="chain loops")
        return self.add(f"loop/{parent.name}", box, [])

    def add_certificate(self, entry: RegisterEntry) -> None:
        """Adds a certificate's box, with an arrow to each thing that it rests on."""
        parents = [self.parent_node(parent) for parent in entry.parents]
        lines = step_uncertainties(entry, self.dossier.evaluation.engine)
        box = Box(
            kind="certificate",
            title=f"[{self.labels[entry.id]}] {entry.spec.item or entry.id}",
            detail=entry.spec.issuer,
            figures=tuple(line.removesuffix(_USUAL_K) for line in lines) or ("uncertainty not entered",),
            flag=self.flags.get(entry.id, ""),
            target=anchor("source", entry.id),
        )
        self.add(f"certificate/{entry.id}", box, parents)

    def add_budgets(self, cited: Mapping[str, list[str]]) -> None:
        """Adds the budgets' boxes. A parallel run with the same uncertainties goes into its original's."""
        evaluation = self.dossier.evaluation
        nodes: dict[str, str] = {}
        for name, state in evaluation.engine.nominal.items():
            upstream = [nodes[other] for other in state.budget.upstream if other in nodes]
            parents = list(dict.fromkeys([*cited.get(name, ()), *upstream]))
            if not parents:
                continue
            box = _budget_box(evaluation.budgets[name])
            original = nodes.get(state.budget.spec.like)
            if original and self.is_parallel(original, box, parents):
                nodes[name] = original
                self.parents[original] = list(dict.fromkeys([*self.parents[original], *parents]))
                self.copies[original] = self.copies.get(original, 0) + 1
            else:
                nodes[name] = self.add(f"budget/{name}", box, parents)
                self.budgets.append(nodes[name])
        for node, count in self.copies.items():
            box = self.boxes[node]
            self.boxes[node] = replace(box, title=f"{box.title} ({count + 1}×)")

    def is_parallel(self, original: str, box: Box, parents: list[str]) -> bool:
        """Whether a copy differs from its original in nothing but its instruments' certificates."""
        differing = set(parents) ^ set(self.parents[original])
        return box.figures == self.boxes[original].figures and differing.issubset(self.certificates)

    def drop_implied_arrows(self) -> None:
        """Removes a budget's arrows to what another of its arrows already leads to."""
        above: dict[str, set[str]] = {}
        for name, parents in self.parents.items():
            further = set[str]().union(*(above[parent] for parent in parents))
            above[name] = further.union(parents)
            if name in self.budgets:
                self.parents[name] = [parent for parent in parents if parent not in further]

    def join_twins(self) -> None:
        """Gives one box to certificates with the same issuer, uncertainties and arrows."""
        children: dict[str, set[str]] = {name: set() for name in self.parents}
        for name, parents in self.parents.items():
            for parent in parents:
                children[parent].add(name)
        alike: dict[object, list[str]] = {}
        for certificate in self.cited_order:
            name = f"certificate/{certificate}"
            box = self.boxes.get(name)
            if box and not box.flag:
                key = box.detail, box.figures, frozenset(self.parents[name]), frozenset(children[name])
                alike.setdefault(key, []).append(name)
        for first, *others in alike.values():
            if not others:
                continue
            labels = listed(f"[{self.labels[name.partition('/')[2]]}]" for name in others)
            self.boxes[first] = replace(self.boxes[first], twins=f"likewise {labels}")
            for name in others:
                self.certificates.remove(name)
                del self.parents[name]
            for name, parents in self.parents.items():
                self.parents[name] = [parent for parent in parents if parent not in others]


def _budget_box(evaluated: BudgetResult) -> Box:
    lines = []
    for name, result in evaluated.outputs.items():
        U = figures.with_unit(figures.number(result.U, 2, up=result.round_up), result.unit.difference())
        if result.headline_relative and not result.unit.scale:
            U = figures.percent(result.headline_relative, up=result.round_up)
        if len(evaluated.outputs) == 1:
            lines.append(f"U = {U}")
        elif "_" in name and 0 < len(result.output.description) <= _DESCRIPTION:
            lines.append(f"{result.output.description}: U{figures.NBSP}={figures.NBSP}{U}")
        else:
            lines.append(f"U({plain_symbol(name)}) = {U}")
    if evaluated.budget.composition:
        lines = [f"{len(evaluated.budget.inputs)} fractions; see their table"]
    return Box(
        kind="budget",
        title=evaluated.budget.title,
        detail="",
        figures=tuple(lines),
        target=anchor("budget", evaluated.budget.id),
    )


def chain_figures(dossier: Dossier, flags: Mapping[str, str]) -> tuple[ChainFigure, ...]:
    """The chain in as many figures as it takes. `flags` has a word for each certificate with a finding."""
    graph = _Graph(dossier, flags)
    used = set[str]().union(*graph.parents.values())
    starts = [*graph.budgets, *(name for name in graph.certificates if name not in used)]
    panels = split(graph.parents, starts, set(graph.budgets), lambda panel: panel_height(panel, graph.boxes))
    first: dict[Edge, int] = {}  # the number of the first figure that shows each arrow
    for number, panel in enumerate(panels, 1):
        for edge in panel.edges:
            first.setdefault(edge, number)
    made = []
    for number, panel in enumerate(panels, 1):
        boxes = {name: _with_onward(graph, name, panel, first) for name in panel.nodes if name != TOP}
        caption = "Traceability chain"
        if len(panels) > 1:
            caption += f", part {number} of {len(panels)}"
        made.append(
            ChainFigure(
                svg=draw_panel(panel, boxes, caption),
                caption=caption,
                has_dashed_box=any(box.flag for box in boxes.values()),
                has_parallel_budgets=any(name in graph.copies for name in boxes),
            )
        )
    return tuple(made)


def _with_onward(graph: _Graph, name: str, panel: Panel, first: Mapping[Edge, int]) -> Box:
    """A node's box, which names the other figures in which its chain goes on."""
    here = set(panel.edges)
    parts = sorted({first[name, parent] for parent in graph.parents[name] if (name, parent) not in here})
    if not parts:
        return graph.boxes[name]
    numbers = listed(map(str, parts)) if len(parts) < 3 else f"{parts[0]} to {parts[-1]}"
    where = f"parts {numbers}" if len(parts) > 1 else f"part {numbers}"
    partly_here = any(child == name for child, _ in here)
    return replace(graph.boxes[name], onward=f"see also {where}" if partly_here else f"see {where}")
