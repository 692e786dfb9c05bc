"""What a result's uncertainty comes from: its original sources, through any chain of budgets."""

import math
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field

from markupsafe import Markup, escape

from uncdoc.assessment.compliance.contributors import Origin, origins
from uncdoc.evaluation.inputs.components import Component
from uncdoc.evaluation.results import BudgetResult, Result
from uncdoc.gum.propagation import covariance, standard_uncertainty
from uncdoc.gum.sources import Errors, Source
from uncdoc.project.spec.budget import BudgetSpec
from uncdoc.project.spec.instrument import InstrumentSpec
from uncdoc.report import figures
from uncdoc.report.maths import symbol
from uncdoc.report.views.common import ViewContext

_BARS = 5
_NAMED = 3  # sources in a sentence
_NOTABLE = 0.1  # the share from which a component is named
_SMALL = 0.005  # a share that would be printed as 0 %


@dataclass(frozen=True)
class Cause:
    """An instrument, or a quantity of the budget in which its errors first enter."""

    name: Markup
    errors: frozenset[Source]
    kind: str  # the instrument whose specification it has, if it is one
    components: Mapping[Source, Component] = field(default_factory=dict)


@dataclass(frozen=True)
class Bar:
    """One source's part of a result's variance."""

    name: Markup
    contribution: str  # the standard uncertainty that it alone would give
    share: str
    length: int  # in percent of the longest bar


@dataclass(frozen=True)
class Ranking:
    """The sources of a result, largest first."""

    leading: Markup  # the largest, for the summary
    sentence: Markup
    remarks: Markup  # what the bars do not show
    bars: tuple[Bar, ...]
    unit: str
    is_correlated: bool  # a share then holds half of each covariance


def causes(context: ViewContext, budget: str) -> list[Cause]:
    """Every error behind a budget. The same quantity of parallel runs is one cause."""
    project, engine = context.dossier.project, context.dossier.evaluation.engine
    members: dict[Hashable, dict[Source, Origin]] = {}
    for source, origin in origins(engine, budget).items():
        owners = frozenset(_identity(context, place) for place in origin.places)
        label = origin.component.shared if len(owners) > 1 else ""
        members.setdefault(label or owners, {})[source] = origin
    found = []
    for own in members.values():
        origin = next(iter(own.values()))
        components = {source: one.component for source, one in own.items()}
        name, kind = _name(context, origin, budget), ""
        if len({_identity(context, place) for place in origin.places}) > 1:
            name = _shared_name(context, origin, budget)
        elif origin.component.instrument:
            kind = _first_of_kind(project.instruments, origin.component.instrument)
        elif _is_beside_instrument(context, origin):
            name += ": " + ", ".join(dict.fromkeys(one.name for one in components.values()))
        found.append(Cause(name, frozenset(own), kind, components))
    return found


def _shared_name(context: ViewContext, origin: Origin, printed_in: str) -> Markup:
    """An error that several instruments or quantities have is no more the first one's than the others'."""
    names = dict.fromkeys(_name(context, place, printed_in) for place in origin.places)
    label = origin.component.shared
    if label and len(names) > 1:
        return Markup("Shared error: {}").format(label)
    return Markup(" and ").join(names)


def _is_beside_instrument(context: ViewContext, origin: Origin) -> bool:
    """Whether the rest of its quantity's errors are an instrument's, and so another cause."""
    item = context.dossier.evaluation.engine.budget(origin.budget).inputs.get(origin.input)
    return bool(item and any(term.component.instrument for term in item.terms))


def _identity(context: ViewContext, origin: Origin) -> Hashable:
    """What the errors of one cause have in common. A gas, or a function's table, is one cause."""
    budget = context.dossier.evaluation.engine.budget(origin.budget)
    if origin.component.instrument:
        return origin.component.instrument
    if budget.composition:
        return budget.id, ""
    group = budget.groups.get(origin.input)
    return _first_of_kind(context.dossier.project.budgets, budget.id), group.name if group else origin.input


def _first_of_kind(specs: Mapping[str, BudgetSpec | InstrumentSpec], name: str) -> str:
    """The one that the others copy."""
    while name in specs and specs[name].like in specs:
        name = specs[name].like
    return name


def _name(context: ViewContext, origin: Origin, printed_in: str) -> Markup:
    instrument = context.dossier.project.instruments.get(origin.component.instrument)
    if instrument and instrument.title:
        return escape(instrument.title)
    budget = context.dossier.evaluation.engine.budget(origin.budget)
    if budget.composition:
        return escape(budget.title)
    if group := budget.groups.get(origin.input):
        return escape(group.description or group.name.replace("_", " "))
    item = budget.inputs.get(origin.input)
    if not item:
        return Markup("Second-order terms of {}").format(symbol(origin.input))
    if item.spec.description:
        return escape(item.spec.description.rstrip("."))
    if origin.budget == printed_in:
        return symbol(origin.input)
    return Markup("{} in ‘{}’").format(symbol(origin.input), budget.title)


def _part(errors: Errors, cause: Cause) -> Errors:
    return {source: size for source, size in errors.items() if source in cause.errors}


def _shares(
    found: Iterable[Cause], evaluated: BudgetResult, first: Errors, second: Errors
) -> list[tuple[Cause, float]]:
    """Each cause's part of the covariance of two quantities, largest first."""
    correlations = evaluated.state.correlations
    whole = float(covariance(first, second, correlations))
    shares = []
    for cause in found:
        part = float(covariance(_part(first, cause), second, correlations))
        if part and whole:
            shares.append((cause, part / whole))
    return sorted(shares, key=lambda pair: -round(pair[1], 9))


def _percent(share: float) -> str:
    return f"{figures.fixed(100 * share, 0)}{figures.NBSP}%"


def _named(shares: Iterable[tuple[Cause, float]]) -> Markup:
    return Markup("; ").join(cause.name + f" ({_percent(share)})" for cause, share in shares)


def common_sources(context: ViewContext, evaluated: BudgetResult, first: str, second: str) -> Markup:
    """A sentence on what makes two inputs correlated."""
    inputs = evaluated.state.inputs
    shares = _shares(causes(context, evaluated.budget.id), evaluated, inputs[first], inputs[second])
    if len(shares) == 1:
        return Markup("Common source: {}.").format(shares[0][0].name)
    if shares[1:] and abs(shares[1][1]) < _SMALL:
        return Markup("Largest common source: {}.").format(_named(shares[:1]))
    return Markup("Largest common sources: {}.").format(_named(shares[:2]))


def ranking(context: ViewContext, evaluated: BudgetResult, result: Result) -> Ranking | None:
    """None for a result without uncertainty."""
    errors, correlations = evaluated.state.errors[result.output.name], evaluated.state.correlations
    u = float(standard_uncertainty(errors, correlations))
    shares = _shares(causes(context, evaluated.budget.id), evaluated, errors, errors)
    if not (u and shares):
        return None
    large = [(cause, share) for cause, share in shares if share >= _SMALL] or shares
    drawn = large[:_BARS]
    if rest := [pair for pair in shares if pair not in drawn]:
        others = frozenset[Source]().union(*(cause.errors for cause, _ in rest))
        name = escape(f"The other {len(rest)} together") if rest[1:] else rest[0][0].name
        drawn = [*drawn, (Cause(name, others, ""), sum(share for _, share in rest))]
    sizes = [float(standard_uncertainty(_part(errors, cause), correlations)) for cause, _ in drawn]
    longest = max(share for _, share in drawn)
    bars = []
    for (cause, share), size in zip(drawn, sizes, strict=True):
        contribution = figures.number(size / result.unit.factor, 2)
        bars.append(Bar(cause.name, contribution, _percent(share), round(100 * max(share, 0) / longest)))
    remarks = _alike(large) + _within(large[0][0], evaluated, errors)
    return Ranking(
        leading=_named(large[:2]),
        sentence=Markup("{}.{}").format(_named(large[:_NAMED]), remarks),
        remarks=remarks,
        bars=tuple(bars),
        unit=figures.unit(result.unit.difference()),
        is_correlated=not math.isclose(math.hypot(*sizes), u, rel_tol=1e-3),
    )


def _by_component(cause: Cause) -> list[Cause]:
    by_name: dict[str, set[Source]] = {}
    for source, component in cause.components.items():
        by_name.setdefault(component.name, set()).add(source)
    return [Cause(escape(name), frozenset(own), "") for name, own in by_name.items()]


def _within(cause: Cause, evaluated: BudgetResult, errors: Errors) -> Markup:
    """A sentence on the components of the largest source, whose name may suggest only one of them."""
    parts = _by_component(cause)
    shares = [pair for pair in _shares(parts, evaluated, errors, errors) if pair[1] >= _NOTABLE]
    if len(shares) < 2:
        return Markup()
    return Markup(" Within the largest: {}.").format(_named(shares[:_NAMED]))


def uncertified(context: ViewContext, evaluated: BudgetResult, result: Result) -> tuple[float, Markup]:
    """The share of a variance from components that cite no certificate, and the largest sources of it."""
    certificates = context.dossier.project.certificates
    parts = []
    for cause in causes(context, evaluated.budget.id):
        for part in _by_component(cause):
            own = frozenset(one for one in part.errors if cause.components[one].source not in certificates)
            name = cause.name
            if part.errors != cause.errors:
                name += ": " + part.name
            parts.append(Cause(name, own, ""))
    errors = evaluated.state.errors[result.output.name]
    shares = _shares(parts, evaluated, errors, errors)
    return sum(share for _, share in shares), _named(pair for pair in shares[:2] if pair[1] >= _SMALL)


def _alike(shares: list[tuple[Cause, float]]) -> Markup:
    """A sentence on instruments of one specification, where together they outweigh any single source."""
    kinds: dict[str, list[tuple[Cause, float]]] = {}
    for cause, share in shares:
        if cause.kind:
            kinds.setdefault(cause.kind, []).append((cause, share))
    alike = max(kinds.values(), key=lambda own: sum(share for _, share in own), default=[])
    total = sum(share for _, share in alike)
    if total <= shares[0][1]:
        return Markup()
    names = Markup("; ").join(cause.name for cause, _ in alike)
    return Markup(" Instruments of one kind give {} together: {}.").format(_percent(total), names)
