"""Tables with a budget at each of several points: sources in columns and points in rows, or the other way round."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

from uncdoc.authoring.spreadsheet.cell_number import CellNumber
from uncdoc.authoring.spreadsheet.coverage_factors import USUAL_K, coverage_in
from uncdoc.authoring.spreadsheet.point_fields import (
    Field,
    by_column,
    by_row,
    distribution_of,
    divisor_of,
    factor_guesses,
    factor_of,
    holds_numbers,
    may_be_k,
)
from uncdoc.authoring.spreadsheet.point_formulas import sums_by_formula
from uncdoc.authoring.spreadsheet.point_sums import Sum, evidence_for, possible_sums, whole_sum
from uncdoc.authoring.spreadsheet.roles import INFINITE, plain
from uncdoc.authoring.spreadsheet.rows import Rows, SourceRow
from uncdoc.authoring.spreadsheet.sheet import Block, count_filled, first_text
from uncdoc.authoring.spreadsheet.totals import Totals, total_kind
from uncdoc.authoring.spreadsheet.tracing import formula_of
from uncdoc.errors import Invalid, Problems, quoted
from uncdoc.expression.units import Unit
from uncdoc.project.tables.headings import split_heading, unit_or_none

_MOST_FIELDS = 40
_TELLING = 3.0  # digits of agreement, over all points, that are hardly chance


@dataclass(frozen=True)
class PointTable:
    """A budget for each point, under the point's name."""

    budgets: list[tuple[str, Rows]]
    description: list[str]
    doubts: list[str]
    evidence: float  # in digits
    cells: set[tuple[int, int]]  # that hold its figures and their labels


def point_table(block: Block, *, in_rows: bool) -> PointTable | None:
    """The table as a budget at each point, or None if no field is the sum of others.

    `in_rows` says whether each point is a row, or a column.
    """
    best = _reader(block, {}, in_rows)
    for guess in factor_guesses(block, in_rows=in_rows):
        other = _reader(block, guess, in_rows)
        if other and (best is None or other.worth > best.worth):
            best = other
    return best.table(in_rows) if best else None


def _reader(block: Block, guess: dict[str, int], in_rows: bool) -> "_Reader | None":
    """A reader for the table's sum, if it has one. `guess` has factors that the figures alone must bear out."""
    fields, names = by_column(block, guess) if in_rows else by_row(block, guess)
    fields = [field for field in fields if holds_numbers(block, field)][:_MOST_FIELDS]
    if len(fields) < 3 or (not in_rows and len(names) < 2):
        return None
    written = [] if guess else sums_by_formula(block, fields)
    sums = {}
    for possible in written or possible_sums(block, fields, in_rows):
        if evidence := evidence_for(fields, possible):
            sums[possible] = evidence
    if not sums:
        return None
    whole = whole_sum(fields, sums)
    total_count = count_filled(fields[whole.total].figures)
    if not in_rows and (total_count < 2 or min(whole.parts) > 1 + len(whole.parts) // 2):
        return None  # a few rows of an ordinary budget that happen to add up
    needed = _TELLING if total_count > 1 else _TELLING - 1
    if sums[whole] < needed:
        return None
    for role in guess:
        if count_filled(factor_of(block, fields[part], role) for part in whole.parts) < 2:
            return None
    # A table that is explained with its factors is better than one where they are a point without a total.
    worth = sums[whole] + 0.01 * len(guess)
    if "divisor" in guess:
        worth += 0.001
    return _Reader(block, fields, names=names, whole=whole, sums=sums, worth=worth, by_formula=bool(written))


def _as_factors(weight: float, divisor: float, c: CellNumber | None) -> tuple[float, CellNumber | None]:
    """A formula's weight as a divisor and a sensitivity, keeping the one that the table shows."""
    magnitude = abs(c.number) if c and c.number else 1.0
    if divisor == 1 and weight <= magnitude:
        return magnitude / weight, c
    return divisor, replace(c or CellNumber(1), number=weight * divisor)


class _Reader:
    """Makes the budgets of a table whose `whole` sum has been found. `sums` has the evidence for each sum."""

    def __init__(
        self,
        block: Block,
        fields: list[Field],
        *,
        names: list[str],
        whole: Sum,
        sums: dict[Sum, float],
        worth: float,
        by_formula: bool,
    ) -> None:
        self.worth = worth
        self.by_formula = by_formula
        self.block = block
        self.fields = fields
        self.names = names
        self.whole = whole
        self.sums = sums
        self.parts = self._sources(whole)

        self.expansion = whole if self.whole.is_expanded else self._expansion()
        self.unit = self._unit()

    def _sources(self, outer: Sum) -> list[int]:
        """The parts of a sum, with each subtotal replaced by its own parts."""
        found: list[int] = []
        for part in outer.parts:
            inner = self._subtotal(part, outer)
            if inner:
                found += self._sources(inner)
            else:
                found.append(part)
        return list(dict.fromkeys(found))

    def _subtotal(self, part: int, outer: Sum) -> Sum | None:
        """The sum of earlier fields that a part of `outer` is, if the evidence for that is strong."""
        if self.fields[part].in_formula:
            return None  # it has a factor of its own, and is the input
        possible = []
        for inner, evidence in self.sums.items():
            if inner.total != part or inner.is_expanded or evidence < 2 * _TELLING:
                continue
            if max(inner.parts) < part and set(inner.parts).isdisjoint(outer.parts):
                possible.append(inner)
        return max(possible, key=lambda inner: self.sums[inner], default=None)

    def _expansion(self) -> Sum | None:
        """The later field that is u times a k: from a field of its own, from its heading, or a usual one."""
        u = self.whole.total
        others = [index for index in range(len(self.fields)) if index != u and index not in self.whole.parts]
        for total in others:
            if total < u:
                continue
            heading = self.fields[total].heading
            k_fields = [index for index in others if index != total and may_be_k(self.fields[index])]
            stated = coverage_in(heading)
            factors = (stated,) if stated else USUAL_K
            guesses = [Sum(total, (u,), k_field=index) for index in k_fields]
            guesses += [Sum(total, (u,), k=k) for k in factors]
            for guess in guesses:
                if evidence_for(self.fields, guess):
                    return guess
            if total_kind(split_heading(heading)[0], surely=False) == "expanded":
                return guesses[0]  # so that the comparison shows that it differs
        return None

    def _unit(self) -> Unit | None:
        """The unit of the totals, or else one that the title names: `standard uncertainties in bar`."""
        figures = list(self.fields[self.whole.total].figures)
        if self.expansion:
            figures += self.fields[self.expansion.total].figures
        for figure in figures:
            if figure and figure.unit:
                return figure.unit
        for row in range(self.block.header + 1):
            text = first_text(self.block.grid.rows[row])
            if row == self.block.header and " in " not in text:
                continue
            named = re.search(r"\b(?:in|i|en) (\S+?)[.:)]?$", text)
            if named and (unit := unit_or_none(named[1], common=True)):
                return unit
        return None

    def table(self, in_rows: bool) -> PointTable:
        """The budget at each point that has a figure for any source."""
        problems = Problems()
        budgets = []
        for point, name in enumerate(self._point_names(in_rows)):
            if any(self.fields[index].figures[point] for index in self.parts):
                budgets.append((name, self._rows(point, problems)))
        problems.raise_any()
        return PointTable(
            budgets=budgets,
            description=list(self._described()),
            doubts=list(self._doubts()),
            evidence=self.sums[self.whole],
            cells=self._cells(),
        )

    def _cells(self) -> set[tuple[int, int]]:
        """The headings and the rows with figures, as far as the last column of any field."""
        block = self.block
        cells = set()
        for field in self.fields:
            cells |= {*field.cells, *field.factors.values()}
        last = max(index for _, index in cells)
        rows = {row for row, index in cells if block.typed(row, index)}
        rows.update(range(block.header, block.start))
        return set(product(rows, range(last + 1)))

    def _point_names(self, in_rows: bool) -> list[str]:
        """The name of each point: its heading, or the cells to the left of its sources."""
        if not in_rows:
            return self.names
        first = min(self.fields[index].cells[0][1] for index in (*self.parts, self.whole.total))
        names = []
        for (row, _), fallback in zip(self.fields[0].cells, self.names, strict=True):
            labels = [self._label(row, index) for index in range(first) if self.block.cell(row, index)]
            names.append(", ".join(labels[:3]) or fallback)
        return names

    def _label(self, row: int, index: int) -> str:
        """A cell as part of a point's name. A bare number gets its heading and unit."""
        text = self.block.cell(row, index)
        figure = self.block.typed(row, index)
        name, unit = split_heading(self.block.headings[index])
        if figure and not figure.unit:
            return f"{name} {figure.number:.10g} {unit}".strip()
        return text

    def _with_unit(self, figure: CellNumber | None) -> CellNumber | None:
        if figure is None or figure.unit:
            return figure
        return replace(figure, unit=self.unit)

    def _rows(self, point: int, problems: Problems) -> Rows:
        """The sources and totals of one point."""
        sources = []
        for index in self.parts:
            field = self.fields[index]
            with problems.at(self.block.where_is(field.cells[point][0]), f"{quoted(field.heading)}: "):
                if self.block.read(*field.cells[point], never_grouped=True):
                    sources.append(self._source(field, point))
        totals = Totals()
        if not self.whole.is_expanded:
            totals.combined = self._with_unit(self.fields[self.whole.total].figures[point])
        if self.expansion:
            expanded = self.fields[self.expansion.total]
            totals.expanded = self._with_unit(expanded.figures[point])
            totals.k = coverage_in(expanded.heading)
            if self.by_formula and self.whole.is_expanded:
                totals.k = self.whole.k
            if self.expansion.k_field is not None:
                stated = self.fields[self.expansion.k_field].figures[point]
                if stated:
                    totals.k = stated.number
        return Rows(sources, totals)

    def _source(self, field: Field, point: int) -> SourceRow:
        """One field at one point, as a row of an ordinary budget would give it."""
        figure = field.figures[point]
        assert figure is not None
        c = factor_of(self.block, field, "sensitivity")
        divisor = divisor_of(self.block, field)
        if weight := field.in_formula.get(point):
            divisor, c = _as_factors(weight, divisor, c)
        if c is None or abs(c.number) == 1:
            figure = self._with_unit(figure) or figure
        dof = factor_of(self.block, field, "dof")
        is_finite = dof and not INFINITE.fullmatch(plain(self.block.cell(*field.factors["dof"])))
        if dof and dof.number < 1:
            raise Invalid(f"{dof.number:g} degrees of freedom are fewer than 1.", "Give 1 or more, or ∞.")
        return SourceRow(
            where=self.block.where_is(field.cells[point][0]),
            name=split_heading(field.heading)[0] if field.says.unit else field.heading or field.place,
            amount=replace(figure, number=abs(figure.number)),
            amount_role="standard" if divisor == 1 else "uncertainty",
            divisor=divisor,
            distribution=distribution_of(self.block, field),
            sensitivity=c,
            dof=dof.number if dof and is_finite else math.inf,
        )

    def _roles(self) -> dict[int, str]:
        """What each field that is used was taken for, in words."""
        roles = dict.fromkeys(self.whole.parts, "a subtotal") | dict.fromkeys(self.parts, "a source")
        roles[self.whole.total] = "combined standard uncertainty"
        if self.expansion:
            roles[self.expansion.total] = "expanded uncertainty"
        if self.expansion and self.expansion.k_field is not None:
            roles[self.expansion.k_field] = "coverage factor"
        return roles

    def _described(self) -> Iterator[str]:
        roles = self._roles()
        for index, field in enumerate(self.fields):
            phrases = ["not an input"]
            if index in roles:
                phrases = [roles[index], *field.says.in_words()]
            yield f"{field.place}  {quoted(field.heading)}: {', '.join(phrases)}"

    def _doubts(self) -> Iterator[str]:
        total = self.fields[self.whole.total]
        if count_filled(total.figures) == 1 and not formula_of(self.block, *total.cells[0]):
            yield "The total of the only point was used to find the sources, so it is no independent check."
        roles = self._roles()
        for index in roles:
            field = self.fields[index]
            for part in field.says.unread:
                if re.search(r"%|\d|^(milli|mi[ck]ro|nano|kilo)", part) or unit_or_none(part, common=True):
                    yield f"It is not known what '{part}' in {quoted(field.heading)} means."
        yield from self._passed_over(roles)
        yield from self._unused_units()

    def _unused_units(self) -> Iterator[str]:
        """A doubt for each unit in the table that may be that of sources which have none of their own."""
        block = self.block
        figures: list[CellNumber] = []
        for part in self.parts:
            figures += filter(None, self.fields[part].figures)
        if all(figure.unit for figure in figures):
            return
        names = {field.heading for field in self.fields}
        for row in range(block.header, len(block.grid.rows)):
            for word in block.words(row):
                if word in names or len(word) == 1:
                    continue
                unit = unit_or_none(word, common=True)
                if unit and unit.parts and unit != self.unit:
                    yield f"Row {block.grid.lines[row]} says {quoted(word)}, and that unit was not used."

    def _passed_over(self, roles: dict[int, str]) -> Iterator[str]:
        """A doubt for each small field among the sources that no sum takes, since the sheet may have forgotten it."""
        parts = self.parts
        total = self.fields[self.whole.total]
        are_spaced = len(parts) > 2 and max(parts) - min(parts) >= 2 * (len(parts) - 1)
        if are_spaced:
            return  # each source has a field of limits beside it
        subtotals = {guess.total for guess, evidence in self.sums.items() if evidence >= _TELLING}
        for index in range(min(parts), max(self.whole.total, *parts)):
            if index in roles or index in subtotals:
                continue
            field = self.fields[index]
            pairs = zip(field.figures, total.figures, strict=True)
            if all(abs(figure.number) <= 2 * u.number for figure, u in pairs if figure and u):
                yield f"{quoted(field.heading)} stands among the sources, and the sheet's total leaves it out."
