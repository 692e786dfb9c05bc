"""The search for a column, or a row, that is the root sum of squares of others at each point."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, permutations

from uncdoc.authoring.spreadsheet.agreement import digits_of_sum
from uncdoc.authoring.spreadsheet.cell_number import CellNumber
from uncdoc.authoring.spreadsheet.coverage_factors import coverage_in
from uncdoc.authoring.spreadsheet.point_fields import Field, factor_of, may_be_k
from uncdoc.authoring.spreadsheet.sheet import Block
from uncdoc.authoring.spreadsheet.tracing import formula_of, used_in_row
from uncdoc.expression.units import ONE

_FARTHEST = 5  # fields between the last source and the total
_SAMPLE_POINTS = 12
_NEARLY_BEST = 0.6  # of the best sum's evidence, for another to be considered too


@dataclass(frozen=True)
class Sum:
    """A guess that one field is `k` times the root sum of squares of others. Fields are given by number."""

    total: int
    parts: tuple[int, ...]
    k: float = 1.0
    k_field: int | None = None  # where each point has its own k

    @property
    def is_expanded(self) -> bool:
        """Whether the total is U, and not u."""
        return self.k != 1 or self.k_field is not None


def possible_sums(block: Block, fields: list[Field], in_rows: bool) -> Iterator[Sum]:
    """Every sum that is worth trying, for each field as the total."""
    for total, field in enumerate(fields):
        divisor = factor_of(block, field, "divisor")
        if divisor and divisor != CellNumber(1):
            continue  # a total is not divided
        groups = _groups_around(total, len(fields))
        if in_rows and formula_of(block, *field.cells[0]):
            cited = used_in_row(block, *field.cells[0], directly=True)
            groups.add(tuple(number for number, other in enumerate(fields) if other.cells[0][1] in cited))
        k_fields = [number for number in range(total)[-2:] if may_be_k(fields[number])]
        for parts in sorted(groups):
            if len(parts) < 2:
                continue
            yield Sum(total, parts)
            yield Sum(total, parts, k=coverage_in(field.heading) or 2.0)
            for k_field in k_fields:
                if k_field not in parts:
                    yield Sum(total, parts, k_field=k_field)


def _groups_around(total: int, count: int) -> set[tuple[int, ...]]:
    """The groups among `count` fields that may add up to one of them, going by their places alone."""
    before = range(total)
    groups = set()
    for start, stop in combinations(range(total + 1), 2):
        run = tuple(before[start:stop])
        distance = total - run[-1]
        if distance <= _FARTHEST:
            groups.add(run)
        if len(run) < 12 and distance < 3:  # a short run close by may also lack one or two fields
            groups.update(combinations(run, len(run) - 1))
            groups.update(combinations(run, max(len(run) - 2, 0)))
    for start in before:  # each source may have one or two other fields beside it
        groups.add(tuple(before[start::2]))
        groups.add(tuple(before[start::3]))
    for stop in range(total + 1, count + 1):  # the total may come first
        groups.add(tuple(range(total + 1, stop)))
    return groups


def _digits(fields: list[Field], guess: Sum, point: int) -> float | None:
    """To how many digits a sum holds at one point. None if that point has no total."""
    total = fields[guess.total].figures[point]
    if total is None or not total.number:
        return None
    unit = total.unit or ONE
    k = guess.k
    if guess.k_field is not None:
        stated = fields[guess.k_field].figures[point]
        k = stated.number if stated else 0
    terms = []
    shown = []
    for part in guess.parts:
        field = fields[part]
        figure = field.figures[point]
        if figure and figure.number:
            is_alike = total.unit and (figure.unit or unit).dimension.matches(unit.dimension)
            number = figure.si(unit) / unit.factor if is_alike else figure.number
            terms.append(abs(number) * field.in_formula.get(point, field.weight))
            shown.append(figure)
    return digits_of_sum(total, terms, shown, k)


def evidence_for(fields: list[Field], guess: Sum) -> float:
    """The digits to which a sum holds, added over a sample of the points. Zero unless most of them agree."""
    found = []
    for point in range(min(len(fields[0].figures), _SAMPLE_POINTS)):
        digits = _digits(fields, guess, point)
        if digits is not None:
            found.append(digits)
        if found == [0, 0]:
            return 0.0  # most guesses end here
    is_chance = len(guess.parts) > 1 and max(found, default=0) < 1
    if is_chance or 2 * found.count(0) >= len(found):
        return 0.0
    return math.fsum(found)


def whole_sum(fields: list[Field], evidence: dict[Sum, float]) -> Sum:
    """Of the sums that hold, the one that is no part of another, with all the fields that fit into it."""
    least = _NEARLY_BEST * max(evidence.values())
    strong = [guess for guess in evidence if not guess.is_expanded and evidence[guess] > least]
    strong = strong or list(evidence)

    # U is no root sum of squares, even where some other fields happen to give it.
    expanded = set()
    for total, u in permutations({guess.total for guess in strong}, 2):
        if u < total and any(evidence_for(fields, Sum(total, (u,), k=k)) for k in (2.0, 3.0)):
            expanded.add(total)
    strong = [guess for guess in strong if guess.total not in expanded]

    def rank(guess: Sum) -> tuple[bool, int, float]:
        follows_parts = guess.total > max(guess.parts)
        return follows_parts, guess.total, evidence[guess] + 0.3 * len(guess.parts)

    least = _NEARLY_BEST * max(evidence[guess] for guess in strong)
    return max((guess for guess in strong if evidence[guess] > least), key=rank)
