"""How each standard has moved between its calibrations, and whether its budgets allowed for that."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

import numpy as np

from uncdoc.assessment.traceability.chain import Chain
from uncdoc.errors import Finding, Invalid, ProjectError
from uncdoc.evaluation.certificates.drift import as_found
from uncdoc.evaluation.certificates.labels import certificate_label
from uncdoc.evaluation.certificates.results import CertificateResult, read_result
from uncdoc.evaluation.certificates.uncertainties import least_share, quantity_unit, standard_uncertainties
from uncdoc.evaluation.engine import Engine
from uncdoc.evaluation.inputs.input import Input
from uncdoc.evaluation.state import State
from uncdoc.expression.dimension import NUMBER
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Unit, written
from uncdoc.findings import traceability as catalogue
from uncdoc.findings.entry import Part
from uncdoc.gum.propagation import standard_uncertainty
from uncdoc.project.load import Project

_COVERAGE = 2
_DRIFT = re.compile(r"(?i)drift|stabil")


@dataclass(frozen=True)
class Recalibration:
    """One calibration of a standard: its figures in SI, at each place where the history is followed."""

    stated: CertificateResult
    day: date
    found: Array
    left: Array
    U: Array  # for k = 2; NaN where it cannot be told

    @property
    def was_adjusted(self) -> bool:
        """Whether the standard was adjusted, so that it was left otherwise than it was found."""
        return bool(self.stated.spec.before_adjustment)


@dataclass(frozen=True)
class History:
    """One result of a standard through its calibrations, oldest first."""

    calibrations: tuple[Recalibration, ...]
    unit: Unit  # of the figures
    places: tuple[str, ...]  # of the latest table; one empty text for a single figure

    @property
    def latest(self) -> CertificateResult:
        """What its latest certificate states."""
        return self.calibrations[-1].stated

    @property
    def changes(self) -> Array:
        """How far it moved from as left to as found: a row for each interval, and a column for each place."""
        return np.array([np.abs(new.found - old.left) for old, new in pairwise(self.calibrations)])


@dataclass(frozen=True)
class _Places:
    """Where a history is followed."""

    x: Array  # in the tables
    texts: tuple[str, ...]
    unit: Unit | None  # of the standard's readings, where that is known
    readings: Array | None  # SI


def follow_standards(engine: Engine, chain: Chain) -> tuple[tuple[History, ...], list[Finding]]:
    """The history of each standard, and a finding for each that moved too far before a certificate in use.

    A job has neither: its results rest on the certificate in force, whatever came before it.
    """
    project = engine.project
    histories = []
    findings: list[Finding] = []
    if project.folder.job:
        return (), []
    for name, spec in project.certificates.items():
        if name not in chain.live or spec.supersedes not in project.certificates:
            continue
        as_found_only = {result.before_adjustment for result in spec.results.values()}
        for result in (key for key in spec.results if key not in as_found_only):
            with suppress(Invalid, ProjectError):  # reported with the register
                line = _line(project, name, result)
                inputs = _inputs(engine, chain, line)
                places = _places(line, project, inputs)
                if len(line) > 1 and places.texts:
                    history = _history(line, project, places)
                    findings += _moved(history, project, places, inputs)
                    if name not in chain.successors:
                        histories.append(history)
    return tuple(histories), findings


def _line(project: Project, name: str, result: str) -> list[CertificateResult]:
    """A result and those before it, oldest first, as far back as they can be compared."""
    latest = read_result(project, name, result)
    line: list[CertificateResult] = []
    before = date.max
    while (spec := project.certificates.get(name)) and result in spec.results:
        stated = read_result(project, name, result)
        day = spec.calibration_date
        if not day or day >= before:
            break
        if not (_is_alike(stated, latest) and _is_alike(as_found(stated, project), latest)):
            break
        line.insert(0, stated)
        name = spec.supersedes
        before = day
    return line


def _is_alike(one: CertificateResult, other: CertificateResult) -> bool:
    if not (one.figure and other.figure) or (one.figure == "value") != (other.figure == "value"):
        return False
    if one.span and other.span and not one.span[1].unit.dimension.matches(other.span[1].unit.dimension):
        return False
    return not (one.y.any() and other.y.any()) or one.unit.dimension.matches(other.unit.dimension)


def _inputs(engine: Engine, chain: Chain, line: Sequence[CertificateResult]) -> list[tuple[Input, State]]:
    """The inputs that take this result from any of the certificates, or type their figures from one.

    Where there is none, an input that takes one standard of a set stands for the others.
    """
    own = []
    of_the_set = []
    for stated in line:
        for use in chain.uses[stated.certificate]:
            state = engine.nominal[use.budget]
            item = state.budget.inputs.get(use.name)
            if not item:
                continue
            if not item.certified or item.certified.stated.name == stated.name:
                own.append((item, state))
            elif item.certified.as_stated and _is_alike(item.certified.stated, stated):
                of_the_set.append((item, state))
    return own or of_the_set


def _places(
    line: Sequence[CertificateResult], project: Project, inputs: Sequence[tuple[Input, State]]
) -> _Places:
    """The latest table's points within the range of the one before; for one figure, the top of its range."""
    if len(line) < 2:
        return _Places(np.zeros(0), (), None, None)
    old = line[-2]
    new = as_found(line[-1], project)
    table = new if new.points else old
    if table.points:
        inside = np.ones(len(table.x), dtype=bool)
        if old.span:
            margin = 0.01 * (old.span[1].si - old.span[0].si)
            inside = (old.span[0].si - margin <= table.x) & (table.x <= old.span[1].si + margin)
        texts = tuple(
            point.x.text for point, is_inside in zip(table.points, inside, strict=True) if is_inside
        )
        x = table.x[inside]
    else:
        texts = ("",)
        x = np.array([old.span[1].si if old.span else 0.0])
    unit = quantity_unit(line[-1]) or quantity_unit(old)
    span = table.span or old.span
    if old.figure == "value":
        return _Places(x, texts, old.unit, _figures(old, x, old))
    if unit and span and span[1].unit.dimension.matches(unit.dimension):
        return _Places(x, texts, span[1].unit, x)
    for item, _ in inputs:
        if item.certified and not item.certified.as_stated:
            return _Places(x, texts, item.unit, np.full(len(x), item.certified.reading))
    return _Places(x, texts, unit, None)


def _figures(stated: CertificateResult, x: Array, like: CertificateResult) -> Array:
    """A result's figures, interpolated at `x`: as errors or as corrections, whichever `like` states."""
    if (
        stated.figure == "value"
        and stated.points
        and stated.points[0].x.unit.dimension.matches(stated.unit.dimension)
    ):
        return np.asarray(x + np.interp(x, stated.x, stated.y - stated.x))
    sign = 1 if stated.figure == like.figure else -1
    return np.asarray(sign * np.interp(x, stated.x, stated.y))


def _in_figures(amount: Array, unit: Unit, places: _Places) -> Array:
    """An amount in the readings' unit, converted to that of the figures, which may be relative to the reading."""
    assert places.unit is not None
    if unit.dimension.matches(places.unit.dimension):
        return amount
    if unit.dimension != NUMBER or places.readings is None:
        return np.full(len(places.x), np.nan)
    whole = np.abs(places.readings - places.unit.offset)
    return np.asarray(amount / np.where(whole > 0, whole, np.nan))


def _expanded(stated: CertificateResult, unit: Unit, places: _Places) -> Array:
    if places.unit:
        # Without readings, only an uncertainty that is the same everywhere can be known.
        at = np.array([1.0, 2.0]) if places.readings is None else places.readings
        u = standard_uncertainties(stated, places.unit, at)
        if u is not None and places.readings is None:
            u = np.full(len(places.x), u[0] if u[0] == u[1] else np.nan)
        if u is not None:
            return _COVERAGE * _in_figures(u, unit, places)
    relative = least_share(stated) if unit.dimension == NUMBER else 0.0
    return np.full(len(places.x), _COVERAGE * relative or np.nan)


def _history(line: Sequence[CertificateResult], project: Project, places: _Places) -> History:
    latest = line[-1]
    units = []
    for stated in reversed(line):
        units += [one.unit for one in (stated, as_found(stated, project)) if one.unit.parts]
    unit = units[0] if units else latest.unit
    calibrations = []
    for stated in line:
        calibration = Recalibration(
            stated=stated,
            day=project.certificates[stated.certificate].calibration_date or date.min,
            found=_figures(as_found(stated, project), places.x, latest),
            left=_figures(stated, places.x, latest),
            U=_expanded(stated, unit, places),
        )
        calibrations.append(calibration)
    return History(tuple(calibrations), unit if latest.figure == "value" else unit.difference(), places.texts)


def _moved(
    history: History, project: Project, places: _Places, inputs: Sequence[tuple[Input, State]]
) -> Iterator[Finding]:
    """A finding if the last change is more than the two calibrations and the allowance for drift explain."""
    old, new = history.calibrations[-2:]
    allowances = [_drift_allowed(history, places, item, state) for item, state in inputs]
    drift = np.min(allowances, axis=0) if allowances else np.zeros(len(places.x))
    uncertainty = np.hypot(old.U, np.where(np.isnan(new.U), old.U, new.U))
    change = history.changes[-1]
    excess = np.nan_to_num(change - (uncertainty + drift) * (1 + 1e-9), nan=-1.0)
    worst = int(np.argmax(excess))
    if excess[worst] <= 0:
        return
    name = new.stated.certificate
    unit = history.unit.difference()
    place = history.places[worst]
    yield catalogue.MOVED.at(
        new.stated.spec.where,
        Part.CERTIFICATE.named(name),
        certificate=certificate_label(project, name),
        id=name,
        result=f"'{new.stated.name}' at {place}" if place else f"'{new.stated.name}'",
        change=written(float(change[worst]), unit, 3),
        since=old.day,
        uncertainty=written(float(uncertainty[worst]), unit, 2),
        drift=written(float(drift[worst]), unit, 2),
    )


def _drift_allowed(history: History, places: _Places, item: Input, state: State) -> Array:
    """What one input allows: its components for drift, and with 'drift: true' the fastest earlier change."""
    count = len(places.x)
    allowed = np.zeros(count)
    if item.certified and item.certified.history:
        days = np.array([(new.day - old.day).days for old, new in pairwise(history.calibrations)])
        if len(days) == 1:
            return np.full(count, np.inf)  # the first interval is what sets the drift
        allowed += np.max(history.changes[:-1] / days[:-1, np.newaxis], axis=0) * days[-1]
    is_reading = places.unit is not None and item.unit.dimension.matches(places.unit.dimension)
    for term, nominal in zip(item.terms, state.terms[item.name], strict=True):
        component = term.component
        is_estimated = any(source.id.endswith(":drift") for source in nominal)
        if is_estimated or not _DRIFT.search(f"{component.name} {component.description}"):
            continue
        errors = nominal
        if is_reading and places.readings is not None and not (item.certified and item.certified.as_stated):
            errors = term.errors(places.readings, {**state.values, item.name: places.readings})
        # A standard uncertainty is no limit, so it is expanded as a certificate's is.
        amount = standard_uncertainty(errors, {}) * (
            component.divisor if component.divisor > 1 else _COVERAGE
        )
        allowed += _in_figures(amount, history.unit, places) if is_reading else amount
    return allowed
