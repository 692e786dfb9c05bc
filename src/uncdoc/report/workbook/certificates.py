"""What a certificate gives at a reading, as formulas."""

from collections.abc import Mapping
from itertools import pairwise

import numpy as np

from uncdoc.evaluation.certificates.applied import Certified
from uncdoc.evaluation.certificates.flow_curve import FlowCurve
from uncdoc.expression.tree import Array
from uncdoc.report.workbook.formula import ONE, ZERO, Formula, formula, largest, smallest
from uncdoc.report.workbook.sheet import SI, UNIT, VALUE, Worksheet, from_si, unit_text


def abscissa(certified: Certified, reading: Formula, cells: Mapping[str, Formula]) -> Formula:
    """Where the certificate is read."""
    condition = certified.condition
    if not condition:
        return reading
    return cells[condition.name] if condition.name else formula(condition.quantity.si)


def interpolated(sheet: Worksheet, x: Formula, xs: Array, ys: Array) -> Formula:
    """y at x on straight lines, level beyond the ends: each segment adds the part of its rise that x has passed."""
    terms = [formula(float(ys[0]))]
    for (low, before), (high, after) in pairwise(zip(xs.tolist(), ys.tolist(), strict=True)):
        if after != before and high > low:
            passed = smallest(largest(x, formula(low)), formula(high)) - low
            slope = (after - before) / (high - low)
            terms.append(passed * slope)
    return sheet.total(terms)


def _on_flow_curve(sheet: Worksheet, curve: FlowCurve, x: Formula) -> Formula:
    """A flow calibration's figure at x. Its first and last lines go on beyond the points."""
    below = smallest(x - float(curve.x[0]), ZERO) * float(curve.slopes[0])
    above = largest(x - float(curve.x[-1]), ZERO) * float(curve.slopes[-1])
    return sheet.total([interpolated(sheet, x, curve.x, curve.y), below, above])


def uncorrected(sheet: Worksheet, curve: FlowCurve, x: Formula) -> Formula:
    """What a flow calibration's correction leaves at x."""
    if curve.method != "linear":
        return abs(_on_flow_curve(sheet, curve, x) - curve.constant)
    points = curve.x.tolist()
    slopes = np.abs(curve.slopes).tolist()
    below = largest(formula(points[0]) - x, ZERO) * slopes[0]
    above = largest(x - points[-1], ZERO) * slopes[-1]
    terms = [below, above]
    for (low, high), slope in zip(pairwise(points), slopes, strict=True):
        to_nearest_point = largest(smallest(x - low, formula(high) - x), ZERO)  # zero outside this segment
        terms.append(to_nearest_point * slope)
    return sheet.total(terms)


def figure_at(sheet: Worksheet, certified: Certified, x: Formula) -> Formula:
    """The figure that a certificate gives at x, from its curve, its one value or its points."""
    stated = certified.stated
    if curve := certified.flow_curve:
        return _on_flow_curve(sheet, curve, x) if curve.method == "linear" else formula(curve.constant)
    if stated.curve:
        centre = float(stated.x.mean())
        first, *others = (stated.curve.about(centre) @ stated.curve.coefficients).tolist()
        terms = ((x - centre) ** power * weight for power, weight in enumerate(others, 1))
        return sheet.total([formula(first), *terms])
    if not stated.points:
        return formula(float(stated.y[0]))
    if stated.figure == "value" and not certified.as_stated:
        return x + interpolated(sheet, x, stated.x, stated.y - stated.x)
    return interpolated(sheet, x, stated.x, stated.y)


def estimate(
    sheet: Worksheet, name: str, certified: Certified, reading: Formula, cells: Mapping[str, Formula]
) -> Formula:
    """An input's estimate in SI: its reading, corrected as its certificate says."""
    kind = certified.stated.figure
    row = sheet.row("Certificates", name, f"The {kind} that {certified.stated.id} gives here")
    figure = row.put(SI, figure_at(sheet, certified, abscissa(certified, reading, cells)))
    unit = certified.stated.unit if kind == "value" else certified.stated.unit.difference()
    row.put(VALUE, from_si(figure, unit))
    row.say(UNIT, unit_text(unit))
    if certified.as_stated:
        return figure + (reading - certified.reading)
    if kind == "value":
        return figure
    if certified.is_relative:
        factor = figure if kind == "correction" else -figure / (ONE + figure)
        return reading + (reading - certified.unit.offset) * factor
    return reading - figure if kind == "error" else reading + figure
