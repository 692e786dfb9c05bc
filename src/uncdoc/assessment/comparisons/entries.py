"""Tables of reported results and of single runs, as entries."""

import math
from collections.abc import Iterable, Sequence
from statistics import fmean, stdev

from uncdoc.assessment.comparisons.outcomes import Entry
from uncdoc.assessment.comparisons.places import Axes, Key, Selection, folded, loops_of
from uncdoc.assessment.comparisons.sheet import ComparisonTable
from uncdoc.errors import Problem, listed, nearest, quoted, refusal
from uncdoc.expression.units import Unit

_ROLES = ("result", "stability")


class Rows:
    """The laboratory, point, loop and role of each row. Withdrawn rows go before their numbers are read."""

    def __init__(self, sheet: ComparisonTable, axes: Axes, withdrawn: Selection) -> None:
        self.sheet = sheet
        self.axes = axes
        self.labs = [" ".join(text.split()) for text in sheet.take("lab").texts]
        self.points = axes.keys(sheet)
        self.loops = loops_of(sheet)
        self.notes = sheet.texts("note")
        self.roles = [role.casefold() or "result" for role in sheet.texts("role")]
        for row, (lab, role) in enumerate(zip(self.labs, self.roles, strict=True)):
            if withdrawn.selects(lab, self.points[row], self.loops[row]):
                sheet.dropped.add(row)
            elif not lab:
                sheet.fault(row, "The laboratory is not named.", "Fill in the column 'lab' in every row.")
            elif role not in _ROLES:
                remedy = f"{nearest(role, _ROLES)}Write result or stability, or list 'role' under 'ignore'."
                sheet.fault(row, f"{quoted(role)} is not a role.", remedy)

    def groups(self, rows: Iterable[int]) -> list[list[int]]:
        """These rows in groups of one laboratory, point, loop and role."""
        groups: dict[tuple[str, Key, str, str], list[int]] = {}
        for row in rows:
            key = self.labs[row], self.points[row], self.loops[row], self.roles[row]
            groups.setdefault(key, []).append(row)
        return list(groups.values())

    def entry(self, row: int, value: float, u: float, u_reference: float, runs: int, note: str) -> Entry:
        """An entry with these figures, for the laboratory and the point of one row."""
        return Entry(
            lab=self.labs[row],
            point=self.points[row],
            loop=self.loops[row],
            value=value,
            u=u,
            u_reference=u_reference,
            where=self.sheet.table.where(row),
            runs=runs,
            note=note,
            repeat=self.roles[row] == "stability",
        )

    def name(self, row: int) -> str:
        """A row's laboratory and point, for a message."""
        known = self.points[row] or self.loops[row]
        where = f" at {self.axes.describe(self.points[row], self.loops[row])}" if known else ""
        return quoted(self.labs[row]) + where

    def would_pool(self, groups: Sequence[Sequence[int]], otherwise: str) -> bool:
        """Whether a group's rows differ in a column without a role, as different points do. Notes the first."""
        sheet = self.sheet
        table = self.sheet.table
        columns = {heading: table.column(heading, sheet.where).texts for heading in sheet.unused}
        for group in groups:
            differing = [name for name, texts in columns.items() if len({texts[row] for row in group}) > 1]
            if differing:
                names = [*self.axes.units, *(table.column(name, sheet.where).name for name in differing)]
                sheet.fault(
                    group[1],
                    f"{self.name(group[0])} has several rows, which differ in {listed(map(quoted, differing))}.",
                    f"Name the columns that tell points apart in {sheet.where.file}, "
                    f"as in 'points: [{', '.join(names)}]'. {otherwise}",
                )
                return True
        return False


def _filled(rows: Rows, columns: dict[str, Sequence[float]]) -> list[int]:
    """The rows with all their figures. One with none was not measured; one with only some is a slip."""
    filled = []
    for row in rows.sheet.rows():
        empty = [name for name, cells in columns.items() if math.isnan(cells[row])]
        if not empty:
            filled.append(row)
        elif len(empty) < len(columns):
            cause = f"{rows.name(row)} has no {listed(empty)}."
            rows.sheet.fault(row, cause, "Give it, or empty all figures of a point that was not measured.")
    return filled


def reported(rows: Rows, declared: Unit | None) -> tuple[list[Entry], Unit]:
    """The entries in a table of results, one for each row, and their unit."""
    sheet = rows.sheet
    values, unit = sheet.values(declared)
    u = list(sheet.uncertainties("", values, unit, needed=True))
    parts = sheet.uncertainties("_reference", values, unit, needed=False)
    for row, role in enumerate(rows.roles):
        if role == "stability" and not math.isnan(values[row]):
            u[row] = 0.0  # a repeat measurement needs no uncertainty
    filled = _filled(rows, {"value": values, "uncertainty": u})
    results = [row for row in filled if rows.roles[row] == "result"]
    repeated = [group for group in rows.groups(results) if len(group) > 1]
    for row in results:
        if parts[row] > u[row] * (1 + 1e-9):
            sheet.fault(row, "u_reference is larger than u, of which it is a part.", "Correct one of them.")
    if not rows.would_pool(repeated, "Otherwise keep one row, or give the table under 'runs'."):
        for first, *others in repeated:
            cause = f"{rows.name(first)} already has a result, on line {sheet.table.lines[first]}."
            remedy = "Keep one row; or add a column that tells the points apart, and name it under 'points'."
            sheet.fault(others[0], cause, remedy)
    sheet.raise_faults()
    entries = []
    for row in filled:
        u_reference = min(u[row], parts[row])
        entries.append(rows.entry(row, values[row], u[row], u_reference, runs=0, note=rows.notes[row]))
    return entries, unit


def reduced(rows: Rows, declared: Unit | None, scatter: str) -> tuple[list[Entry], Unit]:
    """The entries in a table of runs, each the mean of one laboratory's runs at a point, and their unit."""
    sheet = rows.sheet
    if sheet.has("value"):
        errors, u, unit = _given_errors(sheet, declared)
    else:
        errors, u, unit = _errors(rows, declared)
    numbers = sheet.texts("run")
    groups = rows.groups(_filled(rows, {"value": errors, "u_reference": u}))
    rows.would_pool(groups, "If they are runs at one point, write 'runs: {file: …, ignore: [column]}'.")
    sheet.raise_faults()
    entries = []
    for group in groups:
        _check_runs(rows, group, numbers)
        values = [errors[row] for row in group]
        u_reference = fmean(u[row] for row in group)
        spread = (max(values) - min(values)) / math.sqrt(12)
        if scatter != "range" and spread:
            spread = stdev(values) / math.sqrt(len(values))
        note = "; ".join(dict.fromkeys(rows.notes[row] for row in group if rows.notes[row]))
        total = math.hypot(u_reference, spread)
        entries.append(rows.entry(group[0], fmean(values), total, u_reference, runs=len(group), note=note))
    sheet.raise_faults()
    return entries, unit


def _check_runs(rows: Rows, group: Sequence[int], numbers: Sequence[str]) -> None:
    if len(group) == 1 and rows.roles[group[0]] == "result":
        cause = f"{rows.name(group[0])} has one run, which shows no scatter."
        rows.sheet.fault(group[0], cause, "Give two or more, or move it to a table under 'results'.")
    seen = set()
    for row in group:
        if numbers[row] and numbers[row] in seen:
            cause = f"{rows.name(row)} has run {quoted(numbers[row])} twice."
            rows.sheet.fault(row, cause, "Remove one, or name what tells them apart under 'points'.")
        seen.add(numbers[row])


def _given_errors(sheet: ComparisonTable, declared: Unit | None) -> tuple[list[float], list[float], Unit]:
    values, unit = sheet.values(declared)
    return values, sheet.uncertainties("_reference", values, unit), unit


def _errors(rows: Rows, unit: Unit | None) -> tuple[list[float], list[float], Unit]:
    """Each run's error, its u and their unit: relative for a unit such as %, and a difference for any other."""
    sheet = rows.sheet
    columns = sheet.take("indicated"), sheet.take("reference")
    if unit is None:
        raise refusal(
            sheet.where,
            "The errors of the runs may be relative or absolute.",
            "Add 'unit: \"%\"' for relative errors, or the readings' unit for differences.",
        )
    relative = unit.is_ratio
    indicated, reference = map(sheet.numbers, columns)
    own = columns[0].unit or columns[1].unit or (None if relative else unit)
    for column in columns:
        sheet.unit_of(column, own, sheet.table.header)
    if own and not _gives_errors_in(own, unit):
        cause = f"Readings in {own.text} cannot be turned into errors in {unit.text} without a guess."
        raise refusal(
            sheet.spec.at("unit"), cause, "Correct the unit, or give the errors in a column 'value'."
        )
    u = sheet.uncertainties("_reference", reference, own)
    _filled(rows, {"indicated": indicated, "reference": reference, "u_reference": u})
    for row, value in enumerate(reference):
        if relative and value == 0:
            sheet.fault(row, "The reference is zero, so there is no relative error.", "Remove the row.")
    errors = []
    uncertainties = []
    for reading, value, u_run in zip(indicated, reference, u, strict=True):
        scale = (own or unit).factor
        if relative:
            scale = 1 / value if value else math.nan
        errors.append((reading - value) * scale / unit.factor)
        uncertainties.append(u_run * abs(scale) / unit.factor)
    return errors, uncertainties, unit if relative else unit.difference()


def _gives_errors_in(readings: Unit, errors: Unit) -> bool:
    """Whether readings in one unit give errors in the other. Those in °C or % have no one relative error."""
    if errors.is_ratio:
        return not (readings.offset or readings.is_share)
    return readings.dimension.matches(errors.dimension)


def conflicts(entries: Sequence[Entry], axes: Axes) -> Iterable[Problem]:
    """Faults that only show across rows and tables."""
    spellings: dict[str, Entry] = {}
    places: dict[tuple[str, Key, str], Entry] = {}
    looped = any(entry.loop for entry in entries)
    for entry in entries:
        first = spellings.setdefault(folded(entry.lab), entry)
        if first.lab != entry.lab:
            cause = f"{quoted(entry.lab)} is {quoted(first.lab)} at {first.where}."
            yield Problem(entry.where, cause, "Spell it one way.")
        if looped and not entry.loop:
            yield Problem(entry.where, "The loop is not given.", "Give every table the column 'loop'.")
        if entry.repeat:
            continue
        other = places.setdefault((entry.lab, entry.point, entry.loop), entry)
        if other is not entry:
            cause = f"{quoted(entry.lab)} also has runs at {axes.describe(entry.point, entry.loop)}, at {other.where}."
            yield Problem(entry.where, cause, "Give a result either as runs or as reported.")
