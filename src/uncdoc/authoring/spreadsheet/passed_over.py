"""What a total that agrees cannot rule out. An import is checked only if nothing is found here.

The figures around a table are judged by their magnitude and unit, so the language of the sheet does not matter.
"""

import math
import re
from collections.abc import Collection, Iterator, Sequence
from itertools import product
from statistics import NormalDist

from uncdoc.authoring.spreadsheet.cell_number import CellNumber
from uncdoc.authoring.spreadsheet.coverage_factors import USUAL_K
from uncdoc.authoring.spreadsheet.result_unit import ReadBudget
from uncdoc.authoring.spreadsheet.roles import suggested_role
from uncdoc.authoring.spreadsheet.row_figures import RowFigures
from uncdoc.authoring.spreadsheet.sheet import Block
from uncdoc.authoring.spreadsheet.surroundings import Note
from uncdoc.authoring.spreadsheet.totals import total_kind
from uncdoc.errors import quoted
from uncdoc.expression.numbers import plain_text
from uncdoc.expression.units import Unit
from uncdoc.project.tables.headings import unit_or_none

Cells = Collection[tuple[int, int]]

_FAMILIAR_K = (*USUAL_K, 2.58)
# A stray number between these two is suspected of being k.
_LEAST_K = 1.6
_GREATEST_K = 6
_SENTENCE = 20  # characters
# Not a part of a date, a name or an exponent.
_FIGURE = re.compile(
    r"(?<![A-Za-z\d_^.,/-])(\d{1,9}(?:[.,]\d+)?(?:[eE]-?\d\d?)?)(?![-/.,]?\d) ?(%|[^\s\d(),;]*)"
)
_STANDARD = re.compile(r"(?i:standard|\bstd)")
_SMALL_U = re.compile(r"\bu_?[ci]?\b")


def passed_over(
    budget: ReadBudget, block: Block, read: Cells, notes: Sequence[Note], asked: Unit | None
) -> Iterator[str]:
    """A doubt for each thing that was not used, and may change the result's unit, k or U.

    `read` are the cells that are accounted for, and `asked` is the unit from --unit.
    """
    coverage = budget.comparison.coverage
    if not asked and not budget.result_unit.parts:
        yield "No unit was found for the result. Give it with --unit, or --unit 1 for a pure number."
    if coverage.from_expanded and coverage.k not in _FAMILIAR_K:
        yield f"The sheet's U was used to find k, and {coverage.k:g} is not a usual one. U may hold an added term."
    if budget.comparison.u_fits and not _is_total_standard(budget, block, notes):
        yield (
            "The sheet's total is the root sum of squares of its rows, and is taken as u. "
            "If the rows are expanded uncertainties, it is U."
        )
    yield from _in_other_cells(budget, block, read)


def dropped_rows(budget: ReadBudget, rows: Sequence[RowFigures]) -> Iterator[str]:
    """A doubt for each of these rows, unless its figure repeats a total or is of another dimension."""
    for row in rows:
        figure = row.figure
        if not (figure and figure.number) or _is_known(figure, budget):
            continue
        if _is_like_result(figure, budget) or _may_be_probability(figure, budget):
            yield f"Row {row.line} is left out, and its {figure.number:g} may be a source, k or U."


def _is_total_standard(budget: ReadBudget, block: Block, notes: Sequence[Note]) -> bool:
    """Whether something shows that the total is u. Expanded uncertainties add up in the same way."""
    if budget.comparison.expanded or any(meaning.divisor != 1 for meaning in budget.meanings):
        return True
    if any(suggested_role(heading) == "divisor" for heading in block.headings):
        return True
    labels = [word for word in block.all_words() if total_kind(word, surely=False) == "combined"]
    labels += [
        heading for heading in block.headings if suggested_role(heading) in ("standard", "contribution")
    ]
    if any(map(_STANDARD.search, labels)):
        return True
    has_coverage_note = any(note.probability or (note.k or 1) > 1 for note in notes)
    return not has_coverage_note and any(map(_SMALL_U.search, labels))


def _in_other_cells(budget: ReadBudget, block: Block, read: Cells) -> Iterator[str]:
    """A doubt for each cell outside `read` that may give the coverage."""
    for row, cells in enumerate(block.grid.rows):
        for index in range(len(cells)):
            text = " ".join(block.cell(row, index).split())
            if not text or (row, index) in read:
                continue
            says = f"Row {block.grid.lines[row]} says {quoted(text)}"
            if any(_may_be_coverage(figure, budget) for figure in _figures(block, row, index)):
                yield f"{says}, which has a figure that was not used, and may be k, U or a probability."
            elif not _states_coverage(budget) and _is_remark(block, row, index):
                yield f"{says}, which may give the coverage. None was found, so U is for 95.45 %."


def _is_remark(block: Block, row: int, index: int) -> bool:
    """Whether a cell is a sentence, and neither the title, a heading, nor the label of a figure or a section."""
    is_title = not any(map(any, block.grid.rows[:row]))
    is_heading = block.header <= row < block.start
    if is_title or is_heading or len(block.cell(row, index)) < _SENTENCE:
        return False
    if any(block.typed(row, other) for other in range(len(block.grid.rows[row]))):
        return False
    if row < block.header:
        return True
    later_rows = [later for later in block.body if later > row]
    return not any(block.typed(*cell) for cell in product(later_rows, block.numeric))


def _figures(block: Block, row: int, index: int) -> Iterator[CellNumber]:
    """The number that a cell is, or else those within its text."""
    if typed := block.typed(row, index):
        beside = unit_or_none(block.cell(row, index + 1), common=True)
        yield CellNumber(typed.number, typed.unit or beside, zeros=typed.zeros)
        return
    for number, word in _FIGURE.findall(plain_text(block.cell(row, index)[:1000])):
        unit = unit_or_none(word.rstrip(".:"), common=True) if word else None
        yield CellNumber(float(number.replace(",", ".")), unit)


def _may_be_coverage(figure: CellNumber, budget: ReadBudget) -> bool:
    """Whether the budget's U would be another if this figure were its k, its U or its probability."""
    if _is_known(figure, budget):
        return False
    if _may_be_probability(figure, budget):
        return True
    if not figure.unit and not _states_coverage(budget) and _LEAST_K < figure.number < _GREATEST_K:
        return True
    if not figure.unit and budget.comparison.expanded:
        return False
    u = budget.comparison.u
    return _is_like_result(figure, budget) and u < figure.si(budget.result_unit) < _GREATEST_K * u


def _may_be_probability(figure: CellNumber, budget: ReadBudget) -> bool:
    """Whether a figure may be a coverage probability that the budget's U does not have."""
    if not (figure.unit and figure.unit.text == "%" and 90 <= figure.number < 100):
        return False
    coverage = budget.comparison.coverage
    if coverage.k:  # few degrees of freedom make k larger, and never smaller
        return coverage.k < 0.97 * _normal_k(figure.number)
    return not math.isclose(figure.number, coverage.probability or 95.45, abs_tol=0.06)


def _is_known(figure: CellNumber, budget: ReadBudget) -> bool:
    """Whether a figure only repeats the budget's k, u, U, result or span."""
    comparison = budget.comparison
    k = comparison.coverage.k or _normal_k(comparison.coverage.probability or 95.45)
    if not figure.unit and math.isclose(figure.number, k, rel_tol=0.005):
        return True
    totals = budget.rows.totals
    stated = [total for total in (totals.combined, totals.expanded, totals.result, totals.span) if total]
    known = [comparison.u, k * comparison.u, *(total.si(budget.result_unit) for total in stated)]
    return _is_like_result(figure, budget) and any(figure.fits(si, budget.result_unit) for si in known)


def _is_like_result(figure: CellNumber, budget: ReadBudget) -> bool:
    return (figure.unit or budget.result_unit).dimension.matches(budget.result_unit.dimension)


def _states_coverage(budget: ReadBudget) -> bool:
    coverage = budget.comparison.coverage
    return bool(coverage.k or coverage.probability)


def _normal_k(percent: float) -> float:
    """The coverage factor of a normal distribution for a probability in %."""
    return NormalDist().inv_cdf(0.5 + percent / 200)
