"""What has been appended to a PDF. A signature is such an update, and so is an edit that hides behind one."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from uncdoc.audit.carried import opened
from uncdoc.errors import Invalid

_END = re.compile(rb"startxref\s+(\d{1,12})\s+%%EOF\r?\n?")
_CROSS_REFERENCES = re.compile(rb"\s*(xref|\d+ \d+ obj\s*<<.{0,600}?/XRef)", re.DOTALL)
_MOST_UPDATES = 50
# What signing may add to the catalogue. None of it is drawn, and the form is checked on its own.
_FOR_SIGNATURES = {"/AcroForm", "/DSS", "/Perms", "/Extensions", "/Version", "/Metadata"}
_FORM_KEYS = {"/Fields", "/SigFlags", "/DA", "/DR", "/Q", "/NeedAppearances"}
_ENCODING = {"/Length", "/Filter", "/DecodeParms"}


class Updates(NamedTuple):
    """A PDF as it was before it was signed, and what was done to it besides."""

    original: bytes
    signatures: int
    changes: list[str]
    stamped_pages: list[int]  # where a signature is drawn, clear of the text


class _Box(NamedTuple):
    """A rectangle on a page, in points."""

    left: float
    bottom: float
    right: float
    top: float


def read_updates(data: bytes) -> Updates:
    """The signatures and other changes that were appended. A PDF without any signature is its own original."""
    unsigned = Updates(original=data, signatures=0, changes=[], stamped_pages=[])
    ends = [found.end() for found in _END.finditer(data) if _is_own_end(data, found)]
    if not ends or not data[ends[0] :].strip():
        return unsigned
    original = data[: ends[0]]
    try:
        with opened(data) as last:
            signed = [field for field in _fields(last) if field.get("/FT") == "/Sig" and "/V" in field]
    except Invalid:
        signed = []
    if not signed:
        return unsigned
    changes = []
    stamped: set[int] = set()
    if data[ends[-1] :].strip() or len(ends) > _MOST_UPDATES:
        changes.append("something that is no signature has been appended")
    for end in ends[1 : _MOST_UPDATES + 1]:  # each, since a reader can show any version that was signed
        try:
            with opened(original) as before, opened(data[:end]) as after:
                changes += _changes(before, after, stamped)
        except Invalid as error:
            changes.append(error.cause.rstrip("."))
    return Updates(
        original=original,
        signatures=len(signed),
        changes=list(dict.fromkeys(changes)),
        stamped_pages=sorted(stamped),
    )


def _is_own_end(data: bytes, end: re.Match[bytes]) -> bool:
    """Whether an end marker is the file's, and not that of a PDF which it carries."""
    offset = int(end[1])
    return offset < end.start() and bool(_CROSS_REFERENCES.match(data, offset))


def _fields(reader: Any) -> list[Any]:
    """The fields of the form that have no fields below them, with what they inherit."""
    form = reader.root_object.get("/AcroForm")
    if not form or "/Fields" not in form.get_object():
        return []
    waiting: list[tuple[dict[str, Any], Any]] = [({}, field) for field in form.get_object()["/Fields"]]
    found = []
    for count, (inherited, reference) in enumerate(waiting):  # which grows as fields with children are met
        if count > 1000:
            raise ValueError("its form has too many fields")
        field = inherited | dict(reference.get_object())
        if kids := field.pop("/Kids", None):
            waiting += [(field, kid) for kid in kids.get_object()]
        else:
            found.append(field)
    return found


def _changes(before: Any, after: Any, stamped: set[int]) -> Iterator[str]:
    """A phrase for each change that is more than signing. Pages with a visible signature are added to `stamped`."""
    if len(before.pages) != len(after.pages):
        yield "pages have been added or removed"
        return
    graph = _Graphs(before, after)
    for number, (old, new) in enumerate(zip(before.pages, after.pages, strict=True), 1):
        links_before = list(old.annotations or ())  # uncdoc writes no other annotations
        annotations = list(new.annotations or ())
        added = [entry.get_object() for entry in annotations if not _is_link(entry)]
        links = [entry for entry in annotations if _is_link(entry)]
        if not graph.same_entries(old, new, {"/Annots", "/Tabs"}) or not graph.same(links_before, links):
            yield f"page {number} has been changed"
        for annotation in added:
            field = dict(annotation.get("/Parent", annotation).get_object()) | dict(annotation)
            is_signature = field.get("/Subtype") == "/Widget" and field.get("/FT") == "/Sig"
            if not is_signature or {"/A", "/AA"} & field.keys():
                yield f"page {number} has an annotation that is no signature"
            elif box := _visible_box(annotation):
                stamped.add(number)
                if "/V" not in field and "/AP" in field:
                    yield f"page {number} has a drawing in a field that nobody has signed"
                elif _covers_text(old, box):
                    yield f"a signature is drawn on page {number}, over its text"
    if not graph.same_entries(before.root_object, after.root_object, _FOR_SIGNATURES):
        yield "its attachments, links or structure have been changed"
    form = after.root_object.get("/AcroForm")
    has_other_keys = form and form.get_object().keys() - _FORM_KEYS
    if has_other_keys or any(field.get("/FT") != "/Sig" or "/AA" in field for field in _fields(after)):
        yield "it has gained a form that holds more than signatures"


def _is_link(annotation: Any) -> bool:
    return bool(annotation.get_object().get("/Subtype") == "/Link")


def _visible_box(annotation: Any) -> _Box | None:
    x0, y0, x1, y1 = (float(x) for x in annotation["/Rect"])
    if x0 == x1 or y0 == y1:
        return None
    return _Box(left=min(x0, x1), bottom=min(y0, y1), right=max(x0, x1), top=max(y0, y1))


def _covers_text(page: Any, box: _Box) -> bool:
    """Whether a box lies over a line of text. Each glyph is taken to be half as wide as the font is high."""
    font_size = 0.0
    covered = False

    def visit(operator: bytes, operands: list[Any], cm: list[float], tm: list[float]) -> None:
        """Note one operator. `cm` is the page's matrix of transformation, and `tm` that of the text."""
        nonlocal font_size, covered
        if operator == b"Tf":
            font_size = float(operands[1])
        elif operator in (b"TJ", b"Tj"):
            runs = operands[0] if operator == b"TJ" else operands
            glyphs = sum(len(run.original_bytes) // 2 for run in runs if hasattr(run, "original_bytes"))
            x = tm[4] * cm[0] + tm[5] * cm[2] + cm[4]
            y = tm[4] * cm[1] + tm[5] * cm[3] + cm[5]
            height = font_size * abs(tm[0] * cm[0]) or font_size
            overlaps_across = x < box.right and x + glyphs * height / 2 > box.left
            overlaps_upwards = y < box.top and y + 0.7 * height > box.bottom  # capitals are 0.7 of the height
            covered |= overlaps_across and overlaps_upwards

    page.extract_text(visitor_operand_before=visit)
    return covered


class _Graphs:
    """Compares the objects of two versions of a PDF, following references. A page stands for its number."""

    def __init__(self, before: Any, after: Any) -> None:
        self.pages_before = _page_numbers(before)
        self.pages_after = _page_numbers(after)
        self.seen: set[tuple[int, int]] = set()

    def same_entries(self, first: Any, second: Any, without: set[str]) -> bool:
        """Whether two dictionaries are the same, apart from some keys."""
        return self.same(_without(first, without), _without(second, without))

    def same(self, first: Any, second: Any) -> bool:
        """Whether an object of the earlier version is the same as one of the later, with all that it refers to."""
        waiting = [(first, second)]
        while waiting:
            a, b = waiting.pop()
            if hasattr(a, "idnum") and hasattr(b, "idnum"):
                if a.idnum in self.pages_before:
                    if self.pages_before[a.idnum] != self.pages_after.get(b.idnum):
                        return False
                    continue
                if (a.idnum, b.idnum) in self.seen:
                    continue
                self.seen.add((a.idnum, b.idnum))
            pairs = _parts(_resolved(a), _resolved(b))
            if pairs is None:
                return False
            waiting += pairs
        return True


def _page_numbers(reader: Any) -> dict[int, int]:
    """The number of each page, by the number of its object."""
    return {page.indirect_reference.idnum: number for number, page in enumerate(reader.pages)}


def _without(entries: Any, keys: set[str]) -> dict[str, Any]:
    return {key: value for key, value in entries.items() if key not in keys}


def _resolved(value: Any) -> Any:
    return value.get_object() if hasattr(value, "idnum") else value


def _stream(value: Any) -> Any:
    return value.get_data() if hasattr(value, "get_data") else None


def _parts(a: Any, b: Any) -> list[tuple[Any, Any]] | None:
    """The pairs that two objects hold, or None if they already differ."""
    if isinstance(a, dict) and isinstance(b, dict):
        ours = _without(a, _ENCODING)
        theirs = _without(b, _ENCODING)
        if _stream(a) != _stream(b) or ours.keys() != theirs.keys():
            return None
        return [(ours[key], theirs[key]) for key in ours]
    if isinstance(a, list) and isinstance(b, list):
        return list(zip(a, b, strict=True)) if len(a) == len(b) else None
    if isinstance(a, int | float) and isinstance(b, int | float):
        return [] if abs(a - b) < 1e-4 else None  # a program may write a number anew
    return [] if a == b or (type(a) is type(b) and repr(a) == repr(b)) else None
