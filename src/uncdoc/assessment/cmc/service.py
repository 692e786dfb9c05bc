"""Which results belong to the service of a CMC, where the project does not list them."""

from collections.abc import Collection, Iterator

from uncdoc.assessment.cmc.capability import Capability
from uncdoc.evaluation.engine import Engine
from uncdoc.evaluation.results import Evaluation, Result


def unlisted_results(capabilities: Collection[Capability], evaluation: Evaluation) -> Iterator[Result]:
    """The results that a CMC may cover without saying so.

    Left out are those that a CMC lists or is computed from, their parallel runs, and a certificate's nominal runs.
    """
    engine = evaluation.engine
    calibration = evaluation.engine.project.spec.calibration
    listed = [covered.output for one in capabilities for covered in one.spec.covers]
    if calibration:
        listed += [part.output for part in calibration.each_part.values()]
    behind = {name for one in capabilities if one.output for name in engine.chain(one.output.budget)}
    steps = behind - {one.output.budget for one in capabilities if one.output}
    for name, evaluated in evaluation.budgets.items():
        if name in behind or name in listed or evaluated.budget.spec.like in steps:
            continue
        yield from (result for result in evaluated.outputs.values() if result.output.id not in listed)


def is_same_service(capability: Capability, result: Result, evaluation: Evaluation) -> bool:
    """Whether a result is named as the CMC's measurand, or is the same quantity from the same standards."""
    engine = evaluation.engine
    output = result.output
    own = capability.output
    if own and not _is_same_kind(evaluation.result(own.id), result):
        return False
    names = {output.description.casefold(), engine.budget(output.budget).title.casefold()}
    if capability.spec.quantity.casefold() in names:
        return True
    if not own or own.name != output.name:
        return False
    return bool(_standards(engine, own.budget) & _standards(engine, output.budget))


def _is_same_kind(first: Result, second: Result) -> bool:
    return first.unit.dimension.matches(second.unit.dimension) and first.unit.is_share == second.unit.is_share


def _standards(engine: Engine, budget: str) -> set[tuple[str, str]]:
    """The budgets of a chain with those that they copy, and the certificates that they cite."""
    found = set()
    for name in engine.chain(budget):
        link = engine.budget(name)
        found |= {("budget", name), ("budget", link.spec.like or name)}
        sources = {term.component.source for item in link.inputs.values() for term in item.terms}
        found |= {("certificate", source) for source in sources if source in engine.project.certificates}
    return found


def range_names(capability: Capability, result: Result, evaluation: Evaluation) -> dict[str, str]:
    """For a quantity of the range that the budget lacks, its one input that is a result of that name."""
    budget = evaluation.engine.budget(result.output.budget)
    names = {}
    for axis in capability.axes:
        drawn = [
            name for name, item in budget.inputs.items() if item.origin and item.origin.name == axis.name
        ]
        if axis.name not in budget.scope.values and len(drawn) == 1:
            names[axis.name] = drawn[0]
    return names
