"""Whether two PDFs show the same, though their bytes differ."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from uncdoc.audit.carried import opened
from uncdoc.audit.verify.markup import Leeway, first_difference
from uncdoc.audit.verify.printed import printed_pdf
from uncdoc.errors import Invalid

# Operators that could cover a figure, or make it invisible, without changing the page's text.
_MARKS = {
    **dict.fromkeys((b"f", b"F", b"f*", b"B", b"B*", b"b", b"b*", b"S", b"s", b"sh"), "shapes"),
    **dict.fromkeys((b"Do", b"INLINE IMAGE"), "pictures"),
    b"Tr": "hidden text",
}
_COLOURS = (b"rg", b"g", b"k", b"sc", b"scn")
_WORD_OR_FIGURE = re.compile(r"[^\W\d]+|\d+[.,]\d+|\d{4,}")
# Parts of a PDF that can change what a reader sees once it is opened.
_ACTIVE = ("/OpenAction", "/AA", "/AcroForm", "/OCProperties", "/Collection")


def pdf_differences(held: bytes, rebuilt: bytes, leeway: Leeway) -> list[str]:
    """How a PDF differs from the rebuilt one in what a reader would see."""
    found = []
    if held.startswith(rebuilt) or not held.rstrip().endswith(b"%%EOF"):
        found.append("something has been appended to it, such as an annotation")
    try:
        with opened(held) as pdf, opened(rebuilt) as right:
            if not found and "/Prev" in pdf.trailer:
                found.append("it has been updated or saved anew by another program")
            gained = pdf.root_object.keys() - right.root_object.keys()
            found += [f"it has gained {key[1:]}" for key in _ACTIVE if key in gained]
            if len(pdf.pages) != len(right.pages):
                return [*found, f"it has {len(pdf.pages)} pages where the inputs give {len(right.pages)}"]
            for number, (page, expected) in enumerate(zip(pdf.pages, right.pages, strict=True), 1):
                found += [f"page {number} {text}" for text in _page_differences(page, expected, leeway)]
    except Invalid as error:
        found.append(error.cause.rstrip("."))
    return found


def is_repaginated(held: bytes, rebuilt: bytes) -> bool:
    """Whether two PDFs have the same words and figures, but break their lines or pages elsewhere."""
    try:
        text = printed_pdf(held).text
        expected = printed_pdf(rebuilt).text
    except Invalid:
        return False
    # Headers repeat and page numbers move, so neither counts nor short whole numbers are compared.
    has_same_words = set(_WORD_OR_FIGURE.findall(text)) == set(_WORD_OR_FIGURE.findall(expected))
    return has_same_words and text.split() != expected.split()


def foreign_additions(held: bytes) -> list[str]:
    """What a PDF has that no uncdoc writes."""
    found = []
    with opened(held) as reader:
        if "/Prev" in reader.trailer or not held.rstrip().endswith(b"%%EOF"):
            found.append("something that is no signature has been appended to it")
        found += [f"it has gained {key[1:]}" for key in _ACTIVE if key in reader.root_object]
        for number, page in enumerate(reader.pages, 1):
            if _annotations(page).keys() - {"/FileAttachment"}:
                found.append(f"page {number} has an annotation that uncdoc does not write")
    return found


def _page_differences(page: Any, expected: Any, leeway: Leeway) -> Iterator[str]:
    if _annotations(page) - _annotations(expected):
        yield "has an annotation that the inputs do not give"
    if _frame(page) != _frame(expected):
        yield "has been cropped, resized or turned"
    held = " ".join(page.extract_text().split())
    rebuilt = " ".join(expected.extract_text().split())
    if not leeway.same_text(_unspaced(held), _unspaced(rebuilt)):
        yield f"reads {first_difference(held, rebuilt)}"
    elif _content(page) != _content(expected):
        for kind in _marks(page) - _marks(expected):
            yield f"has {kind} that the inputs do not give"


def _unspaced(text: str) -> str:
    """The text with only its spaces between digits. The rest are guessed from gaps, and change no figure."""
    return re.sub(r"(?<!\d) | (?!\d)", "", text)


def _annotations(page: Any) -> Counter[str]:
    """A count of a page's annotations by kind, without plain links: there is one for each line spanned."""
    kinds: Counter[str] = Counter()
    for reference in page.annotations or ():
        entry = reference.get_object()
        is_link = entry.get("/Subtype") == "/Link"
        draws_nothing = is_link and "/AP" not in entry and entry.get("/BS", {}).get("/W") == 0
        if not draws_nothing:
            kinds[str(entry.get("/Subtype"))] += 1
    return kinds


def _frame(page: Any) -> list[int]:
    return [round(x) for x in (*page.mediabox, *page.cropbox, page.rotation)]


def _content(page: Any) -> bytes:
    contents = page.get_contents()
    return b"" if contents is None else bytes(contents.get_data())


def _marks(page: Any) -> Counter[str]:
    """A count of what a page draws besides its text, with each colour that it uses."""
    contents = page.get_contents()
    operations = [] if contents is None else contents.operations
    marks = Counter(_MARKS[operator] for _, operator in operations if operator in _MARKS)
    colours = set()
    for values, operator in operations:
        if operator in _COLOURS:
            rounded = [round(x, 2) if isinstance(x, float) else x for x in values]
            colours.add(str(rounded))
    return marks + Counter(f"the colour {colour}" for colour in colours)
