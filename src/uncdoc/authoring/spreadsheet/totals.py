"""What a sheet says of its own result: the rows below the table, and the title block."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace

from uncdoc.authoring.spreadsheet.cell_number import CellNumber
from uncdoc.authoring.spreadsheet.coverage_factors import (
    K_LIMIT,
    coverage_in,
)
from uncdoc.authoring.spreadsheet.qualifiers import qualifiers
from uncdoc.authoring.spreadsheet.roles import DERIVED, plain
from uncdoc.authoring.spreadsheet.sheet import AMOUNT_ROLES, BudgetSheet
from uncdoc.errors import Invalid
from uncdoc.project.tables.column import number_and_unit
from uncdoc.project.tables.headings import unit_or_none

_U = r"((standard|std|relative?|measurement|måle|mess) ?)*(uncert\w*|unc|usikkerhet\w*|unsicherheit)"
COVERAGE_FACTOR = (
    r"coverage factor|dekningsfaktor|dækningsfaktor|täckningsfaktor|erweiterungsfaktor|dekkingsfactor"
    r"|facteur d['’]élargissement|fa[ct]*tore? d[ei] (?:cobertura|copertura|abrangência)"
)
_KINDS = {
    "part": r"(sub|del|zwischen) ?(summe|sum|total)",
    "squares": r"sum (of |av )?(the )?(squares|varian\w+|kvadrat\w*)|kvadratsum|(combined |total )?varian(ce|s)",
    "dof": r"(effe[ck]tive? )?(degrees of freedom|(antall )?frihetsgrader|freiheitsgrade?|d ?o?f)|([νv]|nu) ?eff",
    "k": rf"{COVERAGE_FACTOR}|k|k fa[ck]tor",
    "probability": r"(coverage|confidence) (probability|level)|level of confidence|dekningssanns\w+|konfidens\w+",
    "expanded": r"((relative?|total|combined|reported) )*(expanded|utvidet|ekspandert|erweiterte)"
    rf"( combined)?( ?{_U})?",
    "combined": rf"(relative? )?((combined|kombinert|kombinierte|sammenlagt|samlet|total|totalt|overall) ?)+({_U})?"
    r"|u ?c|rss|root sum( of)? squares?|sum",
    "result": r"((measurement|måle) ?)?(result|resultat)|measurand|målestørrelse|measured value|målt verdi",
}
KINDS_IN_WORDS = {
    "part": "a subtotal",
    "squares": "a sum of squares",
    "dof": "the effective degrees of freedom, which are computed anew",
    "k": "the coverage factor",
    "probability": "the coverage probability",
    "expanded": "the sheet's expanded uncertainty",
    "combined": "the sheet's combined uncertainty",
    "result": "the result",
}
_PROBABILITY = re.compile(r"\b((?:68|9\d)(?:[.,]\d+)?)\s*%")
_SPAN = re.compile(r"((calibrated|measuring) )?(span|full scale|spenn|messspanne)( ?[(\[].*)?")


def total_kind(label: str, *, surely: bool) -> str:
    """The kind of total that a label names, as a key of `KINDS_IN_WORDS`, or nothing.

    With `surely` the label may say nothing more: 'Expanded uncertainty of the reference' is a source.
    """
    bare = re.sub(r"\(.*?\)|\[.*?\]|[,=].*| at .*|\d+([.,]\d+)? ?%", " ", label[:200]).strip(" :")
    if re.fullmatch(r"U ?_?(9\d|exp)?", bare):
        return "expanded"
    if bare == "u":
        return "combined"
    tail = r"( (u ?c?|k|y|p|([νv]|nu) ?eff))?" if surely else r"\b.*"
    text = plain(bare)
    for kind, words in _KINDS.items():
        if re.fullmatch(f"({words}){tail}", text):
            return "expanded" if kind == "combined" and _names_coverage(label) else kind
    return ""


def _names_coverage(label: str) -> bool:
    """Whether a label has a k above 1, or a probability of 95 % or 99 %."""
    return (coverage_in(label) or 1) > 1 or bool(re.search(r"\b9[59]([.,]\d+)? ?%", label))


def probability_in(text: str) -> float | None:
    """The percentage in a text that may be a coverage probability."""
    match = _PROBABILITY.search(text)
    return float(match[1].replace(",", ".")) if match else None


@dataclass
class Totals:
    """The sheet's own figures for the whole budget."""

    combined: CellNumber | None = None
    expanded: CellNumber | None = None
    result: CellNumber | None = None
    span: CellNumber | None = None
    k: float | None = None
    probability: float | None = None  # in %

    def read_title(self, sheet: BudgetSheet, row: int) -> None:
        """Keep each total, and the span, that stands to the right of its label in a row above the table."""
        cells = sheet.block.grid.rows[row]
        unheaded = BudgetSheet(sheet.block, {})
        for index, cell in enumerate(cells):
            if not cell or sheet.block.typed(row, index):
                continue
            beside = [other for other in range(index + 1, len(cells)) if cells[other]][:1]
            figure = figure_in(unheaded, row, beside, cell)
            if _SPAN.fullmatch(plain(cell)) and figure and figure.unit:
                self.span = figure
            self.keep(total_kind(cell, surely=True), figure, cell)

    def keep(self, kind: str, figure: CellNumber | None, words: str) -> None:
        """Keep a figure as this kind of total, with any k or probability in the `words` of its row."""
        if kind in ("k", "expanded", "probability"):
            self.k = coverage_in(words) or self.k
            self.probability = probability_in(words) or self.probability
        if figure is None:
            return
        if kind == "k" and 1 <= figure.number < K_LIMIT and not coverage_in(words):
            self.k = figure.number
        elif kind == "probability" and 0.5 < figure.number < 100:
            self.probability = figure.number if figure.number > 1 else 100 * figure.number
        elif kind == "combined":
            self.combined = figure
        elif kind == "expanded":
            self.expanded = figure
        elif kind == "result":
            self.result = figure


def total_figure(sheet: BudgetSheet, row: int) -> CellNumber | None:
    """The figure of a row that is a total: under the contributions, or else wherever it stands."""
    amounts = []
    for role in reversed(AMOUNT_ROLES):
        amounts += sheet.indices(role)
    from_right = reversed(sheet.block.columns)
    others = [index for index in from_right if sheet.roles.get(index) not in (DERIVED, "dof", "source")]
    if others != [0] and not any(sheet.block.typed(row, index) for index in amounts + others):
        # The root of a column of squares may stand at the foot of that column.
        squares = [index for index in sheet.indices(DERIVED) if index > max(amounts, default=0)]
        others = squares[:1]
    return figure_in(sheet, row, amounts + others, sheet.label(row))


def figure_in(sheet: BudgetSheet, row: int, columns: list[int], label: str) -> CellNumber | None:
    """The first number in these columns, with the unit that stands beside it or in the label."""
    for index in columns:
        with suppress(Invalid):
            figure = sheet.figure_at(row, index)
            if figure is None:
                continue
            typed = sheet.block.typed(row, index)
            beside = unit_or_none(sheet.block.cell(row, index + 1), common=True)
            near = beside or qualifiers(label.rstrip(": ")).unit
            if near and near.parts and not (typed and typed.unit):
                return replace(figure, unit=near)
            return figure
    return _in_words(sheet, label)


def _in_words(sheet: BudgetSheet, label: str) -> CellNumber | None:
    """The figure within a label such as `Expanded uncertainty U = 3.1 µm (k = 2)`."""
    without_k = re.sub(r"\(.*?\)|(^|[,;]? )k\s*=.*", "", label[:200])
    match = re.search(r"[=:]\s*±?\s*(\d[^=:]*)$", without_k)
    if match:
        with suppress(Invalid):
            return CellNumber(*number_and_unit(match[1].strip(), sheet.block.decimal))
    return None
