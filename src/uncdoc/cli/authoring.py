"""The commands new, import, serve and schema."""

import json
from pathlib import Path
from typing import Annotated

import typer

from uncdoc.cli.terminal import DIFFERS, as_typed, print_problems, say


def register(app: typer.Typer) -> None:
    """Add this module's commands."""
    app.command("new")(new)
    app.command("import")(import_file)
    app.command("serve")(serve)
    app.command("schema")(schema)


def new(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A new or empty folder.")],
    example: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="Copy a shipped example, such as meter-calibration. A wrong name lists them all.",
        ),
    ] = None,
) -> None:
    """Start a project."""
    from uncdoc.authoring.new import new_project

    new_project(folder, example)
    path = as_typed(folder)
    say(
        f"Made {folder}. Edit project.yaml and the files in budgets/, then:\n"
        f"  uncdoc serve {path}    shows the dossier in a browser while you edit\n"
        f"  uncdoc build {path}    writes it as HTML and PDF"
    )


def import_file(
    file: Annotated[
        Path,
        typer.Argument(
            help="A budget table (xlsx, xls, ods, CSV) or a Digital Calibration Certificate (XML)."
        ),
    ],
    into: Annotated[Path, typer.Option(metavar="PROJECT", help="The project that gets the new file.")],
    name: Annotated[str | None, typer.Option(metavar="ID", help="The new file's id.")] = None,
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="The sheet of a workbook.")] = None,
    columns: Annotated[
        list[str] | None,
        typer.Option("--map", metavar="ROLE=HEADING", help="Say what a column is. Repeatable."),
    ] = None,
    unit: Annotated[str | None, typer.Option(metavar="UNIT", help="The unit of the table's result.")] = None,
    cells: Annotated[
        str | None, typer.Option("--range", metavar="A6:H20", help="The cells that hold the table.")
    ] = None,
    deviation: Annotated[
        str | None,
        typer.Option(
            metavar="MEANING",
            help="In a DCC: actual-minus-nominal, nominal-minus-actual or reading-minus-nominal.",
        ),
    ] = None,
) -> None:
    """Make a budget from a spreadsheet, or a certificate from a DCC.

    The project must exist ('uncdoc new' makes one). Nothing is overwritten. The roles for --map are source,
    symbol, value, unit, uncertainty, type, distribution, divisor, standard, sensitivity, contribution, dof,
    include and note.
    """
    if any("=" not in column for column in columns or ()):
        raise typer.BadParameter("write it like divisor=Factor", param_hint="--map")
    if file.suffix.lower() == ".xml":
        from uncdoc.authoring.dcc import import_dcc

        report = import_dcc(file, into, name=name, deviation=deviation)
    else:
        from uncdoc.authoring.spreadsheet import import_spreadsheet

        mapping = {}
        for column in columns or ():
            role, _, heading = column.partition("=")
            mapping[role] = heading
        report = import_spreadsheet(
            file, into, name=name, sheet=sheet, mapping=mapping, unit=unit, cells=cells
        )
    say("\n".join(report.lines))
    raise typer.Exit(DIFFERS if report.agrees is False else 0)


def serve(
    project: Annotated[Path, typer.Argument(help="A project's, a job's or a laboratory's folder.")],
    port: Annotated[
        int | None,
        typer.Option(metavar="NUMBER", min=0, max=65535, help="8000, or any free one, unless given."),
    ] = None,
) -> None:
    """Preview the dossier, or a laboratory's register, in a browser; it reloads when you save."""
    from uncdoc.authoring import serve as server

    def announce(address: str) -> None:
        print(f"Open {address} in a browser. Ctrl+C stops the preview.", flush=True)

    server.serve(project, port, announce, print_problems)


def schema(
    kind: Annotated[
        str | None,
        typer.Argument(
            help="project, budget, instrument, certificate, comparison, regulation, procedure or job."
        ),
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Write one file for each kind.")] = None,
) -> None:
    """Print the JSON Schema of one kind of file, or of all by name."""
    from uncdoc.authoring import schema as schemas
    from uncdoc.pipeline.output import write_outputs

    if kind and kind not in schemas.KINDS:
        raise typer.BadParameter(f"write one of {', '.join(schemas.KINDS)}", param_hint="KIND")
    if out:
        write_outputs(out, schemas.schema_files())
    elif kind:
        print(json.dumps(schemas.schema(kind), indent=1))
    else:
        by_name = {name: schemas.schema(name) for name in schemas.KINDS}
        print(json.dumps(by_name, indent=1))
