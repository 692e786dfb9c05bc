"""A budget evaluated at its estimates, or at any array of operating points. All numbers are SI."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from uncdoc.errors import Problem, quoted
from uncdoc.evaluation.budget import Budget
from uncdoc.evaluation.correlations import inherited, require_possible, with_links
from uncdoc.evaluation.equations import at_point, first_undefined, undefined_values
from uncdoc.evaluation.inputs.components import signed_errors
from uncdoc.evaluation.inputs.input import Input
from uncdoc.expression.calculus import scalar
from uncdoc.expression.tree import Array, as_text
from uncdoc.gum.checks import second_order_variance
from uncdoc.gum.model import Partials, Values
from uncdoc.gum.propagation import correlation, standard_uncertainty
from uncdoc.gum.sources import Correlations, Errors, Source, combine


@dataclass(frozen=True)
class State:
    """Every value, error and sensitivity of one budget."""

    budget: Budget
    readings: Values  # each input before its correction
    values: Values  # every name of the model
    terms: Mapping[str, list[Errors]]  # by input, in the order of its terms
    inputs: Mapping[str, Errors]
    correlations: Correlations
    partials: Partials
    sensitivities: Mapping[str, Values]  # by output, for the names that it depends on
    errors: Mapping[str, Errors]  # by output
    spread: bool = False  # a stated correlation runs through sources that are common to several inputs

    def value(self, output: str) -> Array:
        """An output's value, counted from absolute zero where it is a point on a scale."""
        return self.values[output] + self.budget.outputs[output].shift

    def errors_through(self, output: str, inputs: Iterable[str]) -> Errors:
        """The part of an output's errors that comes through some of the inputs."""
        slopes = self.sensitivities[output]
        return combine((slopes[name], self.inputs[name]) for name in inputs if name in slopes)

    def second_order_source(self, output: str) -> Source:
        """The source that carries an output's higher-order terms (GUM 5.1.2)."""
        return Source(f"{self.budget.id}:{output}:second-order")

    def overlapping_inputs(self) -> list[tuple[str, str]]:
        """The pairs of inputs that have a common or a correlated source, in the budget's order."""
        order = {name: index for index, name in enumerate(self.inputs)}
        users: dict[Source, list[str]] = {}
        for name, errors in self.inputs.items():
            for source in errors:
                users.setdefault(source, []).append(name)
        pairs: set[tuple[str, str]] = set()
        for source, names in users.items():
            for other in (source, *self.correlations.get(source, ())):
                for a in names:
                    pairs.update((a, b) for b in users.get(other, ()) if order[a] < order[b])
        return sorted(pairs, key=lambda pair: (order[pair[0]], order[pair[1]]))

    def fault(self) -> tuple[Problem, int] | None:
        """The first thing that is not a number, and the first point at which it is not."""
        equations = self.budget.equations
        if fault := next(undefined_values(equations, self.values), None):
            return fault
        for name, item in self.budget.inputs.items():
            for term, errors in zip(item.terms, self.terms[name], strict=True):
                index = first_undefined(errors.values())
                if index is not None:
                    cause = f"The stated uncertainty {quoted(term.component.given)} has no value."
                    return Problem(term.component.where, cause, "Check its formula."), index
        for output, slopes in self.sensitivities.items():
            # A constant has no error to pass on, so it needs no derivative.
            needed = [slope for name, slope in slopes.items() if name in self.budget.inputs]
            index = first_undefined([*needed, *self.errors[output].values()])
            if index is not None:
                return self._no_derivative(output, index), index
        return None

    def _no_derivative(self, output: str, index: int) -> Problem:
        """The problem of an output whose sensitivities are not numbers, at the equation that causes it."""
        model, places = self.budget.model, self.budget.equations.places
        for step in model.steps_behind(output):
            for name in step.names:
                for by, slope in self.partials[name].items():
                    if by not in self.budget.spec.constants and not np.isfinite(at_point(slope, index)):
                        equation = quoted(" = ".join(map(as_text, model.sides(name))))
                        cause = f"The equation {equation} has no derivative by '{by}' at this value."
                        return Problem(
                            places[name],
                            cause,
                            "Check the values. If all that it rests on is exact, declare that under 'constants'.",
                        )
        cause = f"The equations behind '{output}' have no unique solution, or its uncertainty overflows."
        return Problem(places[output], cause, "Check the equations.")


def model_values(
    budget: Budget, chained: Values, overrides: Values, *, corrected: bool = True
) -> tuple[Values, Values]:
    """Each input's reading, and the value of every name. `chained` has those that come from other budgets."""
    given = {name: overrides.get(name, budget.scope.values[name]) for name in budget.spec.constants}
    readings = {}
    for name, item in budget.inputs.items():
        if not item.origin:
            readings[name] = overrides.get(name, scalar(item.reading))
        elif item.on_curve:
            readings[name] = item.on_curve.value_for(chained[name])
        else:
            readings[name] = chained[name]
        given[name] = item.estimate(readings[name]) if corrected else readings[name]
    # A correction that depends on other inputs can only be made once they are known.
    for name, item in budget.inputs.items():
        if item.follows and corrected:
            given[name] = item.estimate(readings[name], given)
    with np.errstate(all="ignore"):
        return readings, budget.model.evaluate(given, budget.scope.values)


def chained_errors(item: Input, reading: Array, upstream: Mapping[str, State]) -> Errors:
    """What an input takes over from another budget's result: through the slope, where a curve is read at that."""
    assert item.origin
    errors = upstream[item.origin.budget].errors[item.origin.name]
    return combine([(item.on_curve.gain(reading), errors)]) if item.on_curve else errors


def propagate(budget: Budget, upstream: Mapping[str, State], overrides: Values) -> State:
    """A budget's state, by the law of propagation. `overrides` replace the readings of inputs, or constants."""
    results = {}
    for name, item in budget.inputs.items():
        if item.origin:
            results[name] = upstream[item.origin.budget].value(item.origin.name)
    readings, values = model_values(budget, results, overrides)
    with np.errstate(all="ignore"):
        terms = {}
        inputs = {}
        for name, item in budget.inputs.items():
            terms[name] = [signed_errors(term, readings[name], values) for term in item.terms]
            chained = [chained_errors(item, readings[name], upstream)] if item.origin else []
            inputs[name] = combine((1.0, errors) for errors in (*chained, *terms[name]))
        correlations = inherited(
            (upstream[name].correlations for name in budget.upstream), budget.spec.at("inputs")
        )
        spread = False
        if budget.links:
            correlations, spread = with_links(budget.links, terms, inputs, correlations)
        if spread or len(budget.upstream) > 1:
            where = budget.links[-1].where if budget.links else budget.spec.where
            require_possible(correlations, inputs, where)
        partials = budget.model.partials(values)
        slopes = {output: budget.model.sensitivities(output, partials) for output in budget.outputs}
        errors = {}
        for output, own in slopes.items():
            errors[output] = combine((own[name], inputs[name]) for name in inputs if name in own)
    state = State(
        budget=budget,
        readings=readings,
        values=values,
        terms=terms,
        inputs=inputs,
        correlations=correlations,
        partials=partials,
        sensitivities=slopes,
        errors=errors,
        spread=spread,
    )
    return _with_second_order(state) if budget.spec.method == "second-order" else state


def errors_at(errors: Errors, index: int) -> Errors:
    """The errors at one point."""
    return {source: at_point(error, index) for source, error in errors.items()}


def higher_order_variances(state: State, index: int = 0) -> dict[str, float]:
    """What GUM 5.1.2 adds to each output's variance, at one point."""
    inputs = {name: errors_at(errors, index) for name, errors in state.inputs.items()}
    correlations = {source: errors_at(row, index) for source, row in state.correlations.items()}
    u = {}  # of the inputs that are not exact
    for name, errors in inputs.items():
        if uncertainty := float(standard_uncertainty(errors, correlations)):
            u[name] = uncertainty
    if not u:
        return dict.fromkeys(state.errors, 0.0)
    position = {name: row for row, name in enumerate(u)}
    pairs = [(a, b) for a, b in state.overlapping_inputs() if a in u and b in u]
    matrix = None
    if pairs:
        matrix = np.eye(len(u))
        for a, b in pairs:
            r = correlation(inputs[a], inputs[b], correlations)
            matrix[position[a], position[b]] = matrix[position[b], position[a]] = r
    values = {name: at_point(value, index) for name, value in state.values.items()}
    return second_order_variance(state.budget.model, values, u, matrix, list(state.errors))


def _with_second_order(state: State) -> State:
    """The state with the added variance as a source of its own, so that it travels down a chain."""
    arrays = list(state.values.values())
    for of_input in state.inputs.values():
        arrays += of_input.values()
    shape = np.broadcast_shapes(*{np.shape(array) for array in arrays})
    count = shape[0] if shape else 1
    points = [higher_order_variances(state, index) for index in range(count)]
    errors = {}
    for output, first in state.errors.items():
        # A negative total would shrink u below first order; it is not taken.
        added = np.sqrt(np.maximum([point[output] for point in points], 0)).reshape(shape)
        errors[output] = {**first, state.second_order_source(output): added}
    return replace(state, errors=errors)
