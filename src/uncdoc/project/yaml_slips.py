"""Slips in typing YAML: those that are mended before parsing, and words for those that the parser refuses."""

import re

import yaml

from uncdoc import limits
from uncdoc.errors import Where, quoted, refusal

_CURLY = re.compile(r"(?m)(^ *(?:- +)*|: +|[\[{,] *)(?:[“„]([^“”\n]*)[”“]|‘([^‘\n]*)’)(?= *(?:[,\]}:]| #|$))")
BACKSLASH = "Between double quotes a backslash is a code. Use single quotes, or / in a path."


def with_straight_quotes(text: str) -> str:
    """The text with straight quotes for those that a word processor has curled around a value."""
    return _CURLY.sub(_straightened, text)


def _straightened(match: re.Match[str]) -> str:
    """A value with straight quotes, where curled ones from a word processor enclose the whole of it."""
    before = match.string[match.string.rfind("\n", 0, match.start()) + 1 : match.end(1)]
    opens_value = re.fullmatch(r" *(- +)*([^\s:]+: +)?([\[{].*)?", before)
    if not opens_value:
        return match[0]
    inside = match[2] if match[2] is not None else match[3]
    return match[1] + "'" + inside.replace("'", "''") + "'"


def untabbed(text: str, file: str) -> str:
    """The text with spaces for tabs. A file that indents with both is refused."""
    if "\t" not in text:
        return text
    indents = {}
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip() and not line.lstrip().startswith("#"):
            indents[number] = line.removesuffix(line.lstrip(" \t"))
    tabbed = [number for number, indent in indents.items() if "\t" in indent]
    if tabbed and any(indent.startswith(" ") for indent in indents.values()):
        raise refusal(
            Where(file, tabbed[0]),
            "This line is indented with a tab and others with spaces, so its depth is ambiguous.",
            "Replace the tab with spaces.",
        )
    return re.sub(r"(?m)^\t+", lambda match: "  " * len(match[0]), text).replace("\t", " ")


def syntax_error(error: yaml.YAMLError, text: str, file: str) -> Exception:
    """The parser's error in the user's terms, at the line where the slip most likely is."""
    cause = str(getattr(error, "problem", None) or getattr(error, "reason", ""))
    if "nesting depth" in cause:
        cause = f"its nesting is past the limit of {limits.YAML_DEPTH} levels"
    line = _line_of(error, text)
    # The parser gives its errors no codes, so only its words tell them apart.
    if re.search("mapping values|expected ':'", cause):
        missing_colon = _missing_colon(text, line, file)
        if missing_colon:
            return missing_colon
    if re.search("escape|hexdecimal", cause):  # as libyaml spells it
        remedy = BACKSLASH
    else:
        remedy = (
            "Check the indentation and brackets; "
            "put text that holds ': ' or starts with a sign such as % in quotes."
        )
    last_line = text.rstrip("\n").count("\n") + 1
    return refusal(Where(file, min(line, last_line)), f"This is not valid YAML: {cause}.", remedy)


def _line_of(error: yaml.YAMLError, text: str) -> int:
    mark = getattr(error, "problem_mark", None)
    context = getattr(error, "context_mark", None)
    if context and re.search(r"flow|quoted|simple key", getattr(error, "context", "")):
        mark = context  # the bracket or quote that was never closed
    if mark:
        return int(mark.line) + 1
    return text.encode().count(b"\n", 0, getattr(error, "position", 0)) + 1


def _missing_colon(text: str, line: int, file: str) -> Exception | None:
    """The error for `key:value` or `key = value`, which the parser may notice only at the next key."""
    written = []
    for number, row in enumerate(text.split("\n")[:line], 1):
        if row.strip() and not row.strip().startswith("#"):
            written.append((number, row))
    for number, row in written[-2:]:
        if slip := re.match(r" *([^\W\d]\w*)(?::(?!//)(?=\S)| ?= ?)(.*)", row):
            key, value = slip.groups()
            mended = quoted(f"{key}: {value}")
            cause = f"This is not valid YAML: {quoted(key)} needs a colon and a space after it."
            return refusal(Where(file, number), cause, f"Write {mended}.")
    return None
