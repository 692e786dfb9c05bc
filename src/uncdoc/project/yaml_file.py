"""YAML as plain text that remembers its line.

No scalar is given a type here: `NO`, `0123`, `1.10` and `12:30` stay as typed.
"""

import re
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import Any, TypeAlias, cast

import yaml

from uncdoc import limits
from uncdoc.errors import Problems, Where, quoted, refusal
from uncdoc.project.text import decode
from uncdoc.project.yaml_slips import BACKSLASH, syntax_error, untabbed, with_straight_quotes


class Text(str):
    """A scalar as it was typed, with its file and line."""

    __slots__ = ("where",)
    where: Where


class Items(list["Value"]):
    """A list, with the file and line at which it starts."""

    where: Where


class Keys(dict[str, "Value"]):
    """A mapping whose keys are `Text`."""

    where: Where

    @cached_property
    def _places(self) -> dict[str, Where]:
        return {key: getattr(key, "where", self.where) for key in self}

    def key_place(self, key: str) -> Where:
        """The line on which a key stands."""
        return self._places[key]


Value: TypeAlias = Text | Items | Keys | None

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_SPACES = str.maketrans("\u00a0\u202f\u2009\u2007", "    ", "\u200b\ufeff")
_NUMBER_SIGN = re.compile(r" #\d")
_FREE_TEXT = ("number", "serial", "title", "subtitle", "name", "item", "description", "specification")


def under(key: str, value: Text | Items) -> Keys:
    """The long form of a shorthand: `{key: value}`, at the value's line."""
    keys = Keys({key: value})
    keys.where = value.where
    return keys


def read_yaml(data: bytes, file: str, problems: Problems) -> Keys:
    """A file's keys. Problems that leave the rest readable are added to `problems`; others are raised."""
    if len(data) > limits.YAML_BYTES:
        raise refusal(
            Where(file),
            f"The file is larger than the limit of {limits.YAML_BYTES // 10**6} MB for YAML.",
            "Move long lists of readings to a CSV file.",
        )
    text = untabbed(decode(data, file).translate(_SPACES), file)
    try:
        try:
            return _Builder(with_straight_quotes(text), file, problems).document()
        except yaml.YAMLError:
            return _Builder(text, file, problems).document()
    except yaml.YAMLError as error:
        raise syntax_error(error, text, file) from None


def _unquoted_text(event: Any) -> str:
    """The text of a scalar that is not in quotes, and nothing for any other event."""
    return str(event.value) if isinstance(event, yaml.ScalarEvent) and not event.style else ""


class _Builder:
    """Builds `Keys`, `Items` and `Text` from the parser's events, within the limits on size and depth."""

    def __init__(self, text: str, file: str, problems: Problems) -> None:
        self.text = text
        self.file = file
        self.problems = problems
        self.events: Iterator[Any] = yaml.parse(text, _LOADER)
        self.anchors: dict[str, tuple[Value, int]] = {}
        self.nodes = 0

    def where(self, event: Any) -> Where:
        """The line at which an event of the parser starts."""
        return Where(self.file, event.start_mark.line + 1)

    def document(self) -> Keys:
        """The keys of the file's one document."""
        documents = []
        for event in self.events:
            if isinstance(event, yaml.NodeEvent):
                value = self.value(event, 0)
                if value is not None:
                    documents.append(value)
        if len(documents) > 1:
            raise refusal(
                documents[1].where, "A second YAML document starts here.", "Remove the '---' above it."
            )
        root = documents[0] if documents else Keys()
        if not isinstance(root, Keys):
            raise refusal(root.where, "The file holds no keys.", "Write lines like 'title: My title'.")
        root.where = Where(self.file)
        return root

    def value(self, event: Any, depth: int) -> Value:
        """The value that starts with this event. An alias counts with all the entries that it stands for."""
        where = self.where(event)
        before = self.nodes
        self.nodes += 1
        value: Value
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise refusal(
                    where, f"*{event.anchor} refers to nothing.", "Put text that starts with * in quotes."
                )
            value, count = self.anchors[event.anchor]
            self.nodes += count
        elif event.tag and not event.tag.endswith((":str", ":float", ":int")):
            raise refusal(where, f"The YAML tag {quoted(event.tag)} is not allowed.", "Remove it.")
        elif isinstance(event, yaml.ScalarEvent):
            value = None if not event.style and event.value in ("", "~", "null") else Text(event.value)
        elif depth >= limits.YAML_DEPTH:
            raise refusal(where, f"Nesting is past the limit of {limits.YAML_DEPTH} levels.", "Flatten it.")
        else:
            value = self.collection(event, depth + 1)
        if self.nodes > limits.YAML_NODES:
            raise refusal(
                where,
                f"With its aliases the file is past the limit of {limits.YAML_NODES} entries.",
                "Use fewer aliases, and move long lists to a CSV file.",
            )
        if not isinstance(event, yaml.AliasEvent):
            if value is not None:
                value.where = where
            if event.anchor:
                self.anchors[event.anchor] = value, self.nodes - before
        return value

    def collection(self, start: Any, depth: int) -> Items | Keys:
        """The list or the mapping that starts with this event."""
        children = []
        for event in self.events:
            if isinstance(event, yaml.CollectionEndEvent):
                break
            children.append((event, self.value(event, depth)))
        is_list = isinstance(start, yaml.SequenceStartEvent)
        if start.flow_style:
            self.refuse_decimal_commas([event for event, _ in children], is_list)
        if is_list:
            return Items(value for _, value in children)
        return self.mapping(children)

    def mapping(self, children: list[tuple[Any, Value]]) -> Keys:
        """A mapping from its keys and values in turn, each with the event that starts it."""
        keys = Keys()
        merged = Keys()  # what YAML's << brings in
        for (event, key), (value_event, value) in zip(children[::2], children[1::2], strict=True):
            if not isinstance(key, Text):
                raise refusal(
                    self.where(event), "A key is missing or is not text.", "Put text with { in quotes."
                )
            if isinstance(value_event, yaml.ScalarEvent) and isinstance(value, Text):
                self.refuse_mangled(key, value, value_event)
            if key in keys:
                first = next(cast(Text, other).where for other in keys if other == key)
                self.problems.add(
                    key.where,
                    f"The key {quoted(key)} is given twice, first on line {first.line}.",
                    "Remove or rename one.",
                )
            elif key == "<<" and isinstance(value, Keys):
                merged = value
            else:
                keys[key] = value
        keys.update({key: value for key, value in merged.items() if key not in keys})
        return keys

    def refuse_mangled(self, key: str, value: Text, event: Any) -> None:
        """Refuse text that YAML would silently cut or change: `JV #0123`, and the \\r of "data\\runs.csv"."""
        if not event.style and key in _FREE_TEXT and _NUMBER_SIGN.match(self.text, event.end_mark.index):
            self.problems.add(
                value.where,
                f"# starts a comment, so '{key}' would be only {quoted(value)}.",
                "Put the whole text in quotes, or a space after # for a comment.",
            )
        elif event.style == '"' and key in ("file", "logo", "results") and not value.isprintable():
            raise refusal(
                value.where, f"The path in '{key}' has a backslash between double quotes.", BACKSLASH
            )

    def refuse_decimal_commas(self, events: list[Any], is_list: bool) -> None:
        """Refuse what may be a decimal comma inside brackets, where [1,5, 2,5] would be four readings."""
        plain = [_unquoted_text(event) for event in events]
        tight = []  # the entries that only a comma parts from digits after them
        for index, (left, right) in enumerate(pairwise(events)):
            ends_in_digits = re.search(r"(^|[^\d.\w])\d+$", plain[index])
            digits_follow = re.match(r"\d+($|[^\d.])", plain[index + 1])
            if ends_in_digits and digits_follow and right.start_mark.index == left.end_mark.index + 1:
                tight.append(index)
        if not tight:
            return
        # [1,2,3] has no other meaning; [1,5] and [1,5,2,5] have.
        certain = len(events) % 2 or any("." in text for text in plain)
        spaced = any(right.start_mark.index > left.end_mark.index + 1 for left, right in pairwise(events))
        is_clear = is_list and certain and not spaced and ";" not in "".join(plain)
        if not is_clear:
            whole = plain[tight[0]].rpartition(";")[2].strip()
            decimals = plain[tight[0] + 1].partition(";")[0]
            pair = f"{whole},{decimals}"
            raise refusal(
                self.where(events[tight[0]]),
                f"The comma in {quoted(pair)} is ambiguous: inside brackets a comma separates entries.",
                f"Write {pair.replace(',', '.')} for a decimal comma, and a comma with a space between entries.",
            )
