"""What two snapshots state differently."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from uncdoc.provenance.snapshots.stated import same_meaning

Stated = Mapping[str, Mapping[str, Any]]
# Keys that only group names, and the word for one of their entries.
_GROUPS = {
    "inputs": "input",
    "constants": "constant",
    "outputs": "output",
    "model": "equation for",
    "uncertainty": "component",
    "parameters": "parameter",
    "correlations": "correlation of",
    "requirements": "requirement",
    "references": "reference",
    "accepted": "accepted finding",
}


@dataclass(frozen=True)
class Change:
    """One key that two snapshots state differently. A side is None where it lacks the key."""

    path: tuple[str, ...]  # kind of file, id, keys
    subject: str  # the same in words
    before: str | None
    after: str | None

    @property
    def kind(self) -> str:
        """Whether the key was added, removed or changed."""
        if self.before is None:
            return "added"
        if self.after is None:
            return "removed"
        return "changed"


def changes(old: Stated, new: Stated) -> tuple[Change, ...]:
    """Every key that two snapshots state differently in meaning."""
    found = []
    for path, before, after in _differing((), old, new):
        subject = _subject(path, old if after is None else new)
        found.append(Change(path=path, subject=subject, before=_flat(before), after=_flat(after)))
    return tuple(found)


class _Differing(NamedTuple):
    """A path below which two snapshots differ, with what each has there."""

    path: tuple[str, ...]
    before: Any
    after: Any


def _differing(path: tuple[str, ...], old: Any, new: Any) -> Iterator[_Differing]:
    """Each path below which two values differ in meaning."""
    if len(path) == 1 or (path and path[-1] in _GROUPS):  # a first component is added, not a list of them
        if old is None and isinstance(new, dict):
            old = {}
        elif new is None and old and isinstance(old, dict):
            new = {}
    if isinstance(old, Mapping) and isinstance(new, Mapping):
        if path == ("project", "requirements"):
            old, new = _without_moved(path, old, new)
        for key in {**new, **old}:
            yield from _differing((*path, key), old.get(key), new.get(key))
    elif isinstance(old, str) and isinstance(new, str):
        if not same_meaning(path, old, new):
            yield _Differing(path, old, new)
    elif old != new:
        yield _Differing(path, old, new)


def _without_moved(
    path: tuple[str, ...], old: Mapping[str, Any], new: Mapping[str, Any]
) -> tuple[dict[str, Any], dict[str, Any]]:
    """Two lists without the entries that both have. Those on one result are told apart only by their place."""
    left, right = dict(old), dict(new)
    for key, entry in old.items():
        for name in right:
            if not any(_differing((*path, key), entry, right[name])):
                del left[key], right[name]
                break
    # If one is left on each side, on the same result, it is one entry that was edited.
    if len(left) == len(right) == 1:
        (before,) = left.values()
        (after,) = right.values()
        if all(before.get(key) == after.get(key) for key in ("output", "total")):
            left = dict.fromkeys(right, before)
    return left, right


def _flat(value: Any, inner: bool = False) -> str | None:
    """Nested keys as one line of text."""
    if not isinstance(value, Mapping):
        return None if value is None else str(value)
    is_list = list(value) == [str(index) for index in range(1, len(value) + 1)]
    parts = []
    for key, entry in value.items():
        part = str(_flat(entry, inner=True))
        parts.append(part if is_list else f"{key}: {part}")
    text = ", ".join(parts)
    return f"({text})" if inner else text


def title_of(stated: Stated, kind: str, name: str) -> str:
    """The title of a budget or an instrument in a snapshot, or else its id."""
    entry = stated.get(kind, {}).get(name)
    return str(entry.get("title") or name) if isinstance(entry, Mapping) else name


def _subject(path: tuple[str, ...], stated: Stated) -> str:
    """A path in words: `Budget flow, input dp, component drift`."""
    kind, *rest = path
    if kind == "project" or not rest:
        words = [kind.capitalize()]
    else:
        name = rest.pop(0)
        title = title_of(stated, kind, name)
        file = f"{kind.capitalize().removesuffix('s')} {name}"
        words = [file if title == name else f"{file} ({title})"]
    while rest:
        key = rest.pop(0)
        if key in _GROUPS and rest:
            words.append(f"{_GROUPS[key]} {rest.pop(0)}")
        else:
            words.append(key.replace("_", " "))
    return ", ".join(words)
