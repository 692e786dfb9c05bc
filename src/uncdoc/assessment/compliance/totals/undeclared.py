"""Data that look like a counter, a quality or several deliveries, where the file does not say so."""

import re
from collections.abc import Iterator, Mapping

import numpy as np

from uncdoc.assessment.compliance.totals.cells import Feed
from uncdoc.assessment.compliance.totals.data import DAY, Data
from uncdoc.assessment.compliance.totals.faults import Faults
from uncdoc.assessment.compliance.totals.marks import marked_readings
from uncdoc.assessment.compliance.totals.quantity import is_amount, is_rate, without_time
from uncdoc.assessment.compliance.totals.stamps import read_times
from uncdoc.assessment.compliance.totals.summing import Summer
from uncdoc.assessment.compliance.totals.timeline import Timeline
from uncdoc.errors import Finding, listed
from uncdoc.evaluation.engine import Variable
from uncdoc.expression.tree import Array
from uncdoc.expression.units import written
from uncdoc.findings import compliance as catalogue
from uncdoc.project.spec.compliance import TotalSpec
from uncdoc.project.tables import Column
from uncdoc.project.tables.headings import matching

_NOT_GOOD = re.compile(
    r"(bad|uncertain|questionable|suspect|invalid|fault|fail|stale|substitut|replace|estimate|manual"
    r"|comm fail|dårlig|feil|ugyldig|usikker|erstatt|estimert|ungültig|fehler|gestört|ersatz)",
    re.IGNORECASE,
)
_QUALITY = re.compile(
    r"quality|kvalitet|qualität|güte|\bqual\b|\bqc\b|\bflag\b|\bvalid(ity)?\b", re.IGNORECASE
)
_CARGO = re.compile(
    r"cargo|batch|parcel|lifting|shipment|leveranse|(delivery|last) ?(n[or]|id|$)", re.IGNORECASE
)
_QUALITY_WORDS = {
    "quality",
    "kvalitet",
    "qualität",
    "güte",
    "qual",
    "qc",
    "q",
    "flag",
    "valid",
    "validity",
    "status",
    "state",
}
_OPC_GOOD = "192"
_OPC_CODES = {str(code) for code in (*range(36), *range(64, 92), *range(192, 196), *range(216, 220))}
_LEAST_RISES = 5
_LONGEST_RAMP = 24  # rises, of quantities that are near the budget's estimate
_NEAR = 2  # times that estimate
_FAR = 5
_MONTH = 31.1 * DAY


def undeclared_findings(
    spec: TotalSpec, summer: Summer, excused: Mapping[Variable, Array], faults: Faults
) -> Iterator[Finding]:
    """Findings about columns that look like a counter, a quality or cargo numbers."""
    data = summer.data
    for feed in data.feeds.values():
        matters = ~excused[feed.variable]
        replacement = feed.spec.replacement
        if not feed.spec.gives("counter"):
            own = matters & ~feed.spare.taken if feed.spare else matters & ~feed.replaced
            yield from _counter(spec, feed, own, summer, faults)
        is_unsaid = replacement and not replacement.gives("counter")
        if feed.spare and is_unsaid and np.any(feed.spare.taken & matters):
            yield from _counter(spec, feed.spare, matters, summer, faults)
    is_one_delivery = summer.timeline.labels == ("delivery",)
    for column in _unused(spec, data):
        heading = column.heading.replace("_", " ")
        subjects = _subjects(heading, data)
        idle = _idle(subjects, excused, len(data.lines))
        texts = {row: text for row, text in enumerate(column.texts) if text and not idle[row]}
        entries = set(texts.values())
        poor = [row for row, text in texts.items() if _NOT_GOOD.match(text)]
        if poor:
            example = column.texts[poor[0]]
            yield faults.about(catalogue.LOOKS_LIKE_QUALITY, poor, column=column.heading, example=example)
        elif 1 < len(entries) <= 8 and (_is_coded(column, entries, subjects) or _QUALITY.search(heading)):
            shown = listed(sorted(entries))
            yield faults.at_heading(catalogue.QUALITY_VARIES, column=column.heading, entries=shown)
        elif len(entries) > 1 and is_one_delivery and _CARGO.search(heading) and not column.unit:
            yield faults.at_heading(catalogue.SEVERAL_CARGOES, column=column.heading, count=len(entries))


def days_of_long_delivery(spec: TotalSpec, data: Data, timeline: Timeline) -> float:
    """How long the file lasts, where that is over a month and nothing says that it is one delivery."""
    if spec.period or spec.time or spec.delivery:
        return 0.0
    seconds = float(np.nansum(timeline.seconds))
    for column in _unused(spec, data):
        if re.match(r"\d+[-/. ]\w+[-/. ]\d", column.texts[0]):
            times = [time for time in read_times(column, "", None)[0] if time]
            if times:
                seconds = max(seconds, (max(times) - min(times)).total_seconds())
    return seconds / DAY if seconds > _MONTH else 0.0


def _unused(spec: TotalSpec, data: Data) -> Iterator[Column]:
    named = [spec.time, spec.delivery, *(event.column for event in spec.events.values())]
    for entry in spec.columns.values():
        named.append(entry.column)
        named += [part.column for part in (entry.quality, spec.quality, entry.replacement) if part]
        if entry.replacement and entry.replacement.quality:
            named.append(entry.replacement.quality.column)
    named += spec.ignore
    headings = data.table.headings
    used = {index for name in named for index in matching(name, headings)}
    for index, heading in enumerate(headings):
        if index not in used and len(matching(heading, headings)) == 1:
            yield data.table.column(heading, spec.where)


def _words(heading: str) -> set[str]:
    return set(re.findall(r"[^\W\d_]+|\d+", heading.casefold()))


def _subjects(heading: str, data: Data) -> list[Feed]:
    """The columns that a heading such as 'DT-201 status' speaks of."""
    tag = _words(heading) - _QUALITY_WORDS
    feeds = [one for feed in data.feeds.values() for one in feed.with_spare]
    same = [feed for feed in feeds if tag == _words(feed.column.heading) - _QUALITY_WORDS]
    wider = [feed for feed in feeds if tag < _words(feed.column.heading)]
    return (same or wider) if tag else []


def _idle(subjects: list[Feed], excused: Mapping[Variable, Array], count: int) -> Array:
    """The rows in which the total uses none of these columns."""
    idle = np.full(count, bool(subjects))
    for feed in subjects:
        if feed.is_spare:
            idle &= excused[feed.variable] | ~feed.taken
        else:
            idle &= excused[feed.variable]
    return idle


def _is_coded(column: Column, entries: set[str], subjects: list[Feed]) -> bool:
    if column.unit or not all(text.isdigit() for text in entries):
        return False
    heading = column.heading.casefold()
    is_named = heading.endswith("status") or bool(subjects and _words(heading) & _QUALITY_WORDS)
    return is_named or (_OPC_GOOD in entries and entries <= _OPC_CODES)


def _counter(
    spec: TotalSpec, feed: Feed, matters: Array, summer: Summer, faults: Faults
) -> Iterator[Finding]:
    """A finding if a column that is summed rises as a counter does."""
    unit = feed.variable.unit
    estimate = abs(summer.rows.estimate(feed.variable))
    if unit.is_share or not (is_amount(unit.dimension) or is_rate(unit)):
        return
    rows = summer.timeline.rows
    is_read = (matters & ~np.isnan(feed.values) & ~marked_readings(feed, matters, estimate))[rows]
    readings = feed.values[rows[is_read]]
    if not unit.parts and np.any(readings != np.round(readings)):
        return
    shown = feed.unit
    seconds = np.ones(len(readings))
    per = 1.0
    if is_rate(unit):
        shown = without_time(feed.unit)
        per = shown.factor / feed.unit.factor  # the seconds of the hour in kg/h
        seconds = np.nan_to_num(summer.timeline.seconds[is_read], nan=per)
    steps = np.diff(readings)
    rises = steps > 0
    falls = steps < 0
    # A counter falls only to start again.
    if not rises.any() or np.any(readings[1:][falls] >= 0.5 * readings[:-1][falls]):
        return
    times_estimate = float(np.median(readings)) / estimate
    step = float(np.median(steps[rises] * per / seconds[1:][rises])) / estimate
    steps_fit_better = times_estimate > max(_FAR, step, 1 / step)
    keeps_rising = rises.sum() >= _LEAST_RISES * (1 + falls.sum())
    mostly_stands = not falls.any() and np.sum(steps == 0) > max(rises.sum(), _LEAST_RISES)
    is_near = np.all((readings > estimate / _NEAR) & (readings < estimate * _NEAR))
    may_be_ramp = is_rate(unit) or (is_near and rises.sum() <= _LONGEST_RAMP)
    if (keeps_rising and not may_be_ramp) or (steps_fit_better and (keeps_rising or mostly_stands)):
        used = feed.taken[rows[is_read]] if feed.is_spare else np.ones(len(readings), bool)
        counted = used[1:] if spec.time_marks == "end" else used[:-1]
        yield faults.at_heading(
            catalogue.RATE_LIKE_COUNTER if is_rate(unit) else catalogue.LOOKS_LIKE_COUNTER,
            column=feed.column.heading,
            taken=written(np.sum(readings[used] * seconds[used]), shown, 9),
            other=written(steps[rises & counted].sum() * per, shown, 9),
            unit=shown.text,
        )
