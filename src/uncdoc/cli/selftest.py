"""The command selftest."""

from datetime import date, datetime
from pathlib import Path
from typing import Annotated

import typer

from uncdoc.cli.options import ALL_FORMATS, Formats, parse_formats
from uncdoc.cli.terminal import DIFFERS, print_warnings, say


def register(app: typer.Typer) -> None:
    """Add this module's command."""
    app.command("selftest")(selftest)


def selftest(
    report: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write a software validation report there.")
    ] = None,
    formats: Formats = ALL_FORMATS,
    day: Annotated[
        datetime | None,
        typer.Option(
            "--date", formats=["%Y-%m-%d"], metavar="DATE", help="The report's date; today otherwise."
        ),
    ] = None,
) -> None:
    """Check this installation against published worked examples."""
    wanted = parse_formats(formats)
    from uncdoc.validation.selftest import as_text, run_cases

    cases = run_cases()
    say(as_text(cases))
    if report:
        from uncdoc.validation.record import write_report

        names, warnings = write_report(cases, report, wanted, day.date() if day else date.today())
        print_warnings(warnings)
        say(f"{report}: {', '.join(names)}")
    raise typer.Exit(DIFFERS if any(case.misses for case in cases) else 0)
