"""The Monte Carlo check of one result."""

import math
from dataclasses import dataclass

from markupsafe import Markup

from uncdoc.evaluation.results import Result
from uncdoc.gum.coverage import MATERIAL
from uncdoc.gum.monte_carlo import Simulation
from uncdoc.report import charts, figures
from uncdoc.report.maths import plain_symbol, symbol

_LABEL = 36  # characters that fit under a histogram
OUTCOMES = {True: "validated", False: "not validated", None: "undecided"}


@dataclass(frozen=True)
class SimulationView:
    """The figures and the verdict of a Monte Carlo check (JCGM 101, clause 8), as they are printed."""

    trials: str
    failed: int
    probability: str
    mean: str
    u: str
    symmetric: str
    shortest: str
    propagated: str
    deviations: str
    decisive: str  # the larger distance without the sampling noise, where that has given the verdict
    needs_decisive: bool  # the printed ends alone would give another verdict
    ends_agree: bool  # that distance is zero as it is printed
    tolerance: str
    outcome: str
    validated: bool | None
    off_by: str  # where it is not validated: the larger distance, as a percentage of U
    is_slight: bool  # that is too little for a finding
    is_safe: bool  # the propagated interval holds the trials' one
    is_too_narrow: bool  # the trials' interval is the wider
    cautious: bool  # the model is linear, and the trials' interval is no wider than the propagated one
    is_linear: bool
    is_from_shapes: bool  # the model's curvature explains next to none of the difference
    is_coarse: bool  # the tolerance is that of a u with one significant digit
    widened_by: Markup  # the inputs whose few degrees of freedom keep it from being validated
    notes: tuple[str, ...]
    histogram: Markup


def simulation_view(result: Result, simulation: Simulation, digits: int) -> SimulationView:
    """A result's check, whose tolerance is that of a u with so many significant `digits`."""
    linear = result.propagated
    difference = result.unit.difference()
    propagated = (linear.value - linear.U, linear.value + linear.U)
    # The digit of the tolerance, and one more where the comparison could not be seen without it.
    grain = 2 * simulation.tolerance
    decisive = max(simulation.deviations)
    if math.isclose(decisive, simulation.tolerance, rel_tol=0.2):
        grain /= 10

    def interval(ends: tuple[float, float]) -> str:
        low, high = (figures.matched(end, grain) for end in ends)
        return figures.with_unit(f"[{low}, {high}]", result.unit)

    # From the printed ends, also where a control variate has given the verdict.
    gaps = [abs(end - other) for end, other in zip(propagated, simulation.symmetric, strict=True)]
    not_validated = simulation.validated is False
    is_slight = not_validated and (result.discrepancy <= MATERIAL or result.is_cautious)
    widened_by = result.widened_by if not_validated else ()
    low, high = simulation.symmetric
    is_held = propagated[0] - simulation.tolerance <= low and high <= propagated[1] + simulation.tolerance
    distance = figures.with_unit(figures.matched(decisive, grain), difference)
    return SimulationView(
        trials=figures.digits(str(simulation.trials)),
        failed=simulation.failed,
        probability=figures.probability(simulation.probability),
        mean=figures.with_unit(figures.matched(simulation.mean, grain), result.unit),
        u=figures.with_unit(figures.number(simulation.u), difference),
        symmetric=interval(simulation.symmetric),
        shortest=interval(simulation.shortest),
        propagated=interval(propagated),
        deviations=figures.with_unit(" and ".join(figures.matched(gap, grain) for gap in gaps), difference),
        tolerance=figures.with_unit(figures.number(simulation.tolerance, 1), difference),
        decisive=distance if simulation.controlled else "",
        needs_decisive=simulation.controlled and max(gaps) > simulation.tolerance >= decisive,
        ends_agree=figures.matched(decisive, grain) == figures.matched(0.0, grain),
        outcome=OUTCOMES[simulation.validated],
        validated=simulation.validated,
        off_by=figures.percent(result.discrepancy) if not_validated and linear.U else "",
        is_slight=is_slight and linear.U > 0,
        is_safe=is_held and not result.is_wider,
        is_too_narrow=result.is_wider,
        widened_by=Markup(", ").join(map(symbol, widened_by)),
        cautious=result.is_cautious,
        is_linear=result.is_linear,
        is_from_shapes=simulation.curvature <= max(simulation.deviations) / 10,
        is_coarse=digits == 1,
        notes=result.simulation_notes,
        histogram=_histogram(result, simulation, propagated),
    )


def _histogram(result: Result, simulation: Simulation, propagated: tuple[float, float]) -> Markup:
    """The trials with the three intervals, or nothing where they only confirm the propagated one."""
    low, high = simulation.histogram_range
    if high <= low or (simulation.validated and result.method != "monte-carlo"):
        return Markup()
    intervals = {"propagated": propagated, "symmetric": simulation.symmetric, "shortest": simulation.shortest}
    words = result.output.description
    label = words if 0 < len(words) < _LABEL else plain_symbol(result.output.name)
    if result.unit.parts:
        label += f" in {figures.unit(result.unit)}"
    return charts.histogram(simulation.histogram, (low, high), intervals, label)
