"""Results as tables for the terminal."""

from collections.abc import Iterator, Sequence

from uncdoc.assessment.dossier import Dossier
from uncdoc.evaluation.points.sweep import Sweep
from uncdoc.evaluation.results import BudgetResult, Result

_SWEEP_ROWS = 50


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
    """Every budget and section, as `uncdoc eval` prints them."""
    parts: list[str] = []
    for evaluated in dossier.evaluation.budgets.values():
        parts += _budget(evaluated)
    for section in dossier.sections:
        parts += section.as_text(dossier.qualified)
    return "\n\n".join(parts) or "The project has no budgets."


def _budget(evaluated: BudgetResult) -> Iterator[str]:
    budget = evaluated.budget
    yield f"== {budget.id}: {budget.spec.title}" if budget.spec.title else f"== {budget.id}"
    if budget.composition:
        yield _composition(evaluated)
        return
    for result in evaluated.outputs.values():
        yield _table(evaluated, result)
        yield _statement(result)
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
            cells += [unit.text, f"{estimate:.10g}", f"{row.u:.4g}", f"{sensitivity:.4g}"]
        cells += [f"{row.contribution:.4g}", f"{row.dof:.4g}", f"{row.share:.1%}"]
        rows.append(cells)
    for pair in result.covariances:
        name = "covariance" if pair.r is None else f"covariance, r = {pair.r:.3f}"
        rows.append([", ".join(pair.inputs), name, *[""] * 6, f"{pair.share:.1%}"])
    return columns(rows, text_columns=3)


def _statement(result: Result) -> str:
    relative = ""
    if result.headline_relative:
        relative = f", U = {100 * result.headline_relative:.3g} % of the value"
    text = (
        f"{result.statement}\n  u = {result.u:.4g}, dof = {result.dof:.4g}, k = {result.k:.3g}, "
        f"coverage {100 * result.probability:.4g} %{relative} ({result.method})"
    )
    if trials := result.simulation:
        outcome = {True: "validated", False: "not validated", None: "undecided"}[trials.validated]
        low, high = trials.symmetric
        text += (
            f"\n  Monte Carlo, {trials.trials} trials: mean {trials.mean:.10g}, u = {trials.u:.4g}, "
            f"interval [{low:.10g}, {high:.10g}]; {outcome}"
        )
    return "\n  ".join([text, *result.simulation_notes])


def _sweep(sweep: Sweep, result: Result) -> str:
    found = sweep.outputs[result.output.name]
    axes = [f"{axis.key} ({axis.variable.unit.text})" for axis in sweep.axes]
    rows = [[*axes, result.output.name, "u", "U"]]
    for index in range(min(len(found.U), _SWEEP_ROWS)):
        point = (f"{numbers[index]:.6g}" for numbers in sweep.at.values())
        rows.append([*point, f"{found.value[index]:.8g}", f"{found.u[index]:.4g}", f"{found.U[index]:.4g}"])
    text = columns(rows, text_columns=0)
    more = len(found.U) - _SWEEP_ROWS
    if more > 0:
        text += f"\n{more} more points are given by --json."
    return text
