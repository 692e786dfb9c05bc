"""new, import, serve and schema."""

import typer


def register(app: typer.Typer) -> None:
    pass
