"""What a table states: which column is a result, of what kind, and against which other."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

from uncdoc.authoring.dcc.agreement import is_other_share, own_pair
from uncdoc.authoring.dcc.quantities import Column, Entry, scaled, with_size_of
from uncdoc.authoring.dcc.tables import Role, Table, role, stage_of
from uncdoc.authoring.dcc.xml_file import Notes
from uncdoc.errors import quoted
from uncdoc.expression.dimension import NUMBER
from uncdoc.expression.units import parse_unit

Row = tuple[Entry | None, Entry]  # where it holds, and the figure


@dataclass(frozen=True)
class Result:
    name: str  # not yet unique
    description: str
    kind: str  # value, correction or error
    rows: tuple[Row, ...]
    stage: str
    against_reference: bool = False


def table_results(table: Table, notes: Notes) -> Iterator[Result]:
    """Every column that does not end up in a result gets a note."""
    roles = [role(column)[0] for column in table.columns]
    first: dict[Role, Column] = dict(zip(reversed(roles), reversed(table.columns), strict=True))
    used: set[int] = set()
    readings, references = (
        [column for column, own in zip(table.columns, roles, strict=True) if own == wanted]
        for wanted in ("indicated", "reference")
    )
    for column, its_role in zip(table.columns, roles, strict=True):
        beside = dict(first)
        if its_role in ("error", "correction"):
            if pair := own_pair(column, readings, references):
                beside["indicated"], beside["reference"] = pair
            if is_other_share(column, pair):
                used.add(id(column.node))
                notes.left_out(
                    column.node, column.name, "it is a share, and not of the reading. Enter it by hand."
                )
                continue
        if not (plan := _plan(column, its_role, beside, table, notes)):
            continue
        figure, kind, axis = plan
        used |= {id(column.node), id(figure.node), id(axis and axis.node)}
        if kind != "value":
            kind = _sense(figure, kind, beside, notes)
        figure, axis = _in_usable_units(figure, kind, axis, table)
        yield from _results(table, figure, kind, axis, notes)
    for column, its_role in zip(table.columns, roles, strict=True):
        if id(column.node) not in used:
            reason = "it has no uncertainty." if not column.has_uncertainty else "it is no result of its own."
            covered = its_role in ("reference", "indicated", "nominal") and used
            notes.left_out(column.node, column.name, "the results do not need it." if covered else reason)


def _plan(
    column: Column, its_role: Role, first: dict[Role, Column], table: Table, notes: Notes
) -> tuple[Column, str, Column | None] | None:
    """The figures, their kind, and the column that they are stated against."""
    reading, reference = first.get("indicated"), first.get("reference")
    plain = next((c for c in table.columns if not c.has_uncertainty and not role(c)[0]), None)
    if len(column.entries) == 1:
        plain = None  # one number beside another is no table
    setting = reference or first.get("nominal") or plain
    if its_role in ("error", "correction"):
        figure = column if column.has_uncertainty else _borrowing(column, reading, notes)
        return (figure, its_role, reading or setting) if figure else None
    if not column.has_uncertainty or its_role in ("other", "nominal"):
        return None
    if its_role == "":
        return column, "value", setting or reading
    shift = first.get("error") or first.get("correction")
    is_measure = "nominal" in first and not reference  # a weight or a gauge block, whose value is wanted
    if shift and not is_measure and (shift.has_uncertainty or _alike(reading, shift)):
        return None
    if reading and reference and reading.unit.dimension.matches(reference.unit.dimension):
        if column is reference and reading.has_uncertainty:
            return None
        # A certificate file gives the true value at each reading, whichever of the two carries U.
        if column is reading and reference.has_uncertainty:
            notes.left_out(
                reference.node, reference.name, "its uncertainty, taken to be part of the reading's."
            )
        return _with_sizes(reference, column), "value", reading
    if column is reference:
        return (
            None
            if reading and reading.has_uncertainty
            else (column, "value", reading or first.get("nominal"))
        )
    return column, "value", setting


def _alike(one: Column | None, other: Column) -> bool:
    return one is not None and one.unit.dimension == other.unit.dimension


def _sense(shift: Column, kind: str, first: dict[Role, Column], notes: Notes) -> str:
    """Error or correction. Where the table has both reading and reference, their difference decides."""
    reading, reference, name = first.get("indicated"), first.get("reference"), quoted(shift.name)
    meanings = {"error": "reading minus reference", "correction": "what to add to the reading"}
    if reading and reference and _alike(reading, reference):
        products = [
            float(e.value) * (a.unit.to_si(float(a.value)) - b.unit.to_si(float(b.value)))
            for e, a, b in zip(shift.entries, reading.entries, reference.entries, strict=True)
            if e.value and a.value is not None and b.value is not None
        ]
        if abs(sum(products)) > 0.8 * sum(map(abs, products)):
            found = "error" if sum(products) > 0 else "correction"
            if found != kind:
                notes.add(
                    shift.node, f"{name} is taken as {meanings[found]}, as its numbers show: check that."
                )
            return found
    if not reference and "nominal" in first and "calibrationValue" not in first["nominal"].ref_type:
        notes.add(
            shift.node, f"{name} is taken as {meanings[kind]}. From a nominal value its sign may differ."
        )
    elif not role(shift)[1]:
        notes.add(shift.node, f"{name} is taken as {meanings[kind]}, by its name alone: check that.")
    return kind


def _with_sizes(column: Column, source: Column) -> Column:
    return replace(column, entries=tuple(map(with_size_of, column.entries, source.entries)))


def _borrowing(column: Column, reading: Column | None, notes: Notes) -> Column | None:
    if not (reading and reading.has_uncertainty and _alike(reading, column)):
        return None
    notes.add(column.node, f"{quoted(column.name)} is given the uncertainty of {quoted(reading.name)}.")
    return _with_sizes(column, reading)


def _in_usable_units(
    figure: Column, kind: str, axis: Column | None, table: Table
) -> tuple[Column, Column | None]:
    """In a certificate file an error in % is a share of the reading, and a bare one is not."""
    if kind == "value" or figure.unit.dimension != NUMBER:
        return figure, axis
    about = " ".join([table.title, *(column.name for column in table.columns)]).lower()
    if axis and axis.unit.text == figure.unit.text == "%" and re.search("humid|feuchte|fukt", about):
        return _relabelled(figure, "%rh"), _relabelled(axis, "%rh")
    is_relative = axis.unit.dimension != NUMBER if axis else "relativ" in figure.name.lower()
    return (_relabelled(figure, "%") if is_relative and not figure.unit.is_share else figure), axis


def _relabelled(column: Column, name: str) -> Column:
    unit = parse_unit(name)

    def moved(number: Decimal | None, entry: Entry) -> Decimal | None:
        return None if number is None else scaled(number, entry.unit.factor / unit.factor)

    entries = (replace(e, value=moved(e.value, e), size=moved(e.size, e), unit=unit) for e in column.entries)
    return replace(column, entries=tuple(entries))


def _results(table: Table, figure: Column, kind: str, axis: Column | None, notes: Notes) -> Iterator[Result]:
    rows: list[Row] = []
    places = axis.entries if axis else [None] * len(figure.entries)
    for number, (at, entry) in enumerate(zip(places, figure.entries, strict=True), 1):
        if entry.value is None or entry.size is None or (at and at.value is None):
            notes.left_out(
                figure.node, figure.name, f"point {number}, which lacks a number or an uncertainty."
            )
        else:
            rows.append((at, replace(entry, label=entry.label or str(number))))
    name = kind if kind != "value" else figure.name or table.title or kind
    about = "; ".join(dict.fromkeys(filter(None, (*table.title.split("; "), figure.name))))
    result = Result(name, about, kind, (), stage_of(figure.node))
    if axis and (kind != "value" or len(figure.entries) > 1):
        parts = _without_repeats(rows)
        shifted = (
            kind != "value"
            and role(axis)[0] == "reference"
            and (_alike(axis, figure) or figure.unit.is_share)
        )
        about += f", against {axis.name}" * bool(axis.name)
        if len(parts) > 1:
            notes.add(
                figure.node, f"{quoted(figure.name)} repeats a point, so it is made {len(parts)} results."
            )
        for number, part in enumerate(parts, 1):
            series = f", series {number}" * (len(parts) > 1)
            yield replace(result, description=about + series, rows=tuple(part), against_reference=shifted)
        return
    for at, entry in rows:
        place = f", at {at.value} {at.unit.text}" if at else ""
        label = f" {entry.label}" * (len(figure.entries) > 1)
        yield replace(result, name=name + label, description=about + label + place, rows=((None, entry),))


def _without_repeats(rows: list[Row]) -> list[list[Row]]:
    """A table has one figure at each point: rising and falling series are parted, or else repetitions."""
    places = [at.unit.to_si(float(at.value or 0)) if at else 0.0 for at, _ in rows]
    seen: dict[float, int] = {}
    repetitions: dict[int, list[Row]] = {}
    for place, row in zip(places, rows, strict=True):
        seen[place] = seen.get(place, 0) + 1
        repetitions.setdefault(seen[place], []).append(row)
    series: list[list[Row]] = []
    for index, row in enumerate(rows):
        step = places[index] - places[index - 1] if index else 0
        turns = step and len(series[-1]) > 1 and step * (places[index - 1] - places[index - 2]) < 0
        if not step or turns:
            series.append([])
        series[-1].append(row)
    return series if len(series) <= len(repetitions) else list(repetitions.values())
