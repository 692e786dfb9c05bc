"""A matrix's operating points, from a table."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from uncdoc.assessment.cmc.axes import MOST_CELLS, Mask, RangeAxis
from uncdoc.errors import Invalid, Problems, ProjectError, Where, located
from uncdoc.evaluation.engine import Variable
from uncdoc.evaluation.points.operating import OperatingPoints
from uncdoc.expression.tree import Array
from uncdoc.expression.units import ONE, Unit
from uncdoc.project.folder import Folder
from uncdoc.project.spec.cmc import PointsSpec
from uncdoc.project.tables import Column, read_table
from uncdoc.project.tables.column import abridged


@dataclass(frozen=True)
class PointTable:
    """The operating points of a matrix, as arrays with one dimension for each axis and NaN in empty cells."""

    axes: tuple[RangeAxis, ...]
    filled: Mask  # the cells that have an operating point
    inputs: Mapping[Variable, Array]  # SI
    declared: Array | None
    unit: Unit  # of `declared`


def read_points(spec: PointsSpec, folder: Folder, operating: OperatingPoints | None) -> PointTable:
    """A table of operating points, one to a row. `operating` is None for a CMC without a budget."""
    names = [*spec.axes, *spec.inputs]
    if spec.declared:
        names.append(spec.declared)
    table = read_table(
        folder,
        spec.file,
        spec.at("file"),
        expect=names,
        sheet=spec.sheet,
        decimal=spec.decimal,
    )
    problems = Problems()
    columns: dict[str, Column] = {}
    variables: dict[str, Variable] = {}
    units: dict[str, Unit] = {}
    for name in names:
        with problems.at(spec.where):
            columns[name] = table.column(name, spec.where)
            units[name] = columns[name].in_si(None, spec.where)[1]
            if operating and name != spec.declared:
                variables[name] = operating.variable(name)
                operating.column(columns[name], None, variables[name], spec.where)
    problems.raise_any()
    with located(spec.where):
        if len({column.index for column in columns.values()}) < len(names):
            raise Invalid("A column is named twice.", "Name each once.")
        numbers = {name: column.numbers() for name, column in columns.items()}
        filled = _filled_rows(spec, columns, numbers, table.header)
        axes = []
        for name in spec.axes:
            marks = tuple(np.unique(numbers[name]).tolist())
            axes.append(RangeAxis(name, units[name], marks, variables.get(name)))
        shape = [len(axis.marks) for axis in axes]
        if np.prod(shape) > MOST_CELLS:
            raise Invalid(f"The matrix has more than the limit of {MOST_CELLS} cells.", "Use fewer points.")
    cells = tuple(np.searchsorted(axis.marks, numbers[axis.name]) for axis in axes)

    def spread(column: Array) -> Array:
        matrix = np.full(shape, np.nan)
        matrix[cells] = column
        return matrix

    return PointTable(
        axes=tuple(axes),
        filled=spread(filled.astype(float)) == 1,
        inputs={variables[name]: spread(units[name].to_si(numbers[name])) for name in spec.inputs},
        declared=spread(numbers[spec.declared]) if spec.declared else None,
        unit=units.get(spec.declared, ONE),
    )


def _filled_rows(
    spec: PointsSpec, columns: Mapping[str, Column], numbers: Mapping[str, Array], header: Where
) -> Mask:
    """The rows that fill a cell of the matrix.

    A row with its axes alone is an empty cell, where the table has other columns. A half-filled one is refused.
    """
    given = {name: ~np.isnan(column) for name, column in numbers.items()}
    others = [given[name] for name in given if name not in spec.axes]
    filled: Mask = np.logical_or.reduce(others) if others else np.full(len(given[spec.axes[0]]), True)
    faults = []
    lines: dict[tuple[float, ...], int] = {}
    for name, column in columns.items():
        if name == spec.declared:
            rows = numbers[name] <= 0
            cause = "the CMC is not above zero."
            remedy = "Correct it, or leave the cell empty."
        else:
            rows = ~given[name] & (filled | (name in spec.axes))
            cause = "the cell is empty."
            remedy = "Fill it in. An empty cell of the matrix has only its axes."
        faults += [column.problem(int(row), cause, remedy) for row in np.flatnonzero(rows)]
    first = columns[spec.axes[0]]
    for row, point in enumerate(zip(*(numbers[name].tolist() for name in spec.axes), strict=True)):
        line = lines.setdefault(point, first.lines[row])
        if line != first.lines[row]:
            faults.append(first.problem(row, f"line {line} has the same point.", "Give each point once."))
    if faults:
        raise ProjectError(abridged(sorted(faults)))
    if not filled.any() or (spec.declared and not given[spec.declared].any()):
        raise Invalid(f"{header.file} fills no cell of the matrix.", "Give at least one row its values.")
    return filled
