"""One dcc:quantity as a column of numbers, whichever of D-SI's forms it is written in."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import cycle
from typing import NamedTuple

from uncdoc.authoring.dcc.units import read_unit
from uncdoc.authoring.dcc.xml_file import Element, Notes, text_at, words_at
from uncdoc.errors import Invalid, ProjectError, quoted, refusal
from uncdoc.expression.units import Unit

_NUMBER = re.compile(r"[-+]?(\d{1,40}(\.\d{0,40})?|\.\d{1,40})([eE][-+]?\d{1,3})?", re.ASCII)
_DIFFERENCE = re.compile("(?i)error|correction|deviation|difference|abweichung|korrekt")
_FORMS = ("real", "constant", "realListXMLList", "realList", "list")
_EXPANDED = ("expandedUnc/uncertainty", "expandedMU/valueExpandedMU")
_STANDARD = (
    "standardMU/valueStandardMU",
    "coverageInterval/standardUnc",
    "coverageIntervalMU/valueStandardMU",
    "coverageIntervalMU/standardUnc",
)


@dataclass(frozen=True)
class Entry:
    """One figure with its uncertainty, in the digits that the laboratory wrote."""

    value: Decimal | None  # None for NaN
    unit: Unit
    uncertainty: Decimal | None = None  # in the same unit
    k: Decimal | None = None  # None where that is a standard uncertainty
    label: str = ""

    @property
    def si(self) -> float:
        """The value in SI, with a missing one taken as zero."""
        return self.unit.to_si(float(self.value or 0))


@dataclass(frozen=True)
class Column:
    """One quantity of a table, at each of its points."""

    node: Element
    name: str
    ref_type: str
    entries: tuple[Entry, ...]

    @property
    def unit(self) -> Unit:
        """The unit of its first entry."""
        return self.entries[0].unit

    @property
    def has_uncertainty(self) -> bool:
        """Whether any entry has an uncertainty."""
        return any(entry.uncertainty is not None for entry in self.entries)


Numbers = list[Decimal | None]


class _Uncertainties(NamedTuple):
    """The uncertainties of a list of values, and their coverage factors: one for all, or one for each."""

    amounts: Numbers
    factors: Numbers


def read_quantity(node: Element, notes: Notes) -> Column | None:
    """A dcc:quantity as a column. None, with a note, for what a certificate file cannot hold."""
    name = words_at(node, "name") or text_at(node, "real/label")
    forms = [child for child in [*node, *node.findall("hybrid/*")] if child.tag in _FORMS]
    readable = []
    reason = "it is not a real number."
    for form in forms:
        try:
            readable.append(tuple(_entries(form, notes)))
        except Invalid as error:
            reason = error.cause
    readable = [entries for entries in readable if entries]
    if not readable:
        notes.left_out(node, name, reason)
        return None
    if any(_has_covariance(form) for form in forms):
        notes.left_out(node, name, "its covariance matrix.")
    entries = _one_of(readable, node, name, notes)
    column = Column(node=node, name=name, ref_type=node.get("refType", ""), entries=entries)
    if node.find("relativeUncertainty") is not None and not column.has_uncertainty:
        notes.left_out(node, name, "its relative uncertainty, which has no coverage factor.")
    return column


def _has_covariance(form: Element) -> bool:
    return any(re.match("ellipsoidal|rectangularRegion", child.tag) for child in form.iter("*"))


def _entries(form: Element, notes: Notes, outer: Element | None = None) -> Iterator[Entry]:
    """The entries of one D-SI element. `outer` is the list around it, which may give its unit and uncertainty."""
    if form.tag in ("list", "realList"):
        for child in form:
            if child.tag in _FORMS:
                yield from _entries(child, notes, form)
        return
    suffix = "XMLList" if form.tag == "realListXMLList" else ""
    values = _numbers(form.find("value" + suffix), notes)
    unit = text_at(form, "unit" + suffix)
    holders = [form]  # of an uncertainty
    if outer is not None:
        unit = unit or text_at(outer, "listUnit")
        holders += [child for child in outer if re.match("list(Meas|Univ)", child.tag)]
    names = unit.split() if suffix else [unit]
    known = {name: read_unit(name, form, notes) for name in dict.fromkeys(names or [""])}
    uncertainties, factors = _first_uncertainties(holders, suffix, notes)
    for what, given in (("units", names), ("uncertainties", uncertainties), ("coverage factors", factors)):
        if len(given) not in (1, len(values)):
            cause = f"The list has {len(values)} values and {len(given)} {what}."
            raise refusal(notes.where(form), cause, "Ask the laboratory for a corrected certificate.")
    labels = text_at(form, "label" + suffix).split() if suffix else [text_at(form, "label")]
    for index, value in enumerate(values):
        # A list of one holds for every value.
        yield Entry(
            value=value,
            unit=known[names[index % len(names)]],
            uncertainty=uncertainties[index % len(uncertainties)],
            k=factors[index % len(factors)],
            label=labels[index] if len(labels) == len(values) else "",
        )


def _first_uncertainties(holders: list[Element], suffix: str, notes: Notes) -> _Uncertainties:
    """The uncertainties of the first of these elements that states any, expanded for preference."""
    for holder in holders:
        for path in _EXPANDED:
            node = holder.find(_anywhere(path, suffix))
            if node is not None:
                return _expanded(node, suffix, notes)
        paths = [_anywhere(path, suffix) for path in _STANDARD]
        if holder.tag == "constant":
            paths += ["valueStandardMU", "uncertainty"]
        for path in paths:
            node = holder.find(path)
            if node is not None:
                return _Uncertainties(_amounts(node, notes), [None])
    return _Uncertainties([None], [None])


def _anywhere(path: str, suffix: str) -> str:
    """A path that is sought at any depth, with `suffix` on each of its tags."""
    return ".//" + "/".join(tag + suffix for tag in path.split("/"))


def _expanded(node: Element, suffix: str, notes: Notes) -> _Uncertainties:
    """Expanded uncertainties, each of which must have a coverage factor above zero."""
    amounts = _amounts(node, notes)
    factors = _numbers(node.find(f"../coverageFactor{suffix}"), notes)
    if not factors:
        raise _unusable(node, notes)
    for k, amount in zip(factors, cycle(amounts)):
        if amount is not None and not (k and k > 0):
            raise _unusable(node, notes)
    return _Uncertainties(amounts, factors)


def _amounts(node: Element, notes: Notes) -> Numbers:
    amounts = _numbers(node, notes)
    if any(amount and amount < 0 for amount in amounts):
        raise _unusable(node, notes)
    return amounts


def _unusable(node: Element, notes: Notes) -> ProjectError:
    cause = "The uncertainty is negative, or has no coverage factor above zero."
    return refusal(notes.where(node), cause, "Ask the laboratory for a corrected certificate.")


def _numbers(node: Element | None, notes: Notes) -> Numbers:
    """The number, or the list of numbers, in an element. NaN gives None."""
    numbers: Numbers = []
    if node is None:
        return numbers
    words = (node.text or "").split()
    if not node.tag.endswith("XMLList"):
        words = [" ".join(words)]  # so that '1 234' is refused, and not read as two numbers
    for word in words:
        if word != "NaN" and not (_NUMBER.fullmatch(word) and abs(Decimal(word).adjusted()) < 100):
            cause = f"{quoted(word)} is not a number as a DCC writes them."
            raise refusal(notes.where(node), cause, "It has a decimal point and no grouping, as in 1234.5.")
        numbers.append(None if word == "NaN" else Decimal(word))
    return numbers


def _one_of(forms: list[tuple[Entry, ...]], node: Element, name: str, notes: Notes) -> tuple[Entry, ...]:
    """The entries of a quantity that is given in several units, in the last one that loses no digit.

    A hybrid has the SI first, and last the unit that people use. Any of them may hold the uncertainty.
    """
    first, *others = forms
    is_difference = bool(_DIFFERENCE.search(f"{node.get('refType', '')} {name}"))
    agreeing = []
    chosen = first
    for form in others:
        pairs = list(zip(first, form, strict=False))
        if len(form) != len(first) or any(_differ(si, other, is_difference) for si, other in pairs):
            notes.add(
                node, f"{quoted(name)} has different numbers in its units. The first are taken: check them."
            )
            continue
        agreeing.append(form)
        if all(_keeps_digits(si, other, is_difference) for si, other in pairs):
            chosen = form
    by_point = zip(chosen, first, *agreeing, strict=True)
    return tuple(_with_any_uncertainty(entry, in_each_unit) for entry, *in_each_unit in by_point)


def _differ(si: Entry, other: Entry, is_difference: bool) -> bool:
    """Whether two forms of a figure differ by more than their rounding."""
    return _gap(si, other, is_difference) > max(_step(si), _step(other))


def _keeps_digits(si: Entry, other: Entry, is_difference: bool) -> bool:
    return _gap(si, other, is_difference) <= _step(si) / 2 or _step(other) <= _step(si)


def _step(entry: Entry) -> float:
    """The last digit, in SI."""
    if entry.value is None:
        return 0.0
    magnitude = abs(float(entry.value)) * entry.unit.factor + entry.unit.offset
    return max(10.0 ** int(entry.value.as_tuple().exponent) * entry.unit.factor, 1e-12 * magnitude)


def _gap(a: Entry, b: Entry, is_difference: bool) -> float:
    """The distance between two forms of a figure, in SI. A difference in °C has no offset from one in K."""
    if a.value is None or b.value is None or not a.unit.dimension.same_base(b.unit.dimension):
        return 0.0 if a.value is None and b.value is None else math.inf
    gap = float(a.value) * a.unit.factor - float(b.value) * b.unit.factor
    return abs(gap if is_difference else gap + a.unit.offset - b.unit.offset)


def _with_any_uncertainty(entry: Entry, forms: list[Entry]) -> Entry:
    """The entry with the uncertainty of the last of its forms that has one."""
    for form in reversed(forms):
        if form.uncertainty is not None:
            return with_uncertainty_of(entry, form)
    return entry


def with_uncertainty_of(entry: Entry, source: Entry) -> Entry:
    """The entry with another's uncertainty and coverage factor, in its own unit."""
    if source.uncertainty is None:
        return entry
    return replace(
        entry, uncertainty=scaled(source.uncertainty, source.unit.factor / entry.unit.factor), k=source.k
    )


def scaled(number: Decimal, factor: float) -> Decimal:
    """A number in another unit. A power of ten only moves the decimal point, so the digits stay."""
    ratio = Decimal(f"{factor:.13g}").normalize()
    is_power_of_ten = ratio.as_tuple().digits == (1,)
    if is_power_of_ten:
        return number * ratio
    return Decimal(f"{float(number * ratio):.12g}")
