"""A refusal that helps: the table as it was understood, and only options that were tried and work."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from uncdoc.authoring.spreadsheet.columns import describe
from uncdoc.authoring.spreadsheet.interpretation import Options, Unreadable, interpret
from uncdoc.authoring.spreadsheet.search import Failure, SheetContents
from uncdoc.authoring.spreadsheet.sheet import AMOUNT_ROLES, BudgetSheet
from uncdoc.errors import Problem, ProjectError, listed
from uncdoc.expression.units import Unit

_MOST_TRIED = 12
_MOST_PROPOSED = 4
_NOTHING_WORKS = (
    "Add each row's standard uncertainty and the total to the sheet, so that its arithmetic shows."
)


def helpful_refusal(contents: SheetContents, options: Options) -> ProjectError:
    """The error for a sheet with tables that cannot be read, with the options that would import them."""
    problems = []
    is_alone = not contents.read and len(contents.failed) == 1
    for failure in contents.failed:
        problems += _explained(failure, options, is_alone=is_alone)
    if contents.read:
        ranges = listed((f"--range {found.block.extent}" for found in contents.read), "or")
        cause = "The sheet has other tables that can be read."
        problems.append(Problem(contents.read[0].block.where, cause, f"To import one alone, add {ranges}."))
    return ProjectError(problems)


def _explained(failure: Failure, options: Options, *, is_alone: bool) -> list[Problem]:
    """One table's problems, with how its columns were understood and what to try."""
    error = failure.error
    if not isinstance(error, Unreadable):
        return list(error.problems)
    working = list(islice(_working(error, options), _MOST_PROPOSED))
    if not is_alone:
        working = [f"--range {failure.block.extent} {command}" for command in working]
    proposal = f"If it says what the sheet means, add {listed(working, 'or')}." if working else ""
    first, *others = error.problems
    if not first.remedy:
        first = replace(first, remedy=proposal or _NOTHING_WORKS)
        proposal = ""
    understood = "".join(f"\n  {line}" for line in describe(error.sheet))
    table = Problem(
        failure.block.where, f"The table {failure.block.extent} was understood as:{understood}", ""
    )
    if proposal:
        table = replace(table, cause=f"{table.cause}\n ", remedy=proposal)
    return [first, *others, table]


def _working(error: Unreadable, options: Options) -> Iterator[str]:
    """The options of each guess that imports, if need be with a unit that the table names."""
    units: list[Unit | None] = [options.unit]
    if options.unit is None:
        units += _units(error.sheet)
    for guess in error.guesses[:_MOST_TRIED] or [{}]:
        to_try = units if guess else units[1:]  # without a guess, the first is what has just failed
        for unit in to_try:
            try:
                interpret(error.sheet.block, Options({**options.mapping, **guess}, unit))
            except ProjectError:
                continue
            words = [f"--map {role}={column}" for role, column in guess.items()]
            if unit and unit != options.unit:
                words.append(f'--unit "{unit.text}"')
            yield " ".join(words)
            if guess:
                break


def _units(sheet: BudgetSheet) -> list[Unit]:
    """The first few units of the table's values and uncertainties."""
    units = []
    for row in sheet.block.body:
        for role in ("value", *AMOUNT_ROLES):
            figure = sheet.figure(row, role)
            if figure and figure.unit and figure.unit not in units:
                units.append(figure.unit)
    return units[:3]
