"""Points that a certificate should state, and does not."""

from collections.abc import Iterator, Sequence

from uncdoc.assessment.calibration.listed_points import ListedPoint, Place
from uncdoc.assessment.calibration.results import (
    CALIBRATION,
    MOST_NAMED,
    CertifiedPart,
    CertifiedPoint,
    ExcludedRun,
)
from uncdoc.errors import Finding, first_of
from uncdoc.expression.units import written
from uncdoc.findings.calibration import POINT_FAR_OFF, POINT_LEFT_OUT, POINT_MISSING

# A run that is left out belongs to a point that lies within the greater of these.
_OF_VALUE = 0.05
_OF_SPAN = 0.01
# A stated point is far from its listed one if it is off by more than one of these.
_OF_LARGEST = 0.05
_OF_LISTED = 0.15


def missing_point_findings(part: CertifiedPart, listed: Sequence[ListedPoint]) -> Iterator[Finding]:
    """Findings about points whose runs are all left out, and about listed points without any run."""
    stated = [_of_point(part, point) for point in part.points]
    lost = []
    if part.spec.conformity:
        lost = [run for run in part.excluded if _is_lost(part, _of_run(part, run), stated)]
    if lost:
        names = first_of(list(dict.fromkeys(_name(part, run) for run in lost)), MOST_NAMED)
        yield POINT_LEFT_OUT.at(lost[0].where, CALIBRATION, part.output.id, points=names)
    accounted = [*stated, *(_of_run(part, run) for run in lost)]
    missing = [point.name for point in listed if _is_missing(part, point, accounted)]
    if missing:
        names = first_of(list(dict.fromkeys(missing)), MOST_NAMED)
        yield POINT_MISSING.at(part.points[0].where, CALIBRATION, part.output.id, points=names)
    yield from _far_off_findings(part, listed)


def _far_off_findings(part: CertifiedPart, listed: Sequence[ListedPoint]) -> Iterator[Finding]:
    """A finding for each listed point whose nearest stated point counts for it, but lies far from it."""
    largest = max((abs(own.place.at or 0) for own in listed), default=0)
    if not (largest and part.abscissa) or part.spec.runs.point:
        return
    unit = part.abscissa.unit
    for own in listed:
        most = _OF_LARGEST * largest
        if own.proportional_value:
            most = min(most, _OF_LISTED * own.proportional_value)
        near = [point for point in part.points if own.place.is_near(_of_point(part, point), own.allowance)]
        if near and not any(own.place.is_near(_of_point(part, point), most) for point in near):
            at = written(unit.to_si(near[0].set_at or 0.0), unit, 6)
            yield POINT_FAR_OFF.at(near[0].where, CALIBRATION, part.output.id, listed=own.name, at=at)


def _of_point(part: CertifiedPart, point: CertifiedPoint) -> Place:
    label = point.label if part.spec.runs.point else ""
    if not point.range:
        return Place(label, point.set_at, None)
    return Place(label.removesuffix(f" ({point.range.text})"), point.set_at, point.range.si)


def _of_run(part: CertifiedPart, run: ExcludedRun) -> Place:
    if run.at is None or not part.abscissa:
        return Place(run.label, None, run.range)
    return Place(run.label, part.abscissa.unit.from_si(run.at), run.range)


def _is_lost(part: CertifiedPart, run: Place, stated: Sequence[Place]) -> bool:
    """Whether a run that is left out belongs to none of the points that are stated."""
    if run.label:
        return not any(run.is_named_as(place) for place in stated)
    if run.at is None:
        return False
    places = [place.at or 0.0 for place in stated]
    scatter = max(point.spread for point in part.points)
    reach = max(_OF_VALUE * abs(run.at), _OF_SPAN * (max(places) - min(places)), 2 * scatter)
    return not any(run.is_near(place, reach) for place in stated)


def _is_missing(part: CertifiedPart, point: ListedPoint, found: Sequence[Place]) -> bool:
    """Whether none of the places that were `found` is this listed point."""
    place = point.place
    if any(place.is_named_as(other) for other in found):
        return False
    if place.at is None:
        return bool(part.spec.runs.point)
    return not any(place.is_near(other, point.allowance) for other in found)


def _name(part: CertifiedPart, run: ExcludedRun) -> str:
    if run.label or run.at is None or not part.abscissa:
        return f"point {run.label}"
    return written(run.at, part.abscissa.unit, 6)
