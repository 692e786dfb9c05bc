"""Errors summed over rows: linearly while a source stays the same, and in quadrature each time that it is new."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np

from uncdoc.assessment.compliance.contributors import Origin
from uncdoc.evaluation.estimates import Estimates, expand
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Unit
from uncdoc.gum.propagation import groups
from uncdoc.gum.sources import Correlations, Errors, Source
from uncdoc.project.spec.budget import CoverageSpec


@dataclass(frozen=True)
class Sums:
    """The sum and the errors of each period, as arrays over the periods, in SI."""

    value: Array
    errors: Errors
    correlations: Correlations
    random: frozenset[Source]  # those that were added in quadrature
    linear: Errors  # what each source would add if it were systematic
    as_gain: Errors  # what an error would add if it followed the sign of readings that have both
    named: Mapping[Source, Origin] = field(default_factory=dict)

    def expanded(self, unit: Unit, coverage: CoverageSpec) -> Estimates:
        """Each period's value, u and k, in a unit."""
        return expand(self.value, self.errors, self.correlations, unit, coverage)

    def of_period(self, index: int) -> tuple[Errors, Correlations]:
        """The errors of one period, and their correlations."""
        errors = {source: by_period[index] for source, by_period in self.errors.items()}
        correlations = {}
        for source, row in self.correlations.items():
            correlations[source] = {other: r[index] for other, r in row.items()}
        return errors, correlations


class Spells:
    """The stretches of rows that lie in one period and under one proving or sample."""

    def __init__(self, period: Array, event: Array) -> None:
        pairs, of_row = np.unique(np.column_stack([period, event]), axis=0, return_inverse=True)
        self.period = pairs[:, 0]
        self.of_row = of_row.ravel()


class Summation:
    """The sums while rows are being added."""

    def __init__(self, periods: int, gains: Collection[Source]) -> None:
        """`gains` are the errors that follow the reading's sign only because their file does not say."""
        self.gains = gains
        self.turned: dict[Source, Array] = {}  # Σ with the reading's sign
        self.periods = periods
        self.value = np.zeros(periods)
        self.weight = np.zeros(periods)
        self.linear: dict[Source, Array] = {}
        self.by_spell: dict[Source, Array] = {}
        self.spells: dict[Source, Spells] = {}
        self.squares: dict[Source, Array] = {}
        self.products: dict[tuple[Source, Source], Array] = {}  # Σ r·a·b within rows
        self.weighted: dict[tuple[Source, Source], Array] = {}  # Σ r·weight

    def add(
        self, period: Array, factor: Array, value: Array, errors: Errors, links: Correlations, signs: Errors
    ) -> None:
        """Each row counts `factor` times: its duration, or 1. With 0 it is left out, whatever it holds.

        `signs` are those of the readings, for the errors whose file does not say whether they follow them.
        """
        counted = factor != 0

        def total(terms: Array) -> Array:
            return np.bincount(period, np.where(counted, terms, 0.0), self.periods)

        with np.errstate(all="ignore"):
            of_rows = {source: factor * error for source, error in errors.items()}
            weight = np.sqrt(sum((of_rows[s] ** 2 for s in of_rows if s in links), np.zeros(len(period))))
            self.value += total(factor * value)
            self.weight += total(weight)
            for a, error in of_rows.items():
                self.linear[a] = self.linear.get(a, 0.0) + total(error)
                if a in signs:
                    self.turned[a] = self.turned.get(a, 0.0) + total(error * signs[a])
                if a.random:
                    self.squares[a] = self.squares.get(a, 0.0) + total(error**2)
                for b, coefficient in links.get(a, {}).items():
                    if b not in of_rows:
                        continue
                    r = np.nan_to_num(coefficient)
                    self.products[a, b] = self.products.get((a, b), 0.0) + total(r * error * of_rows[b])
                    self.weighted[a, b] = self.weighted.get((a, b), 0.0) + total(r * weight)

    def add_spells(
        self, places: Array, factor: Array, errors: Errors, spells: Mapping[Source, Spells]
    ) -> None:
        """The errors that are new at each event, for the rows at these places of the timeline."""
        for source, own in spells.items():
            with np.errstate(all="ignore"):
                of_rows = np.where(factor != 0, factor * errors[source], 0.0)
            sums = np.bincount(own.of_row[places], of_rows, len(own.period))
            self.by_spell[source] = self.by_spell.get(source, 0.0) + sums
            self.spells[source] = own

    def _over_spells(self, a: Source, b: Source) -> Array:
        return np.bincount(self.spells[a].period, self.by_spell[a] * self.by_spell[b], self.periods)

    def finished(self) -> Sums:
        """The sums, with the errors that are new in each row or spell added in quadrature."""
        # Where r moves with the operating point, a mean with common weights is still a possible matrix.
        links: dict[Source, dict[Source, Array]] = {}
        for (a, b), weighted in self.weighted.items():
            links.setdefault(a, {})[b] = _ratio(weighted, self.weight)
        random = frozenset(_wholly_random(groups(self.linear, links)))
        linear, as_gain = self._by_sign(links)
        errors = {s: np.sqrt(self.squares[s]) if s in random else error for s, error in linear.items()}
        for (a, b), product in self.products.items():
            if a in random:
                links[a][b] = _ratio(product, errors[a] * errors[b])
        for group in groups(self.linear, links):
            spells = self.spells.get(group[0])
            if spells and all(self.spells.get(source) is spells for source in group):
                random |= set(group)
                errors |= {source: np.sqrt(self._over_spells(source, source)) for source in group}
                for a in group:
                    for b in links.get(a, {}):
                        links[a][b] = links[a][b] * _ratio(self._over_spells(a, b), errors[a] * errors[b])
        return Sums(
            value=self.value, errors=errors, correlations=links, random=random, linear=linear, as_gain=as_gain
        )

    def _by_sign(self, links: Correlations) -> tuple[Errors, Errors]:
        """Each error summed as it is taken, and summed the other way where readings have both signs.

        A meter's errors in forward and in reverse flow may be unrelated, so they cancel only if the file says so.
        """
        linear = dict(self.linear)
        as_gain = {}
        for source, turned in self.turned.items():
            own = self.linear[source]
            has_both_signs = ~np.isclose(np.abs(turned), np.abs(own), rtol=1e-9, atol=0)
            if not has_both_signs.any() or source in links:
                continue
            other = np.where(has_both_signs, turned, own)
            if source in self.gains:
                linear[source] = other
                as_gain[source] = own
            else:
                as_gain[source] = other
        return linear, as_gain


def _wholly_random(correlated: list[list[Source]]) -> Iterable[Source]:
    """The sources that are new in each row. One that is correlated with a lasting error cannot be."""
    for group in correlated:
        if all(source.random for source in group):
            yield from group


def _ratio(above: Array, below: Array) -> Array:
    ratio: Array = np.divide(above, below, out=np.zeros(len(above)), where=below != 0)
    return ratio
