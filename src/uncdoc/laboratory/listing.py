"""The register as tables: for the terminal, a workbook, and the page of `uncdoc serve`."""

import io
import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from urllib.parse import quote

from markupsafe import Markup

from uncdoc.laboratory.register import JobEntry, Register, StandardEntry

Cell = str | float | date | None

_JOB_HEADINGS = ("Number", "State", "Revision", "Date", "Procedure", "Customer", "Item", "Serial")
_STANDARD_HEADINGS = ("Certificate", "Item", "Number", "Calibrated", "Due", "State")


@dataclass(frozen=True)
class Listing:
    """A table with a title."""

    title: str
    headings: tuple[str, ...]
    rows: Sequence[tuple[Cell, ...]]

    def printed_rows(self, blank: str = "–") -> tuple[tuple[str, ...], ...]:
        """The rows as text, with `blank` for each empty cell."""
        rows = []
        for row in self.rows:
            rows.append(tuple(str(cell or blank) for cell in row))
        return tuple(rows)

    def as_text(self) -> str:
        """The table in aligned columns under its title, for the terminal."""
        if not self.rows:
            return f"{self.title}: none."
        rows = [self.headings, *self.printed_rows(blank="-")]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = [self.title]
        for row in rows:
            cells = [cell.ljust(width) for cell, width in zip(row, widths, strict=True)]
            lines.append("  ".join(cells).rstrip())
        return "\n".join(lines)


def listings(register: Register) -> tuple[Listing, Listing]:
    """The table of jobs, and the table of standards."""
    jobs = [_job_row(job) for job in register.jobs]
    standards = [_standard_row(standard) for standard in register.standards]
    return (
        Listing("Jobs", _JOB_HEADINGS, jobs),
        Listing(f"Standards on {register.day}", _STANDARD_HEADINGS, standards),
    )


def _job_row(job: JobEntry) -> tuple[Cell, ...]:
    state = f"replaced by {job.replaced_by}" if job.replaced_by else job.state.value
    return job.number, state, job.revision, job.issued, job.procedure, job.customer, job.item, job.serial


def _standard_row(standard: StandardEntry) -> tuple[Cell, ...]:
    return standard.id, standard.item, standard.number, standard.calibrated, standard.due, standard.state


def register_text(register: Register) -> str:
    """Both tables of the register, for the terminal."""
    return "\n\n".join(listing.as_text() for listing in listings(register))


def register_workbook(register: Register) -> bytes:
    """Both tables of the register, as an xlsx file."""
    jobs, standards = listings(register)
    return workbook({"Jobs": jobs, "Standards": standards})


def workbook(sheets: dict[str, Listing]) -> bytes:
    """An xlsx file with a worksheet for each table. Text stays text, even where it starts with =."""
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook()
    book.remove(book.worksheets[0])
    for name, listing in sheets.items():
        sheet = book.create_sheet(name)
        for row, cells in enumerate([listing.headings, *listing.rows], 1):
            for column, value in enumerate(cells, 1):
                if isinstance(value, str) and value:
                    text = re.sub(r"[\x00-\x1f\ud800-\udfff]", " ", value)  # XML cannot hold these
                    sheet.cell(row, column, text).data_type = "s"
                elif value != "":
                    sheet.cell(row, column, value)
        for column, cells in enumerate(zip(listing.headings, *listing.rows, strict=True), 1):
            widest = max(len(str(cell)) for cell in cells)
            sheet.column_dimensions[get_column_letter(column)].width = min(widest, 60) + 4
            sheet.cell(1, column).font = Font(bold=True)
        sheet.freeze_panes = "A2"
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def register_page(register: Register) -> str:
    """The register as HTML, with the newest job first and a link to each one's certificate."""
    from uncdoc.report.document import Cover, page
    from uncdoc.report.views.common import Grid
    from uncdoc.report.views.identity import Identity

    jobs, standards = listings(register)
    rows = []
    for number, *cells in reversed(jobs.printed_rows()):
        link = Markup('<a href="/jobs/{}/">{}</a>').format(quote(number, errors="replace"), number)
        rows.append((link, *cells))
    context = {
        "cover": Cover("Register of jobs", register.day.isoformat(), issuer=register.laboratory),
        "identity": Identity("", draft=False),
        "jobs": Grid(jobs.headings, tuple(rows)),
        "standards": Grid(standards.headings, standards.printed_rows()),
        "problems": tuple(map(str, register.problems)),
    }
    return page("register.html", context, {})
