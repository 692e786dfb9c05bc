"""The points that a procedure or a job lists, and which runs count for each."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from uncdoc.assessment.calibration.results import Abscissa
from uncdoc.errors import Invalid, located
from uncdoc.evaluation.points.values import number_in
from uncdoc.expression.units import Quantity, parse_quantity
from uncdoc.project.spec.job import NominalPointSpec

# A point is seldom realised exactly. It may be off by the lesser of these.
_OF_GAP = 0.25  # to the next point that is listed
_OF_LARGEST = 0.1
_AT_ZERO_DEGREES = 1.0  # kelvin, for a list that has no other point to give a scale


@dataclass(frozen=True)
class Place:
    """Where a point or a run is, as far as that is known."""

    label: str
    at: float | None  # in the unit of the abscissa
    range: float | None  # SI

    def has_same_range(self, other: "Place") -> bool:
        """Whether the two are on one range of the item, as far as that is known."""
        return self.range is None or other.range is None or math.isclose(self.range, other.range)

    def is_near(self, other: "Place", reach: float) -> bool:
        """Whether the two lie within `reach` of each other, on one range."""
        if self.at is None or other.at is None:
            return False
        return self.has_same_range(other) and abs(self.at - other.at) <= reach

    def is_named_as(self, other: "Place") -> bool:
        """Whether the two have one name, on one range."""
        return bool(self.label) and self.label == other.label and self.has_same_range(other)


@dataclass(frozen=True)
class ListedPoint:
    """A point at which the item is to be measured."""

    name: str  # as a message gives it
    place: Place
    allowance: float  # how far off a run may be; infinite where the list gives no scale
    proportional_value: float  # its magnitude; zero in °C and the like, where a percentage of it says nothing


def listed_points(
    planned: Sequence[NominalPointSpec], abscissa: Abscissa | None, ranges: Sequence[Quantity]
) -> list[ListedPoint]:
    """The listed points, placed along the abscissa. `ranges` are the item's in the runs, if they have any."""
    places = [Place(spec.value.text, _along(spec, abscissa), _range(spec, ranges)) for spec in planned]
    points = []
    for spec, place in zip(planned, places, strict=True):
        name = f"{place.label} on the {spec.range} range" if spec.range else place.label
        value = 0.0 if not abscissa or abscissa.unit.is_degrees else abs(place.at or 0.0)
        points.append(ListedPoint(name, place, _allowance(place, places, abscissa), value))
    return points


def listed_at(points: Sequence[ListedPoint], at: float | None, on: Quantity | None) -> ListedPoint | None:
    """The listed point that a run belongs to, if it was set to this value on this range."""
    run = Place("", at, on.si if on else None)
    for point in points:
        if math.isfinite(point.allowance) and point.place.is_near(run, point.allowance):
            return point
    return None


def _along(spec: NominalPointSpec, abscissa: Abscissa | None) -> float | None:
    if not abscissa:
        return None
    if abscissa.unit.dimension.matches(spec.value.unit.dimension):
        with located(spec.where):
            return number_in(spec.value, abscissa.unit, "The point")
    return None if spec.value.number else 0.0


def _range(spec: NominalPointSpec, ranges: Sequence[Quantity]) -> float | None:
    """The range that a listed point names, in SI. A bare number is in the unit of the sheet's column."""
    if not (spec.range and ranges):
        return None
    try:
        quantity = parse_quantity(spec.range)
    except Invalid:
        return None
    return quantity.si if quantity.unit.parts else ranges[0].unit.to_si(quantity.number)


def _allowance(place: Place, places: Sequence[Place], abscissa: Abscissa | None) -> float:
    if place.at is None or not abscissa:
        return math.inf
    alike = [other.at for other in places if other.at is not None and other.has_same_range(place)]
    if not any(alike):
        return _AT_ZERO_DEGREES / abscissa.unit.factor if abscissa.unit.is_degrees else math.inf
    gap = min((abs(at - place.at) for at in alike if at != place.at), default=math.inf)
    return min(_OF_GAP * gap, _OF_LARGEST * max(map(abs, alike)))
