"""The text of an imported certificate."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from uncdoc.authoring.dcc.quantities import Entry
from uncdoc.authoring.dcc.results import Result
from uncdoc.authoring.dcc.stages import AFTER, BEFORE, without_stage
from uncdoc.authoring.new_files import comment, scalar
from uncdoc.expression.dimension import Dimension
from uncdoc.expression.units import Unit


def named(results: Sequence[Result]) -> dict[str, Result]:
    """The results under short, unique names that a budget can use."""
    found: dict[str, Result] = {}
    counts: dict[str, int] = {}
    for result in results:
        stem = _stem(result)
        if result.stage == BEFORE:
            stem += "-before-adjustment"
        name = stem
        while name in found:
            counts[stem] = counts.get(stem, 1) + 1
            name = f"{stem}-{counts[stem]}"
        found[name] = result
    return found


def _stem(result: Result) -> str:
    words = f"{without_stage(result.name).strip(' ,;()') or result.kind} {result.condition}"
    return re.sub(r"[\W_]+", "-", words.lower())[:60].strip("-") or result.kind


def as_found(results: Mapping[str, Result]) -> dict[str, str]:
    """For each result after an adjustment, the name of the same result before it, where only one can be meant."""
    links = {}
    for likeness in (_stem, _wording):
        earlier: dict[tuple[str, str, Dimension], list[str]] = defaultdict(list)
        later: dict[tuple[str, str, Dimension], list[str]] = defaultdict(list)
        for name, result in results.items():
            key = likeness(result), result.kind, result.rows[0].figure.unit.dimension
            if result.stage == BEFORE:
                earlier[key].append(name)
            else:
                later[key].append(name)
        for key, names in later.items():
            marked = [name for name in names if results[name].stage == AFTER] or names
            if len(marked) == len(earlier[key]) == 1:
                links[marked[0]] = earlier[key][0]
    return links


def _wording(result: Result) -> str:
    return " ".join(re.findall(r"\w+", without_stage(result.description)))


def certificate_text(
    facts: Mapping[str, str], parents: Sequence[str], results: Mapping[str, Result], notes: Sequence[str]
) -> str:
    """A certificate file, with the notes as comments at its top. `parents` are its standards' certificates."""
    lines = []
    for note in notes:
        lines += comment(note)
    lines += [f"{key}: {scalar(text)}" for key, text in facts.items() if text]
    lines.append(f"traceable_to: [{', '.join(map(scalar, parents))}]")
    if results:
        lines.append("results:")
    links = as_found(results)
    for name, result in results.items():
        lines.append(f"  {scalar(name)}:")
        lines += [f"    {line}" for line in _result(result)]
        if name in links:
            lines.append(f"    before_adjustment: {scalar(links[name])}")
    return "\n".join(lines) + "\n"


def _result(result: Result) -> Iterator[str]:
    """The lines of one result: a single figure, or a table of points."""
    if result.description:
        yield f"description: {scalar(result.description[:300])}"
    first = result.rows[0]
    if first.at is None:
        yield from _keys(result.kind, first.figure, with_k=True)
        return
    has_one_k = len({row.figure.k for row in result.rows}) == 1
    if has_one_k and first.figure.k:
        yield f"k: {first.figure.k:f}"
    if result.against_reference:
        yield "against: reference"
    yield "points:"
    for at, entry in result.rows:
        keys = [f"at: {_amount(at.value, at.unit)}"] if at else []
        keys += _keys(result.kind, entry, with_k=not has_one_k)
        yield f"  - {{{', '.join(keys)}}}"


def _keys(kind: str, entry: Entry, *, with_k: bool) -> Iterator[str]:
    """The keys of one figure and its uncertainty."""
    difference = entry.unit.difference()
    unit = entry.unit if kind == "value" else difference
    yield f"{kind}: {_amount(entry.value, unit)}"
    key = "expanded" if entry.k else "standard"
    yield f"{key}: {_amount(entry.uncertainty, difference)}"
    if entry.k and with_k:
        yield f"k: {entry.k:f}"


def _amount(number: Decimal | None, unit: Unit) -> str:
    assert number is not None
    digits = f"{number:f}" if -7 < number.adjusted() < 12 else f"{number:e}"
    return scalar(f"{digits} {unit.text}" if unit.parts else digits)
