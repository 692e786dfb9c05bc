"""What every view is made with, and the pieces that several share."""

from collections.abc import Collection
from dataclasses import dataclass

from markupsafe import Markup

from uncdoc.assessment.dossier import Dossier
from uncdoc.expression.units import Unit
from uncdoc.report import figures
from uncdoc.report.links import Citations, anchor, link
from uncdoc.report.prose import Prose

_MOST_LINKS = 8


class ViewContext:
    """What every view is made with. It is never handed to a template."""

    def __init__(self, dossier: Dossier, prose: Prose) -> None:
        self.dossier, self.prose = dossier, prose
        self.cite = Citations(dossier).cite
        self.printed: dict[object, tuple[str, str]] = {}  # instruments' rows: their budget and input

    def qualified(self, verdict_id: str, word: str, good: bool | None) -> tuple[str, bool | None]:
        """A verdict's word and colour. One that an open finding puts in doubt is never printed plainly."""
        if not self.dossier.doubts(verdict_id):
            return word, good
        return self.dossier.qualified(verdict_id, word), None if good else good

    def doubt_note(self, verdict_id: str) -> Markup:
        """The sentence that names those findings, or nothing."""
        doubts = self.dossier.doubts(verdict_id)
        if not doubts:
            return Markup()
        return Markup("Open findings put this in doubt: {}.").format(finding_links(doubts))


def finding_links(numbers: Collection[int]) -> Markup:
    links = Markup(", ").join(link(anchor("finding", str(n)), f"F{n}") for n in list(numbers)[:_MOST_LINKS])
    return links + " and more" if len(numbers) > _MOST_LINKS else links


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
    noun = one if count == 1 else many or f"{one}s"
    return f"{count} {noun}"


def with_unit(label: str, unit: Unit) -> str:
    """A label with its unit. Markup stays markup."""
    return label + f" in {figures.unit(unit)}" if unit.parts else label
