"""What every part of a dossier gives: its findings, its JSON and text, its verdicts and its figures."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Protocol

from uncdoc.assessment.json_values import Json
from uncdoc.errors import Finding
from uncdoc.evaluation.outputs import Output
from uncdoc.expression.units import Unit
from uncdoc.findings.entry import FIGURES, Aspect

# From a verdict's id and its word to the word as it may be printed: "met", or "met, in doubt".
Qualify = Callable[[str, str], str]


@dataclass(frozen=True)
class Verdict:
    """An outcome as data, with what it rests on."""

    id: str  # does not depend on the order in the files, or on any wording
    outcome: str
    results: tuple[Output, ...] = ()  # with their budgets, common errors and certificates
    parts: tuple[str, ...] | None = ()  # other things that findings concern; None for the whole dossier
    aspects: frozenset[Aspect] = FIGURES


@dataclass(frozen=True)
class StatedResult:
    """A result other than a budget's, unrounded and in its own unit, for revisions and `diff`."""

    id: str  # has a slash, which no budget's id has
    title: str
    name: str
    unit: Unit
    value: float
    U: float
    k: float
    round_up: bool = False
    relative: float | None = None
    statement: str = ""  # where it is not rounded by the usual rule


class Section(Protocol):
    """One part of the dossier. `report.views.sections` gives each its pages."""

    @property
    def findings(self) -> tuple[Finding, ...]:
        """What may be wrong in this part."""

    def as_json(self) -> Json:
        """Top-level keys of results.json."""

    def as_text(self, qualify: Qualify) -> list[str]:
        """Paragraphs for `uncdoc eval`."""

    def verdicts(self) -> Iterable[Verdict]:
        """Its outcomes, each with what it rests on."""

    def stated_results(self) -> Iterable[StatedResult]:
        """Its figures, for revisions and `diff`."""
