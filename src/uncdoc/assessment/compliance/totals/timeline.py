"""Rows in time: how long each lasts, which period it belongs to, and what is missing or repeated."""

from dataclasses import dataclass, field

import numpy as np

from uncdoc.assessment.compliance.totals.clock import Clock, slack_of
from uncdoc.assessment.compliance.totals.data import Data
from uncdoc.errors import refusal
from uncdoc.expression.tree import Array
from uncdoc.project.spec.compliance import TotalSpec

HOUR = 3600.0
_CALENDAR = {"day": "D", "month": "M", "year": "Y"}


@dataclass(frozen=True)
class Gap:
    """A stretch of time between two rows that no row covers."""

    start: str
    end: str
    hours: float
    row: int  # the one after it


@dataclass(frozen=True)
class Timeline:
    """The rows of a log placed in time and in their periods, with what is missing or repeated."""

    rows: Array  # those that have a place, in order of time
    starts: Array  # the instant at which each begins; NaN where rows have no time
    seconds: Array  # how long each of them lasts; NaN where that is not known
    period: Array  # the index of each one's period
    labels: tuple[str, ...]
    uncovered: Array  # seconds of each period that no row covers
    duplicates: dict[int, int] = field(default_factory=dict)  # row, and the row that it repeats or overlaps
    gaps: tuple[Gap, ...] = ()
    span: tuple[str, str] | None = None
    partial: tuple[str, ...] = ()  # periods inside which the data begin or end
    straddling: tuple[int, ...] = ()  # rows that last into the next period


def lay_out(data: Data, spec: TotalSpec) -> Timeline:
    """The rows in order of time, each in its period or cargo."""
    rows = np.setdiff1d(np.arange(len(data.lines)), [*data.bounding, *data.untimed]).astype(int)
    if not data.deliveries:
        return _laid_out(rows, data, spec)
    numbers = np.array(data.deliveries)[rows]
    cargoes = [number for number in dict.fromkeys(numbers.tolist()) if number]
    if not cargoes:
        raise refusal(spec.at("delivery"), "No row has a cargo number.", "Check the heading.")
    return _joined({number: _laid_out(rows[numbers == number], data, spec) for number in cargoes})


def _joined(cargoes: dict[str, Timeline]) -> Timeline:
    """The timelines of several cargoes as one. The time between two cargoes is no gap."""
    parts = list(cargoes.values())
    starts = np.concatenate([part.starts for part in parts])
    order = np.argsort(starts, kind="stable")
    spans = [part.span for part in parts if part.span]
    duplicates: dict[int, int] = {}
    gaps: list[Gap] = []
    for part in parts:
        duplicates |= part.duplicates
        gaps += part.gaps
    return Timeline(
        rows=np.concatenate([part.rows for part in parts])[order],
        starts=starts[order],
        seconds=np.concatenate([part.seconds for part in parts])[order],
        period=np.repeat(np.arange(len(parts)), [len(part.rows) for part in parts])[order],
        labels=tuple(cargoes),
        uncovered=np.concatenate([part.uncovered for part in parts]),
        duplicates=duplicates,
        gaps=tuple(gaps),
        span=(min(span[0] for span in spans), max(span[1] for span in spans)) if spans else None,
    )


def _laid_out(rows: Array, data: Data, spec: TotalSpec) -> Timeline:
    interval = spec.interval.si if spec.interval else np.nan
    if data.instants is None or data.clock is None:
        return _one_delivery(rows, np.full(len(rows), np.nan), interval, {})
    # Of two rows with one time, a readable one is kept.
    is_unreadable = np.any([np.isnan(values[rows]) for values in data.points.values()], axis=0)
    rows = rows[np.lexsort((is_unreadable, data.instants[rows]))]
    stamps = data.instants[rows]
    if not spec.interval:
        kept, duplicates = _without_overlaps(rows, stamps, stamps + 1e-6)
        return _one_delivery(rows[kept], stamps[kept], interval, duplicates)
    slack = slack_of(interval)
    _require_interval(spec, np.diff(np.unique(stamps)), interval - slack)
    timed = np.flatnonzero(~np.isnan(data.instants))
    starts, ends = data.clock.intervals(data.instants[timed], interval, data.local, spec.time_marks == "end")
    places = np.searchsorted(timed, rows)
    start, end = starts[places], ends[places]
    kept, duplicates = _without_overlaps(rows, start, end - slack)
    return _in_periods(
        rows[kept], start[kept], end[kept], clock=data.clock, spec=spec, slack=slack, duplicates=duplicates
    )


def _one_delivery(rows: Array, starts: Array, interval: float, duplicates: dict[int, int]) -> Timeline:
    count = len(rows)
    return Timeline(
        rows=rows,
        starts=starts,
        seconds=np.full(count, interval),
        period=np.zeros(count, int),
        labels=("delivery",),
        uncovered=np.zeros(1),
        duplicates=duplicates,
    )


def _require_interval(spec: TotalSpec, steps: Array, shortest: float) -> None:
    if len(steps) < 3:
        return
    usual = float(np.median(steps))
    if usual < shortest:
        raise refusal(
            spec.at("interval"),
            f"Most rows of {spec.file} are {usual / 60:g} min apart, so they would overlap.",
            "Give the interval at which they were logged.",
        )


def _without_overlaps(rows: Array, start: Array, end: Array) -> tuple[list[int], dict[int, int]]:
    """The indices of the rows that are kept, and for each other row the one that it overlaps."""
    kept: list[int] = []
    duplicates = {}
    free = -np.inf
    for index, (begins, ends) in enumerate(zip(start.tolist(), end.tolist(), strict=True)):
        if begins < free:
            duplicates[int(rows[index])] = int(rows[kept[-1]])
        else:
            kept.append(index)
            free = ends
    return kept, duplicates


def _in_periods(
    rows: Array,
    start: Array,
    end: Array,
    clock: Clock,
    spec: TotalSpec,
    slack: float,
    duplicates: dict[int, int],
) -> Timeline:
    labels, period, opens, closes = _periods(start, end, clock, spec, slack)
    holes = []
    partial = []
    gaps = []
    if start[0] - opens[0] > slack:
        holes.append((opens[0], start[0]))
        partial.append(labels[0])
    for after in np.flatnonzero(start[1:] - end[:-1] > slack) + 1:
        stops = end[after - 1]
        resumes = start[after]
        holes.append((stops, resumes))
        hours = float(resumes - stops) / HOUR
        gaps.append(Gap(start=clock.text(stops), end=clock.text(resumes), hours=hours, row=int(rows[after])))
    if closes[-1] - end[-1] > slack:
        holes.append((end[-1], closes[-1]))
        partial.append(labels[-1])
    return Timeline(
        rows=rows,
        starts=start,
        seconds=end - start,
        period=period,
        labels=labels,
        uncovered=_missing_before(closes, holes) - _missing_before(opens, holes),
        duplicates=duplicates,
        gaps=tuple(gaps),
        span=(clock.text(start[0]), clock.text(end[-1])),
        partial=tuple(dict.fromkeys(partial)),
        straddling=tuple(rows[end - closes[period] > slack].tolist()),
    )


def _periods(
    start: Array, end: Array, clock: Clock, spec: TotalSpec, slack: float
) -> tuple[tuple[str, ...], Array, Array, Array]:
    """The periods' labels, each row's period, and when each period opens and closes."""
    if spec.period_kind == "delivery":
        return ("delivery",), np.zeros(len(start), int), start[:1], end[-1:]
    shift = spec.day_starts.total_seconds()
    readings = np.floor(clock.readings(start + slack) - shift).astype(np.int64).astype("datetime64[s]")
    keys, period = np.unique(
        readings.astype(f"datetime64[{_CALENDAR[spec.period_kind]}]"), return_inverse=True
    )
    opens, closes = (
        clock.instants_of((keys + step).astype("datetime64[s]").astype(np.int64) + shift) for step in (0, 1)
    )
    return tuple(map(str, keys)), period, opens, closes


def _missing_before(instants: Array, holes: list[tuple[float, float]]) -> Array:
    """For each instant, the seconds of holes that lie before it."""
    if not holes:
        return np.zeros(len(instants))
    edges = np.array(holes)
    lengths = edges[:, 1] - edges[:, 0]
    missing = np.column_stack([np.cumsum(lengths) - lengths, np.cumsum(lengths)])
    return np.asarray(np.interp(instants, edges.ravel(), missing.ravel()))
