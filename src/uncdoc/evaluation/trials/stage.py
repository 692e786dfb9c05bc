"""One budget as a stage of a chain's trials."""

import hashlib
import math
from collections.abc import Container, Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np

from uncdoc.evaluation.checks.validity import function_calls
from uncdoc.evaluation.inputs.components import Term, signed_errors
from uncdoc.evaluation.inputs.input import Input
from uncdoc.evaluation.state import State
from uncdoc.expression.calculus import scalar
from uncdoc.expression.tree import Array, as_text
from uncdoc.gum.fits import FittedForm
from uncdoc.gum.sources import Errors, Source, combine, is_gaussian

# By input: how far it moves, in SI, for a draw of 1 of each source.
Weights = dict[str, dict[Source, float]]


class Sample(NamedTuple):
    """An output in each trial, in SI."""

    values: Array
    deviations: Array  # of the linearised model from the estimate, on the same draws


class Stage:
    """What the trials need of one budget, whichever chain it stands in."""

    def __init__(self, state: State) -> None:
        self.state = state
        self.id = state.budget.id
        self.errors: Weights = {}  # each input's own, without what it takes over from another budget
        for name, terms in state.terms.items():
            total = combine((1.0, errors) for errors in terms)
            self.errors[name] = {source: float(error) for source, error in total.items() if error}
        # Its sources, and the ids of the outputs that it draws on.
        self.uses: set[Source | str] = set()
        self.uses.update(item.origin.id for item in state.budget.inputs.values() if item.origin)
        self.uses.update(*self.errors.values())
        self.outputs = [output.id for output in state.budget.outputs.values()]
        self.shifts = {name: _shift(state, name) for name in state.terms}

    def weights(self, private: Container[Source]) -> Weights:
        """The weights of each input's sources. Normal ones that no other input has, the `private`, become one.

        That saves most of the drawing.
        """
        weights = {}
        for name, errors in self.errors.items():
            merged = [source for source in errors if is_gaussian(source) and source in private]
            if not merged or self.state.budget.inputs[name].on_curve:  # a curve is not read linearly
                weights[name] = errors
                continue
            weights[name] = {merged[0]: math.hypot(*(errors[source] for source in merged))}
            weights[name] |= {source: error for source, error in errors.items() if source not in merged}
        return weights

    def run(
        self,
        weights: Weights,
        drawn: Mapping[Source, Array],
        upstream: Mapping[str, Sample],
        wanted: Container[Source | str],
    ) -> dict[str, Sample]:
        """The `wanted` outputs, by their ids."""
        budget = self.state.budget
        given = dict(self.state.values)
        for name, item in budget.inputs.items():
            given[name] = self._input(item, weights[name], drawn, upstream)
        values = budget.model.evaluate(given, self.state.values)
        samples = {}
        for name, output in budget.outputs.items():
            if output.id in wanted:
                deviations = self._deviations(name, weights, drawn, upstream)
                samples[output.id] = Sample(values[name] + output.shift, deviations)
        return samples

    def _input(
        self,
        item: Input,
        weights: Mapping[Source, float],
        drawn: Mapping[Source, Array],
        upstream: Mapping[str, Sample],
    ) -> Array:
        """An input's value in each trial."""
        if item.on_curve:
            reading = upstream[item.origin.id].values if item.origin else scalar(item.on_curve.given)
            return _read_from_curve(self.state, item, reading, drawn)
        value = self.state.values[item.name]
        if item.origin:
            correction = value - self.state.readings[item.name]
            value = upstream[item.origin.id].values + correction
        if self.shifts[item.name]:
            value = value + self.shifts[item.name]
        for source, weight in weights.items():
            moved = weight * drawn[source]
            moved += value  # in place, to save an array
            value = moved
        return value

    def _deviations(
        self, output: str, weights: Weights, drawn: Mapping[Source, Array], upstream: Mapping[str, Sample]
    ) -> Array:
        """How far the linearised model lies from an output's estimate in each trial."""
        terms = []
        sensitivities = self.state.sensitivities[output]
        for name, item in self.state.budget.inputs.items():
            if name not in sensitivities:
                continue
            sensitivity = float(sensitivities[name])
            if item.origin:
                gain = float(item.on_curve.gain(self.state.readings[name])) if item.on_curve else 1.0
                terms.append((sensitivity * gain, upstream[item.origin.id].deviations))
            terms += [(sensitivity * weight, drawn[source]) for source, weight in weights[name].items()]
        return _weighted_sum(terms)

    @cached_property
    def is_slow(self) -> bool:
        """Whether every trial calls a numerical routine, such as an equation of state."""
        return any(function.routine for function, *_ in function_calls(self.state.budget))

    @cached_property
    def digest(self) -> str:
        """A digest of everything in this budget that its trials depend on."""
        state = self.state
        budget = state.budget
        parts = (
            {name: as_text(node) for name, node in budget.model.equations.items()},
            [step.iterated for step in budget.model.steps],
            {name: float(value) for name, value in state.values.items()},
            {name: float(reading) for name, reading in state.readings.items()},
            [item.origin and item.origin.id for item in budget.inputs.values()],
            _curves_read(state),
            [(output.id, output.shift, output.unit) for output in budget.outputs.values()],
            self.errors,
            self.shifts,
        )
        return hashlib.sha256(repr(parts).encode(errors="backslashreplace")).hexdigest()


def _weighted_sum(terms: list[tuple[float, Array]]) -> Array:
    shape = max((np.shape(array) for _, array in terms), default=())
    total, product = np.zeros(shape), np.empty(shape)
    for weight, array in terms:
        total += np.multiply(weight, array, out=product)
    return total


def _shift(state: State, name: str) -> float:
    """How far an input's mean lies above its estimate, where limits are not centred on that."""
    total = 0.0
    for term, errors in zip(state.budget.inputs[name].terms, state.terms[name], strict=True):
        if term.component.off_centre:
            total += term.component.off_centre * float(sum(errors.values()))
    return total


def _drawn_error(term: Term, errors: Errors, drawn: Mapping[Source, Array]) -> Array:
    """One component's error in each trial."""
    centre = term.component.off_centre or 0.0
    return sum((error * (drawn.get(source, 0.0) + centre) for source, error in errors.items()), scalar(0))


def _read_from_curve(state: State, item: Input, given: Array, drawn: Mapping[Source, Array]) -> Array:
    """An input's value in each trial, where each trial reads its own curve at its own reading."""
    reading = item.on_curve
    assert reading
    for new in reading.terms:
        given = given + _drawn_error(new, signed_errors(new, scalar(reading.given), state.values), drawn)
    value = reading.in_trials(given, [drawn.get(source, scalar(0)) for source in reading.curve.sources])
    terms = list(zip(item.terms, state.terms[item.name], strict=True))
    # The first terms are the curve's and the new reading's.
    for term, errors in terms[1 + len(reading.terms) :]:
        value = value + _drawn_error(term, errors, drawn)
    return value


def _curves_read(state: State) -> list[object]:
    """All that a budget's trials take from its curves."""
    found: list[object] = []
    for name, item in state.budget.inputs.items():
        if reading := item.on_curve:
            fit = reading.curve.fit
            form = as_text(fit.form.node) if isinstance(fit, FittedForm) else ""
            errors = [list(map(float, term.values())) for term in state.terms[name]]
            found += [name, reading.is_backwards, reading.given, len(reading.terms), form, errors]
            found += [fit.coefficients.tolist(), fit.root.tolist(), reading.curve.points.x.tolist()]
    return found
