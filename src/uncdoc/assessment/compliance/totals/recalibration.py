"""Certificates that change within the data: each row uses the one that was in force at its time."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date, datetime, time

import numpy as np

from uncdoc.assessment.compliance.totals.clock import Clock
from uncdoc.errors import Invalid, ProjectError, located, nearest, quoted, refusal
from uncdoc.evaluation.budget import Budget, compile_budget
from uncdoc.evaluation.certificates.drift import drift_term
from uncdoc.evaluation.engine import Engine
from uncdoc.expression.tree import Array
from uncdoc.project.load import Project
from uncdoc.project.spec.compliance import TotalSpec


@dataclass(frozen=True)
class Calibrations:
    """The stretches of rows in which the same certificates hold."""

    stretch: Array  # of each row
    budgets: Mapping[int, Mapping[str, Budget]] = field(default_factory=dict)  # those that differ in it
    # For each line of certificates that changes: the first and last day on which each was used.
    days: Mapping[str, tuple[date, ...]] = field(default_factory=dict)
    cited: frozenset[str] = frozenset()


def calibrations(
    engine: Engine, budget: str, spec: TotalSpec, clock: Clock | None, starts: Array
) -> Calibrations:
    """Which certificates hold in each row. `starts` are the instants at which the rows begin, in order."""
    project = engine.project
    for name in spec.in_use_from:
        if name not in project.certificates:
            remedy = nearest(name, project.certificates) + "Give the name of a file in certificates/."
            raise refusal(spec.at("in_use_from", name), f"There is no certificate {quoted(name)}.", remedy)
    unchanged = Calibrations(np.zeros(len(starts), int))
    if clock is None or not len(starts):
        return unchanged
    budgets = [engine.budget(name) for name in engine.chain(budget)]
    in_force = {}
    certificates: list[str] = []
    for one in budgets:
        certificates += _following_time(one).values()
    for cited in dict.fromkeys(certificates):
        line = _line(project, cited, spec, clock)
        places = np.searchsorted(list(line.values()), starts, "right") - 1
        names = np.array(list(line))[np.maximum(places, 0)]
        if np.any(names != cited):
            in_force[cited] = names
    if not in_force:
        return unchanged
    kinds, stretch = np.unique(np.column_stack(list(in_force.values())), axis=0, return_inverse=True)
    changed = {}
    try:
        for index, kind in enumerate(kinds.tolist()):
            swaps = {cited: used for cited, used in zip(in_force, kind, strict=True) if cited != used}
            users = [one for one in budgets if not swaps.keys().isdisjoint(_following_time(one).values())]
            changed[index] = {one.id: _recertified(engine, one, swaps) for one in users}
    except (Invalid, ProjectError):
        # The other certificate has no such result. The check of dates reports the rows that this one lacks.
        return unchanged
    days: dict[str, tuple[date, ...]] = dict.fromkeys(in_force, ())
    for names in in_force.values():
        for name in dict.fromkeys(names.tolist()):
            days[name] = tuple(map(clock.day, starts[names == name][[0, -1]].tolist()))
    return Calibrations(stretch.ravel(), changed, days, frozenset(in_force))


def _following_time(budget: Budget) -> dict[str, str]:
    """By input, its certificate. A measurement that has a date of its own keeps the certificate of that day."""
    certificates = {}
    for name, item in budget.inputs.items():
        has_own_date = item.spec.date or (budget.spec.date and not item.is_varied)
        if item.certified and not has_own_date:
            certificates[name] = item.certified.stated.certificate
    return certificates


def _line(project: Project, cited: str, spec: TotalSpec, clock: Clock) -> dict[str, float]:
    """The item's dated certificates, in order, with the instant from which each is used."""
    line = [cited]
    for name in line:
        for other, certificate in project.certificates.items():
            is_neighbour = certificate.supersedes == name or project.certificates[name].supersedes == other
            if is_neighbour and other not in line:
                line.append(other)
    since = {}
    for name in line:
        moment = spec.in_use_from.get(name)
        day = project.certificates[name].calibration_date
        if day and not moment:
            moment = datetime.combine(day, time()) + spec.day_starts
        if moment:
            with located(spec.at("in_use_from", name)):
                since[name] = clock.instant_at(moment)
    if cited not in since:
        return {cited: 0.0}
    return dict(sorted(since.items(), key=lambda entry: entry[1]))


def _recertified(engine: Engine, budget: Budget, swaps: Mapping[str, str]) -> Budget:
    """The budget with other certificates in place of those that it cites."""
    with suppress(Invalid, ProjectError):
        return _compiled(engine, budget, swaps, own_drift=True)
    # The first certificate of a line has no history, and takes the drift of the one that is cited.
    other = _compiled(engine, budget, swaps, own_drift=False)
    inputs = dict(other.inputs)
    for name, cited in _following_time(budget).items():
        item = budget.inputs[name]
        if cited in swaps and item.certified and item.certified.history:
            drift = drift_term(item.certified, engine.project, item.spec.where)
            inputs[name] = replace(inputs[name], terms=(*inputs[name].terms, drift))
    return replace(other, inputs=inputs)


def _compiled(engine: Engine, budget: Budget, swaps: Mapping[str, str], *, own_drift: bool) -> Budget:
    project = engine.project
    inputs = dict(budget.spec.inputs)
    instruments = dict(project.instruments)
    for name, cited in _following_time(budget).items():
        certified = budget.inputs[name].certified
        if not (certified and cited in swaps):
            continue
        target = swaps[cited]
        if certified.stated.name in project.certificates[target].results:
            target += f".{certified.stated.name}"
        if certified.instrument:
            instruments[certified.instrument] = instruments[certified.instrument].changed(certificate=target)
        else:
            inputs[name] = inputs[name].changed(certificate=target)
        if not own_drift:
            inputs[name] = inputs[name].changed(drift=False)
    budgets = {**project.budgets, budget.id: budget.spec.changed(inputs=inputs)}
    upstream = {name: state.budget.outputs for name, state in engine.nominal.items()}
    other = replace(project, budgets=budgets, instruments=instruments)
    return compile_budget(budget.id, other, upstream, budget.varied)
