"""The rows that end a table: which of them is k, which is U, and what each states."""

import re
from dataclasses import replace

from uncdoc.authoring.spreadsheet.agreement import digits_of_agreement
from uncdoc.authoring.spreadsheet.cell_number import CellNumber
from uncdoc.authoring.spreadsheet.coverage_factors import USUAL_K, coverage_in, may_be_coverage_factor
from uncdoc.authoring.spreadsheet.row_figures import RowFigures, SortedRows, adds_up
from uncdoc.authoring.spreadsheet.sheet import AMOUNT_ROLES, BudgetSheet
from uncdoc.authoring.spreadsheet.totals import KINDS_IN_WORDS, figure_in
from uncdoc.authoring.spreadsheet.tracing import Trace


def expansion(u: CellNumber, rows: list[RowFigures]) -> float | None:
    """The k by which one of the next few rows is `u` expanded: one that they state, or a usual one."""
    rows = rows[:6]
    in_words: list[float] = []
    in_cells = []
    for row in rows:
        in_words += filter(None, map(coverage_in, row.words))
        in_cells += [number for number in row.numbers if may_be_coverage_factor(number)]
    for k in (*in_words, *in_cells, *USUAL_K):
        if any(_is_multiple(row.figure, u, k) and not _states_only(row, k) for row in rows):
            return k
    return None


def _states_only(row: RowFigures, k: float) -> bool:
    """Whether a row's figure is k itself. With u = 1, a row that has the number twice gives both k and U."""
    return row.figure is not None and row.figure.number == k and row.numbers.count(k) < 2


def states_other_figure(current: RowFigures) -> bool:
    """Whether a row that is labelled 'k = 2' has another figure than 2, which is then U."""
    k = coverage_in(current.label)
    return bool(k and current.figure and current.figure.number != k)


def kind_among_totals(current: RowFigures, below: list[RowFigures], labelled: str, found: SortedRows) -> str:
    """What a row is that follows the first of the totals. `labelled` is what its label says."""
    totals = found.totals
    if labelled == "k" and states_other_figure(current):
        return "expanded"
    if labelled not in ("", "k") or current.figure is None:
        return labelled or "below"
    if totals.combined is None:
        if labelled:
            return labelled
        return "combined" if adds_up(current.figure, found.sources) else "below"
    if totals.expanded:
        return labelled or "below"
    k = expansion(totals.combined, [current, *below])
    if k and _states_only(current, k):
        return "k"
    if k and _is_multiple(current.figure, totals.combined, k):
        if k in current.numbers:
            totals.k = k
        return "expanded"
    if labelled:
        return labelled
    if coverage_in(current.label) or _is_multiple(current.figure, totals.combined, totals.k or 0):
        return "expanded"
    return "below"


def take_total(current: RowFigures, kind: str, sheet: BudgetSheet, traced: Trace, found: SortedRows) -> str:
    """Keep what a row of the totals states, and give the words for what it was taken for."""
    totals = found.totals
    figure = current.figure
    if current.row in traced.figures:
        figure = figure_in(sheet, current.row, [traced.figures[current.row]], current.label)
    has_amount = any(sheet.figure(current.row, role) for role in AMOUNT_ROLES)
    value = sheet.figure(current.row, "value")
    if kind in ("combined", "result") and has_amount and value:
        totals.result = value
        kind = "combined"
    divisor = sheet.figure(current.row, "divisor")
    if kind == "expanded" and has_amount and divisor and divisor.number > 1:
        totals.keep("k", divisor, "")
    former = {"combined": totals.combined, "expanded": totals.expanded}.get(kind)
    if former and current.row not in traced.figures and _repeats(current, figure, former):
        found.dropped.append(current)
        return "a sum, or the same total in other terms"
    totals.keep(kind, figure, " ".join(current.words))
    if figure or kind in ("dof", "k"):
        return KINDS_IN_WORDS[kind]
    return f"{KINDS_IN_WORDS[kind]}, whose figure cannot be read"


def _repeats(current: RowFigures, figure: CellNumber | None, former: CellNumber) -> bool:
    """Whether a row is a plain sum after the total, or gives the total again as a percentage of the result."""
    if re.match(r"(?i)(sum|total)\W*$", current.label):
        return True
    return bool(figure and _is_percentage(figure) and not _is_percentage(former))


def _is_percentage(figure: CellNumber) -> bool:
    return bool(figure.unit and figure.unit.is_share)


def _is_multiple(figure: CellNumber | None, u: CellNumber, k: float) -> bool:
    """Whether a figure is k times `u`, allowing for the rounding of both."""
    if figure is None or not figure.number or not u.number:
        return False
    if figure.unit and u.unit:
        u = replace(u, number=u.number * u.unit.factor / figure.unit.factor)
    return digits_of_agreement(figure, k * abs(u.number), u.step / 2 / abs(u.number)) > 0
