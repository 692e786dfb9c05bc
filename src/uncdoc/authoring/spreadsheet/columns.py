"""Roles for the columns: from the arithmetic, then from what the cells hold, and last from the headings."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass

from uncdoc.authoring.spreadsheet import roles as words
from uncdoc.authoring.spreadsheet.chains import Chain, chains
from uncdoc.authoring.spreadsheet.coverage_factors import coverage_in
from uncdoc.authoring.spreadsheet.roles import DERIVED, DIVISORS, ROLES, claim, plain, suggested_role
from uncdoc.authoring.spreadsheet.sheet import AMOUNT_ROLES, MEASURED_ROLES, Block, BudgetSheet
from uncdoc.authoring.spreadsheet.tracing import Trace
from uncdoc.project.tables.grid import letters
from uncdoc.project.tables.headings import unit_or_none

_MOST_LAYOUTS = 12
_CHANCE = 1.5  # digits of agreement that a small table may show by chance, and that a heading outweighs
_NUMERIC_ROLES = (*MEASURED_ROLES, "divisor", "dof")
_SEVERAL = ("unit", "note", DERIVED)  # roles that more than one column may have
# A heading such as 'Value' or 'Standard uncertainty' is commonly used for these too.
_LOOSELY = {
    ("value", "uncertainty"),
    ("uncertainty", "standard"),
    ("standard", "contribution"),
    ("contribution", "standard"),
}


@dataclass(frozen=True)
class Layout:
    """One way to read the columns."""

    sheet: BudgetSheet
    evidence: float  # of the rows' own arithmetic
    score: float  # with the headings weighed in
    rivals: tuple[int, ...] = ()  # columns of which any may be the uncertainty


def layouts(block: Block, traced: Trace, mapping: Mapping[str, str]) -> list[Layout]:
    """The ways to read the columns, the likeliest first. The figures of the totals play no part in this."""
    given = words.mapped(block.headings, mapping, block.where)
    found: dict[object, Layout] = {}
    for chain in [Chain(), *_summed(block, traced), *chains(block, traced)]:
        if not _respects(chain, given, mapping):
            continue
        roles, rivals = _completed(block, chain.roles | given, mapping)
        score = chain.evidence + _plausibility(block, chain, traced)
        layout = Layout(BudgetSheet(block, roles), evidence=chain.evidence, score=score, rivals=rivals)
        key = frozenset(roles.items())
        if key not in found or score > found[key].score:
            found[key] = layout
    return sorted(found.values(), key=lambda layout: -layout.score)[:_MOST_LAYOUTS]


def _summed(block: Block, traced: Trace) -> list[Chain]:
    """What the total's own formula shows of the columns that it takes."""
    columns = sorted(set().union(*traced.terms.values()))
    if len(columns) == 1:
        if traced.sums_squares:
            return [Chain({columns[0]: DERIVED})]
        has_sensitivity = any(suggested_role(heading) == "sensitivity" for heading in block.headings)
        said = suggested_role(block.headings[columns[0]])
        role = "contribution" if has_sensitivity or said == "contribution" else "standard"
        return [Chain({columns[0]: role})]
    divisors = [index for index in columns if index in traced.divisors]
    factors = [index for index in columns if index not in divisors]
    if len(divisors) > 1 or len(factors) not in (1, 2):
        return []
    names = ("uncertainty" if divisors else "standard", "sensitivity")
    roles = dict.fromkeys(divisors, "divisor")
    orders = [factors, factors[::-1]]  # a product does not show which factor is the sensitivity
    return [Chain(roles | dict(zip(order, names, strict=False)), _CHANCE) for order in orders]


def _respects(chain: Chain, given: dict[int, str], mapping: Mapping[str, str]) -> bool:
    """Whether a chain leaves the roles as --map gives them."""
    for index, role in chain.roles.items():
        if given.get(index, role) != role or (role in mapping and index not in given):
            return False
    return True


def _plausibility(block: Block, chain: Chain, traced: Trace) -> float:
    """A score from the headings and the order of the columns, for chains that the rows bear out equally."""
    score = 0.0
    for index, role in chain.roles.items():
        said = suggested_role(block.headings[index])
        numbers = block.numbers(index)
        if said == role:
            score += 0.3
        elif (said, role) in _LOOSELY:
            score -= 0.05
        elif said in (*_NUMERIC_ROLES, DERIVED):
            score -= 2 * _CHANCE
        else:
            score -= _CHANCE / 3
        if role == "divisor" and any(_is_root(number) for number in numbers):
            score += _CHANCE / 2
        if role == "sensitivity" and any(number < 0 or number == 1 for number in numbers):
            score += _CHANCE / 2
    order = [role for _, role in sorted(chain.roles.items()) if role in AMOUNT_ROLES]
    if order != sorted(order, key=AMOUNT_ROLES.index):
        score -= _CHANCE  # sheets compute from left to right
    if any(columns & _ends_of(chain) for columns in traced.terms.values()):
        score += 2 * _CHANCE  # the total's formula takes what this chain ends in
    by_role = {role: index for index, role in chain.roles.items()}
    if {"standard", "sensitivity"} <= by_role.keys() and by_role["standard"] < by_role["sensitivity"]:
        score += 0.01  # the usual order breaks a tie between the two factors
    return score


def _ends_of(chain: Chain) -> set[int]:
    """The columns that a chain computes last: its furthest amount, and any square."""
    by_role = {role: index for index, role in chain.roles.items()}
    amounts = [by_role[role] for role in AMOUNT_ROLES if role in by_role]
    squares = [index for index, role in chain.roles.items() if role == DERIVED]
    return {*amounts[-1:], *squares}


def _is_root(number: float) -> bool:
    return any(math.isclose(number, root, rel_tol=0.005) for root in DIVISORS.values())


def _by_content(block: Block, index: int) -> str:
    """The role of a column whose cells speak for themselves, in any language."""
    cells = block.column(index)
    if not cells:
        return ""
    if any(words.INFINITE.fullmatch(plain(cell)) for cell in cells) and block.headings[index]:
        return "dof" if suggested_role(block.headings[index]) in ("", "dof") else ""
    if index in block.numeric:
        return ""
    if all(cell in ("A", "B") for cell in cells) and any(map(block.column, range(index))):
        return "type"
    if 2 * sum(bool(words.distribution_in(cell)) for cell in cells) > len(cells):
        return "distribution"
    if index - 1 in block.numeric and all(unit_or_none(cell, common=True) for cell in cells):
        return "unit"
    return ""


def _claims(block: Block, known: dict[int, str], mapping: Mapping[str, str]) -> dict[str, dict[int, int]]:
    """For each role that is still open, the columns that claim it, each with the rank of its claim."""
    claims: dict[str, dict[int, int]] = {}
    for index in block.columns:
        role, rank = claim(block.headings[index])
        holds_figures = index in block.numeric and set(block.numbers(index)) - {1}  # 1 may be a unit
        if holds_figures and role in ("unit", "distribution", "type"):
            role = ""
        if not role:
            role, rank = _by_content(block, index), words.WEAKEST
        if role and index not in known and role not in mapping:
            claims.setdefault(role, {})[index] = rank
    return claims


def _completed(
    block: Block, known: dict[int, str], mapping: Mapping[str, str]
) -> tuple[dict[int, str], tuple[int, ...]]:
    """The known roles with those that the headings and cells add, and any columns that are rivals for one."""
    roles = dict(known)
    claims = _claims(block, known, mapping)
    # The chain would have included a column of standard uncertainties, had there been one.
    is_worked_out = {"uncertainty", "contribution"} <= set(known.values()) and not mapping
    rivals: tuple[int, ...] = ()
    for role, ranks in claims.items():
        best_rank = min(ranks.values())
        surest = [index for index, rank in ranks.items() if rank == best_rank]
        if role in _SEVERAL:
            roles |= dict.fromkeys(ranks, role)
        elif role == "source":
            roles |= dict.fromkeys(ranks, "note")
            roles[surest[0]] = role
        elif role in known.values() or (role == "standard" and is_worked_out):
            continue
        elif role == "contribution":  # a second, in %, is the share of the variance
            roles[min(surest, key=lambda index: "%" in block.headings[index])] = role
        elif role == "uncertainty" and _exclude_each_other(block, surest):
            roles |= dict.fromkeys(surest, role)
        elif role == "uncertainty" and len(surest) == 2 and block.headings[surest[1]].split()[0] == "u":
            roles[surest[0]] = role
            roles[surest[1]] = DERIVED if "standard" in claims else "standard"
        elif len(surest) > 1 and role in (*MEASURED_ROLES, "divisor"):
            rivals = tuple(surest)
        else:
            roles[surest[0]] = role
    _find_source(block, roles, mapping)
    _find_divided_value(roles, known, mapping)
    _find_standard_by_symbol(block, roles, known)
    _find_estimates(block, roles, mapping)
    return roles, rivals


def _exclude_each_other(block: Block, indices: list[int]) -> bool:
    """Whether no row fills more than one of these columns."""
    for row in block.body:
        filled = [index for index in indices if block.cell(row, index)]
        if len(filled) > 1:
            return False
    return True


def _find_source(block: Block, roles: dict[int, str], mapping: Mapping[str, str]) -> None:
    """The first column of words names the sources. One right beside it continues a merged label."""
    taken = {*roles, *block.numeric}
    free = [index for index in block.columns if index not in taken and block.column(index)]
    if free and "source" not in (*roles.values(), *mapping):
        roles[free.pop(0)] = "source"
    if free and roles.get(free[0] - 1) == "source" and not is_switch(block, free[0]):
        roles[free[0]] = "note"


def _find_divided_value(roles: dict[int, str], known: dict[int, str], mapping: Mapping[str, str]) -> None:
    """Where a divisor has nothing else to divide, 'Value' is the ± figure, as in UKAS M3003."""
    present = set(roles.values())
    if present & {"uncertainty", "standard"} or {"value", "uncertainty"} & {*mapping, *known.values()}:
        return
    if "divisor" in present or ("distribution" in present and "contribution" not in present):
        roles |= {index: "uncertainty" for index, role in roles.items() if role == "value"}


def _find_standard_by_symbol(block: Block, roles: dict[int, str], known: dict[int, str]) -> None:
    """A small u that nothing divides is a standard uncertainty, as in the GUM."""
    if not {"divisor", "distribution", "standard", "contribution"} & set(roles.values()):
        for index, role in roles.items():
            if role == "uncertainty" and index not in known and re.match(r"u\b", block.headings[index]):
                roles[index] = "standard"


def _find_estimates(block: Block, roles: dict[int, str], mapping: Mapping[str, str]) -> None:
    """A column whose last figure is the sum of the others, each times its sensitivity, holds the values."""
    if "value" in (*roles.values(), *mapping):
        return
    sheet = BudgetSheet(block, roles)
    for index in unexplained(sheet):
        rows = [row for row in block.body if block.typed(row, index)]
        *values, last = block.numbers(index)
        terms = []
        for row, value in zip(rows[:-1], values, strict=True):
            c = sheet.figure(row, "sensitivity")
            terms.append(c.number * value if c else value)
        total = math.fsum(terms)
        is_left = any(index < other for other, role in roles.items() if role in AMOUNT_ROLES)
        if is_left and last and len(values) > 1 and math.isclose(total, last, rel_tol=1e-9):
            roles[index] = "value"
            return


def is_switch(block: Block, index: int) -> bool:
    """Whether a column says yes to some rows and no to others."""
    answers = {words.answer(cell) for cell in block.column(index)}
    return answers == {True, False}


def unexplained(sheet: BudgetSheet) -> list[int]:
    """The columns of numbers that have no role, other than a numbering of the rows."""
    found = []
    for index in sheet.block.numeric:
        numbers = sheet.block.numbers(index)
        is_numbering = index < min(sheet.roles, default=1) and numbers == list(range(1, len(numbers) + 1))
        if index not in sheet.roles and len(numbers) > 1 and not is_numbering:
            found.append(index)
    return found


def heading_doubts(sheet: BudgetSheet) -> list[str]:
    """A doubt for each part of a heading that may change what the numbers mean, and was not used."""
    doubts = []
    for index, role in sorted(sheet.roles.items()):
        if role not in MEASURED_ROLES:
            continue
        name = sheet.block.name(index)
        heading = sheet.block.headings[index]
        for part in sheet.block.qualifiers(index).unread:
            if not suggested_role(part) or re.search(r"%|\d", part) or unit_or_none(part, common=True):
                doubts.append(f"It is not known what '{part}' in the heading {name} means.")
        said = sheet.block.qualifiers(index)
        if role in AMOUNT_ROLES and said.scale != 1 and not (said.unit or said.basis) and sheet.has("value"):
            doubts.append(
                f"The figures under {name} are taken as absolute, and may be relative to the values."
            )
        is_expanded = (coverage_in(heading) or 1) > 1 or re.search(r"(?i)expand|\b9[59][.,\d]* ?%", heading)
        if role in ("standard", "contribution") and is_expanded:
            doubts.append(
                f"The figures under {name} are taken as standard uncertainties, despite that heading."
            )
    return doubts


def describe(sheet: BudgetSheet) -> list[str]:
    """A line for each column, which tells the user how it was read."""
    block = sheet.block
    lines = []
    for index, heading in enumerate(block.headings):
        if not heading and not block.column(index):
            continue
        phrases = [_role_in_words(sheet, index)]
        if sheet.roles.get(index) in MEASURED_ROLES:
            phrases += block.qualifiers(index).in_words()
        name = block.name(index) if heading else "(no heading)"
        lines.append(f"{letters(index)}  {name}: {', '.join(phrases)}")
    return lines


def _role_in_words(sheet: BudgetSheet, index: int) -> str:
    role = sheet.roles.get(index, "")
    if role == DERIVED:
        return "not needed"
    if role != "unit":
        return ROLES.get(role, "not read")
    measured = [other for other in sorted(sheet.roles) if sheet.roles[other] in MEASURED_ROLES]
    served = [letters(other) for other in measured if sheet.unit_column(other) == index]
    return f"unit of {' and '.join(served)}" if served else "not needed"
