"""From the runs to the certificate's points."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from uncdoc.amounts.questions import Usage, amount_findings
from uncdoc.assessment.calibration import floor
from uncdoc.assessment.calibration.averaging import (
    Averager,
    PointMeans,
    budget_errors,
    pooled_amount,
    repeatabilities,
    with_repeatability,
)
from uncdoc.assessment.calibration.content import content_findings
from uncdoc.assessment.calibration.grouping import Groups, gap_between_clusters, group_runs, printed_places
from uncdoc.assessment.calibration.grouping_findings import grouping_findings
from uncdoc.assessment.calibration.limits import Limits
from uncdoc.assessment.calibration.listed_points import ListedPoint, listed_at, listed_points
from uncdoc.assessment.calibration.missing_points import missing_point_findings
from uncdoc.assessment.calibration.outlying_runs import outlying_run_findings
from uncdoc.assessment.calibration.point_findings import (
    indication_findings,
    point_findings,
    unlike_run_findings,
)
from uncdoc.assessment.calibration.prefixes import row_unit
from uncdoc.assessment.calibration.process import Process
from uncdoc.assessment.calibration.quantities import find_quantity, is_reference, values_of
from uncdoc.assessment.calibration.results import (
    CALIBRATION,
    Abscissa,
    Certificate,
    CertifiedPart,
    CertifiedPoint,
    Span,
    Uncertainty,
)
from uncdoc.assessment.calibration.runs import Runs, read_runs
from uncdoc.assessment.calibration.standards import with_standards
from uncdoc.assessment.cmc import Capabilities
from uncdoc.assessment.cmc.capability import Capability
from uncdoc.assessment.cmc.claims import ResultAt
from uncdoc.errors import Finding, Invalid, Problems, ProjectError, located, refusal
from uncdoc.evaluation.engine import Engine
from uncdoc.evaluation.estimates import Estimates
from uncdoc.evaluation.measurands import ChainValues, measurand_of
from uncdoc.evaluation.outputs import Output
from uncdoc.evaluation.points.operating import OperatingPoints, Purpose, Undefined
from uncdoc.evaluation.result_reader import result_reader
from uncdoc.evaluation.state import State, errors_at
from uncdoc.expression.tree import Array
from uncdoc.findings.entry import Occasion
from uncdoc.gum.convolution import independent_parts
from uncdoc.gum.coverage import DEFAULT_PROBABILITY, coverage_probability
from uncdoc.gum.model import Values
from uncdoc.gum.propagation import standard_uncertainty
from uncdoc.gum.rounding import significant
from uncdoc.gum.sources import Correlations, Errors
from uncdoc.project.spec.budget import CoverageSpec
from uncdoc.project.spec.calibration import CalibrationSpec, PartSpec

_ONE_SIGMA = 0.6827  # the coverage probability of k = 1


@dataclass(frozen=True)
class _Measured:
    """The runs, put through the budget and grouped into points."""

    engine: Engine
    output: Output
    runs: Runs
    states: Mapping[str, State]
    as_set: Mapping[str, Values]  # every value before any certificate corrects it
    abscissa: Abscissa | None
    listed: list[ListedPoint]
    groups: Groups
    averager: Averager
    result: ResultAt  # at each point


def certify(
    spec: CalibrationSpec, engine: Engine, capabilities: Capabilities
) -> tuple[Certificate, tuple[Finding, ...]]:
    """The certificate and its findings. The problems of all its parts are raised together."""
    problems = Problems()
    parts: list[CertifiedPart] = []
    findings: list[Finding] = []
    for name, own in spec.each_part.items():
        with problems.at(own.where):
            _require_one_kind(spec, own)
            part, found = _certified_part(name, own, engine, capabilities)
            parts.append(part)
            findings += found
    if len(parts) < len(spec.each_part):  # perhaps for a fault that was reported elsewhere
        raise ProjectError(problems.found)
    certificate = Certificate(spec, tuple(parts))
    findings += content_findings(engine.project.spec, certificate, is_job=bool(engine.project.folder.job))
    return certificate, tuple(findings)


def _require_one_kind(spec: CalibrationSpec, part: PartSpec) -> None:
    first = spec.part_with(part.output)
    if first and first.kind != part.kind:
        cause = f"Two parts take {part.output} as different kinds: {first.kind} and {part.kind}."
        raise refusal(part.at("kind"), cause, "Give both the same 'kind'.")


def _certified_part(
    part_id: str, spec: PartSpec, engine: Engine, capabilities: Capabilities
) -> tuple[CertifiedPart, tuple[Finding, ...]]:
    """One table of results: its runs averaged, raised to the CMC, and judged against the limits."""
    with located(spec.at("output")):
        output = _output(spec, engine)
    occasion = Occasion("In the runs", CALIBRATION)
    operating = OperatingPoints(engine, [output], Purpose.RUNS, occasion, spec.runs.at("columns"))
    measured = _measured(part_id, spec, operating, output)
    abscissa = measured.abscissa
    runs = measured.runs
    with located(spec.at("show")):
        shown = tuple(find_quantity(engine, output.budget, name) for name in spec.show)
    points = _with_shown(_points(part_id, spec, measured), shown, measured)
    with located(spec.at("cmc")):
        scope = floor.applicable(spec, engine, capabilities)
        if scope is not None:
            points = _within_scope(points, scope, measured)
    ranges = [point.range for point in points if point.range]
    limits = None
    if spec.conformity:
        limits = Limits(spec.conformity, output, measured.result, abscissa, ranges)
        points = [limits.judge(index, point) for index, point in enumerate(points)]
    process = None
    if spec.conformity and spec.conformity.process:
        process = Process(spec.conformity.process, output, measured.result)
        points = [process.assess(index, point, spec.conformity) for index, point in enumerate(points)]
    if abscissa and is_reference(engine, measurand_of(engine, output, spec), abscissa):
        abscissa = replace(abscissa, is_reference=True)
    part = CertifiedPart(
        id=part_id,
        spec=spec,
        output=output,
        abscissa=abscissa,
        points=tuple(points),
        excluded=runs.excluded,
        spans=_spans(runs),
        standards=_standards(engine, measured.states),
        capabilities=tuple(cmc.id for cmc in scope or ()),
        limits=limits.curve(points) if limits else (),
        shown=shown,
    )
    members = measured.averager.members
    findings = [
        *point_findings(part),
        *grouping_findings(part, measured.listed),
        *missing_point_findings(part, measured.listed),
        *unlike_run_findings(engine, part, runs, members),
        *indication_findings(engine, part, runs, members),
        *outlying_run_findings(part, runs, members),
    ]
    if limits:
        findings += limits.findings(points)
    if process:
        findings += process.findings(engine.project)
    findings += _pooled_findings(spec, measured)
    findings += operating.findings
    return part, tuple(findings)


def _output(spec: PartSpec, engine: Engine) -> Output:
    """The result that the part states, if its budget suits a certificate."""
    output = engine.output(spec.output)
    if engine.budget(output.budget).spec.method == "monte-carlo":
        raise Invalid(
            "A budget that is stated by Monte Carlo cannot be evaluated for each run.",
            "Write 'method: second-order' in it, or remove 'method'.",
        )
    coverage = engine.budget(output.budget).coverage
    if (coverage.k or 1) < 1 or (coverage.probability or 1) < _ONE_SIGMA:
        raise Invalid(
            "A certificate cannot state less than a standard uncertainty.", "Remove the budget's 'coverage'."
        )
    if output.declared and output.declared != spec.kind:
        raise Invalid(
            f"Its budget declares '{output.name}' as 'kind: {output.declared}', and here it is taken as {spec.kind}.",
            f"Write 'kind: {output.declared}' here too.",
        )
    if spec.kind != "value" and output.unit.offset:
        raise Invalid(
            f"'{output.name}' is a point on the scale {output.unit.text}, so it is no {spec.kind}.",
            "Add 'kind: value', or name the difference from the reference.",
        )
    if spec.kind == "value" and spec.conformity and any(limit.max_error for limit in spec.conformity.limits):
        raise refusal(
            spec.conformity.at("limits"),
            f"'{output.name}' is a value, not an error, so a limit either way has no centre.",
            "Give 'lower' and 'upper'.",
        )
    return output


def _measured(part_id: str, spec: PartSpec, operating: OperatingPoints, output: Output) -> _Measured:
    engine = operating.engine
    problems = Problems()
    abscissa = None
    with problems.at(spec.at("against")):
        abscissa = find_quantity(engine, output.budget, spec.against) if spec.against else None
    with problems.at(spec.at("runs")):
        runs = read_runs(operating, spec.runs, abscissa)
    problems.raise_any()
    if runs.standards:
        engine = operating.engine = with_standards(engine, output.budget, runs.standards)
    try:
        states = operating.states(runs.values)
    except Undefined as fault:
        cause = f"This run cannot be evaluated ({fault.problem.where}). {fault.problem.cause}"
        raise ProjectError([replace(fault.problem, where=runs.where(fault.index), cause=cause)]) from None
    as_set = engine.values_at(output.budget, runs.as_set, corrected=False)
    listed = listed_points(engine.project.planned.get(part_id, ()), abscissa, runs.ranges)
    at = _per_run(engine, abscissa, _values(states), runs) if abscissa else None
    nominal = []
    if abscissa and listed:
        nominal = _nominal(listed, _per_run(engine, abscissa, as_set, runs), runs)
    groups = group_runs(runs, spec.runs, abscissa, at, nominal)
    averager = Averager(groups.values())
    result = ResultAt(
        result_reader(engine, measurand_of(engine, output, spec)),
        averager.mean(states[output.budget].value(output.name)),
        PointMeans(ChainValues(states, output.budget), averager),
    )
    return _Measured(
        engine=engine,
        output=output,
        runs=runs,
        states=states,
        as_set=as_set,
        abscissa=abscissa,
        listed=listed,
        groups=groups,
        averager=averager,
        result=result,
    )


def _nominal(listed: list[ListedPoint], set_at: Array, runs: Runs) -> list[float | None]:
    """For each run, the value of the listed point that it counts for, if there is one."""
    found = []
    for run, at in enumerate(set_at.tolist()):
        point = listed_at(listed, at, runs.ranges[run] if runs.ranges else None)
        found.append(point.place.at if point else None)
    return found


def _values(states: Mapping[str, State]) -> dict[str, Values]:
    return {name: state.values for name, state in states.items()}


def _per_run(engine: Engine, quantity: Abscissa, values: Mapping[str, Values], runs: Runs) -> Array:
    """A quantity's value in each run, in its own unit and without the noise of converting through SI."""
    numbers = np.broadcast_to(quantity.unit.from_si(values_of(engine, quantity, values)), len(runs))
    # An offset, as that of °C, leaves its noise at a fixed decimal. Rounding to 200 decimals changes nothing.
    rounded = np.round(numbers, 11 if quantity.unit.offset else 200)
    return np.array([float(f"{x:.12g}") for x in rounded.tolist()])


def _points(part_id: str, spec: PartSpec, measured: _Measured) -> list[CertifiedPoint]:
    """The mean of each point's runs, with its uncertainty as the budget gives it."""
    engine = measured.engine
    output = measured.output
    runs = measured.runs
    averager = measured.averager
    state = measured.states[output.budget]
    each = np.broadcast_to(output.unit.from_si(state.value(output.name)), len(runs))
    values = [each[members] for members in averager.members]
    stages = [stage for stage, _ in measured.groups]
    from_series = runs.gives_repeatability
    scatter = repeatabilities(values, stages, measured.result, spec.pooled, from_series=from_series)
    errors, correlations = budget_errors(engine, measured.states, output, runs.values, averager)
    found, all_errors = with_repeatability(state, output, errors, correlations, scatter, averager)
    u_budget = np.broadcast_to(standard_uncertainty(errors, correlations) / output.unit.factor, len(values))
    points = []
    for index, ((stage, label), members) in enumerate(measured.groups.items()):
        uncertainty = _uncertainty(found, all_errors, correlations, index, state.budget.coverage)
        points.append(
            CertifiedPoint(
                label=label,
                stage=stage,
                where=runs.where(members[0]),
                lines=tuple(runs.where(run).line for run in members),
                runs=tuple(values[index].tolist()),
                at=None,
                set_at=None,
                printed_at=None,
                spread=0.0,
                gap=0.0,
                value=float(found.value[index]),
                s=None if scatter[index].origin in ("nowhere", "series") else scatter[index].s,
                s_from=scatter[index].origin,
                u_budget=float(u_budget[index]),
                evaluated=uncertainty,
                stated=uncertainty,
                printed_U=significant(uncertainty.U, 2, state.budget.round_up),
                part=part_id,
                range=runs.ranges[members[0]] if runs.ranges else None,
                standards=runs.standards_of(members),
            )
        )
    placed = zip(_placed(points, spec, measured), averager.members, strict=True)
    return [
        replace(point, row_unit=row_unit(spec, runs, measured.abscissa, point, members[0]))
        for point, members in placed
    ]


def _uncertainty(
    found: Estimates, errors: Errors, correlations: Correlations, index: int, coverage: CoverageSpec
) -> Uncertainty:
    u = float(found.u[index])
    dof = float(found.dof[index])
    k = float(found.k[index])
    probability = coverage.probability or DEFAULT_PROBABILITY
    if coverage.k:
        probability = coverage_probability(k, dof)
    shapes = []
    if coverage.distribution == "output":
        links = {source: errors_at(row, index) for source, row in correlations.items()}
        shapes = independent_parts(errors_at(errors, index), links) or []
    in_unit = tuple((source, error / found.unit.factor) for source, error in shapes)
    return Uncertainty(u=u, dof=dof, k=k, U=k * u, probability=probability, shapes=in_unit)


def _placed(points: list[CertifiedPoint], spec: PartSpec, measured: _Measured) -> list[CertifiedPoint]:
    """The points with their places along the abscissa."""
    if not (abscissa := measured.abscissa):
        return points
    averager = measured.averager
    at = _per_run(measured.engine, abscissa, _values(measured.states), measured.runs)
    means = averager.mean(at).tolist()
    as_set = averager.mean(_per_run(measured.engine, abscissa, measured.as_set, measured.runs)).tolist()
    by_point = [at[members] for members in averager.members]
    printed = printed_places(by_point, spec.kind)
    return [
        replace(
            point,
            at=means[i],
            set_at=as_set[i],
            printed_at=printed[i],
            spread=float(np.ptp(by_point[i])),
            gap=gap_between_clusters(by_point[i]),
        )
        for i, point in enumerate(points)
    ]


def _with_shown(
    points: list[CertifiedPoint], shown: tuple[Abscissa, ...], measured: _Measured
) -> list[CertifiedPoint]:
    values = _values(measured.states)
    means = []
    for quantity in shown:
        per_run = _per_run(measured.engine, quantity, values, measured.runs)
        means.append(measured.averager.mean(per_run).tolist())
    with_means = []
    for index, point in enumerate(points):
        with_means.append(replace(point, shown=tuple(mean[index] for mean in means)))
    return with_means


def _within_scope(
    points: list[CertifiedPoint], scope: list[Capability], measured: _Measured
) -> list[CertifiedPoint]:
    """The points with U raised to the largest CMC that covers each."""
    engine = measured.engine
    output = measured.output
    largest = np.full(len(points), np.nan)
    for cmc in scope:
        own = floor.capability_at(cmc, engine, measured.as_set, output, measured.result, measured.averager)
        largest = np.fmax(largest, own)
    coverage = engine.budget(output.budget).coverage
    return [floor.floored(point, cmc, coverage) for point, cmc in zip(points, largest.tolist(), strict=True)]


def _pooled_findings(spec: PartSpec, measured: _Measured) -> Iterator[Finding]:
    if spec.pooled:
        result = measured.result
        amount = pooled_amount(spec.pooled, result.reader)
        values = {name: result.values[name][-1] for name in amount.other_names}
        usage = Usage(amount, f"The pooled s '{amount.text}'", float(result.value[-1]), values)
        yield from amount_findings(usage, spec.pooled.at("s"), CALIBRATION, measured.output.id)


def _spans(runs: Runs) -> tuple[Span, ...]:
    spans = []
    for variable, values in runs.values.items():
        if variable in runs.derived:
            continue
        low, high = variable.unit.from_si(float(values.min())), variable.unit.from_si(float(values.max()))
        spans.append(Span(variable.name, variable.description, variable.unit, low=low, high=high))
    return tuple(spans)


def _standards(engine: Engine, states: Mapping[str, State]) -> tuple[str, ...]:
    """The ids of the certificates that the chain of budgets cites."""
    cited = []
    for state in states.values():
        budget = state.budget
        cited += [constant.source for constant in budget.spec.constants.values()]
        for item in budget.inputs.values():
            cited += [item.spec.source, *(term.component.source for term in item.terms)]
    return tuple(name for name in dict.fromkeys(cited) if name in engine.project.certificates)
