"""Sensitivities as formulas: backwards from a result through each equation's own derivatives."""

from collections.abc import Callable, Mapping

from uncdoc.gum.model import Model
from uncdoc.report.workbook.formula import ONE, ZERO, Formula
from uncdoc.report.workbook.sheet import Worksheet

Slopes = Callable[[str], Mapping[str, Formula]]  # an equation's derivatives by its arguments


def sensitivities(
    sheet: Worksheet, model: Model, output: str, slopes: Slopes, section: str
) -> dict[str, Formula]:
    """The total derivative of `output` by each name behind it."""

    def cell(name: str, content: Formula) -> Formula:
        return sheet.working(f"d{output}/d{name}", "", content, section)

    paths = {output: [ONE]}  # for each name, the derivative along each way from the output to it
    found: dict[str, Formula] = {}
    for step in model.steps_behind(output):
        direct = {name: sheet.total(paths.pop(name, ())) for name in step.names}
        solved = _through_loop(sheet, direct, slopes) if step.iterated else direct
        for name in step.names:
            found[name] = cell(name, solved[name])
            for by, slope in slopes(name).items():
                if by not in direct:
                    paths.setdefault(by, []).append(found[name] * slope)
    return found | {name: cell(name, sheet.total(terms)) for name, terms in paths.items()}


def _through_loop(sheet: Worksheet, direct: Mapping[str, Formula], slopes: Slopes) -> dict[str, Formula]:
    """The sensitivities c to a loop's unknowns, from the direct ones b.

    The implicit function theorem gives c = b + Jᵀc, which is solved by Gaussian elimination in cells.
    """

    def cell(content: Formula) -> Formula:
        return sheet.working("", "Elimination, for the sensitivities through a loop", content)

    rows = {name: {name: ONE} for name in direct}
    right = dict(direct)
    for name in direct:
        for by, slope in slopes(name).items():
            if by in rows:
                rows[by][name] = cell(rows[by].get(name, ZERO) - slope)
    pivots = []
    for name in direct:
        magnitudes = {key: abs(row[name].value) for key, row in rows.items() if name in row}
        # Only the diagonal is free of units, so it is left only where it vanishes.
        chosen = name if magnitudes.get(name, 0) > 1e-3 else max(magnitudes, key=magnitudes.__getitem__)
        pivot = rows.pop(chosen)
        pivots.append((name, pivot, right[chosen]))
        for key in magnitudes:
            if key == chosen:
                continue
            factor = cell(rows[key].pop(name) / pivot[name])
            right[key] = cell(right[key] - factor * right[chosen])
            for other in pivot:
                if other != name:
                    rows[key][other] = cell(rows[key].get(other, ZERO) - factor * pivot[other])
    solved: dict[str, Formula] = {}
    for name, pivot, side in reversed(pivots):
        known = sheet.total(entry * solved[other] for other, entry in pivot.items() if other != name)
        solved[name] = cell((side - known) / pivot[name])
    return solved
