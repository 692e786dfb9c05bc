"""What a project states and what follows from it, in enough detail to compare two issues without their files.

Manifests and revision records store this as JSON, so a field added later needs a default.
"""

import json
import math
from dataclasses import dataclass, field
from functools import cache
from typing import Annotated, Any, TypeVar, cast

from pydantic import Field, TypeAdapter, ValidationError

from uncdoc.errors import Where, refusal

T = TypeVar("T")
_DEEPEST = 60


@dataclass(frozen=True)
class VariancePart:
    """A share of the variance of a total, or of a certificate's point."""

    kind: str  # of cause
    text: str
    share: float
    budget: str = ""
    input: str = ""
    component: str = ""


@dataclass(frozen=True)
class Figure:
    """One result, unrounded and in its own unit."""

    title: str
    statement: str
    unit: str
    value: float
    u: float
    k: float
    U: float
    relative: float | None  # where the document prints it
    si_unit: str
    si_factor: Annotated[float, Field(gt=0)]
    si_offset: float
    parts: tuple[VariancePart, ...] = ()  # a budget's own result has `Terms` instead

    @property
    def si_value(self) -> float:
        """The value in SI."""
        return self.value * self.si_factor + self.si_offset


@dataclass(frozen=True)
class StoredVerdict:
    """A verdict as the document words it."""

    word: str
    detail: str
    id: str = ""  # its key among the outcomes


@dataclass(frozen=True)
class StoredComponent:
    """One component of an input."""

    input: str
    component: str
    source: str
    instrument: str
    errors: dict[str, float]  # in SI, by a name that does not depend on the order in the file
    follows: tuple[str, ...] | None = None  # the names that its amount depends on, where that is known


@dataclass(frozen=True)
class Terms:
    """A budget's own terms. Those of a chain are found through `origins`, so none is stored twice."""

    origins: dict[str, str]  # the result that each chained input is
    rows: tuple[StoredComponent, ...]
    sensitivities: dict[str, dict[str, float]]  # in SI, by output and input
    correlations: tuple[tuple[str, str, float], ...]  # between errors
    gains: dict[str, float] = field(default_factory=dict)  # in SI, where a curve is read at an origin


@dataclass(frozen=True)
class Snapshot:
    """All that is kept of one issue: what its files state, and what follows from them."""

    results: dict[str, Figure]  # by budget.output, and others as `figures_of` names them
    verdicts: dict[str, StoredVerdict]  # by subject
    findings: dict[str, str]  # open or accepted, by code and subject
    stated: dict[str, dict[str, Any]]  # the files' keys as text, by kind of file and id
    terms: dict[str, Terms]  # by budget
    outcomes: dict[str, str] | None = None  # the verdicts as data, by id; 0.1 kept only their words
    regulations: dict[str, str] = field(default_factory=dict)  # the whole text of each shipped one in use


def read_json(data: bytes, file: str, remedy: str) -> Any:
    """The value in a JSON file, read strictly since the file may be a stranger's."""
    try:
        value = json.loads(data, parse_float=_finite, parse_constant=_finite, object_pairs_hook=_unique)
        if _is_too_deep(value):
            raise ValueError("it is nested too deeply")
        json.dumps(value, ensure_ascii=False).encode()  # refuses half of a surrogate pair
    except (ValueError, RecursionError) as error:
        cause = f"The file is damaged: {getattr(error, 'msg', error)}."
        raise refusal(Where(file, getattr(error, "lineno", 1)), cause, remedy) from None
    return value


def _is_too_deep(value: Any) -> bool:
    """Whether a value is nested so deeply that the functions which walk it could run out of stack."""
    level = [value]
    for _ in range(_DEEPEST):
        below: list[Any] = []
        for entry in level:
            if isinstance(entry, dict):
                below += entry.values()
            elif isinstance(entry, list):
                below += entry
        level = below
    return bool(level)


def _finite(text: str) -> float:
    number = float(text)
    if not math.isfinite(number):
        raise ValueError(f"{text[:20]} is not a finite number")
    return number


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """The pairs as a dict. A repeated key is refused: another reader might take the figure we never checked."""
    keys = dict(pairs)
    if len(keys) < len(pairs):
        raise ValueError("a key is given twice")
    return keys


@cache
def _adapter(model: type) -> TypeAdapter[Any]:
    return TypeAdapter(model)


def read_as(model: type[T], value: Any, file: str, remedy: str) -> T:
    """JSON as an instance of a dataclass, or a refusal that names the first key at fault."""
    try:
        return cast(T, _adapter(model).validate_python(value))  # type: ignore[arg-type]
    except ValidationError as error:
        first = error.errors()[0]
        path = ".".join(map(str, first["loc"]))
        raise refusal(Where(file), f"The file is damaged at '{path}': {first['msg']}.", remedy) from None
