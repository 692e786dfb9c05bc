"""A single run that lies so far from the others of its point that it looks like a slip of the pen."""

import math
from collections.abc import Iterator
from decimal import Decimal
from statistics import fmean, median, stdev

import numpy as np

from uncdoc.assessment.calibration.results import CALIBRATION, CertifiedPart, CertifiedPoint
from uncdoc.assessment.calibration.runs import Runs
from uncdoc.errors import Finding
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Unit
from uncdoc.findings.calibration import RUN_OUTLYING
from uncdoc.gum.rounding import significant, to_match

_WILD = 20  # times the scatter and the budget's u
_WILD_BY_DOF = {1: 200, 2: 50}  # times a scatter from so few runs that it may be small by chance
_FEW_STEPS = 5  # of a display
_COARSEST_STEP = 0.05  # of a reading


def outlying_run_findings(part: CertifiedPart, runs: Runs, members: list[list[int]]) -> Iterator[Finding]:
    """A finding for each point with such a run. `members` has the runs of each point."""
    unit = part.output.unit
    scatters = {index: stdev(point.runs) for index, point in enumerate(part.points) if len(point.runs) > 1}
    for index, (point, own) in enumerate(zip(part.points, members, strict=True)):
        if len(own) < 3:  # of two runs, neither is the odd one
            continue
        odd = int(np.argmax(np.abs(np.array(point.runs) - median(point.runs))))
        others = [*point.runs[:odd], *point.runs[odd + 1 :]]
        elsewhere = [s for other, s in scatters.items() if other != index]
        if abs(point.runs[odd] - fmean(others)) <= _reach(point, others, elsewhere):
            continue
        if _is_step_of_display(runs, own, odd):
            continue
        U_without = _uncertainty_without(point, others)
        yield RUN_OUTLYING.at(
            runs.where(own[odd]),
            CALIBRATION,
            part.output.id,
            point=point.name,
            run=_with_unit(to_match(point.runs[odd], U_without), unit),
            mean=_with_unit(point.printed_value, unit),
            without=_with_unit(to_match(fmean(others), U_without), unit),
        )


def _uncertainty_without(point: CertifiedPoint, others: list[float]) -> Decimal:
    """About the U that the point would have without the odd run. The stated U is too coarse to round the rest by."""
    u = math.hypot(point.u_budget, stdev(others) / math.sqrt(len(others)))
    return significant(2 * u, 2)


def _with_unit(number: Decimal, unit: Unit) -> str:
    return f"{number:f} {unit.text}" if unit.parts else f"{number:f}"


def _reach(point: CertifiedPoint, others: list[float], elsewhere: list[float]) -> float:
    """How far from the mean of the others a run may lie. `elsewhere` has the s of each other point."""
    scatter = max(stdev(others), median(elsewhere or [0.0]))
    least_dof = len(others) - 1 + len(elsewhere)
    factor = _WILD_BY_DOF.get(least_dof, _WILD)
    pooled = point.s if point.s and point.s_from == "pooled" else 0.0
    rounding = 1e-9 * abs(point.value)
    return max(factor * scatter, _WILD * point.u_budget, _WILD * pooled, rounding)


def _is_step_of_display(runs: Runs, own: list[int], odd: int) -> bool:
    """Whether equal readings differ from the odd one by a few digits, and nothing else sets that run apart."""
    has_stepped = False
    for variable, values in runs.values.items():
        column = np.round(variable.unit.from_si(values), 11 if variable.unit.offset else 200)
        reading = column[own[odd]]
        others = np.delete(column[own], odd)
        departure = float(np.abs(others - reading).min())
        spread = float(np.ptp(others))
        if departure <= 3 * spread:
            continue
        # A point's own readings may all be round, as at zero. Then the whole column tells the step.
        is_small = departure <= _COARSEST_STEP * abs(reading)
        if departure > _FEW_STEPS * _step(column[own] if is_small else column) * (1 + 1e-6):
            return False
        has_stepped = has_stepped or not spread
    return has_stepped


def _step(readings: Array) -> float:
    """The largest step of which all are multiples, to twelve digits."""
    finest = 10.0 ** (math.floor(math.log10(np.abs(readings).max())) - 11)
    return finest * math.gcd(*(round(reading / finest) for reading in readings.tolist()))
