"""A part's table of results, in the certificate's language."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from markupsafe import Markup, escape

from uncdoc.assessment.calibration.prefixes import RowUnit, even_places, in_row, result_in_row
from uncdoc.assessment.calibration.results import AFTER, BEFORE, CertifiedPart, CertifiedPoint, verdict_id
from uncdoc.expression.units import Unit
from uncdoc.gum.rounding import to_match
from uncdoc.report import figures
from uncdoc.report.certificate_wording import NOT_JUDGED, Remark, Wording
from uncdoc.report.languages import N_
from uncdoc.report.maths import symbol

Cell = Markup | str
Column = tuple[Cell, Sequence[Cell]]
TextOf = Callable[[CertifiedPoint, RowUnit], str]

STAGE_LABELS = {BEFORE: N_("Before adjustment"), AFTER: N_("After adjustment")}
_STYLES = {"pass": "good", "conditional pass": "open", "conditional fail": "flag", "fail": "flag"}


@dataclass(frozen=True)
class StageRows:
    """The rows of one stage. Its title is empty where there was no adjustment."""

    title: str
    rows: tuple[tuple[Cell, ...], ...]


@dataclass(frozen=True)
class ResultsTable:
    """The stages share one table, so that their columns line up."""

    headings: tuple[Cell, ...]
    stages: tuple[StageRows, ...]
    remarks: tuple[tuple[str, str], ...]  # mark and text
    length: int


def results_table(wording: Wording, part: CertifiedPart) -> ResultsTable:
    remarks = wording.remarks(part.points)
    headings, cells = zip(*_Columns(wording, part).all(remarks), strict=True)
    rows = list(zip(part.points, zip(*cells, strict=True), strict=True))
    stages = []
    for stage in part.stages:
        title = wording.language.say(STAGE_LABELS[stage]) if stage else ""
        stages.append(StageRows(title, tuple(row for point, row in rows if point.stage == stage)))
    notes = tuple((remark.mark, remark.text) for remark in remarks)
    return ResultsTable(headings=headings, stages=tuple(stages), remarks=notes, length=len(rows))


class _Columns:
    """Each column has a cell for every point of the part."""

    def __init__(self, wording: Wording, part: CertifiedPart) -> None:
        self.wording, self.language, self.part, self.points = wording, wording.language, part, part.points

    def all(self, remarks: list[Remark]) -> list[Column]:
        columns = [*self._places(), *self._results()]
        if self.part.spec.conformity:
            columns += self._decisions(shows_tur=self.part.spec.conformity.tur)
        if remarks:
            marks: dict[str, list[str]] = {point.name: [] for point in self.points}
            for remark in remarks:
                for point in remark.points:
                    marks[point.name].append(remark.mark)
            columns.append((self.language.say("Note"), [", ".join(own) for own in marks.values()]))
        return columns

    def _quantity(self, label: Cell, unit: Unit, text_of: TextOf) -> Column:
        return self._column(label, [in_row(unit, point) for point in self.points], text_of)

    def _result(self, label: Cell, unit: Unit, text_of: TextOf) -> Column:
        return self._column(label, [result_in_row(self.part, unit, point) for point in self.points], text_of)

    def _column(self, label: Cell, units: Sequence[RowUnit], text_of: TextOf) -> Column:
        """The unit stands in the heading where every row has the same, and otherwise in each cell."""
        texts = figures.aligned([text_of(point, row) for point, row in zip(self.points, units, strict=True)])
        if len({row.unit.parts for row in units}) == 1:
            return self._heading(label, units[0].unit), texts
        pairs = zip(texts, units, strict=True)
        return label, [
            text if text.strip() == "–" else figures.with_unit(text, row.unit) for text, row in pairs
        ]

    def _heading(self, label: Cell, unit: Unit) -> Markup:
        if not unit.parts:
            return escape(label)
        return label + Markup("<br>") + self.language.markup("in {unit}", unit=figures.unit(unit))

    def _printed(self, number: Decimal) -> str:
        return self.language.number(figures.digits(f"{number:f}"))

    def _places(self) -> list[Column]:
        say, points = self.language.say, self.points
        columns: list[Column] = [(say("Point"), [point.label for point in points])]
        if points[0].range:
            columns.append((say("Range"), [self._range(point) for point in points]))
        if points[0].standards:
            names = [Markup('<span class="names">{}</span>').format(point.standards) for point in points]
            columns.append((say("Standards"), names))
        if at := self.part.abscissa:
            places = even_places(at.unit, points)
            if self._is_alike(at.unit) and any(point.at != point.set_at for point in points):
                places = {point.name: self._corrected(point, at.unit, places[point.name]) for point in points}
            columns.append(
                self._quantity(symbol(at.name), at.unit, lambda p, _: self._printed(places[p.name]))
            )
        return columns + [self._shown(index) for index in range(len(self.part.shown))]

    def _is_alike(self, unit: Unit) -> bool:
        """Whether the result is a quantity of the same kind."""
        result = self.part.output.unit
        return unit.dimension.matches(result.dimension) and unit.is_share == result.is_share

    def _like_error(self, value: float, point: CertifiedPoint, row: RowUnit) -> Decimal:
        """A value in the row's unit, to the last digit of the point's error."""
        U = float(point.printed_U) * self.part.output.unit.factor / row.unit.factor
        return to_match(float(f"{value:.13g}"), Decimal(1).scaleb(-figures.decimals_for(U, 2)))

    def _corrected(self, point: CertifiedPoint, unit: Unit, place: Decimal) -> Decimal:
        """A reference value that a certificate has corrected has no fewer decimals than the error."""
        if point.at is None or point.spread or not point.printed_U:
            return place
        row = in_row(unit, point)
        matched = self._like_error(point.at * 10.0**row.exponent, point, row)
        return min(place, matched, key=lambda number: int(number.as_tuple().exponent))

    def _range(self, point: CertifiedPoint) -> str:
        assert point.range
        row = in_row(point.range.unit, point)
        number = figures.exact(point.range.number * 10.0**row.exponent)
        return figures.with_unit(self.language.number(number), row.unit)

    def _shown(self, index: int) -> Column:
        """An indication gets the digits of the error that is found from it."""
        quantity = self.part.shown[index]

        def text_of(point: CertifiedPoint, row: RowUnit) -> str:
            value = point.shown[index] * 10.0**row.exponent
            if not (point.printed_U and self._is_alike(quantity.unit)):
                return self.language.number(figures.number(value, 6, trim=True))
            return self._printed(self._like_error(value, point, row))

        return self._quantity(symbol(quantity.name), quantity.unit, text_of)

    def _results(self) -> list[Column]:
        output, points = self.part.output, self.points
        columns: list[Column] = []
        if any(len(point.runs) > 1 for point in points):
            columns.append((self.language.say("Runs"), [str(len(point.runs)) for point in points]))
        name = escape(f"{self.wording.kind(self.part)} ") + symbol(output.name)
        difference = output.unit.difference()
        return [
            *columns,
            self._result(
                name, output.unit, lambda point, row: self._printed(row.scaled(point.printed_value))
            ),
            self._result(
                Markup("<i>U</i>"), difference, lambda point, row: self._printed(row.scaled(point.printed_U))
            ),
            (Markup("<i>k</i>"), [self.language.number(f"{point.stated.k:.2f}") for point in points]),
        ]

    def _decisions(self, *, shows_tur: bool) -> list[Column]:
        say, points = self.language.say, self.points
        columns = [self._limits()]
        if shows_tur:
            columns.append((say("TUR"), [self.language.number(_ratio(point.tur)) for point in points]))
        judged = {point.stage for point in points if point.decision}
        doubted = {stage for stage in judged if self.wording.dossier.doubts(verdict_id(stage))}
        columns.append(
            (say("Conformity"), [self._outcome(point, point.stage in doubted) for point in points])
        )
        for label, accepted in ((say("False acceptance"), True), (say("False rejection"), False)):
            risks = [
                p.decision.risk if p.decision and p.decision.accepted == accepted else None for p in points
            ]
            if any(risk is not None for risk in risks):
                heading = label + Markup("<br>") + self.language.markup("risk in %")
                columns.append((heading, [self.language.number(_risk(risk)) for risk in risks]))
        return columns

    def _limits(self) -> Column:
        """Limits in one unit have the same decimals: ±0.20 beside ±0.15."""
        unit, decimals = self.part.output.unit, dict[int, int]()  # by the prefix of the row
        for point in self.points:
            row = result_in_row(self.part, unit, point)
            prefix = in_row(unit, point).exponent
            for limit in _rounded_limits(point, row):
                needed = -int(limit.as_tuple().exponent) if limit.is_finite() else 0
                # Zeros past the last digit of U would only be noise.
                useful = -int(row.scaled(point.printed_U).as_tuple().exponent)
                decimals[prefix] = max(decimals.get(prefix, 0), min(needed, useful))

        def text_of(point: CertifiedPoint, row: RowUnit) -> str:
            if not point.decision:
                return "–"
            lower, upper = _rounded_limits(point, row)
            wanted = decimals[in_row(unit, point).exponent]
            low, high = (self.language.number(_padded(x, wanted)) for x in (lower, upper))
            if lower == -upper:
                return f"±{high}"
            if lower.is_infinite():
                return f"≤ {high}"
            if upper.is_infinite():
                return f"≥ {low}"
            return self.language.say("{low} to {high}", low=low, high=high)

        heading, cells = self._result(self.language.say("Limits"), unit, text_of)
        return heading, [cell.lstrip() for cell in cells]

    def _outcome(self, point: CertifiedPoint, is_doubted: bool) -> Cell:
        say = self.language.say
        if not point.decision:
            return say(NOT_JUDGED)
        outcome = point.decision.outcome
        word, style = say(outcome), _STYLES[outcome]
        if is_doubted and outcome != "fail":
            word = say("{outcome}, in doubt", outcome=word)
            style = "open" if point.decision.accepted else style
        return Markup('<b class="{}">{}</b>').format(style, word)


def _rounded_limits(point: CertifiedPoint, row: RowUnit) -> list[Decimal]:
    if not (decision := point.decision):
        return []
    count = 4 if decision.lower == -decision.upper else 9
    return [row.scaled(Decimal(f"{x:.{count}g}")).normalize() for x in (decision.lower, decision.upper)]


def _padded(limit: Decimal, decimals: int) -> str:
    if limit.is_infinite():
        return ""
    return figures.digits(f"{limit:.{max(decimals, -int(limit.as_tuple().exponent), 0)}f}")


def _ratio(tur: float | None) -> str:
    """Rounded down, so that 3.96 does not pass for 4."""
    if tur is None:
        return "–"
    decimals = 1 if tur < 100 else 0
    return figures.fixed(math.floor(tur * 10**decimals + 1e-9) / 10**decimals, decimals)


def _risk(risk: float | None) -> str:
    if risk is None:
        return "–"
    return "< 0.01" if risk < 1e-4 else figures.number(100 * risk, 2)
