"""The declared CMC of an entry, and the unit in which the entry is stated."""

from itertools import pairwise

from uncdoc.amounts.grammar import Said, Term, WrittenAmount
from uncdoc.amounts.meaning import Meaning
from uncdoc.amounts.reader import AmountReader
from uncdoc.assessment.cmc.axes import MOST_PARTS, Box, Interval, RangeAxis, whole
from uncdoc.assessment.cmc.claims import Claim, read_claim
from uncdoc.assessment.cmc.statements import Ranges
from uncdoc.errors import Invalid, Problems
from uncdoc.evaluation.points.values import number_in
from uncdoc.expression.units import Unit
from uncdoc.project.spec.cmc import CmcSpec, DeclaredSpec


def read_declared(spec: CmcSpec, axes: tuple[RangeAxis, ...], reader: AmountReader | None) -> Ranges | None:
    """The CMC as the file declares it, if it does. Its parts must cover the range exactly once."""
    if len(spec.declared) > MOST_PARTS:
        raise Invalid(f"The range has more than the limit of {MOST_PARTS} parts.", "Use fewer.")
    problems = Problems()
    parts: list[tuple[Box, Claim, DeclaredSpec]] = []
    for entry in spec.declared:
        with problems.at(entry.where):
            parts.append((_box(entry, axes, len(spec.declared)), read_claim(entry.U, axes, reader), entry))
    problems.raise_any()
    if parts and axes:
        parts.sort(key=lambda part: part[0][0].low)
        _require_tiling(axes[0], [(box[0], entry) for box, _, entry in parts])
    return Ranges(tuple((box, claim) for box, claim, _ in parts)) if parts else None


def _box(entry: DeclaredSpec, axes: tuple[RangeAxis, ...], count: int) -> Box:
    if not (entry.start and entry.to):
        if count > 1:
            raise Invalid("One of several declared values has no range.", "Write {from: …, to: …, U: …}.")
        return whole(axes)
    if not axes:
        raise Invalid(
            "'from' and 'to' divide a range, and the CMC has none.", "Add 'range: {name: {from: …, to: …}}'."
        )
    low, high = (number_in(end, axes[0].unit, f"The limit {end.text}") for end in (entry.start, entry.to))
    if low >= high:
        raise Invalid(f"'from: {entry.start.text}' is not below 'to: {entry.to.text}'.", "Correct them.")
    return (Interval(axes[0], low, high), *whole(axes[1:]))


def _require_tiling(axis: RangeAxis, parts: list[tuple[Interval, DeclaredSpec]]) -> None:
    """Refuse parts that overlap, leave a gap, or do not end where the range does."""
    problems = Problems()
    remedy = "Begin each part where the last one ends; the limit belongs to the lower part."
    for (before, _), (after, entry) in pairwise(parts):
        if before.high != after.low:
            start, end = map(axis.text, sorted((min(before.high, after.high), after.low)))
            fault = "leave a gap" if before.high < after.low else "overlap"
            problems.add(entry.where, f"The declared parts {fault} from {start} to {end}.", remedy)
    low, high = parts[0][0].low, max(part.high for part, _ in parts)
    if (low, high) != (axis.marks[0], axis.marks[-1]):
        problems.add(
            parts[0 if low != axis.marks[0] else -1][1].where,
            f"The declared parts run from {axis.text(low)} to {axis.text(high)}, but the range of "
            f"'{axis.name}' from {axis.text(axis.marks[0])} to {axis.text(axis.marks[-1])}.",
            "Make them agree.",
        )
    problems.raise_any()


def measure(unit: Unit, reader: AmountReader | None, said: Said = Said.NOTHING) -> Claim:
    """One of a unit, as a claim: either an absolute amount, or a percentage of the result."""
    unit = unit.difference()
    one = Claim(WrittenAmount.of(Term(1.0, unit, unit.text, bare=unit.text, said=said)))
    if reader:
        one.amount(reader)
    return one


def measure_of(spec: CmcSpec, declared: Ranges | None, reader: AmountReader) -> Claim:
    """The unit that an entry is stated in: its own, or else that of its claim, so that the two compare easily."""
    result = reader.beside.unit
    if spec.unit:
        # The unit only says how U is printed, and U in ppm can be printed in %.
        is_converted = spec.unit.is_share and result.is_share
        return measure(spec.unit, reader, Said.ABSOLUTE if is_converted else Said.NOTHING)
    terms: list[tuple[Term, bool]] = []  # each with whether it is relative
    for _, claim in declared.parts if declared else ():
        for term, meaning in zip(claim.written.terms, claim.meanings(reader), strict=True):
            terms.append((term, meaning is not Meaning.ABSOLUTE))
    all_relative = all(is_relative for _, is_relative in terms)
    for term, is_relative in terms:
        has_name = term.said is Said.NAME or term.factor
        if not has_name and is_relative == all_relative and term.unit.parts:
            return measure(term.unit, reader, term.said)
    return measure(result, reader, Said.ABSOLUTE if result.is_share else Said.NOTHING)
