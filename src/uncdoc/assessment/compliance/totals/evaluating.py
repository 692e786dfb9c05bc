"""From operating data to a total: read the rows, lay them out in time, evaluate and sum."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from datetime import date, datetime, timedelta

import numpy as np

from uncdoc.assessment.compliance.contributors import Origin, by_row, contributors
from uncdoc.assessment.compliance.totals.data import DAY, Data, read_data
from uncdoc.assessment.compliance.totals.faults import Faults, differing
from uncdoc.assessment.compliance.totals.outliers import Outliers
from uncdoc.assessment.compliance.totals.quantity import is_flow, total_unit
from uncdoc.assessment.compliance.totals.queries import queries
from uncdoc.assessment.compliance.totals.rows import Rows
from uncdoc.assessment.compliance.totals.shut import ShutRuns
from uncdoc.assessment.compliance.totals.summing import Summer
from uncdoc.assessment.compliance.totals.sums import Sums
from uncdoc.assessment.compliance.totals.timeline import HOUR, Timeline, lay_out
from uncdoc.assessment.compliance.totals.total import Period, Total
from uncdoc.assessment.compliance.totals.undeclared import days_of_long_delivery, undeclared_findings
from uncdoc.assessment.compliance.totals.validity import Breaches
from uncdoc.errors import Finding, Invalid, ProjectError, located, refusal
from uncdoc.evaluation.checks.units import UnitUse, homonym_findings
from uncdoc.evaluation.engine import Engine, Variable
from uncdoc.evaluation.outputs import Output
from uncdoc.evaluation.points.operating import OperatingPoints, Purpose
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Unit, written
from uncdoc.findings import compliance as catalogue
from uncdoc.findings.budgets import SIGN_UNCLEAR
from uncdoc.findings.entry import Occasion, Part
from uncdoc.gum.coverage import MATERIAL
from uncdoc.gum.propagation import standard_uncertainty
from uncdoc.gum.sources import Source
from uncdoc.project.spec.budget import CoverageSpec
from uncdoc.project.spec.compliance import TotalSpec
from uncdoc.project.tables.column import abridged

_NOTICEABLE = 0.14  # of u: in quadrature, a smaller error moves it by less than 1 %


def evaluate_total(name: str, spec: TotalSpec, engine: Engine) -> Total:
    """One total: its rows read, placed in time, evaluated and summed, with the findings about them."""
    with located(spec.at("output")):
        output = engine.output(spec.output)
    with located(spec.at("unit" if spec.unit else "output")):
        unit, from_rate = total_unit(output, spec.unit)
    if from_rate and not spec.interval:
        raise Invalid(f"{output.id} is a rate, and rows have no duration.", "Add, say, 'interval: 1 h'.")
    occasion = Occasion("In the operating data", Part.TOTAL.named(name))
    operating = OperatingPoints(engine, [output], Purpose.ROWS, occasion, spec.at("columns"))
    data = read_data(spec, operating)
    runs = ShutRuns(Rows(engine, output, data.feeds), data.feeds)
    excused = runs.excuse_cells()
    unreadable = data.unreadable
    if len(unreadable) + len(data.bounding) == len(data.lines):
        raise ProjectError(abridged(sorted(unreadable.values())))
    timeline = lay_out(data, spec)
    breaches = Breaches(operating)
    summer = Summer(spec, data, timeline, runs, _weights(spec, timeline, from_rate))
    summed = summer.summed(breaches)
    sums = summed.sums
    values = summed.values
    undefined = [row for row in timeline.rows[np.isnan(values)].tolist() if row not in unreadable]
    cause = _why_undefined(engine, output, data, min(undefined)) if undefined else ""
    if np.isnan(values).all():
        raise refusal(spec.at("columns"), f"The model has no value in any row. {cause}", "Check the units.")
    # The distribution of a sum over rows is not that of one row, so k comes from Student's t.
    coverage = engine.budget(output.budget).coverage.model_copy(update={"distribution": "t"})
    named = summed.named
    faults = Faults(name, data)
    left_out: dict[str, Collection[int]] = {
        "unreadable": unreadable,
        "duplicate": timeline.duplicates,
        "undefined": undefined,
    }
    unnumbered = _unnumbered(data, runs)
    if unnumbered:
        left_out["unnumbered"] = unnumbered
    long_days = days_of_long_delivery(spec, data, timeline)
    periods = _periods(
        sums, values, data=data, timeline=timeline, unit=unit, coverage=coverage, named=by_row(engine, named)
    )
    total = Total(
        id=name,
        spec=spec,
        output=output,
        unit=unit,
        from_rate=from_rate,
        coverage=coverage,
        variables=_extremes(data, timeline.rows[np.abs(values) > 0], excused),
        columns={variable: feed.spec for variable, feed in data.feeds.items()},
        replaced=_replaced_lines(data, timeline.rows[~np.isnan(values)]),
        certificates=summer.calibrations.days,
        events={event: len(spells.period) for event, spells in summer.spells.items()},
        is_long_delivery=bool(long_days),
        rows=len(data.lines),
        span=timeline.span,
        days=_days(data, timeline),
        left_out={why: tuple(data.lines[sorted(rows)].tolist()) for why, rows in left_out.items()},
        gaps=timeline.gaps,
        sums=sums,
        periods=tuple(periods),
        findings=(),
        round_up=engine.budget(output.budget).round_up,
    )
    findings = [
        *faults.unreadable(),
        *faults.undefined(undefined, cause),
        *faults.in_time(timeline, bool(spec.time_zone)),
        *faults.outside(breaches),
        *operating.findings,
        *_random_findings(total, named, engine),
        *_sign_findings(total, named),
        *faults.counters(),
        *homonym_findings(_units_written(total, data), Part.TOTAL.named(name)),
        *Outliers(summer, values, excused, unit, faults).findings(),
        *undeclared_findings(spec, summer, excused, faults),
        *queries(spec, summer, summed, unit, faults),
    ]
    if unnumbered:
        findings.append(faults.about(catalogue.ROW_UNNUMBERED, unnumbered))
    if long_days:
        findings.append(faults.at_heading(catalogue.LONG_DELIVERY, days=long_days))
    return replace(total, findings=tuple(findings))


def _replaced_lines(data: Data, counted: Array) -> dict[Variable, tuple[int, ...]]:
    """For each column that has a replacement, the lines of the counted rows that use it."""
    lines = {}
    for variable, feed in data.feeds.items():
        if feed.spec.replacement:
            rows = counted[feed.replaced[counted]]
            lines[variable] = tuple(data.lines[rows].tolist())
    return lines


def _units_written(total: Total, data: Data) -> list[UnitUse]:
    uses = [(feed.spec.column, feed.unit, feed.spec.where) for feed in data.feeds.values()]
    if total.spec.unit:
        uses.append((total.id, total.spec.unit, total.spec.at("unit")))
    return uses


def _weights(spec: TotalSpec, timeline: Timeline, from_rate: bool) -> Array:
    """How many times each row counts."""
    if spec.daily and not (spec.interval and spec.interval.si == DAY):
        raise refusal(spec.at("daily"), "'daily' is for rows that last a day.", "Remove it.")
    if not from_rate:
        return np.ones(len(timeline.rows))
    return np.full(len(timeline.rows), DAY) if spec.daily == "quantity" else timeline.seconds


def _unnumbered(data: Data, runs: ShutRuns) -> list[int]:
    """The rows that belong to no cargo, although something may have flowed."""
    flows = [data.feeds[variable].values for variable in runs.flows]
    blank = [row for row, number in enumerate(data.deliveries) if not number and row not in data.bounding]
    return [row for row in blank if not flows or any(values[row] != 0 for values in flows)]


def _days(data: Data, timeline: Timeline) -> tuple[date, ...]:
    if timeline.span:  # rows that end at midnight do not reach into the next day
        start, end = (datetime.fromisoformat(moment[:16]) for moment in timeline.span)
        return start.date(), max(start, end - timedelta(minutes=1)).date()
    if data.clock is None or data.instants is None or not len(timeline.rows):
        return ()
    ends = data.instants[timeline.rows[[0, -1]]].tolist()
    return tuple(map(data.clock.day, ends))


def _why_undefined(engine: Engine, output: Output, data: Data, row: int) -> str:
    states = engine.at(output.budget, {variable: x[row : row + 1] for variable, x in data.points.items()})
    for state in states.values():
        if fault := state.fault():
            problem = fault[0]
            return f"Line {data.lines[row]}, at {problem.where}: {problem.cause}"
    return ""


def _extremes(
    data: Data, rows: Array, excused: Mapping[Variable, Array]
) -> dict[Variable, tuple[float, float]]:
    """Each column's least and greatest value while its own run flows."""
    extremes = {}
    for variable, feed in data.feeds.items():
        values = feed.values[rows[~excused[variable][rows]]]
        if feed.spec.cutoff or feed.spec.counter or is_flow(variable.unit):
            values = values[values != 0]
        numbers = variable.unit.from_si(values) if len(values) else np.full(1, np.nan)
        extremes[variable] = (float(numbers.min()), float(numbers.max()))
    return extremes


def _periods(
    sums: Sums,
    values: Array,
    data: Data,
    timeline: Timeline,
    unit: Unit,
    coverage: CoverageSpec,
    named: dict[Source, Origin],
) -> Iterator[Period]:
    def count(which: Array, weights: Array | float = 1.0) -> Array:
        return np.bincount(timeline.period, np.where(which, weights, 0.0), len(timeline.labels))

    found = sums.expanded(unit, coverage)
    lost = np.isnan(values)
    disputed = np.isin(timeline.rows, [timeline.duplicates[row] for row in differing(data, timeline)])
    disputed |= np.isin(timeline.rows, list(data.bridged))
    is_replaced = np.any([feed.replaced[timeline.rows] for feed in data.feeds.values()], axis=0)
    replaced = count(is_replaced & ~lost)
    # A row without a time leaves a gap in a month, but may belong anywhere in a delivery.
    unplaced = np.isin(timeline.labels, [data.deliveries[row] for row in data.untimed if data.deliveries])
    if timeline.labels == ("delivery",):
        unplaced |= bool(data.unreadable)
    complete = (count(lost | disputed) == 0) & (timeline.uncovered < 1) & ~unplaced
    rows = count(~lost)
    zero = count(values == 0)
    negative = count(values < 0)
    hours = count(~lost, timeline.seconds)
    missing = count(lost, timeline.seconds) + timeline.uncovered
    for index, label in enumerate(timeline.labels):
        errors, links = sums.of_period(index)
        lasting = {source: error for source, error in errors.items() if source not in sums.random}
        renewed = {source: error for source, error in errors.items() if source in sums.random}
        systematic = float(standard_uncertainty(lasting, links))
        random = float(standard_uncertainty(renewed, links))
        taken = {replace(source, random=source in sums.random): error for source, error in errors.items()}
        yield Period(
            label,
            value=float(found.value[index]),
            u=float(found.u[index]),
            dof=float(found.dof[index]),
            k=float(found.k[index]),
            u_systematic=systematic / unit.factor,
            u_random=random / unit.factor,
            rows=int(rows[index]),
            zero_rows=int(zero[index]),
            negative_rows=int(negative[index]),
            replaced_rows=int(replaced[index]),
            hours=float(hours[index]) / HOUR,
            missing_hours=float(missing[index]) / HOUR,
            complete=bool(complete[index]),
            contributors=contributors(taken, links, named, unit.factor),
        )


def _random_findings(total: Total, named: dict[Source, Origin], engine: Engine) -> Iterator[Finding]:
    """Random components that may not be what they say, where that would move u by more than 1 %."""
    sums = total.sums
    concerns = Part.TOTAL.named(total.id)
    u = standard_uncertainty(sums.errors, sums.correlations)
    varied = {v.budget for v in total.variables}
    for source, error in sums.linear.items():
        origin = named[source]
        is_renewed = source.random or origin.component.new_at in total.events
        if not (is_renewed and np.any(np.abs(error) > _NOTICEABLE * u)):
            continue
        fields = {"component": origin.component.name, "name": origin.input, "total": total}
        if source not in sums.random:
            yield catalogue.RANDOM_CORRELATED.at(origin.component.where, concerns, **fields)
        elif (
            source.random
            and origin.budget != total.output.budget
            and varied.isdisjoint(engine.chain(origin.budget))
        ):
            yield catalogue.RANDOM_HELD.at(
                origin.component.where, concerns, budget=engine.budget(origin.budget), **fields
            )


def _sign_findings(total: Total, named: dict[Source, Origin]) -> Iterator[Finding]:
    """Errors that would cancel between forward and reverse flow, if they follow its sign."""
    sums = total.sums
    taken = standard_uncertainty(sums.errors, sums.correlations)
    for source, as_gain in sums.as_gain.items():
        other = standard_uncertainty({**sums.errors, source: as_gain}, sums.correlations)
        worst = int(np.argmax(np.abs(other - taken) - MATERIAL * taken))
        if abs(other[worst] - taken[worst]) > MATERIAL * taken[worst]:
            component = named[source].component
            yield SIGN_UNCLEAR.at(
                component.where,
                Part.TOTAL.named(total.id),
                component=component.name,
                result=total,
                taken=written(taken[worst], total.unit, 2),
                other=written(other[worst], total.unit, 2),
            )
