"""Rows that are wildly unlike the others. They are counted, with a finding that gives both totals."""

from collections.abc import Iterator, Mapping

import numpy as np

from uncdoc.assessment.compliance.totals.cells import Feed
from uncdoc.assessment.compliance.totals.faults import Faults
from uncdoc.assessment.compliance.totals.marks import marked_readings
from uncdoc.assessment.compliance.totals.summing import Summer
from uncdoc.errors import Finding
from uncdoc.evaluation.engine import Variable
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Unit, written
from uncdoc.findings import compliance as catalogue

_APART = 20  # times the largest of the other rows
_PLAUSIBLE = 3  # times the budget's estimate: a flow, even if all other rows are noise around zero
_LEAST_ROWS = 3


class Outliers:
    """Looks at one total's rows. Masks are over the rows of the file."""

    def __init__(
        self, summer: Summer, values: Array, excused: Mapping[Variable, Array], unit: Unit, faults: Faults
    ) -> None:
        self.summer = summer
        self.excused = excused
        self.unit = unit
        self.faults = faults
        self.feeds = summer.data.feeds.values()
        count = len(summer.data.lines)
        rows = summer.timeline.rows
        self.outputs = np.full(count, np.nan)
        self.quantities = np.zeros(count)
        self.outputs[rows] = values
        self.quantities[rows] = np.nan_to_num(values * summer.weights)
        self.is_summed = ~np.isnan(self.outputs)

    def findings(self) -> Iterator[Finding]:
        """Findings about marks for failed readings, and then about any other rows that are far too large."""
        reported = np.zeros(len(self.outputs), bool)
        for feed, used in self._columns():
            marked = marked_readings(feed, ~self.excused[feed.variable], self._estimate(feed))
            other_end = feed.counted.other_end if feed.counted else np.arange(len(marked))
            rows = (marked | marked[other_end]) & used
            if feed.counted and not feed.is_spare:  # a fall to a mark, or from one, has cost its row
                shown = np.flatnonzero(marked)
            else:
                ends = np.union1d(np.flatnonzero(rows), other_end[rows])
                shown = ends[marked[ends]]
            if shown.size:
                fields = {"column": feed.column.heading, "example": feed.column.texts[shown[0]]}
                yield self.faults.about(catalogue.LOOKS_BAD, shown, **fields, **self._totals(rows))
                reported |= rows
        wild = self._wild(reported)
        if wild.any():
            yield self.faults.about(catalogue.ROW_OUTLYING, np.flatnonzero(wild), **self._totals(wild))

    def _columns(self) -> Iterator[tuple[Feed, Array]]:
        """Each column, with the rows in which the total uses it."""
        for feed in self.feeds:
            used = self.is_summed & ~self.excused[feed.variable]
            if feed.spare:
                yield feed, used & ~feed.spare.taken
                yield feed.spare, used & feed.spare.taken
            else:
                yield feed, used

    def _estimate(self, feed: Feed) -> float:
        return self.summer.rows.estimate(feed.variable)

    def _totals(self, rows: Array) -> dict[str, str]:
        return {
            "taken": written(self.quantities.sum(), self.unit, 9),
            "other": written(self.quantities[~rows].sum(), self.unit, 9),
        }

    def _wild(self, reported: Array) -> Array:
        """The rows that are far too large: in the output, or in a counter whose fault a larger run would hide."""
        wild = np.zeros(len(reported), bool)
        spans = np.ones(len(reported))
        for feed, used in self._columns():
            if feed.counted:
                steps = np.where(reported, np.nan, feed.values / feed.counted.spans)
                wild |= _far_above(steps, self._estimate(feed)) & used
                wild |= np.isin(np.arange(len(reported)), list(feed.counted.leaps)) & used
                spans = np.maximum(spans, feed.counted.spans)
        far = _far_above(np.where(reported, np.nan, self.outputs / spans), self.summer.output.value)
        return np.asarray((wild | (far & ~self._declared_valid(far))) & ~reported)

    def _declared_valid(self, far: Array) -> Array:
        """The rows that stand out by a reading which a 'valid' range allows."""
        allowed = np.zeros(len(far), bool)
        for feed, used in self._columns():
            if feed.spec.valid and feed.spec.valid.to and not feed.counted:
                magnitudes = np.nan_to_num(np.abs(feed.values))
                allowed |= used & (magnitudes > _PLAUSIBLE * magnitudes[self.is_summed & ~far].max(initial=0))
        return allowed


def _far_above(values: Array, estimate: float) -> Array:
    """The rows, at most half of those with flow, that a wide gap parts from all the others."""
    magnitudes = np.nan_to_num(np.abs(values))
    ranked = np.sort(magnitudes[magnitudes > 0])[::-1]
    if len(ranked) == 1 and estimate:  # all else stood still
        ranked = np.append(ranked, abs(estimate))
    gaps = np.flatnonzero(ranked[:-1] > _APART * ranked[1:])
    gaps = gaps[gaps < len(ranked) // 2]
    if not gaps.size or np.sum(~np.isnan(values)) < _LEAST_ROWS:
        return np.zeros(len(values), bool)
    return np.asarray((magnitudes >= ranked[gaps[-1]]) & (magnitudes > _PLAUSIBLE * abs(estimate)))
