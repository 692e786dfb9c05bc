"""The blank data sheets of a procedure, with its headings, units and points."""

import re
from dataclasses import dataclass
from pathlib import Path

from uncdoc.errors import Problems, located, quoted, refusal
from uncdoc.evaluation.engine import Engine
from uncdoc.evaluation.points.values import number_in
from uncdoc.expression.units import Unit
from uncdoc.laboratory.listing import Cell, Listing
from uncdoc.project import raw
from uncdoc.project.load import load_project
from uncdoc.project.spec.calibration import ColumnSpec
from uncdoc.project.spec.job import SheetSpec
from uncdoc.project.tables.headings import split_heading, unit_or_none
from uncdoc.project.validate import validate
from uncdoc.project.yaml_file import Items, Keys, Text, Value, under

SHEET = "sheet.xlsx"
_STAGES = ("before", "after")


@dataclass(frozen=True)
class BlankTable:
    """The runs of one part of a certificate: one worksheet, or one for each stage."""

    part: str  # nothing where the certificate has no parts
    file: str
    worksheets: dict[str, Listing]
    own_files: dict[str, str]  # the worksheet of each stage for which the procedure names a file


@dataclass(frozen=True)
class _Column:
    """A column that gives an input or a constant."""

    name: str
    heading: str
    unit: Unit


def blank_tables(root: Path, procedure: Keys) -> list[BlankTable]:
    """The blank table of each part of a procedure, or the only one if it has no parts."""
    problems = Problems()  # they matter only if the procedure's budget has one
    engine = Engine(load_project(root, problems), problems)
    parts = raw.below(procedure, "parts")
    tables = []
    for number, part in enumerate(parts or [""], 1):
        keys = _of_part(procedure, raw.below(parts, part))
        if _budget(keys) not in engine.nominal:
            where = keys.key_place("output") if "output" in keys else keys.where
            problems.add(
                where, "The procedure names no result that can be evaluated.", "Write it as budget.output."
            )
            problems.raise_any()
        runs = raw.below(keys, "runs")
        stages = []
        if "stage" not in runs:  # a column of stages keeps them on one worksheet
            stages = [_stage(runs, key) for key in _STAGES if key in runs]
        names = stages or [str(runs.get("sheet") or part or "Runs")]
        for name in names:
            if not re.fullmatch(r"[^][:*?/\\]{1,31}", name):
                remedy = "Give 'sheet' under 'runs': up to 31 characters, without : * ? / or brackets."
                raise refusal(runs.where, f"{quoted(name)} cannot name a worksheet.", remedy)
        # All parts go in one workbook, unless their worksheets would have the same names.
        names_may_clash = stages or "sheet" in raw.below(procedure, "runs")
        file = f"sheet-{number}.xlsx" if part and names_may_clash else SHEET
        own_files = {key: _stage(runs, key) for key in _STAGES if "file" in raw.below(runs, key)}
        worksheets = dict.fromkeys(names, _listing(engine, keys))
        tables.append(BlankTable(part=part, file=file, worksheets=worksheets, own_files=own_files))
    return tables


def _of_part(procedure: Keys, part: Keys) -> Keys:
    """The keys that hold for one part. Its own replace the common ones, and under 'runs' do so one by one."""
    runs = raw.below(procedure, "runs")
    merged = raw.keys_at({**runs, **raw.below(part, "runs")}, runs.where)
    return raw.keys_at({**procedure, **part, "runs": merged}, procedure.where)


def _budget(keys: Keys) -> str:
    return str(keys.get("output", "")).rpartition(".")[0]


def _stage(runs: Keys, key: str) -> str:
    """What the procedure calls the stage `before` or `after`."""
    value = runs.get(key)
    return str((value.get("name") if isinstance(value, Keys) else value) or key)


def _listing(engine: Engine, keys: Keys) -> Listing:
    """A blank worksheet: the procedure's headings, and a row for each run at each of its points."""
    runs = raw.below(keys, "runs")
    plan = validate(SheetSpec, raw.only(keys, SheetSpec.model_fields))
    columns = [_column(engine, _budget(keys), name, entry) for name, entry in _given(runs)]
    against = str(keys.get("against", "")).rpartition(".")[2]
    nominals = [column for column in columns if column.name == against]
    label = str(runs.get("point") or "")
    stage = str(runs.get("stage") or "")
    exclude = str(runs.get("exclude") or "")
    if plan.points and not (label or nominals):
        label = "Point"
    ranges = _spec(runs["range"]).column if runs.get("range") else ""
    standards = [str(heading) for _, heading in raw.texts(runs.get("standards"))]
    order = (label, stage, ranges, *standards, *(column.heading for column in columns), exclude)
    headings = tuple(dict.fromkeys(filter(None, order)))
    if not columns:
        raise refusal(runs.where, "The procedure names no columns.", "Add 'runs: {columns: {p: Reading}}'.")
    rows = []
    for point in plan.points:
        cells: dict[str, Cell] = {label: point.value.text, stage: _stage(runs, "before"), ranges: point.range}
        if standards:
            cells[standards[0]] = point.standards
        if nominals:
            nominal = nominals[0]
            with located(point.where):
                number = number_in(point.value, nominal.unit, f"The point {quoted(point.value.text)}")
            cells[nominal.heading] = float(f"{number:.12g}")
        rows.append(tuple(cells.get(heading) for heading in headings))
    return Listing("", headings, rows * plan.repeats)


def _given(runs: Keys) -> list[tuple[Text, Value]]:
    """Each column of numbers, as the name to which it gives a value and its entry in the procedure."""
    columns = runs.get("columns")
    given: list[tuple[Text, Value]]
    if isinstance(columns, Keys):
        given = [(raw.text_at(name, columns.key_place(name)), entry) for name, entry in columns.items()]
    else:
        given = [(name, name) for _, name in raw.texts(columns)]
    series = raw.below(runs, "series")
    mean = series.get("mean")
    if isinstance(mean, Text):
        falling = _entries(series.get("falling"))
        for index, entry in enumerate(_entries(series.get("rising"))):  # up and down, as they are measured
            given.append((mean, entry))
            if index < len(falling):
                given.append((mean, falling[index]))
    return given


def _entries(value: Value) -> list[Value]:
    if isinstance(value, Items):
        return value
    return [value] if value else []


def _spec(entry: Value) -> ColumnSpec:
    if isinstance(entry, Text | Items):
        entry = under("column", entry)
    return validate(ColumnSpec, entry or Keys())


def _column(engine: Engine, budget: str, name: Text, entry: Value) -> _Column:
    """A column with its heading. Its unit is the one that the procedure gives, or else that of the input."""
    with located(name.where):
        variable = engine.variable(budget, name)
        spec = _spec(entry)
    if in_heading := unit_or_none(split_heading(spec.column)[1]):
        return _Column(variable.name, spec.column, in_heading)
    unit = spec.unit or variable.unit
    return _Column(variable.name, f"{spec.column} ({unit.text})" if unit.parts else spec.column, unit)
