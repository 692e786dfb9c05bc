"""The limits of a specification, at each point of a certificate."""

import math
from collections import ChainMap
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import cast

import numpy as np

from uncdoc.amounts.amount import Amount, Cause
from uncdoc.amounts.grammar import Said, Term, WrittenAmount
from uncdoc.amounts.meaning import Nature
from uncdoc.amounts.questions import Usage, amount_findings
from uncdoc.amounts.reader import AmountReader
from uncdoc.assessment.calibration.conformity import judged
from uncdoc.assessment.calibration.results import CALIBRATION, Abscissa, CertifiedPoint
from uncdoc.assessment.cmc.claims import ResultAt
from uncdoc.errors import Finding, Invalid, Problems, quoted
from uncdoc.evaluation.outputs import Output
from uncdoc.evaluation.points.values import number_in
from uncdoc.expression.calculus import scalar
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Quantity, Unit, require_match, written
from uncdoc.findings.calibration import LIMIT_AT_EDGE
from uncdoc.project.spec.calibration import ConformitySpec, LimitSpec

_AT_EDGE = 2e-3  # of the end of a range: a point this close beyond it may be meant to be on it


@dataclass(frozen=True)
class _Bound:
    """One side of a limit: a number in the result's unit, or that many times an amount."""

    number: float
    amount: Amount | None = None


@dataclass(frozen=True)
class _Limit:
    """One entry of the specification."""

    spec: LimitSpec
    lower: _Bound
    upper: _Bound
    span: tuple[float, float]  # along the abscissa, ends included

    def holds_on(self, own: Quantity | None) -> bool:
        """Whether it applies on this range of the item."""
        wanted = self.spec.range
        return not (wanted and own) or math.isclose(wanted.si, own.si, rel_tol=1e-9)


class Limits:
    """The limits of one part's specification.

    `result` is the part's, with one value for each point. `ranges` has the item's range at each point, or is empty.
    """

    def __init__(
        self,
        spec: ConformitySpec,
        output: Output,
        result: ResultAt,
        abscissa: Abscissa | None,
        ranges: Sequence[Quantity],
    ) -> None:
        if ranges:
            result = _with_ranges(result, ranges)
        self.spec = spec
        self.output = output
        self.result = result
        self.abscissa = abscissa
        self.ranges = ranges
        problems = Problems()
        self.limits: list[_Limit] = []
        for limit in spec.limits:
            with problems.at(limit.where):
                _check_range(limit, ranges)
                reader = result.reader
                if limit.digit:
                    reader = replace(reader, parameters={**reader.parameters, "digit": limit.digit})
                lower, upper = _bounds(limit, reader)
                self.limits.append(_Limit(limit, lower, upper, _span(limit, abscissa)))
        problems.raise_any()
        used = {name for amount, _ in self._amounts() for name in amount.other_names}
        self.values = {name: result.values[name] for name in used}

    def judge(self, index: int, point: CertifiedPoint) -> CertifiedPoint:
        """The point with its decision.

        The limit is that of the point as it was set, so a correction of a few ppm does not change its range.
        """
        lower, upper = self._at(point.set_at, index, self._values_at(index))
        return judged(point, self.spec, lower, upper)

    def curve(self, points: list[CertifiedPoint]) -> tuple[tuple[float, float, float], ...]:
        """Place, lower and upper limit: at the points, and on both sides of each step between them."""
        if not (abscissa := self.abscissa) or self.ranges:
            return ()
        own = np.array([point.at for point in points])
        low, high = float(own.min()), float(own.max())
        places = {point.at or 0.0: point.set_at for point in points}
        for end in self._ends():
            for x in (end - 1e-6 * (high - low), end + 1e-6 * (high - low)):
                if low < x < high:
                    places[x] = x
        curve = []
        for x in sorted(places):
            nearest = int(np.argmin(np.abs(own - x)))
            values = self._values_at(nearest)
            if x != own[nearest]:
                values |= dict.fromkeys((abscissa.id, abscissa.name), scalar(abscissa.unit.to_si(x)))
            curve.append((x, *self._at(places[x], nearest, values)))
        return tuple(curve)

    def findings(self, points: list[CertifiedPoint]) -> Iterator[Finding]:
        """Findings about limits that have two meanings, and about points just beyond the end of a limit's range."""
        # A second meaning shows best where the reading is largest.
        index = max(range(len(points)), key=lambda index: abs(points[index].at or 0.0))
        for amount, limit in self._amounts():
            own = float(self.result.value[index])
            usage = Usage(amount, f"The limit '{amount.text}'", own, self._values_at(index))
            yield from amount_findings(usage, limit.where, CALIBRATION, self.output.id)
        for index, point in enumerate(points):
            yield from self._edge_findings(index, point)

    def _edge_findings(self, index: int, point: CertifiedPoint) -> Iterator[Finding]:
        if not (self.abscissa and point.decision and point.set_at is not None):
            return
        unit = self.abscissa.unit
        for end in self._ends():
            if 1e-11 * abs(end) < abs(point.set_at - end) <= _AT_EDGE * abs(end):
                other = self.judge(index, replace(point, set_at=end)).decision
                if other and other.outcome != point.decision.outcome:
                    yield LIMIT_AT_EDGE.at(
                        point.where,
                        CALIBRATION,
                        self.output.id,
                        point=point.name,
                        at=written(unit.to_si(point.set_at), unit),
                        edge=written(unit.to_si(end), unit),
                        taken=point.decision.outcome,
                        other=other.outcome,
                    )

    def _amounts(self) -> list[tuple[Amount, LimitSpec]]:
        found = {}
        for limit in self.limits:
            for bound in (limit.lower, limit.upper):
                if bound.amount:
                    found[id(bound.amount)] = bound.amount, limit.spec
        return list(found.values())

    def _ends(self) -> set[float]:
        return {end for limit in self.limits for end in limit.span if math.isfinite(end)}

    def _values_at(self, index: int) -> dict[str, Array]:
        return {name: means[index] for name, means in self.values.items()}

    def _at(self, place: float | None, index: int, values: Mapping[str, Array]) -> tuple[float, float]:
        """The lowest and highest result that conform; infinite where no limit applies."""

        def number(bound: _Bound) -> float:
            if not bound.amount:
                return bound.number
            magnitude = float(bound.amount.at(self.result.value[index], values)) / self.output.unit.factor
            return bound.number * float(f"{magnitude:.13g}")

        lower, upper = -math.inf, math.inf
        for limit in self.limits:
            if self.ranges and not limit.holds_on(self.ranges[index]):
                continue
            slack = 1e-11 * abs(place or 0.0)
            if place is None or limit.span[0] - slack <= place <= limit.span[1] + slack:
                lower, upper = max(lower, number(limit.lower)), min(upper, number(limit.upper))
        return lower, upper


def _with_ranges(result: ResultAt, ranges: Sequence[Quantity]) -> ResultAt:
    """The result with 'range' among its names, as the item's range at each point."""
    reader = result.reader
    parameters = {name: given for name, given in reader.parameters.items() if name.lower() != "range"}
    reader = replace(
        reader,
        parameters=parameters,
        scope=reader.scope.with_quantities({"range": ranges[0]}),
        units={**reader.units, "range": ranges[0].unit},
    )
    own = {"range": np.array([quantity.si for quantity in ranges])}
    return replace(result, reader=reader, values=ChainMap(own, cast(dict[str, Array], result.values)))


def _check_range(limit: LimitSpec, ranges: Sequence[Quantity]) -> None:
    if limit.digit and limit.digit.number <= 0:
        raise Invalid("The digit is not above zero.", "Give the smallest step of the indication.")
    if limit.range and not ranges:
        raise Invalid(
            "The limit is for one range, and the runs do not say which range they were made on.",
            "Give the heading of that column as 'range' under 'runs'.",
        )
    if limit.range:
        require_match(limit.range.unit, ranges[0].unit, "The limit's range")


def _span(limit: LimitSpec, abscissa: Abscissa | None) -> tuple[float, float]:
    if not (limit.start or limit.to):
        return -math.inf, math.inf
    if abscissa is None:
        raise Invalid("The limit has a range, and the points have no place in it.", "Add 'against'.")
    low = number_in(limit.start, abscissa.unit, "The range") if limit.start else -math.inf
    high = number_in(limit.to, abscissa.unit, "The range") if limit.to else math.inf
    if low > high:
        raise Invalid("The range starts above its end.", "Exchange the two.")
    return low, high


def _bounds(limit: LimitSpec, reader: AmountReader) -> tuple[_Bound, _Bound]:
    if limit.max_error:
        amount = _checked(reader.read(limit.max_error))
        return _Bound(-1.0, amount), _Bound(1.0, amount)
    lower = _bound(limit.lower, reader) if limit.lower else _Bound(-math.inf)
    upper = _bound(limit.upper, reader) if limit.upper else _Bound(math.inf)
    if not (lower.amount or upper.amount) and lower.number > upper.number:
        raise Invalid("The limit starts above its end.", "Exchange the two.")
    return lower, upper


def _bound(term: Term, reader: AmountReader) -> _Bound:
    beside = reader.beside
    is_relative = term.said or term.unit.is_share or term.unit.is_quotient
    if term.said is Said.NAME or (beside.is_error and is_relative):
        amount = reader.amount(WrittenAmount.of(replace(term, number=abs(term.number))))
        return _Bound(math.copysign(1.0, term.number), _checked(amount))
    is_place = beside.unit.is_ratio or term.said is Said.ABSOLUTE
    if term.said in (Said.VALUE, Said.READING) or (term.unit.is_share and not is_place):
        raise Invalid(
            f"The limit {quoted(term.text)} is a percentage, and '{beside.name}' is a value in {beside.unit.text}.",
            f"Give it in {beside.unit.text}, or as a percentage of a constant, such as '99 % of nominal'.",
        )
    return _Bound(number_in(_as_result(term, beside.unit), beside.unit, "The limit"))


def _as_result(bound: Quantity, unit: Unit) -> Quantity:
    """The limit in the result's terms: where the result is a difference, so is a limit in °C."""
    return bound if unit.scale else replace(bound, unit=bound.unit.as_interval())


def _checked(amount: Amount) -> Amount:
    """The amount, if it can serve as a limit on an error."""
    unit = amount.beside.unit.difference().text
    text = amount.text
    if amount.has(Cause.BARE_NUMBER):
        raise Invalid(f"The limit {quoted(text)} has no unit.", f"Write {text} {unit}.")
    # A limit cannot be a percentage of the error that it limits.
    if amount.follows_value and amount.beside.nature is Nature.RELATIVE_ERROR:
        raise Invalid(
            f"The limit {quoted(text)} would be a percentage of the error itself.",
            "The error is relative already: write the percentage alone, or with 'of reading'.",
        )
    if amount.follows_value:
        raise Invalid(
            f"The limit {quoted(text)} is a percentage, and there is no reading that it could be a percentage of.",
            f"Give it in {unit}, or name the reading with 'against'.",
        )
    return amount
