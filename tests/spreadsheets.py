"""Build a workbook, type into it as an assessor would, and recalculate it with the `formulas` package."""

import io
import math

import openpyxl

from uncdoc.assessment.dossier import assess
from uncdoc.errors import Problems
from uncdoc.evaluation.evaluate import evaluate_project
from uncdoc.project.load import load_project
from uncdoc.report.results_json import results_json
from uncdoc.report.workbook import workbook_files

YELLOW = "FFFFF7D6"


def built(root):
    """The workbook's bytes, and for each result its value, u, k, U and dof as in results.json."""
    problems = Problems()
    project = load_project(root, problems)
    dossier = assess(project, evaluate_project(project, problems), problems)
    problems.raise_any()
    figures = [
        [output[key] for key in ("value", "u", "k", "U")] + [output["dof"] or math.inf]
        for budget in results_json(dossier)["budgets"].values()
        for output in budget["outputs"].values()
    ]
    return workbook_files(dossier)["budgets.xlsx"], figures


def opened(data, values=False):
    return openpyxl.load_workbook(io.BytesIO(data), data_only=values)


def retype(book, sheet, name, old, new):
    """Changes the one yellow cell in a row of that name which holds `old`."""
    (cell,) = [
        cell
        for row in book[sheet].iter_rows()
        for cell in row
        if row[0].value == name and cell.value == old and cell.fill.fgColor.rgb == YELLOW
    ]
    cell.value = new


def recalculated(book, folder):
    """Puts each formula's result in its place. openpyxl saves no computed values, so none can be reused."""
    import formulas

    book.save(path := folder / "edited.xlsx")
    solution = formulas.ExcelModel().loads(str(path)).finish().calculate()
    for sheet in book:
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.data_type == "f"):
            value = solution[f"'[edited.xlsx]{sheet.title.upper()}'!{cell.coordinate}"].value[0, 0]
            cell.value = str(value) if isinstance(value, str) else float(value)
    return book


def _index(book):
    return [row for row in book["Results"].iter_rows(min_row=6, values_only=True) if row[1]]


def figures_of(book):
    return [[row[2], *row[4:7], math.inf if row[7] == "∞" else row[7]] for row in _index(book)]


def statuses(book):
    return [row[11] for row in _index(book)]


def texts(sheet):
    return [value for row in sheet.iter_rows(values_only=True) for value in row if isinstance(value, str)]
