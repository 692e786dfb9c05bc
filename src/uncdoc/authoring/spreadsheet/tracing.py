"""Following a workbook's formulas back from its total."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from uncdoc.authoring.spreadsheet.coverage_factors import may_be_coverage_factor
from uncdoc.authoring.spreadsheet.formulas import Calculator, Place, references
from uncdoc.authoring.spreadsheet.sheet import Block
from uncdoc.errors import Invalid

_ROOT = re.compile(r"(?i)SQRT\((?![\d.]+\))|\^\(?(0?\.5|1/2)|POWER\(.*[,;] ?(0?\.5|1/2)\)")
_FACTOR = r"(\d+\.?\d*|(?:[^!*()]+!)?\$?[A-Z]+\$?\d+)"
_EXPANDED_ROOT = re.compile(rf"(?i)=\s*{_FACTOR}\s*\*\s*SQRT\(.*\)|=SQRT\(.*\)\s*\*\s*{_FACTOR}")
_ROOT_TIMES_NUMBER = re.compile(r"(?i)=\s*(\d+\.?\d*)\s*\*\s*SQRT\(.*\)|=SQRT\(.*\)\s*\*\s*([123](?:\.\d+)?)")
_SCALED_ROOT = re.compile(r"(?i)=\s*\$?[A-Z]+\$?\d+\s*\*\s*SQRT|=SQRT\(.*\)\s*\*[^()]*$")
_SQUARING = re.compile(r"(?i)SUMSQ|SUMPRODUCT|POWER|\^ ?2|\d\*\$?[A-Z]+\$?\d")
_MOST_TERMS = 40


@dataclass
class Trace:
    """What the formulas show. Rows are given by their place in the block."""

    kinds: dict[int, str] = field(default_factory=dict)  # of the rows that are totals, as `total_kind` gives
    figures: dict[int, int] = field(default_factory=dict)  # the column of each such row's figure
    terms: dict[int, set[int]] = field(default_factory=dict)  # each source's columns that the total takes
    details: set[int] = field(default_factory=set)  # rows that a source is computed from
    divisors: set[int] = field(default_factory=set)  # columns that the total's formula divides by
    sums_squares: bool = False  # the terms are variances
    k: float | None = None
    weights: dict[Place, float] = field(default_factory=dict)  # of the terms, where they differ


def is_root(formula: str) -> bool:
    """Whether a formula takes a square root, of something other than a plain number."""
    return bool(_ROOT.search(formula))


def outer_factor(formula: str, calculator: Calculator) -> float:
    """The k of =2*SQRT(…), or else 1."""
    match = _EXPANDED_ROOT.fullmatch(formula)
    k = calculator.value(f"={match[1] or match[2]}") if match else 1.0
    return k if may_be_coverage_factor(k) else 1.0


def weights_in(formula: str, cited: Sequence[Place], calculator: Calculator) -> dict[Place, float]:
    """What a root sum of squares multiplies each cell by, found by computing it with that cell alone.

    One of the cells may be a factor of others. Empty if the formula is no such sum.
    """
    if len(cited) > _MOST_TERMS:
        return {}
    for factor in (None, *cited):
        terms = [place for place in cited if place != factor]
        zeros = dict.fromkeys(terms, 0.0)
        with suppress(Invalid):
            weights = {place: calculator.supposing(zeros | {place: 1.0}).value(formula) for place in terms}
            # Other numbers in all the cells at once show whether it really is such a sum.
            trial = {place: 1.5 + number for number, place in enumerate(terms)}
            expected = math.hypot(*(weights[place] * trial[place] for place in terms))
            is_sum = math.isclose(calculator.supposing(trial).value(formula), expected, rel_tol=1e-9)
            if is_sum and all(weight > 0 for weight in weights.values()):
                return weights
    return {}


def formula_of(block: Block, row: int, index: int) -> str:
    """The formula of a cell, or nothing."""
    cell = block.cell(row, index)
    return getattr(cell, "formula", "") or (cell if cell.startswith("=") else "")


def used_in_row(block: Block, row: int, index: int, *, directly: bool = False) -> set[int]:
    """The columns of its own row that a cell is computed from, directly or not."""
    line = block.grid.lines[row]
    found: set[int] = set()
    waiting = [index]
    while waiting:
        for other, column in references(formula_of(block, row, waiting.pop())):
            if other == line and column not in found:
                found.add(column)
                waiting.append(column)
        if directly:
            break
    return found


class _Graph:
    """Which cells of a block's body each formula refers to."""

    def __init__(self, block: Block) -> None:
        self.block = block
        rows = {block.grid.lines[row]: row for row in block.body}
        self.uses: dict[Place, list[Place]] = {}
        for row in block.body:
            for index in block.columns:
                cited = references(formula_of(block, row, index))
                inside = [(rows[line], column) for line, column in cited if line in rows]
                if filled := [place for place in inside if block.cell(*place)]:
                    self.uses[row, index] = filled

    def reach(self, start: Place) -> set[Place]:
        """Every cell that one is computed from, directly or not."""
        found: set[Place] = set()
        waiting = [start]
        while waiting:
            new = set(self.uses.get(waiting.pop(), ())) - found
            found |= new
            waiting += new
        return found

    def gathers(self, place: Place) -> bool:
        """Whether a cell takes one column of several other rows together, or is the root of such a cell."""
        if self._takes_several_rows(place):
            return True
        used = self.uses.get(place, [])
        return len(used) == 1 and self.is_root(place) and self._takes_several_rows(used[0])

    def _takes_several_rows(self, place: Place) -> bool:
        own_row, _ = place
        columns = [column for row, column in set(self.uses.get(place, ())) if row != own_row]
        return len(columns) > len(set(columns))

    def is_root(self, place: Place) -> bool:
        """Whether a cell's formula takes a square root."""
        return is_root(formula_of(self.block, *place))


def trace(block: Block) -> Trace:
    """What a block's formulas show of its total and its sources. Empty if it has no root of a sum over its rows."""
    graph = _Graph(block)
    roots = [place for place in graph.uses if graph.is_root(place) and graph.gathers(place)]
    found = Trace()
    if not roots:
        return found
    total = max(roots, key=lambda place: len(graph.reach(place)))
    total_row, total_column = total
    behind_total = graph.reach(total)
    for root in roots:
        is_separate = root not in behind_total and not graph.reach(root) & behind_total
        if is_separate and root[1] == total_column:
            found.kinds = {row: "part" for row, _ in roots}  # nothing puts these together
            return found
    _follow(graph, total, found)
    found.details = {row for row, _ in behind_total} - found.terms.keys()
    formula = formula_of(block, *total)
    for divisor in re.findall(r"/\s*(\$?[A-Z]+\$?\d+)", formula):
        found.divisors |= {column for _, column in references(divisor)}
    sums = [formula_of(block, *place) for place in graph.uses[total] if graph.gathers(place)]
    found.sums_squares = not _SQUARING.search(" ".join([formula, *sums]))
    found.figures[total_row] = total_column
    # In =2*SQRT(…) the root is expanded at once. One that is scaled in another way may be u or U.
    match = _ROOT_TIMES_NUMBER.fullmatch(formula)
    factor = float(match[1] or match[2]) if match else 1.0
    if may_be_coverage_factor(factor):
        found.kinds[total_row] = "expanded"
        found.k = factor
    elif not _SCALED_ROOT.match(formula):
        found.kinds[total_row] = "combined"
        _find_expanded(graph, total, found)
    _find_weights(graph, total, found)
    return found


def _find_weights(graph: _Graph, total: Place, found: Trace) -> None:
    """Note the weights that the total gives its terms, as in =SQRT((B2/2)^2+(B3/SQRT(3))^2).

    A factor that is common to all terms is k, or converts a unit, and is no weight.
    """
    block = graph.block
    formula = formula_of(block, *total)
    if any(len(columns) > 1 for columns in found.terms.values()) or not re.search(r"[*/]", formula):
        return
    cells = {
        (block.grid.lines[row], index): (row, index) for row, index in graph.uses[total] if row in found.terms
    }
    weights = weights_in(formula, list(cells), block.calculator)
    if len({f"{weight:.9g}" for weight in weights.values()}) > 1:
        k = outer_factor(formula, block.calculator)
        found.weights = {cells[place]: weight / k for place, weight in weights.items()}


def _follow(graph: _Graph, total: Place, found: Trace) -> None:
    """Note the subtotals and the sources, by following the total's references."""
    waiting = [total]
    seen = {total}
    while waiting:
        for place in graph.uses.get(waiting.pop(), ()):
            row, index = place
            if place in seen:
                continue
            seen.add(place)
            own_row = [(row, column) for column in used_in_row(graph.block, row, index)]
            # The square of a subtotal is one too. One that is multiplied by a sensitivity is a source.
            passes_on = len(own_row) == 1 and graph.gathers(own_row[0])
            if graph.gathers(place) or passes_on:
                found.kinds.setdefault(row, "part" if graph.is_root(place) or passes_on else "squares")
                waiting.append(place)
            elif row != total[0]:
                found.terms.setdefault(row, set()).add(index)


def _find_expanded(graph: _Graph, total: Place, found: Trace) -> None:
    """Note U and k, from the first cell that is the total times one factor."""
    block = graph.block
    u = block.typed(*total)
    for place, cited in graph.uses.items():
        formula = formula_of(block, *place)
        expanded = block.typed(*place)
        if total not in cited or formula.count("*") != 1 or re.search(r"[/^]|.[-+]", formula[1:]):
            continue
        if not (u and u.number and expanded) or place[0] in found.terms:
            continue
        figures = [block.typed(*cell) for cell in cited if cell != total]
        factors = [figure.number for figure in figures if figure]
        written = re.search(r"(?<![A-Za-z$\d.])(\d+\.?\d*)\s*\*|\*\s*(\d+\.?\d*)", formula)
        k = expanded.number / u.number
        if factors:
            k = factors[0]
        elif written:
            k = float(written[1] or written[2])
        if not may_be_coverage_factor(k):
            continue
        found.k = float(f"{k:.12g}")
        for row, _ in cited:
            found.kinds.setdefault(row, "k")
        if place[0] != total[0]:
            found.kinds[place[0]] = "expanded"
            found.figures[place[0]] = place[1]
        return
