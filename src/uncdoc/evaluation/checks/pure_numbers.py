"""Decibels and turns have no dimension, so the check of dimensions cannot see them misused."""

import re
from collections.abc import Iterator

from uncdoc.errors import Finding, listed, quoted
from uncdoc.evaluation.budget import Budget
from uncdoc.evaluation.checks.given import declared_at, given_units
from uncdoc.evaluation.levels import is_gain
from uncdoc.evaluation.outputs import Output
from uncdoc.evaluation.state import State
from uncdoc.expression.dimension import NUMBER
from uncdoc.expression.trade_units import LEVELS
from uncdoc.expression.tree import Call, Name, Node, Number, Power, Product, Sum, names, walk
from uncdoc.expression.units import Unit, written
from uncdoc.findings import amounts, budgets
from uncdoc.findings.entry import Part

_TURN = re.compile(r"cycle|turn|revolution|circle|(kilo)?rp[ms]|revs")
_ANGLE = re.compile(r"°$|[mµ]?rad(ians?)?$|arc|[′″]|gon$|grade?$")


def decibel_findings(budget: Budget) -> Iterator[Finding]:
    """The findings on a model that mixes decibels with linear quantities, or that sums levels."""
    given = given_units(budget)
    yield from _levels_taken_as_linear(budget, given)
    yield from _shares_added_to_levels(budget, given)
    yield from _ratios_shown_as_levels(budget, given)
    yield from _levels_summed(budget, given)
    yield from _levels_in_products(budget, given)


def _levels_in_products(budget: Budget, given: dict[str, Unit]) -> Iterator[Finding]:
    """A finding for the first unit such as dB(µV) or dBm/Hz that is used as a product of its symbols.

    These are right only while they are added to their like, and shown as they are written.
    """
    units = given | {name: output.unit for name, output in budget.outputs.items()}
    for name, unit in units.items():
        if _is_level_in_product(unit) and _is_scaled(budget, name, units):
            where = budget.outputs[name].where if name in budget.outputs else declared_at(budget, name)
            yield amounts.LEVEL_AS_PRODUCT.at(where, Part.BUDGET.named(budget.id), name=name, unit=unit.text)
            return


def _is_level_in_product(unit: Unit) -> bool:
    if len(unit.parts) < 2 or unit.parts[0][1] != 1:
        return False
    (first, _), (_, power) = unit.parts[:2]
    return first in LEVELS or (first == "dB" and power > 0)


def _is_scaled(budget: Budget, name: str, units: dict[str, Unit]) -> bool:
    """Whether a name is multiplied by another, or meets a unit that it would be converted to or from."""
    model = budget.model
    unit = units[name]
    for node in _all_nodes(budget):
        if not isinstance(node, Product):
            continue
        factors = [set(names(factor)) for _, factor in node.factors if names(factor)]
        if len(factors) > 1 and any(name in factor for factor in factors):
            return True
    met = [other for other in units.values() if other.dimension == unit.dimension]
    for key, output in budget.outputs.items():
        for step in model.steps_behind(key):
            if any(name in model.arguments[own] for own in step.names):
                met.append(output.unit)
    in_decibels = (("dB", 1), *unit.parts[1:])  # as a correction to it is written
    return any(other.parts not in (unit.parts, in_decibels) for other in met)


def _all_nodes(budget: Budget) -> Iterator[Node]:
    for tree in budget.model.equations.values():
        yield from walk(tree)


def _sums_of_levels(budget: Budget) -> Iterator[tuple[str, Sum]]:
    """The equations that are sums, and whose results are in decibels."""
    for name, tree in budget.model.equations.items():
        if isinstance(tree, Sum) and budget.unit_of(name).is_level:
            yield name, tree


def _shares_added_to_levels(budget: Budget, given: dict[str, Unit]) -> Iterator[Finding]:
    for name, tree in _sums_of_levels(budget):
        for _, term in tree.terms:
            if isinstance(term, Name) and term.name in given and given[term.name].is_share:
                yield amounts.SHARE_ADDED_TO_DECIBELS.at(
                    budget.equations.places[name],
                    Part.BUDGET.named(budget.id),
                    name=name,
                    share=term.name,
                    unit=given[term.name].text,
                )


def _levels_summed(budget: Budget, given: dict[str, Unit]) -> Iterator[Finding]:
    """A finding for each sum of several levels, since 0 dBm and 0 dBm make 3 dBm."""
    for name, tree in _sums_of_levels(budget):
        signs = {}
        for sign, term in tree.terms:
            if not isinstance(term, Name) or term.name not in given:
                continue
            unit = given[term.name]
            is_level = unit.is_level and unit.quantity_kind and not is_gain(unit.quantity_kind)
            # A correction of zero may be written in the reading's unit.
            if is_level and budget.scope.values[term.name]:
                signs[term.name] = sign
        if sum(signs.values()) > 1:
            yield amounts.LEVELS_SUMMED.at(
                budget.equations.places[name],
                Part.BUDGET.named(budget.id),
                name=name,
                levels=listed(map(quoted, signs)),
            )


def _ratios_shown_as_levels(budget: Budget, given: dict[str, Unit]) -> Iterator[Finding]:
    """A finding for each result in decibels of a model that has neither a level nor a way to make one."""
    has_levels = any(_has(unit, "dB") for unit in given.values())
    has_quantities = any(unit.parts for unit in given.values())
    if has_levels or not has_quantities or any(map(_may_convert, budget.model.equations.values())):
        return
    for output in budget.outputs.values():
        if output.unit.is_level:
            yield amounts.RATIO_AS_DECIBELS.at(output.where, Part.RESULT.named(output.id), result=output)


def _levels_taken_as_linear(budget: Budget, given: dict[str, Unit]) -> Iterator[Finding]:
    """A finding for each equation that takes a level to a linear result, with nothing that could convert it."""
    levels = [name for name, unit in given.items() if unit.is_level]
    if not levels:
        return
    for name, tree in budget.model.equations.items():
        used = budget.model.arguments[name]
        used_levels = [other for other in used if other in levels]
        if not used_levels or _may_convert(tree):
            continue
        units = [given[other] for other in used if other in given]
        if any(_has(unit, "dB") and not unit.is_level for unit in units):
            continue  # a coefficient such as dB/K converts
        shown = budget.unit_of(name)
        is_linear = shown.is_share or (shown.dimension != NUMBER and not _has(shown, "dB"))
        has_number = any(isinstance(node, Number) for node in walk(tree))
        adds_linear = has_number or any(unit.is_share for unit in units)
        if is_linear or (adds_linear and not shown.is_level):
            where = budget.equations.places[name]
            yield amounts.DECIBELS_IN_MODEL.at(
                where, Part.BUDGET.named(budget.id), name=name, level=used_levels[0]
            )


def _may_convert(tree: Node) -> bool:
    """Whether an expression has a power, a function or a number that could convert to or from decibels."""
    return any(
        isinstance(node, Power | Call) or (isinstance(node, Number) and node.value != 1)
        for node in walk(tree)
    )


def _has(unit: Unit, pattern: str | re.Pattern[str]) -> bool:
    """Whether one of a unit's symbols starts with the pattern."""
    return any(re.match(pattern, symbol) for symbol, _ in unit.parts)


def turn_findings(state: State) -> Iterator[Finding]:
    """A finding for each result that may be off by 2π, because a turn counts as 2π rad."""
    budget = state.budget
    units = given_units(budget)
    for output in budget.outputs.values():
        behind = {name: unit for name, unit in units.items() if name in state.sensitivities[output.name]}
        if name := _miscounted(budget, output, behind):
            yield budgets.TURNS.at(
                declared_at(budget, name) if name in behind else output.where,
                Part.RESULT.named(output.id),
                name=name,
                unit=behind.get(name, output.unit).text,
                result=output,
                value=written(output.value, output.unit, 6),
            )


def _miscounted(budget: Budget, output: Output, behind: dict[str, Unit]) -> str:
    """The name whose unit brings in a factor of 2π that the result's unit does not take out again."""
    turns = [name for name, unit in behind.items() if _has(unit, _TURN)]
    angles = [name for name, unit in behind.items() if _has(unit, _ANGLE)]
    if not (turns or angles):
        return output.name if _has(output.unit, _TURN) else ""
    true_angles: set[str] = set()
    has_pi = False
    for node in _all_nodes(budget):
        if isinstance(node, Call) and node.function.name in ("sin", "cos", "tan"):
            true_angles.update(names(node))
        elif isinstance(node, Number) and node.text == "pi":
            has_pi = True
    if _has(output.unit, _TURN) or _has(output.unit, _ANGLE):
        suspects = turns if has_pi else []  # the model converts what the units convert already
    elif _has(output.unit, ".?Hz") and not has_pi:
        suspects = turns + angles
    else:
        suspects = turns
    for name in suspects:
        if name not in true_angles:
            return name
    return ""
