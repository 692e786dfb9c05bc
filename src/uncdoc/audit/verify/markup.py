"""Whether two pages or XML files show the same, though their bytes differ."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from html.parser import HTMLParser
from itertools import zip_longest
from typing import NamedTuple

from uncdoc.version import __version__


@dataclass(frozen=True)
class Leeway:
    """What may differ without being an alteration."""

    version: str  # of uncdoc, as the dossier prints it
    relative: float  # in an unrounded number
    negligible: float  # beside every uncertainty of the project
    last_bits: frozenset[tuple[str, str]]  # pairs that passed in the results

    def same_text(self, held: str, rebuilt: str) -> bool:
        """Whether two texts are equal, but perhaps for uncdoc's version number."""
        return held in (rebuilt, rebuilt.replace(__version__, self.version))

    def same_number(self, held: str, rebuilt: str) -> bool:
        """Whether two texts are the same number but for the computer's rounding, or else the same text."""
        try:
            a, b = float(held), float(rebuilt)
        except ValueError:
            return self.same_text(held, rebuilt)
        return math.isclose(a, b, rel_tol=self.relative) or pair_key(a, b) in self.last_bits


def pair_key(a: float, b: float) -> tuple[str, str]:
    """Two numbers as `Leeway.last_bits` keeps them: to 15 digits, since a workbook holds no more for certain."""
    return f"{a:.14e}", f"{b:.14e}"


def first_difference(held: str, rebuilt: str) -> str:
    """Both texts quoted from a little before the place where they part."""
    start = 0
    for index, (held_letter, rebuilt_letter) in enumerate(zip_longest(held, rebuilt)):
        if held_letter != rebuilt_letter:
            start = max(0, index - 40)
            break
    lead = "…" if start else ""
    shown = slice(start, start + 90)
    return f"'{lead}{held[shown]}' where the inputs give '{lead}{rebuilt[shown]}'"


class _Token(NamedTuple):
    """A run of text, or one piece of markup."""

    content: str
    is_text: bool


_PAST_THE_END = _Token("", is_text=True)


class _Tokens(HTMLParser):
    """Tags with their attributes, and text. Styles count, since they can hide a figure or print another."""

    def __init__(self, data: bytes) -> None:
        super().__init__()
        self.found: list[_Token] = []
        self.feed(data.decode(errors="replace"))
        self.close()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        # Sorting keeps equal names in order: a browser takes the first.
        shown = "".join(f" {name}={value!r}" for name, value in sorted(attrs, key=lambda pair: pair[0]))
        self.found.append(_Token(f"<{tag}{shown}>", is_text=False))

    def handle_endtag(self, tag: str) -> None:
        self.found.append(_Token(f"</{tag}>", is_text=False))

    def handle_data(self, data: str) -> None:
        if text := " ".join(data.split()):
            self.found.append(_Token(text, is_text=True))

    def handle_comment(self, data: str) -> None:
        if "<" in data or ">" in data:  # parsers disagree on where such a comment ends
            self.found.append(_Token(data, is_text=False))

    def unknown_decl(self, data: str) -> None:
        self.found.append(_Token(data, is_text=True))


def _compared(held: bytes, rebuilt: bytes, same: Callable[[str, str], bool]) -> Iterable[str]:
    for token, expected in zip_longest(_Tokens(held).found, _Tokens(rebuilt).found, fillvalue=_PAST_THE_END):
        if token.is_text == expected.is_text and same(token.content, expected.content):
            continue
        difference = first_difference(token.content, expected.content)
        yield f"it reads {difference}" if token.is_text else f"it has the markup {difference}"
        is_other_text = token.is_text and expected.is_text and token.content and expected.content
        if not is_other_text:
            return  # what follows is out of step


def page_differences(held: bytes, rebuilt: bytes, leeway: Leeway) -> list[str]:
    """How an HTML page differs from its rebuild. Printed figures must be equal."""
    return list(_compared(held, rebuilt, leeway.same_text))


def xml_differences(held: bytes, rebuilt: bytes, leeway: Leeway) -> list[str]:
    """How an XML file differs from its rebuild. Its numbers may differ in their last bits."""
    return list(_compared(held, rebuilt, leeway.same_number))
