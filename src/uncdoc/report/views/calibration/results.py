"""A part's table of results, in the certificate's language."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from markupsafe import Markup, escape

from uncdoc.assessment.calibration.listing import printed_risk
from uncdoc.assessment.calibration.prefixes import RowUnit, even_places, in_row, result_in_row
from uncdoc.assessment.calibration.results import AFTER, BEFORE, CertifiedPart, CertifiedPoint, verdict_id
from uncdoc.expression.units import Unit
from uncdoc.gum.rounding import to_match
from uncdoc.report import figures
from uncdoc.report.certificate_wording import NOT_JUDGED, Remark, Wording
from uncdoc.report.languages import N_
from uncdoc.report.maths import symbol

Cell = Markup | str
Column = tuple[Cell, Sequence[Cell]]  # its heading, and a cell for each point
TextOf = Callable[[CertifiedPoint, RowUnit], str]  # a point's number in the unit of its row

STAGE_LABELS = {BEFORE: N_("Before adjustment"), AFTER: N_("After adjustment")}
_STYLES = {"pass": "good", "conditional pass": "open", "conditional fail": "flag", "fail": "flag"}


@dataclass(frozen=True)
class StageRows:
    """The rows of one stage. Its title is empty where there was no adjustment."""

    title: str
    rows: tuple[tuple[Cell, ...], ...]


@dataclass(frozen=True)
class ResultsTable:
    """A part's results. The stages stand in one table, so that their columns line up."""

    headings: tuple[Cell, ...]
    stages: tuple[StageRows, ...]
    remarks: tuple[tuple[str, str], ...]  # mark and text
    length: int


def results_table(wording: Wording, part: CertifiedPart) -> ResultsTable:
    """The table of a part's results, with the notes that its points bear."""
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
    """Makes the columns of a part's table. Each has a cell for every point."""

    def __init__(self, wording: Wording, part: CertifiedPart) -> None:
        self.wording = wording
        self.language = wording.language
        self.part = part
        self.points = part.points

    def all(self, remarks: list[Remark]) -> list[Column]:
        """Every column, from left to right."""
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
        cells = []
        for text, row in zip(texts, units, strict=True):
            is_blank = text.strip() == "–"
            cells.append(text if is_blank else figures.with_unit(text, row.unit))
        return label, cells

    def _heading(self, label: Cell, unit: Unit) -> Markup:
        if not unit.parts:
            return escape(label)
        return label + Markup("<br>") + self.language.markup("in {unit}", unit=figures.unit(unit))

    def _printed(self, number: Decimal) -> str:
        return self.language.number(figures.digits(f"{number:f}"))

    def _places(self) -> list[Column]:
        """The columns that say where each point lies."""
        say = self.language.say
        points = self.points
        columns: list[Column] = [(say("Point"), [point.label for point in points])]
        if points[0].range:
            columns.append((say("Range"), [self._range(point) for point in points]))
        if points[0].standards:
            names = [Markup('<span class="names">{}</span>').format(point.standards) for point in points]
            columns.append((say("Standards"), names))
        references: dict[str, Decimal] = {}  # the places, where the result is of their kind
        if at := self.part.abscissa:
            places = even_places(at.unit, points)
            is_alike = self.part.is_like_result(at.unit)
            if is_alike and any(point.at != point.set_at for point in points):
                places = {point.name: self._corrected(point, at.unit, places[point.name]) for point in points}
            if is_alike:
                references = places
            columns.append(
                self._quantity(symbol(at.name), at.unit, lambda p, _: self._printed(places[p.name]))
            )
        return columns + [self._shown(index, references) for index in range(len(self.part.shown))]

    def _like_error(self, value: float, point: CertifiedPoint, row: RowUnit, more: int = 0) -> Decimal:
        """A value in the row's unit, to the last digit of the point's error, or to so many `more`."""
        U = float(point.printed_U) * self.part.output.unit.factor / row.unit.factor
        return to_match(float(f"{value:.13g}"), Decimal(1).scaleb(-figures.decimals_for(U, 2) - more))

    def _corrected(self, point: CertifiedPoint, unit: Unit, place: Decimal) -> Decimal:
        """A point's place. A reference value that a certificate has corrected has no fewer decimals than the error."""
        if point.at is None or point.spread or not point.printed_U:
            return place
        row = in_row(unit, point)
        matched = self._like_error(point.at * 10.0**row.exponent, point, row)
        return max(place, matched, key=_decimals)

    def _range(self, point: CertifiedPoint) -> str:
        assert point.range
        row = in_row(point.range.unit, point)
        number = figures.exact(point.range.number * 10.0**row.exponent)
        return figures.with_unit(self.language.number(number), row.unit)

    def _shown(self, index: int, places: Mapping[str, Decimal]) -> Column:
        """The column of a further quantity. An indication gets the digits of the error that is found from it.

        Where the reference value has more, it gets one more, so that the difference of the two gives the error.
        """
        quantity = self.part.shown[index]

        def rounded(point: CertifiedPoint, row: RowUnit, more: int) -> Decimal:
            value = point.shown[index] * 10.0**row.exponent
            plain = self._like_error(value, point, row)
            if point.name in places and _decimals(places[point.name]) > _decimals(plain):
                return self._like_error(value, point, row, more)
            return plain

        rows = [(point, in_row(quantity.unit, point)) for point in self.points if point.printed_U]
        is_alike = self.part.is_like_result(quantity.unit)
        needs_more = is_alike and any(rounded(point, row, 0) != rounded(point, row, 1) for point, row in rows)

        def text_of(point: CertifiedPoint, row: RowUnit) -> str:
            if point.printed_U and is_alike:
                return self._printed(rounded(point, row, 1 if needs_more else 0))
            value = point.shown[index] * 10.0**row.exponent
            return self.language.number(figures.number(value, 6, trim=True))

        return self._quantity(symbol(quantity.name), quantity.unit, text_of)

    def _results(self) -> list[Column]:
        """The columns of the number of runs, the result, U and k."""
        output = self.part.output
        points = self.points
        columns: list[Column] = []
        if any(len(point.runs) > 1 for point in points):
            columns.append((self.language.say("Runs"), [str(len(point.runs)) for point in points]))
        name = escape(f"{self.wording.kind(self.part)} ") + symbol(output.name)

        def value(point: CertifiedPoint, row: RowUnit) -> str:
            return self._printed(row.scaled(point.printed_value))

        def expanded(point: CertifiedPoint, row: RowUnit) -> str:
            return self._printed(row.scaled(point.printed_U))

        columns.append(self._result(name, output.unit, value))
        columns.append(self._result(Markup("<i>U</i>"), output.unit.difference(), expanded))
        factors = [self.language.number(f"{point.stated.k:.2f}") for point in points]
        columns.append((Markup("<i>k</i>"), factors))
        return columns

    def _decisions(self, *, shows_tur: bool) -> list[Column]:
        """The columns of the limits, the outcome and its risk."""
        say = self.language.say
        points = self.points
        columns = [self._limits()]
        if shows_tur:
            columns.append((say("TUR"), [self._ratio(point) for point in points]))
        judged = {point.stage for point in points if point.decision}
        doubted = {stage for stage in judged if self.wording.dossier.doubts(verdict_id(stage))}
        columns.append(
            (say("Conformity"), [self._outcome(point, point.stage in doubted) for point in points])
        )
        for label, accepted in ((say("False acceptance"), True), (say("False rejection"), False)):
            risks = [_risk_if(point, accepted=accepted) for point in points]
            if any(risk is not None for risk in risks):
                heading = label + Markup("<br>") + self.language.markup("risk in %")
                columns.append((heading, [self.language.number(_risk(risk)) for risk in risks]))
        return columns

    def _ratio(self, point: CertifiedPoint) -> str:
        return "–" if point.printed_tur is None else self._printed(point.printed_tur)

    def _limits(self) -> Column:
        """The column of the limits. Those in one unit have the same decimals: ±0.20 beside ±0.15."""
        unit = self.part.output.unit
        decimals: dict[int, int] = {}  # by the prefix of the row
        for point in self.points:
            row = result_in_row(self.part, unit, point)
            prefix = in_row(unit, point).exponent
            for limit in _rounded_limits(point, row):
                needed = _decimals(limit) if limit.is_finite() else 0
                # Zeros past the last digit of U would only be noise.
                useful = _decimals(row.scaled(point.printed_U))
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
        word = say(outcome)
        style = _STYLES[outcome]
        if is_doubted and outcome != "fail":
            word = say("{outcome}, in doubt", outcome=word)
            if point.decision.accepted:
                style = "open"
        return Markup('<b class="{}">{}</b>').format(style, word)


def _decimals(number: Decimal) -> int:
    return -int(number.as_tuple().exponent)


def _rounded_limits(point: CertifiedPoint, row: RowUnit) -> list[Decimal]:
    """A point's lower and upper limit in the unit of its row, without trailing zeros."""
    decision = point.decision
    if not decision:
        return []
    return [row.scaled(limit).normalize() for limit in decision.printed_limits]


def _padded(limit: Decimal, decimals: int) -> str:
    if limit.is_infinite():
        return ""
    shown = max(decimals, _decimals(limit), 0)
    return figures.digits(f"{limit:.{shown}f}")


def _risk_if(point: CertifiedPoint, *, accepted: bool) -> float | None:
    """A point's risk, provided that it was accepted, or that it was not."""
    if point.decision and point.decision.accepted == accepted:
        return point.decision.risk
    return None


def _risk(risk: float | None) -> str:
    return "–" if risk is None else printed_risk(risk)
