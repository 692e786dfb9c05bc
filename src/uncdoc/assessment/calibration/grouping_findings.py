"""Runs that may have been split into several points, or joined into one, against the laboratory's intent."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import fmean

from uncdoc.assessment.calibration.grouping import follows_list
from uncdoc.assessment.calibration.listed_points import ListedPoint, listed_at
from uncdoc.assessment.calibration.results import CALIBRATION, MOST_NAMED, CertifiedPart, CertifiedPoint
from uncdoc.errors import Finding, first_of
from uncdoc.expression.units import written
from uncdoc.findings.calibration import LISTED_POINT_WIDE, LISTED_TWICE, POINTS_CLOSE
from uncdoc.gum.rounding import to_match

# A step between two points is small if it is within one of these,
_OF_VALUE = 0.01
_CLOSE_IN_U = 10
# and it stands out if it is within this fraction of the widest step.
_OF_WIDEST = 0.1
# The runs of a listed point lie wide apart if they span more than one of these.
_OF_ALLOWANCE = 0.25
_WIDE_IN_U = 100
# But a setting may scatter by this much of its value, and a condition such as a flow rate by twice that.
_SETTING = 0.04
# Two clusters of runs are apart if their gap is more than one of these.
_GAP_IN_U = 10
_GAP_OF_ALLOWANCE = 0.1
_GAP_OF_CONDITION = 0.03
_HARMLESS_IN_U = 2


def grouping_findings(part: CertifiedPart, listed: Sequence[ListedPoint]) -> Iterator[Finding]:
    """Findings where the files leave it open which runs form a point."""
    spec = part.spec.runs
    is_exact_on_purpose = spec.within is not None and not spec.within.number
    if spec.point or is_exact_on_purpose or not part.abscissa:
        return
    clusters = []
    for points in _comparable(part):
        clusters += _clusters(part, points, listed)
    if clusters:
        yield _close_finding(part, clusters)
    if follows_list(spec):
        yield from _wide_findings(part, listed)
        yield from _twice_findings(part, listed)


def _at(point: CertifiedPoint) -> float:
    return point.set_at or 0.0


def _comparable(part: CertifiedPart) -> list[list[CertifiedPoint]]:
    """The points of each stage, range and set of standards, in rising order."""
    found: dict[object, list[CertifiedPoint]] = {}
    for point in sorted(part.points, key=_at):
        found.setdefault((point.stage, point.range, point.standards), []).append(point)
    return list(found.values())


def _clusters(
    part: CertifiedPart, points: list[CertifiedPoint], listed: Sequence[ListedPoint]
) -> list[list[CertifiedPoint]]:
    """Each set of neighbouring points that may be meant as one."""
    widest = max((_at(high) - _at(low) for low, high in pairwise(points)), default=0.0)
    is_one_place = _at(points[-1]) - _at(points[0]) <= _OF_VALUE * abs(_at(points[0]))
    clusters = [[points[0]]]
    for low, high in pairwise(points):
        first, second = (listed_at(listed, point.set_at, point.range) for point in (low, high))
        stands_out = is_one_place or _at(high) - _at(low) <= _OF_WIDEST * widest
        is_close = _are_close(part, low, high, stands_out=stands_out)
        if first and second and first.place != second.place:
            is_close = False  # the list has both
        elif part.spec.runs.within and not (first and second):
            is_close = False  # 'within' has decided, and no list says otherwise
        if is_close:
            clusters[-1].append(high)
        else:
            clusters.append([high])
    return [cluster for cluster in clusters if len(cluster) > 1]


def _are_close(part: CertifiedPart, low: CertifiedPoint, high: CertifiedPoint, *, stands_out: bool) -> bool:
    step = _at(high) - _at(low)
    U = min(_U_along(part, low), _U_along(part, high))
    is_small = step <= max(_OF_VALUE * abs(_at(high)), _CLOSE_IN_U * U)
    return step <= U or (is_small and stands_out)


def _U_along(part: CertifiedPart, point: CertifiedPoint) -> float:
    """A point's U in the unit of the abscissa, or zero where the two are of different kinds."""
    assert part.abscissa
    unit = part.abscissa.unit
    if not part.is_like_result(unit):
        return 0.0
    return point.evaluated.U * part.output.unit.factor / unit.factor


def _along(part: CertifiedPart, value: float) -> str:
    assert part.abscissa
    return written(part.abscissa.unit.to_si(value), part.abscissa.unit, 9)


def _close_finding(part: CertifiedPart, clusters: list[list[CertifiedPoint]]) -> Finding:
    """One finding that names all such points, and gives both meanings of the first set."""
    first = clusters[0]
    names = [point.name for cluster in clusters for point in cluster]
    unit = part.output.unit.text
    mean = fmean(run for point in first for run in point.runs)
    return POINTS_CLOSE.at(
        first[0].where,
        CALIBRATION,
        part.output.id,
        points=first_of(names, MOST_NAMED),
        low=_along(part, _at(first[0])),
        high=_along(part, _at(first[-1])),
        apart=first_of([f"{point.printed_value:f} {unit}".strip() for point in first], MOST_NAMED),
        together=f"{to_match(mean, first[0].printed_U):f} {unit}".strip(),
    )


def _wide_findings(part: CertifiedPart, listed: Sequence[ListedPoint]) -> Iterator[Finding]:
    """A finding for each listed point whose runs may include those of an extra point nearby."""
    assert part.abscissa
    for point in part.points:
        if not (own := listed_at(listed, point.set_at, point.range)):
            continue
        if _is_wide(part, point, own):
            unit = part.abscissa.unit.difference()
            spread = written(unit.to_si(point.spread), unit, 3)
            yield LISTED_POINT_WIDE.at(
                point.where, CALIBRATION, part.output.id, point=point.name, listed=own.name, spread=spread
            )


def _is_wide(part: CertifiedPart, point: CertifiedPoint, own: ListedPoint) -> bool:
    """Whether the runs of a listed point span more than repeats do, or fall into two clusters."""
    value = own.proportional_value
    widest = _OF_ALLOWANCE * own.allowance
    widest_gap = _GAP_OF_ALLOWANCE * own.allowance
    if U := _U_along(part, point):
        widest = max(min(widest, _WIDE_IN_U * U), _HARMLESS_IN_U * U, _SETTING * value)
        widest_gap = max(min(widest_gap, _GAP_IN_U * U), _HARMLESS_IN_U * U)
    elif value:
        widest = max(widest, 2 * _SETTING * value)
        widest_gap = _GAP_OF_CONDITION * value
    return point.spread > widest or point.gap > widest_gap


def _twice_findings(part: CertifiedPart, listed: Sequence[ListedPoint]) -> Iterator[Finding]:
    """A finding for each point that is listed twice, as a closing zero is, and is stated once."""
    for point in part.points:
        own = listed_at(listed, point.set_at, point.range)
        if own and sum(own.place.is_near(other.place, 0) for other in listed) > 1:
            yield LISTED_TWICE.at(point.where, CALIBRATION, part.output.id, point=point.name, listed=own.name)
