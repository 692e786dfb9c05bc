"""The rows of the API's tables, as plain values. Their fields are the columns that docs/python.md lists."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from uncdoc.amounts.meaning import Meaning
from uncdoc.assessment.calibration.results import CALIBRATION, CertifiedPart, CertifiedPoint, verdict_id
from uncdoc.assessment.comparisons.outcomes import ComparedPoint, Comparison, K, describe
from uncdoc.assessment.dossier import Dossier
from uncdoc.assessment.sections import Verdict
from uncdoc.errors import Problems, Where, refusal
from uncdoc.findings.entry import Part

if TYPE_CHECKING:
    from uncdoc.assessment.cmc.axes import Box
    from uncdoc.assessment.cmc.capability import Capability, Cells

# Columns that are named after the project's own quantities. They follow the fixed ones.
Coordinates = Mapping[str, float | str]

_RELATIVE_TO = {Meaning.ABSOLUTE: "", Meaning.OF_VALUE: "value", Meaning.OF_READING: "reading"}


@dataclass(frozen=True, kw_only=True)
class TotalRow:
    """One period of one total."""

    total: str
    output: str
    period: str
    value: float
    unit: str
    u: float
    dof: float
    k: float
    U: float
    U_relative: float
    u_systematic: float
    u_random: float
    rows: int
    replaced_rows: int
    hours: float
    missing_hours: float
    complete: bool
    doubts: str


@dataclass(frozen=True, kw_only=True)
class PointRow:
    """One point of the certificate that the laboratory issues."""

    part: str
    stage: str
    point: str
    range: str
    against: str
    at: float
    at_unit: str
    output: str
    kind: str
    value: float
    unit: str
    runs: int
    s: float
    u: float
    dof: float
    k: float
    U: float
    probability: float
    U_evaluated: float
    cmc: float
    at_cmc: bool
    in_scope: bool | None
    lower: float
    upper: float
    guard_band: float
    risk: float
    tur: float
    verdict: str
    doubts: str


@dataclass(frozen=True, kw_only=True)
class CmcRow:
    """One line of the scope, or one cell of a matrix."""

    cmc: str
    quantity: str
    output: str
    range: str
    declared: str
    computed: str
    U: float
    U_declared: float
    unit: str
    relative_to: str
    ratio: float
    verdict: str
    doubts: str
    coordinates: Coordinates


@dataclass(frozen=True, kw_only=True)
class EquivalenceRow:
    """One laboratory at one point of a comparison."""

    comparison: str
    point: str
    lab: str
    value: float
    unit: str
    u: float
    reference: float
    u_reference_value: float
    d: float
    k: float
    U: float
    En: float
    excluded: bool
    verdict: str
    doubts: str
    coordinates: Coordinates


@dataclass(frozen=True, kw_only=True)
class JobRow:
    """One job of a laboratory."""

    number: str
    state: str
    revision: str
    issued: date | None
    calibrated: date | None
    procedure: str
    customer: str
    item: str
    serial: str
    replaces: str
    replaced_by: str
    path: str
    problem: str


def total_rows(dossier: Dossier) -> Iterator[TotalRow]:
    """A row for each period of each total."""
    for name, total in dossier.compliance.totals.items():
        own = Part.TOTAL.named(name)
        doubts = _doubts(dossier, Verdict(own, "", results=(total.output,), parts=(own,)))
        for period in total.periods:
            yield TotalRow(
                total=name,
                output=total.output.id,
                period=period.label,
                value=period.value,
                unit=total.unit.text,
                u=period.u,
                dof=period.dof,
                k=period.k,
                U=period.U,
                U_relative=_or_nan(period.relative),
                u_systematic=period.u_systematic,
                u_random=period.u_random,
                rows=period.rows,
                replaced_rows=period.replaced_rows,
                hours=period.hours,
                missing_hours=period.missing_hours,
                complete=period.complete,
                doubts=doubts,
            )


def point_rows(dossier: Dossier) -> Iterator[PointRow]:
    """A row for each point of the certificate that the project issues, if it issues one."""
    certificate = dossier.calibration.certificate
    if not certificate:
        return
    for part in certificate.parts:
        for stage, points in part.stages.items():
            # A point that is not judged rests on the same things as one that is.
            cmcs = map(Part.CMC.named, part.capabilities)
            unjudged = Verdict(CALIBRATION, "", results=(part.output,), parts=(CALIBRATION, *cmcs))
            doubts = _doubts(dossier, dossier.verdicts.get(verdict_id(stage), unjudged))
            for point in points:
                yield _point_row(dossier, part, point, doubts)


def _point_row(dossier: Dossier, part: CertifiedPart, point: CertifiedPoint, doubts: str) -> PointRow:
    against = at_unit = verdict = ""
    if part.abscissa:
        against = part.abscissa.name
        at_unit = part.abscissa.unit.text
    lower = upper = guard_band = risk = math.nan
    if decision := point.decision:
        lower = decision.lower
        upper = decision.upper
        guard_band = decision.guard_band
        risk = decision.risk
        verdict = dossier.qualified(verdict_id(point.stage), decision.outcome)
    return PointRow(
        part=part.id,
        stage=point.stage,
        point=point.label,
        range=point.range.text if point.range else "",
        against=against,
        at=_or_nan(point.at),
        at_unit=at_unit,
        output=part.output.id,
        kind=part.spec.kind,
        value=point.value,
        unit=part.output.unit.text,
        runs=len(point.runs),
        s=_or_nan(point.s),
        u=point.stated.u,
        dof=point.stated.dof,
        k=point.stated.k,
        U=point.stated.U,
        probability=point.stated.probability,
        U_evaluated=point.evaluated.U,
        cmc=_or_nan(point.cmc),
        at_cmc=point.at_cmc,
        in_scope=point.in_scope,
        lower=lower,
        upper=upper,
        guard_band=guard_band,
        risk=risk,
        tur=_or_nan(point.tur),
        verdict=verdict,
        doubts=doubts,
    )


@dataclass(frozen=True, kw_only=True)
class _CmcFigures:
    """What differs between the rows of one CMC."""

    range: str
    coordinates: Coordinates
    declared: str = ""
    computed: str = ""
    U: float = math.nan
    U_declared: float = math.nan
    ratio: float = math.nan


def cmc_rows(dossier: Dossier) -> Iterator[CmcRow]:
    """A row for each range of each CMC, or for each cell of its matrix."""
    for name, entry in dossier.capabilities.entries.items():
        own = Part.CMC.named(name)
        verdict = dossier.qualified(own, entry.status)
        doubts = _doubts(dossier, dossier.verdicts[own])
        lines = _cells(entry, entry.cells) if entry.cells else _lines(entry)
        for figures in lines:
            yield CmcRow(
                cmc=name,
                quantity=entry.spec.quantity,
                output=entry.output.id if entry.output else "",
                unit=entry.one.term.unit.text if entry.one else "",
                relative_to=_RELATIVE_TO[entry.achieved.meaning] if entry.achieved else "",
                verdict=verdict,
                doubts=doubts,
                **vars(figures),
            )


def _lines(entry: "Capability") -> Iterator[_CmcFigures]:
    from uncdoc.assessment.cmc.findings import amount

    for line in entry.parts:
        computed = str(line.computed or "")
        if line.largest and not computed:
            computed = f"at most {amount(entry, line.largest.U, up=True)}"
        achieved = declared = ratio = math.nan
        if line.largest and line.closest:
            achieved = line.largest.U
            if entry.is_declared:
                declared = line.largest.stated
                ratio = line.closest.ratio
        yield _CmcFigures(
            range=", ".join(map(str, line.box)),
            coordinates=_ends(line.box),
            declared=str(line.declared or ""),
            computed=computed,
            U=achieved,
            U_declared=declared,
            ratio=ratio,
        )


def _cells(entry: "Capability", cells: "Cells") -> Iterator[_CmcFigures]:
    from uncdoc.assessment.cmc import axes

    for index in np.ndindex(cells.achieved.shape):
        achieved = float(cells.achieved[index])
        declared = float(cells.declared[index])
        if math.isnan(achieved) and math.isnan(declared):
            continue
        at = {axis.name: axis.marks[i] for axis, i in zip(entry.axes, index, strict=True)}
        box = tuple(axes.Interval(axis, at[axis.name], at[axis.name]) for axis in entry.axes)
        yield _CmcFigures(
            range=axes.describe(entry.axes, at),
            coordinates=_ends(box),
            U=achieved,
            U_declared=declared,
            ratio=achieved / declared if declared else math.nan,
        )


def _ends(box: "Box") -> Coordinates:
    """The ends and the unit of a range along each of its axes."""
    ends: dict[str, float | str] = {}
    for interval in box:
        name = interval.axis.name
        ends[f"from.{name}"] = interval.low
        ends[f"to.{name}"] = interval.high
        ends[f"unit.{name}"] = interval.axis.unit.text
    return ends


def equivalence_rows(dossier: Dossier) -> Iterator[EquivalenceRow]:
    """A row for each laboratory at each point of each comparison."""
    for name, comparison in dossier.comparisons.by_id.items():
        own = Part.COMPARISON.named(name)
        doubts = _doubts(dossier, dossier.verdicts[own])
        for point in comparison.points:
            for lab, result in point.labs.items():
                yield EquivalenceRow(
                    comparison=name,
                    point=describe(point.at, comparison.point_units) if point.at else "",
                    lab=lab,
                    value=result.value,
                    unit=comparison.unit.text,
                    u=result.u,
                    reference=result.reference.value,
                    u_reference_value=result.reference.u,
                    d=result.d,
                    k=K,
                    U=result.U,
                    En=result.En,
                    excluded=result.excluded,
                    verdict=dossier.qualified(own, result.verdict),
                    doubts=doubts,
                    coordinates=_place(comparison, point),
                )


def _place(comparison: Comparison, point: ComparedPoint) -> Coordinates:
    place: dict[str, float | str] = {}
    for name, value in point.at.items():
        place[f"at.{name}"] = value
        if unit := comparison.point_units.get(name):
            place[f"unit.{name}"] = unit.text
    return place


def job_rows(laboratory: Path) -> Iterator[JobRow]:
    """A row for each job of a laboratory. One that cannot be read has its problems in its row."""
    from uncdoc.laboratory.register import read_jobs
    from uncdoc.project.folder import JOBS
    from uncdoc.project.jobs.places import PROCEDURES, is_laboratory, require_laboratory

    require_laboratory(laboratory)
    if not is_laboratory(laboratory):
        raise refusal(
            Where(str(laboratory), 0),
            f"This project is not a laboratory: it has neither {PROCEDURES}/ nor {JOBS}/.",
            "Give the folder that holds them.",
        )
    problems = Problems()
    for job in read_jobs(laboratory, problems):
        own = [one for one in problems.found if one.where.file.startswith(f"{JOBS}/{job.number}/")]
        yield JobRow(
            number=job.number,
            state=job.state.value,
            revision=job.revision,
            issued=job.issued,
            calibrated=job.calibrated,
            procedure=job.procedure,
            customer=job.customer,
            item=job.item,
            serial=job.serial,
            replaces=job.replaces,
            replaced_by=job.replaced_by,
            path=str(job.path),
            problem="\n".join(map(str, own)),
        )


ROWS: dict[type, Callable[[Dossier], Iterable[object]]] = {
    TotalRow: total_rows,
    PointRow: point_rows,
    CmcRow: cmc_rows,
    EquivalenceRow: equivalence_rows,
}


def _doubts(dossier: Dossier, verdict: Verdict) -> str:
    """The codes of the open findings that put a verdict in doubt."""
    codes = {finding.code for finding in dossier.findings_behind(verdict).values() if not finding.accepted}
    return ", ".join(sorted(codes))


def _or_nan(number: float | None) -> float:
    return math.nan if number is None else number
