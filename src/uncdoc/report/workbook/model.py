"""A budget's equations, loops and sensitivities."""

from collections import ChainMap
from functools import cache

import numpy as np

from uncdoc.evaluation.display_units import display_units
from uncdoc.evaluation.state import State
from uncdoc.expression.tree import as_text
from uncdoc.gum.loops import Step
from uncdoc.report.workbook.chain_rule import sensitivities
from uncdoc.report.workbook.expressions import STEPS, Translator
from uncdoc.report.workbook.formula import ONE, ZERO, Formula, if_below
from uncdoc.report.workbook.sheet import NOTE, SI, UNIT, VALUE, Worksheet, WorksheetRow, from_si, unit_text

_PASSES = 3  # of Newton's method, through a loop
_READABLE = 700  # the length of a formula whose derivative is still worth spelling out
_LONGEST_DESCRIPTION = 130


def write_model(sheet: Worksheet, state: State, cells: dict[str, Formula]) -> dict[str, dict[str, Formula]]:
    """Adds the equations' values to `cells`. Gives each output's sensitivities; all are in SI."""
    budget = state.budget
    model = budget.model
    translate = Translator(sheet, cells)
    units = display_units(budget)
    rows = {name: sheet.row("Model", name, model.as_written(name)) for name in model.equations}
    for step in model.steps:
        for name, solution in _solutions(sheet, state, step, cells).items():
            cells[name] = rows[name].put(SI, solution)
        for name in step.names:
            if name not in step.iterated:
                cells[name] = rows[name].put(SI, translate(model.equations[name]))
        for name in step.iterated:
            _residual(sheet, rows[name], name, translate(model.equations[name]), cells[name])
    for name, row in rows.items():
        shift = budget.outputs[name].shift if name in budget.outputs else 0.0
        row.put(VALUE, from_si(cells[name] + shift, units[name]))
        row.say(UNIT, unit_text(units[name]))

    @cache
    def slopes(name: str) -> dict[str, Formula]:
        found = {}
        for by, node in model.derivatives[name].items():
            if by not in budget.spec.constants:
                slope = translate(node)
                about = as_text(node) if slope.length < _READABLE else ""
                if len(about) >= _LONGEST_DESCRIPTION:
                    about = ""
                found[by] = sheet.working(f"∂{name}/∂{by}", about, slope, "Partial derivatives")
        return found

    section = "Sensitivities by the chain rule"
    return {output: sensitivities(sheet, model, output, slopes, section) for output in budget.outputs}


def _solutions(sheet: Worksheet, state: State, step: Step, cells: dict[str, Formula]) -> dict[str, Formula]:
    """A loop's unknowns: the solution as issued, and a few of Newton's steps with the slopes as issued."""
    if not step.iterated:
        return {}
    names = step.names
    equations = state.budget.model.equations
    jacobian = []
    for name in names:
        jacobian.append([float(state.partials[name].get(by, 0)) for by in names])
    inverse = np.linalg.inv(np.eye(len(names)) - jacobian)
    unknowns = {}
    for name in step.iterated:
        row = sheet.row(STEPS, name, "Loop: starts from the solution as issued, in SI")
        unknowns[name] = row.put(VALUE, float(state.values[name]), "pasted")
    for count in range(1, _PASSES + 1):
        local = dict(unknowns)
        about = f"Loop, pass {count}"
        translate = Translator(sheet, ChainMap(local, cells))
        for name in names:
            if name not in unknowns:
                local[name] = sheet.working(name, about, translate(equations[name]), STEPS)
        residuals = {}
        for name, value in unknowns.items():
            residual = translate(equations[name]) - value
            residuals[name] = sheet.working(name, f"{about}: residual", residual, STEPS)
        for name, value in unknowns.items():
            weights = dict(zip(names, inverse[names.index(name)], strict=True))
            change = sheet.total(residual * weights[by] for by, residual in residuals.items())
            unknowns[name] = sheet.working(name, f"{about}: improved", value + change, STEPS)
    return unknowns


def _residual(sheet: Worksheet, row: WorksheetRow, name: str, right_side: Formula, solution: Formula) -> None:
    """Writes a loop's residual, and a warning that shows once it is too large."""
    below = sheet.row("Model", f"Residual of {name}", "Right side minus left side, in SI")
    residual = below.put(SI, right_side - solution, digits="0.0E+00")
    allowed = abs(solution) * 1e-10 + float(f"{10 * abs(residual.value):.0e}")
    exceeds = if_below(allowed, abs(residual), ONE, ZERO)
    sheet.warn_if(
        row,
        NOTE,
        fails=sheet.working(name, "Whether the residual is too large", exceeds),
        note=f"A loop cannot be a formula: the solution as issued is pasted, and improved in {_PASSES} passes.",
        warning="the loop has not settled. Type this value in SI over its pasted start, under Steps.",
    )
