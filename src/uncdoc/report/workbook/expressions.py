"""Expression trees as formulas. A model function is written out, one step to a row."""

import math
from collections.abc import Mapping, Sequence
from functools import cache, cached_property

from uncdoc.expression.calculus import scalar
from uncdoc.expression.model_functions import ModelFunction
from uncdoc.expression.tree import Call, Name, Node, Number, Partial, Power, Product, Sum, as_text
from uncdoc.expression.unit_symbols import ATMOSPHERE, ICE_POINT
from uncdoc.expression.units import parse_unit
from uncdoc.gum.model import Model
from uncdoc.report.workbook.chain_rule import sensitivities
from uncdoc.report.workbook.formula import ONE, ZERO, Formula, formula, function, if_below
from uncdoc.report.workbook.sheet import NOTE, VALUE, Worksheet, from_si, to_si

STEPS = "Steps within functions and loops"
# The functions that give a temperature or a pressure on a scale, with that scale's zero in SI.
_SCALES = {"kelvin": 0.0, "celsius": ICE_POINT, "absolute": 0.0, "gauge": ATMOSPHERE}
_ARGUMENTS_LENGTH = 6000


class Translator:
    """Turns expression trees into formulas, each once. `cells` holds the value of each name."""

    def __init__(self, sheet: Worksheet, cells: Mapping[str, Formula]) -> None:
        self.sheet = sheet
        self.cells = cells
        self.known: dict[Node, Formula] = {}
        self.calls: dict[Call, _Written | _Pasted] = {}

    def __call__(self, node: Node) -> Formula:
        if node not in self.known:
            self.known[node] = self.sheet.fitted(self._formula(node))
        return self.known[node]

    def _formula(self, node: Node) -> Formula:
        match node:
            case Number(value, text):
                return function("PI", math.pi) if text == "pi" else formula(value)
            case Name(name):
                return self.cells[name]
            case Sum(((sign, first), *terms)):
                result = self(first) if sign > 0 else -self(first)
                for sign, term in terms:
                    result = result + self(term) if sign > 0 else result - self(term)
                    result = self.sheet.fitted(result)
            case Product(factors):
                result = ONE
                for side, factor in factors:
                    result = result * self(factor) if side > 0 else result / self(factor)
                    result = self.sheet.fitted(result)
            case Power(base, exponent):
                result = self(base) ** self(exponent)
            case Partial(call, index):
                result = self._model_function(call).slope(index)
            case Call(ModelFunction()):
                result = self._model_function(node).result
            case Call():
                result = self._builtin(node)
        return result

    def _builtin(self, call: Call) -> Formula:
        name = call.function.name
        room = _ARGUMENTS_LENGTH // len(call.arguments)
        arguments = [self.sheet.fitted(self(argument), room) for argument in call.arguments]
        if name in _SCALES:
            return arguments[0] - _SCALES[name]
        if name == "if_below":
            return if_below(*arguments)
        value = call.function.value([scalar(argument.value) for argument in arguments], ())
        if name == "atan2":
            arguments.reverse()  # a spreadsheet takes x first
        return function(name.upper(), float(value), *arguments)

    def _model_function(self, call: Call) -> "_Written | _Pasted":
        if call not in self.calls:
            assert isinstance(call.function, ModelFunction)
            arguments = [self(argument) for argument in call.arguments]
            if call.function.routine:
                self.calls[call] = _Pasted(self.sheet, call.function, arguments, call.keywords)
            else:
                self.calls[call] = _Written(self.sheet, call.function, arguments)
        return self.calls[call]


@cache
def _model_of(called: ModelFunction) -> Model:
    return Model(called.steps, {})


class _Written:
    """A model function written out as the standard's own equations, on numbers in the standard's units."""

    def __init__(self, sheet: Worksheet, called: ModelFunction, arguments: Sequence[Formula]) -> None:
        self.sheet = sheet
        self.model = _model_of(called)
        self.signature = called.signature(())
        self.unit = parse_unit(called.unit)
        cells = {}
        for (name, unit), given in zip(self.signature, arguments, strict=True):
            about = f"{called.name}: argument, in {unit.text}"
            cells[name] = sheet.working(name, about, from_si(given, unit), STEPS)
        self.translate = Translator(sheet, cells)
        self.last = list(called.steps)[-1]
        for step in reversed(list(self.model.steps_behind(self.last))):
            name = step.names[0]
            node = called.steps[name]
            cells[name] = sheet.working(name, f"{called.name}: {as_text(node)}", self.translate(node), STEPS)
        self.result = to_si(cells[self.last], self.unit)

    @cached_property
    def _slopes(self) -> dict[str, Formula]:
        def slopes(name: str) -> dict[str, Formula]:
            return {by: self.translate(node) for by, node in self.model.derivatives[name].items()}

        return sensitivities(self.sheet, self.model, self.last, slopes, STEPS)

    def slope(self, index: int) -> Formula:
        """The derivative by the argument with this index, in SI."""
        name, unit = self.signature[index]
        return self._slopes.get(name, ZERO) * (self.unit.factor / unit.factor)


class _Pasted:
    """A numerical routine: its value and slopes as issued, which carry it a little way from there."""

    def __init__(
        self, sheet: Worksheet, called: ModelFunction, arguments: Sequence[Formula], keywords: tuple[str, ...]
    ) -> None:
        issued = [scalar(argument.value) for argument in arguments]
        row = sheet.row(STEPS, called.name, f"{called.title}, in SI")
        terms = [row.put(VALUE, float(called.value(issued, keywords)), "pasted")]
        self.slopes = []
        moved = []
        for index, ((name, _), given) in enumerate(zip(called.signature(keywords), arguments, strict=True)):
            slope = float(called.partial(issued, keywords, index))
            below = sheet.row(STEPS, f"∂/∂{name}", f"{called.name}: slope as issued, in SI")
            self.slopes.append(below.put(VALUE, slope if math.isfinite(slope) else 0.0, "pasted"))
            terms.append(self.slopes[-1] * (given - given.value))
            moved.append(sheet.moved(name, f"Argument of {called.name}, in SI", given, tolerance=1e-10))
        sheet.warn_if(
            row,
            NOTE,
            fails=sheet.total(moved),
            note="Pasted: a numerical routine cannot be a formula.",
            warning="its arguments have moved, so it is only extrapolated from these figures.",
        )
        self.result = sheet.working(called.name, "Extrapolated along those slopes", sheet.total(terms), STEPS)

    def slope(self, index: int) -> Formula:
        """The derivative by the argument with this index, in SI."""
        return self.slopes[index]
