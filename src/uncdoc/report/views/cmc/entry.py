"""One entry of the scope: its lines in the table, and its own section."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from markupsafe import Markup, escape

from uncdoc.assessment.cmc.axes import RangeAxis
from uncdoc.assessment.cmc.capability import Capability, ScopeLine
from uncdoc.assessment.cmc.evidence import Evidence
from uncdoc.expression.tree import Array
from uncdoc.findings.entry import Part
from uncdoc.report import figures
from uncdoc.report.links import anchor, section
from uncdoc.report.maths import symbol
from uncdoc.report.views.cmc import tables, text
from uncdoc.report.views.common import Grid, VerdictLine, ViewContext
from uncdoc.report.views.targets import targets_table

_GOOD = {"supported": True, "not supported": False}
_MOST_CONTRIBUTIONS = 5
_MINOR = 0.01  # of the largest contribution
_EVIDENCE = {"supports": True, "discrepant": False}


@dataclass(frozen=True)
class Line:
    """One line of the scope's table: a range, with its declared and achieved CMC and the verdict."""

    range: Markup
    declared: Markup | str
    achieved: Markup | str
    word: str
    good: bool | None


@dataclass(frozen=True)
class EvidenceView:
    """What one comparison says of a CMC."""

    title: str
    anchor: str
    word: str
    good: bool | None
    count: str
    table: Grid


@dataclass(frozen=True)
class EntryView:
    """One entry of the scope as it is printed."""

    number: int
    anchor: str
    has_section: bool
    title: str
    doubt: Markup
    caveats: tuple[Markup, ...]  # what limits the support that its budget gives
    idle: tuple[Markup, ...]  # the quantities of its range that the budget does not use
    is_flat: bool  # its range changes nothing
    has_formula: bool  # as the achieved CMC over a range
    quantity: str
    item: str
    method: str
    conditions: str
    source: Markup
    lines: tuple[Line, ...]
    budget: str  # anchor
    result: Markup
    single: Markup | str  # the achieved U, where there is one point only or it is the same at all
    legend: tuple[Markup, ...]
    device: str
    changes: Grid | None
    search: Grid | None
    deciding: Markup | str  # the budget in brief, where it comes closest to the CMC
    chart: Markup
    matrices: tuple[Grid, ...]
    inputs: Grid | None
    between: Markup | str  # where the budget exceeds a matrix between its points
    targets: tuple[Grid, ...]
    evidence: tuple[EvidenceView, ...]


class _HalfWidths(NamedTuple):
    """Half of a budget's coverage interval at its estimates, by each method, as it is printed."""

    trials: str
    propagated: str


def entry_view(context: ViewContext, entry: Capability, number: int) -> EntryView:
    """The entry that has this number in the scope."""
    spec = entry.spec
    output = entry.output
    target = anchor("cmc", entry.id)
    idle = tuple(_idle_ranges(context, entry))
    return EntryView(
        number=number,
        anchor=target,
        has_section=bool(output or entry.cells or entry.evidence),
        title=f"CMC: {entry.title}",
        doubt=context.doubt_note(Part.CMC.named(entry.id)),
        caveats=tuple(_caveats(entry, idle)),
        idle=idle,
        is_flat=tables.is_flat(entry),
        has_formula=_has_formula(entry),
        quantity=spec.quantity,
        item=spec.item,
        method=spec.method,
        conditions=spec.conditions,
        source=context.cite(spec.source),
        lines=tuple(_line(context, entry, part, target) for part in entry.parts),
        budget=anchor("budget", output.budget) if output else "",
        result=symbol(output.name) if output else Markup(),
        single=_single(entry),
        legend=tuple(_legend(entry)),
        device=spec.best_device.description if spec.best_device else "",
        changes=tables.device_table(context, entry),
        search=tables.search_table(entry) if output else None,
        deciding=_deciding(entry),
        chart=tables.chart(entry),
        matrices=tables.matrix_tables(entry, entry.cells) if entry.cells else (),
        inputs=tables.inputs_table(entry, entry.cells) if entry.cells else None,
        between=_between(entry),
        targets=_targets(entry),
        evidence=tuple(map(_evidence, entry.evidence)),
    )


def _has_formula(entry: Capability) -> bool:
    is_computed = any(part.computed for part in entry.parts)
    return is_computed and text.has_range(entry) and not entry.cells


def _legend(entry: Capability) -> Iterator[Markup]:
    """What each symbol of the range stands for."""
    for axis in entry.axes:
        if axis.variable and axis.variable.description:
            yield text.axis_symbol(axis) + f": {axis.variable.description.rstrip('.')}"


def _evidence(evidence: Evidence) -> EvidenceView:
    supporting = len(evidence.having("supports"))
    return EvidenceView(
        title=evidence.comparison.title,
        anchor=anchor("comparison", evidence.comparison.id),
        word=evidence.verdict,
        good=_EVIDENCE.get(evidence.verdict),
        count=f"{supporting} of its {evidence.inside} results in the range support the claim",
        table=tables.evidence_table(evidence),
    )


def _not_validated(entry: Capability) -> _HalfWidths | None:
    """What the two methods give, where Monte Carlo did not validate the budget behind the entry."""
    result = entry.achieved.result if entry.achieved else None
    if not (result and result.simulation) or result.simulation.validated or result.method == "monte-carlo":
        return None
    low, high = result.simulation.symmetric
    unit = result.unit.difference()
    return _HalfWidths(
        trials=figures.with_unit(figures.number((high - low) / 2, 3), unit),
        propagated=figures.with_unit(figures.number(result.propagated.U, 3), unit),
    )


def _caveats(entry: Capability, idle: tuple[Markup, ...]) -> Iterator[Markup]:
    """A sentence for each thing that limits the support of the entry's budget."""
    widths = _not_validated(entry)
    if widths and entry.output:
        yield Markup(
            "Monte Carlo did not validate this budget ({}): at its estimates the trials give a half-width of {}, "
            "where propagation gives {}."
        ).format(section(anchor("budget", entry.output.budget)), widths.trials, widths.propagated)
    for name in idle:
        yield Markup(
            "{} does not enter the model, so the budget says nothing of how the uncertainty varies with it."
        ).format(name)


def _idle_ranges(context: ViewContext, entry: Capability) -> Iterator[Markup]:
    """The symbol of each quantity of the range that the budget does not use, so that no search tests it."""
    if entry.cells and entry.cells.inputs:
        return
    engine = context.dossier.evaluation.engine
    for axis in entry.axes:
        if not (axis.varies and axis.variable):
            continue
        model = engine.budget(axis.variable.budget).model
        in_model = any(axis.variable.name in used for used in model.arguments.values())
        if not in_model and _leaves_unchanged(entry, axis):
            yield text.axis_symbol(axis)


def _leaves_unchanged(entry: Capability, axis: RangeAxis) -> bool:
    """Whether U is the same all along one quantity, with the others at their lower ends."""
    assert entry.achieved
    along = np.union1d(axis.marks, np.linspace(axis.marks[0], axis.marks[-1], 17))
    points = {other.name: other.unit.to_si(np.full(len(along), other.marks[0])) for other in entry.axes}
    points[axis.name] = axis.unit.to_si(along)
    U = entry.achieved.sample(points).U
    return bool(np.ptp(U) <= 1e-9 * U.max())


def _span(entry: Capability, amounts: Array, *, up: bool) -> str:
    """From the least of the amounts to the greatest: rounded `up` to two digits, or else as they were typed."""
    extremes = np.nanmin(amounts), np.nanmax(amounts)
    if up:
        ends = [figures.number(x, 2, up=True) for x in extremes]
    else:
        ends = [figures.number(x, 6, trim=True) for x in extremes]
    return " to ".join(text.amount(entry, end) for end in dict.fromkeys(ends)) + entry.of_what


def _see(entry: Capability, target: str) -> Markup:
    """A second line that points to the entry's matrix or graph."""
    return Markup("<br><small>{} in {}</small>").format(entry.form, section(target))


def _declared(entry: Capability, part: ScopeLine, target: str) -> Markup | str:
    if part.declared:
        return text.claim(entry, part.declared)
    if entry.cells and entry.is_declared:
        return _span(entry, entry.cells.declared, up=False) + _see(entry, target)
    return "–"


def _achieved(entry: Capability, part: ScopeLine, target: str) -> Markup | str:
    """What the budget achieves over one part of the range."""
    bound = "at most " if text.has_range(entry) else ""
    if entry.cells:
        return _span(entry, entry.cells.achieved, up=True) + _see(entry, target) if entry.output else "–"
    if part.computed:
        return bound + text.claim(entry, part.computed)
    largest = part.largest
    if not largest:
        return "–"
    if entry.form == "graph" and len(entry.parts) == 1:
        amounts = np.concatenate([[largest.U], *(curve.achieved for curve in entry.curves)])
        return _span(entry, amounts, up=True) + _see(entry, target)
    if np.isinf(largest.U):
        return "unbounded where the value is zero"
    if entry.one and entry.relative and largest.U * entry.one.term.unit.factor > 1:
        return f"over 100{figures.NBSP}%{entry.of_what}"
    return bound + text.amount(entry, text.digits(largest.U, largest.stated)) + entry.of_what


def _line(context: ViewContext, entry: Capability, part: ScopeLine, target: str) -> Line:
    word = entry.status
    if part.closest and not part.closest.exceeds:  # this part holds, whatever the others do
        word = "supported" if entry.is_declared else "computed"
    word, good = context.qualified(Part.CMC.named(entry.id), word, _GOOD.get(word))
    return Line(
        range=Markup("<br>").join(map(text.interval, part.box)),
        declared=_declared(entry, part, target),
        achieved=_achieved(entry, part, target),
        word=word,
        good=good,
    )


def _single(entry: Capability) -> Markup | str:
    """U and k of an entry that has one operating point only, or the same U at all."""
    point = entry.parts[0].largest
    if not point or entry.cells or (text.has_range(entry) and not tables.is_flat(entry)):
        return ""
    U = text.amount(entry, text.digits(point.U, point.stated, 3)) + entry.of_what
    return Markup("<i>U</i> = {} with <i>k</i> = {}").format(U, figures.coverage_factor(point.k))


def _deciding(entry: Capability) -> Markup | str:
    """A sentence with the largest contributions where the budget comes closest to a CMC that it supports."""
    points = [part.closest for part in entry.parts if part.closest]
    is_searched = text.has_range(entry) and not (entry.cells or tables.is_flat(entry))
    if not (entry.achieved and points and is_searched and entry.status == "supported"):
        return ""
    point = max(points, key=lambda one: one.ratio)
    contributions = entry.achieved.contributions(point.sample)[:_MOST_CONTRIBUTIONS]
    phrases = []
    for origin, u in contributions:
        if u > _MINOR * contributions[0][1]:
            stated = float(entry.achieved.stated(point.sample, np.array([u]))[0])
            name = symbol(origin.input) + f", {origin.component.name}: "
            phrases.append(name + text.amount(entry, figures.number(stated, 2)) + entry.of_what)
    if not phrases:
        return ""
    return Markup("At {}, where <i>U</i> = {}, the largest contributions to <i>u</i> are {}.").format(
        text.point(entry.axes, point.at),
        text.amount(entry, text.digits(point.U, point.stated, 3)) + entry.of_what,
        Markup("; ").join(phrases),
    )


def _targets(entry: Capability) -> tuple[Grid, ...]:
    grids = []
    for part in entry.parts:
        subject = "The CMC"
        if part.closest and entry.axes:
            subject = "At " + text.point(entry.axes, part.closest.at)
        goal = "the CMC"
        if part.closest:
            stated = figures.number(part.closest.stated, 3, trim=True)
            goal = text.amount(entry, stated) + entry.of_what
        if grid := targets_table(part.targets, part.targets_note, subject, goal):
            grids.append(grid)
    return tuple(grids)


def _between(entry: Capability) -> Markup | str:
    """A sentence, where the budget exceeds a matrix most between its points, which the cells do not show."""
    worst = entry.parts[0].closest
    if not (entry.cells and worst and worst.exceeds):
        return ""
    if all(worst.at[axis.name] in axis.marks for axis in entry.axes):
        return ""
    found, stated = (text.amount(entry, figures.number(x, 3, up=True)) for x in (worst.U, worst.stated))
    return "At " + text.point(entry.axes, worst.at) + f" the budget gives {found}, and the matrix {stated}."


def verdicts(
    context: ViewContext, entries: list[Capability], views: tuple[EntryView, ...]
) -> tuple[VerdictLine, ...]:
    """The summary's lines: one for each entry that a budget or a comparison tests, and one for all the others."""
    titles = Counter(view.title for view in views)
    found = []
    for entry, view in zip(entries, views, strict=True):
        if entry.output or entry.evidence:
            # Revisions match verdicts by subject, so no two may have the same.
            subject = f"{view.title}, {entry.id}" if titles[view.title] > 1 else view.title
            found.append(_verdict(context, entry, view, subject))
    untested = len(entries) - len(found)
    if untested:
        detail = f"{untested} of the {len(entries)} entries of the scope"
        if len(entries) == 1:
            detail = "The scope's one entry"
        found.append(VerdictLine("CMCs without a budget", detail, "declared only", good=None, target="scope"))
    return tuple(found)


def _in_brief(view: EntryView) -> Markup:
    """An entry's declared and achieved CMC for the summary, or the number of its ranges."""
    if len(view.lines) != 1:
        return Markup("{} ranges").format(len(view.lines))
    [line] = view.lines
    phrases = []
    for label, cell in (("declared", line.declared), ("achieved", line.achieved)):
        first_line, _, _ = escape(cell).partition(Markup("<br>"))
        if cell != "–":
            phrases.append(f"{label} " + first_line)
    detail = Markup(", ").join(phrases)
    if "Q[" in detail:
        detail += ", where Q[…] is the root sum of squares"
        detail += Markup().join("; " + meaning for meaning in view.legend)
    return detail


def _verdict(context: ViewContext, entry: Capability, view: EntryView, subject: str) -> VerdictLine:
    detail = _in_brief(view)
    if entry.status != "not supported" and any(evidence.good is False for evidence in view.evidence):
        return VerdictLine(subject, detail, "comparison discrepant", good=False, target=view.anchor)
    word, good = context.qualified(Part.CMC.named(entry.id), entry.status, _GOOD.get(entry.status))
    if entry.output and not text.has_range(entry):
        detail += "; at one operating point"
    if view.idle:
        detail += Markup("; dependence on {} not evaluated").format(Markup(" and ").join(view.idle))
    widths = _not_validated(entry)
    if widths and entry.achieved and entry.achieved.result.is_wider:
        detail += (
            f"; budget not validated by Monte Carlo, which gives {widths.trials} for its {widths.propagated}"
        )
    return VerdictLine(subject, detail, word, good, view.anchor)
