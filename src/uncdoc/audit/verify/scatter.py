"""Monte Carlo figures from another random stream. NumPy does not promise to keep its streams."""

import copy
import math
from collections.abc import Iterable
from typing import Any, NamedTuple

from uncdoc.provenance.differences.numbers import JsonComparison

# In units of u/√M and u/∛M. The end of a 95 % interval has a standard error of 2.7 u/√M, so two runs differ by
# 3.8 u/√M; this allows five times that. The shortest interval's place converges only as ∛M.
_MEANS = 20
_SHORTEST = 8
_FROM_TRIALS = ("value", "u", "U")


class Scatter(NamedTuple):
    """A dossier's results with today's figures wherever the two differ only as two runs do."""

    results: Any
    checks: list[str]  # the results whose Monte Carlo check differs so
    stated: list[str]  # those where a stated figure, or the check's conclusion, does too


def without_scatter(held: Any, rebuilt: Any) -> Scatter:
    """A copy of the dossier's results in which the scatter of the trials makes no difference to the rebuilt ones."""
    found = Scatter(copy.deepcopy(held), checks=[], stated=[])
    for budget, entry in rebuilt["budgets"].items():
        for name, expected in entry["outputs"].items():
            try:
                output = found.results["budgets"][budget]["outputs"][name]
                _settle(f"{budget}.{name}", output, expected, found, rebuilt)
            except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError):
                continue  # it has no trials, or the comparison will name what is wrong
    return found


def _settle(
    name: str, output: dict[str, Any], expected: dict[str, Any], found: Scatter, rebuilt: Any
) -> None:
    """Gives one output today's Monte Carlo figures, if its own are within the scatter of those."""
    then, now = output["monte_carlo"], expected["monte_carlo"]
    if not JsonComparison(then["symmetric"], now["symmetric"]).differences:
        return  # the same stream
    # A dossier cannot widen the tolerance much by claiming few trials.
    trials = max(min(then["trials"], now["trials"]), now["trials"] / 10)
    low, high = now["symmetric"]
    spread = (high - low) / 4  # about u, which not every distribution has
    allowed = _MEANS * spread / math.sqrt(trials)
    allowed_shortest = _SHORTEST * spread / math.cbrt(trials)
    is_stated = expected["method"] == "monte-carlo"
    pairs = [(then[key], now[key]) for key in ("mean", "u") if now[key] is not None]
    pairs += zip(then["symmetric"], now["symmetric"], strict=True)
    if is_stated:
        pairs += [(output[key], expected[key]) for key in _FROM_TRIALS]
    shortest = zip(then["shortest"], now["shortest"], strict=True)
    if then["probability"] != now["probability"]:
        return
    if _any_apart(pairs, allowed) or _any_apart(shortest, allowed_shortest):
        return
    found.checks.append(name)
    if is_stated or then["validated"] != now["validated"]:
        found.stated.append(name)
    if is_stated:
        output.update(expected)
        _settle_requirements(name, found.results, rebuilt, relative=allowed / spread)
    else:
        output["monte_carlo"] = now


def _any_apart(pairs: Iterable[tuple[float, float]], allowed: float) -> bool:
    return any(abs(then - now) > allowed for then, now in pairs)


def _settle_requirements(name: str, results: Any, rebuilt: Any, *, relative: float) -> None:
    """Gives the requirements on one output today's figures, where the verdict is the same and U nearly so."""
    for then, now in zip(results.get("requirements", ()), rebuilt.get("requirements", ()), strict=True):
        is_alike = then["verdict"] == now["verdict"] and abs(then["U"] / now["U"] - 1) < relative
        if now["output"] == name and is_alike:
            then.update(now)
