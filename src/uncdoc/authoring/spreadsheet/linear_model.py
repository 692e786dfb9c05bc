"""The model behind a budget table: a sum of terms, since a table holds sensitivities and no equation."""

import math
import re
from dataclasses import dataclass

from uncdoc.authoring.spreadsheet.cell_number import CellNumber
from uncdoc.authoring.spreadsheet.row_meanings import RowMeaning
from uncdoc.authoring.spreadsheet.rows import SourceRow
from uncdoc.expression.units import ONE, Unit, parse_unit

# Words that would say nothing as the subscript of a name.
_FILLERS = {"of", "the", "in", "on", "to", "due", "from", "and", "av", "i", "på", "for", "fra", "og", "til"}
_RESERVED = {"y", "y_0", "pi", "reading", "null", "span", "value"}


@dataclass(frozen=True)
class ModelTerm:
    """An input, and how it enters the sum."""

    meaning: RowMeaning
    name: str
    value: str
    text: str  # in the equation, with its sign
    constants: dict[str, str]
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class LinearModel:
    """One output, as a sum of terms."""

    output: str
    terms: list[ModelTerm]
    unit: Unit
    is_difference: bool  # in °C or barg, and no point on that scale
    about: str  # what y is, in words
    start: str = ""  # the result as the sheet states it, where the terms are deviations from it
    point: str = ""
    description: str = ""


def quantity(number: float, unit: Unit, digits: int = 15) -> str:
    """A number with its unit, as a budget file writes it."""
    return f"{number:.{digits}g} {unit.text}" if unit.parts else f"{number:.{digits}g}"


def interval(unit: Unit) -> Unit:
    """The unit in which a correction is typed."""
    if unit.is_degrees:
        return parse_unit("K" if unit.scale == "°C" else "Δ°F")
    return unit.difference()


def _weight(meaning: RowMeaning) -> float:
    """+1 or -1 for a row that is simply added or subtracted, otherwise 0."""
    c = meaning.c * meaning.c_unit.factor
    if meaning.c_unit.dimension.matches(ONE.dimension) and math.isclose(abs(c), 1):
        return round(c)
    return 0


def _points(meanings: list[RowMeaning]) -> list[RowMeaning]:
    """The rows in °C or barg that are points on the scale: the large values. The rest are corrections."""
    on_scale = [meaning for meaning in meanings if meaning.unit.offset and meaning.value]
    largest = max((abs(meaning.value or 0) for meaning in on_scale), default=0)
    return [meaning for meaning in on_scale if abs(meaning.value or 0) > largest / 2]


def _weighted_value(meaning: RowMeaning) -> float:
    """A row's value times its sensitivity, in SI."""
    return meaning.c * meaning.c_unit.factor * (meaning.value or 0) * meaning.unit.factor


def _adds_up(meanings: list[RowMeaning], result: CellNumber | None, result_unit: Unit) -> bool:
    """Whether the result is the sum of the values, each times its sensitivity."""
    for meaning in meanings:
        stated = meaning.row.value
        if meaning.value is None and stated and stated.number:
            return False  # the input is an error about a value that the model lacks
    weights = [_weight(point) for point in _points(meanings)]
    if not all(weights) or sum(weights) not in (0, 1):
        return False
    if result is None:
        # With any other sensitivity the real model may be a product, whose value is no such sum.
        return all(_weight(meaning) for meaning in meanings if meaning.value)
    total = math.fsum(_weighted_value(meaning) for meaning in meanings)
    rounding = math.hypot(*(meaning.contribution for meaning in meanings)) / 10
    return math.isclose(total, result.si(result_unit), rel_tol=1e-12, abs_tol=rounding)


def linear_model(
    meanings: list[RowMeaning], result: CellNumber | None, result_unit: Unit, asked: Unit | None, suffix: str
) -> LinearModel:
    """The sum that has these rows' sensitivities, and the sheet's result where it states one.

    `asked` is the unit from --unit. `suffix` ends every name, to keep the points of one budget apart.
    """
    if result and not (result.unit or result_unit).dimension.matches(result_unit.dimension):
        result = None  # as where the budget is in % of it
    points = _points(meanings)
    adds_up = _adds_up(meanings, result, result_unit)
    terms = []
    for meaning, name in zip(meanings, _names(meanings), strict=True):
        terms.append(_term(meaning, name + suffix, adds_up=adds_up, is_point=meaning in points))
    start = ""
    unit = asked or result_unit
    if adds_up:
        is_point = bool(sum(map(_weight, points)))
        if is_point and not result_unit.offset and not asked:
            unit = points[0].unit
        what = "the sheet's values" if any(meaning.value for meaning in meanings) else "the errors"
        about = f"the sum of {what}, each times its sensitivity"
    elif result:
        stated_unit = result.unit or result_unit
        is_point = bool(stated_unit.offset)
        if is_point and not asked:
            unit = stated_unit
        start = quantity(result.number, stated_unit)
        about = "the sheet's result, plus each input's deviation times its sensitivity"
    else:
        is_point = False
        about = "the deviation from the result, zero at the estimates: the sheet does not state the result"
    is_difference = bool(unit.offset) and not is_point
    return LinearModel(
        output=f"y{suffix}", terms=terms, unit=unit, is_difference=is_difference, about=about, start=start
    )


def _term(meaning: RowMeaning, name: str, *, adds_up: bool, is_point: bool) -> ModelTerm:
    """A row as a term. Unless the values add up to the result, it is the input's deviation from its value."""
    keeps_scale = meaning.value and (is_point or not adds_up or not meaning.unit.offset)
    value = quantity(meaning.value or 0, meaning.unit if keeps_scale else interval(meaning.unit))
    constants = {}
    text = name
    if meaning.value and not adds_up:
        constants[f"{name}_0"] = value
        text = f"({name} - {name}_0)"
    weight = _weight(meaning)
    if not weight:
        c_name = "c_" + name.removeprefix("x_")
        c_unit = interval(parse_unit(meaning.c_unit.text))  # °C per pure number is no point on the scale
        constants[c_name] = quantity(meaning.c, c_unit)
        text = f"{c_name} * {text}"
    sign = "-" if weight < 0 else "+"
    return ModelTerm(meaning, name=name, value=value, text=f"{sign} {text}", constants=constants)


def _names(meanings: list[RowMeaning]) -> list[str]:
    """A name for each row's input, such that no two inputs or constants have the same."""
    taken = set(_RESERVED)
    names = []
    for number, meaning in enumerate(meanings, 1):
        free = [name for name in _possible_names(meaning.row, number) if not _with_constants(name) & taken]
        names.append(free[0])
        taken |= _with_constants(free[0])
    return names


def _with_constants(name: str) -> set[str]:
    """An input's name, with those of its value and its sensitivity."""
    return {name, f"{name}_0", "c_" + name.removeprefix("x_")}


def _possible_names(row: SourceRow, number: int) -> list[str]:
    """The sheet's symbol where that is a name, and then x with words of the source as its subscript."""
    symbol = row.symbol
    if not symbol and re.fullmatch(r"[δΔ]?(\w\w?|\w{1,5}_\w+)", row.name):
        symbol = row.name
    names = []
    if re.fullmatch(r"[A-Za-zΑ-ω][A-Za-zΑ-ω0-9_]{0,23}", symbol):
        names.append(symbol)
    words = [word[:14] for word in re.findall(r"[a-zæøåäöüé]+", row.name.lower()) if word not in _FILLERS]
    words = words or ["row"]
    stem = f"x_{words[0]}"
    return [*names, stem, "x_" + "_".join(words[:2]), f"{stem}_{row.where.line}", f"{stem}_no{number}"]
