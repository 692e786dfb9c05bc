"""The text that a file prints, and the figures in it, whatever its wording and layout."""

import bisect
import io
import math
import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from html.parser import HTMLParser

from uncdoc import limits
from uncdoc.audit.carried import opened
from uncdoc.errors import Invalid

NUMBER = r"[−-]?\d+(?:\u202f\d{3})*(?:\.\d+)?"
_FIGURE = re.compile(rf"(?<![\d.]){NUMBER}")
_INLINE = {"a", "b", "i", "em", "strong", "span", "sub", "sup", "code", "small", "tspan"}
_UNPRINTED = {"style", "title", "script"}


@dataclass(frozen=True)
class Numeral:
    """A number as it is printed."""

    text: str
    start: int = 0  # in the text of the pages, where that matters
    end: int = 0

    @cached_property
    def value(self) -> float:
        """The number that it stands for."""
        return float(self.text.replace("\u202f", "").replace("−", "-"))

    @cached_property
    def digits(self) -> str:
        """Its significant digits."""
        return re.sub(r"\D", "", self.text).lstrip("0")

    @cached_property
    def step(self) -> float:
        """What its last digit is worth. Zeros that end a whole number only fill places."""
        _, point, fraction = self.text.partition(".")
        if point:
            return 10.0 ** -len(fraction)
        filling = len(self.digits) - max(len(self.digits.rstrip("0")), 2)
        return 10.0 ** min(max(filling, 0), 300)

    def shows(self, x: float, *, up: bool = False) -> bool:
        """Whether it is x rounded to the nearest. With `up`, x rounded up passes too."""
        excess = (self.value - x) / self.step
        most = 1.0 if up else 0.500001
        return -0.500001 <= excess <= most

    def shows_scaled(self, x: float, *, up: bool = False) -> bool:
        """Whether it shows x in any unit that is a power of ten times x's."""
        if not x or not self.value or not math.isfinite(self.value / x):
            return self.shows(x, up=up)
        power = round(math.log10(abs(self.value / x) or 1))
        return self.shows(x, up=up) or (abs(power) < 300 and self.shows(x * 10.0**power, up=up))

    def agrees_with(self, other: "Numeral") -> bool:
        """Whether the two are one figure, though one may have more digits. It takes two digits to show one."""
        if self.value == other.value:
            return True
        coarse, fine = sorted((self, other), key=lambda numeral: -numeral.step)
        return len(coarse.digits) > 1 and coarse.step > fine.step and coarse.shows(fine.value)


class Printed:
    """The text of a document's pages, one after the other."""

    def __init__(self, pages: Sequence[str]) -> None:
        self.starts: list[int] = []
        self.text = ""
        for page in pages:
            self.starts.append(len(self.text))
            self.text += page + "\n"

    @cached_property
    def numerals(self) -> list[Numeral]:
        """Every number in the text, in order."""
        return [Numeral(found[0], *found.span()) for found in _FIGURE.finditer(self.text)]

    @cached_property
    def _by_value(self) -> list[tuple[float, int]]:
        return sorted((numeral.value, index) for index, numeral in enumerate(self.numerals))

    def indices_near(self, x: float, distance: float) -> list[int]:
        """The indices in `numerals` of the numbers within a distance of x."""
        first = bisect.bisect(self._by_value, (x - distance, 0))
        last = bisect.bisect(self._by_value, (x + distance, 0))
        return [index for _, index in self._by_value[first:last]]

    @cached_property
    def _solid(self) -> tuple[str, list[int]]:
        """The squeezed text, and where each of its characters stands."""
        places = [found.start() for found in re.finditer(r"[^\s_\u00ad]", self.text)]
        return squeezed(self.text), places

    def find(self, text: str) -> list[tuple[int, int]]:
        """The start and end of each place that has a text, however it is spaced."""
        solid, places = self._solid
        wanted = squeezed(text)
        if not wanted:
            return []
        matches = re.finditer(re.escape(wanted), solid)
        return [(places[match.start()], places[match.end() - 1] + 1) for match in matches]

    def reads(self, start: int, end: int) -> str:
        """A phrase that quotes a stretch of the text with its surroundings: `page 2 reads '…'`."""
        place = f"page {bisect.bisect(self.starts, start)}" if len(self.starts) > 1 else "it"
        quote = " ".join(self.text[max(0, start - 30) : end + 15].split())
        return f"{place} reads '…{quote}…'"

    def before(self, position: int, count: int) -> str:
        """The characters before a position, without spaces."""
        return squeezed(self.text[max(0, position - 4 * count) : position])[-count:]

    def after(self, position: int, count: int) -> str:
        """The characters after a position, without spaces."""
        return squeezed(self.text[position : position + 4 * count])[:count]


def squeezed(text: str) -> str:
    """The text without spaces, which a PDF's reader only guesses at, or the marks that stand for subscripts."""
    return re.sub(r"[\s_\u00ad]", "", text)


class _Text(HTMLParser):
    """The text of a page or an XML file, with a line for each block."""

    def __init__(self, data: bytes) -> None:
        super().__init__()
        self.pieces: list[str] = []
        self.is_printed = True
        self.feed(data.decode(errors="replace"))
        self.close()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.is_printed = tag not in _UNPRINTED
        if tag not in _INLINE:
            self.pieces.append("\n")

    def handle_endtag(self, tag: str) -> None:
        self.is_printed = True
        if tag not in _INLINE:
            self.pieces.append("\n")

    def handle_data(self, data: str) -> None:
        if self.is_printed:
            self.pieces.append(data)


def printed_markup(data: bytes) -> Printed:
    """The text of an HTML or XML file, as one page."""
    return Printed(["".join(_Text(data).pieces)])


def printed_pdf(data: bytes) -> Printed:
    """The text of a PDF's pages."""
    with opened(data) as reader:
        return Printed([page.extract_text() for page in reader.pages])


def workbook_numbers(data: bytes) -> list[float]:
    """The numbers that a workbook's cells show."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as book:
            sheets = [part for part in book.infolist() if part.filename.startswith("xl/worksheets/")]
            if sum(part.file_size for part in sheets) > limits.PROJECT_BYTES:
                raise ValueError("it unpacks to more than a project may hold")
            return list(_cell_numbers(book.read(part) for part in sheets))
    except Exception as error:  # zipfile raises many kinds
        raise Invalid(f"It cannot be read: {str(error)[:100]}.", "Restore it from its archive.") from None


def _cell_numbers(sheets: Iterable[bytes]) -> Iterator[float]:
    for sheet in sheets:
        for attributes, number in re.findall(rb"<c ([^<>]*)>(?:<f[^<]*</f>)?<v>([-+.\deE]+)</v>", sheet):
            if b't="' not in attributes:
                yield float(number)
