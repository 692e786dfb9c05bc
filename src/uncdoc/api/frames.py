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
_BUDGET_COLUMNS = [
    "input",
    "component",
    "source",
    "u",
    "sensitivity",
    "contribution",
    "dof",
    "share",
    "unit",
    "estimate",
    "term",
]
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


def budget_frame(rows: Sequence[Json]) -> pandas.DataFrame:
    """A budget table. A number that a row does not have is NaN."""
    table = pandas.DataFrame(rows, columns=_BUDGET_COLUMNS)
    return table.astype({"sensitivity": float, "dof": float, "estimate": float})


def component_rows(output: Json, inputs: Json) -> list[Json]:
    """A row for each component of one output of results.json."""
    rows = []
    for contribution in output["contributions"]:
        row = contribution | {"dof": contribution["dof"] or math.inf, "unit": "", "term": "first-order"}
        name = row["input"]
        # The row of a whole gas stands for several inputs, and has no sensitivity or estimate of its own.
        if name in output["sensitivities"]:
            row["sensitivity"] = output["sensitivities"][name]
            row["unit"] = inputs[name]["unit"]
            row["estimate"] = inputs[name]["value"]
        rows.append(row)
    return rows


def further_rows(output: Json, second_order: float) -> list[Json]:
    """A row for each covariance of one output, and one for the variance that second-order terms add."""
    rows = []
    for pair in output["covariances"]:
        names = ", ".join(pair["between"])
        rows.append(
            {
                "input": names,
                "component": "covariance",
                "share": pair["share"],
                "unit": "",
                "term": "covariance",
            }
        )
    if second_order:
        rows.append(
            {
                "input": "",
                "component": "second-order terms",
                "contribution": math.sqrt(second_order),
                "dof": math.inf,
                "share": second_order / output["u"] ** 2,
                "unit": "",
                "term": "second-order",
            }
        )
    return rows


def sweep_frame(output: Json) -> pandas.DataFrame:
    """The sweep of one output of results.json."""
    return pandas.json_normalize(output.get("sweep", []))
