"""Where budgets cite certificates, and which results rest on each citation."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date

from uncdoc.errors import Invalid, Where
from uncdoc.evaluation.budget import Budget
from uncdoc.evaluation.engine import Engine
from uncdoc.evaluation.inputs.input import Input
from uncdoc.project.load import Project


@dataclass(frozen=True)
class Citation:
    """One place where a budget cites a certificate, or takes figures from it."""

    certificate: str
    budget: str
    name: str  # the input or constant; nothing for the model or a correlation
    where: Where
    measured: tuple[date, ...]  # the measurement's first and last day, where it has a date of its own
    is_live: bool  # its budget is evaluated with operating data or runs, whatever date it gives itself
    results: int  # a set of results, with one bit for each


def all_results(engine: Engine) -> dict[str, str]:
    """The ids of all results, in the order of their bits, each with its budget's title."""
    titles = {}
    for state in engine.nominal.values():
        for output in state.budget.outputs.values():
            titles[output.id] = state.budget.title
    return titles


def find_uses(project: Project, engine: Engine, on: date | None) -> list[Citation]:
    """Every citation of a certificate, with the results that rest on it."""
    # By result: itself and the later results that rest on it, as bits. They are gathered from the end of the chain.
    reach = {}
    for bit, name in enumerate(all_results(engine)):
        is_wanted = not project.only or name.rpartition(".")[0] == project.only
        reach[name] = 1 << bit if is_wanted else 0
    during = {} if on else _calibration_days(project, engine)
    live = _fed_by_data(project, engine)
    by_budget = []
    for state in reversed(engine.nominal.values()):
        budget = state.budget
        everything = 0
        behind: dict[str, int] = {}
        for output, slopes in state.sensitivities.items():
            results = reach[budget.outputs[output].id]
            everything |= results
            behind |= {name: behind.get(name, 0) | results for name in slopes}
        for item in budget.inputs.values():
            if item.follows:
                behind[item.follows] = behind.get(item.follows, 0) | behind.get(item.name, 0)
        for name, item in budget.inputs.items():
            if item.origin:
                reach[item.origin.id] |= behind.get(name, 0)
        uses = {}
        for source, name, where, day in _citations(budget, project):
            results = behind.get(name, 0) if name else everything
            if source in project.certificates and (results or not project.only):
                days = during.get(budget.id, ())
                if day:
                    days = tuple(sorted({day, *days})) if budget.id in live else (day,)
                uses[source, name] = Citation(
                    certificate=source,
                    budget=budget.id,
                    name=name,
                    where=where,
                    measured=days,
                    is_live=budget.id in live,
                    results=results,
                )
        by_budget.append(uses.values())
    return [use for uses in reversed(by_budget) for use in uses]


def _fed_by_data(project: Project, engine: Engine) -> set[str]:
    """The budgets that runs or operating data go through. Any other may be of an earlier measurement."""
    issued = project.spec.calibration
    fed = set()
    tables = [(total.output, list(total.columns)) for total in project.spec.totals.values()]
    if issued:
        tables += [(part.output, part.runs.names) for part in issued.each_part.values()]
    for result, columns in tables:
        last = result.rpartition(".")[0]
        if last not in engine.nominal:
            continue
        moved = {last}
        with suppress(Invalid):  # reported where the table is read
            moved.update(engine.variable(last, column).budget for column in columns)
        for name in engine.chain(last):
            if name in moved or not moved.isdisjoint(engine.budget(name).upstream):
                moved.add(name)
        fed |= moved
    return fed


def _calibration_days(project: Project, engine: Engine) -> dict[str, tuple[date, ...]]:
    """By budget: the days of the runs of the certificate that is issued, on which its standards must be valid."""
    days: dict[str, tuple[date, ...]] = {}
    if issued := project.spec.calibration:
        for part in issued.each_part.values():
            budget = part.output.rpartition(".")[0]
            if budget in engine.nominal:
                days |= dict.fromkeys(engine.chain(budget), issued.days)
    return days


def _citations(budget: Budget, project: Project) -> Iterator[tuple[str, str, Where, date | None]]:
    """Each source that a budget names: the source, the input or constant, its place, and the measurement's date."""
    spec = budget.spec
    yield spec.source, "", spec.at("source"), spec.date
    for correlation in spec.correlations:
        yield correlation.source, "", correlation.where, spec.date
    for name, constant in spec.constants.items():
        yield constant.source, name, spec.at("constants", name), spec.date
    for name, item in budget.inputs.items():
        for source in _sources(item, project):
            yield source, name, spec.at("inputs", name), item.spec.date or spec.date


def _sources(item: Input, project: Project) -> Iterator[str]:
    yield item.spec.source
    if item.certified:
        yield item.certified.stated.certificate
    if taken := item.coefficient or item.on_curve:
        yield taken.curve.source
    if instrument := project.instruments.get(item.spec.instrument):
        yield instrument.source
    for term in item.terms:
        yield term.component.source
