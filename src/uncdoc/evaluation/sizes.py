"""Sizes: a quantity, a share of something, or a formula. Each becomes an expression in SI."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from uncdoc.errors import Invalid, ProjectError, listed, nearest, quoted
from uncdoc.expression.algebra import add, multiply, signed
from uncdoc.expression.calculus import evaluate, scalar
from uncdoc.expression.dimension import NUMBER, Dimension
from uncdoc.expression.dimension_check import dimension_of
from uncdoc.expression.functions import BUILTINS, Function, call
from uncdoc.expression.parser import parse_expression
from uncdoc.expression.scale_check import Kind, ScaleCheck, kind_of_value
from uncdoc.expression.tree import Array, Name, Node, names, substitute
from uncdoc.expression.units import Quantity, Unit, parse_quantity, require_match
from uncdoc.metering import FUNCTIONS

MODEL_FUNCTIONS: Mapping[str, Function] = {**BUILTINS, **FUNCTIONS}
READING = "@reading"  # no budget can declare this name
READING_WORDS = ("reading", "value", "rdg", "measured_value", "rate")
_GREATER = re.compile(r"(?i)[,;]?\s*\(?whichever is (greater|larger)\)?$")


def _canonical(parameter: str) -> str:
    return {"upper_range_limit": "url", "fs": "full_scale"}.get(parameter.lower(), parameter.lower())


@dataclass(frozen=True)
class Scope:
    """The names that a formula may use."""

    dimensions: Mapping[str, Dimension] = field(default_factory=dict)
    kinds: Mapping[str, Kind] = field(default_factory=dict)
    values: Mapping[str, Array] = field(default_factory=dict)
    complete: bool = True  # false where a reported problem left names out


@dataclass(frozen=True)
class Size:
    text: str
    node: Node  # in SI, over READING and the budget's names
    read_as: str = ""  # how a share was read
    quantity: Quantity | None = None  # where the size is just that
    formula: Node | None = None  # as the author wrote it
    # Where the format's reading may not be the author's: a share of °C or of zero, or a bare number beside %.
    doubt: Literal["", "share-of-degrees", "share-of-zero", "bare-number"] = ""

    def at(self, reading: Array, values: Mapping[str, Array]) -> Array:
        given = {name: reading if name == READING else values[name] for name in names(self.node)}
        size = evaluate(self.node, given)
        # A formula may pass through the sign of a reading; a size has none.
        result: Array = np.abs(size)
        return result


@dataclass(frozen=True)
class SizeReader:
    """Reads the sizes of one quantity, whose estimate is `value` (SI) and which is written in `unit`."""

    unit: Unit
    value: float
    parameters: Mapping[str, Quantity] = field(default_factory=dict)
    scope: Scope = field(default_factory=Scope)
    # A certificate's shares in mV/V or degrees cannot change their meaning at a zero reading.
    of_certificate: bool = False

    def read(self, text: str) -> Size:
        if text.startswith("="):
            formula, node = self._formula(text[1:], self.unit)
            return Size(text, node, formula=formula)
        greater = _GREATER.search(text)
        options = re.split(r"\s+or\s+", text[: greater.start()] if greater else text)
        if len(options) > 1 and not greater:
            raise Invalid(
                f"{quoted(text)} does not say which applies.", "End it with 'whichever is greater'."
            )
        sums = [
            [self._term(term) for term in re.split(r"(?<=\S)(?<!\d[eE])\s*\+\s*(?=[\d.])", option)]
            for option in options
        ]
        terms = [term for option in sums for term in option]
        if len(terms) == 1:
            return terms[0]
        nodes = [add((1, term.node) for term in option) for option in sums]
        return Size(
            text,
            call("max", *nodes) if len(nodes) > 1 else nodes[0],
            "; ".join(term.read_as for term in terms if term.read_as),
            doubt=max("" if term.doubt == "share-of-zero" else term.doubt for term in terms),
        )

    def scaled(self, size: Size, per: Quantity, over: str) -> Size:
        """A size stated per interval or per temperature change, for the one in use."""
        if per.number <= 0:
            raise Invalid(f"'per: {per.text}' is not above zero.", "Give the interval that the size is for.")
        try:
            amount = parse_quantity(over)
        except Invalid:
            extent = self._formula(over.removeprefix("="), per.unit)[1]
        else:
            require_match(amount.unit, per.unit, quoted(over))
            extent = signed(amount.si_difference)
        node = multiply([(1, size.node), (1, extent), (-1, signed(per.si_difference))])
        shown = Size("", extent).at(scalar(self.value), self.scope.values) / per.unit.factor
        unit = per.unit.text.removesuffix("s") if shown == 1 and len(per.unit.text) > 3 else per.unit.text
        scaling = f"per {per.text}, scaled to {float(shown):.6g} {unit}"
        return replace(
            size, node=node, quantity=None, read_as="; ".join(filter(None, (size.read_as, scaling)))
        )

    def _term(self, text: str) -> Size:
        amount, of, whole = re.sub(r"^(±|\+/?-)\s*", "", text).partition(" of ")
        if re.match(r"[\d.eE+-]+ ?\* ?[^\W\d]", amount):
            raise Invalid(
                f"{quoted(text)} is a formula, not a quantity.",
                "Write a share, as in '0.05 µm + 0.5 ppm of reading', or start a formula with '='.",
            )
        quantity = parse_quantity(amount)
        if quantity.number < 0:
            raise Invalid(f"The size {quoted(text)} is negative.", "Give it without a sign.")
        if of and not quantity.unit.is_share:
            raise Invalid(f"{quoted(text)} is not a share.", "Write it like 0.1 % of reading.")
        share, whole = signed(quantity.si_difference), whole.strip().replace(" ", "_")
        if of and (whole in self.parameters or whole.lower() not in READING_WORDS):
            base = self._parameter(whole)
            node = signed(quantity.si_difference * abs(base.si_difference))
            return Size(text, node, f"{whole.replace('_', ' ')} is {base.text}")
        if quantity.unit.is_share and (of or not self.shares_are_absolute):
            number = call("abs", add([(1, Name(READING)), (1, signed(-self.unit.offset))]))
            basis = f"of the value in {self.unit.parts[0][0]}" if self.unit.offset else "of the value"
            read_as = basis if self.unit.offset or not of else ""
            node = multiply([(1, share), (1, number)])
            if self.unit.scale in ("°C", "°F"):
                return Size(text, node, read_as, doubt="share-of-degrees")
            of_zero = not of and quantity.number and self.value == self.unit.offset
            return Size(text, node, read_as, doubt="share-of-zero" if of_zero else "")
        if quantity.number != 0 or quantity.unit.parts:
            require_match(quantity.unit, self.unit.difference(), f"The size {quoted(text)}")
        if quantity.number and not quantity.unit.parts and self.unit.factor != 1:
            as_unit = f"{quantity.number / self.unit.factor:.6g} {self.unit.text}"
            return Size(text, share, f"a pure number: {as_unit}", quantity, doubt="bare-number")
        return Size(text, share, "absolute" if quantity.unit.is_share else "", quantity)

    @property
    def shares_are_absolute(self) -> bool:
        if self.of_certificate and not self.unit.is_ratio:
            return False
        return self.unit.is_share or (self.unit.dimension.same_base(NUMBER) and self.value == 0)

    def _parameter(self, name: str) -> Quantity:
        wanted = _canonical(name)
        spellings = [key for key in self.parameters if _canonical(key) == wanted]
        if len(wanted) > 1 and len(spellings) > 1:
            raise Invalid(
                f"The parameters {listed(map(quoted, spellings))} mean the same.", "Spell it one way."
            )
        base = self.parameters.get(name) or (self.parameters[spellings[-1]] if spellings else None)
        if base is None:
            raise Invalid(
                f"The size is a share of {quoted(name)}, which is not given.",
                nearest(name, [*self.parameters, "reading"])
                + f"Add 'parameters: {{{name}: …}}' to its input or instrument.",
            )
        require_match(base.unit, self.unit, f"The parameter '{name}'")
        return base

    def _formula(self, text: str, wanted: Unit) -> tuple[Node, Node]:
        """The formula as written, and with its parameters filled in."""
        local = {**self.parameters, "reading": Quantity(self.unit.from_si(self.value), self.unit)}
        formula = parse_expression(text, MODEL_FUNCTIONS, {*local, *self.scope.values})
        used = names(formula)
        if unknown := [name for name in used if name not in local and name not in self.scope.values]:
            if not self.scope.complete:
                raise ProjectError([])
            raise Invalid(
                f"The formula uses {listed(map(quoted, unknown))}, which nothing declares.",
                nearest(unknown[0], [*local, *self.scope.values])
                + "Declare it under 'parameters' or 'constants'.",
            )
        scope = self.scope
        dimensions = {n: local[n].unit.dimension if n in local else scope.dimensions[n] for n in used}
        kinds = {n: kind_of_value(local[n].unit) if n in local else scope.kinds[n] for n in used}
        values = {n: scalar(local[n].si) if n in local else scope.values[n] for n in used}
        dimension = dimension_of(formula, dimensions, values)
        if not dimension.matches(wanted.dimension):
            raise Invalid(
                f"The formula {quoted(text.strip())} gives {dimension}, which does not convert to {wanted.text}.",
                "Numbers in formulas are pure: multiply by 'reading' or by a parameter with the unit.",
            )
        ScaleCheck(kinds, dimensions, values).plain(formula)
        filled: dict[str, Node] = {name: signed(quantity.si) for name, quantity in self.parameters.items()}
        return formula, substitute(formula, filled | {"reading": Name(READING)})
