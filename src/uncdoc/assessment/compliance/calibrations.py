"""Limits on error, linearity and repeatability, judged from a certificate's own points."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from uncdoc.amounts.amount import Amount
from uncdoc.amounts.meaning import Beside
from uncdoc.amounts.reader import AmountReader
from uncdoc.assessment.compliance.calibration_points import Points, read_calibration
from uncdoc.assessment.compliance.judgement import Outcome, verdict_of
from uncdoc.assessment.compliance.margins import Margin
from uncdoc.assessment.compliance.rules import Rule, caveats, find_rule, limit_text
from uncdoc.errors import Invalid, ProjectError, located
from uncdoc.evaluation.certificates.results import CertificateResult, find_result, point_in, read_result
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Unit, parse_unit
from uncdoc.project.load import Project
from uncdoc.project.spec.compliance import RequirementSpec

FIGURE_NAMES = {
    "error": "error",
    "linearity": "linearity",
    "step": "step between neighbouring errors",
    "repeatability": "repeatability",
    "random-uncertainty": "random uncertainty",
    "certified-uncertainty": "uncertainty",
    "uncertainty": "uncertainty",
}
_PERCENT = parse_unit("%")
_ROUNDING = 1e-9  # an error is a difference of two readings, and has their rounding


@dataclass(frozen=True)
class JudgedPoint:
    """A figure of the certificate beside its limit. The margin's U holds the figure's magnitude."""

    at: str  # the point, or the range
    comparison: Margin
    runs: int = 0  # whose scatter gives a random uncertainty
    certified_U: float = 0.0  # of an error, where the certificate states it

    @property
    def is_close(self) -> bool:
        """Whether it is within its limit by less than the certificate's own uncertainty."""
        margin = self.comparison.limit - self.comparison.U
        return self.comparison.within and margin < self.certified_U * (1 - _ROUNDING)


@dataclass(frozen=True)
class JudgedCalibration:
    """A requirement on a certificate, with its figures and its verdict."""

    id: str
    spec: RequirementSpec
    rule: Rule
    stated: CertificateResult  # the one that is judged: as found, where the rule asks for that
    unit: Unit  # of the figures
    points: tuple[JudgedPoint, ...]
    caveats: tuple[str, ...]

    @property
    def worst(self) -> JudgedPoint:
        """The figure that takes up most of its limit."""
        return max(self.points, key=lambda point: point.comparison.used)

    @property
    def deciding(self) -> Margin:
        """That figure beside its limit."""
        return self.worst.comparison

    @property
    def verdict(self) -> Outcome:
        """Whether the requirement is met."""
        return verdict_of(self.deciding, self.caveats)

    @property
    def figure_name(self) -> str:
        """What the rule limits, in words."""
        return FIGURE_NAMES[self.rule.spec.kind]


def judge_calibration(name: str, spec: RequirementSpec, project: Project) -> JudgedCalibration:
    """One requirement on a certificate, judged. `name` is the id of its verdict."""
    with located(spec.at("rule")):
        rule = find_rule(project, spec.rule)
        text = limit_text(spec, rule)
        if rule.spec.period:
            raise Invalid(f"The rule {rule.id} limits the quantity of a period.", "Judge a 'total' by it.")
    stated = find_result(project, spec.certificate, spec.at("certificate"))
    found = stated.spec.before_adjustment
    with located(spec.at("certificate")):
        if rule.spec.as_found and found:
            if found not in project.certificates[stated.certificate].results:
                raise Invalid(
                    f"'{stated.id}' names no result as its figures before adjustment.", "Correct it."
                )
            stated = read_result(project, stated.certificate, found)
        points = read_calibration(stated)
        reasons = caveats(rule, points.unit, None, on_certificate=True)
        reader = AmountReader(Beside(points.unit), float(points.references[-1]))
        limit = reader.read(text)
        judged: list[JudgedPoint] = []
        is_relative = limit.gain_of is not None
        for zone, own in _zones(spec, rule, points, limit, reader):
            judged += _compare(rule, zone, own, is_relative)
        if not judged:
            raise Invalid(f"'{stated.id}' has too few points for the rule {rule.id}.", "Add the others.")
    if all(point.comparison.within for point in judged):
        reasons += _shortfalls(spec, rule, points)
    elif rule.spec.kind == "random-uncertainty" and stated.figure and not points.has_runs:
        reasons.append("The certificate's uncertainty may hold more than the random part.")
    elif rule.spec.limit_below and not spec.transition:
        reasons.append("No transition flow rate is given, so the narrower limit is applied to every point.")
    unit = _PERCENT if is_relative else points.unit.difference()
    return JudgedCalibration(
        id=name, spec=spec, rule=rule, stated=stated, unit=unit, points=tuple(judged), caveats=tuple(reasons)
    )


def _zones(
    spec: RequirementSpec, rule: Rule, points: Points, limit: Amount, reader: AmountReader
) -> Iterator[tuple[Points, Amount]]:
    """The points from the transition flow rate up, and those below it, each with their limit."""
    if not (spec.transition and rule.spec.limit_below):
        yield points, limit
        return
    with located(spec.at("transition")):
        transition = point_in(spec.transition, points.axis, "The transition flow rate")
    is_below = points.positions < transition * (1 - _ROUNDING)
    for kept, own in ((~is_below, limit), (is_below, reader.read(rule.spec.limit_below))):
        if kept.any():
            yield replace(points, kept=kept), own


def _shortfalls(spec: RequirementSpec, rule: Rule, points: Points) -> Iterator[str]:
    """Why points that are all within the limit do not show that the rule is met."""
    wanted = rule.spec
    count = len(points.groups())
    if wanted.kind == "repeatability":
        count = min(map(len, points.runs()))
    if count < wanted.least_points:
        yield f"The rule asks for {wanted.least_points} points or runs, and the certificate has {count}."
    low, high = np.abs(points.positions).min(), np.abs(points.positions).max()
    if wanted.least_ratio and high < wanted.least_ratio * low * (1 - _ROUNDING):
        yield f"The rule asks for a range of {wanted.least_ratio:g}:1, and the points span {high / low:.3g}:1."
    fraction = wanted.transition_share
    if fraction and spec.transition and spec.transition.si > fraction * high * (1 + _ROUNDING):
        yield f"The transition flow rate is above {100 * fraction:g} % of the highest calibrated flow rate."


def _compare(rule: Rule, points: Points, limit: Amount, is_relative: bool) -> Iterator[JudgedPoint]:
    """Each figure beside its limit: in per cent where the limit is relative, and otherwise in the reading's unit."""
    base = np.full(len(points.references), points.unit.factor)
    if is_relative:
        base = np.abs(points.references - points.unit.offset) / 100
        points = replace(points, kept=points.kept & (base > 0))
    with np.errstate(all="ignore"):
        limits = np.broadcast_to(limit.at(points.references, {}), base.shape) / base
        figures = list(_FIGURES[rule.spec.kind](points, base, rule)) if points.kept.any() else []
        certified = _uncertainties_of_errors(points, base, rule)
    is_from_scatter = rule.spec.kind == "random-uncertainty" and points.has_runs
    for at, rows, figure in figures:
        least = float(limits[rows].min())
        magnitude = least if abs(abs(figure) - least) < _ROUNDING * least else abs(figure)
        yield JudgedPoint(
            at=at,
            comparison=Margin(value=figure, U=magnitude, k=np.nan, limit=least),
            runs=len(rows) if is_from_scatter else 0,
            certified_U=certified.get(at, 0.0),
        )


def _uncertainties_of_errors(points: Points, base: Array, rule: Rule) -> dict[str, float]:
    """The certificate's U at each point, for a rule on errors."""
    if rule.spec.kind == "error":
        with suppress(Invalid, ProjectError):  # an error can be judged without one
            return {figure.at: figure.value for figure in _uncertainties(points, base, rule)}
    return {}


class _Figure(NamedTuple):
    """One figure of a certificate, such as an error or a linearity."""

    at: str  # where it holds
    rows: Array  # the points that it comes from
    value: float  # over `base`


def _errors(points: Points, base: Array, rule: Rule) -> Iterator[_Figure]:
    errors = points.errors() / base
    for rows in points.groups():
        yield _Figure(points.name(rows), rows, float(errors[rows].mean()))


def _means(points: Points, base: Array) -> list[float]:
    deviations = points.deviations() / base
    return [float(deviations[rows].mean()) for rows in points.groups()]


def _linearity(points: Points, base: Array, rule: Rule) -> Iterator[_Figure]:
    means = _means(points, base)
    rows = np.flatnonzero(points.kept)
    if len(means) > 1:
        yield _Figure(points.name(rows), rows, max(means) - min(means))


def _steps(points: Points, base: Array, rule: Rule) -> Iterator[_Figure]:
    means = _means(points, base)
    groups = points.groups()
    for index in range(1, len(groups)):
        rows = np.concatenate(groups[index - 1 : index + 1])
        yield _Figure(points.name(rows), rows, means[index] - means[index - 1])


def _repeatability(points: Points, base: Array, rule: Rule) -> Iterator[_Figure]:
    for rows in points.runs():
        if len(rows) > 1:
            deviations = points.deviations()[rows]
            yield _Figure(points.name(rows), rows, float(np.ptp(deviations) / base[rows].min()))


def _uncertainties(points: Points, base: Array, rule: Rule) -> Iterator[_Figure]:
    expanded = points.standard_uncertainties() * rule.factor(points.stated.dof) / base
    for rows in points.groups():
        yield _Figure(points.name(rows), rows, float(expanded[rows].max()))


def _random_uncertainties(points: Points, base: Array, rule: Rule) -> Iterator[_Figure]:
    """The expanded uncertainty of the mean of the runs at each point, or else what the certificate states."""
    if not points.has_runs:
        yield from _uncertainties(points, base, rule)
        return
    deviations = points.deviations() / base
    for rows in points.groups():
        if len(rows) < 2:
            raise Invalid(f"The point {points.name(rows)} has one run only.", "Add the others.")
        of_mean = deviations[rows].std(ddof=1) / np.sqrt(len(rows))
        yield _Figure(points.name(rows), rows, float(rule.factor(len(rows) - 1) * of_mean))


_FIGURES: Mapping[str, Callable[[Points, Array, Rule], Iterator[_Figure]]] = {
    "error": _errors,
    "linearity": _linearity,
    "step": _steps,
    "repeatability": _repeatability,
    "random-uncertainty": _random_uncertainties,
    "certified-uncertainty": _uncertainties,
    "uncertainty": _uncertainties,
}
