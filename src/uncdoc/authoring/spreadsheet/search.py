"""Finding the budgets of a file: on which sheet, and in which of its tables."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from uncdoc.authoring.spreadsheet import blocks
from uncdoc.authoring.spreadsheet.formulas import Calculator, calculators
from uncdoc.authoring.spreadsheet.interpretation import Interpretation, Options, interpret
from uncdoc.authoring.spreadsheet.roles import count_roles
from uncdoc.authoring.spreadsheet.sheet import Block
from uncdoc.authoring.spreadsheet.surroundings import doubts_from_afar, loose_notes
from uncdoc.errors import ProjectError, Where, listed, quoted, refusal
from uncdoc.project.tables.grid import Grid

_PLAINLY_A_BUDGET = 4  # the strength of a table whose total agrees, or that has three telling headings
_MOST_SECTIONS = 6


@dataclass(frozen=True)
class Failure:
    """A table that cannot be read as a budget."""

    block: Block
    error: ProjectError


Outcome = Interpretation | Failure


@dataclass
class SheetContents:
    """The tables of one sheet."""

    read: list[Interpretation] = field(default_factory=list)
    failed: list[Failure] = field(default_factory=list)
    passed_over: list[Block] = field(default_factory=list)  # no budgets, such as tables of readings
    strength: int = 0  # how much the best of them looks like a budget


def find_budgets(
    grids: Sequence[Grid], others: Sequence[Grid], cells: str | None, options: Options
) -> SheetContents:
    """The tables of the one sheet that has budgets. If several sheets have, the user is asked which.

    `cells` is a range that holds the table. `others` are sheets that are there only for formulas to refer to.
    """
    book = calculators([*others, *grids])
    sheets = []
    errors = []
    for grid in grids:
        try:
            sheets.append((grid, _contents(grid, book[grid.sheet or ""], cells, options)))
        except ProjectError as error:
            errors.append(error)
    if not sheets:
        raise errors[0]
    best = max(contents.strength for _, contents in sheets)
    likely = [
        (grid, contents) for grid, contents in sheets if contents.strength >= min(best, _PLAINLY_A_BUDGET)
    ]
    working = [grid for grid, contents in likely if not contents.failed]
    if len(likely) > 1 and working:
        names = listed((quoted(grid.sheet or "") for grid, _ in likely), "or")
        commands = listed((f'--sheet "{grid.sheet}"' for grid in working), "or")
        raise refusal(
            Where(grids[0].file), f"The budget may be on the sheet {names}.", f"Say which: {commands}."
        )
    return likely[0][1]


def _contents(whole: Grid, calculator: Calculator, cells: str | None, options: Options) -> SheetContents:
    """The tables of one sheet, whether they are stacked or side by side."""
    grid = blocks.unmerged(whole)
    if cells:
        grid = blocks.within(grid, cells)
    parts = blocks.side_by_side(grid, options.mapping)
    if len(parts) == 1:
        return _sifted(_stacked(grid, calculator, options), options)
    apart = [_stacked(part, calculator, options) for part in parts]
    pieces = []
    budgets = 0
    for outcomes in apart:
        pieces += outcomes
        if any(_strength(outcome, options) >= _PLAINLY_A_BUDGET for outcome in outcomes):
            budgets += 1
    headings = [tuple(filter(None, part[0].block.headings)) for part in apart]
    if budgets > 1 or len(headings) > len(set(headings)):
        return _sifted(pieces, options)
    # What stands beside the table may be more of its columns, or notes that have nothing to do with it.
    together = _stacked(grid, calculator, options)
    if any(map(_agrees, pieces)) and not any(map(_agrees, together)):
        return _sifted(pieces, options)
    return _sifted(together, options)


def _stacked(grid: Grid, calculator: Calculator, options: Options) -> list[Outcome]:
    """The outcome for each table of a grid, from the top down."""
    outcomes: list[Outcome] = []
    for block in blocks.stacked(grid, options.mapping, calculator):
        outcomes.append(_outcome(block, options))
        _join_sections(outcomes, options)
    return outcomes


def _outcome(block: Block, options: Options) -> Outcome:
    try:
        return interpret(block, options)
    except ProjectError as error:
        return Failure(block, error)


def _agrees(outcome: Outcome) -> bool:
    return isinstance(outcome, Interpretation) and bool(outcome.agrees)


def _join_sections(outcomes: list[Outcome], options: Options) -> None:
    """Join the last tables into one, if they have the same headings and the last total is that of them all."""
    if _agrees(outcomes[-1]):
        return
    whole = outcomes[-1].block
    for start in reversed(range(max(len(outcomes) - _MOST_SECTIONS, 0), len(outcomes) - 1)):
        upper = outcomes[start].block
        if upper.headings[1:] != whole.headings[1:]:
            return
        whole = blocks.joined(upper, whole)
        outcome = _outcome(whole, options)
        if _agrees(outcome):
            outcomes[start:] = [outcome]
            return


def _strength(outcome: Outcome, options: Options) -> int:
    """How much a table looks like a budget: by its headings, and by whether its arithmetic holds."""
    roles = count_roles(outcome.block.headings, options.mapping)
    if isinstance(outcome, Failure):
        return roles + 1 if roles > 1 else 0
    if not roles and all(len(budget.meanings) == 1 for budget in outcome.budgets):
        return 1  # a u and its U, as on a sheet that sums up another
    if outcome.agrees or outcome.evidence > 3:
        return max(roles + 1, _PLAINLY_A_BUDGET)
    return roles + 1


def _sifted(outcomes: list[Outcome], options: Options) -> SheetContents:
    """The tables of a sheet, sorted into budgets, budgets that cannot be read, and other tables."""
    contents = SheetContents(strength=max(_strength(outcome, options) for outcome in outcomes))
    enough = min(contents.strength, _PLAINLY_A_BUDGET)
    likely = [outcome for outcome in outcomes if _strength(outcome, options) >= enough]
    if not contents.strength:
        likely = [max(outcomes, key=lambda outcome: len(outcome.block.body) * len(outcome.block.numeric))]
    headings = {outcome.block.headings for outcome in likely}
    for outcome in outcomes:
        if outcome.block.headings not in headings:
            contents.passed_over.append(outcome.block)
        elif isinstance(outcome, Failure):
            contents.failed.append(outcome)
        else:
            contents.read.append(outcome)
    if contents.read and len(outcomes) > 1:
        notes = {outcome.block: loose_notes(outcome.block) for outcome in outcomes}
        for number, found in enumerate(contents.read):
            afar = []
            for block, its_notes in notes.items():
                if block is not found.block:
                    afar += its_notes
            doubts = doubts_from_afar(found.block, found.budgets[0], found.notes, afar)
            contents.read[number] = found.doubted(*doubts)
    return contents
