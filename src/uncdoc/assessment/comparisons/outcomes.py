"""What a comparison's analysis gives. Numbers are in the comparison's unit, not in SI."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from uncdoc.errors import Where
from uncdoc.expression.units import Unit
from uncdoc.project.spec.comparison import ComparisonSpec

K = 2.0  # the coverage factor of degrees of equivalence
MOST_PAIRED = 50  # laboratories at a point; the pairs grow with the square of their number
At = Mapping[str, float | str]
Judgement = Literal["consistent", "discrepant", "inconclusive", "reference"]


@dataclass(frozen=True)
class Entry:
    """One laboratory's measurement at one point in one loop."""

    lab: str
    point: tuple[float | str, ...]
    loop: str
    value: float
    u: float  # without the transfer standard's instability
    u_reference: float  # the part of u from the laboratory's own standard; all of it if not given
    where: Where
    runs: int = 0  # 0 for a reported result
    note: str = ""
    repeat: bool = False  # made to test the transfer standard, and not a result
    u_stability: float = 0.0

    @property
    def variance(self) -> float:
        """The square of its standard uncertainty, with the transfer standard's instability."""
        return self.u**2 + self.u_stability**2


@dataclass(frozen=True)
class Value:
    """An estimate with its standard uncertainty."""

    value: float
    u: float


@dataclass(frozen=True)
class Stability:
    """How much the transfer standard changed at one point, and the standard uncertainty that this adds."""

    change: float  # signed for two measurements; the range of more
    u: float
    note: str = ""


@dataclass(frozen=True)
class Link:
    """B: what is added to a result in `start` to move it to `end`."""

    start: str
    end: str
    value: float
    u: float
    by_lab: Mapping[str, Value]  # empty where the link passes through other loops


@dataclass(frozen=True)
class Equivalence:
    """One laboratory at one point. For a linking laboratory, the figures are means over its loops."""

    lab: str
    at: At  # empty for a comparison of one point; numbers are in `Comparison.point_units`
    value: float
    u: float  # as claimed: without the transfer standard's instability
    u_reference: float  # the part of u from the laboratory's own standard
    u_stability: float
    tau: float  # of a random-effects mean, else 0. It is part of U, so agreement supports only √(u² + τ²).
    reference: Value
    d: float
    U: float  # U(d), k = 2
    En: float  # d/U, signed; NaN for the reference laboratory
    verdict: Judgement  # "reference" for the laboratory that assigned the value
    excluded: bool  # from the reference value
    entries: tuple[Entry, ...]  # one for each loop


@dataclass(frozen=True)
class Pair:
    """A bilateral degree of equivalence: `first` minus `second`."""

    first: str
    second: str
    d: float
    U: float


@dataclass(frozen=True)
class ComparedPoint:
    """One point of a comparison: its reference values, its χ² test and each laboratory's equivalence."""

    at: At
    references: Mapping[str, Value]  # by loop
    tau: float
    chi2: float
    dof: int
    limit: float
    chi2_all: float  # with nobody excluded
    excluded: tuple[str, ...]
    labs: Mapping[str, Equivalence]
    stability: Mapping[str, Stability]  # by loop
    links: tuple[Link, ...]
    pairs: tuple[Pair, ...] | None  # None where there are too many laboratories

    @property
    def consistent(self) -> bool:
        """Whether the results pass the χ² test."""
        return self.chi2 <= self.limit

    def with_verdict(self, verdict: Judgement) -> list[str]:
        """The laboratories that have this verdict."""
        return [lab for lab, result in self.labs.items() if result.verdict == verdict]


@dataclass(frozen=True)
class Comparison:
    """An interlaboratory comparison, analysed point by point."""

    id: str
    spec: ComparisonSpec
    unit: Unit  # of values; uncertainties and d are differences in it
    point_units: Mapping[str, Unit | None]  # by point column; None where it has none
    labs: tuple[str, ...]
    loops: tuple[str, ...]
    points: tuple[ComparedPoint, ...]
    by_cox: tuple[ComparedPoint, ...]  # the same points without the file's departures, if it has any
    skipped: tuple[tuple[At, str], ...]  # points that cannot be evaluated, and why
    silent: tuple[str, ...]  # laboratories in the tables that neither withdrew nor have a result to compare
    unused: tuple[str, ...]  # headings of columns that have no role, and were not listed under `ignore`
    reduction: str  # how runs gave errors: "given", "relative" or "absolute"; empty without runs

    @property
    def title(self) -> str:
        """Its title, or else its id."""
        return self.spec.title or self.id

    def count(self, verdict: Judgement) -> int:
        """How many results have this verdict, over all points."""
        return sum(len(point.with_verdict(verdict)) for point in self.points)


def describe(at: At, units: Mapping[str, Unit | None]) -> str:
    """A point in a message: `cell A, flow 5 mL/min`."""
    parts = []
    for name, value in at.items():
        part = f"{name} {value}" if isinstance(value, str) else f"{name} {value:.12g}"
        unit = units.get(name)
        if unit and unit.parts:
            part += f" {unit.text}"
        parts.append(part)
    return ", ".join(parts) or "the only point"
