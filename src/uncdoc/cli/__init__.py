"""Arguments in, exit status out."""

import sys
from typing import Annotated

import typer

from uncdoc.cli import audit, authoring, dossier, laboratory, selftest
from uncdoc.cli.options import PlainCommand
from uncdoc.cli.start_up import tune_interpreter
from uncdoc.cli.terminal import UNUSABLE, prepare_streams, print_problems, without_traceback
from uncdoc.errors import ProjectError
from uncdoc.version import __version__

app = typer.Typer(
    context_settings={"help_option_names": ["--help", "-h"]},
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for module in (dossier, laboratory, audit, authoring, selftest):
    module.register(app)
for command in app.registered_commands:
    command.cls = PlainCommand


def _version(asked: bool) -> None:
    if asked:
        from uncdoc.provenance.origin import how_to_install
        from uncdoc.provenance.toolchain import toolchain

        print(f"uncdoc {__version__}")
        print(how_to_install(toolchain()))
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_version, is_eager=True, help="Print the version and its commit."),
    ] = False,
) -> None:
    """Measurement-uncertainty dossiers from a folder of YAML.

    Exit status: 0 done; 1 findings or differences; 2 input that cannot be used.
    """


def main(arguments: list[str] | None = None) -> None:
    """Run one command, and exit with its status."""
    prepare_streams()
    arguments = sys.argv[1:] if arguments is None else arguments
    if arguments[:1] == ["help"] or "/?" in arguments:
        command_name = [word for word in arguments[:2] if word not in ("help", "/?")]
        arguments = [*command_name, "--help"]
    tune_interpreter()
    try:
        with without_traceback("uncdoc"):
            app(arguments, prog_name="uncdoc")
    except ProjectError as error:
        print_problems(error)
        sys.exit(UNUSABLE)
