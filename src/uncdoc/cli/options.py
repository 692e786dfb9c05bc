"""Options that several commands have."""

from typing import Annotated

import typer

from uncdoc.pipeline.building import FORMATS

Formats = Annotated[str, typer.Option("--format", metavar="html,pdf", help="Which documents to write.")]
ALL_FORMATS = ",".join(FORMATS)


def parse_formats(text: str) -> list[str]:
    wanted = [name.strip().lower() for name in text.split(",")]
    if not set(wanted) <= set(FORMATS):
        raise typer.BadParameter("write html, pdf or html,pdf", param_hint="--format")
    return wanted
