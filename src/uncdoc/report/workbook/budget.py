"""One budget's sheet."""

import math
from collections.abc import Container, Mapping
from typing import NamedTuple

from uncdoc.evaluation.results import BudgetResult
from uncdoc.gum.sources import Source
from uncdoc.report.workbook import results
from uncdoc.report.workbook.components import DOF, U_UNIT, Components, Line, U
from uncdoc.report.workbook.covariance import Errors, SourceLabel, combined, paste_links, write_links
from uncdoc.report.workbook.formula import ONE, ZERO, Formula, if_below, smallest, words
from uncdoc.report.workbook.inputs import write_inputs
from uncdoc.report.workbook.model import write_model
from uncdoc.report.workbook.propagation import KnownSources, propagate
from uncdoc.report.workbook.sheet import (
    NAME,
    NOTE,
    VALUE,
    Worksheet,
    WorksheetRow,
    from_si,
    unit_text,
)
from uncdoc.report.workbook.table import column_of, write_contributions

LEGEND = "Change the yellow cells, and the rest follows. Grey cells are pasted figures, not formulas."
_STALE = (
    "WARNING: a pasted figure no longer holds, here or on a sheet that this one draws on. "
    "The results are approximate at best: see the red notes."
)


class _PastedFigure(NamedTuple):
    """A figure that holds only while nothing at all is changed, and where its note goes."""

    row: WorksheetRow
    column: int
    name: str


class BudgetSheet:
    """Writes a sheet, and keeps the cells that later sheets refer to."""

    def __init__(
        self,
        sheet: Worksheet,
        evaluated: BudgetResult,
        earlier: Mapping[str, "BudgetSheet"],
        apart: Container[Source] | None,
    ) -> None:
        self.sheet = sheet
        self.state = evaluated.state
        self.budget = evaluated.budget
        self.apart = apart or ()
        self.known = KnownSources()
        self.upstream = {name: earlier[name] for name in self.budget.upstream}
        self.changes: Formula | None = None  # above zero once anything is changed, here or upstream
        self.stale = ZERO  # above zero once a pasted figure no longer holds, here or upstream
        self.pasted: list[_PastedFigure] = []
        self.live: dict[str, results.Figures] = {}  # each result by the law of propagation
        self.stated: dict[str, results.Figures] = {}  # and as the dossier states it, perhaps by Monte Carlo

        origins = [item.origin for item in self.budget.inputs.values() if item.origin]
        values = {origin.id: earlier[origin.budget].live[origin.name].value for origin in origins}
        self.readings, self.cells = write_inputs(sheet, self.state, values)
        slopes = write_model(sheet, self.state, self.cells)
        lines, inputs = self._components()
        sensitivities = {name: self._in_units(name, slopes[name], lines) for name in self.budget.outputs}
        errors = {name: self._errors(name, own, inputs, evaluated) for name, own in sensitivities.items()}
        self.propagated = propagate(sheet, self.state, errors, self.known, apart)
        write_contributions(
            sheet,
            evaluated,
            lines,
            inputs,
            pairs=self.known.pairs,
            slopes=sensitivities,
            errors=errors,
            found=self.propagated,
        )
        self._results(evaluated)

    def _components(self) -> tuple[list[Line], dict[str, Errors]]:
        """Writes the components' rows. Gives those rows, and each input's errors by source."""
        lines = []
        terms = {}
        inputs: dict[str, Errors] = {}
        for name, item in self.budget.inputs.items():
            chained = []
            if item.origin:
                chained.append(self._chained(name, item.origin.budget, item.origin.name))
            stated = Components(self.sheet, item, self.readings[name], self.cells).lines(self.state)
            for line in stated:
                self._register_sources(line)
            own = chained + stated
            if not own:
                lines.append(Line(name, self.sheet.row("Budget", name, "exact")))
            lines += own
            terms[name] = [line.errors for line in stated]
            inputs[name] = combined(self.sheet, (line.errors for line in own))
        self._inherit_correlations()
        if self.state.spread:
            paste_links(self.sheet, self.state.correlations, self.known.labels, inputs, self.known.pairs)
        else:
            write_links(self.sheet, self.budget.links, self.readings, terms, inputs, self.known.pairs)
        return lines, inputs

    def _register_sources(self, line: Line) -> None:
        """Names a row's sources, and notes their ν. A source that several rows have goes by the first."""
        for source in line.errors:
            if source in self.known.labels:
                continue
            self.known.labels[source] = SourceLabel(f"{self.budget.id}.{line.input}", line.label)
            if source in line.weights:
                self.known.weights[source] = line.weights[source]

    def _inherit_correlations(self) -> None:
        """Takes over the correlations of the sources that earlier sheets hand on one by one."""
        for other in self.upstream.values():
            for source, row in other.known.pairs.items():
                if source in other.apart:
                    self.known.pairs[source] = row | self.known.pairs.get(source, {})

    def _chained(self, name: str, budget: str, output: str) -> Line:
        """The row of an input that is an earlier sheet's result, with that result's sources."""
        other = self.upstream[budget]
        errors = other.propagated[output].errors
        figures = other.live[output]
        for source in errors:
            self.known.labels.setdefault(source, other.known.labels[source])
            if source in other.known.weights:
                self.known.weights.setdefault(source, other.known.weights[source])
        row = self.sheet.row("Budget", name, f"From {budget}.{output}")
        row.say(U_UNIT, unit_text(self.budget.inputs[name].unit.difference()))
        row.put(DOF, figures.dof, digits="0.0")
        u = figures.u
        item = self.budget.inputs[name]
        if reading := item.on_curve:
            gain = float(reading.gain(self.state.readings[name])) * reading.unit.factor / item.unit.factor
            about = "Change with the result at which its curve is read"
            slope = self.sheet.row("Other working", name, about).put(VALUE, gain, "pasted")
            u = u * abs(slope)
            errors = {source: error * slope for source, error in errors.items()}
        return Line(name, row, u=row.put_figure(U, u), errors=errors)

    def _in_units(self, output: str, slopes: Mapping[str, Formula], lines: list[Line]) -> dict[str, Formula]:
        """Writes each sensitivity of an output in the first row of its input, in the budget's units."""
        column = column_of(list(self.budget.outputs).index(output))
        unit = self.budget.outputs[output].unit
        found = {}
        for line in lines:
            if line.input in slopes and line.input not in found:
                c = slopes[line.input] * (self.budget.inputs[line.input].unit.factor / unit.factor)
                found[line.input] = line.row.put_figure(column, c)
        return found

    def _errors(
        self,
        output: str,
        sensitivities: Mapping[str, Formula],
        inputs: Mapping[str, Errors],
        evaluated: BudgetResult,
    ) -> Errors:
        """How far each source moves an output, in the output's unit."""
        parts = []
        for name, c in sensitivities.items():
            parts.append({source: c * error for source, error in inputs[name].items()})
        errors = combined(self.sheet, parts)
        source = self.state.second_order_source(output)
        if source in self.state.errors[output]:
            row = self.sheet.row("Other working", output, "Root of the second-order terms (GUM 5.1.2)")
            root = math.sqrt(max(evaluated.outputs[output].second_order, 0))
            errors[source] = row.put(VALUE, root, "pasted")
            self.known.labels[source] = SourceLabel(f"{self.budget.id}.{output}", "second-order terms")
            self.pasted.append(_PastedFigure(row, NOTE, "the second-order terms"))
        return errors

    def _results(self, evaluated: BudgetResult) -> None:
        self.sheet.sections["Results"].headings = results.HEADINGS
        for name, result in evaluated.outputs.items():
            value = from_si(self.cells[name] + result.output.shift, result.unit)
            coverage = self.budget.coverage
            row, figures = results.write_result(self.sheet, result, value, self.propagated[name], coverage)
            self.live[name] = figures
            self.stated[name] = figures
            if coverage.distribution == "output":
                self.pasted.append(_PastedFigure(row, results.STATUS, "k from the output's distribution"))
            if result.method == "monte-carlo":
                row, self.stated[name] = results.write_simulated(self.sheet, result, figures.dof)
                self.pasted.append(_PastedFigure(row, results.STATUS, "the Monte Carlo result"))

    def watch_changes(self) -> None:
        """Writes the cell that tells whether anything is no longer as issued, here or upstream."""
        sheet = self.sheet
        moved = []
        for row, cell in sheet.editable:
            moved.append(sheet.moved(str(row.cells[NAME].content), "A yellow cell", cell))
        # A reading may have been inserted, or a formula typed over.
        for name, figures in self.live.items():
            moved.append(sheet.moved(name, "Its u", figures.u, tolerance=1e-7))
        for name in self.readings:
            moved.append(sheet.moved(name, "Its estimate, in SI", self.cells[name], tolerance=1e-9))
        moved += [other.changes for other in self.upstream.values() if other.changes]
        self.changes = sheet.working("", "Whether anything has been changed", _any(sheet, moved))

    def write_warnings(self) -> None:
        """Writes the note beside each pasted figure, and the banner that warns when one no longer holds."""
        for row, column, what in self.pasted:
            assert self.changes
            warning = f"an input has changed, and not {what}."
            self.sheet.warn_if(row, column, self.changes, f"Pasted: {what}.", warning)
        failures = self.sheet.failures + [other.stale for other in self.upstream.values()]
        self.stale = self.sheet.working(
            "", "Whether a pasted figure no longer holds", _any(self.sheet, failures)
        )
        if self.stale is ZERO:
            self.sheet.banner.say(NAME, LEGEND, "note")
        else:
            self.sheet.banner.put(NAME, if_below(ZERO, self.stale, words(_STALE), words(LEGEND)), "warning")


def _any(sheet: Worksheet, flags: list[Formula]) -> Formula:
    """A formula that is above zero where any of the flags is."""
    total = sheet.total(flag for flag in flags if flag is not ZERO)
    return total if total.is_simple else smallest(total, ONE)
