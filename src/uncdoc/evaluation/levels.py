"""Levels in a model: what converts one to another, and when dB/m is an antenna factor."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from uncdoc.evaluation.inputs.input import Input
from uncdoc.expression.quantity_kinds import QuantityKind
from uncdoc.expression.tree import Name, Node, Sum, walk
from uncdoc.expression.units import Unit, parse_unit
from uncdoc.gum.model import Model

_PER_METRE = (("dB", 1), ("m", -1))
# Each level's reference value, in dB above 1 W or 1 V.
_POWERS = {"dBm": -30, "dBW": 0}
_VOLTAGES = {"dBV": 0, "dBmV": -60, "dBµV": -120}
_TRANSDUCED = ("dBµV/m", "dBµA")  # what an antenna or a current probe makes of a voltage
_GAINS = ("dBi", "dBc")  # ratios to an isotropic antenna or a carrier, and so to no fixed value
_IMPEDANCES = 40  # dB above 1 Ω: the largest that a power and a voltage are taken to be converted at


def is_gain(kind: QuantityKind | None) -> bool:
    """Whether it is added to a level as plain decibels are."""
    return bool(kind and kind.level in _GAINS)


def antenna_factors(model: Model, units: Mapping[str, Unit]) -> set[str]:
    """The names in dB/m that are only ever added, beside a level. An attenuation is multiplied by a length."""
    if not any(unit.is_level and unit.quantity_kind for unit in units.values()):
        return set()
    nodes = [node for tree in model.equations.values() for node in walk(tree)]
    used = [node.name for node in nodes if isinstance(node, Name)]
    added = []
    for node in nodes:
        terms = _named_terms(node)
        if any(_may_be_level(term, model, units) for term in terms):
            added += [term for term in terms if term in units and units[term].parts == _PER_METRE]
    return {name for name in added if added.count(name) == used.count(name)}


def _may_be_level(name: str, model: Model, units: Mapping[str, Unit]) -> bool:
    if name in units:
        return units[name].is_level
    terms = _named_terms(model.equations.get(name))
    return any(term in units and units[term].is_level for term in terms)


def _named_terms(node: Node | None) -> list[str]:
    """The terms of a sum that are plain names."""
    if not isinstance(node, Sum):
        return []
    return [term.name for _, term in node.terms if isinstance(term, Name)]


def unit_of_sum(name: str, model: Model, units: Mapping[str, Unit]) -> Unit | None:
    """The level or antenna factor that an equation gives, where it only adds and subtracts decibels."""
    counts = _references(Name(name), model, units, {})
    left = {level: count for level, count in (counts or {}).items() if count}
    without_gains = {level: count for level, count in left.items() if level not in _GAINS}
    left = without_gains or left
    if left == {"dBµV/m": 1, "dBµV": -1}:
        return parse_unit("dB/m")
    if list(left.values()) == [1]:
        (level,) = left
        return parse_unit(level)
    return None


def _references(
    node: Node, model: Model, units: Mapping[str, Unit], known: dict[str, Counter[str] | None]
) -> Counter[str] | None:
    """How often each kind of level is added. None if anything but decibels takes part."""
    if isinstance(node, Sum):
        counts: Counter[str] = Counter()
        for sign, term in node.terms:
            own = _references(term, model, units, known)
            if own is None:
                return None
            counts.update({level: sign * count for level, count in own.items()})
        return counts
    if not isinstance(node, Name):
        return None
    if unit := units.get(node.name):
        if not unit.is_level:
            return None
        return Counter([unit.quantity_kind.level]) if unit.quantity_kind else Counter()
    if node.name not in known and node.name in model.equations and node.name not in model.equalities:
        known[node.name] = None  # equations may go round in a circle
        known[node.name] = _references(model.equations[node.name], model, units, known)
    return known.get(node.name)


def as_antenna_factor(item: Input) -> Input:
    """The input with each uncertainty in dB taken as dB/m, since an antenna factor's may be in either."""
    components = []
    for component in item.spec.uncertainty:
        amount = getattr(component, component.size_key)
        if isinstance(amount, str) and re.fullmatch(r"[^a-zA-Z]*dB", amount):
            component = component.changed(**{component.size_key: f"{amount}/m"})
        components.append(component)
    return replace(item, spec=item.spec.changed(uncertainty=tuple(components)))


def signed_terms(node: Node, equations: Mapping[str, Node]) -> set[tuple[int, str]]:
    """The given names that an expression adds or subtracts, also through other equations."""
    seen: set[tuple[int, str]] = set()
    waiting = [(1, node)]
    while waiting:
        sign, part = waiting.pop()
        if isinstance(part, Sum):
            waiting += [(sign * own, term) for own, term in part.terms]
        elif isinstance(part, Name) and (sign, part.name) not in seen:
            seen.add((sign, part.name))
            if part.name in equations:
                waiting.append((sign, equations[part.name]))
    return {(sign, name) for sign, name in seen if name not in equations}


def converts(given: str, wanted: str, added: Sequence[float]) -> bool:
    """Whether one of the decibels that are added to a level can make it the other."""
    if wanted in _TRANSDUCED:
        return any(added) and (given == "dBµV" or converts(given, "dBµV", added))
    references = _POWERS | _VOLTAGES
    if given not in references or wanted not in references:
        return False
    impedance = 0
    if given in _POWERS and wanted in _VOLTAGES:
        impedance = _IMPEDANCES
    elif given in _VOLTAGES and wanted in _POWERS:
        impedance = -_IMPEDANCES
    step = references[given] - references[wanted]
    low, high = sorted((step, step + impedance))
    return any(low <= decibels <= high for decibels in added)
