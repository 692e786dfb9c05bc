"""The points of a certificate's table, typed or from a file, as rows of quantities."""

import math
from dataclasses import dataclass

from uncdoc.errors import Problems, Where
from uncdoc.expression.units import Quantity
from uncdoc.project.folder import Folder
from uncdoc.project.spec.certificate import FIGURE_KEYS, UNCERTAINTY_KEYS, PointsSpec, given_keys

_KEYS = (*FIGURE_KEYS, *UNCERTAINTY_KEYS)


@dataclass(frozen=True)
class CalibrationPoint:
    """One row of a certificate's table."""

    where: Where
    x: Quantity
    entries: dict[str, Quantity]  # by key: value, correction, error, expanded, standard
    k: float | None = None

    def key_among(self, keys: tuple[str, ...]) -> str:
        """The first of these keys that the point has, or nothing."""
        for key in keys:
            if key in self.entries:
                return key
        return ""


def read_points(spec: PointsSpec, folder: Folder) -> list[CalibrationPoint]:
    """A table's points, in the order in which they are written."""
    if not spec.values:
        return _tabled(spec, folder)
    points = []
    for point in spec.values:
        entries = {key: getattr(point, key) for key in given_keys(point, _KEYS)}
        points.append(CalibrationPoint(point.where, point.x, entries, point.k))
    return points


def _tabled(spec: PointsSpec, folder: Folder) -> list[CalibrationPoint]:
    from uncdoc.project.tables import read_table

    headings = {"at": spec.x or ""}
    for key in given_keys(spec, (*_KEYS, "k")):
        headings[key] = getattr(spec, key)
    expect = list(headings.values())
    table = read_table(
        folder, spec.file or "", spec.at("file"), expect=expect, sheet=spec.sheet, decimal=spec.decimal
    )
    problems = Problems()
    columns = {}
    for key, heading in headings.items():
        with problems.at(spec.at(key)):
            column = table.column(heading, spec.at(key))
            _, unit = column.in_si(None, spec.at(key))
            suffix = f" {unit.text}" if unit.parts else ""
            columns[key] = [
                Quantity(number, unit, f"{number:.12g}{suffix}") for number in column.numbers().tolist()
            ]
    problems.raise_any()
    points = []
    for row, line in enumerate(table.lines):
        where = Where(table.file, line)
        cells = {key: column[row] for key, column in columns.items() if not math.isnan(column[row].number)}
        x = cells.pop("at", None)
        k = cells.pop("k", None)
        if k and k.number <= 0:
            problems.add(where, f"k = {k.text} is not above zero.", "Give a positive number.")
        elif x:
            points.append(CalibrationPoint(where, x, cells, k.number if k else None))
        elif cells:
            problems.add(where, f"The row has nothing under '{spec.x}'.", "Fill it in, or remove the row.")
    if not points and not problems.found:
        problems.add(spec.at("file"), f"{table.file} holds no points.", "Add them below its headings.")
    problems.raise_any()
    return points
