"""The left half of a budget table: each component's amount, divisor and standard uncertainty."""

import math
from collections import ChainMap
from collections.abc import Mapping
from dataclasses import dataclass, field

from uncdoc.amounts.amount import OWN, Amount
from uncdoc.evaluation.inputs.components import SizedTerm, Term
from uncdoc.evaluation.inputs.input import Input
from uncdoc.evaluation.state import State
from uncdoc.expression.algebra import multiply, signed
from uncdoc.expression.tree import Name
from uncdoc.gum.sources import Errors, Source
from uncdoc.report.workbook.computed import ComputedErrors, polarity
from uncdoc.report.workbook.expressions import Translator
from uncdoc.report.workbook.formula import ONE, Formula, formula, function, sqrt
from uncdoc.report.workbook.inputs import ReadingCells
from uncdoc.report.workbook.sheet import UNIT, VALUE, Worksheet, WorksheetRow, four_figures, unit_text

HEADINGS = ("Quantity", "Component", "Given", "Unit", "Distribution", "Divisor", "u(x)", "Unit", "ν")
DISTRIBUTION, DIVISOR, U, U_UNIT, DOF = range(4, len(HEADINGS))
_AMOUNT = "@amount"


@dataclass(frozen=True)
class Line:
    """One row of the table. Its numbers are in the input's unit."""

    input: str
    row: WorksheetRow
    u: Formula | None = None
    errors: Mapping[Source, Formula] = field(default_factory=dict)
    weights: Mapping[Source, Formula] = field(default_factory=dict)  # 1/ν, where ν is finite
    label: str = ""


@dataclass(frozen=True)
class Components:
    """Writes the rows of one input."""

    sheet: Worksheet
    item: Input
    reading: ReadingCells
    cells: dict[str, Formula]

    def lines(self, state: State) -> list[Line]:
        """Writes a row for each of the input's components, and gives them."""
        pairs = zip(self.item.terms, state.terms[self.item.name], strict=True)
        return [self._line(term, errors) for term, errors in pairs]

    def _line(self, term: Term, issued: Errors) -> Line:
        name, component = self.item.name, term.component
        if component.negligible:
            about = f"{component.name}: negligible. {component.negligible}"
            return Line(name, self.sheet.row("Budget", name, about))
        row = self.sheet.row("Budget", name, _about(term))
        row.say(DISTRIBUTION, f"{component.type}, {component.distribution}")
        row.say(U_UNIT, unit_text(self.item.unit.difference()))
        dof: Formula | float = min(source.dof for source in issued)
        if isinstance(term, SizedTerm):
            # Repeated readings are always an input's first component.
            if self.reading.series and term is self.item.terms[0]:
                u, dof = self._type_a(row, term, self.reading.series)
            else:
                u = self._stated(row, term)
            u = row.put_figure(U, u)
            errors = {term.source: u}
            if component.sign and component.sign.follows:
                errors = {term.source: u * polarity(self._translator(), component.sign)}
        else:
            errors = ComputedErrors(self.sheet, self.item, self.reading.si, self.cells).of(term, issued)
            u = row.put_figure(U, self._in_quadrature(list(errors.values())))
        weights = {}
        if dof == math.inf:
            row.say(DOF, "∞")
        else:
            weights = dict.fromkeys(errors, ONE / row.put(DOF, dof))
        return Line(name, row, u=u, errors=errors, weights=weights, label=component.name)

    def _in_quadrature(self, errors: list[Formula]) -> Formula:
        if len(errors) == 1:
            return abs(errors[0])
        return sqrt(self.sheet.total(error**2 for error in errors))

    def _type_a(self, row: WorksheetRow, term: SizedTerm, series: Formula) -> tuple[Formula, Formula | float]:
        """The standard uncertainty of the mean of repeated readings, and its degrees of freedom."""
        readings, pooled = self.item.readings, self.item.spec.pooled
        assert readings
        count = function("COUNT", len(readings.numbers), series)
        divisor = row.put(DIVISOR, sqrt(count), digits="0.000")
        if pooled and not term.size.is_fixed and not pooled.s.whole:
            row.say(UNIT, f"{unit_text(pooled.s.unit)} of the mean")
            relative = row.put(VALUE, pooled.s.number, "editable") * pooled.s.unit.factor
            return relative * abs(self.reading.number) / divisor, term.source.dof
        if pooled:
            return self._amount(row, term.size) / divisor, term.source.dof
        row.say(UNIT, unit_text(self.item.unit.difference()))
        s = row.put(VALUE, function("STDEV", readings.s, series), digits=four_figures(readings.s))
        return s / divisor, count - 1

    def _stated(self, row: WorksheetRow, term: SizedTerm) -> Formula:
        """The standard uncertainty from a stated amount and its divisor."""
        component = term.component
        if component.divisor_text.startswith("√"):
            divisor = row.put(DIVISOR, sqrt(formula(round(component.divisor**2))), digits="0.000")
        else:
            divisor = row.put(DIVISOR, component.divisor, "editable", "0.000")
        return self._amount(row, term.size) / divisor

    def _amount(self, row: WorksheetRow, amount: Amount) -> Formula:
        """The stated amount in the input's unit. One of a single term stands as written, and can be changed."""
        unit = self.item.unit.difference()
        term = amount.terms[0] if len(amount.terms) == 1 else None
        if term and amount.is_fixed:
            row.say(UNIT, unit_text(term.unit))
            return row.put(VALUE, term.number, "editable") * (term.unit.factor / unit.factor)
        if term and term.number:
            row.say(UNIT, unit_text(term.unit) + term.text.removeprefix(term.bare))
            translate = self._translator({_AMOUNT: row.put(VALUE, term.number, "editable")})
            # The amount's expression holds the number as issued, so that is divided out and the cell put in.
            scale = signed(1 / term.number / unit.factor)
            return abs(translate(multiply([(1, Name(_AMOUNT)), (1, scale), (1, amount.node)])))
        row.say(UNIT, unit_text(unit))
        return row.put_figure(VALUE, abs(self._translator()(amount.node)) / unit.factor)

    def _translator(self, more: Mapping[str, Formula] | None = None) -> Translator:
        return Translator(self.sheet, ChainMap({OWN: self.reading.si, **(more or {})}, self.cells))


def _about(term: Term) -> str:
    """A component's name, with what the cells beside it do not show."""
    component = term.component
    if not isinstance(term, SizedTerm):
        return component.name
    is_shown_as_given = term.size.is_fixed and term.size.text == component.given
    given = "" if is_shown_as_given else component.given.removeprefix("=").strip()
    read_as = component.read_as.partition("; mean of")[0]  # the divisor's cell counts the readings
    details = "; ".join(filter(None, (given, read_as)))
    return f"{component.name}: {details}" if details else component.name
