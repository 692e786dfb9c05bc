"""The meanings that a row may have, and how the sheet's own figures choose among them.

A sheet has no unit algebra: `0.1 %` may be of the value, and a bare sensitivity may be per K or per mK.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

from uncdoc.authoring.spreadsheet.cell_number import CellNumber
from uncdoc.authoring.spreadsheet.coverage_factors import USUAL_K
from uncdoc.authoring.spreadsheet.qualifiers import Basis
from uncdoc.authoring.spreadsheet.roles import DIVISORS
from uncdoc.authoring.spreadsheet.rows import Rows, SourceRow
from uncdoc.errors import Invalid, Problems, quoted
from uncdoc.expression.units import ONE, Unit, parse_unit

_MOST_COMBINATIONS = 5_000  # of the rows' meanings, that are tried against the total


class _Divisor(NamedTuple):
    """A divisor that a row may have."""

    number: float
    certain: bool


class _SensitivityUnit(NamedTuple):
    """A unit that a row's sensitivity may have."""

    unit: Unit
    certain: bool


@dataclass(frozen=True, kw_only=True)
class InputMeaning:
    """One meaning of a row's value and stated uncertainty."""

    unit: Unit  # of the input
    value: float | None  # in `unit`; None where the input is an error about zero
    amount_unit: Unit
    basis: Basis = Basis.UNSAID  # what the amount is a percentage of
    certain: bool = True


@dataclass(frozen=True, kw_only=True)
class RowMeaning:
    """One meaning of a whole row: its input, its divisor and its sensitivity coefficient c."""

    row: SourceRow
    unit: Unit
    value: float | None
    amount_unit: Unit
    basis: Basis
    divisor: float
    c: float
    c_unit: Unit
    questions: tuple[Invalid, ...]  # what only the sheet's own figures can settle

    @property
    def u(self) -> float:
        """The input's standard uncertainty, in SI."""
        if self.row.amount is None:
            return 0.0
        amount = self.row.amount.number * self.amount_unit.factor
        if self.basis == Basis.VALUE:
            amount *= abs(self.value or 0) * self.unit.factor
        elif self.basis == Basis.SPAN and self.row.span:
            amount *= self.row.span.si(ONE)
        return amount / self.divisor

    @property
    def contribution(self) -> float:
        """The input's contribution |c|·u to the result, in SI."""
        return abs(self.c) * self.c_unit.factor * self.u

    def fits_standard(self, *, as_shown: bool = True) -> bool:
        """Whether this gives the row's own standard uncertainty. True if the row shows none."""
        given = self.row.standard
        if given is None or self.row.amount is None:
            return True
        unitless = replace(given, unit=None)
        if unitless.fits(self.row.amount.number / self.divisor, ONE, as_shown=as_shown):
            return True
        return given.fits(self.u, self.unit, as_shown=as_shown)


def _unit_of_input(row: SourceRow, result_unit: Unit) -> Unit:
    """The unit of an input whose row names none: what its sensitivity is per.

    It is chosen so that no prefix is left over, with a sensitivity of 100 mm as with one of 0.3 mm/K.
    """
    c = row.sensitivity or CellNumber(1)
    if c.unit is None:
        return result_unit if abs(c.number) == 1 else ONE
    if c.unit.dimension.matches(result_unit.dimension):
        return ONE
    numerator = ONE
    for symbol, power in c.unit.parts:
        part = parse_unit(symbol)
        if power == 1 and part.dimension.matches(result_unit.dimension):
            return part.per(c.unit)
        if power > 0:
            numerator = numerator.per(parse_unit(f"{symbol}^{-power:g}"))
    return (numerator if numerator.dimension.matches(result_unit.dimension) else result_unit).per(c.unit)


def _inputs(row: SourceRow, result_unit: Unit) -> Iterator[InputMeaning]:
    """The meanings of a row's value and stated uncertainty, the likeliest first."""
    value = row.value.number if row.value else None
    value_unit = row.value.unit if row.value else None
    amount_unit = row.amount.unit if row.amount else None
    basis = row.amount.basis if row.amount else Basis.UNSAID
    value_is_percentage = value_unit and value_unit.is_share
    only_amount_is_percentage = amount_unit and amount_unit.is_share and not value_is_percentage
    if row.amount_role == "contribution":
        unit = amount_unit or result_unit
        yield InputMeaning(unit=unit, value=None, amount_unit=unit)
    elif basis == Basis.SPAN and row.amount and row.amount.number:
        yield from _of_span(row, amount_unit or ONE, result_unit)
    elif value and (basis == Basis.VALUE or only_amount_is_percentage):
        yield from _of_value(row, amount_unit or ONE, result_unit)
    elif amount_unit is None:
        unit = value_unit or _unit_of_input(row, result_unit)
        yield InputMeaning(unit=unit, value=value, amount_unit=unit)
        if value_unit and value_unit.dimension.matches(result_unit.dimension):
            yield InputMeaning(unit=unit, value=value, amount_unit=result_unit, certain=False)
        elif not value_unit and row.sensitivity and row.sensitivity.unit:
            scaled = result_unit.per(row.sensitivity.unit)  # as where the sheet's figure is in µm/m
            yield InputMeaning(unit=scaled, value=value, amount_unit=scaled, certain=False)
    elif value_unit and value_unit.dimension.matches(amount_unit.dimension):
        yield InputMeaning(unit=value_unit, value=value, amount_unit=amount_unit)
        # A unit column's % may be for the uncertainty alone.
        if value and value_is_percentage and not result_unit.is_share:
            unit = _unit_of_input(row, result_unit)
            yield InputMeaning(
                unit=unit, value=value, amount_unit=amount_unit, basis=Basis.VALUE, certain=False
            )
    elif value_unit and value:
        raise Invalid(
            f"{quoted(row.name)} has its value in {value_unit.text} and its uncertainty in {amount_unit.text}.",
            "Give both in units of one kind.",
        )
    else:
        # A value without a unit cannot be the estimate, unless it is zero.
        yield InputMeaning(unit=amount_unit, value=None if value else value, amount_unit=amount_unit)


def _of_value(row: SourceRow, relative_unit: Unit, result_unit: Unit) -> Iterator[InputMeaning]:
    """The meanings of a percentage beside a value. It is taken of that, unless the whole budget is relative."""
    assert row.value is not None
    c_unit = row.sensitivity.unit if row.sensitivity else None
    is_relative_budget = result_unit.is_share or (result_unit.is_ratio and not relative_unit.parts)
    unit = row.value.unit or _unit_of_input(row, result_unit)
    if is_relative_budget and not row.value.unit and not c_unit:
        unit = ONE
    certain = not is_relative_budget or bool(c_unit)
    yield InputMeaning(
        unit=unit, value=row.value.number, amount_unit=relative_unit, basis=Basis.VALUE, certain=certain
    )
    yield InputMeaning(unit=relative_unit, value=None, amount_unit=relative_unit, certain=is_relative_budget)


def _of_span(row: SourceRow, relative_unit: Unit, result_unit: Unit) -> Iterator[InputMeaning]:
    """The meanings of a percentage of the span: taken of the sheet's span, or kept as a relative error."""
    converts = row.sensitivity is not None and row.sensitivity.number not in (1, -1)
    if row.span and row.span.unit and not result_unit.is_ratio:
        unit = (row.value.unit if row.value else None) or row.span.unit
        value = row.value.number if row.value else None
        if unit.dimension.matches(row.span.unit.dimension):
            yield InputMeaning(unit=unit, value=value, amount_unit=relative_unit, basis=Basis.SPAN)
        yield InputMeaning(unit=relative_unit, value=None, amount_unit=relative_unit, certain=False)
    elif result_unit.is_ratio or converts:
        yield InputMeaning(
            unit=relative_unit, value=None, amount_unit=relative_unit, certain=result_unit.is_ratio
        )
    else:
        raise Invalid(
            f"The uncertainty of {quoted(row.name)} is a percentage of the span, which the sheet does not give.",
            f"Above the table, add a row with 'Span' in one cell and the span in {result_unit.text} in the next.",
        )


def _sensitivity_units(row: SourceRow, given: InputMeaning, result_unit: Unit) -> Iterator[_SensitivityUnit]:
    """The units that a row's sensitivity may have, the likeliest first."""
    c = row.sensitivity or CellNumber(1)
    if c.unit and c.unit.parts:
        if (c.unit.dimension * given.unit.dimension).matches(result_unit.dimension):
            yield _SensitivityUnit(c.unit, certain=True)
        return
    # A bare sensitivity is per the unit of the uncertainty, or per that of the value.
    u_unit = given.unit if given.basis else given.amount_unit
    per_units = [u_unit]
    if not math.isclose(u_unit.factor, given.unit.factor):
        per_units.append(given.unit)
    if not given.unit.dimension.matches(result_unit.dimension):
        is_bare_percentage = u_unit.is_share and abs(c.number) == 1
        certain = row.sensitivity is not None and len(per_units) == 1 and not is_bare_percentage
        for per in per_units:
            yield _SensitivityUnit(result_unit.per(per), certain=certain or not row.amount)
        if u_unit.is_share:
            yield _SensitivityUnit(result_unit.per(ONE), certain=False)
    elif abs(c.number) == 1 or all(math.isclose(per.factor, result_unit.factor) for per in per_units):
        yield _SensitivityUnit(ONE, certain=True)
    else:
        # 1000 beside mm, in a budget in µm, only converts the unit.
        converts = [math.isclose(abs(c.number) * result_unit.factor, per.factor) for per in per_units]
        is_in_result_unit = math.isclose(u_unit.factor, result_unit.factor)
        yield _SensitivityUnit(ONE, certain=is_in_result_unit and not any(converts))
        for per, certain in zip(per_units, converts, strict=True):
            yield _SensitivityUnit(result_unit.per(per), certain=certain)


def _divisors(row: SourceRow) -> list[_Divisor]:
    """The divisors that a row may have, the likeliest first."""
    if not (row.amount and row.amount.number):
        return [_Divisor(row.divisor or 1.0, certain=True)]
    if row.divisor and row.full_width:
        is_doubled = any(math.isclose(row.divisor, 2 * root, rel_tol=0.005) for root in DIVISORS.values())
        return [_Divisor(row.divisor, certain=is_doubled), _Divisor(2 * row.divisor, certain=False)]
    if row.divisor:
        return [_Divisor(row.divisor, certain=True)]
    if row.stated_k and row.full_width:
        return [_Divisor(row.stated_k, certain=False), _Divisor(2 * row.stated_k, certain=False)]
    if row.stated_k:
        return [_Divisor(row.stated_k, certain=True)]
    usual = DIVISORS.get(row.distribution)
    if usual and row.full_width:
        return [_Divisor(2 * usual, certain=True), _Divisor(usual, certain=False)]
    if usual:
        return [_Divisor(usual, certain=True), _Divisor(2 * usual, certain=False)]
    numbers = [1.0, *USUAL_K]
    if not row.distribution:
        numbers += [*DIVISORS.values(), math.sqrt(12)]
    return [_Divisor(number, certain=False) for number in numbers]


def _divisor_question(row: SourceRow) -> Invalid:
    """The refusal for a row whose divisor nothing settles."""
    divisor = row.divisor or row.stated_k
    if row.full_width and divisor:
        return Invalid(
            f"{quoted(row.name)} is a full width (2a) by its heading, and its divisor {divisor:.4g} is that of "
            "a half-width.",
            f"Give the divisor {2 * divisor:.4g} if the figure is the full width, or else correct the heading.",
        )
    return Invalid(
        f"{quoted(row.name)} has no divisor, so its uncertainty may be standard or expanded.",
        "Give the divisor: 1 for a standard uncertainty, or the certificate's k.",
    )


def _conversion_question(row: SourceRow, amount_unit: Unit, result_unit: Unit) -> Invalid:
    """The refusal for a row of which nothing settles how it comes to the unit of the result."""
    c = row.sensitivity or CellNumber(1)
    ending = ", or the value that it is a percentage of." if amount_unit.is_share else "."
    return Invalid(
        f"{quoted(row.name)} is in {amount_unit.text} and the result in {result_unit.text}, "
        "and the sheet does not show how one becomes the other.",
        f"Give the sensitivity with its unit, as in {c.number:g} {result_unit.per(amount_unit).text}{ending}",
    )


def _meanings(row: SourceRow, result_unit: Unit) -> list[RowMeaning]:
    """Every meaning of a row. Those that leave the fewest questions come first."""
    found = []
    for given in _inputs(row, result_unit):
        for c_unit, divisor in product(_sensitivity_units(row, given, result_unit), _divisors(row)):
            questions = []
            if not divisor.certain:
                questions.append(_divisor_question(row))
            if not (given.certain and c_unit.certain):
                questions.append(_conversion_question(row, given.amount_unit, result_unit))
            meaning = RowMeaning(
                row=row,
                unit=given.unit,
                value=given.value,
                amount_unit=given.amount_unit,
                basis=given.basis,
                divisor=divisor.number,
                c=row.sensitivity.number if row.sensitivity else 1,
                c_unit=c_unit.unit,
                questions=tuple(questions),
            )
            found.append(meaning)
    if not found:
        raise Invalid(
            f"The uncertainty of {quoted(row.name)} times its sensitivity is not in {result_unit.text}, "
            "the unit of the result.",
            "Check the units in this row.",
        )
    return sorted(found, key=lambda meaning: len(meaning.questions))


def _candidates(row: SourceRow, result_unit: Unit) -> list[RowMeaning]:
    """One meaning without questions where the row settles it, or else all that give different contributions."""
    meanings = _meanings(row, result_unit)
    fitting = _fitting_standard(meanings)
    divisor_is_shown = row.standard is not None and bool(fitting)
    fitting = fitting or meanings
    if confirmed := _confirmed(row, fitting, result_unit):
        return [replace(confirmed, questions=())]
    likeliest = fitting[0]
    unanswered = len(likeliest.questions)
    if divisor_is_shown:
        fitting = [meaning for meaning in fitting if meaning.divisor == likeliest.divisor]
        if _Divisor(likeliest.divisor, certain=False) in _divisors(row):
            unanswered -= 1  # the row's standard uncertainty has answered that question
    if unanswered <= 0 or not likeliest.u:
        return [replace(likeliest, questions=())]
    distinct: dict[str, RowMeaning] = {}
    for meaning in fitting:
        if not _is_rare(meaning):
            distinct.setdefault(f"{meaning.contribution:.9g}", meaning)
    return list(distinct.values()) or fitting


def _fitting_standard(meanings: list[RowMeaning]) -> list[RowMeaning]:
    """The meanings that give the row's standard uncertainty: to two digits, or to one if that serves better."""
    closely = [meaning for meaning in meanings if meaning.fits_standard(as_shown=False)]
    if closely and not closely[0].questions:
        return closely
    loosely = [meaning for meaning in meanings if meaning.fits_standard()]
    if loosely and not loosely[0].questions:
        return loosely
    return closely or loosely


def _confirmed(row: SourceRow, meanings: list[RowMeaning], result_unit: Unit) -> RowMeaning | None:
    """The likeliest meaning that gives the row's own contribution."""
    shown = row.contribution
    if shown is None:
        return None

    def unlikeliness(meaning: RowMeaning) -> tuple[int, bool, float]:
        return (
            len(meaning.questions),
            _is_rare(meaning),
            abs(meaning.contribution - abs(shown.si(result_unit))),
        )

    fitting = [
        meaning
        for meaning in meanings
        if shown.fits(meaning.contribution, result_unit, slack=0.02, as_shown=True)
    ]
    return min(fitting, key=unlikeliness, default=None)


def _is_rare(meaning: RowMeaning) -> bool:
    """Whether the divisor is a guess of 1.96, which rounded figures cannot tell from the commoner 2."""
    return meaning.divisor == 1.96 and not _divisors(meaning.row)[0].certain


def settle(rows: Rows, result_unit: Unit) -> tuple[list[RowMeaning], bool]:
    """The meaning of each row, and whether it took the sheet's total to choose. Refuses what stays open."""
    problems = Problems()
    options = []
    for row in rows.sources:
        with problems.at(row.where):
            options.append(_candidates(row, result_unit))
    unsettled = [candidates[0] for candidates in options if candidates[0].questions]
    if unsettled and not problems.found:
        chosen = _by_total(options, rows, result_unit)
        if chosen:
            return chosen, True
    for meaning in unsettled:
        for question in meaning.questions:
            problems.add(meaning.row.where, question.cause, question.remedy)
    problems.raise_any()
    return [candidates[0] for candidates in options], False


def _by_total(options: list[list[RowMeaning]], rows: Rows, result_unit: Unit) -> list[RowMeaning]:
    """The one combination that gives the total, if there is just one."""
    total = rows.totals.combined or rows.totals.expanded
    k = 1.0 if rows.totals.combined else rows.totals.k
    if not total or not k or math.prod(map(len, options)) > _MOST_COMBINATIONS:
        return []
    fitting = []
    for chosen in product(*options):
        u = math.hypot(*(meaning.contribution for meaning in chosen))
        if total.fits(k * u, result_unit, slack=0.001):
            fitting.append(list(chosen))
    return fitting[0] if len(fitting) == 1 else []
