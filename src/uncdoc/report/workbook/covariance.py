"""Correlations between sources, and the covariance of quantities that are made of them (GUM 5.2)."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from uncdoc.evaluation.inputs.links import Link
from uncdoc.gum.sources import Correlations, Source
from uncdoc.report.workbook.formula import ONE, ZERO, Formula, function, if_below, ratio, sqrt
from uncdoc.report.workbook.inputs import ReadingCells
from uncdoc.report.workbook.sheet import NOTE, VALUE, Worksheet

Errors = Mapping[Source, Formula]  # how far each source moves a quantity, with its sign
Pairs = dict[Source, dict[Source, Formula]]  # the correlation coefficient r, under both members


class SourceLabel(NamedTuple):
    """What a sheet calls a source of error."""

    quantity: str  # the one by which it enters, as `budget.name`
    component: str


def products(a: Errors, b: Errors, pairs: Pairs) -> Iterator[Formula]:
    """The terms of a covariance."""
    for source, error in a.items():
        if source in b:
            yield error**2 if error is b[source] else error * b[source]
        for other, r in pairs.get(source, {}).items():
            if other in b:
                yield r * error * b[other]


def combined(sheet: Worksheet, parts: Iterable[Errors]) -> dict[Source, Formula]:
    """The errors of a sum, added source by source."""
    terms: dict[Source, list[Formula]] = {}
    for errors in parts:
        for source, error in errors.items():
            terms.setdefault(source, []).append(error)
    return {source: sheet.total(own) for source, own in terms.items()}


def write_links(
    sheet: Worksheet,
    links: Iterable[Link],
    readings: Mapping[str, ReadingCells],
    terms: Mapping[str, list[Errors]],
    inputs: Mapping[str, Errors],
    pairs: Pairs,
) -> None:
    """Writes the stated correlations into `pairs`. Each r is spread over the sources that no third input has."""
    users: Counter[Source] = Counter()
    for errors in inputs.values():
        users.update(errors.keys())

    def errors_of(name: str, component: int | None) -> Errors:
        return inputs[name] if component is None else terms[name][component]

    def own_part(errors: Errors) -> Errors:
        return {source: error for source, error in errors.items() if users[source] == 1}

    for link in links:
        a, b = (errors_of(*end) for end in link.ends)
        if sum(term.value for term in products(a, b, pairs)):
            continue  # the entry repeats a correlation that is there already
        names = ", ".join(name for name, _ in link.ends)
        has_dof = any(source.dof < math.inf for source in (*a, *b))
        r = _coefficient(sheet, names, link, readings, has_dof)
        own_a, own_b = own_part(a), own_part(b)
        if len(a) == len(b) == len(own_a) == len(own_b) == 1:
            [first], [second] = a, b
            if a[first].value > 0 and b[second].value > 0:  # r then holds for the two sources as it stands
                _join(pairs, first, second, r)
                continue
        variance_a = sheet.working(names, "Variance of the first", _variance(sheet, a, pairs))
        variance_b = sheet.working(names, "Variance of the second", _variance(sheet, b, pairs))
        part_a = sheet.working(names, "The first's own part", _variance(sheet, own_a, {}))
        part_b = sheet.working(names, "The second's own part", _variance(sheet, own_b, {}))
        covariance = r * sqrt(variance_a * variance_b)
        scale = sheet.working(names, "Their r, to be shared out", ratio(covariance, part_a * part_b))
        for first, error_a in own_a.items():
            for second, error_b in own_b.items():
                of_pair = sheet.working(names, "r of two of their sources", scale * error_a * error_b)
                _join(pairs, first, second, of_pair)


def _variance(sheet: Worksheet, errors: Errors, pairs: Pairs) -> Formula:
    return sheet.total(products(errors, errors, pairs))


def paste_links(
    sheet: Worksheet,
    correlations: Correlations,
    labels: Mapping[Source, SourceLabel],
    inputs: Mapping[str, Errors],
    pairs: Pairs,
) -> None:
    """Pastes the engine's correlations into `pairs`, since finding them here would take a matrix inverse."""
    moved = sheet.total(
        sheet.moved(name, "Its errors, on which the pasted r depend", _variance(sheet, errors, {}))
        for name, errors in inputs.items()
    )
    order = {source: index for index, source in enumerate(labels)}
    for a in labels:
        for b, r in correlations.get(a, {}).items():
            if order.get(b, -1) > order[a]:
                first, second = labels[a], labels[b]
                quantities = f"{first.quantity}, {second.quantity}"
                row = sheet.row("Correlations", quantities, f"{first.component}; {second.component}")
                _join(pairs, a, b, row.put(VALUE, float(r), "pasted"))
                note = "Pasted: this pair's part of a stated r."
                sheet.warn_if(row, NOTE, moved, note, "an uncertainty has changed since this r was pasted.")


def _join(pairs: Pairs, a: Source, b: Source, r: Formula) -> None:
    pairs.setdefault(a, {})[b] = r
    pairs.setdefault(b, {})[a] = r


def _coefficient(
    sheet: Worksheet, names: str, link: Link, readings: Mapping[str, ReadingCells], has_dof: bool
) -> Formula:
    """The cell of a link's r: computed from the readings if it is observed, and otherwise editable."""
    row = sheet.row("Correlations", names, link.reason)
    first, second = (readings[name].series for name, _ in link.ends)
    if link.observed and first and second:
        return row.put(VALUE, function("CORREL", link.r, first, second), digits="0.000")
    r = row.put(VALUE, link.r, "editable")
    if has_dof:
        if link.r:
            regrouped = if_below(ZERO, abs(r), ZERO, ONE)
            note = "The degrees of freedom hold while r is not 0."
        else:
            regrouped = if_below(ZERO, abs(r), ONE, ZERO)
            note = "The degrees of freedom hold while r is 0."
        sheet.warn_if(
            row, NOTE, regrouped, note, "r has gone to or from 0, and ν, k and U do not follow that."
        )
    return r
