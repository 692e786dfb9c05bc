"""Totals that do not stand in the table's columns: side by side in one row, in a block, or on another sheet."""

from collections.abc import Sequence
from dataclasses import replace

from uncdoc.authoring.spreadsheet.cell_number import CellNumber
from uncdoc.authoring.spreadsheet.coverage_factors import may_be_coverage_factor
from uncdoc.authoring.spreadsheet.formulas import Place, references_to
from uncdoc.authoring.spreadsheet.sheet import Block, BudgetSheet, LabelledTotal
from uncdoc.authoring.spreadsheet.totals import Totals, figure_in, total_kind
from uncdoc.authoring.spreadsheet.tracing import Trace, is_root, outer_factor
from uncdoc.errors import Invalid


def heads_summary(cells: Sequence[str]) -> bool:
    """Whether a row is nothing but labels such as uc, k and U."""
    kinds = set()
    for cell in filter(None, cells):
        kinds.add(total_kind(cell, surely=True))
        if "" in kinds:
            return False
    return len(kinds) > 1 and bool({"combined", "expanded"} & kinds)


def with_summary(block: Block) -> Block:
    """The block with its summary: totals that stand side by side, under or after their labels."""
    found: list[LabelledTotal] = []
    rows = block.grid.rows
    for row, cells in enumerate(rows):
        if row + 1 < len(rows) and row != block.header and heads_summary(cells):
            below = [
                LabelledTotal(cell, label_row=row, row=row + 1, index=index)
                for index, cell in enumerate(cells)
                if cell
            ]
            if all(block.typed(total.row, total.index) for total in below):
                found += below
        elif row >= block.start:
            found += _pairs(block, row)
    return replace(block, summary=tuple(found))


def _pairs(block: Block, row: int) -> list[LabelledTotal]:
    """The totals of a row in which every figure follows its own label."""
    found = []
    label = ""
    for index in range(len(block.grid.rows[row])):
        if not block.typed(row, index):
            label = block.cell(row, index) or label
        elif total_kind(label, surely=True):
            found.append(LabelledTotal(label, label_row=row, row=row, index=index))
            label = ""
        else:
            return []
    kinds = [total_kind(total.label, surely=True) for total in found]
    is_summary = len(set(kinds)) > 1 and ("combined" in kinds or kinds[:2] == ["k", "expanded"])
    return found if is_summary else []


def read_summary(block: Block, totals: Totals) -> None:
    """Put the figures of a block's summary into `totals`."""
    for total in block.summary:
        figure = figure_in(BudgetSheet(block, {}), total.row, [total.index], total.label)
        totals.keep(total_kind(total.label, surely=True), figure, total.label)


def read_other_sheets(block: Block, traced: Trace, totals: Totals) -> list[str]:
    """Take the totals that the table lacks from other sheets' formulas, and give a sentence for each."""
    name = block.grid.sheet or ""
    lines = {block.grid.lines[row] for row in block.body}
    cells_of_u = set()
    for row, index in traced.figures.items():
        if traced.kinds.get(row) == "combined":
            cells_of_u.add((block.grid.lines[row], index))
    said = []
    for sheet, calculator in block.calculator.others().items():
        copies_of_u: set[Place] = set()  # on that sheet
        roots_first = sorted(calculator.formulas.items(), key=lambda pair: not is_root(pair[1]))
        for place, formula in roots_first:
            cited = {(line, index) for line, index in references_to(formula, name) if line in lines}
            is_from_u = cited & cells_of_u or copies_of_u.intersection(references_to(formula, ""))
            is_sum = is_root(formula) and len({line for line, _ in cited}) > 1
            if not (is_sum or is_from_u):
                continue
            try:
                figure = CellNumber(calculator.at(place))
                k = outer_factor(formula, calculator) if is_sum else 1.0
            except Invalid:
                continue
            if not is_sum and totals.combined and totals.combined.number:
                k = float(f"{figure.number / totals.combined.number:.9g}")
            if k == 1:
                copies_of_u.add(place)
            if k == 1 and is_sum and not totals.combined:
                totals.combined = figure
                said.append(f"The combined uncertainty is from row {place[0]} of the sheet '{sheet}'.")
            elif may_be_coverage_factor(k) and not (totals.expanded or totals.k):
                totals.expanded = figure
                totals.k = k
                said.append(f"U and k are from row {place[0]} of the sheet '{sheet}'.")
    return said
