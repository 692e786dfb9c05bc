"""Folders that ship with the program: inside the package in a wheel, at the top level in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_SHIPPED = _PACKAGE / "shipped" if (_PACKAGE / "shipped").is_dir() else _PACKAGE.parent.parent

TEMPLATES = _SHIPPED / "templates"
EXAMPLES = _SHIPPED / "projects"
