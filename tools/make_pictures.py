"""Writes docs/images/ by following the manual's pages and cutting pictures from the PDFs that they build."""

import os
import re
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import pypdfium2
from PIL import Image, ImageChops, ImageOps

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "tests"))
from manual import follow  # noqa: E402

PIXELS_PER_POINT = 2.2
COLOURS = 48
CLEARANCE = 4  # points between a line of text and a cut
BORDER = 24  # pixels


@dataclass(frozen=True)
class Picture:
    """A stretch of a PDF, between two lines that are found by patterns for their text."""

    name: str
    page: str
    pdf: str
    first_line: str
    line_after: str


@dataclass(frozen=True)
class Line:
    """A line of text, with its edges in points from the top of its page."""

    text: str
    page: int
    top: float
    bottom: float


PICTURES = [
    Picture(
        name="budget",
        page="README.md",
        pdf="build/my-lab/report.pdf",
        first_line=r"[\d. ]*Length of a steel rod$",
        line_after=r"Largest sources|Monte Carlo check|Sensitivity coefficients",
    ),
    Picture(
        name="first-budget",
        page="docs/guides/first-budget.md",
        pdf="build/lab/report.pdf",
        first_line=r"[\d.]+ +Error of a thermometer at 50\s°C$",
        line_after=r"Largest sources|Monte Carlo check",
    ),
    Picture(
        name="certificates",
        page="docs/guides/certificates.md",
        pdf="build/26-101/report.pdf",
        first_line=r"[\d. ]*Results$",
        line_after=r"[\d. ]*Statement of conformity$",
    ),
    Picture(
        name="station",
        page="docs/guides/station.md",
        pdf="build/station/report.pdf",
        first_line=r"Oil loading station$",
        line_after=r"Operating point|Summary$",
    ),
    Picture(
        name="checking",
        page="docs/guides/checking.md",
        pdf="report-signed.pdf",
        first_line=r"Summary$",
        line_after=r"[\d.]+ +Requirements$",
    ),
]


def lines_of(document: pypdfium2.PdfDocument) -> list[Line]:
    """Every line of text, from the top of the first page down."""
    lines = []
    for number, page in enumerate(document):
        text = page.get_textpage()
        height = page.get_height()
        for found in re.finditer(r"\S[^\r\n]*", text.get_text_range()):
            _, bottom, _, top = text.get_charbox(found.start(), loose=True)
            lines.append(Line(text=found[0].strip(), page=number, top=height - top, bottom=height - bottom))
    return sorted(lines, key=lambda line: (line.page, line.top))


def find_line(lines: list[Line], pattern: str, picture: Picture) -> Line:
    """The first line that starts with a pattern. It stops the tool if there is none."""
    for line in lines:
        if re.match(pattern, line.text):
            return line
    sys.exit(
        f"No line of {picture.pdf} starts with '{pattern}'. Change the picture '{picture.name}' to suit."
    )


def ink_box(image: Image.Image) -> tuple[int, int, int, int] | None:
    """The box around all that is not white, if anything is."""
    return ImageChops.invert(image).getbbox()


def cut_strips(document: pypdfium2.PdfDocument, picture: Picture) -> list[Image.Image]:
    """The picture's part of each page that it runs over, without the running header and footer."""
    lines = lines_of(document)
    first = find_line(lines, picture.first_line, picture)
    after = find_line(lines[lines.index(first) + 1 :], picture.line_after, picture)
    # A heading may also stand on the cover and in the running header, so take the nearest.
    first = find_line(lines[lines.index(after) - 1 :: -1], picture.first_line, picture)
    strips = []
    for number in range(first.page, after.page + 1):
        header, *_, footer = (line for line in lines if line.page == number)
        top = header.bottom + CLEARANCE
        bottom = footer.top - CLEARANCE
        if number == first.page:
            top = first.top - CLEARANCE
        if number == after.page:
            bottom = after.top - CLEARANCE
        page = document[number].render(scale=PIXELS_PER_POINT).to_pil().convert("RGB")
        strip = page.crop((0, round(top * PIXELS_PER_POINT), page.width, round(bottom * PIXELS_PER_POINT)))
        if box := ink_box(strip):
            _, upper, _, lower = box
            strips.append(strip.crop((0, upper, strip.width, lower)))
    return strips


def join_strips(strips: list[Image.Image]) -> Image.Image:
    """The strips below each other, with a white border."""
    joined = Image.new("RGB", (strips[0].width, sum(strip.height + BORDER for strip in strips)), "white")
    top = 0
    for strip in strips:
        joined.paste(strip, (0, top))
        top += strip.height + BORDER
    return ImageOps.expand(joined.crop(ink_box(joined)), BORDER, "white")


def make_pictures(workspace: Path, out: Path) -> None:
    """Follow each picture's page in `workspace`, and write the picture to `out`."""
    for picture in PICTURES:
        folder = follow(ROOT / picture.page, workspace)
        document = pypdfium2.PdfDocument((folder / picture.pdf).read_bytes())
        image = join_strips(cut_strips(document, picture))
        path = out / f"{picture.name}.png"
        image.quantize(COLOURS, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(
            path, optimize=True
        )
        print(f"{path.name}: {image.width} × {image.height} pixels, {path.stat().st_size // 1000} kB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["UNCDOC_CACHE"] = str(Path(scratch, "cache"))
        make_pictures(Path(scratch), ROOT / "docs" / "images")
