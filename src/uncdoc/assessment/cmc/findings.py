"""What an assessor would query about a CMC."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from uncdoc.amounts.grammar import WrittenAmount
from uncdoc.amounts.questions import Usage, amount_findings
from uncdoc.assessment.cmc.axes import describe
from uncdoc.assessment.cmc.capability import Capability, CheckedPoint, ScopeLine
from uncdoc.assessment.cmc.claims import Claim, values_for
from uncdoc.assessment.cmc.device import Change
from uncdoc.assessment.cmc.evidence import BEARINGS, Evidence
from uncdoc.assessment.cmc.statements import Matrix
from uncdoc.assessment.comparisons import outcomes
from uncdoc.errors import Finding, Where, listed
from uncdoc.evaluation.checks.sources import unknown_source
from uncdoc.evaluation.inputs.components import Component
from uncdoc.findings import scope as catalogue
from uncdoc.findings.entry import Part
from uncdoc.gum.rounding import significant
from uncdoc.project.load import Project


def figures_apart(achieved: float, stated: float, least: int = 2) -> int:
    """The significant figures at which `achieved`, rounded up, stands on its true side of `stated`."""
    if not math.isfinite(achieved + stated) or achieved > stated:
        return least
    for figures in range(least, 7):
        if float(significant(achieved, figures, up=True)) <= stated * (1 + 1e-12):
            return figures
    return least


def amount(capability: Capability, number: float, figures: int = 3, *, up: bool = False) -> str:
    """An uncertainty in the entry's unit, as plain text."""
    unit = capability.one.term.unit if capability.one else None
    if unit and capability.relative and number * unit.factor > 1:
        return f"over 100 %{capability.of_what}"
    text = "∞"
    if math.isfinite(number):
        text = f"{float(significant(number, figures, up)):.{max(figures, 6)}g}"
    if unit and unit.parts:
        text += f" {unit.text}"
    return text + capability.of_what


def entry_findings(capability: Capability, project: Project) -> Iterator[Finding]:
    """The findings about one CMC: its claims, its evidence, its source and its best device."""
    spec = capability.spec
    concerns = Part.CMC.named(capability.id)
    for index, line in enumerate(capability.parts):
        if line.closest:
            where = _place_of(capability, index)
            if line.closest.exceeds:
                yield _too_small(capability, line.closest, where)
            yield from _claim_findings(capability, line, line.closest, where)
    for evidence in capability.evidence:
        yield from _evidence_findings(capability, evidence)
    yield from unknown_source(project, "The CMC", spec.source, spec.at("source"), concerns)
    for change in capability.device.changes if capability.device else ():
        for component in change.added:
            what = f"The component '{component.name}' of '{change.input}'"
            yield from unknown_source(project, what, component.source, component.where, concerns)
            yield from _component_findings(capability, change, component)


def _place_of(capability: Capability, index: int) -> Where:
    """Where the file states one line of the scope."""
    spec = capability.spec
    if len(spec.declared) > 1 and capability.parts[index].declared:
        return sorted(spec.declared, key=lambda part: part.start.si if part.start else 0)[index].where
    if spec.points:
        return spec.at("points")
    return spec.at("declared" if spec.declared else "range")


def _component_findings(capability: Capability, change: Change, component: Component) -> Iterator[Finding]:
    assert capability.device
    state = capability.device.engine.nominal[change.budget]
    for written in component.amounts:
        what = f"The amount '{written.text}' of '{change.input}'"
        usage = Usage(written, what, float(state.readings[change.input]), state.values)
        yield from amount_findings(usage, component.where, Part.CMC.named(capability.id))


def _claim_findings(
    capability: Capability, line: ScopeLine, point: CheckedPoint, where: Where
) -> Iterator[Finding]:
    """Findings about a second meaning of the claim, at the point where it comes closest to the budget."""
    claim = line.declared
    sample = point.sample
    statement = capability.statement
    if not claim and capability.is_declared and isinstance(statement, Matrix):
        one = statement.one.term
        with np.errstate(all="ignore"):
            stated = statement.at(sample.points, sample.result)
            number = float((stated / statement.one.at(sample.points, sample.result))[0])
        bare = f"{number:.6g} {one.unit.text}"
        claim = Claim(WrittenAmount.of(replace(one, number=number, text=bare, bare=bare)))
    if claim:
        written = claim.amount(sample.result.reader)
        values = {name: x[0] for name, x in values_for(written, sample.points, sample.result).items()}
        usage = Usage(
            written, f"The CMC '{written.text}'", float(sample.result.value[0]), values, float(sample.U[0])
        )
        yield from amount_findings(usage, where, Part.CMC.named(capability.id))


def _too_small(capability: Capability, worst: CheckedPoint, where: Where) -> Finding:
    point = describe(capability.axes, worst.at)
    cells = capability.cells
    extent = ""
    if cells:
        extent = f" in {cells.exceeded} of its cells" if cells.exceeded else " between its points"
    assert capability.output
    entry = catalogue.CMC_BELOW_BUDGET if math.isfinite(worst.U) else catalogue.CMC_SHARE_OF_ZERO
    return entry.at(
        where,
        Part.CMC.named(capability.id),
        cmc=capability,
        extent=extent,
        place=f"At {point} it" if point else "It",
        stated=amount(capability, worst.stated, 6),
        result=capability.output,
        achieved=amount(capability, worst.U, up=True),
        k=worst.k,
    )


def _evidence_findings(capability: Capability, evidence: Evidence) -> Iterator[Finding]:
    comparison = evidence.comparison
    spec = evidence.spec
    concerns = Part.CMC.named(capability.id)
    cited = {"cmc": capability, "comparison": comparison, "lab": spec.lab}
    if discrepant := evidence.having("discrepant"):
        worst = max((tested.result for tested in discrepant), key=lambda result: abs(result.En))
        yield catalogue.EVIDENCE_DISCREPANT.at(
            spec.where,
            concerns,
            count=len(discrepant),
            total=len(evidence.results),
            En=worst.En,
            point=outcomes.describe(worst.at, comparison.point_units),
            **cited,
        )
    elif not evidence.having("supports"):
        reasons = dict.fromkeys(f"'{BEARINGS[tested.bearing]}'" for tested in evidence.results)
        yield catalogue.EVIDENCE_WEAK.at(spec.where, concerns, reasons=listed(reasons, "or"), **cited)
