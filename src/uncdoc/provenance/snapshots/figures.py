"""Every result of a dossier as a `Figure`: budgets, totals, calibration points and comparisons."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from uncdoc.assessment.comparisons.outcomes import At, Comparison, describe
from uncdoc.assessment.dossier import Dossier
from uncdoc.assessment.sections import StatedResult
from uncdoc.evaluation.results import Result
from uncdoc.gum.rounding import round_result
from uncdoc.provenance.snapshots.snapshot import Figure, StoredVerdict, VariancePart
from uncdoc.provenance.snapshots.verdicts import laboratory_id


def figures_of(dossier: Dossier) -> dict[str, Figure]:
    """Every finite result. A budget's is named `budget.output`; the others have a slash, which no budget's id has."""
    found = {}
    for evaluated in dossier.evaluation.budgets.values():
        if evaluated.budget.composition:
            continue  # its fractions are steps on the way to results
        for result in evaluated.outputs.values():
            found[result.output.id] = _figure(
                result,
                title=evaluated.budget.title,
                statement=result.statement,
                u=result.u,
                relative=result.headline_relative,
            )
    for section in dossier.sections:
        for stated in section.stated_results():
            found[stated.id] = _stated(stated)
    for name, parts in (*_parts_of_totals(dossier), *_parts_of_points(dossier)):
        found[name] = replace(found[name], parts=tuple(part for part in parts if math.isfinite(part.share)))
    return {name: figure for name, figure in found.items() if math.isfinite(figure.value + figure.U)}


def laboratory_verdicts(dossier: Dossier) -> dict[str, StoredVerdict]:
    """The verdict on each laboratory at each point of each comparison, by subject."""
    verdicts = {}
    for comparison in dossier.comparisons.by_id.values():
        for number, point in enumerate(comparison.points, 1):
            for laboratory, result in point.labs.items():
                subject = f"{comparison.title}, {laboratory}{_place(comparison, point.at)}"
                name = laboratory_id(comparison.id, number, laboratory)
                verdicts[subject] = StoredVerdict(word=result.verdict, detail="", id=name)
    return verdicts


def _parts_of_totals(dossier: Dossier) -> Iterator[tuple[str, list[VariancePart]]]:
    """The id of each total's period, with the shares of its variance."""
    compliance = dossier.compliance
    periods = chain.from_iterable(total.periods for total in compliance.totals.values())
    for result, period in zip(compliance.stated_results(), periods, strict=True):
        parts = []
        for contributor in period.contributors:
            origin = contributor.origin
            name = origin.component.name
            text = f"the component ‘{name}’ of {origin.input} in the budget {origin.budget}"
            parts.append(
                VariancePart(
                    "component",
                    text,
                    contributor.share,
                    budget=origin.budget,
                    input=origin.input,
                    component=name,
                )
            )
        yield result.id, parts


def _parts_of_points(dossier: Dossier) -> Iterator[tuple[str, list[VariancePart]]]:
    """The id of each point of a certificate, with the shares of its variance."""
    certificate = dossier.calibration.certificate
    if not certificate:
        return
    for result, point in zip(dossier.calibration.stated_results(), certificate.points, strict=True):
        variance = (result.U / result.k) ** 2
        if not variance:
            continue
        budget = certificate.part_of(point).output.budget
        of_budget = point.u_budget**2 / variance
        evaluated = point.evaluated.u**2 / variance
        parts = [
            VariancePart("component", f"the components of the budget {budget}", of_budget, budget=budget),
            VariancePart("value", "the repeatability of the runs", evaluated - of_budget),
            VariancePart("method", "raising U to the CMC", 1 - evaluated),
        ]
        yield result.id, parts


def _figure(
    result: Result | StatedResult, *, title: str, statement: str, u: float, relative: float | None
) -> Figure:
    unit = result.unit
    return Figure(
        title=title,
        statement=statement,
        unit=unit.text if unit.parts else "",
        value=float(result.value),
        u=float(u),
        k=float(result.k),
        U=float(result.U),
        relative=relative,
        si_unit=str(unit.dimension),
        si_factor=float(unit.factor),
        si_offset=float(unit.offset),
    )


def _stated(result: StatedResult) -> Figure:
    unit, statement = result.unit, result.statement
    if not statement and math.isfinite(result.value + result.U):
        rounded = round_result(result.value, result.U, result.round_up)
        statement = rounded.statement(result.name, unit.text if unit.parts else "")
    return _figure(
        result, title=result.title, statement=statement, u=result.U / result.k, relative=result.relative
    )


def _place(comparison: Comparison, at: At) -> str:
    return f", {describe(at, comparison.point_units)}" if at else ""
