"""The ways in which a table's columns follow from each other.

A chain is: uncertainty / divisor = standard uncertainty, times sensitivity = contribution. Any link may be missing.
Its evidence is counted in digits: a row that comes out right to three digits is worth about three.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import combinations, permutations, product
from weakref import WeakKeyDictionary

from uncdoc.authoring.spreadsheet.agreement import LARGEST_SQUARED, MOST_DIGITS, digits_of_agreement
from uncdoc.authoring.spreadsheet.cell_number import CellNumber
from uncdoc.authoring.spreadsheet.coverage_factors import coverage_in
from uncdoc.authoring.spreadsheet.qualifiers import Basis
from uncdoc.authoring.spreadsheet.roles import DERIVED, DIVISORS, distribution_in, suggested_role
from uncdoc.authoring.spreadsheet.sheet import Block, count_filled
from uncdoc.authoring.spreadsheet.tracing import Trace, formula_of, used_in_row
from uncdoc.project.tables.headings import unit_or_none

_USUAL_DIVISORS = (1.0, 2.0, *DIVISORS.values(), math.sqrt(12))
_UNIT_STEPS = (1e3, 1e-3, 1e2, 1e-2, 1e6, 1e-6)  # as between mm and µm, or a fraction and %
_OVER_A_NUMBER = re.compile(r"(?i)/\s*(\(?\d|SQRT\(\d)")
_FRACTIONS = (0.01, 1.0, 1e-6)  # a relative amount may be in %, a bare fraction, or in ppm
# Limits on the search, whose work grows with the fourth power of the number of columns.
_SAMPLE_ROWS = 25
_MOST_COLUMNS = 16
_MOST_DIVISORS = 3
_MOST_LINKS = 40


@dataclass(frozen=True)
class Step:
    """A guess that `result` is `amount` / `divisor` times `sensitivity`, by column."""

    amount: int
    result: int
    divisor: int | None = None
    sensitivity: int | None = None
    implied: bool = False  # the divisor is not in a column, and follows from the distribution
    squared: bool = False  # the result is a variance
    value: int | None = None  # what a relative amount is a percentage of

    @property
    def divides(self) -> bool:
        """Whether the amount is divided by anything."""
        return self.implied or self.divisor is not None

    @property
    def factors(self) -> set[int]:
        """The columns that a formula for the result would refer to."""
        return {index for index in (self.amount, self.divisor, self.sensitivity) if index is not None}


@dataclass(frozen=True)
class Chain:
    """Roles for some columns, and how strongly the rows bear them out."""

    roles: dict[int, str] = field(default_factory=dict)
    evidence: float = 0.0


# A refusal tries each --map that it may propose, and the rows are the same for all of them.
_LINKS: WeakKeyDictionary[Block, list[Chain]] = WeakKeyDictionary()


def _unlike_divisors(numbers: list[float]) -> int:
    """How many of these numbers are none of the usual divisors."""
    return sum(not _is_usual_divisor(number) for number in numbers)


def _is_usual_divisor(number: float) -> bool:
    return any(math.isclose(number, divisor, rel_tol=0.005) for divisor in _USUAL_DIVISORS)


def may_be_divisors(numbers: list[float]) -> bool:
    """Whether most numbers of a column are usual divisors."""
    return 2 * _unlike_divisors(numbers) < len(numbers)


def _names_units(block: Block) -> bool:
    """Whether the columns may differ by a prefix or a power of ten."""
    units = set()
    for index in block.numeric:
        heading = block.qualifiers(index)
        if heading.scale != 1:
            return True
        if heading.unit:
            units.add(heading.unit)
    for row, index in product(block.body, block.columns):
        figure = block.typed(row, index)
        unit = figure.unit if figure else unit_or_none(block.cell(row, index), common=True)
        if unit:
            units.add(unit)
    return len(units) > 1 or any(unit.is_share for unit in units)


class _Search:
    """Lists the steps that a table's columns allow, and tries each on a sample of its rows."""

    def __init__(self, block: Block, traced: Trace) -> None:
        self.block = block
        self.columns = [index for index in block.numeric if any(block.numbers(index))][:_MOST_COLUMNS]
        self.rows = self._sample_rows(traced)
        self.has_units = _names_units(block)
        self.has_relative = any(self.has_relative_amount(index) for index in self.columns)
        self.divisors = {row: self._implied_divisors(row) for row in self.rows}

    def _sample_rows(self, traced: Trace) -> list[int]:
        """Rows with several figures that are no totals. One that repeats another's figures adds no evidence."""
        distinct = {}
        for row in self.block.body:
            figures = tuple(self.block.typed(row, index) for index in self.columns)
            if row not in traced.kinds and count_filled(figures) > 1:
                distinct[figures] = row
        return sorted(distinct.values())[:_SAMPLE_ROWS]

    def _implied_divisors(self, row: int) -> tuple[float, ...]:
        """The divisors that a row's words allow."""
        for word in self.block.words(row)[1:]:
            if k := coverage_in(word):
                return (k,)
            distribution = distribution_in(word)
            if distribution in DIVISORS:
                return DIVISORS[distribution], 2 * DIVISORS[distribution]  # for a half-width and a full width
            if distribution:
                return 1.0, 2.0
        return _USUAL_DIVISORS

    def _figure(self, row: int, index: int | None) -> CellNumber | None:
        return None if index is None else self.block.typed(row, index)

    def _is_relative(self, row: int, index: int) -> bool:
        figure = self.block.typed(row, index)
        heading = self.block.qualifiers(index)
        unit = (figure and figure.unit) or heading.unit
        beside = self.block.cell(row, index + 1)
        return bool(unit and unit.is_share) or heading.basis == Basis.VALUE or beside.startswith(("%", "ppm"))

    def has_relative_amount(self, index: int) -> bool:
        """Whether some row has a percentage, or the like, in this column."""
        return any(self._is_relative(row, index) for row in self.rows)

    def _divisor_columns(self) -> list[int]:
        """The columns that look most like divisors."""
        block = self.block
        possible = []
        for index in self.columns:
            if all(1 <= number < 100 for number in block.numbers(index) if number):
                possible.append(index)
        possible.sort(key=lambda index: _unlike_divisors(block.numbers(index)))
        return possible[:_MOST_DIVISORS]

    def steps(self) -> Iterator[Step]:
        """Every guess that is worth trying."""
        divisors = self._divisor_columns()
        is_wide = len(self.columns) > _MOST_COLUMNS // 2
        for amount, result in permutations(self.columns, 2):
            is_backwards = result < amount and not suggested_role(self.block.headings[result])
            if (is_backwards and is_wide) or min(self.block.numbers(amount)) < 0:
                continue
            values: list[int | None] = [None]
            if self.has_relative_amount(amount):
                values += [index for index in self.columns if index < amount][:3]
            for divisor, c, value in product([None, *divisors], [None, *self.columns], values):
                used = [index for index in (amount, result, divisor, c, value) if index is not None]
                if len(set(used)) < len(used):
                    continue
                yield Step(amount, result, divisor=divisor, sensitivity=c, value=value)
                if divisor is None:
                    yield Step(amount, result, implied=True, sensitivity=c, value=value)
                if result > amount and value is None:
                    yield Step(amount, result, divisor=divisor, sensitivity=c, squared=True)

    def _row_evidence(self, step: Step, row: int) -> float | None:
        """The digits to which one row bears a step out. None for a row that has nothing to say."""
        amount = self.block.typed(row, step.amount)
        shown = self.block.typed(row, step.result)
        if not (amount and shown and shown.number):
            return None
        if not amount.number:
            return 0.0
        c = self._figure(row, step.sensitivity)
        undivided = abs(amount.number * c.number) if c else abs(amount.number)
        if not undivided:
            return None
        divisors = self._divisors_to_try(step, row)
        dividends = self._dividends_to_try(step, row, undivided)
        allowance = 0.0
        if not step.divides:  # a standard uncertainty is rounded itself
            allowance = min(amount.step / 2 / abs(amount.number), 0.05)
        digits = self._best_agreement(step, shown, dividends, divisors, allowance)

        cited = used_in_row(self.block, row, step.result)
        if step.implied:
            formula = formula_of(self.block, row, step.result)
            is_quotient = bool(_OVER_A_NUMBER.search(formula)) and abs(shown.number) <= undivided
            formula_agrees = is_quotient and step.factors == cited
        else:
            formula_agrees = digits > 0 and step.factors <= cited
        if formula_agrees:
            return MOST_DIGITS + len(step.factors) / len(cited)
        if not digits:
            return 0.0
        if shown.digits - shown.zeros == 1:  # a round number fits easily, and 1 most easily
            digits = min(digits, 0.3 if abs(shown.number) == 1 else 1.0)
        return max(digits - math.log10(len(divisors)), 0.1)  # each divisor that was tried is one more chance

    def _divisors_to_try(self, step: Step, row: int) -> tuple[float, ...]:
        stated = self._figure(row, step.divisor)
        if not (stated and stated.number):
            return self.divisors[row] if step.divides else (1.0,)
        if self.block.qualifiers(step.amount).full_width:
            return stated.number, 2 * stated.number
        return (stated.number,)

    def _dividends_to_try(self, step: Step, row: int, undivided: float) -> list[float]:
        """A relative amount taken of the row's value, and last the amount as it stands."""
        value = self._figure(row, step.value)
        if not (value and self._is_relative(row, step.amount)):
            return [undivided]
        of_value = [undivided * abs(value.number) * fraction for fraction in _FRACTIONS]
        return [*of_value, undivided]

    def _best_agreement(
        self,
        step: Step,
        shown: CellNumber,
        dividends: list[float],
        divisors: tuple[float, ...],
        allowance: float,
    ) -> float:
        """The most digits that any quotient gives. One that needs a change of unit counts for less."""
        power = 2 if step.squared else 1
        best = 0.0
        for dividend, divisor in product(dividends, divisors):
            expected = min(dividend / divisor, LARGEST_SQUARED) ** power
            best = max(best, digits_of_agreement(shown, expected, power * allowance))
        if not best and not step.squared and self.has_units:
            for unit_step, divisor in product(_UNIT_STEPS, divisors):
                expected = dividends[0] / divisor * unit_step
                best = max(best, digits_of_agreement(shown, expected, allowance) - 0.5)
        return best

    def evidence(self, step: Step) -> dict[int, float]:
        """The digits to which each row bears a step out. Empty where it is soon seen that the step fails."""
        found: dict[int, float] = {}
        for row in self.rows:
            digits = self._row_evidence(step, row)
            if digits is not None:
                found[row] = digits
            misses = list(found.values()).count(0)
            hits = len(found) - misses
            if misses == 4 and not hits:
                return {}
            # With an absolute and a relative column, a true step holds for only some of the rows.
            if misses > 3 and misses > 3 * hits and not self.has_relative:
                return {}
        return found


def _worth(evidence: dict[int, float]) -> float:
    """The evidence of all rows together. Zero unless most rows agree: a sheet may hold a slip or two."""
    misses = list(evidence.values()).count(0)
    if 2 * misses >= len(evidence):
        return 0.0
    digits = math.fsum(evidence.values())
    if len(evidence) == 1 and digits < 2:
        return 0.0  # one round number fits too easily
    return max(digits - misses / 2, 0.1)


def _roles(step: Step) -> dict[int, str]:
    """The role of each column in a step."""
    roles = {step.amount: "uncertainty" if step.divides else "standard"}
    if step.squared:
        roles[step.result] = DERIVED
    elif step.divides and step.sensitivity is None:
        roles[step.result] = "standard"
    else:
        roles[step.result] = "contribution"
    for index, role in ((step.divisor, "divisor"), (step.sensitivity, "sensitivity"), (step.value, "value")):
        if index is not None:
            roles[index] = role
    return roles


def _links(search: _Search) -> list[Chain]:
    """The single steps that most rows bear out, the best first."""
    evidence = {}
    links = []
    for step in search.steps():
        by_row = search.evidence(step)
        if any(by_row.values()):
            evidence[step] = by_row
        if worth := _worth(by_row):
            links.append(Chain(_roles(step), worth))
    links += _links_from_two_columns(search, evidence)
    return sorted(links, key=lambda link: -link.evidence)


def _links_from_two_columns(search: _Search, evidence: dict[Step, dict[int, float]]) -> Iterator[Chain]:
    """The links with a relative and an absolute column of uncertainties, of which each row uses one."""
    relative_steps = [step for step in evidence if step.divides and search.has_relative_amount(step.amount)]
    for relative, absolute in product(relative_steps, evidence):
        counterpart = replace(relative, amount=absolute.amount, value=None)
        if absolute != counterpart or absolute.amount in _roles(relative):
            continue
        first, second = evidence[relative], evidence[absolute]
        either = {row: max(first.get(row, 0), second.get(row, 0)) for row in {*first, *second}}
        if _worth(either) > max(_worth(first), _worth(second)) + 0.5:
            yield Chain(_roles(relative) | _roles(absolute), _worth(either))


def _combined(first: Chain, second: Chain) -> Chain | None:
    """The chain of two links that meet in the standard uncertainty, and nowhere else."""
    for divided, multiplied in ((first, second), (second, first)):
        common_columns = divided.roles.keys() & multiplied.roles.keys()
        common_roles = set(divided.roles.values()) & set(multiplied.roles.values())
        if len(common_columns) != 1 or common_roles != {"standard"}:
            continue
        (index,) = common_columns
        meet = divided.roles[index] == multiplied.roles[index] == "standard"
        if meet and "uncertainty" in divided.roles.values():
            return Chain(divided.roles | multiplied.roles, first.evidence + second.evidence)
    return None


def chains(block: Block, traced: Trace) -> list[Chain]:
    """Every chain that most rows bear out."""
    if block not in _LINKS:
        _LINKS[block] = _links(_Search(block, traced))[:_MOST_LINKS]
    links = _LINKS[block]
    pairs = (_combined(first, second) for first, second in combinations(links, 2))
    return links + [chain for chain in pairs if chain]
