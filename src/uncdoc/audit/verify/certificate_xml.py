"""The figures and verdicts of an XML certificate, in their order, whatever its texts and layout."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from lxml import etree

from uncdoc.errors import Invalid

_VERDICTS = {"conformity", "conformityXMLList", "valid", "validXMLList"}
_FIGURES = {"value", "unit", "valueExpandedMU", "coverageFactor", "coverageProbability", "label"}
_RESULTS = {"basic_measurementError", "basic_correction", "basic_measuredValue"}


class _Place(NamedTuple):
    """The kind of element that holds an entry, and the refType of the nearest one around it that has one."""

    tag: str
    role: str

    def __str__(self) -> str:
        return f"{self.tag} of {self.role or 'a quantity'}"

    @property
    def is_result(self) -> bool:
        """Whether it holds a result or a verdict, which no version may leave out."""
        return self.tag.startswith("conformity") or not _RESULTS.isdisjoint(self.role.split())


class XmlCheck:
    """A certificate held against the one that its inputs give today."""

    def __init__(self, held: bytes, rebuilt: bytes) -> None:
        self.held = _entries(held)
        self.right = _entries(rebuilt)

    def differences(self) -> Iterator[str]:
        """Each kind of entry that has other figures than today's, or lacks a result."""
        for place, right in self.right.items():
            held = self.held.get(place, [])
            is_paired = len(held) == len(right)
            is_lacking = not is_paired and place.is_result
            is_changed = is_paired and not all(map(_same, held, right))
            if is_lacking or is_changed:
                yield f"its {place} is '{' '.join(held)}', where the inputs give '{' '.join(right)}'"

    def unmatched(self) -> list[str]:
        """What it has in another number than today's, so that the entries cannot be paired."""
        return [
            f"{place} '{' '.join(held)}'"
            for place, held in self.held.items()
            if len(held) != len(self.right.get(place, ()))
        ]


def _entries(data: bytes) -> dict[_Place, list[str]]:
    """The figures, units and verdicts of a certificate, in order under the kind of element that holds them."""
    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
    try:
        root = etree.fromstring(data, parser)
    except etree.XMLSyntaxError as error:
        raise Invalid(f"It cannot be read: {str(error)[:100]}.", "Restore it from its archive.") from None
    if b"<!DOCTYPE" in etree.tostring(root.getroottree()):
        raise Invalid("It has a DOCTYPE, which no uncdoc writes.", "Restore it from its archive.")
    entries: dict[_Place, list[str]] = defaultdict(list)
    for element in root.iter(etree.Element):
        name = etree.QName(element)
        is_figure = "/si" in (name.namespace or "") and name.localname.removesuffix("XMLList") in _FIGURES
        if is_figure or name.localname in _VERDICTS:
            entries[_Place(name.localname, _role(element))] += (element.text or "").split()
    return dict(entries)


def _role(element: etree._Element) -> str:
    """The refType of the nearest element around this one that has one."""
    for outer in element.iterancestors():
        if role := outer.get("refType"):
            return role
    return ""


def _same(held: str, right: str) -> bool:
    try:
        return math.isclose(float(held), float(right), rel_tol=1e-9) or held == right
    except ValueError:
        return held == right
