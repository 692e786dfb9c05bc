"""The rows that a certificate gives a budget: its uncertainty, its curve's, and the drift."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from uncdoc.amounts.amount import OWN, Amount, value_of
from uncdoc.amounts.grammar import WrittenAmount
from uncdoc.amounts.reader import AmountReader
from uncdoc.errors import Invalid, Where, located
from uncdoc.evaluation.certificates.applied import Certified, Values
from uncdoc.evaluation.certificates.sizes import point_sizes, stated_amount
from uncdoc.evaluation.certificates.stated import CertificateResult
from uncdoc.evaluation.inputs.components import Component, Sign, SizedTerm, Term, amount_sign
from uncdoc.expression.algebra import counted_from
from uncdoc.expression.calculus import scalar
from uncdoc.expression.tree import Array, Name, Node, substitute
from uncdoc.expression.units import written
from uncdoc.gum.fits import Fit, Polynomial
from uncdoc.gum.propagation import standard_uncertainty
from uncdoc.gum.sources import Errors, Source


@dataclass(frozen=True)
class ComputedTerm:
    """A term whose errors are not one amount over a divisor."""

    component: Component
    compute: Callable[[Array, Values], Errors]
    size: Amount | None = None  # where a certificate states one amount for its whole range

    def errors(self, reading: Array, values: Mapping[str, Array]) -> Errors:
        """Its errors at the input's reading, in SI."""
        return self.compute(reading, values)


def fit_sources(identity: str, fit: Fit, stated_dof: float = math.inf) -> list[Source]:
    """The independent errors of a least-squares fit, one for each coefficient that is free.

    `stated_dof` are those of the points' uncertainties, where these weight the fit.
    """
    dof = stated_dof if fit.is_weighted else fit.dof
    return [Source(f"{identity}:{index}", dof=dof, ensemble=identity) for index in range(fit.root.shape[1])]


def fit_component(fit: Fit, u: str, where: Where, source: str, description: str) -> Component:
    """The row for the uncertainty of a least-squares fit."""
    form = f"degree {fit.degree}, " if isinstance(fit, Polynomial) else ""
    weighted = "weighted " if fit.is_weighted else ""
    return Component(
        name="least-squares fit",
        where=where,
        type="B" if fit.is_weighted else "A",
        given=u,
        read_as=f"{form}{fit.count} {weighted}points",
        source=source,
        description=description,
        needs_source=False,  # the points are their own record
    )


def calibration_component(stated: CertificateResult, given: str, read_as: str, divisor: float) -> Component:
    """The row for the uncertainty that a certificate states."""
    shared = stated.spec.shared
    return Component(
        name="calibration",
        shared=shared.label if shared and shared.is_whole else "",
        where=stated.spec.where,
        given=given,
        read_as=read_as,
        divisor=divisor,
        divisor_text=f"{divisor:.3g}",
        source=stated.certificate,
        lone_k=divisor if stated.dof == math.inf and not _is_explained(stated) else None,
    )


def _is_explained(stated: CertificateResult) -> bool:
    """Whether the certificate says how its k comes about. One between two points is nobody's statement."""
    has_one_k = len({divisor for _, divisor in stated.sizes}) <= 1
    return stated.spec.gives("dof") or bool(stated.spec.probability) or not has_one_k


def direction(certified: Certified) -> int:
    """The sign of a result's error in an input: it moves a corrected reading up, and so a stated error down."""
    return -1 if certified.as_stated and certified.stated.figure == "error" else 1


def certified_terms(name: str, certified: Certified, reader: AmountReader) -> list[Term]:
    """The rows for a result's stated uncertainty and for its curve.

    `reader` is the input's own, for its parameters and the budget's names.
    """
    stated = certified.stated
    note = _note(certified)
    reader = replace(reader, beside=replace(certified.beside, name=name, is_summed=reader.beside.is_summed))
    terms: list[SizedTerm | ComputedTerm] = []
    if stated.has_common_error:
        term = (
            _interpolated(name, certified, reader) if stated.sizes else _throughout(name, certified, reader)
        )
        component = replace(term.component, description=note, instrument=certified.instrument)
        terms.append(replace(term, component=component))
    if stated.curve:
        terms.append(_fitted(certified, stated.curve, "" if terms else note))
    if not terms:
        raise Invalid(f"'{stated.id}' states no uncertainty.", "Add 'expanded' and 'k' to the result.")
    figure = stated.figure_term
    if figure and figure.unit.is_share and not certified.as_stated:
        # The correction is no component, but it may have a second meaning as one may.
        amount = reader.amount(WrittenAmount.of(replace(figure, number=abs(figure.number))))
        first = terms[0].component
        terms[0] = replace(terms[0], component=replace(first, amounts=(*first.amounts, amount)))
    return list(terms)


def _note(certified: Certified) -> str:
    """Reading, correction and the point of the table, so that a reader can follow the estimate."""
    figure = certified.stated.figure
    parts = []
    if certified.as_stated:
        parts.append("as certified" if figure == "value" else f"{figure} as certified")
    elif figure:
        parts += _correction_steps(certified)
    condition = certified.condition
    if condition and condition.name:
        parts.append(f"at {condition.name} = {condition.quantity.text}")
    elif condition:
        parts.append(f"at {condition.quantity.text}")
    return ", ".join(parts).replace(" -", " −").replace("^3", "³").replace("^2", "²")


def _correction_steps(certified: Certified) -> list[str]:
    stated = certified.stated
    reading = scalar(certified.reading)
    correction = float(certified.correction(reading))
    if abs(correction) <= 1e-13 * abs(certified.reading):  # only the noise of the arithmetic
        correction = 0.0
    steps = [f"reading {written(certified.reading, certified.unit)}"]
    if stated.figure == "error" or certified.is_relative:
        figure = float(certified.figure(certified.x(reading, {})))
        steps.append(f"{stated.figure} {written(figure, stated.unit.difference(), 4)}")
    if not correction:
        return [*steps, "no correction"]
    plus = "+" if correction > 0 else ""
    steps.append(f"corrected by {plus}{written(correction, certified.unit.difference(), 4)}")
    return steps


def following(term: SizedTerm, name: str, certified: Certified | None) -> SizedTerm:
    """The term with its percentages of what a table gives, where the input is read from one at another name.

    Such an input has no reading of its own.
    """
    if not (certified and certified.as_stated and certified.condition and certified.condition.name):
        return term
    own = {OWN: Name(name)}
    amount = replace(term.size, node=substitute(term.size.node, own))
    sign = term.component.sign
    if sign:
        sign = replace(sign, of=substitute(sign.of, own))
    return replace(term, component=replace(term.component, sign=sign), size=amount)


def _throughout(name: str, certified: Certified, reader: AmountReader) -> SizedTerm | ComputedTerm:
    """The term of a result that states one uncertainty for its whole range."""
    stated = certified.stated
    key = "expanded" if stated.spec.expanded else "standard"
    with located(stated.spec.at(key), f"For the input '{name}': "):
        amount = stated_amount(stated, reader)
    given = amount.text
    if stated.spec.expanded and stated.spec.probability and not stated.spec.k:
        given = f"{amount.text} at {100 * stated.spec.probability:g} %"
    component = replace(
        calibration_component(stated, given, amount.read_as, stated.divisor),
        amounts=(amount,),
        sign=amount_sign(amount, stated.spec.follows_sign, is_common=True),
    )
    term = following(SizedTerm(component, amount, stated.source), name, certified)
    is_damped = certified.is_relative_error and not amount.is_fixed
    if direction(certified) > 0 and not is_damped:
        return term

    def errors(reading: Array, values: Values) -> Errors:
        damping = certified.damping(reading, values) if is_damped else 1
        factor = direction(certified) * damping
        return {source: factor * u for source, u in term.errors(reading, values).items()}

    return ComputedTerm(term.component, errors, term.size)


def share_of(name: str, certified: Certified) -> Node:
    """What the percentages in a table are of, counted from the zero of its scale."""
    beside = certified.beside
    if beside.is_error_of_reading and beside.reading:
        return counted_from(beside.reading.node, beside.reading.unit.offset)
    return counted_from(Name(name if certified.as_stated else OWN), certified.unit.offset)


def _interpolated(name: str, certified: Certified, reader: AmountReader) -> ComputedTerm:
    """The term of a table whose points have their own uncertainties, interpolated between them."""
    stated = certified.stated
    whole = share_of(name, certified)
    amounts = point_sizes(stated, certified.beside)
    divisors = stated.point_divisors
    distinct_x, starts = np.unique(stated.x, return_index=True)

    def between_points(at_points: Array, x: Array) -> Array:
        # Repeated points, which a fit allows, count with the largest of their uncertainties.
        largest = np.maximum.reduceat(at_points, starts)
        interpolated: Array = np.interp(x, distinct_x, largest)
        return interpolated

    def uncertainty(reading: Array, values: Values, over: Array) -> Array:
        x = certified.x(reading, values)
        absolute = between_points(amounts.absolute / over, x)
        relative = between_points(amounts.relative / over, x)
        base = np.abs(value_of(whole, reading, values)) * certified.damping(reading, values)
        return np.asarray(absolute + relative * base)

    reading = scalar(certified.reading)
    expanded = float(uncertainty(reading, reader.scope.values, over=scalar(1)))
    u = float(uncertainty(reading, reader.scope.values, over=divisors))
    divisor = float(f"{expanded / u:.12g}") if u else float(divisors[0])
    x = float(certified.x(reading, {}))
    nearest = stated.term(stated.sizes[_nearest_point(stated, x)].amount)
    given = written(expanded, certified.unit.difference(), 3)
    component = replace(
        calibration_component(stated, given, _place(stated, x), divisor),
        amounts=(reader.amount(WrittenAmount.of(nearest)),),
        sign=Sign.stated(whole, stated.spec.follows_sign, is_gain=not amounts.absolute.any()),
    )
    source = stated.source
    way = direction(certified)

    def errors(reading: Array, values: Values) -> Errors:
        return {source: way * uncertainty(reading, values, over=divisors)}

    return ComputedTerm(component, errors)


def _nearest_point(stated: CertificateResult, x: float) -> int:
    return int(np.argmin(np.abs(stated.x - x)))


def _place(stated: CertificateResult, x: float) -> str:
    """Where in a table x lies, in words."""
    closest = _nearest_point(stated, x)
    above = int(np.searchsorted(stated.x, x))
    kind = "the reference value " if stated.spec.against == "reference" else ""
    if abs(stated.x[closest] - x) <= 1e-12 * abs(x):
        return f"at {kind}{stated.points[closest].x.text}"
    if above in (0, len(stated.x)):
        return f"nearest point, {kind}{stated.points[closest].x.text}"
    return f"interpolated from {kind}{stated.points[above - 1].x.text} to {stated.points[above].x.text}"


def _fitted(certified: Certified, curve: Polynomial, note: str) -> ComputedTerm:
    """The term for the uncertainty of a certificate's curve, where the input reads it."""
    stated = certified.stated
    sources = fit_sources(f"{stated.source_id}:fit", curve, stated.dof)

    def errors(reading: Array, values: Values) -> Errors:
        gain = certified.gain(reading, values)
        of_curve = curve.errors(certified.x(reading, values))
        return {source: gain * error for source, error in zip(sources, of_curve, strict=True)}

    u = float(standard_uncertainty(errors(scalar(certified.reading), {}), {}))
    given = written(u, certified.unit.difference(), 3)
    return ComputedTerm(fit_component(curve, given, stated.spec.at("fit"), stated.certificate, note), errors)
