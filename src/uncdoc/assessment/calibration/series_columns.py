"""From the columns of rising and falling series to values for the budget's names."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from uncdoc.assessment.calibration.results import CALIBRATION
from uncdoc.assessment.calibration.series import Series
from uncdoc.assessment.calibration.sheets import Sheets
from uncdoc.errors import Invalid, Problems, located, refusal
from uncdoc.evaluation.engine import Engine, Variable
from uncdoc.evaluation.points.operating import OperatingPoints
from uncdoc.evaluation.points.values import number_in
from uncdoc.expression.tree import Array
from uncdoc.expression.units import require_match, written
from uncdoc.findings.calibration import SERIES_ZERO_UNCLEAR
from uncdoc.project.spec.calibration import SeriesSpec

_NEAR_ZERO = 1e-3  # of the largest point: a reference that is read at rest may show this much


@dataclass(frozen=True)
class Places:
    """Where each run is, along the quantity that the points are stated at."""

    variable: Variable
    values: Array  # SI


def series_variables(operating: OperatingPoints, spec: SeriesSpec) -> dict[str, Variable]:
    """The budget's variables, by the figure of the series that each takes, such as 'hysteresis'."""
    problems = Problems()
    variables: dict[str, Variable] = {}
    for key, name in spec.names.items():
        with problems.at(spec.at(key)):
            variables[key] = variable = operating.variable(name)
            if key != "mean" and variable.unit.offset:
                raise Invalid(
                    f"'{name}' takes a difference, and is written as a point on the scale {variable.unit.text}.",
                    "Write it in a unit such as K or bar.",
                )
            if "mean" in variables:
                require_match(variable.unit, variables["mean"].unit, f"'{name}'")
    problems.raise_any()
    return variables


def read_series(
    operating: OperatingPoints,
    spec: SeriesSpec,
    variables: Mapping[str, Variable],
    sheets: Sheets,
    stages: list[str],
    places: Places | None,
) -> dict[Variable, Array]:
    """The value of each of those variables in each run. Each stage has its own series and zero point."""
    problems = Problems()
    columns: list[Array] = []
    for entry in (*spec.rising, *spec.falling):
        with problems.at(entry.where):
            columns.append(sheets.values(operating, entry, variables["mean"], entry.where))
    problems.raise_any()
    values = {variable: np.zeros(len(stages)) for variable in variables.values()}
    for stage in dict.fromkeys(stages):
        members = [run for run, own in enumerate(stages) if own == stage]
        readings = np.array(columns)[:, members]
        count = len(spec.rising)
        zero = _zero_point(spec, places, members)
        series = Series(readings[:count], readings[count:], zero, is_remounted=bool(spec.reproducibility))
        for key, variable in variables.items():
            if key == "mean":
                values[variable][members] = _mean(operating, spec, series, variable, places)
            else:
                values[variable][members] = getattr(series, key)()
    return values


def _zero_point(spec: SeriesSpec, places: Places | None, members: list[int]) -> int | None:
    """The index of the zero point among the runs of one stage, if it has one."""
    at_zero: list[int] = []
    if places:
        unit = places.variable.unit
        numbers = unit.from_si(places.values[members])
        with located(spec.at("zero")):
            zero = number_in(spec.zero, unit, "The zero point") if spec.zero else 0.0
        distances = np.abs(numbers - zero)
        if distances.min() <= _NEAR_ZERO * np.abs(numbers).max():
            at_zero = np.flatnonzero(distances == distances.min()).tolist()
    if len(at_zero) > 1:
        cause = "The series have several rows at the zero point."
        raise refusal(spec.where, cause, "Give each point one row, and each range a part of its own.")
    if not at_zero and (spec.zero or spec.zero_deviation or spec.zero_corrected):
        raise refusal(
            spec.at("zero"),
            "The series have no row at the zero point.",
            "Add it, or give its value as 'zero'. 'against' must name a column of the sheet.",
        )
    return at_zero[0] if at_zero else None


def _mean(
    operating: OperatingPoints, spec: SeriesSpec, series: Series, variable: Variable, places: Places | None
) -> Array:
    """The mean indications, corrected for zero if the file says so. If it is silent and that matters, a finding."""
    if series.zero is None or spec.zero_corrected is False:
        return series.mean()
    unit = variable.unit
    true_zero = unit.offset
    if places and (along := places.variable.unit).dimension.matches(unit.dimension):
        true_zero = along.to_si(number_in(spec.zero, along, "The zero point") if spec.zero else 0.0)
    corrected = series.mean(true_zero)
    if spec.zero_corrected:
        return corrected
    change = float(np.abs(corrected - series.mean()).max())
    if change > 1e-12 * float(np.abs(series.rising).max()):
        zeros = series.rising[:, series.zero]
        furthest = float(zeros[np.argmax(np.abs(zeros - true_zero))])
        fields = {"offset": written(furthest, unit, 6), "change": written(change, unit.difference(), 3)}
        operating.add([SERIES_ZERO_UNCLEAR.at(spec.where, CALIBRATION, operating.outputs[0].id, **fields)])
    return series.mean()


def sets_a_component(engine: Engine, variable: Variable) -> bool:
    """Whether an uncertainty of the variable's budget is worked out from it."""
    budget = engine.budget(variable.budget)
    dependent = {variable.name}
    for step in budget.model.steps:
        for name in step.names:
            if not dependent.isdisjoint(budget.model.arguments[name]):
                dependent.add(name)
    for item in budget.inputs.values():
        for term in item.terms:
            if any(not dependent.isdisjoint(amount.other_names) for amount in term.component.amounts):
                return True
    return False
