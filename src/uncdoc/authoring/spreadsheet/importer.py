"""The steps of an import: read the sheet, write each budget, evaluate it, and only then put them in place."""

import math
import re
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from types import MappingProxyType

from uncdoc.authoring.new_files import ImportReport, new_file, printable, read_file, write_new
from uncdoc.authoring.spreadsheet.budget_file import budget_text
from uncdoc.authoring.spreadsheet.comparison import shown
from uncdoc.authoring.spreadsheet.components import assumptions, contradictions
from uncdoc.authoring.spreadsheet.interpretation import Interpretation, Options
from uncdoc.authoring.spreadsheet.linear_model import LinearModel, linear_model
from uncdoc.authoring.spreadsheet.qualifiers import Basis
from uncdoc.authoring.spreadsheet.refusals import helpful_refusal
from uncdoc.authoring.spreadsheet.result_unit import ReadBudget
from uncdoc.authoring.spreadsheet.search import find_budgets
from uncdoc.authoring.spreadsheet.sheet import Block, first_text
from uncdoc.errors import Problem, ProjectError, Where, located, quoted, refusal
from uncdoc.evaluation.results import Result
from uncdoc.expression.units import Unit, parse_unit
from uncdoc.pipeline.evaluating import evaluate
from uncdoc.project.tables.table import read_grids

_MOST_DOUBTS = 8


@dataclass(frozen=True)
class _Draft:
    """A budget file that has been seen to evaluate, and what the user is told of it."""

    text: str
    lines: list[str]
    agrees: bool | None
    doubts: list[str]


def import_spreadsheet(
    file: Path,
    into: Path,
    *,
    name: str | None = None,
    sheet: str | None = None,
    mapping: Mapping[str, str] = MappingProxyType({}),
    unit: str | None = None,
    cells: str | None = None,
) -> ImportReport:
    """Write `budgets/<name>.yaml` in the project `into`, or `<name>-1.yaml` and so on for several budgets.

    `mapping` gives the heading for a role, and `cells` the range that holds the table.
    """
    targets = [new_file(into, "budget", name, file)]
    with located(Where(file.name, 0), "--unit: "):
        asked = None if unit is None else parse_unit(unit)
    options = Options({role.strip().lower(): heading for role, heading in mapping.items()}, asked)
    data = read_file(file)
    grids = read_grids(data, file.name, Where(file.name), sheet)
    others = []
    if sheet is not None:
        with suppress(ProjectError):  # the sheet that was asked for can be read without them
            others = read_grids(data, file.name, Where(file.name), None)
    contents = find_budgets(grids, others, cells, options)
    if contents.failed:
        raise helpful_refusal(contents, options)
    drafts = []
    for table in contents.read:
        drafts += [_draft(part, file, asked) for part in _by_coverage(table)]
    if len(drafts) > 1:
        stem = targets[0].stem[:75]  # leaves room for the number in an id
        targets = [new_file(into, "budget", f"{stem}-{number}", file) for number in range(1, len(drafts) + 1)]
    write_new({target: draft.text.encode() for target, draft in zip(targets, drafts, strict=True)})
    lines = [f"The table {block.extent} is no budget, and is left out." for block in contents.passed_over]
    doubts = []
    for target, draft in zip(targets, drafts, strict=True):
        lines += [*draft.lines, f"Wrote {target}"]
        doubts += draft.doubts
    return ImportReport(
        written=targets[0],
        lines=tuple(map(printable, lines)),
        agrees=_overall([draft.agrees for draft in drafts]),
        also_written=tuple(targets[1:]),
        not_checked=tuple(doubts),
    )


def _overall(verdicts: Sequence[bool | None]) -> bool | None:
    """False if any budget differs from its total, None if any has no total, and otherwise True."""
    if False in verdicts:
        return False
    return None if None in verdicts else True


def _by_coverage(found: Interpretation) -> list[Interpretation]:
    """The table's points, grouped by their coverage factor, since a budget file has only one."""
    groups: dict[float | None, list[ReadBudget]] = {}
    for budget in found.budgets:
        groups.setdefault(budget.comparison.coverage.k, []).append(budget)
    return [replace(found, budgets=budgets) for budgets in groups.values()]


def _draft(found: Interpretation, file: Path, asked: Unit | None) -> _Draft:
    """The budget file for a table, evaluated and compared with the sheet's totals."""
    block = found.block
    origin = file.name
    if block.grid.sheet:
        origin += f", sheet {quoted(block.grid.sheet)}"
    title = _title(block) or file.stem
    coverage = found.budgets[0].comparison.coverage
    models = []
    for number, budget in enumerate(found.budgets, 1):
        suffix = f"_{number}" if len(found.budgets) > 1 else ""
        models.append(_model(budget, asked, suffix))
    results = _evaluated(budget_text(models, title, origin, coverage, found.doubts), models, block.where)
    lines = [f"Read {origin}, with headings in row {block.where.line}:"]
    lines += [f"  {line}" for line in found.description]
    doubts = list(dict.fromkeys(found.doubts))
    verdicts = []
    for budget, model, result in zip(found.budgets, models, results, strict=True):
        _require_same_u(result, budget.comparison.u, block.where)
        verdicts.append(budget.comparison.verdict(result.k))
        if verdicts[-1] is False:
            place = f" at {budget.point}" if budget.point else ""
            doubts.insert(0, f"The result{place} differs from the sheet's own total.")
        lines += _account(budget, model, result, block)
    if len(doubts) > _MOST_DOUBTS:
        doubts[_MOST_DOUBTS:] = [f"There are {len(doubts) - _MOST_DOUBTS} more such doubts."]
    if doubts:
        lines.append(f"The import is not checked. {' '.join(doubts)}")
        lines.append("Compare the budget with the sheet, and then remove its line 'not_checked'.")
    text = budget_text(models, title, origin, coverage, doubts)
    return _Draft(text=text, lines=lines, agrees=_overall(verdicts), doubts=doubts)


def _model(budget: ReadBudget, asked: Unit | None, suffix: str) -> LinearModel:
    """The linear model of one budget, with notes on what was assumed for each term."""
    model = linear_model(budget.meanings, budget.rows.totals.result, budget.result_unit, asked, suffix)
    has_sensitivities = any(row.sensitivity for row in budget.rows.sources)
    terms = []
    for term in model.terms:
        notes = (
            *assumptions(term.meaning, has_sensitivities),
            *contradictions(term.meaning, budget.result_unit),
        )
        terms.append(replace(term, notes=notes))
    description = budget.point
    is_of_span = any(row.amount and row.amount.basis == Basis.SPAN for row in budget.rows.sources)
    if budget.result_unit.is_ratio and is_of_span:
        description = f"{budget.point or 'Error'}, as a percentage of the span"
    return replace(model, terms=terms, point=budget.point, description=description)


def _account(budget: ReadBudget, model: LinearModel, result: Result, block: Block) -> Iterator[str]:
    """Lines that tell how each row was read, and give the result beside the sheet's."""
    if budget.point:
        yield f"{model.output} is for {budget.point}:"
    for term in model.terms:
        row = term.meaning.row
        hidden = " (hidden in the sheet)" if row.where.line in block.grid.hidden else ""
        part = shown(term.meaning.contribution / budget.result_unit.factor, budget.result_unit)
        yield f"Row {row.where.line}{hidden}, {quoted(row.name)}: {term.name}, contributes {part}."
        for note in term.notes:
            yield f"  {note}"
    for line, reason in budget.rows.left_out:
        yield f"Row {line} is not an input. {reason}."
    if not budget.point:
        yield f"y is {model.about}."
    yield budget.comparison.coverage.about
    yield from budget.comparison.lines(result.k)
    yield f"The budget states {result.statement}."


def _title(block: Block) -> str:
    """The line of the title block that speaks of a budget, or else its first, which may be a letterhead."""
    cells = [first_text(row) for row in block.grid.rows[: block.header]]
    apt = [cell for cell in cells if re.search("(?i)budget|budsjett", cell) and not cell.endswith(":")]
    title = first_text([*apt, *cells])
    return "" if title.endswith(":") else " ".join(title.split())[:200]


def _evaluated(text: str, models: Sequence[LinearModel], where: Where) -> list[Result]:
    """The result of each model, from the budget's text evaluated as any budget is."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "imported.yaml")
        path.write_text(text, encoding="utf-8")
        try:
            evaluation = evaluate(path).evaluation
        except ProjectError as error:
            lines = text.split("\n")
            raise ProjectError(_in_sheet(problem, lines, where) for problem in error.problems) from None
    return [evaluation.result(f"imported.{model.output}") for model in models]


def _require_same_u(result: Result, u: float, where: Where) -> None:
    """Refuse a budget that does not evaluate to `u`, which is what the rows give, in SI."""
    if not math.isclose(result.u * result.unit.factor, u, rel_tol=1e-6):
        raise refusal(
            where,
            f"The budget made from this table evaluates to u = {shown(result.u, result.unit)}, "
            f"and its rows give {shown(u / result.unit.factor, result.unit)}.",
            "Give each uncertainty and sensitivity with its unit.",
        )


def _in_sheet(problem: Problem, lines: list[str], header: Where) -> Problem:
    """A problem in the budget's text, placed at the row that it was made from."""
    rows = re.findall(r"(?m)^  # Row (\d+)\.", "\n".join(lines[: problem.where.line]))
    where = Where(header.file, int(rows[-1])) if rows else header
    return Problem(where, f"The budget made from this cannot be evaluated. {problem.cause}", problem.remedy)
