"""Operating data as arrays, with every row that cannot be used accounted for."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from uncdoc.assessment.compliance.totals.clock import Clock, find_zone
from uncdoc.errors import Invalid, Problem, Problems, located, quoted, refusal
from uncdoc.evaluation.engine import Engine, Variable
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Quantity, convert
from uncdoc.project.spec.compliance import ColumnSpec, TotalSpec
from uncdoc.project.tables import Column, read_table


@dataclass(frozen=True)
class Data:
    file: str
    lines: Array  # of each row
    points: Mapping[Variable, Array]  # SI; NaN where a cell cannot be read
    unreadable: Mapping[int, Problem]  # by row
    clock: Clock | None = None
    instants: Array | None = None  # each row's time; NaN where it cannot be read
    local: bool = False  # the times were written as the clock read


def read_data(spec: TotalSpec, budget: str, engine: Engine) -> Data:
    headings = [entry.column for entry in spec.columns.values()] + [spec.time] * bool(spec.time)
    table = read_table(
        engine.project.folder,
        spec.file,
        spec.at("file"),
        expect=headings,
        sheet=spec.sheet,
        decimal=spec.decimal,
    )
    if not len(table):
        raise refusal(table.header, "There are no rows below the headings.", "Add the operating data.")
    problems, points, faults = Problems(), dict[Variable, Array](), list[Problem]()
    for key, entry in spec.columns.items():
        with problems.at(where := spec.at("columns", key)):
            variable = engine.variable(budget, key)
            if variable in points:
                raise Invalid(f"'{key}' is given two columns.", "Remove one.")
            points[variable] = _numbers(table.column(entry.column, where), entry, variable, faults)
    data = Data(table.file, np.array(table.lines), points, {})
    with problems.at(spec.at("time")):
        data = _timed(data, table.column(spec.time, spec.at("time")), spec, faults) if spec.time else data
    problems.raise_any()
    rows = {line: row for row, line in enumerate(table.lines)}
    return replace(data, unreadable={rows[fault.where.line]: fault for fault in reversed(faults)})


def _empty_cells(column: Column) -> list[Problem]:
    remedy = "Enter the reading, or a documented replacement."
    return [column.problem(row, "it is empty.", remedy) for row, text in enumerate(column.texts) if not text]


def _numbers(column: Column, spec: ColumnSpec, variable: Variable, faults: list[Problem]) -> Array:
    if not (spec.unit or column.unit) and variable.unit.parts:
        raise Invalid(
            f"The column {quoted(column.heading)} has no unit.",
            f"Put it in the heading, or write {{column: {spec.column}, unit: {variable.unit.text}}}.",
        )
    if spec.unit and column.unit:
        # Only the heading is checked here: a cell that cannot be read costs its row, not the run.
        replace(column, texts=(), lines=(), below_heading=column.unit.text).in_si(spec.unit, spec.where)
    unit = spec.unit or column.unit or variable.unit
    convert(Quantity(1, unit), variable.unit, f"The column {quoted(column.heading)}")
    if unit.dimension.marked != variable.unit.dimension.marked and not spec.unit:
        raise Invalid(
            f"The column {quoted(column.heading)} is in {unit.text}, and '{variable.name}' in {variable.unit.text}: "
            "one is at standard conditions, and the other may not be.",
            "Correct the unit of one of them.",
        )
    numbers, problems = column.lenient_numbers()
    faults += problems + _empty_cells(column)
    values = unit.to_si(numbers)
    if spec.cutoff:
        if variable.unit.offset:
            raise Invalid(f"A cutoff has no meaning in {variable.unit.text}.", "Remove it.")
        values[np.abs(values) <= abs(convert(spec.cutoff, variable.unit, "The cutoff")) * (1 + 1e-12)] = 0
    return values


def _timed(data: Data, column: Column, spec: TotalSpec, faults: list[Problem]) -> Data:
    with located(spec.at("time_zone")):
        zone = find_zone(spec.time_zone) if spec.time_zone else None
    times, problems = column.times()
    faults += problems + _empty_cells(column)
    known = [time for time in times if time]
    clock, instants = Clock(zone, known), np.full(len(times), np.nan)
    for row, time in enumerate(times):
        try:
            instants[row] = clock.instant_of(time, spec.time_marks == "end") if time else np.nan
        except Invalid as error:
            faults.append(column.problem(row, error.cause, error.remedy))
    return replace(data, clock=clock, instants=instants, local=not (zone and known and known[0].tzinfo))
