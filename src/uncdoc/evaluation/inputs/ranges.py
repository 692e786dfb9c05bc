"""An instrument's specification by range: the components that hold where each reading is made."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from uncdoc.amounts.reader import AmountReader
from uncdoc.errors import Invalid, ProjectError, Where, listed, located, nearest, quoted, refusal
from uncdoc.evaluation.inputs.components import Component, SizedTerm, signed_errors, stated_term
from uncdoc.expression.calculus import scalar
from uncdoc.expression.tree import Array
from uncdoc.expression.units import Unit, parse_quantity, require_match, written
from uncdoc.gum.sources import Errors, combine
from uncdoc.project.spec.input import InputSpec
from uncdoc.project.spec.instrument import InstrumentSpec, RangeSpec

_SLACK = 1e-9  # of a range, for the noise of the way through SI


@dataclass(frozen=True)
class _Selector:
    """Which range each reading is made on: a fixed one, a constant's, or else the lowest that holds it."""

    ranges: tuple[RangeSpec, ...]  # ascending
    unit: Unit  # of the reading
    where: Where
    fixed: float | None = None  # SI
    constant: str = ""

    def __call__(self, reading: Array, values: Mapping[str, Array]) -> Array:
        """The index into `ranges` for each reading."""
        tops = np.array([(entry.up_to or entry.range).si_difference for entry in self.ranges]) * (1 + _SLACK)
        magnitude = np.abs(reading - self.unit.offset)
        if self.is_automatic:
            chosen = np.argmax(np.expand_dims(magnitude, -1) <= tops, axis=-1)
            chosen = np.where(magnitude > tops.max(), len(tops) - 1, chosen)
        else:
            chosen = self._named(values[self.constant] if self.constant else scalar(self.fixed or 0.0))
        magnitude, chosen = np.broadcast_arrays(magnitude, chosen)
        # A reading on a named range may pass its nominal end, unless the specification says where it stops.
        is_bounded = np.array([bool(entry.up_to) or self.is_automatic for entry in self.ranges])
        beyond = (magnitude > tops[chosen]) & is_bounded[chosen]
        if beyond.any():
            shown = written(float(magnitude[beyond][0]), self.unit.difference())
            cause = f"A reading of {shown} is beyond the {self.ranges[chosen[beyond][0]].range.text} range."
            raise refusal(self.where, cause, "Check the reading and the range, or the range's 'up_to'.")
        return chosen

    @property
    def is_automatic(self) -> bool:
        """Whether each reading is made on the lowest range that holds it."""
        return self.fixed is None and not self.constant

    def _named(self, wanted: Array) -> Array:
        """The index of the range that has each of these values."""
        known = np.array([entry.range.si for entry in self.ranges])
        matches = np.isclose(np.expand_dims(wanted, -1), known, rtol=_SLACK, atol=0)
        unknown = ~matches.any(axis=-1)
        if unknown.any():
            shown = written(float(np.asarray(wanted)[unknown][0]), self.ranges[-1].range.unit)
            options = listed(entry.range.text for entry in self.ranges)
            raise refusal(self.where, f"The instrument has no {shown} range.", f"Its ranges are {options}.")
        return np.asarray(np.argmax(matches, axis=-1))


@dataclass(frozen=True)
class RangedTerm:
    """One component on every range. Each range has an error of its own."""

    component: Component  # as it is at the estimates
    terms: tuple[SizedTerm, ...]
    selector: _Selector

    def errors(self, reading: Array, values: Mapping[str, Array]) -> Errors:
        """The errors of the ranges in use, each being zero at the readings that are made on another."""
        chosen = self.selector(reading, values)
        weighted = []
        for index in np.unique(chosen).astype(int).tolist():
            weight = np.where(chosen == index, 1.0, 0.0)[()]
            weighted.append((weight, signed_errors(self.terms[index], reading, values)))
        return combine(weighted)


def ranged_terms(
    spec: InputSpec, instrument: InstrumentSpec, reader: AmountReader, own: str
) -> list[RangedTerm]:
    """One term for each component that the instrument's ranges list.

    `own` is the input's id, and `reader` reads the amounts beside it.
    """
    selector = _selector(spec, instrument, reader)
    by_range = [_terms_on(entry, spec, instrument, reader, own) for entry in selector.ranges]
    names = [term.component.name for term in by_range[0]]
    for entry, terms in zip(selector.ranges, by_range, strict=True):
        if [term.component.name for term in terms] != names:
            cause = f"The {entry.range.text} range has other components than the lowest: {listed(names)}."
            raise refusal(
                entry.where, cause, "List the same on each range; write 'negligible' for an idle one."
            )
    nominal = int(selector(scalar(reader.value), reader.scope.values))
    found = []
    for alike in zip(*by_range, strict=True):
        component = alike[nominal].component
        name = f"{component.name}, {selector.ranges[nominal].range.text} range"
        found.append(RangedTerm(replace(component, name=name, sign=None), alike, selector))
    return found


def _terms_on(
    entry: RangeSpec, spec: InputSpec, instrument: InstrumentSpec, reader: AmountReader, own: str
) -> list[SizedTerm]:
    """The components of one range, for which 'range' and 'digit' are parameters."""
    parameters = {**reader.parameters, "range": entry.range}
    if entry.digit:
        parameters["digit"] = entry.digit
    terms = []
    for index, component in enumerate(entry.uncertainty):
        identity = f"range {entry.range.si:g}:{index}"
        with located(component.where):
            term = stated_term(
                component,
                replace(reader, parameters=parameters),
                own_id=f"{own}:{identity}",
                common_id=f"instrument/{spec.instrument}:{identity}",
                source=instrument.source or spec.source,
                instrument=spec.instrument,
            )
        terms.append(term)
    return terms


def _selector(spec: InputSpec, instrument: InstrumentSpec, reader: AmountReader) -> _Selector:
    """How the input says that its range is chosen."""
    if not instrument.ranges:
        raise Invalid("'range' needs an instrument with 'ranges'.", "Name one, or remove 'range'.")
    unit = reader.beside.unit
    scope = reader.scope
    ranges = tuple(sorted(instrument.ranges, key=lambda entry: entry.range.si))
    for index, entry in enumerate(ranges):
        with located(entry.where):
            for key in ("range", "up_to", "digit"):
                if quantity := getattr(entry, key):
                    require_match(quantity.unit, unit, f"'{key}'")
            if index and np.isclose(entry.range.si, ranges[index - 1].range.si, rtol=_SLACK, atol=0):
                raise Invalid(f"The {entry.range.text} range is given twice.", "Remove one.")
    selector = _Selector(ranges, unit, spec.at("range"))
    remedy = f"Write 'range: {ranges[-1].range.text}', a constant's name, or auto."
    if not spec.range:
        raise Invalid(f"The input does not say which range of '{spec.instrument}' it is read on.", remedy)
    if spec.range == "auto":
        return selector
    if not spec.range.isidentifier():
        fixed = parse_quantity(spec.range)
        require_match(fixed.unit, unit, "The range")
        return replace(selector, fixed=fixed.si)
    if not scope.complete:
        raise ProjectError([])  # the problem that left names out says why
    if spec.range not in scope.values or not scope.dimensions[spec.range].matches(unit.dimension):
        hint = nearest(spec.range, ["auto", *scope.values])
        raise Invalid(f"{quoted(spec.range)} is not a name of the budget in {unit.text}.", hint + remedy)
    return replace(selector, constant=spec.range)
