"""The x or the y of a curve's points, with their standard uncertainties."""

import re
from dataclasses import dataclass

import numpy as np

from uncdoc.amounts.amount import Amount
from uncdoc.amounts.meaning import Beside
from uncdoc.amounts.questions import Usage
from uncdoc.amounts.reader import AmountReader
from uncdoc.errors import Invalid, Where, located, quoted, refusal
from uncdoc.evaluation.inputs.readings import Readings, open_table, read_series
from uncdoc.expression.calculus import scalar
from uncdoc.expression.numbers import split_number
from uncdoc.expression.tree import Array
from uncdoc.project.folder import Folder
from uncdoc.project.spec.input import CoordinateSpec, FitSpec, StandardSpec


@dataclass(frozen=True)
class Coordinate:
    """One coordinate of every point."""

    values: Readings
    u: Array  # SI; zero where none is stated
    is_stated: bool = False
    usages: tuple[tuple[Usage, Where], ...] = ()  # the first amount that has a second meaning


def read_coordinate(fit: FitSpec, key: str, folder: Folder) -> Coordinate:
    """The values under a fit's key 'x' or 'y', with the standard uncertainty of each."""
    spec: CoordinateSpec = getattr(fit, key)
    values = read_series(spec, None, folder)
    if len(values.numbers) < 2:
        raise refusal(fit.at(key), f"'{key}' has fewer than two values.", "Give one for each point.")
    if not spec.standard:
        return Coordinate(values, np.zeros(len(values.numbers)))
    where = spec.at("standard")
    reader = AmountReader(Beside(values.unit, key), 1.0)
    u = []
    usages: list[tuple[Usage, Where]] = []
    with located(where):
        texts = _texts(spec, spec.standard, values, folder)
        amounts = {text: _amount(text, reader) for text in dict.fromkeys(texts)}
        for text, value in zip(texts, values.unit.to_si(values.numbers).tolist(), strict=True):
            u.append(float(amounts[text].at(scalar(value), {})))
            if amounts[text].ambiguities and value and not usages:
                usages.append((Usage(amounts[text], f"The uncertainty '{text}' of {key}", value, {}), where))
        if not np.isfinite(u).all():
            raise Invalid("An uncertainty has no value at one of the points.", "Check its formula.")
    return Coordinate(values, np.array(u), is_stated=True, usages=tuple(usages))


def _texts(spec: CoordinateSpec, standard: StandardSpec, values: Readings, folder: Folder) -> list[str]:
    """The amount of each point."""
    count = len(values.numbers)
    if standard.each is not None:
        return [standard.each] * count
    if standard.values is not None:
        if len(standard.values) != count:
            raise Invalid(
                f"There are {len(standard.values)} uncertainties for {count} values.",
                "Give one for each, or a single one without brackets.",
            )
        return list(standard.values)
    if not spec.file:
        raise Invalid("The values are not in a file, so their uncertainties have no column.", "List them.")
    table = open_table(spec, folder)
    column = table.column(standard.column or "", standard.at("column"))
    # Unlike `column.unit`, this refuses a unit that cannot be read.
    _, stated = column.in_si(None, standard.at("column"), difference=True)
    unit = stated.text if stated.parts else ""
    numbers = dict(zip(table.lines, column.numbers().tolist(), strict=True))
    for line in values.lines:
        if not numbers[line] >= 0:  # true of NaN too
            cause = f"The point has no uncertainty under {quoted(column.heading)}, or a negative one."
            raise refusal(Where(table.file, line), cause, "Give it one, without a sign.")
    return [f"{numbers[line]!r} {unit}".strip() for line in values.lines]


def _amount(text: str, reader: AmountReader) -> Amount:
    """One point's uncertainty. A bare number is in the unit of the values."""
    unit = reader.beside.unit.difference()
    if re.match(r"[-+]?[\d.]", text):
        _, rest = split_number(text)
        if unit.parts and not rest:
            text = f"{text} {unit.text} absolute" if unit.is_share else f"{text} {unit.text}"
    return reader.read(text)
