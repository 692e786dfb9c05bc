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


class Text(str):
    __slots__ = ("where",)
    where: Where


class Items(list["Value"]):
    where: Where


class Keys(dict[str, "Value"]):
    """A mapping whose keys are `Text`."""

    where: Where

    @cached_property
    def _places(self) -> dict[str, Where]:
        return {key: getattr(key, "where", self.where) for key in self}

    def key_place(self, key: str) -> Where:
        return self._places[key]


Value: TypeAlias = Text | Items | Keys | None

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_SPACES = str.maketrans("\u00a0\u202f\u2009\u2007", "    ", "\u200b\ufeff")
_CURLY = re.compile(r"(?m)(^ *(?:- +)*|: +|[\[{,] *)(?:[“„]([^“”\n]*)[”“]|‘([^‘\n]*)’)(?= *(?:[,\]}:]| #|$))")
_BACKSLASH = "Between double quotes a backslash is a code. Use single quotes, or / in a path."
_NUMBER_SIGN = re.compile(r" #\d")
_FREE_TEXT = ("number", "serial", "title", "subtitle", "name", "item", "description", "specification")


def under(key: str, value: Text | Items) -> Keys:
    """The long form of a shorthand."""
    keys = Keys({key: value})
    keys.where = value.where
    return keys


def read_yaml(data: bytes, file: str, problems: Problems) -> Keys:
    """Problems that leave the rest readable are added to `problems`; others are raised."""
    if len(data) > limits.YAML_BYTES:
        raise refusal(
            Where(file),
            f"The file is larger than the limit of {limits.YAML_BYTES // 10**6} MB for YAML.",
            "Move long lists of readings to a CSV file.",
        )
    text = _untabbed(decode(data, file).translate(_SPACES), file)
    try:
        try:
            return _Builder(_CURLY.sub(_straightened, text), file, problems).document()
        except yaml.YAMLError:
            return _Builder(text, file, problems).document()
    except yaml.YAMLError as error:
        raise _syntax_error(error, text, file) from None


def _straightened(match: re.Match[str]) -> str:
    """Quotes that a word processor curled still quote, where they enclose a whole value."""
    before = match.string[match.string.rfind("\n", 0, match.start()) + 1 : match.end(1)]
    opens_value = re.fullmatch(r" *(- +)*([^\s:]+: +)?([\[{].*)?", before)
    inside = match[2] if match[2] is not None else match[3]
    return match[1] + "'" + inside.replace("'", "''") + "'" if opens_value else match[0]


def _untabbed(text: str, file: str) -> str:
    if "\t" not in text:
        return text
    lines = text.split("\n")
    indents = {
        number: line[: len(line) - len(line.lstrip(" \t"))]
        for number, line in enumerate(lines, 1)
        if line.strip() and not line.lstrip().startswith("#")
    }
    tabbed = [number for number, indent in indents.items() if "\t" in indent]
    if tabbed and any(indent.startswith(" ") for indent in indents.values()):
        raise refusal(
            Where(file, tabbed[0]),
            "This line is indented with a tab and others with spaces, so its depth is ambiguous.",
            "Replace the tab with spaces.",
        )
    return re.sub(r"(?m)^\t+", lambda match: "  " * len(match[0]), text).replace("\t", " ")


def _syntax_error(error: yaml.YAMLError, text: str, file: str) -> Exception:
    mark, context = getattr(error, "problem_mark", None), getattr(error, "context_mark", None)
    cause = str(getattr(error, "problem", None) or getattr(error, "reason", ""))
    if "nesting depth" in cause:
        cause = f"its nesting is past the limit of {limits.YAML_DEPTH} levels"
    if context and re.search(r"flow|quoted|simple key", getattr(error, "context", "")):
        mark = context  # the bracket or quote that was never closed
    line = mark.line + 1 if mark else text.encode().count(b"\n", 0, getattr(error, "position", 0)) + 1
    # The parser notices a missing colon only at the next key.
    written = [(n, row) for n, row in enumerate(text.split("\n")[:line], 1) if row.strip()[:1] not in "#"]
    for number, row in written[-2:]:
        slip = re.match(r" *([^\W\d]\w*)(?::(?!//)(?=\S)| ?= ?)(.*)", row)
        if slip and re.search("mapping values|expected ':'", cause):
            mended = quoted(f"{slip[1]}: {slip[2]}")
            cause = f"This is not valid YAML: {quoted(slip[1])} needs a colon and a space after it."
            return refusal(Where(file, number), cause, f"Write {mended}.")
    return refusal(
        Where(file, min(line, text.rstrip("\n").count("\n") + 1)),
        f"This is not valid YAML: {cause}.",
        _BACKSLASH
        if re.search("escape|hexdecimal", cause)
        else "Check the indentation and brackets; put text that holds ': ' or starts with a sign such as % in quotes.",
    )


class _Builder:
    def __init__(self, text: str, file: str, problems: Problems) -> None:
        self.text, self.file, self.problems = text, file, problems
        self.events: Iterator[Any] = yaml.parse(text, _LOADER)
        self.anchors: dict[str, tuple[Value, int]] = {}
        self.nodes = 0

    def where(self, event: Any) -> Where:
        return Where(self.file, event.start_mark.line + 1)

    def document(self) -> Keys:
        values = [self.value(event, 0) for event in self.events if isinstance(event, yaml.NodeEvent)]
        root, *others = [value for value in values if value is not None] or [Keys()]
        if others:
            raise refusal(
                others[0].where, "A second YAML document starts here.", "Remove the '---' above it."
            )
        if not isinstance(root, Keys):
            raise refusal(root.where, "The file holds no keys.", "Write lines like 'title: My title'.")
        root.where = Where(self.file)
        return root

    def value(self, event: Any, depth: int) -> Value:
        where, before = self.where(event), self.nodes
        self.nodes += 1
        value: Value
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise refusal(
                    where, f"*{event.anchor} refers to nothing.", "Put text that starts with * in quotes."
                )
            value, size = self.anchors[event.anchor]
            self.nodes += size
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
        children = []
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            children.append((event, self.value(event, depth)))
        is_list = isinstance(start, yaml.SequenceStartEvent)
        if start.flow_style:
            self.refuse_decimal_commas([event for event, _ in children], is_list)
        if is_list:
            return Items(value for _, value in children)
        keys, merged = Keys(), Keys()
        for (event, key), (ending, value) in zip(children[::2], children[1::2], strict=True):
            if not isinstance(key, Text):
                raise refusal(
                    self.where(event), "A key is missing or is not text.", "Put text with { in quotes."
                )
            if isinstance(ending, yaml.ScalarEvent) and isinstance(value, Text):
                self.refuse_mangled(key, value, ending)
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
        """Text that YAML would silently cut or change: `JV #0123`, and the \\r of "data\\runs.csv"."""
        if not event.style and key in _FREE_TEXT and _NUMBER_SIGN.match(self.text, event.end_mark.index):
            self.problems.add(
                value.where,
                f"# starts a comment, so '{key}' would be only {quoted(value)}.",
                "Put the whole text in quotes, or a space after # for a comment.",
            )
        elif event.style == '"' and key in ("file", "logo", "results") and not value.isprintable():
            raise refusal(
                value.where, f"The path in '{key}' has a backslash between double quotes.", _BACKSLASH
            )

    def refuse_decimal_commas(self, events: list[Any], is_list: bool) -> None:
        """Inside brackets a comma separates, so [1,5, 2,5] would be four readings."""
        plain = [e.value if isinstance(e, yaml.ScalarEvent) and not e.style else "" for e in events]
        tight = [
            index
            for index in range(len(events) - 1)
            if re.search(r"(^|[^\d.\w])\d+$", plain[index])
            and re.match(r"\d+($|[^\d.])", plain[index + 1])
            and events[index + 1].start_mark.index == events[index].end_mark.index + 1
        ]
        # [1,2,3] has no other reading; [1,5] and [1,5,2,5] have.
        certain = len(events) % 2 or any("." in text for text in plain)
        spaced = any(b.start_mark.index > a.end_mark.index + 1 for a, b in pairwise(events))
        if tight and not (is_list and certain and not spaced and ";" not in "".join(plain)):
            pair = f"{plain[tight[0]].rpartition(';')[2].strip()},{plain[tight[0] + 1].partition(';')[0]}"
            raise refusal(
                self.where(events[tight[0]]),
                f"The comma in {quoted(pair)} is ambiguous: inside brackets a comma separates entries.",
                f"Write {pair.replace(',', '.')} for a decimal comma, and a comma with a space between entries.",
            )
