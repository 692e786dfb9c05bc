"""Units that pass the check of dimensions, and may still not be what was meant."""

import re
from collections.abc import Container, Iterable, Iterator
from typing import NamedTuple

from uncdoc.errors import Finding, Where
from uncdoc.evaluation.budget import Budget
from uncdoc.evaluation.checks.given import declared_at, given_units
from uncdoc.evaluation.inputs.input import Input
from uncdoc.evaluation.levels import converts, is_gain, signed_terms, unit_of_sum
from uncdoc.expression.dimension import NUMBER
from uncdoc.expression.model_functions import ModelFunction
from uncdoc.expression.quantity_kinds import QuantityKind
from uncdoc.expression.tree import Call, Name, Node, Number, Product, Sum, children
from uncdoc.expression.units import Unit, parse_unit
from uncdoc.findings.amounts import KINDS_MIXED, LEVELS_MIXED, UNIT_UNCLEAR
from uncdoc.findings.entry import Part

UnitUse = tuple[str, Unit, Where]  # with the name of what is in that unit


class _Homonym(NamedTuple):
    """A symbol with two meanings."""

    taken: str
    other: str
    remedy: str
    company: str = "(?!)"  # a pattern for the symbols beside which it is surely meant as it is taken
    shows_in_dimension: bool = False  # a result in it would be refused, if the other were meant


_CUBIC_METRES = "Write the figures in m3, or in kSm3, MSm3 or GSm3 for a standard volume."

# By a pattern for the symbol.
_HOMONYMS = {
    "pH": _Homonym(
        "the picohenry",
        "an acidity",
        "Write an acidity as a plain number or in pH_unit, and an inductance in nH or picohenry.",
        company=r"[nµm]?H|.?Hz|.?Ω|.?F",
        shows_in_dimension=True,
    ),
    "B": _Homonym("a byte, which counts as 8", "the bel", "Write dB, or byte."),
    "slpm": _Homonym(
        "a power, 1 atm L/min",
        "a flow of gas at reference conditions",
        "Write Nl/min for 0 °C, or L/min with the conditions in the description.",
        shows_in_dimension=True,
    ),
    r"(kilo|mega|milli)?gal(lon)?s?": _Homonym(
        "US gallons, of 3.785 L", "imperial gallons, of 4.546 L", "Write US_liquid_gallon or imperial_gallon."
    ),
    r"pints?|quarts?": _Homonym(
        "the US liquid measure",
        "the imperial one, which is 20 % larger",
        "Write US_pint, imperial_pint or L.",
    ),
    r"(kilo|mega)?tons?": _Homonym(
        "short tons, of 907 kg", "tonnes, or long tons of 1016 kg", "Write t, short_ton or long_ton."
    ),
    "km³": _Homonym("cubic kilometres, of 10⁹ m³", "thousands of m³", _CUBIC_METRES),
    "Mm³": _Homonym("cubic megametres, of 10¹⁸ m³", "millions or thousands of m³", _CUBIC_METRES),
    "Gm³": _Homonym("cubic gigametres, of 10²⁷ m³", "10⁹ m³", _CUBIC_METRES),
    "nm³": _Homonym(
        "cubic nanometres",
        "normal cubic metres",
        "Write Nm3 for gas at 0 °C, or nanometer^3.",
        company="nm",
    ),
    "mils": _Homonym("an angle", "thousandths of an inch, or milliradians", "Write thou, mrad or deg."),
}


def unit_findings(budget: Budget) -> Iterator[Finding]:
    """The findings on a budget's symbols with two meanings, and on kinds of quantity that are mixed."""
    concerns = Part.BUDGET.named(budget.id)
    yield from homonym_findings(_units_used(budget), concerns, budget.outputs)
    for name, item in budget.inputs.items():
        wanted = item.unit.quantity_kind
        for unit, where in _units_beside(budget, item):
            given = unit.quantity_kind
            if wanted and given and given != wanted:
                what = f"The input '{name}'"
                yield KINDS_MIXED.at(where, concerns, what=what, given=given.name, wanted=wanted.name)
    for name, given, wanted in _ModelKinds(budget).clashes():
        where = budget.equations.places[name]
        what = f"The equation for '{name}'"
        entry = LEVELS_MIXED if given.level and wanted.level else KINDS_MIXED
        yield entry.at(where, concerns, what=what, given=given.name, wanted=wanted.name)


def _units_used(budget: Budget) -> list[UnitUse]:
    uses = [(name, unit, declared_at(budget, name)) for name, unit in given_units(budget).items()]
    for name, item in budget.inputs.items():
        for unit, where in _units_beside(budget, item):
            uses.append((name, unit, where))
    for name, output in budget.outputs.items():
        uses.append((name, output.unit, output.where))
    return uses


def homonym_findings(
    uses: Iterable[UnitUse], concerns: str, results: Container[str] = ()
) -> Iterator[Finding]:
    """A finding for each symbol with two meanings, where it is first used."""
    first_uses: dict[str, tuple[str, Where]] = {}
    for name, unit, where in uses:
        for symbol, power in unit.parts:
            is_volume = symbol.endswith("m") and abs(power) == 3
            first_uses.setdefault(f"{symbol}³" if is_volume else symbol, (name, where))
    for symbol, (name, where) in first_uses.items():
        homonym = _homonym(symbol)
        if not homonym or any(re.fullmatch(homonym.company, other) for other in first_uses):
            continue
        if name in results and homonym.shows_in_dimension:
            continue
        yield UNIT_UNCLEAR.at(
            where,
            concerns,
            name=name,
            symbol=symbol,
            taken=homonym.taken,
            other=homonym.other,
            remedy=homonym.remedy,
        )


def _homonym(symbol: str) -> _Homonym | None:
    for pattern, homonym in _HOMONYMS.items():
        if re.fullmatch(pattern, symbol):
            return homonym
    return None


def _units_beside(budget: Budget, item: Input) -> Iterator[tuple[Unit, Where]]:
    """The units of the figures that are converted to an input's unit, each with its line."""
    spec = item.spec
    if spec.unit:
        yield spec.unit, spec.at("unit")
    readings = spec.readings.values if spec.readings else None
    for quantity in (*(readings or ()), *(spec.limits or ())):
        yield quantity.unit, spec.where
    if item.certified and item.certified.stated.figure:
        yield item.certified.stated.unit, spec.at("certificate")
    for component in item.components:
        for amount in component.amounts:
            for term in amount.terms:
                if not term.said:
                    yield term.unit, component.where
    if axis := budget.spec.sweep.get(item.name):
        for point in axis.values or (axis.start, axis.to):
            if point:
                yield point.unit, axis.where


class _ModelKinds:
    """Follows the kinds of quantity through sums and means. Any other factor may be a conversion."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.kinds = {name: unit.quantity_kind for name, unit in given_units(budget).items()}
        self.found: list[tuple[QuantityKind, QuantityKind]] = []  # given and wanted, in the equation at hand

    def clashes(self) -> Iterator[tuple[str, QuantityKind, QuantityKind]]:
        """Each equation that takes one kind as another: its name, the kind given, and the kind wanted."""
        for step in self.budget.model.steps:
            for name in step.names:
                self.found = []
                self.kinds[name] = self._of_equation(name)
                if self.found:
                    given, wanted = self.found[0]
                    yield name, given, wanted

    def _of_equation(self, name: str) -> QuantityKind | None:
        model = self.budget.model
        output = self.budget.outputs.get(name)
        shown = output.unit.quantity_kind if output else None
        if equality := model.equalities.get(name):
            self._of(equality.residual)
            return shown
        if output and self._is_antenna_factor(name, output.unit):
            return None
        tree = model.equations[name]
        kind = self._of(tree)
        if kind and shown and converts(kind.level, shown.level, self._decibels(tree)):
            kind = shown
        return self._as(kind, shown)

    def _is_antenna_factor(self, name: str, shown: Unit) -> bool:
        """Whether a result is a sum of levels that leaves the unit it is shown in, such as dB/m."""
        own = unit_of_sum(name, self.budget.model, given_units(self.budget))
        return bool(own and not own.is_level and own.parts == shown.parts)

    def _added(self, node: Node) -> list[tuple[Unit, float]]:
        """The unit and the signed value of each name that an expression adds."""
        terms = signed_terms(node, self.budget.model.equations)
        values = self.budget.scope.values
        return [(self.budget.unit_of(name), sign * float(values[name])) for sign, name in terms]

    def _decibels(self, node: Node) -> list[float]:
        """The gains, losses and offsets that an expression adds."""
        return [value for unit, value in self._added(node) if unit.is_level and not unit.quantity_kind]

    def _as(self, given: QuantityKind | None, wanted: QuantityKind | None) -> QuantityKind | None:
        """The kind of a quantity that is taken as another. Where the two differ, that is noted."""
        if given and wanted and given != wanted:
            self.found.append((given, wanted))
        return wanted or given

    def _of(self, node: Node) -> QuantityKind | None:
        kinds = [self._of(child) for child in children(node)]
        match node:
            case Name(name):
                return self.kinds.get(name)
            case Sum():
                return self._of_sum(node, kinds)
            case Product(((1, Sum(terms)), (-1, Number(count)))) if count == len(terms):  # a mean
                return kinds[0]
            case Call(ModelFunction() as function):
                for (_, unit), kind in zip(function.signature(node.keywords), kinds, strict=True):
                    self._as(kind, unit.quantity_kind)
                return parse_unit(function.unit).quantity_kind
        return None

    def _of_sum(self, node: Sum, kinds: list[QuantityKind | None]) -> QuantityKind | None:
        if any(isinstance(term, Number) for _, term in node.terms):
            return None  # as in dBW = dBm - 30
        counts: dict[QuantityKind, int] = {}
        for (sign, _), kind in zip(node.terms, kinds, strict=True):
            if kind:
                counts[kind] = counts.get(kind, 0) + sign
        if any(count and kind.level and not is_gain(kind) for kind, count in counts.items()):
            counts = {kind: count for kind, count in counts.items() if not is_gain(kind)}
        result = None
        for kind, count in counts.items():
            if count or not kind.is_scale:  # the difference of two levels is no level
                result = self._as(kind, result)
        # Only an antenna factor can be added to a level and yet have a dimension.
        if result and result.level and any(unit.dimension != NUMBER for unit, _ in self._added(node)):
            field = parse_unit("dBµV/m").quantity_kind
            if result.level == "dBµV" or converts(result.level, "dBµV", self._decibels(node)):
                return field
            return self._as(result, field)
        return result
