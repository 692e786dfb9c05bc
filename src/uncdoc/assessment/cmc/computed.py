"""A CMC from its budget, in the form asked for, and the declared one tested against it."""

import math
from functools import partial
from itertools import product

import numpy as np

from uncdoc.amounts.meaning import Meaning
from uncdoc.assessment.cmc.achieved import Achieved, Samples
from uncdoc.assessment.cmc.axes import MOST_CELLS, Box, Points, RangeAxis, describe, parts, whole
from uncdoc.assessment.cmc.capability import Cells, CheckedPoint, CmcCurve, ScopeLine
from uncdoc.assessment.cmc.claims import Claim, ResultAt
from uncdoc.assessment.cmc.fitting import constant, fitted, need, rounded_up
from uncdoc.assessment.cmc.points import PointTable
from uncdoc.assessment.cmc.search import Search, on_grids, spread
from uncdoc.assessment.cmc.statements import Matrix, Ranges, Statement
from uncdoc.errors import Invalid
from uncdoc.expression.tree import Array
from uncdoc.project.spec.cmc import Form

_CURVES = 3  # with their statements, as many as a chart can tell apart


def _checked(achieved: Achieved, statement: Statement, sample: Samples) -> CheckedPoint:
    """The budget beside the statement, at one point."""
    at = {axis.name: float(axis.numbers(sample.points[axis.name])[0]) for axis in achieved.axes}
    stated = achieved.stated(sample, statement.at(sample.points, sample.result))
    return CheckedPoint(
        at=at,
        U=float(achieved.stated(sample)[0]),
        k=float(sample.k[0]),
        stated=float(stated[0]),
        ratio=float(need(achieved, statement, sample)[0]),
        sample=sample,
    )


def _require_finite(achieved: Achieved, largest: Samples) -> float:
    """The largest U, in the entry's unit, if a CMC can be made of it."""
    if not largest.U[0] > 0:
        raise Invalid(
            "The budget has no uncertainty, so it gives no CMC.", "Check what 'best_device' leaves out."
        )
    U = float(achieved.stated(largest)[0])
    is_fraction_of_result = achieved.meaning is not Meaning.ABSOLUTE and not achieved.result.unit.is_share
    if math.isinf(U) or (is_fraction_of_result and U * achieved.one.term.unit.factor > 1):
        point = describe(achieved.axes, _checked(achieved, achieved, largest).at)
        place = f" at {point}" if point else ""
        raise Invalid(
            f"{achieved.result.output.id} is about zero{place}, so a relative CMC has no meaning.",
            f"Write 'unit: {achieved.result.unit.difference().text}', or keep the range away from zero.",
        )
    return U


def _part(achieved: Achieved, box: Box, form: Form, declared: Claim | None) -> ScopeLine:
    """The line of the scope for one part of the range."""
    search = Search(achieved, box)
    largest = search.largest(achieved.stated)
    computed = None
    if form in ("linear", "root-sum-square"):
        _require_finite(achieved, largest)
        computed = fitted(search, form == "root-sum-square")
    elif not declared:
        U = _require_finite(achieved, largest)
        if form != "graph":
            computed = constant(U, achieved.one)
    claim = declared or computed
    statement = Ranges(((box, claim),)) if claim else achieved
    closest = search.largest(partial(need, achieved, statement)) if claim else largest
    return ScopeLine(
        box,
        declared,
        computed,
        largest=_checked(achieved, statement, largest),
        closest=_checked(achieved, statement, closest),
    )


def in_parts(
    achieved: Achieved, form: Form, declared: Ranges | None
) -> tuple[Statement, tuple[ScopeLine, ...]]:
    """A CMC in any form but a matrix: its statement, and a line for each part of its range."""
    axes = achieved.axes
    free = sum(axis.varies for axis in axes)
    if form in ("linear", "root-sum-square") and not free:
        raise Invalid("A formula needs a range.", "Add 'range: {name: {from: …, to: …}}'.")
    if form == "graph" and not 1 <= free <= 2:
        raise Invalid(
            "A graph needs a range of one or two quantities.", "Give 'range: {name: {from: …, to: …}}'."
        )
    boxes = [whole(axes)] if form in ("value", "graph") else parts(axes)
    if not declared:
        lines = tuple(_part(achieved, box, form, None) for box in boxes)
    elif len(declared.parts) > 1:
        lines = tuple(_part(achieved, box, form, claim) for box, claim in declared.parts)
    else:
        _, only_claim = declared.parts[0]
        lines = tuple(_part(achieved, box, form, only_claim) for box in boxes)
    if declared:
        return declared, lines
    if form == "graph":
        return achieved, lines
    return Ranges(tuple((line.box, line.computed) for line in lines if line.computed)), lines


def as_matrix(
    achieved: Achieved, table: PointTable | None, declared: Statement | None
) -> tuple[Statement, ScopeLine, Cells]:
    """A CMC as a matrix: its statement, its one line, and its cells."""
    axes = achieved.axes
    shape = [len(axis.marks) for axis in axes]
    if not table and (not 1 <= sum(axis.varies for axis in axes) <= 2 or np.prod(shape) > MOST_CELLS):
        raise Invalid(
            f"A matrix has one or two axes, and at most {MOST_CELLS} cells.",
            "List their points under 'range', as in {p: [1 bar, 5 bar, 9 bar]}.",
        )
    filled = table.filled if table else np.full(shape, True)
    mesh = np.meshgrid(*(axis.unit.to_si(np.array(axis.marks)) for axis in axes), indexing="ij")
    inputs = {variable: x[filled] for variable, x in table.inputs.items()} if table else {}
    samples = achieved.sample(
        {axis.name: x[filled] for axis, x in zip(axes, mesh, strict=True)}, inputs, thoroughly=True
    )
    cells = Cells(np.full(shape, np.nan), np.full(shape, np.nan), table.inputs if table else {})
    cells.achieved[filled] = achieved.stated(samples)
    largest = samples.only(int(np.argmax(cells.achieved[filled])))
    _require_finite(achieved, largest)
    printed = np.vectorize(lambda x: x if np.isnan(x) else float(rounded_up(x)))
    statement = declared or Matrix(axes, printed(cells.achieved), achieved.one)
    if declared:
        cells.declared[filled] = achieved.stated(samples, declared.at(samples.points, samples.result))
    closest = samples.only(int(np.nanargmax(need(achieved, statement, samples))))
    if not inputs:  # with inputs from a table, the budget is known at its points alone
        closest = _between(achieved, statement, closest)
    line = ScopeLine(
        whole(axes),
        largest=_checked(achieved, statement, largest),
        closest=_checked(achieved, statement, closest),
    )
    return statement, line, cells


def _between(achieved: Achieved, statement: Statement, known: Samples) -> Samples:
    """Where the budget is largest beside a matrix. Near empty cells the model may have no value."""

    def confine(points: Points) -> Points:
        ones = np.ones(max(map(len, points.values())))
        anywhere = ResultAt(achieved.reader, ones, dict.fromkeys(known.result.values, ones))
        outside = np.isnan(statement.at(points, anywhere))
        return {name: np.where(outside, known.points[name], x) for name, x in points.items()}

    return Search(achieved, whole(achieved.axes), confine).largest(partial(need, achieved, statement))


def curves(achieved: Achieved, statement: Statement, graph: bool) -> tuple[CmcCurve, ...]:
    """The curves of a chart. A graph has one for every mark of its second quantity; other forms for its ends."""
    box = whole(achieved.axes)
    free = [axis for axis in achieved.axes if axis.varies]
    if not 1 <= len(free) <= 2:
        return ()
    along = free[0]
    grid = spread(box[achieved.axes.index(along)], 24 if achieved.slow else 100)
    x: Array = np.union1d(grid, _beside_steps(statement, along))
    others = [axis for axis in achieved.axes if axis is not along]
    if graph and len(free[-1].marks) > 2 * _CURVES and len(free) == 2:
        raise Invalid(f"A graph has at most {2 * _CURVES} curves.", f"List fewer values of '{free[1].name}'.")
    marks = []
    for axis in others:
        shows_all = graph or len(axis.marks) <= _CURVES
        marks.append(axis.marks if shows_all else (axis.marks[0], axis.marks[-1]))
    found = []
    for fixed in product(*marks):
        at = {axis.name: number for axis, number in zip(others, fixed, strict=True)}
        numbers = [x if axis is along else np.array([at[axis.name]]) for axis in achieved.axes]
        samples = achieved.sample(on_grids(box, [numbers]))
        stated = statement.at(samples.points, samples.result)
        found.append(CmcCurve(at, x, achieved.stated(samples), achieved.stated(samples, stated)))
    return tuple(found)


def _beside_steps(statement: Statement, along: RangeAxis) -> list[float]:
    """The end of each part of the range, and a point just after it, so that a chart shows the step."""
    if not isinstance(statement, Ranges):
        return []
    nudge = 1e-9 * (along.marks[-1] - along.marks[0])
    places = []
    for box, _ in statement.parts:
        for interval in box:
            if interval.axis is along:
                places += [interval.high, interval.high + nudge]
    return [place for place in places if place <= along.marks[-1]]
