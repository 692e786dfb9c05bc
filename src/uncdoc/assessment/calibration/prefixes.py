"""The prefix that each row is printed with: 100 mV and 1 kV in one table."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from uncdoc.assessment.calibration.results import Abscissa, CertifiedPart, CertifiedPoint
from uncdoc.assessment.calibration.runs import Runs
from uncdoc.expression.unit_symbols import SYMBOLS
from uncdoc.expression.units import Unit, parse_unit
from uncdoc.project.spec.calibration import PartSpec

_LEAST_U = 1e-3  # in a row's unit: a smaller one is mostly zeros
_MOST_ADDED_DIGITS = 2
_PREFIXES = {-12: "p", -9: "n", -6: "µ", -3: "m", 0: "", 3: "k", 6: "M", 9: "G", 12: "T"}


@dataclass(frozen=True)
class RowUnit:
    """The unit in which one row prints a quantity."""

    unit: Unit
    exponent: int = 0  # of the ten that a number is multiplied by, from the quantity's own unit

    def scaled(self, number: Decimal) -> Decimal:
        """A number in the quantity's own unit, converted to the row's."""
        return number.scaleb(self.exponent)

    def place(self, point: CertifiedPoint) -> Decimal:
        """Where the point is. One that was set exactly gains no zeros: 1 MΩ, and not 1.000000 MΩ."""
        place = self.scaled(Decimal(0) if point.printed_at is None else point.printed_at)
        return place.normalize() if self.exponent and not point.spread else place


def _base(unit: Unit) -> str:
    """The V of mV; nothing for a unit that takes no prefix."""
    if len(unit.parts) != 1 or unit.parts[0][1] != 1 or unit.scale:
        return ""
    symbol = unit.parts[0][0]
    for base in (symbol, symbol[1:]):
        if base in SYMBOLS and f"k{base}" in SYMBOLS and SYMBOLS[base].dimension == unit.dimension:
            return base
    return ""


def row_unit(
    spec: PartSpec, runs: Runs, abscissa: Abscissa | None, point: CertifiedPoint, run: int
) -> Unit | None:
    """The unit that a point's row is printed in, or None for the budget's own.

    It is that of the point's range, or else of its place: as typed in the cell, or with a prefix that suits the
    value.
    """
    typed = runs.typed_units[run] if runs.typed_units else None
    is_wanted = bool(runs.ranges or typed) if spec.prefixes is None else spec.prefixes
    if not is_wanted:
        return None
    if typed:
        return typed
    if point.range:
        return _suited(point.range.number, point.range.unit)
    return _suited(point.set_at or 0.0, abscissa.unit) if abscissa else None


def _suited(number: float, unit: Unit) -> Unit:
    """The unit with the prefix that puts the number between 1 and 1000."""
    if not (number and (base := _base(unit))):
        return unit
    magnitude = float(f"{abs(number) * unit.factor / parse_unit(base).factor:.3g}")
    exponent = 3 * math.floor(math.log10(magnitude) / 3 + 1e-9)
    largest = 3 if base == "g" else 12  # nobody weighs in Mg
    return parse_unit(_PREFIXES[max(-12, min(exponent, largest))] + base)


def in_row(unit: Unit, point: CertifiedPoint) -> RowUnit:
    """How a quantity is printed in a point's row. One of another kind, such as an error in %, keeps its unit."""
    row = point.row_unit
    if not (row and _base(row) and _base(row) == _base(unit)):
        return RowUnit(unit)
    return RowUnit(row, round(math.log10(unit.factor / row.factor)))


def result_in_row(part: CertifiedPart, unit: Unit, point: CertifiedPoint) -> RowUnit:
    """How an error, its U and its limits are printed in a point's row.

    That is 300 Ω at 1 MΩ, and not 0.000300 MΩ, but never in a finer unit than the budget's.
    """
    row = in_row(unit, point)
    U = float(point.printed_U)
    if part.spec.kind == "value" or row.exponent >= 0 or not 0 < U * 10.0**row.exponent < _LEAST_U:
        return row
    suited = max(unit, _suited(U, unit), key=lambda own: own.factor)
    return RowUnit(suited, round(math.log10(unit.factor / suited.factor)))


def even_places(unit: Unit, points: Sequence[CertifiedPoint]) -> dict[str, Decimal]:
    """Each point's place, by its name. Those in one unit have the same decimals, unless they span decades."""
    places = {point.name: in_row(unit, point).place(point) for point in points}
    by_unit: dict[int, list[CertifiedPoint]] = {}
    for point in points:
        by_unit.setdefault(in_row(unit, point).exponent, []).append(point)
    for exponent, alike in by_unit.items():
        own = [places[point.name] for point in alike]
        last = min(int(place.as_tuple().exponent) for place in own)
        longest = max(len(place.as_tuple().digits) for place in own)
        widest = max(place.adjusted() for place in own) - last + 1
        if last < 0 and widest <= longest + _MOST_ADDED_DIGITS:
            for point in alike:
                if not point.spread:  # the digits of a mean say how well it is known
                    exact = Decimal(f"{point.at:.12g}").scaleb(exponent)
                    places[point.name] = exact.quantize(Decimal(1).scaleb(last))
    return places
