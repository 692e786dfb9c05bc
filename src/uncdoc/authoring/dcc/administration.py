"""Who issued a DCC, for what and when."""

import re
from collections.abc import Mapping
from datetime import date

from uncdoc.authoring.dcc.xml_file import Element, Notes, text_at, words_at
from uncdoc.errors import quoted, refusal

_OLDEST_SCHEMA = (2, 4)
_NEWEST_SCHEMA = (3, 3)
_NOT_TAKEN = {
    "administrativeData/customer": "the customer",
    "administrativeData/respPersons": "the responsible persons",
    ".//statement": "statements",
    ".//usedMethod": "methods",
    ".//influenceCondition": "conditions",
    ".//metaData": "limits, conformity and other metadata",
    ".//dataBase64": "embedded files",
    "Signature": "the signature, which was not checked",
}


def facts(root: Element, notes: Notes) -> dict[str, str]:
    """The keys of a certificate file that hold text or a date."""
    schema = root.get("schemaVersion", "")
    version = tuple(int(number) for number in re.findall(r"\d{1,4}", schema)[:2])
    if not _OLDEST_SCHEMA <= version <= _NEWEST_SCHEMA:
        notes.add(root, f"schema {quoted(schema)} is outside 2.4 to 3.3: check every figure.")
    data = root.find("administrativeData")
    if data is None:
        raise refusal(
            notes.where(root), "The DCC has no administrativeData.", "Ask for the whole certificate."
        )
    statements = data.findall("statements/statement")

    remarks = {words_at(statement, "name"): words_at(statement, "declaration") for statement in statements}
    ended = _day(data.find("coreData/endPerformanceDate"), notes)
    return {
        "number": text_at(data, "coreData/uniqueIdentifier"),
        "issuer": words_at(data, "calibrationLaboratory/contact/name"),
        "accreditation": remarks.get("Accreditation", ""),
        "item": _item(data),
        "description": " ".join(remarks[name] for name in ("Draft", "Notice") if name in remarks),
        "calibrated": ended or _day(data.find("coreData/beginPerformanceDate"), notes),
        "issued": _day(data.find("coreData/issueDate"), notes),
        "valid_until": _due_date(statements, notes),
    }


def _due_date(statements: list[Element], notes: Notes) -> str:
    """The earliest date that a statement sets for recalibration, or nothing."""
    days = []
    for statement in statements:
        if "recalibration" in statement.get("refType", "").lower():
            days.append(_day(statement.find("date"), notes))
    return min(filter(None, days), default="")


def _day(node: Element | None, notes: Notes) -> str:
    """The date in an element, without any time or time zone. Nothing if the element is missing or empty."""
    if node is None:
        return ""
    text = (node.text or "").strip()
    if not text:
        notes.add(node, f"{node.tag} is empty.")
        return ""
    try:
        return date.fromisoformat(re.sub(r"(?<=^\d{4}-\d\d-\d\d)[TZ+-].*", "", text)).isoformat()
    except ValueError:
        raise refusal(
            notes.where(node),
            f"{node.tag} has {quoted(text)}, which is not a date.",
            "A DCC writes 2026-01-15.",
        ) from None


def _item(data: Element) -> str:
    """What was calibrated, in one line: the name, model and serial number of each item."""
    items = []
    for item in data.findall("items/item")[:10]:
        marks = item.findall("identifications/identification")
        serials = [text_at(mark, "value") for mark in marks if text_at(mark, "issuer") == "manufacturer"]
        parts = [words_at(item, "name"), text_at(item, "model")]
        if serials and serials[0]:
            parts.append(f"no. {serials[0]}")
        items.append(", ".join(filter(None, parts)))
    name_of_set = words_at(data, "items/name")
    return ": ".join(filter(None, (name_of_set, "; ".join(items))))[:500]


def parents(root: Element, numbers: Mapping[str, str], notes: Notes) -> list[str]:
    """The project's certificates (`numbers` has their ids by number) that the DCC cites for its standards."""
    cited = {text_at(node, "referralID"): node for node in root.findall(".//measuringEquipment/certificate")}
    for number, node in cited.items():
        if number not in numbers:
            notes.left_out(node, number, "it is a standard's certificate that the project does not have.")
    return [numbers[number] for number in cited if number in numbers]


def not_taken(root: Element) -> str:
    """A sentence that names the parts of the DCC which are not imported, or nothing."""
    present = [what for path, what in _NOT_TAKEN.items() if root.find(path) is not None]
    return f"Left out, and kept in the XML only: {'; '.join(present)}." if present else ""
