"""The rule for °C, °F and gauge pressure: no result is silently off by 273.15 K or one atmosphere.

Values are held absolute, so sums of points come out right by themselves. This pass counts the points in
each expression, to tell a point (one) from a difference (none), and refuses whatever has two meanings.
"""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from uncdoc.errors import Invalid, quoted
from uncdoc.expression.algebra import literal
from uncdoc.expression.calculus import evaluate
from uncdoc.expression.dimension import PRESSURE, TEMPERATURE, Dimension
from uncdoc.expression.dimension_check import dimension_of
from uncdoc.expression.model_functions import ModelFunction
from uncdoc.expression.tree import Array, Call, Name, Node, Power, Product, Sum, as_text, names
from uncdoc.expression.unit_symbols import ATMOSPHERE, ICE_POINT
from uncdoc.expression.units import Unit, parse_unit

Declared = Literal["absolute", "difference"]


@dataclass(frozen=True)
class Kind:
    """Where a value stands on a scale with an offset: a point, a difference, or a number of degrees."""

    points: float = 0  # how many points it sums: 1 is a point, 0 is not
    scale: str = ""  # °C, °F or gauge, where such a point is among them
    # Where it is no point: a true "difference", or a number counted from the zero of °C, °F or gauge.
    counted: str = ""
    doubtful: bool = False  # shifted by something that may be the scale's own zero, or a point
    maybe_points: float = 0  # how many such terms in kelvin it sums
    suspect: bool = False  # a difference plus a near-zero point, which may be a correction typed in °C
    near_zero: bool = False  # a point within one unit of its scale's zero


PLAIN = Kind()
DIFFERENCE = Kind(counted="difference")


class _Addend(NamedTuple):
    """One term of a sum, with its kind."""

    sign: int
    node: Node
    kind: Kind


def kind_of_value(unit: Unit, number: float = math.inf) -> Kind:
    """The kind of a value in this unit. Without its `number`, it is taken to be far from zero."""
    if unit.scale:
        scale = "" if unit.scale == "absolute" else unit.scale
        return Kind(points=1, scale=scale, near_zero=abs(number) <= 1)
    symbols = {symbol for symbol, _ in unit.parts}
    if symbols & {"Δ°C", "Δ°F"}:
        return DIFFERENCE
    for degrees in ("°C", "°F"):
        if degrees in symbols:
            return Kind(counted=degrees)
    return PLAIN


def require_plain(node: Node, kind: Kind) -> None:
    """Refuse a point on an offset scale as a factor, divisor, base or argument."""
    if not (kind.scale and kind.points):
        return
    while isinstance(node, Product):  # a weighted point: the remedy goes round the point, not the weight
        node = next(factor for _, factor in node.factors if names(factor))
    text = as_text(node)
    name = "p" if kind.scale == "gauge" else "t"
    if isinstance(node, Name) and len(text) < 40:
        name = text
    if kind.scale == "gauge":
        raise Invalid(
            f"{quoted(text)} is a gauge pressure, and is used as a factor, divisor or base.",
            f"If a difference is meant, give both pressures in barg or bara. Otherwise say which number is "
            f"meant: absolute({name}) or gauge({name}).",
        )
    raise Invalid(
        f"{quoted(text)} is a temperature in {kind.scale}, and is used as a factor, divisor or base.",
        f"If it is a difference, a span or a correction, write it in K. Otherwise say which number is meant: "
        f"kelvin({name}) or celsius({name}).",
    )


class ScaleCheck:
    """Finds the kind of an expression from the kinds of its names."""

    def __init__(
        self, kinds: Mapping[str, Kind], dimensions: Mapping[str, Dimension], values: Mapping[str, Array]
    ) -> None:
        self.kinds = kinds
        self.dimensions = dimensions
        self.values = values

    def of(self, node: Node) -> Kind:
        """The kind of an expression. One that misuses a point on a scale is refused."""
        match node:
            case Name(name):
                return self.kinds.get(name, PLAIN)
            case Sum():
                return self._sum(node)
            case Product():
                return self._product(node)
            case Power(base, exponent):
                self.plain(exponent)
                return Kind(counted=self.plain(base).counted)
            case Call():
                return self._call(node)
        return PLAIN

    def plain(self, node: Node) -> Kind:
        """The kind of an expression that must not be a point on an offset scale."""
        kind = self.of(node)
        require_plain(node, kind)
        return kind

    def require_equal(self, left: Node, right: Node) -> None:
        """Refuse an equation of which one side is a point on a scale, and the other is not."""
        difference = self.of(Sum(((1, left), (-1, right))))
        if difference.scale and difference.points:
            raise Invalid(
                "One side is a point on a scale and the other is not, so they may be counted from different zeros.",
                "Say which number is meant: kelvin(t) or celsius(t), absolute(p) or gauge(p).",
            )

    def _dimension(self, node: Node) -> Dimension:
        return dimension_of(node, self.dimensions, self.values)

    def _magnitude(self, node: Node) -> float:
        return float(np.max(np.abs(evaluate(node, self.values))))

    def _may_be_point(self, term: _Addend, is_pressure: bool, on_scale: Sequence[_Addend]) -> bool:
        """Whether a plain term beside a point may be no correction, but a kelvin temperature or the atmosphere."""
        magnitude = self._magnitude(term.node)
        if not is_pressure:
            warmest = max(self._magnitude(point.node) for point in on_scale)
            return magnitude > 0.6 * min(ICE_POINT, warmest)
        if isinstance(term.node, Name) and re.search("(?i)atm|baro", term.node.name):
            return True
        # The air's pressure, from high ground to a deep mine. What is subtracted is more often a pressure drop.
        lowest = 0.5 if term.sign > 0 else 0.7
        return lowest < magnitude / ATMOSPHERE < 1.15

    def _sum(self, node: Sum) -> Kind:
        terms = [_Addend(sign, term, self.of(term)) for sign, term in node.terms]
        plain = [term for term in terms if term.kind == PLAIN]
        if len(plain) == len(terms):
            return PLAIN
        is_pressure = self._dimension(node).matches(PRESSURE)
        on_scale = [term for term in terms if term.kind.points]
        if not on_scale:
            # A correction leaves a number counted from the same zero. A larger term may be that zero itself.
            largest_correction = 0.05 * (ATMOSPHERE if is_pressure else ICE_POINT)
            if all(self._magnitude(term.node) < largest_correction for term in plain):
                return _counted([term.kind for term in terms if term.kind != PLAIN])
            return PLAIN
        scale = next((term.kind.scale for term in on_scale if term.kind.scale), "")
        points = round(sum(term.sign * term.kind.points for term in terms), 9)
        maybe_points = sum(term.sign for term in plain if self._may_be_point(term, is_pressure, on_scale))
        if maybe_points and points + maybe_points == 0 and scale != "gauge":
            return PLAIN
        if points == 0:
            return PLAIN if maybe_points else DIFFERENCE
        for term in terms:
            if scale and term.sign < 0 and isinstance(term.node, Call) and term.kind.counted == scale:
                return Kind(points=-1, scale=scale)  # t - celsius(s): a point less a bare number of degrees
        subtracts = any(term.sign * term.kind.points < 0 or term.kind == DIFFERENCE for term in terms)
        return Kind(
            points=points,
            scale=scale,
            doubtful=any(term.kind.doubtful for term in on_scale) or bool(scale and maybe_points),
            maybe_points=0 if is_pressure else maybe_points,
            suspect=any(term.kind.suspect or (subtracts and term.kind.near_zero) for term in on_scale),
        )

    def _product(self, node: Product) -> Kind:
        variable = [(side, factor) for side, factor in node.factors if names(factor)]
        if len(variable) == 1:
            side, factor = variable[0]
            if side > 0:
                return self._weighted(node, factor)
        kinds = [(factor, self.plain(factor)) for _, factor in variable]
        if all(not kind.counted for _, kind in kinds):
            return PLAIN
        dimension = self._dimension(node)
        if dimension.matches(PRESSURE):
            return _counted([kind for factor, kind in kinds if self._dimension(factor).matches(PRESSURE)])
        if dimension.has_temperature:
            return _counted([kind for factor, kind in kinds if self._dimension(factor).has_temperature])
        return PLAIN

    def _weighted(self, node: Product, variable: Node) -> Kind:
        """The kind of one factor times pure numbers, which may weigh a point, as in an average."""
        kind = self.of(variable)
        numbers = tuple((side, factor) for side, factor in node.factors if factor is not variable)
        weight = float(evaluate(Product(numbers), {})) if numbers else 1.0
        is_average = weight != 1 and round(weight * (kind.points + kind.maybe_points), 12) == 1
        if kind.maybe_points and is_average:
            return Kind(points=1, scale=kind.scale)  # of temperatures in °C and in K
        if kind.points:
            return replace(kind, points=round(kind.points * weight, 12))
        return kind

    def _call(self, node: Call) -> Kind:
        function = node.function
        arguments = node.arguments
        if isinstance(function, ModelFunction):
            for (name, unit), argument in zip(function.signature(node.keywords), arguments, strict=True):
                self._argument(argument, unit, f"The argument {name} of {function.name}()")
            return kind_of_value(parse_unit(function.unit))
        match function.name:
            case "kelvin" | "celsius" | "absolute" | "gauge":
                unit = parse_unit("°C" if function.name in ("kelvin", "celsius") else "barg")
                self._argument(arguments[0], unit, f"The argument of {function.name}()")
                return Kind(points=1) if function.name in ("kelvin", "absolute") else Kind(counted=unit.scale)
            case "min" | "max":
                return self._alike(arguments)
            case "atan2":
                for argument in arguments:
                    self.plain(argument)
                return PLAIN
            case "if_below":
                self._alike(arguments[:2])
                return self._alike(arguments[2:])
        kind = self.plain(arguments[0])
        return kind if function.name in ("abs", "sqrt") else PLAIN

    def _alike(self, arguments: tuple[Node, ...]) -> Kind:
        """The kind of arguments of which one is chosen, as by min()."""
        kinds = [self.of(argument) for argument in arguments]
        if len({kind.points for kind in kinds}) > 1:
            for argument, kind in zip(arguments, kinds, strict=True):
                require_plain(argument, kind)
            return PLAIN
        named = [kind for argument, kind in zip(arguments, kinds, strict=True) if literal(argument) is None]
        return max(named or kinds, key=lambda kind: (kind.doubtful, kind.scale, kind.counted))

    def _argument(self, node: Node, unit: Unit, role: str) -> None:
        """Refuse an argument of the wrong kind. One taken in K or bara is a point; one in bar or Δ°C is not."""
        if not unit.scale and unit.text != "K":
            self.plain(node)
            return
        kind = self.of(node)
        text = quoted(as_text(node))
        if kind.points == 1 and not kind.doubtful:
            return
        if kind.points:
            raise _not_one_point(f"{role}, {text},", kind)
        is_pressure = unit.dimension.matches(PRESSURE)
        if kind.counted and (not is_pressure or kind.counted == "gauge"):
            raise Invalid(
                f"{role}, {text}, is a difference, not a point on a scale.",
                "Add the point that it is counted from, declared as a constant.",
            )
        if unit.scale == "gauge":
            raise Invalid(f"{role}, {text}, may be gauge or absolute.", "Write its unit as barg or bara.")


def _counted(kinds: list[Kind]) -> Kind:
    """What the parts agree that they are counted from."""
    zeros = {kind.counted for kind in kinds} - {"difference"}
    if len(zeros) == 1:
        return Kind(counted=zeros.pop())
    if kinds and not zeros:
        return DIFFERENCE
    return PLAIN


def _not_one_point(subject: str, kind: Kind) -> Invalid:
    if kind.scale == "gauge":
        return Invalid(
            f"{subject} adds pressures in a way that may count the atmosphere twice.",
            "Write absolute(p), or gauge(p) + p_atm for a measured atmosphere; write a correction in bar.",
        )
    return Invalid(
        f"{subject} is neither one temperature nor a difference of two, and may be off by 273.15 K.",
        "Write corrections in K, not °C; say kelvin(t) or celsius(t) where you mean the number.",
    )


class OutputScale(NamedTuple):
    """How a result is shown, and what it is to the budgets that draw on it."""

    unit: Unit
    shift: float  # what to add to the model's value to make it absolute
    kind: Kind


def output_scale(
    name: str, kind: Kind, dimension: Dimension, unit: Unit, declared: Declared | None
) -> OutputScale:
    """How to show a result of this kind in `unit`. `declared` is the output's key 'scale'."""
    is_pressure = dimension.matches(PRESSURE)
    if not is_pressure and not dimension.matches(TEMPERATURE):
        return OutputScale(unit, 0.0, kind_of_value(unit))
    is_left_in_doubt = kind.doubtful and not (declared or unit.offset)
    if kind.scale and kind.points and (kind.points != 1 or is_left_in_doubt):
        raise _not_one_point(f"'{name}'", kind)
    if declared == "difference":
        if kind.points == 1 and kind.scale:
            raise _not_one_point(f"'{name}' is declared a difference, but", kind)
        return OutputScale(unit.as_interval(), 0.0, DIFFERENCE)
    if declared == "absolute" or kind.points == 1:
        if unit.scale:
            return OutputScale(unit, 0.0, kind_of_value(unit))
        if not declared:
            _require_clear_point(name, kind, unit)
        return OutputScale(unit, 0.0, Kind(points=1))
    if unit.offset:
        if kind.counted == "difference" and not is_pressure:
            return OutputScale(unit.as_interval(), 0.0, DIFFERENCE)
        if kind.counted in (unit.scale, "difference"):
            return OutputScale(unit, unit.offset, kind_of_value(unit))
    elif not unit.scale:
        return OutputScale(unit, 0.0, Kind(counted=kind.counted))
    elif kind.counted != "gauge" or kind.points:  # a number counted from gauge zero is not in bara
        return OutputScale(unit, 0.0, kind_of_value(unit))
    quantity = "pressure" if is_pressure else "temperature"
    raise Invalid(
        f"'{name}' is to be shown in {unit.text}, but the model does not say what it is counted from.",
        f"Add 'scale: absolute' to the output if the model gives an absolute {quantity}, "
        "or 'scale: difference' to show the number as it is.",
    )


def _require_clear_point(name: str, kind: Kind, unit: Unit) -> None:
    """Refuse a point that has two meanings in a unit without a scale, such as bar or K."""
    if kind.scale == "gauge":
        raise Invalid(
            f"'{name}' is a gauge pressure, but its unit {unit.text} does not say gauge or absolute.",
            "Give the unit as barg or bara, or write gauge(p) or absolute(p) in the model.",
        )
    if kind.suspect:
        raise _not_one_point(f"'{name}' adds a value near 0 {kind.scale} to a difference, so it", kind)
