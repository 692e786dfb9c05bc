"""A budget's equations: parse them, and check their names, dimensions and scales."""

from collections.abc import Collection, Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from uncdoc import limits
from uncdoc.errors import Invalid, Problem, Problems, Where, listed, nearest, quoted, refusal
from uncdoc.evaluation.unknowns import paired, written_out
from uncdoc.expression.calculus import evaluate
from uncdoc.expression.dimension import Dimension
from uncdoc.expression.dimension_check import dimension_of, require_equal_dimensions
from uncdoc.expression.gases import pass_gases
from uncdoc.expression.model_functions import Mixture, OwnInput, pass_own_inputs
from uncdoc.expression.parser import NAME, parse_expression, split_equation
from uncdoc.expression.scale_check import Kind, ScaleCheck, kind_of_value
from uncdoc.expression.tree import (
    Array,
    Call,
    Name,
    Node,
    Power,
    Product,
    Sum,
    as_text,
    children,
    names,
    substitute,
    walk,
)
from uncdoc.functions import MODEL_FUNCTIONS
from uncdoc.gum.equalities import Equality
from uncdoc.gum.model import Model, Values
from uncdoc.project.spec.budget import BudgetSpec

_NAME_THE_UNKNOWN = "To solve it for an unknown, name that with a starting value: 'guess: {t: 20 °C}'."


@dataclass(frozen=True)
class Equations:
    """A model, and the line of each of its equations."""

    model: Model
    places: Mapping[str, Where]  # of every equation, unreadable ones too
    own_inputs: Mapping[OwnInput, Where]  # of its functions, each with the first equation that brings it


def parse_equations(
    spec: BudgetSpec, unreadable: Container[str], gases: Mapping[str, Mixture], problems: Problems
) -> Equations:
    """A budget's model from its lines. `unreadable` names inputs whose problems are already reported."""
    if len(spec.inputs) + len(spec.constants) > limits.INPUTS or not 0 < len(spec.model) <= limits.EQUATIONS:
        raise refusal(
            spec.at("model"),
            f"A budget has 1 to {limits.EQUATIONS} equations, and a limit of {limits.INPUTS} inputs.",
            "Write 'name = expression' under 'model'; split a larger budget and chain the parts.",
        )
    declared = _declared(spec, problems) | {name: spec.at("inputs", name) for name in gases}
    explicit, implicit = _sorted_lines(spec, declared, problems)
    places = {name: where for name, (_, where) in explicit.items()}
    unknowns = []
    if implicit:
        unknowns = [name for name in spec.guess if name not in declared and name not in explicit]
    reader = _Reader({*declared, *explicit, *unknowns}, unreadable, gases, problems)
    trees = {}
    for name, (text, where) in explicit.items():
        with problems.at(where):
            trees[name] = reader.parse(text, f"The equation for '{name}'", where, name)
    equalities = {}
    between: dict[str, Node] = {}
    if implicit:
        with problems.at(spec.at("guess")):
            between = written_out(trees, unknowns, spec.guess)
    for equality, where in _equalities(implicit, unknowns, between, reader):
        equalities[equality.unknown] = equality
        trees[equality.unknown] = equality.newton_step
        places[equality.unknown] = where
    if implicit:
        trees = dict(sorted(trees.items(), key=lambda entry: places[entry[0]].line))
    if len(equalities) < len(implicit):  # the guesses of an unreadable equation need no second message
        places |= {name: spec.at("guess", name) for name in unknowns if name not in places}
    model = Model(trees, {name: guess.si for name, guess in spec.guess.items()}, equalities)
    _check_guesses(spec, model, places, problems)
    return Equations(model, places, reader.own_inputs)


_Line = tuple[str, Where]


def _sorted_lines(
    spec: BudgetSpec, declared: Mapping[str, Where], problems: Problems
) -> tuple[dict[str, _Line], list[_Line]]:
    """The expression of each `name = expression`, and the equations that are to be solved for an unknown."""
    lines = [(line, spec.at("model", index)) for index, line in _whole_lines(spec.model)]
    lefts = {line.partition("=")[0].strip() for line, _ in lines}
    unknowns = set(spec.guess) - lefts - set(declared)
    explicit: dict[str, _Line] = {}
    implicit = []
    for line, where in lines:
        with problems.at(where):
            left, equals, _ = (part.strip() for part in line.partition("="))
            earlier = declared.get(left)
            if not earlier and left in explicit:
                _, earlier = explicit[left]
            if left and equals and (earlier or not NAME.fullmatch(left)):
                if unknowns:
                    implicit.append((line, where))
                    continue
                if earlier:
                    remedy = f"Rename one of them. {_NAME_THE_UNKNOWN}"
                    raise Invalid(f"'{left}' is already given, on line {earlier.line}.", remedy)
                remedy = f"Write one name, then =, then an expression: y = a * b. {_NAME_THE_UNKNOWN}"
                raise Invalid(f"{quoted(line)} is not an equation for one name.", remedy)
            name, text = split_equation(line)
            explicit[name] = text, where
    return explicit, implicit


@dataclass(frozen=True)
class _Reader:
    """Parses a budget's expressions, and gathers the inputs that their functions bring."""

    declared: Collection[str]
    unreadable: Container[str]
    gases: Mapping[str, Mixture]
    problems: Problems
    own_inputs: dict[OwnInput, Where] = field(default_factory=dict)

    def parse(self, text: str, subject: str, where: Where, gives: str = "") -> Node:
        """The tree of one expression. `subject` names it in a message, and it `gives` that name."""
        tree = parse_expression(text, MODEL_FUNCTIONS, self.declared)
        for name in names(tree):
            if name not in self.declared and name not in self.unreadable:
                hint = nearest(name, sorted(other for other in self.declared if other != gives))
                cause = f"{subject} uses '{name}', which nothing declares."
                self.problems.add(where, cause, hint + "Declare it under 'inputs' or 'constants'.")
        brought: dict[str, OwnInput] = {}
        if self.gases or not any(name in self.unreadable for name in names(tree)):
            tree = pass_gases(tree, self.gases)
        tree = pass_own_inputs(tree, brought)
        for name, own in brought.items():
            if name in self.declared:
                raise Invalid(f"A function here has an input of its own named '{name}'.", "Rename yours.")
            self.own_inputs.setdefault(own, where)
        return tree


def _equalities(
    lines: list[_Line], unknowns: list[str], between: Mapping[str, Node], reader: _Reader
) -> Iterator[tuple[Equality, Where]]:
    """The equations that are solved for an unknown, each with the one that it is solved for."""
    parsed = []
    for line, where in lines:
        with reader.problems.at(where):
            left, right = (reader.parse(side, "The equation", where) for side in line.split("=", 1))
            parsed.append((substitute(left, between), substitute(right, between), (left, right), where))
    candidates = []
    for left, right, *_ in parsed:
        used = {*names(left), *names(right)}
        candidates.append([name for name in unknowns if name in used])
    solved_for = paired(candidates)
    for index, (left, right, written, where) in enumerate(parsed):
        if index in solved_for:
            yield Equality(solved_for[index], left, right, written), where
        else:
            remedy = "Each such equation needs a name that only 'guess' gives, as in 'guess: {t: 20 °C}'."
            reader.problems.add(where, "The equation has no unknown of its own to be solved for.", remedy)


def _whole_lines(lines: Sequence[str]) -> list[tuple[int, str]]:
    """Each equation with its position. In `[y = max(a, b), z = a]` YAML has split the first at its comma."""
    whole: list[tuple[int, str]] = []
    for index, line in enumerate(lines):
        if whole:
            first, text = whole[-1]
            if _open_brackets(text) > 0 and _open_brackets("".join(lines[index:])) < 0:
                whole[-1] = first, f"{text}, {line}"
                continue
        whole.append((index, line))
    return whole


def _open_brackets(text: str) -> int:
    return text.count("(") - text.count(")")


def summed_with(model: Model) -> dict[str, list[Node]]:
    """For each name that is a term of a sum, the other terms."""
    others: dict[str, list[Node]] = {}
    for tree in model.equations.values():
        for node in walk(tree):
            if not isinstance(node, Sum):
                continue
            terms = [term for _, term in node.terms]
            for term in terms:
                if isinstance(term, Name) and len(terms) > 1:
                    # The first few suffice, and keep a sum of a thousand terms from costing a million.
                    others.setdefault(term.name, []).extend(
                        other for other in terms[:20] if other is not term
                    )
    return others


def _declared(spec: BudgetSpec, problems: Problems) -> dict[str, Where]:
    """The line of each constant and input."""
    declared: dict[str, Where] = {}
    for section, entries in (("constants", spec.constants), ("inputs", spec.inputs)):
        for name in entries:
            where = spec.at(section, name)
            if not NAME.fullmatch(name):
                problems.add(
                    where, f"{quoted(name)} cannot be a name.", "Use letters, digits and _, a letter first."
                )
            elif name in declared:
                problems.add(where, f"'{name}' is both a constant and an input.", "Remove one.")
            declared[name] = where
    return declared


def _check_guesses(spec: BudgetSpec, model: Model, places: Mapping[str, Where], problems: Problems) -> None:
    """Report a guess that no equation gives, and a loop without one."""
    for name in spec.guess:
        if name not in places:
            problems.add(
                spec.at("guess", name),
                f"No equation gives {quoted(name)}.",
                nearest(name, places) + "Correct or remove the guess.",
            )
    for step in model.steps:
        if missing := [name for name in step.iterated if name not in spec.guess]:
            problems.add(
                places[missing[0]],
                f"The equations for {listed(map(quoted, step.names))} depend on themselves.",
                f"If that is meant, give a starting value with its unit: 'guess: {{{missing[0]}: …}}'.",
            )


def find_dimensions(
    spec: BudgetSpec, equations: Equations, given: Mapping[str, Dimension], fixed: Values, problems: Problems
) -> dict[str, Dimension]:
    """The dimension of every name that has one. `fixed` holds the values that may serve as exponents."""
    model = equations.model
    dimensions = dict(given)
    fixed = dict(fixed)
    for step in model.steps:
        dimensions |= {name: spec.guess[name].unit.dimension for name in step.iterated if name in spec.guess}
        for name in step.names:
            if not all(argument in dimensions for argument in model.arguments[name]):
                continue
            with problems.at(equations.places[name], f"In the equation for '{name}': "):
                if equality := model.equalities.get(name):
                    require_equal_dimensions(equality.left, equality.right, dimensions, fixed)
                    continue
                found = dimension_of(model.equations[name], dimensions, fixed)
                if name in step.iterated and name in spec.guess and not found.matches(dimensions[name]):
                    raise Invalid(
                        f"It gives {found}, but its guess is {spec.guess[name].text}.", "Check the units."
                    )
                dimensions[name] = found
                if all(argument in fixed for argument in model.arguments[name]):
                    fixed[name] = evaluate(model.equations[name], fixed)
    return dimensions


def find_kinds(
    spec: BudgetSpec,
    equations: Equations,
    given: Mapping[str, Kind],
    dimensions: Mapping[str, Dimension],
    values: Values,
    problems: Problems,
) -> dict[str, Kind]:
    """Whether each name is a point on a scale, a difference or a plain value."""
    kinds = dict(given)
    check = ScaleCheck(kinds, dimensions, values)
    for step in equations.model.steps:
        kinds |= {name: kind_of_value(spec.guess[name].unit) for name in step.iterated}
        # A loop is gone through twice, in case its guess was written on another scale than it gives.
        passes = (*step.names, *step.names) if step.iterated else step.names
        for name in passes:
            with problems.at(equations.places[name], f"In the equation for '{name}': "):
                if equality := equations.model.equalities.get(name):
                    check.require_equal(equality.left, equality.right)
                else:
                    kinds[name] = check.of(equations.model.equations[name])
    return kinds


def undefined_values(equations: Equations, values: Values) -> Iterator[tuple[Problem, int]]:
    """The equations that lose their value, not merely inherit that, each with the first point at which it does."""
    lost: set[str] = set()
    for step in equations.model.steps:
        if any(by in lost for name in step.names for by in equations.model.arguments[name]):
            lost.update(step.names)
            continue
        for name in step.iterated or step.names:
            index = first_undefined([values[name]])
            if index is None:
                continue
            where = equations.places[name]
            if step.iterated:
                cause = f"No solution was found for the equations of {listed(map(quoted, step.names))}."
                yield Problem(where, cause, "Check them, or give a better 'guess'."), index
            else:
                node = equations.model.equations[name]
                point = {by: at_point(values[by], index) for by in equations.model.arguments[name]}
                equation = quoted(f"{name} = {as_text(node)}")
                cause = f"The equation {equation} has no value: {_why(node, point)}."
                yield Problem(where, cause, "Check the values of its inputs."), index
            lost.update(step.names)
            break


def first_undefined(arrays: Iterable[Array]) -> int | None:
    """The first point at which one of the arrays is not a number, or so large that its square may overflow."""
    for array in arrays:
        bad = ~(np.abs(array) < 1e150)
        if bad.any():
            return int(np.argmax(bad))
    return None


def at_point(values: Array, index: int) -> Array:
    """One point of an array, or the number that stands for every point."""
    value: Array = values[index] if np.ndim(values) else values
    return value


def _why(node: Node, values: Values) -> str:
    """A clause that says why an expression has no value, from its innermost part that has none."""
    for child in children(node):
        if not np.isfinite(evaluate(child, values)):
            return _why(child, values)
    if isinstance(node, Product):
        for side, factor in node.factors:
            if side < 0 and evaluate(factor, values) == 0:
                return f"it divides by {quoted(as_text(factor))}, which is zero"
    if isinstance(node, Call | Power) and not np.isfinite(evaluate(node, values)):
        return f"{quoted(as_text(node))} is not defined there"
    return "it overflows"
