"""Operating data as arrays, with every row that cannot be used accounted for."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from uncdoc.assessment.compliance.totals.cells import Feed, complete_feed, empty_cells, read_feed
from uncdoc.assessment.compliance.totals.clock import Clock, find_zone
from uncdoc.assessment.compliance.totals.counters import take_differences
from uncdoc.assessment.compliance.totals.stamps import read_times, time_pattern
from uncdoc.errors import Invalid, Problem, Problems, located, refusal
from uncdoc.evaluation.engine import Variable
from uncdoc.evaluation.points.operating import OperatingPoints
from uncdoc.expression.tree import Array
from uncdoc.project.spec.compliance import TotalSpec
from uncdoc.project.spec.operating_data import ColumnSpec
from uncdoc.project.tables import Column, read_table
from uncdoc.project.tables.table import Table

DAY = 86_400.0


@dataclass(frozen=True)
class Data:
    """The rows of one file."""

    table: Table
    lines: Array  # of each row
    feeds: Mapping[Variable, Feed]
    untimed: Mapping[int, Problem] = field(default_factory=dict)  # by row
    clock: Clock | None = None
    instants: Array | None = None  # each row's time; NaN where it cannot be read
    local: bool = False  # the times were written as the clock read
    deliveries: tuple[str, ...] = ()  # each row's cargo number
    bounding: tuple[int, ...] = ()  # rows that only give a counter's opening or closing reading

    @property
    def file(self) -> str:
        """The name of the file."""
        return self.table.file

    @property
    def points(self) -> dict[Variable, Array]:
        """Each input's value in each row, in SI; NaN where a cell cannot be used."""
        return {variable: feed.values for variable, feed in self.feeds.items()}

    @property
    def bridged(self) -> set[int]:
        """The rows that hold what a counter counted over missing readings."""
        rows = set()
        for feed in self.feeds.values():
            if feed.counted:
                rows |= feed.counted.bridged
        return rows

    @property
    def reset(self) -> set[int]:
        """The rows in which a counter that is used was reset."""
        rows = set()
        for feed in self.feeds.values():
            if feed.counted:
                rows |= feed.counted.reset
            if feed.spare and feed.spare.counted:
                rows |= {row for row in feed.spare.counted.reset if feed.spare.taken[row]}
        return rows

    @property
    def unreadable(self) -> dict[int, Problem]:
        """The rows that cannot be used, each with its first fault."""
        faults = dict(self.untimed)
        for feed in reversed(list(self.feeds.values())):
            faults |= feed.faults
        return {row: fault for row, fault in faults.items() if row not in self.bounding}


def read_data(spec: TotalSpec, operating: OperatingPoints) -> Data:
    """The operating data of one total, with counters differenced and replacements put in."""
    headings = [entry.column for entry in spec.columns.values()]
    if spec.time:
        headings.append(spec.time)
    table = read_table(
        operating.engine.project.folder,
        spec.file,
        spec.at("file"),
        expect=headings,
        sheet=spec.sheet,
        decimal=spec.decimal,
    )
    if not len(table):
        raise refusal(table.header, "There are no rows below the headings.", "Add the operating data.")
    problems = Problems()
    feeds: dict[Variable, Feed] = {}
    for key, entry in _columns(spec, operating).items():
        with problems.at(spec.at("columns", key)):
            variable = operating.variable(key)
            feeds[variable] = read_feed(operating, table, variable, entry, spec)
    data = Data(table, np.array(table.lines), feeds)
    if spec.time:
        with problems.at(spec.at("time")):
            data = _timed(data, table.column(spec.time, spec.at("time")), spec)
    if spec.delivery:
        with problems.at(spec.at("delivery")):
            numbers = table.column(spec.delivery, spec.at("delivery")).texts
            data = replace(data, deliveries=tuple(map(str, numbers)))
    problems.raise_any()
    if not feeds:
        raise refusal(spec.at("like"), f"No column of '{spec.like}' feeds {spec.output}.", "Give 'columns'.")
    data = _counted(data, spec)
    for feed in feeds.values():
        with problems.at(feed.spec.where):
            complete_feed(feed)
    problems.raise_any()
    return data


def _columns(spec: TotalSpec, operating: OperatingPoints) -> Mapping[str, ColumnSpec]:
    """The total's columns. Of those that it takes from another total, only the ones that feed its own budgets."""
    engine = operating.engine
    other = engine.project.spec.totals.get(spec.like)
    if not other or other.columns is not spec.columns:
        return spec.columns
    budget = engine.output(other.output).budget
    chain = engine.chain(operating.budget)
    columns = {}
    for key, entry in spec.columns.items():
        with located(other.at("columns", key)):
            variable = engine.variable(budget, key)
        if variable.budget in chain:
            columns[f"{variable.budget}.{variable.name}"] = entry
    return columns


def _timed(data: Data, column: Column, spec: TotalSpec) -> Data:
    """The data with the instant of each row."""
    with located(spec.at("time_zone")):
        zone = find_zone(spec.time_zone) if spec.time_zone else None
    with located(spec.at("time_format")):
        pattern = time_pattern(spec.time_format) if spec.time_format else ""
    times, faults = read_times(column, pattern, zone)
    faults += empty_cells(column)
    has_whole_days = spec.interval and spec.interval.si % DAY == 0
    if has_whole_days and not any(time and (time.hour or time.minute or time.tzinfo) for time in times):
        # A date alone names the gas day that starts on it.
        times = [time and time + spec.day_starts for time in times]
    known = [time for time in times if time]
    clock = Clock(zone, known)
    instants = np.full(len(times), np.nan)
    for row, time in enumerate(times):
        try:
            instants[row] = clock.instant_of(time, spec.time_marks == "end") if time else np.nan
        except Invalid as error:
            faults.append(column.problem(row, error.cause, error.remedy))
    rows = {line: row for row, line in enumerate(column.lines)}
    untimed = {rows[fault.where.line]: fault for fault in reversed(faults)}
    local = not (zone and known and known[0].tzinfo)
    return replace(data, clock=clock, instants=instants, local=local, untimed=untimed)


def _counted(data: Data, spec: TotalSpec) -> Data:
    """The data with each counter's readings turned into the quantities of rows."""
    counters = []
    for feed in data.feeds.values():
        counters += [one for one in feed.with_spare if one.spec.counter]
    instants = np.arange(len(data.lines), dtype=float) if data.instants is None else data.instants
    timed = np.flatnonzero(~np.isnan(instants))
    if not (counters and timed.size):
        return data
    _, firsts, copies = np.unique(instants[timed], return_index=True, return_inverse=True)
    order = timed[firsts]
    at_end = spec.time_marks == "end"
    if len(order) < 2:
        raise refusal(spec.at("file"), "A counter needs two readings or more.", "Add the other rows.")
    interval = spec.interval.si if spec.interval and spec.time else np.inf
    for feed in counters:
        agrees = feed.values[timed] == feed.values[order[copies]]
        with located(feed.spec.where):
            take_differences(feed, order, instants, interval, at_end)
        feed.values[timed[agrees]] = feed.values[order[copies[agrees]]]
        for row in timed[np.isnan(feed.values[timed])].tolist():
            cause = "the counter has another reading at this time."
            feed.faults.setdefault(row, feed.column.problem(row, cause, "Remove one of the rows."))
        if not feed.unit.dimension.same_base(feed.variable.unit.dimension):
            feed.values /= _durations(data, spec, instants)
    if all(feed.is_spare for feed in counters):
        return data
    bound = instants[order[0 if at_end else -1]]
    return replace(data, bounding=tuple(np.flatnonzero(instants == bound).tolist()))


def _durations(data: Data, spec: TotalSpec, instants: Array) -> Array:
    """How long each row lasts, for a counter that feeds a rate."""
    if not spec.interval:
        raise refusal(
            spec.where, "A counter feeds a rate, and rows have no duration.", "Add 'interval: 1 h'."
        )
    seconds = np.full(len(instants), spec.interval.si)
    if data.clock and spec.daily != "quantity":
        timed = ~np.isnan(instants)
        start, end = data.clock.intervals(
            instants[timed], spec.interval.si, data.local, spec.time_marks == "end"
        )
        seconds[timed] = end - start
    return seconds
