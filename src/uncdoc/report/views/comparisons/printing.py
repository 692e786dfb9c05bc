"""How one comparison's numbers, points and verdicts are printed, and how many of them."""

import math
from collections.abc import Callable, Sequence
from typing import TypeVar

from markupsafe import Markup, escape

from uncdoc.assessment.comparisons.outcomes import At, ComparedPoint, Comparison, Equivalence, K, Value
from uncdoc.gum.rounding import round_result
from uncdoc.report import figures
from uncdoc.report.views.common import flagged

T = TypeVar("T")

# The most that are printed.
_LABS = 200
_POINTS = 60
_RESULTS = 1200


def _departure(result: Equivalence) -> float:
    """|En|, or zero for a result that has none."""
    return 0.0 if math.isnan(result.En) else abs(result.En)


def largest(items: Sequence[T], most: int, key: Callable[[T], float]) -> list[T]:
    """The `most` largest items, in their own order."""
    kept = sorted(range(len(items)), key=lambda index: -key(items[index]))[:most]
    return [items[index] for index in sorted(kept)]


class Printer:
    """Formats one comparison's figures alike, and holds the laboratories and points that are printed."""

    def __init__(self, comparison: Comparison, up: bool) -> None:
        self.comparison = comparison
        self.up = up
        worst = dict.fromkeys(comparison.labs, 0.0)
        for point in comparison.points:
            for result in point.labs.values():
                worst[result.lab] = max(worst[result.lab], _departure(result))
        self.labs = largest(comparison.labs, _LABS, worst.__getitem__)
        self.points = self.worst_points(min(_POINTS, _RESULTS // len(self.labs)))
        uncertainties = []
        for point in self.points:
            uncertainties += [result.u for result in point.labs.values()]
        # Differences far from 1 get one power of ten in the heading, instead of zeros in every cell.
        is_plain = max(uncertainties) >= 1e-3 and min(uncertainties) < 1e4
        self.exponent = 0 if is_plain else 3 * math.floor(math.log10(min(uncertainties) * 10) / 3)
        self.scale = 10.0**-self.exponent
        power = f"10{figures.raised(self.exponent)}" if self.exponent else ""
        self.in_differences = _in(f"{power} {figures.unit(comparison.unit.difference())}".strip())
        self.in_values = _in(figures.unit(comparison.unit))

    def worst_points(self, most: int) -> list[ComparedPoint]:
        """The `most` points with the largest normalised errors, in their own order."""
        return largest(self.comparison.points, most, lambda point: max(map(_departure, point.labs.values())))

    def uncertainty(self, u: float) -> str:
        """An uncertainty, in the unit that `in_differences` names."""
        return figures.number(u * self.scale, 2, up=self.up)

    def difference(self, d: float, u: float) -> str:
        """A difference in that unit, to the last digit of its uncertainty."""
        return figures.matched(d * self.scale, u * self.scale, self.up)

    def both(self, d: float, expanded: float) -> str:
        """A difference ± its expanded uncertainty. The line may break before the ±."""
        return f"{self.difference(d, expanded)} ±\u202f{self.uncertainty(expanded)}"

    def value(self, value: Value) -> str:
        """A value ± its expanded uncertainty, in the unit of the values."""
        rounded = round_result(value.value, K * value.u, self.up)
        pair = f"{figures.digits(rounded.value)} ±\u202f{figures.digits(rounded.uncertainty)}"
        return f"({pair}){figures.power_of_ten(rounded.exponent)}" if rounded.exponent else pair

    def place(self, at: At) -> str:
        """A point in few words. A bare number says nothing without its column's name."""
        parts = []
        for name, value in at.items():
            unit = self.comparison.point_units.get(name)
            text = value if isinstance(value, str) else figures.exact(value)
            if unit:
                parts.append(figures.with_unit(text, unit))
            elif len(text) < 3 or not isinstance(value, str) or name == "loop":
                parts.append(f"{name} {text}")
            else:
                parts.append(text)
        return ", ".join(parts)

    def point_heading(self) -> str:
        """The heading over the points. Its first letter is a capital, unless it is a symbol."""
        names = ", ".join(self.comparison.point_units) or "point"
        return names[0].upper() + names[1:] if len(names) > 2 else names


def _in(unit: str) -> str:
    return f" in {unit}" if unit else ""


def normalised(result: Equivalence) -> Markup:
    """En, set so that the verdict reads in black and white."""
    # Two decimals would print a discrepant result as 1.00.
    barely_discrepant = result.verdict == "discrepant" and abs(result.En) < 1.005
    decimals = 4 if barely_discrepant else 2
    text = figures.fixed(result.En, decimals) if abs(result.En) < 1e3 else figures.number(result.En)
    if result.verdict == "discrepant":
        return flagged(text)
    return Markup("<i>({})</i>").format(text) if result.verdict == "inconclusive" else escape(text)


def some(names: Sequence[str], most: int = 12) -> str:
    """The first few names, and how many more there are."""
    text = ", ".join(names[:most])
    if len(names) > most:
        text += f" and {len(names) - most} more"
    return text
