"""No result of the service that a CMC covers may be stated with a smaller uncertainty (ILAC P14)."""

import math
from collections.abc import Collection, Iterator, Mapping

import numpy as np

from uncdoc.assessment.cmc.achieved import is_about_95
from uncdoc.assessment.cmc.axes import Points, describe
from uncdoc.assessment.cmc.capability import Capability
from uncdoc.assessment.cmc.claims import ResultAt
from uncdoc.assessment.cmc.fitting import EXCEEDS
from uncdoc.assessment.cmc.service import is_same_service, range_names, unlisted_results
from uncdoc.errors import Finding, Invalid, Where, listed, located, nearest, quoted
from uncdoc.evaluation.measurands import ChainValues, find_named, measurand_of
from uncdoc.evaluation.result_reader import result_reader
from uncdoc.evaluation.results import Evaluation, Result
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Quantity, convert
from uncdoc.findings import scope as catalogue
from uncdoc.findings.entry import Part
from uncdoc.gum.coverage import coverage_factor
from uncdoc.gum.rounding import significant
from uncdoc.project.spec.cmc import CoveredSpec


def covered_findings(
    capability: Capability, covered: CoveredSpec, evaluation: Evaluation
) -> Iterator[Finding]:
    """A finding if a result that the CMC `covers` is below it. Call it inside `problems.at(where)`."""
    with located(covered.at("output")):
        result = evaluation.result(covered.output)
    points = _points(capability, covered.quantities, evaluation, result)
    finding = _below(capability, result, points, evaluation, covered.where)
    if finding:
        yield finding


def unlisted_findings(capabilities: Collection[Capability], evaluation: Evaluation) -> Iterator[Finding]:
    """Findings about results that no CMC lists. One that several CMCs could cover must be below each of them."""
    for result in unlisted_results(capabilities, evaluation):
        where = evaluation.engine.budget(result.output.budget).spec.where
        found = []
        for capability in capabilities:
            if not is_same_service(capability, result, evaluation):
                continue
            try:
                names = range_names(capability, result, evaluation)
                points = _points(capability, names, evaluation, result)
                if math.isfinite(_cmc_at(capability, result, points, evaluation)):
                    found.append(_below(capability, result, points, evaluation, where))
            except Invalid:  # it lacks the quantities of that CMC, so it is of another service
                continue
        if found and found[0] and all(found):
            yield found[0]


def _cmc_at(capability: Capability, result: Result, points: Points, evaluation: Evaluation) -> float:
    """The CMC for a result, in its unit; NaN outside the scope, where nothing is claimed."""
    engine = evaluation.engine
    output = result.output
    reader = result_reader(engine, measurand_of(engine, output))
    nominal = ChainValues(engine.nominal, output.budget)
    values = {name: np.atleast_1d(nominal[name]) for name in reader.scope.values}
    stated = ResultAt(reader, np.array([result.unit.to_si(result.value)]), values)
    return float(capability.U(points, stated)[0]) / result.unit.factor


def _below(
    capability: Capability, result: Result, points: Points, evaluation: Evaluation, where: Where
) -> Finding | None:
    """A finding if the result's printed U is smaller than the CMC."""
    engine = evaluation.engine
    output = result.output
    cmc = _cmc_at(capability, result, points, evaluation)
    if not math.isfinite(cmc):
        return None
    # A CMC is stated for about 95 %, whatever the coverage of the result.
    if result.k == 2 or is_about_95(result.probability):
        k = result.k
        U = result.U
    else:
        k = float(coverage_factor(0.9545, result.dof))
        U = k * result.u
    printed = float(significant(U, 2, result.round_up))
    if printed * EXCEEDS >= cmc:
        return None
    unit = result.unit.difference()
    suffix = f" {unit.text}" if unit.parts else ""
    numbers = {axis.name: float(axis.numbers(points[axis.name])[0]) for axis in capability.axes}
    place = describe(capability.axes, numbers)
    return catalogue.RESULT_BELOW_CMC.at(
        where,
        Part.BUDGET.named(output.budget),
        budget=engine.budget(output.budget),
        U=f"{printed:g}{suffix}",
        k=k,
        cmc=capability,
        least=f"{cmc:.3g}{suffix}",
        place=f" at {place}" if place else "",
    )


def _points(
    capability: Capability, quantities: Mapping[str, str], evaluation: Evaluation, result: Result
) -> dict[str, Array]:
    """Where in the CMC's range the result lies, in SI."""
    engine = evaluation.engine
    names = [axis.name for axis in capability.axes]
    for name in quantities:
        if name not in names:
            raise Invalid(
                f"The CMC's range has no quantity {quoted(name)}.",
                nearest(name, names) + (f"It has {listed(names)}." if names else "Remove 'quantities'."),
            )
    points = {}
    for axis in capability.axes:
        try:
            named = find_named(engine, result.output.budget, quantities.get(axis.name, axis.name))
        except Invalid as error:
            remedy = f"Say which quantity is the CMC's '{axis.name}', as in 'quantities: {{{axis.name}: …}}'."
            raise Invalid(error.cause, remedy) from None
        convert(Quantity(1.0, axis.unit), named.unit, f"The range of '{axis.name}'")
        state = engine.nominal[named.budget]
        if named.name in state.budget.outputs:
            value = state.value(named.name)
        else:
            value = state.readings.get(named.name, state.values[named.name])
        points[axis.name] = np.atleast_1d(value)
    return points
