"""What every view is made with, and the pieces that several share."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

from markupsafe import Markup

from uncdoc.assessment.compliance.contributors import Origin
from uncdoc.assessment.dossier import Dossier
from uncdoc.expression.units import Unit
from uncdoc.report import figures
from uncdoc.report.links import Citations, anchor, link
from uncdoc.report.prose import Prose

_MOST_LINKS = 8


class ViewContext:
    """What every view is made with. It is never handed to a template."""

    def __init__(self, dossier: Dossier, prose: Prose) -> None:
        self.dossier = dossier
        self.prose = prose
        self.cite = Citations(dossier).cite
        # The rows of instruments that tables have listed so far, each with the budget and the input that has them.
        self.printed: dict[object, tuple[str, str]] = {}

    @cached_property
    def sharers(self) -> dict[str, list[Origin]]:
        """For each `shared` label, the inputs that have that error anywhere in the project."""
        found: dict[str, list[Origin]] = {}
        for budget_id, evaluated in self.dossier.evaluation.budgets.items():
            for name, item in evaluated.budget.inputs.items():
                for term in item.terms:
                    if label := term.component.shared:
                        found.setdefault(label, []).append(Origin(budget_id, name, term.component))
        return found

    def qualified(self, verdict_id: str, word: str, good: bool | None) -> tuple[str, bool | None]:
        """A verdict's word and colour. One that an open finding puts in doubt is never printed plainly."""
        if not self.dossier.doubts(verdict_id):
            return word, good
        if good:
            good = None
        return self.dossier.qualified(verdict_id, word), good

    def doubt_note(self, verdict_id: str) -> Markup:
        """The sentence that names those findings, or nothing."""
        doubts = self.dossier.doubts(verdict_id)
        if not doubts:
            return Markup()
        return Markup("Open findings put this in doubt: {}.").format(finding_links(doubts))


def finding_links(numbers: Collection[int]) -> Markup:
    """Links to the first few of these findings: F1, F4 and more."""
    shown = list(numbers)[:_MOST_LINKS]
    links = Markup(", ").join(link(anchor("finding", str(number)), f"F{number}") for number in shown)
    if len(numbers) > _MOST_LINKS:
        links += " and more"
    return links


def flagged(text: str) -> Markup:
    """Text that is set so as to catch the eye, in black and white too."""
    return Markup('<b class="flag">{}</b>').format(text)


@dataclass(frozen=True)
class VerdictLine:
    """A line on the summary page."""

    subject: Markup | str
    detail: Markup | str
    word: str
    good: bool | None  # None: neither
    target: str  # the anchor of its section
    is_on_opening_page: bool = False  # its row stands there, and not in that section
    is_repealed: bool = False  # its rule is cited for comparison only


@dataclass(frozen=True)
class Grid:
    """A plain table, for the `grid` macro."""

    headings: tuple[Markup | str, ...]
    rows: tuple[tuple[Markup | str, ...], ...]
    caption: Markup | str = ""


def counted(count: int, one: str, many: str = "") -> str:
    """A count with its noun, whose plural is `many` or else ends in s."""
    if count == 1:
        return f"1 {one}"
    plural = many or f"{one}s"
    return f"{count} {plural}"


def with_unit(label: str, unit: Unit) -> str:
    """A label with its unit. Markup stays markup."""
    return label + f" in {figures.unit(unit)}" if unit.parts else label
