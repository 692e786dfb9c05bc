"""What it would take to meet a limit that is missed."""

from collections.abc import Sequence

from markupsafe import Markup

from uncdoc.assessment.compliance.targets import Target
from uncdoc.gum.rounding import significant_down
from uncdoc.report import figures
from uncdoc.report.links import anchor, section
from uncdoc.report.maths import symbol
from uncdoc.report.views.common import Grid

_HEADINGS = ("Component", "Share of the variance", "Standard uncertainty", "It would have to be at most")


def targets_table(
    found: Sequence[Target], note: str, subject: Markup | str, goal: str = "the limit"
) -> Grid | None:
    """How small each component would have to be to meet the `goal`. A `note` takes the place of the rows."""
    title = Markup("{}: what it would take to meet {}").format(subject, goal)
    if note:
        return Grid(("What it would take",), ((note,),), title)
    if not found:
        return None
    caption = title + Markup(". Each row lowers one component only, and <i>k</i> is computed again.")
    return Grid(_HEADINGS, tuple(map(_row, found)), caption)


def _row(target: Target) -> tuple[Markup | str, ...]:
    origin = target.origin
    name = Markup("{}, {} ({})").format(
        symbol(origin.input), origin.component.name, section(anchor("budget", origin.budget))
    )
    present = "–" if target.u is None else figures.with_unit(figures.number(target.u, 3), target.unit)
    return name, figures.percent(target.share), present, _needed(target)


def _needed(target: Target) -> Markup | str:
    if target.factor is None:
        text = Markup("Not enough alone: without it, <i>U</i> is {} times the limit")
        return text.format(figures.number(target.without, target.without_digits))
    part = f"{figures.percent(significant_down(target.factor, 2))} of the present one"
    if target.needed is None:
        return part
    needed = figures.number(significant_down(target.needed), 3)
    return f"{figures.with_unit(needed, target.unit)}, or {part}"
