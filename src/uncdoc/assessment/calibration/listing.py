"""The certificate's figures for results.json and for the terminal."""

from collections.abc import Iterator
from dataclasses import asdict

from uncdoc.assessment.calibration.prefixes import in_row, result_in_row
from uncdoc.assessment.calibration.results import (
    Certificate,
    CertifiedPart,
    CertifiedPoint,
    Decision,
    verdict_id,
    worst_outcome,
)
from uncdoc.assessment.json_values import Json
from uncdoc.assessment.sections import Qualify
from uncdoc.gum.rounding import significant

_LEAST_RISK = 1e-4
_LEAST_GLOBAL_RISK = 1e-6


def certificate_json(certificate: Certificate) -> Json:
    """The certificate in results.json. A key that describes the results is null where the parts differ in it."""
    parts = [_part(part) for part in certificate.parts]
    entry: Json = {
        key: _common([part[key] for part in parts]) for key in ("output", "kind", "unit", "against")
    }
    entry["points"] = []
    entry["excluded"] = []
    for part in certificate.parts:
        entry["points"] += [_point(point) | _in_part(part, point) for point in part.points]
        entry["excluded"] += [{"where": str(run.where), "reason": run.reason} for run in part.excluded]
    entry["conformity"] = None
    if judged := [part["conformity"] for part in parts if part["conformity"]]:
        rule = {key: _common([part[key] for part in judged]) for key in ("rule", "r")}
        entry["conformity"] = rule | {"outcome": certificate.final_outcome}
    if certificate.spec.parts:
        entry["parts"] = {part.id: own for part, own in zip(certificate.parts, parts, strict=True)}
    return entry


def _common(values: list[object]) -> object:
    return values[0] if all(value == values[0] for value in values) else None


def _part(part: CertifiedPart) -> Json:
    conformity = part.spec.conformity
    abscissa = part.abscissa
    return {
        "title": part.title,
        "output": part.output.id,
        "kind": part.spec.kind,
        "unit": part.output.unit.text,
        "against": abscissa and {"name": abscissa.name, "unit": abscissa.unit.text},
        "conformity": conformity
        and {"rule": conformity.rule, "r": conformity.guard_factor, "outcome": worst_outcome(part.as_left)},
    }


def _in_part(part: CertifiedPart, point: CertifiedPoint) -> Json:
    """The keys that a point has only where its part makes use of them, and the quantities shown."""
    entry: Json = {"shown": dict(zip(part.spec.show, point.shown, strict=True))}
    if part.id:
        entry |= {"part": part.id, "unit": part.output.unit.text}
    if point.range:
        entry["range"] = {"value": point.range.number, "unit": point.range.unit.text}
    if point.standards:
        entry["standards"] = point.standards
    if point.row_unit:
        row = result_in_row(part, part.output.unit, point)
        entry["printed_in"] = {"unit": row.unit.text, "exponent": row.exponent}
    if part.spec.conformity and part.spec.conformity.tur:
        entry["tur"] = point.tur
    return entry


def _point(point: CertifiedPoint) -> Json:
    evaluated = point.evaluated
    stated = point.stated
    return {
        "point": point.label,
        "stage": point.stage or None,
        "at": point.at,
        "runs": point.runs,
        "lines": point.lines,
        "value": point.value,
        "s": point.s,
        "u": stated.u,
        "dof": stated.dof,
        "k": stated.k,
        "U": stated.U,
        "probability": stated.probability,
        "printed": {"value": f"{point.printed_value:f}", "U": f"{point.printed_U:f}"},
        "evaluated": {"u": evaluated.u, "dof": evaluated.dof, "k": evaluated.k, "U": evaluated.U},
        "cmc": point.cmc,
        "at_cmc": point.at_cmc,
        "in_scope": point.in_scope,
        "conformity": point.decision and _decision(point.decision),
    }


def _decision(decision: Decision) -> Json:
    entry: Json = {key: getattr(decision, key) for key in ("outcome", "lower", "upper", "guard_band", "risk")}
    if decision.global_risks:
        entry["global_risks"] = asdict(decision.global_risks)
    return entry


def certificate_text(certificate: Certificate, qualify: Qualify) -> list[str]:
    """A heading and a paragraph for each part, rounded as on the certificate."""
    return [paragraph for part in certificate.parts for paragraph in _part_text(part, qualify)]


def _part_text(part: CertifiedPart, qualify: Qualify) -> list[str]:
    lines = [_point_text(part, point, qualify) for point in part.points]
    lines += [f"{run.where} is left out: {run.reason}" for run in part.excluded]
    return [f"== calibration: {part.output.id}", "\n".join(lines)]


def _point_text(part: CertifiedPart, point: CertifiedPoint, qualify: Qualify) -> str:
    place = point.name
    if part.abscissa:
        along = in_row(part.abscissa.unit, point)
        place += f", {part.abscissa.name} = {along.place(point):f} {along.unit.text}"
    if point.range:
        place += f" on the {point.range.text} range"
    row = result_in_row(part, part.output.unit, point)
    result = f"{part.output.name} = ({row.scaled(point.printed_value):f} ± {row.scaled(point.printed_U):f})"
    if part.output.unit.parts:
        result += f" {row.unit.text}"
    return f"{place}: {result}; {'; '.join(_notes(part, point, qualify))}"


def _notes(part: CertifiedPart, point: CertifiedPoint, qualify: Qualify) -> Iterator[str]:
    yield "1 run" if len(point.runs) == 1 else f"{len(point.runs)} runs"
    yield f"k = {point.stated.k:.3g}"
    if point.at_cmc:
        yield "U is the CMC"
    if point.in_scope is False:
        yield "outside the scope"
    if decision := point.decision:
        outcome = qualify(verdict_id(point.stage), decision.outcome)
        yield f"{outcome}, risk {printed_risk(decision.risk)} %"
        if risks := decision.global_risks:
            yield (
                f"global risks {_global_risk(risks.false_acceptance)} % of false acceptance "
                f"and {_global_risk(risks.false_rejection)} % of false rejection"
            )
    if part.spec.conformity and part.spec.conformity.tur and point.printed_tur is not None:
        yield f"TUR {point.printed_tur:f}"


def printed_risk(risk: float) -> str:
    """A probability in per cent, to two digits. The far tail of a distribution is not known well enough to print."""
    if risk < _LEAST_RISK:
        return "< 0.01"
    return f"{significant(100 * risk, 2):f}"


def _global_risk(risk: float) -> str:
    if risk < _LEAST_GLOBAL_RISK:
        return "under 0.0001"
    return f"{significant(100 * risk, 2):f}"
