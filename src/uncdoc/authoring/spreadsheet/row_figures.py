"""What each row shows before it is known to be a source or a total, and whether some rows add up to another."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from uncdoc.authoring.spreadsheet.agreement import digits_of_sum
from uncdoc.authoring.spreadsheet.cell_number import CellNumber, unit_product
from uncdoc.authoring.spreadsheet.coverage_factors import coverage_in
from uncdoc.authoring.spreadsheet.roles import DIVISORS, distribution_in
from uncdoc.authoring.spreadsheet.sheet import BudgetSheet
from uncdoc.authoring.spreadsheet.totals import Totals, total_figure, total_kind
from uncdoc.expression.units import ONE

_DETAILS = ("distribution", "divisor", "sensitivity")
_SUMMING = re.compile(r"(?i)combin|kombin|total|\bsum|gesamt|samlet|\brss\b")


@dataclass(frozen=True)
class RowFigures:
    """A row of the table's body."""

    row: int
    line: int
    label: str
    words: list[str]
    numbers: list[float]
    has_amount: bool  # in the first of the columns that may give one
    details: int  # how many of distribution, divisor and sensitivity it has
    is_bare: bool  # it lacks what the sources of this table have
    figure: CellNumber | None  # what it states, should it be a total
    shown: CellNumber | None  # its contribution, as far as the sheet has worked it out
    computed: CellNumber | None  # the same, from its first figure
    standard: CellNumber | None  # before the sensitivity

    @property
    def sounds_like_sum(self) -> bool:
        """Whether its label has a word such as 'combined' or 'total' anywhere."""
        return bool(_SUMMING.search(self.label))


class LeftOut(NamedTuple):
    """A row that is not an input, and the words that tell the user why."""

    line: int
    reason: str


@dataclass
class SortedRows:
    """The rows of a table by what they are."""

    sources: list[RowFigures] = field(default_factory=list)
    totals: Totals = field(default_factory=Totals)
    left_out: list[LeftOut] = field(default_factory=list)
    dropped: list[RowFigures] = field(default_factory=list)  # left out, and not known to be anything
    doubts: list[str] = field(default_factory=list)
    suspects: list[str] = field(default_factory=list)  # doubts that a total which agrees puts to rest
    total_is_guessed: bool = False
    remarks: list[str] = field(default_factory=list)


def sources_follow(below: list[RowFigures]) -> bool:
    """Whether any of these rows is plainly a source. A sensitivity filled down into the totals does not count."""
    for other in below:
        looks_like_source = other.has_amount and other.details and not other.is_bare
        if looks_like_source and not total_kind(other.label, surely=True):
            return True
    return False


def _marks_of_a_source(sheet: BudgetSheet) -> list[str]:
    """The roles that this table's sources fill, and its totals leave blank."""
    marks = ["divisor", "sensitivity"]
    if sheet.has("uncertainty") and sheet.has_any(("standard", "contribution")):
        marks.append("uncertainty")
    return marks if sheet.has_any(marks) else ["distribution"]


def row_figures(sheet: BudgetSheet) -> list[RowFigures]:
    """What each row of the body shows."""
    block = sheet.block
    body = block.body
    amount_role = sheet.roles[sheet.amount_columns()[0]]
    marks = _marks_of_a_source(sheet)
    marked = {row for row in body if any(sheet.text(row, role) for role in marks)}
    found = []
    for row in body:
        c = sheet.figure(row, "sensitivity")
        contribution = sheet.figure(row, "contribution")
        divided = _divided(sheet, row)
        standard = sheet.figure(row, "standard") or divided
        found.append(
            RowFigures(
                row=row,
                line=block.grid.lines[row],
                words=block.words(row),
                numbers=[figure.number for figure in block.figures_in(row)],
                label=sheet.label(row),
                has_amount=bool(sheet.text(row, amount_role)),
                details=sum(bool(sheet.text(row, role)) for role in _DETAILS),
                is_bare=bool(marked) and row not in marked,
                figure=total_figure(sheet, row),
                shown=contribution or _times(standard, c),
                computed=_times(divided or standard, c) or contribution,
                standard=standard,
            )
        )
    return found


def _divided(sheet: BudgetSheet, row: int) -> CellNumber | None:
    """A row's stated uncertainty over its divisor."""
    amount = sheet.figure(row, "uncertainty")
    if amount is None:
        return None
    distribution = sheet.text(row, "distribution")
    divisor = coverage_in(distribution) or DIVISORS.get(distribution_in(distribution), 1)
    stated = sheet.figure(row, "divisor")
    if stated and stated.number >= 1:
        divisor = stated.number
    return CellNumber(amount.number / divisor, amount.unit, zeros=amount.zeros)


def _times(standard: CellNumber | None, c: CellNumber | None) -> CellNumber | None:
    """A standard uncertainty times its sensitivity."""
    if standard is None or c is None or (abs(c.number) == 1 and not c.unit):
        return standard
    unit = unit_product(c.unit, standard.unit or ONE) if c.unit else standard.unit
    return CellNumber(standard.number * c.number, unit)


def adds_up(
    total: CellNumber | None, parts: Sequence[RowFigures], factor: float = 1, power: int = 1
) -> float:
    """To how many digits `total` is `factor` times the root sum of squares of these rows, or its square."""
    if total is None or not total.number:
        return 0.0
    unit = total.unit or ONE
    best = 0.0
    for terms in ([part.shown for part in parts], [part.computed for part in parts]):
        known = [term for term in terms if term and term.number]
        as_typed = tuple(abs(term.number) for term in known)
        converted = tuple(abs(term.si(unit)) / unit.factor for term in known)
        for amounts in {as_typed, converted} - {()}:
            best = max(best, digits_of_sum(total, amounts, known, factor, power))
    return best
