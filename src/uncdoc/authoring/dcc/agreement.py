"""A column of errors, held against the indications and reference values beside it."""

import math
import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import product
from typing import NamedTuple

from uncdoc.authoring.dcc.quantities import Column, Entry
from uncdoc.expression.dimension import NUMBER

_OF_SPAN = re.compile(r"(?i)span|full.?scale|\bf\.?s\b|of range|endwert|range value")


class _PointError(NamedTuple):
    """The magnitude of the error at one point, in SI."""

    stated: float  # as a certificate file would apply it
    found: float  # from the reading and the reference value
    rounding: float  # by which the two may differ


def _step(entry: Entry) -> float:
    """One unit of its last digit, in SI."""
    return 10.0 ** int((entry.value or Decimal(0)).as_tuple().exponent) * entry.unit.factor


def _point_errors(deviations: Column, readings: Column, references: Column) -> Iterator[_PointError]:
    """The error at each point that has all three figures."""
    is_relative = deviations.unit.dimension == NUMBER and readings.unit.dimension != NUMBER
    for error, reading, reference in zip(
        deviations.entries, readings.entries, references.entries, strict=True
    ):
        if error.value is None or reading.value is None or reference.value is None:
            continue
        scale = abs(float(reference.value)) * reference.unit.factor if is_relative else 1.0
        finer_step = min(_step(reading), _step(reference))  # the other may be a round setting
        yield _PointError(
            stated=abs(float(error.value)) * error.unit.factor * scale,
            found=abs(reading.si - reference.si),
            rounding=2 * finer_step + _step(error) * scale,
        )


def matching_pair(
    deviations: Column, readings: Sequence[Column], references: Sequence[Column]
) -> tuple[Column, Column] | None:
    """Of several channels or stages, the indication and reference that give these errors."""

    def mismatch(pair: tuple[Column, Column]) -> float:
        return math.fsum(abs(error.stated - error.found) for error in _point_errors(deviations, *pair))

    pairs = []
    for reading, reference in product(readings, references):
        if reading.unit.dimension.matches(reference.unit.dimension):
            pairs.append((reading, reference))
    return min(pairs, key=mismatch, default=None)


def sign_of(deviations: Column, one: Column, other: Column) -> int:
    """1 where the figures are `one` minus `other`, -1 where they are the reverse, and 0 where neither shows."""
    products = []
    for deviation, first, second in zip(deviations.entries, one.entries, other.entries, strict=True):
        if deviation.value and first.value is not None and second.value is not None:
            products.append(float(deviation.value) * (first.si - second.si))
    if abs(sum(products)) <= 0.8 * sum(map(abs, products)):
        return 0  # the points do not agree on the sign
    return 1 if sum(products) > 0 else -1


def is_percentage_of_other(deviations: Column, pair: tuple[Column, Column] | None) -> bool:
    """Whether an error in % is of something else than a certificate file would take it of, such as the span."""
    if not deviations.unit.is_share:
        return False
    if _OF_SPAN.search(deviations.name):
        return True
    if pair is None:
        return False
    # A fifth is allowed, since the percentage may be of the reading or of the reference value.
    errors = _point_errors(deviations, *pair)
    return any(abs(error.stated - error.found) > error.rounding + 0.2 * error.found for error in errors)
