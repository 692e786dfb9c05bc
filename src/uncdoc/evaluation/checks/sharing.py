"""Errors that several readings have in common. Is each new in every reading, and does it follow their sign?"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from uncdoc.errors import Finding, nearest
from uncdoc.evaluation.checks.writing import ROUNDING
from uncdoc.evaluation.engine import Engine, Variable
from uncdoc.evaluation.inputs.components import Component, SizedTerm, Term
from uncdoc.evaluation.state import State
from uncdoc.expression.tree import Array
from uncdoc.expression.units import written
from uncdoc.findings import budgets as catalogue
from uncdoc.findings.entry import Entry, Part
from uncdoc.gum.coverage import MATERIAL
from uncdoc.gum.propagation import standard_uncertainty
from uncdoc.gum.sources import Errors, Source
from uncdoc.project.spec.certificate import CertificateSpec

# What people call an error that is new in each reading. It only ever decides whether to raise a finding.
_SCATTER = re.compile(r"(?i)repeat|repeter|wiederhol|noise|støy|rausch|scatter|jitter")


@dataclass(frozen=True)
class Use:
    """One term of one input."""

    budget: str
    input: str
    index: int
    component: Component


@dataclass(frozen=True)
class _Otherwise:
    """A term with its error read in the other way."""

    term: Term
    component: Component
    suffix: str = ""  # makes the error its own

    def errors(self, reading: Array, values: Mapping[str, Array]) -> Errors:
        """The term's errors, under ids of their own where it has a suffix."""
        errors = self.term.errors(reading, values)
        return {replace(source, id=source.id + self.suffix): error for source, error in errors.items()}


@dataclass(frozen=True)
class _Labelled:
    """A component with a `shared` label, and its error."""

    component: Component
    source: Source


def uses_of_sources(states: Mapping[str, State]) -> dict[Source, list[Use]]:
    """For each error in these budgets, the terms that have it."""
    uses: dict[Source, list[Use]] = {}
    for budget, state in states.items():
        for name, item in state.budget.inputs.items():
            for index, (term, errors) in enumerate(zip(item.terms, state.terms[name], strict=True)):
                for source in errors:
                    uses.setdefault(source, []).append(Use(budget, name, index, term.component))
    return uses


def signs_at(use: Use, states: Mapping[str, State]) -> Array:
    """The sign of the reading that a term's error depends on: −1 or 1 at each operating point."""
    state = states[use.budget]
    assert use.component.sign
    return use.component.sign.at(state.readings[use.input], state.values)


def sharing_findings(
    engine: Engine, budgets: list[str], points: Mapping[Variable, Array], states: Mapping[str, State]
) -> Iterator[Finding]:
    """For each common error that the files leave open, the first of `budgets` in which that matters."""
    for source, uses in uses_of_sources(states).items():
        if len(uses) < 2:
            continue
        if _has_open_sign(uses, states):
            entry = catalogue.SIGN_UNCLEAR
        elif _may_be_random(source, uses[0].component):
            entry = catalogue.RANDOM_UNCLEAR
        else:
            continue
        for budget in budgets:
            chain = engine.chain(budget)
            behind = [use for use in uses if use.budget in chain]
            if len(behind) < 2:
                continue
            found = _if_it_matters(entry, engine, states[budget], behind, points)
            if found:
                yield found
                break


def _has_open_sign(uses: list[Use], states: Mapping[str, State]) -> bool:
    """Whether readings of both signs have the error, and no file says if it follows their sign."""
    signs = []
    for use in uses:
        sign = use.component.sign
        if sign and not sign.follows and not sign.is_said:
            signs.append(signs_at(use, states))
    return any(np.any(other != signs[0]) for other in signs)


def _may_be_random(source: Source, component: Component) -> bool:
    """Whether an instrument's error is taken as common to its readings, though it sounds new in each."""
    if not component.instrument or component.says_random or component.shared:
        return False
    is_named = _SCATTER.search(component.name) or ROUNDING.search(component.name)
    return source.id.startswith("instrument/") and bool(is_named or component.type == "A")


def _if_it_matters(
    entry: Entry, engine: Engine, state: State, uses: list[Use], points: Mapping[Variable, Array]
) -> Finding | None:
    """The finding for the first result whose u would change materially with the error's other meaning."""
    budget = state.budget
    other = _read_otherwise(entry, engine, budget.id, uses).at(budget.id, points)[budget.id]
    for name, output in budget.outputs.items():
        taken, changed = np.broadcast_arrays(_u_at_points(state, name), _u_at_points(other, name))
        # An error that is taken as common may overstate u; only where the sign is open is that worth asking.
        miss = np.abs(changed - taken) if entry is catalogue.SIGN_UNCLEAR else changed - taken
        worst = int(np.argmax(np.nan_to_num(miss - MATERIAL * taken, nan=-np.inf)))
        if miss[worst] > MATERIAL * taken[worst]:
            unit = output.unit.difference()
            component = uses[0].component
            return entry.at(
                component.where,
                Part.BUDGET.named(budget.id),
                component=component.name,
                result=output,
                taken=written(taken[worst], unit, 2),
                other=written(changed[worst], unit, 2),
            )
    return None


def _u_at_points(state: State, output: str) -> Array:
    return np.atleast_1d(standard_uncertainty(state.errors[output], state.correlations))


def _read_otherwise(entry: Entry, engine: Engine, budget: str, uses: list[Use]) -> Engine:
    """An engine in which the error follows the sign of each reading, or is new in each, as the entry asks."""
    changed = {use.budget: engine.budget(use.budget) for use in uses}
    for use in uses:
        owner = changed[use.budget]
        item = owner.inputs[use.input]
        terms = list(item.terms)
        if entry is catalogue.SIGN_UNCLEAR:
            component = use.component
            if component.sign:
                component = replace(component, sign=replace(component.sign, follows=True))
            terms[use.index] = _Otherwise(terms[use.index], component)
        else:
            terms[use.index] = _Otherwise(
                terms[use.index], use.component, suffix=f":{use.budget}:{use.input}"
            )
        item = replace(item, terms=tuple(terms))
        changed[use.budget] = replace(owner, inputs={**owner.inputs, use.input: item})
    return engine.with_budgets(budget, changed)


def _labels_in_totals(engine: Engine) -> set[str]:
    """The labels that join errors of different rows: of successive certificates, or of replacement data."""
    totals = engine.project.spec.totals.values()
    certificates = engine.project.certificates
    labels: set[str] = set()
    for total in totals:
        for column in total.columns.values():
            if column.replacement:
                labels.update(component.shared for component in column.replacement.uncertainty)
    if any(total.time for total in totals):
        for certificate in certificates.values():
            if certificate.supersedes in certificates:
                labels |= _labels_of(certificate) & _labels_of(certificates[certificate.supersedes])
    return labels


def _labels_of(certificate: CertificateSpec) -> set[str]:
    return {result.shared.label for result in certificate.results.values() if result.shared}


def _are_alike(first: Source, second: Source) -> bool:
    """Whether two components can describe one error."""
    same_shape = first.distribution == second.distribution and first.parameter == second.parameter
    return same_shape and first.dof == second.dof and first.random == second.random


def label_findings(engine: Engine) -> Iterator[Finding]:
    """A finding for each `shared` label that joins nothing, or that joins errors which are not alike."""
    labels: dict[str, list[_Labelled]] = {}
    for state in engine.nominal.values():
        for name, item in state.budget.inputs.items():
            for term, errors in zip(item.terms, state.terms[name], strict=True):
                if term.component.shared:
                    source = term.source if isinstance(term, SizedTerm) else next(iter(errors))
                    labels.setdefault(term.component.shared, []).append(_Labelled(term.component, source))
    for label, (first, *others) in labels.items():
        concerns = Part.SHARED.named(label)
        if not others and not engine.project.only and label not in _labels_in_totals(engine):
            hint = nearest(label, (other for other in labels if other != label))
            yield catalogue.SHARED_ALONE.at(first.component.where, concerns, label=label, hint=hint)
        for later in others:
            if not _are_alike(first.source, later.source):
                where = later.component.where
                yield catalogue.SHARED_MISMATCH.at(where, concerns, label=label, first=first.component.where)
