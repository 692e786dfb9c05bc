"""The dimension of an expression, or the reason it has none."""

from collections.abc import Mapping, Sequence

from uncdoc.errors import Invalid, quoted
from uncdoc.expression.algebra import literal
from uncdoc.expression.calculus import evaluate
from uncdoc.expression.dimension import INDUCTANCE, NUMBER, PRESSURE, TEMPERATURE, Dimension
from uncdoc.expression.model_functions import ModelFunction
from uncdoc.expression.tree import Array, Call, Name, Node, Power, Product, Sum, as_text, names
from uncdoc.expression.units import DEGREES_REMEDY, parse_unit

GAS_VOLUME_REMEDY = "Sm3 (15 °C) and Nm3 (0 °C) differ: multiply by a declared constant in Nm3/Sm3."
ACIDITY_REMEDY = "The unit pH is the picohenry. Write an acidity as a plain number, or in pH_unit."
_CHARGE = Dimension.of(s=1, A=1)
_SCALE_FUNCTIONS = {"kelvin": TEMPERATURE, "celsius": TEMPERATURE, "absolute": PRESSURE, "gauge": PRESSURE}


def dimension_of(node: Node, known: Mapping[str, Dimension], constants: Mapping[str, Array]) -> Dimension:
    """The dimension of an expression whose names have the `known` ones.

    `constants` holds the values that may serve as the exponent of a quantity with a unit.
    """
    return _DimensionCheck(known, constants).of(node)


class _DimensionCheck:
    """Finds the dimension of each part of an expression, and refuses parts that do not go together."""

    def __init__(self, known: Mapping[str, Dimension], constants: Mapping[str, Array]) -> None:
        self.known = known
        self.constants = constants

    def of(self, node: Node) -> Dimension:
        """The dimension of one part."""
        match node:
            case Name(name):
                return self.known[name]
            case Sum(terms):
                return self._common([term for _, term in terms], "added or subtracted")
            case Product(factors):
                result = NUMBER
                for side, factor in factors:
                    result = result * self.of(factor) if side > 0 else result / self.of(factor)
                return result
            case Power():
                return self._of_power(node)
            case Call(ModelFunction() as function):
                return self._of_model_function(function, node)
            case Call():
                return self._of_builtin(node)
        return NUMBER

    def _common(self, parts: Sequence[Node], verb: str) -> Dimension:
        """The one dimension that all the parts must have. `verb` says what is done with them."""
        # A literal zero is zero in any unit.
        found = [(part, self.of(part)) for part in parts if literal(part) != 0]
        if not found:
            return NUMBER
        first, result = found[0]
        for part, dimension in found[1:]:
            if not dimension.matches(result):
                raise Invalid(
                    f"{_described(first, result)} and {_described(part, dimension)} cannot be {verb}.",
                    _mismatch_remedy(dimension, result),
                )
            if dimension.marked:  # m³ and Sm³ add up to Sm³
                first, result = part, dimension
        return result

    def _require(self, part: Node, wanted: Dimension, role: str) -> None:
        dimension = self.of(part)
        if not dimension.matches(wanted):
            needed = "a pure number" if wanted == NUMBER else f"in {wanted} or an equivalent unit"
            remedy = ACIDITY_REMEDY if dimension == INDUCTANCE else "Check its unit."
            raise Invalid(f"{role} must be {needed}, but is {_described(part, dimension)}.", remedy)

    def _of_power(self, node: Power) -> Dimension:
        self._require(node.exponent, NUMBER, "An exponent")
        base = self.of(node.base)
        if base.same_base(NUMBER) and not base.marked:
            return NUMBER
        if not all(name in self.constants for name in names(node.exponent)):
            raise Invalid(
                f"{_described(node.base, base)} has a unit, so its exponent must be a fixed number.",
                "Divide it by a reference value first.",
            )
        return base ** float(evaluate(node.exponent, self.constants))

    def _of_model_function(self, function: ModelFunction, node: Call) -> Dimension:
        if function.for_gas and not node.keywords:
            raise Invalid(
                f"{function.name}() takes a gas, which only an equation of the model can pass.",
                "Give the call a name there, and use that name.",
            )
        for (name, unit), argument in zip(function.signature(node.keywords), node.arguments, strict=True):
            self._require(argument, unit.dimension, f"The argument {name} of {function.name}()")
        return parse_unit(function.unit).dimension

    def _of_builtin(self, node: Call) -> Dimension:
        name = node.function.name
        arguments = node.arguments
        match name:
            case "sqrt":
                return self.of(arguments[0]) ** 0.5
            case "abs" | "min" | "max":
                return self._common(arguments, "compared")
            case "atan2":
                self._common(arguments, "the two sides of an angle")
                return NUMBER
            case "sign":
                return self.of(arguments[0]) ** 0
            case "if_below":
                self._common(arguments[:2], "compared")
                return self._common(arguments[2:], "alternatives")
        wanted = _SCALE_FUNCTIONS.get(name, NUMBER)
        self._require(arguments[0], wanted, f"The argument of {name}()")
        return wanted


def _mismatch_remedy(first: Dimension, second: Dimension) -> str:
    if first.same_base(second):
        return GAS_VOLUME_REMEDY
    if _CHARGE in (first, second):  # somebody wrote C for °C
        return DEGREES_REMEDY
    return "Check their units. A number with a unit is declared under 'constants'."


def require_equal_dimensions(
    left: Node, right: Node, known: Mapping[str, Dimension], constants: Mapping[str, Array]
) -> None:
    """Refuse an equation whose two sides have different dimensions."""
    first = dimension_of(left, known, constants)
    second = dimension_of(right, known, constants)
    has_zero_side = literal(left) == 0 or literal(right) == 0
    if not has_zero_side and not first.matches(second):
        raise Invalid(
            f"{_described(left, first)} and {_described(right, second)} cannot be equal.",
            "Check their units, and that of the guess.",
        )


def _described(node: Node, dimension: Dimension) -> str:
    text = quoted(as_text(node))
    return f"{text} (no unit)" if dimension == NUMBER else f"{text} (in {dimension})"
