"""What a total may have taken otherwise than was meant. Where there are two meanings, a finding gives both."""

from collections.abc import Iterator

import numpy as np

from uncdoc.assessment.compliance.totals.data import DAY
from uncdoc.assessment.compliance.totals.faults import Faults
from uncdoc.assessment.compliance.totals.summing import Summed, Summer
from uncdoc.errors import Finding
from uncdoc.evaluation.certificates.labels import certificate_label
from uncdoc.expression.units import Unit, parse_unit, written
from uncdoc.findings import compliance as catalogue
from uncdoc.findings.entry import Part
from uncdoc.gum.coverage import MATERIAL
from uncdoc.gum.propagation import standard_uncertainty
from uncdoc.project.spec.compliance import TotalSpec


def queries(spec: TotalSpec, summer: Summer, summed: Summed, unit: Unit, faults: Faults) -> Iterator[Finding]:
    """Findings about unused columns, unknown events, zero flows, long days and lapsed certificates."""
    concerns = Part.TOTAL.named(faults.total)
    totals = summer.engine.project.spec.totals.values()
    if sum(other.columns is spec.columns for other in totals) == 1:
        for variable in summer.runs.unreached():
            feed = summer.data.feeds[variable]
            fields = {"column": feed.column.heading, "name": variable.name, "result": summer.output}
            yield catalogue.COLUMN_UNUSED.at(feed.spec.where, concerns, **fields)
    for source in summed.sums.errors:
        component = summed.named[source].component
        if component.new_at and component.new_at not in spec.events:
            yield catalogue.EVENT_UNKNOWN.at(
                component.where,
                concerns,
                component=component.name,
                event=component.new_at,
                total=faults.total,
            )
    yield from _zero_errors(summer, summed, unit, faults)
    yield from _replaced_roots(summer, faults)
    yield from _long_days(spec, summer, summed, unit, faults)
    yield from _lapses(summer, concerns)


def _zero_errors(summer: Summer, summed: Summed, unit: Unit, faults: Faults) -> Iterator[Finding]:
    """Lasting errors that are counted at zero flow, since no cutoff says that the run is shut."""
    runs = summer.runs
    zero = [variable for variable in runs.flows if np.any(summer.data.feeds[variable].values == 0)]
    cut = runs.setting(zero).cut
    uncut = [flow for flow in zero if flow not in cut and not summer.rows.fails_at_zero(flow)]
    if not uncut:
        return
    sums = summed.sums
    shut = summer.summed(None, all_cut=True).sums
    lasting = {source: error for source, error in shut.errors.items() if source not in sums.random}
    taken = np.atleast_1d(standard_uncertainty(sums.errors, sums.correlations))
    other = np.atleast_1d(standard_uncertainty({**sums.errors, **lasting}, sums.correlations))
    excess = np.where(other > 0, taken - (1 + MATERIAL) * other, 0)
    worst = int(np.argmax(excess))
    if excess[worst] > 0:
        yield faults.at_heading(
            catalogue.ZERO_FLOW_UNCERTAIN,
            column=summer.data.feeds[uncut[0]].column.heading,
            taken=written(taken[worst], unit, 3),
            other=written(other[worst], unit, 3),
        )


def _replaced_roots(summer: Summer, faults: Faults) -> Iterator[Finding]:
    """Replaced zeros at which the model has no slope to carry their uncertainty."""
    for variable in summer.runs.doubted:
        rows = np.flatnonzero(summer.runs.guessed_zeros(variable))
        if rows.size and summer.rows.fails_at_zero(variable):
            column = summer.data.feeds[variable].column.heading
            yield faults.about(catalogue.REPLACED_AT_ROOT, rows, column=column)


def _long_days(
    spec: TotalSpec, summer: Summer, summed: Summed, unit: Unit, faults: Faults
) -> Iterator[Finding]:
    if spec.daily or not (spec.interval and spec.interval.si == DAY) or np.all(summer.weights == 1):
        return
    is_daily = any(_is_per_day(feed.unit) for feed in summer.data.feeds.values())
    places = np.flatnonzero((summer.weights != DAY) & (np.abs(summed.values) > 0))
    if is_daily and places.size:
        rate = summed.values[places[0]]
        seconds = summer.weights[places[0]]
        yield faults.about(
            catalogue.DAY_LENGTH,
            summer.timeline.rows[places],
            taken=written(rate * seconds, unit, 7),
            other=written(rate * DAY, unit, 7),
        )


def _is_per_day(unit: Unit) -> bool:
    return any(power == -1 and parse_unit(symbol).factor == DAY for symbol, power in unit.parts)


def _lapses(summer: Summer, concerns: str) -> Iterator[Finding]:
    """Findings about the dates of certificates that only the rows use. Traceability checks those that are cited."""
    project = summer.engine.project
    for name, days in summer.calibrations.days.items():
        spec = project.certificates[name]
        if name in summer.calibrations.cited or not days:
            continue
        fields = {"certificate": certificate_label(project, name), "first": days[0], "last": days[1]}
        if spec.calibration_date and days[0] < spec.calibration_date:
            yield catalogue.USED_TOO_EARLY.at(spec.where, concerns, name, day=spec.calibration_date, **fields)
        if spec.valid_until and days[1] > spec.valid_until:
            yield catalogue.USED_TOO_LATE.at(
                spec.at("valid_until"), concerns, name, day=spec.valid_until, **fields
            )
