"""The version of uncdoc, and how versions are compared."""

import re

__version__ = "0.2.0"


def release_number(version: str) -> tuple[int, ...]:
    """A version in a form that sorts: (0, 2, 0). It is empty for text that is no version."""
    found = re.match(r"(\d{1,6})\.(\d{1,6})(?:\.(\d{1,6}))?", version)
    return tuple(int(part or 0) for part in found.groups()) if found else ()
