"""Results as tables for the terminal."""

import math
from collections.abc import Iterator, Sequence

from uncdoc.assessment.dossier import Dossier
from uncdoc.evaluation.points.sweep import Sweep
from uncdoc.evaluation.results import BudgetResult, Result
from uncdoc.findings.entry import Part

NOMINAL = "This is the budget at the nominal values in its file. It is not a result on the certificate."

_SWEEP_ROWS = 50
_MOST_DOF = 9999


def columns(rows: Sequence[Sequence[str]], text_columns: int = 1) -> str:
    """Text to the left and numbers to the right, with a rule under the first row. Nothing is cut short."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rule = ["-" * width for width in widths]
    lines = []
    for row in (rows[0], rule, *rows[1:]):
        cells = []
        for index, (cell, width) in enumerate(zip(row, widths, strict=True)):
            cells.append(cell.ljust(width) if index < text_columns else cell.rjust(width))
        lines.append("  ".join(cells).rstrip())
    return "\n".join(lines)


def dossier_text(dossier: Dossier) -> str:
    """The certificate, the budgets and the other sections, as `uncdoc eval` prints them."""
    parts = certificate_paragraphs(dossier)
    for evaluated in dossier.evaluation.budgets.values():
        parts += _budget(evaluated, is_nominal(dossier, evaluated))
    parts += section_paragraphs(dossier)
    return "\n\n".join(parts) or "The project has no budgets."


def certificate_paragraphs(dossier: Dossier) -> list[str]:
    """The points and verdicts of the certificate, where the project issues one."""
    return dossier.calibration.as_text(dossier.qualified)


def section_paragraphs(dossier: Dossier) -> list[str]:
    """The totals, requirements, CMCs and comparisons."""
    paragraphs = []
    for section in dossier.sections:
        if section is not dossier.calibration:
            paragraphs += section.as_text(dossier.qualified)
    for name in dossier.comparisons.by_id:
        verdict = dossier.verdicts[Part.COMPARISON.named(name)]
        paragraphs.append(
            f"Outcome of the comparison {name}: {dossier.qualified(verdict.id, verdict.outcome)}"
        )
    return paragraphs


def is_nominal(dossier: Dossier, evaluated: BudgetResult) -> bool:
    """Whether a certificate evaluates this budget at its runs, so that the file's values are placeholders."""
    certificate = dossier.calibration.certificate
    if not certificate:
        return False
    return any(part.output.budget == evaluated.budget.id for part in certificate.parts)


def _budget(evaluated: BudgetResult, nominal: bool) -> Iterator[str]:
    budget = evaluated.budget
    yield f"== {budget.id}: {budget.spec.title}" if budget.spec.title else f"== {budget.id}"
    if budget.composition:
        yield _composition(evaluated)
        return
    for result in evaluated.outputs.values():
        yield _table(evaluated, result)
        if result.method == "monte-carlo":
            yield f"The table is to first order, which gives u = {_amount(result.propagated.u, result)}."
        yield f"{NOMINAL}\n{_statement(result)}" if nominal else _statement(result)
        if evaluated.sweep:
            yield _sweep(evaluated.sweep, result)
    pairs = [f"r({first}, {second}) = {r:.3f}" for (first, second), r in evaluated.correlations.items() if r]
    if pairs:
        yield "\n".join(pairs)


def _composition(evaluated: BudgetResult) -> str:
    rows = [["component", "", "mol%", "u"]]
    for key, result in zip(evaluated.budget.inputs, evaluated.outputs.values(), strict=True):
        rows.append([key, result.output.description, f"{result.value:.7g}", f"{result.u:.4g}"])
    return columns(rows, text_columns=2)


def _table(evaluated: BudgetResult, result: Result) -> str:
    rows = [["input", "component", "unit", "estimate", "u", "sensitivity", "contribution", "dof", "share"]]
    for row in result.contributions:
        cells = [row.input, row.component.name]
        if row.group:  # several inputs in one row have no one unit, estimate, u or sensitivity
            cells += ["", "", "", ""]
        else:
            unit = evaluated.budget.inputs[row.input].unit
            estimate = float(unit.from_si(evaluated.state.values[row.input]))
            sensitivity = result.sensitivities[row.input]
            cells += [unit.text, f"{estimate:.10g}", _figure(row.u), _figure(sensitivity)]
        cells += [_figure(row.contribution), _dof(row.dof), f"{row.share:.1%}"]
        rows.append(cells)
    for pair in result.covariances:
        name = "covariance" if pair.r is None else f"covariance, r = {pair.r:.3f}"
        rows.append([", ".join(pair.inputs), name, *[""] * 6, f"{pair.share:.1%}"])
    if added := result.stated_second_order:
        share = added / result.u**2
        rows.append(["", "second-order terms", *[""] * 4, _figure(math.sqrt(added)), "inf", f"{share:.1%}"])
    return columns(rows, text_columns=3)


def _figure(number: float) -> str:
    """Four significant digits, with no exponent on a number in the thousands or millions."""
    rounded = f"{number:.4g}"
    return f"{float(rounded):.0f}" if 1e3 <= abs(number) < 1e9 else rounded


def _amount(uncertainty: float, result: Result) -> str:
    """An uncertainty of a result, with its unit."""
    if not result.unit.parts:
        return _figure(uncertainty)
    return f"{_figure(uncertainty)} {result.unit.difference().text}"


def _dof(dof: float) -> str:
    return f"over {_MOST_DOF}" if _MOST_DOF < dof < math.inf else f"{dof:.4g}"


def _statement(result: Result) -> str:
    relative = ""
    if result.headline_relative:
        relative = f", U = {100 * result.headline_relative:.3g} % of the value"
    text = (
        f"{result.statement}\n  u = {_amount(result.u, result)}, dof = {_dof(result.dof)}, k = {result.k:.3g}, "
        f"coverage {100 * result.probability:.4g} %{relative} ({result.method})"
    )
    if trials := result.simulation:
        outcome = {True: "validated", False: "not validated", None: "undecided"}[trials.validated]
        if result.method == "monte-carlo":
            outcome = f"the first-order interval, which is not used, is {outcome}"
        low, high = trials.symmetric
        text += (
            f"\n  Monte Carlo, {trials.trials} trials: mean {trials.mean:.10g}, u = {_figure(trials.u)}, "
            f"interval [{low:.10g}, {high:.10g}]; {outcome}"
        )
    if result.method == "monte-carlo":
        text += "\n  U reaches to the farther end of the trials' interval, and k is U/u."
    return "\n  ".join([text, *result.simulation_notes])


def _sweep(sweep: Sweep, result: Result) -> str:
    found = sweep.outputs[result.output.name]
    axes = [f"{axis.key} ({axis.variable.unit.text})" for axis in sweep.axes]
    rows = [[*axes, result.output.name, "u", "U"]]
    for index in range(min(len(found.U), _SWEEP_ROWS)):
        point = (f"{numbers[index]:.6g}" for numbers in sweep.at.values())
        rows.append([*point, f"{found.value[index]:.8g}", _figure(found.u[index]), _figure(found.U[index])])
    text = columns(rows, text_columns=0)
    more = len(found.U) - _SWEEP_ROWS
    if more > 0:
        text += f"\n{more} more points are given by --json."
    return text
