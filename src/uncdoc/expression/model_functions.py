"""Functions from a standard, with units, a range of validity and a source that the document prints."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from uncdoc.errors import Invalid, listed, nearest
from uncdoc.expression.algebra import ZERO, signed
from uncdoc.expression.calculus import evaluate, gradient, scalar
from uncdoc.expression.functions import BUILTINS
from uncdoc.expression.parser import parse_expression, split_equation
from uncdoc.expression.tree import (
    Array,
    Call,
    Function,
    Implied,
    Name,
    Node,
    Partial,
    Product,
    Sum,
    rebuilt,
    substitute,
)
from uncdoc.expression.units import Unit, parse_unit


@dataclass(frozen=True)
class Parameter:
    """One argument of a model function."""

    name: str
    unit: str  # the unit in which the function's formula or routine takes it
    description: str = ""


@dataclass(frozen=True)
class Range:
    """A condition of validity: low ≤ expression ≤ high, each an expression in the formula's names."""

    expression: str
    low: str = ""
    high: str = ""
    unit: str = ""  # for printing only
    reason: str = ""  # what a finding adds


@dataclass(frozen=True)
class Mixture:
    """Which components a gas has."""

    components: tuple[str, ...]
    counted_as: tuple[tuple[str, str], ...] = ()  # for an equation of state that lacks the first of a pair


GAS = Parameter("gas", "1", "A composition")


@dataclass(frozen=True, kw_only=True)
class OwnInput:
    """An uncertain quantity that belongs to a function: the error of its formula, or a figure from its table.

    It becomes an input of each budget that calls the function. Its name stands for one error in the whole
    project, whichever functions share it.
    """

    name: str
    description: str
    unit: str
    value: float
    standard: float
    basis: str  # the publication that states its uncertainty
    table: str = ""  # those of one table stand in one row of a budget, under this name
    is_rectangular: bool = False  # and not normal


@dataclass(frozen=True, eq=False, kw_only=True)
class ModelFunction:
    """A function from a standard. It has `equations`, whose last is the result, or a numerical `routine`.

    Both work on pure numbers: each argument in its parameter's unit, and the result in `unit`.
    """

    name: str
    title: str
    source: str
    parameters: tuple[Parameter, ...]
    unit: str = "1"
    equations: tuple[str, ...] = ()
    routine: Callable[[Mapping[str, Array]], Array] | None = None
    named: tuple[Parameter, ...] = ()  # optional arguments given by name; routines only
    ranges: tuple[Range, ...] = ()
    note: str = ""
    uses: Mapping[str, Function] = field(default_factory=dict)  # model functions that the equations call
    own_inputs: tuple[OwnInput, ...] = ()  # the equations or the routine use them by name
    # Makes the function for the components of one gas, which is given as `GAS` or in place of named arguments.
    for_gas: Callable[[Mixture], "ModelFunction"] | None = None
    # Finds breaches that no range can express.
    check: Callable[[Mapping[str, Array]], dict[str, Array]] | None = None

    @property
    def gas_position(self) -> int:
        """Which argument of a call is the gas."""
        return self.parameters.index(GAS) if GAS in self.parameters else len(self.parameters)

    @property
    def usage(self) -> str:
        """A sentence that shows how it is called."""
        start = f"{self.name}({', '.join(parameter.name for parameter in self.parameters)}"
        if not self.named:
            return f"Write {start})."
        with_names = f"{start}, {self.named[0].name}=…, …)"
        if self.for_gas:
            return f"Write {start}, gas) or {with_names}."
        return f"Write {with_names}."

    @cached_property
    def with_own_inputs(self) -> "ModelFunction":
        """The same function, with its own inputs as further arguments. Without that they stay at their estimates."""
        if not self.own_inputs:
            return self
        further = tuple(Parameter(own.name, own.unit, own.description) for own in self.own_inputs)
        return replace(self, parameters=self.parameters + further, own_inputs=())

    def parse(self, expression: str) -> Node:
        """One of its own expressions as a tree."""
        return parse_expression(expression, {**BUILTINS, **self.uses})

    @cached_property
    def steps(self) -> dict[str, Node]:
        """The equations as trees, for printing."""
        steps = {own.name: signed(own.value) for own in self.own_inputs if self.equations}
        for name, text in map(split_equation, self.equations):
            steps[name] = self.parse(text)
        return steps

    @cached_property
    def _inlined(self) -> dict[str, Node]:
        """Each equation with the earlier ones written out in it."""
        inlined: dict[str, Node] = {}
        for name, node in self.steps.items():
            inlined[name] = substitute(node, inlined)
        return inlined

    @cached_property
    def _body(self) -> Node:
        return list(self._inlined.values())[-1]

    @cached_property
    def _gradient(self) -> dict[str, Node]:
        return gradient(self._body)

    def signature(self, keywords: tuple[str, ...]) -> list[tuple[str, Unit]]:
        """The name and unit of each argument of a call."""
        named = {parameter.name: parameter for parameter in self.named}
        given = [*self.parameters, *(named[keyword] for keyword in keywords)]
        return [(parameter.name, parse_unit(parameter.unit)) for parameter in given]

    def check_arguments(self, count: int, keywords: tuple[str, ...]) -> None:
        """Refuse a call with the wrong number of arguments, or with names that it does not have."""
        named = [parameter.name for parameter in self.named]
        usage = self.usage
        if self.for_gas and named and not keywords and count == len(self.parameters) + 1:
            return  # a gas stands in place of the named arguments
        for keyword in keywords:
            if keyword not in named:
                raise Invalid(f"{self.name}() has no argument '{keyword}'.", nearest(keyword, named) + usage)
            if keywords.count(keyword) > 1:
                raise Invalid(f"{self.name}() is given '{keyword}' twice.", "Remove one.")
        if count - len(keywords) != len(self.parameters) or (named and not keywords):
            wanted = [parameter.name for parameter in self.parameters]
            if named:
                wanted.append("named arguments")
            raise Invalid(f"{self.name}() takes {listed(wanted)}.", usage)

    def _numbers(self, arguments: Sequence[Array], keywords: tuple[str, ...]) -> dict[str, Array]:
        """The arguments by name, each as a number in its parameter's unit."""
        pairs = zip(self.signature(keywords), arguments, strict=True)
        estimates = {own.name: scalar(own.value) for own in self.own_inputs}
        return estimates | {name: unit.from_si(argument) for (name, unit), argument in pairs}

    def value(self, arguments: Sequence[Array], keywords: tuple[str, ...]) -> Array:
        """The function's value in SI, at arguments in SI."""
        numbers = self._numbers(arguments, keywords)
        result = self.routine(numbers) if self.routine else evaluate(self._body, numbers, {})
        return parse_unit(self.unit).to_si(result)

    def derivative(self, call: Call, index: int) -> Node:
        """The derivative of a call by one of its arguments, as a node that `partial` evaluates."""
        return Partial(call, index)

    def partial(self, arguments: Sequence[Array], keywords: tuple[str, ...], index: int) -> Array:
        """The partial derivative by one argument, in SI. For a routine it is a central difference."""
        numbers = self._numbers(arguments, keywords)
        name, unit = self.signature(keywords)[index]
        if self.routine:
            step = 1e-5 * np.maximum(np.abs(numbers[name]), 0.1)
            above = self.routine({**numbers, name: numbers[name] + step})
            below = self.routine({**numbers, name: numbers[name] - step})
            slope: Array = (above - below) / (2 * step)
        else:
            slope = evaluate(self._gradient.get(name, ZERO), numbers, {})
        return slope * parse_unit(self.unit).factor / unit.factor

    def written_out(self, arguments: Sequence[Node], keywords: tuple[str, ...]) -> Node:
        """A call as one expression in SI, which takes the very steps that `value` takes."""
        steps = {own.name: signed(own.value) for own in self.own_inputs}
        for (name, unit), argument in zip(self.signature(keywords), arguments, strict=True):
            steps[name] = argument
            if unit.offset:
                steps[name] = Sum(((1, steps[name]), (-1, signed(unit.offset))))
            if unit.factor != 1:
                steps[name] = Product(((1, steps[name]), (-1, signed(unit.factor))))
        for name, step in self.steps.items():
            steps[name] = result = substitute(step, steps)
        unit = parse_unit(self.unit)
        if unit.factor != 1:
            result = Product(((1, result), (1, signed(unit.factor))))
        return Sum(((1, result), (1, signed(unit.offset)))) if unit.offset else result

    def breaches(self, arguments: Sequence[Array], keywords: tuple[str, ...]) -> dict[str, Array]:
        """For each range of validity that is left: a phrase about the worst point, and which points are outside."""
        numbers = {parameter.name: scalar(0) for parameter in self.named} | self._numbers(arguments, keywords)

        def value(expression: str) -> Array:
            return np.atleast_1d(evaluate(substitute(self.parse(expression), self._inlined), numbers, {}))

        found = {}
        for valid in self.ranges:
            for bound, sign, side in ((valid.low, -1, "below"), (valid.high, 1, "above")):
                if not bound:
                    continue
                at, limit = np.broadcast_arrays(value(valid.expression), value(bound))
                slack = 1e-9 * np.maximum(np.abs(limit), 1e-3)  # what converting a unit may add
                excess = np.nan_to_num(sign * (at - limit) - slack)
                worst = int(np.argmax(excess))
                if excess[worst] > 0:
                    unit = f" {valid.unit}" if valid.unit else ""
                    phrase = f"{valid.expression} = {at[worst]:.6g}{unit} is {side} {limit[worst]:.6g}{unit}"
                    if valid.reason:
                        phrase += f" ({valid.reason})"
                    found[phrase] = excess > 0
        if self.check:
            found |= self.check(numbers)
        return found


def pass_own_inputs(node: Node, found: dict[str, OwnInput]) -> Node:
    """The expression with each function's own inputs passed to it by their names. They are added to `found`."""
    node = rebuilt(node, lambda child: pass_own_inputs(child, found))
    if not (isinstance(node, Call) and isinstance(node.function, ModelFunction)):
        return node
    function = node.function
    count = len(function.parameters)
    found.update((own.name, own) for own in function.own_inputs)
    further = tuple(Implied(own.name) if own.table else Name(own.name) for own in function.own_inputs)
    arguments = node.arguments[:count] + further + node.arguments[count:]
    return Call(function.with_own_inputs, arguments, node.keywords)
