"""The inputs that a PDF does not carry. A slip here publishes a file that cannot be called back."""

import hashlib
import unicodedata
from collections.abc import Mapping
from fnmatch import fnmatchcase

from uncdoc.errors import Invalid, Problems, nearest, quoted
from uncdoc.project.folder import relative_name
from uncdoc.project.load import PROJECT_FILE, Project
from uncdoc.provenance.snapshots.stated import is_stated

_EMPTY = hashlib.sha256().hexdigest()


def withheld_inputs(project: Project, inputs: Mapping[str, str], problems: Problems) -> tuple[str, ...]:
    """The inputs that `withhold` names in any letter case, and any other with the same bytes."""
    spec = project.spec
    named: set[str] = set()
    for index, entry in enumerate(spec.withhold):
        where = spec.at("withhold", index)
        # A laboratory's entry may be about files that this job does not rest on.
        must_match = not project.folder.job or where.file != PROJECT_FILE
        with problems.at(where):
            named |= _named_by(entry, inputs, must_match=must_match)
    secrets = {inputs[name] for name in named} - {_EMPTY}
    copies = {name for name, digest in inputs.items() if digest in secrets and not is_stated(name)}
    return tuple(sorted(named | copies))


def _named_by(entry: str, inputs: Mapping[str, str], *, must_match: bool) -> set[str]:
    """The inputs that one entry of `withhold` covers."""
    pattern = relative_name(entry)
    found = {name for name in inputs if _is_covered(name, pattern)}
    stated = sorted(name for name in found if is_stated(name))
    if stated:
        raise Invalid(
            f"{stated[0]} cannot be withheld: the document and its manifest repeat what it says.",
            "Withhold only data files and scans.",
        )
    for name in inputs:
        if _is_covered(_folded(name), _folded(pattern)) and not is_stated(name):
            found.add(name)
    if must_match and not found:
        raise Invalid(
            f"{quoted(entry)} matches no input, so nothing would be withheld.",
            nearest(pattern, inputs) + "Give a path from the project folder, or remove the entry.",
        )
    return found


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name.casefold())


def _is_covered(name: str, pattern: str) -> bool:
    """Whether a pattern names this file, or a folder that holds it."""
    if name == pattern or name.startswith(f"{pattern}/"):
        return True
    return fnmatchcase(name, pattern) or fnmatchcase(name, f"{pattern}/*")
