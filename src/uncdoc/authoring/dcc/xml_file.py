"""Reading XML from a stranger: no DTD, no entities, no network."""

import re
from dataclasses import dataclass, field
from typing import TypeAlias

from lxml import etree

from uncdoc.errors import Where, quoted, refusal

Element: TypeAlias = etree._Element

MOST_BYTES = 30_000_000
MOST_ELEMENTS = 300_000


@dataclass
class Notes:
    """What the user is told: what was left out, and what was taken in a certain way."""

    file: str
    lines: list[str] = field(default_factory=list)
    odd_units: set[str] = field(default_factory=set)  # those that have had their remark

    def where(self, node: Element) -> Where:
        """The place of an element in the file."""
        return Where(self.file, node.sourceline or 1)  # type: ignore[arg-type]

    def add(self, node: Element, text: str) -> None:
        """Add a remark about an element."""
        self.lines.append(f"Line {self.where(node).line}: {text}")

    def left_out(self, node: Element, name: str, reason: str) -> None:
        """Add a remark that something was not imported, and why."""
        self.add(node, f"left out {quoted(name or 'a quantity')}: {reason}")


def parse_dcc(data: bytes, file: str) -> Element:
    """The root element, with the namespaces taken off all tags: DCC and D-SI share no name that matters here."""
    if len(data) > MOST_BYTES or data.count(b"<") > 2 * MOST_ELEMENTS:
        cause = f"The file is past the limit of {MOST_BYTES // 10**6} MB or {MOST_ELEMENTS} elements."
        raise refusal(Where(file, 0), cause, "Ask for a certificate without its raw data.")
    no_dtd = refusal(
        Where(file),
        "The file has a document type declaration, which a DCC never needs and uncdoc does not read.",
        "Remove <!DOCTYPE …>, or ask for a certificate without it.",
    )
    if re.search(rb"<!(DOCTYPE|ENTITY)", data.replace(b"\0", b"")):  # in UTF-16 too
        raise no_dtd
    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, load_dtd=False, remove_comments=True, remove_pis=True
    )
    try:
        root = etree.fromstring(data if b"\0" in data[:4] else data.lstrip(), parser)
    except etree.XMLSyntaxError as error:
        cause = f"The file is not well-formed XML: {error.msg.rpartition(', line')[0] or error.msg}."
        raise refusal(
            Where(file, error.lineno or 1), cause, "Use the file as the laboratory sent it."
        ) from None
    if root.getroottree().docinfo.doctype:  # type: ignore[union-attr]
        raise no_dtd
    for node in root.iter("*"):
        node.tag = node.tag.rpartition("}")[2]
    if root.tag != "digitalCalibrationCertificate":
        cause = f"This is not a Digital Calibration Certificate: its root element is {quoted(root.tag)}."
        raise refusal(Where(file), cause, "Give a DCC's XML file.")
    return root


def text_at(node: Element, path: str) -> str:
    """The text of the element at a path, on one line. Nothing if there is none."""
    return " ".join((node.findtext(path) or "").split())


def words_at(node: Element, path: str) -> str:
    """A text that may be in several languages: the English one, or else the first."""
    contents = [content for content in node.findall(f"{path}/content") if (content.text or "").strip()]
    english = [content for content in contents if content.get("lang") == "en"]
    text = " ".join(content.text or "" for content in english or contents[:1])
    return " ".join(text.split()) or text_at(node, path)
