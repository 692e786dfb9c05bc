"""A laboratory's results in a comparison, held against its CMC at each point."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from uncdoc.amounts.amount import value_of
from uncdoc.amounts.meaning import Beside, Nature
from uncdoc.amounts.reader import AmountReader
from uncdoc.assessment.cmc.axes import RangeAxis
from uncdoc.assessment.cmc.capability import Capability
from uncdoc.assessment.cmc.claims import ResultAt
from uncdoc.assessment.cmc.evidence import Bearing, Evidence, Tested
from uncdoc.assessment.comparisons import Comparisons
from uncdoc.assessment.comparisons.outcomes import Comparison, Equivalence
from uncdoc.errors import Invalid, listed, nearest, quoted
from uncdoc.expression.dimension import NUMBER
from uncdoc.expression.tree import Array
from uncdoc.expression.units import ONE, Quantity, convert
from uncdoc.project.spec.cmc import EvidenceSpec


def weigh(spec: EvidenceSpec, capability: Capability, comparisons: Comparisons) -> Evidence:
    """How each of the laboratory's results in one comparison bears on the CMC."""
    comparison = comparisons.get(spec.comparison)
    results = comparisons.results_of(spec.comparison, spec.lab)
    names = [axis.name for axis in capability.axes]
    unit = comparison.unit
    for name in (*spec.columns, *spec.point):
        if name not in names:
            raise Invalid(
                f"{quoted(name)} is not in the CMC's range.",
                nearest(name, names) + "Remove it, or correct it.",
            )
    at = {axis.name: _positions(axis, spec, comparison, results) for axis in capability.axes}
    claims = _claims(capability, at, results, comparison) / unit.factor
    return Evidence(spec, comparison, tuple(map(_tested, results, claims.tolist())))


def _claims(
    capability: Capability, at: Mapping[str, Array], results: tuple[Equivalence, ...], comparison: Comparison
) -> Array:
    """The CMC at each result, in SI. A comparison may list values, errors, or deviations from a nominal value."""
    unit = comparison.unit
    achieved = capability.achieved
    listed_values = _as_listed(capability, at, results, comparison)
    if not achieved:
        return capability.U(at, listed_values)
    own = achieved.result_at(at, len(results))
    beside = achieved.reader.beside
    whole = value_of(beside.reading.node, own.value, own.values) if beside.reading else own.value
    if unit.is_share and beside.unit.dimension != NUMBER:
        # The comparison is in relative terms, and the CMC is on a quantity with a dimension.
        if not beside.is_error_of_reading and capability.relative:
            return capability.U(at, listed_values)
        zero = beside.reading.unit.offset if beside.reading else beside.unit.offset
        with np.errstate(all="ignore"):
            relative: Array = capability.U(at, own) / np.abs(whole - zero)
        return relative
    if unit.offset or not unit.dimension.matches(beside.unit.dimension):
        return capability.U(at, listed_values)
    if unit.is_share and not (beside.unit.is_share or beside.is_error):
        return capability.U(at, listed_values)
    if beside.is_error or beside.nature is Nature.RELATIVE_ERROR:
        return capability.U(at, own)
    # Nothing but their magnitude tells a list of deviations from a list of values.
    are_deviations = np.abs(listed_values.value) < 0.01 * np.abs(own.value)
    return capability.U(at, replace(own, value=np.where(are_deviations, own.value, listed_values.value)))


def _as_listed(
    capability: Capability, at: Mapping[str, Array], results: tuple[Equivalence, ...], comparison: Comparison
) -> ResultAt:
    """The comparison's results. Where a point has a nominal value of their kind, a percentage is of that."""
    unit = comparison.unit
    values = unit.to_si(np.array([result.value for result in results]))
    if unit.is_share and unit.factor >= 1e-3:
        return ResultAt(AmountReader(Beside(unit, nature=Nature.RELATIVE_ERROR, is_error=True)), values)
    nominal = [at[axis.name] for axis in capability.axes if axis.unit.dimension == unit.dimension]
    for column, own in comparison.point_units.items():
        if not nominal and own and own.dimension == unit.dimension:
            numbers = _numbers_in(column, results)
            nominal = [own.to_si(np.array(numbers))] if len(numbers) == len(results) else []
    has_nominal = len(nominal) == 1 and unit.dimension != NUMBER and not unit.dimension.has_temperature
    return ResultAt(AmountReader(Beside(unit)), nominal[0] if has_nominal else values)


def _tested(result: Equivalence, claim: float) -> Tested:
    # The scatter of the transfer standard is not the laboratory's; a random effect that agreement needed is.
    own = 2 * math.hypot(result.u_reference, result.tau)
    return Tested(result, own, claim, _bearing(result, own, claim))


def _bearing(result: Equivalence, own: float, claim: float) -> Bearing:
    if math.isnan(claim) and result.verdict != "discrepant":  # a failure anywhere needs its explanation
        return "outside"
    if result.verdict != "consistent":
        return result.verdict
    most = claim * (1 + 1e-9)
    if own > most:
        return "larger"
    if 2 * most < result.U:
        return "coarse"
    return "supports"


def _numbers_in(column: str, results: tuple[Equivalence, ...]) -> list[float]:
    """The results' places in one point column, without those that are text."""
    places = [result.at[column] for result in results]
    return [place for place in places if not isinstance(place, str)]


def _positions(
    axis: RangeAxis, spec: EvidenceSpec, comparison: Comparison, results: tuple[Equivalence, ...]
) -> Array:
    """Where each result lies along one axis of the CMC, in SI."""
    column = spec.columns.get(axis.name, axis.name)
    units = comparison.point_units
    if column in units and axis.name not in spec.point:
        numbers = _numbers_in(column, results)
        if len(numbers) < len(results):
            raise Invalid(
                f"The comparison's column {quoted(column)} holds text.",
                "Name one with numbers under 'columns'.",
            )
        given = [Quantity(number, units[column] or ONE) for number in numbers]
    elif axis.name in spec.point:
        given = [spec.point[axis.name]] * len(results)
    else:
        as_point = f"'point: {{{axis.name}: …}}'"
        remedy = f"Give its value as {as_point}."
        if units:
            as_column = f"'columns: {{{axis.name}: …}}'"
            remedy = f"Write {as_column} with one of {listed(units, 'or')}, or give its value as {as_point}."
        raise Invalid(
            f"The comparison has no column {quoted(column)}, so it is not known where in the range it was made.",
            remedy,
        )
    return np.array(
        [convert(quantity, axis.unit, f"The comparison's {quoted(column)}") for quantity in given]
    )
