"""The base of every file model, and the field types that read typed text."""

from collections.abc import Callable
from datetime import date
from typing import Annotated, Any, ClassVar, Self, TypeVar, cast

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    ModelWrapValidatorHandler,
    PlainValidator,
    WithJsonSchema,
    model_validator,
)

from uncdoc.amounts.grammar import Term, parse_figure
from uncdoc.errors import Invalid, Where, quoted
from uncdoc.expression.numbers import parse_number
from uncdoc.expression.units import Quantity, Unit, parse_estimate, parse_quantity, parse_unit
from uncdoc.project.dates import parse_date
from uncdoc.project.yaml_file import Items, Keys

T = TypeVar("T")


class Spec(BaseModel):
    """A mapping in a file. A field's docstring is its description in the JSON Schema."""

    __slots__ = ("_raw",)
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    # The key that a bare value stands for, as in `K: 1400 1/m^3`.
    shorthand: ClassVar[str] = ""
    # Keys that may be left empty. Any other empty key is taken for an oversight.
    may_be_empty: ClassVar[tuple[str, ...]] = ()

    @model_validator(mode="wrap")
    @classmethod
    def _remember(cls, raw: Any, handler: ModelWrapValidatorHandler[Self]) -> Self:
        """Validate a mapping, and keep it for the lines of its keys."""
        given = {cls.shorthand: raw} if cls.shorthand and isinstance(raw, str) else raw
        if isinstance(given, dict):
            given = _with_empty_keys_marked(given, optional=(*cls.may_be_empty, "title", "description"))
        spec = handler({} if given is None else given)
        object.__setattr__(spec, "_raw", raw)
        return spec

    @classmethod
    def implied(cls, where: Where, **keys: Any) -> Self:
        """A mapping that no file spells out, but that something at `where` gives rise to."""
        spec = cls.model_construct(**keys)
        raw = Keys({})
        raw.where = where
        object.__setattr__(spec, "_raw", raw)
        return cast("Self", spec)

    def gives(self, key: str) -> bool:
        """Whether the file has the key, even if its value is the default."""
        return key in self.model_fields_set

    def changed(self, /, **keys: object) -> Self:
        """A copy with other values, at the same place in its file."""
        other = self.model_copy(update=keys)
        object.__setattr__(other, "_raw", getattr(self, "_raw", None))
        return other

    @property
    def where(self) -> Where:
        """The line at which it starts."""
        return self.at()

    def at(self, *path: str | int) -> Where:
        """The line of a key, or of something below it: `at("model", 2)`."""
        return place(getattr(self, "_raw", None), path)


class _Empty:
    """Stands for a key without a value, which no field accepts."""


_EMPTY = _Empty()


def _with_empty_keys_marked(keys: dict[str, Any], optional: tuple[str, ...]) -> dict[str, Any]:
    """The keys without the `optional` ones that are empty, and with `_EMPTY` for any other that is."""
    marked = {}
    for key, value in keys.items():
        if value is not None:
            marked[key] = value
        elif key not in optional:
            marked[key] = _EMPTY
    return marked


def is_empty(value: object) -> bool:
    """Whether a key was given no value."""
    return value is None or value is _EMPTY


def place(raw: object, path: tuple[str | int, ...]) -> Where:
    """The line of what a path of keys and positions leads to, or of the last part of it that exists."""
    where = getattr(raw, "where", Where("", 0))
    for step in path:
        if isinstance(raw, Keys) and step in raw:
            where = raw.key_place(str(step))
            raw = raw[str(step)]
        elif isinstance(raw, Items) and isinstance(step, int) and step < len(raw):
            raw = raw[step]
            where = getattr(raw, "where", where)
    return where


def typed(parse: Callable[[str], Any]) -> PlainValidator:
    """A field that `parse` reads from one piece of text, raising `Invalid`."""

    def validate(raw: Any) -> Any:
        if not isinstance(raw, str):
            raise Invalid("A single value belongs here, not a list or keys.", "Check the indentation.")
        return parse(raw)

    return PlainValidator(validate)


def one_or_many(raw: Any) -> Any:
    """A list as it is, and a single entry as a list of one."""
    return raw if isinstance(raw, list) or is_empty(raw) else [raw]


def _whole(text: str) -> int:
    number = parse_number(text)
    if not number.is_integer() or number < 0:
        raise Invalid(f"{quoted(text)} is not a whole number.", "Write one like 100.")
    return int(number)


def _power_or_name(text: str) -> int | str:
    name = str(text).strip()
    return name if name.isidentifier() else _whole(text)


def _positive(text: str) -> float:
    number = parse_number(text)
    if number <= 0:
        raise Invalid(f"{quoted(text)} is not above zero.", "Give a positive number.")
    return number


def _dof(text: str) -> float:
    if text.lower().lstrip(".") in ("inf", "infinite", "infinity", "∞"):
        return float("inf")
    number = parse_number(text)
    if number < 1:
        raise Invalid(f"{text} degrees of freedom are fewer than 1.", "Give 1 or more, or 'inf'.")
    return number


def _probability(text: str) -> float:
    quantity = parse_quantity(text)
    if (quantity.unit.parts and not quantity.unit.is_share) or not 0.5 <= quantity.si < 0.9999999:
        raise Invalid(f"{quoted(text)} is not a coverage probability.", "Write it like 95 %.")
    return round(quantity.si, 12)


def _flag(text: str) -> bool:
    if text.lower() not in ("true", "yes", "on", "false", "no", "off"):
        raise Invalid(f"{quoted(text)} is neither true nor false.", "Write true or false.")
    return text.lower() in ("true", "yes", "on")


# An editor's YAML parser gives `0123` or `1.10` a type; uncdoc takes the text either way.
SCALAR = WithJsonSchema({"type": ["string", "number", "boolean"]})

PlainText = Annotated[str, typed(lambda text: str(text).strip()), SCALAR]
Real = Annotated[float, typed(parse_number), SCALAR]
Positive = Annotated[float, typed(_positive), SCALAR]
Whole = Annotated[int, typed(_whole), SCALAR]
PowerOrName = Annotated[int | str, typed(_power_or_name), SCALAR]
Dof = Annotated[float, typed(_dof), SCALAR]
Probability = Annotated[float, typed(_probability), SCALAR]
Flag = Annotated[bool, typed(_flag), SCALAR]
Day = Annotated[date, typed(parse_date), WithJsonSchema({"not": {"type": ["object", "array", "null"]}})]
QuantityText = Annotated[Quantity, typed(parse_quantity), SCALAR]
Estimate = Annotated[Quantity, typed(parse_estimate), SCALAR]
Figure = Annotated[Term, typed(parse_figure), SCALAR]
UnitName = Annotated[Unit, typed(lambda text: parse_unit(str(text))), SCALAR]
# One entry, or a list of them.
Many = Annotated[tuple[T, ...], BeforeValidator(one_or_many)]
