"""A requirement as a row of limit, result, margin and verdict."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from markupsafe import Markup, escape

from uncdoc.amounts.amount import Cause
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
_STRETCHES = 24
_IN_CELL = 14  # characters of a limit as written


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
    rule_notes: tuple[Markup | str, ...] = ()  # those that every row under its heading has

    @property
    def rule(self) -> tuple[str, ...]:
        """What the rows under one heading have in common."""
        return self.title, self.basis, self.figure_name, self.k


def by_rule(views: Iterable[RequirementView]) -> tuple[RequirementView, ...]:
    """Those under one rule together, in the order in which the rules first appear."""
    groups: dict[tuple[str, ...], list[RequirementView]] = {}
    for view in views:
        groups.setdefault(view.rule, []).append(view)
    ordered = []
    for group in groups.values():
        common = tuple(note for note in group[0].notes if all(note in view.notes for view in group))
        for view in group:
            own = tuple(note for note in view.notes if note not in common)
            ordered.append(replace(view, notes=own, rule_notes=common) if group[1:] else view)
    return tuple(ordered)


def period_name(total: Total, label: str) -> str:
    if total.spec.delivery:
        return f"Cargo {label}"
    if label == "delivery":
        return "Whole delivery"
    year, *rest = label.split("-")
    return f"{_MONTHS.split()[int(rest[0]) - 1]} {year}" if len(rest) == 1 else label


def output_name(context: ViewContext, output: Output) -> str:
    return output.description or context.dossier.evaluation.engine.budget(output.budget).title


def printed(judged: Judgement, found: Margin, up: bool) -> tuple[str, str, str]:
    """U, the limit and the margin."""
    base = judged.percent_base(found)
    U, limit = found.U / (base or 1), found.limit / (base or 1)
    digits = 3 if found.within else telling_digits(U, limit)
    decimals = figures.decimals_for(max(U, limit), digits)
    margin = max(limit - U, 0) if found.within else limit - U
    plain = 1e-4 < max(U, limit) < 1e6 and abs(margin) >= 10.0**-decimals
    texts = (
        figures.number(U, digits, up=up),
        figures.number(limit, max(digits, 4), trim=True),
        figures.fixed(margin, decimals) if plain else figures.number(margin, 2),
    )
    unit = judged.unit.difference()
    first, second, third = (f"{t}{figures.NBSP}%" if base else figures.with_unit(t, unit) for t in texts)
    return first, second, third


def outcome(within: bool, like_with_like: bool) -> tuple[str, bool | None]:
    if like_with_like:
        return ("Met", True) if within else ("Not met", False)
    return ("Indicative: within", None) if within else ("Indicative: exceeded", False)


def basis_of(context: ViewContext, spec: RequirementSpec, rule: Rule | None) -> Markup | str:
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
    found, output, rule = judged.deciding, judged.output, judged.rule
    up = context.dossier.evaluation.engine.budget(output.budget).round_up
    U, limit, margin = printed(judged, found, up)
    typed = figures.as_typed(judged.limit.text)
    is_plain = _is_plain(judged, limit)
    name = output_name(context, output)
    if judged.total:
        subject = link(anchor("total", judged.total.id), judged.total.spec.title or f"{name}, total")
    else:
        subject = link(anchor("result", output.budget, output.name), name) + ", " + symbol(output.name)
    word, good = outcome(found.within, not judged.caveats)
    doubt = context.doubt_note(judged.id)
    if not judged.caveats:
        word, good = context.qualified(judged.id, word, good)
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
        notes=(*judged.caveats, *_notes(context, judged, up), *([doubt] if doubt else [])),
        stretches=_stretch_table(judged.sweep, name) if judged.sweep and judged.sweep.others else None,
        targets=targets_table(
            judged.targets, judged.targets_note, Markup("{}, {}").format(name, _scope(judged))
        ),
        is_repealed=bool(rule and rule.regulation.repealed),
    )


def verdict(view: RequirementView, has_opening_page: bool) -> VerdictLine:
    figure = view.figure_name.capitalize() or Markup("<i>U</i> =")
    detail = Markup("{} {}, limit {}; {}. {}").format(figure, view.U, view.limit, view.scope, view.basis)
    is_on_opening_page = has_opening_page and not view.is_repealed
    return VerdictLine(
        view.subject, detail, view.word, view.good, "requirements", is_on_opening_page, view.is_repealed
    )


def _is_plain(judged: Judgement, shown: str) -> bool:
    """Whether the limit as written is one number in the unit that U is printed in."""
    typed, computed = figures.as_typed(judged.limit.text).split(), shown.split()
    return (
        typed[1:] == computed[1:]
        and not judged.limit.formula
        and not judged.limit.has(Cause.BARE_NUMBER)
        and (judged.limit.is_fixed or not judged.unit.is_share)
    )


def _along(axis: Axis, x: float) -> str:
    """Three digits, or those that resolve a hundredth of the axis."""
    span = float(axis.numbers.max() - axis.numbers.min())
    needed = math.ceil(math.log10(100 * abs(x) / span)) if x and span else 0
    exact = (axis.numbers[[0, -1]] == x).any()
    text = figures.exact(x) if exact else figures.number(x, max(3, needed))
    return figures.with_unit(text, axis.variable.unit)


def _point(axes: Sequence[Axis], at: Mapping[str, float]) -> Markup:
    return Markup(", ").join(symbol(axis.variable.name) + f" = {_along(axis, at[axis.key])}" for axis in axes)


def _scope(judged: Judgement) -> Markup | str:
    if judged.total and judged.deciding_period:
        count = len(judged.periods)
        worst = max(one.comparison.used for one in judged.periods) if count else 0
        among = "the complete periods" if worst > judged.deciding.used else str(count)
        name = period_name(judged.total, judged.deciding_period.label)
        return f"{name}, the worst of {among}" if count > 1 else name
    if judged.range:
        spans = (
            symbol(a.variable.name) + f" {_along(a, a.numbers[0])} to {_along(a, a.numbers[-1])}"
            for a in judged.range.axes
        )
        return "for " + Markup(", ").join(spans)
    return f"for one {judged.spec.period}" if judged.spec.period else "at the operating point"


def _met(swept: OverSweep, stretch: Stretch) -> str:
    ends = [f"from {_along(swept.axis, low)} to {_along(swept.axis, high)}" for low, high in stretch.met]
    return " and ".join(ends)


def _notes(context: ViewContext, judged: Judgement, up: bool) -> list[Markup | str]:
    notes: list[Markup | str] = []
    if len(judged.limit.text) > _IN_CELL:
        notes.append(Markup("The limit is {}.").format(figures.as_typed(judged.limit.text.lstrip("= "))))
    if len(judged.periods) > 1 and (missed := sum(not one.comparison.within for one in judged.periods)):
        notes.append(f"The limit is exceeded in {missed} of {len(judged.periods)} periods.")
    if judged.range and judged.point and judged.deciding is judged.range.worst:
        text = Markup("The worst is at {}; at the operating point <i>U</i> = {}.")
        notes.append(
            text.format(_point(judged.range.axes, judged.range.at), printed(judged, judged.point, up)[0])
        )
    if (swept := judged.sweep) and not swept.others:
        met, numbers = swept.stretches[0].met, swept.axis.numbers
        whole = ", the whole sweep" if met == ((numbers.min(), numbers.max()),) else ""
        text = Markup(
            "<i>U</i> is within the limit for {} {}{}." if met else "No point of the sweep is within it."
        )
        notes.append(text.format(symbol(swept.axis.variable.name), _met(swept, swept.stretches[0]), whole))
    stated = context.dossier.evaluation.result(judged.output.id).k
    if judged.point and not math.isclose(stated, judged.point.k, rel_tol=1e-4):
        text = Markup("Converted from the budget’s <i>k</i> = {} to the rule’s coverage.")
        notes.append(text.format(figures.coverage_factor(stated)))
    return notes


def _stretch_table(swept: OverSweep, name: str) -> Grid:
    step = math.ceil(len(swept.stretches) / _STRETCHES)
    shown = swept.stretches[::step]
    some = (
        f" ({len(shown)} of {len(swept.stretches)} lines; the accompanying data have them all)"
        if step > 1
        else ""
    )
    return Grid(
        ("At", "Within the limit for " + symbol(swept.axis.variable.name)),
        tuple((_point(swept.others, stretch.at), _met(swept, stretch) or "nowhere") for stretch in shown),
        f"{name}: where the sweep is within the limit{some}",
    )
