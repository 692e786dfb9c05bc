"""A certificate never states less than the CMC (ILAC P14)."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from uncdoc.assessment.calibration.averaging import Averager
from uncdoc.assessment.calibration.quantities import find_quantity, values_of
from uncdoc.assessment.calibration.results import CertifiedPoint, Uncertainty
from uncdoc.assessment.cmc import Capabilities
from uncdoc.assessment.cmc.capability import Capability
from uncdoc.assessment.cmc.claims import ResultAt
from uncdoc.errors import Invalid, ProjectError, listed
from uncdoc.evaluation.engine import Engine
from uncdoc.evaluation.outputs import Output
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Quantity, convert
from uncdoc.gum.coverage import LOW_COVERAGE, coverage_factor, coverage_probability
from uncdoc.gum.model import Values
from uncdoc.gum.rounding import significant
from uncdoc.project.spec.budget import CoverageSpec
from uncdoc.project.spec.calibration import PartSpec


def applicable(spec: PartSpec, engine: Engine, capabilities: Capabilities) -> list[Capability] | None:
    """The CMCs that a part's U is compared with, or None where the project has no scope."""
    scope = engine.project.spec.cmc
    if spec.cmc is not None:
        return [capabilities.get(name) for name in spec.cmc]
    names = [name for name, entry in scope.items() if entry.output == spec.output]
    if scope and not names:
        raise Invalid(
            f"No CMC has the output {spec.output}, so it is unclear which applies to this calibration.",
            f"Add 'cmc: {listed(scope, 'or')}' here, or 'cmc: []' for work outside the scope.",
        )
    if not capabilities.entries.keys() >= set(names):
        raise ProjectError([])  # the CMC's own problems say why
    return [capabilities.get(name) for name in names] or None


def capability_at(
    cmc: Capability,
    engine: Engine,
    as_set: Mapping[str, Values],
    output: Output,
    result: ResultAt,
    averager: Averager,
) -> Array:
    """The CMC at each point, in the output's unit; NaN outside the scope.

    A range is of the values that are set, so a correction of a few ppm cannot take a point out of it.
    """
    at = {}
    for axis in cmc.axes:
        variable = axis.variable
        own = f"{variable.budget}.{variable.name}" if variable and variable.budget in as_set else axis.name
        quantity = find_quantity(engine, output.budget, own)
        convert(Quantity(1.0, axis.unit), quantity.unit, f"The range of '{axis.name}' in the CMC '{cmc.id}'")
        at[axis.name] = averager.mean(values_of(engine, quantity, as_set))
    beside = result.reader.beside
    if beside.is_error_of_reading and not beside.reading:
        # A percentage of the unknown reading then comes out infinite, which `floored` refuses.
        result = replace(result, value=np.full(result.value.shape, np.inf))
    return cmc.U(at, result) / output.unit.factor


def floored(point: CertifiedPoint, cmc: float, coverage: CoverageSpec) -> CertifiedPoint:
    """The point with its U raised to the CMC, where that is larger.

    A CMC is stated with k = 2. Where the budget asks for a higher coverage, the floor rises with it.
    """
    if math.isnan(cmc):
        return replace(point, in_scope=False)
    if math.isinf(cmc):
        raise Invalid(
            "The CMC is a percentage of the reading, and it is not known which quantity that is.",
            "Name it with 'against', or state the CMC in the unit of the error.",
        )
    k = max(2.0, coverage.k or float(coverage_factor(coverage.probability, math.inf)))
    least = float(f"{cmc * k / 2:.12g}")
    point = replace(point, cmc=cmc, in_scope=True)
    if least > point.evaluated.U:
        point = replace(point, stated=_raised_to(point.evaluated, least, k))
    if least > point.evaluated.U or float(point.printed_U) < least:
        point = replace(point, printed_U=significant(least, 2, up=True), at_cmc=True)
    return point


def _raised_to(evaluated: Uncertainty, U: float, k: float) -> Uncertainty:
    """The uncertainty of a point whose U is the CMC.

    The CMC is taken as known, but it cannot make up for a scatter that is known from too few runs.
    """
    covered = coverage_probability(U / evaluated.u, evaluated.dof) if evaluated.u else 1.0
    if covered < LOW_COVERAGE and not evaluated.shapes:
        return Uncertainty(u=U / k, dof=evaluated.dof, k=k, U=U, probability=covered)
    return Uncertainty(u=U / k, dof=math.inf, k=k, U=U, probability=coverage_probability(k, math.inf))
