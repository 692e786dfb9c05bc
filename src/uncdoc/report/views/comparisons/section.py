"""The comparisons part of the document."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from markupsafe import Markup

from uncdoc.assessment.comparisons import overall_outcome
from uncdoc.assessment.comparisons.outcomes import MOST_PAIRED, Comparison, Judgement, Link
from uncdoc.findings.entry import Part
from uncdoc.project.spec.comparison import SelectionSpec
from uncdoc.report import figures
from uncdoc.report.links import anchor
from uncdoc.report.views.common import Grid, VerdictLine, ViewContext, counted
from uncdoc.report.views.comparisons import tables
from uncdoc.report.views.comparisons.departures import cox_outcome, cox_table
from uncdoc.report.views.comparisons.plots import Plots, plots
from uncdoc.report.views.comparisons.printing import Printer, some

_REMARKS = 30  # the most that are printed
_NAMED_LABS = 8  # in the summary
_VERDICTS: tuple[Judgement, ...] = ("consistent", "discrepant", "inconclusive")


@dataclass(frozen=True)
class Method:
    """What the template needs to print the equations that were applied, and no others."""

    name: str
    reference: str
    runs: str  # "", "given", "relative" or "absolute"
    by_range: bool
    stability: bool
    links: tuple[str, ...]  # each linking laboratory with its correlation
    chained: bool
    stepwise: bool
    excludes: bool
    departures: tuple[str, ...]


@dataclass(frozen=True)
class ComparisonView:
    """One comparison as it is printed."""

    anchor: str
    title: str
    description: Markup
    source: Markup
    outcome: str
    labs: str
    remarks: tuple[str, ...]
    method: Method
    standard: tuple[Grid, ...]  # its stability, and the links
    references: Grid
    one_point: Grid | None
    results: tuple[Grid, ...]
    reported: bool  # whether some results are marked as not from runs
    notes: Grid | None  # on single results
    equivalences: tuple[Grid, ...]
    plots: Plots
    in_differences: str
    triangles: tuple[tables.Triangle, ...]
    pairs_note: str
    cox: Grid | None
    cox_outcome: str


@dataclass(frozen=True)
class ComparisonsView:
    """Every comparison of the project, with their lines for the summary."""

    each: tuple[ComparisonView, ...]
    verdicts: tuple[VerdictLine, ...]


def comparisons_view(context: ViewContext) -> ComparisonsView | None:
    """The sections on comparisons, or None for a project that has none."""
    comparisons = context.dossier.comparisons.by_id.values()
    if not comparisons:
        return None
    return ComparisonsView(
        each=tuple(_view(context, comparison) for comparison in comparisons),
        verdicts=tuple(_verdict(context, comparison) for comparison in comparisons),
    )


def _title(comparison: Comparison) -> str:
    return comparison.spec.title or f"Comparison {comparison.id}"


def _extent(comparison: Comparison) -> str:
    labs = counted(len(comparison.labs), "laboratory", "laboratories")
    points = counted(len(comparison.points), "point")
    return f"{labs} at {points}."


def _counts(comparison: Comparison, verdicts: Iterable[Judgement]) -> str:
    """How many results have each of these verdicts."""
    counts = {verdict: comparison.count(verdict) for verdict in verdicts}
    return ", ".join(f"{count} {verdict}" for verdict, count in counts.items() if count)


def _outcome(comparison: Comparison) -> str:
    """Two sentences that count the laboratories, the points and the verdicts."""
    results = _counts(comparison, _VERDICTS)
    excluded = sum(len(point.excluded) for point in comparison.points)
    if excluded:
        results += f"; {excluded} excluded from the reference value"
    return f"{_extent(comparison)} Results: {results}."


def _discrepancies(comparison: Comparison) -> str:
    """The laboratories that are discrepant, each with how many of its points that is."""
    points = comparison.points
    counts: Counter[str] = Counter()
    for point in points:
        counts.update(point.with_verdict("discrepant"))
    if len(points) == 1:
        return some(list(counts), _NAMED_LABS)
    phrases = []
    for lab, count in counts.items():
        measured = sum(lab in point.labs for point in points)
        phrases.append(f"{lab} at {count} of {measured}")
    return some(phrases, _NAMED_LABS)


def _with_discrepancies(comparison: Comparison) -> str:
    """The summary's sentences on a comparison that has discrepant results."""
    sentences = [_extent(comparison), f"Discrepant: {_discrepancies(comparison)}."]
    if others := _counts(comparison, ("consistent", "inconclusive")):
        sentences.append(f"Other results: {others}.")
    return " ".join(sentences)


def _verdict(context: ViewContext, comparison: Comparison) -> VerdictLine:
    word = overall_outcome(comparison)
    good = {"consistent": True, "inconsistent": False}.get(word)
    if word == "consistent":
        word, good = context.qualified(Part.COMPARISON.named(comparison.id), word, good)
    elif word in _VERDICTS:
        word = f"{comparison.count(word)} {word}"
    detail = _outcome(comparison)
    if comparison.count("discrepant"):
        detail = _with_discrepancies(comparison)
    return VerdictLine(_title(comparison), detail, word, good, anchor("comparison", comparison.id))


def _view(context: ViewContext, comparison: Comparison) -> ComparisonView:
    spec = comparison.spec
    printer = Printer(comparison, up=context.dossier.project.spec.rounding == "up")
    single = len(comparison.points) == 1
    triangles = tables.triangles(printer)
    return ComparisonView(
        anchor=anchor("comparison", comparison.id),
        title=_title(comparison),
        description=context.prose.render(spec.description, spec.at("description")),
        source=context.cite(spec.source),
        outcome=_outcome(comparison),
        labs=some(comparison.labs, 40),
        remarks=tuple(_remarks(printer)),
        method=_method(comparison),
        standard=tuple(filter(None, (tables.stability_table(printer), tables.link_table(printer)))),
        references=tables.reference_table(printer),
        one_point=tables.one_point_table(printer) if single else None,
        results=() if single else tuple(tables.result_tables(printer)),
        reported=bool(spec.runs and spec.results),
        notes=_notes(printer),
        equivalences=() if single else tuple(tables.equivalence_tables(printer)),
        plots=plots(printer),
        in_differences=printer.in_differences,
        triangles=tuple(triangles),
        pairs_note=_pairs_note(comparison, len(triangles)),
        cox=cox_table(printer) if comparison.by_cox else None,
        cox_outcome=cox_outcome(printer) if comparison.by_cox else "",
    )


def _method(comparison: Comparison) -> Method:
    spec = comparison.spec
    points = comparison.points
    measured: list[Link] = []
    for point in points:
        measured += point.links
    linking_labs = []
    if measured:
        for lab, stated in spec.links.items():
            linking_labs.append(f"{figures.exact(stated.r)} for {lab}. {stated.reason}")
    return Method(
        name=spec.method,
        reference=spec.reference,
        runs=comparison.reduction,
        by_range=bool(spec.runs and spec.runs.scatter == "range"),
        stability=any(point.stability for point in points),
        links=tuple(linking_labs),
        chained=any(not link.by_lab for link in measured),
        stepwise=spec.exclusion == "stepwise",
        excludes=any(point.excluded for point in points),
        departures=spec.departures,
    )


def _selected(entry: SelectionSpec) -> str:
    place = ", ".join(f"{name} {value}" for name, value in entry.only_at.items())
    who = f"{entry.lab} at {place}" if place else entry.lab
    return f"{who}. {entry.reason}"


def _remarks(printer: Printer) -> Iterator[str]:
    """Sentences on what is withdrawn, excluded, passed over or not printed."""
    comparison = printer.comparison
    yield from (f"Withdrawn: the laboratory {_selected(entry)}" for entry in comparison.spec.withdrawn)
    yield from (f"Excluded from the reference value: {_selected(entry)}" for entry in comparison.spec.exclude)
    if comparison.unused:
        yield f"Columns of the tables that play no part: {some(comparison.unused)}."
    if comparison.silent:
        yield f"Listed without a result that could be compared: {some(comparison.silent)}."
    for at, reason in comparison.skipped[:_REMARKS]:
        yield f"Not evaluated: {printer.place(at)}, where {reason}."
    if len(comparison.skipped) > _REMARKS:
        yield f"{len(comparison.skipped) - _REMARKS} more points were not evaluated; results.json lists them."
    if len(printer.labs) < len(comparison.labs) or len(printer.points) < len(comparison.points):
        yield (
            f"The tables show {len(printer.labs)} of the {len(comparison.labs)} laboratories and "
            f"{len(printer.points)} of the {counted(len(comparison.points), 'point')}: "
            "those with the largest normalised errors. results.json has them all."
        )


def _notes(printer: Printer) -> Grid | None:
    """The notes in the data files: first those on results, and then those on the transfer standard."""
    rows = []
    for point in printer.points:
        for result in point.labs.values():
            for entry in result.entries:
                if entry.note:
                    rows.append((_subject(entry.lab, printer.place(point.at), entry.loop), entry.note))
    for point in printer.points:
        for loop, stability in point.stability.items():
            if stability.note:
                rows.append((_subject("Stability", printer.place(point.at), loop), stability.note))
    if len(rows) > _REMARKS:
        rows[_REMARKS:] = [("Others", f"{len(rows) - _REMARKS} more notes are in the data files.")]
    if not rows:
        return None
    return tables.in_halves(Grid(("Result", "Note in the data"), tuple(rows)))


def _subject(name: str, place: str, loop: str) -> str:
    if place:
        name += f", {place}"
    if loop:
        name += f", loop {loop}"
    return name


def _pairs_note(comparison: Comparison, printed: int) -> str:
    """Sentences on the bilateral degrees of equivalence that are not printed."""
    total = len(comparison.points)
    if printed == total:
        return ""
    computed = sum(point.pairs is not None for point in comparison.points)
    points = counted(total, "point")
    sentences = [
        f"There are too many pairs to print them all: tables are given for {printed} of the {points}."
    ]
    if computed > printed:
        sentences.append(f"results.json has the pairs of {counted(computed, 'point')}.")
    if computed < total:
        sentences.append(f"They are not computed for a point with more than {MOST_PAIRED} laboratories.")
    return " ".join(sentences)
