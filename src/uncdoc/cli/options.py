"""What several commands have in common."""

import re
from datetime import date
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from uncdoc.errors import Where, located
from uncdoc.pipeline.building import FORMATS
from uncdoc.project.dates import parse_date

Formats = Annotated[str, typer.Option("--format", metavar="html,pdf", help="Which documents to write.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
ALL_FORMATS = ",".join(FORMATS)


class PlainCommand(TyperCommand):
    """A command whose help shows none of Python's names of types."""

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        """The words of the usage line, without braces."""
        return [re.sub("[{}]", "", piece) for piece in super().collect_usage_pieces(ctx)]

    def get_help(self, ctx: Any) -> str:
        """The help, with spaces in place of the types so that its columns stay."""
        return re.sub(r" <(path|str|list\[Path\])>", lambda match: " " * len(match[0]), super().get_help(ctx))


def parse_day(text: str | None) -> date | None:
    """The date that --on gives, if any."""
    with located(Where("--on", 0)):
        return parse_date(text) if text else None


def parse_formats(text: str) -> list[str]:
    """The formats that --format lists."""
    wanted = [name.strip().lower() for name in text.split(",")]
    if not set(wanted) <= set(FORMATS):
        raise typer.BadParameter("write html, pdf or html,pdf", param_hint="--format")
    return wanted
