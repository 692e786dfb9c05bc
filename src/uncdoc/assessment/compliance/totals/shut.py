"""Runs that are shut: which readings tell that, and which other cells then do not matter."""

from collections.abc import Collection, Iterable, Mapping
from functools import cache

import numpy as np

from uncdoc.assessment.compliance.totals.cells import Feed
from uncdoc.assessment.compliance.totals.quantity import is_flow
from uncdoc.assessment.compliance.totals.rows import Rows, Setting
from uncdoc.assessment.compliance.totals.variants import replacement_terms
from uncdoc.evaluation.engine import Variable
from uncdoc.expression.dimension import Dimension
from uncdoc.expression.tree import Array
from uncdoc.gum.propagation import standard_uncertainty

_PRESSURE = Dimension.of(kg=1, m=-1, s=-2)
_STEP = 1.003  # by which a reading is moved, to see whether the output follows


class ShutRuns:
    """Finds out from the model what a flow of zero leaves without effect."""

    def __init__(self, rows: Rows, feeds: Mapping[Variable, Feed]) -> None:
        self.rows = rows
        self.feeds = feeds
        self.typical = {variable: rows.estimate(variable) for variable in feeds}
        self.flows = [variable for variable, feed in feeds.items() if self._tells_flow(feed)]
        self.moves_value, self.moves_u = self._effects(Setting())
        self._without_effect = cache(self._lose_effect)
        # Flows of which a replaced zero is an estimate, and does not say that the run was shut.
        self.doubted = [variable for variable in self.flows if self._is_replaced_zero_uncertain(variable)]

    def _is_replaced_zero_uncertain(self, variable: Variable) -> bool:
        replacement = self.feeds[variable].spec.replacement
        if not replacement:
            return False
        state = self.rows.engine.nominal[variable.budget]
        terms = replacement_terms(state.budget, variable, replacement)
        values = {**state.values, variable.name: np.zeros(())}
        for term in terms:
            errors = term.errors(np.zeros(()), values)
            if any(np.any(error) for error in errors.values()):
                return True
        return False

    def guessed_zeros(self, variable: Variable) -> Array:
        """The rows whose zero is replacement data with an uncertainty."""
        feed = self.feeds[variable]
        return np.asarray((feed.values == 0) & feed.replaced & (variable in self.doubted))

    def _tells_flow(self, feed: Feed) -> bool:
        unit = feed.variable.unit
        if feed.spec.cutoff or feed.spec.counter or is_flow(unit):
            return True
        is_differential = unit.dimension.matches(_PRESSURE) and not unit.scale
        return is_differential and self.rows.fails_at_zero(feed.variable)

    def setting(
        self, shut: Iterable[Variable], *, all_cut: bool = False, replaced: Collection[Variable] = ()
    ) -> Setting:
        """The setting of rows in which these flows are zero. Only a cutoff or a counter takes their errors away."""
        zero = tuple(shut)
        cut = []
        for variable in zero:
            spec = self.feeds[variable].spec
            is_guessed = variable in replaced and variable in self.doubted
            if (all_cut or spec.cutoff or spec.counter) and not is_guessed:
                cut.append(variable)
        return Setting(shut=zero, cut=tuple(cut))

    def excuse_cells(self) -> dict[Variable, Array]:
        """Give the other cells of a shut run their budget's values, and return those rows for each column."""
        count = len(next(iter(self.feeds.values())).values)
        excused = {variable: np.zeros(count, bool) for variable in self.feeds}
        if not self.flows:
            return excused
        zeros = np.column_stack([(self.feeds[v].values == 0) & ~self.guessed_zeros(v) for v in self.flows])
        patterns, kinds = np.unique(zeros, axis=0, return_inverse=True)
        for kind, pattern in enumerate(patterns):
            shut = [variable for variable, is_zero in zip(self.flows, pattern, strict=True) if is_zero]
            shut = self._deciding(shut)
            for variable in self._without_effect(tuple(shut)) if shut else ():
                excused[variable] |= kinds.ravel() == kind
        for variable, rows in excused.items():
            feed = self.feeds[variable]
            feed.values[rows] = self.typical[variable]
            feed.replaced = feed.replaced & ~rows
            feed.faults = {row: fault for row, fault in feed.faults.items() if not rows[row]}
        return excused

    def _deciding(self, zeros: list[Variable]) -> list[Variable]:
        """The zeros without those that are only another cell of a shut run, such as a speed of sound of zero."""
        lost = {variable: self._without_effect((variable,)) for variable in zeros}
        deciding = []
        for variable in zeros:
            if not any(variable in lost[other] and other not in lost[variable] for other in zeros):
                deciding.append(variable)
        return deciding

    def _lose_effect(self, shut: tuple[Variable, ...]) -> set[Variable]:
        moves_value, moves_u = self._effects(self.setting(shut, all_cut=True))
        lost = (self.moves_value - moves_value) | (self.moves_u - self.moves_value - moves_u)
        return lost - set(shut)

    def _effects(self, setting: Setting) -> tuple[set[Variable], set[Variable]]:
        """The variables that move the output's value, and those that move its uncertainty."""
        count = len(self.typical) + 1
        points = {}
        for place, (variable, typical) in enumerate(self.typical.items(), 1):
            points[variable] = np.full(count, 0.0 if variable in setting.shut else typical)
            points[variable][place] *= _STEP
        value = np.full(count, np.nan)
        u = np.full(count, np.nan)
        for batch in self.rows.batches(points, setting):
            state = batch.states[self.rows.output.budget]
            value[batch.index] = batch.value
            with np.errstate(all="ignore"):
                u[batch.index] = standard_uncertainty(state.errors[self.rows.output.name], state.correlations)
        return self._moving(value), self._moving(u)

    def _moving(self, results: Array) -> set[Variable]:
        is_same = np.isclose(results[1:], results[0], rtol=1e-13, atol=0)
        return {variable for variable, same in zip(self.typical, is_same, strict=True) if not same}

    def unreached(self) -> list[Variable]:
        """The columns that neither the output's equations nor its uncertainty use."""
        engine = self.rows.engine
        output = self.rows.output
        reached = set()
        pending = [output]
        while pending:
            result = pending.pop()
            state = engine.nominal[result.budget]
            for name in state.sensitivities[result.name]:
                item = state.budget.inputs.get(name)
                if item and item.origin and (result.budget, name) not in reached:
                    pending.append(item.origin)
                reached.add((result.budget, name))
                if item:
                    reached.add((result.budget, item.follows))
        moving = self.moves_value | self.moves_u
        return [v for v in self.feeds if (v.budget, v.name) not in reached and v not in moving]
