"""A DCC's measurement results: the figures of the printed certificate, digit for digit."""

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal

from uncdoc.assessment.calibration.results import CertifiedPart, CertifiedPoint, Outcome
from uncdoc.report.certificate_wording import Wording
from uncdoc.report.dcc.elements import Element, Expanded, element, quantity, statement, words
from uncdoc.report.languages import N_

CONFORMITY_WORDS: dict[Outcome, str] = {
    "pass": "pass",
    "conditional pass": "conditionalPass",
    "conditional fail": "conditionalFail",
    "fail": "fail",
}
_ROLES = {"error": "basic_measurementError", "correction": "basic_correction", "value": "basic_measuredValue"}
_LIMIT_NAMES = {
    ("Lower", "tolerance"): N_("Lower tolerance limit"),
    ("Lower", "acceptance"): N_("Lower acceptance limit"),
    ("Upper", "tolerance"): N_("Upper tolerance limit"),
    ("Upper", "acceptance"): N_("Upper acceptance limit"),
}
_UNCERTAINTY = N_(
    "Each result is the mean of its runs. U is its standard uncertainty times the coverage factor, and "
    "does not cover how the item may change after the calibration."
)


def measurement_results(wording: Wording) -> Element:
    """The DCC's results, with one entry for each stage of each part of the certificate."""
    results = []
    for part in wording.certificate.parts:
        results += [_stage(wording, part, stage) for stage in part.stages]
    return element("measurementResults", *results)


def _stage(wording: Wording, part: CertifiedPart, stage: str) -> Element:
    """The methods, standards, conditions and table of results of one stage, such as before adjustment."""
    say = wording.language.say
    uncertainty = words("name", say("Expanded uncertainty")), words("description", say(_UNCERTAINTY))
    method = words("name", say("Method")), words("description", wording.certificate.spec.method)
    methods = element(
        "usedMethods",
        element("usedMethod", *method),
        element("usedMethod", *uncertainty, element("norm", "JCGM 100:2008"), refType="basic_uncertainty"),
    )
    standards = [_standard(wording, name) for name in part.standards]
    conditions = list(_conditions(wording, part, stage))
    table = element("data", element("list", *_columns(wording, part, part.stages[stage])))
    title = wording.results_title(stage)
    return element(
        "measurementResult",
        words("name", f"{part.title}: {title}" if part.title else title),
        methods,
        element("measuringEquipments", *standards) if standards else None,
        element("influenceConditions", *conditions) if conditions else None,
        element("results", element("result", words("name", wording.measurand(part)), table)),
    )


def _standard(wording: Wording, name: str) -> Element:
    """A standard that was used, with its certificate."""
    spec = wording.dossier.project.certificates[name]
    certificate = element(
        "certificate",
        words("referral", spec.issuer),
        element("referralID", spec.number or name),
        element("procedure", "analogue"),
        element("value", "analogue"),
    )
    item = wording.translated(spec.item) or name
    return element("measuringEquipment", words("name", item), certificate, refType="basic_normalUsed")


def _conditions(wording: Wording, part: CertifiedPart, stage: str) -> Iterator[Element]:
    """The state of adjustment, the stated conditions, and the span of each measured one."""
    certificate = wording.certificate
    say = wording.language.say

    def condition(name: str, status: Element | None, *data: Element) -> Element:
        return element("influenceCondition", words("name", name), status, element("data", *data))

    if stage:
        status = element("status", f"{stage}Adjustment")
        yield condition(say("Adjustment"), status, words("text", certificate.spec.adjustment))
    for name, text in certificate.spec.conditions.items():
        yield condition(name, None, words("text", text))
    for span in part.spans:
        if span.is_condition:
            lowest = quantity(say("Lowest"), "basic_min", [_decimal(span.low, 6)], span.unit)
            highest = quantity(say("Highest"), "basic_max", [_decimal(span.high, 6)], span.unit)
            yield condition(wording.translated(span.description) or span.name, None, lowest, highest)


def _decimal(number: float, figures: int = 12) -> Decimal:
    return Decimal(f"{number:.{figures}g}")


def _columns(wording: Wording, part: CertifiedPart, points: Sequence[CertifiedPoint]) -> Iterator[Element]:
    """The columns of the table of results: where the points lie, and the results with their U."""
    if abscissa := part.abscissa:
        at = [point.printed_at for point in points if point.printed_at is not None]
        role = "basic_referenceValue" if abscissa.is_reference else "basic_calibrationValue"
        yield quantity(wording.translated(abscissa.description) or abscissa.name, role, at, abscissa.unit)
    figures = quantity(
        name=wording.measurand(part),
        role=_ROLES[part.spec.kind],
        values=[point.printed_value for point in points],
        unit=part.output.unit,
        uncertainty=[_expanded(point) for point in points],
        labels=[point.label for point in points],
    )
    if about := list(_about(wording, part, points)):
        figures.append(element("measurementMetaData", *about))
    yield figures


def _expanded(point: CertifiedPoint) -> Expanded:
    return Expanded(point.printed_U, k=f"{point.stated.k:.2f}", probability=f"{point.stated.probability:.4f}")


def _about(wording: Wording, part: CertifiedPart, points: Sequence[CertifiedPoint]) -> Iterator[Element]:
    """What goes with the results: notes, ranges, standards, the scope and conformity."""
    say = wording.language.say
    for remark in wording.remarks(points):
        name = say("Note on {points}", points=wording.points_named(remark.points))
        yield statement(name, remark.text, tag="metaData")
    if ranges := [point.range for point in points if point.range]:
        unit = ranges[0].unit
        spans = [_decimal(unit.from_si(own.si)) for own in ranges]
        data = element("data", quantity(say("Range"), "uncdoc_range", spans, unit))
        yield statement(say("Range"), say("The item’s range at each point."), data, tag="metaData")
    if points[0].standards:
        text = "\n".join(f"{point.label}: {point.standards}" for point in points)
        yield statement(say("Standards"), text, tag="metaData")
    if points[0].in_scope is not None:
        valid = element("validXMLList", " ".join(str(point.in_scope).lower() for point in points))
        text = say("Whether each result is within the laboratory’s scope.")
        yield statement(say("Scope"), text, valid, tag="metaData", refType="basic_isInCMC")
    if part.spec.conformity:
        decisions = _decisions(wording, part, points)
        outcomes = wording.outcomes(points)
        yield statement(say("Conformity"), outcomes, *decisions, tag="metaData", refType="basic_conformity")


def _decisions(wording: Wording, part: CertifiedPart, points: Sequence[CertifiedPoint]) -> Iterator[Element]:
    """The outcome and the limits at each point, as lists."""
    decisions = [point.decision for point in points if point.decision]
    if len(decisions) < len(points):
        return  # a list has no place for a point that was not judged
    yield element("conformityXMLList", " ".join(CONFORMITY_WORDS[decision.outcome] for decision in decisions))
    limits = {
        ("Lower", "tolerance"): [decision.lower for decision in decisions],
        ("Lower", "acceptance"): [decision.lower + decision.guard_band for decision in decisions],
        ("Upper", "tolerance"): [decision.upper for decision in decisions],
        ("Upper", "acceptance"): [decision.upper - decision.guard_band for decision in decisions],
    }
    quantities = []
    for (side, kind), numbers in limits.items():
        if all(map(math.isfinite, numbers)):
            name = wording.language.say(_LIMIT_NAMES[side, kind])
            values = list(map(_decimal, numbers))
            quantities.append(quantity(name, f"basic_{kind}Limit{side}", values, part.output.unit))
    if quantities:
        yield element("data", *quantities)
