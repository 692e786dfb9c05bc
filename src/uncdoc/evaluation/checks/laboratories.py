"""Flow meters that were calibrated at one laboratory, and whose certificates do not say what they have in common."""

from collections.abc import Iterator
from itertools import combinations

from uncdoc.errors import Finding
from uncdoc.evaluation.certificates.applied import Certified
from uncdoc.evaluation.certificates.labels import certificate_label
from uncdoc.evaluation.certificates.stated import CertificateResult
from uncdoc.evaluation.engine import Engine
from uncdoc.expression.units import parse_unit, written
from uncdoc.findings import budgets as catalogue
from uncdoc.findings.entry import Part
from uncdoc.gum.coverage import MATERIAL
from uncdoc.gum.propagation import standard_uncertainty
from uncdoc.project.spec.certificate import CertificateSpec

_RATES = ("m^3/s", "kg/s")


def laboratory_findings(engine: Engine) -> Iterator[Finding]:
    """A finding for each meter whose error, if it were common to an earlier one, would matter to a result."""
    reported: set[str] = set()
    for first, second in combinations(_flow_calibrations(engine), 2):
        if first.certificate == second.certificate or second.id in reported:
            continue
        certificates = engine.project.certificates
        if not _have_one_laboratory(certificates[first.certificate], certificates[second.certificate]):
            continue
        if finding := _if_it_matters(engine, first, second):
            reported.add(second.id)
            yield finding


def _flow_calibrations(engine: Engine) -> list[CertificateResult]:
    """The results in use that are given against a flow rate, and that have no `shared`."""
    found = {}
    for state in engine.nominal.values():
        for item in state.budget.inputs.values():
            certified = item.certified
            if certified and _is_flow_calibration(certified) and not certified.stated.spec.shared:
                found[certified.stated.id] = certified.stated
    return list(found.values())


def _if_it_matters(engine: Engine, first: CertificateResult, second: CertificateResult) -> Finding | None:
    """The finding for the first result that would be materially more uncertain if the two were fully correlated."""
    for state in engine.nominal.values():
        for name, output in state.budget.outputs.items():
            errors = state.errors[name]
            u = float(standard_uncertainty(errors, state.correlations))
            covariance_term = 2 * float(errors.get(first.source, 0.0) * errors.get(second.source, 0.0))
            variance = u**2 + covariance_term
            if variance > ((1 + MATERIAL) * u) ** 2:
                return catalogue.LABORATORY_UNSHARED.at(
                    second.spec.where,
                    Part.RESULT.named(output.id),
                    second.certificate,
                    first=certificate_label(engine.project, first.certificate),
                    second=certificate_label(engine.project, second.certificate),
                    result=output,
                    taken=written(u, output.unit.difference(), 2),
                    other=written(variance**0.5, output.unit.difference(), 2),
                )
    return None


def _is_flow_calibration(certified: Certified) -> bool:
    return any(certified.x_unit.dimension.same_base(parse_unit(rate).dimension) for rate in _RATES)


def _have_one_laboratory(first: CertificateSpec, second: CertificateSpec) -> bool:
    """Whether two certificates have one issuer or, where one names none, rest on a common standard."""
    if first.issuer and second.issuer:
        return first.issuer.casefold() == second.issuer.casefold()
    common = set(first.traceable_to) & set(second.traceable_to)
    return bool(common - {"SI"})
