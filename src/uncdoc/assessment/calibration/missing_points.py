"""Points that a certificate should state, and does not."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from uncdoc.assessment.calibration.results import CALIBRATION, CertifiedPart, CertifiedPoint, ExcludedRun
from uncdoc.errors import Finding, Invalid, first_of, located
from uncdoc.evaluation.points.values import number_in
from uncdoc.expression.units import parse_quantity, written
from uncdoc.findings.calibration import POINT_LEFT_OUT, POINT_MISSING
from uncdoc.project.spec.job import NominalPointSpec

_MOST_NAMED = 8
# A point is seldom realised exactly. It may be off by the lesser of these.
_OF_GAP = 0.25  # to the next point that is asked for
_OF_LARGEST = 0.1
# A run that is left out belongs to a point that lies within the greater of these.
_OF_VALUE = 0.05
_OF_SPAN = 0.01


@dataclass(frozen=True)
class _Place:
    """Where a point or a run is, as far as that is known."""

    label: str
    at: float | None  # in the unit of the abscissa
    range: float | None  # SI

    def has_same_range(self, other: "_Place") -> bool:
        """Whether the two are on one range of the item, as far as that is known."""
        return self.range is None or other.range is None or math.isclose(self.range, other.range)

    def is_near(self, other: "_Place", reach: float) -> bool:
        """Whether the two lie within `reach` of each other, on one range."""
        if self.at is None or other.at is None:
            return False
        return self.has_same_range(other) and abs(self.at - other.at) <= reach

    def is_named_as(self, other: "_Place") -> bool:
        """Whether the two have one name, on one range."""
        return bool(self.label) and self.label == other.label and self.has_same_range(other)


def missing_point_findings(part: CertifiedPart, planned: Sequence[NominalPointSpec]) -> Iterator[Finding]:
    """Findings about points whose runs are all left out, and about planned points without any run."""
    stated = [_of_point(part, point) for point in part.points]
    lost = []
    if part.spec.conformity:
        lost = [run for run in part.excluded if _is_lost(part, _of_run(part, run), stated)]
    if lost:
        names = first_of(list(dict.fromkeys(_name(part, run) for run in lost)), _MOST_NAMED)
        yield POINT_LEFT_OUT.at(lost[0].where, CALIBRATION, part.output.id, points=names)
    accounted = [*stated, *(_of_run(part, run) for run in lost)]
    wanted = [_of_plan(part, point) for point in planned]
    missing = []
    for point, place in zip(planned, wanted, strict=True):
        if _is_missing(part, place, wanted, accounted):
            name = point.value.text
            missing.append(f"{name} on the {point.range} range" if point.range else name)
    if missing:
        names = first_of(list(dict.fromkeys(missing)), _MOST_NAMED)
        yield POINT_MISSING.at(part.points[0].where, CALIBRATION, part.output.id, points=names)


def _of_point(part: CertifiedPart, point: CertifiedPoint) -> _Place:
    label = point.label if part.spec.runs.point else ""
    if not point.range:
        return _Place(label, point.set_at, None)
    return _Place(label.removesuffix(f" ({point.range.text})"), point.set_at, point.range.si)


def _of_run(part: CertifiedPart, run: ExcludedRun) -> _Place:
    if run.at is None or not part.abscissa:
        return _Place(run.label, None, run.range)
    return _Place(run.label, part.abscissa.unit.from_si(run.at), run.range)


def _of_plan(part: CertifiedPart, point: NominalPointSpec) -> _Place:
    at = None
    if part.abscissa and part.abscissa.unit.dimension.matches(point.value.unit.dimension):
        with located(point.where):
            at = number_in(point.value, part.abscissa.unit, "The point")
    elif part.abscissa and not point.value.number:
        at = 0.0
    return _Place(point.value.text, at, _planned_range(part, point))


def _planned_range(part: CertifiedPart, point: NominalPointSpec) -> float | None:
    """The range that a planned point names, in SI. A bare number is in the unit of the sheet's column."""
    column = part.points[0].range
    if not (point.range and column):
        return None
    try:
        quantity = parse_quantity(point.range)
    except Invalid:
        return None
    return quantity.si if quantity.unit.parts else column.unit.to_si(quantity.number)


def _is_lost(part: CertifiedPart, run: _Place, stated: Sequence[_Place]) -> bool:
    """Whether a run that is left out belongs to none of the points that are stated."""
    if run.label:
        return not any(run.is_named_as(place) for place in stated)
    if run.at is None:
        return False
    places = [place.at or 0.0 for place in stated]
    scatter = max(point.spread for point in part.points)
    reach = max(_OF_VALUE * abs(run.at), _OF_SPAN * (max(places) - min(places)), 2 * scatter)
    return not any(run.is_near(place, reach) for place in stated)


def _is_missing(
    part: CertifiedPart, place: _Place, wanted: Sequence[_Place], found: Sequence[_Place]
) -> bool:
    """Whether none of the places that were `found` is this planned one."""
    if any(place.is_named_as(other) for other in found):
        return False
    if place.at is None:
        return bool(part.spec.runs.point)
    alike = [other.at for other in wanted if other.at is not None and other.has_same_range(place)]
    gap = min((abs(at - place.at) for at in alike if at != place.at), default=math.inf)
    largest = max(map(abs, alike)) or math.inf
    reach = min(_OF_GAP * gap, _OF_LARGEST * largest)
    return not any(place.is_near(other, reach) for other in found)


def _name(part: CertifiedPart, run: ExcludedRun) -> str:
    if run.label or run.at is None or not part.abscissa:
        return f"point {run.label}"
    return written(run.at, part.abscissa.unit, 6)
