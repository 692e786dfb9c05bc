"""Which certificate an input uses, and where it reads it."""

from collections.abc import Mapping
from dataclasses import replace

from uncdoc.errors import Invalid, ProjectError, Where, located, nearest, quoted, refusal
from uncdoc.evaluation.certificates.applied import Certified, TablePosition, as_figure, on_reading
from uncdoc.evaluation.certificates.drift import with_history
from uncdoc.evaluation.certificates.flow_curve import FlowCurve, flow_curve
from uncdoc.evaluation.certificates.results import find_result
from uncdoc.expression.calculus import scalar
from uncdoc.expression.units import Quantity, Unit, parse_quantity
from uncdoc.project.load import Project
from uncdoc.project.spec.input import InputSpec
from uncdoc.project.spec.instrument import InstrumentSpec

# The budget's inputs and constants. None stands for one that could not be read.
Known = Mapping[str, Quantity | None]


def wants_drift(spec: InputSpec, instrument: InstrumentSpec) -> bool:
    """Whether a drift is to be estimated. What the input says goes before what its instrument says."""
    return instrument.drift if spec.drift is None else spec.drift


def certify(
    spec: InputSpec,
    instrument: InstrumentSpec,
    reading: tuple[Unit, float] | None,
    project: Project,
    known: Known,
) -> Certified | None:
    """The certificate's result that an input or its instrument names, applied to the input.

    `reading` is the input's own unit and SI value, where it has them.
    """
    owner = spec if spec.certificate else instrument
    if not owner.certificate:
        if f"instruments/{spec.instrument}" not in project.broken:
            _refuse_keys_without_certificate(spec, instrument)
        return None
    where = owner.at("certificate")
    if owner is instrument and where.file != instrument.where.file:
        raise refusal(
            instrument.at("like"),
            f"This would copy the certificate '{owner.certificate}', which belongs to another instrument.",
            "Give this one its own 'certificate'.",
        )
    stated = find_result(project, owner.certificate, where)
    with located(spec.at("at")):
        condition = _condition(spec.read_at, known) if spec.read_at else None
        if condition and not stated.span:
            raise Invalid(f"'{stated.id}' has neither points nor a range.", "Remove 'at'.")
    with located(spec.at("certificate")):
        if reading:
            unit, value = reading
            certified = on_reading(stated, unit, value, condition)
        else:
            certified = as_figure(stated, spec.unit, condition)
    if owner is instrument:
        certified = replace(certified, instrument=spec.instrument)
    if spec.correction:
        with located(spec.at("constant" if spec.constant else "correction")):
            certified = _with_flow_curve(certified, flow_curve(stated, spec.correction, spec.constant))
    if wants_drift(spec, instrument):
        with located(drift_place(spec, instrument)):
            certified = with_history(certified, project)
    return certified


def drift_place(spec: InputSpec, instrument: InstrumentSpec) -> Where:
    """The line that asks for a drift."""
    return spec.at("drift") if spec.drift else instrument.at("drift")


def _refuse_keys_without_certificate(spec: InputSpec, instrument: InstrumentSpec) -> None:
    if spec.correction:
        raise refusal(
            spec.at("correction"), "'correction' needs a certificate.", "Name one with 'certificate'."
        )
    remedy = "Name one with 'certificate', or remove it."
    if spec.read_at:
        raise refusal(spec.at("at"), "'at' needs a certificate.", remedy)
    if wants_drift(spec, instrument):
        raise refusal(drift_place(spec, instrument), "'drift' needs a certificate.", remedy)


def _with_flow_curve(certified: Certified, curve: FlowCurve) -> Certified:
    stated = certified.stated
    if stated.figure == "value" and not certified.as_stated:
        raise Invalid(
            f"'correction' needs the errors of '{stated.id}', and it states reference values.",
            "Give each point its 'error' or 'correction'.",
        )
    certified = replace(certified, flow_curve=curve)
    if certified.as_stated:
        return replace(certified, reading=float(curve.applied(certified.x(scalar(0), {}))))
    return certified


def _condition(text: str, known: Known) -> TablePosition:
    """Where the key 'at' says that the table is read: at a name's value, or at a quantity."""
    if text in known:
        quantity = known[text]
        if quantity is None:
            raise ProjectError([])  # that input's own problems say why
        return TablePosition(quantity, text)
    if text.isidentifier():
        raise Invalid(
            f"{quoted(text)} is not a constant, or an input without an 'at' of its own.",
            nearest(text, known)
            + "For a computed quantity, make it another budget's result and take it with 'from'.",
        )
    return TablePosition(parse_quantity(text))
