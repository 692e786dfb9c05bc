"""The table of runs, as values for the budget's inputs."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from uncdoc import limits
from uncdoc.assessment.calibration.results import AFTER, BEFORE, ExcludedRun
from uncdoc.errors import Invalid, Problem, Problems, Where, quoted, refusal
from uncdoc.evaluation.engine import Engine, Variable
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Quantity, convert
from uncdoc.project.spec.calibration import ColumnSpec, RunsSpec
from uncdoc.project.tables import Column, Table, read_table
from uncdoc.project.tables.column import abridged

_STAGES = dict.fromkeys(("before", "before adjustment", "as found", "før"), BEFORE)
_STAGES |= dict.fromkeys(("after", "after adjustment", "as left", "etter"), AFTER)
_NO_REASONS = ("no", "nei", "n", "false", "0", "-", "–", "ok")


@dataclass(frozen=True)
class Runs:
    """The runs that are used, in the order of the file."""

    file: str
    lines: tuple[int, ...]
    values: Mapping[Variable, Array]  # SI
    labels: tuple[str, ...]  # of each run's point; empty without such a column
    stages: tuple[str, ...]
    excluded: tuple[ExcludedRun, ...]

    def where(self, run: int) -> Where:
        return Where(self.file, self.lines[run])


def read_runs(engine: Engine, budget: str, spec: RunsSpec) -> Runs:
    """Raises the problems of every column at once. No row is passed over without a written reason."""
    headings = [entry.column for entry in spec.columns.values()]
    table = read_table(
        engine.project.folder,
        spec.file,
        spec.at("file"),
        expect=headings,
        sheet=spec.sheet,
        decimal=spec.decimal,
    )
    excluded = _excluded(table, spec)
    kept = [row for row in range(len(table)) if row not in excluded]
    if not 0 < len(kept) <= limits.SWEEP_POINTS:
        raise refusal(
            table.header, f"The table has {len(kept)} runs to use.", f"Give from 1 to {limits.SWEEP_POINTS}."
        )
    problems, values = Problems(), dict[Variable, Array]()
    for name, entry in spec.columns.items():
        where = spec.at("columns", name)
        with problems.at(where):
            variable = engine.variable(budget, name)
            if variable in values:
                raise Invalid(f"'{name}' is given two columns.", "Remove one.")
            column = _filled(table.column(entry.column, where), kept, problems)
            values[variable] = _in_si(column, entry, variable, where)[kept]
    labels, stages = list[str](), [""] * len(kept)
    with problems.at(spec.at("point")):
        if spec.point:
            column = _filled(table.column(spec.point, spec.at("point")), kept, problems)
            labels = [" ".join(column.texts[row].split()) for row in kept]
    with problems.at(spec.at("stage")):
        if spec.stage:
            stages = _stages(
                _filled(table.column(spec.stage, spec.at("stage")), kept, problems), kept, problems
            )
    problems.raise_any()
    lines = tuple(table.lines[row] for row in kept)
    left_out = tuple(ExcludedRun(table.where(row), reason) for row, reason in excluded.items())
    return Runs(table.file, lines, values, tuple(labels), tuple(stages), left_out)


def _excluded(table: Table, spec: RunsSpec) -> dict[int, str]:
    reasons = table.column(spec.exclude, spec.at("exclude")).texts if spec.exclude else ()
    return {row: str(text) for row, text in enumerate(reasons) if text and text.lower() not in _NO_REASONS}


def _filled(column: Column, kept: list[int], problems: Problems) -> Column:
    """The column with the excluded runs blanked, so that what they hold does not matter."""
    remedy = "Fill it in, or give the reason for leaving the run out in a column named by 'exclude'."
    empty = [column.problem(row, "the cell is empty.", remedy) for row in kept if not column.texts[row]]
    problems.found += abridged(empty)
    used = set(kept)
    return replace(column, texts=tuple(text if row in used else "" for row, text in enumerate(column.texts)))


def _in_si(column: Column, entry: ColumnSpec, variable: Variable, where: Where) -> Array:
    values, unit = column.in_si(entry.unit, where)
    wanted = variable.unit
    is_count = wanted.factor == 1 and wanted.dimension == unit.dimension
    if not (entry.unit or column.unit or is_count):
        raise Invalid(
            f"Column {quoted(column.heading)} has no unit, and '{variable.name}' is written in {wanted.text}.",
            f"Put the unit in the heading, or write {{column: {column.heading}, unit: {wanted.text}}}.",
        )
    convert(Quantity(1.0, unit), wanted, f"Column {quoted(column.heading)}")
    return np.asarray(values)


def _stages(column: Column, kept: list[int], problems: Problems) -> list[str]:
    stages = [_STAGES.get(" ".join(column.texts[row].lower().replace("-", " ").split()), "") for row in kept]
    unknown: list[Problem] = [
        column.problem(row, f"{quoted(column.texts[row])} is not a stage.", "Write before or after.")
        for row, stage in zip(kept, stages, strict=True)
        if column.texts[row] and not stage
    ]
    problems.found += abridged(unknown)
    return stages
