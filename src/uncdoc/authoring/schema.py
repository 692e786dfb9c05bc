"""JSON Schemas, with which an editor completes keys and marks mistakes."""

import ast
import inspect
import json
from itertools import pairwise
from typing import Any, cast

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core import core_schema

from uncdoc.project.spec.base import Spec, one_or_many
from uncdoc.project.spec.budget import BudgetSpec, ConstantSpec
from uncdoc.project.spec.calibration import CalibrationSpec
from uncdoc.project.spec.certificate import CertificateSpec
from uncdoc.project.spec.comparison import ComparisonSpec
from uncdoc.project.spec.compliance import RegulationSpec
from uncdoc.project.spec.composition import CompositionSpec
from uncdoc.project.spec.instrument import InstrumentSpec
from uncdoc.project.spec.job import JobSpec, ProcedureSpec, SheetSpec
from uncdoc.project.spec.project import ProjectSpec

KINDS: dict[str, type[Spec]] = {
    "project": ProjectSpec,
    "budget": BudgetSpec,
    "instrument": InstrumentSpec,
    "certificate": CertificateSpec,
    "comparison": ComparisonSpec,
    "composition": CompositionSpec,
    "regulation": RegulationSpec,
    "procedure": ProcedureSpec,
    "job": JobSpec,
}
_SCALARS = ["string", "number", "boolean"]


class _AsPeopleWrite(GenerateJsonSchema):
    """Adds the short forms that the models accept before they validate."""

    def function_before_schema(self, schema: core_schema.BeforeValidatorFunctionSchema) -> JsonSchemaValue:
        """A field with its short form: one entry for a list, or a scalar or a list for a mapping."""
        full = self.generate_inner(schema["schema"])
        if schema["function"]["function"] is one_or_many:
            return {"anyOf": [full, full["items"]]}
        return {"anyOf": [full, {"type": [*_SCALARS, "array"]}]}

    def model_schema(self, schema: core_schema.ModelSchema) -> JsonSchemaValue:
        """A spec with its descriptions, its shorthand, and the keys that may be empty or come from `like`."""
        model = schema["cls"]
        full = super().model_schema(schema)
        assert issubclass(model, Spec)
        for key, description in _descriptions(model).items():
            full["properties"][key]["description"] = description
        full["title"] = model.__name__.removesuffix("Spec")
        full["type"] = ["object"]
        if model.shorthand:
            full["type"] += _SCALARS
        for key in {*model.may_be_empty, "title", "description"} & full["properties"].keys():
            entry = full["properties"][key]
            full["properties"][key] = {
                "description": entry.pop("description", ""),
                "anyOf": [entry, {"type": "null"}],
            }
        if "required" not in full:
            full["type"].append("null")
        elif "like" in full["properties"]:
            full["anyOf"] = [{"required": full.pop("required")}, {"required": ["like"]}]
        elif model is ConstantSpec:  # a copied budget may override only its source
            del full["required"]
        return full

    def nullable_schema(self, schema: core_schema.NullableSchema) -> JsonSchemaValue:
        """An optional field without null: a key may be left out, but not left empty."""
        return self.generate_inner(schema["schema"])

    def default_schema(self, schema: core_schema.WithDefaultSchema) -> JsonSchemaValue:
        """A field without its default, which is a Python object and not what people write."""
        return self.generate_inner(schema["schema"])

    def field_title_should_be_set(self, schema: Any) -> bool:
        """Never, since a title would only repeat the key."""
        return False

    def dict_schema(self, schema: core_schema.DictSchema) -> JsonSchemaValue:
        """A mapping with any keys."""
        return {"type": "object", "additionalProperties": self.generate_inner(schema["values_schema"])}


def _descriptions(model: type[Spec]) -> dict[str, str]:
    """The docstring under each field. pydantic can read them too, but would at every start of the program."""
    found = {}
    owners = [base for base in reversed(model.__mro__) if issubclass(base, Spec)]
    for owner in owners:
        body = cast(ast.ClassDef, ast.parse(inspect.getsource(owner)).body[0]).body
        for pair in pairwise(body):
            match pair:
                case ast.AnnAssign(ast.Name(name)), ast.Expr(ast.Constant(str(text))):
                    if field := model.model_fields.get(name):
                        found[field.alias or name] = " ".join(text.split())
    return found


def schema(kind: str) -> dict[str, Any]:
    """The JSON Schema of one kind of file. A procedure and a job also take the keys of a calibration."""
    generated = KINDS[kind].model_json_schema(schema_generator=_AsPeopleWrite)
    if KINDS[kind] in (ProcedureSpec, JobSpec):
        calibration = CalibrationSpec.model_json_schema(schema_generator=_AsPeopleWrite)
        for definition in calibration["$defs"].values():
            definition.pop("required", None)  # the other file may give it
        for key in ("properties", "$defs"):
            generated[key] = calibration[key] | generated.get(key, {})
    if KINDS[kind] is ProcedureSpec:
        for key in SheetSpec.model_fields:  # each part has a sheet of its own
            generated["$defs"]["PartSpec"]["properties"][key] = generated["properties"][key]
    return {"$schema": GenerateJsonSchema.schema_dialect, **generated}


def schema_files() -> dict[str, bytes]:
    """Every schema, by the name of its file."""
    return {f"{kind}.json": (json.dumps(schema(kind), indent=1) + "\n").encode() for kind in KINDS}
