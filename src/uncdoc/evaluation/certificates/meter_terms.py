"""Further rows from a meter's certificate: the laboratory's part of its uncertainty, and what is left uncorrected."""

from dataclasses import dataclass, replace

import numpy as np

from uncdoc.amounts.reader import AmountReader
from uncdoc.errors import refusal
from uncdoc.evaluation.certificates.applied import Certified, Values
from uncdoc.evaluation.certificates.flow_curve import FlowCurve
from uncdoc.evaluation.certificates.terms import certified_terms
from uncdoc.evaluation.inputs.components import Component, Term
from uncdoc.expression.calculus import scalar
from uncdoc.expression.tree import Array
from uncdoc.expression.units import written
from uncdoc.gum.distributions import RECTANGULAR
from uncdoc.gum.sources import Errors, Source
from uncdoc.project.spec.certificate import SharedSpec

_ROUNDING = 1.02  # two figures of a certificate that are meant to be equal may differ by this factor
_METHODS = {"linear": "linear correction", "constant": "constant correction", "none": "no correction"}


@dataclass(frozen=True)
class OwnPart:
    """What is left of a result's uncertainty without the part that is common to the laboratory's results."""

    component: Component
    whole: Term
    common: Term

    def errors(self, reading: Array, values: Values) -> Errors:
        """The whole less the common part, in quadrature."""
        [(source, whole)] = self.whole.errors(reading, values).items()
        [common] = self.common.errors(reading, values).values()
        return {source: np.sign(whole) * np.sqrt(np.maximum(whole**2 - common**2, 0))}


@dataclass(frozen=True)
class Uncorrected:
    """The deviation that the correction leaves, as the half-width of a rectangle."""

    component: Component
    certified: Certified
    curve: FlowCurve

    def errors(self, reading: Array, values: Values) -> Errors:
        """Its one error at the input's reading, in SI."""
        certified = self.certified
        left = self.curve.uncorrected(certified.x(reading, values))
        source = Source(f"{certified.stated.source_id}:uncorrected", RECTANGULAR.name)
        return {source: np.abs(certified.gain(reading, values)) * left / RECTANGULAR.divisor}


def meter_terms(name: str, certified: Certified, reader: AmountReader) -> list[Term]:
    """All the rows that a certificate gives an input, but its drift."""
    terms = certified_terms(name, certified, reader)
    shared = certified.stated.spec.shared
    if shared and not certified.stated.has_common_error:
        cause = (
            "The result states no uncertainty for all its points at once, so none can be common to others."
        )
        raise refusal(shared.where, cause, "Give it 'expanded' and 'k', or remove 'shared'.")
    if shared and not shared.is_whole:
        terms[:1] = _parts(name, certified, reader, terms[0], shared)
    if certified.flow_curve:
        terms.append(_uncorrected(certified, certified.flow_curve, terms[0].component))
    return terms


def _parts(
    name: str, certified: Certified, reader: AmountReader, whole: Term, shared: SharedSpec
) -> list[Term]:
    """The two rows into which `shared` divides a result's uncertainty: the common part, and its own."""
    stated = certified.stated
    spec = stated.spec.changed(
        expanded=shared.expanded,
        standard=shared.standard,
        k=shared.k,
        probability=None,
        dof=float("inf"),
        shared=shared.changed(expanded=None, standard=None),
    )
    common_part = replace(certified, stated=replace(stated, spec=spec, sizes=()))
    common = certified_terms(name, common_part, reader)[0]

    def u_at_estimates(term: Term) -> float:
        errors = term.errors(scalar(certified.reading), reader.scope.values)
        return abs(float(sum(errors.values())))

    u_whole = u_at_estimates(whole)
    u_common = u_at_estimates(common)
    unit = certified.unit.difference()
    if u_common > _ROUNDING * u_whole:
        raise refusal(
            shared.where,
            f"For '{name}', the common part (u = {written(u_common, unit, 3)}) is more than "
            f"the whole uncertainty (u = {written(u_whole, unit, 3)}).",
            "The result's own 'expanded' includes the part under 'shared'.",
        )
    u_own = max(u_whole**2 - u_common**2, 0) ** 0.5
    component = replace(
        whole.component,
        name="calibration, own part",
        given=written(u_own, unit, 3),
        read_as=f"the certificate’s {whole.component.given} (divisor {whole.component.divisor_text}), "
        "with the shared part taken out in quadrature",
        divisor=1.0,
        divisor_text="1",
        description="",
    )
    return [common, OwnPart(component, whole, common)]


def _uncorrected(certified: Certified, curve: FlowCurve, calibration: Component) -> Term:
    stated = certified.stated
    left = float(curve.uncorrected(certified.x(scalar(certified.reading), {})))
    component = Component(
        name="uncorrected deviation",
        where=stated.spec.where,
        distribution=RECTANGULAR.name,
        given=written(left, stated.unit.difference(), 3),
        divisor=RECTANGULAR.divisor,
        divisor_text=RECTANGULAR.divisor_text,
        source=stated.certificate,
        description=f"{_METHODS[curve.method]}; {_rule(curve)}, by a convention that no standard prescribes",
        instrument=certified.instrument,
        sign=calibration.sign,
    )
    return Uncorrected(component, certified, curve)


def _rule(curve: FlowCurve) -> str:
    if curve.method == "linear":
        return "the curve's slope times the distance to its nearest point"
    return "the curve's distance from the figure in use"
