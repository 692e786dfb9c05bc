"""The scope of accreditation, and how each of its entries comes about."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from uncdoc.amounts.grammar import Rule
from uncdoc.report.views.common import VerdictLine, ViewContext

if TYPE_CHECKING:
    from uncdoc.assessment.cmc.capability import Capability
    from uncdoc.report.views.cmc.entry import EntryView


@dataclass(frozen=True)
class CapabilitiesView:
    """The scope's entries, and which notes its table needs."""

    entries: tuple["EntryView", ...]
    verdicts: tuple[VerdictLine, ...]
    uses_q: bool  # whether Q[a, b] needs explaining
    has_matrix: bool
    has_evidence: bool


def cmc_view(context: ViewContext) -> CapabilitiesView | None:
    """The section on CMCs, or None for a project that has none."""
    entries = list(context.dossier.capabilities.entries.values())
    if not entries:
        return None
    # A project without a scope does not pay for importing these.
    from uncdoc.report.views.cmc.entry import entry_view, verdicts

    views = tuple(entry_view(context, entry, number) for number, entry in enumerate(entries, 1))
    return CapabilitiesView(
        entries=views,
        verdicts=verdicts(context, entries, views),
        uses_q=any(map(_uses_q, entries)),
        has_matrix=any(entry.cells for entry in entries),
        has_evidence=any(entry.evidence for entry in entries),
    )


def _uses_q(entry: "Capability") -> bool:
    """Whether a CMC of the entry is written as a root sum of squares, Q[a, b]."""
    for part in entry.parts:
        for claim in (part.declared, part.computed):
            if claim and claim.written.rule is Rule.ROOT_SUM_SQUARE and len(claim.written.sums) > 1:
                return True
    return False
