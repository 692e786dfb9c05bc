"""The tables that hold a part's runs: one, or one for each stage. Their columns are read as if joined."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from uncdoc import limits
from uncdoc.assessment.calibration.results import AFTER, BEFORE, ExcludedRun
from uncdoc.errors import Invalid, Problems, ProjectError, Where, listed, quoted, refusal
from uncdoc.evaluation.engine import Variable
from uncdoc.evaluation.points.operating import OperatingPoints
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Unit
from uncdoc.project.folder import Folder
from uncdoc.project.spec.calibration import ColumnSpec, RunsSpec
from uncdoc.project.tables import Column, Table, read_table
from uncdoc.project.tables.column import abridged
from uncdoc.project.tables.headings import matching, split_heading, unit_or_none

_STAGES = dict.fromkeys(("before", "before adjustment", "as found", "før", "vorher"), BEFORE)
_STAGES |= dict.fromkeys(("after", "after adjustment", "as left", "etter", "nachher"), AFTER)
_NO_REASONS = ("no", "nei", "nein", "n", "false", "0", "-", "–", "ok")
_OR_EXCLUDE = "or give the reason for leaving the run out in a column named by 'exclude'."
_REMEDY = f"Fill it in, {_OR_EXCLUDE}"
_NUMBERING = re.compile(r"[\W\d_]+|\b(up|down|rising|falling)\b")


@dataclass(frozen=True)
class _Sheet:
    """One table, with the rows that are used and the reasons for the others."""

    table: Table
    stage: str  # of all its runs, where the sheet says it
    kept: list[int]
    reasons: dict[int, str]

    def column(self, heading: str, where: Where, problems: Problems) -> Column:
        """A column with the excluded runs blanked, so that what they hold does not matter."""
        column = self.table.column(heading, where)
        empty = [
            column.problem(row, "the cell is empty.", _REMEDY) for row in self.kept if not column.texts[row]
        ]
        problems.found += abridged(empty)
        texts = tuple("" if row in self.reasons else text for row, text in enumerate(column.texts))
        return replace(column, texts=texts, for_words=f"Write a number, {_OR_EXCLUDE}")

    def has_entries(self, heading: str) -> bool:
        """Whether any run that is used has a cell in this column. A missing column is reported where it is read."""
        with suppress(ProjectError):
            texts = self.table.column(heading, self.table.header).texts
            return any(texts[row] for row in self.kept)
        return True

    def left_out_value(self, entry: ColumnSpec | None, row: int) -> float | None:
        """A cell of a run that is left out, in SI; None if it cannot be read, since such a run may hold anything."""
        if not entry:
            return None
        with suppress(Invalid, ProjectError):
            column = self.table.column(entry.column, self.table.header)
            texts = list(column.texts)
            for other in self.reasons.keys() - {row}:
                texts[other] = ""
            # A reason in the first column makes its row look like a footer.
            summaries = {own: text for own, text in column.summaries.items() if text != self.reasons.get(own)}
            values, _ = replace(column, texts=tuple(texts), summaries=summaries).in_si(
                entry.unit, self.table.header
            )
            return None if np.isnan(values[row]) else float(values[row])
        return None


class Sheets:
    """The tables of one part, read as one.

    Each method gives one entry for each run that is used, and raises the problems of all its cells.
    """

    def __init__(self, folder: Folder, spec: RunsSpec) -> None:
        self.spec = spec
        self._sheets = _read_sheets(folder, spec)
        self.places = tuple(sheet.table.where(row) for sheet in self._sheets for row in sheet.kept)

    def _columns(self, heading: str, where: Where) -> list[tuple[Column, list[int]]]:
        problems = Problems()
        columns = [(sheet.column(heading, where, problems), sheet.kept) for sheet in self._sheets]
        problems.raise_any()
        return columns

    def texts(self, heading: str, where: Where) -> list[str]:
        """The text of each cell of a column."""
        columns = self._columns(heading, where)
        return [" ".join(column.texts[row].split()) for column, kept in columns for row in kept]

    def values(
        self, operating: OperatingPoints, entry: ColumnSpec, variable: Variable, where: Where
    ) -> Array:
        """A column's values in SI, for an input or a constant."""
        problems = Problems()
        values = []
        for sheet in self._sheets:
            with problems.at(where):
                column = sheet.column(entry.column, where, problems)
                column.in_si(entry.unit, where)  # raises for every cell that cannot be read
                values.append(operating.column(column, entry.unit, variable, where)[0][sheet.kept])
        problems.raise_any()
        return np.concatenate(values)

    def quantities(self, entry: ColumnSpec, where: Where) -> list[tuple[float, Unit]]:
        """A column's values in SI, each with the unit of its column."""
        found = []
        for column, kept in self._columns(entry.column, where):
            values, unit = column.in_si(entry.unit, where)
            found += [(value, unit) for value in values[kept].tolist()]
        return found

    def typed_units(self, heading: str, where: Where) -> list[Unit | None]:
        """The unit in each cell, where the cells of a column have different prefixes."""
        units: list[Unit | None] = []
        for column, kept in self._columns(heading, where):
            for row in kept:
                typed = re.sub(r"^[^\w°%]*[\d\s.,]+", "", column.texts[row])
                units.append(unit_or_none(typed) if column.has_prefixes else None)
        return units

    def stages(self) -> list[str]:
        """Whether each run was made before or after adjustment; empty texts where there was none."""
        if not self.spec.stage:
            return [sheet.stage for sheet in self._sheets for _ in sheet.kept]
        ((column, kept),) = self._columns(self.spec.stage, self.spec.at("stage"))
        stages = [self._stage_of(column.texts[row]) for row in kept]
        words = []
        for stage, own in ((BEFORE, self.spec.before), (AFTER, self.spec.after)):
            words.append(own.name if own and own.name else stage)
        remedy = (
            f"Write {listed(words, 'or')}. Other words are declared with 'before' and 'after' under 'runs'."
        )
        unknown = [
            column.problem(row, f"{quoted(column.texts[row])} is not a stage.", remedy)
            for row, stage in zip(kept, stages, strict=True)
            if not stage
        ]
        if unknown:
            raise ProjectError(abridged(unknown))
        return stages

    def _stage_of(self, text: str) -> str:
        for stage, own in ((BEFORE, self.spec.before), (AFTER, self.spec.after)):
            if own and _plain(own.name) == _plain(text):
                return stage
        return _STAGES.get(_plain(text), "")

    def unused_beside(self, readings: Sequence[ColumnSpec]) -> Iterator[tuple[Where, str, str]]:
        """The columns that are not used, and are headed like one of the `readings` but for their number.

        Each comes as its place, its heading and the heading of that reading.
        """
        spec = self.spec
        named = [
            *_headings(spec),
            spec.point,
            spec.stage,
            spec.exclude,
            spec.range.column if spec.range else "",
        ]
        stems = {_stem(entry.column): entry.column for entry in readings}
        for sheet in self._sheets:
            headings = sheet.table.headings
            used = {index for name in named for index in matching(name, headings)}
            for index, heading in enumerate(headings):
                if index not in used and _stem(heading) in stems and sheet.has_entries(heading):
                    yield sheet.table.header, heading, stems[_stem(heading)]

    def excluded(self, against: ColumnSpec | None) -> tuple[ExcludedRun, ...]:
        """The runs that are left out. `against` is the column that says where each was made."""
        spec = self.spec
        found = []
        for sheet in self._sheets:
            table = sheet.table
            for row, reason in sheet.reasons.items():
                label = table.column(spec.point, spec.at("point")).texts[row] if spec.point else ""
                stage = sheet.stage
                if spec.stage:
                    stage = self._stage_of(table.column(spec.stage, spec.at("stage")).texts[row])
                run = ExcludedRun(
                    where=table.where(row),
                    reason=reason,
                    stage=stage,
                    label=" ".join(label.split()),
                    row=row + 1,
                    at=sheet.left_out_value(against, row),
                    range=sheet.left_out_value(spec.range, row),
                )
                found.append(run)
        return tuple(found)


def _plain(text: str) -> str:
    return " ".join(text.casefold().replace("-", " ").split())


def _stem(heading: str) -> str:
    """The m of `M5 (mA)`."""
    return _NUMBERING.sub("", split_heading(heading)[0].casefold())


def _headings(spec: RunsSpec) -> list[str]:
    entries: Sequence[ColumnSpec] = list(spec.columns.values())
    if spec.series:
        entries = [*entries, *spec.series.rising, *spec.series.falling]
    return [*(entry.column for entry in entries), *spec.standards.values()]


def _read_sheets(folder: Folder, spec: RunsSpec) -> list[_Sheet]:
    own = {stage: entry for stage, entry in ((BEFORE, spec.before), (AFTER, spec.after)) if entry}
    if spec.stage or not own:
        return [_read_sheet(folder, spec, stage="", file=spec.file, name=spec.sheet, where=spec.at("file"))]
    problems = Problems()
    sheets = []
    for stage, entry in own.items():
        with problems.at(spec.at(stage)):
            file = entry.file or spec.file
            name = entry.name or spec.sheet
            sheets.append(_read_sheet(folder, spec, stage=stage, file=file, name=name, where=spec.at(stage)))
            if not entry.file and sheets[-1].table.sheet is None:
                raise refusal(
                    spec.at(stage),
                    f"{file} has no sheets, so {quoted(entry.name)} does not say which runs are meant.",
                    f"Name the column that holds this word with 'stage', or write '{stage}: {{file: …}}'.",
                )
    problems.raise_any()
    return sheets


def _read_sheet(
    folder: Folder, spec: RunsSpec, stage: str, file: str, name: str | None, where: Where
) -> _Sheet:
    table = read_table(folder, file, where, expect=_headings(spec), sheet=name, decimal=spec.decimal)
    cells = table.column(spec.exclude, spec.at("exclude")).texts if spec.exclude else ()
    reasons = {row: str(text) for row, text in enumerate(cells) if text and text.lower() not in _NO_REASONS}
    kept = [row for row in range(len(table)) if row not in reasons]
    if not 0 < len(kept) <= limits.SWEEP_POINTS:
        what = f"The sheet {quoted(name)}" if name else "The table"
        raise refusal(
            table.header, f"{what} has {len(kept)} runs to use.", f"Give from 1 to {limits.SWEEP_POINTS}."
        )
    sheet = _Sheet(table, stage, kept, reasons)
    _require_filled_in(sheet, spec)
    return sheet


def _require_filled_in(sheet: _Sheet, spec: RunsSpec) -> None:
    """Refuse a sheet with empty columns, in one message however many cells they have."""
    headings = dict.fromkeys(_headings(spec))
    empty = [quoted(heading) for heading in headings if not sheet.has_entries(heading)]
    if empty:
        what = f"The sheet {quoted(sheet.table.sheet)}" if sheet.table.sheet else "The table"
        raise refusal(
            sheet.table.header,
            f"{what} is not filled in: it is empty under {listed(empty)}.",
            "Enter the readings, and save it.",
        )
