"""The building blocks of a DCC. Text reaches the file only through lxml, which escapes it."""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple, TypeAlias

from lxml import etree

from uncdoc.expression.units import Unit
from uncdoc.report.dcc.units import coherent_dsi, outside_si, to_dsi
from uncdoc.report.languages import N_, Language

Element: TypeAlias = etree._Element
NAMESPACES = {"dcc": "https://ptb.de/dcc", "si": "https://ptb.de/si"}
NOT_STATED = N_("not stated")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Expanded(NamedTuple):
    """An expanded uncertainty, with its coverage factor and probability as they are written."""

    U: Decimal
    k: str
    probability: str


def element(tag: str, *content: Element | str | None, **attributes: str) -> Element:
    """A DCC element, or a D-SI one for a tag `si:name`. None and empty text add nothing."""
    prefix, _, name = tag.rpartition(":")
    node = etree.Element(f"{{{NAMESPACES[prefix or 'dcc']}}}{name}", attributes, NAMESPACES)
    for part in content:
        if isinstance(part, str):
            node.text = _NOT_IN_XML.sub("\ufffd", part).strip() or node.text
        elif part is not None:
            node.append(part)
    return node


def optional(tag: str, text: str) -> Element | None:
    """An element with this text, or None if the text is empty."""
    return element(tag, text) if text.strip() else None


def words(tag: str, text: str) -> Element:
    """An element with a text for people. `finish_words` marks it with its language."""
    return element(tag, element("content", text))


def finish_words(root: Element, language: Language) -> None:
    """Marks every text with its language, and says so where there is none."""
    for content in root.iter(f"{{{NAMESPACES['dcc']}}}content"):
        content.set("lang", language.base)
        content.text = content.text or language.say(NOT_STATED)


def statement(
    name: str, text: str, *more: Element | None, tag: str = "statement", **attributes: str
) -> Element:
    """A named declaration, with any further elements after it."""
    return element(tag, words("name", name), words("declaration", text), *more, **attributes)


def quantity(
    name: str,
    role: str,
    values: Sequence[Decimal],
    unit: Unit,
    uncertainty: Sequence[Expanded] = (),
    labels: Sequence[str] = (),
) -> Element:
    """A list of values, each perhaps with U, k and the probability. A unit outside the SI is given beside it."""
    written = to_dsi(unit)
    numbers = _list(values, written or outside_si(unit), uncertainty, labels)
    if not written:
        factor = Decimal(f"{unit.factor:.15g}")
        offset = Decimal(f"{unit.offset:.15g}")
        si_uncertainty = [own._replace(U=_short(own.U * factor)) for own in uncertainty]
        si_values = [_short(value * factor + offset) for value in values]
        in_si = _list(si_values, coherent_dsi(unit), si_uncertainty, labels)
        numbers = element("si:hybrid", in_si, numbers)
    return element("quantity", words("name", name), numbers, refType=role)


def _short(number: Decimal) -> Decimal:
    """A converted number without the noise in its last digits."""
    return Decimal(f"{float(number):.14g}")


def _list(
    values: Sequence[Decimal],
    unit: str,
    uncertainty: Sequence[Expanded],
    labels: Sequence[str],
) -> Element:
    unspaced = ["_".join(label.split()) for label in labels]  # spaces part the entries of a list
    node = element(
        "si:realListXMLList",
        optional("si:labelXMLList", " ".join(unspaced)),
        element("si:valueXMLList", " ".join(f"{value:f}" for value in values)),
        element("si:unitXMLList", unit),
    )
    if uncertainty:
        expanded = element(
            "si:expandedMUXMLList",
            element("si:valueExpandedMUXMLList", " ".join(f"{own.U:f}" for own in uncertainty)),
            element("si:coverageFactorXMLList", " ".join(own.k for own in uncertainty)),
            element("si:coverageProbabilityXMLList", " ".join(own.probability for own in uncertainty)),
        )
        node.append(element("si:measurementUncertaintyUnivariateXMLList", expanded))
    return node
