"""What a table states: which column is a result, of what kind, and against which other."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple

from uncdoc.authoring.dcc.agreement import is_percentage_of_other, matching_pair, sign_of
from uncdoc.authoring.dcc.axes import Part, parts_of
from uncdoc.authoring.dcc.measures import Deviation, kind_of_deviation
from uncdoc.authoring.dcc.quantities import Column, Entry, scaled, with_uncertainty_of
from uncdoc.authoring.dcc.stages import stage_of
from uncdoc.authoring.dcc.tables import Role, Table, declared_role, role
from uncdoc.authoring.dcc.xml_file import Element, Notes
from uncdoc.errors import quoted
from uncdoc.expression.dimension import NUMBER
from uncdoc.expression.units import parse_unit


class Row(NamedTuple):
    """One figure of a result, and the point at which it holds if the result is a table."""

    at: Entry | None
    figure: Entry


class _Plan(NamedTuple):
    """How a column is to be stated."""

    figure: Column
    kind: str  # value, correction or error
    axis: Column | None  # that the figures are stated against


@dataclass(frozen=True)
class Result:
    """A figure, or a table of them, as a certificate file states it."""

    name: str  # not yet unique
    description: str
    kind: str  # value, correction or error
    rows: tuple[Row, ...]
    stage: str
    against_reference: bool = False
    condition: str = ""  # which part of a table it is, or which other column it is stated against


def table_results(table: Table, notes: Notes, deviation: Deviation | None) -> Iterator[Result]:
    """The results that a table states. Every column that does not end up in one gets a note."""
    used: set[Element] = set()
    for column in table.columns:
        yield from _column_results(column, table, notes, deviation, used)
    for column in table.columns:
        if column.node in used:
            continue
        if role(column) in ("reference", "indicated", "nominal") and used:
            notes.left_out(column.node, column.name, "the results do not need it.")
        elif column.has_uncertainty:
            notes.left_out(column.node, column.name, "it is no result of its own.")
        else:
            notes.left_out(column.node, column.name, "it has no uncertainty.")


def _column_results(
    column: Column, table: Table, notes: Notes, deviation: Deviation | None, used: set[Element]
) -> Iterator[Result]:
    """The results that one column gives. The elements of the columns that they need are added to `used`."""
    beside = {found: columns[0] for found, columns in table.by_role.items()}
    if role(column) in ("error", "correction"):
        pair = matching_pair(column, table.by_role.get("indicated", []), table.by_role.get("reference", []))
        if pair:
            beside["indicated"], beside["reference"] = pair
        if is_percentage_of_other(column, pair):
            used.add(column.node)
            reason = "it is a percentage, but not of the reading. Enter it by hand."
            notes.left_out(column.node, column.name, reason)
            return
    plan = _plan(column, beside, table, notes)
    if plan is None:
        return
    figure, kind, axis = plan
    used.update(needed.node for needed in (column, figure, axis) if needed)
    if kind != "value":
        of_measure = kind_of_deviation(figure, kind, beside=beside, table=table, said=deviation, notes=notes)
        if of_measure is None:
            kind = _sense(figure, kind, beside, notes)
        elif of_measure:
            kind = of_measure
            axis = beside["nominal"]
        else:
            return  # the user has been asked
    conditions = []
    for other in table.columns:
        if other is not axis and other is not column and role(other) in ("", "nominal"):
            conditions.append(other)
    figure, axis = _in_usable_units(figure, kind, axis, table)
    for part in parts_of(figure, axis, conditions, notes):
        used.update(other.node for other in part.told_by)
        yield from _results(table, part, kind, notes)


def _plan(column: Column, beside: dict[Role, Column], table: Table, notes: Notes) -> _Plan | None:
    """How a column is stated, or None if it is no result. `beside` has a column for each role in its table."""
    its_role = role(column)
    reading = beside.get("indicated")
    reference = beside.get("reference")
    setting = reference or beside.get("nominal") or _plain_column(table)
    if its_role in ("error", "correction"):
        figure = column if column.has_uncertainty else _borrowing(column, reading, notes)
        return _Plan(figure, its_role, axis=reading or setting) if figure else None
    if not column.has_uncertainty or its_role in ("other", "nominal"):
        return None
    if its_role == "":
        return _Plan(column, "value", axis=setting or reading)
    deviations = beside.get("error") or beside.get("correction")
    is_measure = "nominal" in beside and not reference  # a weight or a gauge block, whose value is wanted
    if deviations and not is_measure and (deviations.has_uncertainty or _alike(reading, deviations)):
        return None  # the errors say the same
    if column is reference and reading and reading.has_uncertainty:
        return None
    if reading and reference and reading.unit.dimension.matches(reference.unit.dimension):
        # A certificate file gives the true value at each reading, whichever of the two carries U.
        if column is reading and reference.has_uncertainty:
            notes.left_out(
                reference.node, reference.name, "its uncertainty, taken to be part of the reading's."
            )
        return _Plan(_with_uncertainties(reference, column), "value", axis=reading)
    if column is reference:
        return _Plan(column, "value", axis=reading or beside.get("nominal"))
    return _Plan(column, "value", axis=setting)


def _plain_column(table: Table) -> Column | None:
    """The first column with neither a role nor an uncertainty, which may hold the settings."""
    for column in table.by_role.get("", []):
        if not column.has_uncertainty and len(column.entries) > 1:  # one number beside another is no table
            return column
    return None


def _alike(one: Column | None, other: Column) -> bool:
    return one is not None and one.unit.dimension == other.unit.dimension


def _sense(deviations: Column, kind: str, beside: dict[Role, Column], notes: Notes) -> str:
    """Whether deviations are errors or corrections. Where the table has reading and reference, these decide."""
    reading = beside.get("indicated") or beside.get("nominal")
    reference = beside.get("reference")
    name = quoted(deviations.name)
    meanings = {"error": "reading minus reference", "correction": "what to add to the reading"}
    if reading and reference and _alike(reading, reference):
        sign = sign_of(deviations, reading, reference)
        if sign:
            found = "error" if sign > 0 else "correction"
            if found != kind:
                notes.add(
                    deviations.node, f"{name} is taken as {meanings[found]}, as its numbers show: check that."
                )
            return found
    if not declared_role(deviations):
        notes.add(deviations.node, f"{name} is taken as {meanings[kind]}, by its name alone: check that.")
    return kind


def _with_uncertainties(column: Column, source: Column) -> Column:
    return replace(column, entries=tuple(map(with_uncertainty_of, column.entries, source.entries)))


def _borrowing(column: Column, reading: Column | None, notes: Notes) -> Column | None:
    """A column of errors with the uncertainties of the readings, if those have any of its dimension."""
    if not (reading and reading.has_uncertainty and _alike(reading, column)):
        return None
    notes.add(column.node, f"{quoted(column.name)} is given the uncertainty of {quoted(reading.name)}.")
    return _with_uncertainties(column, reading)


def _in_usable_units(
    figure: Column, kind: str, axis: Column | None, table: Table
) -> tuple[Column, Column | None]:
    """The figures and their axis in units that a certificate file takes as the DCC means them.

    There an error in % is a percentage of the reading, and a bare number is not.
    """
    if kind == "value" or figure.unit.dimension != NUMBER:
        return figure, axis
    about = " ".join([table.title, *(column.name for column in table.columns)]).lower()
    if axis and axis.unit.text == figure.unit.text == "%" and re.search("humid|feuchte|fukt", about):
        return _relabelled(figure, "%rh"), _relabelled(axis, "%rh")
    is_relative = axis.unit.dimension != NUMBER if axis else "relativ" in figure.name.lower()
    if is_relative and not figure.unit.is_share:
        return _relabelled(figure, "%"), axis
    return figure, axis


def _relabelled(column: Column, name: str) -> Column:
    """A column of pure numbers, converted to another unit of such."""
    unit = parse_unit(name)

    def converted(number: Decimal | None, entry: Entry) -> Decimal | None:
        return None if number is None else scaled(number, entry.unit.factor / unit.factor)

    entries = []
    for entry in column.entries:
        value = converted(entry.value, entry)
        uncertainty = converted(entry.uncertainty, entry)
        entries.append(replace(entry, value=value, uncertainty=uncertainty, unit=unit))
    return replace(column, entries=tuple(entries))


def _results(table: Table, part: Part, kind: str, notes: Notes) -> Iterator[Result]:
    """The results of one part: a table for each series, or single figures where there is no axis."""
    figure = part.figure
    axis = part.axis
    rows = _complete_rows(figure, axis, notes)
    name = kind
    if kind == "value":
        name = figure.name or table.title or kind
    about = "; ".join(dict.fromkeys(filter(None, (*table.title.split("; "), figure.name))))
    if part.condition and not part.is_other_axis:
        about += f", {part.condition}"
    result = Result(
        name=name,
        description=about,
        kind=kind,
        rows=(),
        stage=stage_of(figure.node),
        condition=part.condition,
    )
    if axis is None or (kind == "value" and len(figure.entries) == 1):
        for at, entry in rows:
            label = f" {entry.label}" if len(figure.entries) > 1 else ""
            place = f", at {at.value} {at.unit.text}" if at else ""
            yield replace(
                result, name=name + label, description=about + label + place, rows=(Row(None, entry),)
            )
        return
    is_deviation = kind != "value" and (_alike(axis, figure) or figure.unit.is_share)
    result = replace(result, against_reference=is_deviation and role(axis) == "reference")
    if axis.name:
        about += f", against {axis.name}"
    series = _without_repeats(rows)
    if len(series) > 1:
        notes.add(figure.node, f"{quoted(figure.name)} repeats a point, so it is made {len(series)} results.")
    for number, its_rows in enumerate(series, 1):
        description = f"{about}, series {number}" if len(series) > 1 else about
        yield replace(result, description=description, rows=tuple(its_rows))


def _complete_rows(figure: Column, axis: Column | None, notes: Notes) -> list[Row]:
    """The points that have a number and an uncertainty. Each of the others gets a note."""
    rows: list[Row] = []
    places = axis.entries if axis else [None] * len(figure.entries)
    for number, (at, entry) in enumerate(zip(places, figure.entries, strict=True), 1):
        if entry.value is None or entry.uncertainty is None or (at and at.value is None):
            notes.left_out(
                figure.node, figure.name, f"point {number}, which lacks a number or an uncertainty."
            )
        else:
            rows.append(Row(at, replace(entry, label=entry.label or str(number))))
    return rows


def _without_repeats(rows: list[Row]) -> list[list[Row]]:
    """The rows in series that have each point once: as runs up and down, or else as repetitions."""
    places = [row.at.si if row.at else 0.0 for row in rows]
    seen: dict[float, int] = {}
    repetitions: dict[int, list[Row]] = {}
    for place, row in zip(places, rows, strict=True):
        seen[place] = seen.get(place, 0) + 1
        repetitions.setdefault(seen[place], []).append(row)
    runs: list[list[Row]] = []
    last_step = 0.0
    for index, row in enumerate(rows):
        step = places[index] - places[index - 1] if index else 0.0
        turns = step * last_step < 0 and len(runs[-1]) > 1
        if not step or turns:
            runs.append([])
        runs[-1].append(row)
        last_step = step
    return runs if len(runs) <= len(repetitions) else list(repetitions.values())
