"""Evaluate the shipped examples as any project is, and compare them with what is expected."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

import yaml

from uncdoc.assessment.dossier import Dossier, assess
from uncdoc.errors import Problems
from uncdoc.evaluation.evaluate import evaluate_project
from uncdoc.evaluation.results import BudgetResult
from uncdoc.expression.units import Unit
from uncdoc.project.load import load_project
from uncdoc.report import figures
from uncdoc.report.plain_text import columns

EXAMPLES = Path(__file__).with_name("examples")
DECISIONS = Path(__file__).with_name("decisions")  # examples that need a requirement or a certificate
EXPECTED = Path(__file__).with_name("expected.yaml")

_LABELS = {
    "dof": "degrees of freedom",
    "c": "sensitivity to",
    "r": "correlation with",
    "mean": "Monte Carlo mean",
    "deviation": "Monte Carlo u",
    "low": "symmetric interval, low end",
    "high": "symmetric interval, high end",
    "shortest low": "shortest interval, low end",
    "shortest high": "shortest interval, high end",
    "stated low": "stated interval, low end",
    "stated high": "stated interval, high end",
    "chi": "χ² of",
    "F": "F of",
    "needed": "largest u of",
    "validated": "first order validated",
}
_VERDICTS = {True: "yes", False: "no", None: "undecided"}
_WITHOUT_UNIT = ("dof", "k", "r", "chi", "F", "false")  # by the first word of a figure's name


class _Expected(NamedTuple):
    """One row under `figures` in expected.yaml."""

    output: str
    figure: str  # such as 'u', or 'c' and the name of an input
    basis: str
    value: str
    tolerance: str = ""


@dataclass(frozen=True)
class Check:
    """One figure against its expected value. Its numbers are text, so that they keep their digits."""

    output: str
    figure: str
    unit: str
    basis: str  # where the expected figure comes from
    expected: str
    computed: str
    tolerance: str
    passed: bool


@dataclass(frozen=True)
class Case:
    """One published example, with a check of each of its figures."""

    budget: str
    title: str
    document: str
    covers: str
    note: str
    checks: tuple[Check, ...]

    @property
    def misses(self) -> int:
        """How many of its figures are outside their tolerance."""
        return sum(not check.passed for check in self.checks)


def run_cases() -> tuple[Case, ...]:
    """Every shipped example, evaluated without a cache and checked."""
    entries = yaml.load(EXPECTED.read_bytes(), yaml.BaseLoader)
    dossiers = {}  # by the name of each budget in them
    for folder in (EXAMPLES, DECISIONS):
        dossier = _assessed(folder)
        dossiers.update(dict.fromkeys(dossier.evaluation.budgets, dossier))
    cases = []
    for name, entry in entries.items():
        evaluated = dossiers[name].evaluation.budgets[name]
        others = _other_figures(dossiers[name], evaluated)
        checks = tuple(_check(evaluated, others, _Expected(*row)) for row in entry["figures"])
        case = Case(
            budget=name,
            title=evaluated.budget.title,
            document=entry["document"],
            covers=entry["covers"],
            note=entry.get("note", ""),
            checks=checks,
        )
        cases.append(case)
    return tuple(cases)


def _assessed(folder: Path) -> Dossier:
    problems = Problems()
    project = load_project(folder, problems)
    evaluation = evaluate_project(project, problems)
    problems.raise_any()
    dossier = assess(project, evaluation, problems)
    problems.raise_any()
    return dossier


def _other_figures(dossier: Dossier, evaluated: BudgetResult) -> dict[str, float]:
    """The figures of a budget that are no result's own: of its curves and groups, and of decisions on it."""
    budget = evaluated.budget
    found = {f"chi {name}": curve.fit.chi_squared for name, curve in budget.curves.items()}
    for name, item in budget.inputs.items():
        if item.readings and item.readings.anova:
            found[f"F {name}"] = item.readings.anova.F
    for judged in dossier.compliance.requirements:
        found |= {f"needed {target.origin.input}": target.needed for target in judged.targets}
    certificate = dossier.calibration.certificate
    points = certificate.points if certificate else ()
    for point in points:
        risks = point.decision.global_risks if point.decision else None
        if risks:
            found |= {"false acceptance": risks.false_acceptance, "false rejection": risks.false_rejection}
    return {name: figure for name, figure in found.items() if figure is not None}


def _check(evaluated: BudgetResult, others: Mapping[str, float], expected: _Expected) -> Check:
    """One figure against its expected value, by default to within half of that value's last digit."""
    if expected.figure == "validated":
        return _check_verdict(evaluated, expected)
    places = len(expected.value.partition(".")[2])
    allowed = Decimal(expected.tolerance) if expected.tolerance else Decimal(5).scaleb(-places - 1)
    known = {**_own_figures(evaluated, expected.output), **others}
    computed = known.get(expected.figure, math.nan)
    unit = _unit(evaluated, expected)
    return Check(
        output=expected.output,
        figure=_label(expected.figure),
        unit=figures.unit(unit) if unit else "",
        basis=expected.basis,
        expected=expected.value,
        computed=f"{computed:z.{places + 2}f}",
        tolerance=f"{allowed:f}",
        passed=math.isfinite(computed) and abs(Decimal(computed) - Decimal(expected.value)) <= allowed,
    )


def _check_verdict(evaluated: BudgetResult, expected: _Expected) -> Check:
    """Whether Monte Carlo validates the first-order result, against what is expected."""
    simulation = evaluated.outputs[expected.output].simulation
    verdict = _VERDICTS[simulation.validated if simulation else None]
    return Check(
        output=expected.output,
        figure=_label(expected.figure),
        unit="",
        basis=expected.basis,
        expected=expected.value,
        computed=verdict,
        tolerance="",
        passed=verdict == expected.value,
    )


def _label(figure: str) -> str:
    kind, _, name = figure.partition(" ")
    return _LABELS.get(figure) or f"{_LABELS.get(kind, kind)} {name}".strip()


def _unit(evaluated: BudgetResult, expected: _Expected) -> Unit | None:
    kind, _, name = expected.figure.partition(" ")
    result = evaluated.outputs[expected.output]
    if kind in _WITHOUT_UNIT:
        return None
    if kind == "c":
        return result.unit.per(evaluated.budget.inputs[name].unit)
    if kind == "needed":
        return evaluated.budget.inputs[name].unit
    return result.unit


def _own_figures(evaluated: BudgetResult, output: str) -> dict[str, float]:
    """The figures of one result, by their names in expected.yaml."""
    result = evaluated.outputs[output]
    found = {"value": result.value, "u": result.u, "dof": result.dof, "k": result.k, "U": result.U}
    for name, c in result.sensitivities.items():
        found[f"c {name}"] = c
    for (first, second), r in evaluated.correlations.items():
        if first == output and r is not None:
            found[f"r {second}"] = r
    if result.interval:
        found["stated low"], found["stated high"] = result.interval
    if trials := result.simulation:
        found["mean"] = trials.mean
        found["deviation"] = trials.u
        found["low"], found["high"] = trials.symmetric
        found["shortest low"], found["shortest high"] = trials.shortest
    return found


def conclusion(cases: Sequence[Case]) -> str:
    """A sentence that says whether the installation passed."""
    count = sum(len(case.checks) for case in cases)
    misses = sum(case.misses for case in cases)
    if misses:
        where = ", ".join(case.budget for case in cases if case.misses)
        return f"FAILED: {misses} of {count} figures missed, in {where}. Do not rely on this installation."
    return f"Passed: all {count} figures of {len(cases)} examples agree within their tolerances."


def as_text(cases: Sequence[Case]) -> str:
    """A table of the checks of each example, and the conclusion, for the terminal."""
    parts = []
    for case in cases:
        rows = [["figure", "unit", "basis", "expected", "computed", "tolerance", ""]]
        for check in case.checks:
            numbers = check.expected, check.computed, check.tolerance
            outcome = "ok" if check.passed else "MISS"
            rows.append([f"{check.output}: {check.figure}", check.unit, check.basis, *numbers, outcome])
        parts.append(f"== {case.document}: {case.title}\n{columns(rows, 3)}")
    return "\n\n".join([*parts, conclusion(cases)])
