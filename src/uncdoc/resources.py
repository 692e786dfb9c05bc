"""Folders that ship with the program: inside the package in a wheel, at the top level in a checkout."""

from functools import cache
from pathlib import Path

from uncdoc.project.folder import canonical

_PACKAGE = Path(__file__).resolve().parent
_SHIPPED = _PACKAGE / "shipped" if (_PACKAGE / "shipped").is_dir() else _PACKAGE.parent.parent

TEMPLATES = _SHIPPED / "templates"
EXAMPLES = _SHIPPED / "projects"


@cache
def shipped_templates() -> dict[str, bytes]:
    """The content of every file under templates/, by its path there."""
    paths = (path for path in TEMPLATES.rglob("*") if path.is_file() and not path.name.startswith("."))
    names = sorted(path.relative_to(TEMPLATES).as_posix() for path in paths)
    return {name: canonical(name, (TEMPLATES / name).read_bytes()) for name in names}


def shipped_languages() -> list[str]:
    """The codes of English and of each language whose catalogue comes with uncdoc."""
    catalogues = (TEMPLATES / "languages").glob("*.po")
    return ["en", *sorted(path.stem for path in catalogues)]
