"""The rows of one total, evaluated in groups that have the same budgets, and added up."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from uncdoc.assessment.compliance.contributors import Origin, origins, origins_in
from uncdoc.assessment.compliance.totals.data import Data
from uncdoc.assessment.compliance.totals.events import event_numbers
from uncdoc.assessment.compliance.totals.recalibration import calibrations
from uncdoc.assessment.compliance.totals.rows import Batch, Setting
from uncdoc.assessment.compliance.totals.shut import ShutRuns
from uncdoc.assessment.compliance.totals.sums import Spells, Summation, Sums
from uncdoc.assessment.compliance.totals.timeline import Timeline
from uncdoc.assessment.compliance.totals.validity import Breaches
from uncdoc.assessment.compliance.totals.variants import replacement_terms, with_terms
from uncdoc.evaluation.checks.sharing import Use, signs_at, uses_of_sources
from uncdoc.expression.tree import Array
from uncdoc.gum.sources import Source
from uncdoc.project.spec.compliance import TotalSpec


@dataclass(frozen=True)
class Summed:
    """The sums, with what went into them."""

    sums: Sums
    values: Array  # the output at each row of the timeline; NaN where it is left out
    named: dict[Source, Origin]


class Summer:
    """Sums one output over a timeline. Each row counts `weights` times: its duration, or 1."""

    def __init__(
        self, spec: TotalSpec, data: Data, timeline: Timeline, runs: ShutRuns, weights: Array
    ) -> None:
        self.data = data
        self.timeline = timeline
        self.runs = runs
        self.weights = weights
        self.rows = runs.rows
        self.engine = runs.rows.engine
        self.output = runs.rows.output
        self.calibrations = calibrations(self.engine, self.output.budget, spec, data.clock, timeline.starts)
        self.spells = {
            name: Spells(timeline.period, event_numbers(event, data, timeline))
            for name, event in spec.events.items()
        }
        self.replacements = {
            variable: replacement_terms(self.engine.budget(variable.budget), variable, feed.spec.replacement)
            for variable, feed in data.feeds.items()
            if feed.spec.replacement
        }

    def summed(self, breaches: Breaches | None, *, all_cut: bool = False) -> Summed:
        """The sums of all periods.

        `breaches` gathers what the checks find in the rows. `all_cut` sums as if every flow had a cutoff.
        """
        timeline = self.timeline
        output = self.output
        unsigned = self._uses_with_open_sign()
        gains = {s for s, use in unsigned.items() if use.component.sign and use.component.sign.follows}
        summation = Summation(len(timeline.labels), gains)
        values = np.full(len(timeline.rows), np.nan)
        named = origins(self.engine, output.budget)
        for group, setting in self._groups(all_cut):
            points = {variable: x[timeline.rows[group]] for variable, x in self.data.points.items()}
            for batch in self.rows.batches(points, setting):
                places = group[batch.index]
                state = batch.states[output.budget]
                values[places] = batch.value
                factor = np.where(np.isnan(batch.value), 0.0, self.weights[places])
                errors = state.errors[output.name]
                named = origins_in(batch.states.values()) | named
                signs = {source: signs_at(use, batch.states) for source, use in unsigned.items()}
                summation.add(
                    period=timeline.period[places],
                    factor=factor,
                    value=batch.value,
                    errors=errors,
                    links=state.correlations,
                    signs=signs,
                )
                events = {source: named[source].component.new_at for source in errors}
                spells = {source: self.spells[name] for source, name in events.items() if name in self.spells}
                summation.add_spells(places, factor, errors, spells)
                if breaches:
                    self._check(batch, timeline.rows[places], breaches)
        return Summed(replace(summation.finished(), named=named), values, named)

    def _groups(self, all_cut: bool) -> Iterator[tuple[Array, Setting]]:
        """The places of the readable rows that have the same certificates, shut runs and replacements."""
        rows = self.timeline.rows
        feeds = self.data.feeds
        flows = self.runs.flows
        readable = np.flatnonzero(~np.isin(rows, list(self.data.unreadable)))
        zeros = [feeds[variable].values[rows] == 0 for variable in flows]
        replaced = [feeds[variable].replaced[rows] for variable in self.replacements]
        keys = np.column_stack([self.calibrations.stretch, *zeros, *replaced])[readable]
        kinds, of_row = np.unique(keys, axis=0, return_inverse=True)
        for index, (stretch, *flags) in enumerate(kinds.tolist()):
            budgets = dict(self.calibrations.budgets.get(stretch, {}))
            shut = [variable for variable, is_zero in zip(flows, flags, strict=False) if is_zero]
            changed = list(compress(self.replacements, flags[len(flows) :]))
            for variable in changed:
                budget = budgets.get(variable.budget, self.engine.budget(variable.budget))
                budgets[variable.budget] = with_terms(budget, variable.name, self.replacements[variable])
            setting = replace(self.runs.setting(shut, all_cut=all_cut, replaced=changed), budgets=budgets)
            yield readable[of_row.ravel() == index], setting

    def _check(self, batch: Batch, rows: Array, breaches: Breaches) -> None:
        points = {variable: x[rows] for variable, x in self.data.points.items()}
        states = dict(batch.states)
        for name, state in states.items():
            # The checks of how a budget is written are of the project's own.
            own = self.engine.nominal[name]
            if batch.still.get(name, np.False_).all():
                states[name] = own
            elif state.budget is not own.budget:
                terms = {key: state.terms[key] for key in own.terms}
                if all(len(terms[key]) == len(own.terms[key]) for key in terms):
                    states[name] = replace(state, budget=own.budget)
        if np.any(np.abs(batch.value) > 0):
            breaches.operating.check(points, states)
        breaches.look_at(batch, rows)
        breaches.near_zero += rows[self.rows.too_near_zero(batch, points)].tolist()

    def _uses_with_open_sign(self) -> dict[Source, Use]:
        """The first use of each lasting error whose file does not say whether it follows the reading's sign."""
        chain = self.engine.chain(self.output.budget)
        uses = uses_of_sources({name: self.engine.nominal[name] for name in chain})
        found = {}
        for source, (first, *_) in uses.items():
            sign = first.component.sign
            is_lasting = not source.random and first.component.new_at not in self.spells
            if sign and not sign.is_said and is_lasting:
                found[source] = first
        return found
