"""Standards that a row names, such as the weights 100 g + 50 g. Their errors add as fully correlated."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from uncdoc.errors import Invalid, Problems, ProjectError, Where, listed, located, quoted
from uncdoc.evaluation.certificates.applied import Certified, as_figure, on_reading
from uncdoc.evaluation.certificates.drift import drift_term, with_history
from uncdoc.evaluation.certificates.nominal import nominal_value
from uncdoc.evaluation.certificates.results import read_result
from uncdoc.evaluation.certificates.terms import certified_terms
from uncdoc.evaluation.engine import Engine, Variable
from uncdoc.evaluation.inputs.components import Component, Term
from uncdoc.evaluation.inputs.input import Input
from uncdoc.expression.calculus import scalar
from uncdoc.expression.tree import Array
from uncdoc.gum.propagation import standard_uncertainty
from uncdoc.gum.sources import Errors, Source
from uncdoc.project.load import Project
from uncdoc.project.tables.column import abridged

_NONE = re.compile(r"(?i)0+(\s*[^\W\d]+)?|none|[-–]")  # no standard, as on an empty pan


@dataclass(frozen=True)
class _Standard:
    """One weight or gauge block, in SI."""

    id: str
    nominal: float
    value: float
    uncertainties: tuple[float, ...]  # standard: of its calibration, and of its drift where that is asked for
    dof: float


@dataclass(frozen=True)
class NamedStandards:
    """The standards of each run, for one input."""

    names: tuple[str, ...]
    nominal: Array
    values: Array
    # A row for the calibration and perhaps one for the drift, with a column for each run.
    uncertainties: Array
    dof: float  # the least of any calibration


@dataclass(frozen=True)
class _SummedTerm:
    """One error that is common to all the standards, with its standard uncertainty in each run."""

    component: Component
    source: Source
    uncertainties: Array
    nominal: Term  # for the one standard that the budget names

    def errors(self, reading: Array, values: Mapping[str, Array]) -> Errors:
        """The error in each run; at any other points, that of the one standard which the budget names."""
        if np.shape(reading) != self.uncertainties.shape:
            return self.nominal.errors(reading, values)
        return {self.source: self.uncertainties}


def read_standards(
    engine: Engine, variable: Variable, cells: Sequence[str], places: Sequence[Where]
) -> NamedStandards:
    """The standards that the cells of a column name, to take the place of one certified input."""
    item = engine.budget(variable.budget).inputs.get(variable.name)
    certified = item.certified if item else None
    if not (item and certified) or item.readings or item.spec.instrument or certified.stated.points:
        raise Invalid(
            f"'{variable.name}' is not the certified value of one standard, so no others can take its place.",
            f"Write it like '{variable.name}: {{certificate: weights.100 g}}'.",
        )
    problems = Problems()
    sets: dict[str, list[_Standard]] = {}
    for cell, where in zip(cells, places, strict=True):
        with problems.at(where):
            if cell not in sets:
                sets[cell] = _set_of(cell, item, engine.project)
    if problems.found:
        raise ProjectError(abridged(problems.found))
    by_run = [sets[cell] for cell in cells]
    uncertainties = []
    for kind in range(2 if certified.history else 1):  # the calibration, and then the drift
        uncertainties.append([sum(one.uncertainties[kind] for one in own) for own in by_run])
    return NamedStandards(
        names=tuple(cells),
        nominal=np.array([math.fsum(one.nominal for one in own) for own in by_run]),
        values=np.array([math.fsum(one.value for one in own) for own in by_run]),
        uncertainties=np.array(uncertainties),
        dof=min((one.dof for own in sets.values() for one in own), default=math.inf),
    )


def _set_of(cell: str, item: Input, project: Project) -> list[_Standard]:
    if _NONE.fullmatch(cell):
        return []
    standards = []
    for name in cell.split("+"):
        certificate, result = _found(name.strip(), item, project)
        standards.append(_standard(certificate, result, item, project))
    if len({one.id for one in standards}) < len(standards):
        raise Invalid(
            f"{quoted(cell)} names one standard twice.",
            "Give two of the same nominal value a name each, as on their certificate: 20 g + 20 g*.",
        )
    return standards


def _spelling(name: str) -> str:
    return "".join(name.split()).replace(",", ".").replace("μ", "µ")


def _found(name: str, item: Input, project: Project) -> tuple[str, str]:
    """The certificate and the result that have this name.

    Only certificates that the input cites count, so that their validity is judged.
    """
    cited = dict.fromkeys([item.spec.source, *(term.component.source for term in item.terms)])
    known = []
    found = []
    for own in cited:
        if own not in project.certificates:
            continue
        for key in project.certificates[own].results:
            known.append(key)
            if _spelling(name) in (_spelling(key), _spelling(f"{own}.{key}")):
                found.append((own, key))
    if len(found) > 1:
        options = listed((f"{own}.{key}" for own, key in found), "or")
        raise Invalid(f"Several certificates have a standard {quoted(name)}.", f"Write {options}.")
    if not found:
        raise Invalid(
            f"No certificate that '{item.name}' cites has a standard {quoted(name)}.",
            f"They have {listed(known[:40])}. Cite another set with 'source' on the input.",
        )
    return found[0]


def _standard(certificate: str, name: str, item: Input, project: Project) -> _Standard:
    assert item.certified and item.reader
    stated = read_result(project, certificate, name)
    nominal = nominal_value(name, item.unit)
    certified: Certified
    if stated.figure == "value" and not stated.points:
        certified = as_figure(stated, item.unit, None)
    elif nominal and not stated.points:
        certified = on_reading(stated, item.unit, nominal.si, None)
    else:
        raise Invalid(
            f"The value of the standard {quoted(name)} is not known.",
            "Give its result one 'value', or a name that begins with its nominal value.",
        )
    reading = scalar(certified.reading)
    reader = replace(item.reader, value=certified.reading)
    with located(stated.spec.where):
        terms = certified_terms(item.name, certified, reader)
        if item.certified.history:
            terms.append(drift_term(with_history(certified, project), project, item.spec.at("drift")))
    uncertainties = [
        float(standard_uncertainty(term.errors(reading, reader.scope.values), {})) for term in terms
    ]
    value = float(certified.estimate(reading, {}))
    return _Standard(
        id=stated.id,
        nominal=nominal.si if nominal else value,
        value=value,
        uncertainties=tuple(uncertainties),
        dof=stated.dof,
    )


def with_standards(engine: Engine, budget: str, standards: Mapping[Variable, NamedStandards]) -> Engine:
    """An engine in which each of these inputs has the uncertainty of the standards that its runs name."""
    changed = {variable.budget: engine.budget(variable.budget) for variable in standards}
    for variable, named in standards.items():
        owner = changed[variable.budget]
        item = owner.inputs[variable.name]
        terms = list(item.terms)  # the certificate's come first
        for index, uncertainties in enumerate(named.uncertainties):
            component = replace(terms[index].component, sign=None)
            dof = math.inf if index else named.dof
            source = Source(f"{owner.id}:{item.name}:standards:{index}", component.distribution, dof)
            terms[index] = _SummedTerm(component, source, uncertainties, terms[index])
        value = float(item.estimate(scalar(item.reading)))
        item = replace(item, reading=value, certified=None, correction=None, terms=tuple(terms))
        changed[owner.id] = replace(owner, inputs={**owner.inputs, item.name: item})
    return engine.with_budgets(budget, changed)
