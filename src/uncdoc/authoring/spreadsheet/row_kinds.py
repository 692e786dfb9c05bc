"""Which rows are sources, and which are subtotals, totals or neither: by formula, by sum, and last by label."""

import re

from uncdoc.authoring.spreadsheet.roles import answer
from uncdoc.authoring.spreadsheet.row_figures import (
    LeftOut,
    RowFigures,
    SortedRows,
    row_figures,
    sources_follow,
)
from uncdoc.authoring.spreadsheet.sheet import AMOUNT_ROLES, BudgetSheet
from uncdoc.authoring.spreadsheet.summaries import read_other_sheets, read_summary
from uncdoc.authoring.spreadsheet.sums import SumFinder, Trust
from uncdoc.authoring.spreadsheet.total_rows import kind_among_totals, states_other_figure, take_total
from uncdoc.authoring.spreadsheet.totals import KINDS_IN_WORDS, total_kind
from uncdoc.authoring.spreadsheet.tracing import Trace
from uncdoc.errors import quoted

# Each kind of row that is no source, with the words in which the user is told so.
_REASONS = KINDS_IN_WORDS | {
    "leading": KINDS_IN_WORDS["combined"],
    "detail": "a part of the row above it, which is the input",
    "switched off": "the sheet says that it does not count",
    "not summed": "the formula of the sheet's total leaves it out",
    "below": "below the totals",
    "empty": "no uncertainty and no value",
}


def sort_rows(sheet: BudgetSheet, traced: Trace, trust: Trust) -> SortedRows:
    """The rows of a table, sorted into sources, totals and those that are left out."""
    return _Sorter(sheet, traced, trust).sort()


class _Sorter:
    """Goes through a table from the top down, and decides the kind of each row: "source" or one of `_REASONS`."""

    def __init__(self, sheet: BudgetSheet, traced: Trace, trust: Trust) -> None:
        self.sheet = sheet
        self.traced = traced
        self.rows = row_figures(sheet)
        self.found = SortedRows()
        self.sources = self.found.sources
        self.sums = SumFinder(sheet, trust, self.found)
        self.in_totals = False

    def sort(self) -> SortedRows:
        """The sorted rows, with the totals from the title, the summary and other sheets too."""
        totals = self.found.totals
        for row in range(self.sheet.block.header):
            totals.read_title(self.sheet, row)
        for place, current in enumerate(self.rows):
            kind = self._kind(current, self.rows[place + 1 :])
            if kind == "source":
                self._add_source(current)
            else:
                name = current.label or self.sheet.block.grid.rows[current.row][-1]
                reason = self._set_aside(current, kind)
                self.found.left_out.append(LeftOut(current.line, f"{quoted(name)}: {reason}"))
        read_summary(self.sheet.block, totals)
        for total in self.sheet.block.summary:
            line = self.sheet.block.grid.lines[total.row]
            meaning = KINDS_IN_WORDS[total_kind(total.label, surely=True)]
            self.found.left_out.append(LeftOut(line, f"{quoted(total.label)}: {meaning}"))
        totals.k = self.traced.k or totals.k
        self.found.remarks += read_other_sheets(self.sheet.block, self.traced, totals)
        return self.found

    def _set_aside(self, current: RowFigures, kind: str) -> str:
        """Keep what a row that is no source states, and give the words for what it was taken for."""
        if kind == "below":
            self.found.dropped.append(current)
        elif kind == "part":
            self.sums.group = len(self.sources)
        elif kind == "leading":
            take_total(current, "combined", self.sheet, self.traced, self.found)
        elif kind in KINDS_IN_WORDS:
            is_of_group = kind == "squares" and bool(self.traced.terms)
            self.in_totals = self.in_totals or not is_of_group
            return take_total(current, kind, self.sheet, self.traced, self.found)
        return _REASONS[kind]

    def _add_source(self, current: RowFigures) -> None:
        if self.in_totals and current.row not in self.traced.terms:  # so they were the totals of a part
            self.found.totals.combined = None
            self.found.totals.expanded = None
            self.in_totals = False
        self.sources.append(current)

    def _kind(self, current: RowFigures, below: list[RowFigures]) -> str:
        """The kind of one row. `below` are the rows that follow it."""
        if current.row in self.sums.details:
            return "detail"
        if answer(self.sheet.text(current.row, "include")) is False or self._is_unticked(current):
            return "switched off"
        if kind := self._by_formula(current):
            return kind
        labelled = self._by_label(current, below)
        is_full_source = current.has_amount and current.details and not labelled and not current.is_bare
        if self.in_totals and not is_full_source:
            return kind_among_totals(current, below, labelled, self.found)
        if self.traced.terms and not labelled and not current.is_bare and self._is_worked_out(current):
            return self._outside_the_formula(current)
        if labelled in ("", "combined", "part") and (summed := self.sums.kind_of(current, below, labelled)):
            return summed
        if labelled == "k" and states_other_figure(current):
            return "expanded"
        if labelled:
            return labelled
        if self._is_row_of_measurand(current, below):
            return "combined"
        if not any(
            self.sheet.text(current.row, role) for role in (*AMOUNT_ROLES, "value", "divisor", "sensitivity")
        ):
            return "source" if self.sheet.text(current.row, "distribution") else "empty"
        if self.traced.terms and current.shown and current.shown.number:
            return self._outside_the_formula(current)
        if current.is_bare and current.shown and self.sources and not sources_follow(below):
            self.found.suspects.append(f"Row {current.line} is taken as a source, and may be a total.")
        return "source"

    def _is_unticked(self, current: RowFigures) -> bool:
        """Whether a row is blank in a column where others are ticked and none says no."""
        index = self.sheet.index("include")
        if index is None or self.sheet.text(current.row, "include") or current.is_bare or not current.details:
            return False
        answers = {answer(cell) for cell in self.sheet.block.column(index)}
        return answers == {True}

    def _by_formula(self, current: RowFigures) -> str:
        if current.row in self.traced.terms and current.shown:
            return "source"
        return self.traced.kinds.get(current.row, "")

    def _is_worked_out(self, current: RowFigures) -> bool:
        """Whether a row has both an uncertainty and its result. Then it is no sum, whatever it equals."""
        return len(self.sheet.amount_roles(current.row)) > 1 and bool(current.shown and current.shown.number)

    def _outside_the_formula(self, current: RowFigures) -> str:
        """The kind of a row with an uncertainty that the total's formula does not take."""
        if current.row in self.traced.details:
            return "detail"
        summed = set().union(*self.traced.terms.values())
        if self.in_totals:
            return "source"  # so that root was of a part
        if not any(self.sheet.block.cell(current.row, index) for index in summed):
            return "source"  # it was never worked out, which the total will show
        self.found.doubts.append(
            f"Row {current.line} has an uncertainty that the formula of the sheet's total leaves out, "
            "so the budget leaves it out too."
        )
        return "not summed"

    def _by_label(self, current: RowFigures, below: list[RowFigures]) -> str:
        """The kind of total that a row's label names, or nothing.

        With an amount of its own, 'Total station' or 'Expanded uncertainty of the tape' is a source.
        """
        if not self.sources:
            return ""
        speaks_of_uncertainty = bool(re.search("(?i)uncert|usikker|unsicher", current.label))
        loosely = not current.has_amount or (
            not current.details and speaks_of_uncertainty and self._have_details()
        )
        kind = total_kind(current.label, surely=not loosely)
        if current.has_amount and self.sheet.text(current.row, "sensitivity") and sources_follow(below):
            return ""
        return kind

    def _have_details(self) -> bool:
        """Whether each source so far that states an uncertainty has a distribution, divisor or sensitivity."""
        quantified = [source for source in self.sources if source.shown]
        return all(source.details or not self.sheet.text(source.row, "uncertainty") for source in quantified)

    def _is_row_of_measurand(self, current: RowFigures, below: list[RowFigures]) -> bool:
        """Whether this is the row for the result that ends a table in EA-4/02, with a symbol or no label."""
        amounts = self.sheet.amount_roles(current.row)
        if current.details or len(self.sources) < 2 or not amounts or sources_follow(below):
            return False
        if not self.sheet.block.words(current.row):
            return self.sheet.has("source") and current.is_bare
        return current.is_bare and bool(self.sheet.text(current.row, "value")) and amounts == ["contribution"]
