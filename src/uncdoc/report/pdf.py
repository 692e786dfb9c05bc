"""HTML to a PDF whose bytes depend on nothing but the page and the toolchain."""

import contextlib
import ctypes
import hashlib
import io
import logging
import os
import re
import sys
import tempfile
from collections.abc import Iterator, Mapping
from datetime import UTC, date, datetime
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import quote

from uncdoc.errors import Where, listed, refusal
from uncdoc.report.page_references import laid_out
from uncdoc.report.pdf_shortcuts import shortcuts
from uncdoc.resources import TEMPLATES

PANGO_HELP = (
    "The PDF needs the Pango library, which was not found. Install it and build again. "
    "Debian, Ubuntu: sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0. macOS: brew install pango. "
    "With conda: conda install -c conda-forge pango. "
    "Windows without conda: install MSYS2, then pacman -S mingw-w64-x86_64-pango."
)
_OUR_FONT = r"Uncdoc\W?Sans"
_MEDIA_TYPES = {
    **dict.fromkeys(("yaml", "yml", "txt", "md"), "text/plain"),
    "csv": "text/csv",
    "json": "application/json",
    "xml": "application/xml",
    "pdf": "application/pdf",
    "png": "image/png",
    **dict.fromkeys(("jpg", "jpeg"), "image/jpeg"),
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


class PangoMissing(Exception):
    """The system library that WeasyPrint sets text with is not installed."""


class _Log(logging.Handler):
    """Collects warnings, since WeasyPrint only logs a missing glyph or a picture that it could not draw."""

    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.warnings: dict[str, None] = {}

    def emit(self, record: logging.LogRecord) -> None:
        """Keep a record that matters, once."""
        message = record.getMessage()
        if ".notdef" in message:
            character = re.search(r'"(.+)"', message)
            missing = character[0] if character else message
            self.warnings[f"The PDF's font has no character {missing}."] = None
        elif record.levelno >= logging.ERROR:
            self.warnings[f"In the PDF: {message[:200]}"] = None


@contextlib.contextmanager
def _sealed(moment: datetime) -> Iterator[_Log]:
    """A setting with only our fonts and the document's date for any clock. Gives the log of what goes wrong."""
    log = _Log()
    logger = logging.getLogger("weasyprint")
    with tempfile.TemporaryDirectory() as folder:
        configuration = Path(folder, "fonts.conf")
        fonts = escape(str(TEMPLATES / "fonts"))
        configuration.write_text(
            f"<fontconfig><dir>{fonts}</dir><cachedir>{escape(folder)}</cachedir>"
            "<selectfont><rejectfont><glob>*.woff2</glob></rejectfont></selectfont></fontconfig>",
            encoding="utf-8",
        )
        wanted = {
            "FONTCONFIG_FILE": str(configuration),
            "SOURCE_DATE_EPOCH": str(max(0, int(moment.timestamp()))),
        }
        before = {name: os.environ.get(name) for name in wanted}
        for name, text in wanted.items():
            _set_variable(name, text)
        logger.addHandler(log)
        try:
            yield log
        finally:
            logger.removeHandler(log)
            for name, value in before.items():
                _set_variable(name, value)


def _set_variable(name: str, value: str | None) -> None:
    """Set an environment variable, or remove it for None, so that C libraries see it too."""
    if value is None:
        os.environ.pop(name, None)
    else:
        os.environ[name] = value
    if sys.platform == "win32":  # MSYS2's Pango reads the older C library's own copy of the environment
        ctypes.cdll.msvcrt._wputenv(f"{name}={value or ''}")


def load_library() -> Any:
    """WeasyPrint, imported. Raises `PangoMissing`."""
    try:
        # Without Pango the import prints its own advice before it fails.
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            import weasyprint
    except (OSError, ImportError):
        raise PangoMissing from None
    return weasyprint


def _foreign_fonts(pdf: Any) -> list[str]:
    """The names of the fonts among a PDF's objects that are not ours."""
    names = set()
    for entry in pdf.objects:
        if isinstance(entry, dict) and entry.get("Type") == "/FontDescriptor":
            name = entry["FontName"]
            if isinstance(name, bytes):
                name = name.decode()
            names.add(name.rpartition("+")[2])  # a subset's name is ABCDEF+Font
    return sorted(name for name in names if not re.match(_OUR_FONT, name))


def _check_fonts(foreign: list[str], html: str) -> list[str]:
    """A warning for a font that the project has put in itself. One that came from this computer is an error."""
    if not foreign:
        return []
    if re.search(r"(?is)@font-face[^}]*url\(\W*data:", html):
        return [f"The PDF holds {listed(foreign)}, which is not uncdoc's font."]
    raise refusal(
        Where("report.pdf", 0),
        f"The PDF was set in {listed(foreign)}, not in uncdoc's own font, so nobody could rebuild it.",
        "Pango did not follow FONTCONFIG_FILE. Install a Pango that uses Fontconfig, or build with '--format html'.",
    )


def _finish(pdf: Any, files: Mapping[str, bytes], moment: datetime) -> None:
    """Make WeasyPrint's objects conform to PDF/A-3, and embed the files."""
    for entry in pdf.objects:
        getattr(entry, "extra", {}).pop("Interpolate", None)  # of pictures; ISO 19005-3 forbids it
    _attach(pdf, files, moment)


def _attach(pdf: Any, files: Mapping[str, bytes], moment: datetime) -> None:
    """Embeds the files as associated files (ISO 19005-3, 6.8).

    WeasyPrint's own way asks the machine for media types, and leaves the names unsorted and listed twice.
    """
    from pydyf import Array, Dictionary, Stream, String

    names = Array()
    stamp = String(f"D:{moment.year:04}{moment:%m%d}000000Z")
    for name in sorted(files, key=_as_stored):
        media_type = _MEDIA_TYPES.get(name.rpartition(".")[2].lower(), "application/octet-stream")
        entries = {"Type": "/EmbeddedFile", "Subtype": "/" + media_type.replace("/", "#2f")}
        parameters = Dictionary({"Size": len(files[name]), "ModDate": stamp})
        stream = Stream([files[name]], {**entries, "Params": parameters}, compress=True)
        pdf.add_object(stream)
        specification = {
            "Type": "/Filespec",
            "F": String(name if name.isascii() else quote(name)),
            "UF": String(name),
            "EF": Dictionary({"F": stream.reference, "UF": stream.reference}),
            "AFRelationship": "/Data" if name in ("results.json", "manifest.json") else "/Source",
        }
        entry = Dictionary(specification)
        pdf.add_object(entry)
        names.extend([String(name), entry.reference])
    if files:
        pdf.catalog.setdefault("Names", Dictionary())["EmbeddedFiles"] = Dictionary({"Names": names})
        pdf.catalog["AF"] = Array(names[1::2])


def _as_stored(name: str) -> bytes:
    """A name's bytes in the PDF, by which its list of names must be sorted."""
    if name.isascii():
        return name.encode()
    return f"\ufeff{name}".encode("utf-16-be")


def render_pdf(html: str, day: date, attachments: Mapping[str, bytes]) -> tuple[bytes, list[str]]:
    """The PDF/A-3b file, and what could not be drawn in it."""
    moment = datetime(day.year, day.month, day.day, tzinfo=UTC)
    foreign: list[str] = []
    options = {
        "pdf_variant": "pdf/a-3b",
        "pdf_identifier": hashlib.sha256(html.encode()).hexdigest()[:32].encode(),
    }
    with _sealed(moment) as log:
        weasyprint = load_library()
        fetcher = weasyprint.urls.URLFetcher(allowed_protocols={"data"}, fail_on_errors=True)

        def render(text: str) -> Any:
            return weasyprint.HTML(string=text, url_fetcher=fetcher, base_url="file:///").render(**options)

        def finish(_: object, objects: Any) -> None:
            foreign.extend(_foreign_fonts(objects))
            _finish(objects, attachments, moment)

        try:
            with shortcuts(html):
                pdf = laid_out(html, render).write_pdf(finisher=finish, **options)
        except weasyprint.urls.FatalURLFetchingError as error:
            raise refusal(
                Where("templates", 0),
                f"A template or picture refers to something outside the page: {str(error)[:200]}.",
                "A dossier fetches nothing. Use 'logo' or a picture in a chapter.",
            ) from None
    return pdf, [*log.warnings, *_check_fonts(foreign, html)]
