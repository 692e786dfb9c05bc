"""Typed points and columns as values of an input, with one set of checks on their units and scales."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from uncdoc.errors import Finding, Invalid, Where, quoted
from uncdoc.evaluation.certificates.labels import certificate_label
from uncdoc.evaluation.engine import Engine, Variable
from uncdoc.expression.tree import Array
from uncdoc.expression.unit_symbols import ATMOSPHERE
from uncdoc.expression.units import ONE, Quantity, Unit, convert, written
from uncdoc.findings import budgets, points
from uncdoc.findings.entry import Part

if TYPE_CHECKING:
    from uncdoc.project.tables import Column


def number_in(quantity: Quantity, unit: Unit, what: str) -> float:
    """A typed quantity as a number in `unit`: exactly as typed where the unit is the same."""
    if quantity.unit.parts == unit.parts:
        return quantity.number
    if unit.parts and not quantity.unit.parts and quantity.number:
        raise Invalid(f"{what} has no unit.", f"Write {quantity.text} {unit.text}.")
    # Thirteen digits shed the noise of the conversion.
    return float(f"{unit.from_si(convert(quantity, unit, what)):.13g}")


def column_unit(column: "Column", declared: Unit | None, variable: Variable, where: Where) -> Unit:
    """The unit of a column that feeds a variable. Only its heading is checked, not its cells."""
    wanted = variable.unit
    is_count = wanted.factor == 1 and wanted.dimension == ONE.dimension
    if not (declared or column.unit or is_count):
        typed = f'"{wanted.text}"' if wanted.text.startswith("%") else wanted.text
        raise Invalid(
            f"The column {quoted(column.heading)} has no unit, and '{variable.name}' is written in {wanted.text}.",
            f"Put it in the heading, or write {{column: {column.heading}, unit: {typed}}}.",
        )
    if declared:
        own = column.unit_beside(declared)
        if own and not column.has_prefixes:
            # Reading the heading without its cells refuses a unit that contradicts the declared one.
            replace(column, texts=(), lines=(), below_heading=own.text).in_si(declared, where)
    unit = column.unit or ONE
    if declared and not column.has_prefixes:
        unit = declared
    convert(Quantity(1, unit), wanted, f"The column {quoted(column.heading)}")
    return unit


def mixes_conditions(given: Unit, variable: Variable) -> bool:
    """Whether one is a volume at standard conditions, and the other may not be."""
    return given.dimension.marked != variable.unit.dimension.marked


def unit_findings(given: Quantity, variable: Variable, what: str, where: Where) -> Iterator[Finding]:
    """The findings on a unit that converts, but may not mean the same. `given` is one value, as an example."""
    unit = given.unit
    concerns = Part.BUDGET.named(variable.budget)
    if variable.unit.scale == "absolute" and unit.parts and not unit.scale:
        yield budgets.PLAIN_FOR_ABSOLUTE.at(
            where,
            concerns,
            what=what,
            name=variable.name,
            given=unit.text,
            number=f"{given.number:.6g}",
            other=f"{given.number + ATMOSPHERE / unit.factor:.6g}",
        )
    if unit.parts and mixes_conditions(unit, variable):
        yield points.CONDITIONS_UNCLEAR.at(
            where, concerns, what=what, name=variable.name, given=unit.text, unit=variable.unit.text
        )


def replaced_value_findings(
    engine: Engine, variable: Variable, values: Array, what: str, where: Where
) -> Iterator[Finding]:
    """The finding where a column replaces a certified value, which would undo a standard's calibration."""
    item = engine.budget(variable.budget).inputs.get(variable.name)
    if not (item and item.certified and item.certified.as_stated):
        return
    differing = values[np.abs(values - item.reading) > 1e-12 * abs(item.reading)]
    if differing.size:
        yield points.CERTIFIED_VALUE_REPLACED.at(
            where,
            Part.BUDGET.named(variable.budget),
            what=what,
            name=variable.name,
            taken=written(differing[0], variable.unit),
            other=written(item.reading, variable.unit),
            certificate=certificate_label(engine.project, item.certified.stated.certificate),
        )
