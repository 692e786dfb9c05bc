"""Monte Carlo through a budget's whole chain."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from uncdoc.evaluation.engine import Engine
from uncdoc.evaluation.state import State
from uncdoc.evaluation.trials.resuming import Checkpoint, Checkpoints
from uncdoc.evaluation.trials.stage import Sample, Stage, Weights
from uncdoc.expression.tree import Array
from uncdoc.gum.convolution import has_joint_form, independent_parts, quick_distribution_function
from uncdoc.gum.draws import joint_draw
from uncdoc.gum.monte_carlo import DEFAULT_CAP, SLOW_MODEL_CAP, Block, FirstOrder, Simulation, simulate
from uncdoc.gum.propagation import groups
from uncdoc.gum.sources import Source, is_student
from uncdoc.project.spec.budget import MonteCarloSpec

_HELD = 8_000_000  # numbers that one thread holds at once; a wider chain runs its block in pieces
_SMALLEST_PIECE = 500


def fewest_dof(state: State, output: str) -> float:
    """The fewest degrees of freedom among an output's sources that are drawn from t."""
    errors = state.errors[output]
    return min((source.dof for source in errors if errors[source] and is_student(source)), default=math.inf)


class Chains:
    """What the chains of one project have in common."""

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.checkpoints = Checkpoints()
        self.plans: dict[str, list[Step]] = {}  # of the chains that have been run, by their last budget

    @cached_property
    def stages(self) -> dict[str, Stage]:
        """The stage of each budget."""
        return {name: Stage(state) for name, state in self.engine.nominal.items()}

    @cached_property
    def users(self) -> Counter[Source | str]:
        """How many budgets use each source, and each output by its id."""
        return _users(self.stages.values())


class Step(NamedTuple):
    """A stage in one chain. Chains that start with equal steps start with equal trials."""

    stage: Stage
    weights: Weights
    order: list[Source]  # in which the weights are added up, which the equality of dicts overlooks
    groups: list[list[Source]]  # of the sources that are drawn just before it
    correlations: list[dict[Source, float]]  # of each of those sources


class ChainTrial:
    """The trials of one budget: draw every source once, and run each model of the chain on the draws."""

    def __init__(self, chains: Chains, budget: str) -> None:
        self.budget = budget
        self._chains = chains
        self._stages = [chains.stages[name] for name in chains.engine.chain(budget)]
        self._state = self._stages[-1].state
        self._steps = _plan(self._stages)
        self._groups = [group for step in self._steps for group in step.groups]
        self._draws = {group[0]: joint_draw(group, self._state.correlations) for group in self._groups}

    def run(self, claims: Mapping[str, FirstOrder], spec: MonteCarloSpec) -> dict[str, Simulation | None]:
        """The check of each claim, by the output's name."""
        is_slow = any(stage.is_slow for stage in self._stages)
        default_cap = SLOW_MODEL_CAP if is_slow else DEFAULT_CAP
        cap = spec.max_trials or default_cap
        linear = {}
        # Judged on the groups as drawn: a source that an output lacks can still change how the others are.
        if all(map(has_joint_form, self._groups)):
            linear = {name: self._linear_distribution(name, claim.value) for name, claim in claims.items()}
        self._chains.plans[self.budget] = self._steps
        return simulate(
            self._block, claims, linear, seed=spec.seed, digits=spec.digits, trials=spec.trials, cap=cap
        )

    def _block(self, block: Block) -> dict[str, tuple[Array, Array]]:
        """Each output's values in its own unit, and those of its linearised model."""
        generator = block.generator()
        if block.trials <= self._piece:
            end = self._advance(generator, block.trials, self._resumable(block))
            self._keep(block, end)
            pieces = [(block.trials, end.samples)]
        else:
            counts = [min(self._piece, block.trials - first) for first in range(0, block.trials, self._piece)]
            pieces = [(count, self._advance(generator, count, None).samples) for count in counts]
        pairs = {}
        for name, output in self._state.budget.outputs.items():
            values = _joined([(count, samples[output.id].values) for count, samples in pieces])
            deviations = _joined([(count, samples[output.id].deviations) for count, samples in pieces])
            if output.unit.offset or output.unit.factor != 1:
                values = output.unit.from_si(values)
                deviations = deviations / output.unit.factor
            pairs[name] = values, output.unit.from_si(output.value) + deviations
        return pairs

    def _advance(self, generator: "np.random.Generator", count: int, start: Checkpoint | None) -> Checkpoint:
        """Run the stages that come after `start`, or all of them."""
        drawn: dict[Source, Array] = {}
        samples: dict[str, Sample] = {}
        done = 0
        if start:
            generator.bit_generator.state = start.generator
            drawn.update(start.drawn)
            samples.update(start.samples)
            done = start.stages
        for position in range(done, len(self._steps)):
            step = self._steps[position]
            for group in step.groups:
                draw, _ = self._draws[group[0]]
                drawn.update(zip(group, draw(generator, count), strict=True))
            samples |= step.stage.run(step.weights, drawn, samples, self._held_until)
            drawn = {source: draws for source, draws in drawn.items() if self._held_until[source] > position}
            samples = {name: sample for name, sample in samples.items() if self._held_until[name] > position}
        return Checkpoint(
            budget=self.budget,
            stages=len(self._steps),
            generator=generator.bit_generator.state,
            drawn=drawn,
            samples=samples,
        )

    def _resumable(self, block: Block) -> Checkpoint | None:
        """The furthest checkpoint from which this chain can go on."""
        usable = []
        for checkpoint in self._chains.checkpoints.of(block):
            shorter = self._chains.plans[checkpoint.budget]
            if len(shorter) < len(self._steps) and shorter == self._steps[: len(shorter)]:
                usable.append(checkpoint)
        return max(usable, key=lambda checkpoint: checkpoint.stages, default=None)

    def _keep(self, block: Block, end: Checkpoint) -> None:
        """Keep the end of a block as a checkpoint, if another budget draws on this one."""
        used = {name: sample for name, sample in end.samples.items() if self._chains.users[name]}
        if used.keys() & self._stages[-1].outputs:
            self._chains.checkpoints.keep(block, end._replace(samples=used))

    @cached_property
    def _last_use(self) -> dict[Source | str, int]:
        """The position of the last stage that needs each source or output."""
        last: dict[Source | str, int] = {}
        for position, stage in enumerate(self._stages):
            last |= dict.fromkeys(stage.uses, position)
        return last

    @cached_property
    def _held_until(self) -> dict[Source | str, int]:
        """As `_last_use`, but past the end for the results and for what a budget outside this chain uses too."""
        held = dict(self._last_use)
        end = len(self._stages)
        users_here = _users(self._stages)
        outputs = [output for stage in self._stages for output in stage.outputs]
        for name in (*users_here, *outputs):
            if users_here[name] < self._chains.users[name]:
                held[name] = end
        for output in self._stages[-1].outputs:
            held[output] = end
        return held

    @cached_property
    def _piece(self) -> int:
        """How many trials are run at once. It decides which draw goes to which trial."""
        values = [len(stage.state.values) for stage in self._stages]
        draws = [sum(map(len, step.groups)) for step in self._steps]
        if self._state.budget.spec.method == "monte-carlo":
            # Stated figures must come out as they were signed, so they keep the rule of every release.
            return max(_SMALLEST_PIECE, _HELD // (sum(values) + sum(draws)))
        freed = Counter(self._last_use[source] for group in self._groups for source in group)
        held = widest = 0
        for position in range(len(self._steps)):
            held += draws[position]
            widest = max(widest, held + values[position])
            held -= freed[position]
        return max(_SMALLEST_PIECE, _HELD // widest)

    def fingerprint(self) -> object:
        """Everything that the trials depend on."""
        correlations = [step.correlations for step in self._steps if any(step.correlations)]
        drawn = [[source.id for source in group] for group in self._groups]
        return [stage.digest for stage in self._stages], drawn, correlations, self._piece

    def _linear_distribution(self, output: str, value: float) -> Callable[[Array], Array]:
        """The distribution function of an output's linearised model, in the output's unit."""

        def cumulative(x: Array) -> Array:
            # Sources that are drawn together stay one term, even where the output lacks some of them.
            first_of_group: dict[Source, Source] = {}
            for group in self._groups:
                if len(group) > 1:
                    first_of_group |= dict.fromkeys(group, group[0])
            factor = self._state.budget.outputs[output].unit.factor
            errors = {}
            for source, error in self._state.errors[output].items():
                if source in first_of_group:
                    source = replace(source, ensemble=first_of_group[source].id)
                if error and source in self._last_use:  # a second-order term is not drawn
                    errors[source] = error / factor
            parts = independent_parts(errors, self._state.correlations)
            if not parts or not any(u for _, u in parts):
                return np.full(len(x), math.nan)
            return quick_distribution_function(parts, x - value)

        return cumulative

    def notes(self, output: str) -> tuple[str, ...]:
        """What a reader must know to understand an output's trials."""
        notes = []
        dof = fewest_dof(self._state, output)
        if dof <= 2:
            lacks = "neither a mean nor a variance" if dof <= 1 else "no variance"
            notes.append(
                f"A source is drawn from a t distribution with ν = {dof:g}, which has {lacks}: "
                "the standard deviation of the trials does not settle, and only the intervals are meaningful."
            )
        if not all(keeps_shapes for _, keeps_shapes in self._draws.values()):
            notes.append(
                "Some correlated sources cannot have both their stated distributions and their stated r. "
                "They are drawn with the stated r and standard uncertainties, as sums of those distributions."
            )
        return tuple(notes)


def _users(stages: Iterable[Stage]) -> Counter[Source | str]:
    """How many of the stages use each source, and each output by its id."""
    users: Counter[Source | str] = Counter()
    for stage in stages:
        users.update(stage.uses)
    return users


def _plan(stages: list[Stage]) -> list[Step]:
    """The steps of a chain. A group of sources is drawn before the first stage that needs one of them."""
    correlations = stages[-1].state.correlations
    inputs_with: Counter[Source] = Counter()
    for stage in stages:
        for errors in stage.errors.values():
            inputs_with.update(errors.keys())
    private = {source for source, count in inputs_with.items() if count == 1 and source not in correlations}
    steps = []
    first_step: dict[Source, Step] = {}
    for stage in stages:
        weights = stage.weights(private)
        order = [source for of_input in weights.values() for source in of_input]
        step = Step(stage, weights, order, groups=[], correlations=[])
        steps.append(step)
        for source in order:
            first_step.setdefault(source, step)
    for group in groups(first_step, correlations):
        step = first_step[group[0]]
        step.groups.append(group)
        for source in group:
            step.correlations.append({other: float(r) for other, r in correlations.get(source, {}).items()})
    return steps


def _joined(pieces: list[tuple[int, Array]]) -> Array:
    """One value for each trial, from pieces that each have their number of trials."""
    arrays = [np.broadcast_to(array, count) for count, array in pieces]
    return arrays[0] if len(arrays) == 1 else np.concatenate(arrays)
