"""An input that is only the correction of a weight, where the weight itself seems to be meant."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from uncdoc.errors import Finding, quoted
from uncdoc.evaluation.certificates.nominal import nominal_value
from uncdoc.evaluation.engine import Engine
from uncdoc.evaluation.inputs.input import Input
from uncdoc.expression.units import Quantity, parse_unit, written
from uncdoc.findings.calibration import NOMINAL_LEFT_OUT
from uncdoc.findings.entry import Part

_CLOSE = 0.01  # a weight lies well within this fraction of its nominal value


def nominal_value_findings(engine: Engine, budget: str) -> Iterator[Finding]:
    """A finding for each input that is a standard's bare correction, where its nominal value is missing.

    A budget may well add the correction to a nominal value of its own, and that is no finding.
    """
    inputs = engine.budget(budget).inputs
    nominals = {}
    for name, item in inputs.items():
        if nominal := _left_out(item):
            nominals[name] = nominal
    if not nominals:
        return
    cancels = _cancels(engine, budget, nominals)
    for name, nominal in nominals.items():
        item = inputs[name]
        assert item.certified
        stated = item.certified.stated
        is_weight = nominal.unit.dimension.matches(parse_unit("kg").dimension)
        # A meter's error at 10 V is rightly taken from a reading of 10 V.
        is_compared = cancels and (is_weight or stated.figure == "correction")
        if is_compared or (is_weight and not _has_nominal(engine, budget, nominal, nominals)):
            sign = -1 if stated.figure == "error" else 1
            yield NOMINAL_LEFT_OUT.at(
                item.spec.at("certificate"),
                Part.BUDGET.named(budget),
                f"{budget}.{name}",
                name=name,
                bare=written(item.reading, item.unit, 6),
                figure=stated.figure,
                standard=quoted(stated.name),
                whole=written(nominal.si + sign * item.reading, nominal.unit, 12),
                nominal=nominal.text,
            )


def _left_out(item: Input) -> Quantity | None:
    """The nominal value of the standard whose single correction or error an input is, if it is one."""
    certified = item.certified
    if not certified or not certified.as_stated:
        return None
    if certified.stated.figure == "value" or certified.stated.points:
        return None
    nominal = nominal_value(certified.stated.name, item.unit)
    return nominal if nominal and nominal.si and not nominal.unit.offset else None


def _cancels(engine: Engine, budget: str, nominals: Mapping[str, Quantity]) -> bool:
    """Whether a result all but vanishes once the nominal values are added, as an error of indication does."""
    found = engine.budget(budget)
    both = {}  # two operating points: without the nominal values, and with them
    for name, nominal in nominals.items():
        both[engine.variable(budget, name)] = found.inputs[name].reading + np.array([0.0, nominal.si])
    values = engine.values_at(budget, both, corrected=False)[budget]
    pairs = (np.broadcast_to(values[name], 2) for name in found.outputs)
    return any(abs(whole) < _CLOSE * abs(bare) for bare, whole in pairs)


def _has_nominal(engine: Engine, budget: str, nominal: Quantity, nominals: Mapping[str, Quantity]) -> bool:
    """Whether another name of the budget holds it, alone or in a sum."""
    found = engine.budget(budget)
    kind = nominal.unit.dimension
    constants = [constant.value for constant in found.spec.constants.values()]
    inputs = [item for item in found.inputs.values() if item.unit.dimension.matches(kind)]
    exact = [value.si for value in constants if value.unit.dimension.matches(kind)]
    exact += [item.reading for item in inputs if not item.terms]
    if any(value >= (1 - _CLOSE) * nominal.si for value in exact):
        return True
    together = sum(one.si for one in nominals.values())
    for value in (nominal.si, together):
        if any(math.isclose(item.reading, value, rel_tol=_CLOSE) for item in inputs):
            return True
    return False
