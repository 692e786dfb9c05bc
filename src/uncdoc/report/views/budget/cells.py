"""The figures in the cells of a budget table."""

import math
from typing import NamedTuple

from markupsafe import Markup

from uncdoc.evaluation.results import Result
from uncdoc.expression.units import Unit
from uncdoc.gum.rounding import significant
from uncdoc.report import figures

_IN_U_CELL = 15  # characters of a standard uncertainty with its unit


class ShareCells(NamedTuple):
    """A share of the variance, as the last two cells of a row show it."""

    text: str
    bar: int


class ContributionColumn:
    """Prints a table's contributions, all with one exponent and one number of decimals."""

    def __init__(self, result: Result) -> None:
        largest = max((abs(row.contribution) for row in result.contributions), default=0)
        largest = largest or result.propagated.u
        decade = significant(largest, 3).adjusted() if largest else 0
        self.exponent = 0 if -5 < decade < 5 else 3 * math.floor(decade / 3)
        self.decimals = figures.decimals_for(largest / 10.0**self.exponent, 3)
        power = f"10{figures.raised(self.exponent)}" if self.exponent else ""
        self.unit = f"{power} {figures.unit(result.unit.difference())}".strip()

    def __call__(self, x: float) -> str:
        if not x:
            return "0"
        # A tie goes up, as it does in the column of standard uncertainties.
        return figures.fixed(x * (1 + 1e-12) / 10.0**self.exponent, self.decimals)

    def signed_root(self, variance: float) -> str:
        """A term of the variance as ±(root)², so that it can stand among the contributions."""
        root = self(math.sqrt(abs(variance)))
        if not root.strip("0."):
            return "0"
        sign = "−" if variance < 0 else "+"
        return f"{sign}({root})²"


def share_cells(share: float) -> ShareCells:
    """A share of the variance, in per cent and as the length of its bar."""
    decimals = 1 if abs(share) < 10 else 0
    return ShareCells(text=figures.fixed(100 * share, decimals), bar=round(100 * min(1, max(0, share))))


def share_of(contribution: float, result: Result) -> ShareCells:
    """The share that a contribution has of a result's variance."""
    u = result.propagated.u
    return share_cells((contribution / u) ** 2 if u else 0.0)


def standard_text(u: float, unit: Unit) -> Markup | str:
    """A standard uncertainty with its unit, which goes on the next line where it is too long for the column."""
    text = figures.with_unit(figures.number(u), unit.difference())
    if len(text) <= _IN_U_CELL or not unit.parts:
        return text
    return Markup('{} <span class="unit">{}</span>').format(*text.split(figures.NBSP, 1))
