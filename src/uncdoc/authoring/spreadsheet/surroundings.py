"""Units, powers of ten and coverage factors in the text around a table.

The arithmetic holds whatever they are, so no total can show that one was missed. Each is used, or is a doubt.
"""

import math
import re
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import NamedTuple

from uncdoc.authoring.spreadsheet.cell_number import CellNumber, without_noise
from uncdoc.authoring.spreadsheet.coverage_factors import coverage_in, may_be_coverage_factor
from uncdoc.authoring.spreadsheet.qualifiers import Basis, Qualifiers, qualifiers, with_powers
from uncdoc.authoring.spreadsheet.result_unit import ReadBudget, read_in_best_unit
from uncdoc.authoring.spreadsheet.rows import Rows
from uncdoc.authoring.spreadsheet.sheet import Block
from uncdoc.authoring.spreadsheet.totals import COVERAGE_FACTOR, probability_in, total_kind
from uncdoc.errors import quoted
from uncdoc.expression.numbers import plain_text
from uncdoc.expression.units import Unit
from uncdoc.project.tables.headings import unit_or_none

_ALL = r"all[ae]?|tou(?:te)?s|tod[ao]s|tutt[ei]"
_FIGURES = r"values|figures|uncertainties|werte|angaben|verdier|tall|usikkerheter|valeurs|valores|valori"
_UNIT = r"(?:units?|enhet(?:er)?|einheit(?:en)?|unités?|unidad(?:es)?|unità)"
_OF_ALL = re.compile(rf"(?i)^\W*(?:\w+: )?(?:{_FIGURES})\b|\b(?:{_ALL}) (?:\w+ )?(?:{_FIGURES})\b")
_NAMES_UNIT = re.compile(rf"(?i)^{_UNIT} ?(?::|=|$)")
_NAMES_SCALE = re.compile(r"(?i)^(scal|skal|multipl|fa[ck]tor\W*$)")
_OF_RESULT = re.compile(r"(?i:expand|utvidet|erweitert|élargi|budget|budsjett|report|result)|\bU\b")
_OF_AN_INPUT = re.compile(r"(?i)[cszk]ertifi|schein|data ?sheet|manufact|refer[ae]n[cs]|divi[sd]")
_K_IN_WORDS = re.compile(
    rf"(?i)(?:{COVERAGE_FACTOR}|\bk_?p? ?[:=])\D{{0,12}}?(\d+(?:[.,]\d+)?)(?![.,\d]* ?%)"
)
_CONFIDENCE = re.compile(r"(?i)[ck]onfid|confian|coverage|dekning|überdeck|probab")
_QUANTITY = re.compile(
    r"(?<![\w^.,(-])(?!10\^|10-\d\b|1[eE]-)[\d.,]*\d ?(?:[×x*·] ?10\S+ ?|[eE]-?\d+ ?)?[^\s\d()]*"
)


@dataclass(frozen=True, kw_only=True)
class Note:
    """A cell of text that is no part of the table, with the unit, power of ten or coverage that it names."""

    line: int
    text: str
    says: Qualifiers = field(default_factory=Qualifiers)
    k: float | None = None
    probability: float | None = None  # in %
    is_of_all: bool = False  # it speaks of all the table's figures
    is_of_result: bool = False  # its k is that of U


class NotedBudget(NamedTuple):
    """A budget that has been read with the notes around its table."""

    budget: ReadBudget
    used: list[str]  # a sentence for each note that was used
    doubts: list[str]  # and for each that was not


def notes_in(block: Block, read: Container[tuple[int, int]]) -> list[Note]:
    """The notes of a block. A cell that has been `read` as the table's own counts if it speaks of all figures."""
    found = []
    for row, cells in enumerate(block.grid.rows):
        filled = [index for index in range(len(cells)) if block.cell(row, index)]
        for place, index in enumerate(filled):
            if (row, index) in read and not _OF_ALL.search(cells[index]):
                continue
            left = filled[place - 1] if place else None
            right = filled[place + 1] if place + 1 < len(filled) else None
            if note := _note(block, row, index, left, right):
                found.append(note)
    return found


def _note(block: Block, row: int, index: int, left: int | None, right: int | None) -> Note | None:
    """The note in one cell, if it is one. `left` and `right` are the nearest filled columns."""
    text = " ".join(block.cell(row, index).split())
    is_heading = block.header <= row < block.start
    label = "" if is_heading else block.cell(row, left)
    line = block.grid.lines[row]
    figure = block.typed(row, index)
    if figure and not coverage_in(text) and not re.match(r"10[⁻^]", text):
        return _note_of_figure(figure, text, label, line)

    neighbours = [other for other in (left, right) if other is not None]
    names_unit = bool(
        _NAMES_UNIT.search(label) or (_NAMES_UNIT.search(text) and re.search(r"[:=] ?\S", text))
    )
    says = _qualifiers_in(text)
    bare_unit = unit_or_none(_NAMES_UNIT.sub("", text).strip(), common=not names_unit)
    if bare_unit and bare_unit.parts and (names_unit or len(text) > 1):
        says = Qualifiers(unit=bare_unit)
    has_no_words = says.unit == bare_unit if bare_unit else not re.search(r"[^\W\d]{3}", text)
    is_of_all = bool(_OF_ALL.search(text)) or names_unit or (has_no_words and not neighbours)
    if not is_of_all and any(block.typed(row, other) for other in neighbours):
        says = replace(says, unit=None)  # the unit is that figure's, as in 'Nominal (mm)', 100
    unread = [part for part in says.unread if re.search(r"10\^|10-|(?i:^(milli|mi[ck]ro|nano|kilo))", part)]
    is_statement = (names_unit and text != "1") or (is_of_all and re.search(r" (in|i|en) \S+$", text))
    if is_statement and not says.unit and says.scale == 1:
        unread.append(text)  # it names a unit that is not known

    is_in_title = row < block.header
    k = _k_in(text)
    probability = _probability_in(text, is_in_title=is_in_title)
    if not (says.unit or says.scale != 1 or unread or k or probability):
        return None
    is_general = is_in_title or re.search(f"(?i){COVERAGE_FACTOR}", text) or len(text) < 10 or probability
    return Note(
        line=line,
        text=text,
        says=replace(says, unread=tuple(unread)),
        k=k,
        probability=probability,
        is_of_all=is_of_all,
        is_of_result=bool(is_general or _OF_RESULT.search(text)) and not _OF_AN_INPUT.search(text),
    )


def _note_of_figure(figure: CellNumber, text: str, label: str, line: int) -> Note | None:
    """The note in a number whose label calls it a coverage factor or a scale."""
    if (
        total_kind(label, surely=True) == "k"
        and not coverage_in(label)
        and may_be_coverage_factor(figure.number)
    ):
        return Note(line=line, text=f"{label} {text}", k=figure.number)
    names_scale = _NAMES_SCALE.search(label) or _NAMES_UNIT.search(label)
    if names_scale and figure.number not in (0, 1) and not figure.unit:
        return Note(line=line, text=f"{label} {text}", says=Qualifiers(unread=(text,)), is_of_all=True)
    return None


def _qualifiers_in(text: str) -> Qualifiers:
    """The unit and power of ten that a text names. Those of a quantity, as in 'at 20 °C', do not count."""
    return qualifiers(_QUANTITY.sub("", with_powers(plain_text(text))))


def _k_in(text: str) -> float | None:
    """The k of 'k = 2', or of 'a coverage factor of 2'."""
    if k := coverage_in(text):
        return k
    match = _K_IN_WORDS.search(text)
    return float(match[1].replace(",", ".")) if match else None


def _probability_in(text: str, *, is_in_title: bool) -> float | None:
    """The coverage probability in % that a text states. In a title, '(95 %)' is enough."""
    if _CONFIDENCE.search(text) or (is_in_title and re.search(r"\(9[59][.,\d]* ?%\)", text)):
        return probability_in(text)
    return None


def read_with_notes(rows: Rows, notes: Sequence[Note], block: Block, asked: Unit | None) -> NotedBudget:
    """The budget, with each power of ten, coverage and unit that it lacks and on which the notes agree."""
    used = []
    lines = {row.where.line for row in rows.sources}
    scale = _common_scale(rows, notes, block)
    if scale != 1:
        rows = _scaled(rows, scale)
        used.append(f"All uncertainties are multiplied by {scale:g}, as the sheet says.")
    of_result = [note for note in notes if note.is_of_result and note.line not in lines]
    factors = {note.k for note in of_result if note.k and may_be_coverage_factor(note.k)}
    if not rows.totals.k and len(factors) == 1:
        rows = replace(rows, totals=replace(rows.totals, k=factors.pop()))
    levels = {note.probability for note in of_result if note.probability}
    if not rows.totals.probability and len(levels) == 1:
        rows = replace(rows, totals=replace(rows.totals, probability=levels.pop()))
    units = {note.says.unit for note in notes if note.says.unit and note.is_of_all}
    if not asked and len(units) == 1 and not _units_of(rows):
        (asked,) = units
        used.append(f"The result is in {asked.text}, as the sheet says.")
    budget = read_in_best_unit(rows, asked, block.where)
    doubts = []
    for note in notes:
        doubts += [_doubt(note, what) for what in _unused(note, budget, block, scale)]
    doubts += _in_labels(budget, block, scale)
    return NotedBudget(budget, used, doubts)


def _in_labels(budget: ReadBudget, block: Block, scale: float) -> Iterator[str]:
    """A doubt for each source whose name has a unit that was not used: `Drift (mK)` may give its row's unit."""
    known = {1.0, scale, *(qualifiers(heading).scale for heading in block.headings)}
    for row in budget.rows.sources:
        says = _qualifiers_in(row.name)
        is_lost = says.unit and not budget.result_unit.parts and not (row.amount and row.amount.unit)
        if is_lost or says.scale not in known:
            yield f"Row {row.where.line} says {quoted(row.name)}, and that unit or power of ten was not used."


def _doubt(note: Note, what: str) -> str:
    return f"Row {note.line} says {quoted(note.text)}, and that {what} was not used."


def _heading_scales(block: Block) -> set[float]:
    return {block.qualifiers(index).scale for index in block.numeric} - {1.0}


def _common_scale(rows: Rows, notes: Sequence[Note], block: Block) -> float:
    """The power of ten that the notes give for all uncertainties, or 1.

    It is not used beside values or percentages, where it is not clear which figures it is for.
    """
    scales = {note.says.scale for note in notes if note.is_of_all and not note.says.unread} - {1.0}
    has_values = any(row.value and row.value.number for row in rows.sources)
    has_percentages = any(unit.is_share for unit in _units_of(rows))
    if len(scales) != 1 or has_values or has_percentages or _heading_scales(block):
        return 1.0
    return scales.pop()


def _scaled(rows: Rows, scale: float) -> Rows:
    """The rows with each uncertainty and total multiplied by a power of ten."""

    def times(figure: CellNumber | None) -> CellNumber | None:
        return figure and replace(figure, number=without_noise(figure.number * scale))

    sources = [
        replace(
            row, amount=times(row.amount), standard=times(row.standard), contribution=times(row.contribution)
        )
        for row in rows.sources
    ]
    totals = replace(rows.totals, combined=times(rows.totals.combined), expanded=times(rows.totals.expanded))
    return replace(rows, sources=sources, totals=totals)


def _units_of(rows: Rows) -> list[Unit]:
    figures = [rows.totals.combined, rows.totals.expanded, rows.totals.result]
    for row in rows.sources:
        figures += [row.value, row.amount, row.standard, row.contribution]
    return [figure.unit for figure in figures if figure and figure.unit]


def _unused(note: Note, budget: ReadBudget, block: Block, scale: float) -> Iterator[str]:
    """The name of each thing that a note states and the budget does not have."""
    says = note.says
    sources = budget.rows.sources
    if says.unread or says.scale not in (1.0, scale, *_heading_scales(block)):
        yield "unit or power of ten"
    known = [budget.result_unit]
    if budget.result_unit.parts and note.is_of_all:
        known += _units_of(budget.rows)
    has_own_units = budget.result_unit.parts and all(row.amount.unit for row in sources if row.amount)
    if says.unit and (note.is_of_all or not has_own_units):
        if not any(_is_same(says.unit, unit) for unit in known):
            yield "unit"
        elif says.basis == Basis.SPAN and not any(row.amount and row.amount.basis for row in sources):
            yield "percentage of the span"
    coverage = budget.comparison.coverage
    has_other_probability = note.probability and note.probability != coverage.probability
    if note.k and not _is_k_used(note, note.k, budget):
        yield "coverage factor"
    elif has_other_probability and note.is_of_result and not coverage.k:
        yield "coverage probability"


def _is_same(one: Unit, other: Unit) -> bool:
    return one.dimension.matches(other.dimension) and math.isclose(one.factor, other.factor)


def _is_k_used(note: Note, k: float, budget: ReadBudget) -> bool:
    """Whether a note's k is accounted for: as a source's divisor, or as the budget's coverage factor."""
    divided = [meaning for meaning in budget.meanings if math.isclose(meaning.divisor, k, rel_tol=0.005)]
    if any(meaning.row.where.line == note.line for meaning in divided):
        return True
    if _OF_ALL.search(note.text) and k > 1 and all(meaning.divisor == 1 for meaning in budget.meanings):
        return False  # the rows may be expanded already
    expanded = budget.rows.totals.expanded
    if expanded and expanded.number == k and not coverage_in(note.text):
        return True  # it is U, in a row that is labelled k
    if k == 1:
        return total_kind(note.text, surely=False) != "expanded"
    if divided and _OF_AN_INPUT.search(note.text):
        return True
    return math.isclose(k, budget.comparison.coverage.k or 0, rel_tol=0.005)


def loose_notes(block: Block) -> list[Note]:
    """The notes in rows without figures, which may be meant for the sheet's other tables too."""
    rows = [row for row in block.body if block.figures_in(row)]
    if rows:
        rows.append(block.header)
    return notes_in(block, set(product(rows, block.columns)))


def doubts_from_afar(
    block: Block, budget: ReadBudget, own_notes: Sequence[Note], notes: Sequence[Note]
) -> Iterator[str]:
    """A doubt for each of other tables' `notes` that may hold for this one, which does not say otherwise."""
    for note in notes:
        if note.text in (own.text for own in own_notes):
            continue
        has_scale = _heading_scales(block) or any(own.says.scale != 1 for own in own_notes)
        if note.is_of_all and (note.says.scale != 1 or note.says.unread) and not has_scale:
            yield _doubt(note, "unit or power of ten")
        elif note.is_of_all and note.says.unit and not budget.result_unit.parts:
            yield _doubt(note, "unit")
        elif note.is_of_result and note.k and not budget.comparison.coverage.k:
            yield _doubt(note, "coverage factor")
