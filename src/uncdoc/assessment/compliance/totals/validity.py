"""The rows at which a model function or a certificate is used outside its range."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from uncdoc.amounts.amount import OWN
from uncdoc.assessment.compliance.totals.rows import Batch
from uncdoc.errors import Where
from uncdoc.evaluation.certificates.ranges import range_findings
from uncdoc.evaluation.checks.validity import function_calls
from uncdoc.evaluation.points.operating import OperatingPoints
from uncdoc.evaluation.state import State
from uncdoc.expression.calculus import evaluate
from uncdoc.expression.tree import Array


class Breaches:
    """What the checks find in operating data."""

    def __init__(self, operating: OperatingPoints) -> None:
        self.operating = operating
        self.nominal = operating.engine.nominal
        # By function and its place: an example in words, and the rows.
        self.found: dict[tuple[str, Where], tuple[list[str], list[int]]] = {}
        self.near_zero: list[int] = []

    def look_at(self, batch: Batch, rows: Array) -> None:
        """Check the rows of a batch that have flow. One without adds nothing, whatever its functions give."""
        for name, state in batch.states.items():
            flowing = (np.abs(batch.value) > 0) & ~batch.still.get(name, np.False_)
            if state is not self.nominal[name] and flowing.any():
                self._look_at(_only(state, flowing), rows[flowing])

    def _look_at(self, state: State, rows: Array) -> None:
        self.operating.add(range_findings(self.operating.engine.project, state))
        for function, call, where, owner in function_calls(state.budget):
            values = {**state.values, OWN: state.readings[owner]} if owner else state.values
            arguments = [np.broadcast_to(evaluate(a, values), len(rows)) for a in call.arguments]
            if breaches := function.breaches(arguments, call.keywords):
                masks = [np.broadcast_to(mask, len(rows)) for mask in breaches.values()]
                _, known_rows = self.found.setdefault((function.name, where), (list(breaches), []))
                known_rows.extend(rows[np.any(masks, axis=0)].tolist())


def _only(state: State, kept: Array) -> State:
    """As much of a state as the checks read, at some of its points."""

    def cut(entry: Any) -> Any:
        if isinstance(entry, Mapping):
            return {key: cut(inner) for key, inner in entry.items()}
        return entry[kept] if np.ndim(entry) else entry

    parts = ("readings", "values", "inputs", "correlations", "partials")
    return state if kept.all() else replace(state, **{part: cut(getattr(state, part)) for part in parts})
