"""Start a job: its file, and a data sheet for a technician to fill in."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from pathlib import Path

from uncdoc.authoring.data_sheets import SHEET, BlankTable, blank_tables
from uncdoc.authoring.new_files import is_device, scalar, write_new
from uncdoc.errors import Problems, Where, quoted, refusal
from uncdoc.laboratory.listing import Listing, workbook
from uncdoc.project import raw
from uncdoc.project.folder import JOBS, Folder
from uncdoc.project.jobs.merging import check_procedure, procedure_file
from uncdoc.project.jobs.places import JOB_FILE, PROCEDURES, job_paths, require_laboratory
from uncdoc.project.reader import Reader
from uncdoc.project.spec.job import ProcedureSpec
from uncdoc.project.validate import validate
from uncdoc.project.yaml_file import Keys

_NUMBER = re.compile(r"[^\W_]([\w.+-]{0,78}[^\W_])?")


def new_job(root: Path, number: str, procedure: str, day: date) -> Path:
    """Write the job's folder, whole or not at all, and give its path."""
    require_laboratory(root)
    _check_number(root, number)
    problems = Problems()
    reader = Reader(Folder(root), problems)
    file = procedure_file(procedure, reader.listing(PROCEDURES), Where("--procedure", 0))
    keys = reader.read(file)
    check_procedure(keys, problems)
    problems.raise_any()
    tables = blank_tables(root, keys)
    books: dict[str, dict[str, Listing]] = {}
    for table in tables:
        books.setdefault(table.file, {}).update(table.worksheets)
    folder = root / JOBS / number
    text = "\n".join(_job_lines(procedure, keys, tables, day)) + "\n"
    try:
        with suppress(OSError):  # writing the files says why
            (root / JOBS).mkdir(exist_ok=True)
        sheets = {folder / name: workbook(worksheets) for name, worksheets in books.items()}
        write_new({folder / JOB_FILE: text.encode(), **sheets}, "Check the folder.")
    except BaseException:
        with suppress(OSError):
            folder.rmdir()
        raise
    return folder


def _check_number(root: Path, number: str) -> None:
    """Refuse a job number that cannot name a folder, or that is taken."""
    if not _NUMBER.fullmatch(number) or is_device(number.partition(".")[0]):
        raise refusal(
            Where("NUMBER", 0),
            f"{quoted(number)} cannot name a job's folder.",
            "Use letters and digits, with . - + or _ between them, as in 26-101.",
        )
    for path in job_paths(root):
        if path.name.casefold() == number.casefold():
            raise refusal(
                Where(f"{JOBS}/{path.name}", 0),
                "This job exists already, and is kept.",
                "Give another number.",
            )
    if (root / JOBS).is_symlink() or (root / JOBS / number).is_symlink():
        raise refusal(
            Where(f"{JOBS}/{number}", 0), "This leads out of the laboratory's folder.", "Remove the link."
        )


def _job_lines(name: str, procedure: Keys, tables: list[BlankTable], day: date) -> Iterator[str]:
    """The lines of job.yaml. What is still to be filled in is left empty, which is an error until it is."""
    needs = validate(ProcedureSpec, raw.only(procedure, ["needs"])).needs
    yield f"procedure: {scalar(name)}"
    yield f"date: {day}  # of issue"
    if "place" not in procedure:
        yield "received:"
    yield "calibrated:"
    yield "customer: {name: , address: }"
    yield "item: {serial: }" if "item" in procedure else "item: {description: , serial: }"
    if needs:
        yield "set: {" + ", ".join(f"{scalar(need)}: " for need in needs) + "}  # with units"
    if "method" not in procedure:
        yield "method:"
    if "conditions" not in procedure:
        yield "conditions: {Ambient temperature: }"
    if not tables[0].part:
        yield f"runs: {_place(tables[0])}"
        return
    yield "parts:"
    for table in tables:
        yield f"  {scalar(table.part)}: {{runs: {_place(table)}}}"


def _place(table: BlankTable) -> str:
    """Where the job's runs are, as YAML."""
    keys = [f"file: {table.file}"]
    if table.part and table.file == SHEET:
        (only_worksheet,) = table.worksheets
        keys.append(f"sheet: {scalar(only_worksheet)}")
    for stage, worksheet in table.own_files.items():
        keys.append(f"{stage}: {{file: {table.file}, name: {scalar(worksheet)}}}")
    return "{" + ", ".join(keys) + "}"
