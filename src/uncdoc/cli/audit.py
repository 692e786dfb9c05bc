"""verify, release, log and diff."""

import typer


def register(app: typer.Typer) -> None:
    pass
