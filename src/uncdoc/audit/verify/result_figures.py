"""The figures in results.json, in the forms in which the pages are searched for them."""

import bisect
import math
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from uncdoc.audit.verify.printed import Numeral
from uncdoc.audit.verify.table_rows import point_name, point_scale


class RowResult(NamedTuple):
    """A result of a total, a certificate or a comparison, which a table gives in one row."""

    name: str
    value: float
    U: float
    verdict: str = ""


class LeadingDigits:
    """A set of numbers without their signs and powers of ten, since a page may print one in any unit."""

    def __init__(self, numbers: Iterable[float]) -> None:
        self._mantissas = sorted(set(map(_mantissa, numbers)))

    def __contains__(self, numeral: Numeral) -> bool:
        """Whether the numeral is one of the numbers, rounded to the nearest or up."""
        if not numeral.value or not math.isfinite(numeral.value):
            return False
        known = self._mantissas
        shown = _mantissa(numeral.value)
        step = numeral.step * shown / abs(numeral.value)
        if shown == 1 and known and known[-1] >= 10 - 10 * step:
            return True  # 9.96 is printed as 10
        index = bisect.bisect_left(known, shown - step)
        return index < len(known) and known[index] <= shown + 0.500001 * step


def _mantissa(number: float) -> float:
    """1.23 for −0.0123."""
    return float(f"{abs(number):.15e}".partition("e")[0])


def numbers_in(value: Any, *keys: str) -> Iterator[float]:
    """Every number below a JSON value, or only those that stand under one of the keys."""
    for key, number in _keyed_numbers(value, ""):
        if not keys or key in keys:
            yield number


def _keyed_numbers(value: Any, key: str) -> Iterator[tuple[str, float]]:
    if isinstance(value, dict):
        for name, entry in value.items():
            yield from _keyed_numbers(entry, name)
    elif isinstance(value, list):
        for entry in value:
            yield from _keyed_numbers(entry, key)
    elif type(value) in (int, float) and abs(value) < 1e300:
        yield key, float(value)


def estimates_in(value: Any) -> Iterator[tuple[float, float]]:
    """Every estimate below a JSON value, with its expanded uncertainty. That is 2 u where it has no U."""
    if isinstance(value, list):
        for entry in value:
            yield from estimates_in(entry)
    elif isinstance(value, dict):
        numbers = {key: entry for key, entry in value.items() if isinstance(entry, float)}
        U = numbers.get("U", 2 * numbers.get("u", 0.0))
        for key in numbers.keys() & {"value", "d"}:
            yield numbers[key], U
        yield from estimates_in(list(value.values()))


def row_results(results: Any, *, with_prefixes: bool) -> Iterator[RowResult]:
    """Each point of a certificate, period of a total and degree of equivalence."""
    for point in results.get("calibration", {}).get("points", ()):
        outcome = (point.get("conformity") or {}).get("outcome", "")
        scale = point_scale(point, with_prefixes=with_prefixes)
        yield RowResult(point_name(point), point["value"] * scale, point["U"] * scale, outcome)
    for name, total in results.get("totals", {}).items():
        for period in total["periods"]:
            if period["U"]:
                yield RowResult(f"the total {name} of {period['period']}", period["value"], period["U"])
    for name, comparison in results.get("comparisons", {}).items():
        for number, point in enumerate(comparison["points"], 1):
            for laboratory, result in point["labs"].items():
                if result["U"]:
                    label = f"{laboratory} at point {number} of {name}"
                    yield RowResult(label, result["d"], result["U"], result["verdict"])
