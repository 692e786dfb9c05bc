"""What a result's uncertainty comes from: its original sources, through any chain of budgets."""

import math
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from markupsafe import Markup, escape

from uncdoc.assessment.compliance.contributors import Origin, origins
from uncdoc.evaluation.inputs.components import Component
from uncdoc.evaluation.results import BudgetResult, Result
from uncdoc.gum.propagation import covariance, standard_uncertainty
from uncdoc.gum.sources import Errors, Source
from uncdoc.project.spec.budget import BudgetSpec
from uncdoc.project.spec.instrument import InstrumentSpec
from uncdoc.report import figures
from uncdoc.report.links import anchor, section
from uncdoc.report.maths import symbol
from uncdoc.report.views.common import ViewContext

_BARS = 5
_NAMED = 3  # sources in a sentence
_NOTABLE = 0.1  # the share from which a component is named
_DOMINANT = 0.75  # the share from which the summary names a source's components, and no second source
_SMALL = 0.005  # a share that would be printed as 0 %


@dataclass(frozen=True)
class Cause:
    """An instrument, or a quantity of the budget in which its errors first enter."""

    name: Markup
    errors: frozenset[Source]
    kind: str = ""  # the instrument whose specification it has, if it is one
    components: Mapping[Source, Component] = field(default_factory=dict)
    origin: Origin | None = None  # where it first enters, if it is one input's


class _Weighed(NamedTuple):
    """A cause with its share of a variance or a covariance."""

    cause: Cause
    share: float


@dataclass(frozen=True)
class Bar:
    """One source's part of a result's variance."""

    name: Markup
    contribution: str  # the standard uncertainty that it alone would give
    share: str
    length: int  # in percent of the longest bar
    place: Markup  # its symbol, and its section if that is another
    is_remainder: bool


@dataclass(frozen=True)
class Ranking:
    """The sources of a result, largest first."""

    leading: Markup  # the two largest
    brief: Markup  # for the summary: the same, or the components of one that dominates
    sentence: Markup
    remarks: Markup  # what the bars do not show
    bars: tuple[Bar, ...]
    unit: str
    is_correlated: bool  # a share then holds half of each covariance


def causes(context: ViewContext, budget: str) -> list[Cause]:
    """Every error behind a budget, named as on all pages. The same quantity of parallel runs is one cause."""
    members: dict[Hashable, dict[Source, Origin]] = {}
    for source, origin in origins(context.dossier.evaluation.engine, budget).items():
        owners = _owners(context, origin)
        label = origin.component.shared if len(owners) > 1 else ""
        members.setdefault(label or owners, {})[source] = origin
    found = []
    for own in members.values():
        origin = next(iter(own.values()))
        components = {source: one.component for source, one in own.items()}
        if len(_owners(context, origin)) > 1:
            found.append(Cause(_shared_name(context, origin, budget), frozenset(own), components=components))
            continue
        name = _name(context, origin, budget)
        kind = ""
        if origin.component.instrument:
            kind = _first_of_kind(context.dossier.project.instruments, origin.component.instrument)
        elif _is_beside_instrument(context, origin):
            name += ": " + ", ".join(dict.fromkeys(one.name for one in components.values()))
        found.append(Cause(name, frozenset(own), kind, components, origin))
    return _told_apart(context, found)


def _told_apart(context: ViewContext, found: list[Cause]) -> list[Cause]:
    """The causes, with its symbol or its budget's title after each name that several of them have."""
    namesakes: dict[Markup, list[str]] = {}  # the budgets of the causes that have each name
    for cause in found:
        if cause.origin:
            namesakes.setdefault(cause.name, []).append(cause.origin.budget)
    named = []
    for cause in found:
        name = cause.name
        if origin := cause.origin:
            budgets = namesakes[cause.name]
            if budgets.count(origin.budget) > 1:
                name += " " + symbol(origin.input)
            if len(set(budgets)) > 1:
                name += f" in ‘{context.dossier.evaluation.engine.budget(origin.budget).title}’"
        named.append(replace(cause, name=name))
    return named


def _places(context: ViewContext, origin: Origin) -> list[Origin]:
    """The inputs that have an error, also outside this chain, so that it is grouped alike for every result."""
    return [*origin.places, *context.sharers.get(origin.component.shared, ())]


def _owners(context: ViewContext, origin: Origin) -> frozenset[Hashable]:
    """The instruments and quantities that have an error."""
    return frozenset(_identity(context, place) for place in _places(context, origin))


def _shared_name(context: ViewContext, origin: Origin, printed_in: str) -> Markup:
    """The name of an error that is common to several instruments or quantities: its label, its item, or them all."""
    names = dict.fromkeys(_name(context, place, printed_in) for place in _places(context, origin))
    label = origin.component.shared
    if label and len(names) > 1:
        return Markup("Shared error: {}").format(label)
    certificate = context.dossier.project.certificates.get(origin.component.source)
    if certificate and certificate.item and len(names) > 1:
        return escape(certificate.item.rstrip("."))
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
    quantity = group.name if group else origin.input
    return _first_of_kind(context.dossier.project.budgets, budget.id), quantity


def _first_of_kind(specs: Mapping[str, BudgetSpec | InstrumentSpec], name: str) -> str:
    """The one that the others copy."""
    while name in specs and specs[name].like in specs:
        name = specs[name].like
    return name


def _name(context: ViewContext, origin: Origin, printed_in: str) -> Markup:
    """A cause in words for the section of the budget `printed_in`, or as a symbol where it has no description."""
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
    """Those of the errors that belong to the cause."""
    return {source: error for source, error in errors.items() if source in cause.errors}


def _shares(found: Iterable[Cause], evaluated: BudgetResult, first: Errors, second: Errors) -> list[_Weighed]:
    """Each cause's part of the covariance of two quantities, largest first."""
    correlations = evaluated.state.correlations
    whole = float(covariance(first, second, correlations))
    shares = []
    for cause in found:
        part = float(covariance(_part(first, cause), second, correlations))
        if part and whole:
            shares.append(_Weighed(cause, part / whole))
    # Rounded, so that equal shares keep their order on every machine.
    return sorted(shares, key=lambda one: -round(one.share, 9))


def _total(shares: Iterable[_Weighed]) -> float:
    return sum(one.share for one in shares)


def _percent(share: float) -> str:
    return f"{figures.fixed(100 * share, 0)}{figures.NBSP}%"


def _named(shares: Iterable[_Weighed]) -> Markup:
    return Markup("; ").join(cause.name + f" ({_percent(share)})" for cause, share in shares)


def common_sources(context: ViewContext, evaluated: BudgetResult, first: Errors, second: Errors) -> Markup:
    """A sentence on what makes the errors of two inputs correlated."""
    shares = _shares(causes(context, evaluated.budget.id), evaluated, first, second)
    if len(shares) == 1:
        return Markup("Common source: {}.").format(shares[0].cause.name)
    if len(shares) > 1 and abs(shares[1].share) < _SMALL:
        return Markup("Largest common source: {}.").format(_named(shares[:1]))
    return Markup("Largest common sources: {}.").format(_named(shares[:2]))


def ranking(context: ViewContext, evaluated: BudgetResult, result: Result) -> Ranking | None:
    """The largest sources of a result's variance, or None for a result without uncertainty."""
    errors = evaluated.state.errors[result.output.name]
    correlations = evaluated.state.correlations
    u = float(standard_uncertainty(errors, correlations))
    shares = _shares(causes(context, evaluated.budget.id), evaluated, errors, errors)
    if not (u and shares):
        return None
    large = [one for one in shares if one.share >= _SMALL] or shares
    drawn = large[:_BARS]
    rest = [one for one in shares if one not in drawn]
    if rest:
        drawn.append(_together(rest))
    contributions = [float(standard_uncertainty(_part(errors, one.cause), correlations)) for one in drawn]
    longest = max(one.share for one in drawn)
    bars = []
    for (cause, share), contribution in zip(drawn, contributions, strict=True):
        bars.append(
            Bar(
                name=cause.name,
                contribution=figures.number(contribution / result.unit.factor, 2),
                share=_percent(share),
                length=round(100 * max(share, 0) / longest),
                place=_place(context, cause, evaluated.budget.id),
                is_remainder=len(rest) > 1 and cause is drawn[-1].cause,
            )
        )
    remarks = _alike(large)
    brief = _named(large[:2])
    if components := _notable_components(large[0].cause, evaluated, errors):
        remarks += Markup(" The first one’s components, as shares of the whole: {}.").format(components)
        if large[0].share >= _DOMINANT:
            brief = _named(large[:1]) + ": " + components
    return Ranking(
        leading=_named(large[:2]),
        brief=brief,
        sentence=Markup("{}.{}").format(_named(large[:_NAMED]), remarks),
        remarks=remarks,
        bars=tuple(bars),
        unit=figures.unit(result.unit.difference()),
        is_correlated=not math.isclose(math.hypot(*contributions), u, rel_tol=1e-3),
    )


def _place(context: ViewContext, cause: Cause, printed_in: str) -> Markup:
    """Where a source is found: its input's symbol, and its section unless it is the one that this stands in."""
    origin = cause.origin
    if not origin:
        return Markup()
    budget = context.dossier.evaluation.engine.budget(origin.budget)
    parts = []
    has_line = origin.input in budget.inputs and origin.input not in budget.groups and not budget.composition
    if has_line and symbol(origin.input) not in cause.name:
        parts.append(symbol(origin.input))
    if origin.budget != printed_in:
        parts.append(section(anchor("budget", origin.budget)))
    return Markup(", ").join(parts)


def _together(rest: list[_Weighed]) -> _Weighed:
    """The causes that get no bar of their own, as one."""
    if len(rest) == 1:
        return rest[0]
    name = escape(f"The other {len(rest)} together")
    errors = frozenset[Source]().union(*(one.cause.errors for one in rest))
    return _Weighed(Cause(name, errors), _total(rest))


def _by_component(cause: Cause) -> list[Cause]:
    """A cause divided by the names of its components."""
    by_name: dict[str, set[Source]] = {}
    for source, component in cause.components.items():
        by_name.setdefault(component.name, set()).add(source)
    return [Cause(escape(figures.unbroken(name)), frozenset(own)) for name, own in by_name.items()]


def _notable_components(cause: Cause, evaluated: BudgetResult, errors: Errors) -> Markup:
    """A source's large components, if it has several, since its name may suggest only one of them."""
    parts = _by_component(cause)
    shares = [one for one in _shares(parts, evaluated, errors, errors) if one.share >= _NOTABLE]
    if len(shares) < 2:
        return Markup()
    return _named(shares[:_NAMED])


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
            parts.append(Cause(name, own))
    errors = evaluated.state.errors[result.output.name]
    shares = _shares(parts, evaluated, errors, errors)
    largest = [one for one in shares[:2] if one.share >= _SMALL]
    return _total(shares), _named(largest)


def _alike(shares: list[_Weighed]) -> Markup:
    """A sentence on instruments of one specification, where together they outweigh any single source."""
    kinds: dict[str, list[_Weighed]] = {}
    for one in shares:
        if one.cause.kind:
            kinds.setdefault(one.cause.kind, []).append(one)
    alike = max(kinds.values(), key=_total, default=[])
    if _total(alike) <= shares[0].share:
        return Markup()
    if alike == shares[:2]:
        return Markup(" The first two are instruments of one kind, and give {} together.").format(
            _percent(_total(alike))
        )
    names = Markup("; ").join(one.cause.name for one in alike)
    return Markup(" Instruments of one kind give {} together: {}.").format(_percent(_total(alike)), names)
