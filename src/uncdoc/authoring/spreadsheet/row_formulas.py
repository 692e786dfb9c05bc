"""Factors that stand in a row's formulas and in none of its columns, such as the √10 of =C6/E6/SQRT(10)."""

import math
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from uncdoc.authoring.spreadsheet.cell_number import CellNumber, without_noise
from uncdoc.authoring.spreadsheet.formulas import references
from uncdoc.authoring.spreadsheet.rows import SourceRow
from uncdoc.authoring.spreadsheet.sheet import BudgetSheet
from uncdoc.authoring.spreadsheet.tracing import formula_of, used_in_row
from uncdoc.errors import Invalid
from uncdoc.project.tables.grid import letters

_LEAST_ROOT = 0.02  # 1/√n for 2500 readings; a smaller factor is more likely a change of unit


def with_formula_factors(
    source: SourceRow, sheet: BudgetSheet, row: int, weights: Mapping[tuple[int, int], float]
) -> SourceRow:
    """The source with each factor that only a formula shows, put into its divisor or its sensitivity.

    `weights` are those that the total's formula gives to cells.
    """
    if not (source.amount and source.amount.number) or source.amount_role == "contribution":
        return source
    if source.amount_role == "uncertainty":
        source = _percentage_of_cell(source, sheet, row)
        factor = _hidden_factor(source, sheet, row, "standard")
        if factor != 1 and (source.divisor or 1) / factor >= 1:
            source = _divided(source, factor)
    factor = _hidden_factor(source, sheet, row, "contribution")
    weighted = [index for index in sheet.filled(row, source.amount_role) if (row, index) in weights]
    if weighted and not (source.standard or source.contribution or source.sensitivity):
        factor = weights[row, weighted[0]] * (source.divisor or 1)
        source = replace(source, divisor=source.divisor or 1.0)
    if math.isclose(factor, 1, rel_tol=0.005):
        return source
    if factor < 1 and not source.standard:
        return _divided(source, factor)
    c = source.sensitivity or CellNumber(1)
    remark = f"The sheet's formula also multiplies by {factor:.4g}, which is put into the sensitivity."
    return replace(
        source, sensitivity=replace(c, number=c.number * factor), remarks=(*source.remarks, remark)
    )


def _percentage_of_cell(source: SourceRow, sheet: BudgetSheet, row: int) -> SourceRow:
    """The source with its percentage taken of a cell outside its row, where a formula does so: =C3/100*B1/D3."""
    block = sheet.block
    amount = source.amount
    shown = source.standard
    if source.value or not (amount and amount.unit and amount.unit.is_share and shown and shown.unit):
        return source
    formula = formula_of(block, row, sheet.filled(row, "standard")[0])
    for line, index in references(formula):
        if line == source.where.line or shown.unit.is_ratio:
            continue
        with suppress(Invalid):
            whole = abs(block.calculator.at((line, index)))
            number = without_noise(amount.si(amount.unit) * whole)
            if math.isclose(number / (source.divisor or 1), shown.number, rel_tol=1e-6):
                remark = (
                    f"It is {amount.number:g} {amount.unit.text} of the {whole:g} in {letters(index)}{line}."
                )
                return replace(
                    source, amount=CellNumber(number, shown.unit), remarks=(*source.remarks, remark)
                )
    return source


def _divided(source: SourceRow, factor: float) -> SourceRow:
    """The source with a factor below 1 taken into its divisor."""
    divisor = (source.divisor or 1) / factor
    remark = f"The sheet's formula divides by {divisor:.4g} in all, which is taken as the divisor."
    return replace(source, divisor=divisor, amount_role="uncertainty", remarks=(*source.remarks, remark))


def _hidden_factor(source: SourceRow, sheet: BudgetSheet, row: int, role: str) -> float:
    """What the formula under `role` multiplies by, besides the row's own factors and any change of unit."""
    index = sheet.first_filled(row, role)
    shown = sheet.figure(row, role)
    amount = source.amount
    if index is None or not (amount and shown and shown.number) or amount.basis or source.full_width:
        return 1.0
    c = source.sensitivity if role == "contribution" else None
    expected = amount.number / (source.divisor or 1) * (abs(c.number) if c else 1)
    if not expected or not _multiplies_own_factors(source, sheet, row, index, c):
        return 1.0
    factor = abs(shown.number) / expected
    decades = math.log10(factor)
    if abs(decades) < 0.002:
        return 1.0
    if source.divisor is None and role == "contribution" and source.standard:
        return 1.0  # the factor is the blank divisor, which the standard uncertainty shows
    c_has_unit = bool(c and c.unit)
    if amount.unit and shown.unit and amount.unit.dimension.matches(shown.unit.dimension) and not c_has_unit:
        converted = factor * shown.unit.factor / amount.unit.factor  # as in =B4*1000/SQRT(10), from mm to µm
        if amount.unit.factor != shown.unit.factor and _LEAST_ROOT < converted < 0.995:
            return converted
    has_root = "SQRT" in formula_of(sheet.block, row, index).upper()
    is_over_root = has_root and factor < 1 and (factor > _LEAST_ROOT or amount.unit == shown.unit)
    is_power_of_ten = abs(decades - round(decades)) <= 0.002
    if amount.unit == shown.unit and not c_has_unit and (is_over_root or not is_power_of_ten):
        return factor
    is_over_root_of_count = is_over_root and math.isclose(factor**-2, round(factor**-2), rel_tol=1e-9)
    return factor if is_over_root_of_count and source.divisor else 1.0


def _multiplies_own_factors(
    source: SourceRow, sheet: BudgetSheet, row: int, index: int, c: CellNumber | None
) -> bool:
    """Whether a cell's formula is a plain product that has the row's amount, divisor and `c`, and not its value."""
    formula = formula_of(sheet.block, row, index)
    if not formula or re.search(r"[-+,;:]|[A-Z]\(", re.sub("SQRT|ABS", "", formula.upper())):
        return False
    cited = {sheet.roles.get(column) for column in used_in_row(sheet.block, row, index)}
    needed = {source.amount_role}
    if sheet.text(row, "divisor") and source.divisor != 1:
        needed.add("divisor")
    if c and abs(c.number) != 1:
        needed.add("sensitivity")
    return needed <= cited and "value" not in cited
