"""A requirement as a row of limit, result, margin and verdict."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from markupsafe import Markup, escape

from uncdoc.amounts.amount import Cause
from uncdoc.assessment.compliance.calibrations import JudgedCalibration
from uncdoc.assessment.compliance.judgement import Judgement, telling_digits
from uncdoc.assessment.compliance.margins import Margin
from uncdoc.assessment.compliance.ranges import OverSweep, Stretch
from uncdoc.assessment.compliance.rules import Rule
from uncdoc.assessment.compliance.totals.total import Total
from uncdoc.evaluation.outputs import Output
from uncdoc.evaluation.points.sweep import Axis
from uncdoc.project.spec.compliance import RequirementSpec
from uncdoc.report import figures
from uncdoc.report.links import anchor, link
from uncdoc.report.maths import symbol
from uncdoc.report.views.common import Grid, VerdictLine, ViewContext
from uncdoc.report.views.targets import targets_table

_MONTHS = "January February March April May June July August September October November December"
_CROWDED = 10  # rows on an opening page
_STRETCHES = 24  # the most rows in their table
_IN_CELL = 14  # characters of a limit as written
_IN_LEGEND = 34


@dataclass(frozen=True)
class RequirementView:
    """One row of the table of requirements."""

    title: str
    basis: Markup | str  # the regulation and clause, or the reference
    subject: Markup  # what is judged
    scope: Markup | str  # and where
    limit: Markup | str
    limit_text: Markup | str  # as written, where that says more
    U: str
    k: str
    margin: str
    word: str
    good: bool | None
    is_indicative: bool
    notes: tuple[Markup | str, ...]
    stretches: Grid | None  # where the limit is met in a sweep of several inputs
    targets: Grid | None = None
    figure_name: str = ""  # what stands in place of U, for a certificate
    is_repealed: bool = False
    certificate: Markup | str = ""  # a reference to the one that is judged
    point: Markup | str = ""  # of that certificate, at which its figure stands
    used: float = 0.0  # the fraction of its limit that a certificate's figure is
    working: Markup | str = ""  # how that figure is found
    is_close: bool = False  # a margin is less than the certificate's own uncertainty
    rule_notes: tuple[Markup | str, ...] = ()  # those that every row under its heading has

    @property
    def rule(self) -> tuple[str, ...]:
        """What the rows under one heading have in common."""
        return self.title, self.basis, self.figure_name, self.k


class _Figures(NamedTuple):
    """The three figures of a verdict as they are printed, each with its unit."""

    U: str
    limit: str
    margin: str


def _by_heading(views: Iterable[RequirementView]) -> Iterable[list[RequirementView]]:
    """The rows under each rule."""
    groups: dict[tuple[str, ...], list[RequirementView]] = {}
    for view in views:
        groups.setdefault(view.rule, []).append(view)
    return groups.values()


def _common_notes(group: Sequence[RequirementView]) -> tuple[Markup | str, ...]:
    return tuple(note for note in group[0].notes if all(note in view.notes for view in group))


def by_rule(views: Iterable[RequirementView]) -> tuple[RequirementView, ...]:
    """The rows with those under one rule together. A note that all of those have moves to their heading."""
    ordered = []
    for group in _by_heading(views):
        if len(group) == 1:
            ordered += group
            continue
        common = _common_notes(group)
        for view in group:
            own = tuple(note for note in view.notes if note not in common)
            ordered.append(replace(view, notes=own, rule_notes=common))
    return tuple(ordered)


def condensed(views: Sequence[RequirementView]) -> list[RequirementView]:
    """The rows of an opening page. On a crowded one, the certificates that all plainly meet a rule share a row."""
    if sum(not view.is_repealed for view in views) <= _CROWDED:
        return list(views)
    rows = []
    for group in _by_heading(views):
        are_plain = all(view.certificate and view.good and not view.is_close for view in group)
        if len(group) == 1 or not are_plain:
            rows += group
            continue
        worst = max(group, key=lambda view: round(view.used, 6))
        cited = Markup(", ").join(dict.fromkeys(view.certificate for view in group))
        subject = Markup("{} calibrations: {}").format(len(group), cited)
        scope = Markup("the worst is {}").format(worst.certificate)
        if worst.point:
            scope += Markup(", {}").format(worst.point)
        rows.append(replace(worst, subject=subject, scope=scope, notes=_common_notes(group)))
    return rows


def limit_label(judged: Judgement, *, is_converted: bool = False) -> str:
    """The words beside a limit's line in a chart. It `is_converted` where the chart has another coverage."""
    label = "Limit"
    typed = figures.as_typed(judged.limit.text).unescape()
    if len(typed) < _IN_LEGEND:
        label += f" {typed}"
    if is_converted:
        label += ", converted to the budget’s coverage"
    if not judged.rule:
        return label
    citation = figures.unbroken(judged.rule.citation)
    if judged.rule.regulation.repealed:
        citation += ", repealed"
    return f"{label} ({citation})"


def period_name(total: Total, label: str) -> str:
    """A period in words: a cargo, a month by its name, or else its label."""
    if total.spec.delivery:
        return f"Cargo {label}"
    if label == "delivery":
        return "Whole delivery"
    year, *rest = label.split("-")
    if len(rest) != 1:  # a year or a day
        return label
    month = _MONTHS.split()[int(rest[0]) - 1]
    return f"{month} {year}"


def output_name(context: ViewContext, output: Output) -> str:
    """A result's description, or else the title of its budget."""
    return output.description or context.dossier.evaluation.engine.budget(output.budget).title


def _printed(judged: Judgement, found: Margin, up: bool) -> _Figures:
    """U, the limit and the margin, in % or in the result's unit, with the digits that tell the first two apart."""
    base = judged.percent_base(found)

    def with_unit(text: str) -> str:
        return f"{text}{figures.NBSP}%" if base else figures.with_unit(text, judged.unit.difference())

    U = found.U / (base or 1)
    limit = found.limit / (base or 1)
    digits = 3 if found.within else telling_digits(U, limit)
    decimals = figures.decimals_for(max(U, limit), digits)
    margin = max(limit - U, 0) if found.within else limit - U
    shows_in_decimals = 1e-4 < max(U, limit) < 1e6 and abs(margin) >= 10.0**-decimals
    margin_text = figures.fixed(margin, decimals) if shows_in_decimals else figures.number(margin, 2)
    return _Figures(
        U=with_unit(figures.number(U, digits, up=up)),
        limit=with_unit(figures.number(limit, max(digits, 4), trim=True)),
        margin=with_unit(margin_text),
    )


def outcome(context: ViewContext, judged: Judgement | JudgedCalibration) -> tuple[str, bool | None]:
    """A verdict's word and colour. One with caveats does not compare like with like, and is only indicative."""
    within = bool(judged.deciding.within)
    if not judged.caveats:
        return context.qualified(judged.id, "Met" if within else "Not met", within)
    if within:
        return "Indicative: within", None
    return "Indicative: exceeded", False


def basis_of(context: ViewContext, spec: RequirementSpec, rule: Rule | None) -> Markup | str:
    """Where a limit comes from: the regulation and its clause, and any reference."""
    cited = context.cite(spec.source)
    if not rule:
        return cited
    citation = rule.citation
    if rule.regulation.repealed:
        citation += " (repealed)"
    if not rule.spec.limit:
        citation += "; limit set by the licensee"
    return escape(f"{citation} ") + cited


def requirement_view(context: ViewContext, judged: Judgement) -> RequirementView:
    """The row of a requirement on a result or a total, at the point or in the period that decides."""
    found = judged.deciding
    output = judged.output
    rule = judged.rule
    up = context.dossier.evaluation.engine.budget(output.budget).round_up
    U, limit, margin = _printed(judged, found, up)
    typed = figures.as_typed(judged.limit.text)
    is_plain = _is_plain(judged, limit)
    name = output_name(context, output)
    if judged.total:
        subject = link(anchor("total", judged.total.id), judged.total.spec.title or f"{name}, total")
    else:
        subject = link(anchor("result", output.budget, output.name), name) + ", " + symbol(output.name)
    word, good = outcome(context, judged)
    notes = [*judged.caveats, *_notes(context, judged, up)]
    if doubt := context.doubt_note(judged.id):
        notes.append(doubt)
    return RequirementView(
        title=judged.title or "Limit set by the issuer",
        basis=basis_of(context, judged.spec, rule),
        subject=subject,
        scope=_scope(judged),
        limit=typed if is_plain else limit,
        limit_text="" if is_plain or len(judged.limit.text) > _IN_CELL else typed,
        U=U,
        k=figures.coverage_factor(found.k),
        margin=margin,
        word=word,
        good=good,
        is_indicative=bool(judged.caveats),
        notes=tuple(notes),
        stretches=_stretch_table(judged.sweep, name) if judged.sweep and judged.sweep.others else None,
        targets=targets_table(
            judged.targets, judged.targets_note, Markup("{}, {}").format(name, _scope(judged))
        ),
        is_repealed=bool(rule and rule.regulation.repealed),
    )


def verdict(view: RequirementView, has_opening_page: bool) -> VerdictLine:
    """A requirement's line for the summary."""
    figure = view.figure_name.capitalize() or Markup("<i>U</i> =")
    detail = Markup("{} {}, limit {}; {}. {}").format(figure, view.U, view.limit, view.scope, view.basis)
    return VerdictLine(
        subject=view.subject,
        detail=detail,
        word=view.word,
        good=view.good,
        target="requirements",
        is_on_opening_page=has_opening_page and not view.is_repealed,
        is_repealed=view.is_repealed,
    )


def _is_plain(judged: Judgement, shown: str) -> bool:
    """Whether the limit as written is one number in the unit that U is printed in."""
    typed_unit = figures.as_typed(judged.limit.text).split()[1:]
    shown_unit = shown.split()[1:]
    return (
        typed_unit == shown_unit
        and not judged.limit.formula
        and not judged.limit.has(Cause.BARE_NUMBER)
        and (judged.limit.is_fixed or not judged.unit.is_share)
    )


def _along(axis: Axis, x: float) -> str:
    """A place on an axis, to three digits or to those that resolve a hundredth of the axis."""
    span = float(axis.numbers.max() - axis.numbers.min())
    needed = math.ceil(math.log10(100 * abs(x) / span)) if x and span else 0
    is_an_end = x in (axis.numbers[0], axis.numbers[-1])
    text = figures.exact(x) if is_an_end else figures.number(x, max(3, needed))
    return figures.with_unit(text, axis.variable.unit)


def _point(axes: Sequence[Axis], at: Mapping[str, float]) -> Markup:
    return Markup(", ").join(symbol(axis.variable.name) + f" = {_along(axis, at[axis.key])}" for axis in axes)


def _scope(judged: Judgement) -> Markup | str:
    """Where a requirement is judged: in which period, over which range, or at the operating point."""
    if judged.total and judged.deciding_period:
        name = period_name(judged.total, judged.deciding_period.label)
        if len(judged.periods) <= 1:
            return name
        worst = max(one.comparison.used for one in judged.periods)
        if worst > judged.deciding.used:
            return f"{name}, the worst of the complete periods"
        if len({_printed(judged, one.comparison, up=False) for one in judged.periods}) == 1:
            return f"the same in all {len(judged.periods)} periods"
        return f"{name}, the worst of {len(judged.periods)}"
    if judged.range:
        spans = []
        for axis in judged.range.axes:
            low = _along(axis, axis.numbers[0])
            high = _along(axis, axis.numbers[-1])
            spans.append(symbol(axis.variable.name) + f" {low} to {high}")
        return "for " + Markup(", ").join(spans)
    return f"for one {judged.spec.period}" if judged.spec.period else "at the operating point"


def _met(swept: OverSweep, stretch: Stretch) -> str:
    ends = [f"from {_along(swept.axis, low)} to {_along(swept.axis, high)}" for low, high in stretch.met]
    return " and ".join(ends)


def _sweep_note(swept: OverSweep) -> Markup:
    """Where the limit is met in a sweep of one input."""
    stretch = swept.stretches[0]
    if not stretch.met:
        return Markup("No point of the sweep is within it.")
    where = _met(swept, stretch)
    if stretch.met == ((swept.axis.numbers.min(), swept.axis.numbers.max()),):
        where += ", the whole sweep"
    return Markup("<i>U</i> is within the limit for {} {}.").format(symbol(swept.axis.variable.name), where)


def _worst_of_sweep(context: ViewContext, judged: Judgement, swept: OverSweep, up: bool) -> list[Markup]:
    """A sentence on a sweep that keeps within the limit, but comes closer to it than the verdict's figure."""
    worst = swept.points[swept.points.worst]
    there = _printed(judged, worst, up)
    is_closer = worst.used > judged.deciding.used and there != _printed(judged, judged.deciding, up)
    if not (worst.within and is_closer):
        return []
    axis = swept.axis
    # On a plateau, the reader wants to know where it begins.
    first = next(
        x for index, x in enumerate(axis.numbers) if _printed(judged, swept.points[index], up) == there
    )
    place = _point([axis], {axis.key: first})
    sentence = Markup("At {} it reaches {}, a margin of {}").format(place, there.U, there.margin)
    variable = axis.variable
    if not (judged.range and any(ranged.variable == variable for ranged in judged.range.axes)):
        estimate = context.dossier.evaluation.engine.nominal[variable.budget].values[variable.name]
        held = figures.number(variable.unit.from_si(float(estimate)), 6, trim=True)
        sentence += f"; the row is for {figures.with_unit(held, variable.unit)}"
    return [sentence + "."]


def _notes(context: ViewContext, judged: Judgement, up: bool) -> list[Markup | str]:
    """The sentences under a requirement's row."""
    notes: list[Markup | str] = []
    if len(judged.limit.text) > _IN_CELL:
        notes.append(Markup("The limit is {}.").format(figures.as_typed(judged.limit.text.lstrip("= "))))
    missed = sum(not one.comparison.within for one in judged.periods)
    if missed and len(judged.periods) > 1:
        notes.append(f"The limit is exceeded in {missed} of {len(judged.periods)} periods.")
    if judged.range and judged.point and judged.deciding is judged.range.worst:
        text = Markup("The worst is at {}; at the operating point <i>U</i> = {}.")
        worst = _point(judged.range.axes, judged.range.at)
        at_point = _printed(judged, judged.point, up)
        if at_point != _printed(judged, judged.deciding, up):
            notes.append(text.format(worst, at_point.U))
    if judged.sweep and not judged.sweep.others:
        notes.append(_sweep_note(judged.sweep))
        notes += _worst_of_sweep(context, judged, judged.sweep, up)
    stated = context.dossier.evaluation.result(judged.output.id).k
    if judged.point and not math.isclose(stated, judged.point.k, rel_tol=1e-4):
        text = Markup("Converted from the budget’s <i>k</i> = {} to the rule’s coverage.")
        notes.append(text.format(figures.coverage_factor(stated)))
    return notes


def _stretch_table(swept: OverSweep, name: str) -> Grid:
    """Where the limit is met along one input, for each setting of the others."""
    step = math.ceil(len(swept.stretches) / _STRETCHES)
    shown = swept.stretches[::step]
    caption = f"{name}: where the sweep is within the limit"
    if step > 1:
        caption += f" ({len(shown)} of {len(swept.stretches)} lines; the accompanying data have them all)"
    return Grid(
        headings=("At", "Within the limit for " + symbol(swept.axis.variable.name)),
        rows=tuple(
            (_point(swept.others, stretch.at), _met(swept, stretch) or "nowhere") for stretch in shown
        ),
        caption=caption,
    )
