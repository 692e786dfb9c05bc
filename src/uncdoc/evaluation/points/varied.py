"""Which values in the budgets are only placeholders, since a sweep, a range or a column replaces them."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress

from uncdoc.errors import Invalid
from uncdoc.project.load import Project


def varied_names(project: Project, draws_on: Mapping[str, list[str]]) -> dict[str, set[str]]:
    """The names in each budget that are given other values.

    They are found from the files alone, because an amount's meaning may depend on them.
    """
    varied: dict[str, set[str]] = {name: set() for name in project.budgets}
    for budget, targets in _targets(project):
        for target in targets:
            with suppress(Invalid):  # it is reported where the points are read
                target = project.fraction_named(target, _chain(draws_on, budget)) or target
            owner, _, name = target.rpartition(".")
            owner = owner or _nearest_with(project, draws_on, budget, name)
            if owner in varied:
                varied[owner].add(name)
    return varied


def _targets(project: Project) -> Iterator[tuple[str, Iterable[str]]]:
    """Each budget that is evaluated at other points, with the names that are given there."""
    spec = project.spec
    for name, budget in project.budgets.items():
        yield name, budget.sweep
    for requirement in spec.requirements:
        yield _budget_of(requirement.output), requirement.range
    for total in spec.totals.values():
        yield _budget_of(total.output), total.columns
    for cmc in spec.cmc.values():
        yield _budget_of(cmc.output), cmc.range
        if cmc.points:
            yield _budget_of(cmc.output), (*cmc.points.axes, *cmc.points.inputs)
        if cmc.best_device:
            yield _budget_of(cmc.output), cmc.best_device.set
    if spec.calibration:
        for part in spec.calibration.each_part.values():
            yield _budget_of(part.output), part.runs.names


def _budget_of(result: str) -> str:
    return result.rpartition(".")[0]


def _nearest_with(project: Project, draws_on: Mapping[str, list[str]], budget: str, name: str) -> str:
    """The nearest budget of a chain that has this input or constant, or nothing."""
    for candidate in _chain(draws_on, budget):
        spec = project.budgets.get(candidate)
        if spec and (name in spec.inputs or name in spec.constants):
            return candidate
    return ""


def _chain(draws_on: Mapping[str, list[str]], budget: str) -> list[str]:
    """A budget and those behind it, the nearest first."""
    chain = [budget]
    for name in chain:
        chain += [other for other in dict.fromkeys(draws_on.get(name, ())) if other not in chain]
    return [name for name in chain if name in draws_on]
