"""What project.yaml may hold."""

import re
from typing import Annotated, Literal

from uncdoc.errors import Invalid, quoted
from uncdoc.project.spec.audit import AuditKeys
from uncdoc.project.spec.base import SCALAR, Day, Many, PlainText, Spec, typed
from uncdoc.project.spec.calibration import CalibrationKeys, LaboratorySpec
from uncdoc.project.spec.cmc import CmcKeys
from uncdoc.project.spec.compliance import ComplianceKeys

FORMAT = 1


def _format(text: str) -> int:
    if text != str(FORMAT):
        raise Invalid(
            f"The project is in format {quoted(text)}, and this uncdoc reads format {FORMAT}.",
            "Install a newer uncdoc, or correct the number.",
        )
    return FORMAT


def _colour(text: str) -> str:
    if not re.fullmatch(r"#?[0-9a-fA-F]{6}", text):
        raise Invalid(
            f"{quoted(text)} is not a colour.", 'Write six hexadecimal digits in quotes: "#1f3a5f".'
        )
    return "#" + text.lstrip("#").lower()


class AcceptedSpec(Spec):
    """A finding that is left standing, with the reason."""

    code: PlainText
    """The finding's code, as `uncdoc check` prints it."""
    subject: PlainText = ""
    """Only findings about this result, budget, certificate or file. Without it, all with that code."""
    reason: PlainText
    """Why the finding can stand. It is printed beside it."""


class ProjectSpec(AuditKeys, CalibrationKeys, CmcKeys, ComplianceKeys):
    """A dossier."""

    may_be_empty = ("references", "requirements", "accepted")

    format: Annotated[int, typed(_format), SCALAR] = FORMAT
    """The version of the file format."""
    title: PlainText
    """The document's title."""
    date: Day
    """The document's date. Nothing reads the clock."""
    subtitle: PlainText = ""
    """A line under the title."""
    issuer: PlainText = ""
    """The laboratory or operator that issues the document."""
    laboratory: LaboratorySpec | None = None
    """Where the laboratory is, for every certificate that it issues."""
    number: PlainText = ""
    """The document's number."""
    revision: PlainText = ""
    """The revision's name."""
    author: PlainText = ""
    """Who prepared it."""
    approver: PlainText = ""
    """Who signs it."""
    notice: PlainText = ""
    """A statement for the cover."""
    logo: PlainText = ""
    """A PNG, JPEG or SVG file in the project."""
    colour: Annotated[str, typed(_colour), SCALAR] = "#1f3a5f"
    """The colour of headings and rules."""
    rounding: Literal["nearest", "up"] = "nearest"
    """How U is rounded to two digits."""
    order: tuple[PlainText, ...] = ()
    """Budget ids in the order of printing. The rest follow, each after those it draws on."""
    references: dict[PlainText, PlainText] = {}
    """Documents that 'source' may name, by id."""
    accepted: Many[AcceptedSpec] = ()
    """Findings that stand, each with its reason."""
