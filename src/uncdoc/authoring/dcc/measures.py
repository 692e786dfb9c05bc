"""The sign of a deviation from a nominal value.

A gauge block's deviation is its length minus the nominal length, and is added. An instrument's error at a nominal
setting is subtracted. DCCs mark both as a measurement error.
"""

import re
from collections.abc import Mapping
from enum import StrEnum

from uncdoc.authoring.dcc.agreement import sign_of
from uncdoc.authoring.dcc.quantities import Column
from uncdoc.authoring.dcc.tables import Role, Table
from uncdoc.authoring.dcc.xml_file import Notes, words_at
from uncdoc.errors import listed, quoted

_INDICATION = re.compile(r"(?i)indicat|display|reading|anzeige|visning")
_FROM_NOMINAL = re.compile(r"(?i)(from|minus|[-−]) (the |its )?nominal|vom nenn|fra nominell")
_MEASURE = re.compile(
    r"(?i)(gauge|gage) ?block|\bweights?\b|conventional mass|resistor|capacitor|(ring|plug|pin) gauge"
    r"|endma(ß|ss)|gewicht|wägewert|passbit|\blodd"
)


class Deviation(StrEnum):
    """What the user says that such a deviation is."""

    ACTUAL_MINUS_NOMINAL = "actual-minus-nominal"
    NOMINAL_MINUS_ACTUAL = "nominal-minus-actual"
    READING_MINUS_NOMINAL = "reading-minus-nominal"


def kind_of_deviation(
    deviations: Column,
    kind: str,
    beside: Mapping[Role, Column],
    table: Table,
    said: Deviation | None,
    notes: Notes,
) -> str | None:
    """Whether a deviation is the `error` or the `correction` of a nominal value.

    It is None if the column is no deviation from a nominal value, and empty if the user must say which it is.
    """
    nominal = beside.get("nominal")
    measured = beside.get("indicated")
    if nominal is None or "reference" in beside or "calibrationValue" in nominal.ref_type:
        return None
    if _INDICATION.search(f"{deviations.name} {table.title} {measured.name if measured else ''}"):
        return None
    name = quoted(deviations.name or "The deviation")
    if measured:
        sign = (
            sign_of(deviations, measured, nominal) if measured.unit.dimension == nominal.unit.dimension else 0
        )
        if said is Deviation.READING_MINUS_NOMINAL or not (said or _is_measure(table)):
            notes.add(
                deviations.node, f"{quoted(measured.name or 'The measured value')} is taken as a reading."
            )
            return None
        if sign:
            found = "correction" if sign > 0 else "error"
            notes.add(
                deviations.node,
                f"{name} is written as the {found} of the nominal value, as its numbers show.",
            )
            return found
    if said:
        return "correction" if said is Deviation.ACTUAL_MINUS_NOMINAL else "error"
    if kind == "correction":
        return kind
    if _FROM_NOMINAL.search(deviations.name) and _is_measure(table):
        notes.add(
            deviations.node,
            f"{name} is the actual minus the nominal value, so it is written as a correction.",
        )
        return "correction"
    choices = listed((f"--deviation {meaning}" for meaning in Deviation), "or")
    reason = (
        "the file does not show whether it is to be added to the nominal value or subtracted. "
        f"Delete the new certificate file, and import again with {choices}."
    )
    notes.left_out(deviations.node, deviations.name, reason)
    return ""


def _is_measure(table: Table) -> bool:
    """Whether the item embodies a value, and indicates none."""
    root = table.node.getroottree().getroot()
    names = [words_at(item, "name") for item in root.iter("items", "item")]
    return bool(_MEASURE.search(" ".join([*names, table.title, *(column.name for column in table.columns)])))
