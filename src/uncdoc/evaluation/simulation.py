"""Monte Carlo through a budget's whole chain."""

import math
from collections import Counter
from collections.abc import Mapping

import numpy as np

from uncdoc.evaluation.engine import Engine
from uncdoc.evaluation.state import State
from uncdoc.expression.tree import Array, as_text
from uncdoc.gum.draws import is_student, joint_draw
from uncdoc.gum.monte_carlo import DEFAULT_CAP, FirstOrder, Simulation, simulate
from uncdoc.gum.propagation import groups
from uncdoc.gum.sources import Source, combine
from uncdoc.project.spec.budget import MonteCarloSpec


def fewest_dof(state: State, output: str) -> float:
    """Among the sources that are drawn from t."""
    return min(
        (s.dof for s, size in state.errors[output].items() if size and is_student(s)), default=math.inf
    )


class ChainTrial:
    """One block of trials: draw every source once, and run each model of the chain on the draws."""

    def __init__(self, engine: Engine, budget: str) -> None:
        self.states = [engine.nominal[name] for name in engine.chain(budget)]
        correlations = self.states[-1].correlations
        own = {
            (state.budget.id, name): {s: float(x) for s, x in combine((1.0, e) for e in terms).items() if x}
            for state in self.states
            for name, terms in state.terms.items()
        }
        users = Counter(source for errors in own.values() for source in errors)
        self.sizes: dict[tuple[str, str], dict[Source, float]] = {}
        for key, errors in own.items():
            # An input's own normal errors add up to one, which saves most of the drawing.
            plain = {
                s: x
                for s, x in errors.items()
                if s.distribution == "normal"
                and not is_student(s)
                and users[s] == 1
                and s not in correlations
            }
            merged = {next(iter(plain)): math.hypot(*plain.values())} if plain else {}
            self.sizes[key] = merged | {s: x for s, x in errors.items() if s not in plain}
        self.groups = groups({s: None for sizes in self.sizes.values() for s in sizes}, correlations)
        self.draws = [joint_draw(group, correlations) for group in self.groups]

    def __call__(self, generator: "np.random.Generator", count: int) -> dict[str, Array]:
        drawn: dict[Source, Array] = {}
        for group, (draw, _) in zip(self.groups, self.draws, strict=True):
            drawn.update(zip(group, draw(generator, count), strict=True))
        results: dict[str, dict[str, Array]] = {}
        for state in self.states:
            budget = state.budget
            values = budget.model.evaluate(self._inputs(state, drawn, results), state.values)
            results[budget.id] = {
                name: values[name] + output.shift for name, output in budget.outputs.items()
            }
        return {
            name: output.unit.from_si(results[budget.id][name]) for name, output in budget.outputs.items()
        }

    def _inputs(
        self, state: State, drawn: Mapping[Source, Array], results: Mapping[str, Mapping[str, Array]]
    ) -> dict[str, Array]:
        given = dict(state.values)
        for name, item in state.budget.inputs.items():
            if item.origin:
                correction = state.values[name] - state.readings[name]
                given[name] = results[item.origin.budget][item.origin.name] + correction
            for source, size in self.sizes[state.budget.id, name].items():
                given[name] = given[name] + size * drawn[source]
        return given

    def fingerprint(self) -> object:
        """Everything that the trials depend on."""
        models = [
            (
                {name: as_text(node) for name, node in state.budget.model.equations.items()},
                [step.torn for step in state.budget.model.steps],
                [{name: float(x) for name, x in values.items()} for values in (state.values, state.readings)],
                [item.origin and item.origin.id for item in state.budget.inputs.values()],
                [(output.id, output.shift, output.unit) for output in state.budget.outputs.values()],
            )
            for state in self.states
        ]
        links = {a: {b: float(r) for b, r in row.items()} for a, row in self.states[-1].correlations.items()}
        return models, self.sizes, links

    def run(self, claims: Mapping[str, FirstOrder], spec: MonteCarloSpec) -> dict[str, Simulation | None]:
        return simulate(self, claims, spec.seed, spec.digits, spec.trials, spec.max_trials or DEFAULT_CAP)

    def notes(self, state: State, output: str) -> tuple[str, ...]:
        notes = []
        dof = fewest_dof(state, output)
        if dof <= 2:
            lacks = "neither a mean nor a variance" if dof <= 1 else "no variance"
            notes.append(
                f"A source is drawn from a t distribution with ν = {dof:g}, which has {lacks}: "
                "the standard deviation of the trials does not settle, and only the intervals are meaningful."
            )
        if not all(keeps_shapes for _, keeps_shapes in self.draws):
            notes.append(
                "Some correlated sources cannot have both their stated distributions and their stated r. "
                "They are drawn with the stated r and standard uncertainties, as sums of those distributions."
            )
        return tuple(notes)
