"""Work on a file's keys before they are validated. Each result is a copy that keeps file and line."""

from collections.abc import Callable, Collection, Iterator, Mapping

from uncdoc.errors import Where
from uncdoc.project.yaml_file import Items, Keys, Text, Value, under

KeyPath = tuple[str, ...]

# The key that a bare text stands for, under each of these.
_SHORTHANDS = {"item": "description", "customer": "name", "before": "name", "after": "name"}
_WHOLE = ("limits", "pooled")  # a mixture of two would be a figure that nobody wrote


def text_at(text: str, where: Where) -> Text:
    """A text as if it were written at this place."""
    made = Text(text)
    made.where = where
    return made


def keys_at(entries: Mapping[str, Value], where: Where) -> Keys:
    """A mapping as if it were written at this place."""
    made = Keys(entries)
    made.where = where
    return made


def only(keys: Keys, wanted: Collection[str]) -> Keys:
    """The mapping with none but the wanted keys."""
    return keys_at({key: value for key, value in keys.items() if key in wanted}, keys.where)


def without(keys: Keys, unwanted: Collection[str]) -> Keys:
    """The mapping with all but the unwanted keys."""
    return only(keys, keys.keys() - unwanted)


def below(keys: Keys, key: str) -> Keys:
    """The mapping under a key, or an empty one where there is something else."""
    value = keys.get(key)
    return value if isinstance(value, Keys) else keys_at({}, keys.where)


def laid_over(base: Keys, own: Keys) -> Keys:
    """`own` laid over `base`.

    Mappings are merged at every depth. Lists and single values replace, and `none` removes a mapping.
    """
    own_keys = {key: key for key in own}  # these remember the overriding line
    merged = keys_at({own_keys.get(key, key): value for key, value in base.items()}, own.where)
    for key, value in own.items():
        old = merged.get(key)
        if isinstance(old, Keys) and value == "none":
            del merged[key]
            continue
        old = _in_full(key, old)
        new = _in_full(key, value)
        if isinstance(old, Keys) and isinstance(new, Keys) and key not in _WHOLE:
            value = laid_over(old, new)
        merged[key] = value
    return merged


def _in_full(key: str, value: Value) -> Value:
    if key in _SHORTHANDS and isinstance(value, Text):
        return under(_SHORTHANDS[key], value)
    return value


def texts(value: Value, path: KeyPath = ()) -> Iterator[tuple[KeyPath, Text]]:
    """Every single value, with the keys that lead to it."""
    if isinstance(value, Text):
        yield path, value
    elif isinstance(value, Items):
        for entry in value:
            yield from texts(entry, path)
    elif isinstance(value, Keys):
        for key, entry in value.items():
            yield from texts(entry, (*path, key))


def texts_under(value: Value, key: str) -> list[Text]:
    """The values of a key, wherever it stands."""
    return [text for path, text in texts(value) if path[-1:] == (key,)]


def rewritten(keys: Keys, change: Callable[[KeyPath, Text], str], path: KeyPath = ()) -> Keys:
    """The keys with every single value as `change` gives it."""
    entries = {key: _rewritten(value, change, (*path, key)) for key, value in keys.items()}
    return keys_at(entries, keys.where)


def _rewritten(value: Value, change: Callable[[KeyPath, Text], str], path: KeyPath) -> Value:
    if isinstance(value, Text):
        return text_at(change(path, value), value.where)
    if isinstance(value, Keys):
        return rewritten(value, change, path)
    if isinstance(value, Items):
        items = Items(_rewritten(entry, change, path) for entry in value)
        items.where = value.where
        return items
    return None
