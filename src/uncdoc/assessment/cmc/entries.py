"""An entry of `cmc` to a `Capability`."""

from dataclasses import replace

import numpy as np

from uncdoc.amounts.grammar import Said
from uncdoc.assessment.cmc.achieved import Achieved
from uncdoc.assessment.cmc.axes import RangeAxis, read_axes, whole
from uncdoc.assessment.cmc.capability import Capability, Cells, CmcCurve, ScopeLine
from uncdoc.assessment.cmc.computed import as_matrix, curves, in_parts
from uncdoc.assessment.cmc.covered import covered_findings
from uncdoc.assessment.cmc.declared import measure, measure_of, read_declared
from uncdoc.assessment.cmc.device import Device, best_device
from uncdoc.assessment.cmc.findings import entry_findings
from uncdoc.assessment.cmc.points import PointTable, read_points
from uncdoc.assessment.cmc.statements import Matrix, Ranges, Statement
from uncdoc.assessment.cmc.weighing import weigh
from uncdoc.assessment.comparisons import Comparisons
from uncdoc.assessment.compliance.targets import NONE_BY_TRIALS
from uncdoc.errors import Finding, Invalid, Problems, located, refusal
from uncdoc.evaluation.checks.estimates import not_yet_known
from uncdoc.evaluation.engine import Variable
from uncdoc.evaluation.measurands import measurand_of
from uncdoc.evaluation.points.operating import OperatingPoints, Purpose
from uncdoc.evaluation.result_reader import result_reader
from uncdoc.evaluation.results import Evaluation
from uncdoc.expression.tree import Array
from uncdoc.findings.entry import Occasion, Part
from uncdoc.project.spec.cmc import CmcSpec, Form


def assess_entry(
    name: str, spec: CmcSpec, evaluation: Evaluation, comparisons: Comparisons
) -> tuple[Capability, list[Finding]]:
    """One CMC with its evidence weighed, and the findings about it."""
    if spec.output:
        capability, findings = _computed(name, spec, evaluation)
    else:
        capability = _declared_only(name, spec, evaluation)
        findings = []
    problems = Problems()
    evidence = []
    for cited in spec.evidence:
        with problems.at(cited.where):
            evidence.append(weigh(cited, capability, comparisons))
    below: list[Finding] = []
    for covered in spec.covers:
        with problems.at(covered.where):
            below += covered_findings(capability, covered, evaluation)
    problems.raise_any()
    capability = replace(capability, evidence=tuple(evidence))
    findings = not_yet_known(findings, evaluation.findings)
    return capability, [*entry_findings(capability, evaluation.engine.project), *below, *findings]


def _declared_only(name: str, spec: CmcSpec, evaluation: Evaluation) -> Capability:
    if spec.points:
        table = read_points(spec.points, evaluation.engine.project.folder, None)
        assert table.declared is not None
        one = measure(table.unit, None)
        cells = Cells(np.full(table.declared.shape, np.nan), table.declared)
        matrix = Matrix(table.axes, table.declared, one)
        parts: tuple[ScopeLine, ...] = (ScopeLine(whole(table.axes)),)
        return Capability(
            name, spec, form="matrix", axes=table.axes, statement=matrix, parts=parts, one=one, cells=cells
        )
    axes = read_axes(spec, None)
    declared = read_declared(spec, axes, None)
    assert declared
    parts = tuple(ScopeLine(box, claim) for box, claim in declared.parts)
    form: Form = "ranges" if len(parts) > 1 else "value"
    return Capability(name, spec, form=form, axes=axes, statement=declared, parts=parts)


def _computed(name: str, spec: CmcSpec, evaluation: Evaluation) -> tuple[Capability, list[Finding]]:
    achieved, table, declared = _read(name, spec, evaluation)
    axes = achieved.axes
    one = achieved.one
    form = _form(spec, achieved.axes)
    ranges = declared if isinstance(declared, Ranges) else None
    cells = None
    drawn: tuple[CmcCurve, ...] = ()
    with located(spec.at("form")):
        if form == "matrix":
            statement, part, cells = as_matrix(achieved, table, declared)
            if ranges and len(ranges.parts) == 1:
                part = replace(part, declared=ranges.parts[0][1])
            parts: tuple[ScopeLine, ...] = (part,)
        else:
            statement, parts = in_parts(achieved, form, ranges)
            drawn = curves(achieved, statement, form == "graph")
    capability = Capability(
        name,
        spec,
        form=form,
        axes=axes,
        statement=statement,
        parts=tuple(_with_targets(line, achieved, statement, table) for line in parts),
        one=one,
        achieved=achieved,
        cells=cells,
        curves=drawn,
    )
    return capability, list(achieved.operating.findings)


def _with_targets(
    line: ScopeLine, achieved: Achieved, statement: Statement, table: PointTable | None
) -> ScopeLine:
    """The line with what it would take to support the CMC, where the budget does not."""
    worst = line.closest
    if not (worst and worst.exceeds):
        return line
    if achieved.by_trials:
        return replace(line, targets_note=NONE_BY_TRIALS)
    inputs: dict[Variable, Array] = {}
    if table and table.inputs:
        distances = [np.abs(np.array(axis.marks) - worst.at[axis.name]) for axis in achieved.axes]
        cell = tuple(int(np.argmin(along)) for along in distances)
        inputs = {variable: np.array([x[cell]]) for variable, x in table.inputs.items()}
    limit = float(statement.at(worst.sample.points, worst.sample.result)[0])
    return replace(line, targets=achieved.targets(worst.sample, inputs, limit))


def _read(
    name: str, spec: CmcSpec, evaluation: Evaluation
) -> tuple[Achieved, PointTable | None, Statement | None]:
    """The entry's budget, its table of points and its claim, with every problem of any of them."""
    engine = evaluation.engine
    problems = Problems()
    with located(spec.at("output")):
        result = evaluation.result(spec.output)
    reader = result_reader(engine, measurand_of(engine, result.output))
    device = Device(engine)
    table = None
    axes: tuple[RangeAxis, ...] = ()
    ranges = None
    with problems.at(spec.at("best_device")):
        device = best_device(spec.best_device, engine, result.output.budget)
    occasion = Occasion("Within the range of a CMC", Part.CMC.named(name))
    operating = OperatingPoints(device.engine, [result.output], Purpose.CMC, occasion, spec.where)
    for variable, value in device.values.items():
        operating.number(value, variable, f"The value {value.text}", spec.at("best_device", "set"))
    with problems.at(spec.where):
        table = read_points(spec.points, engine.project.folder, operating) if spec.points else None
        axes = table.axes if table else read_axes(spec, operating)
        ranges = read_declared(spec, axes, reader)
    problems.raise_any()
    _require_apart(spec, device, axes, table)
    declared: Statement | None = ranges
    claims = [claim for _, claim in ranges.parts] if ranges else []
    with located(spec.at("unit" if spec.unit else "points")):
        one = measure_of(spec, ranges, reader)
        if table and table.declared is not None:
            said = Said((spec.points and spec.points.shares) or "")
            of_cells = measure(table.unit, reader, said)
            claims.append(of_cells)
            declared = Matrix(axes, table.declared, of_cells)
            if not spec.unit:
                one = of_cells
    achieved = Achieved(
        device=device, operating=operating, result=result, reader=reader, axes=axes, one=one, claims=claims
    )
    return achieved, table, declared


def _form(spec: CmcSpec, axes: tuple[RangeAxis, ...]) -> Form:
    if spec.form == "value" and len(spec.declared) > 1:
        raise Invalid("The CMC is declared in parts, so it is not one value.", "Remove 'form'.")
    if spec.points:
        return "matrix"
    if spec.form:
        return spec.form
    has_parts = len(spec.declared) > 1 or any(len(axis.marks) > 2 for axis in axes)
    return "ranges" if has_parts else "value"


def _require_apart(
    spec: CmcSpec, device: Device, axes: tuple[RangeAxis, ...], table: PointTable | None
) -> None:
    """Refuse a quantity that is both set for the best device and varied over the range."""
    for variable in (*(axis.variable for axis in axes), *(table.inputs if table else ())):
        if variable and variable in device.values:
            raise refusal(
                spec.at("best_device", "set"),
                f"'{variable.name}' is set for the best device, and varies over the CMC's range.",
                "Remove it from one of them.",
            )
