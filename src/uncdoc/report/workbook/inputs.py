"""The estimates: constants, values, readings, chained results and certificates' corrections."""

from collections.abc import Mapping
from dataclasses import dataclass

from uncdoc.evaluation.inputs.input import Input
from uncdoc.evaluation.inputs.readings import Readings
from uncdoc.evaluation.state import State
from uncdoc.report.workbook.anova import write_anova
from uncdoc.report.workbook.certificates import estimate
from uncdoc.report.workbook.formula import Formula, function
from uncdoc.report.workbook.sheet import (
    NOTE,
    SI,
    UNIT,
    VALUE,
    Worksheet,
    WorksheetRow,
    from_si,
    span,
    to_si,
    unit_text,
)

_MOST_READINGS = 5000


@dataclass(frozen=True)
class ReadingCells:
    """An input before any correction."""

    number: Formula  # in its unit
    si: Formula
    series: Formula | None = None  # the range of its repeated readings


def write_inputs(
    sheet: Worksheet, state: State, upstream: Mapping[str, Formula]
) -> tuple[dict[str, ReadingCells], dict[str, Formula]]:
    """The cells of the readings, and of every estimate in SI. `upstream` has each result's value, by id."""
    budget = state.budget
    cells = {}
    readings = {}
    for name, constant in budget.spec.constants.items():
        row = sheet.row("Constants", name, constant.description)
        unit = constant.value.unit
        number = row.put(VALUE, constant.value.number, "editable")
        cells[name] = row.put(SI, to_si(number, unit))
        row.say(UNIT, unit_text(unit))
    corrected = {}
    for name, item in budget.inputs.items():
        row = sheet.row("Inputs", name, item.spec.description)
        readings[name] = _reading(sheet, row, item, upstream)
        cells[name] = readings[name].si
        if item.certified and (item.correction or item.follows) and item.certified.stated.figure:
            corrected[name] = item.certified, sheet.row("Inputs", name, f"By {item.certified.stated.id}")
    # A certificate that is read at another input needs that input corrected first.
    for name in sorted(corrected, key=lambda name: bool(budget.inputs[name].follows)):
        certified, row = corrected[name]
        cells[name] = row.put(SI, estimate(sheet, name, certified, readings[name].si, cells))
        row.put(VALUE, from_si(cells[name], certified.unit))
        row.say(UNIT, unit_text(certified.unit))
    return readings, cells


def _reading(
    sheet: Worksheet, row: WorksheetRow, item: Input, upstream: Mapping[str, Formula]
) -> ReadingCells:
    """Fills an input's row with its value before any correction, from wherever that comes."""
    series = None
    if item.origin and item.on_curve:
        number = row.put(VALUE, item.unit.from_si(item.reading), "pasted")
        about = "The result at which its curve is read"
        moved = sheet.moved(item.name, about, upstream[item.origin.id], tolerance=1e-10)
        note = "Pasted: read from a least-squares curve, at an earlier sheet's result."
        sheet.warn_if(row, NOTE, moved, note, "that result has moved, and not this.")
    elif item.origin:
        number = row.put(VALUE, upstream[item.origin.id])
        row.say(NOTE, f"From {item.origin.id}", "note")
    elif item.readings and len(item.readings.numbers) > _MOST_READINGS:
        number = row.put(VALUE, item.readings.mean, "editable")
        row.say(NOTE, f"Mean of {len(item.readings.numbers)} readings, too many to list", "note")
    elif item.readings:
        series = _series(sheet, item.name, item.readings)
        number = row.put(VALUE, function("AVERAGE", item.readings.mean, series))
        note = "Mean of the groups' means below" if item.readings.anova else "Mean of the readings below"
        row.say(NOTE, note, "note")
    elif item.on_curve:
        number = row.put(VALUE, item.unit.from_si(item.reading), "pasted")
        row.say(NOTE, f"Pasted: read from the least-squares curve {item.on_curve.curve.name}", "note")
    elif item.coefficient:
        number = row.put(VALUE, item.unit.from_si(item.reading), "pasted")
        row.say(NOTE, f"Pasted: a least-squares coefficient of {item.coefficient.curve.name}", "note")
    else:
        written = item.spec.value.number if item.spec.value else item.unit.from_si(item.reading)
        number = row.put(VALUE, written, "editable")
    row.say(UNIT, unit_text(item.unit))
    return ReadingCells(number, row.put(SI, to_si(number, item.unit)), series)


def _series(sheet: Worksheet, name: str, readings: Readings) -> Formula:
    """Writes repeated readings, one to a row, and gives their range."""
    cells = []
    unit = unit_text(readings.unit)
    for index, number in enumerate(readings.numbers.tolist()):
        origin = f"{readings.file}:{readings.lines[index]}" if readings.lines else f"No. {index + 1}"
        if readings.anova:
            origin = f"Mean of group {index + 1}, of {readings.anova.sizes[index]} readings"
        row = sheet.row("Readings", name, origin)
        cells.append(row.put(VALUE, number, "editable"))
        row.say(UNIT, unit)
    if readings.anova:
        write_anova(sheet, name, readings.anova, cells, unit)
    return span(cells)
