"""A comparison's file and tables, checked against each other."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from uncdoc.assessment.comparisons import stability
from uncdoc.assessment.comparisons.entries import Rows, conflicts, reduced, reported
from uncdoc.assessment.comparisons.outcomes import Entry, Stability
from uncdoc.assessment.comparisons.places import Axes, Key, Selection, read_axes
from uncdoc.assessment.comparisons.sheet import ComparisonTable
from uncdoc.errors import Problem, Problems, listed, nearest, quoted
from uncdoc.expression.units import ONE, Unit
from uncdoc.project.load import Project
from uncdoc.project.spec.comparison import ComparisonSpec
from uncdoc.project.tables.column import abridged

MOST_LOOPS = 20
_EXPECTED = {
    "runs": ("lab", "value", "indicated", "reference", "u_reference"),
    "results": ("lab", "value", "u"),
    "stability": ("value", "change"),
}


@dataclass(frozen=True)
class Data:
    """What a comparison's tables hold, checked and in one unit, ready for analysis."""

    unit: Unit
    axes: Axes
    results: tuple[Entry, ...]  # with their u_stability
    stability: dict[stability.Place, Stability]
    only_repeats: tuple[Key, ...]  # points at which only the stability was measured
    excluded: frozenset[tuple[str, Key]]  # by hand
    named: tuple[str, ...]  # every laboratory in the tables
    unused: tuple[str, ...]
    reduction: str


def read_comparison(project: Project, spec: ComparisonSpec) -> Data:
    """What a comparison's tables hold. The problems of its file and its tables are raised together."""
    problems = Problems()
    problems.found += _contradictions(project, spec)
    sheets = {}
    given = [key for key in _EXPECTED if getattr(spec, key)]
    for key in given:
        with problems.at(spec.at(key)):
            sheets[key] = ComparisonTable(project.folder, spec, key, _EXPECTED[key])
    if not sheets or len(sheets) < len(given):
        problems.raise_any()
    with problems.at(spec.where):
        data = _read(spec, sheets)
    problems.raise_any()
    return data


def _read(spec: ComparisonSpec, sheets: dict[str, ComparisonTable]) -> Data:
    axes = read_axes(spec, list(sheets.values()))
    problems = Problems()
    withdrawn = Selection(spec.withdrawn, axes, [*axes.units, "loop"])
    exclude = Selection(spec.exclude, axes, list(axes.units))
    entries: list[Entry] = []
    reduction = _reduction(sheets["runs"]) if "runs" in sheets else ""
    unit = spec.unit
    named: dict[str, None] = {}  # a set that keeps its order
    for key in ("runs", "results"):
        if key not in sheets:
            continue
        with problems.at(spec.at(key)):
            rows = Rows(sheets[key], axes, withdrawn)
            named |= dict.fromkeys(rows.labs)
            if spec.runs and key == "runs":
                found, unit = reduced(rows, unit, spec.runs.scatter)
            else:
                found, unit = reported(rows, unit)
            entries += found
    problems.found += abridged(list(conflicts(entries, axes)))
    problems.raise_any()
    results = [entry for entry in entries if not entry.repeat]
    changes = stability.from_repeats(entries, axes, problems)
    if "stability" in sheets:
        with problems.at(spec.at("stability")):
            measured = {(entry.point, entry.loop) for entry in results}
            changes |= stability.from_table(sheets["stability"], axes, unit or ONE, measured, changes)
    excluded = frozenset((e.lab, e.point) for e in results if exclude.selects(e.lab, e.point))
    withdrawn.check(list(named), problems, may_be_absent=True)
    exclude.check(list(dict.fromkeys(entry.lab for entry in results)), problems, may_be_absent=False)
    problems.found += _misnamed(spec, results)
    problems.raise_any()
    points = {entry.point for entry in results}
    return Data(
        unit=unit or ONE,
        axes=axes,
        results=tuple(_with_stability(entry, changes) for entry in results),
        stability=changes,
        only_repeats=tuple(dict.fromkeys(entry.point for entry in entries if entry.point not in points)),
        excluded=excluded,
        named=tuple(named),
        unused=tuple(dict.fromkeys(heading for sheet in sheets.values() for heading in sheet.unused)),
        reduction=reduction,
    )


def _with_stability(entry: Entry, changes: dict[stability.Place, Stability]) -> Entry:
    change = changes.get((entry.point, entry.loop))
    return replace(entry, u_stability=change.u) if change else entry


def _reduction(runs: ComparisonTable) -> str:
    """How the runs give their errors."""
    if runs.has("value"):
        return "given"
    return "relative" if (runs.spec.unit or ONE).is_ratio else "absolute"


def _contradictions(project: Project, spec: ComparisonSpec) -> Iterator[Problem]:
    """The problems that show in a comparison's own file, without its tables."""
    assigned = spec.method == "reference-laboratory"
    if not spec.results and not spec.runs:
        yield Problem(
            spec.where, "The comparison has no results.", "Add 'results: data/results.csv', or 'runs'."
        )
    if assigned != bool(spec.reference):
        yield Problem(
            spec.at("reference" if spec.reference else "method"),
            "'method: reference-laboratory' and 'reference' go together.",
            "Give both, with the laboratory's name under 'reference', or neither.",
        )
    unsuited = {
        "exclude": assigned and spec.exclude,
        "exclusion": spec.exclusion != "none",
        "departures": set(spec.departures) - {"bilateral-without-link"},
    }
    for key, given in unsuited.items():
        if not given or spec.method == "weighted-mean":
            continue
        yield Problem(
            spec.at(key),
            f"'{key}' as given does not apply to the method {spec.method}.",
            "Remove it, or use weighted-mean.",
        )
    if spec.source and not project.has_source(spec.source):
        yield Problem(
            spec.at("source"),
            f"There is no reference {quoted(spec.source)}.",
            nearest(spec.source, project.spec.references) + "List it under 'references' in project.yaml.",
        )


def _misnamed(spec: ComparisonSpec, results: list[Entry]) -> Iterator[Problem]:
    """The problems where the laboratories and loops that the file names do not fit the results."""
    loops: dict[str, dict[str, None]] = {}
    for entry in results:
        loops.setdefault(entry.lab, {})[entry.loop] = None
    if len({entry.loop for entry in results}) > MOST_LOOPS:
        yield Problem(
            spec.where, f"There are more than the limit of {MOST_LOOPS} loops.", "Check the column 'loop'."
        )
    if spec.reference and spec.reference not in loops:
        remedy = nearest(spec.reference, loops) + "Give the assigned value as a row of the results."
        yield Problem(spec.at("reference"), f"{quoted(spec.reference)} has no result.", remedy)
    linking = [lab for lab, own in loops.items() if len(own) > 1]
    if missing := [lab for lab in linking if lab not in spec.links]:
        yield Problem(
            spec.at("links"),
            f"{listed(map(quoted, missing[:10]))} measured in several loops, with a correlation that is not given.",
            f"Write 'links: {{{missing[0]}: r}}', with r from 0 (independent) to 1 (the same errors).",
        )
    for lab in spec.links:
        if lab in linking:
            continue
        remedy = nearest(lab, linking) + "Check the column 'loop', or remove it here."
        yield Problem(spec.at("links", lab), f"{quoted(lab)} has no results in two loops.", remedy)
