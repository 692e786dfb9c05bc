"""From the text of an amount to one expression in SI."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace

from uncdoc.amounts.amount import OWN, Ambiguity, Amount, Cause, value_of
from uncdoc.amounts.formulas import read_formula
from uncdoc.amounts.grammar import Rule, Said, Term, WrittenAmount, parse_amount
from uncdoc.amounts.meaning import PARTS_PER_MILLION, Beside, Interpretation, Meaning, Reading, interpret
from uncdoc.amounts.scope import Scope, find_parameter
from uncdoc.errors import Invalid, ProjectError, listed, nearest, quoted
from uncdoc.expression.algebra import add, counted_from, multiply, power, signed
from uncdoc.expression.calculus import scalar
from uncdoc.expression.dimension import NUMBER, Dimension
from uncdoc.expression.functions import call
from uncdoc.expression.tree import Name, Node, names, number
from uncdoc.expression.unit_symbols import SYMBOLS
from uncdoc.expression.units import ONE, Quantity, Unit, parse_quantity, parse_unit, require_match

OF_THE_VALUE = "of the value"  # how a bare percentage of the quantity beside it is said to be read
_AS_WRITTEN = Interpretation(Meaning.ABSOLUTE)


@dataclass(frozen=True)
class _ReadTerm:
    """One term as an expression."""

    term: Term
    node: Node
    interpretation: Interpretation = _AS_WRITTEN
    read_as: str = ""
    gain_of: Node | None = None
    others: Mapping[Cause, Node] = field(default_factory=dict)  # what it would be if read otherwise


@dataclass(frozen=True)
class AmountReader:
    """Reads the amounts that stand beside one quantity, whose estimate is `value` (SI)."""

    beside: Beside
    value: float = 0.0
    parameters: Mapping[str, Quantity] = field(default_factory=dict)
    scope: Scope = field(default_factory=Scope)
    ranged: frozenset[str] = frozenset()  # the names of a CMC's range, which go before any other word
    units: Mapping[str, Unit] = field(default_factory=dict)  # of the scope's inputs and constants, as written

    def read(self, text: str) -> Amount:
        """The amount that a text stands for. One that starts with = is a formula."""
        if text.startswith("="):
            formula, node = self._formula(text[1:], self.beside.unit)
            return Amount(text, node, self.beside, formula=formula)
        return self.amount(self.parse(text))

    def parse(self, text: str) -> WrittenAmount:
        """The terms of an amount. A word that is both a unit and a name is a unit wherever that fits.

        In "0.1 N * m" the m is a metre, even where the budget has an input m. In "2 µm/m * L" L is no litre.
        """
        declared = {*self.scope.values, *self.parameters}
        with suppress(Invalid):
            written = parse_amount(text, (declared - SYMBOLS.keys()) | self.ranged)
            if all(term.factor or self._fits(term.unit) for term in written.terms):
                return written
        return parse_amount(text, declared | self.ranged)

    def amount(self, written: WrittenAmount) -> Amount:
        """The amount that the terms make up, with every second meaning that one of them has."""
        parts = [self._among_others(term, written) for term in written.terms]
        nodes = [part.node for part in parts]
        ambiguities = []
        for index, part in enumerate(parts):
            for cause, other in part.others.items():
                whole = _joined(written, [*nodes[:index], other, *nodes[index + 1 :]])
                ambiguities.append(Ambiguity(cause, part.term, part.interpretation, whole))
        first = parts[0]
        is_single = len(parts) == 1
        remarks = dict.fromkeys(part.read_as for part in parts if part.read_as)
        return Amount(
            text=written.text,
            node=_joined(written, nodes),
            beside=self.beside,
            read_as="; ".join(remarks),
            terms=tuple(written.terms),
            is_fixed=is_single and not self._name_in(first.term) and not names(first.node),
            gain_of=first.gain_of if is_single else None,
            ambiguities=tuple(ambiguities),
        )

    def meaning(self, term: Term) -> Meaning:
        """What one term is a percentage of. A percentage of a name is an amount, and so absolute."""
        return self._term(term).interpretation.taken

    def knows(self, name: str) -> bool:
        """Whether a percentage can be of this name, or of a parameter of that name which needs its owner's."""
        is_owned = any(key.endswith(f".{name}") for key in self.parameters)
        return name in self.scope.values or is_owned or find_parameter(name, self.parameters) is not None

    def scaled(self, amount: Amount, per: Quantity, over: str) -> Amount:
        """An amount stated per interval or per temperature change, for the one in use."""
        if per.number <= 0:
            raise Invalid(
                f"'per: {per.text}' is not above zero.", "Give the interval that the amount is for."
            )
        try:
            given = parse_quantity(over)
        except Invalid:
            _, extent = self._formula(over.removeprefix("="), per.unit)
        else:
            require_match(given.unit, per.unit, quoted(over))
            extent = signed(given.si_difference)

        def scale(node: Node) -> Node:
            return multiply([(1, node), (1, extent), (-1, signed(per.si_difference))])

        shown = abs(float(value_of(extent, scalar(self.value), self.scope.values))) / per.unit.factor
        unit = per.unit.text
        if shown == 1 and len(unit) > 3:  # 1 month, but 1 ms
            unit = unit.removesuffix("s")
        is_scaled = not math.isclose(shown, per.number)
        scaling = f"per {per.text}"
        if is_scaled:
            scaling += f", scaled to {shown:.6g} {unit}"
        return replace(
            amount,
            node=scale(amount.node),
            is_fixed=False,
            is_scaled=is_scaled,
            read_as="; ".join(filter(None, (amount.read_as, scaling))),
            ambiguities=tuple(replace(other, node=scale(other.node)) for other in amount.ambiguities),
        )

    @property
    def _own(self) -> Reading:
        return Reading("value", Name(OWN), self.beside.unit)

    def _fits(self, unit: Unit) -> bool:
        """Whether a term in this unit can stand here, as a percentage or as a quantity."""
        return unit.dimension.matches(NUMBER) or unit.dimension.matches(self.beside.unit.dimension)

    def _formula(self, text: str, wanted: Unit) -> tuple[Node, Node]:
        """A formula as written, and with its parameters filled in."""
        reading = self._own
        if self.beside.is_error_of_reading and self.beside.reading:
            reading = self.beside.reading
        estimate = float(value_of(reading.node, scalar(self.value), self.scope.values))
        return read_formula(
            text,
            wanted=wanted,
            reading=reading,
            estimate=estimate,
            parameters=self.parameters,
            scope=self.scope,
        )

    def _name_in(self, term: Term) -> str:
        """The name that a term is a percentage or a multiple of. A parameter may be called rate or value."""
        if term.said is Said.NAME or term.whole in self.parameters or term.whole in self.ranged:
            return term.whole
        return term.factor

    def _among_others(self, term: Term, written: WrittenAmount) -> _ReadTerm:
        """A term in the light of the others. In "2 % of reading + 3 ppm" the writer has said which is relative."""
        part = self._term(term)
        if term.said is Said.NAME:
            return replace(part, others={**part.others, **self._of_reading_too(part)})
        if not any(other.whole for other in written.terms):
            return part
        if term.said is Said.ABSOLUTE:
            of_reading = self._of_reading_too(part)
            if of_reading:
                return _ReadTerm(term, of_reading[Cause.READING_UNIT])
        if not term.said and part.interpretation.taken is Meaning.ABSOLUTE:
            others = {cause: node for cause, node in part.others.items() if cause is not Cause.SHARE}
            return replace(part, others=others | self._of_reading_too(part))
        return part

    def _term(self, term: Term) -> _ReadTerm:
        """A term by itself."""
        magnitude = signed(term.si_difference)
        if name := self._name_in(term):
            return self._with_name(term, magnitude, name)
        if not term.whole:
            fraction = self._as_fraction(magnitude, term.unit)
            if fraction:
                return _ReadTerm(term, fraction)
        return self._interpreted(term, term, magnitude)

    def _with_name(self, term: Term, magnitude: Node, name: str) -> _ReadTerm:
        """A term that is a percentage or a multiple of a name."""
        whole, dimension, read_as = self._named(name)
        node = multiply([(1, magnitude), (term.power, call("abs", whole))])
        dimension = term.unit.dimension * dimension**term.power
        unit = self.beside.unit
        is_share_of_name = bool(term.whole) and dimension.matches(unit.dimension)
        if dimension == NUMBER and term.unit.parts and not is_share_of_name:
            # Such as 1 % m^3/h / Q, which is a percentage again.
            said = Said.NOTHING if term.whole else term.said
            return self._interpreted(term, replace(term, unit=_share_unit(term.unit), said=said), node)
        if term.whole:
            fraction = self._as_fraction(node, self._unit_of(name, dimension))
            if fraction:
                return _ReadTerm(term, fraction, read_as=read_as)
        if not dimension.matches(unit.dimension):
            gives = "has no unit" if dimension == NUMBER else f"is in {dimension}"
            raise Invalid(
                f"With '{name}', the term {quoted(term.text)} {gives}, which does not convert to {unit.text}.",
                f"Give it a unit such as {unit.difference().text}, or write a percentage.",
            )
        varies = find_parameter(name, self.parameters) is None
        return _ReadTerm(term, node, read_as=read_as, gain_of=whole if varies and term.whole else None)

    def _as_fraction(self, magnitude: Node, unit: Unit) -> Node | None:
        """An amount in the reading's own unit, turned into an error in per cent. None for any other amount."""
        for span in self.beside.spans:
            if span.takes(unit, self.beside.unit):
                return multiply([(1, magnitude), (1, call("abs", span.node))])
        return None

    def _unit_of(self, name: str, dimension: Dimension) -> Unit:
        if parameter := find_parameter(name, self.parameters):
            return parameter.unit
        return self.units.get(name) or replace(ONE, dimension=dimension)

    def _of_reading_too(self, part: _ReadTerm) -> dict[Cause, Node]:
        """The second meaning that a term has where both the reading and its error are in %, as an analyser's are."""
        name = self._name_in(part.term)
        unit = self.beside.unit
        own = self._unit_of(name, NUMBER) if name else part.term.unit
        for span in self.beside.spans:
            if unit.parts and own.parts == span.unit.parts == unit.parts:
                return {Cause.READING_UNIT: multiply([(1, part.node), (1, call("abs", span.node))])}
        return {}

    def _named(self, name: str) -> tuple[Node, Dimension, str]:
        """A name's number on its own scale, its dimension, and what the document says of it."""
        parameter = None if name in self.ranged else find_parameter(name, self.parameters)
        if parameter:
            read_as = f"{name.replace('_', ' ')} is {parameter.text}"
            return signed(parameter.si_difference), parameter.unit.dimension, read_as
        if name in self.scope.values:
            return counted_from(Name(name), self.scope.zero_of(name)), self.scope.dimensions[name], ""
        if not self.scope.complete:
            raise ProjectError([])  # the problem that left it out says why
        if owners := [key for key in self.parameters if key.endswith(f".{name}")]:
            options = listed((f"'of {key}'" for key in owners), "or")
            raise Invalid(f"It is not clear whose {quoted(name)} the percentage is of.", f"Write {options}.")
        raise Invalid(
            f"The amount is a percentage of {quoted(name)}, which is not given.",
            nearest(name, [*self.parameters, *self.scope.values, "reading", "value"])
            + f"Add 'parameters: {{{name}: …}}' to its input or instrument, or declare it as a constant.",
        )

    def _interpreted(self, term: Term, like: Term, magnitude: Node) -> _ReadTerm:
        """A term that names nothing, or that has the meaning of such a term, `like`."""
        found = interpret(like, self.beside)
        others: dict[Cause, Node] = {}
        if not self.beside.reading:
            # There is no reading to take a percentage of.
            if found.taken is Meaning.OF_READING:
                others[Cause.NO_READING] = magnitude
                found = Interpretation(Meaning.OF_VALUE)
            elif found.other is Meaning.OF_READING:
                found = Interpretation(found.taken)
        if self.beside.unit.is_level and like.unit.is_share and not like.said:
            others[Cause.BESIDE_DECIBELS] = magnitude
        elif not like.said and _may_be_concentration(like.unit, self.beside.unit):
            others[Cause.CONCENTRATION] = magnitude
        elif found.other:
            others[Cause.SHARE] = self._as(found.other, magnitude)
        part = _ReadTerm(term, magnitude, found, others=others)
        if found.taken is Meaning.ABSOLUTE:
            return self._absolute(part, like)
        return self._relative(part, like)

    def _relative(self, part: _ReadTerm, like: Term) -> _ReadTerm:
        """The term as a percentage of the value or of the reading."""
        taken = part.interpretation.taken
        whole = self._whole(taken)
        others = dict(part.others)
        if taken is Meaning.OF_READING and self.beside.other_reading:
            others[Cause.OTHER_READING] = _share_of(self.beside.other_reading, part.node)
        if whole.unit.is_degrees:
            others[Cause.DEGREES] = multiply([(1, part.node), (1, whole.node)])
        read_as = OF_THE_VALUE if taken is Meaning.OF_VALUE else "of the reading"
        if whole.unit.offset:
            symbol, _ = whole.unit.parts[0]
            read_as = f"{read_as} in {symbol}"
        elif like.said:
            read_as = ""  # the text says it already
        gain_of = counted_from(whole.node, whole.unit.offset)
        return replace(
            part, node=_share_of(whole, part.node), read_as=read_as, gain_of=gain_of, others=others
        )

    def _absolute(self, part: _ReadTerm, like: Term) -> _ReadTerm:
        """The term as it stands, which must then convert to the unit of the quantity beside it."""
        unit = self.beside.unit.difference()
        others = dict(part.others)
        read_as = ""
        if like.number or like.unit.parts:  # a bare zero is zero in any unit
            require_match(like.unit, unit, f"The amount {quoted(part.term.text)}")
        if like.unit.is_share and like.said is not Said.ABSOLUTE:
            read_as = "absolute"
        if like.number and not like.unit.parts and unit.factor != 1:
            read_as = f"a pure number: {like.number / unit.factor:.6g} {unit.text}"
            others[Cause.BARE_NUMBER] = signed(like.number * unit.factor)
        if like.number and like.unit.is_level and not unit.is_level:
            others[Cause.DECIBELS] = part.node
        return replace(part, read_as=read_as, others=others)

    def _whole(self, meaning: Meaning) -> Reading:
        """The quantity that a percentage with this meaning is of."""
        if meaning is Meaning.OF_READING and self.beside.reading:
            return self.beside.reading
        return self._own

    def _as(self, meaning: Meaning, magnitude: Node) -> Node:
        """The expression that a term has with this meaning."""
        if meaning is Meaning.ABSOLUTE:
            return magnitude
        return _share_of(self._whole(meaning), magnitude)


def _share_of(whole: Reading, share: Node) -> Node:
    return multiply([(1, share), (1, call("abs", counted_from(whole.node, whole.unit.offset)))])


def _may_be_concentration(share: Unit, beside: Unit) -> bool:
    """Whether ppm may stand for mg/L, as chemists use it. Beside a density in kg/m³ or g/cm³ it is true ppm."""
    is_trace = beside.dimension == Dimension.of(kg=1, m=-3) and beside.factor < 0.01
    return is_trace and share.is_share and share.factor < PARTS_PER_MILLION


def _share_unit(unit: Unit) -> Unit:
    """The % of % m^3/h. A coefficient without such a symbol is like a quotient, as µV/V is."""
    for symbol, exponent in unit.parts:
        if exponent > 0 and symbol in SYMBOLS and parse_unit(symbol).is_share:
            return parse_unit(symbol)
    return replace(ONE, text=unit.text, parts=(*unit.parts, ("", -1)))


def _joined(written: WrittenAmount, nodes: list[Node]) -> Node:
    """One node for each term, joined as the amount joins them."""
    sums = []
    for group in written.grouped(nodes):
        sums.append(add((1, node) for node in group))
    if len(sums) == 1:
        return sums[0]
    if written.rule is Rule.GREATER:
        return call("max", *sums)
    return call("sqrt", add((1, power(node, number(2))) for node in sums))
