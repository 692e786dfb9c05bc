"""The Monte Carlo check of one result."""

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
    controlled: bool
    tolerance: str
    outcome: str
    validated: bool | None
    slight: str  # where it is not validated, but by too little for a finding: that, as a percentage of U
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
    # One digit past the tolerance, so that the reader can see the comparison.
    grain = 2 * simulation.tolerance

    def interval(ends: tuple[float, float]) -> str:
        low, high = (figures.matched(end, grain) for end in ends)
        return figures.with_unit(f"[{low}, {high}]", result.unit)

    # From the printed ends, also where a control variate has given the verdict.
    gaps = [abs(end - other) for end, other in zip(propagated, simulation.symmetric, strict=True)]
    not_validated = simulation.validated is False
    is_slight = not_validated and (result.discrepancy <= MATERIAL or result.is_cautious)
    widened_by = result.widened_by if not_validated else ()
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
        controlled=simulation.controlled,
        outcome=OUTCOMES[simulation.validated],
        validated=simulation.validated,
        slight=figures.percent(max(gaps) / linear.U) if is_slight and linear.U else "",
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
