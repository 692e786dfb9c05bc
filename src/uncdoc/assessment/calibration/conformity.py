"""Statements of conformity: the decision rules of ILAC G8, and the risks of JCGM 106."""

import math
from dataclasses import replace

import numpy as np

from uncdoc.assessment.calibration.results import CertifiedPoint, Decision, Outcome, Uncertainty
from uncdoc.errors import refusal
from uncdoc.expression.tree import Array
from uncdoc.gum.convolution import cumulative, distribution_function
from uncdoc.gum.coverage import truncated
from uncdoc.gum.risks import global_risks
from uncdoc.gum.sources import Source
from uncdoc.project.spec.calibration import ConformitySpec


def outcome(value: float, lower: float, upper: float, guard_band: float, four_states: bool) -> Outcome:
    """The decision on one result, by a rule of two or of four states. A result on a limit is inside it."""
    margin = min(value - lower, upper - value)
    margin += 1e-11 * max(abs(x) for x in (value, lower, upper) if math.isfinite(x))  # binary noise
    if margin >= guard_band:
        return "pass"
    if four_states and margin >= -guard_band:
        return "conditional pass" if margin >= 0 else "conditional fail"
    return "fail"


def _below(of: Uncertainty, multiples: Array) -> Array:
    """The distribution function of a result's error, at multiples of u."""
    if of.shapes:
        return np.clip(distribution_function(list(of.shapes), np.clip(multiples, -60, 60) * of.u), 0, 1)
    return cumulative(Source("", dof=float(truncated(of.dof))), multiples)


def specific_risk(value: float, lower: float, upper: float, of: Uncertainty, accepted: bool) -> float:
    """The probability that the true value is outside the limits if `accepted`, and inside them if not."""
    if not of.u:
        return float((lower <= value <= upper) != accepted)
    low, high = (lower - value) / of.u, (upper - value) / of.u
    if low > 0:  # mirrored, since only the lower tail keeps its digits
        low, high = -high, -low
    below, under_upper, above = _below(of, np.array([low, high, -high])).tolist()
    return float(below + above if accepted else under_upper - below)


def judged(point: CertifiedPoint, spec: ConformitySpec, lower: float, upper: float) -> CertifiedPoint:
    """The point with its decision and its specific risk. One at which no limit applies gets none."""
    if math.isinf(lower) and math.isinf(upper):
        return point
    if lower > upper:
        raise refusal(
            spec.at("limits"), f"No result can meet all limits at {point.name}.", "Check their ranges."
        )
    four_states = spec.rule == "four-state"
    guard_band = spec.guard_factor * point.stated.U
    printed_band = spec.guard_factor * float(point.printed_U)
    found = outcome(point.value, lower, upper, guard_band, four_states)
    printed = outcome(float(point.printed_value), lower, upper, printed_band, four_states)
    decision = Decision(
        outcome=found,
        lower=lower,
        upper=upper,
        guard_band=guard_band,
        risk=0.0,
        by_rounding=printed != found,
    )
    risk = specific_risk(point.value, lower, upper, point.stated, decision.accepted)
    return replace(point, decision=replace(decision, risk=risk))


def with_global_risks(point: CertifiedPoint, spec: ConformitySpec, mean: float, s: float) -> CertifiedPoint:
    """The point with the global risks for a process whose items are all measured and judged as it is."""
    if not (decision := point.decision):
        return point
    # A conditional pass is an acceptance, as it is for the specific risk.
    guard_band = 0.0 if spec.rule == "four-state" else decision.guard_band
    risks = global_risks(
        mean=mean,
        s=s,
        tolerance=(decision.lower, decision.upper),
        acceptance=(decision.lower + guard_band, decision.upper - guard_band),
        u=point.stated.u,
        below=lambda multiples: _below(point.stated, multiples),
    )
    return replace(point, decision=replace(decision, global_risks=risks))
