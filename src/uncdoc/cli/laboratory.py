"""The commands new-job, jobs and impact."""

import json
from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from uncdoc.cli.options import ALL_FORMATS, AsJson, Formats, parse_day, parse_formats
from uncdoc.cli.terminal import DIFFERS, UNUSABLE, as_typed, print_problems, print_warnings, say, warn
from uncdoc.errors import ProjectError, Where, refusal
from uncdoc.pipeline.building import project_root

Laboratory = Annotated[Path, typer.Argument(metavar="LAB", help="A laboratory's folder.")]


def register(app: typer.Typer) -> None:
    """Add this module's commands."""
    app.command("new-job")(new_job)
    app.command("jobs")(jobs)
    app.command("impact")(impact)


def new_job(
    laboratory: Laboratory,
    number: Annotated[
        str, typer.Argument(metavar="NUMBER", help="The certificate's number, such as 26-101.")
    ],
    procedure: Annotated[str, typer.Option(metavar="ID", help="A file in procedures/, without .yaml.")],
) -> None:
    """Start a job, with a data sheet to fill in."""
    from uncdoc.authoring import new_job as starting

    folder = starting.new_job(laboratory, number, procedure, date.today())
    path = as_typed(folder)
    say(f"Made {folder}. Fill in job.yaml and the data sheet, then:\n  uncdoc check {path}")


def jobs(
    laboratory: Laboratory,
    on: Annotated[
        str | None, typer.Option(metavar="DATE", help="Judge the due dates on this day, not today.")
    ] = None,
    as_json: AsJson = False,
    xlsx: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the register as a workbook too.")
    ] = None,
) -> None:
    """List the jobs with their state, and the standards with their due dates."""
    from uncdoc.laboratory import listing
    from uncdoc.laboratory.register import read_register
    from uncdoc.pipeline.output import write_outputs

    if xlsx and xlsx.suffix.lower() != ".xlsx":
        raise refusal(Where(str(xlsx), 0), "This is not a workbook's name.", "Let it end in .xlsx.")
    found = read_register(project_root(laboratory), parse_day(on) or date.today())
    if xlsx:
        write_outputs(xlsx.parent, {xlsx.name: listing.register_workbook(found)})
    if as_json:
        print(json.dumps(found.as_json(), indent=1))
    else:
        say(listing.register_text(found))
    print_problems(ProjectError(found.problems))
    raise typer.Exit(UNUSABLE if found.problems else 0)


def impact(
    laboratory: Laboratory,
    certificate: Annotated[str, typer.Argument(metavar="ID", help="The standard's new certificate.")],
    as_json: AsJson = False,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Write it as a document too.")] = None,
    formats: Formats = ALL_FORMATS,
) -> None:
    """Evaluate again each job that rests on the certificate that ID supersedes, with ID's figures as found."""
    from uncdoc.laboratory import impact_report
    from uncdoc.laboratory.impact import assess_impact

    wanted = parse_formats(formats)
    found = assess_impact(project_root(laboratory), certificate)
    if as_json:
        print(json.dumps(found.as_json(), indent=1))
        print_warnings(f"{one.job.number} must be reviewed by hand. {one.reason}" for one in found.review)
    else:
        say(impact_report.impact_text(found))
    if out:
        files, warnings = impact_report.write_impact(found, out, wanted)
        print_warnings(warnings)
        warn(f"{out}: {', '.join(files)}")
    if found.calls_for_action:
        raise typer.Exit(DIFFERS)
    raise typer.Exit(UNUSABLE if found.is_incomplete else 0)
