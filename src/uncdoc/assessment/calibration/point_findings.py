"""What an assessor would query in the points of a certificate."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from uncdoc.assessment.calibration.results import CALIBRATION, MOST_NAMED, CertifiedPart, CertifiedPoint
from uncdoc.assessment.calibration.runs import Runs
from uncdoc.errors import Finding, first_of
from uncdoc.evaluation.engine import Engine, Variable
from uncdoc.evaluation.measurands import measurand_of
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Quantity, written
from uncdoc.findings import calibration as catalogue
from uncdoc.findings.entry import Entry
from uncdoc.gum.coverage import LOW_COVERAGE

_OVERRANGE = 1.2  # of a range: as far as most meters read
_OWN_ERROR = 1.05  # an indication at the very end of a range may pass it by the item's error
_FAR_APART = 0.25  # of a point's own value
_LEAST_APART = 0.05  # of all the points' values, so that a point at zero may scatter
_LEAST_KELVIN = 1.0  # since 0 °C may be the only point


def point_findings(part: CertifiedPart) -> Iterator[Finding]:
    """A finding for each kind of fault that some points have, which names those points."""
    points = part.points
    places = [point.at for point in points if point.at is not None]
    least = _LEAST_APART * (max(places, default=0) - min(places, default=0))
    if part.abscissa and part.abscissa.unit.is_degrees:
        least = max(least, _LEAST_KELVIN / part.abscissa.unit.factor)
    tests: list[tuple[Entry, Callable[[CertifiedPoint], object]]] = [
        (catalogue.OUTSIDE_SCOPE, lambda point: point.in_scope is False and part.spec.cmc != ()),
        (catalogue.SINGLE_RUN, lambda point: point.borrows_scatter),
        (catalogue.REPEATABILITY_ZERO, lambda point: point.borrows_zero),
        (catalogue.NO_REPEATABILITY, lambda point: point.s_from == "nowhere"),
        (catalogue.POINT_COVERAGE_LOW, lambda point: point.stated.probability < LOW_COVERAGE),
        (catalogue.POINT_UNCERTAINTY_ZERO, lambda point: not point.stated.U),
        (catalogue.POINT_SCATTERED, lambda point: point.spread > max(_FAR_APART * abs(point.at or 0), least)),
        (catalogue.NO_LIMIT, lambda point: part.spec.conformity and not point.decision),
    ]
    for entry, applies in tests:
        yield from _about(entry, part, [point for point in points if applies(point)])
    yield from _about(catalogue.POINT_NOT_REPEATED, part, part.not_repeated, by_label=True)
    for point in points:
        if part.abscissa and point.range and _is_set_beyond_range(part, point):
            at = written(part.abscissa.unit.to_si(point.set_at or 0.0), point.range.unit, 6)
            yield from _about(catalogue.BEYOND_RANGE, part, [point], at=at, range=point.range.text)
    uncertain = [point for point in points if _passes_blindly(point)]
    risk = max((point.decision.risk for point in uncertain if point.decision), default=0.0)
    yield from _about(catalogue.TOO_UNCERTAIN, part, uncertain, percent=100 * risk)


def _about(
    entry: Entry,
    part: CertifiedPart,
    points: Sequence[CertifiedPoint],
    *,
    by_label: bool = False,
    **fields: object,
) -> Iterator[Finding]:
    """One finding about these points, if there are any. `by_label` names them without their stage."""
    if points:
        names = [replace(point, stage="").name if by_label else point.name for point in points]
        yield entry.at(
            points[0].where, CALIBRATION, part.output.id, points=first_of(names, MOST_NAMED), **fields
        )


def indication_findings(
    engine: Engine, part: CertifiedPart, runs: Runs, members: list[list[int]]
) -> Iterator[Finding]:
    """A finding for each point's first run that shows more than its range can, if the point is within it."""
    indication = measurand_of(engine, part.output, part.spec).indication
    read = [variable for variable in runs.values if indication and variable in indication.carriers]
    for point, own in zip(part.points, members, strict=True):
        if not point.range or _is_set_beyond_range(part, point):
            continue
        alike = [variable for variable in read if variable.unit.dimension.matches(point.range.unit.dimension)]
        if len(alike) != 1:  # of a gross and a tare, neither is what the range holds
            continue
        for run in own:
            si = float(runs.values[alike[0]][run])
            if _is_beyond_range(part, point.range, si, _OWN_ERROR):
                shown = written(si, alike[0].unit, 9)
                in_run = replace(point, where=runs.where(run))
                entry = catalogue.SHOWN_BEYOND_RANGE
                yield from _about(entry, part, [in_run], shown=shown, range=point.range.text)
                break


def _is_set_beyond_range(part: CertifiedPart, point: CertifiedPoint) -> bool:
    if not (part.abscissa and point.range) or point.set_at is None:
        return False
    unit = part.abscissa.unit
    is_alike = point.range.unit.dimension.matches(unit.dimension)
    return is_alike and _is_beyond_range(part, point.range, unit.to_si(point.set_at), 1 + 1e-9)


def _is_beyond_range(part: CertifiedPart, own: Quantity, si: float, leeway: float) -> bool:
    """Whether a value lies beyond the item's range. A limit for that range with a 'to' says how far it reaches."""
    unit = own.unit
    at = unit.from_si(si)
    reach = _OVERRANGE * abs(own.number)
    for limit in part.spec.conformity.limits if part.spec.conformity else ():
        if limit.range and limit.to and math.isclose(limit.range.si, own.si):
            reach = max(reach, unit.from_si(limit.to.si))
    magnitude = at if unit.offset else abs(at)
    return magnitude > reach * leeway


def _passes_blindly(point: CertifiedPoint) -> bool:
    """Whether a point is accepted with a U of more than half the tolerance interval."""
    decision = point.decision
    if not (decision and decision.accepted):
        return False
    tolerance_interval = decision.upper - decision.lower
    return 0 < tolerance_interval < 2 * point.stated.U


def unlike_run_findings(
    engine: Engine, part: CertifiedPart, runs: Runs, members: list[list[int]]
) -> Iterator[Finding]:
    """Findings about runs on two ranges, or at two frequencies, that have been averaged into one point."""
    sides = measurand_of(engine, part.output, part.spec).sides
    abscissa = part.abscissa
    compared = {*sides.plus.carriers, *sides.minus.carriers} if sides else set()
    for variable, values in runs.values.items():
        is_abscissa = abscissa and (abscissa.budget, abscissa.name) == (variable.budget, variable.name)
        is_constant = variable.name in engine.budget(variable.budget).spec.constants
        if is_abscissa or variable in runs.derived or (variable in compared and not is_constant):
            continue
        numbers = variable.unit.from_si(values)
        is_setting = is_constant or _is_shown(part, variable)
        unlike = []
        for index, own in enumerate(members):
            if _differ(numbers[own], variable) and (is_setting or (sides and _are_settings(numbers[own]))):
                unlike.append(index)
        if unlike:
            first = values[members[unlike[0]]]
            yield from _about(
                catalogue.UNLIKE_RUNS,
                part,
                [part.points[index] for index in unlike],
                name=variable.name,
                low=written(first.min(), variable.unit, 6),
                high=written(first.max(), variable.unit, 6),
            )


def _is_shown(part: CertifiedPart, variable: Variable) -> bool:
    return any((shown.budget, shown.name) == (variable.budget, variable.name) for shown in part.shown)


def _differ(own: Array, variable: Variable) -> bool:
    spread = float(np.ptp(own))
    if variable.unit.is_degrees:
        return spread * variable.unit.factor > 10  # kelvin
    return spread > _FAR_APART * float(np.abs(own).max())


def _are_settings(own: Array) -> bool:
    """Whether the values look like settings, which repeat exactly and differ by a factor of two or more."""
    values, counts = np.unique(np.abs(own), return_counts=True)
    return bool(counts.min() > 1 and values[-1] >= 2 * values[0] > 0)
