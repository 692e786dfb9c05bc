"""The quantities of one dcc:result, arranged as tables.

Laboratories lay the same table out as lists of numbers, as a dcc:list for each column, or as one for each row.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from uncdoc.authoring.dcc.quantities import Column, Entry, read_quantity
from uncdoc.authoring.dcc.stages import stage_of
from uncdoc.authoring.dcc.xml_file import Element, Notes, words_at

Role = Literal["error", "correction", "indicated", "reference", "nominal", "other", ""]

# "other" is a figure that is no result: a limit, a scatter, a condition.
_BY_REF_TYPE: tuple[tuple[Role, str], ...] = (
    ("other", "limit|hysteresis|repeatab|reproducib|standarddev|uncertainty"),
    ("error", "measurementerror|error$"),
    ("correction", "correction(value)?$"),
    ("reference", "referencevalue"),
    ("nominal", "nominalvalue|calibrationvalue"),
    ("indicated", "measuredvalue|indicat"),
)
_BY_NAME: tuple[tuple[Role, str], ...] = (
    (
        "other",
        r"limit|toleran|permissible|hyster|repeatab|standard ?(dev|err|abw)|uncertaint|unsicherheit|grenz",
    ),
    ("error", r"\berror\b|\bdeviation\b|abweichung|\bavvik\b"),
    ("correction", r"\bcorrection\b(?! factor)|\bkorrek(tion|tur|sjon)\b"),
    ("indicated", r"indicat|display|reading|anzeige|measured value|messwert"),
    ("reference", r"referen|bezugswert|^calibration \w+$|true value"),
    ("nominal", r"nominal|nennwert|set ?point"),
)


def role(column: Column) -> Role:
    """What a column is, by its refType or else by its name. Empty if neither says."""
    name = column.name.lower()[:200]
    declared = declared_role(column)
    if declared == "correction" and re.search("fa[ck]tor", name):
        return ""  # a correction factor is a value, and is not to be added
    if declared:
        return declared
    for found, pattern in _BY_NAME:
        if re.search(pattern, name):
            return found
    return ""


def declared_role(column: Column) -> Role:
    """What a column's refType says that it is, or nothing."""
    words = column.ref_type.lower().split()
    for found, pattern in _BY_REF_TYPE:
        if any(re.search(pattern, word) for word in words):
            return found
    return ""


@dataclass(frozen=True)
class Table:
    """Quantities that have a figure at each of the same points."""

    node: Element
    title: str
    columns: tuple[Column, ...]  # of one length

    @cached_property
    def by_role(self) -> dict[Role, list[Column]]:
        """Its columns, grouped by their role."""
        groups: dict[Role, list[Column]] = {}
        for column in self.columns:
            groups.setdefault(role(column), []).append(column)
        return groups


def find_tables(container: Element, title: str, notes: Notes) -> Iterator[Table]:
    """The tables in a dcc:data or a dcc:list, however they are laid out."""
    columns = _own_columns(container, notes)
    rows: dict[object, list[Table]] = {}  # lists that are one row each, by their quantities and stage
    for child in container:
        name = words_at(child, "name")
        if child.tag in ("text", "formula", "byteData", "xml"):
            notes.left_out(child, name or child.tag, "it is not a number.")
        if child.tag != "list":
            continue
        if child.find("list") is not None:
            yield from find_tables(child, _joined(title, name), notes)
            continue
        inner = _own_columns(child, notes)
        if any(len(column.entries) > 1 for column in inner):
            yield from _by_length(child, _joined(title, name), inner)
        elif _are_one_column(inner):
            merged = _merged(inner)
            ref_type = merged.ref_type or child.get("refType", "")
            columns.append(replace(merged, node=child, name=name or merged.name, ref_type=ref_type))
        elif inner:
            key = tuple(map(_signature, inner)), stage_of(child)
            rows.setdefault(key, []).append(Table(child, name, tuple(inner)))
    yield from _by_length(container, title, columns)
    for alike in rows.values():
        yield _from_rows(alike, title)


def _are_one_column(quantities: list[Column]) -> bool:
    """Whether the single numbers of a list are one quantity at several points."""
    if len({_signature(quantity) for quantity in quantities}) != 1:
        return False
    return len(quantities) > 1 or not quantities[0].name


def _from_rows(rows: list[Table], title: str) -> Table:
    """One table from rows that have the same quantities. Each row's title labels its entries."""
    if len(rows) == 1:
        return replace(rows[0], title=_joined(title, rows[0].title))
    columns = []
    for index in range(len(rows[0].columns)):
        columns.append(_merged([_labelled(row.columns[index], row.title) for row in rows]))
    return Table(rows[0].node, title, tuple(columns))


def _joined(title: str, name: str) -> str:
    return ", ".join(dict.fromkeys(filter(None, (title, name))))


def _own_columns(container: Element, notes: Notes) -> list[Column]:
    columns = [read_quantity(node, notes) for node in container.findall("quantity")]
    return [column for column in columns if column]


def _signature(column: Column) -> object:
    return column.name, column.ref_type, column.unit.dimension


def _merged(columns: list[Column]) -> Column:
    entries: list[Entry] = []
    for column in columns:
        entries += column.entries
    return replace(columns[0], entries=tuple(entries))


def _labelled(column: Column, label: str) -> Column:
    return replace(
        column, entries=tuple(replace(entry, label=label or entry.label) for entry in column.entries)
    )


def _by_length(node: Element, title: str, columns: list[Column]) -> Iterator[Table]:
    """A table for each length among these columns."""
    groups: dict[int, list[Column]] = {}
    for column in columns:
        groups.setdefault(len(column.entries), []).append(column)
    return (Table(node, title, tuple(group)) for group in groups.values())
