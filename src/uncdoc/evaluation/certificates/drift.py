"""Drift, from the changes between an item's successive certificates."""

from dataclasses import replace
from functools import reduce

import numpy as np

from uncdoc.errors import Invalid, ProjectError, Where, nearest, quoted, refusal
from uncdoc.evaluation.certificates.applied import (
    CalibrationInterval,
    Certified,
    Values,
    as_figure,
    on_reading,
)
from uncdoc.evaluation.certificates.results import read_result
from uncdoc.evaluation.certificates.stated import CertificateResult
from uncdoc.evaluation.certificates.terms import ComputedTerm, direction
from uncdoc.evaluation.inputs.components import Component, reading_sign
from uncdoc.expression.calculus import scalar
from uncdoc.expression.tree import Array
from uncdoc.expression.units import written
from uncdoc.gum.distributions import RECTANGULAR
from uncdoc.gum.sources import Errors, Source
from uncdoc.project.load import Project


def with_history(certified: Certified, project: Project) -> Certified:
    """The applied result, with the intervals between its certificate and those that it supersedes."""
    history = []
    seen = set()
    newer = certified.stated
    while newer.certificate not in seen:
        spec = project.certificates[newer.certificate]
        if not spec.supersedes:
            break
        seen.add(newer.certificate)
        older = _previous(newer, project)
        start = project.certificates[older.certificate].calibration_date
        end = spec.calibration_date
        if not (start and end and start < end):
            raise refusal(
                spec.at("supersedes"),
                f"A drift needs '{older.certificate}' to be dated before '{newer.certificate}'.",
                "Give both their 'calibrated' or 'issued'.",
            )
        interval = CalibrationInterval(
            as_found=_alike(certified, as_found(newer, project)),
            as_left=_alike(certified, older),
            days=(end - start).days,
        )
        history.append(interval)
        newer = older
    if not history:
        raise Invalid(
            f"There is no earlier certificate than '{newer.certificate}' to estimate a drift from.",
            "Name it there with 'supersedes', or give the drift as a component.",
        )
    return replace(certified, history=tuple(history))


def as_found(stated: CertificateResult, project: Project) -> CertificateResult:
    """The result that holds the same figures before any adjustment. Without one, that is the result itself."""
    name = stated.spec.before_adjustment or stated.name
    results = project.certificates[stated.certificate].results
    if name not in results:
        raise refusal(
            stated.spec.at("before_adjustment"),
            f"The certificate has no result {quoted(name)}.",
            nearest(name, results) + "Name the result that holds the figures as found.",
        )
    return read_result(project, stated.certificate, name)


def _previous(stated: CertificateResult, project: Project) -> CertificateResult:
    """The result of the same name on the certificate that this one supersedes."""
    spec = project.certificates[stated.certificate]
    if f"certificates/{spec.supersedes}" in project.broken:
        raise ProjectError([])  # that file's own problems say why
    older = project.certificates.get(spec.supersedes)
    if not older or stated.name not in older.results:
        lacks = f"has no result '{stated.name}'" if older else "is not a certificate"
        raise refusal(
            spec.at("supersedes"),
            f"A drift is asked for, but {quoted(spec.supersedes)} {lacks}.",
            "Give the earlier certificate with a result of the same name.",
        )
    return read_result(project, spec.supersedes, stated.name)


def _alike(certified: Certified, stated: CertificateResult) -> Certified:
    """Another result, applied to the same input."""
    figure = certified.stated.figure
    if not stated.figure or (certified.as_stated and stated.figure != figure):
        raise Invalid(
            f"A drift is asked for, but '{stated.id}' states no {figure or 'correction'}.",
            "Add it, or give the drift as a component.",
        )
    if certified.as_stated:
        return replace(as_figure(stated, certified.unit, certified.condition), reading=certified.reading)
    return on_reading(stated, certified.unit, certified.reading, certified.condition)


def drift_days(certified: Certified, project: Project) -> int:
    """The period that a drift is for: the certificate's validity, or else the last interval."""
    spec = project.certificates[certified.stated.certificate]
    start = spec.calibration_date
    end = spec.valid_until
    if start and end and end > start:
        return (end - start).days
    return certified.history[0].days


def drift_term(certified: Certified, project: Project, where: Where) -> ComputedTerm:
    """The fastest change seen, over this certificate's period of validity, as the half-width of a rectangle."""
    stated = certified.stated
    history = certified.history
    days = drift_days(certified, project)
    sign = None
    if certified.is_relative or (stated.points and not certified.as_stated):
        sign = reading_sign(certified.unit, stated.spec.follows_sign, is_gain=certified.is_relative)

    def half_width(reading: Array, values: Values) -> Array:
        rates = []
        for interval in history:
            change = interval.as_found.estimate(reading, values) - interval.as_left.estimate(reading, values)
            rates.append(np.abs(change) / interval.days)
        return np.asarray(reduce(np.maximum, rates) * days)

    component = Component(
        name="drift",
        where=where,
        distribution=RECTANGULAR.name,
        given=written(float(half_width(scalar(certified.reading), {})), certified.unit.difference(), 3),
        read_as=f"over {days} days",
        divisor=RECTANGULAR.divisor,
        divisor_text=RECTANGULAR.divisor_text,
        source=stated.certificate,
        description=f"fastest change between {len(history) + 1} calibrations",
        instrument=certified.instrument,
        sign=sign,
    )
    source = Source(f"{stated.source_id}:drift", RECTANGULAR.name)
    way = direction(certified)

    def errors(reading: Array, values: Values) -> Errors:
        return {source: way * half_width(reading, values) / component.divisor}

    return ComputedTerm(component, errors)
