"""A calibration certificate that the laboratory issues."""

import re
from datetime import date
from typing import Annotated, Any, Literal, Self

from pydantic import ModelWrapValidatorHandler, model_validator

from uncdoc.errors import Invalid, listed, quoted
from uncdoc.project.raw import keys_at, only, without
from uncdoc.project.spec.base import (
    SCALAR,
    Day,
    Flag,
    Many,
    PlainText,
    Spec,
    typed,
)
from uncdoc.project.spec.conformity import ConformitySpec, LimitSpec, ProcessSpec
from uncdoc.project.spec.input import PooledSpec
from uncdoc.project.spec.runs import DIVISIBLE, ColumnSpec, RunsSpec, SeriesSpec
from uncdoc.project.yaml_file import Keys
from uncdoc.resources import shipped_languages

__all__ = [
    "CalibrationKeys",
    "CalibrationSpec",
    "ColumnSpec",
    "ConformitySpec",
    "ItemSpec",
    "LaboratorySpec",
    "LimitSpec",
    "PartSpec",
    "ProcessSpec",
    "RunsSpec",
    "SeriesSpec",
]


def _country(text: str) -> str:
    if not re.fullmatch(r"[A-Za-z]{2}", text):
        raise Invalid(
            f"{quoted(text)} is not a country code.", "Write the two letters of ISO 3166, such as NO."
        )
    return text.upper()


def _language(text: str) -> str:
    if not (found := re.fullmatch(r"([A-Za-z]{2,3})(?:[-_]([A-Za-z]{2}))?", text.strip())):
        raise Invalid(
            f"{quoted(text)} is not a language code.", f"Write {listed(shipped_languages(), 'or')}."
        )
    code = found[1].lower()
    return f"{code}_{found[2].upper()}" if found[2] else code


class PartySpec(Spec):
    """An organisation, with its address."""

    shorthand = "name"

    name: PlainText = ""
    """The organisation's name."""
    address: PlainText = ""
    """Its postal address."""


class LaboratorySpec(Spec):
    """Where the laboratory is, and its accreditation."""

    address: PlainText = ""
    """The postal address. The laboratory's name is the project's 'issuer'."""
    country: Annotated[str, typed(_country), SCALAR] = ""
    """The country's two letters (ISO 3166), which a digital certificate must have."""
    accreditation: PlainText = ""
    """The accreditation body and the registration number."""


class ItemSpec(Spec):
    """The item that was calibrated."""

    shorthand = "description"

    description: PlainText = ""
    """What was calibrated."""
    manufacturer: PlainText = ""
    """Who made it."""
    model: PlainText = ""
    """Its type."""
    serial: PlainText = ""
    """Its serial number, or another mark that identifies it."""
    condition: PlainText = ""
    """The state in which it was received."""


class RecalibrationSpec(Spec):
    """When the item should be calibrated again, and the agreement to state that."""

    due: Day
    """The day by which the item should be calibrated again."""
    agreed: PlainText
    """The agreement with the customer, or the regulation, that allows it to be stated (ISO/IEC 17025, 7.8.4.3)."""


class ReplacesSpec(Spec):
    """The certificate that an amendment replaces."""

    shorthand = "number"

    number: PlainText
    """The number of the certificate that this one replaces."""
    reason: PlainText = ""
    """What has changed, and why."""


class _PartKeys(Spec):
    """What a part says for itself, or the calibration for all its parts."""

    kind: Literal["error", "correction", "value"] = "error"
    """What that result is: indication minus reference, what to add to the indication, or a value such as a K-factor."""
    against: PlainText = ""
    """The quantity that the points are stated at: any name of the model, or budget.name."""
    show: Many[PlainText] = ()
    """Other quantities whose mean at each point gets a column, such as the item's indication."""
    pooled: PooledSpec | None = None
    """A standard deviation of single runs known from earlier work, used in place of each point's own."""
    cmc: Many[PlainText] | None = None
    """The ids of the CMCs that apply. Without it, those whose output is this one."""
    conformity: ConformitySpec | None = None
    """A statement of conformity."""
    prefixes: Flag | None = None
    """Print each row with its own prefix. Without it, that is done where the runs have ranges or mixed prefixes."""


class PartSpec(_PartKeys):
    """One table of results on the certificate."""

    model_config = DIVISIBLE

    title: PlainText = ""
    """The heading of its table."""
    output: PlainText
    """budget.output: the result of one run, such as the error of indication."""
    runs: RunsSpec
    """The table of runs."""


_FOR_EACH_PART = ("output", "runs", *_PartKeys.model_fields)


def _laid_over(common: Keys, own: Keys, nested: tuple[str, ...] = ()) -> Keys:
    """`own` laid over `common`. It replaces single entries under the keys in `nested`, and elsewhere the whole."""
    merged = keys_at({**without(common, own), **own}, own.where)
    for key in nested:
        below = common.get(key)
        above = own.get(key)
        if isinstance(below, Keys) and isinstance(above, Keys):
            merged[key] = _laid_over(below, above)
    return merged


def _handed_to_parts(raw: Keys, parts: Keys) -> Keys:
    """The calibration's keys, with those that are common to its parts moved into each."""
    common = only(raw, _FOR_EACH_PART)
    rest = without(raw, _FOR_EACH_PART)
    completed = keys_at(parts, parts.where)
    for name, own in parts.items():
        if isinstance(own, Keys):
            part = _laid_over(common, own, nested=("runs", "conformity"))
            completed[name] = part
            conformity = part.get("conformity")
            # A common rule does not make a part without limits one that is judged.
            if "conformity" not in own and isinstance(conformity, Keys) and "limits" not in conformity:
                del part["conformity"]
    rest["parts"] = completed
    return rest


class CalibrationSpec(_PartKeys):
    """A calibration, and what its certificate states."""

    output: PlainText = ""
    """budget.output: the result of one run, such as the error of indication."""
    runs: RunsSpec | None = None
    """The table of runs."""
    parts: dict[PlainText, PartSpec] = {}
    """Several tables of results, by ids of your choice. Each takes the keys that it lacks from the calibration."""
    language: Annotated[str, typed(_language), SCALAR] = "en"
    """The certificate's language: en, nb, de, or one that the project has a catalogue for."""
    translations: dict[PlainText, PlainText] = {}
    """What to print in place of a quantity's description or a standard's item, by that text."""
    annex: Flag = True
    """Whether the budgets, CMCs and traceability chain follow the certificate."""
    attachments: Flag = True
    """Whether the PDF carries the project's files."""
    laboratory: LaboratorySpec | None = None
    """Where the laboratory is."""
    customer: PartySpec | None = None
    """For whom the calibration was made."""
    item: ItemSpec | None = None
    """What was calibrated."""
    place: PlainText = ""
    """Where the calibration was made, if not at the laboratory."""
    received: Day | None = None
    """The day on which the item was received."""
    calibrated: Many[Day] = ()
    """The day of the calibration, or its first and last day."""
    method: PlainText = ""
    """The procedure, and any deviation from it."""
    conditions: dict[PlainText, PlainText] = {}
    """What else influences the results, such as 'Ambient temperature: 20 °C to 22 °C'."""
    replaces: ReplacesSpec | None = None
    """Makes this an amendment under a new number (ISO/IEC 17025, 7.8.8)."""
    adjustment: PlainText = ""
    """What was adjusted or repaired."""
    recalibration: RecalibrationSpec | None = None
    """When to calibrate again. It is stated only where that was agreed."""

    @model_validator(mode="wrap")
    @classmethod
    def _with_parts(cls, raw: Any, handler: ModelWrapValidatorHandler[Self]) -> Self:
        parts = raw.get("parts") if isinstance(raw, Keys) else None
        if isinstance(parts, Keys) and parts:
            spec = handler(_handed_to_parts(raw, parts))
            if "conformity" in raw and not any(part.conformity for part in spec.parts.values()):
                raise Invalid("No part has limits to conform to.", "Give 'limits', or remove 'conformity'.")
            return spec
        spec = handler(raw)
        for key in ("output", "runs"):
            if not (spec.parts or getattr(spec, key)):
                raise Invalid(f"The key '{key}' is missing.", f"Add '{key}: …'.")
        return spec

    @property
    def each_part(self) -> dict[str, PartSpec]:
        """Its parts, by id. A calibration without 'parts' is its own only part, whose id is empty."""
        if self.parts:
            return self.parts
        part = PartSpec.model_construct(**{key: getattr(self, key) for key in _FOR_EACH_PART})
        object.__setattr__(part, "_raw", getattr(self, "_raw", None))  # so that its keys keep their lines
        return {"": part}

    def part_with(self, output: str) -> PartSpec | None:
        """The first part that states this result."""
        for part in self.each_part.values():
            if part.output == output:
                return part
        return None

    @property
    def days(self) -> tuple[date, ...]:
        """The first and the last day of the calibration, or one day, or none."""
        if not self.calibrated:
            return ()
        return tuple(sorted({min(self.calibrated), max(self.calibrated)}))

    @property
    def suffices_for_dcc(self) -> bool:
        """Whether it gives what a digital calibration certificate must have: a country and a date."""
        return bool(self.laboratory and self.laboratory.country and self.calibrated)


class CalibrationKeys(Spec):
    """Keys of project.yaml."""

    calibration: CalibrationSpec | None = None
    """Makes the document a calibration certificate."""
