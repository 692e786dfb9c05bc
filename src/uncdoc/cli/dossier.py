"""The commands build, eval and check."""

import json
import time
from collections.abc import Iterator
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NamedTuple

import typer

from uncdoc.cli.options import ALL_FORMATS, Formats, parse_day, parse_formats
from uncdoc.cli.terminal import (
    DIFFERS,
    UNUSABLE,
    print_findings,
    print_problems,
    print_warnings,
    say,
    warn,
    without_traceback,
)
from uncdoc.cores import usable_cores
from uncdoc.errors import Problems, ProjectError, Where, refusal
from uncdoc.pipeline import building
from uncdoc.pipeline.cache import NO_CACHE, Cache
from uncdoc.project.jobs.places import is_job, is_laboratory, job_paths, require_laboratory

if TYPE_CHECKING:
    from uncdoc.project.load import Project

_QUIET_SECONDS = 2  # progress is shown only for work that takes longer
_MOST_WORKERS = 61  # Windows refuses a larger pool


class Order(NamedTuple):
    """One project to build, as it is handed to a worker process."""

    project: Path
    out: Path
    formats: list[str]
    cache: Cache


def register(app: typer.Typer) -> None:
    """Add this module's commands."""
    app.command("build")(build)
    app.command("eval")(evaluate)
    app.command("check")(check)


def build(
    projects: Annotated[list[Path], typer.Argument(metavar="PROJECT", help="Projects' or jobs' folders.")],
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where to write; build/<name> otherwise.")
    ] = None,
    formats: Formats = ALL_FORMATS,
    strict: Annotated[
        bool, typer.Option("--strict", help="Exit with 1 if there is an open finding.")
    ] = False,
    no_cache: Annotated[bool, typer.Option("--no-cache", help="Compute everything anew.")] = False,
    all_jobs: Annotated[
        bool, typer.Option("--jobs", help="Build every job of a laboratory, in place of its dossier.")
    ] = False,
) -> None:
    """Write each project's dossier."""
    wanted = parse_formats(formats)
    if all_jobs:
        projects = [job for laboratory in projects for job in _jobs_of(laboratory)]
    names = [building.project_root(path).name for path in projects]
    if len(set(names)) < len(names):
        raise refusal(
            Where(max(names, key=names.count), 0), "Two projects have this name.", "Build them one by one."
        )
    if out and len(projects) == 1 and not all_jobs:
        folders = [out]
    else:
        parent = out or Path("build")
        folders = [parent / name for name in names]
    cache = NO_CACHE if no_cache else Cache.of_user()
    orders = [Order(path, folder, wanted, cache) for path, folder in zip(projects, folders, strict=True)]
    status = 0
    for path, outcome in zip(projects, _outcomes(orders), strict=True):
        prefix = _prefix(path) if len(projects) > 1 else ""
        if isinstance(outcome, ProjectError):
            print_problems(outcome, prefix)
            status = UNUSABLE
            continue
        print_warnings(outcome.warnings)
        if print_findings(outcome.findings, prefix) and strict:
            status = max(status, DIFFERS)
        say(f"{outcome.folder}: {', '.join(outcome.files)}")
    raise typer.Exit(status)


def _jobs_of(laboratory: Path) -> list[Path]:
    require_laboratory(laboratory)
    jobs = job_paths(laboratory)
    if not jobs:
        raise refusal(
            Where(str(laboratory), 0), "There are no jobs here.", "Start one with 'uncdoc new-job'."
        )
    return jobs


def _prefix(path: Path) -> str:
    """What stands before a file's name, to say which project is meant. A job's are named from its laboratory."""
    return f"job {building.project_root(path).name}: " if is_job(path) else f"{path.as_posix()}/"


def _outcomes(orders: list[Order]) -> Iterator[building.Built | ProjectError]:
    """What each build gives, in order. Several projects take a core each; a single one may use two."""
    if len(orders) == 1:
        yield _build_one(orders[0], spare_core=usable_cores() > 1)
        return
    from concurrent.futures import ProcessPoolExecutor

    with ProcessPoolExecutor(min(len(orders), usable_cores(), _MOST_WORKERS)) as pool:
        yield from pool.map(_build_one, orders)


def _build_one(order: Order, spare_core: bool = False) -> building.Built | ProjectError:
    started = time.monotonic()

    def progress(step: str) -> None:
        if time.monotonic() - started > _QUIET_SECONDS or step == building.LAYING_OUT:
            warn(f"{building.project_root(order.project).name}: {step}")

    try:
        with without_traceback(str(order.project)):
            return building.build(
                order.project, order.out, order.formats, order.cache, progress, spare_core=spare_core
            )
    except ProjectError as error:
        return error


def evaluate(
    path: Annotated[Path, typer.Argument(help="A project's or a job's folder, or one budget file.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print the results JSON.")] = False,
) -> None:
    """Evaluate budgets and print them."""
    from uncdoc.pipeline import evaluating
    from uncdoc.report.results_json import results_json

    dossier = evaluating.evaluate(path)
    if as_json:
        print(json.dumps(results_json(dossier), indent=1))  # ASCII, whatever the code page
    else:
        from uncdoc.report.plain_text import dossier_text

        say(dossier_text(dossier))
    print_findings(dossier.findings)


def check(
    project: Annotated[Path, typer.Argument(help="A project's, a job's or a laboratory's folder.")],
    on: Annotated[
        str | None, typer.Option(metavar="DATE", help="Judge the certificates at this date.")
    ] = None,
) -> None:
    """List every error and finding. Writes nothing."""
    from uncdoc.laboratory.amendments import amendment_queries
    from uncdoc.pipeline.steps import draft

    day = parse_day(on)
    root = building.project_root(project)
    if not project.is_file() and is_laboratory(root):
        raise typer.Exit(_check_laboratory(root, day))
    made = draft(project, on=day)
    queries = amendment_queries(made)
    findings = (*made.dossier.findings, *queries.findings)
    print_warnings((*made.warnings, *queries.warnings))
    count = print_findings(findings)
    say(f"No errors; {_tally(count, len(findings))}.")
    raise typer.Exit(DIFFERS if count else 0)


def _tally(count: int, total: int) -> str:
    """The count of open findings among a total, in words."""
    still_open = "1 open finding" if count == 1 else f"{count or 'no'} open findings"
    return f"{still_open}, {total - count} accepted" if total > count else still_open


def _date_warnings(laboratory: "Project") -> Iterator[str]:
    """A warning where a certificate is newer than the dossier, whose date is easily forgotten."""
    days = [spec.issued or spec.calibrated for spec in laboratory.certificates.values()]
    latest = max(filter(None, days), default=date.min)
    if latest > laboratory.spec.date:
        yield (
            f"The laboratory's dossier is dated {laboratory.spec.date}, and its newest certificate {latest}. "
            "Advance 'date' in project.yaml, and let the budgets cite the certificates then in force."
        )


def _check_laboratory(root: Path, day: date | None) -> int:
    """Check the dossier, the procedures and each unreleased job, and give the exit status."""
    from uncdoc.laboratory.checking import check_jobs, check_procedures
    from uncdoc.pipeline.steps import draft

    problems = Problems()
    count = total = checked = faulty = 0
    with problems.at(Where(str(root), 0)):
        made = draft(root, on=day)
        print_warnings(made.warnings)
        count = print_findings(made.dossier.findings)
        total = len(made.dossier.findings)
        if not day:
            print_warnings(_date_warnings(made.dossier.project))
    check_procedures(root, problems)
    print_problems(ProjectError(problems.found))
    for job in check_jobs(root):
        prefix = f"job {job.number}: "
        checked += 1
        if job.error:
            faulty += 1
            print_problems(ProjectError(set(job.error.problems) - set(problems.found)), prefix)
        count += print_findings(job.findings, prefix)
        total += len(job.findings)
    covered = f"Unreleased jobs checked: {checked}."
    if problems.found or faulty:
        warn(f"There are errors. {covered} With errors: {faulty}.")
        return UNUSABLE
    say(f"No errors; {_tally(count, total)}. {covered}")
    return DIFFERS if count else 0
