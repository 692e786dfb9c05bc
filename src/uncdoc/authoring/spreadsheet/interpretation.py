"""Choosing how one table is read, and saying whether anything independent bears that out."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import product

from uncdoc.authoring.spreadsheet import columns
from uncdoc.authoring.spreadsheet.chains import may_be_divisors
from uncdoc.authoring.spreadsheet.columns import Layout
from uncdoc.authoring.spreadsheet.components import contradictions
from uncdoc.authoring.spreadsheet.passed_over import dropped_rows, passed_over
from uncdoc.authoring.spreadsheet.points import point_table
from uncdoc.authoring.spreadsheet.result_row import take_result
from uncdoc.authoring.spreadsheet.result_unit import ReadBudget
from uncdoc.authoring.spreadsheet.roles import DERIVED, distribution_in, suggested_role
from uncdoc.authoring.spreadsheet.row_formulas import with_formula_factors
from uncdoc.authoring.spreadsheet.row_kinds import sort_rows
from uncdoc.authoring.spreadsheet.rows import read_rows
from uncdoc.authoring.spreadsheet.sheet import AMOUNT_ROLES, MEASURED_ROLES, Block, BudgetSheet
from uncdoc.authoring.spreadsheet.sums import Trust
from uncdoc.authoring.spreadsheet.surroundings import Note, notes_in, read_with_notes
from uncdoc.authoring.spreadsheet.totals import total_kind
from uncdoc.authoring.spreadsheet.tracing import Trace, trace
from uncdoc.errors import ProjectError, listed, quoted, refusal
from uncdoc.expression.units import Unit
from uncdoc.project.tables.grid import letters, too_large

MAX_ROWS = 600  # a row gives up to three names, and a budget has a limit on those
_MOST_GUESSES = 15
_MANY_FIGURES = 100  # more than a budget without any telling word is likely to have
_BY_TOTAL = "The sheet's total was used to choose how the table is read, so it is no independent check."


@dataclass(frozen=True)
class Options:
    """What the user has said about the table."""

    mapping: Mapping[str, str] = field(default_factory=dict)
    unit: Unit | None = None


@dataclass(frozen=True)
class Interpretation:
    """A table, read as one budget or as one at each of several points."""

    block: Block
    budgets: list[ReadBudget]
    description: list[str]  # of the columns
    doubts: list[str]  # why it does not count as checked
    evidence: float  # of the arithmetic within rows, in digits
    has_plain_total: bool = False  # there is a total, and no doubt that it is one
    notes: list[Note] = field(default_factory=list)

    @property
    def agrees(self) -> bool | None:
        """False if any point differs from its total, None if none has a total, and otherwise True."""
        verdicts = [budget.comparison.agrees for budget in self.budgets]
        if False in verdicts:
            return False
        return True if True in verdicts else None

    def doubted(self, *doubts: str) -> "Interpretation":
        """The same interpretation with these doubts too, each only once."""
        return replace(self, doubts=list(dict.fromkeys([*self.doubts, *doubts])))


class Unreadable(ProjectError):
    """A refusal, with the columns as they were understood and the options that may settle it."""

    def __init__(self, error: ProjectError, sheet: BudgetSheet, guesses: list[dict[str, str]]) -> None:
        super().__init__(error.problems)
        self.sheet = sheet
        self.guesses = guesses  # for --map, not yet tried


def interpret(block: Block, options: Options) -> Interpretation:
    """A table read as a list of sources, or as a budget at each of several points if that fits better."""
    if len(block.body) > MAX_ROWS:
        raise too_large(block.grid.file, block.where.line, f"{MAX_ROWS} rows in a budget")
    try:
        found = _as_list_of_sources(block, options)
    except Unreadable:
        if points := _as_points(block, options, None):
            return points
        raise
    return _as_points(block, options, found) or found


def _as_points(block: Block, options: Options, rival: Interpretation | None) -> Interpretation | None:
    """The table as budgets at points, unless its `rival` as a list of sources is better founded."""
    if options.mapping:
        return None
    for in_rows in (True, False):
        if rival and rival.has_plain_total and (in_rows or rival.evidence):
            continue
        table = point_table(block, in_rows=in_rows)
        if table is None or (rival and not in_rows and rival.evidence > table.evidence):
            continue
        if sum(len(rows.sources) for _, rows in table.budgets) > MAX_ROWS:
            raise too_large(block.grid.file, block.where.line, f"{MAX_ROWS} sources over all points")
        budgets = []
        notes = notes_in(block, table.cells)
        description = list(table.description)
        unused = []
        for name, rows in table.budgets:
            noted = read_with_notes(rows, notes, block, options.unit)
            budgets.append(replace(noted.budget, point=name))
            description += [line for line in noted.used if line not in description]
            unused += noted.doubts
            unused += passed_over(noted.budget, block, table.cells, notes, options.unit)
        found = Interpretation(
            block=block,
            budgets=budgets,
            description=description,
            doubts=table.doubts,
            evidence=table.evidence,
            notes=notes,
        )
        for budget in budgets:
            found = found.doubted(*_comparison_doubts(budget))
        if in_rows and _has_factor_columns(block) and (found.doubts or not found.agrees):
            continue  # some columns of an ordinary budget happen to add up in most rows
        return found.doubted(*unused)
    return None


def _has_factor_columns(block: Block) -> bool:
    """Whether the headings name what each source of a list has. A column of k may be a point's."""
    roles = {
        suggested_role(heading) for heading in block.headings if total_kind(heading, surely=False) != "k"
    }
    return bool(roles & {"distribution", "divisor", "sensitivity"})


def _as_list_of_sources(block: Block, options: Options) -> Interpretation:
    """The likeliest interpretation, found without the totals. They choose another only if they contradict it."""
    traced = trace(block)
    if not options.mapping and not traced.kinds and _is_plain_data(block):
        cause = "This looks like a table of readings: no heading names an uncertainty, and no row is a total."
        remedy = "If it is a budget, say which column holds the uncertainties, with --map."
        raise Unreadable(refusal(block.where, cause, remedy), BudgetSheet(block, {}), [])
    best, *others = columns.layouts(block, traced, options.mapping)
    first: Interpretation | ProjectError
    try:
        first = _read(best, traced, Trust.CAUTIOUS, options)
    except ProjectError as error:
        first = error
    if isinstance(first, Interpretation) and first.agrees:
        return first.doubted(*_rival_doubts(first, best, others, traced, options))
    for layout, trust in _fallbacks(best, others):
        found = _try(layout, traced, trust, options)
        if found and found.agrees:
            has_plain_total = found.has_plain_total and trust is Trust.CAUTIOUS
            return replace(found, has_plain_total=has_plain_total).doubted(_BY_TOTAL)
    _require_known_columns(best, options.mapping)  # the likelier cause, if there is an error too
    if isinstance(first, ProjectError):
        raise Unreadable(first, best.sheet, [])
    return first


def _is_plain_data(block: Block) -> bool:
    """Whether a table is many full rows of numbers, with nothing to suggest an uncertainty or a total."""
    numeric = block.numeric
    if len(numeric) < 3 or len(block.body) * len(numeric) < _MANY_FIGURES or block.summary:
        return False
    if any(
        suggested_role(heading) in (*AMOUNT_ROLES, "divisor", "distribution") for heading in block.headings
    ):
        return False
    if any(len(block.numbers(index)) != len(block.body) for index in numeric):
        return False
    words = set(block.all_words())
    if any(total_kind(word, surely=False) or distribution_in(word) for word in words):
        return False
    return not any(may_be_divisors(block.numbers(index)) for index in numeric)


def _fallbacks(best: Layout, others: list[Layout]) -> Iterator[tuple[Layout, Trust]]:
    """What to try when the likeliest layout does not give the sheet's total, in order."""
    yield best, Trust.EAGER
    yield best, Trust.NEVER
    sheet = best.sheet
    guesses = [{index: "include"} for index in sheet.block.columns if columns.is_switch(sheet.block, index)]
    if not best.evidence:
        guesses += _guesses(best)[:_MOST_GUESSES]
    if not sheet.has_any(("divisor", "distribution", "standard")):
        guesses += [{index: "standard"} for index in sheet.indices("uncertainty")]
    for roles in guesses:
        guessed = BudgetSheet(sheet.block, {**sheet.roles, **roles})
        yield replace(best, sheet=guessed, rivals=()), Trust.CAUTIOUS
    for layout in others:
        if layout.score > -1:  # or it goes against the headings for no reason
            yield layout, Trust.CAUTIOUS


def _guesses(layout: Layout) -> list[dict[int, str]]:
    """Roles that the columns of unknown meaning may have, taken from left to right."""
    sheet = layout.sheet
    free = list(layout.rivals) or columns.unexplained(sheet)
    if sheet.has_any(AMOUNT_ROLES):
        return [{index: role} for role, index in product(_missing_factors(sheet, {}), free)]
    found: list[dict[int, str]] = []
    if not sheet.has("source") and not sheet.has("symbol"):
        return found  # nothing suggests that the rows are sources
    role_alone = "uncertainty" if sheet.has_any(("divisor", "distribution")) else "standard"
    for place, index in enumerate(free):
        later = [] if layout.rivals else free[place + 1 :]
        if len(later) > 1:
            found.append({index: "uncertainty", later[0]: "divisor", later[1]: "sensitivity"})
        if later:
            found.append({index: "uncertainty", later[0]: "divisor"})
            found.append({index: "standard", later[0]: "sensitivity"})
        found.append({index: role_alone})
    return found


def _missing_factors(sheet: BudgetSheet, mapping: Mapping[str, str]) -> list[str]:
    """Which of sensitivity and divisor the table could use, and has no column for."""
    needed = ["sensitivity", "divisor"] if sheet.has("uncertainty") else ["sensitivity"]
    return [role for role in needed if not sheet.has(role) and role not in mapping]


def _require_known_columns(layout: Layout, mapping: Mapping[str, str]) -> None:
    """Refuse a table with a column that was not understood, and may be a factor that is missing."""
    sheet = layout.sheet
    block = sheet.block
    missing = _missing_factors(sheet, mapping)
    unread = columns.unexplained(sheet)
    guesses = [_as_mapping(roles) for roles in _guesses(layout) if _suits(sheet, roles)]
    if layout.rivals:
        cause = f"The columns {listed(map(block.name, layout.rivals))} seem to hold the same thing."
        role = suggested_role(block.headings[layout.rivals[0]])
        guesses = [{role: letters(index)} for index in layout.rivals]
    elif not sheet.has_any(AMOUNT_ROLES):
        headings = listed(map(quoted, filter(None, block.headings)))
        cause = f"Neither the numbers nor the headings show a column of uncertainties among {headings}."
        guesses += [guess | {"sensitivity": ""} for guess in guesses if len(guess) == 1]
    elif missing and unread:
        names = listed(map(block.name, unread))
        cause = f"It is unclear what the numbers under {names} are, and no column gives the {listed(missing, 'or')}."
        guesses.append(dict.fromkeys(missing, ""))
    else:
        return
    raise Unreadable(refusal(block.where, cause, ""), sheet, guesses)


def _as_mapping(roles: dict[int, str]) -> dict[str, str]:
    """Roles by column, as --map takes them."""
    return {role: letters(index) for index, role in roles.items()}


def _suits(sheet: BudgetSheet, guess: dict[int, str]) -> bool:
    """Whether the units allow a guess: a divisor has none, and a sensitivity not that of what it multiplies."""
    roles = {**sheet.roles, **guess}
    units = {index: sheet.block.qualifiers(index).unit for index in roles}
    amount_units = [units[index] for index, role in roles.items() if role in ("uncertainty", "standard")]
    for index, role in guess.items():
        if units[index] and (role == "divisor" or (role == "sensitivity" and units[index] in amount_units)):
            return False
    return True


def _try(layout: Layout, traced: Trace, trust: Trust, options: Options) -> Interpretation | None:
    try:
        return _read(layout, traced, trust, options)
    except ProjectError:
        return None


def _read(layout: Layout, traced: Trace, trust: Trust, options: Options) -> Interpretation:
    """The table as one budget, in one layout, with every doubt about it."""
    sheet = layout.sheet
    block = sheet.block
    if not sheet.has_any(AMOUNT_ROLES):
        raise refusal(block.where, "No column of uncertainties was found.", "")
    sorted_rows = sort_rows(sheet, traced, trust)
    rows = read_rows(sheet, sorted_rows)
    places = [source.row for source in sorted_rows.sources]
    for number, row in enumerate(places):
        rows.sources[number] = with_formula_factors(rows.sources[number], sheet, row, traced.weights)
    take_result(rows)
    own_cells = _own_cells(sheet, places)
    notes = notes_in(block, own_cells)
    noted = read_with_notes(rows, notes, block, options.unit)
    budget = noted.budget
    doubts = [*_comparison_doubts(budget), *sorted_rows.doubts, *columns.heading_doubts(sheet), *noted.doubts]
    doubts += dropped_rows(budget, sorted_rows.dropped)
    doubts += passed_over(budget, block, own_cells | _body_figures(sheet), notes, options.unit)
    if not budget.comparison.agrees:
        doubts += sorted_rows.suspects
    if budget.comparison.coverage.k is None and not sheet.has("dof") and "dof" not in options.mapping:
        for index in columns.unexplained(sheet):
            if all(number >= 2 and number.is_integer() for number in block.numbers(index)):
                doubts.append(f"{block.name(index)} is not read, and may hold degrees of freedom.")
    for meaning in budget.meanings:
        if any(contradictions(meaning, budget.result_unit)):
            doubts.append(f"Row {meaning.row.where.line} does not follow from its own figures.")
    return Interpretation(
        block=block,
        budgets=[budget],
        description=[*columns.describe(sheet), *sorted_rows.remarks, *noted.used],
        doubts=doubts,
        evidence=layout.evidence,
        has_plain_total=budget.comparison.agrees is not None and not sorted_rows.total_is_guessed,
        notes=notes,
    )


def _own_cells(sheet: BudgetSheet, sources: list[int]) -> set[tuple[int, int]]:
    """The cells of the sources that have a role, and the headings over figures."""
    block = sheet.block
    with_figures = (*MEASURED_ROLES, "divisor", "unit", DERIVED)
    headed = [index for index, role in sheet.roles.items() if role in with_figures]
    return {*product(sources, sheet.roles), *product(range(block.header, block.start), headed)}


def _body_figures(sheet: BudgetSheet) -> set[tuple[int, int]]:
    """The cells whose figures are judged with their rows. A lone figure beside the table is not among them."""
    block = sheet.block
    filled = [index for index in block.columns if index in sheet.roles or len(block.numbers(index)) > 1]
    return {cell for cell in product(block.body, filled) if block.typed(*cell)}


def _comparison_doubts(budget: ReadBudget) -> Iterator[str]:
    """A doubt if the sheet has no total that checks the budget independently."""
    comparison = budget.comparison
    if comparison.agrees is None:
        place = f" at {budget.point}" if budget.point else ""
        yield f"The sheet has no total to compare with{place}."
    elif budget.by_total:
        yield _BY_TOTAL
    elif comparison.combined is None and comparison.coverage.from_expanded:
        yield "The sheet's only total is U, which was used to find k, so it is no independent check."


def _rival_doubts(
    first: Interpretation, best: Layout, others: list[Layout], traced: Trace, options: Options
) -> Iterator[str]:
    """A doubt if other columns fit as well, give another result, and have a total of their own."""
    comparison = first.budgets[0].comparison
    for layout in others:
        if layout.score < best.score - 0.5 - 0.3 * best.evidence or not layout.evidence:
            break
        other = _try(layout, traced, Trust.CAUTIOUS, options)
        if other is None or not other.agrees:
            continue
        other_u = other.budgets[0].comparison.u
        amounts = [index for index, role in layout.sheet.roles.items() if role in AMOUNT_ROLES]
        differing = [index for index in amounts if index not in best.sheet.roles]
        if differing and not math.isclose(other_u, comparison.u, rel_tol=0.01):
            yield f"Two meanings fit: the other takes {listed(map(first.block.name, differing))}."
            return
