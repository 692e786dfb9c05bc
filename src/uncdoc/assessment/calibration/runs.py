"""The table of runs, as values for the budget's inputs."""

from collections.abc import Mapping
from dataclasses import dataclass

from uncdoc.assessment.calibration.results import CALIBRATION, Abscissa, ExcludedRun
from uncdoc.assessment.calibration.series_columns import (
    Places,
    read_series,
    series_variables,
    sets_a_component,
)
from uncdoc.assessment.calibration.sheets import Sheets
from uncdoc.assessment.calibration.standards import NamedStandards, read_standards
from uncdoc.errors import Invalid, Problems, Where, quoted
from uncdoc.evaluation.engine import Variable
from uncdoc.evaluation.points.operating import OperatingPoints
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Quantity, Unit, require_match, written
from uncdoc.findings.calibration import COLUMN_UNUSED
from uncdoc.project.spec.calibration import ColumnSpec, RunsSpec

_RANGE = "range"  # a constant of this name follows the column of ranges


@dataclass(frozen=True)
class Runs:
    """The runs that are used, in the order of the file. A field for a column that is not there is empty."""

    places: tuple[Where, ...]
    values: Mapping[Variable, Array]  # SI
    labels: tuple[str, ...]  # of each run's point
    stages: tuple[str, ...]
    excluded: tuple[ExcludedRun, ...]
    ranges: tuple[Quantity, ...]  # the item's
    typed_units: tuple[Unit | None, ...]  # of the range or else the place, where the cells differ in prefix
    standards: Mapping[Variable, NamedStandards]
    derived: frozenset[Variable]  # those that are worked out from series
    gives_repeatability: bool  # its series do, and the budget has that as a component

    def __len__(self) -> int:
        return len(self.places)

    def where(self, run: int) -> Where:
        """The file and line of one run."""
        return self.places[run]

    @property
    def as_set(self) -> dict[Variable, Array]:
        """The values, with standards at their nominal ones."""
        return {**self.values, **{variable: named.nominal for variable, named in self.standards.items()}}

    def standards_of(self, members: list[int]) -> str:
        """The standards that these runs name, as one text."""
        names = [named.names[run] for named in self.standards.values() for run in members]
        return "; ".join(dict.fromkeys(names))


def read_runs(operating: OperatingPoints, spec: RunsSpec, abscissa: Abscissa | None) -> Runs:
    """The runs of one part. No row is passed over without a written reason.

    The problems of all columns are raised together.
    """
    sheets = Sheets(operating.engine.project.folder, spec)
    problems = Problems()
    values: dict[Variable, Array] = {}
    places = None
    against = None
    typed_units: list[Unit | None] = []
    for name, entry in _columns(operating, spec).items():
        where = spec.at("columns", name) if name in spec.columns else spec.at("range")
        with problems.at(where):
            variable = operating.variable(name)
            values[variable] = sheets.values(operating, entry, variable, where)
            if abscissa and (variable.budget, variable.name) == (abscissa.budget, abscissa.name):
                places = Places(variable, values[variable])
                against = entry
                typed_units = sheets.typed_units(entry.column, where)
    labels: list[str] = []
    stages: list[str] = []
    ranges: list[Quantity] = []
    with problems.at(spec.at("point")):
        labels = sheets.texts(spec.point, spec.at("point")) if spec.point else []
    with problems.at(spec.at("stage")):
        stages = sheets.stages()
    with problems.at(spec.at("range")):
        if spec.range:
            typed_units = sheets.typed_units(spec.range.column, spec.at("range"))
            ranges = _ranges(sheets, spec.range, spec.at("range"), typed_units)
    standards = {}
    for name, heading in spec.standards.items():
        where = spec.at("standards", name)
        with problems.at(where):
            variable = operating.variable(name)
            named = read_standards(operating.engine, variable, sheets.texts(heading, where), sheets.places)
            standards[variable] = named
            values[variable] = named.values
    problems.raise_any()
    derived = {}
    if spec.series:
        derived = series_variables(operating, spec.series)
        values |= read_series(operating, spec.series, derived, sheets, stages, places)
    _report_unused(operating, spec, sheets)
    repeatability = derived.get("repeatability")
    return Runs(
        places=sheets.places,
        values=values,
        labels=tuple(labels),
        stages=tuple(stages),
        excluded=sheets.excluded(against),
        ranges=tuple(ranges),
        typed_units=tuple(typed_units),
        standards=standards,
        derived=frozenset(derived.values()),
        gives_repeatability=bool(repeatability and sets_a_component(operating.engine, repeatability)),
    )


def _report_unused(operating: OperatingPoints, spec: RunsSpec, sheets: Sheets) -> None:
    """Add a finding for each column that looks like further readings, and is not used.

    A project's table may be a log of many channels, so only its series count. A job's sheet is made for its
    procedure.
    """
    readings = [*spec.series.rising, *spec.series.falling] if spec.series else []
    if operating.engine.project.folder.job:
        readings += spec.columns.values()
    for where, heading, used in sheets.unused_beside(readings):
        fields = {"column": quoted(heading), "used": quoted(used)}
        operating.add([COLUMN_UNUSED.at(where, CALIBRATION, operating.outputs[0].id, **fields)])


def _columns(operating: OperatingPoints, spec: RunsSpec) -> dict[str, ColumnSpec]:
    """The columns by the name that each gives values to. A constant 'range' takes the column of ranges."""
    constants = operating.engine.budget(operating.budget).spec.constants
    is_given = not {_RANGE, f"{operating.budget}.{_RANGE}"}.isdisjoint(spec.columns)
    if spec.range and _RANGE in constants and not is_given:
        return {**spec.columns, _RANGE: spec.range}
    return spec.columns


def _ranges(sheets: Sheets, entry: ColumnSpec, where: Where, typed: list[Unit | None]) -> list[Quantity]:
    """The item's range in each run. Equal ranges are one quantity, in whichever unit each is typed."""
    quantities = sheets.quantities(entry, where)
    known: dict[float, Quantity] = {}
    ranges = []
    for (value, unit), own in zip(quantities, typed, strict=True):
        if not unit.parts:
            raise Invalid(
                f"The column {quoted(entry.column)} has no unit.", "Put it in the heading or the cells."
            )
        require_match(unit, quantities[0][1], f"The column {quoted(entry.column)}")
        unit = own or unit
        quantity = Quantity(float(f"{unit.from_si(value):.12g}"), unit, written(value, unit))
        ranges.append(known.setdefault(float(f"{value:.9g}"), quantity))
    return ranges
