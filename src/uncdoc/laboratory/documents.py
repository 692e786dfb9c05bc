"""Writing a document that is no dossier, such as an assessment of impact or a validation report."""

from collections.abc import Collection
from datetime import date
from pathlib import Path
from typing import NamedTuple

from uncdoc.pipeline.output import write_outputs
from uncdoc.report.document import with_fonts
from uncdoc.report.pdf import PANGO_HELP, PangoMissing, render_pdf


class Written(NamedTuple):
    """The names of the files that were written, and any warnings."""

    files: list[str]
    warnings: list[str]


def write_document(html: str, stem: str, day: date, folder: Path, formats: Collection[str]) -> Written:
    """Write a page as `<stem>.html`, `<stem>.pdf` or both. Without Pango the HTML stands in for the PDF."""
    files = {}
    warnings: list[str] = []
    if "pdf" in formats:
        try:
            files[f"{stem}.pdf"], warnings = render_pdf(html, day, {})
        except PangoMissing:
            warnings = [PANGO_HELP]
    if "html" in formats or not files:
        files[f"{stem}.html"] = with_fonts(html)
    write_outputs(folder, files)
    return Written(sorted(files), warnings)
