"""Certificates that are better than their parents, and drifts that cover too little."""

from collections.abc import Iterator, Mapping
from datetime import date

import numpy as np

from uncdoc.assessment.traceability.chain import Chain
from uncdoc.assessment.traceability.links import about
from uncdoc.assessment.traceability.register import RegisterEntry
from uncdoc.assessment.traceability.validity import Summed
from uncdoc.errors import Finding
from uncdoc.evaluation.certificates.drift import drift_days
from uncdoc.evaluation.certificates.labels import certificate_label
from uncdoc.evaluation.certificates.uncertainties import (
    SMALLER,
    Least,
    least_uncertainty,
)
from uncdoc.evaluation.engine import Engine
from uncdoc.expression.units import written
from uncdoc.findings import traceability as catalogue
from uncdoc.findings.entry import Part

_GRACE = 1.1  # recalibrations wander by a few weeks


def shrinking_findings(
    engine: Engine, chain: Chain, register: Mapping[str, RegisterEntry]
) -> Iterator[Finding]:
    """A finding for each certificate that states a smaller uncertainty than every parent.

    A parent of another kind of quantity may explain that, and then there is none.
    """
    least = {
        name: list(filter(None, map(least_uncertainty, entry.stated))) for name, entry in register.items()
    }
    for name, entry in register.items():
        parents = [parent.name for parent in entry.parents]
        if not (entry.live and parents and all(parent in register for parent in parents)):
            continue
        for own in least[name]:
            alike = {
                parent: [other for other in least[parent] if other.unit.dimension.matches(own.unit.dimension)]
                for parent in parents
            }
            pairs = [(parent, other) for parent, others in alike.items() for other in others]
            if all(alike.values()) and all(_is_better(own, other) for _, other in pairs):
                parent, best = min(pairs, key=lambda pair: pair[1].absolute)
                unit = own.unit.difference()
                yield about(
                    engine.project,
                    chain,
                    name,
                    catalogue.BETTER_THAN_PARENT,
                    entry.spec.at("traceable_to"),
                    parent=certificate_label(engine.project, parent),
                    own=written(own.absolute, unit, 2),
                    parents=written(best.absolute, unit, 2),
                )
                break


def _is_better(child: Least, parent: Least) -> bool:
    """Whether the child's uncertainty is the smaller, in relative terms too where both have them.

    A gram that is derived from a kilogram rightly has the smaller absolute uncertainty.
    """
    if not 0 < child.absolute < SMALLER * parent.absolute:
        return False
    if child.relative is None or parent.relative is None:
        return child.relative is None and parent.relative is None
    return child.relative < SMALLER * parent.relative


def drift_findings(engine: Engine, chain: Chain, day: date | None, summed: Summed) -> Iterator[Finding]:
    """Findings about estimated drifts that are zero, or are for less time than has passed."""
    project = engine.project
    for name, uses in chain.uses.items():
        spec = project.certificates[name]
        for use in uses:
            state = engine.nominal[use.budget]
            item = state.budget.inputs.get(use.name)
            certified = item.certified if item else None
            if not (item and certified and certified.history and certified.stated.certificate == name):
                continue
            amounts = {}  # as they are stated, by source
            for term, errors in zip(item.terms, state.terms[item.name], strict=True):
                for source, error in errors.items():
                    amounts[source.id] = float(np.abs(error)) * term.component.divisor
            drift = amounts.get(f"{certified.stated.source_id}:drift")
            unit = item.unit.difference()
            concerns = Part.BUDGET.named(use.budget)
            covered = drift_days(certified, project)
            fields = {"name": item.name, "certificate": certificate_label(project, name)}
            if drift == 0 and not item.is_varied and item.reading != item.unit.offset:
                U = written(amounts.get(certified.stated.source_id, 0.0), unit, 2)
                yield catalogue.DRIFT_ZERO.at(use.where, concerns, name, uncertainty=U, **fields)
            days = list(use.measured)
            if day and not days:
                days.append(day)
            days += [period[-1] for period in summed.get((use.budget, name), ())]
            last = max(days, default=None)
            passed = (last - spec.calibration_date).days if last and spec.calibration_date else 0
            # With a 'valid_until', more time than that is an expiry.
            if drift is not None and not spec.valid_until and passed > _GRACE * covered:
                yield catalogue.DRIFT_OVERDUE.at(
                    use.where,
                    concerns,
                    name,
                    taken=written(drift, unit, 2),
                    other=written(drift * passed / covered, unit, 2),
                    covered=covered,
                    passed=passed,
                    day=last,
                    **fields,
                )
