"""A dossier's unrounded results, as results.json holds them."""

from uncdoc.assessment.dossier import Dossier
from uncdoc.assessment.json_values import Json, strict
from uncdoc.errors import Finding
from uncdoc.evaluation.inputs.curves import Curve
from uncdoc.evaluation.inputs.fits import fitted_coefficients
from uncdoc.evaluation.inputs.input import Input
from uncdoc.evaluation.points.sweep import Sweep
from uncdoc.evaluation.results import BudgetResult, Result
from uncdoc.expression.tree import Array
from uncdoc.gum.monte_carlo import Simulation
from uncdoc.gum.propagation import covariance

RESULTS_FORMAT = 1


def results_json(dossier: Dossier) -> Json:
    """The budgets, sections, verdicts and findings, with only such values as JSON allows."""
    results: Json = {
        "format": RESULTS_FORMAT,
        "budgets": {name: _budget(budget) for name, budget in dossier.evaluation.budgets.items()},
    }
    for section in dossier.sections:
        results |= section.as_json()
    results["verdicts"] = {}
    for name, verdict in dossier.verdicts.items():
        codes = {finding.code for finding in dossier.doubts(name).values()}
        results["verdicts"][name] = {"outcome": verdict.outcome, "doubts": sorted(codes)}
    results["findings"] = [_finding(finding) for finding in dossier.findings]
    converted: Json = strict(results)
    return converted


def _finding(finding: Finding) -> Json:
    return {
        "code": finding.code,
        "where": str(finding.where),
        "message": finding.message,
        "subject": finding.subject,
        "accepted": finding.accepted or None,
    }


def _budget(evaluated: BudgetResult) -> Json:
    budget = evaluated.budget
    entry: Json = {
        "title": budget.title,
        "inputs": {name: _input(item, evaluated.state.values[name]) for name, item in budget.inputs.items()},
        "outputs": {name: _output(result, evaluated.sweep) for name, result in evaluated.outputs.items()},
        "correlations": _correlations(evaluated),
    }
    if budget.curves:
        entry["fits"] = {name: _curve(curve) for name, curve in budget.curves.items()}
    return entry


def _correlations(evaluated: BudgetResult) -> list[Json]:
    entries = []
    for (first, second), r in evaluated.correlations.items():
        u_first = evaluated.outputs[first].propagated.u
        u_second = evaluated.outputs[second].propagated.u
        entries.append({"between": [first, second], "r": r, "covariance": (r or 0.0) * u_first * u_second})
    return entries


def _input(item: Input, value: Array) -> Json:
    entry: Json = {"value": item.unit.from_si(value), "unit": item.unit.text}
    if item.readings and (anova := item.readings.anova):
        keys = ("groups", "size", "s_within", "s_between", "F", "F_95", "u_pooled", "dof_pooled")
        entry["anova"] = {key: getattr(anova, key) for key in keys} | {"sizes": list(anova.sizes)}
    return entry


def _curve(curve: Curve) -> Json:
    fit = curve.fit
    coefficients = fitted_coefficients(curve)
    estimates = {}
    matrix = []
    for own in coefficients:
        unit = own.unit
        estimates[own.name] = {"value": unit.from_si(own.value), "u": own.u / unit.factor, "unit": unit.text}
        row = []
        for other in coefficients:
            row.append(float(covariance(own.errors, other.errors, {})) / unit.factor / other.unit.factor)
        matrix.append(row)
    return {
        "points": fit.count,
        "dof": fit.dof,
        "s": None if fit.is_weighted else fit.s / curve.unit.factor,
        "chi_squared": fit.chi_squared,
        "coefficients": estimates,
        "covariance": matrix,
    }


def _output(result: Result, sweep: Sweep | None) -> Json:
    entry: Json = {
        "value": result.value,
        "unit": result.unit.text,
        "u": result.u,
        "dof": result.dof,
        "k": result.k,
        "U": result.U,
        "U_relative": result.relative,
        "probability": result.probability,
        "method": result.method,
        "statement": result.statement,
        "sensitivities": dict(result.sensitivities),
        "contributions": [
            {
                "input": row.input,
                "component": row.component.name,
                "u": row.u,
                "contribution": row.contribution,
                "dof": row.dof,
                "share": row.share,
                "source": row.component.source or None,
            }
            for row in result.contributions
        ],
        "covariances": [
            {"between": row.inputs, "r": row.r, "variance": row.variance, "share": row.share}
            for row in result.covariances
        ],
    }
    if result.interval:
        entry["interval"] = result.interval
    if sweep:
        entry["sweep"] = _sweep(sweep, result.output.name)
    if result.simulation:
        entry["monte_carlo"] = _simulation(result.simulation) | {"notes": result.simulation_notes}
    return entry


def _sweep(sweep: Sweep, output: str) -> list[Json]:
    found = sweep.outputs[output]
    columns = {"value": found.value, "u": found.u, "k": found.k, "U": found.U, "U_relative": found.relative}
    points = zip(*(numbers.tolist() for numbers in sweep.at.values()), strict=True)
    rows = zip(*(numbers.tolist() for numbers in columns.values()), strict=True)
    return [
        {"at": dict(zip(sweep.at, point, strict=True)), **dict(zip(columns, row, strict=True))}
        for point, row in zip(points, rows, strict=True)
    ]


def _simulation(simulation: Simulation) -> Json:
    keys = ("trials", "failed", "probability", "mean", "u", "symmetric", "shortest", "tolerance", "validated")
    return {key: getattr(simulation, key) for key in keys}
