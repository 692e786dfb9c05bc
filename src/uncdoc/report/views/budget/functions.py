"""The model functions that the budgets call, written out."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

from markupsafe import Markup

from uncdoc.evaluation.checks.validity import function_calls
from uncdoc.expression.model_functions import ModelFunction, Parameter, Range
from uncdoc.expression.tree import Name, Node, Number
from uncdoc.expression.units import parse_unit
from uncdoc.metering import FUNCTIONS, iso6976
from uncdoc.metering.analysis import CHECKS
from uncdoc.report import figures
from uncdoc.report.links import anchor
from uncdoc.report.maths import Case, equation, formula, function_name, steps_of, symbol, with_symbols
from uncdoc.report.views.common import Grid, ViewContext

_LEAST_IN_TABLE = 5  # cases
_SYMBOL = re.compile(r"[A-Zj]|[A-Za-z]_\w+")  # in the printed steps of ISO 6976


@dataclass(frozen=True)
class FunctionView:
    """A model function as it is printed: its source, arguments, equations and ranges of validity."""

    anchor: str
    title: str
    call: Markup
    source: str
    note: str
    arguments: tuple[Markup, ...]
    unit: str
    numerical: bool
    equations: tuple[Markup, ...]
    lookups: tuple[Grid, ...]  # steps that are tables over a count
    ranges: tuple[Markup, ...]
    legend: Markup | str = ""  # the meaning of the equations' symbols


def function_views(context: ViewContext) -> tuple[FunctionView, ...]:
    """The functions that the budgets call, followed by those that they call in turn."""
    used: list[ModelFunction] = []
    for evaluated in context.dossier.evaluation.budgets.values():
        used += [function for function, *_ in function_calls(evaluated.budget)]
    used = list(dict.fromkeys(used))
    for function in used:
        called = [other for other in function.uses.values() if isinstance(other, ModelFunction)]
        used += [other for other in called if other not in used]  # the loop goes on to these
    # The formula of a stated uncertainty calls a function without its own inputs, which is still the same function.
    distinct = {function.name: _as_published(function) for function in used if function not in CHECKS}
    views = []
    printed: set[iso6976.PrintedStep] = set()
    for function in distinct.values():
        view = _view(function)
        if function in iso6976.FUNCTIONS:
            steps, result = iso6976.printed_steps(function.name)
            view = _with_steps(view, [step for step in steps if step not in printed], function.parse(result))
            printed.update(steps)
        views.append(view)
    return tuple(views)


def _with_steps(view: FunctionView, steps: list[iso6976.PrintedStep], result: Node) -> FunctionView:
    """A function of ISO 6976, with the steps that no function before it has printed."""
    equations = [with_symbols(step.equation, _SYMBOL.fullmatch) for step in steps]
    equations.append(view.call + " = " + formula(result, flat=True))
    legend = " ".join(f"{step.meaning}." for step in steps)
    return replace(
        view, equations=tuple(equations), legend=with_symbols(figures.unbroken(legend), _SYMBOL.fullmatch)
    )


def _as_published(function: ModelFunction) -> ModelFunction:
    """The function in its general form, and not as it was written out for the components of one gas."""
    general = FUNCTIONS.get(function.name)
    return general if general and general.for_gas else function.with_own_inputs


def _view(function: ModelFunction) -> FunctionView:
    arguments = [symbol(parameter.name) for parameter in function.parameters]
    if function.named:
        arguments.append(Markup("…"))
    steps, lookups = _without_lookups(function.steps)
    ranges = function.ranges
    if function.routine:  # its steps only check the arguments, as its note says in words
        ranges = tuple(valid for valid in ranges if valid.expression not in steps)
        steps = {}
    return FunctionView(
        anchor=anchor("function", function.name),
        title=function.title,
        call=function_name(function.name) + "(" + Markup(", ").join(arguments) + ")",
        source=function.source,
        note=function.note,
        arguments=tuple(map(_argument, function.parameters)),
        unit=figures.unit(parse_unit(function.unit)),
        numerical=function.routine is not None,
        equations=tuple(equation(name, node) for name, node in steps.items()),
        lookups=lookups,
        ranges=tuple(_range(function, valid) for valid in ranges),
    )


def _without_lookups(steps: Mapping[str, Node]) -> tuple[dict[str, Node], tuple[Grid, ...]]:
    """The steps that are equations, and as tables those that pick a number for each whole value of a count."""
    left = dict(steps)
    tables = []
    for name in reversed(list(steps)):
        if name not in left:
            continue
        cases, otherwise = steps_of(steps[name])
        parts = [name]  # a long table is written as several steps, each the last case of the one before
        while cases and isinstance(otherwise, Name) and otherwise.name in left:
            parts.append(otherwise.name)
            more, otherwise = steps_of(steps[otherwise.name])
            cases += more
        if counts := _counts(cases):
            values = [formula(case.value, flat=True) for case in cases]
            values.append(formula(otherwise, flat=True))
            tables.append(Grid((formula(cases[0].left), *counts), ((symbol(name), *values),)))
            left = {other: node for other, node in left.items() if other not in parts}
    return left, tuple(tables)


def _counts(cases: list[Case]) -> list[str]:
    """2, 3, 4 … for the conditions n < 2.5, n < 3.5 … and what is left. Nothing for any other conditions."""
    if len(cases) < _LEAST_IN_TABLE or len({formula(case.left) for case in cases}) > 1:
        return []
    bounds = [case.right.value for case in cases if isinstance(case.right, Number)]
    first = int(bounds[0]) if bounds else 0
    if bounds != [first + index + 0.5 for index in range(len(cases))]:
        return []
    return [str(first + index) for index in range(len(cases) + 1)]


def _unit(text: str) -> str:
    """A unit's symbol. That of a pressure is followed by the zero from which it is counted, as in 'bar, gauge'."""
    unit = parse_unit(text)
    if unit.scale in ("gauge", "absolute"):
        return f"{figures.unit(unit.difference())}, {unit.scale}"
    return figures.unit(unit)


def _argument(parameter: Parameter) -> Markup:
    unit = _unit(parameter.unit)
    text = symbol(parameter.name)
    if unit:
        text += f" in {unit}"
    if parameter.description:
        text += f" ({parameter.description})"
    return text


def _range(function: ModelFunction, valid: Range) -> Markup:
    """A range of validity: low ≤ expression ≤ high (unit)."""
    sides = filter(None, (valid.low, valid.expression, valid.high))
    text = Markup(" ≤ ").join(_bound(function.parse(side)) for side in sides)
    if valid.unit:
        text += f" ({_unit(valid.unit)})"
    return text


def _bound(side: Node) -> Markup:
    """One side of a range: on one line, unless it has cases."""
    cases, _ = steps_of(side)
    return formula(side, flat=not cases)
