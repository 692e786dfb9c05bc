"""Check a file against its model, and say what is wrong in the user's terms."""

from typing import Any, TypeVar, get_args

from pydantic import ValidationError

from uncdoc.errors import Invalid, Problem, ProjectError, closest, nearest, quoted
from uncdoc.project import hints
from uncdoc.project.spec.base import Spec, is_empty, place
from uncdoc.project.yaml_file import Keys

S = TypeVar("S", bound=Spec)


class Rejected(ProjectError):
    """A file does not fit its model. `paths` are the keys at fault."""

    paths: list[tuple[str | int, ...]]
    of_given_keys: list[Problem]  # those that no further key could mend


def validate(model: type[S], raw: Keys) -> S:
    """A file's keys as their model. Where they do not fit it, `Rejected` is raised with every problem."""
    try:
        return model.model_validate(raw)
    except ValidationError as error:
        details = error.errors()
        misspelt = _misspelt(model, details)
        problems = []
        of_given_keys = []
        for detail in details:
            # A misspelt key also makes the right one missing; one message serves.
            if detail["type"] == "missing" and detail["loc"] in misspelt:
                continue
            cause, remedy = _explained(model, detail)
            problems.append(Problem(place(raw, detail["loc"]), cause, remedy))
            if detail["type"] == "extra_forbidden" or isinstance(detail["input"], str):
                of_given_keys.append(problems[-1])
        rejected = Rejected(problems)
        rejected.of_given_keys = of_given_keys
        rejected.paths = [detail["loc"] for detail in details]
        raise rejected from None


def _misspelt(model: type[Spec], details: list[Any]) -> set[tuple[str | int, ...]]:
    """The paths that the unknown keys were probably meant to have."""
    meant = set()
    for detail in details:
        if detail["type"] == "extra_forbidden":
            parent = detail["loc"][:-1]
            key = closest(str(detail["loc"][-1]), _keys(model, parent))
            if key:
                meant.add((*parent, key))
    return meant


def _explained(model: type[Spec], detail: Any) -> tuple[str, str]:
    """The cause and the remedy for one of pydantic's errors."""
    kind = detail["type"]
    path = detail["loc"]
    given = detail["input"]
    keys = [step for step in path if isinstance(step, str)]  # the other steps are places in lists
    key = keys[-1] if keys else ""
    if kind == "extra_forbidden":
        known = _keys(model, path[:-1])
        hint = hints.for_key(key, known) or nearest(key, known)
        if not hint and is_empty(given):
            hint = "Text with a comma needs quotes inside { }. "
        return f"{quoted(key)} is not a known key here.", f"{hint}The keys are: {', '.join(known)}."
    if kind == "missing":
        return f"The key '{key}' is missing.", f"Add '{key}: …'."
    if is_empty(given):
        return f"'{key}' has no value.", "Give it one, or remove it."
    error = detail.get("ctx", {}).get("error")
    if isinstance(error, Invalid):
        cause = f"In '{key}': {error.cause}" if key else error.cause
        return cause, error.remedy
    if kind == "literal_error":
        expected = detail["ctx"]["expected"]
        choices = expected.split("'")[1::2]  # pydantic lists them in quotes
        hint = hints.for_choice(str(given), choices) or nearest(str(given), choices)
        return f"{quoted(str(given))} is not a possible '{key}'.", f"{hint}Write {expected}."
    if kind in ("tuple_type", "list_type"):
        return f"'{key}' must be a list.", "Start each entry with '- ', or write [a, b]."
    if kind in ("dict_type", "model_type"):
        known = _keys(model, path) if kind == "model_type" else []
        hint = hints.for_key(given, []) if isinstance(given, str) else ""
        return f"'{key}' must hold keys with values.", hint.strip() or hints.for_shape(key, known)
    return f"In '{key}': {detail['msg']}.", "See docs/files.md."


def _keys(model: type[Spec], path: tuple[str | int, ...]) -> list[str]:
    """The keys allowed at the end of a path."""
    fields = {field.alias or name: field for name, field in model.model_fields.items()}
    if not path or path[0] not in fields:
        return list(fields)
    inner, names = _inner(fields[str(path[0])].annotation, 0)
    rest = [step for step in path[1:] if isinstance(step, str)]
    return _keys(inner, tuple(rest[names:])) if inner else list(fields)


def _inner(annotation: Any, names: int) -> tuple[type[Spec] | None, int]:
    """The model inside an annotation, and how many user-chosen names lead to it."""
    if isinstance(annotation, type) and issubclass(annotation, Spec):
        return annotation, names
    if getattr(annotation, "__origin__", None) is dict:
        names += 1
    for argument in get_args(annotation):
        model, depth = _inner(argument, names)
        if model:
            return model, depth
    return None, 0
