"""What it would take to meet a limit: how small each of the largest components would have to be, alone."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from uncdoc.assessment.compliance.contributors import Origin, origins, origins_in
from uncdoc.assessment.json_values import Json
from uncdoc.evaluation.engine import Engine
from uncdoc.evaluation.equations import at_point
from uncdoc.evaluation.state import State, errors_at
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Unit
from uncdoc.gum.propagation import covariance, standard_uncertainty
from uncdoc.gum.rounding import significant_down
from uncdoc.gum.sources import Correlations, Errors, Source

_LARGEST = 5  # components
_MINOR = 0.005  # of the variance
_SECTIONS, _ROUNDS = 8, 8  # a factor is found to 8⁻⁸

NONE_BY_TRIALS = (
    "What it would take is not worked out for a result that is stated by Monte Carlo. "
    "Make a component smaller, and evaluate again."
)

# U over its limit, for errors that may be arrays.
Used = Callable[[Errors, Correlations], Array]


@dataclass(frozen=True)
class Target:
    """One component of a result that misses its limit."""

    origin: Origin
    share: float  # of the variance
    factor: float | None  # the most of its present uncertainty that meets the limit; None where zero does not
    without: float  # U over the limit, if it were zero
    unit: Unit  # of its input
    u: float | None  # its standard uncertainty, where it has just one

    @property
    def needed(self) -> float | None:
        """The standard uncertainty at which it alone would meet the limit, if there is one."""
        return None if self.u is None or self.factor is None else self.u * self.factor

    @property
    def without_digits(self) -> int:
        """The significant digits that `without` is printed with, so that it never looks like 1."""
        if not 1 < self.without < 1.01:
            return 3
        return max(3, 2 - math.floor(math.log10(self.without - 1)))

    def as_json(self) -> Json:
        """The target in results.json."""
        return {
            "budget": self.origin.budget,
            "input": self.origin.input,
            "component": self.origin.component.name,
            "share": self.share,
            "factor": self.factor,
            "u": self.u,
            "u_needed": self.needed,
            "unit": self.unit.text,
            "ratio_without": self.without,
        }


def targets_at(
    engine: Engine, states: Mapping[str, State], budget: str, output: str, used: Used
) -> tuple[Target, ...]:
    """The targets of one output, at the one operating point that the states hold."""
    state = states[budget]
    links = {source: errors_at(row, 0) for source, row in state.correlations.items()}
    return targets(engine, budget, errors_at(state.errors[output], 0), links, used, states)


def targets(
    engine: Engine,
    budget: str,
    errors: Errors,
    links: Correlations,
    used: Used,
    states: Mapping[str, State] | None = None,
    more_origins: Mapping[Source, Origin] | None = None,
) -> tuple[Target, ...]:
    """The largest components of a result that misses its limit, each with what it would take.

    Without `states`, as for a total over many points, a component has no one standard uncertainty. `more_origins`
    names the errors that no budget row holds: a replacement's, or an earlier certificate's.
    """
    variance = float(covariance(errors, errors, links))
    if not variance or not 1 < float(used(errors, links)) < np.inf:
        return ()
    named = origins(engine, budget)
    if states:  # an instrument may be on another range there, with errors of its own
        named |= origins_in(states[name] for name in engine.chain(budget) if name in states)
    named |= more_origins or {}
    members: dict[int, list[Source]] = {}
    for source in errors:  # a curve is one component of several sources
        if source in named:  # any other still counts in U
            members.setdefault(id(named[source].component), []).append(source)
    shares = []
    for own in members.values():
        part = {source: errors[source] for source in own}
        shares.append((float(covariance(part, errors, links)) / variance, own))
    shares.sort(key=lambda entry: -round(entry[0], 12))
    found = []
    for share, own in shares[:_LARGEST]:
        if share >= _MINOR:
            origin = named[own[0]]
            factor, without = _largest_factor(errors, links, own, used)
            found.append(
                Target(
                    origin=origin,
                    share=share,
                    factor=factor,
                    without=without,
                    unit=engine.budget(origin.budget).unit_of(origin.input).difference(),
                    u=_present_u(states[origin.budget], origin) if states else None,
                )
            )
    return tuple(found)


def _largest_factor(
    errors: Errors, links: Correlations, own: list[Source], used: Used
) -> tuple[float | None, float]:
    """The largest factor on these errors that meets the limit, and U over the limit at a factor of zero.

    It is found by sectioning, since k moves in steps.
    """

    def used_at(factors: Array) -> Array:
        return used({**errors, **{source: errors[source] * factors for source in own}}, links)

    # With a negative covariance, U may be least somewhere between zero and the present uncertainty.
    factors = np.linspace(0, 1, 4 * _SECTIONS + 1)
    ratios = used_at(factors)
    without = float(ratios[0])
    for _ in range(_ROUNDS):
        met = np.flatnonzero(ratios[:-1] <= 1)
        if not met.size:
            return None, without
        factors = np.linspace(factors[met[-1]], factors[met[-1] + 1], _SECTIONS + 1)
        ratios = used_at(factors)
    return float(factors[0]), without


def _present_u(state: State, origin: Origin) -> float | None:
    item = state.budget.inputs.get(origin.input)
    if item is None:
        return None  # second-order terms
    for term, errors in zip(item.terms, state.terms[item.name], strict=True):
        if term.component is origin.component:
            return float(at_point(standard_uncertainty(errors, {}), 0)) / item.unit.factor
    return None


def as_lines(found: Sequence[Target], note: str) -> list[str]:
    """The targets as lines for the terminal."""
    lines = [f"  {note}"] if note else []
    for target in found:
        origin = target.origin
        suffix = f" {target.unit.text}" if target.unit.parts else ""
        subject = f"{origin.budget}.{origin.input} ({origin.component.name})"
        if target.factor is None:
            times = f"{target.without:.{target.without_digits}g}"
            lines.append(f"  {subject} cannot meet it alone: without it, U is {times} times the limit")
        elif target.needed is None:
            percent = significant_down(100 * target.factor)
            lines.append(f"  {subject} meets it alone at {percent:g} % of its present uncertainty")
        else:
            needed = significant_down(target.needed)
            lines.append(f"  {subject} meets it alone at u = {needed:g}{suffix}, from {target.u:.3g}{suffix}")
    return lines
