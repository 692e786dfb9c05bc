"""The pipeline as far as results, without what documents need to import."""

import json
from collections.abc import Callable, Mapping
from dataclasses import astuple, dataclass, field
from pathlib import Path
from typing import Any

from uncdoc.assessment.dossier import Dossier, assess
from uncdoc.errors import Problems
from uncdoc.evaluation.evaluate import Simulate, Simulations, evaluate_project, only_where_asked
from uncdoc.evaluation.trials.chain import ChainTrial
from uncdoc.gum.monte_carlo import FirstOrder, Simulation
from uncdoc.pipeline.cache import NO_CACHE, Cache
from uncdoc.pipeline.opening import opened
from uncdoc.project.load import Project, load_project
from uncdoc.project.spec.budget import MonteCarloSpec

Progress = Callable[[str], None]


def silent(step: str) -> None:
    """The `Progress` that shows nothing."""


def _simulation(fields: list[Any] | None) -> Simulation | None:
    """A simulation from the JSON of a cache entry, which has lists for its tuples."""
    if fields is None:
        return None
    values: list[Any] = [tuple(value) if isinstance(value, list) else value for value in fields]
    return Simulation(*values)


@dataclass(frozen=True)
class Trials:
    """Runs every budget's Monte Carlo check, or takes it from the cache."""

    cache: Cache = NO_CACHE
    progress: Progress = silent
    postpone: bool = False  # leave out the checks that are not in the cache, for a quick preview
    postponed: list[str] = field(default_factory=list)  # the budgets whose check was left out

    def __call__(
        self, trial: ChainTrial, claims: Mapping[str, FirstOrder], spec: MonteCarloSpec, needed: bool
    ) -> Simulations | None:
        key = repr((trial.fingerprint(), claims, spec))
        if stored := self.cache.get(key):
            return {name: _simulation(fields) for name, fields in json.loads(stored["trials"]).items()}
        budget = trial.budget
        if self.postpone and not needed:
            self.postponed.append(budget)
            return None
        self.progress(f"Monte Carlo for {budget}")
        simulations = trial.run(claims, spec)
        fields = {name: simulation and astuple(simulation) for name, simulation in simulations.items()}
        self.cache.put(key, {"trials": json.dumps(fields).encode()})
        return simulations


def evaluate(source: Path | Project, monte_carlo: bool = False) -> Dossier:
    """The dossier. Without `monte_carlo`, trials are run only where a budget fixes them or needs them."""
    problems = Problems()
    project = load_project(opened(source), problems) if isinstance(source, Path) else source
    simulate: Simulate = Trials() if monte_carlo else only_where_asked
    evaluation = evaluate_project(project, problems, simulate)
    dossier = assess(project, evaluation, problems)
    problems.raise_any()
    return dossier
