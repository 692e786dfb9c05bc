"""Rows to pandas DataFrames. Only this module imports pandas."""

import math
from collections.abc import Collection, Sequence
from dataclasses import fields
from datetime import date
from typing import Any

import pandas

from uncdoc.assessment.json_values import Json
from uncdoc.errors import first_of, nearest

_COORDINATES = "coordinates"
_DTYPES: dict[object, Any] = {
    str: str,
    float: "float64",
    int: "int64",
    bool: "bool",
    bool | None: "boolean",
    date | None: "datetime64[s]",
}


def frame(kind: type, rows: Sequence[Any]) -> pandas.DataFrame:
    """A column for each field of the dataclass `kind`, with rows or without, and then the rows' coordinates."""
    columns = {}
    for column in fields(kind):
        if column.name != _COORDINATES:
            cells = [getattr(row, column.name) for row in rows]
            columns[column.name] = pandas.Series(cells, dtype=_DTYPES[column.type])
    places = [getattr(row, _COORDINATES, {}) for row in rows]
    for name in dict.fromkeys(name for place in places for name in place):
        is_text = all(isinstance(place.get(name, ""), str) for place in places)
        missing = "" if is_text else math.nan
        columns[name] = pandas.Series([place.get(name, missing) for place in places])
    return pandas.DataFrame(columns)


def chosen(rows: Sequence[Any], column: str, name: str | None, noun: str) -> Sequence[Any]:
    """The rows that have `name` in a column, or all of them if no name is given."""
    if name is None:
        return rows
    known = list(dict.fromkeys(getattr(row, column) for row in rows if getattr(row, column)))
    if name not in known:
        raise _unknown(noun, name, known)
    return [row for row in rows if getattr(row, column) == name]


def _unknown(noun: str, name: object, known: Collection[str]) -> KeyError:
    if not known:
        return KeyError(f"There is no {noun} '{name}'. The project has none.")
    offered = first_of([f"'{other}'" for other in known], 12)
    return KeyError(f"There is no {noun} '{name}'. {nearest(str(name), known)}The project has {offered}.")


def budget_frame(output: Json) -> pandas.DataFrame:
    """The components of one output of results.json."""
    rows = []
    for row in output["contributions"]:
        # The row of a whole gas stands for several inputs, and has no sensitivity of its own.
        rows.append(row | {"sensitivity": output["sensitivities"].get(row["input"], math.nan)})
    columns = ["input", "component", "source", "u", "sensitivity", "contribution", "dof", "share"]
    return pandas.DataFrame(rows, columns=columns).astype({"dof": float}).fillna({"dof": math.inf})


def sweep_frame(output: Json) -> pandas.DataFrame:
    """The sweep of one output of results.json."""
    return pandas.json_normalize(output.get("sweep", []))
